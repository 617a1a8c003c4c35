:- module(negsimp_manner,
          [ ground_run/4,           % +Negation, -Globals, -Goal, -Manner
            run_manner/2,           % +Goal, -Manner
            readings/2              % +Goal, -Readings
          ]).
:- use_module('../core').
:- use_module('../plans/cache').
:- use_module('../program/clauses').
:- use_module(library(apply), [maplist/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(terms), [mapargs/3]).
:- use_module(library(lists), [member/2, same_length/2, subtract/3]).

/** <module> How a goal is to be run, by the core's analysis of it

A manner is one of:

  - `direct`: `\+` is right.
  - `guarded`: a solution may leave constraints pending, or be undefined.
  - tabled(Manner): as Manner, but it may be undefined, or depend on a table that is being filled.
  - looping(Loop): it may repeat a call, many times or for ever. See `least_model.pl`.
  - `unknown`: its predicates change too freely to say in advance.
  - `rewriting`: the rewriting may put it in a better order.
  - tentative(Loop): as `rewriting`, but a plain run is right if it ends.
*/

%!  ground_run(+Negation, -Globals:list, -Goal, -Manner) is semidet.
%
%   Once Globals are ground, Negation holds if Goal has no solution. Manner is right until the plans are dropped.

ground_run(Negation, Globals, Goal, Manner) :-
    analysed(Negation, Globals, Goal, Traits, Loop),
    Loop = loop(Repeating, _, _, Readings),
    (   watch(Readings)
    ->  (   memberchk(misordered, Traits)
        ->  Manner = rewriting
        ;   \+ memberchk(labels, Traits),
            ( Repeating \== [] ; memberchk(enumerates, Traits) ; Traits == [constrains] ),
            \+ is_one_call(Goal, Globals)
        ->  ( subtract(Traits, [enumerates, denies_itself], []) -> Manner = tentative(Loop) ; Manner = rewriting )
        ;   Repeating == [],
            subtract(Traits, [effects, enumerates], [])
        ->  Manner = direct
        ;   % A global may be the closure, of which the analysis has seen nothing.
            subtract([constrains, effects], Traits, []),
            Globals \== [],
            member(Head-_, Readings),
            \+ predicate_property(Head, meta_predicate(_)),
            takes_goals(Head)
        ->  Manner = unknown
        ;   manner(Traits, Loop, Manner)
        )
    ;   ( is_one_call(Goal, Globals) -> Manner = unknown ; Manner = rewriting )
    ).

%   The rewriting has nothing to add to a call whose arguments are all given.
is_one_call(Qualified, Globals) :-
    strip_module(Qualified, _, Goal),
    \+ control(Goal, _),
    term_variables(Globals-Goal, Vars),
    same_length(Vars, Globals).

control((A, B), [A, B]).
control((A ; B), [A, B]).
control((A -> B), [A, B]).
control((A *-> B), [A, B]).
control(\+ A, [A]).
control(_^A, [A]).
control(neg(A, _), [A]).
control({_}, []).

analysed(Negation, Globals, Goal, Traits, loop(Repeating, Callers, Constrains, Readings)) :-
    term_variables(Negation, Variables),
    Plan = run(Globals, Goal, Traits, Repeating, Callers),
    with_readings(plan(negation(Negation), post, Variables, run, Plan, _), Readings),
    ( memberchk(constrains, Traits) -> Constrains = true ; Constrains = false ).

manner(Traits, Loop, Manner) :-
    (   ( arg(1, Loop, [_|_]) ; memberchk(denies_itself, Traits) ),
        \+ memberchk(effects, Traits)
    ->  Own = looping(Loop)
    ;   memberchk(tables, Traits),
        \+ memberchk(constrains, Traits)
    ->  Own = direct
    ;   Own = guarded
    ),
    ( memberchk(tables, Traits) -> Manner = tabled(Own) ; Manner = Own ).

%!  run_manner(+Goal, -Manner) is det.
%
%   The manner of a goal whose variables are all local. It is `guarded`, `tabled` or `looping`.

run_manner(Goal, Manner) :-
    (   may_repeat(Goal),
        unseen(analysed_as_it_stands(Goal, Traits, Loop))
    ->  manner(Traits, Loop, Manner)
    ;   Manner = guarded
    ).

%!  readings(+Goal, -Readings:list(pair)) is semidet.
%
%   The predicates that Goal reaches, as with_readings/2 gives them.

readings(Goal, Readings) :-
    analysed_as_it_stands(Goal, _, loop(_, _, _, Readings)).

analysed_as_it_stands(Goal, Traits, Loop) :-
    copy_term_nat(Goal, Copy),
    term_variables(Copy, Locals),
    % Some data cannot be left open, such as the type for must_be/2, or a goal that is called.
    ( without_data(user, Copy, Light) ; Light = Copy ),
    catch(analysed(neg(Light, Locals), _, _, Traits, Loop), error(_, _), fail),
    \+ ( Light \== Copy, memberchk(effects, Traits), '$term_size'(Copy, 200, _) ),
    !.

%   A ground argument may be large, and a global does as well. An atom may be a closure.
without_data(Context, Qualified, Module:Light) :-
    strip_module(Context:Qualified, Module, Goal),
    (   subsumes_term((_, _), Goal)
    ->  Goal = (First, Second),
        Light = (LightFirst, LightSecond),
        maplist(without_data(Module), [First, Second], [LightFirst, LightSecond])
    ;   compound(Goal),
        \+ control(Goal, _),
        \+ predicate_property(Module:Goal, meta_predicate(_)),
        \+ predicate_property(Module:Goal, implementation_module(negsimp))
    ->  mapargs(open_part, Goal, Light)
    ;   Light = Goal
    ).

open_part(Argument, Part) :-
    ( ground(Argument), \+ atom(Argument) -> true ; Part = Argument ).

%   A quick test, by each predicate's own analysis.
may_repeat(Qualified) :-
    strip_module(Qualified, Module, Goal),
    callable(Goal),
    (   control(Goal, Goals)
    ->  ( member(Part, Goals), may_repeat(Module:Part) -> true )
    ;   functor(Goal, Name, Arity, Type),
        (   is_kept(repeats(Name, Arity, Module, Known))
        ->  Known == true
        ;   functor(Head, Name, Arity, Type),
            unseen(predicate_repeats(Module:Head, Name, Arity))
        )
    ).

predicate_repeats(Module:Head, Name, Arity) :-
    epoch(Epoch),
    term_variables(Head, Locals),
    catch(analysed(neg(Module:Head, Locals), _, _, Traits, Loop), error(_, _), fail),
    (   manner(Traits, Loop, guarded),
        \+ takes_goals(Module:Head)
    ->  Repeats = false
    ;   Repeats = true
    ),
    ( arg(4, Loop, Readings), watch(Readings) -> keep(Epoch, [kept(repeats(Name, Arity, Module, Repeats))]) ; true ),
    Repeats == true.

takes_goals(Head) :-
    (   predicate_property(Head, meta_predicate(_))
    ->  true
    ;   \+ predicate_property(Head, number_of_rules(0)),
        clauses(Head, Clauses),
        member((_ :- Body), Clauses),
        calls_a_variable(Body)
    ->  true
    ).

calls_a_variable(Goal) :-
    (   var(Goal)
    ->  true
    ;   control(Goal, Goals)
    ->  member(Part, Goals),
        calls_a_variable(Part)
    ;   sub_term(Part, Goal),
        compound(Part),
        compound_name_arguments(Part, Name, [Closure|_]),
        memberchk(Name, [call, maplist]),
        var(Closure)
    ).
