//! `neg_if/3` and `neg_truth/2` where a clause calls them.

use super::control::Reading;
use crate::formula::{Atom, Library, Literal, Stay, Store, qualify};
use crate::program::Program;
use crate::term::{Term, Var, deep};

/// `neg_if/3` or `neg_truth/2` in a clause body, as a disjunction. Its marked variables are the clause's own.
pub fn read_cases(store: &Store, program: &Program, atom: &Atom) -> Reading {
    let call = store.resolve(&atom.term);
    let negation =
        |goal: &Term| program.library_goal(Library::Negation, Term::app("neg", [qualify(&atom.module, goal.clone())]));
    let (holds, fails) = match call.parts() {
        ("neg_if", [condition, then, otherwise]) => {
            let mut plain = condition;
            while let ("^", [marked, inner]) = plain.parts()
                && (marked.as_var().is_some()
                    || marked.as_list().is_some_and(|items| items.iter().all(|it| it.as_var().is_some())))
            {
                plain = inner;
            }
            // The condition waits for a global that the run would find unbound.
            let is_marked = |var: Var| {
                condition.args().first().is_some_and(|marked| plain != condition && marked.mentions(|it| it == var))
            };
            if has_marks(plain) || !store.free_locals(plain).into_iter().all(is_marked) {
                return Err(Stay::Moded);
            }
            let called = |goal: &Term| Term::app("call", [goal.clone()]);
            ([called(plain), called(then)], [negation(condition), called(otherwise)])
        }
        (_, [goal, truth]) => {
            let is = |value| Term::app("=", [truth.clone(), Term::int(value)]);
            ([negation(&negation(goal)), is(1)], [negation(goal), is(0)])
        }
        _ => return Err(Stay::Moded),
    };
    Ok(vec![Literal::or([holds, fails].map(|goals| goals.map(|goal| atom.with(goal)).to_vec()))])
}

/// Whether `^` or an annotation stands anywhere in the goal.
fn has_marks(goal: &Term) -> bool {
    match goal.parts() {
        ("^", [_, _]) | (":", [Term::Var(_), _]) => true,
        (_, args) => !goal.is_ground() && deep(|| args.iter().any(has_marks)),
    }
}
