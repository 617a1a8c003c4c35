:- module(soak_textbook,
          [ quicksort/2, insertion_sort/2, merge_sorted/3, largest/2, gcd_of/3, factorial/2, fibonacci/2, grade/2,
            sign_of/2, size/2, count_of/3, take/3, without/3, compress/2, run_lengths/2, leaves/2, tree_of/2,
            tree_has/2, depth/2, substitute/4, is_sorted/1, is_palindrome/1, is_prime/1, collatz/2, lookup/3,
            two_successors/1, balanced/2, words/3, range/3, same_ends/1, positives/2, slope/2
          ]).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(fixtures, [edge/2]).

/** <module> The exercises of any Prolog course, with their usual cuts

`signatures.pl` says how to call them.
*/

quicksort([], []).
quicksort([Pivot|Xs], Sorted) :-
    divide(Xs, Pivot, Low, High),
    quicksort(Low, Front),
    quicksort(High, Back),
    append(Front, [Pivot|Back], Sorted).

divide([], _, [], []).
divide([X|Xs], Pivot, [X|Low], High) :- X =< Pivot, !, divide(Xs, Pivot, Low, High).
divide([X|Xs], Pivot, Low, [X|High]) :- divide(Xs, Pivot, Low, High).

insertion_sort([], []).
insertion_sort([X|Xs], Sorted) :- insertion_sort(Xs, Rest), insert(X, Rest, Sorted).

insert(X, [Y|Ys], [Y|Zs]) :- X @> Y, !, insert(X, Ys, Zs).
insert(X, Ys, [X|Ys]).

merge_sorted([], Ys, Zs) => Zs = Ys.
merge_sorted(Xs, [], Zs) => Zs = Xs.
merge_sorted([X|Xs], [Y|Ys], Zs), X @=< Y => Zs = [X|Rest], merge_sorted(Xs, [Y|Ys], Rest).
merge_sorted(Xs, [Y|Ys], Zs) => Zs = [Y|Rest], merge_sorted(Xs, Ys, Rest).

largest([X], X) :- !.
largest([X|Xs], Max) :- largest(Xs, Max), Max >= X, !.
largest([X|_], X).

gcd_of(X, 0, X) :- !.
gcd_of(X, Y, Gcd) :- Rest is X mod Y, gcd_of(Y, Rest, Gcd).

factorial(0, 1).
factorial(N, F) :- N > 0, M is N - 1, factorial(M, G), F is N*G.

fibonacci(N, 1) :- N < 2, !.
fibonacci(N, F) :- A is N - 1, B is N - 2, fibonacci(A, G), fibonacci(B, H), F is G + H.

grade(Score, a) :- Score >= 3, !.
grade(Score, b) :- Score >= 1, !.
grade(_, c).

sign_of(X, Sign) :- ( X > 0 -> Sign = 1 ; X < 0 -> Sign = -1 ; Sign = 0 ).

size([], 0).
size([_|Xs], N) :- size(Xs, M), N is M + 1.

count_of(_, [], 0).
count_of(X, [X|Xs], N) :- !, count_of(X, Xs, M), succ(M, N).
count_of(X, [_|Xs], N) :- count_of(X, Xs, N).

take(0, _, []) :- !.
take(_, [], []).
take(N, [X|Xs], [X|Ys]) :- M is N - 1, take(M, Xs, Ys).

without(_, [], []).
without(X, [X|Xs], Ys) :- !, without(X, Xs, Ys).
without(X, [Y|Xs], [Y|Ys]) :- without(X, Xs, Ys).

compress([], []).
compress([X, X|Xs], Ys) :- !, compress([X|Xs], Ys).
compress([X|Xs], [X|Ys]) :- compress(Xs, Ys).

run_lengths([], []).
run_lengths([X|Xs], [X-N|Runs]) :- run_lengths(Xs, [X-M|Runs]), !, N is M + 1.
run_lengths([X|Xs], [X-1|Runs]) :- run_lengths(Xs, Runs).

leaves(Term, Leaves) :- leaves(Term, Leaves, []).

leaves(Term, [Term|Rest], Rest) :- var(Term), !.
leaves([], Rest, Rest) :- !.
leaves([X|Xs], Leaves, Rest) :- !, leaves(X, Leaves, Middle), leaves(Xs, Middle, Rest).
leaves(Term, [Term|Rest], Rest).

tree_of([], nil).
tree_of([X|Xs], Tree) :- tree_of(Xs, Smaller), tree_add(Smaller, X, Tree).

tree_add(nil, X, node(nil, X, nil)).
tree_add(node(Left, Key, Right), X, Tree) :-
    compare(Order, X, Key),
    (   Order = (<)
    ->  tree_add(Left, X, New), Tree = node(New, Key, Right)
    ;   Order = (>)
    ->  tree_add(Right, X, New), Tree = node(Left, Key, New)
    ;   Tree = node(Left, Key, Right)
    ).

tree_has(Xs, X) :- tree_of(Xs, Tree), in_tree(X, Tree).

in_tree(X, node(_, X, _)) :- !.
in_tree(X, node(Left, Key, _)) :- X @< Key, !, in_tree(X, Left).
in_tree(X, node(_, _, Right)) :- in_tree(X, Right).

depth(Term, 0) :- atomic(Term), !.
depth(Term, Depth) :-
    findall(Inner, ( arg(_, Term, Part), depth(Part, Inner) ), Depths),
    max_list(Depths, Deepest),
    Depth is Deepest + 1.

substitute(Old, New, Term, New) :- Term == Old, !.
substitute(_, _, Term, Term) :- atomic(Term), !.
substitute(Old, New, Term, Result) :-
    functor(Term, Name, Arity),
    functor(Result, Name, Arity),
    substitute(Arity, Old, New, Term, Result).

substitute(0, _, _, _, _) :- !.
substitute(N, Old, New, Term, Result) :-
    arg(N, Term, Part),
    substitute(Old, New, Part, Changed),
    arg(N, Result, Changed),
    M is N - 1,
    substitute(M, Old, New, Term, Result).

is_sorted(Xs) :- \+ ( append(_, [X, Y|_], Xs), X > Y ).

is_palindrome(Xs) :- reverse(Xs, Xs).

is_prime(N) :- N < 2, !, fail.
is_prime(N) :- Last is N - 1, forall(between(2, Last, Divisor), N mod Divisor =\= 0).

collatz(N, 0) :- N =< 1, !.
collatz(N, Steps) :- ( N mod 2 =:= 0 -> M is N // 2 ; M is 3*N + 1 ), collatz(M, Fewer), Steps is Fewer + 1.

lookup(Key, [Key-Found|_], Value) :- !, Value = Found.
lookup(Key, [_|Pairs], Value) :- lookup(Key, Pairs, Value).

two_successors(Node) :- setof(Next, edge(Node, Next), [_, _|_]).

balanced --> [a], !, balanced, [b], balanced.
balanced --> [].

words([Word|Words]) --> word(Word), !, ( [c] -> words(Words) ; { Words = [] } ).
words([]) --> [].

word([X|Xs]) --> [X], { X \== c }, ( word(Xs), ! ; { Xs = [] } ).

range(N, N, [N]) :- !.
range(Low, High, [Low|Rest]) :- Low < High, Next is Low + 1, range(Next, High, Rest).

same_ends([X|Xs]) :- once(append(_, [Last], Xs)), Last == X.

positives(Xs, Count) :- aggregate_all(count, ( member(X, Xs), X > 0 ), Count).

slope(X, 1) :- X == a, !.
slope(X, 0) :- atomic(X), !.
slope(Term, Inner*Outer) :- Term =.. [Name, Part], !, slope(Part, Inner), Outer =.. [d, Name, Part].
