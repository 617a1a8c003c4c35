//! What a rule puts in the place of a negation.

use std::sync::Arc;

use crate::formula::{Atom, Literal};
use crate::term::Term;
use crate::types::Type;

/// Something that holds outside any negation.
#[derive(Clone)]
pub enum Told {
    Literal(Literal),
    Call(Arc<Call>),
    /// The goal that RT gives: a literal if it is pure, and otherwise a call.
    Complement(Arc<Call>),
    /// Exactly one of these holds.
    Choice(Vec<Vec<Told>>),
}

/// An atom that has left its negation.
pub struct Call {
    pub atom: Atom,
    pub inputs: Box<[(Term, Type)]>,
    /// The places of the outputs, each with a type if the property has several subtypes.
    pub outputs: Box<[(usize, Type)]>,
    pub may_fail: bool,
}
