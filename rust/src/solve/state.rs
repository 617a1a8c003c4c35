//! Keeps a goal whole if its branches talk through a counter, a flag or the database.
//!
//! Each leaf of a negation is run on its own, and a pruned branch not at all. That is wrong for a goal
//! such as `distinct/2`, whose later solutions depend on what the earlier ones have stored.

use super::search::Search;
use crate::formula::{Atom, Literal, Negation, Stay};

fn has_atom(leaves: &[Negation], test: impl Fn(&Atom) -> bool) -> bool {
    leaves.iter().flat_map(|leaf| &leaf.body).any(|literal| literal.any_atom(&test))
}

impl Search {
    /// Whether the leaves of a negation may not mean what its one run does.
    pub(super) async fn shares_state(&mut self, negation: &Negation, leaves: &[Negation], has_chosen: bool) -> bool {
        // A pure atom that stays may lose solutions to a binding from its right.
        let backtracks = has_chosen || has_atom(leaves, |atom| matches!(atom.stay, Stay::Recursive | Stay::Table));
        if !backtracks || !has_atom(leaves, |atom| atom.stay.is_barrier()) {
            return false;
        }
        for literal in &negation.body {
            if let Literal::Atom(atom) = literal
                && self.summarise(&atom.module, &self.store.resolve(&atom.term), &[], true).await.changes_state
            {
                return true;
            }
        }
        false
    }
}
