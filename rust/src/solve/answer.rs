//! What a goal says about its globals.

use std::fmt;
use std::sync::Arc;

use super::residual::Residual;
use crate::formula::{Library, Solver, Sum, domain, when_ground, write_linear, written_locals};
use crate::program::Declarations;
use crate::term::{Term, Var};
use crate::types::Type;

/// A conjunction of constraints. Variables that the goal did not have are new, and the globals fix them.
pub struct Answer {
    /// In the order in which to post them.
    pub constraints: Vec<Constraint>,
    /// The whole negation, where the answer holds only parts of it to be run. A host can fall back on
    /// it if a part raises an error or runs long, which the whole might not have.
    pub origin: Option<Delay>,
    /// New variables that may be irrational. They are still unbound when the globals are ground,
    /// so the host must then decide the constraints on them.
    pub roots: Vec<Var>,
    /// Whether it is known that no answer follows.
    pub last: bool,
    pub(crate) unused_variable: Var,
    pub(crate) declarations: Arc<Declarations>,
}

/// One part of an [`Answer`].
#[derive(Debug)]
pub enum Constraint {
    /// The variable is the term.
    Bind(Var, Term),
    /// A variable has a type.
    Type(Typing),
    /// A goal to call at once: a solver's constraint, or the formula of [`crate::Mode::Simplify`].
    Goal(Term),
    /// What could not be rewritten yet.
    Delay(Delay),
    /// An atom that has left the negation.
    Call(Extracted),
}

/// A variable's whole type.
#[derive(Debug)]
pub struct Typing {
    /// The variable.
    pub var: Var,
    /// Its type.
    pub of: Type,
    /// The solver in whose constraints it stood.
    pub solver: Option<Solver>,
    /// Whether it is taken for a number of that solver, since the goal was wholly arithmetic.
    pub presumed: bool,
}

/// A residual constraint on some variables.
#[derive(Debug)]
pub struct Delay {
    /// The constraint, for [`crate::Goal::resume`].
    pub residual: Residual,
    /// The variables that it speaks of, in its own order.
    pub variables: Vec<Var>,
}

/// Once `inputs` are ground, run `attempt` once, and then unify `fresh_outputs` with `outputs`.
#[derive(Debug)]
pub struct Extracted {
    /// A list of the inputs.
    pub inputs: Term,
    /// The atom with fresh outputs, and any test of their subtype.
    pub attempt: Term,
    /// A list of those fresh outputs.
    pub fresh_outputs: Term,
    /// A list of the outputs that the rest of the answer speaks of.
    pub outputs: Term,
    /// The atom with those outputs, after any test of its numeric inputs' bounds.
    pub goal: Term,
    /// Whether the property allows no output. An error then counts as none.
    pub may_fail: bool,
}

impl Extracted {
    /// A goal that means the same.
    pub fn to_term(&self) -> Term {
        when_ground(self.inputs.variables(), self.goal.clone())
    }
}

impl Type {
    /// The type as a constraint of the solver on `subject`, and whether that says all of it.
    /// `None` if it has members that are not numbers of the solver.
    pub fn as_constraint(&self, solver: Solver, subject: &Term) -> Option<(Term, bool)> {
        if solver == Solver::Integers {
            return self
                .is_integral()
                .then(|| (Term::app("in", [subject.clone(), domain(&self.scalars().integers)]), true));
        }
        let values = (solver != Solver::Own && self.is_numeric()).then(|| self.scalars().covering_line())?;
        let hull = values.hull();
        let posted = if hull.minus(&values).as_points().is_some() { values } else { hull };
        let goal = write_linear(&Sum::of([(subject.clone(), 1)]).within(&posted, solver), &mut || Term::NIL).pop();
        Some((goal.map_or(Term::atom("true"), |(_, goal)| goal), *self == Type::reals(&posted)))
    }

    /// Goals that together give a variable this type. A few excluded patterns become disequalities.
    pub fn as_goals(&self, subject: Var) -> Vec<Term> {
        self.goals_about(subject, &mut subject.saturating_add(1))
    }

    fn goals_about(&self, subject: Var, unused: &mut Var) -> Vec<Term> {
        let differs = |(pattern, locals): (Term, Vec<_>)| {
            Term::app("neg_eq", [Term::Var(subject), pattern, written_locals(&locals)])
        };
        match self.excluded_patterns(8, unused) {
            Some(patterns) => patterns.into_iter().map(differs).collect(),
            None => vec![Term::app("type_set", [Term::Var(subject), self.to_term()])],
        }
    }
}

impl Answer {
    /// The answer as one callable goal.
    pub fn to_term(&self) -> Term {
        Term::join(",", "true", self.goals_and_unused_variable().0)
    }

    pub(crate) fn goals_and_unused_variable(&self) -> (Vec<Term>, Var) {
        let mut unused = self.unused_variable;
        let mut goals = Vec::new();
        for constraint in &self.constraints {
            match constraint {
                Constraint::Bind(var, value) => goals.push(Term::app("=", [Term::Var(*var), value.clone()])),
                Constraint::Type(typing) => goals.extend(self.typing_goals(typing, &mut unused)),
                Constraint::Goal(goal) => goals.push(goal.clone()),
                Constraint::Delay(delay) => goals.extend(delay.residual.goals_over(&delay.variables, &mut unused)),
                Constraint::Call(call) => goals.push(call.to_term()),
            }
        }
        (goals, unused)
    }

    fn typing_goals(&self, Typing { var, of, solver, presumed }: &Typing, unused: &mut Var) -> Vec<Term> {
        let subject = Term::Var(*var);
        let in_solver =
            solver.filter(|_| *presumed).and_then(|solver| Some((solver, of.as_constraint(solver, &subject)?)));
        match in_solver {
            Some((solver, (goal, true))) if goal.parts().0 != "true" => {
                vec![self.declarations.modules.goal(Library::Solver(solver), goal)]
            }
            _ => of
                .goals_about(*var, unused)
                .into_iter()
                .map(|goal| self.declarations.modules.goal(Library::Negation, goal))
                .collect(),
        }
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.to_term())
    }
}
