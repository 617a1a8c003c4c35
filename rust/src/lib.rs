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

mod arith;
mod engine;
mod formula;
mod plan;
mod program;
mod rules;
mod solve;
mod term;
#[cfg(test)]
mod testing;
mod text;
mod types;

pub use engine::Decision;
pub use formula::{Library, Solver};
pub use program::{Context, Definition, Property, PropertyKind, Visibility};
pub use solve::{Answer, Constraint, Delay, Extracted, Goal, Mode, Residual, Step, Typing};
pub use term::{Compound, Error, Number, Result, Symbol, SymbolKind, Term, Var};
pub use text::{Names, TextError};
pub use types::Type;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
