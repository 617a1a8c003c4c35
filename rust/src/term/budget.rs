//! The one allowance of work that all rewriting of a goal draws on.
//!
//! A step is about a microsecond, and allocates a few hundred bytes at most, so the same count bounds
//! time and memory. Running out is a resource error, which the search turns into a delayed negation.

use std::cell::Cell;

use super::{Error, Result, limits};

pub struct Budget {
    left: Cell<usize>,
    spent: Cell<usize>,
    /// Steps since the host last had control.
    unreported: Cell<usize>,
    /// The argument of the `resource_error` when it runs out.
    name: &'static str,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::new(limits::GOAL_STEPS, "rewriting_steps")
    }
}

impl Budget {
    pub fn new(steps: usize, name: &'static str) -> Budget {
        Budget { left: Cell::new(steps), spent: Cell::new(0), unreported: Cell::new(0), name }
    }

    /// For a question about types that is asked outside any goal.
    pub fn for_types() -> Budget {
        Budget::new(limits::TYPE_QUESTION_STEPS, "type_complexity")
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.charge(steps);
        if self.left.get() == 0 { Err(Error::resource(self.name)) } else { Ok(()) }
    }

    /// Counts work that cannot stop halfway. The next [`Budget::spend`] fails if it was too much.
    #[inline]
    pub fn charge(&self, steps: usize) {
        self.left.set(self.left.get().saturating_sub(steps));
        self.spent.set(self.spent.get().saturating_add(steps));
        self.unreported.set(self.unreported.get().saturating_add(steps));
    }

    pub fn left(&self) -> usize {
        self.left.get()
    }

    pub fn spent(&self) -> usize {
        self.spent.get()
    }

    pub fn grant(&self, steps: usize) {
        self.left.set(self.left.get().saturating_add(steps));
    }

    /// Leaves at most `steps`, and returns the rest, for [`Budget::grant`] to give back.
    pub fn withhold_all_but(&self, steps: usize) -> usize {
        let withheld = self.left.get().saturating_sub(steps);
        self.left.set(self.left.get() - withheld);
        withheld
    }

    /// Whether the host should get control now, to poll for signals. It starts the count again.
    #[inline]
    pub fn is_pause_due(&self, more_work: usize) -> bool {
        let work = self.unreported.get().saturating_add(more_work);
        let is_due = work > limits::STEPS_BETWEEN_PAUSES;
        self.unreported.set(if is_due { 0 } else { work });
        is_due
    }
}
