//! Status codes, the last error, and the guard that stands at every entry point.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

use negsimp::{Term, TextError};

/// How a call went.
pub type negsimp_status = i32;
/// It succeeded.
pub const NEGSIMP_OK: negsimp_status = 0;
/// A text, term, type, property, clause or goal is malformed. negsimp_error_term names the culprit.
pub const NEGSIMP_ERROR_INPUT: negsimp_status = 1;
/// A stated limit was passed.
pub const NEGSIMP_ERROR_RESOURCE: negsimp_status = 2;
/// An argument is NULL, out of range, or not UTF-8.
pub const NEGSIMP_ERROR_ARGUMENT: negsimp_status = 3;
/// The call is not allowed in the object's present state.
pub const NEGSIMP_ERROR_ORDER: negsimp_status = 4;
/// A fault in the library. The goal that met it has no further use.
pub const NEGSIMP_ERROR_INTERNAL: negsimp_status = 5;

/// An output parameter, which need not be initialised.
pub type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

pub struct Failure {
    status: negsimp_status,
    message: String,
    error: Option<negsimp::Error>,
    /// Line and column; zero if the failure is not in a text.
    place: (usize, usize),
}

pub type Outcome<T = ()> = Result<T, Failure>;

struct LastError {
    message: CString,
    hint: CString,
    formal: Option<Term>,
    place: (usize, usize),
}

thread_local! {
    static LAST_ERROR: RefCell<Option<LastError>> = const { RefCell::new(None) };
}

impl Failure {
    pub fn new(status: negsimp_status, message: impl Into<String>) -> Failure {
        Failure { status, message: message.into(), error: None, place: (0, 0) }
    }

    pub fn with_status(self, status: negsimp_status) -> Failure {
        Failure { status, ..self }
    }

    pub fn argument(message: impl Into<String>) -> Failure {
        Failure::new(NEGSIMP_ERROR_ARGUMENT, message)
    }

    pub fn order(message: impl Into<String>) -> Failure {
        Failure::new(NEGSIMP_ERROR_ORDER, message)
    }

    #[cold]
    fn record(self) -> negsimp_status {
        let text = |text: &str| CString::new(text.replace('\0', "\\0")).unwrap_or_default();
        let hint = text(self.error.as_ref().map_or("", |error| error.hint()));
        let formal = self.error.map(|error| error.formal().clone());
        let last = LastError { message: text(&self.message), hint, formal, place: self.place };
        // A thread that is ending has no place for the message; the status still tells.
        let _ = LAST_ERROR.try_with(|slot| slot.replace(Some(last)));
        self.status
    }
}

impl From<negsimp::Error> for Failure {
    fn from(error: negsimp::Error) -> Failure {
        let status = if error.is_resource() { NEGSIMP_ERROR_RESOURCE } else { NEGSIMP_ERROR_INPUT };
        Failure { status, message: error.to_string(), error: Some(error), place: (0, 0) }
    }
}

impl From<TextError> for Failure {
    fn from(error: TextError) -> Failure {
        Failure { message: error.to_string(), place: (error.line(), error.column()), ..error.cause().clone().into() }
    }
}

/// Runs an entry point's body. A panic becomes a status, and never passes for an answer.
#[inline]
pub fn guard(body: impl FnOnce() -> Outcome) -> negsimp_status {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => NEGSIMP_OK,
        Ok(Err(failure)) => failure.record(),
        Err(panic) => {
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Failure::new(NEGSIMP_ERROR_INTERNAL, format!("internal error: {}", cause.unwrap_or("unknown"))).record()
        }
    }
}

/// Runs a body that has one result, and writes that only on success.
#[inline]
pub fn produce<T>(out: Out<T>, body: impl FnOnce() -> Outcome<T>) -> negsimp_status {
    guard(|| {
        given(out, "the output")?.write(body()?);
        Ok(())
    })
}

/// The same for a result that the caller will own.
#[inline]
pub fn hand_over<T>(out: Out<Box<T>>, body: impl FnOnce() -> Outcome<T>) -> negsimp_status {
    produce(out, || body().map(Box::new))
}

/// Frees an object. A panic while doing so has no status to go to, and must not end the host.
#[inline]
pub fn release<T>(object: Option<Box<T>>) {
    drop(catch_unwind(AssertUnwindSafe(|| drop(object))));
}

#[inline]
pub fn given<T>(pointer: Option<T>, name: &str) -> Outcome<T> {
    pointer.ok_or_else(|| Failure::argument(format!("{name} is NULL")))
}

/// Borrows the caller's bytes. `text` must point to `length` bytes that outlive the result.
#[inline]
pub unsafe fn bytes<'a>(text: *const c_char, length: usize) -> Outcome<&'a [u8]> {
    if text.is_null() || length > isize::MAX as usize {
        return Err(Failure::argument("the text is NULL, or its length is out of range"));
    }
    // SAFETY: the pointer is not NULL, and the caller vouches for its length and lifetime.
    Ok(unsafe { std::slice::from_raw_parts(text.cast::<u8>(), length) })
}

/// The same, as UTF-8.
#[inline]
pub unsafe fn text<'a>(text: *const c_char, length: usize) -> Outcome<&'a str> {
    // SAFETY: the caller vouches for the pointer.
    str::from_utf8(unsafe { bytes(text, length) }?)
        .map_err(|error| Failure::argument(format!("the text is not UTF-8 at byte {}", error.valid_up_to())))
}

fn last_error<T>(part: impl FnOnce(&LastError) -> Option<T>) -> Option<T> {
    LAST_ERROR.try_with(|slot| slot.borrow().as_ref().and_then(part)).ok()?
}

/// Why this thread's latest failed call failed. Never NULL. It lives until that thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_error_message() -> *const c_char {
    last_error(|last| Some(last.message.as_ptr())).unwrap_or(c"".as_ptr())
}

/// The advice within that message, which may be empty. It lives as long.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_error_hint() -> *const c_char {
    last_error(|last| Some(last.hint.as_ptr())).unwrap_or(c"".as_ptr())
}

/// That failure as an ISO error term such as `type_error(callable,3)`, or NULL. It lives as long.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_error_term() -> *const Term {
    last_error(|last| last.formal.as_ref().map(std::ptr::from_ref)).unwrap_or(std::ptr::null())
}

/// The line of the Prolog text at which that failure lies, from 1. Zero if it lies in no text.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_error_line() -> usize {
    last_error(|last| Some(last.place.0)).unwrap_or(0)
}

/// Its column, in characters, from 1. Zero if it lies in no text.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_error_column() -> usize {
    last_error(|last| Some(last.place.1)).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_a_status_and_writes_no_output() {
        let mut output = MaybeUninit::new(7);
        assert_eq!(produce(Some(&mut output), || panic!("broken")), NEGSIMP_ERROR_INTERNAL);
        assert_eq!(last_error(|last| Some(last.message.clone())).as_deref(), Some(c"internal error: broken"));
        // SAFETY: it was initialised above.
        assert_eq!(unsafe { output.assume_init() }, 7);
    }
}
