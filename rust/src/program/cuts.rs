//! Puts cuts in normal form: a clause becomes alternatives, each of which may commit to its guard.
//!
//! `p :- a, !, b.  p :- c.` means `( a -> b ; c )`. A cut within a disjunction or an if-then-else is
//! first brought to the top, by making an alternative of each way through that construct. That keeps
//! the order of solutions only if the goals before the construct have at most one.

use super::builtin::Builtin;
use crate::term::{Term, deep, shared_address, with_arguments};

/// A clause that splits into more alternatives than this stays opaque.
const MOST_ALTERNATIVES: usize = 32;

pub struct Alternative {
    /// If this has a solution, its first is taken and no later alternative is tried.
    pub guard: Option<Term>,
    pub body: Term,
}

/// Whether a cut in the goal would cut the clause that holds it.
pub fn cuts(goal: &Term) -> bool {
    let mut pending = vec![goal];
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(goal) = pending.pop() {
        if let Term::Compound(node) = goal
            && shared_address(node).is_some_and(|address| !seen.insert(address))
        {
            continue;
        }
        match goal.parts() {
            ("!" | "$", []) => return true,
            ("," | ";" | "|" | "->" | "*->", [left, right]) => pending.extend([right, left]),
            (":", [_, inner]) => pending.push(inner),
            _ => {}
        }
    }
    false
}

/// Whether the goal plainly has at most one solution.
pub fn has_one_solution(goal: &Term) -> bool {
    let (name, args) = goal.parts();
    match Builtin::fixed(name, args.len()) {
        Some(Builtin::And) => goal.size() < 1 << 12 && deep(|| args.iter().all(has_one_solution)),
        Some(Builtin::IfThen) => name == "->" && args[1].parts() == ("true", &[]),
        Some(Builtin::True | Builtin::Fail | Builtin::Unify | Builtin::Identical | Builtin::NotProvable) => true,
        Some(Builtin::TypeTest | Builtin::Evaluation | Builtin::Sugar) => true,
        _ => {
            matches!(Builtin::of_system(name, args.len()), Some(Builtin::Inspection | Builtin::Order)) && name != "arg"
        }
    }
}

/// The alternatives of a clause body, which have no cut. `None` if its cuts have no such form.
pub fn alternatives(body: &Term) -> Option<Vec<Alternative>> {
    let mut found = Vec::new();
    split(Vec::new(), vec![body.clone()], &mut found)?;
    Some(found)
}

/// A goal with no cut that means the same as `call(Goal)`.
pub fn without_cuts(goal: &Term) -> Option<Term> {
    if cuts(goal) { Some(ordered_choice(alternatives(goal)?, None)) } else { Some(goal.clone()) }
}

/// One goal that tries the alternatives in turn, and then `otherwise`.
pub fn ordered_choice(alternatives: Vec<Alternative>, otherwise: Option<Term>) -> Term {
    let choice = alternatives.into_iter().rfold(otherwise, |rest, Alternative { guard, body }| {
        let first = match guard {
            Some(guard) if guard.parts() == ("true", &[]) => return Some(body),
            Some(guard) => Term::app("->", [guard, body]),
            // On the left of `;` it must not be taken for the front of an if-then-else.
            None if rest.is_some() && matches!(body.parts().0, "->" | "*->" | "") => Term::app("call", [body]),
            None => body,
        };
        Some(rest.into_iter().fold(first, |first, rest| Term::app(";", [first, rest])))
    });
    choice.unwrap_or_else(|| Term::atom("fail"))
}

/// `before` has no cut. `after` holds the goals that follow it, the next one last.
fn split(mut before: Vec<Term>, mut after: Vec<Term>, found: &mut Vec<Alternative>) -> Option<()> {
    let conjunction = |goals: Vec<Term>| Term::join(",", "true", goals);
    while let Some(goal) = after.pop() {
        let goal = with_module_inside(&goal);
        match goal.parts() {
            (",", [first, rest]) => after.extend([rest.clone(), first.clone()]),
            ("true", []) => {}
            ("!" | "$", []) => {
                after.reverse();
                let body = deep(|| without_cuts(&conjunction(after)))?;
                found.push(Alternative { guard: Some(conjunction(before)), body });
                return Some(());
            }
            _ if !cuts(&goal) => before.push(goal),
            _ if before.iter().all(has_one_solution) && found.len() < MOST_ALTERNATIVES => {
                let mut ways = ways_through(&goal)?.into_iter();
                return ways.try_for_each(|way| deep(|| split(before.clone(), [&after[..], &[way]].concat(), found)));
            }
            _ => return None,
        }
    }
    found.push(Alternative { guard: None, body: conjunction(before) });
    Some(())
}

/// Moves a module qualifier past a cut, or past a control construct that holds one.
fn with_module_inside(goal: &Term) -> Term {
    match goal.parts() {
        (":", [module, inner]) if cuts(inner) => match inner.parts() {
            (":", _) | (_, []) => deep(|| with_module_inside(inner)),
            (_, args) => {
                let is_arrow = |arg: &Term| matches!(arg.parts(), ("->" | "*->", [_, _]));
                let qualified = |arg: &Term| Term::app(":", [module.clone(), arg.clone()]);
                let within = |arg: &Term| match is_arrow(arg) {
                    true => with_arguments(arg, arg.args().iter().map(qualified).collect()),
                    false => qualified(arg),
                };
                with_arguments(inner, args.iter().map(within).collect())
            }
        },
        _ => goal.clone(),
    }
}

fn ways_through(construct: &Term) -> Option<Vec<Term>> {
    let then = |arrow: &str, condition: &Term, then: &Term| {
        let condition = without_cuts(condition)?;
        let taken = if arrow == "->" { Term::app("->", [condition, Term::atom("true")]) } else { condition };
        Some(Term::app(",", [taken, then.clone()]))
    };
    match construct.parts() {
        (arrow @ ("->" | "*->"), [condition, goal]) => Some(vec![then(arrow, condition, goal)?]),
        (";" | "|", [left, otherwise]) => match left.parts() {
            (arrow @ ("->" | "*->"), [condition, goal]) => {
                let refused = Term::app(",", [Term::app("\\+", [condition.clone()]), otherwise.clone()]);
                Some(vec![then(arrow, condition, goal)?, refused])
            }
            _ => Some(vec![left.clone(), otherwise.clone()]),
        },
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn normal(goal: &str) -> Option<Term> {
        without_cuts(&goal.parse().unwrap())
    }

    #[test]
    fn a_cut_commits_to_what_precedes_it() {
        assert_eq!(normal("a, !, b, !, c"), "a -> (b -> c)".parse().ok());
        assert_eq!(normal("a, ! ; b"), "a -> true ; b".parse().ok());
        assert_eq!(normal("a ; b, !"), "a ; (b -> true)".parse().ok());
    }

    #[test]
    fn a_choice_before_a_nested_cut_has_no_normal_form() {
        assert_eq!(normal("a, (b, ! ; c)"), None);
    }
}
