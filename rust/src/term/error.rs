//! Errors, in the shape of ISO Prolog's.

use std::fmt;

use crate::Term;

/// The result of an operation that checks its input or has a limit.
pub type Result<T> = std::result::Result<T, Error>;

/// Bad input, or a limit that was passed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<(Term, &'static str)>);

impl Error {
    /// The ISO error term, such as `type_error(callable, 3)`. It names the culprit.
    pub fn formal(&self) -> &Term {
        &self.0.0
    }

    /// Advice for a person; may be empty.
    pub fn hint(&self) -> &str {
        self.0.1
    }

    /// Whether a limit was passed, rather than the input being wrong.
    pub fn is_resource(&self) -> bool {
        self.formal().parts().0 == "resource_error"
    }

    pub(crate) fn new(formal: Term) -> Error {
        Error(Box::new((formal, "")))
    }

    pub(crate) fn with_hint(mut self, hint: &'static str) -> Error {
        self.0.1 = hint;
        self
    }

    pub(crate) fn instantiation() -> Error {
        Error::new(Term::atom("instantiation_error"))
    }

    /// An unbound culprit is an instantiation error, whatever was expected of it.
    fn about(class: &str, expected: &str, culprit: &Term) -> Error {
        match culprit {
            Term::Var(_) => Error::instantiation(),
            _ => Error::new(Term::app(class, [Term::atom(expected), culprit.clone()])),
        }
    }

    pub(crate) fn wrong_type(expected: &str, culprit: &Term) -> Error {
        Error::about("type_error", expected, culprit)
    }

    pub(crate) fn domain(expected: &str, culprit: &Term) -> Error {
        Error::about("domain_error", expected, culprit)
    }

    pub(crate) fn existence(kind: &str, culprit: &Term) -> Error {
        Error::about("existence_error", kind, culprit)
    }

    pub(crate) fn resource(limit: &str) -> Error {
        Error::new(Term::app("resource_error", [Term::atom(limit)]))
    }
}

/// The elements of a proper list, or the error that ISO gives for anything else.
pub(crate) fn proper_list(term: &Term) -> Result<Vec<&Term>> {
    match term.list_prefix() {
        (items, end) if end.is_nil() => Ok(items),
        (_, Term::Var(_)) => Err(Error::instantiation()),
        _ => Err(Error::wrong_type("list", term)),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.formal())?;
        if self.hint().is_empty() { Ok(()) } else { write!(f, ": {}", self.hint()) }
    }
}

impl std::error::Error for Error {}
