:- module(test_paper, []).
:- use_module(library(plunit)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).
:- use_module(support/orders).

/** <module> The worked examples of Lu and Cleary's paper, and its traps

The truths are model-labelled. Each predicate here is opaque, so that only its
declared property can take it out of a negation.
*/

goal_expansion(opaque, current_prolog_flag(bounded, _)).

big(X) :- X > 25, opaque.
above(X, Z) :- X > Z, opaque.
starts_with_one([1|_]) :- opaque.
is_s_of_a(s(a)) :- opaque.

% Powers of ten on the integers: log is partial, and exp is total on the naturals.
exp(X, Y) :- integer(X), X >= 0, opaque, Y is 10^X.
log(Y, X) :- Y > 0, opaque, between(0, Y, X0), 10^X0 >= Y, !, 10^X0 =:= Y, X = X0.

% The same on the reals, as far as floats can say it.
real_exp(X, Y) :- opaque, nonvar(X), !, Y is 10.0**X.
real_exp(X, Y) :- X is log10(Y).

int_add(X, Y, Z) :- opaque, plus(X, Y, Z).
root(Root, Square) :- nth_integer_root_and_remainder(2, Square, Positive, 0), opaque, ( Root is -Positive ; Root = Positive ).
wrap(X, Y) :- opaque, Y = s(X).
split(X, Y, Z) :- opaque, append(X, Y, Z).
lt(X, Y) :- X < Y, opaque.
ge(X, Y) :- X >= Y, opaque.
twin(X, Y, Z) :- opaque, Y = f(X), Z = X.
cross(X, Y, Z) :- opaque, Y = f(X), Z = 0.
halves(N, A, B) :- opaque, between(0, N, A), B is N - A.

:- declare_existence_property(eu(exp(i(nonneg), o(positive_integer)))).
:- declare_existence_property(es(log(i(integer), o(nonneg)))).
:- declare_existence_property(eu(real_exp(i(real), o(real(0, pinf))))).
:- declare_existence_property(eu(real_exp(o(real), i(real(open(0), pinf))))).
:- declare_existence_property(eu(int_add(i(integer), i(integer), o(integer)))).
:- declare_existence_property(es(root(o([(1,integer(minf,-1)), (2,integer(1,pinf))]), i(integer(1,pinf))), [1,2])).
:- declare_existence_property(eu(wrap(i(any), o(any)))).
:- declare_existence_property(exists(split(o(list(B)), o(list(B)), i(list(B))))).
:- declare_existence_property(complement(lt(X:integer, Y:integer), ge(X, Y))).
:- declare_existence_property(eu(twin(i(any), o(any), o(any)))).
:- declare_existence_property(eu(cross(i(any), o(any), o(any)))).
:- declare_existence_property(exists(halves(i(nonneg), o(nonneg), o(nonneg)))).

roots(Y) :-
    neg((sq(X, Y:real(open(0),pinf)), add(X, U, -1)), [X:real(-20,20), U:real(0,pinf)]).

circle(X, Y, W) :-
    neg((sq(X:real(-0.5,0.5), U), sq(Y:real(-1,1), V), add(U, V, W:real(0,1))), [U,V]).

% The last link comes first, which is the worst order for a naive scan.
reversed_chain(Name, Length, Start, Goal, Locals) :-
    length(Locals, Length),
    foldl(link(Name), Locals, Start-true, _-Goal).

link(Name, Next, Previous-Links, Next-(Link, Links)) :-
    Link =.. [Name, Previous, Next].

% Every answer has just these delayed negations, by the name of their goal.
only_negates(Term, Goal, Names) :-
    forall(Goal,
           ( negations_left(Term, Negations),
             forall(member(neg(Negated, _), Negations),
                    ( functor(Negated, Name, _), memberchk(Name, Names) ))
           )).

:- begin_tests(paper_introduction).

test(a_sum_always_exists, fail) :-
    type_set([X,Y], list(integer)),
    neg(Z^add(X, Y, Z)).
test(a_sum_moves_out) :-
    Negation = neg(Z^(add(X:integer, Y:integer, Z), big(Z))),
    only_negates(X-Y, Negation, [big]),
    holds([X,Y], Negation, [[20,5]-true, [20,6]-false]).
test(a_logarithm_may_not_exist) :-
    Negation = neg(X^(log(Y:integer, X), above(X, 1))),
    only_negates(Y, Negation, [log, above]),
    holds([Y], Negation, [[-5]-true, [7]-true, [10]-true, [100]-false, [101]-true]).
test(a_power_always_exists, fail) :-
    type_set(X, nonneg),
    neg(Y^exp(X, Y)).
test(a_power_moves_out) :-
    Negation = neg(Y^(exp(X:nonneg, Y), big(Y))),
    only_negates(X, Negation, [big]),
    holds([X], Negation, [[0]-true, [1]-true, [2]-false]).
test(a_positive_real_has_a_logarithm, fail) :-
    type_set(Y, real(open(0), pinf)),
    neg(X^real_exp(X, Y)).
test(a_real_has_a_power_that_is_not_negative, fail) :-
    type_set(X, real),
    neg(real_exp(X, Y), [Y:real(0,pinf)]).
test(both_square_roots_count) :-
    holds([Y], neg(X^(sq(X, Y:real), above(-3, X))), [[-1]-true, [0]-true, [9]-true, [16]-false]).
test(a_constant_output_gets_a_new_local) :-
    holds([X], neg((sq(X:real, 16), above(16, 0))), [[4]-false, [-4]-false, [3]-true]).

:- end_tests(paper_introduction).

:- begin_tests(paper_rules).

test(a_positive_number_has_a_root_of_each_sign) :-
    type_set(Y, real(open(0), pinf)),
    \+ neg(sq(X, Y), [X:real(open(0),pinf)]),
    \+ neg(sq(X, Y), [X:real(minf,open(0))]).
test(a_square_is_not_negative, fail) :-
    type_set(X, real),
    neg(sq(X, Y), [Y:real(0,pinf)]).
test(a_local_in_an_input_stays) :-
    holds([X], neg(add(X:integer, Y, Y), [Y:integer]), [[0]-false, [3]-true]).
test(a_narrow_output_type_is_not_assumed) :-
    holds([Y], neg((int_add(10, Y:integer, Z), above(Z, 5)), [Z:integer(minf,10)]),
          [[-5]-true, [-4]-false, [0]-false, [1]-true]).
test(only_the_relevant_subtype_is_negated) :-
    Negation = neg((sq(X, Y:real(open(0),pinf)), big(X)), [X:real(0,pinf)]),
    findall(Left, (Negation, negations_left(Y, Left)), [[neg(big(_), [])]]),
    holds([Y], Negation, [[625]-true, [676]-false]).
test(qvt_with_a_new_local) :-
    Negation = neg((sq(X, Y:real(open(10),pinf)), above(X, Z)), [Z:integer(24,26), X:real(20,pinf)]),
    answers(Negation, 2),
    holds([Y], Negation, [[11]-true, [399]-true, [400]-true, [576]-true, [625]-false]).
test(append_moves_out) :-
    Negation = neg((append(X:list(integer), Y:list(integer), Z), starts_with_one(Z)), [Z:list(integer)]),
    findall(Left, (Negation, negations_left(X-Y, Left)), [[neg(starts_with_one(_), [])]]),
    holds([X,Y], Negation, [[[],[1]]-false, [[2],[1]]-true, [[1,2],[]]-false, [[],[]]-true]).
test(an_equation_for_a_local_needs_no_satisfiability_test) :-
    findall(Y-Left, (neg(X^(X = s(Y), is_s_of_a(X))), residual_goals(Y, Left)), [Y1-[neg(is_s_of_a(s(Y2)), [])]]),
    Y1 == Y2.
test(svt_on_integer_roots) :-
    Negation = neg((root(X, Y:positive_integer), above(X, 3)), [X:integer(0,20)]),
    only_negates(Y, Negation, [root, above]),
    holds([Y], Negation, [[2]-true, [9]-true, [16]-false, [17]-true, [400]-false, [441]-true]).
test(the_same_with_sq) :-
    holds([Y], neg((sq(X, Y:positive_integer), above(X, 3)), [X:integer(0,20)]),
          [[2]-true, [9]-true, [16]-false, [17]-true, [400]-false, [441]-true]).
test(chans_rule) :-
    Negation = neg(Y^(X = s(Y), is_s_of_a(Y))),
    answers(Negation, 2),
    holds([X], Negation, [[a]-true, [s(a)]-true, [s(s(a))]-false]).
test(et, fail) :-
    type_set(Z, list(atom)),
    neg(split(X, Y, Z), [X:list(atom), Y:list(atom)]).
test(et_needs_local_outputs) :-
    holds([X,Z], neg(split(X, Y, Z:list(atom)), [Y]), [[[a],[a,b]]-false, [[b],[a,b]]-true]).
test(rt) :-
    Negation = neg(lt(X:integer, Y:integer)),
    only_negates(X-Y, Negation, []),
    holds([X,Y], Negation, [[1,2]-false, [2,2]-true, [3,2]-true]).
test(a_reversed_chain_of_a_declared_function, fail) :-
    reversed_chain(wrap, 50, _, Goal, Locals),
    neg(Goal, Locals).
test(a_reversed_chain_of_2000_squares, fail) :-
    type_set(X, real),
    reversed_chain(sq, 2000, X, Goal, Locals),
    neg(Goal, Locals).

:- end_tests(paper_rules).

:- begin_tests(paper_sessions).

test(roots_leaves_no_negation) :-
    once(roots(_)),
    only_negates(Y, roots(Y), []).
test(roots) :-
    holds([Y], roots(Y), [[1r4]-true, [441]-true, [1]-false, [2]-false, [400]-false,
                          [1r2]-true, [401]-true, [0.25]-true, [0]-false]).
test(roots_with_the_globals_listed) :-
    Session = ( type_set(X, real(-20,20)),
                type_set(Y, and(real(0,pinf), not(real(0,0)))),
                type_set(U, real(0,pinf)),
                neg([Y], (sq(X, Y), add(X, U, -1)))
              ),
    only_negates(Y, Session, []),
    holds([Y], Session, [[1r4]-true, [441]-true, [1]-false, [2]-false, [400]-false]).
test(circle_has_one_answer_and_no_negation) :-
    findall(Left, (circle(X, Y, W), negations_left(X-Y-W, Left)), [[]]).
test(circle) :-
    holds([X,Y,W], circle(X, Y, W),
          [[3r10,2r5,1r4]-false, [0.3,0.4,0.25]-false, [0,1,1]-false, [0,1,1r2]-true, [1r2,1,1]-true, [1,0,1]-false]).
test(append_and_sort) :-
    declare_existence_property(eu(append(i(list(B)), i(list(B)), o([(1,list(B))])), [1])),
    declare_existence_property(eu(sort(i(list(C)), o([(1,list(C))])), [1])),
    Negation = neg((append(X:list(real), Y:list(real), Z), sort(Z, W), starts_with_one(W)), [W,Z]),
    findall(Left, (Negation, negations_left(X-Y, Left)), [[neg(starts_with_one(_), [])]]),
    holds([X,Y], Negation, [[[3],[1]]-false, [[3],[2]]-true, [[0],[1]]-true, [[],[]]-true]).

:- end_tests(paper_sessions).

:- begin_tests(paper_traps).

test(a_local_in_two_outputs) :-
    holds([X], neg(A^twin(X, f(A), A)), [[0]-false, [a]-false]),
    holds([X], neg(A^cross(X, f(A), A)), [[0]-false, [1]-true]).
test(an_output_equal_to_an_input) :-
    holds([X], neg(sq(X, X)), [[0]-false, [1]-false, [2]-true, [-1]-true]).
test(an_extracted_output_is_no_longer_local) :-
    holds([X], neg([Y,Z]^(twin(X, Y, Z), big(Z))), [[26]-false, [25]-true]).
test(arithmetic_is_no_free_constructor) :-
    holds([X], neg([A,B]^(add(A, B, X:real), add(A, 1, B), type_set(B, real(open(25), pinf)))), [[49]-true, [51]-false]).
test(numeric_outputs_are_compared_by_value) :-
    holds([X], neg(sq(X, 16.0)), [[4]-false, [4.0]-false, [-4]-false, [5]-true]).
test(the_first_disjunct_of_svt_is_final) :-
    findall(Left, (neg(X^log(Y:integer, X)), negations_left(Y, Left)), [[neg(log(_, _), [_])]]).
test(et_needs_distinct_outputs) :-
    holds([N], neg(A^halves(N:nonneg, A, A)), [[4]-false, [5]-true]).
test(an_empty_local_type_makes_the_negation_true) :-
    neg(true, [_:none]),
    neg(true, [_:integer(3,2)]),
    holds([Z], neg(split(X, Y, Z:list), [X, Y:none]), [[[a]]-true]).
test(narrowing_a_global_queues_its_atoms_again) :-
    Negation = neg([Y,Z]^(exp(X, Z), big(Z), X = Y, type_set(Y, nonneg))),
    only_negates(X, Negation, [big]),
    holds([X], Negation, [[1]-true, [2]-false, [-1]-true, [a]-true]).
test(the_positive_root_may_be_twenty) :-
    holds([Y], neg(sq(X, Y:real(open(0),pinf)), [X:real(open(0),20)]), [[400]-false, [1r100]-false, [401]-true]).
test(branches_with_no_solution_are_pruned) :-
    answers(roots(_), Count),
    Count =< 2.
test(the_circle_means_the_same_in_any_order) :-
    forall(permutation([sq(X, U), sq(Y, V), add(U, V, W)], [A,B,C]),
           holds([X,Y,W], neg((A, B, C), [U,V]), [[3,4,25]-false, [3,4,24]-true])).

:- end_tests(paper_traps).
