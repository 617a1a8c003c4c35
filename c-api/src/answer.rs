//! Reading answers and residuals.

use negsimp::{Answer, Constraint, Residual, Term, Type, Var};
use std::mem::MaybeUninit;

use crate::context::{code_of, negsimp_library};
use crate::status::{Failure, given, hand_over, negsimp_status, produce, release};

/// What one constraint of an answer is, and so what its `term` is.
pub type negsimp_constraint_kind = u32;
/// `Variable = Value`.
pub const NEGSIMP_CONSTRAINT_BIND: negsimp_constraint_kind = 0;
/// A variable, whose whole type is `of`.
pub const NEGSIMP_CONSTRAINT_TYPE: negsimp_constraint_kind = 1;
/// A goal to call at once: a solver's constraint, or the formula of NEGSIMP_MODE_SIMPLIFY.
pub const NEGSIMP_CONSTRAINT_GOAL: negsimp_constraint_kind = 2;
/// The list of the variables of `residual`. Resume it when one is bound or narrowed.
pub const NEGSIMP_CONSTRAINT_DELAY: negsimp_constraint_kind = 3;
/// `call(Inputs, Attempt, Fresh, Outputs, MayFail, Shown)`, an atom that has left the negation. Once
/// the list Inputs is ground, run Attempt once, then unify the lists Fresh and Outputs. If MayFail is
/// `true`, an error counts as failure. Shown is a goal that means the same.
pub const NEGSIMP_CONSTRAINT_CALL: negsimp_constraint_kind = 4;

/// An immutable conjunction of constraints. Variables that the goal did not have are new.
pub struct negsimp_answer {
    pub(crate) answer: Answer,
    terms: Vec<Term>,
    origin_variables: Option<Term>,
    roots: Term,
}

/// An answer as a whole.
#[repr(C)]
pub struct negsimp_answer_view<'a> {
    /// How many constraints it has. Post them in order.
    pub size: usize,
    /// NULL, or the whole negation, where the answer has only parts of it to run. Fall back on it if
    /// a part raises an error or runs long, which the whole might not have.
    pub origin: Option<&'a Residual>,
    /// The list of the origin's variables, or NULL.
    pub origin_variables: Option<&'a Term>,
    /// A list of the new variables that may be irrational. If one is still unbound when the goal's
    /// variables are ground, the constraints on it have yet to be decided.
    pub roots: &'a Term,
    /// Whether it is known that no answer follows.
    pub last: bool,
}

/// One constraint of an answer. Pointers that do not apply to its kind are NULL.
#[repr(C)]
pub struct negsimp_constraint_view<'a> {
    /// What it is.
    pub kind: negsimp_constraint_kind,
    /// For a type: the solver in whose constraints the variable stood.
    pub solver: negsimp_library,
    /// See the kinds.
    pub term: &'a Term,
    /// The type.
    pub of: Option<&'a Type>,
    /// The delayed constraint.
    pub residual: Option<&'a Residual>,
    /// For a type: the goal was wholly arithmetic, so the variable is taken for a number of the solver.
    pub presumed: bool,
}

/// What a host needs to know to keep a residual.
#[repr(C)]
pub struct negsimp_residual_view {
    /// How many variables it speaks of.
    pub arity: usize,
    /// Resuming is no use: once its variables are ground, run negsimp_residual_negation.
    pub waits_for_ground: bool,
    /// Resuming in NEGSIMP_MODE_LABEL may get further.
    pub can_label: bool,
    /// It says just that two terms differ. Its one goal is neg_eq(A, B, []), which a host may keep itself.
    pub is_disequality: bool,
}

fn list_of(variables: &[Var]) -> Term {
    Term::list(variables.iter().copied().map(Term::Var))
}

impl negsimp_answer {
    pub(crate) fn new(answer: Answer) -> negsimp_answer {
        let term = |constraint: &Constraint| match constraint {
            Constraint::Bind(var, value) => Term::app("=", [Term::Var(*var), value.clone()]),
            Constraint::Type(typing) => Term::Var(typing.var),
            Constraint::Goal(goal) => goal.clone(),
            Constraint::Delay(delay) => list_of(&delay.variables),
            Constraint::Call(call) => {
                let parts = [&call.inputs, &call.attempt, &call.fresh_outputs, &call.outputs].map(Term::clone);
                Term::app("call", parts.into_iter().chain([Term::atom(&call.may_fail.to_string()), call.to_term()]))
            }
        };
        negsimp_answer {
            terms: answer.constraints.iter().map(term).collect(),
            origin_variables: answer.origin.as_ref().map(|origin| list_of(&origin.variables)),
            roots: list_of(&answer.roots),
            answer,
        }
    }
}

/// Describes an answer as a whole.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_answer_inspect<'a>(
    answer: Option<&'a negsimp_answer>,
    view: Option<&mut MaybeUninit<negsimp_answer_view<'a>>>,
) -> negsimp_status {
    produce(view, || {
        let negsimp_answer { answer, terms, origin_variables, roots } = given(answer, "the answer")?;
        let origin = answer.origin.as_ref().map(|origin| &origin.residual);
        Ok(negsimp_answer_view {
            size: terms.len(),
            origin,
            origin_variables: origin_variables.as_ref(),
            roots,
            last: answer.last,
        })
    })
}

/// Describes one constraint of an answer. The first has index 0.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_answer_constraint<'a>(
    answer: Option<&'a negsimp_answer>,
    index: usize,
    view: Option<&mut MaybeUninit<negsimp_constraint_view<'a>>>,
) -> negsimp_status {
    produce(view, || {
        let answer = given(answer, "the answer")?;
        let term = answer.terms.get(index).ok_or_else(|| Failure::argument("the answer has no such constraint"))?;
        let plain = |kind| negsimp_constraint_view {
            kind,
            solver: code_of(None),
            term,
            of: None,
            residual: None,
            presumed: false,
        };
        Ok(match &answer.answer.constraints[index] {
            Constraint::Bind(..) => plain(NEGSIMP_CONSTRAINT_BIND),
            Constraint::Goal(_) => plain(NEGSIMP_CONSTRAINT_GOAL),
            Constraint::Call(_) => plain(NEGSIMP_CONSTRAINT_CALL),
            Constraint::Delay(delay) => {
                negsimp_constraint_view { residual: Some(&delay.residual), ..plain(NEGSIMP_CONSTRAINT_DELAY) }
            }
            Constraint::Type(typing) => negsimp_constraint_view {
                of: Some(&typing.of),
                solver: code_of(typing.solver),
                presumed: typing.presumed,
                ..plain(NEGSIMP_CONSTRAINT_TYPE)
            },
        })
    })
}

/// The whole answer as one callable goal.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_answer_term(
    answer: Option<&negsimp_answer>,
    goal: Option<&mut MaybeUninit<Box<Term>>>,
) -> negsimp_status {
    hand_over(goal, || Ok(given(answer, "the answer")?.answer.to_term()))
}

/// Frees an answer.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_answer_free(answer: Option<Box<negsimp_answer>>) {
    release(answer);
}

/// Describes a residual.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_residual_inspect(
    residual: Option<&Residual>,
    view: Option<&mut MaybeUninit<negsimp_residual_view>>,
) -> negsimp_status {
    produce(view, || {
        let residual = given(residual, "the residual")?;
        Ok(negsimp_residual_view {
            arity: residual.arity(),
            waits_for_ground: residual.waits_for_ground(),
            can_label: residual.can_label(),
            is_disequality: residual.is_disequality(),
        })
    })
}

/// Gives the nodes of a residual's terms, counted as in a tree. Resuming it takes longer as this grows.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_residual_size(
    residual: Option<&Residual>,
    size: Option<&mut MaybeUninit<usize>>,
) -> negsimp_status {
    produce(size, || Ok(given(residual, "the residual")?.size()))
}

/// A list of short goals that together mean the same as the residual.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_residual_goals(
    residual: Option<&Residual>,
    goals: Option<&mut MaybeUninit<Box<Term>>>,
) -> negsimp_status {
    hand_over(goals, || Ok(Term::list(given(residual, "the residual")?.goals())))
}

/// The residual as `neg(Goal, Locals)`, with Goal in an order that Prolog can run.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_residual_negation(
    residual: Option<&Residual>,
    negation: Option<&mut MaybeUninit<Box<Term>>>,
) -> negsimp_status {
    hand_over(negation, || Ok(given(residual, "the residual")?.negation()))
}

/// A residual of your own that equals a borrowed one. Takes constant time.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_residual_copy(
    residual: Option<&Residual>,
    copy: Option<&mut MaybeUninit<Box<Residual>>>,
) -> negsimp_status {
    hand_over(copy, || given(residual, "the residual").cloned())
}

/// Frees a residual.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_residual_free(residual: Option<Box<Residual>>) {
    release(residual);
}
