//! Reading terms.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::sync::Arc;

use negsimp::{Symbol, SymbolKind, Term};

use crate::status::{Failure, given, hand_over, negsimp_status, produce, release};

/// What a term is.
pub type negsimp_term_kind = u32;
/// A variable.
pub const NEGSIMP_TERM_VARIABLE: negsimp_term_kind = 0;
/// An integer that fits 64 bits.
pub const NEGSIMP_TERM_INTEGER: negsimp_term_kind = 1;
/// A larger integer, or a fraction. negsimp_term_digits gives its value.
pub const NEGSIMP_TERM_NUMBER: negsimp_term_kind = 2;
/// A float.
pub const NEGSIMP_TERM_FLOAT: negsimp_term_kind = 3;
/// An atom.
pub const NEGSIMP_TERM_ATOM: negsimp_term_kind = 4;
/// A string.
pub const NEGSIMP_TERM_STRING: negsimp_term_kind = 5;
/// The empty list, or a foreign constant that is neither atom nor string.
pub const NEGSIMP_TERM_OTHER: negsimp_term_kind = 6;
/// A name with arguments. A list cell is named `[|]`.
pub const NEGSIMP_TERM_COMPOUND: negsimp_term_kind = 7;

/// The root of a term. Fields that do not apply to its kind are zero.
#[repr(C)]
pub struct negsimp_term_view {
    /// What the term is.
    pub kind: negsimp_term_kind,
    /// What its text is: the same for a constant, and the kind of its name for a compound term.
    pub text_kind: negsimp_term_kind,
    /// An integer's value, or a variable's number.
    pub integer: i64,
    /// A float's value.
    pub real: f64,
    /// The text of a constant or a name, not ended by NUL. NULL if it is foreign.
    pub text: *const c_char,
    /// The bytes in `text`.
    pub length: usize,
    /// The key of a foreign constant or name.
    pub key: u64,
    /// The number of arguments.
    pub arity: usize,
    /// Zero, or a number that no other living compound term has, if this one may be reached by
    /// several paths. Remember these to walk a term with shared parts in linear time.
    pub identity: usize,
}

impl negsimp_term_view {
    fn name(&mut self, symbol: &Symbol) {
        self.text_kind = match symbol.kind() {
            SymbolKind::Atom => NEGSIMP_TERM_ATOM,
            SymbolKind::String => NEGSIMP_TERM_STRING,
            SymbolKind::Other => NEGSIMP_TERM_OTHER,
        };
        self.kind = self.text_kind;
        match symbol.foreign_key() {
            Some(key) => self.key = key,
            None => (self.text, self.length) = (symbol.text().as_ptr().cast(), symbol.text().len()),
        }
    }
}

/// Describes the root of a term.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_term_inspect(
    term: Option<&Term>,
    view: Option<&mut MaybeUninit<negsimp_term_view>>,
) -> negsimp_status {
    produce(view, || {
        let text = std::ptr::null();
        let mut view = negsimp_term_view {
            kind: 0,
            text_kind: 0,
            integer: 0,
            real: 0.0,
            text,
            length: 0,
            key: 0,
            arity: 0,
            identity: 0,
        };
        match given(term, "the term")? {
            Term::Var(number) => (view.kind, view.integer) = (NEGSIMP_TERM_VARIABLE, (*number).into()),
            Term::Number(number) => {
                (view.kind, view.integer) =
                    number.to_i64().map_or((NEGSIMP_TERM_NUMBER, 0), |n| (NEGSIMP_TERM_INTEGER, n));
            }
            Term::Float(real) => (view.kind, view.real) = (NEGSIMP_TERM_FLOAT, *real),
            Term::Symbol(symbol) => view.name(symbol),
            Term::Compound(node) => {
                view.name(node.name());
                (view.kind, view.arity) = (NEGSIMP_TERM_COMPOUND, node.args().len());
                view.identity = if Arc::strong_count(node) > 1 { Arc::as_ptr(node) as usize } else { 0 };
            }
        }
        Ok(view)
    })
}

/// Borrows an argument of a compound term. The first has index 0.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_term_argument<'a>(
    term: Option<&'a Term>,
    index: usize,
    argument: Option<&mut MaybeUninit<&'a Term>>,
) -> negsimp_status {
    produce(argument, || {
        given(term, "the term")?.args().get(index).ok_or_else(|| Failure::argument("the term has no such argument"))
    })
}

/// An exact number as text such as `-12` or `1r3`.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_term_digits(
    term: Option<&Term>,
    digits: Option<&mut MaybeUninit<*mut c_char>>,
) -> negsimp_status {
    produce(digits, || match given(term, "the term")? {
        Term::Number(number) => Ok(crate::text::owned(number.to_string())),
        _ => Err(Failure::argument("the term is not an exact number")),
    })
}

/// A term of your own that equals a borrowed one. Takes constant time.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_term_copy(term: Option<&Term>, copy: Option<&mut MaybeUninit<Box<Term>>>) -> negsimp_status {
    hand_over(copy, || given(term, "the term").cloned())
}

/// Frees a term.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_term_free(term: Option<Box<Term>>) {
    release(term);
}
