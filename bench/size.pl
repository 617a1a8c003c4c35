:- module(bench_size, [main/0]).
:- use_module(library(time)).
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
    forall(member(Size, [100_000, 1_000_000]),
           ( findall(Delay-Name, ( large(Name, 100, _), member(Limit, [0.05, 0.5]), delay_alone(Name, Size, Limit, Delay) ), Delays),
             sort(1, @>=, Delays, [Worst-Culprit|_]),
             length(Delays, Count),
             aggregate_all(count, ( member(Late-_, Delays), Late > 0.1 ), Missed),
             duration(Worst, Text),
             format("Size ~D: ~d of ~d interrupts waited over 0.1 s. The longest wait was ~s, for ~s.~n",
                    [Size, Missed, Count, Text, Culprit])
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

delay_alone(Name, Size, Limit, Delay) :-
    format(string(Goal), "bench_size:print_delay(~q, ~d, ~w)", [Name, Size, Limit]),
    in_fresh_process(['-g', Goal, 'bench/size.pl'], Delay).

:- public print_cost/2, print_delay/3.

print_cost(Name, Size) :-
    large(Name, Size, Goal),
    seconds(Goal, 1, Seconds),
    duration(Seconds, Time),
    megabytes("VmHWM", Memory),
    format("\"~s, ~D MB\".~n", [Time, Memory]).

print_delay(Name, Size, Limit) :-
    large(Name, Size, Goal),
    garbage_collect,
    get_time(Start),
    catch(call_with_time_limit(Limit, ( repeat, \+ Goal )), time_limit_exceeded, true),
    get_time(End),
    Delay is End - Start - Limit,
    format("~q.~n", [Delay]).

%   It leaves a residual and a type, and wakes the residual.
cycle(N) :-
    neg_post(member(N, List)),
    neg(Y^(X = f(N, Y))),
    List = [X|_].
