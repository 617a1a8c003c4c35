//! The search through a negation's disjunctions and clauses.
//!
//! Each branch is read from left to right, as Prolog would run it. A literal is solved, replaced,
//! or left stuck. A stuck literal that is not pure is a barrier: it freezes the locals that may be
//! unbound when it runs, and whatever mentions them to its right is left untouched.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::leaves::Leaves;
use super::unfold::Unfolding;
use crate::literal::{Literal, Negation, Stay};
use crate::machine::{Machine, Nested, nested};
use crate::store::Mark;
use crate::types::{Condition, Expander};
use crate::{Mode, Result, Term, Type, Var, limits};

/// One conjunction, partly read.
#[derive(Clone, Default)]
pub struct Branch {
    /// The literals yet to be read, the next one last.
    pub agenda: Vec<Literal>,
    pub stuck: Vec<Literal>,
    /// How many of the stuck literals are atoms.
    pub atoms: usize,
    pub frozen: FxHashSet<Var>,
    /// How many of the stuck literals have had their locals frozen.
    frozen_up_to: usize,
    /// The store when the first literal got stuck. A later change may free it.
    stuck_at: Option<Mark>,
    /// Whether the negation has no globals.
    pub closed: bool,
    /// Steps taken that need not lead anywhere: guessed values and tightened bounds.
    pub guesses: u32,
    /// Passes that ended with a change to the store.
    passes: u32,
    /// Locals that had no type when an inner negation was read.
    pub untyped_in_negations: Vec<Var>,
}

pub enum Visit {
    Done,
    Fail,
    Stay(Literal),
    Choose(Alternatives),
}

pub enum Alternatives {
    Bodies(Arc<[Vec<Literal>]>, usize),
    Clauses(Unfolding),
}

/// Cases that together mean the same as some stuck literals, and may let locals be eliminated.
pub struct Split {
    pub replaced: Vec<usize>,
    pub cases: Vec<Vec<Literal>>,
}

impl Branch {
    /// Makes these the next literals to be read.
    pub fn push(&mut self, literals: impl IntoIterator<Item = Literal, IntoIter: DoubleEndedIterator>) {
        self.agenda.extend(literals.into_iter().rev());
    }

    /// Starts another pass over the stuck literals.
    pub fn reread(&mut self) {
        self.agenda.extend(self.stuck.drain(..).rev());
        self.frozen.clear();
        (self.atoms, self.frozen_up_to, self.stuck_at) = (0, 0, None);
    }

    fn split(&mut self, split: Split) {
        let mut places = 0..;
        self.stuck.retain(|_| places.next().is_some_and(|place| !split.replaced.contains(&place)));
        self.reread();
        self.agenda.push(Literal::or(split.cases));
    }
}

impl Visit {
    pub fn from(truth: bool) -> Visit {
        if truth { Visit::Done } else { Visit::Fail }
    }
}

impl Machine {
    /// The negations, in normal form, whose conjunction means the same as this one.
    /// One with an empty body is false, and then stands alone.
    pub(crate) async fn explore(&mut self, negation: &Negation) -> crate::Result<Vec<Negation>> {
        let base = self.store.mark();
        let mut closed = true;
        negation.globals.iter().for_each(|var| self.store.each_unbound(&Term::Var(*var), &mut |_| closed = false));
        self.store.level += 1;
        let mut leaves = Leaves::default();
        let mut flow = negation.locals.iter().try_for_each(|(var, of)| self.store.adopt(*var, of));
        if flow.is_ok() {
            let mut branch = Branch { closed, ..Branch::default() };
            branch.push(negation.body.iter().cloned());
            flow = self.search(base, branch, false, &mut leaves).await;
        }
        self.store.undo(base);
        self.store.level -= 1;
        flow.map(|()| leaves.into_negations(&self.store))
    }

    /// Depth first. `in_cases` says that the search may be given up, as a [`Split`] that did not help.
    async fn search(
        &mut self,
        base: Mark,
        mut branch: Branch,
        in_cases: bool,
        leaves: &mut Leaves,
    ) -> crate::Result<()> {
        let mut choices: Vec<(Mark, Branch, Alternatives)> = Vec::new();
        loop {
            self.breathe(0).await;
            self.store.budget.spend(1)?;
            let mut visit = match self.store.obligations.pop().or_else(|| branch.agenda.pop()) {
                Some(literal) => self.visit(literal, &mut branch).await?,
                None if !branch.untyped_in_negations.is_empty() => self.type_arithmetic_locals(&mut branch)?,
                None if branch.stuck.is_empty() => {
                    leaves.add(&mut self.store, base, &[]);
                    Visit::Fail
                }
                None => Box::pin(self.finish(base, &mut branch, in_cases, leaves)).await?,
            };
            loop {
                let mut alternatives = match visit {
                    Visit::Done => break,
                    Visit::Stay(literal) => break self.leave_stuck(literal, &mut branch),
                    Visit::Choose(alternatives) => alternatives,
                    Visit::Fail => {
                        // A later branch may yet show that the goal is more than arithmetic.
                        let is_settled = leaves.is_false() && !self.store.presumes();
                        let Some((mark, saved, alternatives)) = choices.pop().filter(|_| !is_settled) else {
                            return Ok(());
                        };
                        self.store.undo(mark);
                        branch = saved;
                        alternatives
                    }
                };
                self.breathe(0).await;
                let mark = self.store.mark();
                let (taken, more) = self.next_alternative(&mut alternatives)?;
                let saved = more.then(|| branch.clone());
                visit = match (&alternatives, taken) {
                    (_, None) => Visit::Fail,
                    (Alternatives::Clauses(unfolding), Some(place)) => {
                        self.enter_clause(unfolding, place, &mut branch)?
                    }
                    (Alternatives::Bodies(bodies, _), Some(place)) => {
                        branch.push(bodies[place].iter().cloned());
                        Visit::Done
                    }
                };
                if let Some(saved) = saved {
                    self.store.budget.spend((saved.agenda.len() + saved.stuck.len()) / 16)?;
                    choices.push((mark, saved, alternatives));
                }
            }
        }
    }

    fn search_cases<'a>(
        &'a mut self,
        base: Mark,
        branch: Branch,
        leaves: &'a mut Leaves,
    ) -> Nested<'a, crate::Result<()>> {
        nested(self.search(base, branch, true, leaves))
    }

    fn visit_not_nested<'a>(
        &'a mut self,
        negation: Arc<Negation>,
        branch: &'a mut Branch,
    ) -> Nested<'a, crate::Result<Visit>> {
        nested(self.visit_not(negation, branch))
    }

    /// The alternative to take now, and whether another follows.
    fn next_alternative(&mut self, alternatives: &mut Alternatives) -> crate::Result<(Option<usize>, bool)> {
        match alternatives {
            Alternatives::Clauses(unfolding) => {
                self.skip_element(unfolding);
                self.next_clause(unfolding)
            }
            Alternatives::Bodies(bodies, next) => {
                *next += 1;
                Ok(((*next <= bodies.len()).then_some(*next - 1), *next < bodies.len()))
            }
        }
    }

    /// A local that stands only in one solver's constraints, at any depth, ranges over that solver's numbers.
    fn type_arithmetic_locals(&mut self, branch: &mut Branch) -> Result<Visit> {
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

    /// Ends a pass: starts another if it may help, or else makes the branch a leaf.
    async fn finish(
        &mut self,
        base: Mark,
        branch: &mut Branch,
        in_cases: bool,
        leaves: &mut Leaves,
    ) -> crate::Result<Visit> {
        if branch.stuck_at.is_some_and(|mark| self.store.has_changed(mark)) {
            // Against the flow of data, a pass gains only one link of a chain.
            branch.passes += 1;
            if branch.passes > 2 && !self.propagate(branch).await? {
                return Ok(Visit::Fail);
            }
            branch.reread();
            return Ok(Visit::Done);
        }
        match self.project(branch).await? {
            None => return Ok(Visit::Fail),
            Some(true) => {
                branch.reread();
                return Ok(Visit::Done);
            }
            Some(false) => {}
        }
        if let Some(split) = self.propose_split(branch)? {
            if in_cases {
                branch.split(split);
                return Ok(Visit::Done);
            }
            if self.try_cases(base, branch.clone(), split, leaves).await? {
                return Ok(Visit::Fail);
            }
        }
        let left_locals = leaves.add(&mut self.store, base, &branch.stuck);
        if left_locals && in_cases && !branch.closed { Err(crate::Error::resource("cases")) } else { Ok(Visit::Fail) }
    }

    /// Explores the cases, and keeps the result only if it is rid of the open locals.
    async fn try_cases(
        &mut self,
        base: Mark,
        mut branch: Branch,
        split: Split,
        leaves: &mut Leaves,
    ) -> crate::Result<bool> {
        let mut is_finite = branch.closed;
        for literal in &branch.stuck {
            literal.each_var(&mut |var| is_finite &= self.store.type_of(var).scalars().is_finite());
        }
        let steps = match self.mode {
            Mode::Decide => usize::MAX,
            _ if is_finite => limits::FINITE_CASE_STEPS.min(self.wasted_steps_left),
            _ => limits::CASE_STEPS.min(self.wasted_steps_left),
        };
        let (mark, events) = (self.store.mark(), self.events());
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
                self.forget_events(events);
                Ok(false)
            }
        }
    }

    fn leave_stuck(&mut self, literal: Literal, branch: &mut Branch) {
        branch.stuck_at.get_or_insert(self.store.mark());
        let barrier =
            matches!(&literal, Literal::Atom(atom) if atom.stay.is_barrier()) || self.is_frozen(&literal, branch);
        let mut freezes = false;
        if barrier {
            self.store.each_unbound_in(&literal, &mut |var| freezes |= self.store.is_free(var));
        }
        branch.atoms += usize::from(matches!(literal, Literal::Atom(_)));
        branch.stuck.push(literal);
        if freezes {
            // A literal to the left may pass a binding on to the barrier's own locals.
            for earlier in &branch.stuck[branch.frozen_up_to..] {
                self.store
                    .each_unbound_in(earlier, &mut |var| branch.frozen.extend(self.store.is_free(var).then_some(var)));
            }
            branch.frozen_up_to = branch.stuck.len();
        }
    }

    fn is_frozen(&self, literal: &Literal, branch: &Branch) -> bool {
        let mut frozen = false;
        if !branch.frozen.is_empty() {
            self.store.each_unbound_in(literal, &mut |var| frozen |= branch.frozen.contains(&var));
        }
        frozen
    }

    async fn visit(&mut self, literal: Literal, branch: &mut Branch) -> crate::Result<Visit> {
        let literal = match literal {
            Literal::Atom(atom) => match self.open_conjunction(atom, branch) {
                Some(atom) => Literal::Atom(atom),
                None => return Ok(Visit::Done),
            },
            other => other,
        };
        if self.is_frozen(&literal, branch) {
            let Literal::Atom(mut atom) = literal else { return Ok(Visit::Stay(literal)) };
            Box::pin(self.look_up(&mut atom)).await;
            atom.stay = Stay::Frozen;
            return Ok(Visit::Stay(Literal::Atom(atom)));
        }
        Ok(match literal {
            Literal::Atom(atom) => self.visit_atom(atom, branch).await?,
            Literal::Equal(left, right) => Visit::from(self.store.unify(&left, &right)?),
            Literal::Typed(term, of) => self.visit_typed(&term, &of, branch)?,
            Literal::Linear(linear) => self.visit_linear(*linear)?,
            Literal::Product(product) => self.visit_product(*product, branch)?,
            Literal::Or(bodies) => Visit::Choose(Alternatives::Bodies(bodies, 0)),
            Literal::Not(negation) => self.visit_not_nested(negation, branch).await?,
        })
    }

    pub(crate) fn visit_typed(&mut self, term: &Term, of: &Type, branch: &mut Branch) -> Result<Visit> {
        fn tests(condition: &Condition, args: &[Term]) -> Vec<Literal> {
            match condition {
                Condition::Arg(place, of, inside) => {
                    vec![Literal::Typed(args[*place].clone(), if *inside { of.clone() } else { of.complement() })]
                }
                Condition::All(parts) => parts.iter().flat_map(|part| tests(part, args)).collect(),
                Condition::Any(parts) => vec![Literal::or(parts.iter().map(|part| tests(part, args)))],
            }
        }
        Ok(match self.store.walk(term) {
            Term::Var(var) => Visit::from(self.store.narrow(*var, of)?),
            Term::Compound(node) if !self.store.walk(term).is_ground() => {
                branch.push(tests(&*Expander::default().condition(of, node.name(), node.args().len())?, node.args()));
                Visit::Done
            }
            ground => Visit::from(of.contains(ground)?),
        })
    }
}
