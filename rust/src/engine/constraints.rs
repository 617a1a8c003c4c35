//! Constraints in a run: `dif/2`, `type_set/2`, CLP(FD), CLP(Q), `sq/2` and its kin.
//!
//! There is no solver here. A constraint that is not ground waits for its variables, and the core is
//! asked what follows from it and its neighbours. Before a run relies on a success, by a cut or to
//! refute a negation, the core is asked whether the constraints that are left have a solution.

use super::arithmetic;
use super::bindings::Mark;
use super::procedures::{Procedure, Program, plain_name, renamed};
use super::run::{Run, Scope};
use super::{questions, undecided};
use crate::program::Builtin;
use crate::term::deep;
use crate::{Constraint, Error, Library, Mode, Number, Result, Symbol, Term, Type, Var};

/// The most values of a type that are tried one by one.
pub const MOST_VALUES: usize = 1 << 20;
/// The most constraints that the core is asked about after a change, when no verdict hangs on it.
const NEIGHBOURS: usize = 48;

pub fn is_constraint(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("dif" | "type_set", 2))
        || matches!(Builtin::default_library(name, arity), Some(Library::Solver(_)))
}

/// An integer expression of at most one variable as `factor * variable + constant`, if it plainly is one.
fn linear(term: &Term) -> Option<(Number, Number)> {
    let (name, args) = term.parts();
    let operands = deep(|| args.iter().map(linear).collect::<Option<Vec<_>>>())?;
    Some(match (term, name, &operands[..]) {
        (Term::Var(_), ..) => (Number::ONE, Number::ZERO),
        (Term::Number(value), ..) if value.is_integer() => (Number::ZERO, value.clone()),
        (_, "+", [(a, b), (c, d)]) => (a + c, b + d),
        (_, "-", [(a, b), (c, d)]) => (a - c, b - d),
        (_, "-", [(a, b)]) => (-a, -b),
        (_, "*", [(a, b), (c, d)]) if a.is_zero() || c.is_zero() => (&(a * d) + &(b * c), b * d),
        (_, "abs", [(a, b)]) if a.is_zero() => (Number::ZERO, b.abs()),
        _ => return None,
    })
}

impl Run {
    pub(super) fn post(&mut self, goal: &Term, program: &mut Program) -> Result<()> {
        let mark = self.bindings.mark();
        // As in CLP(FD), nothing follows from a disequality of several variables.
        if self.check_or_suspend(goal, program)?.is_some_and(|count| count == 1 || !goal.parts().0.ends_with("#\\=")) {
            self.propagate(mark, program)?;
        }
        Ok(())
    }

    /// Calls a goal that a binding has woken. One propagation follows all such goals.
    pub(super) fn call_woken(&mut self, call: &Term, scope: Scope, program: &mut Program) -> Result<()> {
        let goal = &call.args()[0];
        match program.procedure(goal)? {
            Procedure::Constraint => drop(self.check_or_suspend(goal, program)?),
            _ => self.push_opaque(goal.clone(), scope.lineage),
        }
        Ok(())
    }

    /// `'$wait'(Term, Goal)` calls the goal once a variable of the term is bound.
    pub(super) fn wait(&mut self, call: &Term, _: Scope, _: &mut Program) -> Result<()> {
        self.bindings.suspend(call.args()[1].clone(), self.bindings.resolve(&call.args()[0]).variables());
        Ok(())
    }

    /// Gives the number of variables that the constraint waits for, if it must.
    fn check_or_suspend(&mut self, goal: &Term, program: &mut Program) -> Result<Option<usize>> {
        let goal = renamed(&self.bindings.resolve(goal), Symbol::atom(plain_name(goal.parts().0)));
        let variables = goal.variables();
        let holds = match goal.parts() {
            ("dif", [left, right]) if left == right => Some(false),
            ("dif", [left, right]) => (!self.bindings.may_unify(left, right)).then_some(true),
            ("type_set", [term, of]) => {
                let of = program.context.read_type(of)?;
                term.is_ground().then(|| of.contains(term)).transpose()?
            }
            _ => match self.check_integers(&goal, &variables) {
                None if variables.is_empty() => {
                    let verdict = questions::satisfiable(program, std::slice::from_ref(&goal), Mode::Decide)?;
                    Some(verdict.ok_or_else(|| super::unsupported(goal.clone()))?)
                }
                known => known,
            },
        };
        let count = variables.len();
        match holds {
            Some(holds) => self.require(holds),
            None => self.bindings.suspend(goal, variables),
        }
        Ok(holds.is_none().then_some(count))
    }

    /// Settles the commonest constraints of CLP(FD) with no trip to the core: those that are plain
    /// arithmetic once their variables are known, and a linear equation in one variable.
    fn check_integers(&mut self, goal: &Term, variables: &[Var]) -> Option<bool> {
        let (name, [left, right]) = goal.parts() else { return None };
        if variables.len() > 1 || goal.size() > 1 << 12 {
            return None;
        }
        if let ("in", Term::Number(value), ("..", [Term::Number(low), Term::Number(high)])) =
            (name, left, right.parts())
        {
            return value.is_integer().then(|| low <= value && value <= high);
        }
        let (factor, constant) = linear(&Term::app("-", [left.clone(), right.clone()]))?;
        match (name.strip_prefix('#')?, variables) {
            ("=", [var]) if !factor.is_zero() => {
                let value = (-&constant).over(&factor);
                Some(value.is_integer() && self.bindings.bind(*var, &Term::Number(value)))
            }
            ("=", []) => Some(constant.is_zero()),
            ("\\=", []) => Some(!constant.is_zero()),
            (comparison, []) => arithmetic::holds(comparison, Some(constant.cmp(&Number::ZERO))),
            _ => None,
        }
    }

    pub(super) fn propagate(&mut self, mark: Mark, program: &mut Program) -> Result<()> {
        let (mut goals, variables) = self.bindings.goals_around(&self.bindings.watched_since(mark), NEIGHBOURS);
        goals.retain(|goal| is_constraint(goal.parts().0, goal.args().len()) && goal.parts().0 != "dif");
        if goals.is_empty() {
            return Ok(());
        }
        match questions::consequences(program, goals, &variables)? {
            None => self.fail(),
            Some(consequences) => {
                for consequence in consequences {
                    if let Constraint::Bind(var, value) = consequence {
                        self.unify(&Term::Var(var), &value);
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether the constraints that have come since a choice allow the run to forget its alternatives.
    pub(super) fn may_commit(&mut self, place: usize, program: &mut Program) -> Result<bool> {
        let recent = self.bindings.watched_since(self.choices[place].mark);
        if recent.is_empty() {
            return Ok(true);
        }
        // A delayed goal stops no cut in Prolog either, where a solver's propagation might.
        let mut goals = self.bindings.goals_around(&recent, usize::MAX).0;
        goals.retain(|goal| is_constraint(goal.parts().0, goal.args().len()));
        let why = "a cut or findall/3 needs to know whether these constraints have a solution";
        questions::satisfiable(program, &goals, Mode::Decide)?
            .ok_or_else(|| undecided(Term::join(",", "true", goals), why))
    }

    fn type_from(&self, goals: Vec<Term>, var: Var, program: &mut Program) -> Result<Option<Type>> {
        let goals: Vec<Term> =
            goals.into_iter().filter(|goal| is_constraint(goal.parts().0, goal.args().len())).collect();
        if goals.is_empty() {
            return Ok(None);
        }
        let one_of = |values: Vec<Term>| Term::app("oneof", [Term::list(values)]);
        let description = match questions::consequences(program, goals, &[var])? {
            None => one_of(Vec::new()),
            Some(consequences) => match consequences.into_iter().next() {
                Some(Constraint::Type(typing)) => return Ok(Some(typing.of)),
                Some(Constraint::Bind(_, value)) => one_of(vec![value]),
                _ => return Ok(None),
            },
        };
        program.context.read_type(&description).map(Some)
    }

    /// The type that a variable's constraints on it alone give it.
    pub(super) fn own_type(&self, var: Var, program: &mut Program) -> Result<Option<Type>> {
        self.type_from(self.bindings.goals_on_only(var), var, program)
    }

    /// Values that cover a variable's solutions, in the standard order, if they are few enough to try.
    fn values(&self, var: Var, program: &mut Program) -> Result<Option<Vec<Term>>> {
        let listed = |of: Option<Type>| of.map_or(Ok(None), |of| of.values(MOST_VALUES));
        let mut values = match listed(self.own_type(var, program)?)? {
            None => listed(self.type_from(self.bindings.goals_around(&[var], usize::MAX).0, var, program)?)?,
            own => own,
        };
        values.iter_mut().for_each(|values| values.sort_by(super::inspection::compare));
        self.bindings.charge(values.as_ref().map_or(0, Vec::len));
        Ok(values)
    }

    pub(super) fn fewest_values(&self, variables: &[Var], program: &mut Program) -> Result<Option<(Var, Vec<Term>)>> {
        let mut fewest: Option<(Var, Vec<Term>)> = None;
        for var in variables {
            if let Some(values) = self.values(*var, program)?
                && fewest.as_ref().is_none_or(|(_, known)| values.len() < known.len())
            {
                fewest = Some((*var, values));
            }
        }
        Ok(fewest)
    }

    /// `'$values'(Var, Values)`, for labelling.
    pub(super) fn unify_values(&mut self, call: &Term, _: Scope, program: &mut Program) -> Result<()> {
        let values = self.bindings.walk(&call.args()[0]).as_var().map_or(Ok(None), |var| self.values(var, program))?;
        let values =
            values.ok_or_else(|| Error::instantiation().with_hint("a variable to label has no small finite domain"))?;
        self.unify(&call.args()[1], &Term::list(values));
        Ok(())
    }
}
