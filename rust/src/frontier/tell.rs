//! The rewriting that needs no choice.

use rustc_hash::FxHashMap;

use super::{Path, Told, not};
use crate::arith::{Linear, write_linear};
use crate::literal::{Literal, Negation, Stay};
use crate::machine::Machine;
use crate::rewrite::{Branch, Visit, complement};
use crate::types::Line;
use crate::{Mode, Solver, Term, Type, Var};

/// The most constants that a double negation gives back as separate answers.
const MOST_REVEALED: usize = 1 << 16;

impl Machine {
    pub(super) fn may_branch(&self) -> bool {
        matches!(self.mode, Mode::Branch | Mode::Label | Mode::Simplify)
    }

    /// Rewrites until nothing changes, and says whether the path can still be true.
    pub(super) async fn settle(&mut self, path: &mut Path) -> crate::Result<bool> {
        loop {
            while let Some(told) = self.store.obligations.pop().map(Told::Literal).or_else(|| path.agenda.pop()) {
                self.breathe(0).await;
                self.store.budget.spend(1)?;
                let holds = match told {
                    Told::Literal(Literal::Not(negation)) => self.tell_not(negation, path).await?,
                    Told::Literal(literal) => self.tell(literal, path)?,
                    Told::Call(call) => {
                        path.calls.push(call);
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
            self.store.budget.spend(path.waiting.len() / 16)?;
            let store = &self.store;
            let woken =
                path.waiting.extract_if(.., |(literal, at)| literal.mentions(|var| store.changed_since(var, *at)));
            path.agenda.extend(woken.map(|(literal, _)| Told::Literal(literal)));
            if path.agenda.is_empty() {
                return Ok(true);
            }
            path.agenda.reverse();
            path.barren = 0;
        }
    }

    fn tell(&mut self, literal: Literal, path: &mut Path) -> crate::Result<bool> {
        let mut branch = Branch::default();
        let visit = match literal {
            Literal::Equal(left, right) => Visit::from(self.store.unify(&left, &right)?),
            Literal::Typed(term, of) => {
                let visit = self.visit_typed(&term, &of, &mut branch)?;
                if let (Visit::Done, Term::Var(var)) = (&visit, self.store.walk(&term))
                    && let Ok(Some(only)) = self.store.values(self.store.type_of(*var), 1)
                {
                    branch.push(only.into_iter().map(|value| Literal::Equal(term.clone(), value)));
                }
                visit
            }
            Literal::Linear(linear) => match self.visit_linear(*linear)? {
                Visit::Stay(Literal::Linear(linear)) => return self.tell_linear(*linear, path),
                visit => visit,
            },
            Literal::Product(product) => self.visit_product(*product, &mut branch)?,
            // Twice negated, a goal is true at most once.
            other => {
                branch.push([Literal::not(Vec::new(), vec![Literal::not(Vec::new(), vec![other])])]);
                Visit::Done
            }
        };
        path.agenda.extend(branch.agenda.into_iter().map(Told::Literal));
        if let Visit::Stay(literal) = visit {
            path.waiting.push((literal, self.store.clock()));
            return Ok(true);
        }
        Ok(!matches!(visit, Visit::Fail))
    }

    fn tell_linear(&mut self, mut linear: Linear, path: &mut Path) -> crate::Result<bool> {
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
            let holds = self.bound_sum(&linear)?;
            let bound = linear.form.iter().any(|(key, _)| key.mentions(|var| self.store.value(var).is_some()));
            let literal = Literal::Linear(Box::new(linear));
            if bound {
                path.push_literals([literal])
            } else {
                path.waiting.push((literal, self.store.clock()))
            }
            return Ok(holds);
        }
        if !self.store.suits_solver(&linear) {
            path.waiting.push((Literal::Linear(Box::new(linear)), self.store.clock()));
            return Ok(true);
        }
        self.store.learn(&linear.form, &linear.values);
        let goals = write_linear(&linear, &mut || Term::NIL);
        path.solver_goals.extend(goals.into_iter().map(|(library, goal)| self.declarations.goal(library, goal)));
        Ok(true)
    }

    async fn tell_not(&mut self, negation: std::sync::Arc<Negation>, path: &mut Path) -> crate::Result<bool> {
        let mut literal = Literal::Not(negation.clone());
        if negation.exhausted {
            literal = self.store.resolve_literal(&literal);
        } else if negation.body.is_empty() {
            return Ok(false);
        } else if !self.store.is_normal(&negation) {
            let leaves = Box::pin(self.leaves(&negation)).await?;
            path.push_literals(leaves.into_iter().map(not));
            return Ok(true);
        } else if self.rewrite(&negation, path).await? {
            return Ok(true);
        }
        path.waiting.push((literal, self.store.clock()));
        Ok(true)
    }

    /// Replaces a negation in normal form by something better, and says whether it did.
    async fn rewrite(&mut self, leaf: &Negation, path: &mut Path) -> crate::Result<bool> {
        match &leaf.body[..] {
            [only @ (Literal::Typed(Term::Var(_), _) | Literal::Linear(_))] if leaf.locals.is_empty() => {
                self.trace(|machine| machine.rule_event("complement", only, Term::NIL));
                match complement(only) {
                    Literal::Typed(Term::Var(var), of) if self.store.solver(var).is_none() => {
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
            && let Some(goal) = self.reify(leaf)
        {
            path.solver_goals.push(goal);
            return Ok(true);
        }
        let candidate = |literal: &Literal| match literal {
            Literal::Atom(atom) => atom.predicate.as_ref().is_some_and(|p| !p.definition.properties.is_empty()),
            Literal::Linear(_) => !leaf.locals.is_empty(),
            other => matches!(other, Literal::Product(_)),
        };
        let extracted = if leaf.body.iter().any(candidate) { Box::pin(self.extract(leaf)).await? } else { None };
        Ok(extracted.map(|told| path.push(told)).is_some())
    }

    /// CLP(Q) and CLP(R) cannot hold a union of intervals, so each becomes an answer of its own.
    fn tell_intervals(&mut self, var: Var, of: Type, path: &mut Path) {
        let known = self.store.type_of(var).and(&of);
        let values = known.scalars().covering_line();
        let holes = values.hull().minus(&values);
        let gaps =
            holes.intervals().map(|(low, high)| Line::interval(low, high)).filter(|gap| gap.as_point().is_none());
        let pieces = Line::union(gaps.collect()).complement();
        if self.may_branch()
            && matches!(self.store.solver(var), Some(Solver::Rationals | Solver::Floats))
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
            let fresh: Vec<Term> = args.iter().map(|_| Term::Var(self.store.fresh_global())).collect();
            path.push_literals(fresh.iter().zip(args).map(|(arg, of)| Literal::Typed(arg.clone(), of.clone())));
            path.push([equation(Term::compound(name.clone(), fresh))]);
        } else if self.may_branch()
            && let Ok(Some(values)) = self.store.values(&of, MOST_REVEALED)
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
        let open: crate::term::VarSet = goal.open_locals().into_iter().collect();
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
        let (mut literals, rest) = self.pull_out(goal, stands_alone);
        literals.extend((!rest.body.is_empty()).then(|| Literal::not(Vec::new(), vec![not(rest)])));
        path.push_literals(literals);
        true
    }

    /// Takes literals out of a negation. The locals in them become new globals, which they fix.
    pub(super) fn pull_out(&mut self, leaf: &Negation, pulled: impl Fn(usize) -> bool) -> (Vec<Literal>, Negation) {
        let taken = leaf.without(|place| !pulled(place));
        let mut fresh: FxHashMap<Var, Term> = FxHashMap::default();
        let mut types = Vec::new();
        for (local, of) in &taken.locals {
            let global = Term::Var(self.store.fresh_global());
            self.trace(|_| Term::app("same", [Term::Var(*local), global.clone()]));
            types.extend((!of.is_any()).then(|| Literal::Typed(global.clone(), of.clone())));
            fresh.insert(*local, global);
        }
        let rename =
            |literal: &Literal| literal.map(false, &mut |term| term.substitute(&mut |var| fresh.get(&var).cloned()));
        let rest =
            leaf.body.iter().enumerate().filter(|(place, _)| !pulled(*place)).map(|(_, literal)| rename(literal));
        let rest = Negation::new(leaf.locals.clone(), rest.collect());
        (types.into_iter().chain(taken.body.iter().map(rename)).collect(), rest)
    }
}
