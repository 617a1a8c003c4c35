//! What a goal's name stands for: the context's clauses, a built-in, or a predicate of `library.pl`.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::clauses::Predicate;
use super::control::{self, Control};
use super::inspection::{self, Test};
use super::{atoms, constraints};
use crate::program::Builtin;
use crate::term::deep;
use crate::text::{qualified_name, read_terms};
use crate::{Context, Error, Result, Symbol, Term, Visibility};

/// Starts the names by which `library.pl` calls its own, so that a program's `append/3` cannot get in.
const OWN: &str = "system:";

type Key = (Symbol, usize);

#[derive(Clone)]
pub enum Procedure {
    Control(Control),
    Test(Test),
    Constraint,
    Clauses(Arc<Predicate>),
}

/// All that a decision keeps when it starts again.
pub struct Program {
    pub context: Context,
    known: FxHashMap<Key, Procedure>,
    /// The calls that have been found to loop: their name and arity, and which arguments are ground.
    pub looping: FxHashMap<Key, Vec<Vec<bool>>>,
    /// What exact comparisons of calls may still cost. Each call adds to it.
    pub comparison_credit: isize,
    /// The units of work so far.
    pub time: u64,
}

static LIBRARY: LazyLock<FxHashMap<Key, Arc<Predicate>>> = LazyLock::new(|| {
    let mut clauses: FxHashMap<Key, Vec<Term>> = FxHashMap::default();
    for clause in read_terms(include_str!("library.pl")).expect("the tests read library.pl") {
        let (head, body) =
            if let (":-", [head, body]) = clause.parts() { (head, body) } else { (&clause, &Term::atom("true")) };
        let key = (Symbol::atom(head.parts().0), head.args().len());
        clauses
            .entry(key)
            .or_default()
            .push(Term::app(":-", [renamed(head, own_name(head.parts().0)), with_own_calls(body)]));
    }
    clauses.into_iter().map(|(key, clauses)| (key, Arc::new(Predicate::new(&clauses, false)))).collect()
});

pub fn own_name(name: &str) -> Symbol {
    Symbol::atom(&format!("{OWN}{name}"))
}

/// The goal under another name.
pub fn renamed(goal: &Term, name: Symbol) -> Term {
    if goal.args().is_empty() { Term::Symbol(name) } else { Term::compound(name, goal.args().iter().cloned()) }
}

pub fn plain_name(name: &str) -> &str {
    name.strip_prefix(OWN).unwrap_or(name)
}

fn with_own_calls(goal: &Term) -> Term {
    match goal.parts() {
        (name @ ("," | ";" | "->" | "*->" | "\\+"), args) => {
            Term::app(name, args.iter().map(|arg| deep(|| with_own_calls(arg))))
        }
        (name, args) if name.is_empty() || Builtin::fixed(name, args.len()).is_some() => goal.clone(),
        (name, _) => renamed(goal, own_name(name)),
    }
}

/// The clauses of a predicate of `library.pl`, under the name by which it was asked for.
pub fn library_clauses(name: &Symbol, arity: usize) -> Option<impl Iterator<Item = Term>> {
    let predicate = LIBRARY.get(&(Symbol::atom(plain_name(name.name())), arity))?;
    Some(
        predicate
            .clauses
            .iter()
            .map(|clause| Term::app(":-", [renamed(&clause.head, name.clone()), clause.body.clone()])),
    )
}

fn built_in(name: &str, arity: usize) -> Option<Procedure> {
    let name = plain_name(name);
    let test = || inspection::test(name, arity).or_else(|| atoms::test(name, arity)).map(Procedure::Test);
    let library = || LIBRARY.get(&(Symbol::atom(name), arity)).cloned().map(Procedure::Clauses);
    let constraint = || constraints::is_constraint(name, arity).then_some(Procedure::Constraint);
    control::control(name, arity).map(Procedure::Control).or_else(test).or_else(library).or_else(constraint)
}

impl Program {
    pub fn new(context: &Context) -> Program {
        let (known, looping) = Default::default();
        Program { context: context.frozen(), known, looping, comparison_credit: 0, time: 0 }
    }

    fn find(&mut self, name: &Symbol, arity: usize) -> Option<Procedure> {
        let key = (name.clone(), arity);
        if let Some(known) = self.known.get(&key) {
            return Some(known.clone());
        }
        let definition = self.context.snapshot().definition(&(None, name.clone(), arity));
        let procedure = match definition.filter(|definition| definition.visibility == Visibility::Clauses) {
            Some(definition) => {
                self.time += definition.written_clauses().len() as u64;
                Procedure::Clauses(Arc::new(Predicate::new(definition.written_clauses(), definition.is_tabled())))
            }
            None => built_in(name.name(), arity)?,
        };
        self.known.insert(key, procedure.clone());
        Some(procedure)
    }

    pub fn procedure(&mut self, goal: &Term) -> Result<Procedure> {
        let name = goal.callable_name().ok_or_else(|| Error::wrong_type("callable", goal))?;
        self.find(name, goal.args().len()).ok_or_else(|| {
            let indicator = Term::app("/", [Term::atom(plain_name(name.text())), Term::int(goal.args().len() as i64)]);
            Error::existence("procedure", &indicator).with_hint("it has no clauses, and is no built-in without effects")
        })
    }

    /// The goal that `Module:Goal` stands for.
    pub fn in_module(&mut self, module: &Symbol, goal: &Term) -> Term {
        let Some(name) = goal.callable_name() else { return goal.clone() };
        let is_library = matches!(module.name(), "system" | "lists" | "apply" | "pairs" | "ordsets" | "aggregate");
        let name = if is_library { own_name(name.text()) } else { qualified_name(module, name) };
        if self.find(&name, goal.args().len()).is_some() { renamed(goal, name) } else { goal.clone() }
    }
}
