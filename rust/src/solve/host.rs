//! The talk with the host.
//!
//! The search is written as `async` functions only so that it can stop anywhere and go on later:
//! [`crate::Goal::step`] polls it once. There is no executor, no thread and no callback.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::task::Poll;

use parking_lot::Mutex;

use super::goal::Step;
use crate::program::{Definition, Missing, Program};
use crate::term::{Term, deep};

pub enum Reply {
    Definition(Arc<Definition>),
    Value(Term),
}

/// What a goal and its running search pass to each other.
#[derive(Default)]
pub struct Mailbox {
    pub step: Option<Step>,
    pub reply: Option<Reply>,
    pub extractability_tests: usize,
    pub trace: Vec<Term>,
    /// Whether the host can list the solutions of a goal.
    pub runs_goals: bool,
}

#[derive(Clone, Default)]
pub struct Host(pub Arc<Mutex<Mailbox>>);

pub type Nested<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

/// Boxes one level of an `async` recursion, and guards the stack while it is polled.
pub fn nested<'a, T>(level: impl Future<Output = T> + Send + 'a) -> Nested<'a, T> {
    Box::pin(async move {
        let mut level = std::pin::pin!(level);
        poll_fn(|context| deep(|| level.as_mut().poll(context))).await
    })
}

impl Host {
    /// Returns to the host, and goes on at its next step.
    pub async fn report(&self, step: Step) -> Option<Reply> {
        self.0.lock().step = Some(step);
        let mut resumed = false;
        poll_fn(|_| if std::mem::replace(&mut resumed, true) { Poll::Ready(()) } else { Poll::Pending }).await;
        self.0.lock().reply.take()
    }

    /// Adds the host's definitions to the program. A predicate that it does not supply is opaque.
    pub async fn define(&self, missing: Missing, program: &Program) {
        for key in missing.0.into_iter().filter(|key| program.known(key).is_none()) {
            let need = Step::NeedDefinition { module: key.0.as_deref().cloned(), name: key.1.clone(), arity: key.2 };
            match self.report(need).await {
                Some(Reply::Definition(definition)) => drop(program.insert(key, definition)),
                _ => program.insert_unknown(key),
            }
        }
    }

    /// The instances of a goal that are its solutions, in order. `None` if the host cannot list them within the limit.
    pub async fn solutions(&self, goal: Term, limit: usize) -> Option<Term> {
        self.list(Term::app("solutions", [goal, Term::int(limit as i64)])).await
    }

    /// The instances of a template for which a goal is true, in any order. They must be ground.
    pub async fn answers(&self, template: Term, goal: Term, limit: usize) -> Option<Term> {
        let answers = self.list(Term::app("answers", [template, goal, Term::int(limit as i64)])).await;
        answers.filter(Term::is_ground)
    }

    pub fn runs_goals(&self) -> bool {
        self.0.lock().runs_goals
    }

    async fn list(&self, request: Term) -> Option<Term> {
        if !self.runs_goals() {
            return None;
        }
        match self.report(Step::NeedValue(request)).await {
            Some(Reply::Value(instances)) => Some(instances),
            _ => None,
        }
    }

    pub async fn value(&self, expression: Term) -> Option<Term> {
        match self.report(Step::NeedValue(expression)).await {
            Some(Reply::Value(value)) if value.is_ground() => Some(value),
            _ => None,
        }
    }
}
