//! Arithmetic constraints: reading them, and eliminating their locals.
//!
//! Whatever its solver, a constraint becomes linear literals, each saying that a sum lies in a set of
//! numbers, and products for multiplication over the reals. All of it works on a store alone.

mod cases;
mod constraints;
mod decide;
mod eliminate;
mod expression;
mod global;
mod inequalities;
mod normal_form;
mod operations;
mod problem;
mod product;
mod project;
mod reify;
mod shorten;
mod translate;

pub(crate) use cases::propose_split;
pub(crate) use constraints::{
    comparison, is_constraint, looks_arithmetic, own_constraint, read_constraint, read_unguarded,
};
pub(crate) use decide::Meter;
pub(crate) use eliminate::Task;
pub(crate) use global::is_global_constraint;
pub(crate) use normal_form::visit_linear;
pub(crate) use product::{bound_sum, visit_product};
pub(crate) use project::{Progress, Projection};
pub(crate) use reify::reify;
pub(crate) use shorten::{Cases, arithmetic_cases, shorten_leaves};
