//! CLP(FD)'s operations, for the decision procedures.
//!
//! Division by a constant is linear in a remainder. `abs`, `min`, `max` and truncation name their
//! result, and define it by two cases. Any other operation is just an unknown integer, which is
//! enough if no quantified variable stands in it.

use super::decide::{Formula, Kind, Meter, Polynomial, Space, Sum, Unknown, solved};
use super::expression::compared_with_zero;
use super::translate::{Refusal, Translated, Translation};
use crate::formula::{Linear, Solver, Store, is_partial};
use crate::term::{Number, Result, Term, Var, VarSet, deep_at};
use crate::types::Line;

/// What solving one polynomial may take.
const POLYNOMIAL_STEPS: usize = 8_000;
/// The greatest modulus whose remainders are tried one by one.
const LARGEST_MODULUS: i64 = 256;

impl Translation<'_> {
    pub(super) fn expression(&mut self, term: &Term) -> Translated<Sum> {
        self.meter.spend(2).map_err(|_| Refusal::Other)?;
        let Term::Compound(_) = term else { return self.number(term, Solver::Integers) };
        let (name, args) = term.parts();
        let args =
            deep_at(term.depth(), || args.iter().map(|arg| self.expression(arg)).collect::<Translated<Vec<_>>>())?;
        let space = &mut self.problem.space;
        let constant = args.get(1).and_then(Sum::as_constant).cloned();
        let minus = |sum: &Sum| sum.times(&Number::MINUS_ONE);
        // If the first is not negative the result is the second, and else the third.
        let [test, then, otherwise] = match (name, &args[..], constant) {
            ("+", [a, b], _) => return Ok(a.plus(&Number::ONE, b)),
            ("-", [a, b], _) => return Ok(a.minus(b)),
            ("-", [a], _) => return Ok(minus(a)),
            ("*", [a, _], Some(factor)) => return Ok(a.times(&factor)),
            ("*", [a, b], _) if a.form.is_empty() => return Ok(b.times(&a.constant)),
            ("abs", [a], _) => [a.clone(), a.clone(), minus(a)],
            ("min", [a, b], _) => [b.minus(a), a.clone(), b.clone()],
            ("max", [a, b], _) => [a.minus(b), a.clone(), b.clone()],
            ("mod" | "div" | "rem" | "//", [a, _], Some(divisor)) if !divisor.is_zero() => {
                let size = divisor.abs();
                let (up, down) = (space.remainder(a, &size), minus(&space.remainder(&minus(a), &size)));
                let quotient = |rest: &Sum| a.minus(rest).times(&Number::ONE.over(&divisor));
                match name {
                    "mod" => return Ok(if divisor.is_negative() { down } else { up }),
                    "div" => return Ok(quotient(if divisor.is_negative() { &down } else { &up })),
                    "rem" => [a.clone(), up, down],
                    _ => [a.clone(), quotient(&up), quotient(&down)],
                }
            }
            _ => return self.opaque(term),
        };
        if let Some(value) = test.as_constant() {
            return Ok(if value.is_negative() { otherwise } else { then });
        }
        let definition = |unknown: Unknown, space: &mut Space| {
            let mut case = |operator, value: &Sum| {
                let is_result = space.within(&Sum::of(unknown).minus(value), &compared_with_zero("="));
                Formula::all([space.within(&test, &compared_with_zero(operator)), is_result])
            };
            Formula::any([case(">=", &then), case("<", &otherwise)])
        };
        if self.quantified_in(term).is_empty() {
            let (unknown, is_new) = self.free_operation(term);
            if is_new {
                let definition = definition(unknown, &mut self.problem.space);
                self.problem.known.push(definition);
            }
            return Ok(Sum::of(unknown));
        }
        let unknown = self.problem.space.fresh(Kind::Integer);
        self.named.push((unknown, definition(unknown, &mut self.problem.space)));
        Ok(Sum::of(unknown))
    }

    fn quantified_in(&self, term: &Term) -> Vec<Var> {
        let mut found = VarSet::default();
        term.each_var(&mut |var| match self.is_quantified(var) {
            true => found.add(var),
            false => self.store.each_unbound(&Term::Var(var), &mut |var| {
                if self.is_quantified(var) {
                    found.add(var);
                }
            }),
        });
        found.into_vec()
    }

    /// The unknown for an operation on free variables, and whether it is new.
    fn free_operation(&mut self, term: &Term) -> (Unknown, bool) {
        let (term, problem) = (self.store.resolve(term), &mut self.problem);
        if let Some(known) = problem.unknowns.get(&term) {
            return (*known, false);
        }
        let unknown = problem.space.fresh(Kind::Integer);
        problem.unknowns.insert(term.clone(), unknown);
        problem.terms.insert(unknown, term);
        (unknown, true)
    }

    fn opaque(&mut self, term: &Term) -> Translated<Sum> {
        match self.quantified_in(term) {
            _ if is_partial(term) && !self.is_guarded => Err(Refusal::Other),
            none if none.is_empty() => Ok(Sum::of(self.free_operation(term).0)),
            some => Err(Refusal::NonlinearIn(some)),
        }
    }
}

/// `None` if the term is no polynomial in its one variable, which becomes unknown 0.
fn polynomial(term: &Term, meter: &Meter) -> Result<Option<Polynomial>> {
    meter.spend(2)?;
    let args = deep_at(term.depth(), || {
        term.args().iter().map(|arg| polynomial(arg, meter)).collect::<Result<Option<Vec<_>>>>()
    })?;
    Ok(Some(match (term, term.parts(), args.as_deref()) {
        (Term::Var(_), ..) => Polynomial::power(0, 1),
        (Term::Number(n), ..) => Polynomial::constant(n.clone()),
        (_, ("+", _), Some([a, b])) => a.clone().plus(&Number::ONE, b),
        (_, ("-", _), Some([a, b])) => a.clone().plus(&Number::MINUS_ONE, b),
        (_, ("-", _), Some([a])) => a.negated(),
        (_, ("*", _), Some([a, b])) => a.times(b, meter)?,
        (_, ("^", [_, Term::Number(exponent)]), Some([base, _])) if !exponent.is_negative() => {
            let mut factors = 0..exponent.to_i64().unwrap_or(i64::MAX);
            factors.try_fold(Polynomial::constant(Number::ONE), |power, _| power.times(base, meter))?
        }
        _ => return Ok(None),
    }))
}

/// A constraint on a polynomial in one integer, as one on that integer. A polynomial's remainder repeats
/// with its modulus, so a constraint on that becomes one on the integer's remainder.
pub fn solved_polynomial(store: &Store, linear: &Linear) -> Option<Linear> {
    let (modulus, whole) = match (&linear.form[..], linear.operations().next()?.parts()) {
        ([_], ("mod", [dividend, Term::Number(modulus)])) => {
            (Some(modulus.to_i64().filter(|modulus| (1..=LARGEST_MODULUS).contains(modulus))?), dividend.clone())
        }
        _ if linear.operations().any(|key| matches!(key.parts().0, "*" | "^")) => (None, linear.sum().to_term()),
        _ => return None,
    };
    let [var] = whole.variables()[..] else { return None };
    let solve = |meter: &Meter| {
        let Some(whole) = polynomial(&whole, meter)? else { return Ok(None) };
        let Some(modulus) = modulus else { return Ok(Some((Term::Var(var), members(&whole, &linear.values, meter)?))) };
        let key = Term::app("mod", [Term::Var(var), Term::int(modulus)]);
        Ok(if whole.total_degree() > 1 { Some((key, residues(&whole, modulus, &linear.values, meter)?)) } else { None })
    };
    let (key, values) = Meter::run(&store.budget, POLYNOMIAL_STEPS.max(store.budget.left() / 4), solve)??;
    Some(Linear { form: [(key, Number::ONE)].into_iter().collect(), values, solver: linear.solver })
}

/// The integers at which a polynomial has one of these values.
fn members(polynomial: &Polynomial, values: &Line, meter: &Meter) -> Result<Line> {
    let mut space = Space::default();
    let unknown = space.fresh(Kind::Integer);
    Ok(match solved(&polynomial.within(values, &mut space), unknown, &mut space, meter)? {
        Formula::In(constraint) => constraint.values.tight(),
        plain if plain.truth() == Some(true) => Line::all(),
        _ => Line::default(),
    })
}

/// The remainders at which a polynomial's own remainder is one of these values.
fn residues(polynomial: &Polynomial, modulus: i64, values: &Line, meter: &Meter) -> Result<Line> {
    let coefficients: Vec<Number> = polynomial.coefficients(0).iter().filter_map(Polynomial::as_constant).collect();
    meter.spend(modulus as usize * coefficients.len() / 2)?;
    let at = |x: &Number| {
        coefficients.iter().rfold(Number::ZERO, |higher, next| (&(&higher * x) + next).modulo(&modulus.into()))
    };
    Ok(Line::points((0..modulus).map(Number::from).filter(|x| values.contains(&at(x))).collect()).tight())
}
