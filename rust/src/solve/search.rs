//! The search through a negation's disjunctions and clauses.
//!
//! Each branch is read from left to right, as Prolog would run it, and ends false or as a leaf.

use std::sync::Arc;

use smallvec::SmallVec;

use super::goal::Step;
use super::host::{Host, Nested, nested};
use super::leaves::Leaves;
use crate::arith::{visit_linear, visit_product};
use crate::formula::{Branch, Literal, Mark, Negation, Stay, Store, Visit};
use crate::program::{Predicate, Program};
use crate::rules::{Unfolding, enter_clause, next_clause, open_conjunction, skip_element, visit_typed};
use crate::term::{Error, Result, Term, limits};

pub(super) enum Alternatives {
    Bodies(Arc<[Vec<Literal>]>, usize),
    Clauses(Unfolding),
}

/// What the search does after reading a literal.
pub(super) enum Next {
    Visited(Visit),
    Choose(Alternatives),
}

impl From<Visit> for Next {
    fn from(visit: Visit) -> Next {
        Next::Visited(visit)
    }
}

pub struct Search {
    pub(super) store: Store,
    pub(super) program: Program,
    pub(super) host: Host,
    /// The predicates looked up last, which are quicker to find here.
    pub(super) recent: SmallVec<[Arc<Predicate>; 4]>,
    /// Whether this is a final decision, which gets the most effort.
    deciding: bool,
    /// What may still be spent on cases that come to nothing.
    pub(super) wasted_steps_left: usize,
    /// How often it has met a goal with several solutions.
    pub(super) choice_points: usize,
}

impl Search {
    pub(super) fn new(program: Program, deciding: bool) -> Search {
        let (store, host, recent) = Default::default();
        Search { store, program, host, recent, deciding, wasted_steps_left: 2 * limits::CASE_STEPS, choice_points: 0 }
    }

    /// Lets the host poll for signals now and then.
    #[inline]
    pub(super) async fn breathe(&mut self) {
        if self.store.budget.is_pause_due(0) {
            self.host.report(Step::Working).await;
        }
    }

    /// The negations, in normal form, whose conjunction means the same as this one.
    /// One with an empty body is false, and then stands alone.
    pub(crate) async fn explore(&mut self, negation: &Negation) -> Result<Vec<Negation>> {
        let (mut leaves, earlier) = (Leaves::default(), self.choice_points);
        self.explore_into(negation, &mut leaves).await?;
        let mut leaves = self.shorten(leaves.into_negations(&self.store))?;
        if self.store.level == 0 && Box::pin(self.shares_state(negation, &leaves, self.choice_points > earlier)).await {
            return Err(Error::resource("shared_state"));
        }
        if negation.implied {
            leaves.iter_mut().for_each(|leaf| leaf.implied = !leaf.body.iter().all(Literal::is_constraint));
        }
        Ok(leaves)
    }

    pub(super) async fn explore_into(&mut self, negation: &Negation, leaves: &mut Leaves) -> Result<()> {
        let base = self.store.mark();
        let mut closed = !leaves.is_ordered();
        negation.globals.iter().for_each(|var| self.store.each_unbound(&Term::Var(*var), &mut |_| closed = false));
        self.store.level += 1;
        let mut flow = negation.locals.iter().try_for_each(|(var, of)| self.store.adopt(*var, of));
        if flow.is_ok() {
            let mut branch = Branch::new(closed, self.deciding);
            branch.ordered = leaves.is_ordered();
            branch.push(negation.body.iter().cloned());
            flow = self.search(base, branch, false, leaves).await;
        }
        self.store.undo(base);
        self.store.level -= 1;
        flow
    }

    /// Depth first. `in_cases` says that the search may be given up, as a [`Split`] that did not help.
    async fn search(&mut self, base: Mark, mut branch: Branch, in_cases: bool, leaves: &mut Leaves) -> Result<()> {
        let mut choices: Vec<(Mark, Branch, Alternatives)> = Vec::new();
        loop {
            self.breathe().await;
            self.store.budget.spend(1)?;
            let mut visit = match self.store.obligations.pop().or_else(|| branch.agenda.pop()) {
                Some(literal) => self.visit(literal, &mut branch).await?,
                None if !branch.untyped_in_negations.is_empty() => self.type_arithmetic_locals(&mut branch)?.into(),
                None if branch.stuck.is_empty() => {
                    leaves.add(&mut self.store, base, &[]);
                    Visit::Fail.into()
                }
                None => Box::pin(self.finish(base, &mut branch, in_cases, leaves)).await?.into(),
            };
            loop {
                let mut alternatives = match visit {
                    Next::Visited(Visit::Done) => break,
                    Next::Visited(Visit::Stay(Literal::Atom(atom))) if atom.stay == Stay::Raises => {
                        // The branch is false. It is kept so that its exception still comes, if the run gets that far.
                        if self.store.level == 1 && !in_cases {
                            branch.stuck.push(Literal::Atom(atom));
                            leaves.add_raising(&self.store, base, &branch.stuck);
                        }
                        visit = Visit::Fail.into();
                        continue;
                    }
                    Next::Visited(Visit::Stay(literal)) => break branch.leave_stuck(literal, &self.store),
                    Next::Choose(alternatives) => alternatives,
                    Next::Visited(Visit::Fail) => {
                        // A later branch may yet show that the goal is more than arithmetic.
                        let is_settled = leaves.is_complete() && !self.store.presumes();
                        let Some((mark, saved, alternatives)) = choices.pop().filter(|_| !is_settled) else {
                            return Ok(());
                        };
                        self.store.undo(mark);
                        branch = saved;
                        alternatives
                    }
                };
                self.breathe().await;
                let mark = self.store.mark();
                let (taken, more) = self.next_alternative(&mut alternatives)?;
                let saved = more.then(|| branch.clone());
                self.choice_points += usize::from(more);
                visit = Next::Visited(match (&alternatives, taken) {
                    (_, None) => Visit::Fail,
                    (Alternatives::Clauses(unfolding), Some(place)) => {
                        enter_clause(&mut self.store, unfolding, place, &mut branch)?
                    }
                    (Alternatives::Bodies(bodies, _), Some(place)) => {
                        branch.push(bodies[place].iter().cloned());
                        Visit::Done
                    }
                });
                if let Some(saved) = saved {
                    self.store.budget.spend((saved.agenda.len() + saved.stuck.len()) / 16)?;
                    choices.push((mark, saved, alternatives));
                }
            }
        }
    }

    pub(super) fn search_cases<'a>(
        &'a mut self,
        base: Mark,
        branch: Branch,
        leaves: &'a mut Leaves,
    ) -> Nested<'a, Result<()>> {
        nested(self.search(base, branch, true, leaves))
    }

    pub(super) fn explore_nested<'a>(
        &'a mut self,
        negation: &'a Negation,
        leaves: &'a mut Leaves,
    ) -> Nested<'a, Result<()>> {
        nested(self.explore_into(negation, leaves))
    }

    fn visit_not_nested<'a>(
        &'a mut self,
        negation: Arc<Negation>,
        branch: &'a mut Branch,
    ) -> Nested<'a, Result<Visit>> {
        nested(self.visit_not(negation, branch))
    }

    /// The alternative to take now, and whether another follows.
    fn next_alternative(&mut self, alternatives: &mut Alternatives) -> Result<(Option<usize>, bool)> {
        match alternatives {
            Alternatives::Clauses(unfolding) => {
                skip_element(unfolding);
                next_clause(&mut self.store, unfolding)
            }
            Alternatives::Bodies(bodies, next) => {
                *next += 1;
                Ok(((*next <= bodies.len()).then_some(*next - 1), *next < bodies.len()))
            }
        }
    }

    /// Ends a pass: starts another if it may help, or else makes the branch a leaf.
    async fn finish(&mut self, base: Mark, branch: &mut Branch, in_cases: bool, leaves: &mut Leaves) -> Result<Visit> {
        if branch.ordered {
            // Eliminating a local would lose the order and the number of its values.
            if branch.is_outdated(&self.store) {
                branch.reread();
                return Ok(Visit::Done);
            }
        } else if let Some(visit) = self.eliminate_locals(base, branch, in_cases, leaves).await? {
            return Ok(visit);
        }
        let left_locals = leaves.add(&mut self.store, base, &branch.stuck);
        if left_locals && in_cases && !branch.closed { Err(Error::resource("cases")) } else { Ok(Visit::Fail) }
    }

    async fn visit(&mut self, literal: Literal, branch: &mut Branch) -> Result<Next> {
        let store = &mut self.store;
        let literal = match literal {
            Literal::Atom(atom) => match open_conjunction(store, atom, branch) {
                Some(atom) => Literal::Atom(atom),
                None => return Ok(Visit::Done.into()),
            },
            other => other,
        };
        if branch.is_frozen(&literal, store) {
            let Literal::Atom(mut atom) = literal else { return Ok(Visit::Stay(literal).into()) };
            Box::pin(self.look_up(&mut atom)).await;
            atom.stay = Stay::Frozen;
            return Ok(Visit::Stay(Literal::Atom(atom)).into());
        }
        if self.may_postpone(&literal, branch)
            && let Some(whole) = Box::pin(self.postponed(&literal, branch)).await?
        {
            return Ok(Visit::Stay(whole).into());
        }
        let store = &mut self.store;
        Ok(Next::Visited(match literal {
            Literal::Atom(atom) => return self.visit_atom(atom, branch).await,
            Literal::Or(bodies) => return Ok(Next::Choose(Alternatives::Bodies(bodies, 0))),
            Literal::Equal(left, right) => Visit::from(store.unify(&left, &right)?),
            Literal::Typed(term, of) => visit_typed(store, &term, &of, branch)?,
            Literal::Linear(linear) => visit_linear(store, *linear)?,
            Literal::Product(product) => visit_product(store, *product, branch)?,
            Literal::Not(negation) => self.visit_not_nested(negation, branch).await?,
        }))
    }
}
