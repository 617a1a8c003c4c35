:- module(negsimp_post,
          [ answer/3,               % +Task, +Mode, -Answer
            tell/3,                 % +Task, +Mode, +Origin
            post_all/2,             % +Constraints, +Origin
            bounds_narrowed/1,      % +Vars
            offer_types/1,          % +Terms
            constrain/2             % ?Term, +Type
          ]).
:- use_module(core).
:- use_module(differ).
:- use_module(memo).
:- use_module(solvers).
:- use_module(store).
:- use_module(run).
:- use_module(wake).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [member/2]).

/** <module> Posts the core's answers

Origin is `[]`, or origin(Residual, Values, Chooser, Growth) for the whole negation that the user posted.
Chooser says who is binding Values: the `user`, or the `negation` itself. Growth is Parts/Most: how many
delayed parts its wake-ups have added, and how many they may. Past that it is `waiting`, for ground terms.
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
    ->  Origin = origin(Whole, Values, user, 0/32),
        post_choosing(Values, Constraints, Origin)
    ;   Origin = Origin0,
        count_parts(Origin, Constraints),
        (   Mode == post,
            Origin = origin(Whole, Globals, _, Parts/Most),
            Parts > Most
        ->  setarg(4, Origin, waiting),
            residual_negation(Whole, Globals, Negation),
            when_ground(Globals, fall_back(Negation, Origin))
        ;   Origin = origin(_, _, user, _),
            Task = resume(_, Values)
        ->  post_choosing(Values, Constraints, Origin)
        ;   post_all(Constraints, Origin)
        )
    ),
    (   Roots \== [],
        Origin = origin(_, Globals, _, _)
    ->  when_ground(Globals, roots(Roots, Origin)),
        term_variables(Globals, Waiting),
        wake_after_real_solver(Waiting)
    ;   true
    ).

%   Each wake-up may split each part again. The parts may only grow in number as the globals do in size.
count_parts(Origin, Constraints) :-
    (   Origin = origin(_, Globals, _, Parts0/Most0)
    ->  foldl(count_delay, Constraints, Parts0, Parts1),
        Parts is Parts1 - 1,
        (   Parts =< Most0
        ->  Most = Most0
        ;   term_size(Globals, Cells),
            Most is 32 + Cells
        ),
        setarg(4, Origin, Parts/Most)
    ;   true
    ).

count_delay(Constraint, Count0, Count) :-
    ( Constraint = delay(_, _, _) -> Count is Count0 + 1 ; Count = Count0 ).

post_choosing(Values, Constraints, Origin) :-
    (   ground(Values)
    ->  post_all(Constraints, Origin)
    ;   setarg(3, Origin, negation),
        arg(2, Origin, Globals),
        (   member(Var = Value, Constraints),
            ties_a_global(Globals, Var, Value)
        ->  Chooser = negation
        ;   Chooser = user
        ),
        post_all(Constraints, Origin),
        setarg(3, Origin, Chooser)
    ).

%   The global will get a value that the user does not give it.
ties_a_global(Globals, Var, Value) :-
    is_one_of(Globals, Var),
    term_variables(Value, Parts),
    ( Parts == [] ; member(Part, Parts), is_one_of(Globals, Part) ).

is_one_of(Terms, Var) :-
    once(( member(Term, Terms), Term == Var )).

%!  post_all(+Constraints:list, +Origin) is semidet.

post_all(Constraints, Origin) :-
    (   builds_a_term(Constraints)
    ->  growing(post_each(Constraints, Origin))
    ;   post_each(Constraints, Origin)
    ).

%   Bindings come first in an answer.
builds_a_term([_ = Value|Constraints]) :-
    ( compound(Value) ; builds_a_term(Constraints) ).

post_each([], _).
post_each([Constraint|Constraints], Origin) :-
    post(Constraint, Origin),
    post_each(Constraints, Origin).

post(Var = Value, _) :-
    (   var(Value),
        new_solver(Var, Value, Solver)
    ->  Var = Value,
        guard_number(Var, Solver)
    ;   compound(Value)
    ->  guard_parts(Value),
        Var = Value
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
    ->  Suspension = s(_, Vars, _, delay(Residual, Origin, CanLabel, _)),
        suspend_delayed(Vars, Suspension)
    ;   resume(delay(Residual, Origin, CanLabel, []), Vars)
    ).
post(differ(Residual, Vars, CanLabel), Origin) :-
    (   CanLabel == true,
        maplist(is_plain, Vars),
        residual_goals(Residual, Vars, [_:neg_eq(A, B, [])])
    ->  differ(A, B, Posted)
    ;   Posted = false
    ),
    (   Posted == true
    ->  true
    ;   post(delay(Residual, Vars, CanLabel), Origin)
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

%   Aliasing hands one of two variables to the other's solver.
new_solver(A, B, Solver) :-
    var(A),
    (   solver_of(A, Solver)
    ->  \+ solver_of(B, _)
    ;   solver_of(B, Solver)
    ).

%   A solver's variable that becomes part of a global must fail on a non-number there, and not raise.
guard_parts(Value) :-
    term_variables(Value, Vars),
    maplist(guard_part, Vars).

guard_part(Var) :-
    (   solver_of(Var, Solver)
    ->  guard_number(Var, Solver),
        wake_after_real_solver([Var])
    ;   true
    ).

guard_number(Term, Solver) :-
    (   var(Term)
    ->  own_type(Term, Own),
        number_type(Solver, Numbers),
        ( Own == any -> Guard = Numbers ; type_and(Own, Numbers, Guard) ),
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
        ->  put_type(Var, Type),
            hear_of_bounds
        ;   Own == any,
            ( solver_of(Var, _) ; Presumed == true, Goal \== true )
        ->  true
        ;   number_type(Solver, Guard),
            put_type(Var, Guard)
        ),
        once(solver_call(Solver, Goal)),
        wake_after_real_solver([Var])
    ;   put_type(Var, Type),
        hear_of_bounds
    ).

%!  bounds_narrowed(+Vars:list) is semidet.
%
%   CLP(Q) or CLP(R) may have narrowed these variables. Checks their types, and wakes their negations.

bounds_narrowed([]).
bounds_narrowed([Var|Vars]) :-
    (   is_real_variable(Var),
        get_attr(Var, negsimp_store, n(Own, Suspensions))
    ->  (   Own == any
        ->  true
        ;   number_type(clpq, Reals),
            subtype(Reals, Own)
        ->  true
        ;   bounds_type(Var, Bounds),
            type_and(Own, Bounds, Type),
            type_values(Type, 0, many),
            narrow(Var, Type, Own, 0, false)
        ),
        wake_after_real_solver([Var]),
        wake_delayed(Suspensions)
    ;   true
    ),
    bounds_narrowed(Vars).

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
