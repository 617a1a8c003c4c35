:- module(negsimp_1, []).

/** <module> The entry point that expanded source code calls

Users' `.qlf` files and saved states hold calls of these predicates. So their meaning never changes:
another form of expansion gets another module, and this one stays.

  - direct(+Key, +Globals) says that `\+` is right for the negation of that name, when its global variables,
    in the order of their first occurrence, have these values. It may always fail.
  - direct(+Key) says the same for all atomic values.
  - planned(+Key, ?Values, +Variables^Negation) means the same as `Variables = Values, Negation`.
    Key is a hash of the last argument.

Their clauses are the plans that are in force: see `cache.pl`.
*/

:- dynamic direct/1, direct/2, planned/3.
:- volatile direct/1, direct/2, planned/3.
:- public direct/1, direct/2, planned/3.
