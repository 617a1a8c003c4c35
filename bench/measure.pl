:- module(bench_measure,
          [ seconds/3,              % :Goal, +Repeats, -Seconds
            duration/2,             % +Seconds, -Text
            megabytes/2,            % +Field, -Megabytes
            in_fresh_process/2      % +Arguments, -Term
          ]).

/** <module> Time and memory, for all the benchmarks
*/

:- meta_predicate seconds(0, +, -).

%!  seconds(:Goal, +Repeats:integer, -Seconds:float) is det.
%
%   The CPU time of one run. It is the process's, so that it counts the threads that
%   collect our handles and work on large terms.

seconds(Goal, Repeats, Seconds) :-
    garbage_collect,
    statistics(process_cputime, Start),
    (   forall(between(1, Repeats, _), Goal)
    ->  true
    ;   domain_error(goal_that_succeeds, failed)
    ),
    statistics(process_cputime, End),
    Seconds is (End - Start) / Repeats.

%!  duration(+Seconds:float, -Text:string) is det.

duration(Seconds, Text) :-
    (   Seconds < 0.000001
    ->  format(string(Text), "~2f us", [Seconds * 1e6])
    ;   Seconds < 0.001
    ->  format(string(Text), "~1f us", [Seconds * 1e6])
    ;   Seconds < 1
    ->  format(string(Text), "~1f ms", [Seconds * 1e3])
    ;   format(string(Text), "~2f s", [Seconds])
    ).

%!  megabytes(+Field:string, -Megabytes:integer) is det.
%
%   Field is "VmRSS" for the resident memory, or "VmHWM" for its peak.

megabytes(Field, Megabytes) :-
    read_file_to_string('/proc/self/status', Status, []),
    split_string(Status, "\n\t: ", "\n\t: ", Words),
    once(nextto(Field, Text, Words)),
    number_string(Kilobytes, Text),
    Megabytes is Kilobytes // 1024.

%!  in_fresh_process(+Arguments:list, -Term) is det.
%
%   Term is what another swipl writes, given these arguments.

in_fresh_process(Arguments, Term) :-
    current_prolog_flag(executable, Swipl),
    process_create(Swipl, ['-p', 'library=prolog', '--stack-limit=4g', '-t', halt|Arguments], [stdout(pipe(Out))]),
    call_cleanup(read_term(Out, Term, []), close(Out)).
