:- module(soak_variation,
          [ versions/2,             % +Clauses, -Versions
            defines/2,              % +Clause, ?Name
            random_tuples/3         % +Sorts, +StrayShare, -Tuples
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(choice).
:- use_module(terms).

/** <module> What varies while a negation stays the same: its values and its program
*/

%!  versions(+Clauses:list, -Versions:list) is det.
%
%   Now and then a clause is added or removed between two versions. No predicate loses its last.

versions(Clauses, Versions) :-
    findall(Fewer, ( select(Clause, Clauses, Fewer), has_sibling(Clause, Fewer) ), Choices),
    (   chance(35),
        pick(Choices, Other)
    ->  pick([[Clauses, Other], [Other, Clauses]], Versions)
    ;   Versions = [Clauses]
    ).

has_sibling(Clause, Others) :-
    defines(Clause, Name),
    member(Other, Others),
    defines(Other, Name),
    !.

%!  defines(+Clause, ?Name:atom) is semidet.

defines(Clause, Name) :-
    functor(Clause, Functor, _),
    (   memberchk(Functor, [:-, =>, -->, ','])
    ->  arg(1, Clause, Head),
        defines(Head, Name)
    ;   Name = Functor
    ).

%!  random_tuples(+Sorts:list, +StrayShare:integer, -Tuples:list) is det.
%
%   StrayShare percent of the values have a non-number where their sort asks for a number.

random_tuples(Sorts, StrayShare, Tuples) :-
    findall(Tuple, ( between(1, 24, _), random_tuple(Sorts, StrayShare, Tuple) ), All),
    sort(All, Tuples).

random_tuple(Sorts, StrayShare, Tuple) :-
    (   Sorts = [Sort, Sort|Rest],
        chance(15)
    ->  maplist(random_value(StrayShare), [Sort|Rest], [Value|Values]),
        Tuple = [Value, Value|Values]
    ;   maplist(random_value(StrayShare), Sorts, Tuple)
    ).

random_value(StrayShare, Sort, Value) :-
    (   chance(StrayShare)
    ->  stray(Sort, Value)
    ;   sample(Sort, Value)
    ).
