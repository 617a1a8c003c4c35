:- module(negsimp_debug_check,
          [ check_property/2        % +Module:Property, -Result
          ]).
:- use_module('../../negsimp').
:- use_module('../core').
:- use_module(worker).
:- use_module('../program/declarations').
:- use_module('../solvers/solvers').
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3, nth1/4, reverse/2]).

/** <module> Tests an existence property against the real predicate

The core supplies the trials. The verdict on one is `holds`, `raised(Error)` for an
error that the property allows, refuted(Why, Instance) or unknown(Why).
*/

trial_count(100).
%   Inferences for one call, and for all the calls with bound outputs that follow it.
inference_limit(call,  1_000_000).
inference_limit(bound,   100_000).
%   The check gives up after this many calls have run past the limit.
most_overruns(10).
%   For a trial that blocks, or that the inference limit cannot stop.
seconds_limit(5).
%   How many values are tried for an output that is bound beforehand, or left constrained.
sample_count(8).

%   It lasts as long as the worker, which is one check.
:- thread_local sampled/2.

%!  check_property(+Qualified, -Result) is det.

check_property(Qualified, Result) :-
    copy_term_nat(Qualified, Copy),
    property_parts(Copy, Module, _, Property),
    trial_count(Count),
    property_trials(Property, Count, Trials),
    functor(Property, Kind, _),
    most_overruns(Overruns),
    with_worker(Worker, verdicts(Trials, Worker, Kind, Module, Overruns, Verdicts)),
    result(Verdicts, Trials, Result).

result(Verdicts, Trials, Result) :-
    (   memberchk(refuted(Why, Instance), Verdicts)
    ->  Result = counterexample(Why, Instance)
    ;   memberchk(unknown(Why), Verdicts)
    ->  Result = inconclusive(Why)
    ;   \+ memberchk(holds, Verdicts),
        Verdicts = [raised(Error)|_],
        Trials = [trial(Atom, _, _)|_]
    ->  Result = inconclusive(raised(Error, Atom))
    ;   length(Verdicts, Tried),
        Result = no_counterexample(Tried)
    ).

verdicts([], _, _, _, _, []).
verdicts([Trial|Trials], Worker, Kind, Module, Overruns0, [Verdict|Verdicts]) :-
    seconds_limit(Seconds),
    (   in_worker(Worker, Seconds, verdict(Kind, Module, Trial, Verdict))
    ->  true
    ;   Trial = trial(Atom, _, _),
        Verdict = unknown(time_limit(Atom))
    ),
    (   Verdict = unknown(inference_limit(_))
    ->  Overruns is Overruns0 - 1
    ;   Overruns = Overruns0
    ),
    (   ( Verdict = refuted(_, _) ; Verdict = unknown(time_limit(_)) ; Overruns =:= 0 )
    ->  Verdicts = []
    ;   verdicts(Trials, Worker, Kind, Module, Overruns, Verdicts)
    ).

verdict(complement, Module, trial(Atom, _, Complement), Verdict) :-
    !,
    truth(Module:Atom, Truth),
    truth(Complement, Opposite),
    strip_module(Complement, _, Other),
    complement_verdict(Truth, Opposite, Atom, Other, Verdict).
verdict(exists, Module, trial(Atom, Outputs, [Types]), Verdict) :-
    !,
    truth((Module:Atom, maplist(type_set, Outputs, Types)), Truth),
    (   Truth == true
    ->  Verdict = holds
    ;   Truth == false
    ->  Verdict = refuted(missing_output(Types), Atom)
    ;   stop_verdict(Truth, Atom, Verdict)
    ).
verdict(Kind, Module, Trial, Verdict) :-
    Trial = trial(Atom, Outputs, Subtypes),
    length(Subtypes, Most),
    outputs(Module:Atom, Outputs, Most, Found, End),
    (   wrong_output(Found, Subtypes, Why, Culprit)
    ->  instance(Trial, Culprit, Instance),
        Verdict = refuted(Why, Instance)
    ;   End \== complete,
        \+ is_allowed_error(Kind, End)
    ->  stop_verdict(End, Atom, Verdict)
    ;   Kind == eu,
        member(Types, Subtypes),
        \+ ( member(Values, Found), have_types(Types, Values) )
    ->  Verdict = refuted(missing_output(Types), Atom)
    ;   unsteady_instance(Module, Trial, Found, Instance)
    ->  Verdict = refuted(not_steadfast, Instance)
    ;   End == complete
    ->  Verdict = holds
    ;   Verdict = End
    ).

% A negation may take an atom that raises as false, but its complement must add no error.
complement_verdict(Truth, Opposite, Atom, Other, Verdict) :-
    (   memberchk(Truth-Opposite, [true-false, false-true])
    ->  Verdict = holds
    ;   Truth-Opposite == true-true
    ->  Verdict = refuted(both_true(Other), Atom)
    ;   Truth-Opposite == false-false
    ->  Verdict = refuted(both_false(Other), Atom)
    ;   is_allowed_error(complement, Truth),
        ( Opposite == true ; is_allowed_error(complement, Opposite) )
    ->  Verdict = Truth
    ;   memberchk(Truth, [true, false])
    ->  stop_verdict(Opposite, Other, Verdict)
    ;   stop_verdict(Truth, Atom, Verdict)
    ).

%   An instantiation error says that the outputs cannot be computed, not that there are none.
is_allowed_error(Kind, raised(error(Formal, _))) :-
    Kind \== eu,
    Formal \= instantiation_error,
    \+ says_nothing(Formal).

says_nothing(resource_error(_)).
says_nothing(existence_error(procedure, _)).
says_nothing(undecided(_)).

stop_verdict(raised(Error), Atom, Verdict) :-
    !,
    (   Error = error(Formal, _),
        \+ \+ says_nothing(Formal)
    ->  Verdict = unknown(raised(Error, Atom))
    ;   Verdict = refuted(raised(Error), Atom)
    ).
stop_verdict(Stop, Atom, unknown(Why)) :-
    Why =.. [Stop, Atom].

wrong_output(Found, _, unbound_output, Values) :-
    member(Values, Found),
    \+ ground(Values).
wrong_output(Found, Subtypes, outside_subtypes(Subtypes), Values) :-
    member(Values, Found),
    \+ ( member(Types, Subtypes), have_types(Types, Values) ).
wrong_output(Found, Subtypes, second_output(First), Second) :-
    member(Types, Subtypes),
    include(have_types(Types), Found, [First, Second|_]).

have_types(Types, Values) :-
    acyclic_term(Values),
    maplist(type_set, Values, Types).

instance(trial(Atom, Outputs, _), Values, Instance) :-
    copy_term(Atom-Outputs, Instance-Values).

%   A negation computes the outputs and then compares them. A call whose outputs are bound must agree.
unsteady_instance(Module, Trial, Found, Instance) :-
    candidates(Trial, Found, Candidates),
    Unsteady = unsteady(none),
    limited(bound,
            ( member(Values, Candidates),
              instance(Trial, Values, Call),
              disagrees(Module:Call, Values, Found),
              nb_setarg(1, Unsteady, call(Call))
            ), _),
    Unsteady = unsteady(call(Instance)).

disagrees(Call, Values, Found) :-
    catch(( has_solution(Call) -> Holds = true ; Holds = false ), error(_, _), Holds = raised),
    (   memberchk(Values, Found)
    ->  Holds == false
    ;   Holds == true,
        \+ ( member(Known, Found), maplist(same_value, Known, Values) )
    ).

same_value(Left, Right) :-
    (   number(Left),
        number(Right)
    ->  Left =:= Right
    ;   Left == Right
    ).

%   The outputs that were found, and then these with one changed to an input or to a small value.
candidates(trial(Atom, _, Subtypes), Found, Candidates) :-
    findall(Values,
            ( member(Types, Subtypes),
              (   member(Base, Found)
              ;   Found == [],
                  once(maplist(sample, Types, Base))
              ),
              nth1(Place, Types, Type),
              ( compound(Atom), arg(_, Atom, Value), ground(Value) ; sample(Type, Value) ),
              nth1(Place, Base, _, Others),
              nth1(Place, Values, Value, Others),
              have_types(Types, Values)
            ),
            Changed),
    append(Found, Changed, Candidates).

sample(Type, Value) :-
    (   sampled(Type, Trials)
    ->  true
    ;   sample_count(Count),
        property_trials(exists(sample(i(Type))), Count, Trials),
        assertz(sampled(Type, Trials))
    ),
    member(trial(sample(Value), _, _), Trials).

%   The distinct outputs, up to one more than Most. End is `complete`, or what kept it from finding all.
outputs(Goal, Outputs, Most, Found, End) :-
    State = found([], complete),
    limited(call,
            ( output(Goal, Outputs, State),
              arg(1, State, Earlier),
              \+ ( member(Known, Earlier), Known == Outputs ),
              nb_setarg(1, State, [Outputs|Earlier]),
              ( \+ ground(Outputs) ; length(Earlier, Most) )
            ), Stop),
    State = found(Newest, Doubt),
    reverse(Newest, Found),
    (   memberchk(Stop, [true, false])
    ->  End = Doubt
    ;   End = Stop
    ).

%   A constrained output may have one value, many or none. Samples can show only that it has many.
output(Goal, Outputs, State) :-
    call_residue_vars(Goal, Pending),
    term_variables(Outputs, Unbound),
    (   maplist(attvar, Unbound),
        Unbound \== []
    ->  nb_setarg(2, State, constrained_output),
        maplist(try_value, Unbound)
    ;   true
    ),
    is_solvable(Pending),
    term_attvars(Outputs, Constrained),
    maplist(del_attrs, Constrained).

try_value(Var) :-
    type_get(Var, Type),
    sample(Type, Value),
    catch(Var = Value, error(type_error(_, _), _), fail).

truth(Goal, Truth) :-
    limited(call, has_solution(Goal), Truth).

has_solution(Goal) :-
    call_residue_vars(Goal, Pending),
    is_solvable(Pending).

%   Succeeding with constraints pending shows nothing, so their negation is decided.
is_solvable(Pending) :-
    term_attvars(Pending, Vars),
    (   Vars == []
    ->  true
    ;   copy_term(Vars, _, Goals),
        term_variables(Goals, Locals),
        (   member(Var, Vars),
            solver_of(Var, Solver),
            Solver \== clpfd
        ->  true
        ;   Solver = user
        ),
        foldl(conjoined(Solver), Goals, true, Constraints),
        \+ neg(Constraints, Locals)
    ).

conjoined(Solver, Goal, Others, (Others, Module:Goal)) :-
    (   Goal = {_}
    ->  Module = Solver
    ;   Module = user
    ).

%   Runs Goal once and undoes it. Stop is `true`, `false`, raised(Ball) or `inference_limit`.
%   The inferences are counted too, as Goal may catch the exception that the limit throws.
limited(Purpose, Goal, Stop) :-
    inference_limit(Purpose, Limit),
    statistics(inferences, Before),
    catch(call_with_inference_limit(( \+ Goal -> Ended = false ; Ended = true ), Limit, _),
          Ball,
          raised(Ball, Ended)),
    statistics(inferences, After),
    (   ( var(Ended) ; After - Before >= Limit )
    ->  Stop = inference_limit
    ;   Stop = Ended
    ).

% The context of a stack overflow is a long backtrace.
raised(Ball, raised(Short)) :-
    (   subsumes_term(error(resource_error(_), _), Ball)
    ->  Ball = error(Formal, _),
        Short = error(Formal, _)
    ;   Short = Ball
    ).
