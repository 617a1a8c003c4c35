//! Random goals and programs, and their truth by brute force. It uses nothing of the core.
//!
//! A variable is an index into those in scope, modulo their number, so that any shrunk goal is well formed.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::model::{Bound, Kind, Value, app, atom, commas, int, kinds, list};

pub const GLOBALS: usize = 2;

/// The recursive predicates, which [`Problem::calls`] decides without their clauses.
const LIBRARY: &str = "
    element_of(X, [X|_]).
    element_of(X, [_|Xs]) :- element_of(X, Xs).
    wraps(X, X).
    wraps(f(X), Y) :- wraps(X, Y).
";

#[derive(Clone, Debug)]
pub enum Pattern {
    Var(usize),
    Constant(Value),
    Compound(&'static str, Vec<Pattern>),
}

/// The values of a local.
pub type Range = Vec<Value>;

#[derive(Clone, Debug)]
pub enum Formula {
    Equal(Pattern, Pattern),
    Typed(Pattern, Kind),
    Call(&'static str, Vec<Pattern>),
    And(Box<Formula>, Box<Formula>),
    Or(Box<Formula>, Box<Formula>),
    Not(Vec<Range>, Box<Formula>),
}

/// A clause of `p/2`, over two variables. One that its head lacks takes its values from `range`.
#[derive(Clone, Debug)]
pub struct Clause {
    head: [Pattern; 2],
    range: Range,
    body: Option<Formula>,
}

#[derive(Clone)]
pub struct Problem {
    pub clauses: Vec<Clause>,
    pub locals: Vec<Range>,
    pub goal: Formula,
}

impl Pattern {
    fn value(&self, scope: &[Value]) -> Value {
        match self {
            Pattern::Var(index) => scope[index % scope.len()].clone(),
            Pattern::Constant(value) => value.clone(),
            Pattern::Compound(name, args) => app(name, args.iter().map(|arg| arg.value(scope)).collect::<Vec<_>>()),
        }
    }

    fn matches(&self, value: &Value, bound: &mut [Option<Value>; 2]) -> bool {
        match self {
            Pattern::Var(index) => bound[index % 2].get_or_insert_with(|| value.clone()) == value,
            Pattern::Constant(constant) => constant == value,
            Pattern::Compound(name, patterns) => {
                let (functor, args) = value.parts();
                functor == *name && patterns.iter().zip(args).all(|(pattern, arg)| pattern.matches(arg, bound))
            }
        }
    }

    fn text(&self, scope: usize) -> String {
        match self {
            Pattern::Var(index) => format!("V{}", index % scope),
            Pattern::Constant(value) => value.to_string(),
            Pattern::Compound(name, args) => format!("'{name}'({})", commas(args.iter().map(|arg| arg.text(scope)))),
        }
    }
}

/// A run of integers is written as an interval, for the core's arithmetic to work on.
fn kind_of(range: &Range) -> Kind {
    match range[..] {
        [Value::Exact(low, 1), .., Value::Exact(high, 1)] if (low..=high).map(int).eq(range.iter().cloned()) => {
            Kind::Integers(Bound::Closed(int(low)), Bound::Closed(int(high)))
        }
        _ => Kind::OneOf(range.clone()),
    }
}

fn negation_text(locals: &[Range], goal: &Formula, scope: usize) -> String {
    let typed = locals.iter().zip(scope..).map(|(range, var)| format!("V{var}:{}", kind_of(range)));
    format!("neg({}, [{}])", goal.text(scope + locals.len()), commas(typed))
}

impl Formula {
    fn text(&self, scope: usize) -> String {
        match self {
            Formula::Equal(a, b) => format!("{} = {}", a.text(scope), b.text(scope)),
            Formula::Typed(term, of) => format!("type_set({}, {of})", term.text(scope)),
            Formula::Call(name, args) => format!("{name}({})", commas(args.iter().map(|arg| arg.text(scope)))),
            Formula::And(a, b) => format!("({}, {})", a.text(scope), b.text(scope)),
            Formula::Or(a, b) => format!("({} ; {})", a.text(scope), b.text(scope)),
            Formula::Not(locals, goal) => negation_text(locals, goal, scope),
        }
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let head = commas(self.head.iter().map(|arg| arg.text(2)));
        let locals = ["V0", "V1"].into_iter().filter(|var| !head.contains(var));
        let ranges = locals.map(|var| format!("type_set({var}, {})", kind_of(&self.range)));
        match &self.body {
            Some(body) => write!(f, "p({head}) :- {}.", commas(ranges.chain([body.text(2)]))),
            None => write!(f, "p({head})."),
        }
    }
}

impl Problem {
    pub fn program(&self) -> String {
        self.clauses.iter().fold(LIBRARY.into(), |text, clause| format!("{text}{clause}\n"))
    }

    /// Its globals are `V0` and `V1`.
    pub fn negation(&self) -> String {
        negation_text(&self.locals, &self.goal, GLOBALS)
    }

    pub fn has_solution(&self, globals: &[Value]) -> bool {
        self.exists(&self.locals, &self.goal, globals)
    }

    fn exists(&self, locals: &[Range], goal: &Formula, scope: &[Value]) -> bool {
        let Some((range, others)) = locals.split_first() else { return self.holds(goal, scope) };
        range.iter().any(|value| self.exists(others, goal, &[scope, std::slice::from_ref(value)].concat()))
    }

    fn holds(&self, goal: &Formula, scope: &[Value]) -> bool {
        match goal {
            Formula::Equal(a, b) => a.value(scope) == b.value(scope),
            Formula::Typed(term, of) => of.has(&term.value(scope)),
            Formula::Call(name, args) => self.calls(name, &args.iter().map(|arg| arg.value(scope)).collect::<Vec<_>>()),
            Formula::And(a, b) => self.holds(a, scope) && self.holds(b, scope),
            Formula::Or(a, b) => self.holds(a, scope) || self.holds(b, scope),
            Formula::Not(locals, inner) => !self.exists(locals, inner, scope),
        }
    }

    fn calls(&self, name: &str, args: &[Value]) -> bool {
        use Value::Exact;
        match (name, args) {
            ("sq", [Exact(a, b), Exact(c, d)]) => a * a * d == c * b * b,
            ("add", [Exact(a, b), Exact(c, d), Exact(e, f)]) => (a * d + c * b) * f == e * b * d,
            ("mul", [Exact(a, b), Exact(c, d), Exact(e, f)]) => a * c * f == e * b * d,
            ("element_of", [x, cell]) => match cell.parts() {
                ("[|]", [head, tail]) => head == x || self.calls(name, &[x.clone(), tail.clone()]),
                _ => false,
            },
            ("wraps", [outer, core]) => match outer.parts() {
                ("f", [inner]) if outer != core => self.calls(name, &[inner.clone(), core.clone()]),
                _ => outer == core,
            },
            ("p", _) => self.clauses.iter().any(|clause| self.proves(clause, args)),
            _ => false,
        }
    }

    fn proves(&self, clause: &Clause, args: &[Value]) -> bool {
        let mut bound = [None, None];
        let fits = clause.head.iter().zip(args).all(|(pattern, arg)| pattern.matches(arg, &mut bound));
        let ranges = bound.map(|value| value.map_or(clause.range.clone(), |value| vec![value]));
        fits && clause.body.as_ref().is_none_or(|body| self.exists(&ranges, body, &[]))
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.clauses.iter().try_for_each(|clause| writeln!(f, "{clause}"))?;
        write!(f, "?- {}.", self.negation())
    }
}

pub fn terms() -> Vec<Value> {
    let (a, b) = (atom("a"), atom("b"));
    let f = |arg: &Value| app("f", [arg.clone()]);
    let compounds = [f(&a), f(&f(&a)), f(&int(0)), app("g", [a.clone(), b.clone()]), list(&[a.clone(), int(1)])];
    [a, b, int(0), int(1), Value::Nil].into_iter().chain(compounds).collect()
}

/// With squares, and numbers whose roots are irrational or not real.
pub fn exact_numbers() -> Vec<Value> {
    [-2, -1, 0, 1, 2, 4].map(int).into_iter().chain([Value::Exact(1, 2), Value::Exact(1, 4)]).collect()
}

fn ranges(values: Vec<Value>) -> BoxedStrategy<Range> {
    let run = (-2..2i128, 1..5i128).prop_map(|(low, width)| (low..=low + width).map(int).collect());
    prop_oneof![12 => vec(select(values), 1..5), 8 => run, 1 => Just(Vec::new())].boxed()
}

fn operands(constants: Vec<Value>) -> BoxedStrategy<Pattern> {
    prop_oneof![3 => (0..12usize).prop_map(Pattern::Var), 1 => select(constants).prop_map(Pattern::Constant)].boxed()
}

fn patterns() -> BoxedStrategy<Pattern> {
    let compound = |inner: BoxedStrategy<Pattern>| {
        let functor = select(&[("f", 1), ("f", 1), ("g", 2), ("[|]", 2)][..]);
        (functor, vec(inner, 2)).prop_map(|((name, arity), args)| Pattern::Compound(name, args[..arity].into()))
    };
    prop_oneof![2 => operands(terms()), 1 => operands(terms()).prop_recursive(2, 4, 2, compound)].boxed()
}

fn formulas(atoms: BoxedStrategy<Formula>, ranges: BoxedStrategy<Range>, depth: u32) -> BoxedStrategy<Formula> {
    let connect = move |inner: BoxedStrategy<Formula>| {
        let two = || [inner.clone(), inner.clone()];
        let locals = vec(ranges.clone(), 0..2);
        prop_oneof![
            3 => two().prop_map(|[a, b]| Formula::And(a.into(), b.into())),
            2 => two().prop_map(|[a, b]| Formula::Or(a.into(), b.into())),
            2 => (locals, inner.clone()).prop_map(|(locals, goal)| Formula::Not(locals, goal.into())),
        ]
    };
    atoms.prop_recursive(depth, 12, 2, connect).boxed()
}

fn problems(atoms: BoxedStrategy<Formula>, values: Vec<Value>) -> impl Strategy<Value = Problem> {
    let ranges = ranges(values);
    let parts = (vec(ranges.clone(), 0..3), formulas(atoms, ranges, 3));
    parts.prop_map(|(locals, goal)| Problem { clauses: Vec::new(), locals, goal })
}

fn tests(subjects: BoxedStrategy<Pattern>) -> BoxedStrategy<Formula> {
    let var = || (0..12usize).prop_map(Pattern::Var);
    prop_oneof![
        3 => (var(), subjects.clone()).prop_map(|(a, b)| Formula::Equal(a, b)),
        1 => (subjects.clone(), subjects.clone()).prop_map(|(a, b)| Formula::Equal(a, b)),
        2 => (prop_oneof![var(), subjects], kinds(2)).prop_map(|(term, of)| Formula::Typed(term, of)),
    ]
    .boxed()
}

fn calls(predicates: &'static [(&'static str, usize)], args: BoxedStrategy<Pattern>) -> BoxedStrategy<Formula> {
    (select(predicates), vec(args, 3))
        .prop_map(|((name, arity), args)| Formula::Call(name, args[..arity].into()))
        .boxed()
}

/// Equations and types.
pub fn term_problems() -> impl Strategy<Value = Problem> {
    problems(tests(patterns()), terms())
}

/// Those, and `sq/2`, `add/3` and `mul/3`.
pub fn arithmetic_problems() -> impl Strategy<Value = Problem> {
    let constraints = calls(&[("sq", 2), ("add", 3), ("mul", 3)], operands(exact_numbers()));
    problems(prop_oneof![3 => constraints, 1 => tests(operands(exact_numbers()))].boxed(), exact_numbers())
}

/// Equations, types, and calls of a random predicate and of two recursive ones.
pub fn program_problems() -> impl Strategy<Value = Problem> {
    let body = prop::option::of(formulas(tests(patterns()), ranges(terms()), 2));
    let clause = ([patterns(), patterns()], ranges(terms()), body);
    let clauses = vec(clause.prop_map(|(head, range, body)| Clause { head, range, body }), 1..4);
    let calls = calls(&[("p", 2), ("p", 2), ("element_of", 2), ("wraps", 2)], patterns());
    let problems = problems(prop_oneof![2 => calls, 1 => tests(patterns())].boxed(), terms());
    (clauses, problems).prop_map(|(clauses, problem)| Problem { clauses, ..problem })
}
