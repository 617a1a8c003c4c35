//! One path through the frontier, and the choices that it branches on.

use std::sync::Arc;

use super::frontier::Frontier;
use super::goal::Mode;
use crate::formula::{Literal, Negation, not};
use crate::rules::{Call, Extraction, Told, can_force, chan, may_infer, properties_of};
use crate::term::{Result, Term};

/// The most values of a global that labeling tries.
const MOST_LABELED: usize = 1 << 12;

/// What holds so far. Its bindings and types are in the store.
#[derive(Clone, Default)]
pub struct Path {
    pub agenda: Vec<Told>,
    /// What could not be rewritten, with the store's clock at the time.
    pub waiting: Vec<(Literal, u64)>,
    /// How many of the waiting literals are known not to branch.
    pub unbranching: usize,
    pub choices: Vec<Vec<Vec<Told>>>,
    pub solver_goals: Vec<Term>,
    pub calls: Vec<Arc<Call>>,
}

impl Path {
    pub fn push(&mut self, told: impl IntoIterator<Item = Told, IntoIter: DoubleEndedIterator>) {
        self.agenda.extend(told.into_iter().rev());
    }

    pub fn push_literals(&mut self, literals: impl IntoIterator<Item = Literal, IntoIter: DoubleEndedIterator>) {
        self.push(literals.into_iter().map(Told::Literal));
    }
}

impl Frontier {
    /// Takes the next choice off a settled path.
    pub(super) fn choose(&mut self, path: &mut Path) -> Result<Option<Vec<Vec<Told>>>> {
        if !path.choices.is_empty() {
            return Ok(Some(path.choices.remove(0)));
        }
        if let Some(alternatives) = self.arithmetic_choice(path)? {
            return Ok(Some(alternatives));
        }
        while self.may_branch() && path.unbranching < path.waiting.len() {
            self.search.store.budget.spend(1)?;
            if let (Literal::Not(leaf), _) = &path.waiting[path.unbranching]
                && !leaf.exhausted
                && !leaf.implied
                && let Some(alternatives) = self.alternatives(leaf)?
            {
                path.waiting.remove(path.unbranching);
                return Ok(Some(alternatives));
            }
            path.unbranching += 1;
        }
        Ok(None)
    }

    fn alternatives(&mut self, leaf: &Negation) -> Result<Option<Vec<Vec<Told>>>> {
        let (store, labeling) = (&mut self.search.store, self.mode == Mode::Label);
        if let Some(alternatives) = chan(store, leaf, labeling) {
            return Ok(Some(alternatives));
        }
        if !leaf.locals.is_empty()
            && leaf
                .body
                .iter()
                .any(|literal| !properties_of(literal).0.is_empty() || literal.any_atom(&|atom| may_infer(store, atom)))
            && let Some(alternatives) =
                Extraction::new(store, &self.search.program, &mut self.extractions, leaf)?.by_cases()?
        {
            return Ok(Some(alternatives));
        }
        if labeling && !can_force(&not(leaf.clone())) {
            for global in &leaf.globals {
                if let Some(values) = store.values(store.type_of(*global), MOST_LABELED)? {
                    let case = |value| {
                        [Literal::Equal(Term::Var(*global), value), not(leaf.clone())].map(Told::Literal).to_vec()
                    };
                    return Ok(Some(values.into_iter().map(case).collect()));
                }
            }
        }
        Ok(None)
    }
}
