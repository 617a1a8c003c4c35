//! Calling a predicate that has clauses.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::bindings::{Bindings, numbered};
use super::control::prepared;
use super::loops::{Finding, Lineage};
use super::procedures::Program;
use super::run::{Alternative, Progress, Run, Scope, Task};
use super::tables::Request;
use crate::term::deep_at;
use crate::{Error, Result, Symbol, Term};

/// With fewer clauses, a scan is as quick as an index.
const LEAST_INDEXED: usize = 9;

/// Its variables are numbered from zero.
pub struct Clause {
    pub head: Term,
    /// That of a `=>` rule is its guard, a cut, and then the rest.
    pub body: Term,
    variables: usize,
    /// Whether the head must match with no binding of the call's variables, as in a `=>` rule.
    is_single_sided: bool,
}

/// What two terms that unify have in common: the constant, or the name and arity.
#[derive(PartialEq, Eq, Hash)]
enum Principal {
    Constant(Term),
    Functor(Symbol, usize),
}

/// The places of the clauses, by their argument in one position.
#[derive(Default)]
struct Index {
    by_principal: FxHashMap<Principal, Vec<usize>>,
    with_variable: Vec<usize>,
}

pub struct Predicate {
    pub clauses: Vec<Clause>,
    indexes: Vec<OnceLock<Index>>,
    is_tabled: bool,
    has_rules: bool,
}

/// A call, and the clauses that it has yet to try.
pub struct Candidates {
    goal: Term,
    predicate: Arc<Predicate>,
    /// The argument whose index is used.
    position: Option<usize>,
    next: usize,
    lineage: Lineage,
}

fn principal(term: &Term) -> Option<Principal> {
    match term {
        Term::Var(_) => None,
        Term::Compound(node) => Some(Principal::Functor(node.name().clone(), node.args().len())),
        constant => Some(Principal::Constant(constant.clone())),
    }
}

impl Clause {
    fn new(written: &Term) -> Clause {
        let (written, variables) = numbered(written);
        let and = |first: &Term, second| Term::app(",", [first.clone(), second]);
        let (head, body) = match written.parts() {
            (":-", [head, body]) => (head, body.clone()),
            ("=>", [left, body]) => match (left.parts(), and(&Term::atom("!"), body.clone())) {
                ((",", [head, guard]), committed) => (head, and(guard, committed)),
                (_, committed) => (left, committed),
            },
            _ => (&written, Term::atom("true")),
        };
        let body = prepared(&body, &Term::clone);
        Clause { head: head.clone(), body, variables: variables.len(), is_single_sided: written.parts().0 == "=>" }
    }

    fn is_fact(&self) -> bool {
        self.body.parts() == ("true", &[])
    }
}

impl Predicate {
    pub fn new(written: &[Term], is_tabled: bool) -> Predicate {
        let mut clauses: Vec<Clause> = written.iter().map(Clause::new).collect();
        let arity = clauses.first().map_or(0, |clause| clause.head.args().len());
        if let Some(rule) = clauses.first().filter(|clause| clause.is_single_sided) {
            let call = Term::compound(
                rule.head.callable_name().cloned().unwrap_or(Symbol::NIL),
                (0..arity as _).map(Term::Var),
            );
            let call = if arity == 0 { rule.head.clone() } else { call };
            let formal = Error::existence("matching_rule", &call).formal().clone();
            let raise = Term::app("throw", [Term::app("error", [formal, Term::Var(arity as _)])]);
            clauses.push(Clause::new(&Term::app(":-", [call, raise])));
        }
        let has_rules = !clauses.iter().all(Clause::is_fact);
        Predicate { clauses, indexes: (0..arity).map(|_| OnceLock::new()).collect(), is_tabled, has_rules }
    }

    /// The places of the clauses that may match this bound argument, as two ascending lists.
    fn places(&self, position: usize, argument: &Term) -> [&[usize]; 2] {
        let index = self.indexes[position].get_or_init(|| {
            let mut index = Index::default();
            for (place, clause) in self.clauses.iter().enumerate() {
                match principal(&clause.head.args()[position]) {
                    Some(key) => index.by_principal.entry(key).or_default().push(place),
                    None => index.with_variable.push(place),
                }
            }
            index
        });
        let exact = principal(argument).and_then(|key| index.by_principal.get(&key));
        [exact.map_or(&[], Vec::as_slice), &index.with_variable]
    }
}

impl Candidates {
    fn new(goal: Term, predicate: Arc<Predicate>, lineage: Lineage, bindings: &Bindings) -> Candidates {
        let mut position = None;
        if predicate.clauses.len() >= LEAST_INDEXED {
            let arguments = goal.args().iter().map(|arg| bindings.walk(arg)).enumerate();
            let mut fewest = usize::MAX;
            for (place, argument) in arguments.filter(|(_, argument)| argument.as_var().is_none()) {
                let count = predicate.places(place, argument).iter().map(|places| places.len()).sum();
                if count < fewest {
                    (position, fewest) = (Some(place), count);
                }
                if fewest < LEAST_INDEXED {
                    break;
                }
            }
        }
        Candidates { goal, predicate, position, next: 0, lineage }
    }

    /// The first clause from this place on whose arguments agree with the call's at the top.
    fn seek(&self, mut from: usize, bindings: &Bindings) -> Option<usize> {
        let arguments = self.goal.args();
        let indexed =
            self.position.map(|position| self.predicate.places(position, bindings.walk(&arguments[position])));
        let agree = |(pattern, argument): (&Term, &Term)| match (pattern, bindings.walk(argument)) {
            (Term::Var(_), _) | (_, Term::Var(_)) => true,
            (Term::Compound(a), Term::Compound(b)) => a.same_functor(b),
            (a, b) => a == b,
        };
        loop {
            if let Some(lists) = indexed {
                from = *lists
                    .iter()
                    .filter_map(|places| places.get(places.partition_point(|place| *place < from)))
                    .min()?;
            }
            if self.predicate.clauses.get(from)?.head.args().iter().zip(arguments).all(agree) {
                return Some(from);
            }
            bindings.charge(usize::from(from % 16 == 15));
            from += 1;
        }
    }
}

/// The values of one clause's variables. Those that the head binds take no room in the run.
struct Instance<'a> {
    values: Vec<Option<Term>>,
    bindings: &'a mut Bindings,
    is_single_sided: bool,
}

impl Instance<'_> {
    fn of(&mut self, pattern: &Term) -> Term {
        pattern
            .substitute(&mut |var| Some(self.values[var as usize].get_or_insert_with(|| self.bindings.fresh()).clone()))
    }

    fn matches(&mut self, pattern: &Term, term: &Term) -> bool {
        let term = self.bindings.walk(term).clone();
        match (pattern, &term) {
            (Term::Var(var), _) => match self.values[*var as usize].get_or_insert_with(|| term.clone()) {
                value if is_same_node(value, &term) => true,
                value if self.is_single_sided => self.bindings.resolve(value) == self.bindings.resolve(&term),
                value => self.bindings.unify(value, &term),
            },
            (_, Term::Var(_)) if self.is_single_sided => false,
            (_, Term::Var(var)) => {
                let value = self.of(pattern);
                self.bindings.bind(*var, &value)
            }
            (Term::Compound(a), Term::Compound(b)) => {
                a.same_functor(b) && deep_at(pattern.depth(), || self.all_match(a.args(), b.args()))
            }
            _ => *pattern == term,
        }
    }

    fn all_match(&mut self, patterns: &[Term], terms: &[Term]) -> bool {
        patterns.iter().zip(terms).all(|(pattern, term)| self.matches(pattern, term))
    }
}

fn is_same_node(a: &Term, b: &Term) -> bool {
    if let (Term::Compound(a), Term::Compound(b)) = (a, b) { Arc::ptr_eq(a, b) } else { a == b }
}

impl Run {
    pub(super) fn call_predicate(
        &mut self,
        goal: Term,
        predicate: Arc<Predicate>,
        lineage: &Lineage,
        program: &mut Program,
    ) -> Result<Progress> {
        if predicate.is_tabled || program.is_looping(&goal, &self.bindings) {
            return Ok(Progress::Tabled(Request::Call(goal, predicate)));
        }
        let mut lineage = lineage.clone();
        if predicate.has_rules
            && let Finding::Suspect(monitor) = lineage.descend(&goal, &self.bindings, program)
        {
            self.tasks.push(Task::Report(monitor, goal.clone()));
        }
        self.try_clauses(goal, predicate, lineage);
        Ok(Progress::Going)
    }

    pub(super) fn try_clauses(&mut self, goal: Term, predicate: Arc<Predicate>, lineage: Lineage) {
        let candidates = Candidates::new(goal, predicate, lineage, &self.bindings);
        match candidates.seek(0, &self.bindings) {
            Some(next) => self.try_clause(Candidates { next, ..candidates }),
            None => self.fail(),
        }
    }

    pub(super) fn try_clause(&mut self, candidates: Candidates) {
        let (goal, predicate, place) = (candidates.goal.clone(), candidates.predicate.clone(), candidates.next);
        let scope = Scope { kept: self.choices.len(), lineage: candidates.lineage.clone() };
        if let Some(next) = candidates.seek(place + 1, &self.bindings) {
            self.choose(Alternative::Clauses(Candidates { next, ..candidates }));
        }
        let clause @ Clause { variables, is_single_sided, .. } = &predicate.clauses[place];
        let values = vec![None; *variables];
        let mut instance = Instance { values, bindings: &mut self.bindings, is_single_sided: *is_single_sided };
        if !instance.all_match(clause.head.args(), goal.args()) {
            self.fail();
        } else if !clause.is_fact() {
            self.tasks.push(Task::Call(instance.of(&clause.body), scope));
        }
    }
}
