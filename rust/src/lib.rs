//! Sound constructive negation for logic programs.
//!
//! A [`Goal`] says that no values of some local variables make a Prolog goal true. Its [`Answer`]s
//! say the same with positive information about the other variables: bindings, [`Type`]s, solver
//! constraints, and a [`Residual`] for what has to wait.
//!
//! ```
//! use negsimp::{Context, Goal, Mode, Term};
//!
//! let context = Context::new();
//! context.add_clause(&Term::app("banned", [Term::atom("tin")]))?;
//!
//! let goal = Term::app("banned", [Term::Var(0)]);
//! let answers = Goal::new(&context, &goal, &Term::NIL, Mode::Branch)?.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(answers[0].to_term(), Term::app("neg_eq", [Term::Var(0), Term::atom("tin"), Term::NIL]));
//! # Ok::<(), negsimp::Error>(())
//! ```
//!
//! The method is that of Lunjin Lu and John G. Cleary, "Simplifying Negative Goals Using Typed
//! Existence Properties", with Chan's rule for equations and clauses.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod answer;
mod arith;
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
mod term;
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
pub use term::{Compound, Symbol, SymbolKind, Term, Var};
pub use types::Type;

impl std::fmt::Display for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{self:?}")
    }
}
