:- module(example_schedule, [main/0]).
:- use_module(library(clpfd)).
:- use_module(library(negsimp)).

/** <module> A schedule in which no moment is shared by two tasks

    swipl -p library=prolog -g main -t halt examples/schedule.pl

The model says just that, with the moment as a local variable. negsimp eliminates
it, and posts the usual "one ends before the other starts" as a CLP(FD) constraint.
*/

%   job(Name, Hours, EarliestStart, Deadline), all on one machine.
job(cut,    2, 0, 6).
job(drill,  3, 1, 6).
job(paint,  2, 0, 12).
job(polish, 1, 9, 12).

precedes(cut, paint).
precedes(paint, polish).

running(task(_, Start, Hours), Moment) :-
    Start #=< Moment,
    Moment #< Start + Hours.

apart(A, B) :-
    neg_post(Moment^(running(A, Moment), running(B, Moment))).

all_apart([]).
all_apart([Task|Tasks]) :-
    maplist(apart(Task), Tasks),
    all_apart(Tasks).

task(job(Name, Hours, Earliest, Deadline), task(Name, Start, Hours), Start) :-
    Start #>= Earliest,
    Start + Hours #=< Deadline.

in_order(Tasks, First-Second) :-
    memberchk(task(First, Start, Hours), Tasks),
    memberchk(task(Second, Later, _), Tasks),
    Start + Hours #=< Later.

schedule(Tasks) :-
    findall(job(Name, Hours, Earliest, Deadline), job(Name, Hours, Earliest, Deadline), Jobs),
    maplist(task, Jobs, Tasks, Starts),
    findall(First-Second, precedes(First, Second), Order),
    maplist(in_order(Tasks), Order),
    all_apart(Tasks),
    label(Starts).

%!  main is det.

main :-
    findall(Tasks, schedule(Tasks), Schedules),
    length(Schedules, Count),
    format("There are ~d schedules. The first:~n", [Count]),
    Schedules = [First|_],
    sort(2, @=<, First, ByStart),
    forall(member(task(Name, Start, Hours), ByStart),
           ( End is Start + Hours,
             format("  ~w~t~10|~d to ~d~n", [Name, Start, End])
           )).
