:- module(test_residuals, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).
:- use_module(support/orders).

/** <module> What a negation leaves behind: goals, attributes and choice points

The rows are model-labelled.
*/

opaque(X) :- current_prolog_flag(bounded, _), X == a.
size(Atom, Size) :- !, atom_length(Atom, Size).

:- declare_existence_property(eu(size(i(atom), o(nonneg)))).

%   One of each kind of thing that can be stored: stored(Globals, Goal, Admitted, Refused).
stored([X],   type_set(X, list(atom)),                  [[a]],      [[1]]).
stored([X],   neg(member(X, [a,b])),                    [c],        [b]).
stored([X,Y], neg(X-Y = a-b),                           [a, c],     [a, b]).
stored([X],   neg_eq(X, f(Y, Y), [Y]),                  [f(a,b)],   [f(a,a)]).
stored([L],   neg_post(member(a, L)),                   [[b,c]],    [[b,a]]).
stored([X],   neg(opaque(X)),                           [b],        [a]).
stored([X],   neg_post(Y^(X = s(Y), opaque(Y))),        [s(b)],     [s(a)]).
stored([X],   neg(N^(size(X:atom, N), N > 2)),          [ab],       [abc]).
stored([X,Y], sq(X, Y),                                 [3, 9],     [3, 8]).
stored([X,Y], neg(sq(X, Y)),                            [3, 8],     [3, 9]).
stored([X,Y], neg_post((X #> 3, Y #> 3)),               [9, 3],     [4, 4]).
stored([X,Y], neg(K^(2*K #> X, 3*K #< Y)),              [0, 3],     [0, 4]).
stored([X],   neg(Y^(Y is X*2, Y > 2)),                 [1],        [2]).
stored([X,B], neg_truth(opaque(X), B),                  [a, 1],     [a, 0]).

tells_apart(Globals, Admitted, Refused) :-
    answers(Globals = Admitted, 1),
    Globals \= Refused.

copied(copy_term, Term, Copy) :-
    copy_term(Term, Copy).
copied(duplicate_term, Term, Copy) :-
    duplicate_term(Term, Copy).
copied(findall, Term, Copy) :-
    findall(Term, true, [Copy]).

in_thread(Goal) :-
    thread_create(Goal, Thread),
    thread_join(Thread, Status),
    Status == true.

:- begin_tests(residuals).

test(survives_copying, forall(( stored(Globals, Goal, Admitted, Refused),
                                member(How, [copy_term, duplicate_term, findall]) ))) :-
    Goal,
    copied(How, Globals, Copy),
    tells_apart(Copy, Admitted, Refused),
    Copy = Admitted,
    maplist(var, Globals),
    tells_apart(Globals, Admitted, Refused).
test(the_shown_goals_are_equivalent_in_any_order, forall(stored(Globals, Goal, Admitted, Refused))) :-
    holds(Globals, Goal, [Admitted-true, Refused-false]).
test(survives_a_trip_to_another_thread, forall(stored(Globals, Goal, Admitted, Refused))) :-
    Goal,
    in_thread(tells_apart(Globals, Admitted, Refused)).
test(survives_the_thread_that_made_it, forall(stored(Globals, Goal, Admitted, Refused))) :-
    thread_self(Me),
    in_thread(( Goal, thread_send_message(Me, stored(Globals)) )),
    thread_get_message(stored(Globals)),
    garbage_collect,
    garbage_collect_atoms,
    tells_apart(Globals, Admitted, Refused).
test(showing_changes_nothing, forall(stored(Globals, Goal, Admitted, Refused))) :-
    Goal,
    copy_term(Globals, _, First),
    copy_term(Globals, _, Second),
    First =@= Second,
    tells_apart(Globals, Admitted, Refused).
test(each_goal_is_shown_once_and_holds_no_handle, forall(stored(Globals, Goal, _, _))) :-
    Goal,
    copy_term(Globals, _, Goals),
    Goals = [_|_],
    is_set(Goals),
    \+ ( sub_term(Blob, Goals), blob(Blob, _), \+ atom(Blob), Blob \== [] ).
test(neither_posting_nor_waking_leaves_a_choice, forall(stored(Globals, Goal, Admitted, _))) :-
    leaves_no_choice(Goal),
    leaves_no_choice(Globals = Admitted).
test(nothing_is_pending_once_ground, forall(stored(Globals, Goal, Admitted, _))) :-
    call_residue_vars(( Goal, Globals = Admitted ), Pending),
    copy_term(Pending, _, []).
test(backtracking_takes_it_off, forall(stored(Globals, Goal, _, _))) :-
    ( Goal, fail ; term_attvars(Globals, []) ).
test(a_spent_disequality_leaves_no_attribute) :-
    neg(f(X, Y) = f(1, 2)),
    X = 0,
    \+ attvar(Y).
test(a_spent_negation_leaves_no_attribute) :-
    neg_post((X = a, opaque(Y), member(Y, Z))),
    X = b,
    term_attvars(Y-Z, []).
test(a_spent_negation_leaves_a_domain_as_it_was, Goals == [X in 0..9]) :-
    X in 0..9,
    neg_post((Tag = a, opaque(X))),
    Tag = b,
    residual_goals(X, Goals).
test(a_true_negation_leaves_nothing) :-
    neg(f(X) = g(Y)),
    term_attvars(X-Y, []).
test(the_last_answer_leaves_no_choice, Flags == [more, last]) :-
    findall(Flag,
            ( call_cleanup(neg(Y^(X = s(Y), opaque(Y))), Done = true),
              ( Done == true -> Flag = last ; Flag = more ),
              ignore(X = a)
            ),
            Flags).
test(a_wake_up_does_not_branch) :-
    neg_post(Y^(member(s(Y), List), opaque(Y))),
    leaves_no_choice(List = [_, _]).
test(answers_come_lazily) :-
    length(Xs, 40),
    foldl([X, Others, (Y^(X = s(Y), opaque(Y)) ; Others)]>>true, Xs, fail, Goal),
    once(neg(Goal)).

:- end_tests(residuals).
