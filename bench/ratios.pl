:- module(bench_ratios, [main/0]).
:- use_module(workloads).

/** <module> Runs each workload beside its rival, and prints a table of CPU times

Arguments choose workloads by a part of their name. Each time is the best of several runs.
*/

runs(5).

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
    (   exclude([Word]>>sub_atom(Word, _, _, _, swipl), Wanted, [Word|Words])
    ->  once(( member(Part, [Word|Words]), sub_string(Name, _, _, _, Part) ))
    ;   true
    ).

compare_with_rival(Name, Target, Repeats, Setup, Ours, Rival) :-
    once(bench_workloads:Setup),
    findall(Result, once(call(bench_workloads:Ours, Result)), [OurResult]),
    findall(Result, once(call(bench_workloads:Rival, Result)), [RivalResult]),
    assertion(OurResult == RivalResult),
    runs(Runs),
    findall(OurTime-RivalTime,
            ( between(1, Runs, _), seconds(Ours, Repeats, OurTime), seconds(Rival, Repeats, RivalTime) ),
            Pairs),
    pairs_keys_values(Pairs, OurTimes, RivalTimes),
    min_list(OurTimes, OurBest),
    min_list(RivalTimes, RivalBest),
    row(Name, OurBest, RivalBest, Target).

%   The time is the process's, so that it counts the thread that collects our handles.
seconds(Goal, Repeats, Seconds) :-
    garbage_collect,
    statistics(process_cputime, Start),
    forall(between(1, Repeats, _), call(bench_workloads:Goal, _)),
    statistics(process_cputime, End),
    Seconds is (End - Start) / Repeats.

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

duration(Seconds, Text) :-
    (   Seconds < 0.001
    ->  format(string(Text), "~1f us", [Seconds * 1e6])
    ;   format(string(Text), "~1f ms", [Seconds * 1e3])
    ).

%   Z3 reports the time of the tactic alone, so its parsing is left out.
compare_with_z3(Links) :-
    chain_goal(Links, X, Goal, Locals),
    runs(Runs),
    aggregate_all(min(Time), ( between(1, Runs, _), seconds(negated_chain(Goal, Locals, X), 1, Time) ), Ours),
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
