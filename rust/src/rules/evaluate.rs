//! `is/2` and the ISO comparisons. On integers, exact operations are constraints. All else keeps the
//! host's own evaluation.

use super::control::Reading;
use super::membership::visit_typed;
use crate::arith::{comparison, read_constraint};
use crate::formula::{Atom, Branch, Fixity, Literal, Solver, Stay, Store, Visit};
use crate::program::is_volatile;
use crate::term::{Number, Result, Term, deep_at};
use crate::types::{Cut, INTEGER, Line, Type};

/// Larger expressions are left to the run.
const LARGEST_EXPRESSION: u32 = 1 << 12;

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
    if !operands.is_ground() && !branch.closed && is_exact(store, right) && (name == "is" || is_exact(store, left)) {
        return as_constraint(store, &atom, branch).map(Evaluation::Visited);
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

/// Whether the term is an integer when it is reached.
pub fn is_integer(store: &Store, term: &Term) -> bool {
    match store.walk(term) {
        Term::Var(var) => store.type_of(*var).is_integral() && !store.is_free(*var),
        Term::Number(n) => n.is_integer(),
        _ => false,
    }
}

/// Whether `is/2` and CLP(FD) agree on the resolved expression.
fn is_exact(store: &Store, term: &Term) -> bool {
    match term.parts() {
        ("-" | "abs", [_]) | ("+" | "-" | "*" | "min" | "max" | "//" | "div" | "mod" | "rem", [_, _]) => {
            deep_at(term.depth(), || term.args().iter().all(|arg| is_exact(store, arg)))
        }
        ("^", [base, Term::Number(n)]) => n.is_integer() && !n.is_negative() && is_exact(store, base),
        _ => is_integer(store, term),
    }
}

fn as_constraint(store: &mut Store, atom: &Atom, branch: &mut Branch) -> Result<Visit> {
    let (name, [left, right]) = atom.term.parts() else { return Ok(Visit::Fail) };
    let result = (name == "is").then(|| store.fresh(INTEGER.clone()));
    let relation = match name {
        "is" | "=:=" => "#=".to_string(),
        "=\\=" => "#\\=".to_string(),
        _ => format!("#{name}"),
    };
    let constraint = Term::app(&relation, [result.map_or_else(|| left.clone(), Term::Var), right.clone()]);
    let Ok(literals) = read_constraint(store, &Atom::new(None, constraint), Solver::Integers, branch)? else {
        return apply_value(store, atom.clone(), None);
    };
    if let Some(result) = result {
        store.fix(result, Fixity::Settled);
        branch.push([Literal::Equal(left.clone(), Term::Var(result))]);
    }
    branch.push(literals);
    Ok(Visit::Done)
}

/// `succ/2` and `plus/3` as `is/2`, once enough of their arguments are integers.
pub fn successor(store: &Store, atom: &Atom, branch: &Branch) -> Reading {
    let is_known = |term: &Term| is_integer(store, term) && (!branch.closed || store.walk(term).is_ground());
    let is = |result: &Term, operator, a: &Term, b: &Term| {
        atom.with(Term::app("is", [result.clone(), Term::app(operator, [a.clone(), b.clone()])]))
    };
    let at_least = |term: &Term, least: i64| {
        Literal::Typed(term.clone(), Type::integers(&Line::starting(Cut::below(least.into()))))
    };
    let is_negative = |term: &Term| matches!(store.walk(term), Term::Number(n) if n.is_negative());
    let one = Term::int(1);
    match atom.term.args() {
        [a, b] if is_negative(a) || is_negative(b) => Err(Stay::Raises),
        [a, b] if is_known(a) => Ok(vec![at_least(a, 0), is(b, "+", a, &one)]),
        [a, b] if is_known(b) => Ok(vec![at_least(b, 1), is(a, "-", b, &one)]),
        [a, b, sum] if is_known(a) && is_known(b) => Ok(vec![is(sum, "+", a, b)]),
        [a, b, sum] | [b, a, sum] if is_known(a) && is_known(sum) => Ok(vec![is(b, "-", sum, a)]),
        _ => Err(Stay::Moded),
    }
}
