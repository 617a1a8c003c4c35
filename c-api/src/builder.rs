//! Building terms from their parts.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use negsimp::{Number, Symbol, SymbolKind, Term};

use crate::status::{Failure, Outcome, given, guard, hand_over, negsimp_status, release, text};
use crate::term::{NEGSIMP_TERM_ATOM, NEGSIMP_TERM_OTHER, NEGSIMP_TERM_STRING, negsimp_term_kind};

/// A stack of terms. Each negsimp_build_ function pushes one, some after popping its parts.
#[derive(Default)]
pub struct negsimp_builder(Vec<Term>);

#[inline]
fn push(builder: Option<&mut negsimp_builder>, make: impl FnOnce(&mut Vec<Term>) -> Outcome<Term>) -> negsimp_status {
    guard(|| {
        let stack = &mut given(builder, "the builder")?.0;
        let term = make(stack)?;
        stack.push(term);
        Ok(())
    })
}

/// Where the top `count` terms and one more begin.
fn start_of(stack: &[Term], count: usize) -> Outcome<usize> {
    let start = stack.len().checked_sub(count).and_then(|rest| rest.checked_sub(1));
    start.ok_or_else(|| Failure::order("the builder holds too few terms"))
}

/// Makes an empty builder.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_builder_new(builder: Option<&mut MaybeUninit<Box<negsimp_builder>>>) -> negsimp_status {
    hand_over(builder, || Ok(negsimp_builder::default()))
}

/// Frees a builder, with what it still holds.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_builder_free(builder: Option<Box<negsimp_builder>>) {
    release(builder);
}

/// Pushes the variable with this number.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_build_variable(builder: Option<&mut negsimp_builder>, number: u32) -> negsimp_status {
    push(builder, |_| Ok(Term::Var(number)))
}

/// Pushes an integer.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_build_integer(builder: Option<&mut negsimp_builder>, value: i64) -> negsimp_status {
    push(builder, |_| Ok(Term::int(value)))
}

/// Pushes an exact number of any size, written as `-12` or `1r3`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn negsimp_build_number(
    builder: Option<&mut negsimp_builder>,
    digits: *const c_char,
    length: usize,
) -> negsimp_status {
    push(builder, |_| {
        // SAFETY: the header requires `length` readable bytes.
        let number = Number::parse(unsafe { text(digits, length) }?);
        number.map(Term::Number).ok_or_else(|| Failure::argument("the text is not an integer or a fraction"))
    })
}

/// Pushes a float.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_build_float(builder: Option<&mut negsimp_builder>, value: f64) -> negsimp_status {
    push(builder, |_| Ok(Term::Float(value)))
}

/// Pushes an atom.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn negsimp_build_atom(
    builder: Option<&mut negsimp_builder>,
    name: *const c_char,
    length: usize,
) -> negsimp_status {
    // SAFETY: the header requires `length` readable bytes.
    push(builder, |_| Ok(Term::atom(unsafe { text(name, length) }?)))
}

/// Pushes a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn negsimp_build_string(
    builder: Option<&mut negsimp_builder>,
    characters: *const c_char,
    length: usize,
) -> negsimp_status {
    // SAFETY: the header requires `length` readable bytes.
    push(builder, |_| Ok(Term::Symbol(Symbol::string(unsafe { text(characters, length) }?))))
}

/// Pushes the empty list, which is not the atom '[]'.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_build_nil(builder: Option<&mut negsimp_builder>) -> negsimp_status {
    push(builder, |_| Ok(Term::NIL))
}

/// Pushes a constant that only the host understands. Two are equal when kind and key are.
/// The kind, which type tests see, is NEGSIMP_TERM_ATOM, NEGSIMP_TERM_STRING or NEGSIMP_TERM_OTHER.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_build_foreign(
    builder: Option<&mut negsimp_builder>,
    kind: negsimp_term_kind,
    key: u64,
) -> negsimp_status {
    push(builder, |_| {
        let kind = match kind {
            NEGSIMP_TERM_ATOM => SymbolKind::Atom,
            NEGSIMP_TERM_STRING => SymbolKind::String,
            NEGSIMP_TERM_OTHER => SymbolKind::Other,
            _ => return Err(Failure::argument("a foreign constant cannot be of that kind")),
        };
        Ok(Term::Symbol(Symbol::foreign(kind, key)))
    })
}

/// Pushes an existing term. It is shared, not copied.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_build_term(builder: Option<&mut negsimp_builder>, term: Option<&Term>) -> negsimp_status {
    push(builder, |_| given(term, "the term").cloned())
}

/// Replaces a name, and the `arity` arguments pushed after it, by a compound term.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_build_compound(builder: Option<&mut negsimp_builder>, arity: usize) -> negsimp_status {
    push(builder, |stack| {
        let start = start_of(stack, arity)?;
        let Term::Symbol(name) = stack[start].clone() else {
            return Err(Failure::order("the name of a compound term must be pushed before its arguments"));
        };
        Ok(Term::compound(name, stack.drain(start..).skip(1)))
    })
}

/// Replaces `count` elements, and the tail pushed after them, by a list.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_build_list(builder: Option<&mut negsimp_builder>, count: usize) -> negsimp_status {
    push(builder, |stack| {
        let cells = stack.drain(start_of(stack, count)?..).rev();
        Ok(cells.reduce(|tail, head| Term::compound(Symbol::CONS, [head, tail])).unwrap_or(Term::NIL))
    })
}

/// Pops the top term, and gives it to the caller.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_builder_pop(
    builder: Option<&mut negsimp_builder>,
    term: Option<&mut MaybeUninit<Box<Term>>>,
) -> negsimp_status {
    hand_over(term, || given(builder, "the builder")?.0.pop().ok_or_else(|| Failure::order("the builder is empty")))
}
