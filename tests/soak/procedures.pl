:- module(soak_procedures,
          [ procedure_case/2        % -Case, -Tuples
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).
:- use_module(choice).
:- use_module(steps).
:- use_module(terms).
:- use_module(variation).

/** <module> Random programs in everyday Prolog

They have cuts, `=>` rules, grammar rules and recursive functions, and no
constraints. Little care is taken to make them right: cuts are red, outputs are
not steadfast, and cases overlap or are missing. `steps.pl` makes their bodies.
*/

%!  procedure_case(-Case, -Tuples:list) is det.

procedure_case(case(procedures, Globals, [neg(Goal, Locals)], Storage, Versions), Tuples) :-
    pick_weighted([ 4-[terms], 4-[integers], 3-[inspection], 2-[order], 3-[collections, terms], 2-[logical, terms],
                    2-[rules, integers], 1-[rules, inspection, order], 2-[errors, integers, terms],
                    1-[logical, integers], 1-[collections, integers],
                    3-[terms, integers, inspection, order, collections, logical, errors, rules]
                  ], Themes),
    pick([0, 1, 1, 1, 2, 2, 3], Size),
    length(Names, Size),
    append(Names, _, [p1, p2, p3]),
    foldl(predicate(Themes), Names, Definitions, [], Signatures),
    append(Definitions, Clauses),
    query(Themes, Signatures, Globals, Goal),
    fresh_variables(Globals, Goal, Locals),
    ( chance(10), maplist(subsumes_term((_ :- _)), Clauses) -> Storage = (dynamic) ; Storage = static ),
    versions(Clauses, Versions),
    pairs_values(Globals, Sorts),
    random_tuples(Sorts, 3, Tuples).

query(Themes, Signatures, Globals, Goal) :-
    delete(Themes, logical, Others),
    (   Signatures = [Last|_],
        chance(80)
    ->  last_call(Last, Inputs, Output-Sort, Call),
        In = in(Others, Signatures, [Output-Sort|Inputs]),
        pick_weighted([3-global, 2-constant, 2-unused, 4-tested], Use),
        use_output(Use, In, Call, Globals, Goal)
    ;   pick([[_], [_, _], [_, _], [_, _, _]], Globals),
        maplist(fresh_global(Themes), Globals),
        pick([1, 2, 2, 3], Count),
        steps(Count, in(Others, Signatures, Globals), _, Goal, 0)
    ).

last_call(procedure(Name, Sorts, Sort), Inputs, Output-Sort, Call) :-
    pairs_keys_values(Inputs, Vars, Sorts),
    append([Name|Vars], [Output], Parts),
    Call =.. Parts.
last_call(rule(Name, Sort), [Text-list], Output-Sort, Call) :-
    Rule =.. [Name, Output],
    pick([phrase(Rule, Text), phrase(Rule, Text, _), phrase(Rule, [a|Text], _)], Call).

use_output(global, in(_, _, Globals), Call, Globals, Call).
use_output(constant, in(_, _, [Output-Sort|Inputs]), Call, Inputs, Call) :-
    operand(Inputs, Sort, Output).
use_output(unused, in(_, _, [_|Inputs]), Call, Inputs, Call).
use_output(tested, In, Call, Inputs, (Call, Test)) :-
    In = in(_, _, [_|Inputs]),
    pick([1, 1, 2], Count),
    steps(Count, In, _, Test, 0).

%   No clause gets a `num`: SWI-Prolog 9.0.4 aborts on reloading one that is indexed on a fraction.
fresh_global(Themes, Global) :-
    ( chance(12) -> Global = _-num ; fresh(Themes, Global) ).

fresh(Themes, _-Sort) :-
    pick(Themes, Theme),
    (   Theme == integers
    ->  pick([int, int, int, int, ints], Sort)
    ;   pick([term, term, term, list, list, int, nat], Sort)
    ).

%   A predicate calls only those before it, and itself on a smaller input.
predicate(Themes, Name, Clauses, Earlier, [Signature|Earlier]) :-
    ( memberchk(rules, Themes) -> Rules = 8 ; Rules = 0 ),
    pick_weighted([6-cases, 5-function, 2-grammar, Rules-rules], Kind),
    pick([[_], [_], [_, _]], Inputs),
    maplist(fresh(Themes), [_-Sort|Inputs]),
    pairs_values(Inputs, Sorts),
    definition(Kind, in(Themes, Earlier, []), procedure(Name, Sorts, Sort), Signature, Clauses).

definition(cases, In, Signature, Signature, Clauses) :-
    pick([[_], [_, _], [_, _], [_, _, _]], Clauses),
    maplist(case_clause(In, Signature), Clauses).
definition(function, In, procedure(Name, [_|Others], _), Signature, Clauses) :-
    pick([list, list, ints, ints, nat, int, term], Input),
    pick([int, int, list, term], Output),
    Signature = procedure(Name, [Input|Others], Output),
    base_clause(In, Signature, Base),
    recursive_clauses(In, Signature, Recursive),
    pick_weighted([6-[Base|Recursive], 1-Recursive], Usual),
    (   chance(20)
    ->  case_clause(In, Signature, Extra),
        shuffled([Extra|Usual], Clauses)
    ;   chance(20)
    ->  shuffled(Usual, Clauses)
    ;   Clauses = Usual
    ).
definition(rules, In, Wanted, Signature, Rules) :-
    pick([cases, function], Kind),
    definition(Kind, In, Wanted, Signature, Clauses),
    In = in(Themes, _, _),
    maplist(as_rule(Themes), Clauses, Own),
    Signature = procedure(Name, Sorts, Sort),
    last_call(procedure(Name, Sorts, Sort), Env, Output-_, Head),
    operand(Env, Sort, Value),
    pick([[], [(Head => fail)], [(Head => Output = Value)], [(Head => Output = Value)]], Default),
    append(Own, Default, Rules).
definition(grammar, In, procedure(Name, _, Sort), rule(Name, Sort), Rules) :-
    pick([[_, _], [_, _], [_, _, _]], Rules),
    maplist(grammar_rule(In, Name, Sort), Rules).

case_clause(in(Themes, Earlier, _), procedure(Name, Sorts, Sort), (Head :- Body)) :-
    foldl(pattern, Sorts, Inputs, [], Env),
    append([Name|Inputs], [Output], Parts),
    Head =.. Parts,
    In0 = in(Themes, Earlier, Env),
    guard(In0, Guard),
    pick_weighted([ 4-true, 3-!, 6-(Guard, !), 3-Guard, 1-(Guard, !, fail), 1-(var(Output), !), 1-(nonvar(Output), Guard, !)
                  ], Neck),
    pick([0, 0, 0, 1, 1, 2], Count),
    steps(Count, In0, In, Steps, 20),
    output(In, Sort, Output, Neck, Last),
    conjunction([Neck, Steps, Last], Body).

%   An output in the head is tried before any cut, and so is not steadfast.
output(In, Sort, Output, Neck, Goal) :-
    In = in(_, _, Env),
    operand(Env, Sort, Value),
    (   chance(50),
        term_variables(Neck, Vars),
        \+ ( member(Var, Vars), Var == Output )
    ->  Output = Value,
        Goal = true
    ;   chance(50)
    ->  Goal = (Output = Value)
    ;   result(In, Sort, Output, Goal)
    ).

pattern(Sort, Pattern, Env0, Env) :-
    (   chance(55)
    ->  Env = [Pattern-Sort|Env0]
    ;   chance(60),
        findall(Shape, shape(Sort, Shape), Shapes),
        pick(Shapes, Pattern-New)
    ->  append(New, Env0, Env)
    ;   operand(Env0, Sort, Pattern),
        Env = Env0
    ).

base_clause(in(Themes, Earlier, _), procedure(Name, [Input|Sorts], Sort), (Head :- Body)) :-
    memberchk(Input-Bases, [ list-[[]-true, []-true, []-!, [_]-true], ints-[[]-true, []-true, []-!],
                             nat-[z-true, z-true, z-!, _-true], int-[0-true, 0-!, N-(N =< 0), N-(N =< 0, !), N-(N < 0)],
                             term-[N-atomic(N), N-(atom(N), !), N-(N \= f(_)), _-true]
                           ]),
    pick(Bases, Smallest-Guard),
    pairs_keys_values(Env, Others, Sorts),
    append([Name, Smallest|Others], [Output], Parts),
    Head =.. Parts,
    output(in(Themes, Earlier, Env), Sort, Output, true, Last),
    conjunction([Guard, Last], Body).

%   One clause, or two whose guards are, or nearly are, each other's complement.
recursive_clauses(In, Signature, Clauses) :-
    (   chance(50)
    ->  Clauses = [Only],
        recursive_clause(In, Signature, _-true, Only)
    ;   Clauses = [First, Second],
        Signature = procedure(_, [Input|_], _),
        (   memberchk(Input, [int, ints])
        ->  pick([ (X > 1)-(Y =< 1), (X > 1)-(Y < 1), (X >= 1)-(Y =< 1), (X > 1, !)-true, (X =:= 1)-(Y =\= 1),
                   (X mod 2 =:= 0)-(Y mod 2 =:= 1), (X = 1)-(Y \= 1)
                 ], Guard-Opposite)
        ;   pick([ (X == a)-(Y \== a), (X = a)-(Y \= a), (X = a, !)-true, atom(X)-(\+ atom(Y)), atom(X)-compound(Y),
                   (X @< b)-(Y @>= b), (X @< b)-(Y @> b), (colour(X), !)-true, true-true
                 ], Guard-Opposite)
        ),
        recursive_clause(In, Signature, X-Guard, First),
        recursive_clause(In, Signature, Y-Opposite, Second)
    ).

recursive_clause(in(Themes, Earlier, _), procedure(Name, [Input|Sorts], Sort), H-Guard, (Head :- Body)) :-
    memberchk(Input-step(Whole, Part, Own, Descent),
              [ list-step([H|T], T, [H-term], true), ints-step([H|T], T, [H-int], true),
                nat-step(s(H), H, [H-nat], true), term-step(f(H), H, [H-term], true),
                int-step(H, T, [H-int], (H > 0, T is H - 1))
              ]),
    pairs_keys_values(Given, Others, Sorts),
    append(Own, Given, Env),
    pick([0, 0, 0, 1], Count),
    steps(Count, in(Themes, Earlier, Env), in(_, _, Wider), Before, 15),
    maplist(operand(Wider), Sorts, Passed),
    append([Name, Whole|Others], [Output], HeadParts),
    append([Name, Part|Passed], [Inner], CallParts),
    maplist(=.., [Head, Call], [HeadParts, CallParts]),
    operand(Wider, int, Step),
    memberchk(Sort-Endings, [ int-[Inner-true, Output-(Output is Inner + 1), Output-(Output is Inner + Step),
                                   Output-(Output is max(Inner, Step)), Output-(Output is 2*Inner - Step)],
                              list-[Inner-true, [H|Inner]-true, [H|Inner]-!, Output-append(Inner, [H], Output)],
                              term-[Inner-true, f(Inner)-true, g(H, Inner)-true, Output-(Output = s(Inner))]
                            ]),
    pick(Endings, Output-After),
    conjunction([Guard, Descent, Before, Call, After], Body).

%   What stood before the first cut becomes the guard. An output in the head mostly moves to the body.
as_rule(Themes, (Head0 :- Body0), Rule) :-
    Head0 =.. Parts0,
    append(Front, [Value], Parts0),
    !,
    (   chance(90)
    ->  append(Front, [Output], Parts),
        Head =.. Parts,
        Answer = (Output = Value)
    ;   Head = Head0,
        Answer = true
    ),
    phrase(conjuncts(Body0), Goals),
    (   append(Tests, [Cut|Rest], Goals),
        Cut == !
    ->  true
    ;   Tests = [],
        Rest = Goals
    ),
    conjunction(Tests, Guard),
    ( chance(10), \+ memberchk(logical, Themes) -> Commit = ($) ; Commit = true ),
    conjunction([Commit, Answer|Rest], Body),
    ( Guard == true -> Rule = (Head => Body) ; Rule = (Head, Guard => Body) ).

grammar_rule(in(Themes, Earlier, _), Name, Sort, (Left --> Body)) :-
    In = in(Themes, Earlier, [X-term]),
    guard(In, Guard),
    Again =.. [Name, Inner],
    ( memberchk(rule(Other, _), Earlier) -> Callee =.. [Other, X] ; Callee = [X] ),
    pick([ []-[], []-[a], []-(\+ [_]), []-!, []-([a], !), []-([a], !, [b]), []-(\+ [b], [_]), []-([a] -> [b] ; []),
           [X-term]-[X], [X-term]-([X], {Guard}), [X-term]-([X], {Guard}, !), [X-term]-([X], {Guard, !}),
           [X-term]-([X], ([X], ! ; [])), [X-term]-Callee, [X-term]-(Callee, !), [Inner-Sort]-([a], !, Again),
           [Inner-Sort]-([a], Again), [Inner-Sort, X-term]-([X], Again), [Inner-Sort, X-term]-([X], {Guard}, !, Again),
           [Inner-Sort, X-term]-([X], Again, !), [Inner-Sort]-([a], Again, ! | [_], [_], Again)
         ], Env-Body),
    operand(Env, Sort, Output),
    Head =.. [Name, Output],
    ( Env == [], chance(10) -> Left = (Head, [c]) ; Left = Head ).

conjunction(Goals, Conjunction) :-
    phrase(foldl(conjuncts, Goals), Flat),
    (   Flat == []
    ->  Conjunction = true
    ;   comma_list(Conjunction, Flat)
    ).

conjuncts(true) --> !.
conjuncts((A, B)) --> !, conjuncts(A), conjuncts(B).
conjuncts(Goal) --> [Goal].
