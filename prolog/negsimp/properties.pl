:- module(negsimp_properties,
          [ built_in_property/2     % ?Head, -Property
          ]).

/** <module> Existence properties of the standard library

The tests run check_existence_property/2 on every row.
*/

%!  built_in_property(?Head:callable, -Property) is nondet.

built_in_property(Head, Property) :-
    property(Property),
    arg(1, Property, Pattern),
    functor(Pattern, Name, Arity),
    functor(Head, Name, Arity).

property(eu(append(i(list(T)), i(list(T)), o(list(T))))).
property(eu(append(i(list), i(any), o(any)))).
property(es(append(i(list), o(list(T)), i(list(T))))).
property(es(append(o(list(T)), i(list), i(list(T))))).
property(exists(append(o(list(T)), o(list(T)), i(list(T))))).
property(eu(length(i(list), o(nonneg)))).
property(eu(reverse(i(list(T)), o(list(T))))).
property(eu(sort(i(list(T)), o(list(T))))).
property(eu(msort(i(list(T)), o(list(T))))).
property(eu(list_to_set(i(list(T)), o(list(T))))).
property(es(nth0(i(nonneg), i(list(T)), o(T)))).
property(es(nth1(i(nonneg), i(list(T)), o(T)))).
property(es(last(i(list(T)), o(T)))).
property(eu(sum_list(i(list(integer)), o(integer)))).
property(eu(sum_list(i(list(rational)), o(rational)))).
property(es(max_list(i(list(integer)), o(integer)))).
property(es(min_list(i(list(integer)), o(integer)))).
property(eu(pairs_keys(i(list(term(K-any))), o(list(K))))).
property(eu(pairs_values(i(list(term(any-V))), o(list(V))))).
property(eu(succ(i(nonneg), o(positive_integer)))).
property(eu(succ(o(nonneg), i(positive_integer)))).
property(eu(plus(i(integer), i(integer), o(integer)))).
property(eu(plus(i(integer), o(integer), i(integer)))).
property(eu(plus(o(integer), i(integer), i(integer)))).
property(eu(atom_length(i(atom), o(nonneg)))).
property(eu(string_length(i(string), o(nonneg)))).
