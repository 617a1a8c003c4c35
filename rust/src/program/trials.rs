//! Calls on which to test an existence property.

use super::property::{Property, PropertyKind};
use crate::term::{Result, Term, with_arguments};
use crate::types::Type;

/// Seeds the inputs of [`Property::trials`], so that a check is repeatable.
const TRIAL_SEED: u64 = 2007;

impl Property {
    /// Up to `count` calls on which to test the property, small ones first.
    ///
    /// Each is `trial(Atom, Outputs, Expected)`. `Atom` has ground inputs and the variables
    /// `Outputs`. `Expected` has a list of the outputs' types for each subtype, or is the complement.
    pub fn trials(&self, count: usize) -> Result<Vec<Term>> {
        let column = |(place, of): (usize, &Term)| self.widest(of)?.samples(count, TRIAL_SEED + place as u64);
        let columns = self.inputs().map(column).collect::<Result<Vec<_>>>()?;
        let trial = |row: Vec<usize>| {
            let mut args: Vec<Term> = (0..self.arguments.len() as u32).map(Term::Var).collect();
            for (((place, _), column), pick) in self.inputs().zip(&columns).zip(row) {
                args[place] = column[pick].clone();
            }
            let expected = match self.kind {
                PropertyKind::Complement => self.complement_of(&args),
                _ => {
                    let subtypes = self.output_types(&args, &|_| Type::ANY)?;
                    Term::list(subtypes.iter().map(|types| Term::list(types.iter().map(Type::to_term))))
                }
            };
            let outputs = Term::list(self.outputs().map(|(place, _)| args[place].clone()).collect::<Vec<_>>());
            Ok(Term::app("trial", [with_arguments(self.head(), args), outputs, expected]))
        };
        rows(&columns.iter().map(Vec::len).collect::<Vec<_>>(), count).into_iter().map(trial).collect()
    }
}

/// Distinct picks from columns of these lengths: all the early combinations, then a seeded spread.
fn rows(lengths: &[usize], count: usize) -> Vec<Vec<usize>> {
    let corner = |side: usize| lengths.iter().fold(1usize, |all, length| all.saturating_mul(side.min(*length)));
    let everything = corner(usize::MAX) <= count;
    let side =
        if everything { count } else { (1..=count).take_while(|side| corner(*side) <= count / 2).last().unwrap_or(1) };
    let mut rows: Vec<Vec<usize>> = vec![Vec::new()];
    for length in lengths {
        rows =
            rows.iter().flat_map(|row| (0..side.min(*length)).map(move |pick| [row, &[pick][..]].concat())).collect();
    }
    let mut random = fastrand::Rng::with_seed(TRIAL_SEED);
    for _ in 0..if everything { 0 } else { count * 20 } {
        let row: Vec<usize> = lengths.iter().map(|length| random.usize(..*length)).collect();
        if rows.len() < count && !rows.contains(&row) {
            rows.push(row);
        }
    }
    rows.sort_by_key(|row| row.iter().sum::<usize>());
    rows
}
