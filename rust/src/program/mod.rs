//! Clauses, the call graph and existence properties: what holds of a program whatever the goal.

mod analysis;
mod builtin;
mod context;
mod cuts;
mod definition;
mod grammar;
mod predicates;
mod property;
mod trials;

pub(crate) use analysis::Analysis;
pub(crate) use builtin::{Builtin, desugar, extend};
pub use context::Context;
pub(crate) use context::Declarations;
pub(crate) use cuts::{Alternative, cuts, has_one_solution, ordered_choice, without_cuts};
pub(crate) use definition::Clause;
pub use definition::{Definition, Visibility};
pub(crate) use grammar::grammar_body;
pub(crate) use predicates::{Key, Known, Missing, Predicate, Predicates, Program, key_of};
pub use property::{Property, PropertyKind};
