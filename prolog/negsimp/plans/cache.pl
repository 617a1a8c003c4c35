:- module(negsimp_cache,
          [ epoch/1,                % -Epoch
            keep/2,                 % +Epoch, +Clauses
            is_kept/1,              % ?Fact
            keep_nodes/1,           % +Clauses
            drop_plans/0,
            drop_plan/1,            % +Key
            watch/1                 % +Readings
          ]).
:- use_module(entry, []).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Keeps plans for as long as they hold

What a plan says of a ground run is used with no check, so it must be dropped when the program changes.
Loading any file drops all plans, and so does a declaration, or a new rule for a predicate that one has read.
A new fact cannot change how a goal runs. A dual depends on facts too, and checks the generations of its
predicates itself.

A node serves negations that are posted already, so it stays until there are too many.
*/

:- dynamic node/3,                          % Residual, Values, Origin
           kept/1,                          % a fact that holds as long as the plans do
           watched/1,                       % Module:Name/Arity
           restless/1.                      % Module:Name/Arity, which has gained rules at run time
:- volatile node/3, kept/1, watched/1, restless/1.
:- public node/3.

most_plans(4096).
most_nodes(4096).

%!  epoch(-Epoch:integer) is det.
%
%   It grows whenever the plans are dropped.

epoch(Epoch) :-
    get_flag(negsimp_epoch, Epoch).

%!  keep(+Epoch:integer, +Clauses:list) is det.
%
%   Puts clauses of the entry point, or kept/1 facts, in force, unless the program has changed since Epoch.

keep(Epoch, Clauses) :-
    sig_atomic(with_mutex(negsimp_cache, keep_if_current(Epoch, Clauses))).

keep_if_current(Epoch, Clauses) :-
    flag(negsimp_plans, Count, Count + 1),
    (   most_plans(Most),
        Count >= Most
    ->  drop_all
    ;   epoch(Epoch),
        \+ current_transaction(_)
    ->  forall(member(Clause, Clauses), put_in_force(Clause))
    ;   true
    ).

put_in_force(Clause) :-
    (   Clause = kept(_)
    ->  asserta(Clause)
    ;   asserta(negsimp_1:Clause)
    ).

%!  is_kept(?Fact) is semidet.

is_kept(Fact) :-
    kept(Fact),
    !.

%!  keep_nodes(+Clauses:list) is det.

keep_nodes(Clauses) :-
    length(Clauses, Added),
    flag(negsimp_nodes, Count, Count + Added),
    (   most_nodes(Most),
        Count > Most
    ->  set_flag(negsimp_nodes, Added),
        erase_all_but_the_last(node(_, _, _))
    ;   true
    ),
    forall(member(Clause, Clauses), asserta(Clause)).

%!  drop_plans is det.

drop_plans :-
    sig_atomic(with_mutex(negsimp_cache, drop_all)).

drop_all :-
    flag(negsimp_epoch, Epoch, Epoch + 1),
    (   get_flag(negsimp_plans, 0)
    ->  true
    ;   set_flag(negsimp_plans, 0),
        retractall(negsimp_1:direct(_)),
        retractall(negsimp_1:direct(_, _)),
        retractall(kept(_)),
        erase_all_but_the_last(negsimp_1:planned(_, _, _))
    ).

%!  drop_plan(+Key:atom) is det.

drop_plan(Key) :-
    retractall(negsimp_1:direct(Key)),
    retractall(negsimp_1:direct(Key, _)),
    retractall(kept(ground_run(Key))),
    erase_all_but_the_last(negsimp_1:planned(Key, _, _)).

%   The last clause is the one for when there is no plan.
erase_all_but_the_last(Head) :-
    findall(Clause, clause(Head, _, Clause), Clauses),
    append(Plans, [_], Clauses),
    !,
    forall(member(Plan, Plans), erase_once(Plan)).

% Another thread may have been first.
erase_once(Clause) :-
    catch(ignore(erase(Clause)), error(existence_error(_, _), _), true).

%!  watch(+Readings:list) is semidet.
%
%   Has the plans dropped when one of these predicates gains a rule. Fails if that cannot be known or is
%   likely: a thread has clauses of its own, or the predicate has gained rules before.

watch(Readings) :-
    forall(member(Head-_, Readings), watch_predicate(Head)).

watch_predicate(Qualified) :-
    strip_module(Qualified, _, Head),
    (   predicate_property(Qualified, defined),
        predicate_property(Qualified, implementation_module(Home)),
        ( predicate_property(Qualified, dynamic) ; module_property(Home, class(user)) )
    ->  functor(Head, Name, Arity),
        \+ restless(Home:Name/Arity),
        \+ predicate_property(Qualified, thread_local),
        with_mutex(negsimp_cache, listen(Home:Name/Arity))
    ;   true
    ).

listen(Indicator) :-
    (   watched(Indicator)
    ->  true
    ;   prolog_listen(Indicator, changed(Indicator)),
        assertz(watched(Indicator))
    ).

:- public changed/3.

changed(Indicator, Action, Clause) :-
    (   ( Action == assertz ; Action == asserta ),
        \+ clause_property(Clause, fact),
        \+ restless(Indicator)
    ->  ( prolog_load_context(source, _) -> true ; assertz(restless(Indicator)) ),
        drop_plans
    ;   true
    ).

:- multifile system:term_expansion/2, user:message_hook/3.
:- dynamic system:term_expansion/2, user:message_hook/3.

% A directive may run a negation whose callee gets more clauses further on.
system:term_expansion(_, _) :-
    \+ get_flag(negsimp_plans, 0),
    drop_plans,
    fail.

user:message_hook(load_file(done(_, _, _, _, _, _)), _, _) :-
    drop_plans,
    fail.
