//! A safe face on the parts of SWI-Prolog's foreign interface that the library uses.
//!
//! A [`Ref`] exists only within a foreign predicate, on a thread that has a Prolog engine, and is not
//! kept past the frame that made it. That is what each call here needs in order to be sound.

use std::ffi::{CStr, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::sys::*;

/// The predicate fails, or an exception is pending.
pub struct Stop;

pub type Outcome<T = ()> = Result<T, Stop>;

/// SWI-Prolog 9 returns `int` where later releases return `bool`.
pub trait Truth {
    fn holds(self) -> bool;
}

impl Truth for c_int {
    fn holds(self) -> bool {
        self != 0
    }
}

impl Truth for bool {
    fn holds(self) -> bool {
        self
    }
}

pub fn require(truth: impl Truth) -> Outcome {
    if truth.holds() { Ok(()) } else { Err(Stop) }
}

/// Calls a function of SWI-Prolog.
macro_rules! pl {
    ($function:ident($($argument:expr),*)) => {{
        // SAFETY: see the head of `prolog.rs`. Pointer arguments are borrows that outlive the call.
        unsafe { $crate::sys::$function($($argument),*) }
    }};
}
pub(crate) use pl;

/// A term reference.
#[derive(Clone, Copy)]
pub struct Ref(pub term_t);

impl Ref {
    pub fn new() -> Outcome<Ref> {
        Ref::several(1)
    }

    /// The first of consecutive references.
    pub fn several(count: usize) -> Outcome<Ref> {
        Some(pl!(PL_new_term_refs(count as _))).filter(|first| *first != 0).map(Ref).ok_or(Stop)
    }

    pub fn nth(self, offset: usize) -> Ref {
        Ref(self.0 + offset as term_t)
    }

    pub fn copy(self) -> Outcome<Ref> {
        Some(pl!(PL_copy_term_ref(self.0))).filter(|copy| *copy != 0).map(Ref).ok_or(Stop)
    }

    pub fn unify(self, other: Ref) -> Outcome {
        require(pl!(PL_unify(self.0, other.0)))
    }

    pub fn unify_integer(self, value: i64) -> Outcome {
        require(pl!(PL_unify_int64(self.0, value)))
    }

    pub fn unify_bool(self, value: bool) -> Outcome {
        require(pl!(PL_unify_bool(self.0, value as _)))
    }

    pub fn unify_nil(self) -> Outcome {
        require(pl!(PL_unify_nil(self.0)))
    }

    pub fn unify_text(self, kind: u32, text: &[u8]) -> Outcome {
        require(pl!(PL_unify_chars(self.0, (kind | REP_UTF8) as _, text.len(), text.as_ptr().cast())))
    }

    /// Makes it a compound term, and returns its first argument, which the others follow.
    pub fn unify_compound(self, functor: functor_t, arity: usize) -> Outcome<Ref> {
        require(pl!(PL_unify_compound(self.0, functor)))?;
        let first = Ref::several(arity.max(1))?;
        (0..arity).try_for_each(|index| self.argument(index, first.nth(index)))?;
        Ok(first)
    }

    /// Makes it a list cell, returns the head, and moves on to the tail.
    pub fn unify_cell(self) -> Outcome<Ref> {
        let head = Ref::new()?;
        require(pl!(PL_unify_list(self.0, head.0, self.0))).map(|()| head)
    }

    pub fn argument(self, index: usize, into: Ref) -> Outcome {
        require(pl!(PL_get_arg_sz(index + 1, self.0, into.0)))
    }

    pub fn integer(self) -> Outcome<i64> {
        let mut value = 0;
        require(pl!(PL_get_int64_ex(self.0, &mut value))).map(|()| value)
    }

    /// Calls `visit` on each element of a list.
    pub fn each(self, mut visit: impl FnMut(Ref) -> Outcome) -> Outcome {
        let (rest, head) = (self.copy()?, Ref::new()?);
        while pl!(PL_get_list(rest.0, head.0, rest.0)).holds() {
            visit(head)?;
        }
        require(pl!(PL_get_nil_ex(rest.0)))
    }

    /// Lends out its text, as UTF-8 that may hold lone surrogates.
    pub fn with_text<T>(self, conversions: u32, user: impl FnOnce(*const c_char, usize) -> T) -> Option<T> {
        let (mut length, mut text) = (0, std::ptr::null_mut());
        let mut mark = 0;
        pl!(PL_mark_string_buffers(&mut mark));
        let got = pl!(PL_get_nchars(self.0, &mut length, &mut text, conversions | REP_UTF8 | BUF_STACK));
        let result = got.holds().then(|| user(text, length));
        pl!(PL_release_string_buffers_from_mark(mark));
        result
    }
}

pub fn functor(name: &CStr, arity: usize) -> functor_t {
    let name = pl!(PL_new_atom(name.as_ptr()));
    pl!(PL_new_functor_sz(name, arity))
}

/// A functor that is looked up once.
macro_rules! cached_functor {
    ($name:literal, $arity:literal) => {{
        static FUNCTOR: once_cell::sync::OnceCell<$crate::sys::functor_t> = once_cell::sync::OnceCell::new();
        *FUNCTOR.get_or_init(|| $crate::prolog::functor($name, $arity))
    }};
}
pub(crate) use cached_functor;

/// Calls a predicate once. An exception stays pending.
pub fn call(module: &CStr, name: &CStr, arity: usize, arguments: Ref) -> Outcome<bool> {
    let predicate = pl!(PL_predicate(name.as_ptr(), arity as _, module.as_ptr()));
    let flags = (PL_Q_PASS_EXCEPTION | PL_Q_NODEBUG) as _;
    let succeeded = pl!(PL_call_predicate(std::ptr::null_mut(), flags, predicate, arguments.0)).holds();
    if !succeeded && pl!(PL_exception(Default::default())) != 0 { Err(Stop) } else { Ok(succeeded) }
}

/// Runs `body`, and then takes back its bindings and references, unless it stops.
pub fn in_frame<T>(body: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let frame = Some(pl!(PL_open_foreign_frame())).filter(|frame| *frame != 0).ok_or(Stop)?;
    let result = body();
    if result.is_ok() {
        pl!(PL_discard_foreign_frame(frame))
    } else {
        pl!(PL_close_foreign_frame(frame))
    }
    result
}

/// Lets time limits and Ctrl-C through.
pub fn handle_signals() -> Outcome {
    require(pl!(PL_handle_signals()) >= 0)
}

/// Raises `error(Formal, context(_, Message))`, with `formal` filling in the first argument.
pub fn raise(message: &[u8], formal: impl FnOnce(Ref) -> Outcome) -> Stop {
    let _ = Ref::new().and_then(|error| {
        let parts = error.unify_compound(cached_functor!(c"error", 2), 2)?;
        formal(parts)?;
        if !message.is_empty() {
            parts.nth(1).unify_compound(cached_functor!(c"context", 2), 2)?.nth(1).unify_text(PL_ATOM, message)?;
        }
        require(pl!(PL_raise_exception(error.0)))
    });
    Stop
}

pub fn system_error(message: &[u8]) -> Stop {
    raise(b"", |formal| formal.unify_compound(cached_functor!(c"system_error", 1), 1)?.unify_text(PL_ATOM, message))
}

/// Runs a foreign predicate's body. A panic becomes an exception, and never passes for failure.
pub fn guard(body: impl FnOnce() -> Outcome<foreign_t>) -> foreign_t {
    let outcome =
        catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|_| Err(system_error(b"negsimp: internal error")));
    outcome.unwrap_or(0)
}
