//! Goals, and stepping through them.

use negsimp::{Context, Goal, Mode, Residual, Step, Term, Type};
use std::mem::MaybeUninit;

use crate::answer::negsimp_answer;
use crate::context::negsimp_definition;
use crate::status::{
    Failure, NEGSIMP_ERROR_INTERNAL, Out, Outcome, given, guard, hand_over, negsimp_status, produce, release,
};

/// What to make of a negation.
pub type negsimp_mode = u32;
/// Finitely many disjoint answers.
pub const NEGSIMP_MODE_BRANCH: negsimp_mode = 0;
/// At most one answer. What would need a choice stays delayed.
pub const NEGSIMP_MODE_POST: negsimp_mode = 1;
/// Like NEGSIMP_MODE_BRANCH, but a resumed residual first unfolds a recursive atom once.
pub const NEGSIMP_MODE_LABEL: negsimp_mode = 2;
/// At most one answer, whose one constraint is a goal that holds all the choices, factored.
pub const NEGSIMP_MODE_SIMPLIFY: negsimp_mode = 3;
/// Like NEGSIMP_MODE_POST, with the most effort. For a negation with no globals.
pub const NEGSIMP_MODE_DECIDE: negsimp_mode = 4;
/// Rewrites nothing, and has at most one answer. Its first constraint is the goal `true` if calling
/// the negated goal is right whatever is bound, and otherwise `false`. The rest are the annotations
/// on its globals; if those clash, there is no answer. Its origin is the negation, or NULL if a
/// local's type is empty, which makes the negation true.
pub const NEGSIMP_MODE_INSPECT: negsimp_mode = 5;

/// What negsimp_step reports.
pub type negsimp_progress = u32;
/// There is no further answer.
pub const NEGSIMP_STEP_DONE: negsimp_progress = 0;
/// An answer is ready for negsimp_take_answer.
pub const NEGSIMP_STEP_ANSWER: negsimp_progress = 1;
/// There is more to do.
pub const NEGSIMP_STEP_WORKING: negsimp_progress = 2;
/// The request is `Name/Arity` or `Module:(Name/Arity)`, a predicate that the context does not have.
/// Call negsimp_supply_definition, or just step on to leave it opaque.
pub const NEGSIMP_STEP_NEED_DEFINITION: negsimp_progress = 3;
/// The request is a ground expression or comparison of `is/2` whose value depends on the host, as
/// with floats. Call negsimp_supply_value, or just step on to leave it delayed.
pub const NEGSIMP_STEP_NEED_VALUE: negsimp_progress = 4;

/// One negation on its way to its answers.
pub struct negsimp_goal {
    goal: Goal,
    /// What the latest step reported; `None` before the first.
    progress: Option<negsimp_progress>,
    request: Option<Term>,
    answer: Option<negsimp::Answer>,
    /// Set during a step, and so still set after a panic in one.
    poisoned: bool,
}

pub(crate) fn mode_of(code: negsimp_mode) -> Outcome<Mode> {
    Ok(match code {
        NEGSIMP_MODE_BRANCH => Mode::Branch,
        NEGSIMP_MODE_POST => Mode::Post,
        NEGSIMP_MODE_LABEL => Mode::Label,
        NEGSIMP_MODE_SIMPLIFY => Mode::Simplify,
        NEGSIMP_MODE_DECIDE => Mode::Decide,
        NEGSIMP_MODE_INSPECT => Mode::Inspect,
        _ => return Err(Failure::argument("there is no such mode")),
    })
}

pub(crate) fn make(
    context: Option<&Context>,
    mode: negsimp_mode,
    out: Out<Box<negsimp_goal>>,
    new: impl FnOnce(&Context, Mode) -> Outcome<Goal>,
) -> negsimp_status {
    hand_over(out, || {
        let mode = mode_of(mode)?;
        let goal = new(given(context, "the context")?, mode)?;
        Ok(negsimp_goal { goal, progress: None, request: None, answer: None, poisoned: false })
    })
}

fn in_state(
    goal: Option<&mut negsimp_goal>,
    progress: Option<negsimp_progress>,
    act: impl FnOnce(&mut Goal) -> Outcome,
) -> negsimp_status {
    guard(|| match given(goal, "the goal")? {
        goal if goal.progress == progress => act(&mut goal.goal),
        _ if progress.is_none() => Err(Failure::order("the goal has been stepped")),
        _ => Err(Failure::order("the goal has not asked for that")),
    })
}

/// Makes the goal that no values of `locals`, a list of `V` or `V:Type`, make `negated` true. Its
/// other variables are its globals, of which the answers speak.
/// A fault in those terms may be reported by the first negsimp_step.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_new_goal(
    context: Option<&Context>,
    negated: Option<&Term>,
    locals: Option<&Term>,
    mode: negsimp_mode,
    goal: Option<&mut MaybeUninit<Box<negsimp_goal>>>,
) -> negsimp_status {
    make(context, mode, goal, |context, mode| {
        Ok(Goal::new(context, given(negated, "the goal")?, given(locals, "the locals")?, mode)?)
    })
}

/// The same from one term: `neg/1,2` in either spelling, `neg_post/1,2`, `neg_eq/3` or `neg_forall/2`.
/// A module around the term is that of its goals.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_new_goal_from_term(
    context: Option<&Context>,
    negation: Option<&Term>,
    mode: negsimp_mode,
    goal: Option<&mut MaybeUninit<Box<negsimp_goal>>>,
) -> negsimp_status {
    make(context, mode, goal, |context, mode| Ok(Goal::from_term(context, given(negation, "the negation")?, mode)?))
}

/// Makes the goal that a term has a type.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_new_type_goal(
    context: Option<&Context>,
    term: Option<&Term>,
    of: Option<&Type>,
    mode: negsimp_mode,
    goal: Option<&mut MaybeUninit<Box<negsimp_goal>>>,
) -> negsimp_status {
    make(context, mode, goal, |context, mode| {
        Ok(Goal::typed(context, given(term, "the term")?, given(of, "the type")?, mode)?)
    })
}

/// Makes the goal that a call of `sq/2`, `add/3` or `mul/3` is true.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_new_arithmetic_goal(
    context: Option<&Context>,
    call: Option<&Term>,
    mode: negsimp_mode,
    goal: Option<&mut MaybeUninit<Box<negsimp_goal>>>,
) -> negsimp_status {
    make(context, mode, goal, |context, mode| Ok(Goal::arithmetic(context, given(call, "the call")?, mode)?))
}

/// Makes the goal of a residual again. `values` lists what each of its variables now stands for, and
/// the answers speak of the variables in that list. Give the types of those with negsimp_goal_assume,
/// and protect your other variables with negsimp_goal_reserve_variables.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_resume(
    context: Option<&Context>,
    residual: Option<&Residual>,
    values: Option<&Term>,
    mode: negsimp_mode,
    goal: Option<&mut MaybeUninit<Box<negsimp_goal>>>,
) -> negsimp_status {
    make(context, mode, goal, |context, mode| {
        Ok(Goal::resume(context, given(residual, "the residual")?, given(values, "the values")?, mode)?)
    })
}

/// Says that a variable is known to have a type. Only before the first step.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_goal_assume(
    goal: Option<&mut negsimp_goal>,
    variable: u32,
    of: Option<&Type>,
) -> negsimp_status {
    in_state(goal, None, |goal| Ok(goal.assume(variable, given(of, "the type")?)?))
}

/// Keeps the numbers below `count` from the variables that answers introduce, for a host that has
/// variables which the goal does not mention. Only before the first step.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_goal_reserve_variables(goal: Option<&mut negsimp_goal>, count: u32) -> negsimp_status {
    in_state(goal, None, |goal| Ok(goal.reserve_variables(count as usize)?))
}

/// Says that you can run goals. NEGSIMP_STEP_NEED_VALUE may then ask for `solutions(Goal, Limit)`,
/// where Goal has no effects. Supply the list of the instances of Goal that are its solutions, in
/// order. Or it may ask for `answers(Template, Goal, Limit)`: the ground instances of Template for
/// which Goal is true, in any order. Step on without a list if there are over Limit, or on an error. Only before the first step.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_goal_offer_solutions(goal: Option<&mut negsimp_goal>) -> negsimp_status {
    in_state(goal, None, |goal| Ok(goal.offer_solutions()?))
}

/// Asks for a plan in place of the answers. `request` is `run`, `dual(Kinds)` or `properties`. There
/// is then no answer if there is no plan, and otherwise one. Its first constraint is the plan as a
/// term, and the others are the residuals that it refers to by number. docs/plans.md gives the
/// forms. Only before the first step, and after any other setting.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_goal_compile(goal: Option<&mut negsimp_goal>, request: Option<&Term>) -> negsimp_status {
    in_state(goal, None, |goal| Ok(goal.compile(given(request, "the request")?)?))
}

/// Asks for a trace of the derivation. Only before the first step.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_goal_record_trace(goal: Option<&mut negsimp_goal>) -> negsimp_status {
    in_state(goal, None, |goal| Ok(goal.record_trace()?))
}

/// Does a bounded amount of work, so you can check a deadline between steps. After the end or an
/// error, it reports the same again.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_step(
    goal: Option<&mut negsimp_goal>,
    progress: Option<&mut MaybeUninit<negsimp_progress>>,
) -> negsimp_status {
    produce(progress, || {
        let goal = given(goal, "the goal")?;
        if std::mem::replace(&mut goal.poisoned, true) {
            return Err(Failure::new(NEGSIMP_ERROR_INTERNAL, "the goal has met an internal error"));
        }
        (goal.progress, goal.request, goal.answer) = (Some(NEGSIMP_STEP_DONE), None, None);
        let step = goal.goal.step();
        goal.poisoned = false;
        Ok(*goal.progress.insert(match step? {
            Step::Done => NEGSIMP_STEP_DONE,
            Step::Working => NEGSIMP_STEP_WORKING,
            Step::Answer(answer) => {
                goal.answer = Some(answer);
                NEGSIMP_STEP_ANSWER
            }
            Step::NeedValue(expression) => {
                goal.request = Some(expression);
                NEGSIMP_STEP_NEED_VALUE
            }
            Step::NeedDefinition { module, name, arity } => {
                let indicator = Term::app("/", [Term::Symbol(name), Term::int(arity as i64)]);
                goal.request = Some(
                    module.into_iter().fold(indicator, |inner, module| Term::app(":", [Term::Symbol(module), inner])),
                );
                NEGSIMP_STEP_NEED_DEFINITION
            }
        }))
    })
}

/// Borrows, until the next step, what a NEGSIMP_STEP_NEED_ report asks for.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_goal_request<'a>(
    goal: Option<&'a negsimp_goal>,
    request: Option<&mut MaybeUninit<&'a Term>>,
) -> negsimp_status {
    produce(request, || {
        given(goal, "the goal")?.request.as_ref().ok_or_else(|| Failure::order("the goal has asked for nothing"))
    })
}

/// Answers NEGSIMP_STEP_NEED_DEFINITION.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_supply_definition(
    goal: Option<&mut negsimp_goal>,
    definition: Option<&negsimp_definition>,
) -> negsimp_status {
    in_state(goal, Some(NEGSIMP_STEP_NEED_DEFINITION), |goal| {
        given(definition, "the definition").map(|it| goal.supply(it.0.clone()))
    })
}

/// Answers NEGSIMP_STEP_NEED_VALUE: with a number, or for a comparison with `true` or `false`.
/// A request for solutions takes a list.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_supply_value(goal: Option<&mut negsimp_goal>, value: Option<&Term>) -> negsimp_status {
    let request = goal.as_ref().and_then(|goal| goal.request.as_ref());
    let wants_solutions =
        request.is_some_and(|request| matches!(request.parts(), ("solutions", [_, _]) | ("answers", [_, _, _])));
    in_state(goal, Some(NEGSIMP_STEP_NEED_VALUE), |goal| {
        let value = given(value, "the value")?;
        let is_value =
            matches!((value, value.parts()), (Term::Number(_) | Term::Float(_), _) | (_, ("true" | "false", [])));
        if !(is_value || wants_solutions && value.as_list().is_some()) {
            return Err(Failure::argument("a value must be a number, `true` or `false`"));
        }
        goal.supply_value(value.clone());
        Ok(())
    })
}

/// Takes the answer that the latest step reported. One that is not taken is dropped by the next step.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_take_answer(
    goal: Option<&mut negsimp_goal>,
    answer: Option<&mut MaybeUninit<Box<negsimp_answer>>>,
) -> negsimp_status {
    hand_over(answer, || {
        given(goal, "the goal")?
            .answer
            .take()
            .map(negsimp_answer::new)
            .ok_or_else(|| Failure::order("no answer is ready"))
    })
}

/// A list of the events recorded so far. They are for showing to people, and their forms may change.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_goal_trace(
    goal: Option<&negsimp_goal>,
    events: Option<&mut MaybeUninit<Box<Term>>>,
) -> negsimp_status {
    hand_over(events, || Ok(Term::list(given(goal, "the goal")?.goal.trace())))
}

/// Frees a goal, at any point of its work.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_goal_free(goal: Option<Box<negsimp_goal>>) {
    release(goal);
}
