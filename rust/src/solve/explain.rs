//! Says why an atom is still under a negation, for a trace.

use crate::formula::{Atom, Literal, Solver, Stay, Store};
use crate::program::Visibility;
use crate::rules::{Misfit, properties_of, sqvt};
use crate::term::{Result, Term};

/// `stays(Atom, Reason)` for each reason why an atom is still under a negation.
/// The first, `locals(Vars)`, says which of its variables are still local.
pub fn explain_stay(store: &mut Store, literal: &Literal) -> Result<()> {
    let Literal::Not(negation) = literal else { return Ok(()) };
    if negation.implied {
        return Ok(());
    }
    let stays = |store: &Store, literal: &Literal, reason: Term| {
        store.trace.note(|| Term::app("stays", [store.shown(literal), reason]));
    };
    if negation.exhausted {
        stays(store, literal, Term::atom("limit"));
        return Ok(());
    }
    let mark = store.enter(negation)?;
    for part in &negation.body {
        let mut own = Vec::new();
        store.each_unbound_in(part, &mut |var| own.extend(store.is_local(var).then_some(Term::Var(var))));
        stays(store, part, Term::app("locals", [Term::list(own)]));
        match part {
            Literal::Atom(atom) => stays(store, part, reason(atom)),
            Literal::Linear(linear) if part.mentions(|var| store.is_local(var)) => {
                let reason = if part.mentions(|var| store.is_local(var) && linear.has_inside_operation(var)) {
                    "nonlinear"
                } else if linear.solver == Solver::Integers {
                    "inexact"
                } else {
                    "shared_local"
                };
                stays(store, part, Term::atom(reason));
            }
            _ => {}
        }
        let (properties, atom) = properties_of(part);
        for property in &properties {
            let source = store.shown_apart(&property.source);
            match sqvt(property, &atom, store)? {
                Err(Misfit::LocalInInput(input)) => stays(store, part, Term::app("local_in_input", [source, input])),
                Err(Misfit::TooWide(input, needed)) => {
                    stays(store, part, Term::app("too_wide", [source, input, needed.to_term()]))
                }
                Ok(_) => stays(store, part, Term::app("no_gain", [source])),
            }
        }
    }
    store.leave(mark);
    negation.body.iter().try_for_each(|part| explain_stay(store, part))
}

fn reason(atom: &Atom) -> Term {
    let definition = atom.predicate().map(|predicate| &predicate.definition);
    let analysis = atom.predicate().and_then(|predicate| predicate.analysis());
    Term::atom(match atom.stay {
        Stay::Opaque | Stay::Unvisited => {
            return match analysis.and_then(|analysis| analysis.impure.clone()) {
                Some(culprit) => Term::app("impure", [Term::Symbol(culprit)]),
                None if definition.is_none_or(|definition| definition.visibility == Visibility::Impure) => {
                    Term::atom("built_in")
                }
                None if analysis.is_some_and(|it| it.reaches_dynamic) || definition.is_some_and(|it| it.dynamic) => {
                    Term::atom("late")
                }
                None => Term::atom("opaque"),
            };
        }
        Stay::Table => "table",
        Stay::Moded if analysis.is_none() => "moded",
        Stay::Recursive | Stay::Forced | Stay::Moded if analysis.is_some_and(|analysis| !analysis.recursive) => {
            "has_properties"
        }
        Stay::Recursive | Stay::Forced | Stay::Moded => "recursive",
        Stay::Function => "function",
        Stay::Order => "order",
        Stay::Raises => "raises",
        Stay::Evaluation => "evaluation",
        Stay::Expression => "expression",
        Stay::Frozen => "frozen",
    })
}
