//! The search, the frontier of answers, and the talk with the host.
//!
//! The search puts a negation in normal form: a conjunction of leaves, which are negations with no
//! disjunction, no solvable equation on a local, and no atom that could be unfolded. The frontier
//! turns those leaves into answers.

mod answer;
mod answer_sets;
mod arithmetic;
mod atoms;
mod emit;
mod explain;
mod frontier;
mod goal;
mod host;
mod leaves;
mod nested;
mod ordered;
mod path;
mod postpone;
mod residual;
mod search;
mod sibling;
mod solutions;
mod state;
mod tell;
mod values;

pub use answer::{Answer, Constraint, Delay, Extracted, Typing};
pub(crate) use frontier::Frontier;
pub(crate) use goal::Task;
pub use goal::{Goal, Mode, Step};
pub use residual::Residual;
