//! Deciding a ground negation with no Prolog engine.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use negsimp::{Context, Decision, Term};

use crate::status::{Failure, NEGSIMP_ERROR_INTERNAL, given, hand_over, negsimp_status, produce, release};
use crate::text::source;

/// What negsimp_decision_step reports.
pub type negsimp_verdict = u32;
/// There is more to do.
pub const NEGSIMP_VERDICT_WORKING: negsimp_verdict = 0;
/// The negation holds: its goal has no solution.
pub const NEGSIMP_VERDICT_TRUE: negsimp_verdict = 1;
/// The negation fails: its goal has a solution.
pub const NEGSIMP_VERDICT_FALSE: negsimp_verdict = 2;

/// A negation with no globals, on its way to a verdict. It runs the clauses that its context had
/// when it was made, and asks the host for nothing.
pub struct negsimp_decision(Option<Decision>);

/// Makes the decision of a negation, in any form that negsimp_new_goal_from_term takes. One that has
/// a global is NEGSIMP_ERROR_INPUT with the term `instantiation_error`: make a goal of that one.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_new_decision(
    context: Option<&Context>,
    negation: Option<&Term>,
    decision: Option<&mut MaybeUninit<Box<negsimp_decision>>>,
) -> negsimp_status {
    hand_over(decision, || {
        let made = Decision::new(given(context, "the context")?, given(negation, "the negation")?)?;
        Ok(negsimp_decision(Some(made)))
    })
}

/// The same from text, which is read as by negsimp_new_goal_from_text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn negsimp_new_decision_from_text(
    context: Option<&Context>,
    text: *const c_char,
    length: usize,
    decision: Option<&mut MaybeUninit<Box<negsimp_decision>>>,
) -> negsimp_status {
    hand_over(decision, || {
        // SAFETY: the header requires `length` readable bytes.
        let text = unsafe { source(text, length) }?;
        Ok(negsimp_decision(Some(Decision::parse(given(context, "the context")?, text)?)))
    })
}

/// Does a bounded amount of work, so you can check a deadline between steps: a program may run for
/// ever. After a verdict or an error, it reports the same again. An error of the run is
/// NEGSIMP_ERROR_INPUT. For a predicate that is undefined or has an effect, its term is
/// `existence_error(procedure, Name/Arity)`; where the truth cannot be told, it is `undecided(Culprit)`.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_decision_step(
    decision: Option<&mut negsimp_decision>,
    verdict: Option<&mut MaybeUninit<negsimp_verdict>>,
) -> negsimp_status {
    produce(verdict, || {
        // It is taken out during the step, so that a panic leaves nothing to step again.
        let slot = &mut given(decision, "the decision")?.0;
        let broken = || Failure::new(NEGSIMP_ERROR_INTERNAL, "the decision has met an internal error");
        let mut decision = slot.take().ok_or_else(broken)?;
        let outcome = decision.step();
        *slot = Some(decision);
        Ok(match outcome? {
            None => NEGSIMP_VERDICT_WORKING,
            Some(true) => NEGSIMP_VERDICT_TRUE,
            Some(false) => NEGSIMP_VERDICT_FALSE,
        })
    })
}

/// Frees a decision, at any point of its work.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_decision_free(decision: Option<Box<negsimp_decision>>) {
    release(decision);
}
