//! The formulas that rewriting works on, and the store that holds their variables' values and types.
//!
//! Nothing here knows what a clause is.

mod branch;
mod digraph;
mod linear;
mod literal;
mod render;
mod solver;
mod store;
mod trace;
mod write;

pub(crate) use branch::{Branch, Split, Visit};
pub(crate) use digraph::Digraph;
pub(crate) use linear::{Form, Linear, Product, Sum, interval_sum, is_partial};
pub(crate) use literal::{Atom, Descent, History, Literal, Module, Negation, Stay, complement, not, qualify};
pub(crate) use render::{Renderer, when_ground, written_locals};
pub(crate) use solver::LibraryModules;
pub use solver::{Library, Solver};
pub(crate) use store::{Fixity, Mark, Presumption, Store};
pub(crate) use write::{domain, write_linear};
