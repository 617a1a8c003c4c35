//! Turns a failed call of `negsimp.h` into a Prolog exception.

use std::ffi::CStr;
use std::mem::MaybeUninit;

use crate::abi::status;
use crate::prolog::{Outcome, Stop, raise, system_error};
use crate::sys::*;
use crate::write::Writer;

/// Calls a function of negsimp, and raises its error. With `=> _`, the last argument is its output.
macro_rules! abi {
    ($function:ident($($argument:expr),*)) => {
        $crate::errors::check($crate::abi::status!($function($($argument),*)))
    };
    ($function:ident($($argument:expr),* => _)) => {
        $crate::errors::output(|out| $crate::abi::status!($function($($argument,)* out)))
    };
}
pub(crate) use abi;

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
