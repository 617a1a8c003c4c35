//! `is/2` and the ISO comparisons. They keep the host's own evaluation, so there is no algebra here.

use super::membership::visit_typed;
use crate::arith::comparison;
use crate::formula::{Atom, Branch, Fixity, Literal, Stay, Store, Visit};
use crate::term::{Number, Result, Term, deep_at};
use crate::types::Type;

/// Larger expressions are left to the run.
const LARGEST_EXPRESSION: u32 = 1 << 12;

/// Functions whose value is not fixed by their arguments.
fn is_volatile(term: &Term) -> bool {
    let (name, args) = term.parts();
    matches!(name, "random" | "random_float" | "cputime" | "realtime")
        || deep_at(term.depth(), || args.iter().any(is_volatile))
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

pub enum Evaluation {
    Visited(Visit),
    /// Only the host knows the value of these ground operands. Pass it to [`apply_value`].
    NeedsValue(Term, Atom),
}

/// Evaluates what is the same on every host.
pub fn visit_evaluation(store: &mut Store, mut atom: Atom, branch: &mut Branch) -> Result<Evaluation> {
    atom.term = store.resolve(&atom.term);
    let (name, [left, right]) = atom.term.parts() else {
        return Ok(Evaluation::Visited(Visit::Stay(Literal::Atom(atom))));
    };
    let operands = if name == "is" { right } else { &atom.term };
    if operands.size() > LARGEST_EXPRESSION || is_volatile(operands) {
        return Ok(Evaluation::Visited(Visit::Stay(Literal::Atom(Atom { stay: Stay::Opaque, ..atom }))));
    }
    if let Some(test) = integer_test(store, name, left, right) {
        return visit_typed(store, &test.0, &test.1, branch).map(Evaluation::Visited);
    }
    let value = match (small_integer(left), small_integer(right), comparison(name)) {
        _ if !operands.is_ground() => None,
        (_, Some(value), None) => Some(Term::int(value)),
        (Some(a), Some(b), Some(line)) => {
            Some(Term::atom(&line.contains(&(&Number::from(a) - &Number::from(b))).to_string()))
        }
        _ => return Ok(Evaluation::NeedsValue(operands.clone(), atom)),
    };
    apply_value(store, atom, value).map(Evaluation::Visited)
}

/// Goes on with the value of a resolved evaluation's operands, if it is known.
pub fn apply_value(store: &mut Store, atom: Atom, value: Option<Term>) -> Result<Visit> {
    match (atom.term.parts(), value) {
        (("is", [left, _]), Some(value)) => return Ok(Visit::from(store.unify(left, &value)?)),
        (_, Some(value)) => return Ok(Visit::from(value.parts().0 == "true")),
        (("is", [Term::Var(result), right]), None) if store.free_locals(right).is_empty() => {
            store.fix(*result, Fixity::Settled)
        }
        _ => {}
    }
    Ok(Visit::Stay(Literal::Atom(Atom { stay: Stay::Evaluation, ..atom })))
}

/// Comparing an integer variable with an integer is a type test.
fn integer_test(store: &Store, name: &str, left: &Term, right: &Term) -> Option<(Term, Type)> {
    let line = comparison(name)?;
    let (var, bound, line) = match (left, right) {
        (Term::Var(var), bound) => (*var, bound, line),
        (bound, Term::Var(var)) => (*var, bound, line.mirrored()),
        _ => return None,
    };
    let line = line.affine(&Number::ONE, &small_integer(bound)?.into());
    store.type_of(var).is_integral().then(|| (Term::Var(var), Type::integers(&line)))
}
