:- module(example_knapsack, [main/0]).
:- use_module(library(clpfd)).
:- use_module(library(negsimp)).

/** <module> An optimum, stated as "there is no better one"

    swipl -p library=prolog -g main -t halt examples/knapsack.pl

No line here searches for a maximum. negsimp finds the greatest value that any load can have,
and posts it as a bound on Value, so labeling meets only the best loads.
*/

%   item(Name, Weight, Value)
item(map,      9, 150).
item(compass, 13,  35).
item(water,  153, 200).
item(bread,   50, 160).
item(sugar,   15,  60).
item(tin,     68,  45).
item(banana,  27,  60).
item(apple,   39,  40).
item(cheese,  23,  30).
item(beer,    52,  10).
item(camera,  32,  30).
item(towel,   18,  12).

capacity(300).

%   Taken has a 0 or a 1 for each item.
load(Weights-Values, Taken, Value) :-
    same_length(Weights, Taken),
    Taken ins 0..1,
    capacity(Capacity),
    scalar_product(Weights, Taken, #=<, Capacity),
    scalar_product(Values, Taken, #=, Value).

best_load(Taken, Value) :-
    findall(Weight-Worth, item(_, Weight, Worth), Pairs),
    pairs_keys_values(Pairs, Weights, Values),
    load(Weights-Values, Taken, Value),
    neg_post([Other, More]^( load(Weights-Values, Other, More), More #> Value )).

%!  main is det.

main :-
    findall(Name, item(Name, _, _), Names),
    forall(( best_load(Taken, Value), label(Taken) ),
           ( pairs_keys_values(Pairs, Names, Taken),
             findall(Name, member(Name-1, Pairs), Packed),
             format("No load is worth more than ~d: ~w~n", [Value, Packed])
           )).
