//! RT: the negation of a lone atom gives way to the atom's declared complement.
//!
//! ```text
//! ¬p(u)   ⟺   q(u)      if ∀u:σ. ¬p(u) ↔ q(u)
//! ```
//!
//! The declaration itself says that this is sound. Unlike the paper, which calls q at once, the search
//! does so only if q is pure; any other waits until its inputs are ground.

use std::sync::Arc;

use super::extraction::Extraction;
use super::sqvt::Sqvt;
use super::told::{Call, Told};
use crate::formula::{Atom, Literal};
use crate::program::PropertyKind;
use crate::term::{Result, Term};

impl Extraction<'_> {
    /// Says whether the rule applied.
    pub(super) fn rt(&mut self, place: usize, literal: &Literal, found: &Sqvt) -> Result<bool> {
        let (Literal::Atom(atom), PropertyKind::Complement, 1) = (literal, found.property.kind, self.leaf.body.len())
        else {
            return Ok(false);
        };
        self.note("RT", place, &found.property.source);
        let mut other = Atom::new(atom.module.clone(), found.property.complement_of(&found.args));
        while let (":", [Term::Symbol(module), goal]) = other.term.clone().parts() {
            other = Atom::new(Some(Arc::new(module.clone())), goal.clone());
        }
        let call = Call { atom: other, inputs: found.inputs()?.into(), outputs: [].into(), may_fail: false };
        self.told.push(Told::Complement(Arc::new(call)));
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    const PROGRAM: &str = ":- declare_existence_property(complement(off(X), lit(X))). lit(on).";

    #[test]
    fn a_pure_complement_is_unfolded() {
        assert_eq!(answers(PROGRAM, "neg(off(X))"), "X = on");
    }

    #[test]
    fn the_atom_must_stand_alone() {
        assert_eq!(answers(PROGRAM, "neg((off(X), q(X)))"), "neg((off(X), q(X)),[])");
    }
}
