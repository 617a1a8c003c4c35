//! ET: an atom that always has an output, which nothing else uses, is dropped.
//!
//! ```text
//! ¬∃L,x:η. p(u, x) ∧ Q   ⟺   ¬∃L. Q      if ∀u:σ ∃x:θ. p(u, x),  θ ⊆ η,  and x is not in Q
//! ```
//!
//! It is sound because the atom is then true whatever Q does. The paper states it for a lone atom, and
//! takes for granted that the outputs are distinct locals. Here `sqvt` checks that, and Q may be anything.

use super::extraction::Extraction;
use super::sqvt::Sqvt;
use crate::program::PropertyKind;

impl Extraction<'_> {
    /// Says whether the rule applied.
    pub(super) fn et(&mut self, place: usize, found: &Sqvt) -> bool {
        let applies = matches!(found.property.kind, PropertyKind::Unique | PropertyKind::Exists)
            && !found.subtypes.is_empty()
            && found.direct.iter().all(|direct| *direct)
            && !self.shares_local(place);
        if applies {
            self.note("ET", place, &found.property.source);
            self.graph.remove(place);
        }
        applies
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    const PROGRAM: &str = ":- declare_existence_property(exists(f(i(any), o(any), o(any)))).";

    #[test]
    fn an_atom_that_always_has_an_output_is_true() {
        assert_eq!(answers(PROGRAM, "neg(f(X, _, _))"), "false");
    }

    #[test]
    fn the_outputs_must_be_distinct() {
        assert_eq!(answers(PROGRAM, "neg(Y^f(X, Y, Y))"), "neg(f(X,_100,_100),[_100])");
    }
}
