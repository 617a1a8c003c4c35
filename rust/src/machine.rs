//! The state of one goal, and its conversation with the host.
//!
//! Rewriting is written as `async` functions only so that it can stop anywhere and go on later:
//! [`crate::Goal::step`] polls it once. There is no executor, no thread and no callback.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::task::Poll;

use parking_lot::Mutex;

use crate::context::{Declarations, OPAQUE};
use crate::program::{Key, Predicate, Program};
use crate::store::Store;
use crate::term::deep;
use crate::{Definition, Mode, Step, Term, Var, limits};

pub enum Reply {
    Definition(Arc<Definition>),
    Value(Term),
}

#[derive(Default)]
pub struct Mailbox {
    pub step: Option<Step>,
    pub reply: Option<Reply>,
    pub extractability_tests: usize,
    pub trace: Vec<Term>,
}

pub struct Machine {
    pub store: Store,
    pub program: Arc<Program>,
    /// The predicates looked up last, which are quicker to find here.
    pub recent: smallvec::SmallVec<[Arc<Predicate>; 4]>,
    pub declarations: Arc<Declarations>,
    pub mailbox: Arc<Mutex<Mailbox>>,
    pub mode: Mode,
    pub tracing: bool,
    /// Variables below this number are the host's.
    pub host_variables: usize,
    /// Whether CLP(FD) is in use, so that a disjunction may go to it.
    pub uses_integers: bool,
    /// Whether a hidden variable may be irrational.
    pub takes_roots: bool,
    /// The globals that were taken for numbers, since the goal is wholly arithmetic: whether for integers.
    pub presumed: rustc_hash::FxHashMap<Var, bool>,
    /// The size and the growths of the residual that this goal takes up.
    pub resumed: Option<(usize, u32)>,
    /// What may still be spent on cases that come to nothing.
    pub wasted_steps_left: usize,
    /// The steps that this goal's residuals divide among them.
    pub share: usize,
    pub copying_extractions_left: usize,
}

pub type Nested<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

/// Boxes one level of an `async` recursion, and guards the stack while it is polled.
pub fn nested<'a, T>(level: impl Future<Output = T> + Send + 'a) -> Nested<'a, T> {
    Box::pin(async move {
        let mut level = std::pin::pin!(level);
        poll_fn(|context| deep(|| level.as_mut().poll(context))).await
    })
}

impl Machine {
    pub fn new(declarations: Arc<Declarations>, program: Arc<Program>, mode: Mode) -> Machine {
        Machine {
            store: Store::default(),
            program,
            recent: Default::default(),
            declarations,
            mailbox: Arc::default(),
            mode,
            tracing: false,
            host_variables: 0,
            uses_integers: false,
            takes_roots: false,
            presumed: Default::default(),
            resumed: None,
            wasted_steps_left: 2 * limits::CASE_STEPS,
            share: limits::GOAL_STEPS,
            copying_extractions_left: limits::COPYING_EXTRACTIONS,
        }
    }

    /// Returns to the host, and goes on at its next step.
    pub async fn report(&mut self, step: Step) -> Option<Reply> {
        self.mailbox.lock().step = Some(step);
        let mut resumed = false;
        poll_fn(|_| if std::mem::replace(&mut resumed, true) { Poll::Ready(()) } else { Poll::Pending }).await;
        self.mailbox.lock().reply.take()
    }

    /// Counts work, and lets the host poll for signals now and then.
    #[inline]
    pub async fn breathe(&mut self, work: usize) {
        if self.store.budget.is_pause_due(work) {
            self.report(Step::Working).await;
        }
    }

    /// The predicate, if it can be had without asking the host.
    pub fn known_predicate(&self, key: &Key) -> Option<Arc<Predicate>> {
        self.program.get(key).or_else(|| Some(self.program.insert(key.clone(), self.declarations.definition(key)?)))
    }

    pub async fn predicate(&mut self, key: Key) -> Arc<Predicate> {
        if let Some(known) = self.known_predicate(&key) {
            return known;
        }
        let need = Step::NeedDefinition { module: key.0.as_deref().cloned(), name: key.1.clone(), arity: key.2 };
        let definition = match self.report(need).await {
            Some(Reply::Definition(definition)) => definition,
            _ => OPAQUE.clone(),
        };
        self.program.insert(key, definition)
    }

    pub fn events(&self) -> usize {
        if self.tracing { self.mailbox.lock().trace.len() } else { 0 }
    }

    /// Drops the events of an attempt that was given up.
    pub fn forget_events(&self, from: usize) {
        if self.tracing {
            self.mailbox.lock().trace.truncate(from);
        }
    }

    /// Records an event for an explanation. The event is built only if one was asked for.
    #[inline]
    pub fn trace(&self, event: impl FnOnce(&Machine) -> Term) {
        if self.tracing {
            let event = event(self);
            self.mailbox.lock().trace.push(event);
        }
    }
}
