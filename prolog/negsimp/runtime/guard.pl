:- module(negsimp_guard, []).
:- use_module('../core').
:- autoload(show, [suspended_goals/3]).

/** <module> The type check that precedes a real solver's hook

See wake_after_real_solver/1. The attribute is a type, or `any`.
*/

attr_unify_hook(Type, Value) :-
    (   Type \== any,
        nonvar(Value)
    ->  number(Value),
        type_contains(Type, Value)
    ;   true
    ).

% Suspensions are shown before CLP(FD) would show their propagators.
attribute_goals(Var, Goals, Rest) :-
    on_demand(suspended_goals(Var, Goals, Rest)).
