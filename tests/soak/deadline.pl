:- module(soak_deadline,
          [ within_cpu_time/2       % +Seconds, :Goal
          ]).
:- use_module(library(time)).

/** <module> A limit on CPU time, which a busy machine cannot trip
*/

:- meta_predicate within_cpu_time(+, 0).

%!  within_cpu_time(+Seconds:number, :Goal) is semidet.
%
%   As once/1, but throws `time_limit_exceeded` after about that much CPU time.

within_cpu_time(Seconds, Goal) :-
    statistics(cputime, Start),
    End is Start + Seconds,
    setup_call_cleanup(watch(Seconds, End), once(Goal), stop_watching).

watch(Delay, End) :-
    alarm(Delay, look(End), Alarm, []),
    nb_setval(soak_alarm, Alarm).

stop_watching :-
    nb_getval(soak_alarm, Alarm),
    remove_alarm(Alarm).

%   It rings again after throwing, in case the ball is swallowed.
look(End) :-
    stop_watching,
    watch(1, End),
    statistics(cputime, Now),
    (   Now >= End
    ->  throw(time_limit_exceeded)
    ;   true
    ).
