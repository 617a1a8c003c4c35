//! Runs the core's work on a large term in a thread of its own.
//!
//! One pass over a million nodes takes longer than an interrupt may wait. Here Prolog's thread
//! stays free for signals, and on one it leaves the work to end by itself.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use crate::prolog::{Outcome, handle_signals, system_error};

/// The nodes from which a term counts as large.
pub const LARGE: usize = 100_000;
const POLL: Duration = Duration::from_millis(10);

pub fn run<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Outcome<T> {
    let (sender, receiver) = channel();
    // If it cannot start, the sender is dropped, which is reported below.
    drop(std::thread::Builder::new().spawn(move || drop(sender.send(work()))));
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => handle_signals()?,
            Err(RecvTimeoutError::Disconnected) => return Err(system_error(b"negsimp: no thread for a large term")),
        }
    }
}

/// Frees a large object without making Prolog wait. If no thread can be had, it is freed here.
pub fn discard(object: impl Send + 'static) {
    drop(std::thread::Builder::new().spawn(move || drop(object)));
}
