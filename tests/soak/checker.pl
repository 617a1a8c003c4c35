:- module(soak_checker,
          [ check_seed/3,           % +Seed, -Instances, -Faults
            check_case/5            % +Case, +Ways, +Tuples, -Instances, -Faults
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(choice).
:- use_module(generator).
:- use_module(oracle).
:- use_module(program).
:- use_module(terms).
:- use_module(ways).

/** <module> Holds the library's outcomes against the oracle's verdicts

An instance is one case, one tuple of ground values for its globals, and one way
in. It counts only if the oracle is sure and the contract covers it.
*/

ways_per_case(5).
tuples_per_case(24).

%!  check_seed(+Seed:integer, -Instances:integer, -Faults:list) is det.

check_seed(Seed, Instances, Faults) :-
    seed(Seed),
    once(random_case(Case)),
    ways_per_case(Count),
    length(Ways, Count),
    maplist(random_way(Case), Ways),
    random_tuples(Case, Tuples),
    check_case(Case, Ways, Tuples, Instances, Faults).

random_tuples(Case, Tuples) :-
    Case = case(Globals, _, _, _),
    pairs_values(Globals, Sorts),
    tuples_per_case(Count),
    findall(Tuple, ( between(1, Count, _), random_tuple(Case, Sorts, Tuple) ), All),
    sort(All, Tuples).

random_tuple(Case, Sorts, Tuple) :-
    (   Sorts = [Sort, Sort|Rest],
        chance(15)
    ->  maplist(random_value(Case), [Sort|Rest], [Value|Values]),
        Tuple = [Value, Value|Values]
    ;   maplist(random_value(Case), Sorts, Tuple)
    ).

random_value(Case, Sort, Value) :-
    (   is_more_than_arithmetic(Case),
        chance(20)
    ->  pick([a, b, f(a)], Value)
    ;   sample(Sort, Value)
    ).

is_more_than_arithmetic(case(_, Negations, _, _)) :-
    forall(member(neg(Goal, _), Negations),
           ( subsumes_term((_ ; _), Goal), arg(_, Goal, Branch), subsumes_term(_ = a, Branch), \+ ground(Branch) )).

%!  check_case(+Case, +Ways:list, +Tuples:list, -Instances:integer, -Faults:list) is det.
%
%   Faults holds at most one fault(Kind, Case, Way, Tuple, Outcome) for each way.

check_case(Case, Ways, Tuples, Instances, Faults) :-
    Case = case(Pairs, Negations, Storage, Clauses),
    pairs_keys(Pairs, Globals),
    load_oracle(Clauses),
    verdicts(Globals, Negations, Tuples, Verdicts),
    pairs_keys_values(All, Tuples, Verdicts),
    include(is_covered(Case), All, Covered),
    load_program(Storage, Clauses, Module),
    foldl(check_way(Case, Module, Covered), Ways, 0-Faults, Instances-[]).

is_covered(Case, Tuple-verdict(_, Licences)) :-
    (   ( memberchk(non_number, Licences) ; has_stray_value(Case, Tuple) )
    ->  is_more_than_arithmetic(Case),
        % An earlier negation may rule out the branch that is no arithmetic.
        Case = case(_, [_], _, _)
    ;   true
    ).

has_stray_value(case(Globals, _, _, _), Tuple) :-
    nth1(Place, Globals, _-Sort),
    memberchk(Sort, [int, rat, num, ints]),
    nth1(Place, Tuple, Value),
    memberchk(Value, [a, b, f(a)]).

check_way(Case, Module, Covered, Way, Count0-Faults, Count-Rest) :-
    include(suits(Case, Way), Covered, Suited),
    pairs_keys(Suited, Tuples),
    (   Tuples == []
    ->  Outcomes = []
    ;   outcomes(Way, Module, Case, Tuples, Outcomes)
    ),
    exclude(==(uncovered), Outcomes, Counted),
    length(Counted, Length),
    Count is Count0 + Length,
    pairs_keys_values(Results, Suited, Outcomes),
    (   member((Tuple-Verdict)-Outcome, Results),
        fault(Way, Tuple, Verdict, Outcome, Kind),
        \+ is_error_of_other_values(Kind, Case, Way, Tuple)
    ->  Faults = [fault(Kind, Case, Way, Tuple, Outcome)|Rest]
    ;   Faults = Rest
    ).

%   A solver raises when its own variable gets a non-number, and neg_if/3 hands Cond to the solvers.
%   A value given first may leave a goal that is wholly arithmetic.
%   The ways that ask for the goal to hold are the opposite of one negation, not of two.
suits(Case, way(Entry, Binding, Ranges, _), Tuple-_) :-
    \+ ( has_stray_value(Case, Tuple),
         ( Ranges \== none ; Entry = if(_) ; Binding == first_before )
       ),
    \+ ( asks_for_solution(Entry),
         Case = case(_, [_, _|_], _, _)
       ).

%   Some ways run the goal on values of their own choice, or run a ground part out of its turn. And an
%   answer may bind a global, as a positive goal would, to a value for which the goal does raise.
is_error_of_other_values(raised(Name), Case, way(Entry, Binding, _, Replay), Tuple) :-
    memberchk(Name, [type_error, domain_error, evaluation_error, instantiation_error, undecided]),
    (   Replay == replayed
    ;   memberchk(Entry, [neg_simplify, neg_label, if(_)])
    ;   Binding \== before,
        may_bind_a_global(Case, Entry),
        raises_nearby(Name, Case, Tuple)
    ),
    !.

may_bind_a_global(case(Globals, Negations, _, _), Entry) :-
    (   ( Globals = [_, _|_] ; Negations = [_, _|_] ; Entry = truth(_) )
    ;   Negations = [neg(Goal, _)],
        sub_term(Part, Goal),
        member(Form, [neg(_, _), (_ -> _), \+ _, {_}]),
        subsumes_term(Form, Part)
    ),
    !.

raises_nearby(Name, case(Pairs, Negations, _, _), Tuple) :-
    pairs_keys(Pairs, Globals),
    findall(Nearby, ( select(_, Tuple, Value, Nearby), member(Value, [a, b, 0, 1, -1, 2, []|Tuple]) ), Tuples),
    verdicts(Globals, Negations, Tuples, Verdicts),
    member(verdict(_, Licences), Verdicts),
    ( memberchk(error, Licences) ; memberchk(Name, Licences) ).

asks_for_solution(truth(1)).
asks_for_solution(if(then)).

fault(_, _, verdict(_, Licences), raised(Ball), Kind) :- !,
    (   Ball = error(Formal, _)
    ->  functor(Formal, Name, _),
        \+ memberchk(error, Licences),
        \+ memberchk(Name, Licences),
        Kind = raised(Name)
    ;   Kind = Ball
    ).
fault(Way, Tuple, verdict(Truth, _), Outcome, Kind) :-
    arg(1, Way, Entry),
    (   admits(Way, Tuple),
        ( asks_for_solution(Entry) -> Truth == false ; Truth == true )
    ->  Expected = 1
    ;   Expected = 0
    ),
    ( Outcome = at_least(Count) -> true ; Count = Outcome ),
    integer(Count),
    (   Count > Expected
    ->  (   Expected =:= 0
        ->  Kind = wrong_success
        ;   Entry \== if(then),
            Kind = duplicate
        )
    ;   Count < Expected,
        integer(Outcome),
        Kind = wrong_failure
    ).
