:- module(decided_program, [op(700, xfx, likes)]).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).

/** <module> A program that both SWI-Prolog and examples/simplify.c run, for decisions.plt
*/

:- dynamic absent/1.
:- table reaches/2.

ann likes tea.
bob likes tea.
ann likes jam.

edge(a, b).
edge(b, c).
edge(c, b).

reaches(X, Y) :- reaches(X, Z), edge(Z, Y).
reaches(X, Y) :- edge(X, Y).

first(X) :- member(X, [1, 2, 3]), X > 1, !.
first(last).

either(X) :- ( X = 1 ; X = 2, ! ; X = 3 ).
either(4).

guarded(X) :- ( member(X, [1, 2]), ! -> true ; X = 3 ).
guarded(4).

passed(Goal, X) :- member(X, [1, 2]), Goal.

kind([], Kind) => Kind = empty.
kind([X, X], Kind) => Kind = twins.
kind([X|_], Kind), X > 0 => Kind = positive.

digits([Digit|Digits]) --> [Digit], { integer(Digit) }, !, digits(Digits).
digits([]) --> [].

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

queens(Size, Rows) :- length(Rows, Size), Rows ins 1..Size, apart(Rows), label(Rows).

apart([]).
apart([Row|Rows]) :- foldl(unattacked(Row), Rows, 1, _), apart(Rows).

unattacked(Row, Other, Distance, Next) :- Row #\= Other, abs(Row - Other) #\= Distance, Next is Distance + 1.

lonely(Who) :- neg(Who likes _), member(Who, [ann, cy]).

large(N) :- N > 2, nonvar(N).

small_domain :- N in 1..2, neg(N^large(N)).

outcome(Goal, Outcome) :- catch(( Goal, Outcome = true ), error(Formal, _), functor(Formal, Outcome, _)).

by_length(Order, A, B) :- atom_length(A, LA), atom_length(B, LB), compare(Order, LA, LB).

% Enough clauses for an index on either argument.
cell(1, a).
cell(2, b).
cell(_, any).
cell(1, f(x)).
cell(1.0, f(_, _)).
cell(3, _).
cell(f(1), a).
cell("s", []).
cell(2, a).
cell(1, z).
