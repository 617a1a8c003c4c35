:- module(bench_optima, [main/0]).
:- use_module(library(clpfd)).
:- use_module(library(negsimp)).
:- use_module(measure).

/** <module> "There is no better one" and "there is no other", beside the search that one would write

Each time is the best of several runs.
*/

%   contest(Name, Ours, ByHand): both give the same result.
contest("Best knapsack of 12 items / `labeling([max(V)])`", best_load(12), highest_load(12)).
contest("The same with 16 items", best_load(16), highest_load(16)).
contest("Shortest tour of 8 towns / `labeling([min(V)])`", best_tour(8), lowest_tour(8)).
contest("A magic square with two clues has no other / `findnsols(2, ...)`", unique([2,7|_]), one_of_two([2,7|_])).
contest("The same with no clue, where there is another", unique(_), one_of_two(_)).

%!  main is det.

main :-
    format("| Negation / by hand | Ours | By hand | Ratio |~n|---|--:|--:|--:|~n"),
    forall(contest(Name, Ours, ByHand), row(Name, Ours, ByHand)).

row(Name, Ours, ByHand) :-
    maplist(result, [Ours, ByHand], [Result, Expected]),
    assertion(Result == Expected),
    maplist(best_time, [Ours, ByHand], [OurTime, Time]),
    Ratio is OurTime / Time,
    maplist(duration, [OurTime, Time], [OurText, Text]),
    format("| ~s | ~s | ~s | ~2f |~n", [Name, OurText, Text, Ratio]).

result(Goal, Result) :-
    findall(Found, once(call(Goal, Found)), Result).

best_time(Goal, Seconds) :-
    aggregate_all(min(Time), ( between(1, 5, _), seconds(result(Goal, _), 1, Time) ), Seconds).

numbers(Count, Seed, Numbers) :-
    set_random(seed(Seed)),
    length(Numbers, Count),
    maplist(random_between(10, 99), Numbers).

load(Weights-Values, Taken, Value) :-
    same_length(Weights, Taken),
    Taken ins 0..1,
    sum_list(Weights, Total),
    Capacity is Total // 2,
    scalar_product(Weights, Taken, #=<, Capacity),
    scalar_product(Values, Taken, #=, Value).

items(Count, Weights-Values) :-
    maplist(numbers(Count), [1, 2], [Weights, Values]).

best_load(Count, Value) :-
    items(Count, Items),
    load(Items, Taken, Value),
    neg_post([Other, More]^( load(Items, Other, More), More #> Value )),
    label(Taken).

highest_load(Count, Value) :-
    items(Count, Items),
    load(Items, Taken, Value),
    labeling([max(Value)], Taken).

tour(Distances, Next, Miles) :-
    same_length(Distances, Next),
    circuit(Next),
    maplist(element, Next, Distances, Legs),
    sum(Legs, #=, Miles).

distances(Count, Distances) :-
    numlist(1, Count, Seeds),
    maplist(numbers(Count), Seeds, Distances).

best_tour(Count, Miles) :-
    distances(Count, Distances),
    tour(Distances, Next, Miles),
    neg_post([Other, Less]^( tour(Distances, Other, Less), Less #< Miles )),
    label(Next).

lowest_tour(Count, Miles) :-
    distances(Count, Distances),
    tour(Distances, Next, Miles),
    labeling([min(Miles)], Next).

magic(Square) :-
    Square = [A,B,C,D,E,F,G,H,I],
    Square ins 1..9,
    all_different(Square),
    A+B+C #= 15, D+E+F #= 15, G+H+I #= 15,
    A+D+G #= 15, B+E+H #= 15, C+F+I #= 15,
    A+E+I #= 15, C+E+G #= 15.

unique(Clues, Square) :-
    copy_term(Clues, Square),
    magic(Square),
    label(Square),
    !,
    copy_term(Clues, Other),
    term_variables(Other, Locals),
    neg(( magic(Other), dif(Other, Square) ), Locals).

one_of_two(Clues, Square) :-
    once(findnsols(2, Clues, ( magic(Clues), label(Clues) ), Squares)),
    Squares = [Square].
