:- module(soak_plain,
          [ plain_verdicts/5,       % +Clauses, +Globals, +Negations, +Tuples, -Verdicts
            first_solution/1        % +Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(source).

/** <module> The truth of a negation without constraints: `\+` on the ground call

The goal runs as it is written, in a module that has never heard of negsimp.
There, `ground_negation.pl` stands in for the negations in its clauses.
*/

:- import_common(soak_reference).
:- use_module(soak_reference:ground_negation).

%!  plain_verdicts(+Clauses:list, +Globals:list, +Negations:list, +Tuples:list, -Verdicts:list) is det.

plain_verdicts(Clauses, Globals, Negations, Tuples, Verdicts) :-
    load_source(soak_reference, program, Clauses),
    findall(Verdict, ( member(Globals, Tuples), verdict(Negations, Verdict) ), Verdicts).

%   Past an atom that raised and was taken as false, the run may meet any other error.
verdict(Negations, Verdict) :-
    maplist(result, Negations, Results),
    findall(Name, ( member(raised(Formal), Results), functor(Formal, Name, _) ), Raised),
    (   ( memberchk(no_end, Results) ; memberchk(occurs_check, Raised) ; memberchk(unsure, Raised) )
    ->  Verdict = unsure
    ;   (   memberchk(solution, Results)
        ->  Truth = false
        ;   Raised == []
        ->  Truth = true
        ;   Truth = either
        ),
        (   Raised == []
        ->  Errors = []
        ;   union(Raised, [type_error, domain_error, evaluation_error, instantiation_error, existence_error], Errors)
        ),
        Verdict = verdict(Truth, Errors)
    ).

result(neg(Goal, _), Result) :-
    catch(( limited(\+ \+ finite_solution(Goal), Ended) -> ( Ended == true -> Result = solution ; Result = no_end )
          ; Result = none
          ),
          error(Formal, _),
          Result = raised(Formal)).

%   Some built-ins crash under the flag occurs_check, so a cycle is looked for afterwards.
finite_solution(Goal) :-
    soak_reference:Goal,
    (   acyclic_term(Goal)
    ->  true
    ;   throw(error(occurs_check, _))
    ).

limited(Goal, Ended) :-
    call_with_inference_limit(Goal, 5_000, Result),
    ( Result == inference_limit_exceeded -> Ended = false ; Ended = true ).

%!  first_solution(+Goal) is semidet.
%
%   Fails if Goal raises or takes too long.

first_solution(Goal) :-
    catch(limited(once(finite_solution(Goal)), Ended), error(_, _), fail),
    Ended == true.
