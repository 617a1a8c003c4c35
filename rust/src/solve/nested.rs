//! Negations within negations, and those that one literal can replace.

use std::sync::Arc;

use super::search::Search;
use crate::formula::{Atom, Branch, Literal, Negation, Stay, Visit, complement};
use crate::rules::{opposite_order, with_fresh_locals};
use crate::term::{Result, Term, limits};

impl Search {
    pub(super) async fn visit_not(&mut self, negation: Arc<Negation>, branch: &mut Branch) -> Result<Visit> {
        if branch.ordered && negation.globals.iter().any(|var| !self.store.free_locals(&Term::Var(*var)).is_empty()) {
            // It stays a constraint on an unbound variable, so the solutions are not known.
            return Ok(Visit::Stay(Literal::Not(negation)));
        }
        if self.store.is_normal(&negation) {
            return Ok(Visit::Stay(Literal::Not(negation)));
        }
        if self.store.level >= limits::NESTING {
            self.store.lose_presumption();
            return Ok(Visit::Stay(Literal::Not(negation)));
        }
        // Only atoms that always end may leave the double negation, which stops at one solution.
        let stays_inside = |atom: &Atom| !matches!(atom.stay, Stay::Evaluation | Stay::Table | Stay::Order);
        let mut literals = Vec::new();
        self.store.each_unbound_in(&Literal::Not(negation.clone()), &mut |var| {
            if self.store.is_free(var) && self.store.type_of(var).is_any() {
                branch.untyped_in_negations.push(var);
            }
        });
        for leaf in self.explore(&negation).await? {
            match &leaf.body[..] {
                [] => return Ok(Visit::Fail),
                // A barrier to the right may need it posted first, so it is not yet a type.
                [Literal::Typed(Term::Var(var), _)] if self.store.is_free(*var) => {
                    literals.push(Literal::Not(Arc::new(leaf)))
                }
                [only @ (Literal::Typed(..) | Literal::Linear(_))] if leaf.locals.is_empty() => {
                    literals.push(complement(only));
                }
                [Literal::Atom(atom)] if atom.stay == Stay::Order && leaf.locals.is_empty() => {
                    literals.extend(opposite_order(&atom.term).map(|opposite| atom.with(opposite)));
                }
                [Literal::Not(inner)]
                    if leaf.locals.is_empty()
                        && (!branch.ordered
                            || inner.open_locals().is_empty()
                                && !inner.body.iter().any(|it| matches!(it, Literal::Atom(_))))
                        && !inner
                            .body
                            .iter()
                            .any(|literal| matches!(literal, Literal::Atom(atom) if stays_inside(atom)))
                        && !inner.body.iter().any(|literal| matches!(literal, Literal::Or(_))) =>
                {
                    let mut rename = with_fresh_locals(&mut self.store, &inner.locals)?;
                    literals.extend(inner.body.iter().map(|literal| literal.map(false, &mut rename)));
                }
                _ => literals.push(Literal::Not(Arc::new(leaf))),
            }
        }
        branch.push(literals);
        Ok(Visit::Done)
    }
}
