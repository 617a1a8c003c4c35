//! Splits on the values of a local, where the decision procedures cannot eliminate it.

use crate::formula::{Branch, Literal, Split, Stay, Store};
use crate::term::{Result, Term, Var, VarSet};
use crate::types::{Cut, Line, Type};

/// The most values that are tried one by one.
const MANY_VALUES: usize = 256;
/// Guessed values on one path of a final decision.
const GUESSES: u32 = 96;

fn on_type(local: Var, types: impl IntoIterator<Item = Type>) -> Split {
    Split {
        replaced: Vec::new(),
        cases: types.into_iter().map(|of| vec![Literal::Typed(Term::Var(local), of)]).collect(),
    }
}

pub fn propose_split(store: &mut Store, branch: &mut Branch) -> Result<Option<Split>> {
    let mut locals = VarSet::default();
    for literal in &branch.stuck {
        literal.each_var(&mut |var| {
            if store.is_open(var) {
                locals.add(var)
            }
        });
    }
    let locals = locals.into_vec();
    let computes = |literal: &Literal| !literal.any_atom(&|atom| atom.stay != Stay::Evaluation);
    if locals.is_empty() || !branch.frozen.is_empty() {
        return Ok(None);
    }
    if !branch.stuck.iter().all(computes) {
        // Values may let a recursive atom or an inner negation unfold. They do nothing for an opaque one.
        let pure = |literal: &Literal| !literal.any_atom(&|atom| atom.stay.is_barrier() || atom.stay == Stay::Table);
        return if branch.stuck.iter().all(pure) && (!branch.closed || branch.deciding) {
            values_split(store, &locals, MANY_VALUES)
        } else {
            Ok(None)
        };
    }
    let values = values_split(store, &locals, MANY_VALUES)?;
    if !branch.closed {
        return Ok(values);
    }
    match values.or_else(|| locals.iter().find_map(|local| halves(store, *local))) {
        None if branch.deciding && branch.guesses < GUESSES => {
            branch.guesses += 4;
            guess(store, &locals)
        }
        split => Ok(split),
    }
}

/// Each value of the local that has the fewest.
fn values_split(store: &Store, locals: &[Var], mut most: usize) -> Result<Option<Split>> {
    let mut best = None;
    for local in locals {
        if let Some(values) = store.values(store.type_of(*local), most)? {
            most = values.len().saturating_sub(1);
            let cases = values.into_iter().map(|value| vec![Literal::Equal(Term::Var(*local), value)]);
            best = Some(Split { replaced: Vec::new(), cases: cases.collect() });
        }
    }
    Ok(best)
}

fn halves(store: &Store, local: Var) -> Option<Split> {
    let of = store.type_of(local);
    let (Some(low), Some(high)) = of.scalars().integers.tight().ends() else { return None };
    let lower = Type::integers(&Line::ending(Cut::above((&low.at + &high.at).over(&2.into()).floor())));
    (of.is_integral() && low.at < high.at).then(|| on_type(local, [lower.clone(), lower.complement()]))
}

/// Tries a small member of some local's type, and then the rest of the type.
fn guess(store: &Store, locals: &[Var]) -> Result<Option<Split>> {
    for local in locals {
        if let Some(member) = store.type_of(*local).witness(&store.budget)?.filter(Term::is_ground) {
            let others = Literal::Typed(Term::Var(*local), Type::one_of([&member]).complement());
            let cases = vec![vec![Literal::Equal(Term::Var(*local), member)], vec![others]];
            return Ok(Some(Split { replaced: Vec::new(), cases }));
        }
    }
    Ok(None)
}
