:- module(test_source, []).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(library(prolog_xref)).
:- use_module(library(negsimp)).
:- use_module(support/orders).
:- use_module(support/toplevel).

/** <module> Negations in files and at the toplevel: `_`, reloading, and the tools
*/

owns(ann, cat).
owns(bob, dog).

petless(X) :- neg(owns(X, _)).
petless_by_name(X) :- neg_post(owns(X, _Pet)).
lacks(X, Pet) :- neg(owns(X, Pet)).
has_pet(X) :- neg(neg(owns(X, _))).
status(X, S) :- neg_if(owns(X, _), S = owner, S = none).
all_own(Xs) :- neg_forall(X^member(X, Xs), owns(X, _)).
not_a_pair(X) :- neg_eq(X, _-_, []).
in_a_branch(X) :- ( X == nobody -> true ; neg(owns(X, _)) ).
in_a_meta_call(X) :- catch(neg(owns(X, _)), none, true).
in_a_lambda(Xs) :- maplist([X]>>neg(owns(X, _)), Xs).
in_a_library_call(X) :- limit(1, neg(owns(X, _))).
built_at_run_time(X) :- Goal = owns(X, _), neg(Goal).
stranger(X) --> [X], { neg(owns(X, _)) }.
guarded(X) => neg(owns(X, _)).

rewrite(File, Text) :-
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)),
    load_files(File, [if(true)]).

module_text(Module, Body, Text) :-
    format(string(Text), ":- module(~q, []).~n:- use_module(library(negsimp)).~n~w~n", [Module, Body]).

%   Loads First as a module, calls Before, loads Second in its place, and calls After.
reloaded(Module, First, Before, Second, After) :-
    module_text(Module, First, FirstText),
    module_text(Module, Second, SecondText),
    with_source_file(FirstText, File,
                     ( load_files(File, []),
                       \+ \+ Module:Before,
                       rewrite(File, SecondText),
                       \+ \+ Module:After,
                       unload_file(File)
                     )).

prints(Queries, Outputs) :-
    findall(query(Query), member(Query, Queries), Steps),
    toplevel_outputs([program("owns(ann, cat).")|Steps], ["true."|Outputs]).

uses_everything("
:- use_module(library(negsimp)).
main(X) :-
    neg(a(X, _)), neg(Y^b(X, Y)), neg(c(X, Z), [Z]), neg([X], d(X)), neg_post([W:atom]^e(X, W)),
    neg_if(V^f(V), g, h), neg_forall(U^i(U), j(U)), neg_truth(k(X), _), neg_simplify(l(X), [], _).
").

called([a/2, b/2, c/2, d/1, e/2, f/1, g/0, h/0, i/1, j/1, k/1, l/1]).

:- begin_tests(anonymous_variables).

test(are_local_in_a_clause, forall(member(Name, [petless, petless_by_name, in_a_branch, in_a_meta_call, in_a_library_call, guarded]))) :-
    holds([X], call(Name, X), [[ann]-false, [cy]-true]).
test(a_named_variable_is_global) :-
    holds([X,Pet], lacks(X, Pet), [[ann,cat]-false, [ann,dog]-true]).
test(belong_to_the_innermost_negation) :-
    holds([X], has_pet(X), [[ann]-true, [cy]-false]).
test(in_neg_if) :-
    holds([X,S], status(X, S), [[ann,owner]-true, [ann,none]-false, [cy,none]-true]).
test(in_neg_forall) :-
    holds([Xs], all_own(Xs), [[[ann,bob]]-true, [[ann,cy]]-false]).
test(in_neg_eq) :-
    holds([X], not_a_pair(X), [[a-b]-false, [a]-true]).
test(in_a_lambda) :-
    holds([X], in_a_lambda([X]), [[ann]-false, [cy]-true]).
test(in_a_grammar_rule) :-
    holds([X], phrase(stranger(_), [X]), [[ann]-false, [cy]-true]).
test(are_ordinary_in_a_goal_built_at_run_time) :-
    built_at_run_time(ann).
test(unfold_as_locals) :-
    holds([X], neg(petless(X)), [[ann]-true, [cy]-false]).
test(another_modules_neg_is_left_alone) :-
    with_source_file(":- module(own_neg, []). neg(Goal) :- Goal = f(_). t :- neg(f(_)).", File,
                     ( load_files(File, []), Module = own_neg, Module:t, unload_file(File) )).

:- end_tests(anonymous_variables).

:- begin_tests(toplevel).

test(anonymous_variables_are_local, Outputs == ["neg_eq(X, ann, []).", "false.", "false.", "X = ann."]) :-
    prints(["neg(owns(X, _)).", "neg(owns(ann, _Pet)).", "neg(owns(X, _)), X = ann.", "neg(neg(owns(X, _)))."], Outputs).
test(a_repeated_or_named_one_is_global, Outputs == ["neg_eq(Pet, cat, []).", "_Pet = dog."]) :-
    prints(["neg(owns(ann, Pet)).", "neg(owns(ann, _Pet)), _Pet = dog."], Outputs).
test(earlier_answers_can_be_reused, Output == "X = ann.") :-
    prints(["X = ann.", "neg(owns($X, dog))."], [_, Output]).
test(no_solver_is_loaded_unasked, Outputs == ["false."]) :-
    prints(["neg(owns(X, _)), type_set(Y, integer(1, 3)), member(M, [clpfd, clpq, clpr]), module_property(M, file(_))."], Outputs).
test(loading_changes_no_flag, Changed == []) :-
    current_prolog_flag(executable, Swipl),
    project_file('prolog/negsimp', Library),
    % Loading any file at all settles the flag message_language.
    Check = ( use_module(library(ugraphs)),
              findall(F-V, current_prolog_flag(F, V), Before),
              use_module(Library),
              findall(F, ( member(F-V, Before), \+ current_prolog_flag(F, V) ), Flags),
              print(Flags)
            ),
    format(atom(Goal), "~q", [Check]),
    process_create(Swipl, ['-q', '-f', none, '-g', Goal, '-t', halt], [stdout(pipe(Out))]),
    call_cleanup(read_string(Out, _, Printed), close(Out)),
    term_string(Changed, Printed).

:- end_tests(toplevel).

:- begin_tests(expansion_at_load_time).

loaded(Module, Body) :-
    module_text(Module, Body, Text),
    statistics(errors, Before),
    with_source_file(Text, File, load_files(File, [])),
    statistics(errors, After),
    assertion(After == Before).

test(a_file_may_go_on_to_define_a_name_that_a_library_has) :-
    Module = own_names,
    loaded(Module, "t(X) :- neg(reachable(a, X, _)), neg(X = edges(a, _)).\nreachable(a, b, 1).\nedges(a, b)."),
    \+ Module:t(b),
    Module:t(c),
    Module:edges(a, b).
test(an_optimised_file_may_evaluate_a_local_before_it_is_bound) :-
    Module = optimised,
    loaded(Module, ":- set_prolog_flag(optimise, true).\nt(X) :- neg(Y^(Y > 2, Y is X*2))."),
    Module:t(1),
    \+ Module:t(2).

:- end_tests(expansion_at_load_time).

:- begin_tests(reloading).

test(clauses) :-
    reloaded(reload_clauses, "p(a).", ( neg(p(X)), X \= a, X = b ),
             "p(b).", ( neg(p(X)), X \= b, X = a )).
test(the_clauses_of_a_callee) :-
    reloaded(reload_callee, "p(X) :- q(X).\nq(a).", ( neg(p(X)), X \= a ),
             "p(X) :- q(X).\nq(b).", ( neg(p(X)), X \= b, X = a )).
test(a_predicate_that_gains_a_cut) :-
    reloaded(reload_cut, "p(a).\np(b).", ( neg(Y^(p(Y), Y = X)), X \= b ),
             "p(a) :- !.\np(b).", ( neg(Y^(p(Y), Y = X)), X = b )).
test(a_property_goes_with_its_directive) :-
    reloaded(reload_gone, "f(X, X) :- !.\n:- declare_existence_property(eu(f(i(any), o(any)))).", \+ neg(Y^f(X, Y)),
             "f(a, a) :- !.", ( neg(Y^f(X, Y)), X = b )).
test(a_property_is_replaced) :-
    reloaded(reload_changed, "f(_, a) :- !.\n:- declare_existence_property(eu(f(i(any), o(atom)))).", \+ neg(f(X, Y), [Y:atom]),
             "f(_, 1) :- !.\n:- declare_existence_property(eu(f(i(any), o(integer)))).",
             ( \+ neg(f(X, Y), [Y:integer]), neg(f(X, Y), [Y:atom]), X = x )).
test(a_type_is_replaced) :-
    reloaded(reload_type, ":- declare_type(reloaded_type, [a]).", type_set(a, reloaded_type),
             ":- declare_type(reloaded_type, [b]).", ( \+ type_set(a, reloaded_type), type_set(b, reloaded_type) )).
test(a_property_belongs_to_its_module) :-
    module_text(total_f, "f(X, X) :- !.\n:- declare_existence_property(eu(f(i(any), o(any)))).", Total),
    module_text(partial_f, "f(a, a) :- !.", Partial),
    with_source_file(Total, First, load_files(First, [])),
    with_source_file(Partial, Second, load_files(Second, [])),
    Always = total_f:f(X, Y),
    Sometimes = partial_f:f(X, Y),
    \+ neg(Always, [Y]),
    neg(Sometimes, [Y]),
    X = b.

:- end_tests(reloading).

:- begin_tests(misleading_clauses).

test(a_predicate_that_is_not_yet_autoloaded, Outputs == ["false.", "X = b."]) :-
    prints(["neg(nextto(X, _, [a,b])), X = a.", "neg(pairs_keys([X-1], [a])), X = b."], Outputs).
test(the_iso_flag_hides_static_clauses, Outputs == ["Xs = [bob]."]) :-
    % The toplevel itself cannot read a query while the flag is set.
    prints(["set_prolog_flag(iso, true), findall(_X, ( neg(owns(_X, _)), member(_X, [ann,bob]) ), Xs),
             set_prolog_flag(iso, false)."], Outputs).
test(protected_code, Outputs == ["true.", "false.", "X = bob."]) :-
    prints(["set_prolog_flag(protect_static_code, true).", "neg(owns(X, _)), X = ann.", "neg(owns(X, _)), X = bob."], Outputs).
test(a_moved_unification_whose_source_is_gone) :-
    module_text(source_gone, "p(X, Y) :- X = f(Y), X = f(a).", Text),
    with_source_file(Text, File, load_files(File, [])),
    Module = source_gone,
    holds([X,Y], neg(Module:p(X, Y)), [[f(a),a]-false, [f(b),b]-true]).

:- end_tests(misleading_clauses).

:- begin_tests(tools).

test(the_cross_referencer_sees_negated_goals, Missed == []) :-
    uses_everything(Text),
    called(Expected),
    with_source_file(Text, File,
                     ( xref_source(File, [silent(true)]),
                       findall(Name/Arity, ( xref_called(File, Goal, main(_)), functor(Goal, Name, Arity) ), Seen),
                       xref_clean(File)
                     )),
    subtract(Expected, Seen, Missed).
test(list_undefined_reports_them_and_nothing_else, Reported == Expected) :-
    uses_everything(Text),
    called(Expected),
    toplevel_outputs([program(Text), query("list_undefined.")], ["true.", Output]),
    split_string(Output, "\n", "", Lines),
    findall(Indicator,
            ( member(Line, Lines),
              string_concat("Warning: ", Entry, Line),
              string_concat(Written, ", which is referenced by", Entry),
              term_string(Indicator, Written)
            ),
            Found),
    sort(Found, Reported).
test(pldoc_has_every_export, Output == "Missing = [].") :-
    toplevel_outputs([ query("use_module(library(pldoc)), use_module(library(pldoc/doc_process)), doc_collect(true),
                              load_files(library(negsimp), [if(true)])."),
                       query("findall(_P, ( module_property(negsimp, exports(_Ps)), member(_P, _Ps),
                                            \\+ doc_comment(negsimp:_P, _, _, _) ), Missing).")
                     ], [_, Output]).

:- end_tests(tools).
