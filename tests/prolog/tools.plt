:- module(test_tools, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(sandbox)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).
:- use_module(library(negsimp/debug)).
:- use_module(support/toplevel).

/** <module> negsimp among SWI-Prolog's own tools: grammar rules, the sandbox, the tracer, answers and make/0

The rows are model-labelled.
*/

bit(0) --> [0].
bit(1) --> [1].

no_bit --> \+ bit(_).
no_bit_or_b --> \+ ( bit(_) ; [b] ).

%   twin(Name)// is written with neg//1, and twin(plain(Name))// with \+.
twin(terminal)         --> neg([a]), [_].
twin(plain(terminal))  --> \+ [a], [_].
twin(anonymous)        --> [_], neg(bit(_)).
twin(plain(anonymous)) --> [_], \+ bit(_).
twin(marked)           --> neg(B^(bit(B), bit(B))).
twin(plain(marked))    --> \+ (bit(B), bit(B)).
twin(nested)           --> neg((bit(_), neg(bit(_)))).
twin(plain(nested))    --> \+ (bit(_), \+ bit(_)).
twin(braces)           --> [X], neg(Y^([Y], { neg(member(X-Y, [_-a])) })).
twin(plain(braces))    --> [X], \+ ([Y], { \+ member(X-Y, [_-a]) }).
twin(choice)           --> ( neg(( [a] | [0], [1] )) ; [a] ).
twin(plain(choice))    --> ( \+ ( [a] | [0], [1] ) ; [a] ).
twin(cut)              --> neg(( [0], !, [1] ; [0] )).
twin(plain(cut))       --> \+ ( [0], !, [1] ; [0] ).
twin(empty)            --> ( neg([]) ; neg({}) ; [0] ).
twin(plain(empty))     --> ( \+ [] ; \+ {} ; [0] ).
twin(passed)           --> absent(([0], neg([a]))).
twin(plain(passed))    --> \+ ([0], \+ [a]).
twin(phrase)           --> [X], { phrase((neg(bit(_)), [_]), [X]) }.
twin(plain(phrase))    --> [X], { phrase((no_bit, [_]), [X]) }.
twin(negated_phrase)        --> [X], { neg(phrase((neg(( bit(_) ; [b] )), [_]), [X])) }.
twin(plain(negated_phrase)) --> [X], { \+ phrase((no_bit_or_b, [_]), [X]) }.
twin(built)            --> { Body =.. [neg, B^bit(B)], Call = (Body, [_]) }, Call.
twin(plain(built))     --> \+ bit(_), [_].

absent(Body) --> neg(Body).

twin_name(Name) :-
    clause(twin(plain(Name), _, _), _).

word(Word) :-
    between(0, 2, Length),
    length(Word, Length),
    maplist([Letter]>>member(Letter, [a, 0, 1]), Word).

last_output(Steps, Output) :-
    toplevel_outputs(Steps, Outputs),
    last(Outputs, Output).

:- begin_tests(grammar).

test(agrees_with_plain_negation_in_either_order, forall(( twin_name(Name), word(Word) ))) :-
    findall(Rest, phrase(twin(plain(Name)), Word, Rest), Expected),
    findall(Rest, phrase(twin(Name), Word, Rest), Before),
    same_length(Word, Open),
    findall(Rest, ( phrase(twin(Name), Open, Rest), Open = Word ), After),
    maplist(msort, [Expected, Before, After], [Sorted, SortedBefore, SortedAfter]),
    assertion(SortedBefore == Sorted),
    assertion(SortedAfter == Sorted).
test(the_core_sees_through_it, all(X == [a])) :-
    neg(phrase(twin(terminal), [X])).
test(the_core_sees_through_it_in_phrase, set(X == [0, 1])) :-
    neg(phrase((neg(bit(_)), [_]), [X])).
test(a_list_with_an_underscore_name_stays_global, Output == "_L = [a].") :-
    last_output([query("set_prolog_flag(toplevel_print_anon, true)."),
                 query("neg(phrase((neg(( [a] ; [c] )), [_]), _L)), _L = [a].")], Output).
test(an_unbound_body_raises, error(instantiation_error)) :-
    Call =.. [neg, _],
    phrase(Call, [a], _).
test(the_toplevel_reads_anonymous_variables, Output == "neg_eq(X, f(_A), [_A]).") :-
    last_output([query("phrase((neg([f(_)]), [_]), [X]).")], Output).
test(a_program_s_own_wins_silently, [forall(own_neg(Steps)), Outputs == ["true.", "true."]]) :-
    append(Steps, [query("phrase(s, [a]).")], All),
    toplevel_outputs(All, Printed),
    once(append(Earlier, [Last], Printed)),
    sort(Earlier, Distinct),
    append(Distinct, [Last], Outputs).

own_neg([program("neg(X) --> [X].\ns --> neg(a).\n")]).
own_neg([program("s --> neg(a).\nneg(X) --> [X].\n")]).
own_neg([program("s --> neg(a).\nneg(X, [X|Rest], Rest).\n")]).
own_neg([program("neg([X]) --> neg(X), !.\nneg(a) --> [a].\ns --> neg([a]).\n")]).
own_neg([program("s --> neg(a).\n:- dynamic neg//1.\n:- assertz(neg(X, [X], [])).\n")]).
own_neg([program(":- module(own, [neg//1]).\nneg(X) --> [X].\n"), program("s --> neg(a).\n")]).
own_neg([program("s(List, Rest) :- neg(a, List, Rest).\n"), program("neg(X) --> [X].\n")]).
own_neg([query("phrase(neg([a]), [])."), program("s --> neg(a).\nneg(X) --> [X].\n")]).

:- end_tests(grammar).

%   The sandbox only reads these. It refuses nb_setval/2, which is harmless here.
unsafe(X) :- nb_setval(test_tools, X).
harmless(X) :- atom(X).
refutes(Goal) :- neg(Goal).

flagged(a).
via_flagged(X) :- maplist(flagged, [X]).
runs(run(Goal)) :- Goal.

:- declare_existence_property(complement(flagged(X:atom), unsafe(X))).
:- declare_existence_property(es(runs(i(term(run(any)))))).

is_safe(Goal) :-
    catch(safe_goal(Goal), error(_, _), fail).

%   Each export that takes a goal, and each way to mark one.
around(G, neg(G)).
around(G, neg(G, [_])).
around(G, neg([_], G)).
around(G, neg_post(G)).
around(G, neg_post(G, [])).
around(G, neg_simplify(G, [], _)).
around(G, neg_if(G, true, true)).
around(G, neg_if(true, G, true)).
around(G, neg_if(true, true, G)).
around(G, neg_forall(G, true)).
around(G, neg_forall(true, G)).
around(G, neg_truth(G, _)).
around(G, neg_explain(G, [])).
around(G, neg_explain([], G)).
around(G, neg_dot(G, [], current_output)).
around(G, neg(_^[_]^G)).
around(G, neg((true, _:atom^G))).
around(G, neg((fail | \+ neg(_^G)))).
around(G, neg(findall(_, _^G, _))).
around(G, phrase(neg(_^({G}, neg([a]))), _)).
around(G, refutes(G)).

sandboxed_output(Text, Query, Output) :-
    with_source_file(Text, File,
                     ( format(string(Load), "use_module(library(sandbox)), load_files(box:~q, [sandboxed(true)]).", [File]),
                       toplevel_outputs([query(Load), query(Query)], Output)
                     )).

:- begin_tests(sandbox).

test(accepts_a_safe_goal, forall(around(harmless(a), Goal))) :-
    safe_goal(Goal).
test(refuses_an_unsafe_goal, [forall(around(unsafe(a), Goal)), error(permission_error(call, sandboxed, _))]) :-
    safe_goal(Goal).
test(refuses_an_unknown_goal, [forall(around(_, Goal)), error(instantiation_error)]) :-
    safe_goal(Goal).
test(refuses_a_private_goal, [forall(around(lists:member_(_, _, _), Goal)), fail]) :-
    Goal \= refutes(_),
    is_safe(Goal).
test(accepts_what_calls_nothing,
     forall(member(Goal, [ neg_eq(_, _, _), neg_label(_), type_set(_, _), type_get(_, _), sq(_, _), add(_, _, _),
                           mul(_, _, _), declare_type(tools_colour, [red]), neg(_ #> 3),
                           declare_existence_property(complement(harmless(X:atom), number(X))),
                           check_existence_property(eu(reverse(i(list), o(list))), _)
                         ]))) :-
    is_safe(Goal).
test(has_a_rule_for_every_export, forall(( member(Module, [negsimp, negsimp_arithmetic, negsimp_debug]),
                                           module_property(Module, exports(Exports)),
                                           member(Name/Arity, Exports) ))) :-
    functor(Goal, Name, Arity),
    predicate_property(Goal, implementation_module(Home)),
    once(catch(sandbox:safe_meta(Home:Goal, test_tools, _), error(instantiation_error, sandbox(_, _)), true)).
test(refuses_what_a_declaration_would_reach, [forall(reaching(Goal)), fail]) :-
    is_safe(Goal).

reaching(neg(flagged(_))).
reaching(neg(via_flagged(_))).
reaching(neg(runs(run(unsafe(a)):any))).
reaching(neg(_:[]^harmless(a))).
reaching(neg_dot(true, [], _)).
reaching(neg_dot(true, [], some_stream)).
reaching(declare_existence_property(_)).
reaching(declare_existence_property(complement(harmless(X:atom), unsafe(X)))).
reaching(declare_existence_property(complement(harmless(X:atom), not_defined_yet(X)))).
reaching(declare_existence_property(es(unsafe(i(atom))))).
reaching(declare_existence_property(es(append(i(list), o(list), o(list))))).
reaching(declare_existence_property(es(lists:append(i(list), o(list), o(list))))).
reaching(negsimp:declare_existence_property(es(type_set(i(any), i(any))))).
reaching(check_existence_property(es(unsafe(i(atom))), _)).
reaching(check_existence_property(complement(harmless(X:atom), unsafe(X)), _)).

test(a_type_keeps_its_meaning) :-
    declare_type(tools_size, [small]),
    is_safe(declare_type(tools_size, [small])),
    \+ is_safe(declare_type(tools_size, [large])).
test(a_sandboxed_file_declares_and_negates, Output == ["true.", "X = b."]) :-
    sandboxed_output(":- declare_existence_property(es(p(i(atom)))).\np(a).\nq(X) :- neg(p(X)), X = b.\n",
                     "safe_call(box:call(q, X)).", Output).
test(a_complement_is_checked_when_it_is_used, Output == ["true.", "Refused = call."]) :-
    sandboxed_output(":- declare_existence_property(complement(p(X:atom), q(X))).\np(a).\nq(X) :- nb_setval(k, X).\n",
                     "catch(safe_goal(box:neg(p(_))), error(permission_error(Refused, _, _), _), true).", Output).
test(a_module_may_not_redefine_what_the_core_reads_by_name, error(permission_error(call, sandboxed, _))) :-
    assertz(tools_caret:'$neg'(_)),
    add_import_module(tools_caret, test_tools, start),
    safe_goal(tools_caret:neg('$neg'(unsafe(a)))).

:- end_tests(sandbox).

traced("neg(member(X, [a,b]))").
traced("neg(p(b))").
traced("phrase(neg([a]), [b], _)").
traced("neg(p(X)), X = b").
traced("neg(Y^(X = f(Y), p(Y))), X = f(b)").
traced("neg_if(p(X), q(_), true), X = a").
traced("neg_post(member(a, L)), neg_label([L])").
traced("neg_forall(Y^member(Y, L), p(Y)), L = [a]").
traced("type_set(X, list(atom)), X = [a|_], type_get(X, _), neg_simplify(p(X), [], _)").
traced("neg(Y^(p(X), dif(Y, X))), X = b").

%   The names of the predicates whose ports the tracer shows.
tracer("p(X) :- q(X), nb_setval(k, X).\nq(a).\n:- dynamic shown/1.
        user:prolog_trace_interception(_, Frame, _, continue) :-
            prolog_frame_attribute(Frame, predicate_indicator, Qualified),
            strip_module(Qualified, _, Name/_), assertz(shown(Name)).
        shown(Goal, Names) :- retractall(shown(_)), trace, ( Goal -> notrace ; notrace ), nodebug,
            setof(Name, shown(Name), Names).\n").

:- begin_tests(tracing).

test(shows_the_user_s_goals_only) :-
    tracer(Program),
    findall(query(Query), ( traced(Text), format(string(Query), "forall(shown((~w), Names), print(Names)).", [Text]) ), Queries),
    toplevel_outputs([program(Program)|Queries], [_|Outputs]),
    findall(Text, traced(Text), Texts),
    maplist(shows_only_own, Texts, Outputs),
    nth1(4, Outputs, Woken),
    sub_string(Woken, _, _, _, "p,q]"),
    !.

shows_only_own(Text, Output) :-
    split_string(Output, "\n", "", [Line|_]),
    term_string(Names, Line),
    Names = [_|_],
    exclude([Name]>>( sub_string(Text, _, _, _, Name) ; memberchk(Name, [q, nb_setval, notrace]) ), Names, Foreign),
    assertion(Foreign-Text == []-Text).

test(no_file_is_compiled_for_the_debugger, Output == "Shown = [].") :-
    last_output([ query("use_module(library(negsimp/arith)), use_module(library(negsimp/debug))."),
                  query("forall(( current_module(M), sub_atom(M, 0, _, _, negsimp), predicate_property(M:H, autoload(F)), \c
                                  sub_atom(F, _, _, _, negsimp) ), predicate_property(M:H, defined))."),
                  query("findall(M, ( current_module(M), sub_atom(M, 0, _, _, negsimp), current_predicate(_, M:H), \c
                                      predicate_property(M:H, number_of_rules(N)), N > 0, \c
                                      \\+ predicate_property(M:H, imported_from(_)), \\+ predicate_property(M:H, dynamic), \c
                                      \\+ predicate_property(M:H, multifile), \\+ predicate_property(M:H, nodebug) ), Shown).")
                ], Output).
test(the_user_s_files_are_still_compiled_for_it, Output == "false.") :-
    last_output([program(":- use_module(library(negsimp/debug)).\np :- q.\nq.\n"), query("predicate_property(p, nodebug).")], Output).

:- end_tests(tracing).

%   quiet(Globals, Goal, Shown, Values): the goals that are shown, and values to compare a replay on.
quiet([N], type_set(N, integer(1, 5)), [N in 1..5], [0, 1, 5, 6]).
quiet([N], ( type_set(N, integer), neg(N #> 3) ), [N in inf..3], [3, 4]).
quiet([N], type_set(N, integer), [type_set(N, integer)], [3, a]).
quiet([X], ( type_set(X, real), {X > 3} ), [{X > 3}], [3, 4]).
quiet([X], ( type_set(X, atom), type_set(X, atom) ), [type_set(X, atom)], [a, 1]).
quiet([X,Y], sq(X, Y), [sq(X, Y)], [a, -1, 2, 4, 4.0]).
quiet([X,Y], ( sq(X, Y), type_set(Y, and(real(0, 9), not(float))) ), _, [2, 4, 4.0, 16]).
quiet([X,W], neg(U^(sq(X:real(-1, 1), U), mul(U, U, W:real))), _, [a, 0, 0.5, 1r16, 0.0625, 1, 1.0, 2]).
quiet([Y], neg((sq(X, Y:real(open(0), pinf)), X @> 3), [X:real(0, pinf)]), _, [0, 4, 9, 9.0, 16, 16.0]).
quiet([A], neg(once(sub_atom(A, 0, B, C, d)), [B, C]), [neg(sub_atom(A, 0, L, R, d), [L, R])], [dr, mr]).

:- begin_tests(answers).

test(are_the_fewest_goals, forall(( quiet(Globals, Goal, Expected, _), nonvar(Expected) ))) :-
    Goal,
    % As the toplevel does before it prints.
    negsimp_store:project_attributes(Globals, []),
    copy_term(Globals, Copy, Qualified),
    maplist([Shown, Plain]>>strip_module(Shown, _, Plain), Qualified, Goals),
    copy_term_nat(Globals-Expected, Wanted),
    assertion(Copy-Goals =@= Wanted).
test(mean_the_same_when_replayed, forall(quiet(Globals, Goal, _, Values))) :-
    same_length(Globals, Tuple),
    Choose = maplist([Value]>>member(Value, Values), Tuple),
    findall(Tuple, ( Goal, Choose, maplist(=, Globals, Tuple) ), Live),
    findall(Tuple, ( Goal, copy_term(Globals, Copy, Goals), maplist(call, Goals), Choose, maplist(=, Copy, Tuple) ), Replayed),
    Live = [_|_],
    assertion(Replayed == Live).
test(say_nothing_of_floats_on_hidden_variables, forall(member(Collect, [true, garbage_collect]))) :-
    neg([U,V]^(sq(X:real(-0.5, 0.5), U), sq(Y:real(-1, 1), V), add(U, V, W:real(0, 1)))),
    Collect,
    copy_term([X,Y,W], _, Goals),
    Goals = [_|_],
    assertion(\+ ( sub_term(Part, Goals), Part == float )).
test(keep_the_module_of_a_solver, Formula =@= clpr:{X =< 1}) :-
    use_module(library(clpr), []),
    neg_simplify(clpr:{X > 1}, [], Formula).

:- end_tests(answers).

:- begin_tests(quiet_loading).

test(make_has_nothing_to_say, Output == "true.") :-
    last_output([query("use_module(library(negsimp/arith)), use_module(library(negsimp/debug)), make.")], Output).
test(a_ground_negation_leaves_room_for_clpfd, Output == "X = 1.") :-
    last_output([query("neg(atom_length(A, 2)), A = a."), query("use_module(library(clpfd))."), query("X #= 1, X in 0..1.")], Output).

:- end_tests(quiet_loading).
