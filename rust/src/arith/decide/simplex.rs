//! An exact simplex for bounds on linear forms, after Dutertre and de Moura.
//!
//! Each row gives one variable in terms of others, and the values always satisfy the rows. Only a
//! row's own variable may break its bounds. Pivoting mends that, or meets a row whose other variables
//! are all at their limits: the reasons for those bounds then explain the conflict.

use rustc_hash::FxHashMap;

use super::Meter;
use super::formula::{Form, Unknown, coefficient, combined, cost};
use super::space::Model;
use crate::term::{Number, Result};

/// After this many pivots in one check, Bland's rule chooses, which cannot cycle.
const FREE_PIVOTS: usize = 50;

/// A number plus a multiple of an infinitesimal, which stands for the slack of a strict bound.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value(pub Number, pub Number);

impl Value {
    pub fn exactly(number: Number) -> Value {
        Value(number, Number::ZERO)
    }

    pub fn plus(&self, factor: &Number, other: &Value) -> Value {
        let slack = if other.1.is_zero() { self.1.clone() } else { &self.1 + &(factor * &other.1) };
        Value(&self.0 + &(factor * &other.0), slack)
    }
}

/// The caller's name for a bound.
pub type Reason = u32;
/// A variable of the tableau: an unknown, or the value of a form.
pub type Variable = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

/// A bound, if there is one.
pub type Limit = Option<(Value, Reason)>;

struct Column {
    value: Value,
    bounds: [Limit; 2],
    row: Option<usize>,
}

impl Column {
    /// The reason why the value cannot move towards this side.
    fn blocked(&self, side: Side) -> Option<Reason> {
        self.bounds[side as usize].as_ref().filter(|(limit, _)| *limit == self.value).map(|(_, reason)| *reason)
    }

    fn broken(&self) -> Option<(Side, &(Value, Reason))> {
        match &self.bounds {
            [Some(low), _] if self.value < low.0 => Some((Side::Lower, low)),
            [_, Some(high)] if self.value > high.0 => Some((Side::Upper, high)),
            _ => None,
        }
    }
}

pub struct Simplex {
    columns: Vec<Column>,
    rows: Vec<(Variable, Form)>,
    unknowns: FxHashMap<Unknown, Variable>,
    trail: Vec<(Variable, Side, Limit)>,
    /// The value that each unknown starts from.
    start: Model,
}

impl Simplex {
    pub fn new(start: Model) -> Simplex {
        Simplex { columns: Vec::new(), rows: Vec::new(), unknowns: FxHashMap::default(), trail: Vec::new(), start }
    }

    fn column(&self, variable: Variable) -> &Column {
        &self.columns[variable as usize]
    }

    fn add_column(&mut self, value: Value, row: Option<usize>) -> Variable {
        self.columns.push(Column { value, bounds: [None, None], row });
        self.columns.len() as Variable - 1
    }

    pub fn unknown(&mut self, unknown: Unknown) -> Variable {
        if let Some(known) = self.unknowns.get(&unknown) {
            return *known;
        }
        let variable = self.add_column(self.value_of_unknown(unknown), None);
        self.unknowns.insert(unknown, variable);
        variable
    }

    /// A variable that equals a canonical form.
    pub fn variable(&mut self, form: &Form, meter: &Meter) -> Result<Variable> {
        if let [(only, _)] = form[..] {
            return Ok(self.unknown(only));
        }
        let mut row = Form::new();
        for (unknown, factor) in form {
            let variable = self.unknown(*unknown);
            row = match self.column(variable).row {
                Some(place) => combined(&row, factor, &self.rows[place].1),
                None => combined(&row, factor, &[(variable, Number::ONE)]),
            };
            meter.spend(cost(&row))?;
        }
        let variable = self.add_column(self.value_of_form(form), Some(self.rows.len()));
        self.rows.push((variable, row));
        Ok(variable)
    }

    pub fn value_of_unknown(&self, unknown: Unknown) -> Value {
        match self.unknowns.get(&unknown) {
            Some(variable) => self.column(*variable).value.clone(),
            None => Value::exactly(self.start.get(&unknown).cloned().unwrap_or(Number::ZERO)),
        }
    }

    pub fn value_of_form(&self, form: &Form) -> Value {
        let add =
            |total: Value, (unknown, factor): &(Unknown, Number)| total.plus(factor, &self.value_of_unknown(*unknown));
        form.iter().fold(Value::exactly(Number::ZERO), add)
    }

    pub fn unknowns(&self) -> impl Iterator<Item = (Unknown, &Value)> {
        self.unknowns.iter().map(|(unknown, variable)| (*unknown, &self.column(*variable).value))
    }

    pub fn bounds(&self, variable: Variable) -> &[Limit; 2] {
        &self.column(variable).bounds
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Takes back the bounds set since the mark.
    pub fn undo(&mut self, mark: usize) {
        for (variable, side, earlier) in self.trail.drain(mark..).rev() {
            self.columns[variable as usize].bounds[side as usize] = earlier;
        }
    }

    /// Sets a bound, or gives the reasons for it and for the opposite bound that it crosses.
    pub fn bound(&mut self, variable: Variable, side: Side, limit: Value, reason: Reason) -> Option<Vec<Reason>> {
        let is_tighter = |other: &Value| if side == Side::Lower { limit > *other } else { limit < *other };
        let column = &mut self.columns[variable as usize];
        if column.bounds[side as usize].as_ref().is_some_and(|(known, _)| !is_tighter(known)) {
            return None;
        }
        if let Some((_, other)) = column.bounds[1 - side as usize].as_ref().filter(|(opposite, _)| is_tighter(opposite))
        {
            return Some(vec![reason, *other]);
        }
        let moves = column.row.is_none() && is_tighter(&column.value);
        self.trail.push((variable, side, column.bounds[side as usize].replace((limit.clone(), reason))));
        if moves {
            self.shift(variable, &limit.plus(&Number::MINUS_ONE, &self.column(variable).value));
        }
        None
    }

    /// Moves a variable that has no row, and with it the rows that it stands in.
    fn shift(&mut self, variable: Variable, distance: &Value) {
        let own = (variable, &Number::ONE);
        let others = self.rows.iter().filter_map(|(basic, row)| Some((*basic, coefficient(row, variable)?)));
        for (moved, factor) in others.chain([own]) {
            let value = &mut self.columns[moved as usize].value;
            *value = value.plus(factor, distance);
        }
    }

    /// Finds values within all bounds, or the reasons why there are none.
    pub fn check(&mut self, meter: &Meter) -> Result<Option<Vec<Reason>>> {
        for pivots in 0.. {
            meter.spend(1 + self.rows.len() / 8)?;
            let broken = self.rows.iter().filter(|(basic, _)| self.column(*basic).broken().is_some());
            let rank = |(basic, row): &&(Variable, Form)| (if pivots < FREE_PIVOTS { row.len() } else { 0 }, *basic);
            let Some((basic, row)) = broken.min_by_key(rank) else { break };
            let Some((side, (limit, reason))) = self.column(*basic).broken() else { break };
            let blocked = |(variable, factor): &(Variable, Number)| {
                let rises = (side == Side::Lower) != factor.is_negative();
                self.column(*variable).blocked(if rises { Side::Upper } else { Side::Lower })
            };
            let rank = |(variable, factor): &&(Variable, Number)| {
                let bounds = self.column(*variable).bounds.iter().flatten().count();
                (if pivots < FREE_PIVOTS { (bounds, !factor.is_unit()) } else { (0, false) }, *variable)
            };
            let Some((entering, factor)) = row.iter().filter(|part| blocked(part).is_none()).min_by_key(rank) else {
                return Ok(Some(row.iter().filter_map(blocked).chain([*reason]).collect()));
            };
            let (basic, entering, inverse) = (*basic, *entering, Number::ONE.over(factor));
            let shortfall = limit.plus(&Number::MINUS_ONE, &self.column(basic).value);
            self.shift(entering, &Value::exactly(Number::ZERO).plus(&inverse, &shortfall));
            self.pivot(basic, entering, &inverse, meter)?;
        }
        Ok(None)
    }

    /// Solves the row of `leaving` for `entering`, whose coefficient there is one over `inverse`.
    fn pivot(&mut self, leaving: Variable, entering: Variable, inverse: &Number, meter: &Meter) -> Result<()> {
        let Some(place) = self.columns[leaving as usize].row.take() else { return Ok(()) };
        self.columns[entering as usize].row = Some(place);
        // This is zero, and has `entering` with the coefficient -1.
        let mut zero = combined(&[(leaving, inverse.clone())], &-inverse, &std::mem::take(&mut self.rows[place].1));
        let mut steps = self.rows.len() / 8 + cost(&zero);
        for (_, row) in &mut self.rows {
            if let Some(factor) = coefficient(row, entering) {
                *row = combined(row, factor, &zero);
                steps += 1 + cost(row);
            }
        }
        zero.retain(|(variable, _)| *variable != entering);
        self.rows[place] = (entering, zero);
        meter.spend(steps)
    }

    /// The values of the unknowns after a check, with an infinitesimal small enough for every bound.
    pub fn model(&self) -> Model {
        let mut small = Number::ONE;
        for Column { value, bounds: [low, high], .. } in &self.columns {
            let pairs = low.iter().map(|(low, _)| (low, value)).chain(high.iter().map(|(high, _)| (value, high)));
            for (less, more) in pairs.filter(|(less, more)| less.1 > more.1) {
                small = small.min((&more.0 - &less.0).over(&(&less.1 - &more.1)));
            }
        }
        let mut model = self.start.clone();
        model.extend(self.unknowns().map(|(unknown, value)| (unknown, &value.0 + &(&value.1 * &small))));
        model
    }

    /// Moves to other values, which must be within all bounds. `forms` names the variables of forms.
    pub fn move_to<'a>(&mut self, model: Model, forms: impl Iterator<Item = (Variable, &'a Form)>) {
        for (unknown, variable) in &self.unknowns {
            self.columns[*variable as usize].value =
                Value::exactly(model.get(unknown).cloned().unwrap_or(Number::ZERO));
        }
        self.start = model;
        for (variable, form) in forms {
            self.columns[variable as usize].value = self.value_of_form(form);
        }
    }
}
