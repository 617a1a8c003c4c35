//! QVT: an atom with exactly one output in each subtype leaves its negation.
//!
//! ```text
//! ¬∃L. p(u, x) ∧ Q   ⟺   ⋀ⱼ  p(u, zⱼ:θⱼ) ∧ ¬∃L. zⱼ = x ∧ Q      if no local stands in the inputs u
//! ```
//!
//! It is sound because the inputs fix each zⱼ, so stating the atom outside adds no solution and loses
//! none. An output that is a local of a wide enough type just becomes zⱼ.
//!
//! Departures from the paper: the equation is left to Chan's rule rather than split at once, numeric
//! outputs are compared by value, and a linear equation counts as an atom that defines its one local.

use super::extraction::{Extraction, Outcome, Outputs};
use super::sqvt::Sqvt;
use super::told::Told;
use crate::formula::{Linear, Literal, Solver, Stay, Sum, not};
use crate::term::{Result, Term, VarSet};
use crate::types::{EXACT, INTEGER};

impl Extraction<'_> {
    /// A library predicate that unfolds says more that way, unless another atom waits for its output.
    pub(super) fn is_worth_extracting(&mut self, place: usize, literal: &Literal, found: &Sqvt) -> bool {
        if found.subtypes.len() > 1 && self.record.copies_left == 0 {
            return false;
        }
        match literal {
            Literal::Atom(atom) if atom.stay == Stay::Recursive => {
                atom.predicate().is_some_and(|predicate| predicate.definition.vouched) || self.shares_local(place)
            }
            _ => true,
        }
    }

    pub(super) fn qvt(&mut self, place: usize, literal: &Literal, found: &Sqvt) -> Result<Outcome> {
        self.note("QVT", place, &found.property.source);
        if let [types] = &found.subtypes[..] {
            let outputs = self.state_outside(place, literal, found, types)?;
            self.promote(place, outputs);
            return Ok(Outcome::Left);
        }
        self.record.copies_left -= 1;
        for types in &found.subtypes {
            let outputs = self.state_outside(place, literal, found, types)?;
            let rest = self.rest(place, &outputs);
            self.told.push(Told::Literal(not(rest)));
        }
        Ok(Outcome::Replaced)
    }

    /// Leaves the tests in the atom's place, and puts the atoms of its outputs on the checklist.
    fn promote(&mut self, place: usize, outputs: Outputs) {
        self.graph.remove(place);
        for (local, global) in outputs.promoted {
            self.graph.check_atoms_of(local);
            self.store.set(local, global);
        }
        if !outputs.tests.is_empty() {
            self.graph.put(place, Literal::or([outputs.tests]), self.store);
        }
    }

    /// A linear equation defines its one local, which something other than a constraint needs.
    pub(super) fn try_equation(&mut self, place: usize, linear: &Linear) -> Result<Outcome> {
        let store = &*self.store;
        let (mut locals, mut typed) = (VarSet::default(), true);
        linear.form.iter().for_each(|(key, _)| {
            key.each_var(&mut |var| match store.is_local(var) {
                true => locals.add(var),
                false => typed &= store.type_of(var).is_subtype(linear.solver.numbers()).unwrap_or(false),
            });
        });
        let (&[local], Some(value)) = (locals.as_slice(), linear.values.as_point()) else { return Ok(Outcome::Stays) };
        // The guard of a partial operation is among these, and must leave the negation first.
        let is_test = |it: &Literal| !it.mentions(|var| store.is_local(var)) && !matches!(it, Literal::Atom(_));
        let unguarded =
            linear.partial_depth() > 0 && (0..self.graph.len()).filter_map(|at| self.resolved(at)).any(|l| is_test(&l));
        // A local that may be a float would only get another equation, for ever.
        let exact = linear.solver == Solver::Integers || linear.solver != Solver::Floats && self.is_exact(local);
        let usable = typed && !unguarded && exact && !linear.has_inside_operation(local);
        let pinned = self.leaf.assumptions > 0 && self.leaf.pinned().contains(local);
        let (Some(mut solution), Some(coefficient)) =
            (linear.solved_for(local, value).filter(|_| usable && !pinned), linear.coefficient(local))
        else {
            return Ok(Outcome::Stays);
        };
        let integer = linear.solver == Solver::Integers;
        let mut outputs = Outputs::default();
        if integer && !coefficient.is_unit() {
            let with_modulus = |name| {
                Term::app(name, [solution.scaled(&coefficient.abs()).to_term(), Term::Number(coefficient.abs())])
            };
            outputs.tests.push(Sum::of([(with_modulus("mod"), 1)]).equals_zero(linear.solver));
            solution = Sum::of([(with_modulus("//"), 1)]);
        }
        let of = if integer { &*INTEGER } else { &*EXACT };
        let direct = of.is_subtype(store.type_of(local))?;
        self.note("QVT", place, &Term::atom("linear"));
        self.output(&Term::Var(local), of, direct, !integer, &mut outputs)?;
        self.told.push(Told::Literal(
            solution.minus(&Sum::of([(outputs.globals[0].clone(), 1)])).equals_zero(linear.solver),
        ));
        self.promote(place, outputs);
        Ok(Outcome::Left)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    const PROGRAM: &str = ":- declare_existence_property(eu(f(i(any), o(any)))).";

    #[test]
    fn a_function_leaves_the_negation() {
        assert_eq!(answers(PROGRAM, "neg(Y^(f(X, Y), q(Y)))"), "neg(q(_100),[]), when(ground(X),once(f(X,_100)))");
    }

    #[test]
    fn a_local_in_the_input_keeps_it_inside() {
        assert_eq!(answers(PROGRAM, "neg(Y^(f(Y, Y), q(Y, X)))"), "neg((f(_100,_100), q(_100,X)),[_100])");
    }
}
