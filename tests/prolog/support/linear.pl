:- module(linear, [linear_problem/3, nested_problem/4, polynomial_problem/3]).
:- use_module(library(clpfd), [op(_, _, _)]).
:- use_module(library(random)).

/** <module> Seeded random goals of linear arithmetic, and of low degree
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

%!  nested_problem(+Solver:atom, +Depth:integer, +Seed:integer, -Problem) is det.
%
%   As linear_problem/3, with Depth negations one within another. Each has one or two unbounded locals.

nested_problem(Solver, Depth, Seed, problem(Globals, true, Goal, Locals)) :-
    set_random(seed(Seed)),
    some_variables([1, 2, 2, 3], Globals),
    block(Solver, Depth, Globals, Goal, Locals).

block(Solver, Depth, Outer, Goal, Locals) :-
    some_variables([1, 2], Locals),
    append(Outer, Locals, All),
    some_variables([2, 3], More),
    append(Locals, More, Slots),
    maplist(block_part(Solver, Locals, All), Slots, Parts),
    (   Depth > 1
    ->  Less is Depth - 1,
        block(Solver, Less, All, Inner, InnerLocals),
        append(Parts, [neg(Inner, InnerLocals)], Goals)
    ;   Goals = Parts
    ),
    comma_list(Goal, Goals).

block_part(Solver, Locals, All, _, Part) :-
    maplist(comparison(Solver, Locals, All), [First, Second]),
    random_member(Part, [First, First, First, (First ; Second)]).

comparison(Solver, Locals, All, Goal) :-
    Factors = [1, 1, 1, -1, -1, 2, -2, 3, -3, 4, 5],
    multiple(Locals, Factors, Own),
    sum_of(All, Factors, Others),
    random_between(-9, 9, N),
    random_member(Integer-Real, [(#<)-(<), (#>)-(>), (#=<)-(=<), (#>=)-(>=), (#=<)-(=<), (#>=)-(>=), (#=)-(=), (#\=)-(=\=)]),
    (   Solver == clpq
    ->  Constraint =.. [Real, Own + Others, N],
        Goal = {Constraint}
    ;   maybe(1, 8)
    ->  random_between(2, 5, Modulus),
        Goal = ((Own + Others + N) mod Modulus #= 0)
    ;   Goal =.. [Integer, Own + Others, N]
    ).

%!  polynomial_problem(+Solver:atom, +Seed:integer, -Problem) is det.
%
%   For `clpq`, a local of degree two beside one or two globals. For `clpfd`, polynomials in one variable each.

polynomial_problem(clpq, Seed, problem(Globals, true, Goal, [X])) :-
    set_random(seed(Seed)),
    some_variables([1, 1, 2], Globals),
    some_variables([1, 2, 2], Parts),
    maplist(quadratic(X, Globals), Parts),
    comma_list(Goal, Parts).
polynomial_problem(clpfd, Seed, problem([Y], true, (First, Second, Link), [X])) :-
    set_random(seed(Seed)),
    maplist(cubic, [X, Y], [First, Second]),
    constraint(clpfd, [X, Y], Link).

quadratic(X, Globals, {Goal}) :-
    random_member(Y, Globals),
    multiple([X*X], [1, 1, -1, 2], Square),
    sum_of([X, X, Y, Y, X*Y, Y*Y], [1, -1, 2, -3], Rest),
    random_between(-5, 5, N),
    random_member(Name, [=, =, <, =<, >, >=]),
    Goal =.. [Name, Square + Rest, N].

cubic(X, Goal) :-
    sum_of([X*X, X*X, X*X*X], [1, -1, 2], High),
    multiple([X], [1, -4, 7, -12], Low),
    random_between(-30, 30, N),
    random_member(Name, [#\=, #<, #=<, #>, #>=]),
    Goal =.. [Name, High + Low, N].
