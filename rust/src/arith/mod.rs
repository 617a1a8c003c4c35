//! Arithmetic constraints: reading them, and eliminating their locals.
//!
//! Whatever its solver, a constraint becomes linear literals, each saying that a sum lies in a set of
//! numbers, and products for multiplication over the reals. All of it works on a store alone.

mod cases;
mod constraints;
mod expression;
mod inequalities;
mod normal_form;
mod product;
mod project;
mod reify;

pub(crate) use cases::propose_split;
pub(crate) use constraints::{comparison, is_constraint, own_constraint, read_constraint};
pub(crate) use normal_form::visit_linear;
pub(crate) use product::{bound_sum, visit_product};
pub(crate) use project::{Progress, Projection};
pub(crate) use reify::reify;
