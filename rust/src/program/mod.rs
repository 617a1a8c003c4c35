//! Clauses, the call graph and existence properties: what holds of a program whatever the goal.

mod analysis;
mod builtin;
mod clause_body;
mod clause_facts;
mod context;
mod cuts;
mod definition;
mod grammar;
mod inference;
mod predicates;
mod property;
mod run;
mod run_builtins;
mod trials;

pub(crate) use analysis::Analysis;
pub(crate) use builtin::{Builtin, desugar, extend, is_volatile, negation_parts};
pub use context::Context;
pub(crate) use context::Declarations;
pub(crate) use cuts::{Alternative, cuts, has_one_solution, ordered_choice, without_cuts};
pub(crate) use definition::Clause;
pub use definition::{Definition, Visibility};
pub(crate) use grammar::grammar_body;
pub(crate) use predicates::{Key, Known, Missing, Predicate, Predicates, Program, key_of};
pub use property::{Property, PropertyKind};
