//! `solve/7`, `compile/7` and `derive/5`: step a goal, meet its requests from Prolog, and hand over its answers.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::abi::{Owned, context, status};
use crate::aside;
use crate::codes::{LIBRARIES, MODES, named};
use crate::errors::{abi, raise_last_error};
use crate::handle::Handle;
use crate::prolog::{Outcome, Ref, cached_functor, call, guard, handle_signals, in_frame, pl, require};
use crate::read::{read, read_counted};
use crate::sys::*;
use crate::write::Writer;

/// An explanation follows no more answers than this.
const EXPLAINED_ANSWERS: usize = 32;
/// How long a large goal is stepped aside before its thread ends.
const SHIFT: Duration = Duration::from_millis(20);

/// A goal between two solutions of `solve/7`. It is one answer ahead, so that the last leaves no choice point.
struct Search {
    goal: Goal,
    ahead: Owned<negsimp_answer>,
}

struct Goal {
    raw: *mut negsimp_goal,
    /// Shared with the thread that steps a large goal, which may outlive an interrupt.
    owner: Option<Arc<Owned<negsimp_goal>>>,
    is_large: bool,
}

impl Goal {
    fn step(&self) -> Outcome<Option<negsimp_progress>> {
        fn step(goal: *mut negsimp_goal) -> Option<negsimp_progress> {
            let mut progress = NEGSIMP_STEP_DONE;
            (status!(negsimp_step(goal, &mut progress)) == NEGSIMP_OK as negsimp_status).then_some(progress)
        }
        let Some(owner) = self.owner.clone().filter(|_| self.is_large) else { return Ok(step(self.raw)) };
        let end = Instant::now() + SHIFT;
        let progress = aside::run(move || {
            let mut steps = std::iter::repeat_with(|| step(owner.0));
            steps.find(|progress| *progress != Some(NEGSIMP_STEP_WORKING) || Instant::now() > end).flatten()
        })?;
        // An error belongs to the thread that met it. Another step reports it here.
        Ok(progress.or_else(|| step(self.raw)))
    }
}

impl Drop for Goal {
    fn drop(&mut self) {
        if self.is_large {
            aside::discard(self.owner.take());
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Negation,
    Arithmetic,
    Typed,
    Resume,
}

const TASKS: [(&str, Task); 4] =
    [("negation", Task::Negation), ("resume", Task::Resume), ("typed", Task::Typed), ("arithmetic", Task::Arithmetic)];

fn start(task: Task, handle: Ref, term: Ref, mode: negsimp_mode, variables: Ref, types: Ref) -> Outcome<Goal> {
    let (term, mut size) = read_counted(term, Some(variables))?;
    let handle = matches!(task, Task::Typed | Task::Resume).then(|| Handle::get(handle)).transpose()?;
    if let (Task::Resume, Some(residual)) = (task, &handle) {
        size += abi!(negsimp_residual_size(residual.as_residual() => _))?;
    }
    let create = move || {
        let (term, mut goal) = (&term, std::ptr::null_mut());
        let status = match (task, &handle) {
            (Task::Typed, Some(of)) => status!(negsimp_new_type_goal(context(), term.0, of.as_type(), mode, &mut goal)),
            (_, Some(residual)) => status!(negsimp_resume(context(), residual.as_residual(), term.0, mode, &mut goal)),
            (Task::Arithmetic, _) => status!(negsimp_new_arithmetic_goal(context(), term.0, mode, &mut goal)),
            _ => status!(negsimp_new_goal_from_term(context(), term.0, mode, &mut goal)),
        };
        (status == NEGSIMP_OK as negsimp_status).then_some(goal).map(Owned)
    };
    let is_large = size >= aside::LARGE;
    let created = if is_large {
        let (created, create) = aside::run(move || (create(), create))?;
        created.or_else(create)
    } else {
        create()
    };
    let Some(owner) = created else { return Err(raise_last_error(&mut Writer::over(variables)?)) };
    let (goal, mut number) = (Goal { raw: owner.0, owner: Some(Arc::new(owner)), is_large }, 0);
    abi!(negsimp_goal_offer_solutions(goal.raw))?;
    types.each(|known| {
        number += 1;
        known.each(|of| {
            let of = Handle::get(of)?;
            abi!(negsimp_goal_assume(goal.raw, number - 1, of.as_type()))
        })
    })?;
    Ok(goal)
}

fn meet_request(goal: &Goal, progress: negsimp_progress) -> Outcome {
    in_frame(|| {
        let arguments = Ref::several(2)?;
        Writer::default().write(abi!(negsimp_goal_request(goal.raw => _))?, arguments)?;
        if progress == NEGSIMP_STEP_NEED_DEFINITION && call(c"negsimp_clauses", c"definition", 2, arguments)? {
            let definition = Handle::get(arguments.nth(1))?;
            abi!(negsimp_supply_definition(goal.raw, definition.as_definition()))?;
        } else if progress == NEGSIMP_STEP_NEED_VALUE && call(c"negsimp_requests", c"value", 2, arguments)? {
            let value = read(arguments.nth(1), None)?;
            abi!(negsimp_supply_value(goal.raw, value.0))?;
        }
        Ok(())
    })
}

fn next_answer(goal: &Goal, variables: Ref) -> Outcome<Option<Owned<negsimp_answer>>> {
    loop {
        let Some(progress) = goal.step()? else { return Err(raise_last_error(&mut Writer::over(variables)?)) };
        match progress {
            NEGSIMP_STEP_DONE => return Ok(None),
            NEGSIMP_STEP_ANSWER => return Ok(Some(Owned(abi!(negsimp_take_answer(goal.raw => _))?))),
            NEGSIMP_STEP_WORKING => handle_signals()?,
            _ => meet_request(goal, progress)?,
        }
    }
}

fn write_residual(residual: *const negsimp_residual, into: Ref) -> Outcome {
    Handle::Residual(Owned(abi!(negsimp_residual_copy(residual => _))?)).unify(into)
}

fn write_constraint(view: &negsimp_constraint_view, writer: &mut Writer, into: Ref) -> Outcome {
    match view.kind {
        NEGSIMP_CONSTRAINT_TYPE => {
            let parts = into.unify_compound(cached_functor!(c"type", 4), 4)?;
            writer.write(view.term, parts)?;
            Handle::Type(Owned(abi!(negsimp_type_copy(view.of => _))?)).unify(parts.nth(1))?;
            LIBRARIES.unify_name(view.solver, parts.nth(2))?;
            parts.nth(3).unify_bool(view.presumed)
        }
        NEGSIMP_CONSTRAINT_DELAY => {
            let residual: negsimp_residual_view = abi!(negsimp_residual_inspect(view.residual => _))?;
            let name = match (residual.waits_for_ground, residual.is_disequality) {
                (true, _) => cached_functor!(c"wait", 3),
                (_, true) => cached_functor!(c"differ", 3),
                _ => cached_functor!(c"delay", 3),
            };
            let parts = into.unify_compound(name, 3)?;
            write_residual(view.residual, parts)?;
            writer.write(view.term, parts.nth(1))?;
            parts.nth(2).unify_bool(residual.can_label)
        }
        NEGSIMP_CONSTRAINT_GOAL => writer.write(view.term, into.unify_compound(cached_functor!(c"goal", 1), 1)?),
        _ => writer.write(view.term, into),
    }
}

fn write_answer(answer: &Owned<negsimp_answer>, view: &negsimp_answer_view, variables: Ref, into: Ref) -> Outcome {
    let (mut writer, whole) = (Writer::over(variables)?, Ref::new()?);
    let parts = whole.unify_compound(cached_functor!(c"answer", 3), 3)?;
    for index in 0..view.size {
        if index % 1024 == 1023 {
            handle_signals()?;
        }
        write_constraint(&abi!(negsimp_answer_constraint(answer.0, index => _))?, &mut writer, parts.unify_cell()?)?;
    }
    parts.unify_nil()?;
    if view.origin.is_null() {
        parts.nth(1).unify_nil()?;
    } else {
        let origin = parts.nth(1).unify_compound(cached_functor!(c"origin", 2), 2)?;
        write_residual(view.origin, origin)?;
        writer.write(view.origin_variables, origin.nth(1))?;
    }
    writer.write(view.roots, parts.nth(2))?;
    into.unify(whole)
}

/// `solve(+Task, +Handle, +Term, +Mode, +Variables, +Types, -Answer)` is nondet.
pub extern "C" fn solve(arguments: term_t, _arity: std::ffi::c_int, control: control_t) -> foreign_t {
    let argument = |index| Ref(arguments).nth(index);
    let phase = pl!(PL_foreign_control(control)) as u32;
    // SAFETY: after the first call, the context is the box that the call before gave to `_PL_retry_address`.
    let search = (phase != PL_FIRST_CALL)
        .then(|| unsafe { Box::from_raw(PL_foreign_context_address(control).cast::<Search>()) });
    guard(|| {
        let variables = argument(4);
        let Search { goal, ahead: answer } = match search {
            Some(_) if phase == PL_PRUNED => return Ok(1),
            Some(search) => *search,
            None => {
                let mode = MODES.code(argument(3))?;
                let goal = start(named(argument(0), &TASKS)?, argument(1), argument(2), mode, variables, argument(5))?;
                let Some(ahead) = next_answer(&goal, variables)? else { return Ok(0) };
                Search { goal, ahead }
            }
        };
        let view: negsimp_answer_view = abi!(negsimp_answer_inspect(answer.0 => _))?;
        let ahead = if view.last { None } else { next_answer(&goal, variables)? };
        write_answer(&answer, &view, variables, argument(6))?;
        let Some(ahead) = ahead else { return Ok(1) };
        let search = Box::into_raw(Box::new(Search { goal, ahead }));
        Ok(pl!(_PL_retry_address(search.cast())))
    })
}

/// `compile(+Task, +Handle, +Term, +Mode, +Variables, +Request, -Answer)` is semidet.
pub fn compile([task, handle, term, mode, variables, request, into]: [Ref; 7]) -> Outcome {
    let no_types = Ref::new()?;
    no_types.unify_nil()?;
    let goal = start(named(task, &TASKS)?, handle, term, MODES.code(mode)?, variables, no_types)?;
    let request = read(request, None)?;
    abi!(negsimp_goal_compile(goal.raw, request.0))?;
    let Some(answer) = next_answer(&goal, variables)? else { return require(false) };
    write_answer(&answer, &abi!(negsimp_answer_inspect(answer.0 => _))?, variables, into)
}

/// `derive(+Negation, +Variables, +Types, -Events, -Answers)` is det.
pub fn derive([negation, variables, types, events, answers]: [Ref; 5]) -> Outcome {
    let goal = start(Task::Negation, negation, negation, NEGSIMP_MODE_BRANCH, variables, types)?;
    abi!(negsimp_goal_record_trace(goal.raw))?;
    let mut found = Vec::new();
    while found.len() <= EXPLAINED_ANSWERS
        && let Some(answer) = next_answer(&goal, variables)?
    {
        found.push(Owned(abi!(negsimp_answer_term(answer.0 => _))?));
    }
    let (mut writer, trace, rest) =
        (Writer::over(variables)?, Owned(abi!(negsimp_goal_trace(goal.raw => _))?), answers.copy()?);
    writer.write(trace.0, events)?;
    found.iter().take(EXPLAINED_ANSWERS).try_for_each(|answer| writer.write(answer.0, rest.unify_cell()?))?;
    if found.len() > EXPLAINED_ANSWERS {
        rest.unify_cell()?.unify_text(PL_ATOM, b"...")?;
    }
    rest.unify_nil()
}
