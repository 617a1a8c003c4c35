:- module(test_deciding, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).
:- use_module(support/orders).

/** <module> Linear arithmetic at any nesting, short answers, and degree two

The expected answers are model-labelled. Seeded goals are checked against plain Prolog, on ground values.
*/

payable(Amount) :- [Fours, Fives] ins 0..sup, Amount #= 4*Fours + 5*Fives.

%   A goal in which each local has a small range, so that brute force can decide it.
seeded_goal(Seed, [X,Y], Goal) :-
    set_random(seed(Seed)),
    formula(3, [X,Y], Goal).

formula(Depth, Vars, Goal) :-
    Less is Depth - 1,
    ( Depth =:= 0 -> Kind = comparison ; random_member(Kind, [comparison, both, both, either, exists, exists]) ),
    formula(Kind, Less, Vars, Goal).

formula(comparison, _, [Newest|Vars], Goal) :-
    random_member(Name, [#=, #\=, #<, #=<, #>, #>=]),
    expression([Newest], Left),
    expression([Newest|Vars], Right),
    Goal =.. [Name, Left, Right].
formula(both, Depth, Vars, (First, Second)) :-
    maplist(formula(Depth, Vars), [First, Second]).
formula(either, Depth, Vars, (First ; Second)) :-
    maplist(formula(Depth, Vars), [First, Second]).
formula(exists, Depth, Vars, neg((Local in -3..3, First, Second), [Local])) :-
    maplist(formula(Depth, [Local|Vars]), [First, Second]).

expression(Vars, Expression) :-
    random_member(A, Vars),
    random_member(B, Vars),
    maplist(random_between(-3, 3), [M, N]),
    random_member(D, [2, 3, 5, -2, -3]),
    Sum = M*A + B + N,
    random_member(Expression, [ Sum, Sum, Sum, M*A + N, A, Sum mod D, Sum // D, Sum div D, Sum rem D, abs(Sum),
                                min(Sum, A), max(A, N)
                              ]).

is_true((First, Second)) => is_true(First), is_true(Second).
is_true((First ; Second)) => ( is_true(First) -> true ; is_true(Second) ).
is_true(neg(Goal, _)) => \+ is_true(Goal).
is_true(Var in Low..High) => between(Low, High, Var).
is_true(Goal), Goal =.. [Name, Left, Right] =>
    memberchk(Name-Test, [(#=)-(=:=), (#\=)-(=\=), (#<)-(<), (#=<)-(=<), (#>)-(>), (#>=)-(>=)]),
    call(Test, Left, Right).

%   The points at which the answers and brute force differ, counting each answer that has a point.
wrong_points(Seed, Way, Wrong) :-
    seeded_goal(Seed, Globals, Inner),
    Globals = [X,Y],
    Goal = (X + Y #< 100, Inner),
    findall(Globals, ( maplist(between(-4, 4), Globals), \+ is_true(Goal) ), Expected),
    findall(Globals, ( call(Way, Goal), maplist(between(-4, 4), Globals) ), Found),
    msort(Found, Sorted),
    ( Sorted == Expected -> Wrong = [] ; Wrong = [Seed] ).

:- begin_tests(linear_arithmetic).

test(agrees_with_brute_force, [forall(member(Way-First, [neg-1, neg_post-101])), Wrong == []]) :-
    Last is First + 24,
    findall(Seed, ( between(First, Last, Seed), wrong_points(Seed, Way, [_]) ), Wrong).
test(every_amount_from_twelve_is_payable, forall(member(Most, [sup, 1000]))) :-
    leaves_no_choice(neg(N^(N in 12..Most, neg(payable(N))))).
test(eleven_is_not, fail) :-
    neg(N^(N #>= 11, neg(payable(N)))).
test(the_unpayable_amounts_are_a_domain, Domain == 1..3\/6..7\/11) :-
    N #>= 0,
    leaves_no_choice(neg(payable(N))),
    fd_dom(N, Domain).
test(remainders_become_a_domain, Goals == [X in 2..4\/7..9\/12..14\/17..19]) :-
    X in 0..20,
    leaves_no_choice(neg([T,I]^(I in 0..1, X #= 5*T + I))),
    residual_goals(X, Goals).
test(a_rounded_bound_leaves_no_negation) :-
    leaves_no_choice(neg(K^(2*K #> X, 3*K #< Z))),
    negations_left(X-Z, []).
test(four_alternations) :-
    neg(A^neg(B^(B #> A, neg(C^neg(D^(3*D #> B + C, 3*D #=< B + C + 3)))))),
    \+ neg(A^neg(B^(B #> A, neg(C^neg(D^(3*D #> B + C, 3*D #=< B + C + 2)))))).
test(thirty_disjunctions_are_not_multiplied_out, Domain == inf..29\/61..sup) :-
    length(Steps, 30),
    foldl([Next, Last-Goal, Next-(Goal, (Next #>= Last + 1, Next #=< Last + 1 ; Next #= Last + 2))]>>true,
          Steps, 0-true, End-Walk),
    neg((Walk, End #= X), Steps),
    fd_dom(X, Domain).
test(a_local_may_be_a_fraction_in_the_branch_that_asks_for_no_integer, fail) :-
    neg(Y^(( Y #> 0, Y #< 0 ; true ), {2*Y = 1})).
test(an_equation_between_exact_reals_is_not_one_between_integers) :-
    Exact = and(real, not(float)),
    holds([X,Y,N], ( type_set(X, Exact), type_set(Y, Exact), N in 0..9, neg((( X = Y ; N #> 5 ), ( N #< 3 ; N #> 6 ))) ),
          [[1r2,1r2,1]-false, [1r2,1r3,1]-true, [1r2,1r2,4]-true, [1r2,1r3,8]-false]).
test(a_disjunction_still_binds_for_a_goal_to_its_right, Domain == inf..1\/4..sup) :-
    X in inf..sup,
    neg([Y,Z]^(( Y #= 1 ; Y #= 2 ), Z is Y + 1, X #= Z)),
    fd_dom(X, Domain).

:- end_tests(linear_arithmetic).

:- begin_tests(short_answers).

test(what_is_implied_or_impossible_is_dropped, Formula =@= Plain) :-
    neg_simplify((X #> 0, Y #> X ; X #> 1, Y #> X + 3 ; Y #< 0, X #< Y, X #> 5), [], Formula),
    neg_simplify((X #> 0, Y #> X), [], Plain).
test(neighbours_merge_over_the_reals, Formula =@= Plain) :-
    neg_simplify(({X > 0, X =< 1, Y > X} ; {X > 1, X < 2, Y > X}), [], Formula),
    neg_simplify({X > 0, X < 2, Y > X}, [], Plain).
test(no_answer_is_empty, Count == 2) :-
    length(Globals, 4),
    Globals = [W,X,Y,Z],
    answers(neg((X #=< Y ; Y #=< Z ; X #> Z, W #> 0, W #< X)), Count).
test(a_contradiction_between_three_globals_is_seen, fail) :-
    length(Globals, 3),
    Globals = [X,Y,Z],
    neg((X #=< Y ; Y #=< Z ; Z #=< X)).

:- end_tests(short_answers).

:- begin_tests(degree_two).

%   Whether circles of radius 1 and 2 meet, at each distance between their centres.
circle_rows([[0]-true, [1r2]-true, [1]-false, [2]-false, [3]-false, [301r100]-true, [-3]-false, [-4]-true]).

test(no_real_root) :-
    neg(X^{X*X + X + 1 = 0}),
    \+ neg(X^{X*X + X - 1 = 0}).
test(a_discriminant, Goals == [{C > 4}]) :-
    leaves_no_choice(neg(X^{X*X = 4*X - C})),
    residual_goals(C, Goals).
test(through_sq_and_mul) :-
    holds([C], neg([X,S,M]^(sq(X, S), mul(4, X, M), add(S, C, M))), [[4]-false, [401r100]-true, [-1]-false]).
test(the_general_quadratic) :-
    findall([A,B,C]-Truth,
            ( maplist(between(-1, 1), [A,B,C]),
              ( ( A =\= 0 -> B*B >= 4*A*C ; ( B =\= 0 ; C =:= 0 ) ) -> Truth = false ; Truth = true )
            ),
            Rows),
    forall(member(Values-Truth, Rows),
           ( findall(x, ( neg(X^{P*X*X + Q*X + R = 0}), maplist(=, [P,Q,R], Values) ), Found),
             ( Truth == true -> Found == [x] ; Found == [] )
           )).
test(circles_on_an_axis) :-
    circle_rows(Rows),
    Negation = neg([X,Y]^{X*X + Y*Y = 1, (X-D)^2 + Y*Y = 4}),
    forall(Negation, negations_left(D, [])),
    holds([D], Negation, Rows).
test(circles_off_the_axis) :-
    Negation = neg([X,Y]^{X*X + Y*Y = 1, (X-D)^2 + (Y-1)^2 = 4}),
    forall(Negation, negations_left(D, [])),
    holds([D], Negation, [[0]-false, [2]-false, [282r100]-false, [283r100]-true, [-3]-true]).
test(discs) :-
    neg([X,Y]^{X*X + Y*Y =< 1, (X-3)^2 + (Y-3)^2 =< 4}),
    \+ neg([X,Y]^{X*X + Y*Y =< 1, (X-2)^2 + (Y-2)^2 =< 4}).
test(an_irrational_bound_is_exact) :-
    Below is 14142135623730950488016887 rdiv 10^25,
    Above is Below + 1 rdiv 10^25,
    holds([Y], neg(X^{X*X = 2, X > Y}), [[Below]-false, [Above]-true, [-2]-false]).
test(any_degree_in_one_real) :-
    neg(X^{X^5 - X + 1 = 0, X > -1}),
    \+ neg(X^{X^5 - X + 1 = 0, X > -2}),
    neg(X^{X^20 + X + 1 = 0}).
test(any_degree_in_one_integer, Domain == -3..3) :-
    neg(X^(X^3 - 2*X #= 5)),
    \+ neg(X^(X^3 - 2*X #= 1000000000000 - 20000)),
    neg(Y*Y #> 10),
    fd_dom(Y, Domain).

test(a_remainder_of_a_polynomial) :-
    neg([X,Y]^(X*X #= 4*Y + 2)),
    findall([Z]-Truth, ( between(-6, 6, Z), ( (Z*Z + Z) mod 5 =:= 2 -> Truth = false ; Truth = true ) ), Rows),
    holds([Z], neg((Z*Z + Z) mod 5 #= 2), Rows).

:- end_tests(degree_two).
