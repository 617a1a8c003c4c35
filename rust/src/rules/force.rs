//! Marks the recursive atoms that one round of labeling unfolds.

use std::sync::Arc;

use crate::formula::{Atom, Literal, Negation, Stay};
use crate::term::deep;

fn is_forcible(atom: &Atom) -> bool {
    let analysis = atom.predicate().and_then(|predicate| predicate.analysis());
    matches!(atom.stay, Stay::Recursive | Stay::Moded) && analysis.is_some_and(|analysis| analysis.unfoldable)
}

/// Marks the atoms that labelling unfolds: those that Prolog would reach with nothing impure before them.
pub fn force(literal: &Literal) -> Literal {
    let Literal::Not(negation) = literal else { return literal.clone() };
    let mut reached = true;
    let body = negation.body.iter().map(|literal| match literal {
        Literal::Atom(atom) => {
            let forced = reached && is_forcible(atom);
            reached &= atom.stay == Stay::Recursive;
            Literal::Atom(Atom { stay: if forced { Stay::Forced } else { atom.stay }, ..atom.clone() })
        }
        _ if reached => deep(|| force(literal)),
        _ => literal.clone(),
    });
    Literal::Not(Arc::new(Negation { body: body.collect(), normal_at: None, ..(**negation).clone() }))
}

pub fn can_force(literal: &Literal) -> bool {
    force(literal).any_atom(&|atom| atom.stay == Stay::Forced)
}
