:- module(soak_fixtures,
          [ double/2, wrap/2, split/3, mirror/2, half/2, root/2, below/2, lt/2, ge/2,
            max_of/3, kind_of/2, unbound/1, colour/1, edge/2, big_table/2, even/1, suffix/2, as/2,
            wide_table/2, kind_order/2, opaquely/1,
            fixture_property/1      % -Property
          ]).

/** <module> Plain Prolog predicates that generated goals call

The oracle runs them as they are. The library also learns their properties.
*/

%!  fixture_property(-Property) is multi.

fixture_property(eu(double(i(integer), o(integer)))).
fixture_property(eu(wrap(i(T), o(term(f(T)))))).
fixture_property(eu(split(i(integer), o(integer), o(integer(0,1))))).
fixture_property(eu(mirror(i(positive_integer), o([(1,integer(minf,-1)), (2,integer(1,pinf))])), [1,2])).
fixture_property(es(half(i(integer), o(integer)))).
fixture_property(es(root(o([(1,integer(minf,-1)), (2,integer(1,pinf))]), i(integer(1,pinf))), [1,2])).
fixture_property(exists(below(o(integer), i(integer)))).
fixture_property(complement(lt(X:integer, Y:integer), ge(X, Y))).

% The cuts keep these opaque, so that only a property can move them.
double(X, Y) :- integer(X), !, Z is 2*X, Y = Z.

wrap(X, Y) :- !, Y = f(X).

split(X, Half, Bit) :- integer(X), !, H is X div 2, B is X mod 2, Half-Bit = H-B.

mirror(X, Y) :- integer(X), X > 0, !, Z is -X, ( Y = Z ; Y = X ).

half(X, Y) :- integer(X), X mod 2 =:= 0, !, Z is X // 2, Y = Z.

root(Y, X) :- integer(X), X > 0, !, nth_integer_root_and_remainder(2, X, Z, 0), mirror(Z, Y).

below(Y, X) :- integer(X), !, ( Z is X - 1 ; Z is X - 2 ), Y = Z.

lt(X, Y) :- integer(X), integer(Y), !, X < Y.

ge(X, Y) :- integer(X), integer(Y), !, X >= Y.

% Neither is steadfast: binding the last argument early changes the answer.
max_of(X, Y, X) :- X @>= Y, !.
max_of(_, Y, Y).

kind_of(X, a) :- atom(X), !.
kind_of(f(_), b) :- !.
kind_of(_, c).

kind_order(X, Order) :- compare(Order, X, b).

unbound(X) :- var(X).

% A dynamic predicate with a cut is never read early.
:- meta_predicate opaquely(0).
:- dynamic opaquely/1.

opaquely(Goal) :- !, call(Goal).

colour(a).
colour(b).
colour(1).

edge(a, b).
edge(b, c).
edge(a, 1).
edge(1, 2).
edge(f(X), X).
edge(0, 0).

even(z).
even(s(s(N))) :- even(N).

suffix(List, List).
suffix(Suffix, [_|List]) :- suffix(Suffix, List).

as --> [].
as --> [a], as.

% Too many facts to be copied.
term_expansion(big_table, [big_table(a, b), big_table(f(X), X), big_table(b, _)|Facts]) :-
    findall(big_table(Key, Value), ( between(-200, 200, Key), Key mod 5 =\= 2, Value is Key*Key mod 3 ), Facts).
term_expansion(wide_table, Facts) :-
    findall(wide_table(Key, Value),
            (   member(Key-Value, [a-b, b-c, b-1, c-a, 0-1, 0-3, 1-2, 1-4, 2-0, 2-2, 3-900])
            ;   between(100, 400, Key),
                Value is Key + 2000
            ),
            Facts).

big_table.
wide_table.
