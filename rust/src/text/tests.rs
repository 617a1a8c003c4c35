//! Reading and writing text. `tests/c/answers.plt` holds both against SWI-Prolog itself.

use proptest::prelude::*;

use super::{Names, TextError};
use crate::{Context, Goal, Mode, Number, Symbol, SymbolKind, Term};

fn read(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn written(term: &Term) -> String {
    term.to_text(&Names::new()).unwrap()
}

/// Each text is the same term as its plainer spelling.
fn assert_same(pairs: &[(&str, &str)]) {
    for (text, plain) in pairs {
        assert_eq!(read(text), read(plain), "{text}");
    }
}

fn assert_fault(error: TextError, place: (usize, usize), reason: &str) {
    assert!((error.line(), error.column()) == place && error.to_string().contains(reason), "{error}");
}

fn answers(program: &str, negation: &str) -> Vec<String> {
    let (context, mut names) = (Context::new(), Names::new());
    context.consult(program).unwrap();
    let goal = Goal::parse(&context, negation, &mut names, Mode::Branch).unwrap();
    goal.map(|answer| answer.unwrap().to_term().to_text(&names).unwrap()).collect()
}

#[test]
fn layout_comments_and_the_full_stop_change_nothing() {
    let expected = Term::app("f", [Term::atom("a"), Term::Var(0)]);
    for text in [
        "f(a,X)",
        "f(a,X).",
        "\u{feff}f(a,X).\r\n",
        "f(a, % one\r\n\tX) . % two",
        "% old Mac\rf(a,\rX).\r",
        "/* f(b). % */ f(/**/a,X/* ' */).%",
        "\u{a0}f(a,\u{3000}X)\u{c}.\n\n",
    ] {
        assert_eq!(read(text), expected, "{text:?}");
    }
}

#[test]
fn quoted_text_has_its_escapes() {
    for (text, name) in [
        ("''", ""),
        ("'it''s'", "it's"),
        (r"'\'\\\n\t\e\s'", "'\\\n\t\x1b "),
        (r"'\x41\\101\\u00e9\U0001F600\0\'", "AAé😀\0"),
        ("'% no /* comment'", "% no /* comment"),
        ("'one \\\r\n  line'", "one line"),
        ("'two\r\nlines'", "two\nlines"),
    ] {
        assert_eq!(read(text), Term::atom(name), "{text}");
    }
    assert_eq!(read(r#""a""b""#), Term::Symbol(Symbol::string("a\"b")));
    assert_eq!(read("`aé`"), Term::list([Term::int(97), Term::int(233)]));
    assert_ne!(read("[]"), read("'[]'"));
}

#[test]
fn letters_beyond_ascii_keep_their_case() {
    let mut names = Names::new();
    let term = Term::parse("été(Été, 東京, ωmega, Ωmega, ≤)", &mut names).unwrap();
    assert_eq!(term.to_text(&names).unwrap(), "'été'(Été,'東京','ωmega',Ωmega,'≤')");
    assert_eq!(names.count(), 2);
}

#[test]
fn numbers_have_many_spellings() {
    assert_same(&[("[0xff, 0o17, 0b11, 36'z, 1_000, 007]", "[255, 15, 3, 35, 1000, 7]")]);
    assert_same(&[(r"[0'a, 0''', 0'\n, 0'é, 2r4, 4r2]", "[97, 39, 10, 233, 1r2, 2]"), ("0x1_0", "16")]);
    assert_eq!(read("[1.5e3, 1e-2, -1.0Inf]"), Term::list([1500.0, 0.01, f64::NEG_INFINITY].map(Term::Float)));
    assert_eq!(written(&read("0x10000000000000000")), "18446744073709551616");
    assert_eq!(read("-1"), Term::int(-1));
    assert_eq!(read("- 1"), Term::app("-", [Term::int(1)]));
}

#[test]
fn operators_group_as_in_swi_prolog() {
    assert_same(&[
        ("a :- b, c ; d -> e", ":-(a, ;(','(b, c), ->(d, e)))"),
        ("1 - 2 - 3 * 4 ^ 5 ^ 6", "-(-(1, 2), *(3, ^(4, ^(5, 6))))"),
        ("a-1", "-(a, 1)"),
        (r"\+ a = b, c", r"','(\+(=(a, b)), c)"),
        (r"\+ (a, b)", r"\+(','(a, b))"),
        ("- = -", "=('-', '-')"),
        (r"X in 1..2 \/ 4..sup", r"in(X, \/(..(1, 2), ..(4, sup)))"),
        ("f(a :- b, c)", "f(:-(a, b), c)"),
        ("[a, b | {c, d}]", "'[|]'(a, '[|]'(b, '{}'(','(c, d))))"),
    ]);
}

#[test]
fn a_syntax_error_has_its_line_and_column() {
    for (text, place, reason) in [
        ("", (1, 1), "expected a term"),
        ("f(a b)", (1, 5), "found `b`"),
        ("f (a)", (1, 3), "found `(`"),
        ("f(a,\n  b", (2, 4), "the end of the text"),
        ("f(a,\r\n\r\n  ]", (3, 3), "found `]`"),
        ("f(a,\r]", (2, 1), "found `]`"),
        ("\u{feff}'é😀' x", (1, 6), "found `x`"),
        ("a. b.", (1, 4), "more text follows"),
        ("a = b = c", (1, 7), "priority clash"),
        ("a,\n'b", (2, 1), "never ends"),
        ("a /* b", (1, 3), "never ends"),
        (r"'ab\q'", (1, 4), "illegal escape"),
        (r"'\xD800\'", (1, 2), "illegal escape"),
        ("f(1r0)", (1, 3), "denominator"),
        ("1.0e999", (1, 1), "out of range"),
        ("a\0", (1, 2), "UTF-16"),
        ("a\u{200b}", (1, 2), "U+200B"),
    ] {
        assert_fault(text.parse::<Term>().unwrap_err(), place, reason);
    }
}

#[test]
fn quotes_from_a_word_processor_are_named() {
    for text in ["f(‘a’)", "f(“a b”)"] {
        assert_fault(text.parse::<Term>().unwrap_err(), (1, 3), "curly quote");
    }
    assert_eq!(read("'it’s'"), Term::atom("it’s"));
}

#[test]
fn other_encodings_are_refused_with_a_place() {
    assert_fault(TextError::decode(b"a.\r\ncaf\xe9.").unwrap_err(), (2, 4), "not UTF-8");
    assert_fault(TextError::decode(b"\xff\xfea\0").unwrap_err(), (1, 1), "UTF-16");
}

#[test]
fn names_are_shared_and_a_failure_adds_none() {
    let mut names = Names::new();
    let term = Term::parse("f(X, _, _, X, _1)", &mut names).unwrap();
    assert_eq!(term, Term::app("f", [0, 1, 2, 0, 3].map(Term::Var)));
    assert_eq!(term.to_text(&names).unwrap(), "f(X,_1_,_2,X,_1)");
    assert!(Term::parse("g(Y", &mut names).is_err());
    assert_eq!((names.count(), names.variable("Y")), (4, None));
    assert_eq!(Term::parse("X", &mut names).unwrap(), Term::Var(0));
}

#[test]
fn an_anonymous_variable_is_local_to_its_negation() {
    let none: [&str; 0] = [];
    assert_eq!(answers("p(a, b).", "neg(p(_, b))"), none);
    assert_eq!(answers("p(a, b).", "neg(p(_Who, b))"), none);
    assert_eq!(answers("p(a, b).", "neg(p(Who, b))"), ["neg_eq(Who,a,[])"]);
    assert_eq!(answers("p(a, b). free(X) :- neg(p(_, X)).", "neg(free(X))"), ["X = b"]);
}

#[test]
fn a_program_may_hold_grammar_rules_and_directives() {
    let program = "\u{feff}:- use_module(library(clpfd)).\r\n:- declare_type(word, [hi, yo]).\r\ngreeting --> [hi]";
    assert_eq!(answers(program, "neg([W:word], phrase(greeting, [W]))"), ["W = yo"]);
}

#[test]
fn a_faulty_program_has_no_effect() {
    let context = Context::new();
    for (fault, reason) in [
        (":- initialization(main).", "directive"),
        (":- declare_type(u, [f(unknown)]).", "existence_error(type,unknown)"),
        (":- declare_existence_property(eu(3)).", "3"),
        ("a = b.", "permission_error"),
        ("3 => b.", "callable"),
        ("3 --> [a].", "grammar_rule"),
        (").", "syntax error"),
    ] {
        let error = context.consult(&format!("p. :- declare_type(t, [a]).\n  {fault}")).unwrap_err();
        assert_fault(error, (2, 3), reason);
    }
    assert!(context.read_type(&Term::atom("t")).is_err());
    assert_eq!(Goal::parse(&context, "neg(p)", &mut Names::new(), Mode::Branch).unwrap().count(), 1);
}

fn assert_nests(depth: usize, (before, middle, after): (&str, &str, &str)) {
    let text = [&before.repeat(depth), middle, &after.repeat(depth)].concat();
    assert!(written(&read(&text)) == text, "{before}{middle}{after}");
}

#[test]
fn a_term_a_million_deep_or_long_is_read_and_written() {
    assert_nests(1_000_000, ("f(", "a", ")"));
    let list = format!("[{}a]", "a,".repeat(1_000_000));
    assert!(written(&read(&list)) == list);
}

#[test]
fn no_kind_of_nesting_overflows_the_stack() {
    const DEPTH: usize = 50_000;
    for shape in [("[", "a", "]"), ("{", "a", "}"), ("a, ", "a", ""), ("", "a", "-a")] {
        assert_nests(DEPTH, shape);
    }
    assert_eq!(read(&("- ".repeat(DEPTH) + "a")).depth(), read(&("a^".repeat(DEPTH) + "a")).depth());
    assert_fault("(".repeat(DEPTH).parse::<Term>().unwrap_err(), (1, DEPTH + 1), "expected a term");
}

#[test]
fn what_has_no_text_is_an_error_but_can_be_shown() {
    let huge = (0..64).fold(Term::atom("a"), |term, _| Term::app("f", [term.clone(), term]));
    assert!(huge.to_text(&Names::new()).unwrap_err().is_resource());
    assert!(huge.to_string().len() < 3_000 && huge.to_string().ends_with("..."));

    let foreign = Term::Symbol(Symbol::foreign(SymbolKind::Other, 7));
    assert_eq!(foreign.to_text(&Names::new()).unwrap_err().formal().parts().0, "domain_error");
    assert!(foreign.to_string().starts_with("<foreign"));
}

/// Terms whose names are mostly those that a writer must take care with.
fn terms() -> impl Strategy<Value = Term> {
    const NAMES: &[&str] = &[
        "a", "A", "", "-", "+", "\\+", "^", "**", ":", ":-", ",", "|", ";", "=", "#=", "mod", "dynamic", "$", ".",
        "..", "/*", "[]", "[|]", "{}", "!", "0",
    ];
    let arbitrary = prop::collection::vec(any::<char>(), 0..4).prop_map(String::from_iter);
    let name = prop_oneof![9 => prop::sample::select(NAMES).prop_map(String::from), 1 => arbitrary].boxed();
    let leaf = prop_oneof![
        name.clone().prop_map(|name| Term::atom(&name)),
        name.clone().prop_map(|text| Term::Symbol(Symbol::string(&text))),
        (-3..3, 1..3).prop_map(|(above, below)| Term::Number(Number::parse(&format!("{above}r{below}")).unwrap())),
        prop::num::f64::ANY.prop_map(Term::Float),
        (0..2u32).prop_map(Term::Var),
        Just(Term::NIL),
    ];
    leaf.prop_recursive(4, 24, 2, move |inner| {
        (name.clone(), prop::collection::vec(inner, 0..4)).prop_map(|(name, arguments)| Term::app(&name, arguments))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4_000,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_written_term_reads_back(term in terms()) {
        let mut names = Names::new();
        Term::parse("X-Y", &mut names).unwrap();
        let text = term.to_text(&names).unwrap() + ".";
        prop_assert_eq!(Term::parse(&text, &mut names), Ok(term), "{}", text);
    }
}
