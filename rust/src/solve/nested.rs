//! Negations within negations, and those that one literal can replace.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::search::Search;
use crate::formula::{Atom, Branch, Literal, Negation, Stay, Visit, complement};
use crate::term::{Result, Term, Var, limits};

impl Search {
    pub(super) async fn visit_not(&mut self, negation: Arc<Negation>, branch: &mut Branch) -> Result<Visit> {
        if self.store.is_normal(&negation) {
            return Ok(Visit::Stay(Literal::Not(negation)));
        }
        if self.store.level >= limits::NESTING {
            self.store.lose_presumption();
            return Ok(Visit::Stay(Literal::Not(negation)));
        }
        // Only atoms that always end may leave the double negation, which stops at one solution.
        let stays_inside = |atom: &Atom| !matches!(atom.stay, Stay::Evaluation | Stay::Table);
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
                [Literal::Not(inner)]
                    if leaf.locals.is_empty()
                        && !inner
                            .body
                            .iter()
                            .any(|literal| matches!(literal, Literal::Atom(atom) if stays_inside(atom)))
                        && !inner.body.iter().any(|literal| matches!(literal, Literal::Or(_))) =>
                {
                    literals.extend(self.with_fresh_locals(inner)?);
                }
                _ => literals.push(Literal::Not(Arc::new(leaf))),
            }
        }
        branch.push(literals);
        Ok(Visit::Done)
    }

    /// The body of a negation, with its locals made locals of the present level.
    fn with_fresh_locals(&mut self, negation: &Negation) -> Result<Vec<Literal>> {
        let mut fresh: FxHashMap<Var, Term> = FxHashMap::default();
        for (local, of) in &negation.locals {
            let var = self.store.fresh(of.clone());
            self.store.adopt(var, of)?;
            fresh.insert(*local, Term::Var(var));
        }
        let mut rename = |term: &Term| term.substitute(&mut |var| fresh.get(&var).cloned());
        Ok(negation.body.iter().map(|literal| literal.map(false, &mut rename)).collect())
    }
}
