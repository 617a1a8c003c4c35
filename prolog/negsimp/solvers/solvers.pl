:- module(negsimp_solvers,
          [ solver_call/2,          % +Solver, +Goal
            solver_of/2,            % +Var, -Solver
            number_type/2,          % +Solver, -Type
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

number_type(Solver, Type) :-
    (   made_number_type(Solver, Made)
    ->  Type = Made
    ;   ( Solver == clpfd -> type_new(integer, Type) ; type_new(real, Type) ),
        assertz(made_number_type(Solver, Type))
    ).

:- dynamic made_number_type/2.
:- volatile made_number_type/2.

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
