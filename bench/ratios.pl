:- module(bench_ratios, [main/0]).
:- use_module(everyday).
:- use_module(measure).
:- use_module(workloads).

/** <module> Runs each workload beside its rival, and prints a table of CPU times

Arguments choose workloads by a part of their name, or as `ground` or `open`. Each time is the best of several runs.
*/

runs(9).

%!  main is det.

main :-
    current_prolog_flag(argv, Wanted),
    forall(member(Kind, [ground, open]), compare_everyday(Wanted, Kind)),
    heading("Workload / rival"),
    forall(( workload(Name, Repeats, Setup, Ours, Rival),
             is_wanted(Wanted, Name)
           ),
           compare_workload(Name, Repeats, Setup, Ours, Rival)),
    forall(is_wanted(Wanted, "Z3"), compare_with_z3(10_000)).

heading(Title) :-
    format("| ~s | Ours | Rival | Ratio |~n|---|--:|--:|--:|~n", [Title]).

is_wanted(Wanted, Name) :-
    (   Wanted == []
    ->  true
    ;   once(( member(Part, Wanted), sub_string(Name, _, _, _, Part) ))
    ).

compare_everyday(Wanted, Kind) :-
    ( Kind == ground -> heading("Ground") ; heading("Open") ),
    findall(Log,
            ( everyday(Name, Kind, Rounds, Ours, Rival),
              ( memberchk(Kind, Wanted) -> true ; is_wanted(Wanted, Name) ),
              maplist(succeeding_rounds(Rounds), [Ours, Rival], [OurRounds, RivalRounds]),
              assertion(OurRounds == RivalRounds),
              best_times(all_rounds(Rounds, Ours), all_rounds(Rounds, Rival), 1, OurBest, RivalBest),
              row(Name, OurBest / Rounds, RivalBest / Rounds),
              Log is log(OurBest / RivalBest)
            ),
            Logs),
    (   Logs == []
    ->  true
    ;   sum_list(Logs, Sum),
        length(Logs, Count),
        format("| Geometric mean | | | ~3g |~n", [exp(Sum / Count)])
    ),
    nl.

succeeding_rounds(Rounds, Goal, Succeeding) :-
    findall(Round, ( between(1, Rounds, Round), call(bench_everyday:Goal, Round) ), Succeeding).

all_rounds(Rounds, Goal) :-
    (   between(1, Rounds, Round),
        call(bench_everyday:Goal, Round),
        fail
    ;   true
    ).

compare_workload(Name, Repeats, Setup, Ours, Rival) :-
    once(bench_workloads:Setup),
    findall(Result, once(call(bench_workloads:Ours, Result)), [OurResult]),
    findall(Result, once(call(bench_workloads:Rival, Result)), [RivalResult]),
    assertion(OurResult == RivalResult),
    best_times(call(bench_workloads:Ours, _), call(bench_workloads:Rival, _), Repeats, OurBest, RivalBest),
    row(Name, OurBest, RivalBest).

best_times(Ours, Rival, Repeats, OurBest, RivalBest) :-
    runs(Runs),
    findall(OurTime-RivalTime,
            ( between(1, Runs, _), seconds(Ours, Repeats, OurTime), seconds(Rival, Repeats, RivalTime) ),
            Pairs),
    pairs_keys_values(Pairs, OurTimes, RivalTimes),
    min_list(OurTimes, OurBest),
    min_list(RivalTimes, RivalBest).

row(Name, Ours, Rival) :-
    Ratio is Ours / Rival,
    maplist(duration, [Ours, Rival], [OurText, RivalText]),
    format("| ~s | ~s | ~s | ~3g |~n", [Name, OurText, RivalText, Ratio]),
    flush_output.

%   Z3 reports the time of the tactic alone, so its parsing is left out.
compare_with_z3(Links) :-
    chain_runs(Links, Negated, _),
    runs(Runs),
    aggregate_all(min(Time), ( between(1, Runs, _), seconds(call(Negated, _), 1, Time) ), Ours),
    aggregate_all(min(Time), ( between(1, Runs, _), z3_seconds(Links, Time) ), Rival),
    row("`#=` chain of 10,000 locals / Z3's `qe-light`, `simplify`", Ours, Rival).

z3_seconds(Links, Seconds) :-
    process_create(path(z3), ['-in'], [stdin(pipe(In)), stdout(pipe(Out))]),
    format(In, "(declare-const x0 Int)(assert (not (exists (", []),
    forall(between(1, Links, N), format(In, "(x~d Int)", [N])),
    format(In, ") (and", []),
    forall(( between(1, Links, Back), N is Links + 1 - Back, Previous is N - 1 ),
           format(In, " (= x~d (+ x~d 1))", [N, Previous])),
    format(In, " (> x~d 0)))))~n(apply (then qe-light simplify) :print_statistics true)~n", [Links]),
    close(In),
    read_string(Out, _, Report),
    close(Out),
    format(string(Bound), "(<= x0 (- ~d))", [Links]),
    assertion(sub_string(Report, _, _, _, Bound)),
    split_string(Report, " \n()", " \n()", Words),
    exclude(==(""), Words, Tokens),
    once(nextto(":time", Number, Tokens)),
    number_string(Seconds, Number).
