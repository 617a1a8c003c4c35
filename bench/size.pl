:- module(bench_size, [main/0]).
:- use_module(library(negsimp)).
:- use_module('../tests/prolog/support/large').
:- use_module(measure).

/** <module> Large inputs, limits, interrupts and memory

The one argument chooses a table: `growth`, `limits`, `interrupts` or `cycles`.
*/

%!  main is det.

main :-
    current_prolog_flag(argv, [Table]),
    table_of(Table).

table_of(growth) :-
    format("| Input | Size 100,000 | Size 1,000,000 |~n|---|--:|--:|~n"),
    forall(large(Name, 100, _),
           ( maplist(cost_alone(Name), [100_000, 1_000_000], [Small, Large]),
             format("| ~s | ~s | ~s |~n", [Name, Small, Large])
           )).
table_of(limits) :-
    format("| Input | Time |~n|---|--:|~n"),
    forall(explosive(Name, Goal),
           ( seconds(Goal, 1, Seconds),
             duration(Seconds, Text),
             format("| ~s | ~s |~n", [Name, Text])
           )).
table_of(interrupts) :-
    forall(member(Size, [20_000, 100_000, 1_000_000]),
           ( findall(Delay-Name, ( large(Name, Size, Goal), interrupt_delay(Goal, Delay) ), Delays),
             msort(Delays, Sorted),
             last(Sorted, Worst-Culprit),
             length(Delays, Count),
             duration(Worst, Text),
             format("Longest of ~d waits for an interrupt at size ~D: ~s (~s)~n", [Count, Size, Text, Culprit])
           )).
table_of(cycles) :-
    forall(between(1, 5, Millions),
           ( forall(between(1, 1_000_000, N), cycle(N)),
             megabytes("VmRSS", Memory),
             format("After ~d million cycles: ~d MB~n", [Millions, Memory])
           )).

cost_alone(Name, Size, Cost) :-
    format(string(Goal), "bench_size:print_cost(~q, ~d)", [Name, Size]),
    in_fresh_process(['-g', Goal, 'bench/size.pl'], Cost).

:- public print_cost/2.

print_cost(Name, Size) :-
    large(Name, Size, Goal),
    seconds(Goal, 1, Seconds),
    duration(Seconds, Time),
    megabytes("VmHWM", Memory),
    format("\"~s, ~D MB\".~n", [Time, Memory]).

interrupt_delay(Goal, Delay) :-
    member(Limit, [0.01, 0.03, 0.1, 0.3, 1]),
    garbage_collect,
    get_time(Start),
    catch(call_with_time_limit(Limit, ( repeat, \+ Goal )), time_limit_exceeded, true),
    get_time(End),
    Delay is End - Start - Limit.

%   It leaves a residual and a type, and wakes the residual.
cycle(N) :-
    neg_post(member(N, List)),
    neg(Y^(X = f(N, Y))),
    List = [X|_].
