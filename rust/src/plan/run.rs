//! The part of a plan that says how to run a negation whose globals are ground.

use std::sync::Arc;

use crate::formula::{Module, qualify};
use crate::program::{Instantiation, Predicate, RunSummary, key_of};
use crate::solve::{Frontier, Mode, Task};
use crate::term::{Budget, Result, Term, Var, limits};

fn indicators(predicates: &[Arc<Predicate>]) -> Term {
    let indicator = |predicate: &Arc<Predicate>| {
        let (_, name, arity) = &predicate.key;
        qualify(&predicate.definition.home, Term::app("/", [Term::Symbol(name.clone()), Term::int(*arity as i64)]))
    };
    Term::list(predicates.iter().map(indicator))
}

fn traits(summary: &RunSummary) -> Term {
    let all = [
        ("constrains", summary.may_constrain),
        ("misordered", summary.is_misordered),
        ("enumerates", summary.may_enumerate),
        ("labels", summary.labels),
        ("effects", summary.may_have_effects),
        ("tables", summary.uses_tables),
        ("denies_itself", summary.denies_itself && !summary.may_have_effects && !summary.uses_tables),
    ];
    Term::list(all.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| Term::atom(name)))
}

/// `run(Globals, Goal, Traits, Repeating, Callers)`. There is none if a variable is given a type.
pub async fn ground_run(frontier: &mut Frontier, task: Task) -> Result<Option<Term>> {
    let mut inspection = frontier.sibling(Mode::Inspect, frontier.host_variables());
    let Some(answer) = inspection.answers_of(task).await?.pop() else { return Ok(None) };
    let (Some(whole), [_]) = (&answer.origin, &answer.constraints[..]) else { return Ok(None) };
    let (globals, first_local) = (&whole.variables, frontier.host_variables() as Var);
    let renamed = |var: Var| Some(Term::Var(globals.get(var as usize).copied().unwrap_or(first_local + var)));
    let negation = whole.residual.negation().substitute(&mut { renamed });
    let [goal, locals] = negation.args() else { return Ok(None) };
    if locals.list_prefix().0.iter().any(|local| local.as_var().is_none()) {
        return Ok(None);
    }
    let given: Vec<_> = globals.iter().map(|var| (*var, Instantiation::Ground)).collect();
    let summary = frontier.search().summarise(&Module::None, goal, &given, false).await;
    let globals = Term::list(globals.iter().copied().map(Term::Var));
    let parts = [globals, goal.clone(), traits(&summary), indicators(&summary.repeating), indicators(&summary.callers)];
    Ok(Some(Term::app("run", parts)))
}

/// The list of the properties that can be inferred for the predicate of a negated atom.
pub async fn properties(frontier: &mut Frontier, task: Task) -> Result<Option<Term>> {
    let Task::Negate { mut module, mut goal, .. } = task else { return Ok(None) };
    while let (":", [Term::Symbol(name), inner]) = goal.parts() {
        (module, goal) = (Some(Arc::new(name.clone())), inner.clone());
    }
    let Some(key) = key_of(&module, &goal) else { return Ok(None) };
    let search = frontier.search();
    let Some(predicate) = search.predicate(key).await else { return Ok(None) };
    search.analyse(&predicate).await;
    let found = search.program().survey(&predicate, &Budget::new(limits::DECISION_STEPS, "inference_steps"))?;
    Ok(Some(Term::list(found.iter().map(|property| property.source.clone()))))
}
