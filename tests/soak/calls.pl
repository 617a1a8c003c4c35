:- module(soak_calls,
          [ library_case/2,         % -Case, -Tuples
            textbook_case/2         % -Case, -Tuples
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(ugraphs)).
:- use_module(choice).
:- use_module(plain).
:- use_module(signatures).

/** <module> Random calls of the installed libraries

No program is generated. A call gets random inputs and is run once for its
outputs, so that it is often true. Then parts of it become globals, and parts of
its outputs locals. The tuples are the parts that were taken out, and near misses.
*/

%!  library_case(-Case, -Tuples:list) is det.

library_case(Case, Tuples) :-
    findall(Signatures, library_signatures(_, Signatures), Libraries),
    pick(Libraries, Chosen),
    call_case(libraries, Chosen, Case, Tuples).

%!  textbook_case(-Case, -Tuples:list) is det.

textbook_case(Case, Tuples) :-
    textbook_signatures(Signatures),
    call_case(procedures, Signatures, Case, Tuples).

call_case(Family, Signatures, case(Family, Globals, [neg(Goal, Locals)], static, [[]]), Tuples) :-
    repeat,
    random_call(Signatures, Goal, Holes, Locals),
    pairs_keys_values(Holes, Vars, Values),
    Vars \== [],
    !,
    maplist(sort_of, Values, Sorts),
    pairs_keys_values(Globals, Vars, Sorts),
    findall(Tuple, ( between(1, 11, _), near_miss(Values, Tuple) ), Misses),
    sort([Values|Misses], Tuples).

random_call(Signatures, Goal, Holes, Locals) :-
    pick(Signatures, Signature),
    instance(Signature, Call, Places, []),
    pairs_keys_values(Places, Arguments, Samples),
    maplist(input_value, Samples, Inputs),
    copy_term(Arguments-Call, Inputs-Solved),
    ignore(first_solution(Solved)),
    maplist(settle, Samples, Inputs),
    pick([10, 25, 40], Share),
    foldl(open_up(Share), Samples, Inputs, Arguments, []-[], Holes-Own),
    followed(Call, Own, Goal),
    term_variables(Own, Locals).

%   Places pairs the variable that stands for each argument with its mode and kind.
instance(Signature, Call, Places, Rest) :-
    (   Signature =.. [Mode, Kind],
        memberchk(Mode, [+, -])
    ->  Places = [Call-(Mode-Kind)|Rest]
    ;   Signature = one_of(Choices)
    ->  pick(Choices, Choice),
        instance(Choice, Call, Places, Rest)
    ;   Signature =.. [Name|Parts],
        foldl(instance, Parts, Arguments, Places, Rest),
        Call =.. [Name|Arguments]
    ).

input_value(Mode-Kind, Value) :-
    ( Mode == (+) -> value(Kind, Value) ; true ).

settle(_-Kind, Value) :-
    (   var(Value)
    ->  value(Kind, Value)
    ;   term_variables(Value, Vars),
        maplist(value(item), Vars)
    ).

%   An input is seldom a local, since the call then often has no end.
open_up(Share, Mode-_, Value, Term, State0, State) :-
    memberchk(Mode-LocalShare, [(+)-3, (-)-25]),
    opened(Share, LocalShare, Value, Term, State0, State).

opened(Share, LocalShare, Value, Term, Holes-Locals, State) :-
    (   chance(LocalShare)
    ->  ignore(memberchk(Term-Value, Locals)),
        State = Holes-[Term-Value|Locals]
    ;   chance(Share),
        (   memberchk(Term-Value, Holes),
            chance(50)
        ->  State = Holes-Locals
        ;   Holes \= [_, _, _, _|_],
            State = [Term-Value|Holes]-Locals
        )
    ->  true
    ;   Value =.. [Name|Parts],
        Less is LocalShare // 2,
        foldl(opened(Share, Less), Parts, Terms, Holes-Locals, State),
        Term =.. [Name|Terms]
    ).

%   Now and then a test on an output comes after the call, so that it runs with that output unbound.
followed(Call, Locals, Goal) :-
    (   chance(50),
        pick(Locals, Var-Value)
    ->  mutated(Value, Other),
        pick([Var = Value, Var = Other, Var \= Value, Var == Value, Var \== Other], Test),
        Goal = (Call, Test)
    ;   Goal = Call
    ).

value(item, Value) :- pick([a, b, c, 1, 2, f(a)], Value).
value(key, Value) :- pick([a, b, c, d], Value).
value(int, Value) :- pick_between(-1, 4, Value).
value(order, Value) :- pick([<, =, >], Value).
value(pair, Key-Value) :- value(key, Key), value(int, Value).
value(code, Code) :- pick(`aB_ \n0129-+.ef`, Code).
value(digit, Code) :- pick(`0129`, Code).
value(list, List) :- value(list(item), List).
value(set, Set) :- value(list, List), sort(List, Set).
value(keys, Set) :- value(list(key), List), sort(List, Set).
value(codes, Codes) :- pick([code, code, digit], Kind), value(list(Kind), Front), value(list(code), Back), append(Front, Back, Codes).
value(list(Kind), List) :- pick([0, 1, 2, 2, 3, 3, 4], Length), length(List, Length), maplist(value(Kind), List).
value(sorted_pairs, Pairs) :- value(list(pair), List), sort(1, @<, List, Pairs).
value(assoc, Assoc) :- value(sorted_pairs, Pairs), list_to_assoc(Pairs, Assoc).
value(edge, From-To) :- value(key, From), value(key, To).
value(graph, Graph) :- value(keys, Vertices), value(list(edge), Edges), vertices_edges_to_ugraph(Vertices, Edges, Graph).

sort_of(Value, Sort) :-
    (   integer(Value),
        Value < 5
    ->  Sort = int
    ;   is_list(Value)
    ->  ( maplist(integer, Value) -> Sort = ints ; Sort = list )
    ;   Sort = term
    ).

near_miss(Values, Tuple) :-
    length(Values, Length),
    pick_between(1, Length, Place),
    nth1(Place, Values, Value, Others),
    pick(Values, Sibling),
    ( chance(15) -> New = Sibling ; mutated(Value, New) ),
    nth1(Place, Changed, New, Others),
    ( chance(30) -> near_miss(Changed, Tuple) ; Tuple = Changed ).

mutated(Value, New) :-
    (   chance(6)
    ->  pick([a, [], 0, 1.0, f(a), [a|b]], New)
    ;   integer(Value)
    ->  ( Value > 8 -> value(code, New) ; value(int, New) )
    ;   memberchk(Value, [<, =, >])
    ->  value(order, New)
    ;   is_list(Value),
        ( Value == [] ; chance(50) )
    ->  ( pick(Value, Element) -> true ; value(item, Element) ),
        mutated(Element, Fresh),
        shuffled(Value, Shuffled),
        ( Value = [_|Shorter] -> true ; Shorter = [Element, Fresh] ),
        append(Value, [Fresh], Longer),
        pick([[Fresh|Value], Longer, Shorter, Shuffled], New)
    ;   compound(Value)
    ->  Value =.. [Name|Parts],
        length(Parts, Arity),
        pick_between(1, Arity, Place),
        nth1(Place, Parts, Part, Others),
        mutated(Part, Fresh),
        nth1(Place, Changed, Fresh, Others),
        New =.. [Name|Changed]
    ;   pick([key, item], Kind),
        value(Kind, New)
    ).
