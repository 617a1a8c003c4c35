//! Any sequence of C calls returns statuses, and none is an internal error.
//! The sequences are made in C, against the header, by `tests/c/calls.c`.

#![no_main]

extern crate negsimp_c;

#[link(name = "calls", kind = "static")]
unsafe extern "C" {
    fn run_calls(bytes: *const u8, size: usize);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // SAFETY: `run_calls` reads only `size` bytes.
    unsafe { run_calls(bytes.as_ptr(), bytes.len()) }
});
