//! Conditional compilation: `if/1`, `elif/1`, `else/0` and `endif/0`.
//!
//! The conditions see a SWI-Prolog with unbounded integers, no threads, and no file but this one.

use super::{Indicator, Source, directive, unqualified};
use crate::program::Builtin;
use crate::term::deep;
use crate::{Error, Result, Term};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Reading,
    /// No condition has held so far.
    Seeking,
    /// An earlier branch was read, or the whole lies in a branch that is skipped.
    Finished,
}

/// The open `if`s, outermost first, with their offsets.
#[derive(Default)]
pub struct Branches(Vec<(usize, State)>);

impl Branches {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|(_, state)| *state != State::Reading)
    }

    pub fn unclosed(&self) -> Option<usize> {
        self.0.last().map(|(offset, _)| *offset)
    }
}

impl Source {
    /// Acts on the directive if it is one of the four, and says whether it is.
    pub(super) fn branch(&mut self, goal: &Term) -> Result<bool> {
        let (offset, state) = match goal.parts() {
            ("if", [_]) => (self.offset, if self.branches.is_skipping() { State::Finished } else { State::Seeking }),
            ("elif", [_]) | ("else" | "endif", []) => {
                self.branches.0.pop().ok_or_else(|| Error::domain("directive", goal).with_hint("no if is open"))?
            }
            _ => return Ok(false),
        };
        let state = match (goal.parts(), state) {
            (("endif", _), _) => return Ok(true),
            ((_, [condition]), State::Seeking) if !self.holds(condition)? => State::Seeking,
            (_, State::Seeking) => State::Reading,
            _ => State::Finished,
        };
        self.branches.0.push((offset, state));
        Ok(true)
    }

    fn holds(&self, condition: &Term) -> Result<bool> {
        let refused = || Error::domain("condition", condition).with_hint("no goal is run while a text is read");
        deep(|| match condition.parts() {
            ("true", []) => Ok(true),
            ("fail" | "false", []) => Ok(false),
            (",", [first, second]) => Ok(self.holds(first)? && self.holds(second)?),
            (";" | "|", [first, second]) if first.parts().0 != "->" => Ok(self.holds(first)? || self.holds(second)?),
            ("\\+", [inner]) => Ok(!self.holds(inner)?),
            ("exists_source", [file]) => Ok(directive::is_built_in_library(file)),
            ("current_prolog_flag", [flag, value]) if flag.is_ground() && value.is_ground() => {
                Ok(matches!((flag.parts().0, value.parts().0), ("dialect", "swi") | ("bounded", "false")))
            }
            ("current_predicate", [named]) => Ok(self.defines(&directive::indicator(unqualified(named).1)?)),
            ("predicate_property", [head, property]) if property.parts().0 == "defined" => {
                let head = unqualified(head).1;
                Ok(self.defines(&(head.callable_name().ok_or_else(refused)?.clone(), head.args().len())))
            }
            _ => Err(refused()),
        })
    }

    fn defines(&self, wanted: &Indicator) -> bool {
        let (name, arity) = (wanted.0.name(), wanted.1);
        let is_known = Builtin::fixed(name, arity).is_some() || Builtin::default_library(name, arity).is_some();
        is_known || self.clauses().any(|clause| clause.indicator() == *wanted)
    }
}
