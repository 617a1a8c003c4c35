//! Polynomials in several unknowns, and constraints on them.

use std::collections::BTreeMap;

use smallvec::smallvec;

use super::Meter;
use super::formula::{Form, Formula, Sum, Unknown};
use super::space::{Kind, Powers, Space};
use crate::term::{Number, Result};
use crate::types::Line;

/// The coefficient of each monomial that has one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(BTreeMap<Powers, Number>);

fn exponent(powers: &Powers, unknown: Unknown) -> u32 {
    powers.iter().find(|(other, _)| *other == unknown).map_or(0, |(_, exponent)| *exponent)
}

fn with_exponent(powers: &Powers, unknown: Unknown, exponent: u32) -> Powers {
    let others = powers.iter().copied().filter(|(other, _)| *other != unknown);
    let mut powers: Powers = others.chain((exponent > 0).then_some((unknown, exponent))).collect();
    powers.sort_unstable();
    powers
}

impl Polynomial {
    pub fn constant(constant: Number) -> Polynomial {
        Polynomial::default().shifted(&constant)
    }

    pub fn power(unknown: Unknown, exponent: u32) -> Polynomial {
        Polynomial(BTreeMap::from([(with_exponent(&Powers::new(), unknown, exponent), Number::ONE)]))
    }

    pub fn of_form(form: &Form, space: &Space) -> Polynomial {
        let term = |(unknown, factor): &(Unknown, Number)| match space.kind(*unknown) {
            Kind::Monomial(powers) => (powers.clone(), factor.clone()),
            _ => (smallvec![(*unknown, 1)], factor.clone()),
        };
        Polynomial(form.iter().map(term).collect())
    }

    pub fn of_sum(sum: &Sum, space: &Space) -> Polynomial {
        Polynomial::of_form(&sum.form, space).shifted(&sum.constant)
    }

    /// The polynomial as a sum of monomials.
    pub fn to_sum(&self, space: &mut Space) -> Sum {
        let mut sum = Sum::constant(Number::ZERO);
        for (powers, factor) in &self.0 {
            match powers[..] {
                [] => sum.constant = factor.clone(),
                [(unknown, 1)] => sum.form.push((unknown, factor.clone())),
                _ => sum.form.push((space.define(Kind::Monomial(powers.clone())), factor.clone())),
            }
        }
        sum.form.sort_by_key(|(unknown, _)| *unknown);
        sum
    }

    pub fn within(&self, values: &Line, space: &mut Space) -> Formula {
        let sum = self.to_sum(space);
        space.within(&sum, values)
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Powers, &Number)> {
        self.0.iter()
    }

    fn add_term(&mut self, powers: &Powers, factor: Number) {
        let total = self.0.get(powers).map_or(factor.clone(), |own| own + &factor);
        if total.is_zero() {
            self.0.remove(powers)
        } else {
            self.0.insert(powers.clone(), total)
        };
    }

    pub fn shifted(mut self, offset: &Number) -> Polynomial {
        self.add_term(&Powers::new(), offset.clone());
        self
    }

    /// `self + factor * other`.
    pub fn plus(mut self, factor: &Number, other: &Polynomial) -> Polynomial {
        other.0.iter().for_each(|(powers, own)| self.add_term(powers, own * factor));
        self
    }

    pub fn scaled(&self, factor: &Number) -> Polynomial {
        Polynomial::default().plus(factor, self)
    }

    pub fn negated(&self) -> Polynomial {
        self.scaled(&Number::MINUS_ONE)
    }

    pub fn cost(&self) -> usize {
        self.0.values().map(Number::cost).sum()
    }

    pub fn times(&self, other: &Polynomial, meter: &Meter) -> Result<Polynomial> {
        meter.spend(1 + self.cost() * other.cost())?;
        let mut product = Polynomial::default();
        for ((left, a), (right, b)) in self.0.iter().flat_map(|own| other.0.iter().map(move |other| (own, other))) {
            let raise = |powers: Powers, &(unknown, more): &(Unknown, u32)| {
                with_exponent(&powers, unknown, exponent(&powers, unknown).saturating_add(more))
            };
            product.add_term(&right.iter().fold(left.clone(), raise), a * b);
        }
        if product.total_degree() > super::HIGHEST_DEGREE { Err(super::beyond_reach()) } else { Ok(product) }
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<Number> {
        self.0.keys().all(|powers| powers.is_empty()).then(|| self.0.values().next().cloned().unwrap_or(Number::ZERO))
    }

    pub fn unknowns(&self) -> Vec<Unknown> {
        let mut all: Vec<Unknown> = self.0.keys().flatten().map(|(unknown, _)| *unknown).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    pub fn exponents(&self, unknown: Unknown) -> impl Iterator<Item = u32> {
        self.0.keys().map(move |powers| exponent(powers, unknown))
    }

    pub fn degree(&self, unknown: Unknown) -> u32 {
        self.exponents(unknown).max().unwrap_or(0)
    }

    pub fn total_degree(&self) -> u32 {
        self.0.keys().map(|powers| powers.iter().map(|(_, exponent)| exponent).sum()).max().unwrap_or(0)
    }

    /// What multiplies each power of an unknown, from the lowest.
    pub fn coefficients(&self, unknown: Unknown) -> Vec<Polynomial> {
        let mut all = vec![Polynomial::default(); self.degree(unknown) as usize + 1];
        for (powers, factor) in &self.0 {
            all[exponent(powers, unknown) as usize].add_term(&with_exponent(powers, unknown, 0), factor.clone());
        }
        all
    }

    /// Changes each exponent of an unknown by a function that is one to one.
    pub fn with_exponents(&self, unknown: Unknown, change: impl Fn(u32) -> u32) -> Polynomial {
        let changed = |powers: &Powers| with_exponent(powers, unknown, change(exponent(powers, unknown)));
        Polynomial(self.0.iter().map(|(powers, factor)| (changed(powers), factor.clone())).collect())
    }

    pub fn derivative(&self, unknown: Unknown) -> Polynomial {
        let mut slope = Polynomial::default();
        for (powers, factor) in &self.0 {
            let power = exponent(powers, unknown);
            slope.add_term(&with_exponent(powers, unknown, power.saturating_sub(1)), factor * &i64::from(power).into());
        }
        slope
    }
}
