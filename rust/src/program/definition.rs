//! What a host knows about one predicate.

use std::sync::Arc;

use super::cuts::{Alternative, alternatives, cuts, without_cuts};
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
    /// Whether some clause commits, by a cut or by `=>`.
    pub(crate) commits: bool,
    /// Whether some cut has no normal form, which makes the predicate opaque.
    pub(crate) has_unreadable_cut: bool,
    pub(crate) dynamic: bool,
    pub(crate) tabled: bool,
    /// For facts that are too many to copy: whether all are known to be ground.
    pub(crate) ground_facts: bool,
    pub(crate) private: bool,
    written: Vec<Term>,
    /// A user's declaration vouches that the predicate is a relation, right in any goal order.
    pub(crate) vouched: bool,
}

/// A clause in normal form, with no cut. Variables are numbered from zero.
#[derive(Debug)]
pub(crate) struct Clause {
    pub head: Term,
    /// Whether the head must subsume the call, as with `=>`, rather than unify with it.
    pub matches: bool,
    /// If this has a solution, its first is taken and no later clause is tried.
    pub guard: Option<Term>,
    pub body: Option<Term>,
    pub variables: usize,
    /// The place of a list, if the clause only calls its own predicate again on that list's tail.
    pub skips: Option<usize>,
}

impl Definition {
    /// A definition with no clause and no property yet.
    pub fn new(visibility: Visibility) -> Definition {
        let (clauses, properties, written) = Default::default();
        let [commits, has_unreadable_cut, dynamic, tabled, ground_facts, private, vouched] = [false; 7];
        Definition {
            visibility,
            home: None,
            meta_arguments: 0,
            clauses,
            properties,
            commits,
            has_unreadable_cut,
            dynamic,
            tabled,
            ground_facts,
            private,
            written,
            vouched,
        }
    }

    /// Sets the module in which the clause bodies are resolved, and the arguments that get the
    /// caller's module: bit 0 for the first, and so on.
    pub fn set_module(&mut self, home: Symbol, meta_arguments: u64) {
        (self.home, self.meta_arguments) = (Some(Arc::new(home)), meta_arguments);
    }

    /// Says that its clauses may change. Where it is reached through a cut, it is then read only when it runs.
    pub fn set_dynamic(&mut self) {
        self.dynamic = true;
    }

    /// Says that the host tables it. It is then never unfolded, but its answers may be asked for.
    pub fn set_tabled(&mut self) {
        self.tabled = true;
    }

    /// Says of a [`Visibility::Table`] that all its facts are ground.
    pub fn set_ground_facts(&mut self) {
        self.ground_facts = true;
    }

    /// Says that a library keeps it to itself, so that no answer may call it.
    pub fn set_private(&mut self) {
        self.private = true;
    }

    /// Adds `Head :- Body`, `Head, Guard => Body` or a fact, after the earlier clauses.
    pub fn add_clause(&mut self, clause: &Term) -> Result<()> {
        let (head, body) = clause_parts(clause)?;
        if self.clauses.first().is_some_and(|first| {
            first.head.callable_name() != head.callable_name() || first.head.args().len() != head.args().len()
        }) {
            return Err(Error::domain("clause_of_the_same_predicate", clause));
        }
        self.written.push(clause.clone());
        let whole = body.cloned().unwrap_or_else(|| Term::atom("true"));
        let normal = match clause.parts() {
            ("=>", [left, _]) => {
                let guard = if let (",", [_, guard]) = left.parts() { guard.clone() } else { Term::atom("true") };
                without_cuts(&guard)
                    .zip(without_cuts(&whole))
                    .map(|(guard, body)| vec![Alternative { guard: Some(guard), body }])
            }
            _ if cuts(&whole) => alternatives(&whole),
            _ => {
                let (head, body) = fold_leading_equations(head.clone(), body.cloned());
                self.push(&head, false, None, body.as_ref());
                return Ok(());
            }
        };
        self.commits = true;
        self.has_unreadable_cut |= normal.is_none();
        let matches = clause.parts().0 == "=>";
        for Alternative { guard, body } in normal.unwrap_or_else(|| vec![Alternative { guard: None, body: whole }]) {
            self.push(head, matches, guard.as_ref(), Some(&body));
        }
        Ok(())
    }

    fn push(&mut self, head: &Term, matches: bool, guard: Option<&Term>, body: Option<&Term>) {
        let mut numbers = rustc_hash::FxHashMap::default();
        let mut renumber = |term: &Term| {
            term.substitute(&mut |var| {
                let next = numbers.len() as Var;
                Some(Term::Var(*numbers.entry(var).or_insert(next)))
            })
        };
        let (head, guard, body) = (renumber(head), guard.map(&mut renumber), body.map(&mut renumber));
        let skips = body.as_ref().filter(|_| guard.is_none()).and_then(|body| skipped_place(&head, body));
        self.clauses.push(Arc::new(Clause { head, matches, guard, body, variables: numbers.len(), skips }));
    }

    pub(crate) fn written_clauses(&self) -> &[Term] {
        &self.written
    }

    pub(crate) fn is_tabled(&self) -> bool {
        self.tabled
    }

    /// Adds a property. One that is `built_in` does not vouch for calls outside its types.
    pub fn add_property(&mut self, property: Property, built_in: bool) {
        self.vouched |= !built_in;
        self.properties.push(Arc::new(property));
    }
}

impl Clause {
    /// Its guard and its body, where it has them.
    pub fn goals(&self) -> impl Iterator<Item = &Term> {
        self.guard.iter().chain(&self.body)
    }
}

/// The head of a clause, and its body unless that is `true`.
pub(crate) fn clause_parts(clause: &Term) -> Result<(&Term, Option<&Term>)> {
    let (head, body) = match clause.parts() {
        (":-", [head, body]) => (head, Some(body).filter(|body| body.parts() != ("true", &[]))),
        ("=>", [left, body]) => (if let (",", [head, _]) = left.parts() { head } else { left }, Some(body)),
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
