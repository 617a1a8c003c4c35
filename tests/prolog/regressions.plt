:- module(test_regressions, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(prolog_wrap)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).
:- use_module(support/orders).
:- use_module(support/toplevel).

/** <module> One case for each kind of fault that the generator or a review has found
*/

:- dynamic taken/1, wrapped/1.

is_taken(X) :- taken(X).

parent(a, b).
parent(b, c).

all_children_are_parents(X) :- neg_forall(Child^parent(X, Child), parent(Child, _)).

first_or_same(-1, -1) :- !.
first_or_same(A, A).

loops(X) :- loops(f(X)).

:- meta_predicate in_module_m(:).

in_module_m(m:_).

unsolved(X) :- \+ ( [A,B,C] ins 1..X, all_different([A,B,C]) ).

total(N) --> [N], { integer(N) }.
total(A+B) --> [A, +], total(B).

change(Goal) :-
    once(Goal).

free_values(Goal, X, Domain) :-
    findall(Found, ( X in 1..5, neg(Goal), fd_dom(X, Found) ), [Domain]).

%   Each is a shape that CLP(FD)'s goal expansion, or the compiler after it, treats in its own way.
expanded("A + B #= 10").
expanded("10 #= A + B").
expanded("A + B #=< 10").
expanded("A #= 3, B #> 1").
expanded("A mod 2 #= 0, B #< A").
expanded("abs(A - B) #> 1").
expanded("max(A, B) #< 3").
expanded("A - 1 #= B").
expanded("1 + A #= B").
expanded("A^2 #= B").
expanded("A^2 mod 3 #= B").
expanded("A div 2 #= B").
expanded("A // 2 #> B").
expanded("#(A) #= #(B) + 1").
expanded("M #= A - 1, M #= B").
expanded("2*K #= A, K #> B").
expanded("A in 1..3, B in 0\\/2").

answers_of(Goal, Vars, Answers) :-
    findall(Copy-Goals, ( Vars ins -20..20, neg_post(Goal), copy_term(Vars, Copy, Goals) ), Answers).

:- begin_tests(solvers).

test(a_clause_says_what_its_body_says, forall(( expanded(Body), member(Optimise, [false, true]) ))) :-
    format(string(Text), ":- module(expanded, []). :- use_module(library(clpfd)). p(A, B) :- ~s.", [Body]),
    term_string(Goal, Body, [module(test_regressions), variable_names(Names)]),
    memberchk('A'=A, Names),
    memberchk('B'=B, Names),
    term_variables([A,B|Goal], [A,B|Locals]),
    Module = expanded,
    with_source_file(Text, File, ( load_files(File, [optimise(Optimise)]), answers_of(Module:p(A, B), [A,B], Compiled) )),
    unload_file(File),
    answers_of(Locals^Goal, [A,B], Written),
    assertion(Compiled =@= Written).
test(a_users_own_mode_test_is_kept) :-
    with_source_file(":- module(own_test, []). :- use_module(library(clpfd)). p(X, Y) :- ( integer(X) -> Y is X+2 ; Y #= X+1 ).",
                     File, load_files(File, [])),
    Module = own_test,
    holds([X,Y], neg(Module:p(X, Y)), [[1,3]-false, [1,2]-true]).
test(a_negative_divisor) :-
    holds([X,Y], neg(X div Y #= 0), [[-4,-4]-true, [-1,-2]-false, [1,0]-true]),
    holds([X], neg(X // -2 #= 1), [[-1]-true, [-2]-false, [-3]-false]).
test(a_negative_divisor_in_a_formula) :-
    neg_simplify(-1 #= Y // X, [], Formula),
    once(( Formula, X = -3, Y = 0 )).
test(a_negative_exponent_in_a_truth, B == 0) :-
    neg_truth(Z^(X^Y #= Z, Z #> 0), B),
    X = 2,
    Y = -1.
test(a_wake_up_waits_for_the_real_solver) :-
    holds([A,B], neg(({0 > A*B}, {B >= A})), [[1r2,-1]-true, [-1,1]-false]).
test(also_where_the_solver_came_later, fail) :-
    neg((add(2, B, C), {C >= B}, first_or_same(2, C)), [B,C]).
test(a_true_branch_does_not_hide_that_another_is_no_arithmetic) :-
    findall(X, ( neg(Y^(Y #=< X ; X = a)), member(X, [1, a, b]) ), [b]).
test(a_real_stays_welcome_where_one_answer_is_an_integer) :-
    holds([A], neg(({A = B}, last([a,B,A], C), 3^C #\= -3), [B, C:integer(3,4)]), [[-1r2]-true, [3]-false]).
test(an_alias_of_a_domain_variable_fails_on_a_fraction, fail) :-
    type_set(B, real),
    C in -3..1,
    neg(dif(C, B)),
    B = 1r4.
test(a_local_that_may_be_a_float_is_not_extracted_for_ever) :-
    findall(A-B, neg((C is A - 2, sq(D, B), add(C, D, A)), [C, D:not(real(1r4, 9r4))]), [_|_]).
test(a_wake_up_gives_a_bound_back_to_its_solver) :-
    neg_post(({X > 0}, {Y > 2})),
    X = 1,
    entailed(Y =< 2).
test(not_provable_goes_by_propagation) :-
    holds([X], neg(unsolved(X)), [[2]-true, [3]-true, [0]-false]).
test(a_global_constraint_with_a_small_solution, fail) :-
    neg([A,B]^serialized([A,B], [1,1])).
test(a_type_reaches_the_solver_of_a_condition, fail) :-
    neg_if([B:real(minf, 2)]^{B >= A}, true, fail),
    A = 4.
test(an_odd_number_needs_no_hidden_variable, Shown = [clpfd:(_ mod 2 #= _)|_]) :-
    neg(K^(X #= 2*K + 1)),
    copy_term(X, _, Goals),
    exclude(subsumes_term(clpfd:(_ in _)), Goals, Shown),
    \+ X = 3.

:- end_tests(solvers).

:- begin_tests(reuse).

test(sees_a_change, Domains == [2..5, 3..5, 1\/3..5]) :-
    change(retractall(taken(_))),
    findall(Domain,
            ( member(Change, [assertz(taken(1)), assertz(taken(2)), retract(taken(1))]),
              change(Change),
              free_values(is_taken(X), X, Domain)
            ),
            Domains).
test(keeps_out_of_a_snapshot, Domains == [1..5, 1..2\/4..5, 1..3\/5, 1..5]) :-
    change(retractall(taken(_))),
    findall(Domain,
            ( member(Change, [true, assertz(taken(3)), assertz(taken(4)), true]),
              snapshot(( change(Change), free_values(is_taken(X), X, Domain) ))
            ),
            Domains).
test(sees_a_wrapper, fail) :-
    change(assertz(wrapped(1))),
    free_values(wrapped(X), X, 2..5),
    change(wrap_predicate(wrapped(Y), also_two, Original, ( Y = 2 ; Original ))),
    X in 1..5,
    neg(wrapped(X)),
    X = 2.
test(sees_a_file_go, Domains == [3..5, 2..5]) :-
    Module = shared_facts,
    with_source_file(":- multifile shared_facts:f/1. shared_facts:f(1).", First, load_files(First, [])),
    with_source_file(":- multifile shared_facts:f/1. shared_facts:f(2).", Second, load_files(Second, [])),
    findall(Domain, ( ( true ; unload_file(Second) ), free_values(Module:f(X), X, Domain) ), Domains).
test(sees_a_type_declared_again, Verdicts == [false, true]) :-
    findall(Verdict,
            ( member(Members, [[a], [b]]),
              declare_type(reused, Members),
              ( neg(X = Y, [Y:reused]), X = a -> Verdict = true ; Verdict = false )
            ),
            Verdicts).

:- end_tests(reuse).

letter(a).
letter(b).

next_count(Cell, Count) :- arg(1, Cell, Earlier), Count is Earlier + 1, nb_setarg(1, Cell, Count).
new_cell(Cell) :- duplicate_term(count(0), Cell).
start_count :- flag(test_regressions, _, 0).
counted(Count) :- flag(test_regressions, Earlier, Earlier + 1), Count is Earlier + 1.

second_by_cell(X) :- new_cell(Cell), letter(Y), next_count(Cell, Count), Count =:= 2, X = Y.
second_by_flag(X) :- start_count, letter(Y), counted(Count), Count =:= 2, X = Y.
second_number(X) :- start_count, between(1, 3, Y), counted(Count), Count =:= 2, X = Y.
first_of_its_key(X) :- distinct(Key, member(Key-Y, [1-a, 1-b])), X = Y.

halved(A, B, C) :- A =< 0, C = B, !.
halved(A, B, C) :- A == B, !, C is B / 2.

small_or_short(N, _) :- N =< 2.
small_or_short(N, Text) :- N > 2, atom_length(Text, 2).

has_one(Key, Pairs) :- findall(Key-Value, member(Key-Value, Pairs), [_]).
has_some(Key, Pairs) :- bagof(Value, Key^member(Key-Value, Pairs), _).

:- begin_tests(goals).

test(neg_if_within_a_negation) :-
    holds([X], neg(neg_if(K^parent(X, K), true, fail)), [[a]-false, [c]-true]).
test(neg_truth_within_a_negation) :-
    holds([X,B], neg(neg_truth(K^parent(X, K), B)), [[a,1]-false, [a,0]-true, [c,0]-false]).
test(an_anonymous_variable_of_both_parts_of_neg_forall) :-
    holds([X], all_children_are_parents(X), [[a]-true, [b]-false]),
    toplevel_outputs([query("neg_forall(member(_K, [1]), _K = 2).")], ["false."]).
test(length_needs_only_the_cells) :-
    \+ neg(length([_A,_B], 2)),
    neg(length(List, 2)),
    \+ List = [_,_],
    List = [_,_,_|_],
    term_attvars(List, []).
test(a_growing_list_is_unfolded_at_each_cell, fail) :-
    neg_post(member(0, List)),
    List = [1|A],
    A = [2|B],
    B = [_,0|_].
test(a_soft_cut_is_shown_whole) :-
    holds([A], neg(({A + A = A - B} *-> true ; true), [B:integer]), [[-1r2]-true, [1]-false]).
test(an_error_of_the_negations_own_choice_is_not_raised) :-
    X in -1..1,
    findall(X, ( neg((X #\= 0 ; 1 / X > 0)), X == 1 ), []).
test(a_loop_of_the_negations_own_choice_is_not_run, Xs == [b]) :-
    findall(X, ( neg((X = a, loops(a))), X = b ), Xs).
test(an_alias_brings_no_error) :-
    holds([X,Y], neg(T^(X = [Y|T], Y > 0)), [[[a],1]-true, [[1],1]-false]),
    findall(X-Y, ( neg((X \= Y ; Y > 0)), member(X-Y, [a-1, 0-0]) ), [0-0]),
    \+ ( neg((X \= Y ; Y > 0)), X = a, Y = 1 ).
test(the_first_clause_of_a_new_dynamic_predicate) :-
    Module = first_assert,
    assertz(Module:(p(A, B) :- A = a, B = A)),
    holds([X,Y], neg(Module:p(X, Y)), [[a,b]-true, [a,a]-false]).
test(a_meta_argument_with_a_module_of_its_own) :-
    holds([X], neg(in_module_m(X)), [[m:a]-false, [a]-true]).
test(a_grammar_is_unfolded_along_its_tokens, Goals == [negsimp:type_set(C, not(integer))]) :-
    neg(Tree^phrase(total(Tree), [1,+,C])),
    copy_term(C, C, Shown),
    maplist([Goal, negsimp:Plain]>>strip_module(Goal, _, Plain), Shown, Goals).
test(it_needs_no_autoloading, Output == "X = z.") :-
    toplevel_outputs([ program("e(s(X)) :- X = f(Y), Y = X."),
                       query("set_prolog_flag(autoload, false), neg_post(e(X)), neg_label([X]), neg_if(X = z, true, fail), !.")
                     ], [_, Printed]),
    split_string(Printed, "\n", "", Lines),
    last(Lines, Output).
test(an_unknown_type_within_the_goal, error(existence_error(type, colour))) :-
    neg(type_set(_X, colour)).
test(labelling_a_typed_equation_ends, Answers == 2) :-
    type_set(B, oneof([b, f(a)])),
    neg_post(B = f(A)),
    aggregate_all(count, neg_label([A,B]), Answers).
test(an_evaluation_keeps_its_place_after_between) :-
    holds([N], neg([K,M,A]^( between(1, 3, K), M is N - K, M >= 0, format(atom(A), "~d", [M]) )), [[0]-true, [1]-false]).
test(a_goal_that_counts_its_solutions_is_run_whole,
     forall(member(Goal-Found, [ second_by_cell(X)-b, second_by_flag(X)-b, second_number(X)-2, first_of_its_key(X)-a,
                                 ( start_count, letter(Y), counted(N), N =:= 2, X = Y )-b
                               ]))) :-
    findall([Value]-Truth, ( member(Value, [a, b, 1, 2]), ( Value == Found -> Truth = false ; Truth = true ) ), Rows),
    holds([X], neg(Goal, [Y,N]), Rows).
test(a_global_in_a_template_stays_global) :-
    holds([K,L], neg(has_one(K, L)), [[a,[b-1]]-true, [b,[b-1,a-2]]-false]),
    holds([K,L], neg(has_some(K, L)), [[a,[b-1]]-true, [b,[b-1,a-2]]-false]).
test(a_cut_may_come_after_its_disjunction) :-
    neg(call(Goal)),
    Goal = ( Left ; true ),
    Left = ( !, fail ).
test(the_least_of_no_expressions_is_the_hosts, Truth == Expected) :-
    ( aggregate_all(min(X + 1), fail, _) -> Expected = false ; Expected = true ),
    ( neg(Least^aggregate_all(min(X + 1), member(X-Key, [1-a]), Least)), Key = b -> Truth = true ; Truth = false ).
test(a_propagators_value_raises_no_error, Count == 1) :-
    aggregate_all(count, ( [A,B] ins 0..3, neg(( A < B, B / A > 2 )), B = 1, A = 1 ), Count).
test(an_opaque_goal_gets_the_value_that_arithmetic_gives_it,
     forall(member(Step, [M is N + K, ( L is N + K, M is 2 * L - N - K ), M #= N + K]))) :-
    Goal = ( between(1, 3, K), Step, format(atom(A), "~w", [M]), atom_length(A, 1) ),
    holds([N], ( N in 0..20, neg(Goal, [K,L,M,A]) ), [[0]-false, [8]-false, [9]-true]).
test(nor_does_a_part_that_two_globals_share, Count == 1) :-
    aggregate_all(count, ( neg(A^( X = f(A), Y = g(A), A > 0 )), X = f(a), Y = b ), Count).
test(a_small_domain_is_left_with_just_its_values,
     forall(member(Goal-Oracle, [ ([A,B]^( A #>= 0, B #>= 0, X #= 7*A + 11*B ))-( between(0, 9, A), (X - 7*A) mod 11 =:= 0, X >= 7*A ),
                                  A^( X #= A*A )-( between(0, 9, A), X =:= A*A ),
                                  A^( A is (X - 10) // 2, A > 3 )-( X >= 18 )
                                ]))) :-
    findall(X, ( between(0, 64, X), \+ Oracle ), Expected),
    X in 0..64,
    neg(Goal),
    copy_term(X, Copy, [clpfd:(Copy in Domain)]),
    findall(Value, ( Value in Domain, indomain(Value) ), Found),
    assertion(Found == Expected).
test(nor_does_a_branch_that_is_not_taken) :-
    \+ ( A in -1..4, neg_post(C^( halved(A, 3, C), C #> 1 )), A = -1 ),
    \+ ( N in 0..3, neg_truth(small_or_short(N, f(x)), B), B = 0, N = 1 ).
test(a_disequality_is_no_type_for_a_later_local, forall(member(Policy, [never, always]))) :-
    negsimp_plans:with_plans(Policy, test_regressions:( neg(Y = a), neg(X = f(Y), [Y]), \+ X = f(a) )).
test(two_products_may_differ, forall(member(Negation, [neg, neg_post]))) :-
    holds([X,Y], call(Negation, {X*X = Y*Y}), [[2,1]-true, [2,-2]-false]),
    holds([X,Y], call(Negation, {X*X = min(Y, 2)}), [[3,1]-true, [1,1]-false]),
    holds([X,Y], call(Negation, Z^{Z = X*X, Z = 2*Y*Y}), [[2,1]-true, [0,0]-false]),
    holds([X,Y,V,W], call(Negation, {X*Y = V*W}), [[1,2,3,4]-true, [2,6,3,4]-false]).
test(then_raises_nothing_on_values_that_it_chose_itself) :-
    \+ ( neg_if((B:integer(-2, 4))^( A #>= A*A, A // B =\= A ), true, fail), A = -2 ).
test(a_plain_disequality_is_labelled, Count == 2) :-
    neg(X-Y = a-b),
    aggregate_all(count, neg_label([X,Y]), Count).

:- end_tests(goals).
