//! Prolog text.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;

use negsimp::{Context, Goal, Names, Term, TextError};

use crate::answer::negsimp_answer;
use crate::goal::{make, negsimp_goal, negsimp_mode};
use crate::status::{
    Failure, NEGSIMP_ERROR_ARGUMENT, Outcome, bytes, given, guard, hand_over, negsimp_status, produce, release,
};

/// The variables that texts have had, numbered from zero in order of first appearance. Texts that
/// are read with the same names share their variables. Read them all before you make their goal,
/// since its answers take the next numbers for their new variables.
pub struct negsimp_names(Names);

/// Borrows the caller's Prolog text. `text` must point to `length` bytes that outlive the result.
pub(crate) unsafe fn source<'a>(text: *const c_char, length: usize) -> Outcome<&'a str> {
    // SAFETY: the caller vouches for the pointer.
    decoded(unsafe { bytes(text, length) }?)
}

pub(crate) fn decoded(bytes: &[u8]) -> Outcome<&str> {
    TextError::decode(bytes).map_err(|error| Failure::from(error).with_status(NEGSIMP_ERROR_ARGUMENT))
}

fn with_names<T>(names: Option<&mut negsimp_names>, read: impl FnOnce(&mut Names) -> T) -> T {
    match names {
        Some(names) => read(&mut names.0),
        None => read(&mut Names::new()),
    }
}

/// A text for `negsimp_text_free`. Neither the writer nor a name has a raw NUL.
pub(crate) fn owned(text: impl Into<Vec<u8>>) -> *mut c_char {
    CString::new(text).unwrap_or_default().into_raw()
}

fn written(term: &Term, names: Option<&negsimp_names>) -> Outcome<*mut c_char> {
    Ok(owned(term.to_text(names.map_or(&Names::new(), |names| &names.0))?))
}

/// Reads a Prolog source file: clauses, grammar rules, `=>` rules and declarations. If any is faulty
/// or unsupported, none takes effect. No other file is opened, and no goal is run. The predicates of
/// all modules share one namespace, and its operators hold for later texts and goals as in SWI-Prolog.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn negsimp_consult(
    context: Option<&Context>,
    text: *const c_char,
    length: usize,
) -> negsimp_status {
    // SAFETY: the header requires `length` readable bytes.
    guard(|| Ok(given(context, "the context")?.consult(unsafe { source(text, length) }?)?))
}

/// Reads a negation such as `neg(Goal, Locals)`, and makes its goal. As in a source file, `_` is
/// local, and so is a `_Name` that occurs nowhere else. New variables join `names`, which may be NULL.
/// A fault other than one of syntax may be reported by the first negsimp_step, with no line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn negsimp_new_goal_from_text(
    context: Option<&Context>,
    text: *const c_char,
    length: usize,
    names: Option<&mut negsimp_names>,
    mode: negsimp_mode,
    goal: Option<&mut MaybeUninit<Box<negsimp_goal>>>,
) -> negsimp_status {
    make(context, mode, goal, |context, mode| {
        // SAFETY: the header requires `length` readable bytes.
        let text = unsafe { source(text, length) }?;
        Ok(with_names(names, |names| Goal::parse(context, text, names, mode))?)
    })
}

/// Reads one term, with the operators of SWI-Prolog and CLP(FD). The final full stop is optional.
/// New variables join `names`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn negsimp_term_parse(
    text: *const c_char,
    length: usize,
    names: Option<&mut negsimp_names>,
    term: Option<&mut MaybeUninit<Box<Term>>>,
) -> negsimp_status {
    hand_over(term, || {
        // SAFETY: the header requires `length` readable bytes.
        let text = unsafe { source(text, length) }?;
        Ok(with_names(names, |names| Term::parse(text, names))?)
    })
}

/// Writes one line that SWI-Prolog reads as the term, with no library loaded, once you add a full
/// stop. `names` may be NULL; a variable with no name is `_` and its number. A foreign constant is
/// NEGSIMP_ERROR_INPUT, and more than 256 MiB is NEGSIMP_ERROR_RESOURCE.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_term_text(
    term: Option<&Term>,
    names: Option<&negsimp_names>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> negsimp_status {
    produce(text, || written(given(term, "the term")?, names))
}

/// The same for an answer, as one goal. Calling it needs library(negsimp), and the solvers that
/// the negation used.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_answer_text(
    answer: Option<&negsimp_answer>,
    names: Option<&negsimp_names>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> negsimp_status {
    produce(text, || written(&given(answer, "the answer")?.answer.to_term(), names))
}

/// Frees a text that the library made.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn negsimp_text_free(text: *mut c_char) {
    if !text.is_null() {
        // SAFETY: the header requires a text from this library, which came from `CString::into_raw`.
        drop(unsafe { CString::from_raw(text) });
    }
}

/// Makes a table of names with no variable yet.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_names_new(names: Option<&mut MaybeUninit<Box<negsimp_names>>>) -> negsimp_status {
    hand_over(names, || Ok(negsimp_names(Names::new())))
}

/// How many variables there are, each `_` included.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_names_count(
    names: Option<&negsimp_names>,
    count: Option<&mut MaybeUninit<u32>>,
) -> negsimp_status {
    produce(count, || Ok(given(names, "the names")?.0.count() as u32))
}

/// The number of the variable with this name. An unknown name is NEGSIMP_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn negsimp_names_variable(
    names: Option<&negsimp_names>,
    name: *const c_char,
    length: usize,
    variable: Option<&mut MaybeUninit<u32>>,
) -> negsimp_status {
    produce(variable, || {
        // SAFETY: the header requires `length` readable bytes.
        let name = unsafe { crate::status::text(name, length) }?;
        given(names, "the names")?.0.variable(name).ok_or_else(|| Failure::argument("no variable has that name"))
    })
}

/// Frees a table of names.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_names_free(names: Option<Box<negsimp_names>>) {
    release(names);
}
