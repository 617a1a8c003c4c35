//! What holds of one clause when its inputs are ground and of given types, for `inference.rs`.

use super::clause_body::{Body, State, Test};
use super::definition::Clause;
use super::inference::Hypothesis;
use super::predicates::Program;
use crate::term::{Budget, Result, Symbol, Term, Var, VarSet};
use crate::types::Type;

pub(super) struct ClauseFacts {
    /// The inputs of the head, with their variables numbered in order.
    pub inputs: Term,
    /// The tuples of inputs that the head and the tests on single variables let through.
    pub region: Type,
    pub tests: Vec<Test>,
    pub succeeds_if_tests_hold: bool,
    pub at_most_one: bool,
    pub commits: bool,
    /// Whether the outputs are bound only after the commitment.
    pub is_steadfast: bool,
    /// Whether the part after the commitment surely succeeds.
    pub body_succeeds: bool,
    /// A mask of the places that every recursive call makes smaller.
    pub shrinking: u64,
    pub outputs: Vec<Type>,
}

pub(super) enum ClauseVerdict {
    Known(ClauseFacts),
    NeverFits,
    Unknown,
}

pub(super) fn input_tuple(types: impl Iterator<Item = Type>) -> Type {
    Type::product(Symbol::atom("inputs"), types.collect())
}

impl ClauseFacts {
    pub fn contradicts(&self, other: &ClauseFacts) -> bool {
        let opposed =
            |test: &Test| other.tests.iter().any(|it| it.compares_as(test) && it.outcomes & test.outcomes == 0);
        self.inputs == other.inputs && self.tests.iter().any(opposed)
    }
}

impl Program {
    pub(super) fn clause_facts(
        &self,
        clause: &Clause,
        hypothesis: &mut Hypothesis,
        budget: &Budget,
    ) -> Result<ClauseVerdict> {
        budget.spend(4)?;
        if clause.head.size() > 64 || clause.goals().any(|goal| goal.size() > 256) {
            return Ok(ClauseVerdict::Unknown);
        }
        let modes = hypothesis.modes.clone();
        let (mut state, mut inputs, mut repeats, mut unused) =
            (State::default(), Vec::new(), Vec::new(), clause.variables as Var);
        let mut seen = VarSet::default();
        for (arg, of) in clause.head.args().iter().zip(&modes) {
            let Some(of) = of else { continue };
            // A variable that stands twice becomes two, and a test.
            let linear = arg.substitute(&mut |var| {
                if !seen.contains(var) {
                    seen.add(var);
                    return None;
                }
                repeats.push(Term::app("==", [Term::Var(var), Term::Var(unused)]));
                unused += 1;
                Some(Term::Var(unused - 1))
            });
            if !state.take_apart(&linear, of, budget)? {
                return Ok(ClauseVerdict::NeverFits);
            }
            inputs.push(linear);
        }
        let outputs: Vec<&Term> =
            clause.head.args().iter().zip(&modes).filter(|(_, of)| of.is_none()).map(|(arg, _)| arg).collect();
        let is_own_variable = |output: &&Term| {
            output.as_var().is_some_and(|var| {
                !seen.contains(var) && !clause.guard.iter().any(|guard| guard.mentions(|it| it == var))
            })
        };
        let is_steadfast = outputs.iter().all(is_own_variable)
            && Term::list(outputs.iter().copied().cloned()).variables().len() == outputs.len();
        if clause.matches && !is_steadfast {
            return Ok(ClauseVerdict::Unknown);
        }
        let (inputs, home) = (Term::list(inputs), hypothesis.predicate.definition.home.clone());
        let mut body = Body {
            program: self,
            hypothesis,
            budget,
            head: &clause.head,
            inputs: inputs.variables(),
            state,
            tests: Vec::new(),
            is_at_top: true,
            may_fail: false,
            may_repeat: false,
            shrinking: u64::MAX,
        };
        let is_read = body.sequence(&home, repeats.iter().chain(&clause.guard).cloned().collect())?;
        let (guard_may_fail, commits) = (std::mem::take(&mut body.may_fail), clause.guard.is_some());
        (body.is_at_top, body.may_repeat) = (!commits, body.may_repeat && !commits);
        if !is_read || !body.sequence(&home, clause.body.iter().cloned().collect())? {
            return Ok(ClauseVerdict::Unknown);
        }
        let Some(outputs) = clause.head.args().iter().map(|arg| body.state.type_of(arg)).collect() else {
            return Ok(ClauseVerdict::Unknown);
        };
        let region = input_tuple(
            inputs
                .list_prefix()
                .0
                .into_iter()
                .map(|input| Type::of_term(input, &|var| body.state.ground[&var].clone())),
        );
        Ok(ClauseVerdict::Known(ClauseFacts {
            inputs: body.numbered(&inputs),
            region,
            succeeds_if_tests_hold: !guard_may_fail && !body.may_fail,
            at_most_one: !body.may_repeat,
            commits,
            is_steadfast,
            body_succeeds: !body.may_fail,
            shrinking: body.shrinking,
            outputs,
            tests: body.tests,
        }))
    }
}
