//! Collects the branches of a search as solutions, in the order of a run.

use crate::formula::{Atom, Literal, Negation, Stay, Store};
use crate::rules::Solution;
use crate::term::{Term, VarSet};

/// The most solutions that are listed.
const MOST_SOLUTIONS: usize = 1_024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Up to the first that has no condition. One may be listed twice.
    First,
    All,
}

pub struct Ordered {
    template: Term,
    wanted: Wanted,
    /// `None` once a branch has been met whose solutions are not known.
    pub solutions: Option<Vec<Solution>>,
}

impl Ordered {
    pub fn new(template: Term, wanted: Wanted) -> Ordered {
        Ordered { template, wanted, solutions: Some(Vec::new()) }
    }

    /// Adds the branch that the store is on, whose leaf is `condition`.
    pub fn add(&mut self, store: &Store, mut condition: Negation, stuck: &[Literal]) {
        let value = store.resolve(&self.template);
        let unbound: VarSet = store.free_locals(&value).into_iter().collect();
        let is_known = |literal: &Literal| match literal {
            Literal::Atom(atom) if self.wanted == Wanted::All => {
                matches!(atom.stay, Stay::Evaluation | Stay::Order | Stay::Function)
            }
            _ => true,
        };
        let reads_late = |atom: &Atom| atom.predicate().is_some_and(|predicate| predicate.definition.dynamic);
        let is_usable = |literal: &Literal| is_known(literal) && !literal.any_atom(&reads_late);
        // What a stuck atom binds, it may bind in several ways, and the later literals depend on that.
        let is_undetermined =
            |literal: &Literal| literal.mentions(|var| !store.free_locals(&Term::Var(var)).is_empty());
        let depends_on_stuck =
            if self.wanted == Wanted::All || value.mentions(|var| store.is_open(var) && !store.is_free(var)) {
                stuck.iter().any(is_undetermined)
            } else {
                store.any_mentions(stuck, &unbound)
            };
        match &mut self.solutions {
            Some(solutions) if stuck.iter().all(is_usable) && !depends_on_stuck && solutions.len() < MOST_SOLUTIONS => {
                let known = condition.local_set();
                let own = value.variables().into_iter().filter(|var| store.is_local(*var) && !known.contains(*var));
                condition.locals.extend(own.map(|var| (var, store.type_of(var).clone())));
                solutions.push(Solution { condition, value });
            }
            _ => self.solutions = None,
        }
    }

    pub fn is_complete(&self) -> bool {
        let ends = |last: &Solution| self.wanted == Wanted::First && last.condition.body.is_empty();
        self.solutions.as_ref().is_none_or(|solutions| solutions.last().is_some_and(ends))
    }
}
