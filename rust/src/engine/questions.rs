//! What a run asks of the rest of the core. Each term here has its variables numbered from zero.

use std::sync::Arc;

use super::arithmetic;
use super::bindings::numbered;
use super::procedures::{Program, library_clauses};
use crate::{Answer, Constraint, Definition, Goal, Mode, Result, Step, Term, Type, Var, Visibility};

/// What one step of a goal counts as, in units of a run's work.
const WORK_PER_GOAL_STEP: u64 = 200;

/// The first answer of a goal, with this engine as its host.
fn first_answer(program: &mut Program, mut goal: Goal) -> Result<Option<Answer>> {
    loop {
        program.time += WORK_PER_GOAL_STEP;
        match goal.step()? {
            Step::Answer(answer) => return Ok(Some(answer)),
            Step::Done => return Ok(None),
            Step::Working => {}
            Step::NeedValue(request) => {
                arithmetic::answer(&request).into_iter().for_each(|value| goal.supply_value(value))
            }
            Step::NeedDefinition { module, name, arity } => {
                if let Some(mut clauses) = library_clauses(&name, arity).filter(|_| module.is_none()) {
                    let mut definition = Definition::new(Visibility::Clauses);
                    clauses.try_for_each(|clause| definition.add_clause(&clause))?;
                    goal.supply(Arc::new(definition));
                }
            }
        }
    }
}

/// A negation, as the core reads its marks.
pub struct Scoped {
    /// The goal that gives annotated globals their types.
    pub annotations: Term,
    /// `neg(Goal, Locals)`, whose locals are new variables. `None` if it holds since a local's type is empty.
    pub negation: Option<Term>,
    pub globals: Vec<Var>,
    /// Whether its goal is right whatever is bound.
    pub is_pure: bool,
}

impl Scoped {
    pub fn has_globals(&self) -> bool {
        !self.globals.is_empty() || !self.annotations.is_ground()
    }
}

/// `types` has what is known of the first variables. The result is `None` if an annotation fails.
pub fn scope(program: &mut Program, negation: &Term, types: &[Option<Type>]) -> Result<Option<Scoped>> {
    let mut goal = Goal::from_term(&program.context, negation, Mode::Inspect)?;
    for (var, of) in (0..).zip(types) {
        of.iter().try_for_each(|of| goal.assume(var, of))?;
    }
    let Some(mut answer) = first_answer(program, goal)? else { return Ok(None) };
    let is_pure = matches!(answer.constraints.remove(0), Constraint::Goal(verdict) if verdict.parts().0 == "true");
    let annotations = answer.to_term();
    let unused = negation.var_bound().max(annotations.var_bound()) as Var;
    let globals = answer.origin.as_ref().map_or(Vec::new(), |origin| origin.variables.clone());
    let negation = answer.origin.map(|origin| {
        let own = |var: Var| Some(Term::Var(globals.get(var as usize).copied().unwrap_or(unused + var)));
        origin.residual.negation().substitute(&mut { own })
    });
    Ok(Some(Scoped { annotations, negation, globals, is_pure }))
}

/// Takes a passed limit for no knowledge.
fn unless_too_hard<T>(result: Result<T>) -> Result<Option<T>> {
    result.map(Some).or_else(|error| if error.is_resource() { Ok(None) } else { Err(error) })
}

/// Whether a negation with no globals holds, if rewriting can tell. The mode says with how much effort.
pub fn truth(program: &mut Program, negation: &Term, mode: Mode) -> Result<Option<bool>> {
    let goal = Goal::from_term(&program.context, negation, mode)?;
    Ok(match unless_too_hard(first_answer(program, goal))? {
        Some(None) => Some(false),
        Some(Some(answer)) if answer.constraints.is_empty() => Some(true),
        _ => None,
    })
}

/// Whether some values make all the goals true, if that can be told. Their variables may have any numbers.
pub fn satisfiable(program: &mut Program, goals: &[Term], mode: Mode) -> Result<Option<bool>> {
    // There are infinitely many terms, so disequalities that are open can all be met.
    if goals.iter().all(|goal| goal.parts().0 == "dif") {
        return Ok(Some(true));
    }
    let (goal, variables) = numbered(&Term::join(",", "true", goals.to_vec()));
    let locals = Term::list((0..variables.len() as Var).map(Term::Var));
    Ok(truth(program, &Term::app("neg", [goal, locals]), mode)?.map(|holds| !holds))
}

/// What follows from goals about the variables that are `kept`, with those variables' own numbers:
/// ground values, and types. `None` if the goals have no solution.
pub fn consequences(program: &mut Program, goals: Vec<Term>, kept: &[Var]) -> Result<Option<Vec<Constraint>>> {
    let (goal, variables) = numbered(&Term::join(",", "true", goals));
    let others = (0..).zip(&variables).filter(|(_, var)| !kept.contains(var)).map(|(dense, _)| Term::Var(dense));
    let twice = Term::app("neg", [Term::app("neg", [goal, Term::list(others.collect::<Vec<_>>())])]);
    let goal = Goal::from_term(&program.context, &twice, Mode::Post)?;
    let Some(answer) = unless_too_hard(first_answer(program, goal))? else { return Ok(Some(Vec::new())) };
    let own = |constraint| match constraint {
        Constraint::Bind(var, value) if value.is_ground() => {
            Some(Constraint::Bind(*variables.get(var as usize)?, value))
        }
        Constraint::Type(mut typing) => {
            typing.var = *variables.get(typing.var as usize)?;
            // A solver binds a variable whose value is fixed, though a float of that value would do too.
            let value = typing.of.only_value().filter(|_| typing.solver.is_some());
            Some(
                value
                    .map(|value| Constraint::Bind(typing.var, Term::Number(value)))
                    .unwrap_or(Constraint::Type(typing)),
            )
        }
        _ => None,
    };
    Ok(answer.map(|answer| answer.constraints.into_iter().filter_map(own).collect()))
}
