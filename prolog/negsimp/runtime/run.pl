:- module(negsimp_run,
          [ run_action/1,           % +Action
            is_plain_call/3,        % +Goal, -Name, -Arity
            refute_ground_call/1,   % +Goal
            take_values/2           % +Locals, -Untested
          ]).
:- use_module('../core').
:- use_module(known).
:- use_module(optimum).
:- use_module(origin).
:- use_module(post).
:- use_module(store).
:- use_module('../solvers/clpfd').
:- autoload(pending, [pending_truth/3, is_solvable/3]).
:- autoload(shorten, [shortened/3]).
:- use_module(library(apply), [maplist/3]).
:- autoload(library(time), [call_with_time_limit/2]).

/** <module> Decides a negation whose globals are ground, by running its goal

A solution that leaves constraints pending proves nothing yet. It counts only
once `pending.pl` has solved them.
*/

%   What part of a negation may take before the whole has its turn.
part_inferences(200_000).

:- public leftover_truth/3, no_further_run/3.

%!  run_action(+Action) is nondet.
%
%   Does what was waiting for its variables to be ground.

run_action(run(Residual, Values, Origin)) :-
    residual_negation(Residual, Values, Negation),
    (   origin_whole(Origin, _, Globals)
    ->  truth_of_part(Negation, Truth),
        (   Truth == unknown
        ->  when_ground(Globals, fall_back(Negation, Origin))
        ;   Truth == false
        )
    ;   Negation = neg(Goal, Locals),
        truth(Goal, Locals, leftover_truth, Truth),
        (   Truth == unknown
        ->  undecided(Residual, Values)
        ;   Truth == false
        )
    ).
run_action(fall_back(Part, Origin)) :-
    origin_whole(Origin, Whole, Globals),
    (   origin_chooser(Origin, user)
    ->  run_action(run(Whole, Globals, []))
    ;   catch(run_action(run(Whole, Globals, [])), error(_, _), refute_with_errors_lost(Part))
    ).
run_action(contest(Contest, Run)) :-
    has_rival(Contest, Truth),
    ( Truth == unknown -> run_action(Run) ; Truth == false ).
run_action(refute(Goal)) :-
    refute_ground_call(Goal).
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
    ;   Module == negsimp,
        Goal = neg(Inner, Locals)
    ->  Forgiving = negsimp:neg(ForgivingInner, Locals),
        with_errors_lost(Module, Inner, ForgivingInner)
    ;   Forgiving = negsimp_run:false_on_error(Module:Goal)
    ).

:- public false_on_error/1.

false_on_error(Goal) :-
    catch(Goal, error(Formal, Context), ( is_no_verdict(Formal), throw(error(Formal, Context)) )).

is_no_verdict(undecided(_)).
is_no_verdict(resource_error(_)).

%   A part may raise an error, or not end, where a run of the whole goal would never have reached it.
truth_of_part(neg(Goal, Locals), Truth) :-
    part_inferences(Limit),
    Run = call_with_inference_limit(truth(Goal, Locals, leftover_truth, Found), Limit, Result),
    get_time(Start),
    catch(Run, Ball, ( is_own_exception(Ball, Run, Start) -> true ; throw(Ball) )),
    (   nonvar(Found),
        Result \== inference_limit_exceeded
    ->  Truth = Found
    ;   Truth = unknown
    ),
    !.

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

%!  is_plain_call(+Goal, -Name:atom, -Arity:integer) is semidet.
%
%   Goal is one call, with no mark or annotation in it.

is_plain_call(Goal, Name, Arity) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    atom(Name),
    \+ needs_the_core(Name),
    \+ ( arg(_, Goal, Argument),
         compound(Argument),
         is_mark(Argument)
       ).

is_mark(_:_).
is_mark(_>>_).

needs_the_core(',').
needs_the_core(;).
needs_the_core(->).
needs_the_core(*->).
needs_the_core(\+).
needs_the_core(^).
needs_the_core(:).
needs_the_core({}).

%!  refute_ground_call(+Goal) is semidet.
%
%   An instantiation error may only mean that evaluations stand out of order, which the core can mend.

refute_ground_call(Goal) :-
    Doubt = doubt(false),
    \+ catch(proved(Goal, leftover_truth, Doubt), error(instantiation_error, _), ( nb_setarg(1, Doubt, unknown), fail )),
    (   Doubt = doubt(false)
    ->  true
    ;   tell(negation(neg(Goal)), post, [])
    ).

%   Whether Goal has a solution: `true`, `false` or `unknown`. It binds nothing.
%   Leftover is as for pending_truth/3.
truth(Goal, Locals, Leftover, Truth) :-
    Doubt = doubt(false),
    (   \+ proved(typed_solution(Goal, Locals), Leftover, Doubt)
    ->  arg(1, Doubt, Truth)
    ;   Truth = true
    ).

proved(Goal, Leftover, Doubt) :-
    with_own_queue(solved(Goal, Leftover, Doubt)).

solved(Goal, Leftover, Doubt) :-
    call_residue_vars(Goal, Pending),
    (   Pending == []
    ->  true
    ;   % The goal's own variables come first, as they would in a labeling by hand.
        term_variables(Goal, Own),
        on_demand(is_solvable(Own-Pending, Leftover, Doubt))
    ).

%   What the core leaves of the pending constraints is run, but what that run leaves is not run again.
leftover_truth(Goal, Locals, Truth) :-
    truth(Goal, Locals, no_further_run, Truth).

no_further_run(_, _, unknown).

typed_solution(Goal, Locals) :-
    take_values(Locals, Untested),
    call(Goal),
    test_types(Untested).

%!  take_values(+Locals:list, -Untested:list(pair)) is nondet.
%
%   Gives each local with a finite type its values. Untested pairs the other typed ones with their types.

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
