//! Lenstra, Lenstra and Lovász's basis reduction.
//!
//! Branch and bound is lost in a thin, slanted region. In a reduced basis of the integers the same
//! region is nearly a box, and thinnest along the last variable. Floats only guide the choice of basis:
//! the change itself is exact and can be undone, whatever they round to.

use super::Meter;
use crate::term::Result;

/// No entry of a change of basis grows past this.
const LARGEST_ENTRY: f64 = 1e12;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(vector: &mut [f64], factor: f64, other: &[f64]) {
    vector.iter_mut().zip(other).for_each(|(own, other)| *own -= factor * other);
}

/// Short vectors that span the same lattice, each as its integer coefficients on the given ones.
pub fn reduce(mut vectors: Vec<Vec<f64>>, meter: &Meter) -> Result<Vec<Vec<i64>>> {
    let count = vectors.len();
    let unit = |own: usize| (0..count).map(|place| f64::from(place == own)).collect::<Vec<f64>>();
    let mut basis: Vec<Vec<f64>> = (0..count).map(unit).collect();
    // The part of each vector so far that is square to those before it, and the square of its length.
    let mut upright: Vec<(Vec<f64>, f64)> = Vec::new();
    'reduce: for _ in 0..64 * count {
        let place = upright.len();
        let Some(mut rest) = vectors.get(place).cloned() else { break };
        meter.spend(1 + place * rest.len() / 32)?;
        let mut along_last = 0.0;
        for (earlier, (direction, square)) in upright.iter().enumerate().rev() {
            let share = dot(&vectors[place], direction) / square;
            let whole = share.round();
            if !basis[place]
                .iter()
                .zip(&basis[earlier])
                .all(|(own, other)| own.abs() + (whole * other).abs() < LARGEST_ENTRY)
            {
                break 'reduce;
            }
            for rows in [&mut vectors, &mut basis] {
                let (before, own) = rows.split_at_mut(place);
                subtract(&mut own[0], whole, &before[earlier]);
            }
            let along = dot(&rest, direction) / square;
            subtract(&mut rest, along, direction);
            along_last = if earlier + 1 == place { share - whole } else { along_last };
        }
        let square = dot(&rest, &rest);
        if upright.pop_if(|(_, last)| square < (0.9 - along_last * along_last) * *last).is_some() {
            vectors.swap(place, place - 1);
            basis.swap(place, place - 1);
        } else {
            upright.push((rest, square));
        }
    }
    Ok(basis.into_iter().map(|vector| vector.into_iter().map(|entry| entry as i64).collect()).collect())
}
