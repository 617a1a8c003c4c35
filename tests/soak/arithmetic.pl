:- module(soak_arithmetic,
          [ comparison/3,           % +Solver, +Env, -Goal
            linear_comparison/4,    % +Solver, +Env, +Var, -Goal
            definition/5,           % +Solver, +Env, +Var, -Sort, -Goal
            model/3,                % +Env, +Vars, -Goal
            domain/1                % -Domain
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(choice).
:- use_module(meaning).
:- use_module(terms).

/** <module> Random arithmetic

Solver is `fd`, `q`, `r`, `own` (sq/2, add/3 and mul/3) or `eval` (is/2 and the comparisons).
*/

%!  comparison(+Solver:atom, +Env:list, -Goal) is det.

comparison(fd, Env, Goal) :-
    pick_weighted([12-relation, 4-connective, 4-global], Kind),
    fd_constraint(Kind, Env, Goal).
comparison(q, Env, Goal) :-
    relation(q, Env, First),
    (   chance(15)
    ->  relation(q, Env, Second),
        Goal = {First, Second}
    ;   Goal = {First}
    ).
comparison(r, Env, clpr:Goal) :-
    relation(r, Env, First),
    relation(r, Env, Second),
    pick_weighted([5-{First}, 1-{First, Second}], Goal).
comparison(own, Env, Goal) :-
    pick([sq(_, _), add(_, _, _), mul(_, _, _), type_set(_, _)], Goal),
    (   Goal = type_set(Term, Type)
    ->  operand(Env, num, Term),
        type(rat, Type)
    ;   Goal =.. [_|Arguments],
        maplist(operand(Env, num), Arguments)
    ).
comparison(eval, Env, Goal) :-
    (   chance(12)
    ->  definition(eval, Env, Result, _, Goal),
        operand(Env, num, Result)
    ;   relation(eval, Env, Goal)
    ).

relation(Solver, Env, Goal) :-
    operator(Solver, Op),
    pick([0, 1, 1, 2], LeftDepth),
    pick([0, 0, 1], RightDepth),
    expression(Solver, LeftDepth, Env, Left),
    expression(Solver, RightDepth, Env, Right),
    Goal =.. [Op, Left, Right].

operator(fd, Op) :- pick([#=, #=, #\=, #<, #>, #=<, #>=], Op).
operator(q, Op) :- pick([=, =\=, <, >, =<, >=], Op).
operator(r, Op) :- operator(q, Op).
operator(eval, Op) :- pick([=:=, =\=, <, >, =<, >=], Op).

fd_constraint(relation, Env, Goal) :-
    (   chance(12)
    ->  operand(Env, int, X),
        domain(Domain),
        Goal = (X in Domain)
    ;   relation(fd, Env, Goal)
    ).
fd_constraint(connective, Env, Goal) :-
    pick([#\ _, _ #/\ _, _ #\/ _, _ #\/ _, _ #==> _, _ #<== _, _ #<==> _, _ #\ _], Goal),
    Goal =.. [_|Parts],
    maplist(reifiable(Env), Parts).
fd_constraint(global, Env, Goal) :-
    operands(Env, int, Xs),
    maplist(operand(Env, int), [X, Y]),
    same_length(Xs, Factors),
    maplist(sample(int), Factors),
    operator(fd, Op),
    pick([#<, #=<, #>=], Order),
    domain(Domain),
    Xs = [A, B|_],
    pick([ all_different(Xs), all_distinct(Xs), sum(Xs, Op, X), scalar_product(Factors, Xs, Op, X),
           element(X, Xs, Y), Xs ins Domain, chain(Xs, Order), lex_chain([[A, B], [X, Y]]), circuit(Xs),
           global_cardinality(Xs, [0-X, 1-Y, 2-1])
         ], Goal).

reifiable(Env, Goal) :-
    pick_weighted([6-relation, 1-connective], Kind),
    fd_constraint(Kind, Env, Goal).

%!  model(+Env:list, +Vars:list, -Goal) is det.
%
%   A small CLP(FD) model of three Vars, with a global constraint. It may label them.

model(Env, Vars, Goal) :-
    Vars = [A, B, C],
    Wider = [A-int, B-int, C-int|Env],
    pick([0, 1, 1], Low),
    pick([2, 3, 3], High),
    operand(Env, int, X),
    pick([ all_different(Vars), all_distinct(Vars), circuit(Vars), sum(Vars, #=, X), chain(Vars, #<),
           element(A, [B, X, 2], C), (A #= X #<==> B #< C), global_cardinality(Vars, [1-X, 2-1, 3-A])
         ], Global),
    comparison(fd, Wider, Side),
    pick([Side, Side, (Side, label(Vars))], Rest),
    Goal = (Vars ins Low..High, Global, Rest).

%!  domain(-Domain) is det.

domain(Domain) :-
    pick_between(-3, 1, Low),
    pick_between(1, 3, High),
    pick([Low..High, Low..High, Low..sup, inf..High, Low..1\/3..4, inf..Low\/High], Domain).

expression(Solver, Depth, Env, Expression) :-
    (   Depth =:= 0
    ->  memberchk(Solver-Sort, [fd-int, q-rat, r-real, eval-num]),
        operand(Env, Sort, Expression)
    ;   Less is Depth - 1,
        expression(Solver, Less, Env, A),
        expression(Solver, 0, Env, B),
        pick([-2, -1, 2, 2, 3], K),
        pick([0, 1, 2, 2, 3], N),
        operations(Solver, A, B, K, N, Choices),
        pick_weighted(Choices, Expression)
    ).

operations(fd, A, B, K, N,
           [ 14-(A + B), 10-(A - B), 10-(K*A), 2-(-A), 5-(A*B), 3-(A // B), 2-(B // A), 2-(A // K), 2-(A div B),
             1-(A div K), 3-(A mod B), 3-(A mod K), 2-(A rem B), 1-(A rem K), 3-abs(A), 2-min(A, B), 2-max(A, B),
             2-(A^N), 1-(K^(B mod 4 - 1)), 1-(A /\ B), 1-(A \/ B), 1-(A xor B), 1-(\ A), 1-(A << N), 1-(A >> N)
           ]).
operations(q, A, B, K, _,
           [12-(A + B), 10-(A - B), 10-(K*A), 2-(-A), 3-(A/K), 4-(A*B), 3-(A*A), 1-abs(A), 1-min(A, B), 1-max(A, B)]).
% Halves and doubles are exact in floats, so CLP(R)'s tolerance plays no part.
operations(r, A, B, _, _, [6-(A + B), 5-(A - B), 3-(2*A), 1-(-A), 2-(A/2)]).
operations(eval, A, B, K, _,
           [8-(A + B), 6-(A - B), 4-(K*A), 3-(A*B), 4-(A/B), 2-(A // B), 2-(A mod K), 1-abs(A), 1-max(A, B)]).

%!  linear_comparison(+Solver:atom, +Env:list, +Var, -Goal) is det.
%
%   A bound on a multiple of Var, for `fd`, `q` or `r`.

linear_comparison(Solver, Env, Var, Goal) :-
    ( Solver == r -> Factor = 4 ; Factor = 3 ),
    pick([Var, Var, Var, 2*Var, Factor*Var, -Var], Left),
    pick([0, 0, 1], Depth),
    expression(Solver, Depth, Env, Right),
    (   Solver == fd
    ->  pick([#<, #>, #=<, #>=, #<, #>, #=<, #>=, #\=], Op),
        Goal =.. [Op, Left, Right]
    ;   pick([<, >, =<, >=, <, >, =<, >=, =\=], Op),
        Comparison =.. [Op, Left, Right],
        ( Solver == r -> Goal = clpr:{Comparison} ; Goal = {Comparison} )
    ).

%!  definition(+Solver:atom, +Env:list, +Var, -Sort:atom, -Goal) is det.
%
%   Goal leaves Var few values once Env is ground.

definition(fd, Env, Var, int, Goal) :-
    pick([1, 1, 2], Depth),
    expression(fd, Depth, Env, Value),
    operand(Env, int, X),
    operands(Env, int, Xs),
    fd_constraint(connective, [Var-int|Env], Reified),
    pick_weighted([ 10-(Var #= Value), 3-(X #= 2*Var), 2-(Value #= 3*Var + X), 3-(Value #= X - Var),
                    1-(Var in -1..2), 1-(Var in 1..3, element(Var, Xs, X)), 1-(Var in -4..4, Var*Var #= X),
                    2-(Var in 0..1, Var #<==> (X #> Value)), 2-(Var in -1..2, Reified),
                    2-(Var in -2..3, Reified, label([Var])), 1-(freeze(Var, true), Var in 0..3, Reified)
                  ], Goal).
definition(q, Env, Var, rat, {Equation}) :-
    expression(q, 1, Env, Value),
    operand(Env, rat, X),
    pick([Var = Value, Var = Value, X = 2*Var, Value = X - Var], Equation).
definition(r, Env, Var, real, clpr:{Equation}) :-
    expression(r, 1, Env, Value),
    operand(Env, real, X),
    pick([Var = Value, Var = Value, X = 2*Var, Value = X - Var], Equation).
definition(own, Env, Var, rat, Goal) :-
    maplist(operand(Env, num), [X, Y]),
    pick([ sq(X, Var), sq(Var, X), sq(Var, X), add(X, Y, Var), add(X, Var, Y), add(Var, Var, X), mul(X, Y, Var),
           mul(Var, X, Y)
         ], Goal).
definition(eval, Env, Var, num, Var is Value) :-
    pick([1, 1, 2], Depth),
    expression(eval, Depth, Env, Value).
