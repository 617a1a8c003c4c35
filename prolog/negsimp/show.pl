:- module(negsimp_show,
          [ variable_goals/3,       % +Var, -Goals, ?Rest
            suspended_goals/3,      % +Var, -Goals, ?Rest
            shortened/3             % +Goal, +Modules, -Short
          ]).
:- use_module(core).
:- use_module(differ, [binding_sides/3]).
:- use_module(store).
:- use_module(solvers).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2, reverse/2]).

/** <module> Residual goals, as the toplevel and copy_term/3 show them
*/

%!  variable_goals(+Var, -Goals:list, ?Rest:list) is det.
%!  suspended_goals(+Var, -Goals:list, ?Rest:list) is det.
%
%   The second leaves out Var's type. copy_term/3 undoes all bindings afterwards, so a suspension can be marked as shown.

variable_goals(Var, Goals, Rest) :-
    own_type(Var, Type),
    (   Type == any
    ->  Goals = Suspended
    ;   type_goals(Type, Var, TypeGoals),
        foldl(of_negsimp, TypeGoals, Qualified, []),
        foldl(shown, Qualified, Goals, Suspended)
    ),
    suspended_goals(Var, Suspended, Rest).

suspended_goals(Var, Goals, Rest) :-
    suspensions(Var, Newest),
    reverse(Newest, Oldest),
    foldl(suspension_goals, Oldest, Qualified, []),
    list_to_set(Qualified, Distinct),
    foldl(shown, Distinct, Goals, Rest).

of_negsimp(Goal, [negsimp:Goal|Goals], Goals).

shown(Goal, [Short|Goals], Goals) :-
    shortened(Goal, [user], Short).

suspension_goals(s(Spent, Vars, Propagator, What), Goals, Rest) :-
    (   var(Spent)
    ->  Spent = shown,
        (   var(Propagator)
        ->  true
        ;   stop_watching_domains(Propagator)
        ),
        goals_of(What, Vars, Own),
        append(Own, Rest, Goals)
    ;   Goals = Rest
    ).

goals_of(delay(Residual, _, _, _), Vars, Goals) :-
    residual_goals(Residual, Vars, Goals).
goals_of(wait(_, Action), _, Goals) :-
    action_goals(Action, Goals).
goals_of(guard(_), _, []).
goals_of(long_differ(Pairs, _), Vars, Goals) :-
    reverse(Pairs, InOrder),
    binding_sides(InOrder, Lefts, Rights),
    goals_of(differ(Lefts, Rights), Vars, Goals).
goals_of(differ(A, B), _, Goals) :-
    (   unifiable(A, B, Bindings)
    ->  reverse(Bindings, InOrder),
        maplist(sides, InOrder, Lefts, Rights),
        maplist(tuple, [Lefts, Rights], [Left, Right]),
        Goals = [negsimp:neg_eq(Left, Right, [])]
    ;   Goals = []
    ).

sides(Var = Value, Left, Right) :-
    (   Value @< Var
    ->  Left-Right = Value-Var
    ;   Left-Right = Var-Value
    ).

tuple(Terms, Tuple) :-
    (   Terms = [Only]
    ->  Tuple = Only
    ;   Terms = [First, Second]
    ->  Tuple = First-Second
    ;   Tuple = Terms
    ).

action_goals(run(Residual, Values, _), Goals) :-
    residual_goals(Residual, Values, Goals).
action_goals(fall_back(_, origin(Whole, Globals, _, _)), Goals) :-
    residual_goals(Whole, Globals, Goals).
action_goals(call(_, _, _, _, Shown), [Shown]).
action_goals(refute(Goal), [negsimp:neg(Goal, [])]).
action_goals(roots(_, _), []).
action_goals(goal(_, Goals), Goals).

%!  shortened(+Goal, +Modules:list(atom), -Short) is det.
%
%   Short is Goal without the module qualifiers that it does not need when
%   called from any of Modules.

shortened(Goal, Modules, Short) :-
    (   var(Goal)
    ->  Short = Goal
    ;   Goal = Module:Inner,
        atom(Module),
        callable(Inner)
    ->  (   Inner = _:_
        ->  shortened(Inner, Modules, Short)
        ;   goal_places(Module:Inner, Places)
        ->  qualified_at(Places, Module, Inner, Spread),
            (   means_the_same(Modules, Module, Inner)
            ->  shortened_at(Places, Modules, Spread, Short)
            ;   shortened_at(Places, [Module], Spread, Within),
                Short = Module:Within
            )
        ;   (   Modules = [Module|_]
            ->  true
            ;   \+ predicate_property(Module:Inner, transparent),
                means_the_same(Modules, Module, Inner)
            )
        ->  Short = Inner
        ;   Short = Goal
        )
    ;   callable(Goal),
        goal_places(system:Goal, Places)
    ->  shortened_at(Places, Modules, Goal, Short)
    ;   Short = Goal
    ).

means_the_same(Modules, Module, Goal) :-
    predicate_property(Module:Goal, implementation_module(Home)),
    forall(member(Caller, Modules),
           predicate_property(Caller:Goal, implementation_module(Home))).

goal_places(_:(_,_),        [1,2]).
goal_places(_:(_;_),        [1,2]).
goal_places(_:(_->_),       [1,2]).
goal_places(_:(_*->_),      [1,2]).
goal_places(_:(\+ _),       [1]).
goal_places(_:once(_),      [1]).
goal_places(system:when(_,_), [2]).
goal_places(negsimp:neg(_,_), [1]).

% The goals within a negation of ours carry their own modules already.
qualified_at(Places, Module, Goal, Spread) :-
    (   Module == negsimp
    ->  Spread = Goal
    ;   mapped_at(Places, in_module(Module), Goal, Spread)
    ).

in_module(Module, Goal, Module:Goal).

shortened_at(Places, Modules, Goal, Short) :-
    mapped_at(Places, shortened_for(Modules), Goal, Short).

shortened_for(Modules, Goal, Short) :-
    shortened(Goal, Modules, Short).

mapped_at(Places, Map, Goal, Mapped) :-
    compound_name_arguments(Goal, Name, Arguments),
    foldl(mapped_argument(Places, Map), Arguments, MappedArguments, 1, _),
    compound_name_arguments(Mapped, Name, MappedArguments).

mapped_argument(Places, Map, Argument, Mapped, Place, Next) :-
    Next is Place + 1,
    (   memberchk(Place, Places)
    ->  call(Map, Argument, Mapped)
    ;   Mapped = Argument
    ).
