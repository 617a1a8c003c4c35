:- module(test_generated, []).
:- use_module(library(plunit)).
:- use_module('../soak/soak', [soak/4]).

/** <module> A slice of `make soak`

A fault is printed, shrunk, with its seed.
*/

:- begin_tests(generated).

test(negations_agree_with_plain_prolog, Faults == 0) :-
    soak(1, 250_000, _, Faults).

:- end_tests(generated).
