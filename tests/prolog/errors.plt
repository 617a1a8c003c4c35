:- module(test_errors, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).
:- use_module(support/orders).

/** <module> Bad input raises an ISO error that names the culprit. Good input raises nothing new.
*/

thrower(X) :- X == bad, !, throw(my_ball(X)).
positive(X) :- X > 0, !.
inverse(X, Y) :- !, Y is 1 rdiv X.
double(X, Y) :- current_prolog_flag(bounded, _), Y is 2*X.

:- declare_existence_property(eu(inverse(i(and(integer, not(oneof([0])))), o(rational)))).

bad(type_set(_, colour_wheel),          existence_error(type, colour_wheel)).
bad(type_set(_, list(colour_wheel)),    existence_error(type, colour_wheel)).
bad(type_set(_, _),                     instantiation_error).
bad(type_set(_, list(_)),               instantiation_error).
bad(type_set(_, oneof([_])),            instantiation_error).
bad(type_set(_, oneof(a)),              type_error(list, a)).
bad(type_set(_, real(low, 1)),          type_error(_, low)).
bad(type_set(_, real(0, inf)),          domain_error(_, inf)).
bad(type_set(_, integer(pinf, 0)),      domain_error(_, pinf)).
bad(neg(_ = a, [_:colour_wheel]),       existence_error(type, colour_wheel)).
bad(neg(sq(_:colour_wheel, 1)),         existence_error(type, colour_wheel)).
bad(neg(_),                             instantiation_error).
bad(neg(_, []),                         instantiation_error).
bad(neg_post(_),                        instantiation_error).
bad(neg_simplify(_, [], _),             instantiation_error).
bad(neg_truth(_, _),                    instantiation_error).
bad(neg_if(_, true, true),              instantiation_error).
bad(neg_forall(_, true),                instantiation_error).
bad(neg(3),                             type_error(callable, 3)).
bad(neg("text"),                        type_error(callable, "text")).
bad(neg((_ = a, 3)),                    type_error(callable, _)).
bad(neg_post(3, []),                    type_error(callable, 3)).
bad(neg(true, locals),                  type_error(list, locals)).
bad(neg(true, _),                       instantiation_error).
bad(neg(true, [_|_]),                   instantiation_error).
bad(neg(true, [a]),                     uninstantiation_error(a)).
bad(neg_eq(a, b, c),                    type_error(list, c)).
bad(neg_label(vars),                    type_error(list, vars)).
bad(neg_label(_),                       instantiation_error).
bad(neg_truth(true, yes),               type_error(integer, yes)).
bad(declare_type(_, []),                instantiation_error).
bad(declare_type(3, []),                type_error(callable, 3)).
bad(declare_type(box(a), []),           domain_error(_, box(a))).
bad(declare_type(box, a),               type_error(list, a)).
bad(declare_type(box, [f(colour_wheel)]), existence_error(type, colour_wheel)).
bad(declare_type(integer, [a]),         permission_error(_, _, integer)).
bad(declare_existence_property(Property), Formal) :-
    bad_property(Property, Formal).
bad(neg(_ #= seven),                    domain_error(clpfd_expression, seven)).
bad(neg(_ #> 1.5),                      domain_error(clpfd_expression, 1.5)).
bad(neg(_ in a..b),                     domain_error(clpfd_domain, a..b)).
bad(neg({_ = seven}),                   type_error(_, seven)).

bad_property(_,                                         instantiation_error).
bad_property(unique(p),                                 domain_error(_, unique(p))).
bad_property(eu(3),                                     type_error(callable, 3)).
bad_property(eu(double(in(integer), o(integer))),       domain_error(_, in(integer))).
bad_property(eu(double(i(colour_wheel), o(integer))),   existence_error(type, colour_wheel)).
bad_property(eu(double(i(integer), o(list(_)))),        domain_error(_, list(_))).
bad_property(eu(double(i(integer), o([(1,integer)])), [1,2]), domain_error(_, _)).
bad_property(complement(double(X, X), true),            domain_error(_, _)).
bad_property(complement(double(_, _), positive(_)),     domain_error(_, _)).

takes_a_term(T, neg(T = a)).
takes_a_term(T, neg(member(_, T))).
takes_a_term(T, neg(positive(T))).
takes_a_term(T, neg_post(_ = T)).
takes_a_term(T, neg_eq(T, a, [])).
takes_a_term(T, neg_simplify(T = a, [], _)).
takes_a_term(T, neg_if(T = a, true, true)).
takes_a_term(T, neg_truth(T = a, _)).
takes_a_term(T, neg_label([T])).
takes_a_term(T, type_set(T, list)).
takes_a_term(T, type_set(_, T)).
takes_a_term(T, type_get(T, _)).
takes_a_term(T, declare_type(box, T)).
takes_a_term(T, declare_existence_property(eu(T))).

:- begin_tests(bad_input).

test(names_the_culprit, forall(bad(Goal, Formal))) :-
    raises(Goal, Formal).
test(a_cyclic_term) :-
    forall(takes_a_term(Term, Goal),
           ( Term = [a|Term],
             raises(Goal, type_error(acyclic_term, _))
           )).
test(a_term_that_becomes_cyclic) :-
    neg_post(member(b, List)),
    raises(List = [a|List], type_error(acyclic_term, _)).
test(inf_points_to_pinf) :-
    catch(type_set(_, real(0, inf)), error(_, context(_, Hint)), true),
    once(sub_atom(Hint, _, _, _, pinf)).
test(a_refused_type_is_not_declared) :-
    raises(declare_type(crate, [full(colour_wheel)]), _),
    raises(type_set(_, crate), existence_error(type, crate)).
test(a_refused_redeclaration_keeps_the_old_one, X == open) :-
    declare_type(gate, [open]),
    raises(declare_type(gate, [shut(colour_wheel)]), _),
    type_set(X, gate).
test(a_refused_property_is_not_declared) :-
    raises(declare_existence_property(eu(double(i(integer), o(colour_wheel)))), _),
    type_set(X, integer),
    neg(Y^double(X, Y)),
    negations_left(X, [_]).
test(unsatisfiable_input_fails) :-
    \+ type_set(a, integer),
    \+ neg(sq(a:real, 4)),
    \+ neg_truth(true, 2).

:- end_tests(bad_input).

:- begin_tests(errors_of_goals).

test(an_opaque_goals_ball_is_unchanged, throws(my_ball(bad))) :-
    neg(thrower(X)),
    X = bad.
test(an_opaque_goals_error_is_unchanged) :-
    neg(positive(X)),
    raises(X = a, type_error(evaluable, a/0)).
test(an_undefined_predicate_raises_when_it_is_run) :-
    atom_concat(not_, defined, Name),
    Goal =.. [Name, X],
    neg(Goal),
    raises(X = 1, existence_error(procedure, _:not_defined/1)).
test(a_guard_protects_a_division) :-
    holds([X], neg(Y^(X =\= 0, Y is 6/X, Y > 2)), [[0]-true, [2]-false, [3]-true]).
test(a_guard_protects_an_opaque_goal) :-
    holds([X], neg((integer(X), positive(X))), [[a]-true, [1]-false, [0]-true]).
test(a_guard_on_another_variable_protects_it_too) :-
    holds([X,Y], neg((positive(X), thrower(Y))), [[0,bad]-true]).
test(a_branch_that_is_not_taken_raises_nothing) :-
    holds([Y,X], neg((X = run, thrower(Y))), [[bad,skip]-true]).
test(a_guard_protects_an_extracted_atom) :-
    holds([X], neg(Y^(positive(X), inverse(X, Y), Y < 1)), [[0]-true, [1]-true, [2]-false]).
test(an_earlier_branch_protects_a_later_one) :-
    holds([X], neg((X = bad ; thrower(X))), [[bad]-false, [good]-true]).
test(an_earlier_branch_protects_a_constraint) :-
    holds([X], neg((X = none ; X #> 3)), [[none]-false, [4]-false, [3]-true]).
test(what_cannot_be_decided_raises) :-
    raises(neg([A,B,C]^(A*A*A + B*B*B + C*C*C #= 33)), undecided(_)).
test(it_raises_only_once_the_globals_are_ground) :-
    neg([A,B,C]^(A*A*A + B*B*B + C*C*C #= N)),
    raises(N = 33, undecided(_)).
test(an_opaque_goal_cannot_take_an_irrational) :-
    raises(neg(X^(sq(X, 2), positive(X))), undecided(_)).

:- end_tests(errors_of_goals).
