//! Ownership and errors on the host's side of `negsimp.h`.

use std::ffi::CStr;
use std::mem::MaybeUninit;

use once_cell::sync::Lazy;

use crate::prolog::{Outcome, Stop, raise, system_error};
use crate::sys::*;
use crate::write::Writer;

/// Calls a function of negsimp, and gives its status.
macro_rules! status {
    ($function:ident($($argument:expr),*)) => {{
        // SAFETY: each pointer is owned by a live `Owned`, borrowed from one, or a local output.
        unsafe { $crate::sys::$function($($argument),*) }
    }};
}

/// Calls a function of negsimp, and raises its error. With `=> _`, the last argument is its output.
macro_rules! abi {
    ($function:ident($($argument:expr),*)) => {
        $crate::abi::check($crate::abi::status!($function($($argument),*)))
    };
    ($function:ident($($argument:expr),* => _)) => {
        $crate::abi::output(|out| $crate::abi::status!($function($($argument,)* out)))
    };
}
pub(crate) use {abi, status};

#[inline]
pub fn check(status: negsimp_status) -> Outcome {
    if status == NEGSIMP_OK as negsimp_status { Ok(()) } else { Err(raise_last_error(&mut Writer::default())) }
}

#[inline]
pub fn output<T>(call: impl FnOnce(*mut T) -> negsimp_status) -> Outcome<T> {
    let mut out = MaybeUninit::uninit();
    check(call(out.as_mut_ptr()))?;
    // SAFETY: a function of negsimp has written its output when it succeeds.
    Ok(unsafe { out.assume_init() })
}

#[cold]
pub fn raise_last_error(writer: &mut Writer) -> Stop {
    let formal = status!(negsimp_error_term());
    let text = if formal.is_null() { status!(negsimp_error_message()) } else { status!(negsimp_error_hint()) };
    // SAFETY: both functions give a NUL-ended text, which is copied before any other call.
    let text = unsafe { CStr::from_ptr(text) }.to_bytes().to_vec();
    if formal.is_null() { system_error(&text) } else { raise(&text, |into| writer.write(formal, into)) }
}

pub trait Object {
    fn free(pointer: *mut Self);
}

macro_rules! objects {
    ($($object:ty => $free:ident),*) => {$(
        impl Object for $object {
            #[inline]
            fn free(pointer: *mut Self) {
                status!($free(pointer))
            }
        }
    )*};
}

objects!(
    negsimp_context => negsimp_context_free,
    negsimp_builder => negsimp_builder_free,
    negsimp_term => negsimp_term_free,
    negsimp_type => negsimp_type_free,
    negsimp_definition => negsimp_definition_free,
    negsimp_goal => negsimp_goal_free,
    negsimp_answer => negsimp_answer_free,
    negsimp_residual => negsimp_residual_free
);

/// An object that the library has handed over.
pub struct Owned<T: Object>(pub *mut T);

impl<T: Object> Drop for Owned<T> {
    fn drop(&mut self) {
        T::free(self.0);
    }
}

// SAFETY: the header lets every object move between threads.
unsafe impl<T: Object> Send for Owned<T> {}
// SAFETY: only contexts, types, residuals and finished definitions are shared, as the header allows.
unsafe impl<T: Object> Sync for Owned<T> {}

/// The one context of the process. Predicates are not in it: Prolog supplies them to each goal.
pub fn context() -> *mut negsimp_context {
    static CONTEXT: Lazy<Owned<negsimp_context>> = Lazy::new(|| {
        let mut context = std::ptr::null_mut();
        status!(negsimp_context_new(&mut context));
        Owned(context)
    });
    CONTEXT.0
}
