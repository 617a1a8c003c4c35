:- module(negsimp_narrow,
          [ bind/2,                 % ?Var, ?Value
            guard_parts/1,          % +Term
            post_to_solver/1,       % +Goal
            narrow/5,               % +Var, +Type, +Own, +Library, +Presumed
            bounds_narrowed/1,      % +Vars
            offer_types/1           % +Terms
          ]).
:- use_module('../core').
:- use_module(store).
:- use_module('../solvers/clpfd').
:- use_module('../solvers/clpqr').
:- use_module('../solvers/solvers').

/** <module> Gives types, bindings and constraints to variables, and keeps their solvers in step

A solver raises an error when its variable gets a non-number, where a negation must only fail. So a
variable that a negation hands to a solver keeps a type of ours as a guard, which is checked first.
*/

:- multifile user:exception/3.

% An answer about is/2 on integers may be a CLP(FD) constraint, in a program that has not loaded that solver.
user:exception(undefined_predicate, clpfd:_, retry) :-
    \+ is_fd_loaded,
    load_fd.

%!  bind(?Var, ?Value) is semidet.

bind(Var, Value) :-
    (   var(Value),
        new_solver(Var, Value, Solver)
    ->  Var = Value,
        guard_number(Var, Solver)
    ;   compound(Value)
    ->  guard_parts(Value),
        Var = Value
    ;   Var = Value
    ).

%!  post_to_solver(+Goal) is semidet.

post_to_solver(Goal) :-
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

%   Aliasing hands one of two variables to the other's solver.
new_solver(A, B, Solver) :-
    var(A),
    (   solver_of(A, Solver)
    ->  \+ solver_of(B, _)
    ;   solver_of(B, Solver)
    ).

%!  guard_parts(+Term) is det.
%
%   A solver's variable that is part of a global must fail on a non-number there, and not raise.

guard_parts(Value) :-
    term_variables(Value, Vars),
    guard_each(Vars).

guard_each([]).
guard_each([Var|Vars]) :-
    ( attvar(Var) -> guard_part(Var) ; true ),
    guard_each(Vars).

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
        (   Own == any
        ->  Guard = Numbers
        ;   subtype(Own, Numbers)
        ->  Guard = Own
        ;   type_and(Own, Numbers, Guard)
        ),
        put_type(Term, Guard)
    ;   true
    ).

%!  narrow(+Var, +Type, +Own, +Library:atom, +Presumed:boolean) is semidet.
%
%   Type replaces Var's own type, and wakes nothing. Library is the solver in whose constraints Var stood, or
%   `none`. A numeric type goes to the variable's solver. Unless the variable is that solver's
%   already, it also keeps a type of ours, so that a non-number fails rather than raises.
narrow(Var, Type, Own, Library, Presumed) :-
    (   solver_for(Var, Library, Solver),
        type_constraint(Type, Solver, Var, Constraint),
        Constraint =.. [Extent, Goal],
        \+ ( Library == none, Goal = in(_, '..'(inf, sup)) )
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
        own_type(Var, Own),
        suspensions(Var, Suspensions),
        Own-Suspensions \== any-[]
    ->  (   Own == any
        ->  true
        ;   number_type(clpq, Reals),
            subtype(Reals, Own)
        ->  true
        ;   bounds_type(Var, Bounds),
            type_and(Own, Bounds, Type),
            type_values(Type, 0, many),
            narrow(Var, Type, Own, none, false)
        ),
        wake_after_real_solver([Var]),
        wake_narrowed(Suspensions)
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
        narrow(Term, Type, Own, none, false)
    ;   true
    ),
    offer_types(Terms).

solver_for(Var, Library, Solver) :-
    (   solver_of(Var, Own)
    ->  Solver = Own
    ;   memberchk(Library, [clpq, clpr])
    ->  Solver = Library
    ;   is_fd_loaded,
        Solver = clpfd
    ).

%   One unification may bind several variables. The solver must not hear of the first
%   before the others have been checked.
guard_together(Vars, Pairs) :-
    (   Vars = [_, _|_],
        Pairs \== []
    ->  new_suspension(Vars, guard(Pairs), Suspension),
        suspend(Vars, Suspension)
    ;   true
    ).

typed_pairs([], []).
typed_pairs([Var|Vars], Pairs) :-
    (   own_type(Var, Type),
        Type \== any
    ->  Pairs = [Var-Type|Rest]
    ;   Pairs = Rest
    ),
    typed_pairs(Vars, Rest).
