//! Whether a term belongs to a type.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::shape::Shape;
use super::{Condition, Expander, Type};
use crate::term::Budget;
use crate::term::{deep_at, shared_address};
use crate::{Result, Term, Var};

struct Membership<'a, F> {
    type_of: &'a F,
    budget: &'a Budget,
    expander: Expander,
    known: FxHashMap<(usize, Type), Option<bool>>,
}

impl Type {
    /// Whether every instance of the term belongs to the type.
    pub fn contains(&self, term: &Term) -> Result<bool> {
        Ok(self.judge(term, &|_| Type::ANY, &Budget::for_types())? == Some(true))
    }

    /// The verdict on all instances of the term, given its variables' types, if they plainly agree.
    #[inline]
    pub(crate) fn judge(&self, term: &Term, type_of: &impl Fn(Var) -> Type, budget: &Budget) -> Result<Option<bool>> {
        match term {
            _ if self.is_any() => Ok(Some(true)),
            Term::Var(_) | Term::Compound(_) => {
                let (expander, known) = Default::default();
                Membership { type_of, budget, expander, known }.term(term, self, false)
            }
            constant => Ok(Some(self.scalars().contains(constant))),
        }
    }
}

impl<F: Fn(Var) -> Type> Membership<'_, F> {
    /// `revisited` says that several conditions may ask about this term.
    fn term(&mut self, term: &Term, of: &Type, revisited: bool) -> Result<Option<bool>> {
        let node = match term {
            Term::Var(var) => {
                let known = (self.type_of)(*var);
                return Ok(if known.is_subtype_within(of, self.budget)? {
                    Some(true)
                } else {
                    (!known.meets(of, self.budget)?).then_some(false)
                });
            }
            Term::Compound(node) => node,
            constant => return Ok(Some(of.scalars().contains(constant))),
        };
        if matches!(of.shape(), Shape::All | Shape::Nothing) {
            return Ok(Some(*of.shape() == Shape::All));
        }
        let remembered = revisited || shared_address(node).is_some();
        let key = remembered.then(|| (Arc::as_ptr(node) as usize, of.clone()));
        if let Some(known) = key.as_ref().and_then(|key| self.known.get(key)) {
            return Ok(*known);
        }
        let condition = self.expander.condition(of, node.name(), node.args().len())?;
        let revisited = revisited || !asks_each_argument_once(&condition);
        let verdict = deep_at(term.depth(), || self.arguments(node.args(), &condition, revisited))?;
        if let Some(key) = key {
            self.known.insert(key, verdict);
        }
        Ok(verdict)
    }

    fn arguments(&mut self, args: &[Term], condition: &Condition, revisited: bool) -> Result<Option<bool>> {
        let (parts, neutral) = match condition {
            Condition::Arg(place, of, inside) => {
                return Ok(self.term(&args[*place], of, revisited)?.map(|member| member == *inside));
            }
            Condition::All(parts) => (parts, true),
            Condition::Any(parts) => (parts, false),
        };
        let mut verdict = Some(neutral);
        for part in parts {
            match self.arguments(args, part, revisited)? {
                Some(truth) if truth != neutral => return Ok(Some(truth)),
                Some(_) => {}
                None => verdict = None,
            }
        }
        Ok(verdict)
    }
}

fn asks_each_argument_once(condition: &Condition) -> bool {
    let (Condition::All(parts) | Condition::Any(parts)) = condition else { return true };
    parts.windows(2).all(|pair| matches!(pair, [Condition::Arg(a, ..), Condition::Arg(b, ..)] if a < b))
}
