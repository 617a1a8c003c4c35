//! Model-based projection: eliminates unknowns from a conjunction that has a known solution.
//!
//! The result holds in that solution, and implies that the conjunction can be solved. Where an exact
//! step is small it is taken: an equation, or Fourier-Motzkin, which over the integers rounds a bound
//! with a remainder. Elsewhere the solution picks one of finitely many cases: the tightest bound,
//! Pugh's dark shadow, or one of his splinters.

use std::ops::Neg;

use super::Meter;
use super::formula::{Constraint, Cube, Sum, Unknown, coefficient, cost, gathered};
use super::integers::euclid_step;
use super::space::{Kind, Model, Space};
use crate::term::{Number, Result};
use crate::types::{Cut, Line};

/// The most constraints that pairing all bounds of one unknown may add.
const MOST_GROWTH: usize = 4;

/// `weight * x` is at least `limit` for a lower bound, and at most `-limit` for an upper one.
struct Bound {
    weight: Number,
    limit: Sum,
    strict: bool,
}

struct Projection<'a> {
    /// The unknowns to be eliminated.
    bound: Vec<Unknown>,
    /// The constraints on them, each an interval.
    open: Cube,
    done: Cube,
    model: Model,
    space: &'a mut Space,
    meter: &'a Meter,
}

pub fn project(bound: &[Unknown], cube: Cube, model: Model, space: &mut Space, meter: &Meter) -> Result<Cube> {
    let mut projection = Projection { bound: bound.to_vec(), open: Vec::new(), done: Vec::new(), model, space, meter };
    for constraint in cube {
        let sum = projection.without_remainders(Sum::of_form(&constraint.form))?;
        projection.add(&sum, &constraint.values)?;
    }
    while !projection.open.is_empty() {
        projection.open = gathered(std::mem::take(&mut projection.open));
        meter.spend(projection.open.iter().map(|constraint| 2 * cost(&constraint.form)).sum())?;
        projection.step()?;
    }
    Ok(gathered(projection.done))
}

impl Projection<'_> {
    fn is_free(&self, sum: &Sum) -> bool {
        sum.form.iter().all(|(unknown, _)| !self.bound.contains(unknown))
    }

    /// Spells out the remainders of bound unknowns. Their quotients are then bound too.
    fn without_remainders(&mut self, mut sum: Sum) -> Result<Sum> {
        for (unknown, _) in sum.form.clone() {
            let Kind::Remainder(dividend, modulus) = self.space.kind(unknown) else { continue };
            if !self.space.depends_on(unknown, &mut |inner| self.bound.contains(&inner)) {
                continue;
            }
            let quotient = self.space.value_of_sum(dividend, &self.model).over(modulus).floor();
            let Some((spelled, range)) = self.space.spelled_out(unknown) else { continue };
            let spelled = self.without_remainders(spelled)?;
            if !self.bound.contains(&(unknown - 1)) {
                self.bound.push(unknown - 1);
                self.model.insert(unknown - 1, quotient);
                self.add(&spelled, &range)?;
            }
            sum = sum.with(unknown, &spelled);
        }
        Ok(sum)
    }

    fn add(&mut self, sum: &Sum, values: &Line) -> Result<()> {
        self.meter.spend(3 + 2 * cost(&sum.form))?;
        debug_assert!(values.contains(&self.space.value_of_sum(sum, &self.model)));
        let Ok(mut constraint) = self.space.constraint(sum, values) else { return Ok(()) };
        if self.is_free(sum) {
            self.done.push(constraint);
            return Ok(());
        }
        if !constraint.values.is_convex() {
            let value = self.space.value_of_form(&constraint.form, &self.model);
            let mut parts = constraint.values.intervals().map(|(low, high)| Line::interval(low, high));
            let own = parts.find(|part| part.contains(&value));
            drop(parts);
            constraint.values = own.ok_or_else(super::beyond_reach)?;
        }
        self.open.push(constraint);
        Ok(())
    }

    fn add_non_negative(&mut self, sum: &Sum, strict: bool) -> Result<()> {
        self.add(sum, &Line::starting(Cut { at: Number::ZERO, above: strict }))
    }

    fn take(&mut self, unknown: Unknown) -> Cube {
        self.open.extract_if(.., |constraint| coefficient(&constraint.form, unknown).is_some()).collect()
    }

    fn substitute(&mut self, unknown: Unknown, value: &Sum) -> Result<()> {
        for constraint in self.take(unknown) {
            self.add(&Sum::of_form(&constraint.form).with(unknown, value), &constraint.values)?;
        }
        Ok(())
    }

    /// The interval of a constraint, closed at its ends if the form is an integer.
    fn interval(&self, constraint: &Constraint) -> Line {
        if self.space.is_integral(&constraint.form) { constraint.values.tight() } else { constraint.values.clone() }
    }

    fn step(&mut self) -> Result<()> {
        let occurs =
            |unknown: &Unknown| self.open.iter().any(|constraint| coefficient(&constraint.form, *unknown).is_some());
        let mut candidates: Vec<Unknown> = self.bound.iter().copied().filter(occurs).collect();
        self.meter.spend(self.bound.len() * self.open.len() / 8)?;
        if candidates.iter().any(|unknown| !self.space.is_integer(*unknown)) {
            candidates.retain(|unknown| !self.space.is_integer(*unknown));
        } else if let Some(mixed) = self.open.iter().find(|constraint| !self.space.is_integral(&constraint.form)) {
            // Rounding a real takes more than remainders, so the integer keeps its value.
            let unknown = candidates.iter().find(|unknown| coefficient(&mixed.form, **unknown).is_some());
            let unknown = *unknown.ok_or_else(super::beyond_reach)?;
            return self.substitute(unknown, &Sum::constant(self.space.value(unknown, &self.model)));
        }
        let equation = |constraint: &Constraint| {
            let zero = Sum::of_form(&constraint.form).shifted(&Neg::neg(self.interval(constraint).as_point()?));
            let parts = zero.form.iter().filter(|(unknown, _)| candidates.contains(unknown));
            let (unknown, factor) = parts.min_by_key(|(_, factor)| factor.abs())?;
            Some(((factor.abs(), zero.form.len()), *unknown, zero.clone()))
        };
        if let Some((_, unknown, zero)) = self.open.iter().filter_map(equation).min_by(|a, b| a.0.cmp(&b.0)) {
            return self.solve(unknown, &zero);
        }
        let mut best = None;
        for unknown in candidates {
            let sides = self.bounds(unknown)?;
            let price = self.price(unknown, &sides);
            if best.as_ref().is_none_or(|(least, _, _)| price < *least) {
                best = Some((price, unknown, sides));
            }
        }
        let (_, unknown, sides) = best.ok_or_else(super::beyond_reach)?;
        self.eliminate(unknown, &sides)
    }

    /// Eliminates an unknown by an equation, or brings the equation a step nearer to that.
    fn solve(&mut self, unknown: Unknown, zero: &Sum) -> Result<()> {
        let factor = coefficient(&zero.form, unknown).cloned().ok_or_else(super::beyond_reach)?;
        let rest = zero.without(unknown);
        if self.space.is_integer(unknown) && !factor.is_unit() {
            if !self.is_free(&rest) {
                let bound: Vec<_> = zero.form.iter().filter(|(other, _)| self.bound.contains(other)).cloned().collect();
                let old = euclid_step(&bound, unknown, &factor);
                let new = self.space.value_of_sum(&Sum::of(unknown).minus(&old.without(unknown)), &self.model);
                self.model.insert(unknown, new);
                return self.substitute(unknown, &old);
            }
            let remainder = self.space.remainder(&rest, &factor.abs());
            self.add(&remainder, &Line::point(Number::ZERO))?;
        }
        self.substitute(unknown, &rest.times(&Number::MINUS_ONE.over(&factor)))
    }

    /// The lower bounds and the upper ones.
    fn bounds(&self, unknown: Unknown) -> Result<[Vec<Bound>; 2]> {
        let mut sides = [Vec::new(), Vec::new()];
        for constraint in &self.open {
            let Some(factor) = coefficient(&constraint.form, unknown) else { continue };
            self.meter.spend(2 + cost(&constraint.form))?;
            let (rest, (low, high)) =
                (Sum::of_form(&constraint.form).without(unknown), self.interval(constraint).ends());
            for (cut, is_low) in [(low, true), (high, false)] {
                let Some(cut) = cut else { continue };
                let limit = rest.shifted(&-&cut.at).times(if is_low { &Number::MINUS_ONE } else { &Number::ONE });
                let bound = Bound { weight: factor.abs(), limit, strict: cut.above == is_low };
                sides[usize::from(is_low == factor.is_negative())].push(bound);
            }
        }
        Ok(sides)
    }

    /// How far a pair of bounds is from crossing, times both weights.
    fn gap(low: &Bound, high: &Bound) -> Sum {
        low.limit.times(&-&high.weight).plus(&-&low.weight, &high.limit)
    }

    /// If this is not negative, an integer lies between the bounds.
    fn dark_gap(low: &Bound, high: &Bound) -> Sum {
        Self::gap(low, high).shifted(&-&(&(&low.weight - &Number::ONE) * &(&high.weight - &Number::ONE)))
    }

    fn needs_no_rounding(&self, unknown: Unknown, low: &Bound, high: &Bound) -> bool {
        !self.space.is_integer(unknown)
            || low.weight.is_unit()
            || high.weight.is_unit()
            || low.limit.form.len() == high.limit.form.len()
                && Self::dark_gap(low, high).as_constant().is_some_and(|gap| !gap.is_negative())
    }

    /// The number of cases that eliminating an unknown has, whether it rounds, and the constraints that it adds.
    fn price(&self, unknown: Unknown, [lower, upper]: &[Vec<Bound>; 2]) -> (Number, bool, isize) {
        let pairs = || lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high)));
        let mut rounded = pairs().filter(|(low, high)| !self.needs_no_rounding(unknown, low, high)).peekable();
        let rounds = rounded.peek().is_some();
        let growth = (lower.len() * upper.len()) as isize - (lower.len() + upper.len()) as isize;
        let is_exact = growth <= MOST_GROWTH as isize
            && rounded.all(|(low, high)| self.is_free(&low.limit) || self.is_free(&high.limit));
        (
            if is_exact { Number::ONE } else { self.cases(unknown, lower).min(self.cases(unknown, upper)) },
            rounds,
            growth,
        )
    }

    /// The number of ways to put an unknown next to one of these bounds.
    fn cases(&self, unknown: Unknown, side: &[Bound]) -> Number {
        let is_one = |bound: &Bound| !self.space.is_integer(unknown) || self.is_free(&bound.limit);
        side.iter().fold(Number::ZERO, |total, bound| &total + if is_one(bound) { &Number::ONE } else { &bound.weight })
    }

    /// The bound with its limit rounded up to a multiple of its weight.
    fn rounded(&mut self, bound: &Bound) -> Bound {
        let limit =
            self.space.quotient(&bound.limit.times(&Number::MINUS_ONE), &bound.weight).times(&Number::MINUS_ONE);
        Bound { weight: Number::ONE, limit, strict: false }
    }

    fn eliminate(&mut self, unknown: Unknown, sides: &[Vec<Bound>; 2]) -> Result<()> {
        let [lower, upper] = sides;
        let has_two_values =
            |own: &Constraint| own.form.len() == 1 && own.form[0].0 == unknown && own.values.integers(2).is_some();
        if self.space.is_integer(unknown)
            && self.price(unknown, sides).0 > Number::ONE
            && self.open.iter().any(has_two_values)
        {
            return self.substitute(unknown, &Sum::constant(self.space.value(unknown, &self.model)));
        }
        if lower.len() * upper.len() <= lower.len() + upper.len() + MOST_GROWTH
            && let Some(shadow) = self.shadow(unknown, lower, upper)
        {
            self.take(unknown);
            return shadow.iter().try_for_each(|(gap, strict)| self.add_non_negative(gap, *strict));
        }
        let from_below = self.cases(unknown, lower) <= self.cases(unknown, upper);
        let (near, far, sign) =
            if from_below { (lower, upper, Number::ONE) } else { (upper, lower, Number::MINUS_ONE) };
        let is_integer = self.space.is_integer(unknown);
        let reach = |bound: &Bound| {
            let limit = self.space.value_of_sum(&bound.limit, &self.model).over(&bound.weight);
            (if is_integer { limit.ceil() } else { limit }, bound.strict, -&bound.weight)
        };
        let tightest = near.iter().max_by_key(|bound| reach(bound)).ok_or_else(super::beyond_reach)?;
        if !is_integer {
            self.take(unknown);
            for other in near {
                let lead = tightest.limit.times(&other.weight).plus(&-&tightest.weight, &other.limit);
                self.add_non_negative(&lead, other.strict && !tightest.strict)?;
            }
            return far.iter().try_for_each(|other| {
                self.add_non_negative(&Self::gap(tightest, other), tightest.strict || other.strict)
            });
        }
        let nearest = &reach(tightest).0 * &sign;
        self.model.insert(unknown, nearest);
        if self.is_free(&tightest.limit) {
            let value = self.rounded(tightest).limit.times(&sign);
            return self.substitute(unknown, &value);
        }
        let distance = Sum::of(unknown).times(&(&tightest.weight * &sign)).minus(&tightest.limit);
        self.add(&distance, &Line::point(self.space.value_of_sum(&distance, &self.model)))
    }

    /// Sums that are not negative, or are positive if marked, only if a value lies between all the bounds.
    /// `None` if the solution is not in the dark shadow of a pair that cannot be rounded.
    fn shadow(&mut self, unknown: Unknown, lower: &[Bound], upper: &[Bound]) -> Option<Vec<(Sum, bool)>> {
        let mut gaps = Vec::new();
        for (low, high) in lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high))) {
            let effort =
                |bound: &Bound| self.is_free(&bound.limit).then(|| (bound.limit.form.len(), bound.weight.clone()));
            let gap = match (effort(low), effort(high)) {
                _ if self.needs_no_rounding(unknown, low, high) => Self::gap(low, high),
                // A remainder would be one more unknown for all later work, so it is kept for the fringe.
                _ if !self.space.value_of_sum(&Self::dark_gap(low, high), &self.model).is_negative() => {
                    Self::dark_gap(low, high)
                }
                (Some(own), other) if other.as_ref().is_none_or(|other| own <= *other) => {
                    Self::gap(&self.rounded(low), high)
                }
                (_, Some(_)) => Self::gap(low, &self.rounded(high)),
                _ => return None,
            };
            gaps.push((gap, low.strict || high.strict));
        }
        Some(gaps)
    }
}
