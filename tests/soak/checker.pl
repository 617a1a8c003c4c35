:- module(soak_checker,
          [ check_seed/4,           % +Family, +Seed, -Instances, -Faults
            check_case/5            % +Case, +Ways, +Tuples, -Instances, -Faults
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(choice).
:- use_module(exceptions).
:- use_module(families).
:- use_module(program).
:- use_module(ranges).
:- use_module(ways).

/** <module> Holds the library's outcomes against the oracle's verdicts

An instance is one case, one version of its program, one tuple of ground values
for its globals, and one way in. It counts only if the oracle is sure. Any
disagreement is a fault, as is a time-out, unless `exceptions.pl` finds that the
contract leaves it out.
*/

%!  check_seed(+Family:atom, +Seed:integer, -Instances:integer, -Faults:list) is det.

check_seed(Family, Seed, Instances, Faults) :-
    seed(Seed),
    once(random_case(Family, Case, Tuples)),
    random_ways(Case, Ways),
    check_case(Case, Ways, Tuples, Instances, Faults).

%!  check_case(+Case, +Ways:list, +Tuples:list, -Instances:integer, -Faults:list) is det.
%
%   Faults holds at most one fault(Kind, Case, Way, Tuple, Outcome) for each way and version.

check_case(Case, Ways, Tuples, Instances, Faults) :-
    compile_ways(Case, Ways),
    Case = case(_, _, _, _, Versions),
    foldl(check_version(Case, Ways, Tuples), Versions, 0-Faults, Instances-[]).

check_version(Case, Ways, Tuples, Clauses, State0, State) :-
    Case = case(Family, Pairs, Negations, Storage, _),
    pairs_keys(Pairs, Globals),
    verdicts(Family, Clauses, Globals, Negations, Tuples, Verdicts),
    pairs_keys_values(All, Tuples, Verdicts),
    exclude(subsumes_term(_-unsure), All, Judged),
    load_program(Storage, Clauses),
    foldl(check_way(Case, Clauses, Judged), Ways, State0, State).

check_way(Case, Clauses, Judged, Way, Count0-Faults, Count-Rest) :-
    way_part(ranges, Way, Ranges),
    exclude(is_refused(Ranges), Judged, Given),
    pairs_keys(Given, Tuples),
    outcomes(Way, Case, Tuples, Outcomes),
    exclude(==(uncovered), Outcomes, Counted),
    length(Counted, Length),
    Count is Count0 + Length,
    pairs_keys_values(Results, Given, Outcomes),
    (   member((Tuple-Verdict)-Outcome, Results),
        fault(Way, Tuple, Verdict, Outcome, Kind),
        \+ is_excepted(Kind, Case, Clauses, Way, Tuple-Verdict)
    ->  Faults = [fault(Kind, Case, Way, Tuple, Outcome)|Rest]
    ;   Faults = Rest
    ).

%   The test's own constraints would raise on these values, with no negation at all.
is_refused(Ranges, Tuple-_) :-
    standing(Ranges, Tuple, ill_typed).

fault(_, _, verdict(_, Errors), raised(Ball), Kind) :- !,
    (   Ball = error(Formal, _)
    ->  functor(Formal, Name, _),
        \+ memberchk(Name, Errors),
        Kind = raised(Name)
    ;   Kind = Ball
    ).
fault(Way, Tuple, verdict(Truth, _), Outcome, Kind) :-
    way_part(ranges, Way, Ranges),
    Truth == undefined,
    standing(Ranges, Tuple, inside),
    !,
    ( integer(Outcome) ; Outcome = at_least(Count), Count > 0 ),
    Kind = undefined_made_definite.
fault(_, _, _, undefined, wrongly_undefined) :- !.
fault(Way, Tuple, verdict(Truth, _), Outcome, Kind) :-
    expected(Way, Tuple, Truth, Least, Most),
    ( Outcome = at_least(Count) -> true ; Count = Outcome ),
    integer(Count),
    (   Count > Most
    ->  (   Most =:= 0
        ->  Kind = wrong_success
        ;   \+ way_part(entry, Way, if(then)),
            Kind = duplicate
        )
    ;   Count < Least,
        integer(Outcome),
        Kind = wrong_failure
    ).

expected(Way, Tuple, Truth, Least, Most) :-
    way_part(ranges, Way, Ranges),
    way_part(entry, Way, Entry),
    (   standing(Ranges, Tuple, outside)
    ->  Least-Most = 0-0
    ;   Truth == either
    ->  Least-Most = 0-1
    ;   ( asks_for_solution(Entry) -> Truth == false ; Truth == true )
    ->  Least-Most = 1-1
    ;   Least-Most = 0-0
    ).
