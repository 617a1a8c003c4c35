//! Leaves an arithmetic disjunction or negation whole, for the decision procedures.
//!
//! Going into each of n disjunctions makes 2^n branches, and each branch would work out the same
//! inner negations again. So one that holds only constraints on numbers is read, and left stuck. If the
//! procedures cannot take it at the end of the pass, the search goes into it after all.

use super::host::{Nested, nested};
use super::search::Search;
use crate::arith::{looks_arithmetic, read_unguarded};
use crate::formula::{Atom, Branch, Literal, Negation, Solver};
use crate::program::Builtin;
use crate::program::negation_parts;
use crate::term::{Result, Term, Var, VarSet};
use crate::types::Type;

/// A deeper nest is left to the search, and so is a negation with more locals: projection is quicker on a long chain.
const DEEPEST: usize = 32;
const MOST_LOCALS: usize = 40;

/// What reading has met so far.
#[derive(Default)]
struct Met {
    /// The locals of the negations that were read.
    quantified: VarSet,
    /// The other variables, each with the solver that it must be a number of.
    numbers: Vec<(Var, Solver)>,
    has_choice: bool,
    has_constraint: bool,
    depth: usize,
}

impl Search {
    /// Whether to try [`Search::postponed`], which takes longer.
    pub(super) fn may_postpone(&self, literal: &Literal, branch: &Branch) -> bool {
        let is_wanted = match literal {
            Literal::Or(cases) => cases.len() > 1 && (!branch.agenda.is_empty() || branch.has_postponed),
            Literal::Not(inner) => !self.store.is_normal(inner),
            _ => false,
        };
        let is_other = |atom: &Atom| !looks_arithmetic(&atom.term);
        is_wanted
            && !branch.goes_into_all
            && !branch.ordered
            && branch.atoms == 0
            && self.wasted_steps_left > 0
            && !literal.any_atom(&is_other)
    }

    /// The literal with all its goals read as constraints, if it is to be left stuck.
    pub(super) async fn postponed(&mut self, literal: &Literal, branch: &mut Branch) -> Result<Option<Literal>> {
        let (mut met, granted) = (Met::default(), self.store.budget.left());
        let read = self.read_whole(literal, &mut met, &mut Vec::new()).await?;
        let read = read.and_then(|mut all| all.pop()).filter(|_| met.has_choice && met.has_constraint);
        if read.is_some() && self.are_numbers(&met.numbers)? {
            branch.has_postponed = true;
            return Ok(read);
        }
        self.wasted_steps_left =
            self.wasted_steps_left.saturating_sub(granted.saturating_sub(self.store.budget.left()) / 4);
        Ok(None)
    }

    /// Whether each variable is a number, or can be taken for one with no assumption. A local may wait for its type.
    fn are_numbers(&mut self, numbers: &[(Var, Solver)]) -> Result<bool> {
        let store = &mut self.store;
        let mark = store.mark();
        for &(var, solver) in numbers {
            if store.is_open(var) && store.type_of(var).is_any() {
                store.note_solver(var, solver);
            } else if !store.guard(var, solver)? || store.has_changed(mark) {
                store.undo(mark);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `made` gets the locals that reading makes for the nearest negation.
    fn read_whole<'a>(
        &'a mut self,
        literal: &'a Literal,
        met: &'a mut Met,
        made: &'a mut Vec<(Var, Type)>,
    ) -> Nested<'a, Result<Option<Vec<Literal>>>> {
        nested(async move {
            self.store.budget.spend(1)?;
            let solver = match literal {
                Literal::Atom(atom) => return self.read_goal(atom.clone(), met, made).await,
                Literal::Or(cases) => {
                    met.has_choice |= cases.len() > 1;
                    let mut read = Vec::new();
                    for case in cases.iter() {
                        let Some(case) = self.read_all(case, met, made).await? else { return Ok(None) };
                        read.push(case);
                    }
                    return Ok(Some(vec![Literal::or(read)]));
                }
                Literal::Not(inner) => return self.read_negated(inner, met).await,
                Literal::Linear(linear) => linear.solver,
                Literal::Product(product) => product.solver,
                Literal::Equal(..) | Literal::Typed(..) => {
                    let mut are_numbers = true;
                    let is_number = |var| self.store.type_of(var).is_numeric();
                    self.store.each_unbound_in(literal, &mut |var| are_numbers &= is_number(var));
                    return Ok(are_numbers.then(|| vec![literal.clone()]));
                }
            };
            met.has_constraint = true;
            let Met { quantified, numbers, .. } = met;
            self.store.each_unbound_in(literal, &mut |var| {
                numbers.extend((!quantified.contains(var)).then_some((var, solver)))
            });
            Ok(Some(vec![literal.clone()]))
        })
    }

    async fn read_all(
        &mut self,
        literals: &[Literal],
        met: &mut Met,
        made: &mut Vec<(Var, Type)>,
    ) -> Result<Option<Vec<Literal>>> {
        let mut all = Vec::new();
        for literal in literals {
            let Some(read) = self.read_whole(literal, met, made).await? else { return Ok(None) };
            all.extend(read);
        }
        Ok(Some(all))
    }

    async fn read_negated(&mut self, negation: &Negation, met: &mut Met) -> Result<Option<Vec<Literal>>> {
        if met.depth == DEEPEST || negation.locals.len() > MOST_LOCALS {
            return Ok(None);
        }
        for (local, of) in &negation.locals {
            met.quantified.add(*local);
            self.store.reset_type(*local, of.clone());
        }
        met.has_choice |= !negation.locals.is_empty();
        met.depth += 1;
        let mut locals = negation.locals.clone();
        let body = self.read_all(&negation.body, met, &mut locals).await?;
        met.depth -= 1;
        Ok(body.map(|body| vec![Literal::not(locals, body)]))
    }

    async fn read_goal(
        &mut self,
        mut atom: Atom,
        met: &mut Met,
        made: &mut Vec<(Var, Type)>,
    ) -> Result<Option<Vec<Literal>>> {
        let (builtin, term) = (self.look_up(&mut atom).await, atom.term.clone());
        let literals = match (builtin, term.args()) {
            (Some(Builtin::True), _) => Vec::new(),
            (Some(Builtin::Fail), _) => vec![Literal::falsity()],
            (Some(Builtin::And), [left, right]) => vec![atom.with(left.clone()), atom.with(right.clone())],
            (Some(Builtin::Or), [left, right]) => {
                vec![Literal::or([left, right].map(|case| vec![atom.with(case.clone())]))]
            }
            (Some(Builtin::Qualified), [Term::Symbol(module), goal]) => {
                vec![Literal::Atom(atom.in_module(Some(module.clone().into()), goal.clone()))]
            }
            (Some(Builtin::Unify), [left, right]) if left.args().is_empty() && right.args().is_empty() => {
                vec![Literal::Equal(left.clone(), right.clone())]
            }
            (Some(Builtin::Negation), _) => {
                let call = self.store.resolve(&term);
                self.store.budget.spend(call.size().min(1 << 12) as usize / 4)?;
                let Ok((goal, locals)) = negation_parts(&call) else { return Ok(None) };
                match self.scope(&atom, &goal, &locals).await {
                    Ok(scoped) if scoped.outside.is_empty() => {
                        scoped.negation.map(crate::formula::not).into_iter().collect()
                    }
                    _ => return Ok(None),
                }
            }
            (Some(Builtin::Constraint(solver)), _) => {
                let first = self.store.len() as Var;
                let Some((literals, variables)) = read_unguarded(&mut self.store, &atom, solver)? else {
                    return Ok(None);
                };
                made.extend((first..self.store.len() as Var).map(|var| (var, self.store.type_of(var).clone())));
                // A variable that cancels out must be a number all the same.
                for var in variables.into_iter().filter(|var| !self.store.type_of(*var).is_integral()) {
                    if !literals.iter().any(|literal| literal.mentions(|other| other == var)) {
                        return Ok(None);
                    }
                }
                literals
            }
            _ => return Ok(None),
        };
        self.read_all(&literals, met, made).await
    }
}
