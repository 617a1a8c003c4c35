:- module(negsimp_wake, []).
:- use_module('../core').
:- use_module('../plans/cache', []).
:- use_module('../plans/plans').
:- use_module(differ).
:- use_module(narrow).
:- use_module(optimum).
:- use_module(origin).
:- use_module(post).
:- use_module(run).
:- use_module(store).
:- use_module('../solvers/clpqr').
:- autoload(implied, [note_toplevel/0]).
:- autoload(show, [variable_goals/3]).
:- use_module(library(lists), [member/2]).

/** <module> Wakes what had to wait

The kind of a suspension is one of:

  - delay(Residual, Origin, CanLabel, Outsiders): goes back to the core on any change.
    Outsiders are its variables that were not in CLP(Q) or CLP(R) when it was suspended.
    It is planned(Vars) if the residual is a node of a plan, which then runs instead.
  - differ(A, B) and long_differ(Pairs, Wakes): see `differ.pl`.
  - wait(Pending, Action): Action is for run_action/1, once Pending is ground.
  - guard(Pairs): a check that each Var-Type is still well typed.
*/

:- multifile negsimp_store:attr_unify_hook/2, negsimp_store:attribute_goals//1, negsimp_store:on_ground/1,
             negsimp_store:on_narrowing/2, negsimp_store:project_attributes/2, negsimp_clpqr:on_new_bounds/1.

goal_expansion(Goal, Body) :-
    accessor(Goal, Body).

negsimp_store:attr_unify_hook(attribute(Type, Suspensions), Value) :-
    (   atomic(Value)
    ->  Vars = []
    ;   ( acyclic_term(Value) -> true ; \+ nb_current(negsimp_open_call, true), must_be_finite(Value) ),
        term_variables(Value, Vars)
    ),
    (   Type == any
    ->  true
    ;   constrain(Value, Type),
        ( number(Value) -> others_are_well_typed ; true )
    ),
    (   Suspensions = [Only],
        live_kind(Only, Kind),
        Kind = delay(_, _, _, _)
    ->  wake(Kind, Only)
    ;   pass_on_all(Suspensions, Vars, [], OldestFirst),
        ( OldestFirst == [] -> true ; wake_all(OldestFirst) )
    ).

negsimp_store:attribute_goals(Var, Goals, Rest) :-
    on_demand(variable_goals(Var, Goals, Rest)).

negsimp_store:project_attributes(_, _) :-
    on_demand(note_toplevel).

negsimp_store:on_ground(Action) :-
    run_action(Action).

% The core may now be able to rewrite what it could not.
negsimp_store:on_narrowing(Kind, Suspension) :-
    (   Kind = delay(_, _, _, _)
    ->  wake(Kind, Suspension)
    ;   Kind = differ(A, B)
    ->  retire(Suspension),
        tell(negation(neg_eq(A, B, [])), post, [])
    ;   Kind = wait(_, contest(Contest, _))
    ->  post_rivals(Contest)
    ;   true
    ).

negsimp_clpqr:on_new_bounds(Vars) :-
    bounds_narrowed(Vars).

%   One unification may bind several variables, and a solver would raise on meeting a non-number in one whose
%   hook has yet to run. So the first type check makes them all, by looking at the pending hooks.
others_are_well_typed :-
    prolog_current_frame(Frame),
    (   prolog_frame_attribute(Frame, parent_goal, '$attvar':'$wakeup'(Wakeups)),
        compound(Wakeups),
        Wakeups = wakeup(_, _, Pending)
    ->  are_well_typed(Pending)
    ;   true
    ).

are_well_typed([]).
are_well_typed(wakeup(Attributes, Value, Pending)) :-
    (   nonvar(Value),
        Attributes = att(negsimp_store, Attribute, att(_, _, _)),
        Attribute = attribute(Type, _),
        Type \== any,
        ground(Value)
    ->  type_contains(Type, Value),
        setarg(1, Attribute, any)
    ;   true
    ),
    are_well_typed(Pending).

%   Hands the live suspensions to the value's variables, and lists those that have more to do.
pass_on_all([], _, Suspensions, Suspensions).
pass_on_all([Suspension|Suspensions], Vars, Newer, OldestFirst) :-
    (   live_kind(Suspension, Kind)
    ->  (   Kind = differ(A, B),
            atomic(A),
            atomic(B)
        ->  A \== B,
            Woken = Newer
        ;   pass_on(Kind, Suspension, Vars, Newer, Woken)
        )
    ;   Woken = Newer
    ),
    pass_on_all(Suspensions, Vars, Woken, OldestFirst).

pass_on(differ(A, B), Suspension, Vars, Newer, Woken) :-
    (   % It stays on the side that is unbound.
        Vars == [],
        ( atomic(A) -> is_plain(B) ; atomic(B), is_plain(A) )
    ->  Woken = Newer
    ;   unifiable(A, B, _)
    ->  Woken = [Suspension|Newer]
    ;   spend_unwatched(Suspension),
        suspension_variables(Suspension, Own),
        tidy(Own),
        Woken = Newer
    ).
pass_on(delay(_, _, _, _), Suspension, _, Newer, [Suspension|Newer]).
pass_on(long_differ(_, _), Suspension, Vars, Newer, [Suspension|Newer]) :-
    suspend_unbound(Vars, Suspension).
pass_on(wait(_, _), Suspension, Vars, Newer, [Suspension|Newer]) :-
    suspend_unbound(Vars, Suspension).
pass_on(guard(Pairs), Suspension, Vars, Newer, Newer) :-
    \+ ( member(Value-Type, Pairs),
         nonvar(Value),
         \+ type_contains(Type, Value)
       ),
    suspend_unbound(Vars, Suspension).

% Checking the value's type may have bound some of its variables.
suspend_unbound(Vars, Suspension) :-
    (   Vars == []
    ->  true
    ;   term_variables(Vars, Unbound),
        suspend(Unbound, Suspension)
    ).

wake_all([]).
wake_all([Suspension|Suspensions]) :-
    ( live_kind(Suspension, Kind) -> wake(Kind, Suspension) ; true ),
    wake_all(Suspensions).

wake(delay(Residual, Origin, CanLabel, Outsiders), Suspension) :-
    suspension_variables(Suspension, Values),
    (   Outsiders = planned(Vars)
    ->  spend_unwatched(Suspension),
        tidy(Vars),
        ( Origin \== [], is_waiting_whole(Origin) -> true ; negsimp_cache:node(Residual, Values, Origin) )
    ;   retire(Suspension),
        note_wake_up(Origin),
        (   planned_wake_up(Residual, Values, Origin, Plan)
        ->  call(Plan)
        ;   resume(delay(Residual, Origin, CanLabel, Outsiders), Values)
        )
    ).
wake(differ(A, B), Suspension) :-
    wake_differ(A, B, Suspension).
wake(long_differ(Pairs, Wakes), Suspension) :-
    wake_long_differ(Pairs, Wakes, Suspension).
wake(wait(Pending0, Action), Suspension) :-
    from_first_unbound(Pending0, Pending),
    (   Pending == []
    ->  retire(Suspension),
        run_action(Action)
    ;   set_suspension_kind(Suspension, wait(Pending, Action))
    ).

wake_differ(A, B, Suspension) :-
    retire(Suspension),
    post_differ(A, B).

wake_long_differ(Pairs0, Wakes0, Suspension) :-
    from_first_difference(Pairs0, Pairs),
    (   Wakes0 > 0
    ->  Wakes is Wakes0 - 1,
        set_suspension_kind(Suspension, long_differ(Pairs, Wakes))
    ;   binding_sides(Pairs, Lefts, Rights),
        wake_differ(Lefts, Rights, Suspension)
    ).

from_first_difference([Left=Right|Rest], Pairs) :-
    (   Left == Right
    ->  from_first_difference(Rest, Pairs)
    ;   Pairs = [Left=Right|Rest]
    ).

from_first_unbound([], []).
from_first_unbound([Term|Terms], Pending) :-
    (   var(Term)
    ->  Pending = [Term|Terms]
    ;   term_variables(Term, Next, Terms),
        from_first_unbound(Next, Pending)
    ).
