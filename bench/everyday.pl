:- module(bench_everyday,
          [ everyday/5              % ?Name, ?Kind, ?Rounds, -Ours, -Rival
          ]).
:- use_module(library(negsimp)).
:- use_module(library(clpfd)).

/** <module> Negations as ordinary programs have them, each beside what one would write by hand

Ours and Rival are each called with one more argument, a round number, and must succeed for the same ones.
*/

:- discontiguous everyday/5.

%!  everyday(?Name:string, ?Kind:atom, ?Rounds:integer, -Ours:callable, -Rival:callable) is nondet.
%
%   Kind is `ground` if the negation's globals are ground at the call, and otherwise `open`.

closed(sunday, _, _).
closed(_, annex, late).
closed(Day, Day, early).

is_even(N) :- N mod 2 =:= 0.

is_open(N) :- neg(closed(N, hall, _)).
is_open_by_hand(N) :- \+ closed(N, hall, _).
everyday("a fact is absent", ground, 100_000, is_open, is_open_by_hand).

odd_or_open(N) :- neg((is_even(N), closed(N, hall, late))).
odd_or_open_by_hand(N) :- \+ ( is_even(N), closed(N, hall, late) ).
everyday("a conjunction", ground, 100_000, odd_or_open, odd_or_open_by_hand).

wall(at(3, 3)).
wall(at(4, 3)).
is_free(N) :- Square = at(N, 3), neg(wall(Square)).
is_free_by_hand(N) :- Square = at(N, 3), \+ wall(Square).
everyday("a compound argument", ground, 100_000, is_free, is_free_by_hand).

is_new(N) :- Seen = [at(1,1), at(1,2), at(2,2), at(3,2), at(3,3), at(4,3), at(5,3), at(5,4)], is_new(at(N, 3), Seen).
is_new(Square, Seen) :- neg(member(Square, Seen)).
is_new_by_hand(N) :-
    Seen = [at(1,1), at(1,2), at(2,2), at(3,2), at(3,3), at(4,3), at(5,3), at(5,4)],
    is_new_by_hand(at(N, 3), Seen).
is_new_by_hand(Square, Seen) :- \+ member(Square, Seen).
everyday("no member of a list of 8", ground, 50_000, is_new, is_new_by_hand).

parity(N) :- neg_if(is_even(N), Parity = even, Parity = odd), Parity == odd.
parity_by_hand(N) :- ( is_even(N) -> Parity = even ; Parity = odd ), Parity == odd.
everyday("`neg_if/3`", ground, 100_000, parity, parity_by_hand).

factor(2).
factor(3).
factor(5).
is_coprime(N) :- neg_forall(F^factor(F), N mod F =\= 0).
is_coprime_by_hand(N) :- forall(factor(F), N mod F =\= 0).
everyday("`neg_forall/2`", ground, 50_000, is_coprime, is_coprime_by_hand).

bit(N) :- neg_truth(closed(N, annex, _), 1).
bit_by_hand(N) :- ( closed(N, annex, _) -> B = 1 ; B = 0 ), B = 1.
everyday("`neg_truth/2`", ground, 100_000, bit, bit_by_hand).

built(N) :- Goal =.. [closed, N, hall, late], neg(Goal).
built_by_hand(N) :- Goal =.. [closed, N, hall, late], \+ Goal.
everyday("a goal built at run time", ground, 100_000, built, built_by_hand).

:- dynamic taken/1.
taken(7).
is_vacant(N) :- neg(taken(N)).
is_vacant_by_hand(N) :- \+ taken(N).
everyday("a dynamic fact is absent", ground, 100_000, is_vacant, is_vacant_by_hand).

divisor(N, D) :- Last is min(N - 1, 20), between(2, Last, D), N mod D =:= 0.
has_no_small_divisor(N) :- neg(divisor(N, _)).
has_no_small_divisor_by_hand(N) :- \+ divisor(N, _).
everyday("a search by `between/3`", ground, 20_000, has_no_small_divisor, has_no_small_divisor_by_hand).

parent(1, 2).
parent(2, 3).
parent(2, 4).
parent(4, 5).
ancestor(A, B) :- parent(A, B).
ancestor(A, B) :- parent(A, C), ancestor(C, B).
unrelated(N) :- neg(ancestor(1, N)).
unrelated_by_hand(N) :- \+ ancestor(1, N).
everyday("a recursion over facts", ground, 20_000, unrelated, unrelated_by_hand).

has_no_heir_above(N) :- M is N mod 8, neg(X^( ancestor(1, X), X > M )).
has_no_heir_above_by_hand(N) :- M is N mod 8, \+ ( ancestor(1, X), X > M ).
everyday("a recursion with a local and a test", ground, 20_000, has_no_heir_above, has_no_heir_above_by_hand).

has_few_children(N) :- M is N mod 8, neg([All, Count]^( findall(C, parent(M, C), All), length(All, Count), Count > 1 )).
has_few_children_by_hand(N) :- M is N mod 8, \+ ( findall(C, parent(M, C), All), length(All, Count), Count > 1 ).
everyday("`findall/3` and its length", ground, 20_000, has_few_children, has_few_children_by_hand).

sibling(A, B) :- parent(P, A), parent(P, B), dif(A, B).
is_no_sibling(N) :- neg(sibling(3, N)).
is_no_sibling_by_hand(N) :- \+ sibling(3, N).
everyday("a goal with `dif/2`", ground, 50_000, is_no_sibling, is_no_sibling_by_hand).

is_triangular(N) :- K in 0..9, N #= K * (K + 1) // 2, label([K]).
is_not_triangular(N) :- neg(is_triangular(N)).
is_not_triangular_by_hand(N) :- \+ is_triangular(N).
everyday("a goal with CLP(FD)", ground, 500, is_not_triangular, is_not_triangular_by_hand).

:- table reaches/2.
reaches(A, B) :- parent(A, B).
reaches(A, C) :- reaches(A, B), parent(B, C).
is_unreached(N) :- M is N mod 8, neg(reaches(1, M)).
is_unreached_by_hand(N) :- M is N mod 8, \+ reaches(1, M).
everyday("a tabled goal", ground, 20_000, is_unreached, is_unreached_by_hand).

is_not_short(N) :- neg(L^(atom_length(N, L), L < 3)).
is_not_short_by_hand(N) :- \+ ( atom_length(N, L), L < 3 ).
everyday("a built-in", ground, 50_000, is_not_short, is_not_short_by_hand).

rejects(Test, N) :- neg(call(Test, N)).
rejects_by_hand(Test, N) :- \+ call(Test, N).
everyday("a closure", ground, 50_000, rejects(is_even), rejects_by_hand(is_even)).

differs(N) :- neg(X = Y), X = N, Y = 7.
differs_by_hand(N) :- dif(X, Y), X = N, Y = 7.
everyday("two variables differ", open, 20_000, differs, differs_by_hand).

opens(N) :- neg_post(closed(Day, Place, Time)), Day = N, Place = hall, Time = late.
opens_by_hand(N) :-
    dif(Day, sunday), dif(Place-Time, annex-late), dif(Day-Time, Place-early),
    Day = N, Place = hall, Time = late.
everyday("three rules", open, 10_000, opens, opens_by_hand).

not_for(N) :- neg_post(Mail = letter(_, N)), Mail = parcel(N).
not_for_by_hand(N) :- when(nonvar(Mail), ( Mail = letter(_, To) -> dif(To, N) ; true )), Mail = parcel(N).
everyday("a pattern with a local", open, 20_000, not_for, not_for_by_hand).

colour(red).
colour(green).
colour(blue).
no_colour(N) :- neg(colour(X)), X = N.
no_colour_by_hand(N) :- dif(X, red), dif(X, green), dif(X, blue), X = N.
everyday("none of three facts", open, 20_000, no_colour, no_colour_by_hand).

absent(X, List) :- when(nonvar(List), ( List = [Y|Rest] -> dif(X, Y), absent(X, Rest) ; true )).
count_down(N, List) :- ( N =:= 0 -> List = [] ; List = [N|Rest], M is N - 1, count_down(M, Rest) ).
grows(N) :- neg_post(member(N, List)), count_down(100, List).
grows_by_hand(N) :- absent(N, List), count_down(100, List).
everyday("a list that grows", open, 400, grows, grows_by_hand).

outside(N) :- outside(X, [3, 5, 8, 13, 21, 34]), X = N.
outside(X, List) :- neg(member(X, List)).
outside_by_hand(N) :- maplist(dif(X), [3, 5, 8, 13, 21, 34]), X = N.
everyday("no member of a given list", open, 10_000, outside, outside_by_hand).

occurs_twice(List) :- append(_, [X|Rest], List), member(X, Rest).
all_differ([]).
all_differ([X|Xs]) :- maplist(dif(X), Xs), all_differ(Xs).
arranges(_) :- length(List, 5), neg_post(occurs_twice(List)), forall(maplist(between(1, 5), List), true).
arranges_by_hand(_) :- length(List, 5), all_differ(List), forall(maplist(between(1, 5), List), true).
everyday("a search with no repeats", open, 20, arranges, arranges_by_hand).

count_of([], _, 0).
count_of([X|Xs], Key, N) :- neg_if(X = Key, N = s(M), N = M), count_of(Xs, Key, M).
count_by_hand([], _, 0).
count_by_hand([X|Xs], Key, N) :-
    ( X == Key -> N = s(M) ; X \= Key -> N = M ; X = Key, N = s(M) ; dif(X, Key), N = M ),
    count_by_hand(Xs, Key, M).
counts(_) :- length(List, 10), forall(count_of(List, a, _), true).
counts_by_hand(_) :- length(List, 10), forall(count_by_hand(List, a, _), true).
everyday("`neg_if/3` on unknowns", open, 20, counts, counts_by_hand).

affords(N) :- Price in 0..90_000, neg(Total^(Total #= Price + N, Total #> 40_000)).
affords_by_hand(N) :- Price in 0..90_000, Price + N #=< 40_000.
everyday("a bound with new constants", open, 5_000, affords, affords_by_hand).

during(Start, Length, Time) :- Start #=< Time, Time #< Start + Length.
disjoint(N) :- [A,B] ins 0..90_000, neg_post(T^(during(A, N, T), during(B, 30, T))), A = 0, B = 1_000.
disjoint_by_hand(N) :- [A,B] ins 0..90_000, A + N #=< B #\/ B + 30 #=< A, A = 0, B = 1_000.
everyday("two tasks do not overlap", open, 2_000, disjoint, disjoint_by_hand).

reified(N) :- X in 0..9_000, neg_truth(Y^(Y #= X + 1, Y #> N), B), X = 500, B == 1.
reified_by_hand(N) :- X in 0..9_000, X #>= N #<==> B, X = 500, B == 1.
everyday("`neg_truth/2` on a domain", open, 2_000, reified, reified_by_hand).

all_above(N) :- List = [A,B,C], List ins 0..9_000, neg_forall(X^member(X, List), X #> N), A = 900, B = 950, C = 990.
all_above_by_hand(N) :- List = [A,B,C], List ins 0..9_000, maplist(#<(N), List), A = 900, B = 950, C = 990.
everyday("`neg_forall/2` over a list of domains", open, 2_000, all_above, all_above_by_hand).
