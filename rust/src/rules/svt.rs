//! SVT: an atom with at most one output in each subtype either has none, or leaves its negation.
//!
//! ```text
//! ¬∃L. p(u, x) ∧ Q   ⟺   ⋀ⱼ  ( ¬∃z:θⱼ. p(u, z)   ∨   p(u, zⱼ:θⱼ) ∧ ¬∃L. zⱼ = x ∧ Q )
//! ```
//!
//! It is sound for QVT's reason, in the case that the output exists. The cases are disjoint.
//!
//! Departures from the paper: the first case would match SVT again for ever, so the rule applies only
//! where another atom waits for an output. And a numeric input that is wider than a property asks is
//! first split into the part that fits and the rest.

use super::extraction::Extraction;
use super::sqvt::{Misfit, Sqvt, sqvt};
use super::told::Told;
use crate::formula::{Literal, not};
use crate::program::PropertyKind;
use crate::term::{Number, Result, Term, with_arguments};
use crate::types::{Line, Type};

impl Extraction<'_> {
    /// The alternatives that the first suitable atom offers.
    pub fn by_cases(mut self) -> Result<Option<Vec<Vec<Told>>>> {
        let found = (0..self.leaf.body.len()).find_map(|place| self.cases(place).transpose()).transpose()?;
        self.finish();
        Ok(found)
    }

    /// The alternatives that one atom offers, if another waits for its output.
    fn cases(&mut self, place: usize) -> Result<Option<Vec<Vec<Told>>>> {
        let literal = &self.leaf.body[place];
        if self.is_blocked(place) || self.record.copies_left == 0 {
            return Ok(None);
        }
        let (properties, atom) = self.properties(place, literal)?;
        let shared = self.shares_local(place);
        for property in properties.iter().filter(|property| property.kind != PropertyKind::Complement) {
            match sqvt(property, &atom, self.store)? {
                Ok(found) if property.kind == PropertyKind::Sometimes && shared => {
                    return self.svt(place, literal, &found).map(Some);
                }
                Err(Misfit::TooWide(input @ Term::Var(var), needed))
                    if shared || property.kind != PropertyKind::Sometimes =>
                {
                    let known = self.store.type_of(var);
                    if !known.is_numeric() || !known.meets(&needed, &self.store.budget)? {
                        continue;
                    }
                    self.note("split", place, &property.source);
                    let rest = known.minus(&needed);
                    let zero = Type::reals(&Line::point(Number::ZERO));
                    let types = if matches!(literal, Literal::Product(_)) {
                        vec![rest.minus(&zero), rest.and(&zero), needed]
                    } else {
                        vec![rest, needed]
                    };
                    let case =
                        |of| [Literal::Typed(input.clone(), of), not(self.leaf.clone())].map(Told::Literal).to_vec();
                    return Ok(Some(types.into_iter().map(case).collect()));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// For each subtype: it has no output, or it has one and the rest of the negation holds for it.
    fn svt(&mut self, place: usize, literal: &Literal, found: &Sqvt) -> Result<Vec<Vec<Told>>> {
        self.note("SVT", place, &found.property.source);
        self.record.copies_left -= usize::from(found.subtypes.len() > 1);
        let mut choices = Vec::new();
        for types in &found.subtypes {
            let mut args = found.args.clone();
            let mut locals = Vec::new();
            for (at, of) in found.outputs.iter().zip(types) {
                locals.push((
                    self.store.fresh(Type::ANY),
                    if found.property.subtypes > 1 { of.clone() } else { Type::ANY },
                ));
                args[*at] = Term::Var(locals[locals.len() - 1].0);
            }
            let none = Literal::not(locals, vec![literal.map(false, &mut |term| with_arguments(term, args.clone()))]);
            let outputs = self.state_outside(place, literal, found, types)?;
            let rest = Told::Literal(not(self.rest(place, &outputs)));
            choices.push(Told::Choice(vec![vec![Told::Literal(none)], self.told.drain(..).chain([rest]).collect()]));
        }
        choices.extend(self.early_check());
        self.has_moved_inferred = false;
        Ok(vec![choices])
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    const PROGRAM: &str = ":- declare_existence_property(es(f(i(any), o(any)))).";

    #[test]
    fn there_is_no_output_or_just_one() {
        assert_eq!(
            answers(PROGRAM, "neg(Y^(f(X, Y), q(Y)))"),
            "neg(f(X,_100),[_100]) ; neg(q(_100),[]), when(ground(X),once(f(X,_100)))"
        );
    }

    #[test]
    fn a_lone_atom_is_final() {
        assert_eq!(answers(PROGRAM, "neg(f(X, _))"), "neg(f(X,_100),[_100])");
    }
}
