:- module(negsimp_test_runner, [main/0]).
:- use_module(library(plunit)).

/** <module> Runs plunit suites

    swipl -p library=prolog -g main -t halt tests/prolog/run.pl [-- SUITE.plt ...]

With no suite named, it runs all those in this folder. An error or a warning
while they load counts as a failure, and so does a blocked test.
*/

:- dynamic summary/1.
:- multifile user:message_hook/3.

user:message_hook(plunit(Summary), silent, _) :-
    is_dict(Summary),
    asserta(summary(Summary)),
    fail.

%!  main is det.
%
%   Prints `N passed, N failed`, and halts with status 1 unless all is well.

main :-
    suites(Suites),
    forall(member(Suite, Suites), load_files(user:Suite, [if(not_loaded), imports([])])),
    statistics(errors, Errors),
    statistics(warnings, Warnings),
    (   run_tests
    ->  Least = 0
    ;   Least = 1
    ),
    count(passed, Passed),
    maplist(count, [failed, timeout, blocked, sto], Counts),
    sum_list(Counts, Counted),
    Failed is max(Least, Counted) + Errors + Warnings,
    format("~N~d passed, ~d failed~n", [Passed, Failed]),
    (   Failed =:= 0,
        Passed > 0
    ->  halt(0)
    ;   halt(1)
    ).

suites(Suites) :-
    (   current_prolog_flag(argv, Suites),
        Suites \== []
    ->  true
    ;   module_property(negsimp_test_runner, file(File)),
        file_directory_name(File, Folder),
        directory_file_path(Folder, '*.plt', Pattern),
        expand_file_name(Pattern, Suites)
    ).

count(Key, Count) :-
    (   once(summary(Summary)),
        get_dict(Key, Summary, Found)
    ->  Count = Found
    ;   Count = 0
    ).
