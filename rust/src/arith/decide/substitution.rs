//! Weispfenning's virtual substitution: the sign of a polynomial at a point that is no term.
//!
//! The point may be the root of a quadratic, lie just above one, or be minus infinity. The sign there
//! is written as signs of polynomials in the other unknowns, with no root and no division.

use super::Meter;
use super::formula::{Constraint, Formula, Unknown};
use super::polynomial::Polynomial;
use super::space::Space;
use super::univariate::{solved, with_signs};
use crate::term::{Number, Result};
use crate::types::{Cut, Line};

/// Whether a number may be negative, zero and positive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Signs(pub [bool; 3]);

pub const NEGATIVE: Signs = Signs([true, false, false]);
pub const ZERO: Signs = Signs([false, true, false]);
pub const POSITIVE: Signs = Signs([false, false, true]);

impl std::ops::Not for Signs {
    type Output = Signs;
    fn not(self) -> Signs {
        Signs(self.0.map(|allowed| !allowed))
    }
}

impl Signs {
    pub fn allows(self, sign: i64) -> bool {
        self.0[(sign + 1) as usize]
    }

    fn mirrored(self) -> Signs {
        Signs([self.0[2], self.0[1], self.0[0]])
    }

    fn line(self) -> Line {
        with_signs((-1..=1).filter(|sign| self.allows(*sign)))
    }
}

/// `(rational + irrational * sqrt(radicand)) / denominator`.
#[derive(Clone, PartialEq)]
pub struct Surd {
    pub rational: Polynomial,
    pub irrational: Number,
    pub radicand: Polynomial,
    pub denominator: Polynomial,
}

#[derive(Clone, PartialEq)]
pub enum Point {
    MinusInfinity,
    At(Surd),
    JustAbove(Surd),
}

/// The sign conditions whose conjunction is a constraint. Each is a choice of one or two.
pub fn conditions(constraint: &Constraint, space: &Space) -> Vec<Vec<(Polynomial, Signs)>> {
    let polynomial = Polynomial::of_form(&constraint.form, space);
    let from = |at: &Number| polynomial.clone().shifted(&-at);
    if let Some(at) = constraint.values.as_point() {
        return vec![vec![(from(at), ZERO)]];
    }
    let outside = |gap: (Option<Cut>, Option<Cut>)| match gap {
        (Some(start), Some(end)) if start.at == end.at => vec![(from(&start.at), !ZERO)],
        (start, end) => {
            let before = start.map(|cut| (from(&cut.at), Signs([true, cut.above, false])));
            before.into_iter().chain(end.map(|cut| (from(&cut.at), Signs([false, !cut.above, true])))).collect()
        }
    };
    constraint.values.complement().intervals().map(outside).collect()
}

pub struct Algebra<'a> {
    pub space: &'a mut Space,
    pub meter: &'a Meter,
}

impl Algebra<'_> {
    /// That a polynomial has one of these signs, simplified where that is cheap.
    pub fn sign(&mut self, polynomial: &Polynomial, signs: Signs) -> Result<Formula> {
        self.meter.spend(4 + 2 * polynomial.cost())?;
        let unknowns = polynomial.unknowns();
        if polynomial.total_degree() <= 1 || signs.0 == [signs.0[0]; 3] {
            return Ok(polynomial.within(&signs.line(), self.space));
        }
        for &unknown in &unknowns {
            let least = polynomial.exponents(unknown).min().unwrap_or(0);
            if least > 0 {
                let (factor, rest) =
                    (Polynomial::power(unknown, 1), polynomial.with_exponents(unknown, |own| own - least));
                let below = if least.is_multiple_of(2) { signs } else { signs.mirrored() };
                let (is_zero, is_not) = (self.sign(&factor, ZERO)?, self.sign(&factor, !ZERO)?);
                let otherwise = match below == signs {
                    true => self.sign(&rest, signs)?,
                    false => Formula::any([
                        Formula::all([self.sign(&factor, POSITIVE)?, self.sign(&rest, signs)?]),
                        Formula::all([self.sign(&factor, NEGATIVE)?, self.sign(&rest, below)?]),
                    ]),
                };
                return Ok(if signs.allows(0) {
                    Formula::any([is_zero, otherwise])
                } else {
                    Formula::all([is_not, otherwise])
                });
            }
        }
        let whole = polynomial.within(&signs.line(), self.space);
        if let [only] = unknowns[..] {
            let plain = solved(&whole, only, self.space, self.meter)?;
            return Ok(if plain.constraints().len() <= 1 { plain } else { whole });
        }
        // A sum of even powers with coefficients of one sign has that sign, or is zero if it has no constant.
        let is_even = polynomial.terms().all(|(powers, _)| powers.iter().all(|(_, exponent)| exponent % 2 == 0));
        let mut factors = polynomial.terms().map(|(_, factor)| factor.cmp(&Number::ZERO) as i64);
        if let Some(sign) = factors.next().filter(|first| is_even && factors.all(|other| other == *first))
            && (signs.allows(0) == signs.allows(sign) || polynomial.terms().any(|(powers, _)| powers.is_empty()))
        {
            return Ok(signs.allows(sign).into());
        }
        Ok(whole)
    }

    /// The formula with an unknown at a point.
    pub fn substitute(&mut self, formula: &Formula, unknown: Unknown, point: &Point) -> Result<Formula> {
        formula.map(&mut |constraint| {
            self.meter.spend(2 + constraint.form.len())?;
            if !self.space.mentions(&constraint.form, &mut |other| other == unknown) {
                return Ok(constraint.clone().into());
            }
            let mut all = Vec::new();
            for choice in conditions(constraint, self.space) {
                let any = choice.iter().map(|(polynomial, signs)| self.sign_at(polynomial, *signs, unknown, point));
                all.push(Formula::any(any.collect::<Result<Vec<_>>>()?));
            }
            Ok(Formula::all(all))
        })
    }

    fn sign_at(&mut self, polynomial: &Polynomial, signs: Signs, unknown: Unknown, point: &Point) -> Result<Formula> {
        let degree = polynomial.degree(unknown);
        if degree == 0 {
            return self.sign(polynomial, signs);
        }
        // Near a point the first of these that is not zero gives the sign.
        let (first, strict, rest) = match point {
            Point::At(surd) => return self.sign_at_surd(polynomial, signs, unknown, surd),
            _ if signs.allows(0) => return Ok(self.sign_at(polynomial, !signs, unknown, point)?.negated()),
            Point::JustAbove(surd) => {
                let at = |algebra: &mut Self, signs| algebra.sign_at_surd(polynomial, signs, unknown, surd);
                (at(self, ZERO)?, at(self, signs)?, polynomial.derivative(unknown))
            }
            Point::MinusInfinity => {
                let leading = polynomial.coefficients(unknown).pop().unwrap_or_default();
                let highest = leading.times(&Polynomial::power(unknown, degree), self.meter)?;
                let strict = self.sign(&leading, if degree.is_multiple_of(2) { signs } else { signs.mirrored() })?;
                (self.sign(&leading, ZERO)?, strict, polynomial.clone().plus(&Number::MINUS_ONE, &highest))
            }
        };
        if first.truth() == Some(false) {
            return Ok(strict);
        }
        Ok(Formula::any([strict, Formula::all([first, self.sign_at(&rest, signs, unknown, point)?])]))
    }

    fn sign_at_surd(
        &mut self,
        polynomial: &Polynomial,
        signs: Signs,
        unknown: Unknown,
        surd: &Surd,
    ) -> Result<Formula> {
        let meter = self.meter;
        // By Horner's rule, the value times `scale` is `plain + root * sqrt(radicand)`.
        let mut coefficients = polynomial.coefficients(unknown);
        let is_odd = coefficients.len().is_multiple_of(2);
        let (mut plain, mut root) = (coefficients.pop().unwrap_or_default(), Polynomial::default());
        let mut scale = Polynomial::constant(Number::ONE);
        for coefficient in coefficients.iter().rev() {
            scale = scale.times(&surd.denominator, meter)?;
            let next = plain.times(&surd.rational, meter)?.plus(&surd.irrational, &root.times(&surd.radicand, meter)?);
            root = root.times(&surd.rational, meter)?.plus(&surd.irrational, &plain);
            plain = next.plus(&Number::ONE, &coefficient.times(&scale, meter)?);
        }
        if !is_odd || signs == signs.mirrored() {
            return self.sign_of_surd(&plain, &root, &surd.radicand, signs);
        }
        let mut cases = Vec::new();
        for (sign, signs) in [(POSITIVE, signs), (NEGATIVE, signs.mirrored())] {
            let case = self.sign(&surd.denominator, sign)?;
            if case.truth() != Some(false) {
                cases.push(Formula::all([case, self.sign_of_surd(&plain, &root, &surd.radicand, signs)?]));
            }
        }
        Ok(Formula::any(cases))
    }

    /// The sign of `plain + root * sqrt(radicand)`, where the radicand is not negative.
    fn sign_of_surd(
        &mut self,
        plain: &Polynomial,
        root: &Polynomial,
        radicand: &Polynomial,
        signs: Signs,
    ) -> Result<Formula> {
        if root.is_zero() || radicand.is_zero() {
            return self.sign(plain, signs);
        }
        if signs.allows(1) {
            return Ok(self.sign_of_surd(plain, root, radicand, !signs)?.negated());
        }
        // The first part outweighs the second where this is positive.
        let squared = root.times(root, self.meter)?.times(radicand, self.meter)?;
        let lead = plain.times(plain, self.meter)?.plus(&Number::MINUS_ONE, &squared);
        let mut both = |a: (&Polynomial, Signs), b: (&Polynomial, Signs)| -> Result<Formula> {
            Ok(Formula::all([self.sign(a.0, a.1)?, self.sign(b.0, b.1)?]))
        };
        Ok(match (signs.allows(-1), signs.allows(0)) {
            (false, false) => false.into(),
            (false, true) => {
                let opposed =
                    [both((plain, !POSITIVE), (root, !NEGATIVE))?, both((plain, !NEGATIVE), (root, !POSITIVE))?];
                Formula::all([self.sign(&lead, ZERO)?, Formula::any(opposed)])
            }
            (true, true) => Formula::any([
                both((plain, !POSITIVE), (&lead, !NEGATIVE))?,
                both((root, !POSITIVE), (&lead, !POSITIVE))?,
            ]),
            (true, false) => Formula::any([
                both((plain, NEGATIVE), (&lead, POSITIVE))?,
                both((root, !POSITIVE), (plain, NEGATIVE))?,
                both((root, !POSITIVE), (&lead, NEGATIVE))?,
            ]),
        })
    }
}
