//! Writes a settled path as an answer, or the whole frontier as one formula.

use super::answer::{Answer, Constraint, Delay, Extracted, Typing};
use super::explain::explain_stay;
use super::frontier::Frontier;
use super::goal::Mode;
use super::host::{Nested, nested};
use super::path::Path;
use super::residual::Residual;
use crate::formula::{Library, Literal, Mark, Negation, Solver, not, qualify};
use crate::rules::{Call, can_force};
use crate::term::{Error, Result, Term, Var, VarSet, limits, with_arguments};
use crate::types::{INTEGER, REAL, Type};

impl Frontier {
    /// The bindings of variables from `known` on are applied, and not reported.
    pub(super) fn emit(
        &mut self,
        path: &Path,
        base: Mark,
        known: usize,
        origin: Option<&Negation>,
        last: bool,
    ) -> Result<Answer> {
        let changed: VarSet = self.search.store.assumptions(base).iter().copied().collect();
        let changed = changed.as_slice().iter().copied();
        let bound = changed.clone().filter(|var| (*var as usize) < known && self.search.store.value(*var).is_some());
        let value = |var| match self.search.store.resolve(&Term::Var(var)) {
            Term::Number(n) if !n.is_integer() && self.search.store.solver(var) == Some(Solver::Floats) => {
                Term::Float(n.to_f64())
            }
            other => other,
        };
        let mut constraints: Vec<Constraint> = bound.map(|var| Constraint::Bind(var, value(var))).collect();
        if self.mode == Mode::Simplify {
            constraints.extend(self.number_guards(&constraints));
        }
        let unbound: Vec<Var> = changed.filter(|var| self.search.store.value(*var).is_none()).collect();
        let mut goals: Vec<Term> = path.solver_goals.iter().map(|goal| self.search.store.resolve(goal)).collect();
        if self.search.store.assumptions(base).iter().any(|var| self.search.store.value(*var).is_some()) {
            let mut seen = rustc_hash::FxHashSet::default();
            goals.retain(|goal| seen.insert(goal.clone()));
        }
        let in_goals: VarSet = goals.iter().flat_map(Term::variables).collect();
        for &var in &unbound {
            let (of, solver) = (self.search.store.type_of(var), self.search.store.solver(var));
            let presumed = self.presumed.get(&var).is_some_and(|integer| *integer || solver != Some(Solver::Integers));
            // Standing in its solver's constraint says as much.
            if !(presumed && in_goals.contains(var) && solver.is_some_and(|solver| of == solver.numbers())) {
                constraints.push(Constraint::Type(Typing { var, of: of.clone(), solver, presumed }));
            }
        }
        constraints.extend(goals.into_iter().map(Constraint::Goal));
        let mut runs = !path.calls.is_empty();
        let with_atoms = path.waiting.iter().filter(|(literal, _)| literal.any_atom(&|_| true)).count();
        for (literal, _) in &path.waiting {
            if self.search.store.trace.is_on() {
                explain_stay(&mut self.search.store, literal)?;
            }
            runs |= matches!(literal, Literal::Not(negation) if !negation.body.iter().all(Literal::is_constraint));
            constraints.push(Constraint::Delay(Residual::capture(
                literal,
                self,
                self.mode != Mode::Label || can_force(literal),
                with_atoms,
            )));
        }
        self.search.store.budget.charge(4 + 4 * constraints.len());
        constraints.extend(path.calls.iter().map(|call| Constraint::Call(self.extracted(call))));
        let is_whole = |origin: &Negation| matches!(&constraints[..], [Constraint::Delay(only)] if only.residual.waits_for_ground() && only.variables.len() == origin.globals.len());
        let origin = origin.filter(|origin| runs && !is_whole(origin) || self.extractions.takes_roots);
        let origin: Option<Delay> = origin.map(|origin| Residual::capture(&not(origin.clone()), self, false, 1));
        let hidden = unbound.into_iter().filter(|var| self.extractions.takes_roots && *var as usize >= known);
        Ok(Answer {
            constraints,
            origin,
            roots: hidden.collect(),
            last,
            unused_variable: self.search.store.len() as Var,
            declarations: self.search.program.declarations.clone(),
        })
    }

    /// A solver's variable that becomes part of a global gets a type, so that a non-number there fails
    /// rather than raises.
    fn number_guards(&self, bindings: &[Constraint]) -> Vec<Constraint> {
        let mut parts = VarSet::default();
        for binding in bindings {
            if let Constraint::Bind(_, value) = binding {
                value.each_var(&mut |var| parts.add(var));
            }
        }
        let guard = |var: &Var| {
            let of = Some(self.search.store.type_of(*var)).filter(|of| of.is_numeric())?;
            Some(Constraint::Goal(self.type_goal(&Term::Var(*var), if of.is_integral() { &INTEGER } else { &REAL })))
        };
        parts.as_slice().iter().filter(|var| (**var as usize) < self.host_variables).filter_map(guard).collect()
    }

    fn type_goal(&self, term: &Term, of: &Type) -> Term {
        self.search.program.library_goal(Library::Negation, Term::app("type_set", [term.clone(), of.to_term()]))
    }

    fn extracted(&mut self, call: &Call) -> Extracted {
        let atom = self.search.store.resolve(&call.atom.term);
        let mut args = atom.args().to_vec();
        let mut filters = Vec::new();
        for (place, of) in call.outputs.iter() {
            args[*place] = Term::Var(self.search.store.fresh_global());
            filters.extend((!of.is_any()).then(|| self.type_goal(&args[*place], of)));
        }
        let outputs = |args: &[Term]| Term::list(call.outputs.iter().map(|(place, _)| args[*place].clone()));
        let (fresh_outputs, outputs) = (outputs(&args), outputs(atom.args()));
        // One unification may bind several inputs, and wake the call before their types are checked.
        let typed = call.inputs.iter().filter(|(input, of)| !input.is_ground() && !of.is_any());
        let mut attempt: Vec<Term> =
            typed.map(|(input, of)| self.type_goal(&self.search.store.resolve(input), of)).collect();
        // A solver holds these types, and may hear of a binding later than a replayed goal does.
        let in_solver = call.inputs.iter().filter(|(input, of)| {
            input.as_var().is_some_and(|var| self.search.store.solver(var).is_some())
                && of.is_numeric()
                && ![&*INTEGER, &*REAL].contains(&of)
        });
        let mut shown: Vec<Term> =
            in_solver.map(|(input, of)| self.type_goal(&self.search.store.resolve(input), of)).collect();
        shown.push(qualify(&call.atom.module, atom.clone()));
        attempt.push(qualify(&call.atom.module, with_arguments(&atom, args)));
        attempt.extend(filters);
        Extracted {
            inputs: Term::list(call.inputs.iter().map(|(input, _)| self.search.store.resolve(input))),
            attempt: Term::join(",", "true", attempt),
            goal: Term::join(",", "true", shown),
            fresh_outputs,
            outputs,
            may_fail: call.may_fail,
        }
    }

    pub(super) async fn answer_with_formula(&mut self, path: Path, base: Mark) -> Result<Option<Answer>> {
        let (known, mut choices_left) = (self.host_variables, limits::FORMULA_CHOICES);
        let formula = self.formula(path, base, known, 0, &mut choices_left).await?;
        formula.map(|formula| self.answer_of_formula(formula)).transpose()
    }

    pub(super) fn answer_of_formula(&mut self, formula: Term) -> Result<Answer> {
        let mut answer = self.emit(&Path::default(), self.search.store.mark(), 0, None, true)?;
        answer.constraints.push(Constraint::Goal(formula));
        Ok(answer)
    }

    /// Each choice is worked out on its own, so a conjunction of choices is not multiplied out.
    /// `None` stands for `false`.
    fn formula<'a>(
        &'a mut self,
        mut path: Path,
        base: Mark,
        known: usize,
        depth: u32,
        choices_left: &'a mut usize,
    ) -> Nested<'a, Result<Option<Term>>> {
        nested(async move {
            if !self.settle(&mut path).await? {
                return Ok(None);
            }
            let mut choices = Vec::new();
            while (!path.choices.is_empty() || depth < limits::NESTING && *choices_left > 0)
                && let Some(alternatives) = self.choose(&mut path)?
            {
                *choices_left = choices_left.saturating_sub(1);
                choices.push(alternatives);
            }
            let runs_at_once = |literal: &Literal| literal.any_atom(&|_| true) && !literal.mentions(|_| true);
            if path.waiting.iter().any(|(literal, _)| runs_at_once(literal))
                && !self.search.store.assumptions(base).is_empty()
            {
                // A formula has no origin to fall back on, should that part raise on values of its own choice.
                return Err(Error::resource("formula"));
            }
            let (mut goals, used) = self.emit(&path, base, known, None, true)?.goals_and_unused_variable();
            self.search.store.reserve(used as usize);
            for alternatives in choices {
                let mut cases = Vec::new();
                for alternative in alternatives {
                    let (mark, mut case) = (self.search.store.mark(), Path::default());
                    case.push(alternative);
                    cases.extend(self.formula(case, mark, used as usize, depth + 1, choices_left).await?);
                    self.search.store.undo(mark);
                }
                if cases.is_empty() {
                    return Ok(None);
                }
                goals.push(Term::join(";", "false", cases));
            }
            goals.retain(|goal| goal.parts() != ("true", &[]));
            Ok(Some(Term::join(",", "true", goals)))
        })
    }
}
