//! Decides an arithmetic leaf for each value of its one global, where those are few.
//!
//! The result is a domain, which is shorter than a formula with remainders, and prunes more than a delay.

use super::search::Search;
use crate::formula::{Literal, Negation};
use crate::term::{Result, Term, Var, limits};
use crate::types::Type;

const MOST_VALUES: usize = 256;

impl Search {
    /// The test of a type that means the same as the leaf. `None` if some value leaves it open.
    pub(super) async fn by_values(&mut self, leaf: &Negation) -> Result<Option<Literal>> {
        let &[global] = &leaf.globals[..] else { return Ok(None) };
        let of = self.store.type_of(global);
        if !of.is_integral() || leaf.assumptions == leaf.body.len() || leaf.body.iter().any(|it| it.any_atom(&|_| true))
        {
            return Ok(None);
        }
        let Ok(Some(values)) = self.store.values(of, MOST_VALUES) else { return Ok(None) };
        let steps = self.wasted_steps_left.min(2 * limits::CASE_STEPS).min(self.store.budget.left() / 2);
        let (withheld, events) = (self.store.budget.withhold_all_but(steps), self.store.trace.len());
        let allowed = self.allowed_values(leaf, global, values).await;
        let spent = steps.saturating_sub(self.store.budget.left());
        self.store.budget.grant(withheld);
        self.store.trace.truncate(events);
        match allowed {
            Ok(Some(allowed)) => Ok(Some(Literal::Typed(Term::Var(global), Type::one_of(&allowed)))),
            Err(error) if !error.is_resource() => Err(error),
            _ => {
                self.wasted_steps_left = self.wasted_steps_left.saturating_sub(spent);
                Ok(None)
            }
        }
    }

    async fn allowed_values(&mut self, leaf: &Negation, global: Var, values: Vec<Term>) -> Result<Option<Vec<Term>>> {
        let mut allowed = Vec::new();
        for value in values {
            let mark = self.store.mark();
            let leaves = match self.store.unify(&Term::Var(global), &value) {
                Ok(true) => self.explore(leaf).await.map(Some),
                other => other.map(|_| None),
            };
            self.store.undo(mark);
            match leaves?.as_deref() {
                Some([]) => allowed.push(value),
                Some([only]) if only.body.is_empty() => {}
                None => {}
                Some(_) => return Ok(None),
            }
        }
        Ok(Some(allowed))
    }
}
