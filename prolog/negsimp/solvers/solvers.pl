:- module(negsimp_solvers,
          [ solver_call/2,          % +Solver, +Goal
            solver_of/2,            % +Var, -Solver
            number_type/2,          % +Solver, -Type
            guard_type/2,           % +Solver, -Type
            is_guard/1,             % +Type
            solver_types/2          % +Var, -Types
          ]).
:- use_module('../core').
:- use_module(clpfd).
:- use_module(clpqr).

/** <module> What holds of a variable whichever solver it belongs to
*/

%!  solver_call(+Solver:atom, +Goal:callable) is nondet.

solver_call(Solver, Goal) :-
    call(Solver:Goal).

%!  solver_of(+Var, -Solver:atom) is semidet.
%
%   Var is a variable of `clpfd`, `clpq` or `clpr`.

solver_of(Var, Solver) :-
    (   is_fd_variable(Var)
    ->  Solver = clpfd
    ;   real_solver_of(Var, Solver)
    ).

%!  number_type(+Solver:atom, -Type) is det.
%!  guard_type(+Solver:atom, -Type) is det.
%!  is_guard(+Type) is semidet.
%
%   Both are the type of Solver's numbers. The second is the handle for when a negation, and no type of the
%   user's, rules out the other terms.

number_type(Solver, Type) :-
    numbers_for(declared, Solver, Type).

guard_type(Solver, Type) :-
    numbers_for(guard, Solver, Type).

is_guard(Type) :-
    made_number_type(_, guard, Type),
    !.

numbers_for(Purpose, Solver, Type) :-
    (   made_number_type(Solver, Purpose, Made)
    ->  Type = Made
    ;   ( Solver == clpfd -> type_new(integer, Type) ; type_new(real, Type) ),
        assertz(made_number_type(Solver, Purpose, Type))
    ).

:- dynamic made_number_type/3.
:- volatile made_number_type/3.

%!  solver_types(+Var, -Types:list) is det.
%
%   Var's domain and bounds, as types.

solver_types(Var, Types) :-
    (   is_fd_variable(Var)
    ->  domain_type(Var, Domain),
        Types = [Domain|Rest]
    ;   Types = Rest
    ),
    (   is_real_variable(Var)
    ->  bounds_type(Var, Bounds),
        Rest = [Bounds]
    ;   Rest = []
    ).
