//! One conjunction within a negation, as it is read from left to right.
//!
//! A literal is solved, replaced, or left stuck. A stuck literal that is not pure is a barrier: it
//! freezes the locals that may be unbound when it runs, and whatever mentions them to its right is
//! left untouched. In `var(Y), Y = a`, the equation must not bind `Y` before `var/1` has seen it.

use rustc_hash::FxHashSet;

use super::literal::Literal;
use super::store::{Mark, Store};
use crate::term::{Term, Var, VarSet};

/// One conjunction, partly read.
#[derive(Clone, Default)]
pub struct Branch {
    /// The literals yet to be read, the next one last.
    pub agenda: Vec<Literal>,
    pub stuck: Vec<Literal>,
    /// How many of the stuck literals are atoms.
    pub atoms: usize,
    pub frozen: FxHashSet<Var>,
    /// How many of the stuck literals have had their locals frozen.
    frozen_up_to: usize,
    /// The store when the first literal got stuck. A later change may free it.
    stuck_at: Option<Mark>,
    /// Whether the negation has no globals.
    pub closed: bool,
    /// Whether this is a final decision, which gets the most effort.
    pub deciding: bool,
    /// Whether each solution must be found once, and in the order of a run.
    pub ordered: bool,
    /// Steps taken that need not lead anywhere: guessed values and tightened bounds.
    pub guesses: u32,
    /// Passes that ended with a change to the store.
    pub passes: u32,
    /// Locals that had no type when an inner negation was read.
    pub untyped_in_negations: Vec<Var>,
    /// Whether an arithmetic disjunction or negation has been left stuck, for the decision procedures.
    pub has_postponed: bool,
    /// Whether they have had their turn, so that nothing more is left for them.
    pub goes_into_all: bool,
    /// Whether they have eliminated the locals of products. The locals of the result are to stay.
    pub has_solved_products: bool,
}

/// What reading one literal came to.
pub enum Visit {
    Done,
    Fail,
    Stay(Literal),
}

/// Cases that together mean the same as some stuck literals, and may let locals be eliminated.
pub struct Split {
    pub replaced: Vec<usize>,
    pub cases: Vec<Vec<Literal>>,
}

impl Branch {
    pub fn new(closed: bool, deciding: bool) -> Branch {
        Branch { closed, deciding, ..Branch::default() }
    }

    /// The free locals of a term, if a run would surely find them all unbound and unconstrained.
    pub fn unbound_locals(&self, term: &Term, store: &Store) -> Option<VarSet> {
        let free: VarSet = store.free_locals(term).into_iter().collect();
        let untyped = free.as_slice().iter().all(|var| store.type_of(*var).is_any());
        (untyped && !store.any_mentions(&self.stuck, &free)).then_some(free)
    }

    /// Whether the store has changed since a literal got stuck, so that another pass may free it.
    pub fn is_outdated(&self, store: &Store) -> bool {
        self.stuck_at.is_some_and(|mark| store.has_changed(mark))
    }

    pub fn leave_stuck(&mut self, literal: Literal, store: &Store) {
        self.stuck_at.get_or_insert(store.mark());
        let barrier =
            matches!(&literal, Literal::Atom(atom) if atom.stay.is_barrier()) || self.is_frozen(&literal, store);
        let mut freezes = false;
        if barrier {
            store.each_unbound_in(&literal, &mut |var| freezes |= store.is_free(var));
        }
        self.atoms += usize::from(matches!(literal, Literal::Atom(_)));
        self.stuck.push(literal);
        if freezes {
            // A literal to the left may pass a binding on to the barrier's own locals.
            for earlier in &self.stuck[self.frozen_up_to..] {
                store.each_unbound_in(earlier, &mut |var| self.frozen.extend(store.is_free(var).then_some(var)));
            }
            self.frozen_up_to = self.stuck.len();
        }
    }

    /// Freezes the locals from which a stuck atom gets a value. In `between(1, 3, K), M is N + K, p(M)`,
    /// eliminating `K` would leave bounds on `M`, and `p/1` would run with it unbound.
    pub fn freeze_sources(&mut self, store: &Store) {
        let open_locals = |literal: &Literal| {
            let mut locals = VarSet::default();
            store.each_unbound_in(literal, &mut |var| {
                if store.is_open(var) {
                    locals.add(var)
                }
            });
            locals
        };
        let (atoms, constraints): (Vec<_>, Vec<_>) = self.stuck.iter().partition(|it| it.any_atom(&|_| true));
        let inputs = atoms.into_iter().flat_map(|atom| open_locals(atom).as_slice().to_vec());
        let mut reached: VarSet = inputs.filter(|var| !store.is_free(*var)).collect();
        let given = reached.as_slice().len();
        if given == 0 {
            return;
        }
        let mut links: Vec<VarSet> = constraints.into_iter().map(open_locals).collect();
        // Values flow from left to right, so one pass back finds most.
        while let Some(place) = links.iter().rposition(|link| link.as_slice().iter().any(|var| reached.contains(*var)))
        {
            store.budget.charge(1 + (links.len() - place) / 16);
            links.remove(place).as_slice().iter().for_each(|var| reached.add(*var));
        }
        let is_enumerated = |var: &Var| !store.is_free(*var) && store.type_of(*var).scalars().is_finite();
        if reached.as_slice()[given..].iter().any(is_enumerated) {
            self.frozen.extend(reached.as_slice());
        }
    }

    /// Whether it mentions a local that an impure atom to its left must find unbound.
    pub fn is_frozen(&self, literal: &Literal, store: &Store) -> bool {
        let mut frozen = false;
        if !self.frozen.is_empty() {
            store.each_unbound_in(literal, &mut |var| frozen |= self.frozen.contains(&var));
        }
        frozen
    }

    /// Makes these the next literals to be read.
    pub fn push(&mut self, literals: impl IntoIterator<Item = Literal, IntoIter: DoubleEndedIterator>) {
        self.agenda.extend(literals.into_iter().rev());
    }

    /// Starts another pass over the stuck literals.
    pub fn reread(&mut self) {
        self.agenda.extend(self.stuck.drain(..).rev());
        self.frozen.clear();
        (self.atoms, self.frozen_up_to, self.stuck_at) = (0, 0, None);
    }

    /// Replaces some stuck literals by the cases that mean the same.
    pub fn split(&mut self, split: Split) {
        let mut places = 0..;
        self.stuck.retain(|_| places.next().is_some_and(|place| !split.replaced.contains(&place)));
        self.reread();
        self.agenda.push(Literal::or(split.cases));
    }
}

impl Visit {
    pub fn from(truth: bool) -> Visit {
        if truth { Visit::Done } else { Visit::Fail }
    }
}
