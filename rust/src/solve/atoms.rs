//! Looks up an atom's predicate, and hands the atom to the rule for its kind.

use std::sync::Arc;

use super::host::Host;
use super::search::{Alternatives, Next, Search};
use crate::arith::read_constraint;
use crate::formula::{Atom, Branch, Literal, Stay, Store, Visit, not};
use crate::program::{Analysis, Builtin, Key, Missing, Predicate, Visibility, key_of, negation_parts};
use crate::rules::{
    Evaluation, IfThenElse, Reading, Scoped, Unfolded, apply_value, read_builtin, read_cases, scope, visit_call,
    visit_evaluation,
};
use crate::term::{Result, Term};

impl Search {
    /// Finds the atom's predicate, and says which built-in it is.
    pub(super) async fn look_up(&mut self, atom: &mut Atom) -> Option<Builtin> {
        if atom.callee.is_none() {
            let (name, args) = atom.term.parts();
            if let Some(fixed) = Builtin::fixed(name, args.len()) {
                return Some(fixed);
            }
            let callable = atom.term.callable_name()?;
            let is_it =
                |(module, name, arity): &Key| *arity == args.len() && name == callable && *module == atom.module;
            let predicate = match self.recent.iter().find(|predicate| is_it(&predicate.key)) {
                Some(recent) => recent.clone(),
                None => {
                    let key = key_of(&atom.module, &atom.term)?;
                    Box::pin(self.host.define(Missing(vec![key.clone()]), &self.program)).await;
                    self.recent.truncate(self.recent.inline_size() - 1);
                    self.recent.insert(0, self.program.known(&key)?);
                    self.recent[0].clone()
                }
            };
            atom.callee = Some(predicate);
        }
        atom.predicate()?.builtin
    }

    pub async fn analyse(&mut self, predicate: &Arc<Predicate>) -> Analysis {
        loop {
            match self.program.analyse(predicate) {
                Ok(analysis) => return analysis,
                Err(missing) => self.host.define(missing, &self.program).await,
            }
        }
    }

    /// Builds the negation of a resolved goal.
    pub(super) async fn scope(&mut self, at: &Atom, goal: &Term, locals: &Term) -> Result<Scoped> {
        loop {
            match scope(&mut self.store, &self.program, at, goal, locals)? {
                Ok(scoped) => return Ok(scoped),
                Err(missing) => self.host.define(missing, &self.program).await,
            }
        }
    }

    pub(super) async fn visit_atom(&mut self, mut atom: Atom, branch: &mut Branch) -> Result<Next> {
        if atom.stay == Stay::Raises {
            return Ok(Visit::Stay(Literal::Atom(atom)).into());
        }
        let builtin = self.look_up(&mut atom).await;
        self.choice_points += usize::from(builtin == Some(Builtin::Between));
        let is_constraint = matches!(builtin, Some(Builtin::Constraint(_) | Builtin::Dif | Builtin::TypeSet));
        let reading = match (builtin, atom.term.args()) {
            // A constraint on an unbound variable has no first solution.
            _ if branch.ordered && is_constraint && !self.store.free_locals(&atom.term).is_empty() => Err(Stay::Moded),
            (None, _) => match atom.shared_predicate() {
                Some(predicate) => return self.unfold(atom, predicate, branch).await,
                None => Err(Stay::Moded),
            },
            (Some(Builtin::Or | Builtin::IfThen), args) => match IfThenElse::of(&self.store, &atom) {
                Some(choice) => Box::pin(self.read_if_then_else(choice, &atom, branch)).await?,
                None => Ok(vec![Literal::or(args.iter().map(|goal| vec![atom.with(goal.clone())]))]),
            },
            (Some(Builtin::Collect(_)), _) => Box::pin(self.read_collection(&atom, branch)).await?,
            (Some(Builtin::Computed(outputs)), _) => Box::pin(self.read_computed(&atom, outputs, branch)).await?,
            (Some(Builtin::Cases), _) => read_cases(&self.store, &self.program, &atom),
            (Some(Builtin::Unify), [left, right]) => return Ok(Visit::from(self.store.unify(left, right)?).into()),
            (Some(Builtin::Evaluation), _) => {
                return Ok(Box::pin(evaluate(&self.host, &mut self.store, atom, branch)).await?.into());
            }
            (Some(Builtin::Negation), _) => Box::pin(self.read_negation(&atom)).await?,
            (Some(Builtin::Constraint(solver)), _) => read_constraint(&mut self.store, &atom, solver, branch)?,
            (Some(builtin), _) => {
                read_builtin(&mut self.store, &self.program.declarations.types, builtin, &atom, branch)?
            }
        };
        Ok(Next::Visited(match reading {
            // The cases of a constraint may overlap.
            Ok(literals)
                if branch.ordered
                    && is_constraint
                    && literals.iter().any(|it| matches!(it, Literal::Or(cases) if cases.len() > 1)) =>
            {
                Visit::Stay(Literal::Atom(Atom { stay: Stay::Moded, ..atom }))
            }
            // The host knows the order of any two constants.
            Err(Stay::Order) if self.store.resolve(&atom.term).is_ground() => {
                return Box::pin(self.run_on_host(atom, branch)).await.map(Next::Visited);
            }
            Ok(literals) => {
                branch.push(literals);
                Visit::Done
            }
            Err(stay) => Visit::Stay(Literal::Atom(Atom { stay, ..atom })),
        }))
    }

    async fn unfold(&mut self, atom: Atom, predicate: Arc<Predicate>, branch: &mut Branch) -> Result<Next> {
        if predicate.definition.visibility == Visibility::Clauses && predicate.analysis().is_none() {
            Box::pin(self.analyse(&predicate)).await;
        }
        let definition = &predicate.definition;
        let may_have_answer_set = definition.visibility == Visibility::Table && definition.ground_facts
            || predicate.analysis().is_some_and(|analysis| analysis.recurs_over_data);
        if may_have_answer_set && let Some(literals) = Box::pin(self.answer_set(&atom, &predicate, branch)).await? {
            self.choice_points += 1;
            branch.push(literals);
            return Ok(Visit::Done.into());
        }
        Ok(match visit_call(&mut self.store, atom, &predicate, branch)? {
            Unfolded::Into(unfolding) => Next::Choose(Alternatives::Clauses(unfolding)),
            Unfolded::Choice(choice) => {
                branch.push([choice]);
                Visit::Done.into()
            }
            Unfolded::Not(visit) => Next::Visited(visit),
        })
    }

    async fn run_on_host(&mut self, atom: Atom, branch: &mut Branch) -> Result<Visit> {
        Ok(match self.read_computed(&atom, 0, branch).await? {
            Ok(literals) => {
                branch.push(literals);
                Visit::Done
            }
            Err(_) => Visit::Stay(Literal::Atom(Atom { stay: Stay::Order, ..atom })),
        })
    }

    async fn read_negation(&mut self, atom: &Atom) -> Result<Reading> {
        let call = self.store.resolve(&atom.term);
        self.store.budget.spend(call.size().min(1 << 12) as usize / 4)?;
        let Ok((goal, locals)) = negation_parts(&call) else { return Ok(Err(Stay::Moded)) };
        // Whatever is wrong with it is raised if the run gets this far.
        let Ok(scoped) = self.scope(atom, &goal, &locals).await else { return Ok(Err(Stay::Moded)) };
        Ok(Ok(scoped.outside.into_iter().chain(scoped.negation.map(not)).collect()))
    }
}

/// `is/2` or a comparison, with the host's help where its value depends on the host.
pub(super) async fn evaluate(host: &Host, store: &mut Store, atom: Atom, branch: &mut Branch) -> Result<Visit> {
    match visit_evaluation(store, atom, branch)? {
        Evaluation::Visited(visit) => Ok(visit),
        Evaluation::NeedsValue(operands, atom) => {
            let value = host.value(operands).await;
            apply_value(store, atom, value)
        }
    }
}
