//! One depth-first search: the goals that are left, and the choices to come back to.

use std::sync::Arc;

use super::bindings::{Bindings, Mark};
use super::clauses::Candidates;
use super::loops::{Lineage, Monitor};
use super::procedures::{Program, own_name, renamed};
use super::tables::Request;
use super::within_capacity;
use crate::{Error, Number, Result, Term, Var};

/// Where a goal stands.
#[derive(Clone, Default)]
pub struct Scope {
    /// How many choices a cut in it keeps.
    pub kept: usize,
    pub lineage: Lineage,
}

/// A number in a task is the place of a choice in [`Run::choices`].
#[derive(Clone)]
pub enum Task {
    Call(Term, Scope),
    /// Drops that choice and all later ones.
    Commit(usize),
    /// Drops that choice alone.
    Dismiss(usize),
    /// The goal of that negation has a solution.
    Refute(usize),
    /// The goal of that `findall/4` has a solution, with this template.
    Collect(usize, Term),
    /// The goal of that `catch/3` has a solution.
    LeaveCatch(usize),
    /// Asks the core what follows from the goals that have come to wait since the mark.
    Propagate(Mark),
    /// A call that may be a loop has a solution.
    Report(Arc<Monitor>, Term),
    Tabled(Request),
    Proved,
}

struct Frame {
    task: Task,
    rest: Tasks,
    length: usize,
}

/// A list that shares its tail with those of the choices.
#[derive(Clone, Default)]
pub struct Tasks(Option<Arc<Frame>>);

impl Tasks {
    pub fn push(&mut self, task: Task) {
        let length = self.len() + 1;
        self.0 = Some(Arc::new(Frame { task, rest: std::mem::take(self), length }));
    }

    fn pop(&mut self) -> Option<Task> {
        let (task, rest) = match Arc::try_unwrap(self.0.take()?) {
            Ok(frame) => (frame.task, frame.rest),
            Err(shared) => (shared.task.clone(), shared.rest.clone()),
        };
        *self = rest;
        Some(task)
    }

    fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |frame| frame.length)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Task> {
        std::iter::successors(self.0.as_deref(), |frame| frame.rest.0.as_deref()).map(|frame| &frame.task)
    }
}

/// In a loop, since the list may be too long for the stack.
impl Drop for Tasks {
    fn drop(&mut self) {
        while let Some(mut frame) = self.0.take().and_then(Arc::into_inner) {
            self.0 = frame.rest.0.take();
        }
    }
}

/// What backtracking to a choice does, before it goes on with the choice's tasks.
pub enum Alternative {
    Resume,
    Fail,
    Clauses(Candidates),
    /// Binds the variable to the next integer, up to the last one if there is one.
    Count {
        var: Var,
        next: Number,
        last: Option<Number>,
    },
    /// The negation holds, unless its goal had a solution whose constraints are in doubt.
    Negation {
        doubt: Option<Error>,
    },
    /// Each solution is `Template-Goal`, from [`Bindings::export_with_goals`].
    Collected {
        solutions: Vec<Term>,
        list: Term,
        tail: Term,
    },
    Catch {
        catcher: Term,
        recovery: Term,
    },
}

pub struct Choice {
    pub mark: Mark,
    pub tasks: Tasks,
    pub alternative: Alternative,
}

pub enum Progress {
    Going,
    Proved,
    Exhausted,
    /// Some calls are tabled from now on, so the decision must start again.
    FoundLoop,
    Tabled(Request),
}

#[derive(Default)]
pub struct Run {
    pub bindings: Bindings,
    /// Empty after a failure, until the next choice is taken.
    pub tasks: Tasks,
    pub choices: Vec<Choice>,
}

impl Run {
    pub fn of_negation(negation: &Term) -> Run {
        let mut run = Run::default();
        let negation = match run.bindings.import(negation) {
            qualified if qualified.parts().0 == ":" => qualified,
            // The program may have a `neg/1` of its own.
            plain => renamed(&plain, own_name(plain.parts().0)),
        };
        run.tasks.push(Task::Proved);
        run.push_opaque(negation, Lineage::default());
        run
    }

    pub fn fail(&mut self) {
        self.tasks = Tasks::default();
    }

    pub fn require(&mut self, holds: bool) {
        if !holds {
            self.fail();
        }
    }

    pub fn unify(&mut self, left: &Term, right: &Term) {
        let unifies = self.bindings.unify(left, right);
        self.require(unifies);
    }

    /// Leaves a choice whose tasks are the present ones, and gives its place.
    pub fn choose(&mut self, alternative: Alternative) -> usize {
        self.choices.push(Choice { mark: self.bindings.mark(), tasks: self.tasks.clone(), alternative });
        self.choices.len() - 1
    }

    /// Leaves a choice that does this task first.
    pub fn or_else(&mut self, task: Task) -> usize {
        let place = self.choose(Alternative::Resume);
        self.choices[place].tasks.push(task);
        place
    }

    /// Does one task, or takes one choice.
    pub fn advance(&mut self, program: &mut Program) -> Result<Progress> {
        within_capacity(self.bindings.size().max(self.tasks.len()).max(self.choices.len()), "run_size")?;
        if self.tasks.len() > 0 && !self.bindings.woken.is_empty() {
            self.tasks.push(Task::Propagate(self.bindings.mark()));
            for goal in std::mem::take(&mut self.bindings.woken).into_iter().rev() {
                self.push_opaque(Term::app("$woken", [goal]), Lineage::default());
            }
        }
        let Some(task) = self.tasks.pop() else { return self.backtrack() };
        let rest = self.tasks.clone();
        self.perform(task, program).or_else(|error| {
            self.tasks = rest;
            self.raise(error).map(|()| Progress::Going)
        })
    }

    fn perform(&mut self, task: Task, program: &mut Program) -> Result<Progress> {
        match task {
            Task::Call(goal, scope) => return self.call(&goal, scope, program),
            Task::Commit(place) => self.commit(place, program)?,
            Task::Dismiss(place) if self.may_commit(place, program)? => {
                self.choices[place].alternative = Alternative::Fail
            }
            Task::Dismiss(_) => self.fail(),
            Task::Refute(place) => self.refute(place, program)?,
            Task::Collect(place, template) => self.collect(place, &template, program)?,
            Task::LeaveCatch(place) if place + 1 == self.choices.len() => self.choices.truncate(place),
            Task::LeaveCatch(_) => {}
            Task::Propagate(mark) => self.propagate(mark, program)?,
            Task::Report(monitor, call) if monitor.report(&call, &self.bindings, program) => {
                return Ok(Progress::FoundLoop);
            }
            Task::Report(..) => {}
            Task::Tabled(request) => return Ok(Progress::Tabled(request)),
            Task::Proved => return Ok(Progress::Proved),
        }
        Ok(Progress::Going)
    }

    fn backtrack(&mut self) -> Result<Progress> {
        let Some(Choice { mark, tasks, alternative }) = self.choices.pop() else { return Ok(Progress::Exhausted) };
        self.bindings.undo(mark);
        self.tasks = tasks;
        match alternative {
            Alternative::Resume | Alternative::Negation { doubt: None } => {}
            Alternative::Negation { doubt: Some(error) } => return Err(error),
            Alternative::Fail | Alternative::Catch { .. } => self.fail(),
            Alternative::Clauses(candidates) => self.try_clause(candidates),
            Alternative::Count { var, next, last } => self.count(var, next, last),
            Alternative::Collected { solutions, list, tail } => self.finish_collecting(solutions, &list, tail),
        }
        Ok(Progress::Going)
    }

    pub fn count(&mut self, var: Var, next: Number, last: Option<Number>) {
        if last.as_ref().is_some_and(|last| next > *last) {
            return self.fail();
        }
        if last.as_ref() != Some(&next) {
            self.choose(Alternative::Count { var, next: &next + &Number::ONE, last });
        }
        self.bindings.bind(var, &Term::Number(next));
    }
}
