:- module(negsimp_lint, []).
:- use_module(library(check)).

/** <module> Loads the files on the command line and runs check/0, with warnings as errors

scripts/lint-prolog.sh runs it on all the Prolog of the project.
*/

:- public lint/0.

% It halts by itself, so that a program's `initialization(main, main)` never starts.
lint :-
    current_prolog_flag(argv, Files),
    forall(member(File, Files), load_files(user:File, [if(not_loaded), imports([])])),
    check,
    (   statistics(errors, 0),
        statistics(warnings, 0)
    ->  halt(0)
    ;   halt(1)
    ).
