//! Puts a negation in normal form: a conjunction of negations whose bodies have no disjunction,
//! no solvable equation on a local, and no atom that could be unfolded.

mod control;
mod evaluate;
mod explore;
mod leaves;
mod nested;
mod unfold;

pub(crate) use control::grammar_body;
pub(crate) use explore::{Branch, Split, Visit};
pub(crate) use nested::complement;
