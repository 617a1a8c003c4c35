//! Types.

use negsimp::{Context, Term, Type};
use std::mem::MaybeUninit;

use crate::context::{negsimp_library, solver_of};
use crate::status::{given, hand_over, negsimp_status, produce, release};

/// Reads a type such as `list(integer(0,9))`.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_type_new(
    context: Option<&Context>,
    description: Option<&Term>,
    result: Option<&mut MaybeUninit<Box<Type>>>,
) -> negsimp_status {
    hand_over(result, || Ok(given(context, "the context")?.read_type(given(description, "the description")?)?))
}

/// A type of your own that equals a borrowed one. Takes constant time.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_type_copy(of: Option<&Type>, copy: Option<&mut MaybeUninit<Box<Type>>>) -> negsimp_status {
    hand_over(copy, || given(of, "the type").cloned())
}

/// Frees a type.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_type_free(of: Option<Box<Type>>) {
    release(of);
}

/// The intersection of two types.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_type_and(
    left: Option<&Type>,
    right: Option<&Type>,
    result: Option<&mut MaybeUninit<Box<Type>>>,
) -> negsimp_status {
    hand_over(result, || Ok(given(left, "the type")?.and(given(right, "the type")?)))
}

/// Whether every member of `part` belongs to `whole`.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_type_is_subtype(
    part: Option<&Type>,
    whole: Option<&Type>,
    result: Option<&mut MaybeUninit<bool>>,
) -> negsimp_status {
    produce(result, || Ok(given(part, "the type")?.is_subtype(given(whole, "the type")?)?))
}

/// Whether every instance of the term belongs to the type.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_type_contains(
    of: Option<&Type>,
    term: Option<&Term>,
    result: Option<&mut MaybeUninit<bool>>,
) -> negsimp_status {
    produce(result, || Ok(given(of, "the type")?.contains(given(term, "the term")?)?))
}

/// A description of the type, which negsimp_type_new reads back.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_type_term(
    of: Option<&Type>,
    description: Option<&mut MaybeUninit<Box<Term>>>,
) -> negsimp_status {
    hand_over(description, || Ok(given(of, "the type")?.to_term()))
}

/// A list of short goals that together give variable 0 the type.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_type_goals(of: Option<&Type>, goals: Option<&mut MaybeUninit<Box<Term>>>) -> negsimp_status {
    hand_over(goals, || Ok(Term::list(given(of, "the type")?.as_goals(0))))
}

/// The type as a solver's constraint on variable 0: `whole(Goal)`, `bounds(Goal)` if the goal says
/// only part of it, or `none` if it has members that are not numbers of that solver.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_type_constraint(
    of: Option<&Type>,
    solver: negsimp_library,
    constraint: Option<&mut MaybeUninit<Box<Term>>>,
) -> negsimp_status {
    hand_over(constraint, || {
        Ok(match given(of, "the type")?.as_constraint(solver_of(solver)?, &Term::Var(0)) {
            Some((goal, whole)) => Term::app(if whole { "whole" } else { "bounds" }, [goal]),
            None => Term::atom("none"),
        })
    })
}

/// A list of the type's members, or the atom `many` if there are more than `limit` or 2^22.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_type_values(
    of: Option<&Type>,
    limit: u32,
    values: Option<&mut MaybeUninit<Box<Term>>>,
) -> negsimp_status {
    hand_over(values, || {
        Ok(given(of, "the type")?.values(limit.min(1 << 22) as usize)?.map_or(Term::atom("many"), Term::list))
    })
}
