:- module(soak_choice,
          [ seed/1,                 % +Seed
            pick_between/3,         % +Low, +High, -Integer
            pick/2,                 % +List, -Element
            pick_weighted/2,        % +Pairs, -Element
            chance/1,               % +Percent
            shuffled/2              % +List, -Shuffled
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).

/** <module> Seeded choices

library(random) gives different numbers in different builds of Prolog. Here a
seed names the same case everywhere.
*/

%!  seed(+Seed:integer) is det.

seed(Seed) :-
    State is 1 + (Seed*Seed*Seed*7919 + Seed*104729) mod 2147483646,
    nb_setval(soak_choice, State).

%!  pick_between(+Low:integer, +High:integer, -Integer:integer) is det.

pick_between(Low, High, Integer) :-
    nb_getval(soak_choice, State),
    Next is State*48271 mod 2147483647,
    nb_setval(soak_choice, Next),
    Integer is Low + (Next >> 4) mod (High - Low + 1).

%!  pick(+List:list, -Element) is semidet.

pick(List, Element) :-
    length(List, Length),
    Length > 0,
    pick_between(1, Length, Place),
    nth1(Place, List, Element).

%!  pick_weighted(+Pairs:list(pair), -Element) is det.
%
%   Pairs holds Weight-Element.

pick_weighted(Pairs, Element) :-
    aggregate_all(sum(Weight), member(Weight-_, Pairs), Total),
    pick_between(1, Total, Place),
    at_weight(Pairs, Place, Element).

at_weight([Weight-First|Pairs], Place, Element) :-
    (   Place =< Weight
    ->  Element = First
    ;   Rest is Place - Weight,
        at_weight(Pairs, Rest, Element)
    ).

%!  chance(+Percent:integer) is semidet.

chance(Percent) :-
    pick_between(1, 100, Roll),
    Roll =< Percent.

%!  shuffled(+List:list, -Shuffled:list) is det.

shuffled(List, Shuffled) :-
    maplist(keyed, List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

keyed(Element, Key-Element) :-
    pick_between(1, 1000000, Key).
