//! `negsimp.so`: moves Prolog terms and handles across the C ABI of negsimp, and back.
//!
//! It holds no logic. `prolog/negsimp/core.pl` documents the predicates that it registers.

// Linked for its C symbols alone.
extern crate negsimp_c;

mod abi;
mod aside;
mod codes;
mod errors;
mod handle;
mod install;
mod predicates;
mod prolog;
mod read;
mod registry;
mod solve;
mod sources;
mod write;

#[allow(warnings, clippy::all, clippy::undocumented_unsafe_blocks, reason = "generated")]
mod sys {
    include!(concat!(env!("OUT_DIR"), "/swipl.rs"));
    include!(concat!(env!("OUT_DIR"), "/negsimp.rs"));
}
