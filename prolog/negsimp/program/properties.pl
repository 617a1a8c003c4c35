:- module(negsimp_properties,
          [ built_in_property/2     % ?Head, -Property
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module(library(lists), [append/2, append/3, last/2, list_to_set/2, max_list/2, min_list/2, nth0/3,
                               nth1/3, reverse/2, selectchk/3, subtract/3, sum_list/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_keys_values/3, pairs_values/2]).

/** <module> Existence properties of the standard library

The tests run check_existence_property/2 on every row. A row must also hold of a
call whose output is bound. That rules out most text conversions:
atom_chars(ab, [a,b]) and atom_chars(ab, "ab") both succeed.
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
property(eu(append(i(list(list(T))), o(list(T))))).
property(eu(length(i(list), o(nonneg)))).
property(exists(length(o(list), i(nonneg)))).
property(eu(proper_length(i(list), o(nonneg)))).
property(eu(reverse(i(list(T)), o(list(T))))).
property(eu(reverse(o(list(T)), i(list(T))))).
property(eu(sort(i(list(T)), o(list(T))))).
property(eu(msort(i(list(T)), o(list(T))))).
property(eu(keysort(i(list(term(K-V))), o(list(term(K-V)))))).
property(eu(list_to_set(i(list(T)), o(list(T))))).
property(eu(flatten(i(list), o(list)))).
property(eu(delete(i(list(T)), i(any), o(list(T))))).
property(eu(subtract(i(list(T)), i(list), o(list(T))))).
property(eu(intersection(i(list(T)), i(list), o(list(T))))).
property(eu(union(i(list(T)), i(list(T)), o(list(T))))).
property(es(selectchk(i(any), i(list(T)), o(list(T))))).
property(es(nth0(i(nonneg), i(list(T)), o(T)))).
property(es(nth1(i(positive_integer), i(list(T)), o(T)))).
property(es(nth0(i(nonneg), i(list(T)), o(T), o(list(T))))).
property(es(nth1(i(positive_integer), i(list(T)), o(T), o(list(T))))).
property(es(last(i(list(T)), o(T)))).
property(es(max_member(o(T), i(list(T))))).
property(es(min_member(o(T), i(list(T))))).
property(eu(sum_list(i(list(integer)), o(integer)))).
property(eu(sum_list(i(list(rational)), o(rational)))).
property(es(max_list(i(list(integer)), o(integer)))).
property(es(max_list(i(list(rational)), o(rational)))).
property(es(min_list(i(list(integer)), o(integer)))).
property(es(min_list(i(list(rational)), o(rational)))).
property(eu(pairs_keys(i(list(term(K-any))), o(list(K))))).
property(eu(pairs_values(i(list(term(any-V))), o(list(V))))).
property(eu(pairs_keys_values(i(list(term(K-V))), o(list(K)), o(list(V))))).
property(es(pairs_keys_values(o(list(term(K-V))), i(list(K)), i(list(V))))).
property(eu(succ(i(nonneg), o(positive_integer)))).
property(eu(succ(o(nonneg), i(positive_integer)))).
property(eu(plus(i(integer), i(integer), o(integer)))).
property(eu(plus(i(integer), o(integer), i(integer)))).
property(eu(plus(o(integer), i(integer), i(integer)))).
property(eu(atom_length(i(or(atom,string)), o(nonneg)))).
property(eu(string_length(i(or(atom,string)), o(nonneg)))).
