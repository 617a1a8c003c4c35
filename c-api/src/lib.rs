//! The C ABI of negsimp. `include/negsimp.h` is generated from this crate, and is its manual.
//!
//! Pointers that C passes in arrive as `Option<&T>`, `Option<&mut T>` and `Option<Box<T>>`, which
//! have a pointer's layout. So NULL is checked by the type system, and only text needs `unsafe`.

#![allow(non_camel_case_types, reason = "the types have their C names")]
#![allow(clippy::missing_safety_doc, reason = "the header states the rules for pointers once")]

mod answer;
/// cbindgen:ignore
#[cfg(feature = "cxx")]
mod bridge;
mod builder;
mod context;
mod decide;
mod goal;
mod status;
mod term;
mod text;
mod types;

#[cfg(doctest)]
#[doc = include_str!("../../docs/c-hosts.md")]
struct Manual;

/// The version of this ABI. Later releases only add to it, and raise the number when they do.
pub const NEGSIMP_ABI_VERSION: u32 = 2;

/// The NEGSIMP_ABI_VERSION of the library that is running.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_abi_version() -> u32 {
    NEGSIMP_ABI_VERSION
}
