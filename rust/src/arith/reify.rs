//! A negation over integer globals, as one reified CLP(FD) constraint.

use crate::formula::{Linear, Literal, Negation, Solver, Store, Sum, write_linear};
use crate::term::{Number, Term, deep};
use crate::types::Line;

/// The constraint that the negation holds, if CLP(FD) can state it.
pub fn reify(store: &Store, leaf: &Negation) -> Option<Term> {
    if !store.uses_integers || !leaf.globals.iter().all(|var| store.type_of(*var).is_integral()) {
        return None;
    }
    if !leaf.body.iter().all(|literal| suits_solver(store, literal)) {
        return None;
    }
    body_is(leaf, false)
}

fn suits_solver(store: &Store, literal: &Literal) -> bool {
    match literal {
        Literal::Linear(linear) => store.suits_solver(linear),
        Literal::Not(inner) => deep(|| inner.body.iter().all(|literal| suits_solver(store, literal))),
        _ => true,
    }
}

/// The constraint that a negation's body has this truth.
fn body_is(negation: &Negation, truth: bool) -> Option<Term> {
    if !negation.locals.is_empty() {
        return None;
    }
    let parts = negation.body.iter().map(|literal| literal_is(literal, truth)).collect::<Option<_>>()?;
    Some(Term::join(if truth { "#/\\" } else { "#\\/" }, "", parts))
}

fn literal_is(literal: &Literal, truth: bool) -> Option<Term> {
    let solver = Solver::Integers;
    let linear = match literal {
        Literal::Not(inner) => return deep(|| body_is(inner, !truth)),
        Literal::Linear(linear) => Linear { solver, ..(**linear).clone() },
        Literal::Typed(var @ Term::Var(_), of) => {
            Sum::of([(var.clone(), 1)]).within(&of.scalars().integers.tight(), solver)
        }
        Literal::Equal(var @ Term::Var(_), Term::Number(n)) => {
            Sum::of([(var.clone(), 1)]).within(&Line::point(n.clone()), solver)
        }
        Literal::Equal(a @ Term::Var(_), b @ Term::Var(_)) => {
            Sum::of([(a.clone(), 1), (b.clone(), -1)]).within(&Line::point(Number::ZERO), solver)
        }
        _ => return None,
    };
    let goals = write_linear(&if truth { linear } else { linear.complement() }, &mut || Term::NIL);
    (!goals.is_empty()).then(|| Term::join("#/\\", "", goals.into_iter().map(|(_, goal)| goal).collect()))
}
