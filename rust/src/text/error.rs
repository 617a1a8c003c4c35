//! Errors that have a place in a text.

use std::fmt;

use crate::{Error, Term};

/// A syntax error, or a term that cannot be used, with its place in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextError {
    cause: Error,
    line: usize,
    column: usize,
}

pub(super) type Parsed<T> = Result<T, TextError>;

impl TextError {
    pub(super) fn new(cause: Error, text: &str, offset: usize) -> TextError {
        let before = text[..offset].trim_start_matches('\u{feff}');
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        TextError { cause, line, column }
    }

    pub(super) fn syntax(reason: &str, text: &str, offset: usize) -> TextError {
        TextError::new(Error::new(Term::app("syntax_error", [Term::atom(reason)])), text, offset)
    }

    /// Takes the bytes of a file as text, or says where they are not UTF-8.
    pub fn decode(bytes: &[u8]) -> Result<&str, TextError> {
        str::from_utf8(bytes).map_err(|_| {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let reason = match bytes {
                [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => "the text is UTF-16: save it as UTF-8",
                _ => "the text is not UTF-8",
            };
            TextError::syntax(reason, valid, valid.len())
        })
    }

    /// What is wrong: `syntax_error(Reason)`, or the error in the term that starts at this place.
    pub fn cause(&self) -> &Error {
        &self.cause
    }

    /// The line. The first is 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, in characters. The first is 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}, column {}: ", self.line, self.column)?;
        match self.cause.formal().parts() {
            ("syntax_error", [reason]) => write!(f, "syntax error: {}", reason.parts().0),
            _ => write!(f, "{}", self.cause),
        }
    }
}

impl std::error::Error for TextError {}
