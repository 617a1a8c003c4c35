:- module(test_real_programs, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(clpr), []).
:- use_module(library(time)).
:- use_module(library(negsimp)).
:- use_module(support/orders).
:- use_module(support/toplevel).

/** <module> Negations beside other solvers, tables, interrupts and awkward recursion

The expectations are model-labelled, and confirmed by plain Prolog on ground values. The goals of
holds/1 are data, so that no expansion touches them.
*/

tour([A,B,C,D], Miles) :-
    circuit([A,B,C,D]),
    element(A, [0,4,9,5], P), element(B, [4,0,3,8], Q), element(C, [9,3,0,2], R), element(D, [5,8,2,0], S),
    Miles #= P + Q + R + S.

square(N) :- R in 0..9, R*R #= N, label([R]), !.

three(X) :- X = 3, integer(X).

repeated(_, 0, []).
repeated(X, N, [X|Xs]) :- M is N - 1, repeated(X, M, Xs).

:- dynamic blocked/2 as incremental.
:- table free/1 as incremental.
blocked(z, 0).
free(X) :- member(X, [a,b]), neg(blocked(X, _)).

parent(ann, bob).
after_bar :- ( fail | neg(parent(ann, _)) ).
in_phrase :- phrase(([X], {neg(parent(X, _))}), [ann]).
all_children(P, Cs) :- neg(foreach(member(C-P, Cs), parent(P, C))).

goal_expansion(childless(X), neg(parent(X, _))).
goal_expansion(not_yet_a_child(X), (neg(parent(X, Child)), Child = cy)).
by_macro :- childless(ann).
by_macro_with_a_global :- not_yet_a_child(ann).

slow :- sleep(0.3), !, fail.
throws :- sleep(0), throw(own_ball).
never(_) :- sleep(0), fail.

squeeze([], []).
squeeze([X], [X]).
squeeze([X,X|Rest], Out) :- squeeze([X|Rest], Out).
squeeze([X,Y|Rest], [X|Out]) :- X \= Y, squeeze([Y|Rest], Out).

keys(tip, Ks-Ks).
keys(fork(K, L, R), [K|Ks]-End) :- keys(L, Ks-Mid), keys(R, Mid-End).

deal([], _).
deal([Card|Hand], Deck) :- select(Card, Deck, Rest), deal(Hand, Rest).

% Pending constraints
holds(\+ neg(A^(freeze(A, true), A in 1..3, (A #\= 1 #==> A #\= 3)))).
holds(\+ neg([T,M]^tour(T, M))).
holds(neg([T,M]^(tour(T, M), M #< 14))).
holds(( length(L, 12), neg((L ins 1..11, all_distinct(L)), L) )).
holds(( length(L, 30), \+ neg((L ins 1..30, all_different(L)), L) )).
% Woken by a propagator
holds(( [X,Y] ins 0..9, Z #= 10*X + Y, neg(square(X)), Z = 21 )).
holds(( [X,Y] ins 0..9, Z #= 10*X + Y, neg(square(X)), \+ Z = 41 )).
holds(( [X,Y] ins 3..4, all_different([X,Y]), neg_truth(square(X), B), Y = 4, B == 0 )).
% Later bounds
holds(\+ ( neg({T > 2, T =< 5}), {T > 3, T < 4} )).
holds(\+ ( neg_post({T > 2, T =< 5}), {T > 3, T < 4} )).
holds(\+ ( neg_post({T > 2, T =< 5}), {T = U + 1}, {U > 2, U < 3} )).
holds(\+ ( neg_post(clpr:{T > 2, T =< 5}), clpr:{T > 3, T < 4} )).
holds(findall(T, ( neg({T > 2, T =< 5}), {T >= 1, T =< 4}, maximize(T) ), [2])).
holds(( neg_post({T > 2, T =< 5}), {T >= 1, T =< 4}, sup(T, 2) )).
holds(( neg_truth({X > 3}, B), {X > 5}, B == 1 )).
holds(( clpr:{X >= 0}, neg(clpr:{3*X =\= 2}), abs(X - 2/3) < 1.0e-9 )).
% Locals of inner arithmetic
holds(neg(X^neg(Y^(Y #> X)))).
holds(neg(X^neg(Y^{Y > X}))).
holds(neg_forall([X,Y]^(X #> 0), Y + X #> Y)).
holds(\+ neg(X^(neg(Y^(Y #> X)), X = a))).
% Non-numbers
holds(findall(x, ( [I,J] ins -3..3, neg((T = g(J,J) ; C #= I + J, T = g(C,J)), [C]), T = g(2,a) ), [x])).
holds(findall(x, ( I in -3..3, neg_simplify((T = g(C,D), I #= C + D), [C:integer(-2,2), D:integer(0,2)], F), F,
                   I = 0, T = g(2,a) ), [x])).
% Reading the program
holds(\+ ( neg(three(X)), X = 3 )).
holds(\+ ( neg(repeated(a, N, [a,a])), N = 2 )).
holds(( neg(W^blocked(q, W)), setof(X, free(X), [a,b]), assertz(blocked(a, 1)), setof(X, free(X), [b]) )).
% Locals
holds(\+ after_bar).
holds(\+ in_phrase).
holds(\+ by_macro).
holds(by_macro_with_a_global).
holds(\+ neg(aggregate(count, P^parent(P, bob), 1))).
holds(\+ neg(findnsols(1, C, parent(ann, C), [bob]))).
holds(\+ neg(foreach(member(C, [bob]), parent(ann, C)))).
holds(( all_children(P, [cy-ann]), \+ P = bob, P = ann )).
% Exceptions in an early run
holds(catch(( alarm(0.05, throw(deadline), _, [remove(true)]), neg((slow ; never(_))), fail ), deadline, true)).
holds(( neg((X = a ; throws)), \+ X = a )).
% The budget
holds(once(neg(include(\=(a), _, [c,1,b]), []))).
holds(( neg_post(squeeze([A|T], [a,b,C|D]), []), A = a, C = c, D = [], \+ T = [a,b,b,c], T = [c] )).
holds(\+ ( neg(keys(fork(A, fork(2, tip, B), fork(C, D, E)), F), [F]), C = a, E = tip, A = 2, D = tip, B = tip )).
holds(( neg(deal(Hand, [0,1,2,3,4,5,6,7,8,9]), []), \+ Hand = [3,1], Hand = [3,3] )).
holds(( [X,Y] ins -3..3, answers(neg(A^(A in -3..3, neg(A div Y // -3 #< X))), N), N =< 32 )).

run(Goal) :-
    call(Goal).

load_output(Program, Query, Outputs) :-
    toplevel_outputs([program(Program), query(Query)], Outputs).

:- begin_tests(real_programs).

test(holds, forall(holds(Goal))) :-
    once(run(Goal)).
test(a_file_that_is_edited_but_not_reloaded, fail) :-
    with_source_file("edited(X) :- X = a, atom(X), other(_).\nother(b).\n", File,
                     ( load_files(edited:File, []),
                       setup_call_cleanup(open(File, write, Out), write(Out, "edited(X) :- X = a, other(X).\n"), close(Out)),
                       Module = edited,
                       neg(Module:edited(X)),
                       X = a
                     )).
test(a_condition_has_anonymous_locals, [condition(\+ neg(parent(ann, _))), true(\+ neg(parent(_, bob)))]) :-
    parent(ann, bob).
test(a_module_may_define_neg_below_its_use, Output == "true.") :-
    load_output(":- module(own, [negative/1]). negative(L) :- neg(lit(_), L). neg(lit(A), not(A)).",
                "negative(not(a)).", [_, Output]).
test(an_autoloaded_neg_has_anonymous_locals, Output == "false.") :-
    load_output(":- module(late, [t/0]). :- set_module(base(system)). :- autoload(library(negsimp), [neg/1]).
                 t :- neg(member(_, [a])).", "t.", [_, Output]).
test(a_chr_guard_has_anonymous_locals, Output == "X = kept.") :-
    load_output(":- use_module(library(chr)). :- chr_constraint c/2. p(a, b).
                 c(K, R) <=> neg(p(K, _)) | R = fired. c(_, R) <=> R = kept.", "c(a, X).", [_, Output]).
test(a_variable_that_nothing_can_bind_is_reported) :-
    load_output("s(a, 1).\ntop(P) :- s(P, S), neg((s(_, T), T > S)).\nbest(P) :- s(P, S), neg(U^(s(_, U), U > S)).",
                "true.", [Warning, _]),
    once(sub_string(Warning, _, _, _, ".pl:2:")),
    once(sub_string(Warning, _, _, _, "write T^")),
    \+ sub_string(Warning, _, _, _, "U^").
test(a_later_query_hook_still_runs, Output == "hooked\nfalse.") :-
    load_output("user:expand_query(Q, (writeln(hooked), Q), B, B) :- Q = neg(_).", "neg(member(_, [a])).", [_, Output]).

:- end_tests(real_programs).

:- begin_tests(found_by_the_soak).

greatest_divisor(X, 0, X) :- !.
greatest_divisor(X, Y, Divisor) :- Rest is X mod Y, greatest_divisor(Y, Rest, Divisor).

copies(_, 0, []).
copies(X, N, [X|Xs]) :- N > 0, M is N - 1, copies(X, M, Xs).

test(a_partial_operation_stays_behind_its_guard) :-
    Negation = ( [A,B] ins 0..5, neg(D^( greatest_divisor(B, A, D), D = 2 )), 10*A + B #= Both ),
    holds([Both], Negation, [[11]-true, [24]-false, [35]-true]).
test(a_negative_divisor_in_a_closed_disjunction, fail) :-
    neg(( B div -2 #>= B #\/ B #\= B ), [B:oneof([-2, -1, 3, 4])]).
test(a_number_over_itself) :-
    neg(C^( C // C #= 3 )).
test(a_counter_unfolds, Goals == [neg_eq(L, [a,a,a], [])]) :-
    neg(copies(a, 3, L)),
    residual_goals(L, Goals).
test(a_tangle_stays_whole_and_still_fails_early) :-
    neg_post(ord_union(A, B, C)),
    negations_left(A-B-C, [_]),
    \+ ( A = [1|Rest], B = [], C = [1|Rest] ).
test(the_cases_of_a_type_give_one_disequality, Count == 3) :-
    type_set(B, not(oneof([g(a,a), g(b,b)]))),
    neg_eq(B, g(f(X), f(X)), [X:atom]),
    residual_goals(B, Goals),
    length(Goals, Count).
test(a_condition_fails_on_a_domain_variable, Branches == [else]) :-
    A in 1..2,
    findall(Branch, neg_if(A = a, Branch = then, Branch = else), Branches).
test(a_labeled_value_raises_no_error, Lists == [[a|b]]) :-
    findall(List, ( neg(length(List, _)), type_set(List, oneof([[], [a|b]])), neg_label([List]) ), Lists).
test(an_unbound_subtree) :-
    neg(Left^gen_assoc(a, t(c, 1, <, Left, t), 1)).
test(an_inference_limit_breaks_no_load, Output == "X = b.") :-
    toplevel_outputs([ query("forall(between(1, 200, _N), ( _Limit is 37 * _N, \c
                              call_with_inference_limit(( neg_if(_X = a, true, true), neg_label([_X]) -> true ), _Limit, _) ))."),
                       query("once(neg_if(X = a, fail, X = b)).")
                     ], [_, Output]).

:- end_tests(found_by_the_soak).
