:- module(bench_load, [main/0]).
:- use_module(measure).

/** <module> The CPU time to load library(negsimp): the median of 21 fresh processes
*/

%!  main is det.

main :-
    Goal = "statistics(process_cputime, A), use_module(library(negsimp)), statistics(process_cputime, B),
            T is B - A, format('~q.~n', [T])",
    findall(Time, ( between(1, 21, _), in_fresh_process(['-g', Goal], Time) ), Times),
    msort(Times, Sorted),
    nth1(11, Sorted, Median),
    duration(Median, Text),
    format("Loading the library: ~s~n", [Text]).
