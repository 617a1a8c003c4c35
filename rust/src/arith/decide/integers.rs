//! Decides whether bounds on linear forms have a solution in integers.
//!
//! Equations are solved exactly, by Euclid's changes of variable. Branch and bound then has a short
//! turn in a reduced basis, since it need not end. If a unit cube fits in what is left, its centre rounds to a solution.
//! If none fits, some form has a bounded range, and halving that range leads to another equation.
//! So the procedure always ends.

use rustc_hash::FxHashMap;

use super::Meter;
use super::formula::{Form, Sum, Unknown, coefficient, content, cost};
use super::lattice::reduce;
use super::simplex::{Reason, Side, Simplex, Value, Variable};
use super::space::Model;
use crate::term::{Number, Result, deep};

/// Branchings before the narrowest form is split.
const BRANCHINGS: usize = 8;
/// The most unknowns whose basis is reduced.
const MOST_REDUCED: usize = 32;
/// A guess at how far a row with one bound can move.
const OPEN_WIDTH: f64 = 32.0;
/// The reason for a bound that is only a case of a split.
const GUESSED: Reason = Reason::MAX;

/// The reasons that a bound or a conflict follows from, in order.
pub type Why = smallvec::SmallVec<[Reason; 4]>;

/// A solution, or why there is none.
pub type Verdict = std::result::Result<Model, Why>;

fn both(left: &Why, right: &Why) -> Why {
    let mut all: Why = left.iter().chain(right).copied().collect();
    all.sort_unstable();
    all.dedup();
    all
}

/// A form with its least and its greatest value.
#[derive(Clone)]
pub struct Row {
    pub form: Form,
    pub bounds: [Option<(Number, Why)>; 2],
}

impl Row {
    fn width(&self) -> Option<Number> {
        Some(&self.bounds[1].as_ref()?.0 - &self.bounds[0].as_ref()?.0)
    }

    fn why(&self) -> Why {
        self.bounds.iter().flatten().fold(Why::new(), |all, (_, why)| both(&all, why))
    }

    fn substitute(&mut self, unknown: Unknown, value: &Sum, why: &Why) {
        let Sum { form, constant } = Sum::of_form(&self.form).with(unknown, value);
        self.form = form;
        for bound in self.bounds.iter_mut().flatten() {
            *bound = (&bound.0 - &constant, both(&bound.1, why));
        }
    }

    /// Divides by the coefficients' common factor, and rounds the bounds inwards.
    fn reduce(&mut self) {
        let divisor = content(&self.form);
        if divisor.is_zero() || divisor == Number::ONE {
            return;
        }
        self.form.iter_mut().for_each(|(_, factor)| *factor = factor.over(&divisor));
        if divisor.is_negative() {
            self.bounds.swap(0, 1);
        }
        let [low, high] = &mut self.bounds;
        low.iter_mut().for_each(|(limit, _)| *limit = limit.over(&divisor).ceil());
        high.iter_mut().for_each(|(limit, _)| *limit = limit.over(&divisor).floor());
    }

    fn tighten(&mut self, side: Side, bound: (Number, Why)) {
        let is_tighter =
            |(known, _): &(Number, Why)| if side == Side::Lower { bound.0 > *known } else { bound.0 < *known };
        if self.bounds[side as usize].as_ref().is_none_or(is_tighter) {
            self.bounds[side as usize] = Some(bound);
        }
    }
}

/// One reduced row for each form, or why some row cannot hold.
fn tidied(rows: Vec<Row>) -> std::result::Result<Vec<Row>, Why> {
    let mut places: FxHashMap<Form, usize> = FxHashMap::default();
    let mut tidy: Vec<Row> = Vec::with_capacity(rows.len());
    for mut row in rows {
        row.reduce();
        if row.form.is_empty() {
            match row.bounds {
                [Some((low, why)), _] if low > Number::ZERO => return Err(why),
                [_, Some((high, why))] if high.is_negative() => return Err(why),
                _ => continue,
            }
        }
        let place = *places.entry(row.form.clone()).or_insert(tidy.len());
        match tidy.get_mut(place) {
            Some(first) => {
                for (side, bound) in [Side::Lower, Side::Upper].into_iter().zip(row.bounds) {
                    bound.into_iter().for_each(|bound| first.tighten(side, bound));
                }
            }
            None => tidy.push(row),
        }
        if tidy[place].width().is_some_and(|width| width.is_negative()) {
            return Err(tidy[place].why());
        }
    }
    Ok(tidy)
}

/// A change of variable that leaves the other coefficients smaller than the one of `unknown`.
/// The new variable keeps the old one's number.
pub fn euclid_step(form: &[(Unknown, Number)], unknown: Unknown, least: &Number) -> Sum {
    let half = Number::ONE.over(&2.into());
    let part = |(other, factor): &(Unknown, Number)| {
        (*other, if *other == unknown { Number::ONE } else { -&(&factor.over(least) + &half).floor() })
    };
    Sum { form: form.iter().map(part).filter(|(_, factor)| !factor.is_zero()).collect(), constant: Number::ZERO }
}

/// The coefficients and the bounds are integers.
pub fn solve(mut rows: Vec<Row>, meter: &Meter) -> Result<Verdict> {
    let mut substitutions = Vec::new();
    loop {
        meter.spend(rows.iter().map(|row| 1 + cost(&row.form)).sum())?;
        rows = match tidied(rows) {
            Ok(rows) => rows,
            Err(why) => return Ok(Err(why)),
        };
        let equations = rows.iter().filter(|row| row.width().is_some_and(|width| width.is_zero()));
        let parts = equations.flat_map(|row| row.form.iter().map(move |part| (row, part)));
        let Some((row, (unknown, least))) = parts.min_by_key(|(row, (_, factor))| (factor.abs(), row.form.len()))
        else {
            break;
        };
        let unknown = *unknown;
        let (value, why) = match &row.bounds[0] {
            Some((total, _)) if least.is_unit() => {
                (Sum::of_form(&row.form).without(unknown).shifted(&-total).times(&-least), row.why())
            }
            _ => (euclid_step(&row.form, unknown, least), Why::new()),
        };
        for row in rows.iter_mut().filter(|row| coefficient(&row.form, unknown).is_some()) {
            row.substitute(unknown, &value, &why);
        }
        substitutions.push((unknown, value));
    }
    Ok(deep(|| solve_in_reduced_basis(&rows, meter))?.map(|mut model| {
        for (unknown, Sum { form, constant }) in substitutions.into_iter().rev() {
            let part = |(other, factor): &(Unknown, Number)| Some(factor * model.get(other)?);
            let value = form.iter().filter_map(part).fold(constant, |total, part| &total + &part);
            model.insert(unknown, value);
        }
        model
    }))
}

fn solve_in_reduced_basis(rows: &[Row], meter: &Meter) -> Result<Verdict> {
    let mut unknowns: Vec<Unknown> = rows.iter().flat_map(|row| &row.form).map(|(unknown, _)| *unknown).collect();
    unknowns.sort_unstable();
    unknowns.dedup();
    let is_choice = |row: &&Row| row.form.len() == 1 && row.width().is_some_and(|width| width == Number::ONE);
    if 4 * rows.iter().filter(is_choice).count() >= 3 * unknowns.len() {
        // No basis is better than unknowns with two values, and branching on them must end.
        return solve_inequalities(rows, BRANCHINGS * unknowns.len().pow(2), meter);
    }
    if unknowns.len() > MOST_REDUCED || rows.iter().flat_map(|row| &row.form).all(|(_, factor)| factor.is_unit()) {
        return solve_inequalities(rows, BRANCHINGS, meter);
    }
    // A step in an unknown is long if it crosses much of some row's range. The last entries keep the steps independent.
    let step = |unknown: &Unknown| {
        let share = |row: &Row| {
            let width = row.width().map_or(OPEN_WIDTH, |width| width.to_f64());
            coefficient(&row.form, *unknown).map_or(0.0, |factor| factor.to_f64() / width)
        };
        rows.iter().map(share).chain(unknowns.iter().map(|other| if other == unknown { 1e-5 } else { 0.0 })).collect()
    };
    let basis = reduce(unknowns.iter().map(step).collect(), meter)?;
    let entry =
        |vector: &[i64], unknown: &Unknown| Number::from(vector[unknowns.partition_point(|other| other < unknown)]);
    let changed = |row: &Row| {
        let factor =
            |vector| row.form.iter().fold(Number::ZERO, |total, (old, own)| &total + &(own * &entry(vector, old)));
        let form = unknowns.iter().zip(&basis).map(|(new, vector)| (*new, factor(vector)));
        let mut row = Row { form: form.filter(|(_, factor)| !factor.is_zero()).collect(), bounds: row.bounds.clone() };
        row.reduce();
        row
    };
    meter.spend(rows.iter().map(|row| cost(&row.form) * unknowns.len() / 2).sum())?;
    Ok(solve_inequalities(&rows.iter().map(changed).collect::<Vec<_>>(), BRANCHINGS, meter)?.map(|model| {
        let value = |old: &Unknown| {
            let part = |(new, vector): (&Unknown, &Vec<i64>)| Some(model.get(new)? * &entry(vector, old));
            unknowns.iter().zip(&basis).filter_map(part).fold(Number::ZERO, |total, part| &total + &part)
        };
        unknowns.iter().map(|old| (*old, value(old))).collect()
    }))
}

/// The rows over the reals. A bound's reason is twice its row's place, plus its side.
struct Relaxation<'a> {
    rows: &'a [Row],
    variables: Vec<Variable>,
    simplex: Simplex,
    meter: &'a Meter,
}

fn solve_inequalities(rows: &[Row], mut branchings: usize, meter: &Meter) -> Result<Verdict> {
    let mut relaxed = Relaxation { rows, variables: Vec::new(), simplex: Simplex::new(Model::default()), meter };
    for (place, row) in rows.iter().enumerate() {
        let variable = relaxed.simplex.variable(&row.form, meter)?;
        relaxed.variables.push(variable);
        for side in [Side::Lower, Side::Upper] {
            if let Some((limit, _)) = &row.bounds[side as usize] {
                relaxed.simplex.bound(
                    variable,
                    side,
                    Value::exactly(limit.clone()),
                    2 * place as Reason + side as Reason,
                );
            }
        }
    }
    if let Some(verdict) = branch_and_bound(&mut relaxed.simplex, &|_| true, &mut branchings, meter)? {
        return Ok(verdict.map_err(|reasons| relaxed.why(&reasons)));
    }
    if let Some(model) = relaxed.centre_of_cube()? {
        return Ok(Ok(model));
    }
    let (place, row) = relaxed.narrowest()?;
    let [Some((low, _)), Some((high, _))] = &row.bounds else { return Err(super::beyond_reach()) };
    let middle = (low + high).over(&2.into()).floor();
    let mut why = Why::new();
    let halves = [(Side::Upper, middle.clone()), (Side::Lower, &middle + &Number::ONE)];
    for (side, limit) in halves.into_iter().take(if low == high { 1 } else { 2 }) {
        let mut half = rows.to_vec();
        half[place] = row.clone();
        half[place].tighten(side, (limit, Why::new()));
        match solve(half, meter)? {
            Ok(model) => return Ok(Ok(model)),
            Err(more) => why = both(&why, &more),
        }
    }
    Ok(Err(why))
}

impl Relaxation<'_> {
    fn why(&self, reasons: &[Reason]) -> Why {
        let given = reasons.iter().filter(|reason| **reason != GUESSED);
        let bounds = given.filter_map(|reason| self.rows[*reason as usize / 2].bounds[*reason as usize % 2].as_ref());
        bounds.fold(Why::new(), |all, (_, why)| both(&all, why))
    }

    fn centre_of_cube(&mut self) -> Result<Option<Model>> {
        let (mark, half) = (self.simplex.mark(), Number::ONE.over(&2.into()));
        let mut fits = true;
        for (row, variable) in self.rows.iter().zip(&self.variables).filter(|(row, _)| row.form.len() > 1) {
            let margin = &row.form.iter().fold(Number::ZERO, |total, (_, factor)| &total + &factor.abs()) * &half;
            for (side, margin) in [(Side::Upper, -&margin), (Side::Lower, margin)] {
                if let Some((limit, _)) = &row.bounds[side as usize] {
                    fits =
                        fits && self.simplex.bound(*variable, side, Value::exactly(limit + &margin), GUESSED).is_none();
                }
            }
        }
        fits = fits && self.simplex.check(self.meter)?.is_none();
        self.simplex.undo(mark);
        Ok(fits
            .then(|| self.simplex.unknowns().map(|(unknown, value)| (unknown, (&value.0 + &half).floor())).collect()))
    }

    /// The row that can move least far from one of its bounds, with that distance as its other bound.
    fn narrowest(&mut self) -> Result<(usize, Row)> {
        let mut width = Number::ONE;
        loop {
            let is_narrow = |row: &Row| row.width().is_some_and(|own| own <= width);
            if let Some(place) = self.rows.iter().position(is_narrow) {
                return Ok((place, self.rows[place].clone()));
            }
            for (place, row) in self.rows.iter().enumerate() {
                let (side, other, step, limit) = match &row.bounds {
                    [Some((low, _)), _] => (Side::Lower, Side::Upper, Number::MINUS_ONE, low + &width),
                    [_, Some((high, _))] => (Side::Upper, Side::Lower, Number::ONE, high - &width),
                    _ => continue,
                };
                let mark = self.simplex.mark();
                let conflict =
                    match self.simplex.bound(self.variables[place], side, Value::exactly(limit.clone()), GUESSED) {
                        None => self.simplex.check(self.meter)?,
                        crossed => crossed,
                    };
                self.simplex.undo(mark);
                if let Some(reasons) = conflict {
                    let mut row = row.clone();
                    row.tighten(other, (&limit + &step, self.why(&reasons)));
                    return Ok((place, row));
                }
            }
            width = &width + &width;
        }
    }
}

/// Looks for values that are integers where they must be. `None` if the branchings run out.
pub fn branch_and_bound(
    simplex: &mut Simplex,
    is_integer: &impl Fn(Unknown) -> bool,
    branchings: &mut usize,
    meter: &Meter,
) -> Result<Option<Verdict>> {
    if let Some(reasons) = simplex.check(meter)? {
        return Ok(Some(Err(reasons.into_iter().filter(|reason| *reason != GUESSED).collect())));
    }
    let is_whole = |value: &Value| value.0.is_integer() && value.1.is_zero();
    let fractional = simplex.unknowns().filter(|(unknown, value)| !is_whole(value) && is_integer(*unknown));
    let Some((unknown, value)) = fractional.max_by_key(|(unknown, _)| *unknown) else {
        return Ok(Some(Ok(simplex.model())));
    };
    let Some(fewer) = branchings.checked_sub(1) else { return Ok(None) };
    *branchings = fewer;
    let floor = if value.0.is_integer() && value.1.is_negative() { &value.0 - &Number::ONE } else { value.0.floor() };
    let mut cases = [(Side::Lower, &floor + &Number::ONE), (Side::Upper, floor)];
    if !value.0.is_negative() {
        cases.swap(0, 1);
    }
    let (variable, mut why) = (simplex.unknown(unknown), Why::new());
    for (side, limit) in cases {
        let mark = simplex.mark();
        let verdict = match simplex.bound(variable, side, Value::exactly(limit), GUESSED) {
            None => deep(|| branch_and_bound(simplex, is_integer, branchings, meter))?,
            Some(reasons) => Some(Err(reasons.into_iter().filter(|reason| *reason != GUESSED).collect())),
        };
        simplex.undo(mark);
        match verdict {
            Some(Err(more)) => why = both(&why, &more),
            other => return Ok(other),
        }
    }
    Ok(Some(Err(why)))
}
