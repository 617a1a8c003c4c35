:- module(soak_datalog,
          [ datalog_case/2          % -Case, -Tuples
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).
:- use_module(choice).
:- use_module(steps, [fresh_variables/3]).
:- use_module(terms, [sample/2]).
:- use_module(variation).

/** <module> Random Datalog programs over small graphs with cycles

The facts are e1/2, e2/2, e3/1 and the large fixture wide_table/2. The rules define
p1 to p3, or t1 to t3 where they are tabled. Recursion may be left, right, double
or mutual. A program has one of these styles:

| `plain` | No table. Negation is stratified |
| `mixed` | The lower predicates are tabled |
| `tabled` | All are |
| `incremental` | All are, and the facts change under them |
| `well_founded` | All are, and negation may go through recursion |
*/

%!  datalog_case(-Case, -Tuples:list) is det.

datalog_case(case(datalog, Globals, [neg(Goal, Locals)], Storage, Versions), Tuples) :-
    pick_weighted([8-plain, 2-mixed, 4-tabled, 2-incremental, 5-well_founded], Style),
    pick([node, node, int], Sort),
    maplist(facts(Sort), [e1/2-9, e2/2-6, e3/1-3], Tables),
    append(Tables, Facts),
    pick([[1], [1], [1, 1], [1, 2], [1, 2], [1, 2, 3], [1, 1, 2], [1, 2, 2]], Strata),
    foldl(predicate(Style), Strata, Predicates, 1, _),
    maplist(rules(Style, Sort, Predicates), Predicates, Definitions),
    table_directives(Style, Predicates, Directives),
    append([Directives|Definitions], Rules),
    query(Sort, Predicates, Globals, Goal),
    fresh_variables(Globals, Goal, Locals),
    storage(Style, Storage),
    versions(Facts, FactVersions),
    maplist(append(Rules), FactVersions, Versions),
    findall(Tuple, ( between(1, 14, _), maplist(value, Globals, Tuple) ), Drawn),
    sort(Drawn, Tuples).

value(_-Sort, Value) :-
    ( chance(85) -> node(Sort, Value) ; sample(Sort, Value) ).

storage(Style, Storage) :-
    (   Style == plain
    ->  pick([static, static, static, dynamic], Storage)
    ;   Style == incremental
    ->  Storage = incremental
    ;   Storage = static
    ).

facts(Sort, Name/Arity-Most, Facts) :-
    pick_between(1, Most, Count),
    findall((Fact :- true),
            ( between(1, Count, _), length(Nodes, Arity), maplist(node(Sort), Nodes), Fact =.. [Name|Nodes] ),
            Facts).

node(Sort, Node) :-
    ( Sort == int -> pick_between(0, 4, Node) ; pick([a, b, c, d, 1], Node) ).

%   Each is Stratum-Name/Arity.
predicate(Style, Stratum, Stratum-Name/Arity, Place, Next) :-
    ( ( Style == plain ; Style == mixed, Stratum > 1 ) -> Prefix = p ; Prefix = t ),
    atom_concat(Prefix, Place, Name),
    ( Style == well_founded -> pick([1, 1, 2], Arity) ; pick([1, 2, 2], Arity) ),
    Next is Place + 1.

table_directives(Style, Predicates, Directives) :-
    findall(Name/Arity, ( member(_-Name/Arity, Predicates), is_tabled(Name) ), Tabled),
    (   Tabled == []
    ->  Directives = []
    ;   comma_list(Listed, Tabled),
        ( Style == incremental -> Directives = [(:- table Listed as incremental)] ; Directives = [(:- table Listed)] )
    ).

is_tabled(Name) :-
    sub_atom(Name, 0, 1, _, t).

rules(Style, Sort, Predicates, Stratum-Own, Rules) :-
    findall(Lower, ( member(Below-Lower, Predicates), Below < Stratum ), Lowers),
    findall(Peer, member(Stratum-Peer, Predicates), Peers),
    append(Lowers, [e1/2, e1/2, e2/2, e3/1], Settled),
    (   Style == well_founded
    ->  % SWI-Prolog 9.0.4 can crash on a positive loop through undefined atoms, with tnot/1 alone.
        Any = Settled,
        pairs_values(Predicates, Negatable)
    ;   append([Peers, Peers, Peers, Settled], Any),
        append(Lowers, Settled, Negatable)
    ),
    pick([[_], [_], [_, _]], Recursive),
    maplist(rule(Style, Sort, Own, Negatable), [Settled, Any, Any], [Base, First, Second]),
    prefix(Recursive, [First, Second]),
    shuffled([Base|Recursive], Rules).

rule(Style, Sort, Name/Arity, Negatable, Callable, (Head :- Body)) :-
    pick([[_], [_, _], [_, _], [_, _], [_, _, _]], Atoms),
    foldl(chained(Sort, Callable), Atoms, Start, End),
    term_variables(Atoms, Vars),
    (   Arity =:= 2,
        chance(75)
    ->  Arguments = [Start, End]
    ;   length(Arguments, Arity),
        maplist(argument(Sort, [Start|Vars]), Arguments)
    ),
    Head =.. [Name|Arguments],
    ( Style == well_founded -> Share = 70 ; Share = 35 ),
    (   chance(Share)
    ->  condition(Style, Sort, Negatable, Vars, Condition),
        placed(Style, Condition, Atoms, Goals)
    ;   Goals = Atoms
    ),
    comma_list(Body, Goals).

%   The atoms lead from one variable to the next, as the steps of a path do.
chained(Sort, Callable, Atom, From, To) :-
    ( chance(4) -> Name/Arity = wide_table/2 ; pick(Callable, Name/Arity) ),
    (   Arity =:= 1
    ->  Arguments = [From],
        To = From
    ;   node(Sort, Node),
        pick_weighted([12-([From, Next]-Next), 3-([Next, From]-Next), 1-([From, From]-From), 1-([From, Node]-From)],
                      Arguments-To)
    ),
    Atom =.. [Name|Arguments].

argument(Sort, Vars, Argument) :-
    ( chance(88) -> pick(Vars, Argument) ; node(Sort, Argument) ).

condition(Style, Sort, Negatable, Vars, Condition) :-
    pick(Negatable, Name/Arity),
    length(Arguments, Arity),
    maplist(argument(Sort, Vars), [X, Y|Arguments]),
    Atom =.. [Name|Arguments],
    Arguments = [_|Others],
    Open =.. [Name, Local|Others],
    (   Style == well_founded
    ->  Choices = [8-neg(Atom), 2-tnot(Atom), 1-neg(Local^Open), 1-neg_post(Atom)]
    ;   Choices = [4-neg(Atom), 4-(\+ Atom), 2-neg(Local^Open), 1-(\+ Open), 2-(X \= Y), 1-(X \== Y), 1-neg(X = Y)]
    ),
    pick_weighted(Choices, Condition).

%   A sound negation may also come first, unless a table would then get a constrained variable.
placed(Style, Condition, Atoms, Goals) :-
    (   Style == plain,
        Condition = neg(_),
        chance(25)
    ->  Goals = [Condition|Atoms]
    ;   append(Atoms, [Condition], Goals)
    ).

query(Sort, Predicates, Globals, Goal) :-
    pick([[X], [X], [X, _]], Vars),
    pairs_keys_values(Globals, Vars, Sorts),
    maplist(=(Sort), Sorts),
    pairs_values(Predicates, Defined),
    last(Defined, Top),
    pick([Top, Top, Top, Top, wide_table/2|Defined], Main),
    append(Vars, [Local], Wider),
    query_atom(Sort, Main, X, Wider, First),
    pick([e1/2, e3/1|Defined], Other),
    term_variables(Vars-First, Known),
    last(Known, Link),
    query_atom(Sort, Other, Link, Known, Second),
    query_atom(Sort, Other, X, [Local|Vars], Alternative),
    pick_weighted([10-First, 3-(First, Second), 2-(First, neg(Second)), 1-(First ; Alternative)], Goal).

query_atom(Sort, Name/Arity, Given, Vars, Atom) :-
    (   Arity =:= 1
    ->  Arguments = [Given]
    ;   node(Sort, Node),
        pick([Node, Node|Vars], Other),
        pick([[Given, Other], [Other, Given]], Arguments)
    ),
    Atom =.. [Name|Arguments].
