//! Arithmetic constraints: reading them, and eliminating their locals.
//!
//! Whatever its solver, a constraint becomes [`Linear`] literals, each saying that a sum lies in a
//! set of numbers, and [`Product`] literals for multiplication over the reals.

mod cases;
mod constraints;
mod expression;
mod inequalities;
mod linear;
mod product;
mod project;
mod write;

pub(crate) use constraints::{comparison, is_constraint, own_constraint};
pub(crate) use linear::{Form, Linear, Sum};
pub(crate) use product::Product;
pub(crate) use write::{domain, write_linear};

use crate::Type;
use crate::types::{INTEGER, REAL};

/// Whose arithmetic a constraint is written in, and where its negation goes back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Solver {
    /// CLP(FD).
    Integers,
    /// CLP(Q).
    Rationals,
    /// CLP(R).
    Floats,
    /// `sq/2`, `add/3` and `mul/3`, which the core solves itself.
    Own,
}

impl Solver {
    /// The values that its variables may take.
    pub(crate) fn numbers(self) -> &'static Type {
        if self == Solver::Integers { &INTEGER } else { &REAL }
    }

    /// A solver for a constraint derived from one of each.
    pub(crate) fn with(self, other: Solver) -> Solver {
        if self == other { self } else { Solver::Own }
    }
}
