:- module(soak_families,
          [ family/1,               % ?Family
            random_case/3,          % +Family, -Case, -Tuples
            verdicts/6              % +Family, +Clauses, +Globals, +Negations, +Tuples, -Verdicts
          ]).
:- use_module(library(pairs)).
:- use_module(bottom_up).
:- use_module(calls).
:- use_module(choice).
:- use_module(datalog).
:- use_module(generator).
:- use_module(oracle).
:- use_module(plain).
:- use_module(procedures).

/** <module> The families of cases, each with its generator and its oracle

A case is case(Family, Globals, Negations, Storage, Versions):

  - Globals holds Var-Sort, and Negations holds neg(Goal, Locals).
  - Versions holds one list of clauses, or two if the program changes while the negations stay the same.
  - Storage is `dynamic`, `static`, or `incremental` for static rules over incremental facts.

A tuple is a list of ground values for the globals.
*/

%!  family(?Family:atom) is nondet.

family(constraints).
family(libraries).
family(procedures).
family(datalog).

%!  random_case(+Family:atom, -Case, -Tuples:list) is det.

random_case(constraints, Case, Tuples) :- constraint_case(Case, Tuples).
random_case(libraries, Case, Tuples) :- library_case(Case, Tuples).
random_case(procedures, Case, Tuples) :-
    (   chance(25)
    ->  textbook_case(Case, Tuples)
    ;   repeat,
        once(procedure_case(Case, Tuples)),
        ( chance(20) ; has_both_truths(Case, Tuples) )
    ->  true
    ).
random_case(datalog, Case, Tuples) :- datalog_case(Case, Tuples).

%   Most random procedures always fail, which tells less.
has_both_truths(case(Family, Pairs, Negations, _, [Clauses|_]), Tuples) :-
    pairs_keys(Pairs, Globals),
    verdicts(Family, Clauses, Globals, Negations, Tuples, Verdicts),
    memberchk(verdict(true, _), Verdicts),
    memberchk(verdict(false, _), Verdicts).

%!  verdicts(+Family:atom, +Clauses:list, +Globals:list, +Negations:list, +Tuples:list, -Verdicts:list) is det.
%
%   For each tuple, `unsure` or verdict(Truth, Errors). Truth says whether all the negations hold: `true`,
%   `false`, `undefined` in the well-founded model, or `either` if that depends on which atom is taken as
%   false. Errors names those that may be raised.

verdicts(constraints, Clauses, Globals, Negations, Tuples, Verdicts) :-
    constraint_verdicts(Clauses, Globals, Negations, Tuples, Verdicts).
verdicts(libraries, Clauses, Globals, Negations, Tuples, Verdicts) :-
    plain_verdicts(Clauses, Globals, Negations, Tuples, Verdicts).
verdicts(datalog, Clauses, Globals, Negations, Tuples, Verdicts) :-
    model_verdicts(Clauses, Globals, Negations, Tuples, Verdicts).
verdicts(procedures, Clauses, Globals, Negations, Tuples, Verdicts) :-
    plain_verdicts(Clauses, Globals, Negations, Tuples, Verdicts).
