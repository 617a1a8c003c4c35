:- module(test_types, []).
:- use_module(library(plunit)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).
:- use_module(support/orders).

/** <module> Types, annotations and exact numbers. The memberships are model-labelled.
*/

:- declare_type(bintree(T), [tip, fork(bintree(T), T, bintree(T))]).
:- declare_type(suit, [clubs, diamonds, hearts, spades]).
:- declare_type(odd_count, []).
:- declare_type(even_count, [0, s(odd_count)]).
:- declare_type(odd_count, [s(even_count)]).
:- declare_type(endless, [more(endless)]).

%   members(Type, In, Out)
members(any, [a, 1, "s", f(x), []], []).
members(none, [], [a, 1, f(x)]).
members(real, [1, -1r3, 0.5], [a, "1", 1+1]).
members(real(0, 1), [0, 1, 1r2, 0.1, 1.0], [-1r1000, 2, a]).
members(real(open(0), open(1)), [1r2], [0, 1, 0.0, 1.0]).
members(real(minf, 0.1), [1r10, -100], [100000000000000001r1000000000000000000]).
members(integer, [0, -7, 100000000000000000000000], [1.0, 1r2, a]).
members(integer(1, 3), [1, 3], [0, 4, 2.0]).
members(integer(open(1), 7r2), [2, 3], [1, 4]).
members(integer(inf, sup), [0], [a]).
members(atom, [a, '', '[]'], [[], "a", 1, f(a)]).
members(string, ["", "a"], [a]).
members(oneof([a, 1, f(b)]), [a, 1, f(b)], [b, 1.0, f(a)]).
members(list(integer), [[], [1, 2]], [[a], [1|a], a]).
members(list(list(atom)), [[[], [a]]], [[a], [[1]]]).
members(term(f(atom, integer)), [f(a, 1)], [f(1, a), f(a), g(a, 1)]).
members(or(atom, integer(0, 1)), [a, 0], [2, "a"]).
members(and(integer, not(integer(0, 9))), [-1, 10], [0, 9, a]).
members(not(list(any)), [a, [a|b]], [[], [a]]).
members(nonneg, [0, 1], [-1, 0.0]).
members(positive_integer, [1], [0]).
members(negative_integer, [-1], [0]).
members(boolean, [true, false], [yes]).
members(between(1, 3), [1, 3], [4, 2.0]).
members(pair, [a-1], [a+1]).
members(compound, [f(a), [a]], [a, []]).
members(bintree(suit), [tip, fork(tip, clubs, fork(tip, hearts, tip))], [fork(tip, stars, tip), fork(tip, clubs)]).
members(even_count, [0, s(s(0))], [s(0), s(s(s(0)))]).
members(odd_count, [s(0), s(s(s(0)))], [0, s(s(0))]).

rows(In, Out, InTruth, OutTruth, Rows) :-
    findall([Value]-Truth, ( member(Value, In), Truth = InTruth ; member(Value, Out), Truth = OutTruth ), Rows).

is_empty(Type) :-
    \+ type_set(_, Type).

same_type(A, B) :-
    is_empty(or(and(A, not(B)), and(B, not(A)))).

:- begin_tests(types).

test(membership, forall(members(Type, In, Out))) :-
    rows(In, Out, true, false, Rows),
    holds([X], type_set(X, Type), Rows).
test(complement, forall(members(Type, In, Out))) :-
    rows(In, Out, false, true, Rows),
    holds([X], type_set(X, not(Type)), Rows).
test(a_typed_local_is_a_type_test, forall(members(Type, In, Out))) :-
    rows(In, Out, false, true, Rows),
    holds([X], neg_eq(X, Y, [Y:Type]), Rows).
test(type_get_reads_back_what_was_set, forall(members(Type, [_|_], _))) :-
    type_set(X, Type),
    type_get(X, Read),
    same_type(Type, Read).
test(empty_types_fail, forall(member(Type, [ integer(2, 1), integer(open(1), open(2)), real(open(1), 1), and(atom, integer),
                                             term(f(none)), oneof([]), endless, and(even_count, odd_count),
                                             and(list(integer), not(list(real))),
                                             and(bintree(nonneg), not(bintree(integer)))
                                           ]))) :-
    is_empty(Type).
test(a_union_of_products_is_exact) :-
    same_type(term(f(boolean, atom)), or(term(f(oneof([true]), atom)), term(f(oneof([false]), atom)))).
test(a_list_of_a_union_is_wider_than_a_union_of_lists) :-
    \+ same_type(list(or(atom, integer)), or(list(atom), list(integer))).
test(one_value_left_binds, X-Y == 3-[]) :-
    type_set(X, integer(1, 3)),
    type_set(X, real(open(2), pinf)),
    type_set(Y, list(none)).
test(aliasing_meets_types) :-
    type_set(X, integer(1, 5)),
    type_set(Y, real(4, 9)),
    X = Y,
    type_get(X, Type),
    same_type(Type, integer(4, 5)).
test(aliasing_disjoint_types, fail) :-
    type_set(X, atom),
    type_set(Y, string),
    X = Y.
test(a_type_reaches_the_arguments) :-
    type_set(X, bintree(suit)),
    X = fork(Left, Value, _),
    type_get(Left, LeftType),
    same_type(LeftType, bintree(suit)),
    \+ Value = stars.
test(a_union_ties_arguments_together) :-
    holds([A,B], type_set(A-B, or(term(atom-atom), term(integer-integer))), [[a,b]-true, [1,2]-true, [a,1]-false]).
test(types_are_undone_on_backtracking, Type == any) :-
    ( type_set(X, atom), fail ; true ),
    type_get(X, Type).
test(negating_all_but_one_constructor_binds, X == tip) :-
    type_set(X, bintree(any)),
    neg(X = fork(_, _, _)).
test(negating_all_but_one_constant_binds, X == spades) :-
    type_set(X, suit),
    neg(member(X, [clubs, diamonds, hearts])).

:- end_tests(types).

:- begin_tests(annotations).

test(on_a_global_it_stands_outside) :-
    holds([X], neg(sq(X:real(0, 5), 4)), [[2]-false, [3]-true, [6]-false, [a]-false]).
test(on_a_local_it_stands_inside) :-
    holds([Y], neg(X^sq(X:real(0, 5), Y)), [[25]-false, [36]-true]).
test(elsewhere_it_is_data) :-
    holds([K], neg(member(K:integer, [a:integer, b:atom])), [[a]-false, [b]-true, [1]-true]).
test(a_mark_may_carry_types) :-
    holds([X], neg([A:atom, B]^(X = A-B)), [[a-1]-false, [1-a]-true]).
test(a_local_keeps_the_type_that_it_has) :-
    type_set(A, integer(0, 9)),
    holds([X], neg(X = f(A), [A:integer(5, 20)]), [[f(4)]-true, [f(5)]-false, [f(10)]-true]).
test(locals_are_left_alone) :-
    forall(neg((X = f(A), B = A), [A:integer, B]),
           ( var(A), \+ attvar(A), var(B), \+ attvar(B), A \== B, A \== X )).
test(a_delayed_negation_does_not_share_its_locals) :-
    neg_post(member(A-A, List), [A]),
    A = 1,
    \+ List = [2-2].

:- end_tests(annotations).

:- begin_tests(exact_numbers).

test(a_float_is_its_shortest_decimal, Sum == 3r10) :-
    add(0.1, 0.2, 0.3),
    add(0.1, 0.2, Sum).
test(every_direction, [A,B,C,D,E] == [2, 5, 3r2, 9r4, -3]) :-
    add(A, 3, 5),
    add(2, 3, B),
    mul(4, C, 6),
    sq(3r2, D),
    sq(E, 9),
    type_set(E, real(minf, 0)).
test(big_numbers_are_exact) :-
    Root is 10^40 + 1,
    sq(Root, Square),
    Square =:= Root*Root.
test(no_solution) :-
    \+ sq(_, -1),
    \+ mul(0, _, 1),
    \+ add(a, 1, _).
test(an_irrational_root_has_sound_bounds) :-
    sq(X, 2),
    \+ \+ type_set(X, real(1.41, 1.42)),
    \+ type_set(X, real(1.42, 2)).
test(unification_stays_prologs) :-
    holds([X], neg(X = 1), [[1]-false, [1.0]-true]).
test(an_input_is_split_by_sign) :-
    holds([Y], neg(X^sq(X, Y)), [[-1]-true, [0]-false, [2]-false, [4]-false]).
test(zero_has_no_inverse) :-
    holds([X], neg(Y^mul(X, Y, 1)), [[0]-true, [0.0]-true, [3]-false]).
test(zero_times_anything) :-
    holds([X,Z], neg(mul(X, Y, Z), [Y:real(1, 2)]), [[0,0]-false, [0,1]-true, [2,3]-false, [2,5]-true, [-1,-2]-false]).

:- end_tests(exact_numbers).
