//! Decides any formula of polynomials in one unknown.
//!
//! The roots cut the line into cells, and the formula has one truth in each. An irrational bound is
//! written exactly, as the sign of its polynomial: `x >= sqrt(2)` is `x > 0` and `x*x >= 2`.

use super::Meter;
use super::formula::{Constraint, Formula, Sum, Unknown};
use super::polynomial::Polynomial;
use super::roots::{Isolated, Root, Univariate, all_roots};
use super::space::Space;
use crate::term::{Number, Result};
use crate::types::{Cut, Line};

/// An interval with rational ends, and the cells in it: one, or three around an irrational root.
struct Region {
    extent: Line,
    /// For each cell, the truth and a number in it or next to it.
    cells: Vec<(bool, Number)>,
    root: Option<Isolated>,
}

fn univariate(constraint: &Constraint, unknown: Unknown, offset: &Number, space: &Space) -> Univariate {
    let coefficients = Polynomial::of_form(&constraint.form, space).shifted(&-offset).coefficients(unknown);
    Univariate::new(coefficients.iter().map(|coefficient| coefficient.as_constant().unwrap_or(Number::ZERO)).collect())
}

fn cuts(constraint: &Constraint) -> Vec<Number> {
    let mut all: Vec<Number> =
        constraint.values.intervals().flat_map(|(a, b)| a.into_iter().chain(b)).map(|cut| cut.at).collect();
    all.dedup();
    all
}

/// A number with a small denominator, strictly between two others.
fn simple_between(low: &Number, high: &Number) -> Number {
    let mut scale = Number::ONE;
    loop {
        let (least, greatest) = (&(low * &scale).floor() + &Number::ONE, &(high * &scale).ceil() - &Number::ONE);
        if least <= greatest {
            return Number::ZERO.clamp(least, greatest).over(&scale);
        }
        scale = &scale * &10.into();
    }
}

fn regions(formula: &Formula, unknown: Unknown, space: &Space, meter: &Meter) -> Result<Vec<Region>> {
    let constraints = formula.constraints();
    let boundaries =
        constraints.iter().flat_map(|c| cuts(c).into_iter().map(|cut| univariate(c, unknown, &cut, space)));
    let mut roots = all_roots(boundaries, meter)?;
    for root in &mut roots {
        // No integer is then left inside an interval, nor one that is nearly so between two.
        while let Root::Irrational(isolated) = root
            && (isolated.low.floor() != isolated.high.floor() || isolated.low.is_integer())
        {
            isolated.halve(meter)?;
        }
    }
    let truth = |x: &Number, root: Option<&Isolated>| -> Result<(bool, Number)> {
        let value = formula.map(&mut |constraint| -> Result<Formula> {
            meter.spend(4 * constraint.form.len())?;
            for cut in cuts(constraint) {
                if let Some(root) = root
                    && root.of.divides(&univariate(constraint, unknown, &cut, space), meter)?
                {
                    return Ok(constraint.values.contains(&cut).into());
                }
            }
            Ok(constraint.values.contains(&univariate(constraint, unknown, &Number::ZERO, space).at(x, meter)?).into())
        })?;
        Ok((value.truth() == Some(true), x.clone()))
    };
    let plain = |low: Option<Cut>, high: Option<Cut>| -> Result<Region> {
        let inside = match (&low, &high) {
            (Some(low), Some(high)) => (&low.at + &high.at).over(&2.into()),
            (Some(low), None) => &low.at + &Number::ONE,
            (None, high) => high.as_ref().map_or(Number::ZERO, |high| &high.at - &Number::ONE),
        };
        Ok(Region { extent: Line::interval(low, high), cells: vec![truth(&inside, None)?], root: None })
    };
    let (mut regions, mut start, mut is_after_irrational) = (Vec::new(), None, false);
    for (place, root) in roots.iter().enumerate() {
        match root {
            Root::Rational(at) => {
                if !is_after_irrational {
                    regions.push(plain(start, Some(Cut::below(at.clone())))?);
                }
                regions.push(plain(Some(Cut::below(at.clone())), Some(Cut::above(at.clone())))?);
                start = Some(Cut::above(at.clone()));
            }
            Root::Irrational(isolated) => {
                let end = roots.get(place + 1).map(|next| match next {
                    Root::Rational(at) => Cut::below(at.clone()),
                    Root::Irrational(next) => Cut::above(simple_between(&isolated.high, &next.low)),
                });
                let Isolated { low, high, .. } = isolated;
                let cells = vec![truth(low, None)?, truth(low, Some(isolated))?, truth(high, None)?];
                regions.push(Region {
                    extent: Line::interval(start, end.clone()),
                    cells,
                    root: Some(isolated.clone()),
                });
                start = end;
            }
        }
        is_after_irrational = matches!(root, Root::Irrational(_));
    }
    if !is_after_irrational {
        regions.push(plain(start, None)?);
    }
    Ok(regions)
}

/// The integers that satisfy a formula with no quantifier and no other unknown.
fn integers(regions: &[Region]) -> Line {
    let members = |region: &Region| match &region.cells[..] {
        [(before, at), _, (after, _)] => {
            let below = Line::ending(Cut::below(at.clone()));
            region.extent.merge(&below, |inside, is_below| inside && if is_below { *before } else { *after })
        }
        [(true, _)] => region.extent.clone(),
        _ => Line::default(),
    };
    Line::union(regions.iter().map(members).collect()).integral()
}

/// Whether some value satisfies a formula that has no quantifier and no other unknown.
pub fn has_solution(formula: &Formula, unknown: Unknown, space: &Space, meter: &Meter) -> Result<bool> {
    let regions = regions(formula, unknown, space, meter)?;
    Ok(match space.is_integer(unknown) {
        true => !integers(&regions).is_empty(),
        false => regions.iter().flat_map(|region| &region.cells).any(|(truth, _)| *truth),
    })
}

impl Region {
    /// The sign of a polynomial in each cell, as -1, 0 or 1.
    fn signs(&self, polynomial: &Univariate, meter: &Meter) -> Result<Vec<i64>> {
        let is_own = self.root.as_ref().is_some_and(|root| root.of == *polynomial);
        let sign = |(place, (_, at)): (usize, &(bool, Number))| {
            Ok(if is_own && place == 1 { 0 } else { polynomial.at(at, meter)?.cmp(&Number::ZERO) as i64 })
        };
        self.cells.iter().enumerate().map(sign).collect()
    }

    fn is_true(&self) -> bool {
        self.cells.iter().all(|(truth, _)| *truth)
    }
}

/// The numbers that have one of these signs.
pub fn with_signs(signs: impl IntoIterator<Item = i64>) -> Line {
    let part = |sign| match sign {
        ..0 => Line::ending(Cut::below(Number::ZERO)),
        0 => Line::point(Number::ZERO),
        _ => Line::starting(Cut::above(Number::ZERO)),
    };
    signs.into_iter().fold(Line::default(), |all, sign| all.or(&part(sign)))
}

/// A short formula that means the same. It is linear unless a real unknown has an irrational bound.
pub fn solved(formula: &Formula, unknown: Unknown, space: &mut Space, meter: &Meter) -> Result<Formula> {
    let regions = regions(formula, unknown, space, meter)?;
    if space.is_integer(unknown) {
        return Ok(space.within(&Sum::of(unknown), &integers(&regions)));
    }
    let (mut parts, mut covered) = (Vec::new(), Line::default());
    for region in regions.iter().filter(|region| !region.is_true()) {
        let Some(Isolated { of, .. }) = region.root.as_ref().filter(|_| region.extent.and(&covered).is_empty()) else {
            continue;
        };
        let own = region.signs(of, meter)?;
        let wanted: Vec<i64> =
            own.into_iter().zip(&region.cells).filter(|(_, cell)| cell.0).map(|(sign, _)| sign).collect();
        if wanted.is_empty() {
            continue;
        }
        // Where those signs imply the formula, and where they mean just the same.
        let (mut sound, mut exact) = (Line::default(), Line::default());
        for other in &regions {
            let has_sign = other.signs(of, meter)?.into_iter().map(|sign| wanted.contains(&sign));
            let pairs: Vec<(bool, bool)> = has_sign.zip(other.cells.iter().map(|(truth, _)| *truth)).collect();
            if pairs.iter().all(|(has_sign, truth)| !has_sign || *truth) {
                sound = sound.or(&other.extent);
            }
            if pairs.iter().all(|(has_sign, truth)| has_sign == truth) {
                exact = exact.or(&other.extent);
            }
        }
        let mut stretches = sound.intervals().map(|(low, high)| Line::interval(low, high));
        let stretch = stretches.find(|stretch| !stretch.and(&region.extent).is_empty()).unwrap_or_default();
        covered = covered.or(&stretch.and(&exact));
        let terms = of.0.iter().zip(0..);
        let polynomial = terms
            .fold(Polynomial::default(), |sum, (factor, power)| sum.plus(factor, &Polynomial::power(unknown, power)));
        parts.push(Formula::all([
            space.within(&Sum::of(unknown), &stretch),
            polynomial.within(&with_signs(wanted), space),
        ]));
    }
    let plain =
        Line::union(regions.iter().filter(|region| region.is_true()).map(|region| region.extent.clone()).collect());
    let needed =
        plain.intervals().map(|(low, high)| Line::interval(low, high)).filter(|part| !part.minus(&covered).is_empty());
    parts.insert(0, space.within(&Sum::of(unknown), &Line::union(needed.collect())));
    Ok(Formula::any(parts))
}
