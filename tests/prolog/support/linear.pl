:- module(linear, [linear_problem/3]).
:- use_module(library(clpfd), [op(_, _, _)]).
:- use_module(library(random)).

/** <module> Seeded random goals of linear arithmetic
*/

%!  linear_problem(+Solver:atom, +Seed:integer, -Problem) is det.
%
%   Problem is problem(Globals, Given, Goal, Locals), in the constraints of `clpfd` or `clpq`.
%   Given bounds a global before Goal is negated.

linear_problem(Solver, Seed, problem(Globals, Given, Goal, Locals)) :-
    set_random(seed(Seed)),
    some_variables([1, 2, 2, 3], Globals),
    some_variables([0, 1, 1, 1, 2, 2], Vars),
    maplist(local(Solver), Vars, Locals),
    Globals = [First|_],
    (   maybe(0.25)
    ->  range(Solver, First, Given)
    ;   Given = true
    ),
    append(Globals, Vars, All),
    random_between(1, 4, Size),
    goal(Size, Solver, All, Goal).

some_variables(Counts, Vars) :-
    random_member(Count, Counts),
    length(Vars, Count).

ends(Low, High) :-
    random_between(-6, 3, Low),
    random_between(1, 9, Width),
    High is Low + Width.

range(clpfd, X, X in Low..High) :-
    ends(Low, High).
range(clpq, X, {X > Low, X =< High}) :-
    ends(Low, High).

local(clpfd, Var, Local) :-
    ends(Low, High),
    random_member(Local, [Var, Var, Var:integer(Low, High), Var:integer(Low, pinf)]).
local(clpq, Var, Local) :-
    ends(Low, High),
    random_member(Local, [Var, Var, Var:real(Low, open(High)), Var:real(open(Low), pinf)]).

goal(1, Solver, Vars, Goal) :-
    !,
    constraint(Solver, Vars, Goal).
goal(Size, Solver, Vars, Goal) :-
    Most is Size - 1,
    random_between(1, Most, LeftSize),
    RightSize is Size - LeftSize,
    goal(LeftSize, Solver, Vars, Left),
    goal(RightSize, Solver, Vars, Right),
    random_member(Goal, [(Left, Right), (Left, Right), (Left ; Right)]).

constraint(clpfd, Vars, Goal) :-
    random_member(Name, [#=, #=, #\=, #<, #=<, #>, #>=]),
    (   maybe(0.35)
    ->  operation(Vars, Left)
    ;   sum_of(Vars, [1, 1, 1, -1, 2, -2, 3], Left)
    ),
    random_member(Var, Vars),
    random_between(-4, 4, N),
    random_member(Right, [N, Var, Var + N]),
    Goal =.. [Name, Left, Right].
constraint(clpq, Vars, {Goal}) :-
    random_member(Name, [=, =\=, <, <, =<, >, >, >=]),
    sum_of(Vars, [1, 1, -1, 2, -3, 1r2, -2r3], Left),
    random_member(Var, Vars),
    random_between(-8, 8, Halves),
    N is Halves rdiv 2,
    random_member(Right, [N, Var, Var + N]),
    Goal =.. [Name, Left, Right].

operation(Vars, Operation) :-
    sum_of(Vars, [1, 1, -1, 2], A),
    random_member(B, [1|Vars]),
    random_member(N, [2, 2, 3, 3, 5, -2, -3]),
    random_member(Operation, [A mod N, A // N, abs(A), min(A, B), max(A, B)]).

sum_of(Vars, Coefficients, Sum) :-
    maplist(multiple(Vars, Coefficients), [A, B]),
    random_member(Sum, [A, A + B, A - B]).

multiple(Vars, Coefficients, Multiple) :-
    random_member(Var, Vars),
    random_member(Coefficient, Coefficients),
    (   Coefficient == 1
    ->  Multiple = Var
    ;   Multiple = Coefficient * Var
    ).
