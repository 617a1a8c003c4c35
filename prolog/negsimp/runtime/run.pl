:- module(negsimp_run,
          [ run_action/1,           % +Action
            refute/2,               % +Manner, +Goal
            ground_truth/3,         % +Manner, +Goal, -Truth
            typed_solution/2        % +Goal, +Locals
          ]).
:- use_module('../core').
:- use_module('../plans/cache').
:- use_module(bounded).
:- use_module(known).
:- use_module(manner).
:- use_module(optimum).
:- use_module(own_choice).
:- use_module(origin).
:- use_module(post).
:- use_module(store).
:- use_module(well_founded).
:- use_module('../solvers/clpfd').
:- autoload(least_model, [least_model/5]).
:- autoload(pending, [pending_truth/3, is_solvable/3]).
:- autoload(shorten, [shortened/3]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- autoload(library(time), [call_with_time_limit/2]).

/** <module> Decides a negation whose globals are ground, by running its goal

A solution that leaves constraints pending proves nothing yet. It counts only
once `pending.pl` has solved them.
*/

%   What part of a negation may take before the whole has its turn. It is less while the whole cannot run yet.
part_inferences(Globals, Limit) :-
    ( ground(Globals) -> Limit = 200_000 ; Limit = 5_000 ).

:- public leftover_truth/3, no_further_run/3.

%!  run_action(+Action) is nondet.
%
%   Does what was waiting for its variables to be ground.

run_action(run(Residual, Values, Origin)) :-
    residual_negation(Residual, Values, Negation),
    Negation = neg(Goal, Locals),
    run_manner(Goal, Manner),
    (   are_errors_lost
    ->  losing_errors(false, refute_with_errors_lost(Negation))
    ;   Manner = tabled(_),
        is_filling_a_table
    ->  ( Locals == [] -> deny_within_table(Goal) ; deny_within_table(negsimp_run:typed_solution(Goal, Locals)) )
    ;   origin_whole(Origin, _, Globals)
    ->  truth_of_part(Manner, Negation, Globals, Truth),
        ( Truth == unknown -> when_ground(Globals, fall_back(Negation, Origin)) ; deny(Truth) )
    ;   truth(Manner, Goal, Locals, leftover_truth, Truth),
        ( Truth == unknown -> undecided(Residual, Values) ; deny(Truth) )
    ).
run_action(direct(Epoch, Goal, Run)) :-
    ( epoch(Epoch), \+ are_errors_lost -> \+ Goal ; run_action(Run) ).
run_action(fall_back(Part, Origin)) :-
    origin_whole(Origin, Whole, Globals),
    (   origin_chooser(Origin, user)
    ->  run_action(run(Whole, Globals, []))
    ;   catch(run_action(run(Whole, Globals, [])), error(_, _), refute_with_errors_lost(Part))
    ).
run_action(contest(Contest, Run)) :-
    has_rival(Contest, Truth),
    ( Truth == unknown -> run_action(Run) ; Truth == false ).
run_action(call(Attempt, Fresh, Outputs, MayFail, _)) :-
    (   MayFail == true
    ->  catch(once(with_own_queue(Attempt)), error(_, _), fail)
    ;   once(with_own_queue(Attempt))
    ),
    Fresh = Outputs.
run_action(roots(Roots, Origin)) :-
    origin_whole(Origin, Whole, Globals),
    term_attvars(Roots, Pending),
    with_own_queue(on_demand(pending_truth([]-Pending, leftover_truth, Truth))),
    (   Truth == unknown
    ->  undecided(Whole, Globals)
    ;   Truth == true
    ).
run_action(goal(Goal, _)) :-
    with_own_queue(Goal).

deny(false).
deny(undefined) :-
    undefined.

%   The negation has chosen these values itself. The user may have others in mind, and must not get their error.
refute_with_errors_lost(neg(Goal, Locals)) :-
    with_errors_lost(user, Goal, Forgiving),
    tell(negation(neg(Forgiving, Locals)), post, []).

with_errors_lost(Module0, Qualified, Forgiving) :-
    strip_module(Module0:Qualified, Module, Goal),
    (   subsumes_term((_, _), Goal)
    ->  Goal = (First, Second),
        Forgiving = (ForgivingFirst, ForgivingSecond),
        maplist(with_errors_lost(Module), [First, Second], [ForgivingFirst, ForgivingSecond])
    ;   subsumes_term(\+ _, Goal)
    ->  Goal = (\+ Inner),
        Forgiving = (\+ ForgivingInner),
        with_errors_lost(Module, Inner, ForgivingInner)
    ;   subsumes_term(forall(_, _), Goal)
    ->  Goal = forall(Cond, Action),
        with_errors_lost(Module, \+ ( Cond, \+ Action ), Forgiving)
    ;   Module == negsimp,
        Goal = neg(Inner, Locals)
    ->  Forgiving = negsimp:neg(ForgivingInner, Locals),
        with_errors_lost(Module, Inner, ForgivingInner)
    ;   Forgiving = negsimp_own_choice:false_on_error(Module:Goal)
    ).

%   A part may raise an error, or not end, where a run of the whole goal would never have reached it.
truth_of_part(Manner, neg(Goal, Locals), Globals, Truth) :-
    part_inferences(Globals, Plain),
    % What goes into a table serves the later runs too.
    ( Manner = tabled(_) -> Tables = program, Limit is 16 * Plain ; Tables-Limit = none-Plain ),
    Run = ends_within(Limit, Tables, truth(Manner, Goal, Locals, leftover_truth, Found)),
    get_time(Start),
    (   catch(Run, Ball, ( is_own_exception(Ball, Run, Start) -> fail ; throw(Ball) ))
    ->  Truth = Found
    ;   Truth = unknown
    ).

%   An interrupt can be any term. Unlike the part's own exception, it does not come again on a second run.
is_own_exception(Ball, Run, Start) :-
    \+ memberchk(Ball, ['$aborted', unwind(_), time_limit_exceeded, time_limit_exceeded(_), inference_limit_exceeded]),
    (   Ball = error(Formal, _),
        callable(Formal),
        functor(Formal, Name, _),
        ( Name == undecided ; sub_atom(Name, _, _, 0, '_error'), Name \== timeout_error )
    ->  true
    ;   get_time(Now),
        Seconds is 0.05 + 2 * (Now - Start),
        catch(( call_with_time_limit(Seconds, Run), fail ), Again, true),
        \+ Again \= Ball
    ).

undecided(Residual, Values) :-
    residual_goals(Residual, Values, [Goal|_]),
    on_demand(shortened(Goal, [user], Shown)),
    throw(error(undecided(Shown), _)).

%!  refute(+Manner, +Goal) is semidet.
%
%   Goal, whose variables are local, has no solution. Manner is as in `manner.pl`.

refute(Manner, Goal) :-
    (   Manner == unknown
    ->  run_manner(Goal, Known),
        refute(Known, Goal)
    ;   Manner = tabled(_),
        is_filling_a_table
    ->  deny_within_table(Goal)
    ;   truth(Manner, Goal, [], leftover_truth, Truth),
        (   Truth == false
        ->  true
        ;   Truth == unknown
        ->  term_variables(Goal, Locals),
            tell(negation(neg(Goal, Locals)), post, [])
        ;   deny(Truth)
        )
    ).

%!  ground_truth(+Manner, +Goal, -Truth:atom) is det.
%
%   Whether Goal, whose variables are local, has a solution: `true`, `false`, `undefined` or `unknown`.

ground_truth(Manner, Goal, Truth) :-
    (   Manner == unknown
    ->  run_manner(Goal, Known),
        ground_truth(Known, Goal, Truth)
    ;   Manner = tabled(_),
        is_filling_a_table
    ->  Truth = unknown
    ;   truth(Manner, Goal, [], leftover_truth, Truth)
    ).

%   It binds nothing. Leftover is as for pending_truth/3.
truth(tabled(Manner), Goal, Locals, Leftover, Truth) :-
    (   Manner == guarded
    ->  plain_truth(with_tables, Locals, Leftover, Goal, Truth)
    ;   truth(Manner, Goal, Locals, Leftover, Truth)
    ).
truth(looping(Loop), Goal, Locals, Leftover, Truth) :-
    ( arg(3, Loop, true) -> Watch = with_tables ; Watch = none ),
    on_demand(least_model(Loop, Goal, plain_truth(Watch, Locals, Leftover), unlimited, Truth)).
truth(direct, Goal, Locals, Leftover, Truth) :-
    plain_truth(none, Locals, Leftover, Goal, Truth).
truth(guarded, Goal, Locals, Leftover, Truth) :-
    plain_truth(plain, Locals, Leftover, Goal, Truth).

%   Watch is as for call_watching/3.
plain_truth(Watch, Locals, Leftover, Goal, Truth) :-
    Doubt = doubt(false),
    ( Locals == [] -> Typed = Goal ; Typed = typed_solution(Goal, Locals) ),
    ( Watch == none, \+ maplist(var, Locals) -> Needed = with_tables ; Needed = Watch ),
    (   \+ is_proved(Needed, Typed, Leftover, Doubt)
    ->  arg(1, Doubt, Truth)
    ;   Truth = true
    ).

is_proved(Watch, Goal, Leftover, Doubt) :-
    take_own_queue,
    is_conditional(call_watching(Watch, Goal, Pending), IsConditional),
    ( Pending == [], IsConditional == false -> true ; counts(IsConditional, Goal-Pending, Leftover, Doubt) ),
    !.

counts(true, _, _, Doubt) :-
    ( Doubt = doubt(false) -> nb_setarg(1, Doubt, undefined) ; true ),
    fail.
counts(false, Goal-Pending, Leftover, Doubt) :-
    % The goal's own variables come first, as they would in a labeling by hand.
    term_variables(Goal, Own),
    on_demand(is_solvable(Own-Pending, Leftover, Doubt)).

%   What the core leaves of the pending constraints is run, but what that run leaves is not run again.
leftover_truth(Goal, Locals, Truth) :-
    plain_truth(plain, Locals, no_further_run, Goal, Found),
    ( Found == undefined -> Truth = unknown ; Truth = Found ).

no_further_run(_, _, unknown).

%!  typed_solution(+Goal, +Locals:list) is nondet.
%
%   The locals with finite types take their values before Goal, which names its module. Other types are tested after it.

typed_solution(Goal, Locals) :-
    take_values(Locals, Untested),
    call(Goal),
    test_types(Untested).

take_values([], []).
take_values([Local|Locals], Untested) :-
    (   nonvar(Local),
        Local = Var:Description
    ->  type_new(Description, Type),
        (   finite_members(Type, Members)
        ->  Untested = Rest,
            finite_member(Members, Var)
        ;   Untested = [Var-Type|Rest]
        )
    ;   Untested = Rest
    ),
    take_values(Locals, Rest).

test_types([]).
test_types([Term-Type|Pairs]) :-
    constrain(Term, Type),
    test_types(Pairs).
