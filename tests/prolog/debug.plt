:- module(test_debug, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(process)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).
:- use_module(library(negsimp/debug)).
:- use_module(library(negsimp/program/properties)).

double(X, Y) :- Y is 2*X, !.
half(X, Y) :- X mod 2 =:= 0, Y is X//2.
either_sign(X, X).
either_sign(X, Y) :- Y is -X.
twice_the_same(X, X).
twice_the_same(X, X).
anything(_, _).
inverse(X, Y) :- Y is 1 rdiv X.
larger(X, Y, X) :- X >= Y, !.
larger(_, Y, Y).
lt(X, Y) :- X < Y, !.
le(X, Y) :- X =< Y.
gt(X, Y) :- X > Y.
ge(X, Y) :- X >= Y.
above(X, Y) :- Y #> X.
next(X, Y) :- Y #= X+1.
pigeons(X, X) :- length(Holes, 4), Holes ins 1..3, all_different(Holes).
naturals(_, N) :- between(0, inf, N).
forever(X, Y) :- forever(X, Y).
loops_at_zero(0, Y) :- !, forever(0, Y).
loops_at_zero(X, X) :- X < 2.
swallows(X, Y) :- catch(forever(X, Y), _, fail).
retries(X, Y) :- catch(forever(X, Y), _, true), retries(X, Y).
scaled(X, Y) :- nb_getval(test_debug_scale, Scale), offset(Offset), Y is X*Scale + Offset.
chatty(X, X) :- write(noise), read(end_of_file).
throws(_, _) :- throw(ball).
cyclic(_, X) :- X = f(X).
even(0).
even(s(s(N))) :- even(N).
secret(_) :- current_prolog_flag(bounded, _).
secret_double(X, Y) :- current_prolog_flag(bounded, _), Y is 2*X.
len([], 0).
len([_|Tail], Length) :- len(Tail, Less), Length is Less + 1.
wrapped(X, Y) :- doubled(X, Y).
doubled(X, Y) :- double(X, Y), !.
halved(X, Y) :- half(X, Y), !.
some(X, X) :- !.

:- thread_local offset/1.
:- table cheapest(_, min).
cheapest(a, 1).

:- declare_existence_property(eu(doubled(i(integer), o(integer)))).
:- declare_existence_property(es(halved(i(integer), o(integer)))).
:- declare_existence_property(exists(some(i(any), o(any)))).
:- declare_existence_property(complement(lt(X:integer, Y:integer), ge(X, Y))).

:- begin_tests(property_checker).

true_property(eu(double(i(integer), o(integer)))).
true_property(eu(twice_the_same(i(T), o(T)))).
true_property(eu(next(i(integer), o(integer)))).
true_property(eu(chatty(i(atom), o(atom)))).
true_property(eu(either_sign(i(positive_integer), o([(1,negative_integer), (2,positive_integer)])), [1,2])).
true_property(es(half(i(integer), o(integer)))).
true_property(es(pigeons(i(integer), o(atom)))).
true_property(exists(naturals(i(any), o(integer(3,pinf))))).
true_property(exists(above(i(integer), o(integer)))).
true_property(exists(anything(i(any), o(atom)))).
true_property(complement(lt(X:integer, Y:integer), ge(X, Y))).

test(true_properties_pass_in_silence, [forall(true_property(Property)), Output == ""]) :-
    with_output_to(string(Output), check_existence_property(Property, Result)),
    assertion(( Result = no_counterexample(Tried), Tried >= 90 )).

test(an_error_is_no_output_for_es) :-
    check_existence_property(es(inverse(i(integer), o(rational))), no_counterexample(_)).

test(a_finite_type_is_tried_whole, Result == no_counterexample(5)) :-
    check_existence_property(eu(double(i(integer(1,5)), o(integer))), Result).

false_property(eu(half(i(integer), o(integer))), missing_output([integer]), half(1, _)).
false_property(eu(pigeons(i(integer), o(integer))), missing_output([integer]), pigeons(0, _)).
false_property(eu(double(i(integer(-50,70)), o(integer(-100,139)))), outside_subtypes(_), double(70, 140)).
false_property(eu(anything(i(integer), o(integer))), unbound_output, anything(0, _)).
false_property(eu(inverse(i(integer), o(rational))), raised(error(evaluation_error(_), _)), inverse(0, _)).
false_property(eu(throws(i(integer), o(any))), raised(ball), throws(0, _)).
false_property(eu(above(i(integer), o(integer))), second_output(_), above(0, _)).
false_property(eu(larger(i(integer), i(integer), o(integer))), not_steadfast, larger(_, _, _)).
false_property(eu(cyclic(i(integer), o(any))), outside_subtypes(_), cyclic(0, _)).
false_property(es(either_sign(i(integer), o(integer))), second_output([1]), either_sign(1, -1)).
false_property(es(naturals(i(integer), o(integer))), second_output([0]), naturals(0, 1)).
false_property(es(double(o(integer), i(integer))), raised(error(instantiation_error, _)), double(_, 0)).
false_property(exists(half(i(integer), o(integer))), missing_output([integer]), half(1, _)).
false_property(exists(double(i(integer), o(nonneg))), missing_output(_), double(-1, _)).
false_property(exists(pigeons(i(integer), o(integer))), missing_output(_), pigeons(0, _)).
false_property(complement(lt(X:integer, Y:integer), gt(X, Y)), both_false(gt(0, 0)), lt(0, 0)).
false_property(complement(le(X:integer, Y:integer), ge(X, Y)), both_true(ge(0, 0)), le(0, 0)).
false_property(eu(loops_at_zero(i(nonneg), o(nonneg))), missing_output(_), loops_at_zero(2, _)).

test(false_properties_are_refuted, forall(false_property(Property, Why, Instance))) :-
    check_existence_property(Property, Result),
    assertion(subsumes_term(counterexample(Why, Instance), Result)).

test(an_unsteady_instance_succeeds_with_a_wrong_output) :-
    check_existence_property(eu(larger(i(integer), i(integer), o(integer))), counterexample(_, larger(X, Y, Z))),
    once(larger(X, Y, Z)),
    Z =\= max(X, Y).

test(a_loop_is_inconclusive, Result =@= inconclusive(inference_limit(forever(1, _)))) :-
    check_existence_property(eu(forever(i(integer(1,3)), o(integer))), Result).

test(a_caught_limit_is_no_missing_output, Result =@= inconclusive(inference_limit(swallows(1, _)))) :-
    check_existence_property(eu(swallows(i(integer(1,1)), o(integer))), Result).

test(a_loop_that_catches_everything_is_left, Result =@= inconclusive(time_limit(retries(1, _)))) :-
    check_existence_property(eu(retries(i(integer(1,3)), o(integer))), Result).

test(the_callers_globals_and_thread_locals_are_seen, Result =@= counterexample(outside_subtypes([[atom]]), scaled(2, 21))) :-
    b_setval(test_debug_scale, 10),
    setup_call_cleanup(assertz(test_debug:offset(1)),
                       check_existence_property(eu(scaled(i(integer(2,2)), o(atom))), Result),
                       retractall(test_debug:offset(_))).

test(an_irrational_output_is_inconclusive, Result =@= inconclusive(constrained_output(sq(_, 2)))) :-
    check_existence_property(es(sq(o(real), i(integer(2,2)))), Result).

test(an_undefined_predicate_is_inconclusive) :-
    check_existence_property(es(nowhere(i(integer), o(integer))), Result),
    subsumes_term(inconclusive(raised(error(existence_error(procedure, _), _), _)), Result).

test(a_check_is_repeatable, First =@= Second) :-
    Property = es(append(i(list), o(list), o(list))),
    check_existence_property(Property, First),
    check_existence_property(Property, Second).

test(a_malformed_property_raises, error(domain_error(existence_property, _))) :-
    check_existence_property(eu(double(integer, integer)), _).

:- end_tests(property_checker).

:- begin_tests(built_in_properties).

test(every_row_passes_the_checker, forall(built_in_property(_, Property))) :-
    check_existence_property(Property, Result),
    assertion(( Result = no_counterexample(Tried), Tried >= 90 )).

%   A term of another kind that some built-ins take in the place of this one.
lookalike(Number, Float) :- rational(Number), Float is float(Number).
lookalike(Term, Other) :- atomic(Term), Term \== [], ( atom_string(Term, Other) ; atom_codes(Term, Other) ).
lookalike([Head|Tail], [Other|Tail]) :- lookalike(Head, Other).

test(no_row_accepts_a_lookalike_of_its_output, forall(( built_in_property(_, Property), Property \= exists(_) ))) :-
    negsimp_core:property_trials(Property, 30, Trials),
    forall(( member(trial(Atom, Outputs, _), Trials),
             copy_term(Atom-Outputs, Call-Changed),
             catch(once(Atom), error(_, _), fail),
             select(Output, Outputs, Other, Changed),
             lookalike(Output, Other),
             Other \== Output
           ),
           assertion(\+ catch(Call, error(_, _), fail))).

%   Goal is the trial's call, with typed variables for the inputs that Bindings then bind.
posed(Property, Atom, Goal, Bindings) :-
    arg(1, Property, Shared),
    copy_term(Shared, Pattern),
    term_variables(Pattern, Parameters),
    maplist(=(any), Parameters),
    Pattern =.. [Name|Directions],
    Atom =.. [Name|Values],
    maplist(posed_argument, Directions, Values, Arguments, Bindings),
    Goal =.. [Name|Arguments].

posed_argument(i(Type), Value, Var, Var = Value) :- type_set(Var, Type).
posed_argument(o(_), Output, Output, true).

negated(Goal, Outputs, Wanted) :- neg((Goal, Outputs = Wanted), Outputs).
negated(Goal, Outputs, Wanted) :- neg((Goal, secret(Outputs), Outputs = Wanted), Outputs).
negated(Goal, Outputs, Wanted) :- neg(Goal), Outputs = Wanted.

test(negations_that_use_a_row_agree_with_prolog, forall(built_in_property(_, Property))) :-
    negsimp_core:property_trials(Property, 8, Trials),
    forall(( member(trial(Atom, Outputs, _), Trials),
             member(trial(Other, Wanted, _), Trials),
             copy_term(Other-Wanted, Solved-Values),
             once(Solved),
             ground(Values)
           ),
           ( ( \+ ( Outputs = Values, Atom ) -> Expected = 3 ; Expected = 0 ),
             aggregate_all(count,
                           ( posed(Property, Atom, Goal, Bindings), negated(Goal, Outputs, Values), maplist(call, Bindings) ),
                           Count),
             assertion(Atom-Values-Count == Atom-Values-Expected)
           )).

test(declaring_a_row_again_does_no_harm, Again == Before) :-
    Goal = (msort(List, Sorted), last(Sorted, b)),
    Holds = ( type_set(List, list(atom)), neg(Goal, [Sorted]), member(List, [[], [a], [b,a], [c,b]]) ),
    findall(List, Holds, Before),
    assertion(Before == [[], [a], [c,b]]),
    forall(built_in_property(msort(_, _), Property), declare_existence_property(Property)),
    findall(List, Holds, Again).

:- end_tests(built_in_properties).

:- begin_tests(neg_explain).

says(Goal, Locals, Phrases) :-
    with_output_to(string(Text), neg_explain(test_debug:Goal, Locals)),
    forall(member(Phrase, Phrases), assertion(sub_string(Text, _, _, _, Phrase))).

test(qvt) :-
    type_set(X, integer),
    says((doubled(X, Y), secret(Y)), [Y], ["1. QVT: doubled(A, B)", "by eu(doubled(i(integer), o(integer)))"]).

test(svt) :-
    type_set(X, integer),
    says((halved(X, Y), secret(Y)), [Y], ["SVT: halved(A, B)", "by es(halved("]).

test(et) :-
    says(some(_, Y), [Y], ["ET: some(A, B)", "No answer"]).

test(rt) :-
    type_set([X, Y], list(integer)),
    says(lt(X, Y), [], ["RT: lt(A, B)", "ge(A, B)"]).

test(unfolding) :-
    says(member(_, [a]), [], ["Chan's rule: member(A, [a])"]).

test(projection) :-
    says((Y #= _+1, Y #> 5), [Y], ["Projection", "loses the local A"]).

test(a_goal_that_is_not_pure) :-
    says(secret_double(_, Y), [Y], ["calls current_prolog_flag", "secret_double(i(Type), o(Type))", "waits for: A"]).

test(an_inferred_property) :-
    type_set(List, list(any)),
    says(len(List, N), [N], ["Inferred from the clauses:\n  eu(len(i(list(any)), ", "len/2 has exactly one output", "No answer"]).

test(an_open_order) :-
    says(_ @< _, [], ["standard order", "to free it: bind its terms"]).

test(an_unbound_term) :-
    says((functor(_, Name, Arity), Arity > 1), [Name, Arity], ["takes apart is unbound", "to free it: bind that term"]).

test(a_local_linked_to_an_atom) :-
    says((2*Y #>= _, 3*Y #=< Z, secret(Z)), [Y, Z], ["linked to an atom", "to free it: free the atom"]).

test(a_type_too_wide) :-
    says((doubled(_, Y), secret(Y)), [Y], ["the type of A is too wide", "call type_set(A, integer) first"]).

test(a_local_in_an_input) :-
    says(doubled(Y, _), [Y], ["a local is in the input A"]).

test(a_nonlinear_local) :-
    says(Y*Y #= _, [Y], ["not linear"]).

test(a_projection_that_rounds) :-
    says((2*Y #>= _, 3*Y #=< _), [Y], ["loses the local", "mod 2"]).

test(a_negation_without_globals) :-
    says(secret_double(1, Y), [Y], ["it runs at once"]).

test(two_roots_have_two_names) :-
    says((sq(X, _:real(1,4)), secret(X)), [X], ["once for each subtype", "neg(secret(A), [])", "neg(secret(_"]).

test(the_globals_may_come_first) :-
    says([X], double(X, _), ["Negation of double(A, B)", "for all B", "waits for: A"]).

test(a_long_unfolding_is_abridged) :-
    numlist(1, 100, Numbers),
    says(last(Numbers, _), [], ["20. Chan's rule", "more atoms by their clauses"]).

test(recursion) :-
    says(even(_), [], ["recursive", "neg_label/1"]).

test(tabling) :-
    says(cheapest(_, _), [], ["its table keeps only the best answers"]).

test(an_undefined_predicate) :-
    says(nowhere(_), [], ["not defined"]).

test(marks_and_annotations_keep_their_variables) :-
    says([Y:integer]^(secret(Y), sq(_:real, Y)), [], ["Negation of secret(A), sq(B, A)", "for all A:integer"]).

test(it_binds_posts_and_runs_nothing, After =@= Before) :-
    X in 0..10,
    copy_term([X, Y, Z], Copy, Goals),
    Before = Copy-Goals,
    says((Y #= X+1, Y #> 5, Z \= a), [Y], ["Answer 1:"]),
    says(throws(a, b), [], ["throws(a, b)"]),
    copy_term([X, Y, Z], Later, LaterGoals),
    After = Later-LaterGoals.

test(bad_input_raises, error(instantiation_error)) :-
    neg_explain(_:_, []).

:- end_tests(neg_explain).

:- begin_tests(neg_dot).

%   What Graphviz itself makes of the text.
rendered(Goal, Locals, Format, Text) :-
    process_create(path(dot), [Format], [stdin(pipe(In)), stdout(pipe(Out)), process(Dot)]),
    set_stream(In, encoding(ascii)),
    set_stream(Out, encoding(utf8)),
    call_cleanup(neg_dot(test_debug:Goal, Locals, In), close(In)),
    call_cleanup(read_string(Out, _, Text), close(Out)),
    process_wait(Dot, exit(0)).

shows(Text, Phrases) :-
    forall(member(Phrase, Phrases), assertion(sub_string(Text, _, _, _, Phrase))).

test(a_reversed_chain_leaves_from_its_end, Edges == 4) :-
    type_set(X, integer),
    rendered((doubled(Y, Z), doubled(X, Y), secret(Z)), [Y, Z], '-Tplain', Text),
    aggregate_all(count, sub_string(Text, _, _, _, "\nedge "), Edges),
    shows(Text, ["doubled(C, A)\\n1. QVT", "doubled(A, B)\\n2. QVT", "secret(B)\\nstays"]).

test(projections_are_numbered) :-
    rendered((Z #> 5, Z #= Y+1, Y #= _+1), [Y, Z], '-Tplain', Text),
    shows(Text, ["1. projection", "2. projection"]),
    \+ sub_string(Text, _, _, _, "atom4").

test(an_atom_from_a_clause_gets_a_node) :-
    type_set(X, integer),
    rendered((wrapped(X, Y), secret(Y)), [Y], '-Tplain', Text),
    shows(Text, ["wrapped(A, B)\\nunfolded", "doubled(A, B)\\n1. QVT"]).

test(each_branch_of_a_disjunction_gets_a_node) :-
    rendered((secret(Y) ; secret_double(_, Y)), [Y], '-Tplain', Text),
    shows(Text, ["secret(A)\\nstays", "secret_double(B, A)\\nstays"]).

test(text_stays_text) :-
    rendered(secret(['"];x->y;', 'a\\N', '&lt;<b>', '\x3bb\', _]), [], '-Tsvg', Text),
    shows(Text, ["&quot;];x&#45;&gt;y;", "a\\\\N", "&amp;lt;&lt;b&gt;", "\x3bb\"]),
    aggregate_all(count, sub_string(Text, _, _, _, "class=\"node\""), 1).

test(a_long_atom_is_drawn) :-
    numlist(1, 5000, Numbers),
    rendered(secret(Numbers-_), [], '-Tsvg', Text),
    shows(Text, ["2500"]).

:- end_tests(neg_dot).
