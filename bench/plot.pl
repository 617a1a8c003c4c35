:- module(bench_plot, [main/0]).
:- use_module(measure).
:- use_module(workloads).

/** <module> The data for growth.gp: links, and milliseconds for neg/2 and by hand
*/

%!  main is det.

main :-
    forall(member(Links, [100, 300, 1_000, 3_000, 10_000, 30_000, 100_000]),
           ( chain_runs(Links, Ours, Rival),
             maplist(best_milliseconds, [Ours, Rival], [OurTime, RivalTime]),
             format("~d ~3f ~3f~n", [Links, OurTime, RivalTime])
           )).

best_milliseconds(Goal, Milliseconds) :-
    aggregate_all(min(Seconds), ( between(1, 3, _), seconds(call(Goal, _), 1, Seconds) ), Best),
    Milliseconds is Best * 1000.
