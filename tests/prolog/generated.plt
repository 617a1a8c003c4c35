:- module(test_generated, []).
:- use_module(library(plunit)).
:- use_module('../soak/soak', [soak/5]).

/** <module> A slice of `make soak`

A fault is printed, shrunk, with its seed.
*/

:- begin_tests(generated).

test(goals_with_constraints_agree_with_plain_prolog, Faults == 0) :-
    soak(constraints, 1, 120_000, _, Faults).

test(library_calls_agree_with_plain_prolog, Faults == 0) :-
    soak(libraries, 1, 40_000, _, Faults).

test(procedures_agree_with_plain_prolog, Faults == 0) :-
    soak(procedures, 1, 40_000, _, Faults).

test(datalog_agrees_with_its_model, Faults == 0) :-
    soak(datalog, 1, 20_000, _, Faults).

:- end_tests(generated).
