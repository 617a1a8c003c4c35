:- module(soak_ways,
          [ random_ways/2,          % +Case, -Ways
            way_part/3,             % ?Name, +Way, ?Part
            with_way_part/4,        % +Name, +Part, +Way0, -Way
            asks_for_solution/1,    % ?Entry
            shares_a_variable/2,    % +Way, +Case
            compile_ways/2,         % +Case, +Ways
            outcomes/4              % +Way, +Case, +Tuples, -Outcomes
          ]).
:- use_module(library(apply)).
:- use_module(library(clpfd), [fd_size/2, indomain/1]).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module(library(wfs)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/plans/plans), [with_plans/2]).
:- use_module(binding).
:- use_module(choice).
:- use_module(deadline).
:- use_module(meaning, [solver_in/2]).
:- use_module(program).
:- use_module(ranges).
:- use_module(statements).

/** <module> The ways into the library

A way has five parts:

  - `entry`: the predicate that states the negation.
  - `site`: `called` for a goal built at run time, plans(Policy) to force or forbid a plan
    for it, or `compiled` for a goal that stands in a source clause.
  - `binding`: see `binding.pl`.
  - `ranges`: see `ranges.pl`.
  - `replay`: `direct`, `copied` to go on from a copy by findall/3, or `replayed` to go on
    from what copy_term/3 shows.

Unless values come first, the negation is posted once and each tuple is tried on backtracking.
*/

%   The oracles give up after some milliseconds, so this much for one way is a hang.
seconds_per_way(5).

%!  way_part(?Name:atom, +Way, ?Part) is nondet.
%!  with_way_part(+Name:atom, +Part, +Way0, -Way) is det.

way_part(Name, Way, Part) :-
    place(Name, Place),
    arg(Place, Way, Part).

with_way_part(Name, Part, Way0, Way) :-
    place(Name, Place),
    Way0 =.. [way|Parts0],
    nth1(Place, Parts0, _, Others),
    nth1(Place, Parts, Part, Others),
    Way =.. [way|Parts].

place(entry, 1).
place(site, 2).
place(binding, 3).
place(ranges, 4).
place(replay, 5).

%!  asks_for_solution(?Entry) is nondet.
%
%   Entry succeeds where the negation fails.

asks_for_solution(truth(1)).
asks_for_solution(if(then)).

%!  random_ways(+Case, -Ways:list) is det.
%
%   One way is taken both by its plan and by the rewriting.

random_ways(Case, [Planned, Rewritten|Others]) :-
    maplist(random_way(Case), [plans(always), compiled, called, called], [Planned|Others]),
    with_way_part(site, plans(never), Planned, Rewritten).

random_way(Case, Site, way(Entry, Site, Binding, Ranges, Replay)) :-
    Case = case(_, Globals, Negations, _, _),
    random_entry(Negations, Entry),
    pairs_values(Globals, Sorts),
    main_solver(Case, Solver),
    random_ranges(Sorts, Solver, Ranges),
    findall(Used, ( solver_in(Case, Used) ; ranges_solver(Ranges, Used) ), All),
    sort(All, Solvers),
    ( subtract(Solvers, [fd, own], []) -> HasReals = false ; HasReals = true ),
    ( subtract(Solvers, [Solver, own], []) -> Binder = Solver ; Binder = none ),
    random_binding(Binder, HasReals, Binding),
    % CLP(Q)'s own constraints do not survive copying: `{C = A-B, C < 1}` then loses solutions.
    ( HasReals == true -> Copies = 0 ; Copies = 1 ),
    pick_weighted([7-direct, 2-replayed, Copies-copied], Replay).

%   Asking for a solution is the opposite of one negation, but not of two.
random_entry(Negations, Entry) :-
    pick_weighted([ 6-neg, 5-neg_post, 2-neg_label, 3-neg_simplify, 1-truth(after), 1-truth(0), 1-truth(1),
                    1-if(then), 1-if(else), 2-marks, 1-globals_first, 1-forall
                  ], Chosen),
    (   Negations = [_, _|_],
        asks_for_solution(Chosen)
    ->  Entry = neg
    ;   Entry = Chosen
    ).

main_solver(Case, Solver) :-
    findall(Used, ( solver_in(Case, Used), Used \== own ), All),
    sort(All, Solvers),
    (   Solvers == []
    ->  Solver = fd
    ;   Solvers = [Solver]
    ->  true
    ;   Solver = none
    ).

ranges_solver(ranges(_, _, Constraints), Solver) :-
    member(Constraint, Constraints),
    Constraint =.. [Solver, _].

%!  compile_ways(+Case, +Ways:list) is det.
%
%   Loads the source clause of the way that is `compiled`. It stays while the program changes.

compile_ways(case(_, Pairs, Negations, Storage, _), Ways) :-
    (   member(Way, Ways),
        way_part(site, Way, compiled)
    ->  way_part(entry, Way, Entry),
        pairs_keys(Pairs, Globals),
        source_clause(Entry, Globals, Negations, Clause),
        load_caller(Storage, Clause)
    ;   true
    ).

%!  shares_a_variable(+Way, +Case) is semidet.
%
%   In some answer, one global is a variable that stands in another too.

shares_a_variable(Way, case(_, Pairs, Negations, Storage, _)) :-
    pairs_keys(Pairs, Globals),
    program_module(Storage, Module),
    way_part(entry, Way, Entry),
    \+ \+ ( limit(50, catch(enter(Entry, called, Module, Globals, Negations, _), error(_, _), fail)),
            select(Var, Globals, Others),
            var(Var),
            contains_var(Var, Others)
          ).

%!  outcomes(+Way, +Case, +Tuples:list, -Outcomes:list) is det.
%
%   For each tuple: its number of successes, at_least(N) if the search was cut
%   short, raised(Ball), `undefined` if a success hangs on an undefined atom, or `uncovered` if the contract says nothing.

outcomes(_, _, [], []) :- !.
outcomes(Way, Case, Tuples, Outcomes) :-
    Case = case(_, Pairs, Negations, Storage, _),
    real_solver(Case, Way, Reals),
    pairs_keys(Pairs, Globals),
    program_module(Storage, Module),
    maplist(tally, Tuples, Tallies),
    way_part(site, Way, Site),
    seconds_per_way(Seconds),
    catch(within_cpu_time(Seconds, at_site(Site, run(Way, Module-Reals, Globals, Negations, Tallies))),
          time_limit_exceeded,
          maplist(record(raised(no_end)), Tallies)),
    maplist(arg(2), Tallies, Outcomes).

:- meta_predicate at_site(+, 0), recording(+, 0), bounded(0, 0, +).

at_site(Site, Goal) :-
    (   Site = plans(Policy)
    ->  with_plans(Policy, Goal)
    ;   call(Goal)
    ).

tally(Tuple, tally(Tuple, 0)).

record(Event, Tally) :-
    arg(2, Tally, Old),
    (   integer(Old)
    ->  (   Event == success
        ->  New is Old + 1
        ;   Event == cut_short
        ->  New = at_least(Old)
        ;   New = Event
        ),
        nb_setarg(2, Tally, New)
    ;   true
    ).

record_success(Conditions, Tally) :-
    (   maplist(=(true), Conditions)
    ->  record(success, Tally)
    ;   record(undefined, Tally)
    ).

run(Way, Modules, Globals, Negations, Tallies) :-
    way_part(binding, Way, Binding),
    (   Binding == before
    ->  forall(( member(Tally, Tallies), arg(1, Tally, Globals) ),
               post_and_bind(Way, Modules, Globals, Negations, [Tally]))
    ;   Binding == first_before
    ->  Globals = [First|_],
        forall(distinct(First, member(tally([First|_], _), Tallies)),
               ( include(subsumes_term(tally([First|_], _)), Tallies, Matching),
                 post_and_bind(Way, Modules, Globals, Negations, Matching)
               ))
    ;   post_and_bind(Way, Modules, Globals, Negations, Tallies)
    ).

post_and_bind(way(Entry, Site, Binding, Ranges, Replay), Module-Reals, Globals, Negations, Tallies) :-
    Post = call_delays(( restrict(Ranges, before, Globals),
                         enter(Entry, Site, Module, Globals, Negations, Truths),
                         restrict(Ranges, after, Globals)
                       ), Posted),
    Bind = ( call_delays(replay(Replay, Reals, Globals-Truths, Vars-Claims), Replayed),
             member(Tally, Tallies),
             arg(1, Tally, Tuple),
             recording([Tally], ( call_delays(( bind(Binding, Vars, Tuple), maplist(confirm(Replay), Claims) ), Bound),
                                  record_success([Posted, Labeled, Replayed, Bound], Tally)
                                ))
           ),
    (   Entry == neg_label
    ->  recording(Tallies, ( Post, bounded(call_delays(neg_label(Globals), Labeled), Bind, Tallies) ))
    ;   Entry = if(_)
    ->  recording(Tallies, bounded(Post, Bind, Tallies))
    ;   recording(Tallies, ( Post, Bind ))
    ).

recording(Tallies, Goal) :-
    catch(forall(Goal, true), Ball, true),
    (   var(Ball)
    ->  true
    ;   ( Ball = error(_, _) ; Ball = broken(_) )
    ->  copy_term_nat(Ball, Plain),
        maplist(record(raised(Plain)), Tallies)
    ;   Ball == uncovered
    ->  maplist(record(uncovered), Tallies)
    ;   throw(Ball)
    ).

%   neg_label/1, and the Cond of neg_if/3, may have no end to their answers, or to the search for the next.
bounded(Search, Bind, _) :-
    call_with_inference_limit(\+ ( call_nth(Search, Nth), forall(Bind, true), Nth >= 8 ), 30_000, Result),
    Result \== inference_limit_exceeded,
    !.
bounded(_, _, Tallies) :-
    maplist(record(cut_short), Tallies).

enter(Entry, Site, Module, Globals, Negations, Claims) :-
    (   Site == compiled
    ->  Goal = caller(Globals, Claims)
    ;   statements(Entry, Globals, Negations, Claims, Goal)
    ),
    call_cleanup(Module:Goal, Finished = true),
    (   Entry == neg_post,
        var(Finished)
    ->  throw(broken(choice_point))
    ;   Entry \= if(_),
        member(neg(_, Locals), Negations),
        member(Local, Locals),
        \+ is_untouched(Local)
    ->  throw(broken(local_touched))
    ;   true
    ).

is_untouched(Local) :-
    ( nonvar(Local) -> Local = Var:_ ; Var = Local ),
    var(Var),
    \+ attvar(Var).

%   The residual goals tie the bit to the goal, but need not bind it unasked.
confirm(Replay, bit(Bit)) :-
    (   var(Bit),
        Replay \== replayed
    ->  throw(broken(truth_unknown))
    ;   Bit = 0
    ).
confirm(_, witness(Vars)) :-
    term_attvars(Vars, Constrained),
    include(has_finite_domain, Constrained, Finite),
    once(maplist(take_value, Finite)).

%   CLP(FD) drops a reification variable that it has no more use for.
take_value(Var) :-
    ( has_finite_domain(Var) -> indomain(Var) ; true ).

has_finite_domain(Var) :-
    fd_size(Var, Size),
    integer(Size).

%   CLP(Q) and CLP(R) leave their own residual goals unqualified.
real_solver(Case, Way, Module) :-
    (   ( way_part(ranges, Way, Ranges), ranges_solver(Ranges, r) ; solver_in(Case, r) )
    ->  Module = clpr
    ;   Module = clpq
    ).

replay(direct, _, Term, Term).
replay(copied, _, Term, Copy) :-
    findall(Term, true, [Copy]).
replay(replayed, Module, Term, Copy) :-
    copy_term(Term, Copy, Goals),
    maplist(call_in(Module), Goals).

call_in(Module, Goal) :-
    call(Module:Goal).
