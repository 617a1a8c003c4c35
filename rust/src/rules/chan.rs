//! Chan's rule: a test within a negation either fails, or holds and leaves the rest to be negated.
//!
//! ```text
//! ¬∃W,Y. T(W) ∧ Q   ⟺   ¬∃W. T(W)   ∨   T(W') ∧ ¬∃Y. Q[W'/W]
//! ```
//!
//! It is sound when the globals fix the locals W of the test, as they do in an equation between free
//! constructors. The two cases are disjoint. The paper applies it to equations, as its formula g3;
//! here types and constraints without locals are tests too. It is held back where the second case
//! would start a goal on a value that the user may never give.

use rustc_hash::FxHashMap;

use super::told::Told;
use crate::formula::{Literal, Negation, Stay, Store, complement, not};
use crate::term::{Term, Var, VarSet};

/// Whether running it may raise an error, or not end.
fn is_risky(literal: &Literal) -> bool {
    literal.any_atom(&|atom| !matches!(atom.stay, Stay::Table | Stay::Order))
}

/// Whether the equations only give names to parts of the globals, and so choose no value for one.
fn names_parts(leaf: &Negation) -> bool {
    let locals = leaf.local_set();
    leaf.equations().all(|(_, value)| !value.is_ground() && !value.mentions(|var| !locals.contains(var)))
}

/// The two cases of a negation in normal form, if it has a test to branch on.
pub fn chan(store: &mut Store, leaf: &Negation, labeling: bool) -> Option<Vec<Vec<Told>>> {
    let tested = next_test(store, leaf, labeling)?;
    let test = leaf.without(|place| !tested.contains(&place));
    let is_equation = matches!(test.body[0], Literal::Equal(..));
    store.note_rule(if is_equation { "chan" } else { "cases" }, &test.body[0], &Term::NIL);
    let fails = if test.body.len() == 1 && !is_equation { complement(&test.body[0]) } else { not(test) };
    let (holds, rest) = pull_out(store, leaf, |place| tested.contains(&place));
    let holds = holds.into_iter().chain([not(rest)]).map(Told::Literal);
    Some(vec![vec![Told::Literal(fails)], holds.collect()])
}

/// Takes literals out of a negation. The locals in them become new globals, which they fix.
pub fn pull_out(store: &mut Store, leaf: &Negation, pulled: impl Fn(usize) -> bool) -> (Vec<Literal>, Negation) {
    let taken = leaf.without(|place| !pulled(place));
    let mut fresh: FxHashMap<Var, Term> = FxHashMap::default();
    let mut types = Vec::new();
    for (local, of) in &taken.locals {
        let global = Term::Var(store.fresh_global());
        store.trace.note(|| Term::app("same", [Term::Var(*local), global.clone()]));
        types.extend((!of.is_any()).then(|| Literal::Typed(global.clone(), of.clone())));
        fresh.insert(*local, global);
    }
    let rename =
        |literal: &Literal| literal.map(false, &mut |term| term.substitute(&mut |var| fresh.get(&var).cloned()));
    let rest = leaf.body.iter().enumerate().filter(|(place, _)| !pulled(*place)).map(|(_, literal)| rename(literal));
    let rest = Negation::new(leaf.locals.clone(), rest.collect());
    (types.into_iter().chain(taken.body.iter().map(rename)).collect(), rest)
}

/// The places of the literals to branch on.
fn next_test(store: &Store, leaf: &Negation, labeling: bool) -> Option<std::ops::Range<usize>> {
    if leaf.body.len() < 2 {
        return None;
    }
    let has_equations = leaf.equations().next().is_some();
    if leaf.assumptions == leaf.body.len() {
        // A typed disequality is one constraint. Bounds are better off in their solver.
        let arithmetic = leaf.globals.iter().any(|var| store.solver(*var).is_some());
        // The types beside a lone equation may follow from it, so its negation could be this one again.
        let shrinks = leaf.equations().count() != 1;
        let reveals =
            matches!(&leaf.body[0], Literal::Typed(_, of) if of.complement().is_finite(&store.budget).unwrap_or(false));
        return (labeling && shrinks || reveals || arithmetic && !has_equations).then_some(0..1);
    }
    if !labeling && !names_parts(leaf) && leaf.body.iter().any(is_risky) {
        // Binding the globals would start a run that the user's own values might never have.
        return None;
    }
    if leaf.assumptions > 0 {
        return Some(0..if has_equations { leaf.assumptions } else { 1 });
    }
    let locals: VarSet = leaf.local_set();
    let tests =
        leaf.body.iter().enumerate().filter(|(_, l)| l.is_constraint() && !l.mentions(|var| locals.contains(var)));
    let (place, _) =
        tests.min_by_key(|(_, test)| if let Literal::Linear(linear) = test { linear.partial_depth() } else { 0 })?;
    Some(place..place + 1)
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    #[test]
    fn an_equation_fails_or_names_the_parts() {
        assert_eq!(answers("", "neg(Y^(X = s(Y), q(Y)))"), "neg_eq(X,s(_100),[_100]) ; X = s(_100), neg(q(_100),[])");
    }

    #[test]
    fn no_goal_starts_on_a_chosen_value() {
        assert_eq!(answers("", "neg((X = a, q(Y)))"), "neg((X = a, q(Y)),[])");
    }
}
