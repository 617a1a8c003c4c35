:- module(negsimp_plans,
          [ with_plans/2,           % +Policy, :Goal
            template/4,             % +Variables, +Negation, -Key, -Template
            planned_wake_up/4       % +Residual, +Values, +Origin, -Body
          ]).
:- use_module(entry, []).
:- use_module('../core').
:- use_module(cache).
:- use_module(steps).
:- use_module('../runtime/manner').
:- use_module('../runtime/origin').
:- use_module('../runtime/post').
:- use_module('../runtime/store').
:- autoload(compile, [ground_clause/5, dual_clause/6, residual_dual/6]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [same_length/2]).
:- use_module(library(error), [must_be/2]).

/** <module> Decides when a negation gets a plan

A ground negation needs the core's word on how to run it in any case, so that part is made at once. A dual
costs several rewritings, so it is made at the second use with like values. If there is none, or it keeps
going stale, the tries become ever rarer.
*/

most_counted(4096).
most_layout_cells(48).
%   The clauses that one negation may have. They are tried in turn.
most_duals(16).
%   The wake-ups after which a negation that was posted without a plan gets one.
first_planned_wake_up(8).

:- meta_predicate with_plans(+, 0).

%!  with_plans(+Policy:atom, :Goal) is semidet.
%
%   For tests: runs Goal with plans made `always`, at the first use, or `never`.

with_plans(Policy, Goal) :-
    must_be(oneof([always, never]), Policy),
    policy(Earlier),
    setup_call_cleanup(set_policy(Policy), once(Goal), set_policy(Earlier)).

set_policy(Policy) :-
    set_flag(negsimp_policy, Policy),
    drop_plans.

policy(Policy) :-
    get_flag(negsimp_policy, Policy).

add_last_clauses :-
    retractall(negsimp_1:planned(_, _, _)),
    assertz((negsimp_1:planned(Key, Values, Template) :- negsimp_plans:unplanned(Key, Values, Template))),
    retractall(negsimp_cache:node(_, _, _)),
    assertz((negsimp_cache:node(Residual, Values, Origin) :- negsimp_steps:rewrite(Residual, Values, Origin))),
    drop_plans.

:- initialization(add_last_clauses, now).
:- initialization(add_last_clauses, restore_state).

:- multifile prolog:called_by/4.

% The cross-referencer finds the negation in the last argument.
prolog:called_by(planned(_, _, Template), negsimp_1, _, [negsimp:Negation]) :-
    subsumes_term(_^_, Template),
    arg(2, Template, Negation).

%!  template(+Variables:list, +Negation, -Key:atom, -Template) is det.
%
%   The arguments for the entry point.

template(Variables, Negation, Key, Template) :-
    copy_term_nat(Variables^Negation, Template),
    variant_sha1(Template, Hash),
    sub_atom(Hash, 0, 16, _, Digits),
    atom_concat(n, Digits, Key).

:- public unplanned/3.

unplanned(Key, Values, Template) :-
    (   \+ policy(never),
        unseen(new_body(Key, Values, Template, Body))
    ->  call(Body)
    ;   Template = Values^Negation,
        rewritten(Negation)
    ).

new_body(Key, Values, Template, Body) :-
    new_clause(Key, Values, Template, Variables, Guard, Body),
    Variables = Values,
    call(Guard).

%   A clause that has just been put in force.
new_clause(Key, Values, Template, Variables, Guard, Body) :-
    (   \+ is_kept(ground_run(Key)),
        may_be_ground(Key, Values),
        is_own_key(Key, Template),
        new_ground_clause(Key, Template, Variables, Guard, Body)
    ;   layout(Values, Layout, Kinds),
        is_due(Key-Layout-Kinds, Count),
        is_own_key(Key, Template),
        new_dual_clause(Key, Template, Layout-Kinds, Count, Variables, Guard, Body)
    ).

%   Layout is Values with a new variable for each part that a dual leaves open, and Kinds are those parts' kinds.
%   Arithmetic on the parts of a value needs the first, which has its constructors. The second takes each whole.
layout(Values, Layout, Kinds) :-
    (   most_layout_cells(Cells),
        foldl(skeleton, Values, Layout, Leaves-Cells, []-_),
        \+ maplist(var, Layout),
        maplist(kind, Leaves, Kinds),
        memberchk(domain, Kinds)
    ;   same_length(Values, Layout),
        maplist(kind, Values, Kinds)
    ).

skeleton(Term, Skeleton, Leaves0-Room0, Leaves-Room) :-
    Room0 > 0,
    Room1 is Room0 - 1,
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        Name \== (:),
        foldl(skeleton, Arguments, Skeletons, Leaves0-Room1, Leaves-Room),
        compound_name_arguments(Skeleton, Name, Skeletons)
    ;   Room = Room1,
        ( ( var(Term) ; integer(Term) ) -> Leaves0 = [Term|Leaves] ; Skeleton-Leaves0 = Term-Leaves )
    ).

%   A plan under another negation's key would serve that one's callers.
is_own_key(Key, Variables^Negation) :-
    template(Variables, Negation, Key, _).

%   Values may hold locals, so a second use is reason enough.
may_be_ground(Key, Values) :-
    (   ground(Values)
    ->  true
    ;   is_due(Key, _)
    ).

new_ground_clause(Key, Template, Variables, Guard, Body) :-
    epoch(Epoch),
    copy_term(Template, Variables^Negation),
    (   without_errors(ground_clause(Negation, Variables, Guard, Body, Inline))
    ->  Clause = ( planned(Key, Variables, _) :- Guard, !, Body ),
        ( Inline = direct(Globals, Test) -> Direct = [direct(Key), ( direct(Key, Globals) :- Test )] ; Direct = [] ),
        keep(Epoch, [kept(ground_run(Key)), Clause|Direct])
    ;   keep(Epoch, [kept(ground_run(Key))]),
        fail
    ).

new_dual_clause(Key, Template, Layout-Kinds, Count, Variables, Guard, Body) :-
    epoch(Epoch),
    ( maplist(var, Layout) -> true ; has_room(Key) ),
    copy_term(Template, Layout^Negation),
    term_variables(Layout, Leaves),
    without_errors(dual_clause(Negation, Leaves, Kinds, Test, Body, Nodes)),
    keep_nodes(Nodes),
    foldl(matched, Layout, Variables, Guard, Test),
    % A dual that was made for these kinds before is stale.
    ( Count > 2 -> drop_plan(Key) ; true ),
    keep(Epoch, [( planned(Key, Variables, _) :- Guard, !, Body )]).

has_room(Key) :-
    findall(Key, clause(negsimp_1:planned(Key, _, _), _), Clauses),
    length(Clauses, Count),
    most_duals(Most),
    Count < Most.

%   Tests take Value apart as Skeleton says, and bind no variable of it.
matched(Skeleton, Value, Tests, Rest) :-
    (   var(Skeleton)
    ->  Value-Tests = Skeleton-Rest
    ;   atomic(Skeleton)
    ->  Tests = (Value == Skeleton, Rest)
    ;   compound_name_arguments(Skeleton, Name, Skeletons),
        Tests = (nonvar(Value), Value = Pattern, Inner),
        foldl(matched, Skeletons, Arguments, Inner, Rest),
        compound_name_arguments(Pattern, Name, Arguments)
    ).

:- meta_predicate without_errors(0).

%   What is wrong with a negation is for its rewriting to raise, with the user's own values.
without_errors(Goal) :-
    catch(on_demand(Goal), error(Formal, Context), ( is_fault(Formal), throw(error(Formal, Context)) )),
    !.

is_fault(resource_error(_)).
is_fault(system_error).
is_fault(system_error(_)).

kind(Value, Kind) :-
    (   integer(Value)
    ->  Kind = integer
    ;   is_plain(Value)
    ->  Kind = variable
    ;   is_bare_domain(Value)
    ->  Kind = domain
    ;   is_untyped(Value),
        Kind = term
    ).

%   Counts a use, and succeeds at the second, the fourth, the eighth and so on.
is_due(What, Count) :-
    counts(Counts),
    ( trie_lookup(Counts, What, Earlier) -> Count is Earlier + 1 ; Count = 1 ),
    trie_update(Counts, What, Count),
    (   policy(always)
    ->  true
    ;   Count > 1,
        Count /\ (Count - 1) =:= 0
    ).

counts(Counts) :-
    epoch(Epoch),
    (   nb_current(negsimp_counts, Epoch-Counts),
        trie_property(Counts, value_count(Size)),
        most_counted(Most),
        Size < Most
    ->  true
    ;   trie_new(Counts),
        nb_setval(negsimp_counts, Epoch-Counts)
    ).

%!  planned_wake_up(+Residual, +Values:list, +Origin, -Body) is semidet.
%
%   The negation has woken often enough to get a plan, and Body resumes it by that.

planned_wake_up(Residual, Values, Origin, Body) :-
    wake_ups(Origin, Count),
    Count /\ (Count - 1) =:= 0,
    ( policy(always) -> true ; first_planned_wake_up(First), Count >= First, \+ policy(never) ),
    \+ is_waiting_whole(Origin),
    same_length(Values, Variables),
    unseen(without_errors(residual_dual(Residual, Given, Variables, Guard, Planned, Nodes))),
    Nodes \== [],
    unseen(keep_nodes(Nodes)),
    Variables-Given = Values-Origin,
    notrace(Guard),
    Body = Planned.
