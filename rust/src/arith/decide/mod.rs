//! Decision procedures for arithmetic, over formulas of their own. They know nothing of terms or the store.
//!
//! | To | Files, each using those after it |
//! |---|---|
//! | Eliminate linear quantifiers | `quantifiers`, `projection` |
//! | Shorten the result | `shorten`, `periodic` |
//! | Decide a formula without quantifiers | `search`, `circuit`, `clauses`, `theory`, `integers`, `lattice`, `simplex` |
//! | Eliminate a real of degree two | `quadratic`, `substitution` |
//! | Solve polynomials in one unknown | `univariate`, `roots`, `polynomial` |
//!
//! A *cube* is a conjunction of constraints. A *model* gives each unknown a value.

mod circuit;
mod clauses;
mod formula;
mod integers;
mod lattice;
mod periodic;
mod polynomial;
mod projection;
mod quadratic;
mod quantifiers;
mod roots;
mod search;
mod shorten;
mod simplex;
mod space;
mod substitution;
#[cfg(test)]
mod tests;
mod theory;
mod univariate;

use std::cell::Cell;

pub use formula::{Constraint, Cube, Formula, Sum, Unknown};
pub use polynomial::Polynomial;
pub use quadratic::eliminate_reals;
pub use quantifiers::{Elimination, free_unknowns};
pub use shorten::{cover, factored, partition, shortened};
pub use space::{Kind, Space};
pub use univariate::solved;

use crate::term::{Budget, Error, Result};

/// The highest degree of a polynomial that is multiplied out.
const HIGHEST_DEGREE: u32 = 256;
/// The procedures count in a finer unit than the budget's step.
const TICKS_PER_STEP: usize = 8;

/// The error for what the procedures give up on.
fn beyond_reach() -> Error {
    Error::resource("arithmetic")
}

/// The part of the budget that one procedure may use, in ticks.
pub struct Meter(Cell<usize>);

impl Meter {
    fn new(ticks: usize) -> Meter {
        Meter(Cell::new(ticks))
    }

    /// Does some work in at most `steps`, and charges the budget with what it took. `None` if it gave up.
    pub fn run<T>(budget: &Budget, steps: usize, work: impl FnOnce(&Meter) -> Result<T>) -> Option<T> {
        let ticks = steps.min(budget.left()).saturating_mul(TICKS_PER_STEP);
        let meter = Meter::new(ticks);
        let result = work(&meter);
        budget.charge((ticks - meter.0.get()) / TICKS_PER_STEP);
        result.ok()
    }

    #[inline]
    pub fn spend(&self, ticks: usize) -> Result<()> {
        self.0.set(self.0.get().saturating_sub(ticks));
        if self.0.get() == 0 { Err(beyond_reach()) } else { Ok(()) }
    }
}
