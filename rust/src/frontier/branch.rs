//! The rewriting that needs a choice: a test fails, or it holds and the rest of the negation does.

use std::sync::Arc;

use super::{Path, Told, not};
use crate::literal::{Atom, Literal, Negation, Stay};
use crate::machine::Machine;
use crate::rewrite::complement;
use crate::term::{VarSet, deep};
use crate::{Mode, Term};

/// The most values of a global that labelling tries.
const MOST_LABELLED: usize = 1 << 12;

type Alternatives = Vec<Vec<Told>>;

fn is_forcible(atom: &Atom) -> bool {
    let analysis = atom.predicate.as_ref().and_then(|predicate| predicate.analysis());
    matches!(atom.stay, Stay::Recursive | Stay::Moded) && analysis.is_some_and(|analysis| analysis.unfoldable)
}

/// Whether running it may raise an error, or not end.
fn is_risky(literal: &Literal) -> bool {
    literal.any_atom(&|atom| atom.stay != Stay::Table)
}

/// Whether the equations only give names to parts of the globals, and so choose no value for one.
fn names_parts(leaf: &Negation) -> bool {
    let locals = leaf.local_set();
    leaf.equations().all(|(_, value)| !value.is_ground() && !value.mentions(|var| !locals.contains(var)))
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

impl Machine {
    /// Takes the next choice off a settled path.
    pub(super) async fn choose(&mut self, path: &mut Path) -> crate::Result<Option<Alternatives>> {
        if !path.choices.is_empty() {
            return Ok(Some(path.choices.remove(0)));
        }
        while self.may_branch() && path.barren < path.waiting.len() {
            self.breathe(1).await;
            if let (Literal::Not(leaf), _) = &path.waiting[path.barren]
                && !leaf.exhausted
                && let Some(alternatives) = self.alternatives(leaf)?
            {
                path.waiting.remove(path.barren);
                return Ok(Some(alternatives));
            }
            path.barren += 1;
        }
        Ok(None)
    }

    fn alternatives(&mut self, leaf: &Negation) -> crate::Result<Option<Alternatives>> {
        if let Some(tested) = self.next_test(leaf) {
            let test = leaf.without(|place| !tested.contains(&place));
            let is_chan = matches!(test.body[0], Literal::Equal(..));
            self.trace(|machine| machine.rule_event(if is_chan { "chan" } else { "cases" }, &test.body[0], Term::NIL));
            let fails = if test.body.len() == 1 && !is_chan { complement(&test.body[0]) } else { not(test) };
            let (holds, rest) = self.pull_out(leaf, |place| tested.contains(&place));
            let holds = holds.into_iter().chain([not(rest)]).map(Told::Literal);
            return Ok(Some(vec![vec![Told::Literal(fails)], holds.collect()]));
        }
        if let Some(alternatives) = self.extract_by_cases(leaf)? {
            return Ok(Some(alternatives));
        }
        if self.mode == Mode::Label && !can_force(&not(leaf.clone())) {
            for global in &leaf.globals {
                if let Some(values) = self.store.values(self.store.type_of(*global), MOST_LABELLED)? {
                    let case = |value| {
                        [Literal::Equal(Term::Var(*global), value), not(leaf.clone())].map(Told::Literal).to_vec()
                    };
                    return Ok(Some(values.into_iter().map(case).collect()));
                }
            }
        }
        Ok(None)
    }

    /// The places of the literals to branch on.
    fn next_test(&self, leaf: &Negation) -> Option<std::ops::Range<usize>> {
        if leaf.body.len() < 2 {
            return None;
        }
        let has_equations = leaf.equations().next().is_some();
        if leaf.assumptions == leaf.body.len() {
            // A typed disequality is one constraint. Bounds are better off in their solver.
            let arithmetic = leaf.globals.iter().any(|var| self.store.solver(*var).is_some());
            // The types beside a lone equation may follow from it, so its negation could be this one again.
            let shrinks = leaf.equations().count() != 1;
            let reveals = matches!(&leaf.body[0], Literal::Typed(_, of) if of.complement().is_finite(&self.store.budget).unwrap_or(false));
            return (self.mode == Mode::Label && shrinks || reveals || arithmetic && !has_equations).then_some(0..1);
        }
        if self.mode != Mode::Label && !names_parts(leaf) && leaf.body.iter().any(is_risky) {
            // Binding the globals would start a run that the user's own values might never have.
            return None;
        }
        if leaf.assumptions > 0 {
            return Some(0..if has_equations { leaf.assumptions } else { 1 });
        }
        let locals: VarSet = leaf.local_set();
        let tests =
            leaf.body.iter().enumerate().filter(|(_, l)| l.is_constraint() && !l.mentions(|var| locals.contains(var)));
        let (place, _) = tests
            .min_by_key(|(_, test)| if let Literal::Linear(linear) = test { linear.partial_depth() } else { 0 })?;
        Some(place..place + 1)
    }
}
