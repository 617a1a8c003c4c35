//! Decision procedures, over formulas of their own.
#![allow(dead_code)]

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

use crate::Error;

/// The highest degree of a polynomial that is multiplied out.
const HIGHEST_DEGREE: u32 = 256;

fn beyond_reach() -> Error {
    Error::resource("rewriting_steps")
}

pub struct Budget(std::cell::Cell<usize>);
impl Budget {
    pub fn new(steps: usize) -> Budget {
        Budget(steps.into())
    }
    pub fn left(&self) -> usize {
        self.0.get()
    }
    pub fn spend(&self, steps: usize) -> crate::Result<()> {
        self.0.set(self.0.get().saturating_sub(steps));
        if self.0.get() == 0 { Err(beyond_reach()) } else { Ok(()) }
    }
}
