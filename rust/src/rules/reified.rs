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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Site;

    fn read(site: &Site) -> Reading {
        read_cases(&site.store, &site.program, &site.atom)
    }

    #[test]
    fn then_sees_the_marked_variable() {
        let site = Site::new("", "neg_if(Y^p(X, Y), q(Y), r)", &["Y"]);
        site.assert_goals(&read(&site).unwrap(), "call(p(X, Y)), call(q(Y)) ; neg(Y^p(X, Y)), call(r)");
    }

    #[test]
    fn a_condition_with_an_unbound_global_of_its_own_stays() {
        assert!(matches!(read(&Site::new("", "neg_if(p(X, Y), q(Y), r)", &["Y"])), Err(Stay::Moded)));
    }

    #[test]
    fn a_truth_value_binds_nothing_in_its_goal() {
        let site = Site::new("", "neg_truth(p(X), B)", &[]);
        site.assert_goals(&read(&site).unwrap(), "neg(neg(p(X))), B = 1 ; neg(p(X)), B = 0");
    }
}
