//! The C++ bridge. `include/negsimp.hpp` wraps it in the classes that hosts use.

use std::sync::Arc;

use negsimp::{Context, Names};

use crate::answer::negsimp_answer;
use crate::goal::{mode_of, negsimp_mode};
use crate::status::{Failure, Outcome, guard, negsimp_status};
use crate::text::decoded;

#[cxx::bridge(namespace = "negsimp::bridge")]
mod ffi {
    // The C objects under their C names, so that a host can pass them to the C functions.
    #[namespace = ""]
    extern "Rust" {
        type negsimp_context;
        type negsimp_answer;
    }

    extern "Rust" {
        type Goal;
        type Answer;

        fn new_context() -> Result<Box<negsimp_context>>;
        fn consult(context: &negsimp_context, text: &[u8]) -> Result<()>;
        fn new_goal(context: &negsimp_context, text: &[u8], mode: u32) -> Result<Box<Goal>>;

        fn advance(self: &mut Goal) -> Result<bool>;
        fn take(self: &mut Goal) -> Result<Box<Answer>>;

        fn text(self: &Answer) -> Result<String>;
        fn handle(self: &Answer) -> &negsimp_answer;
    }
}

/// cxx needs a type of this crate. It has the layout of what the C functions take.
#[repr(transparent)]
struct negsimp_context(Context);

struct Goal {
    goal: negsimp::Goal,
    names: Arc<Names>,
    ready: Option<negsimp::Answer>,
}

struct Answer {
    answer: negsimp_answer,
    names: Arc<Names>,
}

/// cxx throws the status as text. The header adds the rest from the thread's latest error.
type Thrown<T> = Result<T, negsimp_status>;

/// cxx aborts on a panic, so each body runs under the guard of the C functions.
fn guarded<T>(body: impl FnOnce() -> Outcome<T>) -> Thrown<T> {
    let mut result = None;
    let status = guard(|| body().map(|value| result = Some(value)));
    result.ok_or(status)
}

fn new_context() -> Thrown<Box<negsimp_context>> {
    guarded(|| Ok(Box::new(negsimp_context(Context::new()))))
}

fn consult(context: &negsimp_context, text: &[u8]) -> Thrown<()> {
    guarded(|| Ok(context.0.consult(decoded(text)?)?))
}

fn new_goal(context: &negsimp_context, text: &[u8], mode: negsimp_mode) -> Thrown<Box<Goal>> {
    guarded(|| {
        let mut names = Names::new();
        let goal = negsimp::Goal::parse(&context.0, decoded(text)?, &mut names, mode_of(mode)?)?;
        Ok(Box::new(Goal { goal, names: Arc::new(names), ready: None }))
    })
}

impl Goal {
    /// Whether there is another answer to take.
    fn advance(&mut self) -> Thrown<bool> {
        guarded(|| {
            self.ready = self.goal.next().transpose()?;
            Ok(self.ready.is_some())
        })
    }

    fn take(&mut self) -> Thrown<Box<Answer>> {
        guarded(|| {
            let answer = self.ready.take().ok_or_else(|| Failure::order("no answer is ready"))?;
            Ok(Box::new(Answer { answer: negsimp_answer::new(answer), names: self.names.clone() }))
        })
    }
}

impl Answer {
    fn text(&self) -> Thrown<String> {
        guarded(|| Ok(self.answer.answer.to_term().to_text(&self.names)?))
    }

    fn handle(&self) -> &negsimp_answer {
        &self.answer
    }
}
