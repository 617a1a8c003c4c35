:- module(negsimp_post,
          [ answer/3,               % +Task, +Mode, -Answer
            tell/3,                 % +Task, +Mode, +Origin
            post_all/2,             % +Constraints, +Origin
            differ/3,               % ?A, ?B, -Posted
            must_be_finite/1,       % +Term
            binding_sides/3,        % +Bindings, -Lefts, -Rights
            hand_to_core/1,         % +Term
            offer_types/1,          % +Terms
            constrain/2,            % ?Term, +Type
            when_ground/2           % +Term, +Action
          ]).
:- use_module(core).
:- use_module(memo).
:- use_module(solvers).
:- use_module(store).
:- use_module(run).

/** <module> Posts the core's answers, and wakes what had to wait

What a suspension holds is one of:

  - delay(Residual, Origin, CanLabel): goes back to the core on any change.
  - differ(A, B): a disequality between plain variables and constants, not yet shown to the core.
  - long_differ(Pairs, Wakes): one with many parts. Only its first is watched, until Wakes have passed.
  - wait(Pending, Action): Action is for run_action/1, once Pending is ground.
  - guard(Pairs): a check that each Var-Type is still well typed.

Origin is `[]`, or origin(Residual, Values, Posted) for the whole negation that the user posted.
Posted is unbound for as long as only the negation itself can have made Values ground.
*/

%!  answer(+Task, +Mode:atom, -Answer) is nondet.
%
%   The core's answers, given all that is known of Task's variables.

answer(Task, Mode, Answer) :-
    (   Task = negation(Negation)
    ->  negation_answer(Negation, Mode, Answer)
    ;   known(Task, Known),
        solve(Task, Mode, Known, Answer)
    ).

%!  tell(+Task, +Mode:atom, +Origin) is nondet.
%
%   Posts each answer in turn.

tell(Task, Mode, Origin0) :-
    answer(Task, Mode, answer(Constraints, Origin1, Roots)),
    (   Origin0 == [],
        Origin1 = origin(Whole, Values)
    ->  Origin = origin(Whole, Values, Posted),
        (   Values == []
        ->  Posted = true
        ;   true
        )
    ;   Origin = Origin0
    ),
    post_all(Constraints, Origin),
    Posted = true,
    (   Roots \== [],
        Origin = origin(_, Globals, _)
    ->  when_ground(Globals, roots(Roots, Origin))
    ;   true
    ).

%!  post_all(+Constraints:list, +Origin) is semidet.

post_all([], _).
post_all([Constraint|Constraints], Origin) :-
    post(Constraint, Origin),
    post_all(Constraints, Origin).

post(Var = Value, _) :-
    (   var(Value),
        new_solver(Var, Value, Solver)
    ->  Var = Value,
        guard_number(Var, Solver)
    ;   compound(Value)
    ->  growth(Growth),
        More is Growth + 1,
        b_setval(negsimp_growth, More),
        Var = Value,
        b_setval(negsimp_growth, Growth)
    ;   Var = Value
    ).
post(type(Var, Type, Library, Presumed), _) :-
    own_type_if_unbound(Var, Own),
    (   Own \== bound,
        ( Own == any ; subtype(Type, Own) )
    ->  suspensions(Var, Suspensions),
        narrow(Var, Type, Own, Library, Presumed),
        wake_delayed(Suspensions)
    ;   constrain(Var, Type)
    ).
post(goal(Goal), _) :-
    term_variables(Goal, Vars),
    typed_pairs(Vars, Pairs),
    (   Pairs == [],
        Goal = clpfd:_
    ->  ( call(Goal) -> true )
    ;   guard_together(Vars, Pairs),
        typed_outside_solvers(Vars, Joining),
        once(Goal),
        offer_types(Joining),
        wake_after_real_solver(Vars)
    ).
post(delay(Residual, Vars, CanLabel), Origin) :-
    (   term_variables(Vars, Unbound),
        Unbound == Vars
    ->  Suspension = s(_, Vars, _, delay(Residual, Origin, CanLabel)),
        suspend_delayed(Vars, Suspension)
    ;   tell(resume(Residual, Vars), post, Origin)
    ).
post(wait(Residual, Vars, _), Origin) :-
    when_ground(Vars, run(Residual, Vars, Origin)).
post(call(Inputs, Attempt, Fresh, Outputs, MayFail, Shown), _) :-
    Action = call(Attempt, Fresh, Outputs, MayFail, Shown),
    (   ground(Inputs)
    ->  run_action(Action)
    ;   % It is on the outputs too, so that it is shown with them.
        term_variables(Inputs-Outputs, Vars),
        suspend(Vars, s(_, Vars, _, wait([Inputs], Action)))
    ).

%   Two negations can feed each other larger terms for ever. This counts our own bindings that are under way.
growth(Growth) :-
    (   nb_current(negsimp_growth, Count),
        integer(Count)
    ->  Growth = Count
    ;   Growth = 0
    ).

must_rest(Unbound) :-
    Unbound \== [],
    (   growth(Growth),
        Growth > 8
    ->  true
    ;   real_solver_is_behind(Unbound)
    ).

suspend_delayed(Vars, Suspension) :-
    suspend(Vars, Suspension),
    arg(3, Suspension, Propagator),
    watch_domains(Vars, Suspension, Propagator),
    wake_after_real_solver(Vars).

%   Aliasing hands one of two variables to the other's solver.
new_solver(A, B, Solver) :-
    var(A),
    (   solver_of(A, Solver)
    ->  \+ solver_of(B, _)
    ;   solver_of(B, Solver)
    ).

guard_number(Term, Solver) :-
    (   own_type_if_unbound(Term, any)
    ->  number_type(Solver, Guard),
        put_type(Term, Guard)
    ;   true
    ).

own_type_if_unbound(Term, Type) :-
    (   var(Term)
    ->  own_type(Term, Type)
    ;   Type = bound
    ).

%   A numeric type goes to the variable's solver. Unless the variable is that solver's
%   already, it also keeps a type of ours, so that a non-number fails rather than raises.
narrow(Var, Type, Own, Library, Presumed) :-
    (   solver_for(Var, Library, Solver),
        library_code(Solver, Code),
        type_constraint(Type, Code, Var, Constraint),
        Constraint =.. [Extent, Goal],
        \+ ( Library == 0, Goal = in(_, '..'(inf, sup)) )
    ->  (   Extent == bounds
        ->  put_type(Var, Type)
        ;   Own == any,
            ( solver_of(Var, _) ; Presumed == true, Goal \== true )
        ->  true
        ;   number_type(Solver, Guard),
            put_type(Var, Guard)
        ),
        once(solver_call(Solver, Goal)),
        wake_after_real_solver([Var])
    ;   put_type(Var, Type)
    ).

typed_outside_solvers([], []).
typed_outside_solvers([Var|Vars], Typed) :-
    (   ( own_type(Var, any) ; solver_of(Var, _) )
    ->  Typed = Rest
    ;   Typed = [Var|Rest]
    ),
    typed_outside_solvers(Vars, Rest).

%!  offer_types(+Terms:list) is semidet.
%
%   Tells the solvers the types that these variables had before they joined one.

offer_types([]).
offer_types([Term|Terms]) :-
    (   var(Term),
        solver_of(Term, Solver),
        own_type(Term, Own),
        Own \== any
    ->  number_type(Solver, Numbers),
        type_and(Own, Numbers, Type),
        narrow(Term, Type, Own, 0, false)
    ;   true
    ),
    offer_types(Terms).

solver_for(Var, Library, Solver) :-
    (   solver_of(Var, Own)
    ->  Solver = Own
    ;   library_code(Named, Library),
        Named \== negsimp_arith
    ->  Solver = Named
    ;   current_predicate(clpfd:in/2),
        Solver = clpfd
    ).

%   One unification may bind several variables. The solver must not hear of the first
%   before the others have been checked.
guard_together(Vars, Pairs) :-
    (   Vars = [_, _|_],
        Pairs \== []
    ->  suspend(Vars, s(_, Vars, _, guard(Pairs)))
    ;   true
    ).

typed_pairs([], []).
typed_pairs([Var|Vars], Pairs) :-
    (   get_attr(Var, negsimp_store, n(Type, _)),
        Type \== any
    ->  Pairs = [Var-Type|Rest]
    ;   Pairs = Rest
    ),
    typed_pairs(Vars, Rest).

%!  constrain(?Term, +Type) is semidet.

constrain(Term, Type) :-
    (   ground(Term)
    ->  type_contains(Type, Term)
    ;   tell(typed(Term, Type), post, [])
    ).

%!  differ(?A, ?B, -Posted:boolean) is semidet.
%
%   Posts that A and B differ, if Prolog's own unification says all that the
%   core could: no type or domain is involved, and nothing needs an occurs check.

differ(A, B, Posted) :-
    (   acyclic_term(A-B)
    ->  (   unifiable(A, B, Bindings)
        ->  Bindings \== [],
            (   disequality(Bindings, A, B, What)
            ->  term_variables(Bindings, Vars),
                suspend(Vars, s(_, Vars, _, What)),
                Posted = true
            ;   Posted = false
            )
        ;   Posted = true
        )
    ;   Posted = false
    ).

disequality(Bindings, A, B, What) :-
    (   Bindings = [_,_,_,_,_,_,_,_|_],
        length(Bindings, Length),
        Length > 32
    ->  Wakes is Length // 2,
        What = long_differ(Bindings, Wakes)
    ;   plain_bindings(Bindings),
        What = differ(A, B)
    ).

%!  must_be_finite(+Term) is det.

must_be_finite(Term) :-
    (   acyclic_term(Term)
    ->  true
    ;   throw(error(type_error(acyclic_term, Term), _))
    ).

%!  hand_to_core(+Term) is semidet.
%
%   Lets the core see the disequalities on Term's variables that differ/3 has kept from it.

hand_to_core(Term) :-
    term_variables(Term, Vars),
    maplist(hand_over_disequalities, Vars).

hand_over_disequalities(Var) :-
    suspensions(Var, Suspensions),
    include(is_disequality, Suspensions, Kept),
    wake_delayed(Kept).

is_disequality(s(_, _, _, differ(_, _))).

plain_bindings([]).
plain_bindings([Var=Value|Bindings]) :-
    is_plain(Var),
    (   var(Value)
    ->  is_plain(Value)
    ;   atomic(Value)
    ),
    plain_bindings(Bindings).

is_plain(Var) :-
    (   get_attrs(Var, Attributes)
    ->  Attributes = att(negsimp_store, n(any, _), [])
    ;   true
    ).

%!  when_ground(+Term, +Action) is nondet.
%
%   Calls run_action/1 once Term is ground.

when_ground(Term, Action) :-
    term_variables(Term, Vars),
    (   Vars == []
    ->  run_action(Action)
    ;   suspend(Vars, s(_, [], _, wait(Vars, Action)))
    ).

:- public bound/3, wake_delayed/1.

%   A variable with this type and these suspensions has been bound or aliased.
bound(Type, Suspensions, Value) :-
    (   atomic(Value)
    ->  Vars = []
    ;   must_be_finite(Value),
        term_variables(Value, Vars)
    ),
    (   Type == any
    ->  true
    ;   constrain(Value, Type)
    ),
    (   Suspensions = [Only]
    ->  pass_on(Only, Vars),
        wake(Only)
    ;   pass_on_all(Suspensions, Vars, [], OldestFirst),
        wake_all(OldestFirst)
    ).

pass_on_all([], _, Suspensions, Suspensions).
pass_on_all([Suspension|Suspensions], Vars, Newer, OldestFirst) :-
    pass_on(Suspension, Vars),
    pass_on_all(Suspensions, Vars, [Suspension|Newer], OldestFirst).

pass_on(Suspension, Vars) :-
    Suspension = s(Spent, _, _, What),
    (   nonvar(Spent)
    ->  true
    ;   ( What = delay(_, _, _) ; What = differ(_, _) )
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

wake(delay(Residual, Origin, CanLabel), Vars, Suspension) :-
    retire(Suspension),
    term_variables(Vars, Unbound),
    (   must_rest(Unbound)
    ->  suspend_delayed(Unbound, s(_, Vars, _, delay(Residual, Origin, CanLabel)))
    ;   tell(resume(Residual, Vars), post, Origin)
    ).
wake(differ(A, B), _, Suspension) :-
    retire(Suspension),
    differ(A, B, Posted),
    (   Posted == true
    ->  true
    ;   tell(negation(neg_eq(A, B, [])), post, [])
    ).
wake(long_differ(Pairs0, Wakes0), _, Suspension) :-
    from_first_difference(Pairs0, Pairs),
    (   Wakes0 > 0
    ->  Wakes is Wakes0 - 1,
        setarg(4, Suspension, long_differ(Pairs, Wakes))
    ;   binding_sides(Pairs, Lefts, Rights),
        wake(differ(Lefts, Rights), _, Suspension)
    ).
wake(wait(Pending0, Action), _, Suspension) :-
    from_first_unbound(Pending0, Pending),
    (   Pending == []
    ->  retire(Suspension),
        run_action(Action)
    ;   arg(4, Suspension, What),
        setarg(1, What, Pending)
    ).
wake(guard(_), _, _).

from_first_difference([Left=Right|Rest], Pairs) :-
    (   Left == Right
    ->  from_first_difference(Rest, Pairs)
    ;   Pairs = [Left=Right|Rest]
    ).

%!  binding_sides(+Bindings:list, -Lefts:list, -Rights:list) is det.

binding_sides([], [], []).
binding_sides([Left=Right|Bindings], [Left|Lefts], [Right|Rights]) :-
    binding_sides(Bindings, Lefts, Rights).

from_first_unbound([], []).
from_first_unbound([Term|Terms], Pending) :-
    (   var(Term)
    ->  Pending = [Term|Terms]
    ;   term_variables(Term, Next, Terms),
        from_first_unbound(Next, Pending)
    ).

%   Hands to the core whatever it may be able to rewrite, after a type or a domain has narrowed.
wake_delayed([]).
wake_delayed([Suspension|Suspensions]) :-
    Suspension = s(Spent, _, _, What),
    (   What = delay(_, _, _)
    ->  wake(Suspension)
    ;   var(Spent),
        What = differ(A, B)
    ->  retire(Suspension),
        tell(negation(neg_eq(A, B, [])), post, [])
    ;   true
    ),
    wake_delayed(Suspensions).
