//! Values and type descriptions, with the membership that the manual states. It uses nothing of the core.
//!
//! Both display as Prolog text, which is how the core gets them.

use std::fmt;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// The declared types that [`Kind::Declared`] may name.
pub const DECLARATIONS: &str = "
    :- declare_type(tree(T), [leaf, node(tree(T), T, tree(T))]).
    :- declare_type(optional(T), [leaf, T]).
    :- declare_type(rose(T), [g(T, list(rose(T)))]).
    :- declare_type(zigzag(A, B), [[], g(A, zigzag(B, A))]).
    :- declare_type(endless(T), [g(T, endless(T))]).
    :- declare_type(odd, []).
    :- declare_type(even, [0, f(odd)]).
    :- declare_type(odd, [f(even)]).
";

/// The same cases on every run. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` choose others.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

#[derive(Clone, PartialEq)]
pub enum Value {
    /// A fraction in lowest terms.
    Exact(i128, i128),
    Float(f64),
    Nil,
    Atom(String),
    Text(String),
    Compound(String, Vec<Value>),
}

pub fn int(n: i128) -> Value {
    Value::Exact(n, 1)
}

pub fn atom(name: &str) -> Value {
    Value::Atom(name.into())
}

pub fn app(name: &str, args: impl Into<Vec<Value>>) -> Value {
    Value::Compound(name.into(), args.into())
}

pub fn list(items: &[Value]) -> Value {
    items.iter().rev().fold(Value::Nil, |tail, head| app("[|]", [head.clone(), tail]))
}

impl Value {
    /// Rounding keeps the order of small fractions, and makes 1r10 equal to 0.1 as the manual asks.
    fn real(&self) -> Option<f64> {
        match *self {
            Value::Exact(numerator, denominator) => Some(numerator as f64 / denominator as f64),
            Value::Float(float) => float.is_finite().then_some(float),
            _ => None,
        }
    }

    pub fn parts(&self) -> (&str, &[Value]) {
        match self {
            Value::Atom(name) => (name, &[]),
            Value::Compound(name, args) => (name, args),
            _ => ("", &[]),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Bound {
    Infinite,
    Closed(Value),
    Open(Value),
}

impl Bound {
    /// `side` is 1 for a lower bound and -1 for an upper one.
    fn admits(&self, x: f64, side: f64) -> bool {
        match self {
            Bound::Infinite => true,
            Bound::Closed(at) => side * x >= side * at.real().unwrap(),
            Bound::Open(at) => side * x > side * at.real().unwrap(),
        }
    }

    fn text(&self, infinite: &str) -> String {
        match self {
            Bound::Infinite => infinite.into(),
            Bound::Closed(at) => at.to_string(),
            Bound::Open(at) => format!("open({at})"),
        }
    }
}

/// The description of a type.
#[derive(Clone)]
pub enum Kind {
    Basic(&'static str),
    Reals(Bound, Bound),
    Integers(Bound, Bound),
    OneOf(Vec<Value>),
    Term(&'static str, Vec<Kind>),
    /// `list/1`, or one of [`DECLARATIONS`].
    Declared(&'static str, Vec<Kind>),
    And(Box<Kind>, Box<Kind>),
    Or(Box<Kind>, Box<Kind>),
    Not(Box<Kind>),
}

impl Kind {
    pub fn has(&self, value: &Value) -> bool {
        let within = |low: &Bound, high: &Bound| value.real().is_some_and(|x| low.admits(x, 1.) && high.admits(x, -1.));
        match self {
            Kind::Basic(name) => is_basic(name, value),
            Kind::Reals(low, high) => within(low, high),
            Kind::Integers(low, high) => is_basic("integer", value) && within(low, high),
            Kind::OneOf(members) => members.contains(value),
            Kind::Term(name, kinds) => {
                let (functor, args) = value.parts();
                functor == *name && args.len() == kinds.len() && kinds.iter().zip(args).all(|(of, arg)| of.has(arg))
            }
            Kind::Declared(name, parameters) => is_declared(name, &parameters.iter().collect::<Vec<_>>(), value),
            Kind::And(a, b) => a.has(value) && b.has(value),
            Kind::Or(a, b) => a.has(value) || b.has(value),
            Kind::Not(inner) => !inner.has(value),
        }
    }
}

const BASIC: [&str; 11] =
    ["any", "none", "real", "integer", "nonneg", "float", "number", "atom", "string", "atomic", "compound"];

fn is_basic(name: &str, value: &Value) -> bool {
    match (name, value) {
        ("real", _) => value.real().is_some(),
        ("nonneg", Value::Exact(n, 1)) => *n >= 0,
        ("atomic", _) => !is_basic("compound", value),
        ("any", _)
        | ("integer", Value::Exact(_, 1))
        | ("float" | "number", Value::Float(_))
        | ("number", Value::Exact(..))
        | ("atom", Value::Atom(_))
        | ("string", Value::Text(_))
        | ("compound", Value::Compound(..)) => true,
        _ => false,
    }
}

fn is_declared(name: &str, parameters: &[&Kind], value: &Value) -> bool {
    let again = |value| is_declared(name, parameters, value);
    match (name, parameters, value.parts()) {
        ("list" | "zigzag", ..) if *value == Value::Nil => true,
        ("tree" | "optional", ..) if *value == atom("leaf") => true,
        ("even", ..) if *value == int(0) => true,
        ("list", [of], ("[|]", [head, tail])) | ("endless", [of], ("g", [head, tail])) => of.has(head) && again(tail),
        ("tree", [of], ("node", [left, label, right])) => again(left) && of.has(label) && again(right),
        ("optional", [of], _) => of.has(value),
        ("rose", [of], ("g", [label, children])) => {
            of.has(label) && is_declared("list", &[&Kind::Declared("rose", vec![(*of).clone()])], children)
        }
        ("zigzag", [a, b], ("g", [head, tail])) => a.has(head) && is_declared(name, &[b, a], tail),
        ("even", [], ("f", [less])) => is_declared("odd", &[], less),
        ("odd", [], ("f", [less])) => is_declared("even", &[], less),
        _ => false,
    }
}

/// Few enough that intervals often touch at their ends.
pub fn numbers() -> Vec<Value> {
    let fractions = [Value::Exact(-1, 2), Value::Exact(1, 10), Value::Exact(3, 2)];
    (-2..=3).map(int).chain(fractions).chain([-0.5, 0.1, 1.0, 2.5].map(Value::Float)).collect()
}

pub fn values() -> impl Strategy<Value = Value> {
    let symbols = vec![atom("a"), atom("b"), atom("leaf"), Value::Nil, Value::Text("a".into())];
    prop_oneof![select(numbers()), select(symbols)].prop_recursive(3, 8, 3, |inner| {
        prop_oneof![
            inner.clone().prop_map(|arg| app("f", [arg])),
            [inner.clone(), inner.clone()].prop_map(|args| app("g", args)),
            inner.clone().prop_map(|label| app("node", [atom("leaf"), label, atom("leaf")])),
            prop::collection::vec(inner, 1..3).prop_map(|items| list(&items)),
        ]
    })
}

pub fn kinds(depth: u32) -> impl Strategy<Value = Kind> {
    let bound = || {
        let at = || select(numbers());
        prop_oneof![Just(Bound::Infinite), at().prop_map(Bound::Closed), at().prop_map(Bound::Open)]
    };
    let leaf = prop_oneof![
        3 => select(&BASIC[..]).prop_map(Kind::Basic),
        3 => (bound(), bound()).prop_map(|(low, high)| Kind::Reals(low, high)),
        2 => (bound(), bound()).prop_map(|(low, high)| Kind::Integers(low, high)),
        2 => prop::collection::vec(values(), 0..4).prop_map(Kind::OneOf),
        1 => select(&["even", "odd"][..]).prop_map(|name| Kind::Declared(name, Vec::new())),
    ];
    leaf.prop_recursive(depth, 16, 2, |inner| {
        let two = || [inner.clone(), inner.clone()];
        let unary = select(&["list", "list", "tree", "optional", "rose", "endless"][..]);
        prop_oneof![
            2 => two().prop_map(|[a, b]| Kind::And(a.into(), b.into())),
            3 => two().prop_map(|[a, b]| Kind::Or(a.into(), b.into())),
            3 => inner.clone().prop_map(|of| Kind::Not(of.into())),
            1 => inner.clone().prop_map(|of| Kind::Term("f", vec![of])),
            2 => (select(&["g", "[|]"][..]), two()).prop_map(|(name, args)| Kind::Term(name, args.into())),
            4 => (unary, inner.clone()).prop_map(|(name, of)| Kind::Declared(name, vec![of])),
            1 => two().prop_map(|args| Kind::Declared("zigzag", args.into())),
        ]
    })
}

pub fn commas(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Exact(n, 1) => write!(f, "{n}"),
            Value::Exact(numerator, denominator) => write!(f, "{numerator}r{denominator}"),
            Value::Float(float) => write!(f, "{float:?}"),
            Value::Nil => write!(f, "[]"),
            Value::Atom(name) => write!(f, "'{name}'"),
            Value::Text(text) => write!(f, "{text:?}"),
            Value::Compound(name, args) => write!(f, "'{name}'({})", commas(args)),
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Kind::Basic(name) => write!(f, "{name}"),
            Kind::Reals(low, high) => write!(f, "real({}, {})", low.text("minf"), high.text("pinf")),
            Kind::Integers(low, high) => write!(f, "integer({}, {})", low.text("minf"), high.text("pinf")),
            Kind::OneOf(members) => write!(f, "oneof([{}])", commas(members)),
            Kind::Term(name, args) => write!(f, "term('{name}'({}))", commas(args)),
            Kind::Declared(name, args) if args.is_empty() => write!(f, "{name}"),
            Kind::Declared(name, args) => write!(f, "{name}({})", commas(args)),
            Kind::And(a, b) => write!(f, "and({a}, {b})"),
            Kind::Or(a, b) => write!(f, "or({a}, {b})"),
            Kind::Not(inner) => write!(f, "not({inner})"),
        }
    }
}

// A failing case then prints as text that can be pasted into a query.
impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{self}")
    }
}
