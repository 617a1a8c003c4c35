//! The values of a run's variables, the goals that wait for them, and the trail that undoes both.

use std::cell::Cell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::term::{Rebuilt, VarSet, deep, shared_address};
use crate::{Compound, Term, Var};

/// A goal that is called again when one of its variables is bound.
struct Waiting {
    goal: Term,
    variables: Vec<Var>,
    is_woken: bool,
}

enum Undo {
    Binding(Var),
    Waking(usize),
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    values: usize,
    trail: usize,
    waiting: usize,
}

#[derive(Default)]
pub struct Bindings {
    values: Vec<Option<Term>>,
    trail: Vec<Undo>,
    waiting: Vec<Waiting>,
    /// For a variable, the places in `waiting` of the goals that wait or have waited for it.
    watchers: FxHashMap<Var, Vec<usize>>,
    /// The goals that bindings have woken, and that have not been called yet.
    pub woken: Vec<Term>,
    /// Nodes visited since the work was last counted.
    pub work: Cell<usize>,
}

/// The term with its variables numbered from zero, so that variants are equal; and their old numbers.
pub fn numbered(term: &Term) -> (Term, Vec<Var>) {
    let variables = term.variables();
    let places: FxHashMap<Var, Var> = variables.iter().copied().zip(0..).collect();
    (term.substitute(&mut |var| Some(Term::Var(places[&var]))), variables)
}

/// The pairs of shared nodes that a walk over two terms has met, which it need not enter again.
#[derive(Default)]
pub struct MetPairs(FxHashSet<(usize, usize)>);

impl MetPairs {
    pub fn is_new(&mut self, a: &Arc<Compound>, b: &Arc<Compound>) -> bool {
        let is_shared = shared_address(a).or(shared_address(b)).is_some();
        !Arc::ptr_eq(a, b) && (!is_shared || self.0.insert((Arc::as_ptr(a) as usize, Arc::as_ptr(b) as usize)))
    }
}

impl Bindings {
    /// In units of about a pending goal's memory.
    pub fn size(&self) -> usize {
        (self.values.len() / 4).max(self.waiting.len())
    }

    pub fn charge(&self, work: usize) {
        self.work.set(self.work.get() + work);
    }

    pub fn fresh(&mut self) -> Term {
        self.values.push(None);
        Term::Var(self.values.len() as Var - 1)
    }

    /// A copy with fresh variables of a term that [`numbered`] made.
    pub fn import(&mut self, term: &Term) -> Term {
        let first = self.values.len();
        self.values.resize(first + term.var_bound(), None);
        self.charge(term.var_bound());
        term.substitute(&mut |var| Some(Term::Var(var + first as Var)))
    }

    /// The present value of a term, apart from this run.
    pub fn export(&self, term: &Term) -> Term {
        numbered(&self.resolve(term)).0
    }

    pub fn mark(&self) -> Mark {
        Mark { values: self.values.len(), trail: self.trail.len(), waiting: self.waiting.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        for undo in self.trail.drain(mark.trail..) {
            match undo {
                Undo::Binding(var) => self.values[var as usize] = None,
                Undo::Waking(place) => self.waiting[place].is_woken = false,
            }
        }
        for var in self.waiting.drain(mark.waiting..).flat_map(|waiting| waiting.variables) {
            self.watchers.get_mut(&var).and_then(Vec::pop);
        }
        self.values.truncate(mark.values);
        self.woken.clear();
    }

    /// Follows bindings as far as a term that is no bound variable.
    pub fn walk<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Term::Var(var) = term
            && let Some(value) = &self.values[*var as usize]
        {
            term = value;
        }
        term
    }

    /// The term with every bound variable replaced by its value.
    pub fn resolve(&self, term: &Term) -> Term {
        let (term, mut known) = (self.walk(term), FxHashMap::default());
        let resolved = term.rebuilt(&mut Rebuilt::default(), &mut |var, done| self.resolved(var, done, &mut known));
        resolved.unwrap_or_else(|| term.clone())
    }

    fn resolved(&self, var: Var, done: &mut Rebuilt, known: &mut FxHashMap<Var, Term>) -> Option<Term> {
        self.charge(1);
        let value = self.walk(self.values[var as usize].as_ref()?);
        if value.is_ground() || value.as_var().is_some() {
            return Some(value.clone());
        }
        if !known.contains_key(&var) {
            let rebuilt = deep(|| value.rebuilt(done, &mut |inner, done| self.resolved(inner, done, known)));
            known.insert(var, rebuilt.unwrap_or_else(|| value.clone()));
        }
        known.get(&var).cloned()
    }

    /// Binds an unbound variable, unless it occurs in the value.
    pub fn bind(&mut self, var: Var, value: &Term) -> bool {
        // The resolved value is the one to keep: if it is ground, no later check has to walk it.
        let value = self.resolve(value);
        if value.mentions(|inner| inner == var) {
            return false;
        }
        self.values[var as usize] = Some(value);
        self.trail.push(Undo::Binding(var));
        for &place in self.watchers.get(&var).into_iter().flatten() {
            if !std::mem::replace(&mut self.waiting[place].is_woken, true) {
                self.trail.push(Undo::Waking(place));
                self.woken.push(self.waiting[place].goal.clone());
            }
        }
        true
    }

    /// A failure may leave bindings, which the caller must undo.
    pub fn unify(&mut self, left: &Term, right: &Term) -> bool {
        let mut pending: SmallVec<[(Term, Term); 4]> = smallvec![(left.clone(), right.clone())];
        let mut met = MetPairs::default();
        while let Some((left, right)) = pending.pop() {
            let unifies = match (self.walk(&left).clone(), self.walk(&right).clone()) {
                (Term::Var(a), Term::Var(b)) => a == b || self.bind(a.max(b), &Term::Var(a.min(b))),
                (Term::Var(var), value) | (value, Term::Var(var)) => self.bind(var, &value),
                (Term::Compound(a), Term::Compound(b)) if !left.is_ground() || !right.is_ground() => {
                    if a.same_functor(&b) && met.is_new(&a, &b) {
                        self.charge(1);
                        pending.extend(a.args().iter().cloned().zip(b.args().iter().cloned()).rev());
                    }
                    a.same_functor(&b)
                }
                (a, b) => a == b,
            };
            if !unifies {
                return false;
            }
        }
        true
    }

    /// Whether the terms would unify, whatever the waiting goals say.
    pub fn may_unify(&mut self, left: &Term, right: &Term) -> bool {
        let mark = self.mark();
        let unifies = self.unify(left, right);
        self.undo(mark);
        unifies
    }

    pub fn suspend(&mut self, goal: Term, variables: Vec<Var>) {
        variables.iter().for_each(|var| self.watchers.entry(*var).or_default().push(self.waiting.len()));
        self.waiting.push(Waiting { goal, variables, is_woken: false });
    }

    fn still_waiting(&self, var: Var) -> impl Iterator<Item = usize> {
        self.watchers.get(&var).into_iter().flatten().copied().filter(|place| !self.waiting[*place].is_woken)
    }

    pub fn is_watched(&self, var: Var) -> bool {
        self.still_waiting(var).next().is_some()
    }

    /// The goals that wait for this variable alone.
    pub fn goals_on_only(&self, var: Var) -> Vec<Term> {
        let waiting = self.still_waiting(var).map(|place| &self.waiting[place]);
        waiting.filter(|waiting| waiting.variables == [var]).map(|waiting| self.resolve(&waiting.goal)).collect()
    }

    /// The variables of the goals that have come to wait since the mark, and still do.
    pub fn watched_since(&self, mark: Mark) -> Vec<Var> {
        let recent = self.waiting[mark.waiting..].iter().filter(|waiting| !waiting.is_woken);
        recent.flat_map(|waiting| waiting.variables.iter().copied()).collect::<VarSet>().into_vec()
    }

    /// At most `limit` of the waiting goals that these variables reach, the nearest first chosen and
    /// the oldest first listed; and the variables that they wait for.
    pub fn goals_around(&self, variables: &[Var], limit: usize) -> (Vec<Term>, Vec<Var>) {
        let mut reached: VarSet = variables.iter().copied().filter(|var| self.is_watched(*var)).collect();
        let (mut places, mut next) = (std::collections::BTreeSet::new(), 0);
        while let Some(&var) = reached.as_slice().get(next) {
            next += 1;
            for place in self.still_waiting(var) {
                if places.len() < limit && places.insert(place) {
                    self.waiting[place].variables.iter().for_each(|other| reached.add(*other));
                }
            }
        }
        (places.into_iter().map(|place| self.resolve(&self.waiting[place].goal)).collect(), reached.into_vec())
    }

    /// The waiting goals that [`Bindings::export_with_goals`] would leave behind.
    pub fn goals_apart_from(&self, term: &Term) -> Vec<Term> {
        let mut others = self.watched_since(Mark { values: 0, trail: 0, waiting: 0 });
        if !others.is_empty() {
            let near: VarSet = self.goals_around(&self.resolve(term).variables(), usize::MAX).1.into_iter().collect();
            others.retain(|var| !near.contains(*var));
        }
        self.goals_around(&others, usize::MAX).0
    }

    /// `Term-Goal` apart from this run, where calling the goal restores what waits for the term.
    pub fn export_with_goals(&self, term: &Term) -> Term {
        let term = self.resolve(term);
        let goals =
            if self.waiting.is_empty() { Vec::new() } else { self.goals_around(&term.variables(), usize::MAX).0 };
        numbered(&Term::app("-", [term, Term::join(",", "true", goals)])).0
    }
}
