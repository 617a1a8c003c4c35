//! The search's calls into arithmetic: projection, the decision procedures, and case splits that may be given up.

use rustc_hash::FxHashSet;

use super::atoms::evaluate;
use super::frontier::Frontier;
use super::goal::{Mode, Step};
use super::host::Host;
use super::leaves::Leaves;
use super::path::Path;
use super::search::Search;
use crate::arith::{Cases, Meter, Progress, Projection, Task, arithmetic_cases, propose_split, shorten_leaves};
use crate::formula::{Branch, Literal, Mark, Negation, Split, Stay, Visit};
use crate::rules::Told;
use crate::term::{Error, Result, Term, limits};

/// What a closed goal over finite domains may take here for each constraint: less than CLP(FD) takes to post it.
const FINITE_STEPS_PER_CONSTRAINT: usize = 30;

enum Decision {
    Replaced,
    /// They ran out within an inner negation. They may yet decide it as part of the outer one.
    TooHard,
    NotTried,
}

impl Frontier {
    /// Takes a group of arithmetic leaves off a settled path, as one choice between few cases.
    pub(super) fn arithmetic_choice(&mut self, path: &mut Path) -> Result<Option<Vec<Vec<Told>>>> {
        if !self.may_branch() || path.unbranching > 0 || self.search.wasted_steps_left == 0 {
            return Ok(None);
        }
        let leaves =
            path.waiting.iter().map(|(literal, _)| if let Literal::Not(leaf) = literal { Some(&**leaf) } else { None });
        let store = &mut self.search.store;
        let granted = store.budget.left();
        let Some(Cases { replaced, cases }) =
            arithmetic_cases(store, &leaves.collect::<Vec<_>>(), granted / 2, self.mode == Mode::Simplify)
        else {
            self.search.wasted_steps_left =
                self.search.wasted_steps_left.saturating_sub(4 * (granted - store.budget.left()));
            return Ok(None);
        };
        let Some(cases) = cases else {
            return if self.mode == Mode::Branch { Err(Error::resource("answers")) } else { Ok(None) };
        };
        let mut places = 0..;
        for (leaf, _) in path.waiting.extract_if(.., |_| places.next().is_some_and(|place| replaced.contains(&place))) {
            store.note_rule("cases", &leaf, &Term::NIL);
        }
        Ok(Some(cases.into_iter().map(|case| case.into_iter().map(Told::Literal).collect()).collect()))
    }
}

impl Search {
    /// Works on the stuck literals at the end of a pass. `None` if the branch is a leaf as it stands.
    pub(super) async fn eliminate_locals(
        &mut self,
        base: Mark,
        branch: &mut Branch,
        in_cases: bool,
        leaves: &mut Leaves,
    ) -> Result<Option<Visit>> {
        if branch.is_outdated(&self.store) {
            // Against the flow of data, a pass gains only one link of a chain.
            branch.passes += 1;
            if branch.passes > 2
                && project(&self.host, Projection::propagating(&mut self.store, branch)).await?.is_none()
            {
                return Ok(Some(Visit::Fail));
            }
            branch.reread();
            return Ok(Some(Visit::Done));
        }
        if branch.stuck.iter().any(|literal| !matches!(literal, Literal::Atom(atom) if atom.stay != Stay::Evaluation)) {
            branch.freeze_sources(&self.store);
            match project(&self.host, Projection::eliminating(&mut self.store, branch)).await? {
                None => return Ok(Some(Visit::Fail)),
                Some(true) => {
                    branch.reread();
                    return Ok(Some(Visit::Done));
                }
                Some(false) => {}
            }
        }
        match self.decide(branch).await? {
            Decision::Replaced => return Ok(Some(Visit::Done)),
            Decision::TooHard => return Ok(None),
            Decision::NotTried if std::mem::take(&mut branch.has_postponed) => {
                branch.goes_into_all = true;
                branch.reread();
                return Ok(Some(Visit::Done));
            }
            Decision::NotTried => {}
        }
        let Some(split) = propose_split(&mut self.store, branch)? else { return Ok(None) };
        if in_cases {
            branch.split(split);
            return Ok(Some(Visit::Done));
        }
        Ok(self.try_cases(base, branch.clone(), split, leaves).await?.then_some(Visit::Fail))
    }

    /// Gives the decision procedures what they can take of the stuck literals.
    async fn decide(&mut self, branch: &mut Branch) -> Result<Decision> {
        let Some(mut task) = Task::new(&self.store, branch) else { return Ok(Decision::NotTried) };
        let (left, is_outermost) = (self.store.budget.left(), self.store.level == 1);
        let mut steps = match () {
            _ if !task.is_linear() => {
                if branch.deciding {
                    left / 8
                } else {
                    left / 3
                }
            }
            _ if !is_outermost => left / 4,
            _ if !branch.deciding && self.is_closed_and_finite(branch) => {
                limits::FINITE_CASE_STEPS + FINITE_STEPS_PER_CONSTRAINT * task.constraints()
            }
            _ => left / 8 * 7,
        };
        // The host gets control between turns. They grow, since each starts its last question afresh.
        let mut turn = if task.is_linear() { 3 * limits::STEPS_BETWEEN_PAUSES } else { steps };
        let outcome = loop {
            let outcome = Meter::run(&self.store.budget, turn.min(steps), |meter| task.run(meter));
            if outcome.is_some() || steps <= turn {
                break outcome;
            }
            (steps, turn) = (steps - turn, turn + turn / 8);
            self.breathe().await;
        };
        let outcome = match outcome {
            Some(outcome) => outcome,
            None if !task.is_linear() => return Ok(Decision::NotTried),
            // Each wake-up would run out again, so the negation is to wait until it is ground.
            None if is_outermost => return Err(Error::resource("rewriting_steps")),
            None => return Ok(Decision::TooHard),
        };
        let steps = (self.store.budget.left() / 2).min(limits::GOAL_STEPS);
        let shorter = Meter::run(&self.store.budget, steps, |meter| task.shortened(&outcome, meter)).flatten();
        if !task.apply(shorter.unwrap_or(outcome), &mut self.store, branch) {
            return Ok(Decision::NotTried);
        }
        (branch.has_postponed, branch.goes_into_all) = (false, true);
        Ok(Decision::Replaced)
    }

    /// Whether labeling can decide the branch.
    fn is_closed_and_finite(&self, branch: &Branch) -> bool {
        let mut is_finite = branch.closed;
        for literal in &branch.stuck {
            literal.each_var(&mut |var| is_finite &= self.store.type_of(var).scalars().is_finite());
            is_finite &= !matches!(literal, Literal::Not(inner) if !inner.locals.is_empty());
        }
        is_finite
    }

    /// The leaves of one negation, once all are known.
    pub(super) fn shorten(&mut self, leaves: Vec<Negation>) -> Result<Vec<Negation>> {
        Ok(if self.store.level == 0 { shorten_leaves(&mut self.store, leaves) } else { leaves })
    }

    /// A local that stands only in one solver's constraints, at any depth, ranges over that solver's numbers.
    pub(super) fn type_arithmetic_locals(&mut self, branch: &mut Branch) -> Result<Visit> {
        let with_atoms = branch.stuck.iter().filter(|literal| literal.any_atom(&|_| true));
        let mut in_atoms = FxHashSet::default();
        with_atoms.for_each(|literal| self.store.each_unbound_in(literal, &mut |var| in_atoms.extend([var])));
        for local in std::mem::take(&mut branch.untyped_in_negations) {
            if let Some(solver) = self.store.only_solver(local)
                && self.store.is_free(local)
                && !in_atoms.contains(&local)
                && !self.store.narrow(local, solver.numbers())?
            {
                return Ok(Visit::Fail);
            }
        }
        Ok(Visit::Done)
    }

    /// Explores the cases, and keeps the result only if it is rid of the open locals.
    async fn try_cases(&mut self, base: Mark, mut branch: Branch, split: Split, leaves: &mut Leaves) -> Result<bool> {
        let steps = match branch.deciding {
            true => usize::MAX,
            _ if self.is_closed_and_finite(&branch) => limits::FINITE_CASE_STEPS.min(self.wasted_steps_left),
            _ => limits::CASE_STEPS.min(self.wasted_steps_left),
        };
        let (mark, events) = (self.store.mark(), self.store.trace.len());
        let withheld = self.store.budget.withhold_all_but(steps);
        let granted = self.store.budget.left();
        branch.split(split);
        let mut found = Leaves::default();
        let flow = self.search_cases(base, branch, &mut found).await;
        self.store.undo(mark);
        let spent = granted.saturating_sub(self.store.budget.left());
        self.store.budget.grant(withheld);
        match flow {
            Err(error) if !error.is_resource() => Err(error),
            Ok(()) if found.is_false() || !found.has_open_locals() => {
                leaves.absorb(found);
                Ok(true)
            }
            _ => {
                self.wasted_steps_left = self.wasted_steps_left.saturating_sub(spent);
                self.store.trace.truncate(events);
                Ok(false)
            }
        }
    }
}

/// Runs a projection to its end. Says whether anything changed, or `None` if the branch is false.
async fn project(host: &Host, mut projection: Projection<'_>) -> Result<Option<bool>> {
    let mut progress = projection.step()?;
    loop {
        if projection.parts().0.budget.is_pause_due(1) {
            host.report(Step::Working).await;
        }
        progress = match progress {
            Progress::Working => projection.step()?,
            Progress::Evaluate(place, atom) => {
                let (store, branch) = projection.parts();
                let mark = store.mark();
                let visit = Box::pin(evaluate(host, store, atom, branch)).await?;
                projection.evaluated(place, visit, mark)?
            }
            Progress::False => return Ok(None),
            Progress::Done => return projection.finish().map(Some),
        };
    }
}
