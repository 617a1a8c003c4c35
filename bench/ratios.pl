:- module(bench_ratios, [main/0]).
:- use_module(measure).
:- use_module(workloads).

/** <module> Runs each workload beside its rival, and prints a table of CPU times

Arguments choose workloads by a part of their name. Each time is the best of several runs.
*/

runs(9).

%!  main is det.

main :-
    current_prolog_flag(argv, Wanted),
    format("| Workload / rival | Ours | Rival | Ratio | Target |~n|---|--:|--:|--:|--:|~n"),
    forall(( workload(Name, Target, Repeats, Setup, Ours, Rival),
             is_wanted(Wanted, Name)
           ),
           compare_with_rival(Name, Target, Repeats, Setup, Ours, Rival)),
    forall(is_wanted(Wanted, "Z3"), compare_with_z3(10_000)).

is_wanted(Wanted, Name) :-
    (   Wanted == []
    ->  true
    ;   once(( member(Part, Wanted), sub_string(Name, _, _, _, Part) ))
    ).

compare_with_rival(Name, Target, Repeats, Setup, Ours, Rival) :-
    once(bench_workloads:Setup),
    findall(Result, once(call(bench_workloads:Ours, Result)), [OurResult]),
    findall(Result, once(call(bench_workloads:Rival, Result)), [RivalResult]),
    assertion(OurResult == RivalResult),
    runs(Runs),
    findall(OurTime-RivalTime,
            ( between(1, Runs, _),
              seconds(call(bench_workloads:Ours, _), Repeats, OurTime),
              seconds(call(bench_workloads:Rival, _), Repeats, RivalTime)
            ),
            Pairs),
    pairs_keys_values(Pairs, OurTimes, RivalTimes),
    min_list(OurTimes, OurBest),
    min_list(RivalTimes, RivalBest),
    row(Name, OurBest, RivalBest, Target).

row(Name, Ours, Rival, Target) :-
    Ratio is Ours / Rival,
    (   Target == none
    ->  Verdict = ''
    ;   Ratio =< Target
    ->  Verdict = Target
    ;   format(atom(Verdict), "~w, missed", [Target])
    ),
    maplist(duration, [Ours, Rival], [OurText, RivalText]),
    format("| ~s | ~s | ~s | ~3g | ~w |~n", [Name, OurText, RivalText, Ratio, Verdict]).

%   Z3 reports the time of the tactic alone, so its parsing is left out.
compare_with_z3(Links) :-
    chain_runs(Links, Negated, _),
    runs(Runs),
    aggregate_all(min(Time), ( between(1, Runs, _), seconds(call(Negated, _), 1, Time) ), Ours),
    aggregate_all(min(Time), ( between(1, Runs, _), z3_seconds(Links, Time) ), Rival),
    row("`#=` chain of 10,000 locals / Z3's `qe-light`, `simplify`", Ours, Rival, 0.2).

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
