//! Lists the values of one integer, where constraints with remainders would say the same at more length.
//!
//! Remainders are bounded and periodic. So outside a window around the constants, a formula in one
//! integer repeats itself, and a table of the window and of one period on each side tells all.

use super::Meter;
use super::formula::{Constraint, Cube, Formula, Sum, Unknown, coefficient};
use super::space::{Kind, Model, Space, trimmed};
use crate::term::{Number, Result};
use crate::types::{Cut, Line};

/// The most constraints that are evaluated for one table.
const LARGEST_TABLE: usize = 16_000;
/// A plain set with up to this many cuts is preferred to any formula, as it becomes a domain.
const PLAIN_CUTS: usize = 24;

/// Replaces the cubes about one integer alone by shorter ones, where a table shows any.
pub fn tabulated(cubes: Vec<Cube>, context: &Formula, space: &mut Space, meter: &Meter) -> Result<Vec<Cube>> {
    let mut groups: Vec<(Unknown, Vec<Cube>)> = Vec::new();
    let mut result = Vec::new();
    for cube in cubes {
        match space.support(&cube)[..] {
            [only] if *space.kind(only) == Kind::Integer => match groups.iter_mut().find(|(other, _)| *other == only) {
                Some((_, group)) => group.push(cube),
                None => groups.push((only, vec![cube])),
            },
            _ => result.push(cube),
        }
    }
    for (unknown, group) in groups {
        let domain = context.conjuncts().iter().find_map(|part| match part {
            Formula::In(constraint) if constraint.form == Sum::of(unknown).form => Some(constraint.values.clone()),
            _ => None,
        });
        let size = |cubes: &[Cube]| cubes.iter().flatten().map(|constraint| space.size(constraint)).sum::<usize>();
        let before = size(&group);
        match Table::new(unknown, &group, domain.unwrap_or_else(Line::all), space, meter)? {
            Some(table) => {
                let listed = table.cubes(space);
                let is_plain = |c: &Constraint| c.form[0].0 == unknown && c.values.cut_count() <= PLAIN_CUTS;
                let after: usize = listed.iter().flatten().map(|constraint| space.size(constraint)).sum();
                result.extend(if after < before || listed.iter().flatten().all(is_plain) { listed } else { group });
            }
            None => result.extend(group),
        }
    }
    Ok(result)
}

struct Table {
    unknown: Unknown,
    domain: Line,
    first: Number,
    truths: Vec<bool>,
    /// The first and the last so many truths repeat outwards. Zero if the table covers the domain.
    period: usize,
}

/// A period of a defined unknown in the one integer that it depends on. Zero if it has none.
fn period_of(unknown: Unknown, space: &Space) -> Number {
    match space.kind(unknown) {
        Kind::Remainder(sum, modulus) => {
            sum.form.iter().fold(modulus.clone(), |all, (inner, _)| all.lcm(&period_of(*inner, space)))
        }
        Kind::Monomial(_) => Number::ZERO,
        _ => Number::ONE,
    }
}

impl Table {
    fn new(unknown: Unknown, cubes: &[Cube], domain: Line, space: &Space, meter: &Meter) -> Result<Option<Table>> {
        let constraints = || cubes.iter().flatten();
        let period =
            constraints().flat_map(|c| &c.form).fold(Number::ONE, |all, (part, _)| all.lcm(&period_of(*part, space)));
        if period <= Number::ONE {
            return Ok(None);
        }
        let mut turns = Vec::new();
        for constraint in constraints() {
            let Some(factor) = coefficient(&constraint.form, unknown) else { continue };
            let rest = space.range(&Sum::of_form(&constraint.form).without(unknown).form).unwrap_or_default().ends();
            for cut in constraint.values.intervals().flat_map(|(low, high)| low.into_iter().chain(high)) {
                turns.extend(rest.0.iter().chain(&rest.1).map(|end| (&cut.at - &end.at).over(factor).floor()));
            }
        }
        let margin = &period + &2.into();
        let (low, high) = (
            turns.iter().min().unwrap_or(&Number::ZERO) - &margin,
            turns.iter().max().unwrap_or(&Number::ZERO) + &margin,
        );
        let most = LARGEST_TABLE / constraints().count();
        let count =
            |low: &Number, end: &Number| usize::try_from((end - low).to_i64()?).ok().filter(|count| *count <= most);
        let whole = match domain.ends() {
            (Some(low), Some(end)) => {
                count(&low.at, &end.at).filter(|count| *count <= 256).map(|count| (low.at, count, 0))
            }
            _ => None,
        };
        let window = || Some((low.clone(), count(&low, &high)?, count(&Number::ZERO, &period)?));
        let Some((first, length, period)) = whole.or_else(window) else { return Ok(None) };
        meter.spend(length * constraints().count() / 2)?;
        let mut point = Model::default();
        let truth = |offset: usize| {
            point.insert(unknown, &first + &(offset as i64).into());
            cubes.iter().any(|cube| cube.iter().all(|constraint| space.holds(constraint, &point)))
        };
        let truths = (0..length).map(truth).collect();
        Ok(Some(Table { unknown, domain, first, truths, period }))
    }

    fn at(&self, offset: usize) -> Number {
        &self.first + &(offset as i64).into()
    }

    /// The true values at these offsets, or their remainders.
    fn members(&self, offsets: std::ops::Range<usize>, modulus: Option<&Number>) -> Line {
        let values = offsets.filter(|offset| self.truths[*offset]).map(|offset| self.at(offset));
        Line::points(values.map(|value| modulus.map_or(value.clone(), |modulus| value.modulo(modulus))).collect())
            .integral()
    }

    fn cubes(&self, space: &mut Space) -> Vec<Cube> {
        let (length, period, truths) = (self.truths.len(), self.period, &self.truths);
        let mut tails: Vec<(Line, std::ops::Range<usize>)> = Vec::new();
        let (mut start, mut end) = (0, length);
        if period > 0 {
            start = (period..length).find(|at| truths[*at] != truths[at - period]).unwrap_or(length);
            end = (start..length - period).rfind(|at| truths[*at] != truths[at + period]).map_or(start, |at| at + 1);
            if start == length {
                tails.push((Line::all(), 0..period));
            } else {
                tails.push((Line::ending(Cut::below(self.at(start))), 0..period));
                tails.push((Line::starting(Cut::below(self.at(end))), length - period..length));
            }
        }
        let mut plain = self.members(start..end, None);
        let mut cubes = Vec::new();
        for (reach, offsets) in tails.into_iter().filter(|(reach, _)| !reach.and(&self.domain).is_empty()) {
            let pattern = &truths[offsets.clone()];
            let repeats = |step: &usize| period % step == 0 && pattern[*step..] == pattern[..period - step];
            let modulus = Number::from((1..period).find(repeats).unwrap_or(period) as i64);
            let remainder = space.remainder(&Sum::of(self.unknown), &modulus);
            match space.constraint(&remainder, &self.members(offsets, Some(&modulus))) {
                Ok(residues) => cubes.push(self.within(&reach).into_iter().chain([residues]).collect()),
                Err(true) => plain = plain.or(&reach),
                Err(false) => {}
            }
        }
        if !plain.and(&self.domain).is_empty() {
            cubes.push(self.within(&plain).into_iter().collect());
        }
        cubes
    }

    /// `None` if the values cover the domain's range.
    fn within(&self, values: &Line) -> Option<Constraint> {
        let values = trimmed(values, &self.domain.hull());
        (!values.is_all()).then(|| Constraint { form: Sum::of(self.unknown).form, values })
    }
}
