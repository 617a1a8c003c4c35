//! The rewriting that needs no choice.

use std::sync::Arc;

use super::frontier::Frontier;
use super::goal::{Mode, Step};
use super::path::Path;
use crate::arith::{bound_sum, reify, visit_linear, visit_product};
use crate::formula::{Branch, Library, Linear, Literal, Negation, Solver, Stay, Visit, complement, not, write_linear};
use crate::program::Builtin;
use crate::rules::{Call, Extraction, Told, may_infer, pull_out, visit_typed};
use crate::term::{Result, Term, Var, VarSet, limits};
use crate::types::{Line, Type};

/// The most constants that a double negation gives back as separate answers.
const MOST_REVEALED: usize = 1 << 16;

impl Frontier {
    pub(super) fn may_branch(&self) -> bool {
        matches!(self.mode, Mode::Branch | Mode::Label | Mode::Simplify)
    }

    /// Rewrites until nothing changes, and says whether the path can still be true.
    pub(super) async fn settle(&mut self, path: &mut Path) -> Result<bool> {
        loop {
            while let Some(told) = self.search.store.obligations.pop().map(Told::Literal).or_else(|| path.agenda.pop())
            {
                self.search.breathe().await;
                self.search.store.budget.spend(1)?;
                let holds = match told {
                    Told::Literal(Literal::Not(negation)) => self.tell_not(negation, path).await?,
                    Told::Literal(literal) => self.tell(literal, path)?,
                    Told::Call(call) => {
                        path.calls.push(call);
                        true
                    }
                    Told::Complement(call) => {
                        path.push([Box::pin(self.told_complement(call)).await]);
                        true
                    }
                    Told::Choice(alternatives) => {
                        path.choices.push(alternatives);
                        true
                    }
                };
                if !holds {
                    return Ok(false);
                }
            }
            self.search.store.budget.spend(path.waiting.len() / 16)?;
            let store = &self.search.store;
            let woken =
                path.waiting.extract_if(.., |(literal, at)| literal.mentions(|var| store.changed_since(var, *at)));
            path.agenda.extend(woken.map(|(literal, _)| Told::Literal(literal)));
            if path.agenda.is_empty() {
                return Ok(true);
            }
            path.agenda.reverse();
            path.unbranching = 0;
        }
    }

    fn tell(&mut self, literal: Literal, path: &mut Path) -> Result<bool> {
        let mut branch = Branch::default();
        let visit = match literal {
            Literal::Equal(left, right) => Visit::from(self.search.store.unify(&left, &right)?),
            Literal::Typed(term, of) => {
                let visit = visit_typed(&mut self.search.store, &term, &of, &mut branch)?;
                if let (Visit::Done, Term::Var(var)) = (&visit, self.search.store.walk(&term))
                    && let Ok(Some(only)) = self.search.store.values(self.search.store.type_of(*var), 1)
                {
                    branch.push(only.into_iter().map(|value| Literal::Equal(term.clone(), value)));
                }
                visit
            }
            Literal::Linear(linear) => match visit_linear(&mut self.search.store, *linear)? {
                Visit::Stay(Literal::Linear(linear)) => return self.tell_linear(*linear, path),
                visit => visit,
            },
            Literal::Product(product) => visit_product(&mut self.search.store, *product, &mut branch)?,
            // Twice negated, a goal is true at most once.
            other => {
                branch.push([Literal::not(Vec::new(), vec![Literal::not(Vec::new(), vec![other])])]);
                Visit::Done
            }
        };
        path.agenda.extend(branch.agenda.into_iter().map(Told::Literal));
        if let Visit::Stay(literal) = visit {
            path.waiting.push((literal, self.search.store.clock()));
            return Ok(true);
        }
        Ok(!matches!(visit, Visit::Fail))
    }

    fn tell_linear(&mut self, mut linear: Linear, path: &mut Path) -> Result<bool> {
        let has_gaps = linear.values.hull().minus(&linear.values).as_points().is_none();
        if has_gaps && matches!(linear.solver, Solver::Rationals | Solver::Floats) {
            if self.may_branch() {
                let case =
                    |(low, high)| vec![Told::Literal(linear.sum().is(&Line::interval(low, high), linear.solver))];
                path.choices.push(linear.values.intervals().map(case).collect());
                return Ok(true);
            }
            linear.solver = Solver::Own;
        }
        if linear.solver == Solver::Own {
            let holds = bound_sum(&mut self.search.store, &linear)?;
            let bound = linear.form.iter().any(|(key, _)| key.mentions(|var| self.search.store.value(var).is_some()));
            let literal = Literal::Linear(Box::new(linear));
            if bound {
                path.push_literals([literal])
            } else {
                path.waiting.push((literal, self.search.store.clock()))
            }
            return Ok(holds);
        }
        if !self.search.store.suits_solver(&linear) {
            path.waiting.push((Literal::Linear(Box::new(linear)), self.search.store.clock()));
            return Ok(true);
        }
        self.search.store.learn(&linear.form, &linear.values);
        let goals = write_linear(&linear, &mut || Term::NIL);
        path.solver_goals
            .extend(goals.into_iter().map(|(library, goal)| self.search.program.library_goal(library, goal)));
        Ok(true)
    }

    async fn tell_not(&mut self, negation: Arc<Negation>, path: &mut Path) -> Result<bool> {
        let mut literal = Literal::Not(negation.clone());
        if negation.exhausted {
            literal = self.search.store.resolve_literal(&literal);
        } else if negation.body.is_empty() {
            return Ok(false);
        } else if !self.search.store.is_normal(&negation) {
            let leaves = Box::pin(self.leaves(&negation)).await?;
            path.push_literals(leaves.into_iter().map(not));
            return Ok(true);
        } else if !negation.implied && self.rewrite(&negation, path).await? {
            return Ok(true);
        }
        path.waiting.push((literal, self.search.store.clock()));
        Ok(true)
    }

    /// Replaces a negation in normal form by something better, and says whether it did.
    async fn rewrite(&mut self, leaf: &Negation, path: &mut Path) -> Result<bool> {
        if let Some(test) = Box::pin(self.search.by_values(leaf)).await? {
            self.search.store.note_rule("cases", &not(leaf.clone()), &Term::NIL);
            path.push_literals([test]);
            return Ok(true);
        }
        match &leaf.body[..] {
            [only @ (Literal::Typed(Term::Var(_), _) | Literal::Linear(_))] if leaf.locals.is_empty() => {
                self.search.store.note_rule("complement", only, &Term::NIL);
                match complement(only) {
                    Literal::Typed(Term::Var(var), of) if self.search.store.solver(var).is_none() => {
                        self.reveal(var, of, path)
                    }
                    Literal::Typed(Term::Var(var), of) => self.tell_intervals(var, of, path),
                    literal => path.push_literals([literal]),
                }
                return Ok(true);
            }
            [Literal::Not(inner)] if leaf.locals.is_empty() && self.tell_exists(inner, path) => return Ok(true),
            _ => {}
        }
        if !self.may_branch()
            && let Some(goal) = reify(&self.search.store, leaf)
        {
            path.solver_goals.push(self.search.program.library_goal(Library::Solver(Solver::Integers), goal));
            return Ok(true);
        }
        let candidate = |literal: &Literal| match literal {
            Literal::Atom(atom) => {
                atom.predicate().is_some_and(|p| !p.definition.properties.is_empty())
                    || may_infer(&self.search.store, atom)
            }
            Literal::Linear(_) => !leaf.locals.is_empty(),
            other => matches!(other, Literal::Product(_)),
        };
        let extracted = if leaf.body.iter().any(candidate) { Box::pin(self.extract(leaf)).await? } else { None };
        Ok(extracted.map(|told| path.push(told)).is_some())
    }

    /// Applies the rules on existence properties that need no choice. `None` if none applies.
    async fn extract(&mut self, leaf: &Negation) -> Result<Option<Vec<Told>>> {
        if leaf.globals.is_empty() && leaf.body.len() == 1 {
            return Ok(None);
        }
        let mut extraction =
            Extraction::new(&mut self.search.store, &self.search.program, &mut self.extractions, leaf)?;
        for tests in 1usize.. {
            if !extraction.step()? {
                break;
            }
            if tests.is_multiple_of(limits::STEPS_BETWEEN_PAUSES / 4) {
                self.search.host.report(Step::Working).await;
            }
        }
        Ok(extraction.finish())
    }

    /// A complement that is pure says more as a literal. Any other waits for its inputs.
    async fn told_complement(&mut self, call: Arc<Call>) -> Told {
        let mut atom = call.atom.clone();
        let is_pure = match (self.search.look_up(&mut atom).await, atom.shared_predicate()) {
            (Some(builtin), _) => builtin != Builtin::Evaluation,
            (None, Some(predicate)) => {
                matches!(self.search.analyse(&predicate).await, it if !it.moded && !it.evaluates)
            }
            (None, None) => false,
        };
        if is_pure { Told::Literal(Literal::Atom(atom)) } else { Told::Call(call) }
    }

    /// CLP(Q) and CLP(R) cannot hold a union of intervals, so each becomes an answer of its own.
    fn tell_intervals(&mut self, var: Var, of: Type, path: &mut Path) {
        let known = self.search.store.type_of(var).and(&of);
        let values = known.scalars().covering_line();
        let holes = values.hull().minus(&values);
        let gaps =
            holes.intervals().map(|(low, high)| Line::interval(low, high)).filter(|gap| gap.as_point().is_none());
        let pieces = Line::union(gaps.collect()).complement();
        if self.may_branch()
            && matches!(self.search.store.solver(var), Some(Solver::Rationals | Solver::Floats))
            && known.is_numeric()
            && !known.is_integral()
            && !pieces.is_convex()
        {
            let within = |(low, high)| Literal::Typed(Term::Var(var), Type::reals(&Line::interval(low, high)));
            path.choices.push(pieces.intervals().map(|piece| vec![Told::Literal(within(piece))]).collect());
        }
        path.push_literals([Literal::Typed(Term::Var(var), of)]);
    }

    /// Where a double negation has left a type that lists terms, gives back the equations.
    fn reveal(&mut self, var: Var, of: Type, path: &mut Path) {
        let equation = |value| Told::Literal(Literal::Equal(Term::Var(var), value));
        if let Some((name, args)) = of.as_product() {
            let fresh: Vec<Term> = args.iter().map(|_| Term::Var(self.search.store.fresh_global())).collect();
            path.push_literals(fresh.iter().zip(args).map(|(arg, of)| Literal::Typed(arg.clone(), of.clone())));
            path.push([equation(Term::compound(name.clone(), fresh))]);
        } else if self.may_branch()
            && let Ok(Some(values)) = self.search.store.values(&of, MOST_REVEALED)
        {
            path.choices.push(values.into_iter().map(|value| vec![equation(value)]).collect());
        } else {
            path.push_literals([Literal::Typed(Term::Var(var), of)]);
        }
    }

    /// Posts the constraints of a goal that has a solution, and says whether it has any.
    fn tell_exists(&mut self, goal: &Negation, path: &mut Path) -> bool {
        if goal.normal_at.is_none() {
            return false;
        }
        let open: VarSet = goal.open_locals().into_iter().collect();
        let stands_alone = |place: usize| {
            let literal = &goal.body[place];
            let pure = literal.is_constraint() || matches!(literal, Literal::Product(_));
            let plain_negation =
                matches!(literal, Literal::Not(_)) && !literal.any_atom(&|atom| atom.stay != Stay::Recursive);
            (pure || plain_negation) && !literal.mentions(|var| open.contains(var))
        };
        if !(0..goal.body.len()).any(stands_alone) {
            return false;
        }
        let (mut literals, rest) = pull_out(&mut self.search.store, goal, stands_alone);
        literals.extend((!rest.body.is_empty()).then(|| Literal::not(Vec::new(), vec![not(rest)])));
        path.push_literals(literals);
        true
    }
}
