//! The unknowns of one problem, and the canonical form of its constraints.
//!
//! A remainder such as `(x + y) mod 3` is an unknown of its own. So divisibility and rounding are
//! linear constraints like any other, and `x mod 3 = 0` and `x mod 3 = 1` merge as intervals do.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::formula::{Constraint, Form, Formula, Sum, Unknown, content};
use crate::term::Number;
use crate::types::{Cut, Line};

/// The residues of a modulus up to this are worth listing one by one.
const SMALL_MODULUS: usize = 32;

/// Unknowns in increasing order, each with its exponent.
pub type Powers = SmallVec<[(Unknown, u32); 2]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Integer,
    Real,
    /// The sum modulo a positive integer. The unknown just before it is the quotient.
    Remainder(Sum, Number),
    /// A product of unknowns. The linear procedures take it for a number that depends on nothing.
    Monomial(Powers),
}

/// The value of each unknown that is no remainder. One that is missing is zero.
pub type Model = FxHashMap<Unknown, Number>;

#[derive(Default)]
pub struct Space {
    kinds: Vec<Kind>,
    defined: FxHashMap<Kind, Unknown>,
}

/// The integers from `low` up to, but not including, `end`.
pub fn span(low: Number, end: Number) -> Line {
    Line::interval(Some(Cut::below(low)), Some(Cut::below(end)))
}

/// The set with the fewest cuts that agrees with `values` within an interval that is not empty.
pub fn trimmed(values: &Line, range: &Line) -> Line {
    let (low, high) = range.ends();
    let inside = values.and(range);
    if inside.is_empty() {
        return inside;
    }
    let (first, last) = inside.ends();
    let before = low.filter(|low| Some(low) == first.as_ref()).map(Line::ending).unwrap_or_default();
    let after = high.filter(|high| Some(high) == last.as_ref()).map(Line::starting).unwrap_or_default();
    inside.or(&before).or(&after)
}

impl Space {
    pub fn fresh(&mut self, kind: Kind) -> Unknown {
        self.kinds.push(kind);
        self.kinds.len() as Unknown - 1
    }

    /// The one unknown of a kind that defines its value.
    pub fn define(&mut self, kind: Kind) -> Unknown {
        if let Some(known) = self.defined.get(&kind) {
            return *known;
        }
        if matches!(kind, Kind::Remainder(..)) {
            self.fresh(Kind::Integer);
        }
        let unknown = self.fresh(kind.clone());
        self.defined.insert(kind, unknown);
        unknown
    }

    pub fn kind(&self, unknown: Unknown) -> &Kind {
        &self.kinds[unknown as usize]
    }

    pub fn is_integer(&self, unknown: Unknown) -> bool {
        match self.kind(unknown) {
            Kind::Monomial(powers) => powers.iter().all(|(factor, _)| self.is_integer(*factor)),
            kind => *kind != Kind::Real,
        }
    }

    pub fn is_integral(&self, form: &Form) -> bool {
        form.iter().all(|(unknown, _)| self.is_integer(*unknown))
    }

    /// A remainder as its dividend less a multiple of its quotient, and the values that it may take.
    pub fn spelled_out(&self, unknown: Unknown) -> Option<(Sum, Line)> {
        let Kind::Remainder(dividend, modulus) = self.kind(unknown) else { return None };
        Some((dividend.plus(&-modulus, &Sum::of(unknown - 1)), span(Number::ZERO, modulus.clone())))
    }

    /// Whether the unknown passes the test, or is computed from one that does.
    pub fn depends_on(&self, unknown: Unknown, test: &mut impl FnMut(Unknown) -> bool) -> bool {
        match self.kind(unknown) {
            Kind::Remainder(dividend, _) => self.mentions(&dividend.form, test),
            Kind::Monomial(powers) => powers.iter().any(|(factor, _)| self.depends_on(*factor, test)),
            _ => test(unknown),
        }
    }

    pub fn mentions(&self, form: &Form, test: &mut impl FnMut(Unknown) -> bool) -> bool {
        form.iter().any(|(unknown, _)| self.depends_on(*unknown, test))
    }

    /// The unknowns that these constraints are about, in order: those that nothing defines.
    pub fn support<'a>(&self, constraints: impl IntoIterator<Item = &'a Constraint>) -> Vec<Unknown> {
        let mut found = Vec::new();
        for constraint in constraints {
            self.mentions(&constraint.form, &mut |unknown| {
                found.push(unknown);
                false
            });
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    pub fn value(&self, unknown: Unknown, model: &Model) -> Number {
        match self.kind(unknown) {
            Kind::Remainder(dividend, modulus) => self.value_of_sum(dividend, model).modulo(modulus),
            _ => model.get(&unknown).cloned().unwrap_or(Number::ZERO),
        }
    }

    pub fn value_of_form(&self, form: &Form, model: &Model) -> Number {
        form.iter().fold(Number::ZERO, |total, (unknown, factor)| &total + &(factor * &self.value(*unknown, model)))
    }

    pub fn value_of_sum(&self, sum: &Sum, model: &Model) -> Number {
        &self.value_of_form(&sum.form, model) + &sum.constant
    }

    pub fn holds(&self, constraint: &Constraint, model: &Model) -> bool {
        constraint.values.contains(&self.value_of_form(&constraint.form, model))
    }

    /// The remainder of an integer sum by a positive modulus.
    pub fn remainder(&mut self, dividend: &Sum, modulus: &Number) -> Sum {
        let mut reduced = dividend.clone();
        // `k * (t mod m)` and `k * t` differ by a multiple of `k * m`.
        let inner = |space: &Space, (unknown, factor): &(Unknown, Number)| match space.kind(*unknown) {
            Kind::Remainder(sum, own) if (factor * own).modulo(modulus).is_zero() => Some((*unknown, sum.clone())),
            _ => None,
        };
        while let Some((unknown, sum)) = reduced.form.iter().rev().find_map(|part| inner(self, part)) {
            reduced = reduced.with(unknown, &sum);
        }
        reduced.form.iter_mut().for_each(|(_, factor)| *factor = least_residue(factor, modulus));
        reduced.form.retain(|(_, factor)| !factor.is_zero());
        reduced.constant = reduced.constant.modulo(modulus);
        let Some((_, first)) = reduced.form.first() else { return reduced };
        if first.is_negative() {
            let mirrored = self.remainder(&Sum::constant(Number::MINUS_ONE).minus(&reduced), modulus);
            return Sum::constant(modulus - &Number::ONE).minus(&mirrored);
        }
        let common = content(&reduced.form).gcd(modulus);
        if common.is_unit() {
            return Sum::of(self.define(Kind::Remainder(reduced, modulus.clone())));
        }
        let rest = reduced.constant.modulo(&common);
        let smaller = reduced.shifted(&-&rest).times(&Number::ONE.over(&common));
        self.remainder(&smaller, &modulus.over(&common)).times(&common).shifted(&rest)
    }

    /// The quotient of an integer sum by a positive divisor, rounded down.
    pub fn quotient(&mut self, dividend: &Sum, divisor: &Number) -> Sum {
        dividend.minus(&self.remainder(dividend, divisor)).times(&Number::ONE.over(divisor))
    }

    /// The canonical constraint that a sum is one of `values`, or else its truth.
    pub fn constraint(&mut self, sum: &Sum, values: &Line) -> Result<Constraint, bool> {
        if sum.form.is_empty() {
            return Err(values.contains(&sum.constant));
        }
        let divisor = content(&sum.form);
        let form: Form = sum.form.iter().map(|(unknown, factor)| (*unknown, factor.over(&divisor))).collect();
        let mut values = values.affine(&Number::ONE.over(&divisor), &-&sum.constant.over(&divisor));
        if self.is_integral(&form) {
            values = values.integral();
        }
        if let Some(range) = self.range(&form) {
            values = trimmed(&values, &range);
        }
        if values.cut_count() == 0 {
            return Err(values.is_all());
        }
        if let [(only, _)] = form[..]
            && let Some((sum, values)) = self.simpler_residues(only, &values)
        {
            return self.constraint(&sum, &values);
        }
        Ok(Constraint { form, values })
    }

    pub fn within(&mut self, sum: &Sum, values: &Line) -> Formula {
        self.constraint(sum, values).map_or_else(Formula::from, Formula::from)
    }

    /// An interval that covers a form of nothing but remainders.
    pub fn range(&self, form: &[(Unknown, Number)]) -> Option<Line> {
        let (mut low, mut high) = (Number::ZERO, Number::ZERO);
        for (unknown, factor) in form {
            let Kind::Remainder(_, modulus) = self.kind(*unknown) else { return None };
            let end = if factor.is_negative() { &mut low } else { &mut high };
            *end = &*end + &(factor * &(modulus - &Number::ONE));
        }
        Some(span(low, &high + &Number::ONE))
    }

    /// What a linear procedure should know of the monomials in a formula.
    pub fn even_powers_are_not_negative(&mut self, formula: &Formula) -> Formula {
        let is_even = |unknown: &Unknown| matches!(self.kind(*unknown), Kind::Monomial(all) if all.iter().all(|(_, n)| n % 2 == 0));
        let all =
            formula.constraints().into_iter().flat_map(|constraint| &constraint.form).map(|(unknown, _)| *unknown);
        let even: Vec<Unknown> = all.filter(is_even).collect();
        Formula::all(
            even.into_iter().map(|unknown| self.within(&Sum::of(unknown), &Line::starting(Cut::below(Number::ZERO)))),
        )
    }

    /// Turns `(2*x + 1) mod 5 = 0` into `x mod 5 = 2`.
    fn simpler_residues(&mut self, unknown: Unknown, values: &Line) -> Option<(Sum, Line)> {
        let Kind::Remainder(dividend, modulus) = self.kind(unknown).clone() else { return None };
        let residues = span(Number::ZERO, modulus.clone());
        let (values, bare) = (values.and(&residues), Sum::of_form(&dividend.form));
        if !dividend.constant.is_zero() {
            let shifted = |offset: &Number| values.affine(&Number::ONE, &(offset - &dividend.constant));
            return Some((self.remainder(&bare, &modulus), shifted(&Number::ZERO).or(&shifted(&modulus))));
        }
        let first = &dividend.form[0].1;
        let inverse = inverse(first, &modulus).filter(|_| !first.is_unit())?;
        let most = if dividend.form.len() == 1 { SMALL_MODULUS } else { 1 };
        let scaled = |values: &Line| {
            Some(Line::points(values.integers(most)?.iter().map(|n| (n * &inverse).modulo(&modulus)).collect()))
        };
        let values = scaled(&values).or_else(|| Some(scaled(&residues.minus(&values))?.complement()))?;
        Some((self.remainder(&bare.times(&inverse), &modulus), values))
    }

    /// Roughly the number of symbols that it takes to write the constraint.
    pub fn size(&self, constraint: &Constraint) -> usize {
        let form = self.size_of_form(&constraint.form);
        let values =
            if self.is_integral(&constraint.form) { constraint.values.tight() } else { constraint.values.clone() };
        let gaps = constraint.values.complement();
        let gaps = if self.is_integral(&constraint.form) { gaps.tight() } else { gaps };
        let comparisons = match values.as_point() {
            Some(_) => 1,
            None => gaps
                .intervals()
                .map(|ends| if let (Some(a), Some(b)) = ends { 1 + usize::from(a.at != b.at) } else { 1 })
                .sum(),
        };
        if form == 1 { 2 + 2 * comparisons } else { comparisons * (form + 3) }
    }

    pub fn size_of_formula(&self, formula: &Formula) -> usize {
        formula.constraints().into_iter().map(|constraint| self.size(constraint)).sum()
    }

    fn size_of_form(&self, form: &Form) -> usize {
        let size = |(unknown, factor): &(Unknown, Number)| {
            let own = match self.kind(*unknown) {
                Kind::Remainder(sum, _) => self.size_of_form(&sum.form) + if sum.constant.is_zero() { 2 } else { 4 },
                Kind::Monomial(powers) => 1 + 2 * powers.len(),
                _ => 1,
            };
            own + if factor.is_unit() { 1 } else { 3 }
        };
        form.iter().map(size).sum::<usize>() - 1
    }
}

/// The residue nearest to zero. Half of an even modulus is positive.
fn least_residue(n: &Number, modulus: &Number) -> Number {
    let residue = n.modulo(modulus);
    if &(&residue + &residue) > modulus { &residue - modulus } else { residue }
}

/// The number whose product with `n` is one, modulo `modulus`.
fn inverse(n: &Number, modulus: &Number) -> Option<Number> {
    let (mut old, mut new) = ((modulus.clone(), Number::ZERO), (n.modulo(modulus), Number::ONE));
    while !new.0.is_zero() {
        let quotient = old.0.over(&new.0).floor();
        let next = (&old.0 - &(&quotient * &new.0), &old.1 - &(&quotient * &new.1));
        old = std::mem::replace(&mut new, next);
    }
    old.0.is_unit().then_some(old.1)
}
