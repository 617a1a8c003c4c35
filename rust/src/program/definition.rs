//! What a host knows about one predicate.

use std::sync::Arc;

use super::builtin::cuts;
use super::property::Property;
use crate::formula::{Library, Module};
use crate::term::{Error, Result, Symbol, Term, Var};

/// How much of a predicate the core may see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    /// Its clauses are supplied. The core finds out for itself whether they are pure.
    Clauses,
    /// Plain facts, too many to copy. The host looks them up.
    Table,
    /// Only the host can run it. An undefined predicate is opaque too.
    Opaque,
    /// A built-in with a side effect or a non-logical test. A predicate that calls it is opaque.
    Impure,
    /// The core knows it by name. If it does not, the predicate is opaque.
    Library(Library),
}

/// A predicate's clauses and properties. It is built once, and then shared between goals.
#[derive(Clone, Debug)]
pub struct Definition {
    pub(crate) visibility: Visibility,
    pub(crate) home: Module,
    pub(crate) meta_arguments: u64,
    pub(crate) clauses: Vec<Arc<Clause>>,
    pub(crate) properties: Vec<Arc<Property>>,
    pub(crate) has_cut: bool,
    /// A user's declaration vouches that the predicate is a relation, right in any goal order.
    pub(crate) vouched: bool,
}

/// Variables are numbered from zero.
#[derive(Debug)]
pub(crate) struct Clause {
    pub head: Term,
    pub body: Option<Term>,
    pub variables: usize,
    /// The place of a list, if the clause only calls its own predicate again on that list's tail.
    pub skips: Option<usize>,
}

impl Definition {
    /// A definition with no clause and no property yet.
    pub fn new(visibility: Visibility) -> Definition {
        let (clauses, properties) = Default::default();
        Definition { visibility, home: None, meta_arguments: 0, clauses, properties, has_cut: false, vouched: false }
    }

    /// Sets the module in which the clause bodies are resolved, and the arguments that get the
    /// caller's module: bit 0 for the first, and so on.
    pub fn set_module(&mut self, home: Symbol, meta_arguments: u64) {
        (self.home, self.meta_arguments) = (Some(Arc::new(home)), meta_arguments);
    }

    /// Adds `Head :- Body` or a fact, after the earlier clauses.
    pub fn add_clause(&mut self, clause: &Term) -> Result<()> {
        let (head, body) = clause_parts(clause)?;
        if self.clauses.first().is_some_and(|first| {
            first.head.callable_name() != head.callable_name() || first.head.args().len() != head.args().len()
        }) {
            return Err(Error::domain("clause_of_the_same_predicate", clause));
        }
        self.has_cut |= body.is_some_and(cuts);
        let (head, body) = fold_leading_equations(head.clone(), body.cloned());
        let mut numbers = rustc_hash::FxHashMap::default();
        let mut renumber = |term: &Term| {
            term.substitute(&mut |var| {
                let next = numbers.len() as Var;
                Some(Term::Var(*numbers.entry(var).or_insert(next)))
            })
        };
        let (head, body) = (renumber(&head), body.as_ref().map(renumber));
        self.clauses.push(Arc::new(Clause {
            skips: body.as_ref().and_then(|body| skipped_place(&head, body)),
            head,
            body,
            variables: numbers.len(),
        }));
        Ok(())
    }

    /// Adds a property. One that is `built_in` does not vouch for calls outside its types.
    pub fn add_property(&mut self, property: Property, built_in: bool) {
        self.vouched |= !built_in;
        self.properties.push(Arc::new(property));
    }
}

/// The head of a clause, and its body unless that is `true`.
pub(crate) fn clause_parts(clause: &Term) -> Result<(&Term, Option<&Term>)> {
    let (head, body) = match clause.parts() {
        (":-", [head, body]) => (head, Some(body).filter(|body| body.parts() != ("true", &[]))),
        _ => (clause, None),
    };
    let uncallable = |goal: &&Term| goal.callable_name().is_none();
    match Some(head).filter(uncallable).or(body.filter(|body| body.as_var().is_none()).filter(uncallable)) {
        Some(culprit) => Err(Error::wrong_type("callable", culprit)),
        None => Ok((head, body)),
    }
}

fn skipped_place(head: &Term, body: &Term) -> Option<usize> {
    let (args, passed) = (head.args(), body.args());
    if head.callable_name() != body.callable_name() || args.len() != passed.len() {
        return None;
    }
    let mut changed = (0..args.len()).filter(|place| args[*place].as_var().is_none() || args[*place] != passed[*place]);
    let place = changed.next().filter(|_| changed.next().is_none())?;
    let is_cell = matches!(args[place].parts(), ("[|]", [Term::Var(_), tail @ Term::Var(_)]) if *tail == passed[place]);
    (is_cell && head.variables().len() == args.len() + 1).then_some(place)
}

/// Moves `Var = Term` from the front of a body into the head, where recursion on it shows.
fn fold_leading_equations(mut head: Term, mut body: Option<Term>) -> (Term, Option<Term>) {
    for _ in 0..16 {
        let Some(goal) = &body else { break };
        let (first, rest) = if let (",", [first, rest]) = goal.parts() { (first, Some(rest)) } else { (goal, None) };
        let ("=", [Term::Var(var), value] | [value, Term::Var(var)]) = first.parts() else { break };
        if value.mentions(|other| other == *var) {
            break;
        }
        let apply = |term: &Term| term.substitute(&mut |other| (other == *var).then(|| value.clone()));
        (head, body) = (apply(&head), rest.map(apply));
    }
    (head, body)
}
