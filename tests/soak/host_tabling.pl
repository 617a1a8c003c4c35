:- module(soak_host_tabling,
          [ host_truth/5            % +Clauses, +Globals, +Goal, +Tuple, -Truth
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(wfs)).
:- use_module(source).

/** <module> What SWI-Prolog's own tabling makes of a program, with tnot/1 in place of each negation
*/

:- import_common(soak_tnot).

%!  host_truth(+Clauses:list, +Globals:list, +Goal, +Tuple:list, -Truth:atom) is nondet.
%
%   The truth of the negation of Goal, whose predicates are all tabled. It can depend on the tables that were made
%   first, so there is one for each earlier query, and for values given before and after the call.

host_truth(Clauses, Globals, Goal, Tuple, Truth) :-
    maplist(with_tnot, Clauses, Translated),
    load_source(soak_tnot, program, [(:- dynamic e1/2, e2/2, e3/1)|Translated]),
    with_tnot(Goal, Query),
    member(Run, [( Globals = Tuple, Query ), ( Query, Globals = Tuple )]),
    same_length(Globals, Earlier),
    ( First = fail ; First = true ; maplist(node, Earlier), First = ( Globals = Earlier ) ),
    abolish_module_tables(soak_tnot),
    forall(soak_tnot:( First, Query ), true),
    findall(Condition, call_delays(soak_tnot:Run, Condition), Conditions),
    ( memberchk(true, Conditions) -> Truth = false ; Conditions == [] -> Truth = true ; Truth = undefined ).

node(Node) :-
    member(Node, [a, b, c, d, 0, 1, 2, 3, 4]).

with_tnot(Term, Translated) :-
    (   ( Term = neg(Negated) ; Term = neg_post(Negated) )
    ->  ( Negated = _^Goal -> true ; Goal = Negated ),
        Translated = not_exists(Goal)
    ;   Term =.. [Name, Left, Right],
        memberchk(Name, [:-, ',', ;])
    ->  maplist(with_tnot, [Left, Right], Parts),
        Translated =.. [Name|Parts]
    ;   Translated = Term
    ).
