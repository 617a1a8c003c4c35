//! The search's calls into arithmetic: projection, and case splits that may be given up.

use rustc_hash::FxHashSet;

use super::atoms::evaluate;
use super::goal::Step;
use super::host::Host;
use super::leaves::Leaves;
use super::search::Search;
use crate::arith::{Progress, Projection, propose_split};
use crate::formula::{Branch, Literal, Mark, Negation, Split, Stay, Visit};
use crate::term::{Result, limits};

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
            match project(&self.host, Projection::eliminating(&mut self.store, branch)).await? {
                None => return Ok(Some(Visit::Fail)),
                Some(true) => {
                    branch.reread();
                    return Ok(Some(Visit::Done));
                }
                Some(false) => {}
            }
        }
        let Some(split) = propose_split(&mut self.store, branch)? else { return Ok(None) };
        if in_cases {
            branch.split(split);
            return Ok(Some(Visit::Done));
        }
        Ok(self.try_cases(base, branch.clone(), split, leaves).await?.then_some(Visit::Fail))
    }

    /// The leaves of one negation, once all are known.
    pub(super) fn shorten(&mut self, leaves: Vec<Negation>) -> Result<Vec<Negation>> {
        Ok(leaves)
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
        let mut is_finite = branch.closed;
        for literal in &branch.stuck {
            literal.each_var(&mut |var| is_finite &= self.store.type_of(var).scalars().is_finite());
        }
        let steps = match branch.deciding {
            true => usize::MAX,
            _ if is_finite => limits::FINITE_CASE_STEPS.min(self.wasted_steps_left),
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
