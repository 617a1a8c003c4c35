//! The predicates whose meaning the core knows.

use crate::arith::is_constraint;
use crate::formula::{Library, Solver};
use crate::term::{Term, deep, shared_address};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    True,
    Fail,
    And,
    Or,
    Qualified,
    Caret,
    Unify,
    Cut,
    /// Defined by [`desugar`].
    Sugar,
    IfThen,
    NotProvable,
    Identical,
    TypeTest,
    Between,
    Call,
    Maplist,
    Phrase,
    Lambda,
    Evaluation,
    /// An all-solutions predicate, with the place of its goal. The arguments before it are local.
    Collect(usize),
    Foreach,
    Dif,
    Negation,
    TypeSet,
    Constraint(Solver),
}

impl Builtin {
    /// The ISO built-ins, which no program may redefine.
    #[inline]
    pub fn fixed(name: &str, arity: usize) -> Option<Builtin> {
        Some(match (name, arity) {
            (",", 2) => Builtin::And,
            ("=", 2) => Builtin::Unify,
            ("true", 0) => Builtin::True,
            (";" | "|", 2) => Builtin::Or,
            (":", 2) => Builtin::Qualified,
            ("^", 2) => Builtin::Caret,
            ("fail" | "false", 0) => Builtin::Fail,
            ("!", 0) => Builtin::Cut,
            ("->" | "*->", 2) => Builtin::IfThen,
            ("\\+", 1) => Builtin::NotProvable,
            ("==", 2) => Builtin::Identical,
            ("\\=" | "\\==", 2) | ("once", 1) => Builtin::Sugar,
            ("call", 1..) => Builtin::Call,
            ("atom" | "integer" | "number" | "atomic" | "compound" | "callable" | "float", 1) => Builtin::TypeTest,
            ("is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=", 2) => Builtin::Evaluation,
            ("findall" | "bagof" | "setof", 3) => Builtin::Collect(1),
            _ => return None,
        })
    }

    pub fn of(library: Library, name: &str, arity: usize) -> Option<Builtin> {
        Some(match (library, name, arity) {
            (Library::Standard, "dif", 2) => Builtin::Dif,
            (Library::Standard, "not" | "ignore", 1) | (Library::Standard, "forall", 2) => Builtin::Sugar,
            (Library::Standard, "string" | "rational" | "is_list", 1) => Builtin::TypeTest,
            (Library::Standard, "between", 3) => Builtin::Between,
            (Library::Standard, "maplist", 2..) => Builtin::Maplist,
            (Library::Standard, "phrase", 2 | 3) => Builtin::Phrase,
            (Library::Standard, ">>", 2..) => Builtin::Lambda,
            (Library::Standard, "findall", 4) | (Library::Standard, "aggregate_all" | "aggregate", 3) => {
                Builtin::Collect(1)
            }
            (Library::Standard, "aggregate_all" | "aggregate", 4) | (Library::Standard, "findnsols", 4 | 5) => {
                Builtin::Collect(2)
            }
            (Library::Standard, "foreach", 2) => Builtin::Foreach,
            (Library::Negation, "neg" | "neg_post", 1 | 2) => Builtin::Negation,
            (Library::Negation, "neg_forall", 2) | (Library::Negation, "neg_eq", 3) => Builtin::Negation,
            (Library::Negation, "type_set", 2) => Builtin::TypeSet,
            (Library::Solver(solver), ..) if is_constraint(solver, name, arity) => Builtin::Constraint(solver),
            _ => return None,
        })
    }

    /// What a name means to a host without modules.
    pub fn default_library(name: &str, arity: usize) -> Option<Library> {
        if matches!(name, "aggregate" | "findnsols" | "foreach") {
            // The core only knows their locals, so the host is asked.
            return None;
        }
        let solvers = [Solver::Integers, Solver::Rationals, Solver::Own].map(Library::Solver);
        let mut libraries = [Library::Standard, Library::Negation].into_iter().chain(solvers);
        libraries.find(|library| Builtin::of(*library, name, arity).is_some())
    }

    /// The places of the arguments that are goals in the same scope.
    pub fn goal_places(self, goal: &Term) -> &'static [usize] {
        match (self, goal.parts()) {
            (Builtin::And | Builtin::Or | Builtin::IfThen | Builtin::Foreach, _) | (Builtin::Sugar, ("forall", _)) => {
                &[0, 1]
            }
            (Builtin::NotProvable, _) | (Builtin::Sugar | Builtin::Call, (_, [_])) => &[0],
            (Builtin::Collect(1), _) => &[1],
            (Builtin::Collect(_), _) => &[2],
            _ => &[],
        }
    }
}

/// The definition of a [`Builtin::Sugar`] in more basic terms.
pub fn desugar(goal: &Term) -> Term {
    let not = |goal: Term| Term::app("\\+", [goal]);
    let once = |goal: &Term| Term::app("->", [goal.clone(), Term::atom("true")]);
    match goal.parts() {
        ("\\=", args) => not(Term::app("=", args.to_vec())),
        ("\\==", args) => not(Term::app("==", args.to_vec())),
        ("not", [goal]) => not(goal.clone()),
        ("once", [goal]) => once(goal),
        ("ignore", [goal]) => Term::app(";", [once(goal), Term::atom("true")]),
        ("forall", [condition, action]) => not(Term::app(",", [condition.clone(), not(action.clone())])),
        _ => goal.clone(),
    }
}

/// A closure with more arguments, or `None` if it is not callable.
pub fn extend(closure: &Term, extra: &[Term]) -> Option<Term> {
    match closure.parts() {
        _ if extra.is_empty() => closure.callable_name().map(|_| closure.clone()),
        (":", [module, inner]) => Some(Term::app(":", [module.clone(), deep(|| extend(inner, extra))?])),
        _ => Some(Term::compound(closure.callable_name()?.clone(), closure.args().iter().chain(extra).cloned())),
    }
}

/// Whether a cut in the goal would cut the clause that holds it.
pub fn cuts(goal: &Term) -> bool {
    let mut pending = vec![goal];
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(goal) = pending.pop() {
        if let Term::Compound(node) = goal
            && shared_address(node).is_some_and(|address| !seen.insert(address))
        {
            continue;
        }
        match goal.parts() {
            ("!" | "$", []) => return true,
            ("," | ";" | "|" | "->" | "*->", [left, right]) => pending.extend([right, left]),
            (":", [_, inner]) => pending.push(inner),
            _ => {}
        }
    }
    false
}
