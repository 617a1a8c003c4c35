:- module(negsimp_least_model,
          [ least_model/5,          % +Loop, +Goal, :Runner, +Allowance, -Result
            first_turn/4            % +Loop, +Goal, -Truth, -Turn
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../core').
:- use_module('../plans/cache').
:- use_module('../program/clauses').
:- use_module(bounded).
:- use_module(decided).
:- use_module(twin).
:- use_module(well_founded).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Runs a pure goal that may repeat a call for ever

The goal's twin is a copy of its clauses in which the predicates that may repeat are tabled. Tabling ends
where Prolog goes round in a circle, but costs more, and may not end where Prolog finds a solution first. So
the two take turns, with ever larger allowances, and the first to end gives the result.

A loop is loop(Repeating, Callers, Constrains, Readings): the predicates to table, the others to copy, whether
a goal may leave constraints, and all predicates that the goal reaches. Each thread has its own twins.
*/

%   In a round of size N the goal has N inferences. Its twin has 512 N, and N / 4 cells for its tables, or 32 N
%   once a call has come again.
first_inferences(20_000).
%   The tables are emptied before a run if they have taken more cells than this, or there are more twins.
most_cells_kept(4_000_000).
most_twins(64).

:- thread_local twin/3,                     % Key, Stamps, Twins
                warm/1,                     % Repeating: the latest run of their twins ended first
                twin_rule/2,                % Name, Head
                walk/4,                     % Name, Head, Place, Carried: see walk_of/4
                walk_step/3,                % Name, Place, Next
                walk_end/3.                 % Name, Place, Carried
:- volatile twin/3, warm/1, twin_rule/2, walk/4, walk_step/3, walk_end/3.

:- meta_predicate least_model(+, +, 2, +, -).

%!  least_model(+Loop, +Goal, :Runner, +Allowance, -Result) is semidet.
%
%   Result is from call(Runner, Goal, Result), or from the same on Goal's twin. Runner must be det, and bind
%   nothing else. Allowance is `unlimited`, or within(Cells, Inferences) for the twin's one turn, after which it fails.
%   Within an allowance, a goal that may leave constraints is left to its twin, whose solutions have none.

least_model(Loop, Goal, Runner, Allowance, Result) :-
    (   Allowance == unlimited
    ->  decided_once(Runner-Goal, by_turns(Loop, Goal, Runner, Allowance), Result)
    ;   by_turns(Loop, Goal, Runner, Allowance, Result)
    ).

by_turns(Loop, Goal, Runner, Allowance, Result) :-
    (   ( is_taking_a_turn ; arg(1, Loop, []) )
    ->  Allowance == unlimited,
        call(Runner, Goal, Result)
    ;   first_inferences(Limit),
        Run = run(Loop, Goal, Runner),
        arg(1, Loop, Repeating),
        (   Allowance = within(_, _),
            arg(3, Loop, true)
        ->  twin_turn(Run, Limit, Allowance, Outcome),
            Outcome = ended(Result)
        ;   warm(Repeating),
            twin_of(Loop, _),
            warm(Repeating),
            twin_turn(Run, Limit, Allowance, ended(Found))
        ->  Result = Found
        ;   take_turns(Run, Limit, Allowance, Result)
        )
    ).

%!  first_turn(+Loop, +Goal, -Truth, -Turn) is semidet.
%
%   For a plan: most runs end soon, and need no more than a limit to guard them. Turn makes such a run, and binds
%   Truth to `true` or `false`. It fails if least_model/5 is needed.

first_turn(loop(Repeating, _, false, _), Goal, Truth, Turn) :-
    first_inferences(Limit),
    outside_decisions(IsOutside),
    Turn = ( IsOutside,
             \+ negsimp_least_model:warm(Repeating),
             (   call_with_inference_limit(Goal, Limit, Outcome)
             ->  Outcome \== inference_limit_exceeded,
                 '$tbl_delay_list'([]),
                 Truth = true
             ;   Truth = false
             )
           ).

take_turns(Run, Limit, Allowance, Result) :-
    Run = run(_, Goal, Runner),
    arg(1, Run, loop(_, _, _, Readings)),
    ( member(Head-_, Readings), predicate_property(Head, tabled) -> Tables = program ; Tables = none ),
    Plain = turn(call(Runner, Goal, Found), Limit, Tables),
    catch(( Plain -> Outcome = ended(Found) ; Outcome = cut_off ), error(resource_error(Kind), Context),
          Outcome = raised(error(resource_error(Kind), Context))),
    (   Outcome = ended(Result)
    ->  true
    ;   twin_turn(Run, Limit, Allowance, Twin),
        (   Twin = ended(Result)
        ->  true
        ;   Outcome = raised(Error)
        ->  throw(Error)
        ;   Allowance == unlimited,
            (   Twin == abandoned
            ->  call(Runner, Goal, Result)
            ;   More is Limit * 8,
                take_turns(Run, More, Allowance, Result)
            )
        )
    ).

%   Negations within a turn leave the choice of method to it.
turn(Goal, Limit, Tables) :-
    b_setval(negsimp_turn, true),
    ends_within(Limit, Tables, Goal),
    b_setval(negsimp_turn, false).

is_taking_a_turn :-
    nb_current(negsimp_turn, true).

%   A twin's error may lie beyond the first solution, so only the goal itself can tell whether it counts.
twin_turn(run(Loop, Goal, Runner), Limit, Allowance, Outcome) :-
    twin_of(Loop, Twins),
    arg(1, Loop, Repeating),
    retractall(warm(Repeating)),
    arg(3, Loop, Constrains),
    twin_body(Goal, context(user, Twins, Constrains), Twin),
    ( Allowance = within(Cells, Inferences) -> true ; Cells is Limit // 4, Inferences is Limit * 512 ),
    nb_setval(negsimp_allowance, allowance(Cells, 0, 0, false)),
    Turn = turn(call(Runner, negsimp_least_model:Twin, Found), Inferences, own),
    catch(( Turn -> Outcome = ended(Found) ; Outcome = cut_off ),
          Ball,
          given_up(Ball, Outcome)),
    nb_getval(negsimp_allowance, allowance(_, Spent, _, _)),
    cells_kept(Kept),
    Now is Kept + Spent,
    nb_setval(negsimp_cells_kept, Now),
    ( Outcome = ended(_) -> assertz(warm(Repeating)) ; true ).

given_up(Ball, Outcome) :-
    (   Ball == negsimp_allowance_spent
    ->  Outcome = cut_off
    ;   ( Ball == negsimp_constrained ; Ball = error(Formal, _), Formal \= timeout_error(_, _) )
    ->  Outcome = abandoned
    ;   throw(Ball)
    ).

cells_kept(Cells) :-
    ( nb_current(negsimp_cells_kept, Known), integer(Known) -> Cells = Known ; Cells = 0 ).

%   Twins pairs each predicate with tabled(Name) or copied(Name).
twin_of(Loop, Twins) :-
    Loop = loop(Repeating, Callers, Constrains, Readings),
    maplist(stamp, Readings, Stamps),
    Key = key(Repeating, Callers, Constrains),
    epoch(Epoch),
    (   twin(Key, Epoch-Stamps, Twins),
        cells_kept(Cells),
        most_cells_kept(Most),
        Cells =< Most
    ->  true
    ;   ( ( twin(Key, _, _) ; most_twins(Most), nth_clause(twin(_, _, _), Most, _) ) -> forget_twins ; true ),
        flag(negsimp_twins, Id, Id + 1),
        maplist(twin_name(Id, tabled), Repeating, Tabled),
        maplist(twin_name(Id, copied), Callers, Copied),
        append(Tabled, Copied, Twins),
        maplist(copy_clauses(Twins, Loop), Twins),
        assertz(twin(Key, Epoch-Stamps, Twins))
    ).

stamp(Head-_, Stamp) :-
    (   generation(Head, Generation)
    ->  Stamp = Generation
    ;   flag(negsimp_twins, Stamp, Stamp + 1)
    ).

forget_twins :-
    abolish_module_tables(negsimp_least_model),
    retractall(twin(_, _, _)),
    retractall(warm(_)),
    maplist(retractall, [twin_rule(_, _), walk(_, _, _, _), walk_step(_, _, _), walk_end(_, _, _)]),
    nb_setval(negsimp_cells_kept, 0).

twin_name(Id, Kind, Indicator, Indicator-Twin) :-
    format(atom(Name), '~w ~q', [Id, Indicator]),
    Twin =.. [Kind, Name].

copy_clauses(Twins, Loop, (Module:Name/Arity)-Twin) :-
    functor(Head, Name, Arity),
    arg(1, Twin, TwinName),
    arg(3, Loop, Constrains),
    clauses(Module:Head, Clauses),
    Context = context(Module, Twins, Constrains),
    forall(member((Own :- Body), Clauses),
           ( answer_charge(Twin, Own, Charge), add_twin_clause(twin_rule(TwinName, Own), Body, Context, Charge) )),
    (   Twin = tabled(_),
        \+ predicate_property(Module:Head, meta_predicate(_)),
        walk_of(Clauses, Module:Head, Place-Carried, Parts)
    ->  assertz(walk(TwinName, Head, Place, Carried)),
        forall(member(Part, Parts), add_walk_clause(Part, TwinName, Context))
    ;   true
    ).

add_walk_clause(step(Place, Next, Body), Name, Context) :-
    answer_charge(tabled(Name), Next, Charge),
    add_twin_clause(walk_step(Name, Place, Next), Body, Context, Charge).
add_walk_clause(end(Place, Carried, Body), Name, Context) :-
    answer_charge(tabled(Name), Carried, Charge),
    add_twin_clause(walk_end(Name, Place, Carried), Body, Context, Charge).

add_twin_clause(Head, Body, Context, Charge) :-
    twin_body(Body, Context, TwinBody),
    assertz((Head :- TwinBody, Charge)).

%   Answers of small constants take little room, and the inferences bound their number.
answer_charge(copied(_), _, true).
answer_charge(tabled(_), Head, ( Test -> true ; charge(Head) )) :-
    Head =.. [_|Arguments],
    foldl(atomic_test, Arguments, '$term_size'(Head, 256, _), Test).

atomic_test(Argument, Tests, (atomic(Argument), Tests)).

:- public note_call/0, tabled/2, denied/1, unconstrained/1, charge/1.
:- table tabled/2, visited/3, has_solution/2.

tabled(Name, Goal) :-
    nb_getval(negsimp_allowance, Allowance),
    nb_setarg(3, Allowance, 0),
    charge(Goal),
    (   walk(Name, Goal, Start, Carried),
        ground(Start),
        \+ ground(Carried)
    ->  visited(Name, Start, Place),
        walk_end(Name, Place, Carried)
    ;   twin_rule(Name, Goal)
    ).

%   A table for each place on the way would hold all the answers again.
visited(_, Start, Start).
visited(Name, Start, Next) :-
    visited(Name, Start, Place),
    walk_step(Name, Place, Next).

%   Two calls with no new table between them show that a call has come again. Tabling then pays, and gets more.
note_call :-
    nb_getval(negsimp_allowance, Allowance),
    (   arg(3, Allowance, 0)
    ->  nb_setarg(3, Allowance, 1)
    ;   arg(4, Allowance, false)
    ->  nb_setarg(4, Allowance, true),
        arg(1, Allowance, Cells),
        More is Cells * 128,
        nb_setarg(1, Allowance, More)
    ;   true
    ).

charge(Term) :-
    nb_getval(negsimp_allowance, Allowance),
    Allowance = allowance(Cells, Earlier, _, _),
    Left is max(0, Cells - Earlier),
    (   '$term_size'(Term, Left, Size)
    ->  Spent is Earlier + Size,
        nb_setarg(2, Allowance, Spent)
    ;   throw(negsimp_allowance_spent)
    ).

denied(Goal) :-
    (   Goal = ( note_call, Call ),
        Call = tabled(_, _),
        ground(Call)
    ->  note_call,
        tnot(Call)
    ;   charge(Goal),
        fast_term_serialized(negsimp_least_model:Goal, Text),
        tnot(has_solution(Text, _))
    ).

has_solution(Text, IsSure) :-
    sure_or_not(Text, IsSure).

%   A table cannot hold a constraint.
unconstrained(Goal) :-
    call_residue_vars(Goal, Pending),
    ( Pending == [] -> true ; throw(negsimp_constrained) ).
