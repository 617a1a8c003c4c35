:- module(negsimp_wake,
          [ when_ground/2,          % +Term, +Action
            suspend_delayed/2,      % +Vars, +Suspension
            growing/1,              % :Goal
            resume/2,               % +Delay, +Values
            must_be_finite/1,       % +Term
            wake_delayed/1          % +Suspensions
          ]).
:- use_module(core).
:- use_module(differ).
:- use_module(post).
:- use_module(solvers).
:- use_module(store).
:- use_module(run).
:- use_module(library(lists), [member/2]).

/** <module> Wakes what had to wait

What a suspension holds is one of:

  - delay(Residual, Origin, CanLabel, Outsiders): goes back to the core on any change.
    Outsiders are its variables that were not in CLP(Q) or CLP(R) when it was suspended.
  - differ(A, B) and long_differ(Pairs, Wakes): see `differ.pl`.
  - wait(Pending, Action): Action is for run_action/1, once Pending is ground.
  - guard(Pairs): a check that each Var-Type is still well typed.
*/

:- meta_predicate growing(0).

%!  when_ground(+Term, +Action) is nondet.
%
%   Calls run_action/1 once Term is ground.

when_ground(Term, Action) :-
    term_variables(Term, Vars),
    (   Vars == []
    ->  run_action(Action)
    ;   suspend(Vars, s(_, [], _, wait(Vars, Action)))
    ).

%!  suspend_delayed(+Vars:list, +Suspension) is det.

suspend_delayed(Vars, Suspension) :-
    suspend(Vars, Suspension),
    Suspension = s(_, _, Propagator, delay(_, _, _, Outsiders)),
    real_variables(Vars, Reals, Outsiders),
    watch_domains(Vars, Suspension, Propagator),
    hear_of_bounds,
    wake_after_real_solver(Reals).

%!  growing(:Goal) is semidet.
%
%   Goal posts an answer that builds a term. Two negations can feed each other larger terms
%   for ever, so this counts the answers of that kind that the first one sets off.

growing(Goal) :-
    growth(Growth),
    More is Growth + 1,
    b_setval(negsimp_growth, More),
    call(Goal),
    (   Growth =:= 0
    ->  b_setval(negsimp_growth, 0)
    ;   true
    ).

%!  resume(+Delay, +Values:list) is semidet.
%
%   Hands a residual back to the core, unless it must rest until the next change.

resume(delay(Residual, Origin, CanLabel, Outsiders), Values) :-
    term_variables(Values, Unbound),
    (   Origin = origin(_, _, _, waiting)
    ->  true
    ;   must_rest(Unbound, Outsiders)
    ->  suspend_delayed(Unbound, s(_, Values, _, delay(Residual, Origin, CanLabel, _)))
    ;   tell(resume(Residual, Values), post, Origin)
    ).

growth(Growth) :-
    (   nb_current(negsimp_growth, Count),
        integer(Count)
    ->  Growth = Count
    ;   Growth = 0
    ).

must_rest(Unbound, Outsiders) :-
    Unbound \== [],
    (   growth(Growth),
        Growth > 8
    ->  true
    ;   may_precede_real_solver(Outsiders, Unbound)
    ).

%!  must_be_finite(+Term) is det.

must_be_finite(Term) :-
    (   acyclic_term(Term)
    ->  true
    ;   throw(error(type_error(acyclic_term, Term), _))
    ).

:- public bound/3.

%   A variable with this type and these suspensions has been bound or aliased.
bound(Type, Suspensions, Value) :-
    (   atomic(Value)
    ->  Vars = []
    ;   must_be_finite(Value),
        term_variables(Value, Vars)
    ),
    (   Type == any
    ->  true
    ;   constrain(Value, Type),
        ( number(Value) -> others_are_well_typed ; true )
    ),
    (   Suspensions = [Only]
    ->  pass_on(Only, Vars),
        wake(Only)
    ;   pass_on_all(Suspensions, Vars, [], OldestFirst),
        wake_all(OldestFirst)
    ).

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
        Attribute = n(Type, _),
        Type \== any,
        ground(Value)
    ->  type_contains(Type, Value),
        setarg(1, Attribute, any)
    ;   true
    ),
    are_well_typed(Pending).

pass_on_all([], _, Suspensions, Suspensions).
pass_on_all([Suspension|Suspensions], Vars, Newer, OldestFirst) :-
    pass_on(Suspension, Vars),
    pass_on_all(Suspensions, Vars, [Suspension|Newer], OldestFirst).

pass_on(Suspension, Vars) :-
    Suspension = s(Spent, _, _, What),
    (   nonvar(Spent)
    ->  true
    ;   ( What = delay(_, _, _, _) ; What = differ(_, _) )
    ->  true
    ;   What = guard(Pairs)
    ->  \+ ( member(Value-Type, Pairs),
             nonvar(Value),
             \+ type_contains(Type, Value)
           ),
        suspend_unbound(Vars, Suspension)
    ;   suspend_unbound(Vars, Suspension)
    ).

% Checking the value's type may have bound some of its variables.
suspend_unbound(Vars, Suspension) :-
    (   Vars == []
    ->  true
    ;   term_variables(Vars, Unbound),
        suspend(Unbound, Suspension)
    ).

wake_all([]).
wake_all([Suspension|Suspensions]) :-
    wake(Suspension),
    wake_all(Suspensions).

wake(Suspension) :-
    Suspension = s(Spent, Vars, _, What),
    (   var(Spent)
    ->  wake(What, Vars, Suspension)
    ;   true
    ).

wake(delay(Residual, Origin, CanLabel, Outsiders), Vars, Suspension) :-
    retire(Suspension),
    resume(delay(Residual, Origin, CanLabel, Outsiders), Vars).
wake(differ(A, B), _, Suspension) :-
    wake_differ(A, B, Suspension).
wake(long_differ(Pairs, Wakes), _, Suspension) :-
    wake_long_differ(Pairs, Wakes, Suspension).
wake(wait(Pending0, Action), _, Suspension) :-
    from_first_unbound(Pending0, Pending),
    (   Pending == []
    ->  retire(Suspension),
        run_action(Action)
    ;   arg(4, Suspension, What),
        setarg(1, What, Pending)
    ).
wake(guard(_), _, _).

from_first_unbound([], []).
from_first_unbound([Term|Terms], Pending) :-
    (   var(Term)
    ->  Pending = [Term|Terms]
    ;   term_variables(Term, Next, Terms),
        from_first_unbound(Next, Pending)
    ).

%!  wake_delayed(+Suspensions:list) is semidet.
%
%   Hands to the core whatever it may be able to rewrite, after a type or a domain has narrowed.

wake_delayed([]).
wake_delayed([Suspension|Suspensions]) :-
    Suspension = s(Spent, _, _, What),
    (   What = delay(_, _, _, _)
    ->  wake(Suspension)
    ;   var(Spent),
        What = differ(A, B)
    ->  retire(Suspension),
        tell(negation(neg_eq(A, B, [])), post, [])
    ;   true
    ),
    wake_delayed(Suspensions).
