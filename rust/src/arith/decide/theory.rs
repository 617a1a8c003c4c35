//! The arithmetic of a [`super::search::Search`]: the bounds that it has chosen so far, and a solution of them.

use rustc_hash::FxHashSet;
use smallvec::smallvec;

use super::Meter;
use super::formula::{Form, Sum, Unknown, cost};
use super::integers::{self, Row, Verdict, Why, branch_and_bound};
use super::simplex::{Limit, Reason, Side, Simplex, Value, Variable};
use super::space::{Kind, Model, Space};
use crate::term::{Number, Result};
use crate::types::Cut;

/// The reason for what holds by definition.
const DEFINED: Reason = Reason::MAX - 1;

/// A form with its lower and its upper bound.
type Bounded<'a> = (&'a Form, &'a [Limit; 2]);

pub struct Theory<'a> {
    pub simplex: Simplex,
    forms: &'a [Form],
    /// For each form that has had a bound, its variable in the simplex.
    variables: Vec<Option<Variable>>,
    space: &'a Space,
    meter: &'a Meter,
}

impl<'a> Theory<'a> {
    pub fn new(forms: &'a [Form], start: Model, space: &'a Space, meter: &'a Meter) -> Theory<'a> {
        Theory { simplex: Simplex::new(start), forms, variables: vec![None; forms.len()], space, meter }
    }

    /// Puts a form past a cut, or before it. Gives the reasons for a conflict that is plain at once.
    pub fn bound(&mut self, form: usize, cut: &Cut, past: bool, reason: Reason) -> Result<Option<Vec<Reason>>> {
        let variable = match self.variables[form] {
            Some(variable) => variable,
            None => *self.variables[form].insert(self.simplex.variable(&self.forms[form], self.meter)?),
        };
        let limit = match (past, cut.above) {
            (true, strict) => Value(cut.at.clone(), i64::from(strict).into()),
            (false, false) if self.space.is_integral(&self.forms[form]) => Value::exactly(&cut.at - &Number::ONE),
            (false, weak) => Value(cut.at.clone(), (i64::from(weak) - 1).into()),
        };
        Ok(self.simplex.bound(variable, if past { Side::Lower } else { Side::Upper }, limit, reason))
    }

    fn bounded(&self) -> impl Iterator<Item = Bounded<'_>> {
        let known = self.forms.iter().zip(&self.variables).filter_map(|(form, variable)| Some((form, (*variable)?)));
        known
            .map(|(form, variable)| (form, self.simplex.bounds(variable)))
            .filter(|(_, bounds)| *bounds != &[None, None])
    }

    /// After a check over the reals: a solution in which integers are whole and remainders are right.
    pub fn solution(&mut self) -> Result<Verdict> {
        let mut model = self.simplex.model();
        self.meter.spend(2 + model.len() / 4 + self.bounded().map(|(form, _)| cost(form)).sum::<usize>())?;
        let mut is_exact = true;
        for (unknown, value) in &mut model {
            is_exact &= !matches!(self.space.kind(*unknown), Kind::Remainder(..));
            if !value.is_integer() && self.space.is_integer(*unknown) {
                (*value, is_exact) = (value.floor(), false);
            }
        }
        if is_exact {
            return Ok(Ok(model));
        }
        let is_mixed = |(form, _): Bounded| {
            !self.space.is_integral(form) && form.iter().any(|(unknown, _)| self.space.is_integer(*unknown))
        };
        if self.bounded().any(|bounded| !self.fits(bounded, &model)) {
            let verdict = if self.bounded().any(is_mixed) { self.mixed() } else { self.integral(&model) };
            match verdict? {
                Ok(found) => model.extend(found),
                Err(why) => return Ok(Err(why.into_iter().filter(|reason| *reason != DEFINED).collect())),
            }
        }
        let mut moved = model.clone();
        moved.extend(self.simplex.unknowns().map(|(unknown, _)| (unknown, self.space.value(unknown, &model))));
        let known = self.variables.iter().zip(self.forms).filter_map(|(variable, form)| Some(((*variable)?, form)));
        self.simplex.move_to(moved, known);
        model.retain(|unknown, _| !matches!(self.space.kind(*unknown), Kind::Remainder(..)));
        Ok(Ok(model))
    }

    fn fits(&self, (form, [low, high]): Bounded, model: &Model) -> bool {
        let value = Value::exactly(self.space.value_of_form(form, model));
        low.iter().all(|(low, _)| *low <= value) && high.iter().all(|(high, _)| value <= *high)
    }

    /// The rows that define the remainders in these forms.
    fn definitions(&self, bounded: &[Bounded]) -> Vec<Row> {
        let mut pending: Vec<Unknown> =
            bounded.iter().flat_map(|(form, _)| *form).map(|(unknown, _)| *unknown).collect();
        let (mut rows, mut seen) = (Vec::new(), FxHashSet::default());
        let between = |form, low, high| Row { form, bounds: [Some((low, Why::new())), Some((high, Why::new()))] };
        while let Some(unknown) = pending.pop() {
            if let Kind::Remainder(dividend, modulus) = self.space.kind(unknown)
                && seen.insert(unknown)
            {
                pending.extend(dividend.form.iter().map(|(inner, _)| *inner));
                let zero = dividend.plus(&-modulus, &Sum::of(unknown - 1)).minus(&Sum::of(unknown));
                rows.push(between(Sum::of(unknown).form, Number::ZERO, modulus - &Number::ONE));
                rows.push(between(zero.form, -&zero.constant, -&zero.constant));
            }
        }
        rows
    }

    /// Each remainder is one more dimension, so a form with one is left out until a solution breaks its bounds.
    fn integral(&self, near: &Model) -> Result<Verdict> {
        let is_plain = |(form, _): &Bounded| form.iter().all(|(unknown, _)| self.space.spelled_out(*unknown).is_none());
        let integral = self.bounded().filter(|(form, _)| self.space.is_integral(form));
        let (mut taken, mut left): (Vec<Bounded>, Vec<Bounded>) = integral.partition(is_plain);
        let mut model = near.clone();
        loop {
            self.meter.spend(left.iter().map(|(form, _)| 2 * cost(form)).sum())?;
            let is_solved = taken.iter().all(|bounded| self.fits(*bounded, &model));
            let count = taken.len();
            taken.extend(left.extract_if(.., |bounded| !self.fits(*bounded, &model)));
            if is_solved && taken.len() == count {
                return Ok(Ok(model));
            }
            let mut rows = self.definitions(&taken);
            for (form, bounds) in &taken {
                let bound = |bound: &Limit| bound.clone().map(|(limit, reason)| (limit.0, smallvec![reason]));
                rows.push(Row { form: (*form).clone(), bounds: bounds.each_ref().map(bound) });
            }
            model.extend(rows.iter().flat_map(|row| &row.form).map(|(unknown, _)| (*unknown, Number::ZERO)));
            match integers::solve(rows, self.meter)? {
                Ok(found) => model.extend(found),
                refuted => return Ok(refuted),
            }
        }
    }

    /// Where integers and reals share a form there is only branch and bound, until the budget ends it.
    fn mixed(&self) -> Result<Verdict> {
        let mut simplex = Simplex::new(Model::default());
        let defined = |row: Row| (row.form, row.bounds.map(|bound| bound.map(|(n, _)| (Value::exactly(n), DEFINED))));
        let chosen = self.bounded().map(|(form, bounds)| (form.clone(), bounds.clone()));
        for (form, bounds) in
            self.definitions(&self.bounded().collect::<Vec<_>>()).into_iter().map(defined).chain(chosen)
        {
            let variable = simplex.variable(&form, self.meter)?;
            for (side, bound) in [Side::Lower, Side::Upper].into_iter().zip(bounds) {
                if let Some(reasons) = bound.and_then(|(limit, reason)| simplex.bound(variable, side, limit, reason)) {
                    return Ok(Err(reasons.into()));
                }
            }
        }
        let mut branchings = 1 << 10;
        let verdict =
            branch_and_bound(&mut simplex, &|unknown| self.space.is_integer(unknown), &mut branchings, self.meter)?;
        verdict.ok_or_else(super::beyond_reach)
    }
}
