//! Programs as people save them. Each test gives a text, and goals that do and do not hold in it.

use crate::{Context, Decision, Term};

fn holds(context: &Context, goal: &str) -> bool {
    let mut decision = Decision::parse(context, &format!("neg(({goal}))")).unwrap();
    let verdict = std::iter::repeat_with(|| decision.step()).find_map(Result::transpose);
    !verdict.unwrap().unwrap_or_else(|error| panic!("{goal}: {error}"))
}

fn assert_means(texts: &[&str], true_goal: &str, false_goal: &str) {
    let context = Context::new();
    texts.iter().for_each(|text| context.consult(text).unwrap_or_else(|error| panic!("{text}: {error}")));
    assert!(holds(&context, true_goal) && !holds(&context, false_goal), "{texts:?}");
}

#[test]
fn a_script_has_its_declarations() {
    let text = "#!/usr/bin/env swipl\r
        :- module(shop, [price/2]).
        :- use_module(library(lists), [member/2, last/2 as final]), use_module(stock).
        :- initialization(main, main).
        :- initialization(greet). :- greet, nl.
        :- dynamic sold/1, (word//0, user:seen/1) as incremental.
        :- table near/2, far(_, _).
        :- multifile hook/1. :- meta_predicate twice(0). :- set_prolog_flag(generate_debug_info, false).
        greet :- writeln(hello).
        price(house, 1 000 000). price(car, 20_\n 000).
        near(X, Y) :- near(Y, X).
        near(a, b).";
    let absent = "sold(_) ; word(_, _) ; seen(_) ; near(a, a)";
    assert_means(&[text], "price(house, 1000000), price(car, 20000), near(b, a), final([a, b], b)", absent);
}

#[test]
fn reading_stops_at_end_of_file() {
    assert_means(&["p(a).\nend_of_file.\np(b). it's no Prolog ("], "p(a)", "p(b)");
}

#[test]
fn operators_hold_for_later_texts_and_goals_unless_a_module_keeps_them() {
    let first = ":- op(700, xfx, [likes, hates]), op(200, xf, !), op(100, fy, very). ann likes very very tea. n(3 !).";
    assert_means(&[first, "bob hates tea."], "likes(ann, very(very(tea))), bob hates tea, n(!(3))", "ann likes tea");
    assert_means(&[":- module(m, [op(200, xfy, and)]). p(a and b and c)."], "p(and(a, b and c))", "p((a and b) and c)");
    assert_means(&[":- use_module(library(clpb)). p(~a # b)."], "p(#(~(a), b))", "p(~(#(a, b)))");

    let context = Context::new();
    context.consult(":- module(m, []). :- op(700, xfx, likes). ann likes tea.").unwrap();
    assert!(context.consult("bob likes tea.").is_err());
    assert!(context.consult(":- op(0, xfx, =). p(a = b).").is_err());
    context.consult("p(a = b).").unwrap();
}

#[test]
fn quotes_mean_what_the_flags_say() {
    let text = r#"p("a"). :- set_prolog_flag(double_quotes, codes). q("a"). :- set_prolog_flag(double_quotes, chars). r("a")."#;
    assert_means(&[text], r#"p("a"), q([97]), r([a])"#, r#"q("a")"#);
}

#[test]
fn grammar_rules_may_cut_push_back_and_call() {
    let text = "as --> [a], !, as. as --> []. peek(X), [X] --> [X]. twice(G) --> G, G.";
    assert_means(
        &[text],
        "as([a, a], []), peek(a, [a, b], [a, b]), twice([x], [x, x], [])",
        "Rest^(as([a], Rest), Rest = [a])",
    );
}

#[test]
fn single_sided_rules_commit() {
    let text = "sign(X, S), X < 0 => S = minus. sign(_, S) => S = plus.";
    assert_means(&[text], "sign(-1, minus), sign(1, plus)", "sign(-1, plus)");
}

#[test]
fn a_qualified_head_belongs_to_its_module() {
    let text = ":- module(m, []). m:p(1). p(2). m:(p(3) :- true). user:q(1). other:p(4). user:p(5). other:w --> [a].";
    assert_means(
        &[text],
        "p(1), p(2), m:p(3), q(1), other:p(4), user:p(5), other:w([a], [])",
        "p(4) ; p(5) ; other:p(1)",
    );
    assert_means(&[":- module(m, []). :- multifile p/1. p(1).", "m:p(2)."], "p(1), p(2)", "p(3)");
}

#[test]
fn two_modules_never_share_a_predicate_by_accident() {
    let (first, second) = (":- module(a, []). helper(1).", ":- module(b, []). helper(2).");
    for texts in [[first, second], [first, "helper(2)."], ["helper(1).", second]] {
        let context = Context::new();
        context.consult(texts[0]).unwrap();
        let error = context.consult(texts[1]).unwrap_err();
        assert_eq!(*error.cause().formal(), "permission_error(redefine, procedure, helper/1)".parse::<Term>().unwrap());
        assert!(!holds(&context, "helper(2)"));
    }
}

#[test]
fn one_branch_of_a_conditional_is_read_and_no_unit_test() {
    let text = "p(0).
        :- if(current_prolog_flag(dialect, yap)). p(1). :- if(unknown). p(2). :- else. p(3). :- endif.
        :- elif((current_predicate(p/1), \\+ exists_source(library(pce)))). p(4).
        :- else. p(5).
        :- endif.
        :- begin_tests(p). p(6). :- end_tests(p).
        p(7).";
    assert_means(&[text], "findall(X, p(X), [0, 4, 7])", "p(6)");
}

#[test]
fn what_is_unsupported_has_its_name_and_place() {
    for (text, column, reason) in [
        ("p(_{a: 1}).", 4, "dicts are not supported"),
        ("p(point{}).", 8, "dicts are not supported"),
        ("p(X, Y) :- Y = X.key.", 17, "dicts are not supported"),
        ("p(a).p(b).", 5, "a full stop needs a space"),
        ("p({|html||<b>|}).", 3, "quasi quotations are not supported"),
        (":- table path(_, min).", 1, "mode-directed tabling"),
        (":- include(more).", 1, "include(more)"),
        (":- use_module(library(clpr), [{}/1]).", 1, "library(clpr)"),
        (":- set_prolog_flag(prefer_rationals, true).", 1, "prefer_rationals"),
        (":- assertz(p(b)).", 1, "assertz(p(b))"),
        (":- initialization(go). go :- fill. fill :- assertz(p(b)).", 1, "might change"),
        ("term_expansion(gen(X), p(X)). gen(a).", 31, "term_expansion/2"),
        (":- op(1201, xfx, a).", 1, "operator_priority"),
        (":- op(200, yfy, a).", 1, "operator_specifier"),
        (":- op(200, xfx, ',').", 1, "permission_error"),
        (":- dynamic p.", 1, "predicate_indicator"),
        (":- if(today). :- endif.", 1, "condition,today"),
        (":- if(true). p.", 1, "no endif"),
        (":- else.", 1, "no if is open"),
    ] {
        let error = Context::new().consult(&format!("% first\n{text}")).unwrap_err();
        assert!((error.line(), error.column()) == (2, column) && error.to_string().contains(reason), "{text}: {error}");
    }
}
