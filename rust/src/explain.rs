//! The events of a trace. None of this runs unless a trace was asked for.

use crate::literal::{Atom, Literal, Negation, Stay};
use crate::machine::Machine;
use crate::render::{Renderer, locals};
use crate::sqvt::{Misfit, properties_of, sqvt};
use crate::{Solver, Term, Var, Visibility};

impl Machine {
    /// Intermediate results get numbers that no variable of the derivation will reach.
    fn shown(&self, literal: &Literal) -> Term {
        let unused = self.store.len() + (1 << 24) + 64 * self.events();
        let goals = Renderer::new(&self.declarations, unused as Var).goals(&self.store.resolve_literal(literal));
        Term::join(",", "true", goals)
    }

    /// `rule(Name, Atom, Detail)`.
    pub(crate) fn rule_event(&self, name: &str, literal: &Literal, detail: Term) -> Term {
        let first = self.store.len() as Var + (1 << 25) + 64 * self.events() as Var;
        let detail = if detail.as_var().is_some() { detail } else { apart(&detail, first) };
        Term::app("rule", [Term::atom(name), self.shown(literal), detail])
    }

    /// `goal(Goal, Locals)`, the negation as the other events speak of it.
    pub(crate) fn goal_event(&self, negation: &Negation) -> Term {
        let goals = negation.body.iter().map(|literal| self.shown(literal));
        Term::app("goal", [Term::join(",", "true", goals.collect()), locals(&negation.locals)])
    }

    /// `stays(Atom, Reason)` for each reason why an atom is still under a negation.
    /// The first, `locals(Vars)`, says which of its variables are still local.
    pub(crate) fn explain_stay(&mut self, literal: &Literal) -> crate::Result<()> {
        let Literal::Not(negation) = literal else { return Ok(()) };
        let stays = |machine: &Machine, literal: &Literal, reason: Term| {
            machine.trace(|machine| Term::app("stays", [machine.shown(literal), reason]));
        };
        if negation.exhausted {
            stays(self, literal, Term::atom("limit"));
            return Ok(());
        }
        let mark = self.enter(negation)?;
        for part in &negation.body {
            let mut own = Vec::new();
            self.store.each_unbound_in(part, &mut |var| own.extend(self.store.is_local(var).then_some(Term::Var(var))));
            stays(self, part, Term::app("locals", [Term::list(own)]));
            match part {
                Literal::Atom(atom) => stays(self, part, reason(atom)),
                Literal::Linear(linear) if part.mentions(|var| self.store.is_local(var)) => {
                    let reason = if part.mentions(|var| self.store.is_local(var) && linear.has_inside_operation(var)) {
                        "nonlinear"
                    } else if linear.solver == Solver::Integers {
                        "inexact"
                    } else {
                        "shared_local"
                    };
                    stays(self, part, Term::atom(reason));
                }
                _ => {}
            }
            let (properties, atom) = properties_of(part);
            for property in &properties {
                let source = apart(&property.source, self.store.len() as Var + (1 << 25) + 64 * self.events() as Var);
                match sqvt(property, &atom, &self.store)? {
                    Err(Misfit::LocalInInput(input)) => stays(self, part, Term::app("local_in_input", [source, input])),
                    Err(Misfit::TooWide(input, needed)) => {
                        stays(self, part, Term::app("too_wide", [source, input, needed.to_term()]))
                    }
                    Ok(_) => stays(self, part, Term::app("no_gain", [source])),
                }
            }
        }
        self.leave(mark);
        negation.body.iter().try_for_each(|part| self.explain_stay(part))
    }
}

/// A property, with its type variables kept apart from the goal's variables.
fn apart(property: &Term, first: Var) -> Term {
    let own = property.variables();
    property.substitute(&mut |var| Some(Term::Var(first + own.iter().position(|other| *other == var)? as Var)))
}

fn reason(atom: &Atom) -> Term {
    let definition = atom.predicate.as_ref().map(|predicate| &predicate.definition);
    let analysis = atom.predicate.as_ref().and_then(|predicate| predicate.analysis());
    Term::atom(match atom.stay {
        Stay::Opaque | Stay::Unvisited => {
            return match analysis.and_then(|analysis| analysis.impure.clone()) {
                Some(culprit) => Term::app("impure", [Term::Symbol(culprit)]),
                None if definition.is_none_or(|definition| definition.visibility == Visibility::Impure) => {
                    Term::atom("built_in")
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
        Stay::Evaluation => "evaluation",
        Stay::Expression => "expression",
        Stay::Frozen => "frozen",
    })
}
