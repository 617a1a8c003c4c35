#!/usr/bin/env swipl
:- module(script, [main/0, op(700, xfx, to)]).
:- table (to)/2.
X to Y :- X to Z, Z to Y ; member(X-Y, [a-b, b-a]).
word([C|Cs]) --> [C], !, word(Cs).
word([]) --> [].
sign(X, S), X < 0 => S is -1.
main :- setof(Y, a to Y, L), length(L, N), M #= N - 3, sign(M, _), neg(W^phrase(word(W), L)).
