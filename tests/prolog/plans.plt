:- module(test_plans, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(process)).
:- use_module(library(prolog_wrap)).
:- use_module(library(sandbox)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/debug)).
:- use_module(library(negsimp/plans/plans), [with_plans/2]).
:- use_module(support/orders).
:- use_module(support/toplevel).

/** <module> Plans: that they are used, when they go, and what tools make of them

The soak holds their answers against the rewriting's. Here the oracle is `\+` on ground values.
*/

barred(guest, _, write).
barred(_, vault, _).
barred(User, User, delete).

% Another suite declares a property of append/3, and a goal with one gets no dual.
ends_in(List, List).
ends_in([_|Rest], End) :- ends_in(Rest, End).
repeats(List) :- ends_in(List, [X|Rest]), member(X, Rest).

busy(Start, Length, Time) :- Start #=< Time, Time #< Start + Length.
parent(1, 2).
parent(2, 3).
ancestor(A, B) :- parent(A, B).
ancestor(A, B) :- parent(A, C), ancestor(C, B).

:- thread_local seen/1.

is_light(Item) :- neg(Item.weight > 3).
has_small(List) :- neg(maplist([X]>>(X > 3), List)).

%   Each of these is meant to run by its plan alone.
planned(neg(barred(1, doc, _))).
planned(( neg_post(barred(U, R, A)), U-R-A = ann-doc-read )).
planned(( neg_post(member(0, L)), L = [1|T], T = [2] )).
planned(( length(L, 3), neg_post(repeats(L)), L = [a, b, c] )).
planned(( X in 0..99, neg(Y^(Y #= X + 7, Y #> 50)) )).
planned(( [A,B] ins 0..99, neg_post(T^(busy(A, 3, T), busy(B, 4, T))) )).
planned(( L = [_,_], L ins 0..9, neg_forall(X^member(X, L), X #> 4) )).
planned(neg_if(_ = a, true, true)).
planned(neg_truth(barred(guest, doc, write), _)).
planned(neg(ancestor(3, 1))).
planned(neg(seen(1))).
planned(has_small([4, 2])).
planned(( X is random_float, neg(X * 2 > 3) )).
planned(neg(call(barred(ann), doc, read))).

%   How often Goal goes to the core.
trips(Goal, Count) :-
    flag(test_trips, _, 0),
    setup_call_cleanup(wrap_predicate(negsimp_core:solve(_, _, _, _), trips, Solve, ( flag(test_trips, N, N + 1), Solve )),
                       forall(Goal, true),
                       unwrap_predicate(negsimp_core:solve/4, trips)),
    flag(test_trips, Count, Count).

warmed(Goal) :-
    forall(between(1, 9, _), forall(Goal, true)).

as_site(Goal, Head) :-
    gensym(site, Head),
    format(string(Text), ":- use_module(library(negsimp)). ~q.", [Head :- Goal]),
    setup_call_cleanup(open_string(Text, In), load_files(test_plans:Head, [stream(In)]), close(In)).

:- begin_tests(use).

test(a_built_goal_needs_no_core, [forall(planned(Goal)), Trips == 0]) :-
    warmed(test_plans:Goal),
    trips(test_plans:Goal, Trips).
test(nor_does_one_in_a_clause, [forall(planned(Goal)), Trips == 0]) :-
    style_check(-singleton),
    as_site(Goal, Head),
    warmed(test_plans:Head),
    trips(test_plans:Head, Trips).
test(without_plans_it_does) :-
    with_plans(never, trips(neg_post(barred(_, _, _)), Trips)),
    Trips > 0.
test(a_negation_that_keeps_waking_gets_one) :-
    numlist(1, 500, Numbers),
    trips(( neg_post(( member(X, L), X == 0 ), [X]), foldl([N, [N|Rest], Rest]>>true, Numbers, L, []) ), Trips),
    Trips < 20.
test(every_alternative_is_given) :-
    Negation = neg(( 2 #< A, C in inf..2, C = B ), [C]),
    with_plans(always, holds([A,B], ( [A,B] ins -9..9, Negation ), [[-3,0]-true, [3,0]-false, [3,3]-true])).
test(a_choice_about_one_variable_stays_a_domain, [forall(member(Name, [neg, neg_post])), Domains == [0..5\/12..20]]) :-
    Goal = ( Start in 0..20, call(Name, T^( busy(Start, 3, T), busy(8, 4, T) )), fd_dom(Start, Domain) ),
    with_plans(always, findall(Domain, Goal, Domains)).
test(a_test_of_known_integers_leaves_no_choice) :-
    with_plans(always, leaves_no_choice(neg_post(B^( B #< 0, B #> 0, 3 #=< 0 )))).
test(a_spent_node_leaves_no_attribute) :-
    with_plans(always, ( neg_post(member(f(X), L)), L = [], \+ attvar(X) )).
test(a_dict_s_key) :-
    warmed(is_light(item{weight:1})),
    \+ is_light(item{weight:4}).
test(a_lambda) :-
    warmed(has_small([1])),
    holds([List], has_small(List), [[[4,5]]-false, [[4,1]]-true]).
test(a_thread_s_own_clauses, cleanup(retractall(test_plans:seen(_)))) :-
    warmed(neg(seen(1))),
    assertz(test_plans:seen(1)),
    assertz(test_plans:( seen(2) :- A #> B, B #> A )),
    \+ neg(seen(1)),
    neg(seen(2)).
test(the_cache_is_bounded) :-
    forall(between(1, 5000, N), ( atom_concat(shape, N, Name), Goal =.. [Name], neg(( fail, Goal )) )),
    aggregate_all(count, clause(negsimp_1:planned(_, _, _), _), Plans),
    Plans =< 4097.

:- end_tests(use).

:- dynamic colour/1, pale/1, sits/1.

no_colour(X) :- neg(colour(X)).
not_pale(X) :- neg(pale(X)).

fresh_outputs(Program, Queries, Outputs) :-
    findall(query(Query), member(Query, Queries), Steps),
    toplevel_outputs([program(Program)|Steps], ["true."|Outputs]).

overwritten(File, Text, Query) :-
    format(string(Query), "setup_call_cleanup(open(~q, write, _Out), write(_Out, ~q), close(_Out)), \c
                           get_time(_Now), _Later is _Now + 9, set_time_file(~q, _, [modified(_Later)]), make.", [File, Text, File]).

:- begin_tests(change).

test(a_new_fact, cleanup(retractall(test_plans:colour(_)))) :-
    assertz(test_plans:colour(red)),
    warmed(no_colour(_)),
    assertz(test_plans:colour(blue)),
    \+ ( no_colour(X), X = blue ),
    retract(test_plans:colour(red)),
    no_colour(Y),
    Y = red.
test(a_new_rule_that_constrains, cleanup(retractall(test_plans:pale(_)))) :-
    warmed(not_pale(1)),
    assertz(test_plans:( pale(_) :- A #> B, B #> A )),
    not_pale(1).
test(another_thread, cleanup(retractall(test_plans:colour(_)))) :-
    warmed(no_colour(_)),
    thread_create(assertz(test_plans:colour(green)), Thread),
    thread_join(Thread),
    \+ ( no_colour(X), X = green ).
test(many_threads_at_once, cleanup(retractall(test_plans:sits(_)))) :-
    Work = forall(between(1, 300, N),
                  ( thread_self(Me), assertz(test_plans:sits(Me-N)), \+ ( neg_post(sits(X)), X = Me-N ), retract(test_plans:sits(Me-N)),
                    neg_post(sits(Y)), Y = Me-N )),
    findall(Thread, ( between(1, 4, _), thread_create(Work, Thread) ), Threads),
    maplist(thread_join, Threads).
test(a_transaction_that_is_undone, cleanup(retractall(test_plans:colour(_)))) :-
    snapshot(( assertz(test_plans:colour(red)), warmed(no_colour(_)), \+ ( no_colour(X), X = red ) )),
    no_colour(Y),
    Y = red.
test(a_callee_further_down_the_file, Outputs == ["false.", "X = c."]) :-
    fresh_outputs(":- use_module(library(negsimp)). :- discontiguous p/1. p(a). q(X) :- neg(p(X)).
                   :- forall(between(1, 9, _), q(_)). p(b).", ["q(X), X = b.", "q(X), X = c."], Outputs).
test(make, Found == ["X = b.", "false.", "X = a."]) :-
    with_source_file("p(a).", File,
                     ( format(string(Program), ":- use_module(library(negsimp)). :- consult(~q). q(X) :- neg(p(X)).", [File]),
                       overwritten(File, "p(b).", Reload),
                       fresh_outputs(Program, [ "forall(between(1, 9, _), q(_)), q(X), X = b.", Reload,
                                                "q(X), X = b.", "q(X), X = a." ], [Before, _|After])
                     )),
    Found = [Before|After].
test(a_declared_type, Found == [[], [shut]]) :-
    Goal = findall(X, ( neg(Y^(type_set(Y, test_door), X = Y)), X = shut ), _),
    findall(Xs, ( member(Values, [[open, shut], [open]]),
                  declare_type(test_door, Values),
                  warmed(Goal), Goal, arg(3, Goal, Xs) ), Found).

:- end_tests(change).

stored("
:- use_module(library(negsimp)).
p(a).
q(X) :- neg(p(X)), neg_if(X = c, true, true).
main :- findall(X, ( between(1, 3, _), q(X), member(X, [a,b]) ), Xs), ( q(b), \\+ q(a) -> print(Xs) ; true ).
").

swipl_output(Arguments, Output) :-
    current_prolog_flag(executable, Swipl),
    project_file(prolog, Library),
    atom_concat('library=', Library, Path),
    process_create(Swipl, ['-q', '-p', Path|Arguments], [stdout(pipe(Out))]),
    call_cleanup(read_string(Out, _, Output), close(Out)).

printed_plan(Goal, Locals, Module) :-
    with_output_to(string(Text), neg_plan(test_plans:Goal, Locals)),
    gensym(printed_plan, Module),
    set_module(Module:base(test_plans)),
    Module:use_module(library(clpfd)),
    setup_call_cleanup(open_string(Text, In), load_files(Module:Module, [stream(In)]), close(In)).

%   A goal, its locals, its globals and some values for them.
shown(member(X, L), [], [X,L], [[a,[]], [a,[b,a]], [a,[b,c]], [a,b]]).
shown(barred(U, R, A), [A], [U,R], [[guest,doc], [ann,doc], [ann,ann], [ann,vault]]).
shown(repeats(L), [], [L], [[[]], [[a,b,a]], [[a,b,c]]]).
shown(( busy(A, 3, T), busy(B, 4, T) ), [T], [A,B], [[0,2], [0,3], [4,0], [3,0]]).
shown(( X = f(Y), atom_length(Y, 1) ), [Y], [X], [[f(a)], [f(ab)], [g]]).

unsafe(X) :- neg(shell(X)).

:- begin_tests(plans_and_tools).

test(a_qlf_file, Output == "[b,b,b]") :-
    stored(Text),
    with_source_file(Text, File,
                     ( format(atom(Compile), "qcompile(~q)", [File]),
                       swipl_output(['-g', Compile, '-t', halt], ""),
                       file_name_extension(Base, _, File),
                       file_name_extension(Base, qlf, Compiled)
                     )),
    format(atom(Load), "load_files(~q, [])", [Compiled]),
    call_cleanup(swipl_output(['-g', Load, '-g', main, '-t', halt], Output), delete_file(Compiled)).
test(the_entry_point_keeps_its_meaning, Xs == [b]) :-
    \+ negsimp_1:direct(n0),
    \+ negsimp_1:direct(n0, [a]),
    findall(X, ( negsimp_1:planned(n0, [X], [A]^neg(test_plans:member(A, [a]))), member(X, [a,b]) ), Xs).
test(a_foreign_key_gets_no_plan) :-
    forall(between(1, 9, _), negsimp_1:planned(n1, [b], [A]^neg(user:(A = a)))),
    negsimp_1:planned(n1, [a], [B]^neg(user:(B = b))).
test(a_negation_in_an_expansion_hook, Outputs == ["X = 1."]) :-
    fresh_outputs(":- use_module(library(negsimp)). skipped(a).
                   system:term_expansion(Term, _) :- neg(current_prolog_flag(xref, true)), atom(Term), neg(skipped(Term)), fail.
                   p(1). q. r.", ["p(X)."], Outputs).
test(listing_shows_the_negation) :-
    with_output_to(string(Text), listing(test_plans:no_colour/1)),
    once(sub_string(Text, _, _, _, "neg(test_plans:colour(")).
test(the_sandbox_follows_an_expanded_negation) :-
    safe_goal(test_plans:no_colour(_)),
    raises(safe_goal(test_plans:unsafe(ls)), permission_error(_, _, _)).
test(the_sandbox_refuses_a_foreign_key) :-
    raises(safe_goal(negsimp_1:planned(n0, [], []^neg(user:fail))), permission_error(_, _, _)).
test(a_printed_plan_runs, forall(shown(Goal, Locals, Globals, Tuples))) :-
    printed_plan(Goal, Locals, Module),
    findall(Globals-Truth, ( member(Globals, Tuples), ( Goal -> Truth = false ; Truth = true ) ), Rows),
    Head =.. [negation|Globals],
    holds(Globals, Module:Head, Rows).

:- end_tests(plans_and_tools).
