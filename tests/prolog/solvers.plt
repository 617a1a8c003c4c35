:- module(test_solvers, []).
:- use_module(library(plunit)).
:- use_module(library(clpb), [sat/1, op(_, _, ~)]).
:- use_module(library(clpfd)).
:- use_module(library(negsimp)).
:- use_module(support/orders).
:- use_module('../../examples/knapsack', []).
:- use_module('../../examples/verify', []).

/** <module> Global constraints, CLP(B), and optima, each against its solver's own search
*/

two_ones([source(a), sink(c)], [arc(a,0,a), arc(a,1,b), arc(b,0,a), arc(b,1,c), arc(c,0,c), arc(c,1,c)]).

%   global(Globals, Goal, Locals)
global([X,Y],   tuples_in([[X,Y]], [[0,1],[0,2],[1,1],[2,2]]), []).
global([X,Y,Z], tuples_in([[X,Y],[Y,Z]], [[0,1],[1,2],[2,0],[1,1]]), []).
global([X],     tuples_in([[X,X]], [[0,1],[2,2]]), []).
global([X,Z],   tuples_in([[X,Y],[Y,Z]], [[0,1],[1,2],[2,2]]), [Y]).
global([X],     tuples_in([[X]], []), []).
global([X,Y,Z], (tuples_in([[X,Y]], [[0,1],[2,2]]) #\/ Z #= 1), []).
global([X,Y],   zcompare(Order, X, Y), []) :- member(Order, [<, =, >]).
global([X,Y],   (zcompare(Order, X, Y), Order \== (=)), [Order]).
global([X,Y,Z], chain([X,Y,Z], Relation), []) :- member(Relation, [#=, #<, #=<, #>, #>=]).
global([X,Y,Z], lex_chain([[X,Y], [Y,Z], [2,1]]), []).
global([X,Y,Z], serialized([X,Y,Z], Durations), []) :- member(Durations, [[1,1,1], [2,1,0], [0,0,2]]).
global([X,Y,Z], global_cardinality([X,Y,Z], [0-1, 2-2]), []).
global([X,Y,Z], global_cardinality([X,Y,1], [0-Z, 1-N, 2-0]), [N]).
global([X,Y,Z], automaton([X,Y,Z], Nodes, Arcs), []) :- two_ones(Nodes, Arcs).
global([X,Y,Z], automaton([X,Y,Z], [source(a), source(b), sink(b)], [arc(a,0,a), arc(a,0,b), arc(b,2,b)]), []).

%   The values of the globals, from a list, at which the goal has no solution.
refuting(Values, Globals, Goal, Label, Points) :-
    findall(Globals, ( maplist(one_of(Values), Globals), \+ ( Goal, Label ) ), Points).

one_of(Values, Value) :-
    member(Value, Values).

accepted(Values, Globals, Negation, Points) :-
    findall(Globals, ( Negation, maplist(one_of(Values), Globals) ), Found),
    msort(Found, Points).

and(A, B, C) :- sat(C =:= A*B).
or(A, B, C) :- sat(C =:= A+B).

%   boolean(Globals, Goal, Locals)
boolean([X,Y],   sat(X*Y), []).
boolean([X,Y],   sat((X+Z) * (Y + ~Z)), [Z]).
boolean([X,Y],   (sat(X*Y) ; sat(~X * ~Y)), []).
boolean([X,Y,Z], sat(card([1], [X,Y,Z,W])), [W]).
boolean([X,Y,Z], (and(X, Y, T), or(T, Z, 1)), [T]).
boolean([X,Y],   (sat(X+Z), neg(sat(W*Z*Y), [W])), [Z]).
boolean([X,Y],   (sat(X+Z), sat(Y+Z), dif(Y, Z)), [Z]).

row(1, [0,29,82,46,68,52]).
row(2, [29,0,55,46,42,43]).
row(3, [82,55,0,68,46,55]).
row(4, [46,46,68,0,82,15]).
row(5, [68,42,46,82,0,74]).
row(6, [52,43,55,15,74,0]).

leg(From, To, Miles) :- row(From, Row), element(To, Row, Miles).

tour(Next, Miles) :-
    length(Next, 6),
    circuit(Next),
    maplist(leg, [1,2,3,4,5,6], Next, Legs),
    sum(Legs, #=, Miles).

labeled_tour(Next, Miles) :-
    tour(Next, Miles),
    label(Next).

magic([A,B,C,D,E,F,G,H,I]) :-
    [A,B,C,D,E,F,G,H,I] ins 1..9,
    all_different([A,B,C,D,E,F,G,H,I]),
    maplist(fifteen, [[A,B,C], [D,E,F], [G,H,I], [A,D,G], [B,E,H], [C,F,I], [A,E,I], [C,E,G]]).

fifteen(Line) :- sum(Line, #=, 15).

:- dynamic ceiling/2.

below_the_ceiling(Values, Sum) :-
    Values = [_,_,_,_,_],
    Values ins 1..9,
    all_different(Values),
    ceiling(Values, Most),
    sum(Values, #=, Sum),
    Sum #=< Most.

:- begin_tests(global_constraints).

test(agrees_with_the_ground_run, forall(( global(Globals, Goal, Locals), member(Way, [neg, neg_post]) ))) :-
    refuting([0,1,2], Globals, Goal, ( include(fd_var, Locals, Left), label(Left) ), Expected),
    accepted([0,1,2], Globals, ( Globals ins -1..3, call(Way, Goal, Locals) ), Expected).
test(goes_back_to_the_solver, forall(global(Globals, Goal, Locals))) :-
    Globals ins -1..3,
    neg_post(Goal, Locals),
    negations_left(Globals, []).
test(a_table_prunes, Y == 0) :-
    [X,Y] ins 0..2,
    neg_post(tuples_in([[X,Y]], [[0,1],[0,2],[1,1]])),
    X = 0.
test(an_order_prunes, Domain == 0..3) :-
    X in 0..9,
    neg_post(zcompare(Order, X, 3)),
    Order = (>),
    fd_dom(X, Domain).
test(an_automaton_prunes, Before-After == 0-0) :-
    Word = [_, Before, Third, After, _, _, _, _],
    Word ins 0..1,
    two_ones(Nodes, Arcs),
    neg_post(automaton(Word, Nodes, Arcs)),
    Third = 1.
test(a_long_count_prunes_once_it_is_short, Domain == 1..7) :-
    length(Values, 8),
    Values ins 1..8,
    findall(Key-1, between(1, 8, Key), Counts),
    neg_post(global_cardinality(Values, Counts)),
    Values = [1,2,3,4,5,6,7,Last],
    fd_dom(Last, Domain).
test(a_goal_to_the_right_finds_the_locals_unbound, fail) :-
    neg([A,B]^(tuples_in([[A,B]], [[0,1],[1,0]]), var(A), X = a)),
    X = a.

:- end_tests(global_constraints).

:- begin_tests(clpb_negation).

test(agrees_with_the_ground_run, forall(( boolean(Globals, Goal, Locals), member(Way, [neg, neg_post]) ))) :-
    refuting([0,1], Globals, ( maplist(one_of([0,1]), Locals), Goal ), true, Expected),
    accepted([0,1], Globals, ( call(Way, Goal, Locals), negations_left(Globals, []) ), Expected).
test(it_propagates, X-Y == 0-0) :-
    leaves_no_choice(neg(Z^sat((X+Z) * (Y + ~Z)))).
test(the_locals_are_left_alone) :-
    neg(sat(X*Z), [Z]),
    X == 0,
    \+ attvar(Z).
test(a_closed_formula) :-
    neg([A,B]^sat(A * ~A * B)),
    \+ neg([A,B]^sat(A * ~B)).
test(another_test_keeps_a_global_from_being_boolean) :-
    neg_post((X \== none, sat(X))),
    X = none.

:- end_tests(clpb_negation).

:- begin_tests(optima).

test(the_shortest_tours, Found == Expected) :-
    findall(Miles-Next, ( tour(Next, Miles), label(Next) ), All),
    aggregate_all(min(Miles), member(Miles-_, All), Least),
    findall(Next, member(Least-Next, All), Expected),
    findall(Next, ( tour(Next, Miles), neg_post([Other,Less]^(tour(Other, Less), Less #< Miles)), label(Next) ), Found).
test(a_rival_found_after_posting_counts, Accepted == [Least]) :-
    Costs = [[69,88,92,32,21,59,57,85], [53,43,89,67,76,24,71,15], [96,78,31,69,64,34,52,36], [57,48,61,84,38,60,54,35],
             [55,18,15,56,25,98,99,30], [81,50,15,62,97,61,80,75], [32,46,99,87,53,39,20,52], [86,45,28,50,92,90,26,96]],
    length(Next, 8),
    foldl([To, Row, Goal-Sum, (Goal, element(To, Row, Leg))-(Sum + Leg)]>>true, Next, Costs, circuit(Next)-0, Legs-Total),
    Tour = (Legs, Miles #= Total),
    findall(Miles, once(( Tour, labeling([min(Miles)], Next) )), [Least]),
    term_variables(Tour, Locals),
    neg_post((Tour, Miles #< Bound), Locals),
    % A propagator gives the bound its value, as it does in a model.
    findall(Bound, ( Bound #= 2 * Half + Least, member(Half, [40, 1, 40, 0, 2]) ), Accepted).
test(a_goal_that_labels_first, Found == [Least]) :-
    once(( tour(Best, Least), labeling([min(Least)], Best) )),
    setof(Miles, Next^( labeled_tour(Next, Miles), neg([Other,Less]^(labeled_tour(Other, Less), Less #< Miles)) ), Found).
test(no_other_solution, Square == [2,7,6,9,5,1,4,3,8]) :-
    neg_post(Other^( Other = [2,7|_], magic(Other), dif(Other, Square) )).
test(there_is_another, fail) :-
    magic(Square),
    neg_post(Other^( magic(Other), dif(Other, Square) )).
test(a_dynamic_predicate_is_still_read_late, [cleanup(retractall(test_solvers:ceiling(_, _))), Accepted == [25]]) :-
    assertz(test_solvers:ceiling(_, 20)),
    neg_post([Values,Sum]^( below_the_ceiling(Values, Sum), Sum #> Best )),
    retractall(test_solvers:ceiling(_, _)),
    assertz(test_solvers:ceiling(_, 25)),
    findall(Best, member(Best, [20, 25]), Accepted).
test(the_knapsack_example, Found == Expected) :-
    findall(Weight-Value, example_knapsack:item(_, Weight, Value), Items),
    findall(Value-Taken,
            ( foldl([W-V, T, W0-V0, W1-V1]>>( member(T, [0,1]), W1 is W0 + T*W, V1 is V0 + T*V ), Items, Taken, 0-0, Weight-Value),
              Weight =< 300
            ),
            Loads),
    max_member(Most-_, Loads),
    findall(Most-Taken, member(Most-Taken, Loads), Expected),
    findall(Value-Taken, ( example_knapsack:best_load(Taken, Value), label(Taken) ), Found),
    with_output_to(string(Text), example_knapsack:main),
    once(sub_string(Text, _, _, _, "No load is worth more")).
test(the_proof_example, Lengths == [0..sup, 0..sup, 0..sup, 0..0, 0..0, 0..0]) :-
    findall(Safe,
            ( member(Rounding, [rounded_down, rounded_up]),
              example_verify:claim(_, Claim),
              example_verify:safe_lengths(Rounding, Claim, Safe)
            ),
            Lengths),
    with_output_to(string(Text), example_verify:main),
    once(sub_string(Text, _, _, _, "halves the range for lengths in 0..sup")).

:- end_tests(optima).
