:- module(test_control, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(yall)).
:- use_module(library(negsimp)).
:- use_module(support/orders).

/** <module> Control constructs under negation, and the predicates built on neg/2

Where rows are given they are model-labelled. Elsewhere the oracle is Prolog's ground run.
*/

fruit(fig).
fruit(lime).

price(fig, 3).
price(lime, 1).
price(lime, 2).

small(X) :- X < 3, !.

values([fig, lime, 1, f(fig), [fig], "fig"]).

%   goal(Globals, Goal, Locals)
goal([X,Y], (fruit(X), fruit(Y)), []).
goal([X,Y], (X = fig ; Y = lime), []).
goal([X,Y], (X = f(Y) ; X = Y), []).
goal([X,Y], X \= Y, []).
goal([X,Y], X == Y, []).
goal([X,Y], X \== Y, []).
goal([X,Y], dif(X, Y), []).
goal([X],   (dif(X, Z), fruit(Z), Z \== lime), [Z]).
goal([X],   \+ fruit(X), []).
goal([X],   \+ \+ fruit(X), []).
goal([X],   (\+ fruit(Z), Z = X), [Z]).
goal([X,Y], (fruit(X) -> Y = 1 ; Y = fig), []).
goal([X,Y], (price(X, P) -> Y = P ; Y = fig), [P]).
goal([X,Y], (price(X, P) *-> Y = P ; Y = fig), [P]).
goal([X],   (fruit(X) -> true), []).
goal([X],   (once(fruit(Z)), Z = X), [Z]).
goal([X],   (fruit(Z), !, Z = X), [Z]).
goal([X],   call(fruit, X), []).
goal([X,Y], call(price(X), Y), []).
goal([X],   (G = fruit(X), call(G)), [G]).
goal([X,Y], maplist(fruit, [X,Y]), []).
goal([X,Y], maplist(price, [X], [Y]), []).
goal([X],   maplist(fruit, X), []).
goal([X,Y], maplist([E]>>(E = fig), [X,Y]), []).
goal([X],   lists:member(X, [fig, 1]), []).
goal([X],   forall(fruit(Z), Z \== X), [Z]).
goal([X],   atom(X), []).
goal([X],   integer(X), []).
goal([X],   (atomic(X), \+ string(X)), []).
goal([X],   (X = f(Z), atom(Z)), [Z]).
goal([X],   (atom(Z), X = f(Z)), [Z]).
goal([X],   (var(Z), Z = X), [Z]).
goal([X],   is_list(X), []).
goal([X],   (between(0, 2, Z), Z = X), [Z]).
goal([_],   true, []).
goal([_],   fail, []).

rows(Globals, Goal, Rows) :-
    values(Values),
    findall(Globals-Truth,
            ( maplist(one_of(Values), Globals),
              ( \+ Goal -> Truth = true ; Truth = false )
            ),
            Rows).

one_of(Values, Value) :-
    member(Value, Values).

opposite(Values-Truth, Values-Opposite) :-
    memberchk(Truth-Opposite, [true-false, false-true]).

:- begin_tests(control).

test(agrees_with_the_ground_run, forall(goal(Globals, Goal, Locals))) :-
    rows(Globals, Goal, Rows),
    holds(Globals, neg(Goal, Locals), Rows).
test(a_double_negation_is_the_goal, forall(goal(Globals, Goal, Locals))) :-
    rows(Globals, Goal, Rows),
    maplist(opposite, Rows, Opposite),
    holds(Globals, neg(neg(Goal, Locals)), Opposite).
test(the_formula_has_the_same_solutions, forall(goal(Globals, Goal, Locals))) :-
    rows(Globals, Goal, Rows),
    leaves_no_choice(neg_simplify(Goal, Locals, Formula)),
    term_attvars(Formula-Globals, []),
    holds(Globals, Formula, Rows).
test(a_double_negation_binds, Xs == [fig, lime]) :-
    findall(X, neg(neg(fruit(X))), Found),
    msort(Found, Xs).
test(an_inner_negation_quantifies_its_own) :-
    holds([X], neg((fruit(X), neg(P^(price(X, P), P = 3)))), [[fig]-true, [lime]-false, [kiwi]-true]).
test(the_list_first_names_the_globals) :-
    Goal = price(X, _),
    holds([X], neg([X], Goal), [[fig]-false, [kiwi]-true]).
test(the_formula_stays_factored) :-
    length(Xs, 16),
    foldl([X, Others, (Y^(X = s(Y), small(Y)) ; Others)]>>true, Xs, fail, Goal),
    neg_simplify(Goal, [], Formula),
    term_size(Formula, Size),
    Size < 2000.
test(neg_simplify_calls_nothing) :-
    neg_simplify(throw(called), [], Formula),
    catch(Formula, Ball, true),
    Ball == called.

:- end_tests(control).

:- begin_tests(disequality).

test(the_case_that_dif_gets_wrong) :-
    neg(f(f(A,B),f(b,C)) = f(f(B,b),D)),
    C = B, A = D, D = B.
test(aliasing, fail) :-
    neg(f(A, B) = f(B, C)),
    A = B,
    C = A.
test(terms_are_finite) :-
    neg(X = f(X)),
    \+ attvar(X).
test(beside_freeze, Woken == yes) :-
    freeze(X, Woken = yes),
    neg(X = a),
    \+ X = a,
    X = b.
test(beside_dif) :-
    holds([X,Y], (dif(X, a), neg(X = Y)), [[a,b]-false, [b,b]-false, [b,c]-true]).
test(beside_a_domain, Ys == [1, 3]) :-
    [X,Y] ins 1..3,
    neg(X = Y),
    X = 2,
    findall(Y, label([Y]), Ys).
test(for_all_locals) :-
    holds([X], neg_eq(X, f(Y, Y), [Y]), [[f(a,a)]-false, [f(a,b)]-true, [g]-true]).

:- end_tests(disequality).

:- begin_tests(neg_if).

test(both_branches_in_any_order) :-
    holds([X,R], neg_if(fruit(X), R = yes, R = no), [[fig,yes]-true, [fig,no]-false, [kiwi,no]-true, [kiwi,yes]-false]).
test(an_opaque_condition_waits) :-
    holds([X,R], neg_if(small(X), R = yes, R = no), [[1,yes]-true, [1,no]-false, [5,no]-true, [5,yes]-false]).
test(then_sees_every_solution, Rs == [1, 2]) :-
    findall(R, neg_if(P^price(lime, P), R = P, R = none), Rs).
test(else_does_not_see_the_marked_variables) :-
    holds([X,R], neg_if(P^price(X, P), R = P, R = none), [[fig,3]-true, [fig,none]-false, [kiwi,none]-true]).
test(a_ground_condition_leaves_no_choice, R == no) :-
    leaves_no_choice(neg_if(fruit(kiwi), R = yes, R = no)).

:- end_tests(neg_if).

:- begin_tests(neg_forall).

test(binds, A-B == fig-fig) :-
    leaves_no_choice(neg_forall(X^member(X, [A,B]), X = fig)).
test(in_any_order) :-
    holds([L], neg_forall(X^member(X, L), fruit(X)), [[[]]-true, [[fig,lime]]-true, [[fig,kiwi]]-false]).
test(an_opaque_action) :-
    holds([F], neg_forall(P^price(F, P), small(P)), [[lime]-true, [fig]-false, [kiwi]-true]).
test(the_action_may_have_locals) :-
    holds([L], neg_forall(X^member(X, L), P^price(X, P)), [[[fig,lime]]-true, [[kiwi]]-false]).
test(over_a_domain, Domain == 6..sup) :-
    neg_forall(X^(X in 1..5), X #< Y),
    fd_dom(Y, Domain).

:- end_tests(neg_forall).

:- begin_tests(neg_truth).

test(in_any_order) :-
    holds([X,B], neg_truth(fruit(X), B), [[fig,1]-true, [fig,0]-false, [kiwi,0]-true, [kiwi,1]-false]).
test(an_opaque_goal) :-
    holds([X,B], neg_truth(small(X), B), [[1,1]-true, [1,0]-false, [5,0]-true, [5,1]-false]).
test(the_goal_settles_the_truth, [B,C,D] == [1,0,1]) :-
    leaves_no_choice(( neg_truth(P^price(X, P), B), neg_truth(small(N), C), neg_truth(fruit(fig), D) )),
    X = lime,
    N = 7.
test(a_narrower_domain_settles_the_truth, B == 1) :-
    X in 0..9,
    neg_truth(Y^(Y #= X + 1, Y #> 3), B),
    X #> 5.
test(the_truth_narrows_the_goal, In-Out == (1..2)-(0\/3..5)) :-
    [X,Y] ins 0..5,
    neg_truth(member(X, [1,2]), B),
    neg_truth(member(Y, [1,2]), C),
    B-C = 1-0,
    fd_dom(X, In),
    fd_dom(Y, Out).
test(a_model_can_count, Count == 12) :-
    Xs = [_,_,_],
    Xs ins 1..3,
    maplist([X, B]>>neg_truth(F^(price(F, X), F = lime), B), Xs, Bs),
    sum(Bs, #=, 2),
    answers(label(Xs), Count).

:- end_tests(neg_truth).
