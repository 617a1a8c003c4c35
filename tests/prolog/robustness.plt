:- module(test_robustness, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(thread)).
:- use_module(library(time)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/plans/plans), [with_plans/2]).
:- use_module(support/large).

/** <module> Size, limits, interrupts, threads and odd constants

`make bench` has the times and the memory.
*/

odd(Stream) :- stream_property(Stream, alias(user_error)).
odd(X) :- member(Expression, [nan, inf, -inf, -0.0, 0.0, 2**200, 1 rdiv 3]), X is Expression.
odd(X) :- member(X, [f(), '$VAR'(1), '$VAR'('_'), [], '[]', {}, '', "", "a\0\b", 'a\0\b', "a", 'ż😀', point{x:1}, [a|b]]).
odd(Reference) :- clause(even(z), true, Reference).
odd(Atom) :- atom_codes(Atom, [0xD800]).

even(z).
even(s(s(N))) :- even(N).

listed(X, X).

declare_and_negate(Thread) :-
    atom_concat(shade_, Thread, Type),
    forall(between(1, 200, Round),
           ( declare_type(Type, [Round, dark]),
             declare_existence_property(eu(listed(i(any), o(any)))),
             type_set(X, Type),
             neg(member(X, [dark])),
             X == Round,
             Y in 0..10,
             neg(Z^(Z #= Y + Thread, Z #> 9)),
             fd_sup(Y, Most),
             Most =:= 9 - Thread
           )).

:- begin_tests(size).

test(a_hundred_thousand, forall(large_input(Name))) :-
    large(Name, 100_000, Goal),
    once(Goal).
test(a_million, forall(member(Name, ["a deep term around a local", "a long list of constants", "a union of intervals"]))) :-
    large(Name, 1_000_000, Goal),
    once(Goal).
test(past_a_limit, forall(explosive_input(Name))) :-
    explosive(Name, Goal),
    once(Goal).
test(an_error_in_a_large_goal, error(existence_error(type, colour))) :-
    numlist(1, 200_000, List),
    neg(member(X, List), [X:colour]).
test(a_long_disequality_is_shown_and_replayed) :-
    length(As, 50),
    length(Bs, 50),
    neg(As = Bs),
    As = [1,2|_],
    copy_term(As-Bs, Cs-Ds, [Goal]),
    call(Goal),
    \+ Cs = Ds,
    Ds = [1,3|_].
test(two_negations_that_feed_each_other_come_to_rest) :-
    neg_post(neg(twice(A, B))),
    neg_post(neg(twice(B, A))),
    ignore(A = s(_)).

large_input(Name) :- large(Name, 100, _).
explosive_input(Name) :- explosive(Name, _).

twice(s(X), s(s(Y))) :- twice(X, Y).

:- end_tests(size).

:- begin_tests(neighbours).

test(an_interrupt_leaves_it_working, forall(member(Size, [20_000, 500_000]))) :-
    large("a long conjunction", Size, Goal),
    catch(call_with_time_limit(0.05, ( repeat, \+ Goal )), time_limit_exceeded, true),
    neg(member(X, [a,b])),
    \+ X = b,
    X = c.
test(a_signal_does_not_wake_the_variables_of_a_term_being_read, Woken == []) :-
    numlist(1, 300_000, List),
    Log = log([]),
    freeze(X, nb_setarg(1, Log, [woken])),
    thread_self(Me),
    thread_create(forall(between(1, 200, _), ( thread_signal(Me, true), sleep(0.001) )), Thread),
    neg(member(X, List)),
    thread_join(Thread),
    arg(1, Log, Woken).
test(eight_threads_declare_and_negate) :-
    findall(declare_and_negate(Thread), between(1, 8, Thread), Goals),
    concurrent(8, Goals, []).
test(a_constraint_travels_to_another_thread, Status == true) :-
    neg_post(even(X)),
    thread_create(( \+ X = z, X = s(z) ), Thread),
    thread_join(Thread, Status).
test(handles_are_collected) :-
    % Other suites leave tables, which are blobs too. A plan would make no handle at all.
    blobs(Before),
    with_plans(never, forall(between(1, 50_000, _), ( neg_post(even(X)), attvar(X) ))),
    blobs(After),
    assertion(After - Before < 25_000).

blobs(Count) :-
    garbage_collect,
    garbage_collect_atoms,
    aggregate_all(count, ( current_blob(Blob, _), \+ atom(Blob) ), Count).

:- end_tests(neighbours).

:- begin_tests(constants).

test(each_differs_from_the_others, forall(odd(Constant))) :-
    neg(member(X, [Constant, g(Constant)])),
    forall(odd(Other), ( X = Other -> Other \== Constant ; Other == Constant )),
    \+ X = g(Constant).
test(each_comes_back_as_it_was, forall(odd(Constant))) :-
    neg(neg(listed(X, h(Constant)))),
    X == h(Constant).
test(a_term_that_becomes_cyclic, [ forall(member(Goal, [even(X), X = a, member(a, X), atom_length(X, 1), Y^(X = g(Y,Y))])),
                                   error(type_error(acyclic_term, _))
                                 ]) :-
    neg_post(Goal),
    X = s(X).
test(a_typed_term_that_becomes_cyclic, error(type_error(acyclic_term, _))) :-
    type_set(X, list(atom)),
    X = [a|Y],
    Y = [b|X].

:- end_tests(constants).
