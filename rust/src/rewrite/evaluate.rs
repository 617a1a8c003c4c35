//! `is/2` and the ISO comparisons. They keep the host's own evaluation, so there is no algebra here.

use super::{Branch, Visit};
use crate::arith::comparison;
use crate::literal::{Atom, Literal, Stay};
use crate::machine::{Machine, Reply};
use crate::store::Fixity;
use crate::{Number, Step, Term, Type};

/// Larger expressions are left to the run.
const LARGEST_EXPRESSION: u32 = 1 << 12;

/// Functions whose value is not fixed by their arguments.
fn is_volatile(term: &Term) -> bool {
    let (name, args) = term.parts();
    matches!(name, "random" | "random_float" | "cputime" | "realtime")
        || crate::term::deep_at(term.depth(), || args.iter().any(is_volatile))
}

/// Sums and products of machine integers are the same on every host.
fn small_integer(term: &Term) -> Option<i64> {
    match (term, term.parts()) {
        (Term::Number(n), _) => n.to_i64(),
        _ if term.depth() > 8 => None,
        (_, ("+", [a, b])) => small_integer(a)?.checked_add(small_integer(b)?),
        (_, ("-", [a, b])) => small_integer(a)?.checked_sub(small_integer(b)?),
        (_, ("*", [a, b])) => small_integer(a)?.checked_mul(small_integer(b)?),
        (_, ("-", [a])) => small_integer(a)?.checked_neg(),
        _ => None,
    }
}

impl Machine {
    pub(crate) async fn visit_evaluation(&mut self, mut atom: Atom, branch: &mut Branch) -> crate::Result<Visit> {
        atom.term = self.store.resolve(&atom.term);
        let (name, [left, right]) = atom.term.parts() else { return Ok(Visit::Stay(Literal::Atom(atom))) };
        let operands = if name == "is" { right } else { &atom.term };
        if operands.size() > LARGEST_EXPRESSION || is_volatile(operands) {
            return Ok(Visit::Stay(Literal::Atom(Atom { stay: Stay::Opaque, ..atom })));
        }
        if let Some(test) = self.integer_test(name, left, right) {
            return Ok(self.visit_typed(&test.0, &test.1, branch)?);
        }
        if operands.is_ground() {
            let known = match (small_integer(left), small_integer(right), comparison(name)) {
                (_, Some(value), None) => Some(Term::int(value)),
                (Some(a), Some(b), Some(line)) => {
                    Some(Term::atom(&line.contains(&(&Number::from(a) - &Number::from(b))).to_string()))
                }
                _ => match self.report(Step::NeedValue(operands.clone())).await {
                    Some(Reply::Value(value)) if value.is_ground() => Some(value),
                    _ => None,
                },
            };
            match known {
                Some(value) if name == "is" => return Ok(Visit::from(self.store.unify(left, &value)?)),
                Some(value) => return Ok(Visit::from(value.parts().0 == "true")),
                None => {}
            }
        }
        if let (Term::Var(result), "is") = (left, name)
            && self.free_locals(right).is_empty()
        {
            self.store.fix(*result, Fixity::Settled);
        }
        Ok(Visit::Stay(Literal::Atom(Atom { stay: Stay::Evaluation, ..atom })))
    }

    /// Comparing an integer variable with an integer is a type test.
    fn integer_test(&self, name: &str, left: &Term, right: &Term) -> Option<(Term, Type)> {
        let line = comparison(name)?;
        let (var, bound, line) = match (left, right) {
            (Term::Var(var), bound) => (*var, bound, line),
            (bound, Term::Var(var)) => (*var, bound, line.mirrored()),
            _ => return None,
        };
        let line = line.affine(&Number::ONE, &small_integer(bound)?.into());
        self.store.type_of(var).is_integral().then(|| (Term::Var(var), Type::integers(&line)))
    }
}
