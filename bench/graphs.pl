:- module(bench_graphs, [main/0]).
:- use_module(library(negsimp)).
:- use_module(library(ordsets)).
:- use_module(library(random)).
:- use_module(measure).

/** <module> The nodes that one node cannot reach, by negation and by hand

Each figure is from a process of its own, so that no table is left from another. The graph is random, with
two edges a node, and static. By hand is a left-recursive table, findall/3 and ord_subtract/3.
*/

:- public measured/2, by_hand/1, tabled/1, left_recursive/1, right_recursive/1.
:- dynamic edge/2, node/1.

%!  main is det.

main :-
    Ways = [by_hand, tabled, left_recursive, right_recursive],
    format("| Edges | By hand | Negating that table | Left recursion, no table | Right recursion, no table |~n"),
    format("|--:|--:|--:|--:|--:|~n"),
    forall(member(Edges, [10_000, 100_000, 1_000_000]),
           ( maplist(cell(Edges), Ways, Cells, Counts),
             assertion(sort(Counts, [_])),
             atomic_list_concat(Cells, ' | ', Row),
             format("| ~D | ~w |~n", [Edges, Row])
           )).

cell(Edges, Way, Cell, Count) :-
    format(atom(Goal), "bench_graphs:measured(~w, ~d)", [Way, Edges]),
    in_fresh_process(['--table-space=4g', '-g', Goal, 'bench/graphs.pl'], result(Seconds, Megabytes, Count)),
    duration(Seconds, Time),
    format(string(Cell), "~s, ~D MB", [Time, Megabytes]).

measured(Way, Edges) :-
    make_graph(Edges),
    megabytes("VmRSS", Before),
    Result = count(_),
    seconds(( call(Way, Nodes), length(Nodes, Count), nb_setarg(1, Result, Count) ), 1, Seconds),
    megabytes("VmHWM", Peak),
    Megabytes is Peak - Before,
    arg(1, Result, Found),
    format("~q.~n", [result(Seconds, Megabytes, Found)]).

make_graph(Edges) :-
    set_random(seed(1)),
    Nodes is Edges // 2,
    forall(between(1, Nodes, Node), assertz(node(Node))),
    forall(( node(From), between(1, 2, _), random_between(1, Nodes, To) ), assertz(edge(From, To))),
    compile_predicates([edge/2, node/1]),
    once(edge(1, _)).

:- table reaches/2.
reaches(A, B) :- edge(A, B).
reaches(A, C) :- reaches(A, B), edge(B, C).

left(A, B) :- edge(A, B).
left(A, C) :- left(A, B), edge(B, C).

right(A, B) :- edge(A, B).
right(A, C) :- edge(A, B), right(B, C).

by_hand(Unreached) :-
    findall(Node, reaches(1, Node), Found),
    sort(Found, Reached),
    findall(Node, node(Node), Nodes),
    ord_subtract(Nodes, Reached, Unreached).

tabled(Unreached) :-
    findall(Node, ( neg(reaches(1, Node)), node(Node) ), Unreached).

left_recursive(Unreached) :-
    findall(Node, ( neg(left(1, Node)), node(Node) ), Unreached).

right_recursive(Unreached) :-
    findall(Node, ( neg(right(1, Node)), node(Node) ), Unreached).
