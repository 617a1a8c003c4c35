:- module(test_arithmetic, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(clpr), []).
:- use_module(library(negsimp)).
:- use_module(support/orders).

/** <module> CLP(FD), CLP(Q), CLP(R) and is/2 under negation

Where rows are given they are model-labelled. Elsewhere the oracle is the solver's ground run.
*/

% Goal expansion rewrites the constraints in these clauses.
next_above(X, Limit) :- Y #= X + 1, Y #> Limit.
digit(X) :- X in 0..9.
attacks(A, B, Distance) :- A #= B ; A #= B + Distance ; A #= B - Distance.

closed(2).
closed(4).
closed(6).

%   fd(Globals, Goal, Locals): each local has a finite domain, or is fixed by the globals.
fd([X,Y], Goal, []) :-
    member(Comparison, [#=, #\=, #<, #=<, #>, #>=]),
    Goal =.. [Comparison, X, Y].
fd([X,Y], Expression #= 1, []) :-
    member(Expression, [ X+Y, X-Y, -X+2*Y, X*Y, X//Y, X div Y, X mod Y, X rem Y, X^Y, abs(X)-Y, min(X,Y), max(X,Y) ]).
fd([X,Y], X // Y #\= 1, []).
fd([X,Y], X mod Y #< 1, []).
fd([X],   X in -1..0\/2, []).
fd([X,Y], [X,Y] ins 0..1, []).
fd([X,Y], Goal, []) :-
    member(Connective, [#/\, #\/, #\, #==>, #<==, #<==>]),
    Goal =.. [Connective, X #> 0, Y #> 0].
fd([X,Y], #\ (X // Y #= 0), []).
fd([X,Y], (X #> 0 #<==> Y), []).
fd([X,Y], sum([X,Y], #=<, 1), []).
fd([X,Y], scalar_product([2,-1], [X,Y], #=, 1), []).
fd([X,Y], all_different([X,Y,1]), []).
fd([X,Y], all_distinct([X,Y,1]), []).
fd([X,Y], element(X, [2,0], Y), []).
fd([Y],   element(I, [2,0], Y), [I]).
fd([X,Y], tuples_in([[X,Y]], [[1,2],[0,0]]), []).
fd([X,Y], lex_chain([[X,1],[Y,0]]), []).
fd([X,Y], (Z in -1..1, chain([X,Z,Y], #<)), [Z]).
fd([X,Y], (Z in -9..9, 2*Z #> X, 3*Z #< Y), [Z]).
fd([X],   (Z in -9..9, X #= Z*Z), [Z]).
fd([X,Y], (Z #= X // Y, Z #> 0), [Z]).
fd([X,Y], next_above(X, Y), []).
fd([X],   digit(X), []).
fd([X,Y], attacks(X, Y, 1), []).

fd_rows(Globals, Goal, Locals, Rows) :-
    findall(Globals-Truth,
            ( maplist(between(-2, 2), Globals),
              catch(( \+ ( Goal, label(Locals) ) -> Truth = true ; Truth = false ), error(_, _), fail)
            ),
            Rows).

queens(N, Queens) :-
    length(Queens, N),
    Queens ins 1..N,
    safe(Queens).

safe([]).
safe([Queen|Queens]) :-
    foldl(apart(Queen), Queens, 1, _),
    safe(Queens).

apart(A, B, Distance, Next) :-
    neg_post(attacks(A, B, Distance)),
    Next is Distance + 1.

link(Next, Previous-Links, Next-(Next #= Previous + 1, Links)).

:- begin_tests(clpfd_negation).

test(agrees_with_the_ground_run, forall(fd(Globals, Goal, Locals))) :-
    fd_rows(Globals, Goal, Locals, Rows),
    holds(Globals, neg(Goal, Locals), Rows).
test(a_later_domain_labels_to_the_same, forall(( fd(Globals, Goal, Locals), Goal \= (_ #<==> _) ))) :-
    fd_rows(Globals, Goal, Locals, Rows),
    findall(Globals, member(Globals-true, Rows), Expected),
    findall(Globals, ( neg(Goal, Locals), Globals ins -2..2, label(Globals) ), Found),
    msort(Found, Expected).
test(a_bound, Goals == [X in 0..4]) :-
    X in 0..10,
    leaves_no_choice(neg(Y^(Y #= X+1, Y #> 5))),
    residual_goals(X, Goals).
test(a_comparison_has_one_answer) :-
    leaves_no_choice(neg(X #> Y)),
    residual_goals(X-Y, Goals),
    Goals == [Y #>= X].
test(parity) :-
    leaves_no_choice(neg(K^(X #= 2*K))),
    negations_left(X, []),
    holds([Z], neg(K^(Z #= 2*K)), [[-3]-true, [-2]-false, [0]-false, [7]-true]).
test(projection) :-
    leaves_no_choice(neg(T^(T #> X, T #< Z))),
    residual_goals(X-Z, Goals),
    Goals == [Z #=< X+1].
test(an_inexact_projection_is_decided_once_ground) :-
    holds([X,Z], neg(K^(2*K #> X, 3*K #< Z)), [[0,3]-true, [0,4]-false, [1,4]-false, [2,6]-true, [2,7]-false]).
test(facts_make_holes, Domain == 1\/3\/5\/7) :-
    X in 1..7,
    leaves_no_choice(neg(closed(X))),
    fd_dom(X, Domain).
test(a_domain_is_a_type, fail) :-
    X in 1..3,
    neg(digit(X)).
test(a_locals_domain_is_its_type_and_stays) :-
    Y in 1..3,
    holds([X], neg(X #= Y + 1, [Y]), [[1]-true, [2]-false, [5]-true]),
    neg(Z #= Y + 1, [Y]),
    var(Z),
    fd_dom(Y, 1..3).
test(a_type_goes_to_the_domain, Domain == 2..3) :-
    X in 0..9,
    type_set(X, real(1.5, 3.5)),
    fd_dom(X, Domain).
test(a_shrinking_domain_wakes, Name == b) :-
    X in 0..9,
    type_set(Name, oneof([a,b])),
    neg_post((Name = a, X #> 3)),
    X #> 5.
test(a_disjunction_propagates, Domain == 0..3) :-
    [X,Y] ins 0..9,
    leaves_no_choice(neg_post((X #> 3, Y #> 3))),
    X #> 5,
    fd_dom(Y, Domain).
test(a_mixed_goal_keeps_its_guards) :-
    holds([X,T], neg((T = count, X #> 3)), [[a,name]-true, [4,count]-false, [3,count]-true]).
test(four_pigeons_fit_no_three_holes) :-
    length(Pigeons, 4),
    neg((Pigeons ins 1..3, all_different(Pigeons)), Pigeons).
test(pigeons_by_the_number_of_holes) :-
    length(Pigeons, 4),
    holds([N], neg((Pigeons ins 1..9, maplist(#>=(N), Pigeons), all_different(Pigeons)), Pigeons), [[3]-true, [4]-false]).
test(a_cycle_has_no_solution) :-
    neg([A,B]^(A #> B, B #> A)).
test(a_reversed_chain_of_5000_links_is_one_bound, Goals == [X in inf.. -5000]) :-
    length(Locals, 5000),
    foldl(link, Locals, X-true, Last-Links),
    leaves_no_choice(neg((Last #> 0, Links), Locals)),
    residual_goals(X, Goals).
test(eight_queens, Count == 92) :-
    leaves_no_choice(queens(8, Queens)),
    answers(labeling([ff], Queens), Count).

:- end_tests(clpfd_negation).

:- begin_tests(clpq_negation).

test(a_strict_bound_becomes_a_weak_one) :-
    leaves_no_choice(neg({X > 3})),
    entailed(X =< 3),
    \+ entailed(X < 3).
test(a_weak_bound_becomes_a_strict_one) :-
    leaves_no_choice(neg({X + Y =< 1})),
    entailed(X + Y > 1).
test(comparisons, forall(member(Comparison-Test, [(=)-(=:=), (=:=)-(=:=), (=\=)-(=\=), (<)-(<), (=<)-(=<), (>)-(>), (>=)-(>=)]))) :-
    Constraint =.. [Comparison, 2*X, Y + 1r2],
    findall([X,Y]-Truth,
            ( member(X, [0, 1r4, 1]), member(Y, [0, 3r2]),
              ( call(Test, 2*X, Y + 1r2) -> Truth = false ; Truth = true )
            ),
            Rows),
    holds([X,Y], neg({Constraint}), Rows).
test(the_rationals_are_dense) :-
    leaves_no_choice(neg(T^{X < T, T < Z})),
    entailed(Z =< X).
test(bounds_are_types) :-
    {X > 3},
    \+ neg({X > 2}),
    type_get(X, Type),
    \+ type_set(3, Type),
    type_set(4, Type).
test(a_type_goes_to_the_bounds) :-
    {X >= 0},
    type_set(X, real(minf, open(2))),
    entailed(X < 2).
test(a_square) :-
    holds([X], neg(R^{R*R = X}), [[-1]-true, [0]-false, [2]-false]).
test(a_product) :-
    holds([X,Y], neg({X*Y > 1}), [[2,1]-false, [2,1r2]-true, [-2,-1]-false, [0,5]-true]).
test(a_cycle_has_no_solution) :-
    neg([A,B]^{A > B, B > A}).
test(clpr_gets_its_own_constraints_back) :-
    leaves_no_choice(neg(Y^(clpr:{Y = X + 0.5, Y >= 2.0}))),
    clpr:entailed(X < 1.5),
    \+ X = 1.5,
    X = 1.25.

:- end_tests(clpq_negation).

:- begin_tests(evaluation).

test(comparisons, forall(member(Comparison, [=:=, =\=, <, =<, >, >=]))) :-
    Goal =.. [Comparison, X, Y],
    Values = [1, 1.0, 2, 1+1, 1.5NaN],
    findall([X,Y]-Truth, ( member(X, Values), member(Y, Values), ( Goal -> Truth = false ; Truth = true ) ), Rows),
    holds([X,Y], neg(Goal), Rows).
test(in_the_order_of_the_data_flow) :-
    holds([X], neg([Y,Z]^(Z > 6, Z is Y + 1, Y is X * 2)), [[2]-true, [3]-false]).
test(floats_round_as_prologs_do) :-
    holds([X], neg(Y^(Y is X + 0.2, Y =:= 0.3)), [[0.1]-true]),
    holds([X], neg(Y^(Y is X + 1, Y > X)), [[1.0e100]-true, [1]-false]).
test(is_unifies) :-
    holds([X,Y], neg(Y is X + 1), [[1,2]-false, [1,2.0]-true, [1.0,2.0]-false, [1,a]-true]).

:- end_tests(evaluation).
