//! Prolog text, in SWI-Prolog's syntax.

mod anonymous;
mod consult;
mod error;
mod lexer;
mod names;
mod numeral;
mod operators;
mod parser;
#[cfg(test)]
mod tests;
mod writer;

use std::fmt;
use std::str::FromStr;

pub(crate) use consult::qualified_name;
pub use error::TextError;
pub(crate) use lexer::Quoted;
pub use names::Names;

use crate::{Context, Goal, Mode, Result, Term};
use parser::Parser;

impl Term {
    /// Reads one term, whose final full stop is optional. The operators are SWI-Prolog's and CLP(FD)'s.
    ///
    /// Variables are looked up in `names`, and new ones are added to it. A failure adds none.
    ///
    /// ```
    /// use negsimp::{Names, Term};
    ///
    /// let mut names = Names::new();
    /// let term = Term::parse("Age in 0..0x78 % years", &mut names)?;
    /// assert_eq!(names.variable("Age"), Some(0));
    /// assert_eq!(term.to_text(&names)?, "in(Age,..(0,120))");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(text: &str, names: &mut Names) -> std::result::Result<Term, TextError> {
        names.unless_failing(|names| Parser::new(text, names).only_term())
    }

    /// The text that SWI-Prolog reads as this term, with no library loaded. It is one line, to which
    /// a full stop may be added. A variable with no name is written as `_` and its number.
    ///
    /// A foreign constant has no text, and a text of more than 256 MiB is a resource error.
    pub fn to_text(&self, names: &Names) -> Result<String> {
        writer::exact(self, names)
    }
}

/// Reads a term whose variable names do not matter.
impl FromStr for Term {
    type Err = TextError;

    fn from_str(text: &str) -> std::result::Result<Term, TextError> {
        Term::parse(text, &mut Names::new())
    }
}

/// Writes the term for a person, with CLP(FD)'s operators, and cuts a long one short.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&writer::abridged(self))
    }
}

impl Goal {
    /// Reads a negation that [`Goal::from_term`] takes. As in a source file, `_` is local to the
    /// negation around it, and so is a `_Name` that occurs nowhere else. The operators are those that
    /// the context's texts have left in force.
    pub fn parse(context: &Context, text: &str, names: &mut Names, mode: Mode) -> std::result::Result<Goal, TextError> {
        read_negation(context, text, names, |negation, names| {
            let mut goal = Goal::from_term(context, negation, mode)?;
            goal.reserve_variables(names.count()).map(|()| goal)
        })
    }
}

/// Reads a negation with the context's operators, and gives an error in what is made of it a place.
pub(crate) fn read_negation<T>(
    context: &Context,
    text: &str,
    names: &mut Names,
    make: impl FnOnce(&Term, &Names) -> Result<T>,
) -> std::result::Result<T, TextError> {
    names.unless_failing(|names| {
        let earlier = names.count();
        let mut parser = Parser::new(text, names);
        parser.operators = consult::operators(context);
        let start = parser.next_offset()?;
        let negation = parser.only_term()?;
        let negation = anonymous::localise(&negation, &|var| var as usize >= earlier && names.is_anonymous(var));
        make(&negation, names).map_err(|cause| TextError::new(cause, text, start))
    })
}

/// The terms of a text, each with its variables numbered from zero.
pub(crate) fn read_terms(text: &str) -> std::result::Result<Vec<Term>, TextError> {
    let (mut names, mut terms) = (Names::new(), Vec::new());
    let mut parser = Parser::new(text, &mut names);
    while !parser.at_end()? {
        terms.push(parser.sentence()?);
        parser.names.truncate(0);
    }
    Ok(terms)
}
