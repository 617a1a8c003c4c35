//! Runs ground negations, for hosts that have no Prolog engine.
//!
//! The run is Prolog's: depth first, left to right, with cuts. It departs from that in three ways.
//! Unification has the occurs check. A call that is found to loop is tabled from then on (`loops`,
//! `tables`). And a constraint waits for its variables, until the core is asked about it (`constraints`).

mod arithmetic;
mod atoms;
mod bindings;
mod clauses;
mod constraints;
mod control;
mod inspection;
mod loops;
mod negation;
mod procedures;
mod questions;
mod run;
mod tables;
#[cfg(test)]
mod tests;

use crate::text::read_negation;
use crate::{Context, Error, Mode, Names, Result, Term, TextError};
use procedures::Program;
use run::{Progress, Run};
use tables::Tables;

/// Units of work, each about a microsecond, in one step.
const WORK_PER_STEP: u64 = 5_000;
/// The steps after which the core is asked whether rewriting alone settles the negation.
const STEPS_BEFORE_REWRITING: usize = 100;
/// The most pending goals, choices, levels of a term or stored answers. A run may have four times as many variables.
const CAPACITY: usize = 1 << 22;

/// A negation with no globals, on its way to a verdict. Where a [`crate::Goal`] leaves a residual for
/// the host to run, this runs the context's clauses itself.
///
/// ```
/// use negsimp::{Context, Decision};
///
/// let context = Context::new();
/// context.consult("edge(a, b). edge(b, a). path(X, Y) :- edge(X, Y) ; path(X, Z), edge(Z, Y).")?;
/// let mut decision = Decision::parse(&context, "neg(path(a, c))")?;
/// let verdict = loop {
///     if let Some(verdict) = decision.step()? {
///         break verdict;
///     }
/// };
/// assert!(verdict);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Decision {
    negation: Term,
    program: Program,
    run: Run,
    tables: Tables,
    steps: usize,
    outcome: Option<Result<bool>>,
}

impl Decision {
    /// Takes a negation in any form that [`crate::Goal::from_term`] takes. One that has a global
    /// variable is an instantiation error. It sees the clauses that the context has now.
    pub fn new(context: &Context, negation: &Term) -> Result<Decision> {
        let (mut program, negation) = (Program::new(context), bindings::numbered(negation).0);
        if negation::plainly_closed(&negation).is_none()
            && questions::scope(&mut program, &negation, &[])?.is_some_and(|scoped| scoped.has_globals())
        {
            return Err(Error::instantiation().with_hint("only a negation with no global variable can be decided"));
        }
        let run = Run::of_negation(&negation);
        Ok(Decision { negation, program, run, tables: Tables::default(), steps: 0, outcome: None })
    }

    /// The same from text, which is read as by [`crate::Goal::parse`].
    pub fn parse(context: &Context, text: &str) -> std::result::Result<Decision, TextError> {
        read_negation(context, text, &mut Names::new(), |negation, _| Decision::new(context, negation))
    }

    /// Does a bounded amount of work, and says whether the negation holds once that is known.
    /// After that or an error, it reports the same again.
    ///
    /// Calling a predicate that is undefined or has an effect is `existence_error(procedure, Name/Arity)`.
    pub fn step(&mut self) -> Result<Option<bool>> {
        if self.outcome.is_none() {
            self.steps += 1;
            let outcome = self.work().transpose();
            // Rewriting can settle what a run cannot, such as a test of a local that nothing binds.
            let is_stuck = match &outcome {
                Some(Err(error)) => {
                    matches!(error.formal().parts().0, "instantiation_error" | "resource_error" | "undecided")
                }
                Some(Ok(_)) => false,
                None => self.steps == STEPS_BEFORE_REWRITING,
            };
            let rewritten =
                is_stuck.then(|| questions::truth(&mut self.program, &self.negation, Mode::Decide).ok()?).flatten();
            self.outcome = rewritten.map(Ok).or(outcome);
            if self.outcome.is_some() {
                (self.run, self.tables) = Default::default();
            }
        }
        self.outcome.clone().transpose()
    }

    fn work(&mut self) -> Result<Option<bool>> {
        let end = self.program.time + WORK_PER_STEP;
        while self.program.time < end {
            let progress = self.run.advance(&mut self.program)?;
            self.program.time += 1 + self.run.bindings.work.take() as u64;
            match progress {
                Progress::Going => {}
                Progress::Proved => return Ok(Some(true)),
                Progress::Exhausted if self.tables.is_idle() => return Ok(Some(false)),
                // The program has no effects, so starting again loses only time.
                Progress::FoundLoop => (self.run, self.tables) = (Run::of_negation(&self.negation), Tables::default()),
                Progress::Exhausted => self.tables.next_work(&mut self.run),
                Progress::Tabled(request) => self.tables.serve(request, &mut self.run, &mut self.program)?,
            }
        }
        Ok(None)
    }
}

fn within_capacity(count: usize, what: &str) -> Result<()> {
    if count > CAPACITY { Err(Error::resource(what)) } else { Ok(()) }
}

fn undecided(culprit: Term, why: &'static str) -> Error {
    Error::new(Term::app("undecided", [culprit])).with_hint(why)
}

/// For what SWI-Prolog might do and this engine cannot. No `catch/3` takes it for a failure.
fn unsupported(culprit: Term) -> Error {
    undecided(culprit, "this use is not supported")
}
