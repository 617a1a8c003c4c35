:- module(negsimp_stand_ins,
          [ stand_in/3,             % +Home, ?Head, -Body
            with_stand_ins/3        % +Home, +Clause, -Readable
          ]).
:- use_module(library(apply), [maplist/3]).

/** <module> Plain definitions that the core reads in place of foreign code
*/

%!  stand_in(+Home:atom, ?Head:callable, -Body) is nondet.
%
%   The library does these by foreign code, or in a form that is made for speed. The plain clauses mean the same.

stand_in(lists, Head, Body) :-
    plain_clause(Head, Body).
stand_in(Home, memberchk(Element, List), once(lists:member(Element, List))) :-
    predicate_property(Home:memberchk(_, _), built_in).
stand_in(system, '$seek_list'(Index, List, RestIndex, RestList),
         (   List = [_|Tail], Index > 0
         ->  Next is Index - 1,
             '$seek_list'(Next, Tail, RestIndex, RestList)
         ;   List \== [],
             RestIndex = Index,
             RestList = List
         )).
stand_in(assoc, get_assoc(Key, t(Own, Value, _, Left, Right), Found),
         (   Key == Own
         ->  Found = Value
         ;   Key @< Own
         ->  nonvar(Left), get_assoc(Key, Left, Found)
         ;   nonvar(Right), get_assoc(Key, Right, Found)
         )).

plain_clause(member(Element, [Element|_]), true).
plain_clause(member(Element, [_|Rest]), member(Element, Rest)).

%!  with_stand_ins(+Home:atom, +Clause, -Readable) is det.
%
%   library(dcg/basics) generates text by writing to a list of codes. That is no effect, but the core would
%   take it for one, and leave alone the clauses that parse as well.

with_stand_ins(Home, Clause, Readable) :-
    (   Home == dcg_basics,
        Clause = (Head :- Body)
    ->  Readable = (Head :- Plain),
        without_output(Body, Plain)
    ;   Readable = Clause
    ).

without_output(Goal, Plain) :-
    (   var(Goal)
    ->  Plain = Goal
    ;   Goal = (First, Second)
    ->  Plain = (PlainFirst, PlainSecond),
        maplist(without_output, [First, Second], [PlainFirst, PlainSecond])
    ;   writes_codes(Goal, List, Rest)
    ->  % The core looks into a call of a variable only when it gets there.
        Unseen = (Call = Goal, call(Call)),
        (   spelling(Goal, Codes, Test, Spell)
        ->  Plain = ( Test -> Spell, lists:append(Codes, Rest, List) ; Unseen )
        ;   Plain = Unseen
        )
    ;   Plain = Goal
    ).

writes_codes(Goal, List, Rest) :-
    ( Goal = format(Output, _, _) ; Goal = with_output_to(Output, _) ),
    nonvar(Output),
    Output = codes(List, Rest),
    !.

%   If Test holds, Goal writes the Codes that Spell gives.
spelling(format(_, Format, Arguments), Codes, Test, atom_codes(Value, Codes)) :-
    (   var(Arguments)
    ->  Value = Arguments
    ;   Arguments = [Value]
    ),
    (   Format == '~d'
    ->  Test = integer(Value)
    ;   Format == '~w',
        Test = ( integer(Value) ; atom(Value) )
    ).
