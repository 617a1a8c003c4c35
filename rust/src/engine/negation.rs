//! Runs `\+` and `neg/2`.

use super::bindings::numbered;
use super::constraints::MOST_VALUES;
use super::loops::Lineage;
use super::procedures::{Program, own_name, plain_name, renamed};
use super::questions::{self, Scoped};
use super::run::{Alternative, Run, Scope, Task};
use super::undecided;
use crate::term::{VarSet, deep};
use crate::{Mode, Result, Symbol, Term, Var};

/// Trying this many values is quicker than the core's greatest effort.
const FEW_VALUES: usize = 100;

/// Whether the goal may hold an annotation `Term:Type`.
fn may_be_annotated(goal: &Term) -> bool {
    let is_entered = |arg: &Term| !arg.is_ground() || matches!(goal.parts().0, "," | ";" | "->" | "\\+");
    // A goal this large may share its parts, and is left to the core's walk.
    goal.open_size() > 1 << 12
        || goal.args().iter().any(|arg| arg.parts().0 == ":" || is_entered(arg) && deep(|| may_be_annotated(arg)))
}

/// The goal of a negation, if plainly all its variables are locals with no type. This common case
/// does not need the core, which would read every predicate that the goal reaches.
pub fn plainly_closed(negation: &Term) -> Option<&Term> {
    let mut locals = VarSet::default();
    let mut add = |marks: &Term| {
        marks.as_list().unwrap_or(vec![marks]).iter().try_for_each(|mark| mark.as_var().map(|var| locals.add(var)))
    };
    let mut goal = match negation.parts() {
        ("neg" | "neg_post", [goal]) => goal,
        ("neg" | "neg_post", [goal, marks]) if goal.as_list().is_none() && marks.as_var().is_none() => {
            add(marks).map(|()| goal)?
        }
        _ => return None,
    };
    while let ("^", [marks, inner]) = goal.parts() {
        goal = add(marks).map(|()| inner)?;
    }
    (goal.callable_name().is_some() && !may_be_annotated(goal) && !goal.mentions(|var| !locals.contains(var)))
        .then_some(goal)
}

impl Run {
    pub(super) fn negate(&mut self, goal: Term, lineage: Lineage) {
        let place = self.choose(Alternative::Negation { doubt: None });
        self.tasks.push(Task::Refute(place));
        self.push_opaque(goal, lineage);
    }

    /// The goal of a negation has succeeded. That refutes it if the constraints that it left have a solution.
    pub(super) fn refute(&mut self, place: usize, program: &mut Program) -> Result<()> {
        let (goals, variables) =
            self.bindings.goals_around(&self.bindings.watched_since(self.choices[place].mark), usize::MAX);
        let (mut verdict, mut cases) = (questions::satisfiable(program, &goals, Mode::Post)?, None);
        if verdict.is_none() {
            cases = self.fewest_values(&variables, program)?;
            if cases.as_ref().is_none_or(|(_, values)| values.len() > FEW_VALUES) {
                verdict = questions::satisfiable(program, &goals, Mode::Decide)?;
            }
        }
        match (verdict, cases) {
            (Some(true), _) => self.choices.truncate(place),
            (Some(false), _) => {}
            (None, Some((var, values))) => {
                self.tasks.push(Task::Refute(place));
                self.push_opaque(one_of(var, values), Lineage::default());
                return Ok(());
            }
            (None, None) => {
                // A later solution may still refute it.
                let doubt =
                    undecided(Term::join(",", "true", goals), "these constraints could be neither solved nor refuted");
                self.choices[place].alternative = Alternative::Negation { doubt: Some(doubt) };
            }
        }
        self.fail();
        Ok(())
    }

    pub(super) fn call_negation(&mut self, goal: &Term, scope: Scope, program: &mut Program) -> Result<()> {
        let negation = renamed(&self.bindings.resolve(goal), Symbol::atom(plain_name(goal.parts().0)));
        let (dense, variables) = numbered(&negation);
        if !variables.iter().any(|var| self.bindings.is_watched(*var))
            && let Some(goal) = plainly_closed(&dense)
        {
            let goal = self.bindings.import(goal);
            self.negate(goal, scope.lineage);
            return Ok(());
        }
        let types = variables.iter().map(|var| self.own_type(*var, program)).collect::<Result<Vec<_>>>()?;
        let Some(Scoped { annotations, negation, globals, is_pure }) = questions::scope(program, &dense, &types)?
        else {
            self.fail();
            return Ok(());
        };
        // The core's own variables, which are the locals, become fresh ones.
        let both = Term::app("-", [annotations, negation.unwrap_or(Term::atom("true"))]);
        let mut known: Vec<Option<Term>> = variables.iter().map(|var| Some(Term::Var(*var))).collect();
        known.resize(known.len().max(both.var_bound()), None);
        let both =
            both.substitute(&mut |var| Some(known[var as usize].get_or_insert_with(|| self.bindings.fresh()).clone()));
        match both.args()[1].parts() {
            (_, [goal, locals]) if globals.is_empty() => {
                let goal = within_types(goal, locals, is_pure, program)?;
                self.negate(goal, scope.lineage);
            }
            (_, [_, _]) => self
                .bindings
                .suspend(both.args()[1].clone(), globals.iter().map(|var| variables[*var as usize]).collect()),
            _ => {}
        }
        self.push_opaque(both.args()[0].clone(), Lineage::default());
        Ok(())
    }
}

fn one_of(var: Var, values: Vec<Term>) -> Term {
    Term::compound(own_name("member"), [Term::Var(var), Term::list(values)])
}

/// The goal, with its locals kept to their types. If the goal is not pure, a local with a finite type
/// takes its values before the run, and any other is tested after it.
fn within_types(goal: &Term, locals: &Term, is_pure: bool, program: &Program) -> Result<Term> {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for local in locals.list_prefix().0 {
        let (":", [Term::Var(var), of]) = local.parts() else { continue };
        let test = Term::compound(own_name("type_set"), local.args().iter().cloned());
        match if is_pure { None } else { Some(program.context.read_type(of)?.values(MOST_VALUES)?) } {
            None => before.push(test),
            Some(Some(values)) => before.push(one_of(*var, values)),
            Some(None) => after.push(test),
        }
    }
    before.push(Term::app("call", [goal.clone()]));
    before.extend(after);
    Ok(Term::join(",", "true", before))
}
