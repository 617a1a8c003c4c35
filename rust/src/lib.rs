//! Sound constructive negation for logic programs.
//!
//! A [`Goal`] says that no values of some local variables make a Prolog goal true. Its [`Answer`]s
//! say the same with positive information about the other variables: bindings, [`Type`]s, solver
//! constraints, and a [`Residual`] for what has to wait.
//!
//! ```
//! use negsimp::{Context, Goal, Mode, Names};
//!
//! let context = Context::new();
//! context.consult("parked(van, bay1). parked(bike, bay3).")?;
//!
//! // Nothing is parked in Bay.
//! let mut names = Names::new();
//! let mut answers = Goal::parse(&context, "neg(parked(_, Bay))", &mut names, Mode::Branch)?;
//! let answer = answers.next().expect("some bay is free")?;
//! assert_eq!(answer.to_term().to_text(&names)?, "neg_eq(Bay,bay1,[]), neg_eq(Bay,bay3,[])");
//! assert!(answers.next().is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A host with terms of its own builds each [`Term`] directly, and calls [`Goal::step`] to supply
//! clauses on demand.
//!
//! The method is that of Lunjin Lu and John G. Cleary, "Simplifying Negative Goals Using Typed
//! Existence Properties", with Chan's rule for equations and clauses.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod answer;
mod arith;
mod budget;
mod builtin;
mod context;
mod definition;
mod digraph;
mod error;
mod explain;
mod frontier;
mod goal;
mod limits;
mod literal;
mod machine;
mod number;
mod program;
mod property;
mod render;
mod residual;
mod rewrite;
mod scope;
mod sqvt;
mod store;
mod symbol;
mod term;
mod text;
mod types;

pub use answer::{Answer, Constraint, Delay, Extracted, Typing};
pub use arith::Solver;
pub use builtin::Library;
pub use context::Context;
pub use definition::{Definition, Visibility};
pub use error::{Error, Result};
pub use goal::{Goal, Mode, Step};
pub use number::Number;
pub use property::{Property, PropertyKind};
pub use residual::Residual;
pub use symbol::{Symbol, SymbolKind};
pub use term::{Compound, Term, Var};
pub use text::{Names, TextError};
pub use types::Type;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
