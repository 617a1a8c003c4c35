//! Unfolding: an atom is replaced by the disjunction of its predicate's clauses.
//!
//! ```text
//! ¬∃L. p(t) ∧ Q   ⟺   ⋀ ¬∃L,V. t = h ∧ B ∧ Q      over the clauses  p(h) :- B,  with variables V
//! ```
//!
//! It is sound because a pure predicate is true just where one of its clauses is. The paper treats
//! predicates through their properties alone, and leaves this rule to Chan.
//!
//! Clauses that commit become one if-then-else instead. `descent.rs` says how far recursion is followed.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::choice::committed_choice;
use super::descent::{descend, instantiation};
use crate::formula::{Atom, Branch, Literal, Stay, Store, Visit, qualify};
use crate::program::{Analysis, Clause, Definition, Predicate, Visibility};
use crate::term::{Result, Symbol, Term, deep_at};

/// An atom whose clauses are being tried.
pub struct Unfolding {
    args: SmallVec<[Term; 3]>,
    definition: Arc<Definition>,
    /// What the clause bodies inherit: their module, the history, and whether they read late.
    site: Atom,
    /// The next clause to try, and whether its head is known not to clash.
    next: usize,
    checked: bool,
}

pub enum Unfolded {
    Into(Unfolding),
    /// The clauses, as one goal.
    Choice(Literal),
    Not(Visit),
}

/// The values of a clause's variables.
pub type Environment = SmallVec<[Option<Term>; 6]>;

/// Starts to unfold an atom whose predicate has been analysed, or says why it stays.
pub fn visit_call(store: &mut Store, mut atom: Atom, predicate: &Predicate, branch: &Branch) -> Result<Unfolded> {
    let definition = &predicate.definition;
    let stays = |atom: Atom, stay| Ok(Unfolded::Not(Visit::Stay(Literal::Atom(Atom { stay, ..atom }))));
    let is_late = definition.dynamic && atom.reads_late;
    let Some(analysis) = predicate.analysis().filter(|analysis| analysis.unfoldable && !is_late) else {
        return stays(atom, if definition.visibility == Visibility::Table { Stay::Table } else { Stay::Opaque });
    };
    let fits_clause = |place: &usize| fits(store, &definition.clauses[*place], atom.term.args());
    if analysis.impure_clauses.iter().any(fits_clause) {
        return stays(atom, Stay::Opaque);
    }
    if awaits_module(store, &atom, definition) {
        return stays(atom, Stay::Moded);
    }
    let history = if analysis.recursive && !(definition.commits && definition.vouched) {
        descend(store, &mut atom, predicate, analysis).map(Some)
    } else {
        (!is_held(store, &atom, definition, analysis) && !analysis.recursive).then(|| atom.history.clone())
    };
    let site = Atom {
        reads_late: atom.reads_late || analysis.defers_reading,
        ..Atom::new(definition.home.clone(), Term::NIL)
    };
    let mut unfolding = Unfolding {
        args: qualified(store, &atom, definition),
        definition: definition.clone(),
        site,
        next: 0,
        checked: false,
    };
    if let Some(history) = history {
        unfolding.site.history = history;
        let unfolded = match definition.commits {
            true => match committed_choice(store, &atom, definition, &unfolding.args, &unfolding.site, branch)? {
                Some(choice) => Unfolded::Choice(choice),
                None => return stays(atom, Stay::Moded),
            },
            false => Unfolded::Into(unfolding),
        };
        store.note_rule("unfold", &Literal::Atom(atom), &Term::NIL);
        return Ok(unfolded);
    }
    let may_raise = definition.clauses.first().is_some_and(|clause| clause.matches);
    if let Some(truth) = peek(store, &mut unfolding, analysis)?.filter(|_| !may_raise) {
        return Ok(Unfolded::Not(Visit::from(truth)));
    }
    if analysis.recursive {
        atom.stopped_at = Some(instantiation(&store.resolve(&atom.term)));
    }
    stays(atom, if analysis.moded { Stay::Moded } else { Stay::Recursive })
}

/// Whether the clause's head does not plainly clash with the arguments.
pub fn fits(store: &Store, clause: &Clause, args: &[Term]) -> bool {
    clause.head.args().iter().zip(args).all(|pair| match (pair.0, store.walk(pair.1)) {
        (Term::Var(_), _) | (_, Term::Var(_)) => true,
        (Term::Compound(a), Term::Compound(b)) => a.same_functor(b),
        (a, b) => a == b,
    })
}

/// Unfolding would trade a predicate's properties for atoms that may have none.
fn is_held(store: &Store, atom: &Atom, definition: &Definition, analysis: &Analysis) -> bool {
    let structured = |arg: &Term| matches!(store.walk(arg), Term::Compound(_)) || store.walk(arg).is_nil();
    (definition.vouched || !definition.properties.is_empty() && !has_known_input(store, atom, definition))
        && atom.stay != Stay::Forced
        && (analysis.moded || analysis.evaluates || analysis.calls_others)
        && !(analysis.calls_others && !analysis.moded && atom.term.args().iter().any(structured))
}

/// Whether some built-in property has all its input lists bound, so that the clauses will get somewhere.
fn has_known_input(store: &Store, atom: &Atom, definition: &Definition) -> bool {
    let is_bound = |place: usize| atom.term.args().get(place).is_some_and(|arg| store.walk(arg).as_var().is_none());
    let is_list = |of: &Term| of.parts().0 == "list";
    definition.properties.iter().any(|property| property.inputs().all(|(place, of)| is_bound(place) || !is_list(of)))
}

/// A meta-argument gets the caller's module only if its value has none.
fn awaits_module(store: &Store, atom: &Atom, definition: &Definition) -> bool {
    let is_unknown = |arg| store.walk(arg).as_var().is_some_and(|var| !store.is_free(var));
    let mut args = atom.term.args().iter().take(64).enumerate();
    definition.meta_arguments != 0
        && args.any(|(place, arg)| definition.meta_arguments >> place & 1 == 1 && is_unknown(arg))
}

fn qualified(store: &Store, atom: &Atom, definition: &Definition) -> SmallVec<[Term; 3]> {
    let args = atom.term.args().iter().enumerate().map(|(place, arg)| {
        let is_meta = place < 64 && definition.meta_arguments >> place & 1 == 1;
        let has_module = || matches!(store.walk(arg).parts(), (":", [_, _]));
        if is_meta && !has_module() { qualify(&atom.module, arg.clone()) } else { arg.clone() }
    });
    args.collect()
}

/// The truth of an atom that is not unfolded, if no head fits it or a fact covers it.
fn peek(store: &mut Store, unfolding: &mut Unfolding, analysis: &Analysis) -> Result<Option<bool>> {
    let mut verdict = Some(false);
    while let (Some(place), _) = next_clause(store, unfolding)? {
        verdict = None;
        let clause = &unfolding.definition.clauses[place];
        let mut values: Environment = smallvec![None; clause.variables];
        let mut pairs = clause.head.args().iter().zip(&unfolding.args);
        if clause.body.is_none() && !analysis.moded && pairs.all(|(head, arg)| covers(store, head, arg, &mut values)) {
            return Ok(Some(true));
        }
    }
    Ok(verdict)
}

fn covers(store: &Store, pattern: &Term, term: &Term, values: &mut Environment) -> bool {
    match (pattern, store.walk(term)) {
        (Term::Var(var), term) => values[*var as usize].get_or_insert_with(|| term.clone()) == term,
        (Term::Compound(node), Term::Compound(other)) if pattern.size() < 64 => {
            node.same_functor(other) && node.args().iter().zip(other.args()).all(|(p, t)| covers(store, p, t, values))
        }
        (pattern, term) => pattern.is_ground() && pattern == term,
    }
}

/// Where only a clause that skips an element is left, starts again on the tail, with no new atom.
pub fn skip_element(unfolding: &mut Unfolding) {
    let clauses = &unfolding.definition.clauses;
    if let [only] = &clauses[unfolding.next..]
        && let Some(place) = only.skips
        && let Term::Compound(cell) = &unfolding.args[place]
        && let [_, Term::Compound(tail)] = cell.args()
        && *cell.name() == Symbol::CONS
    {
        unfolding.args[place] = Term::Compound(tail.clone());
        (unfolding.next, unfolding.checked) = (0, false);
    }
}

/// The next clause whose head does not plainly clash, and whether another follows.
pub fn next_clause(store: &mut Store, unfolding: &mut Unfolding) -> Result<(Option<usize>, bool)> {
    let (clauses, start) = (&unfolding.definition.clauses, unfolding.next);
    let from = |start: usize| (start..clauses.len()).find(|place| fits(store, &clauses[*place], &unfolding.args));
    let taken = if unfolding.checked { Some(start) } else { from(start) };
    let following = taken.and_then(|place| from(place + 1));
    (unfolding.next, unfolding.checked) = (following.unwrap_or(clauses.len()), following.is_some());
    store.budget.spend((unfolding.next - start) / 16)?;
    Ok((taken, following.is_some()))
}

pub fn enter_clause(store: &mut Store, unfolding: &Unfolding, place: usize, branch: &mut Branch) -> Result<Visit> {
    let clause = &unfolding.definition.clauses[place];
    store.budget.spend(1 + clause.variables / 8)?;
    let mut values: Environment = smallvec![None; clause.variables];
    for (pattern, arg) in clause.head.args().iter().zip(&unfolding.args) {
        if !match_head(store, pattern, arg, &mut values)? {
            return Ok(Visit::Fail);
        }
    }
    if let Some(body) = &clause.body {
        branch.agenda.push(unfolding.site.with(instantiate(store, body, &mut values)));
    }
    Ok(Visit::Done)
}

/// Unification in which a clause variable's first occurrence costs no binding and no occurs check.
fn match_head(store: &mut Store, pattern: &Term, term: &Term, values: &mut Environment) -> Result<bool> {
    let term = store.walk(term);
    match (pattern, term) {
        (Term::Var(var), _) => match &mut values[*var as usize] {
            Some(earlier) => {
                let term = term.clone();
                store.unify(earlier, &term)
            }
            first => {
                *first = Some(term.clone());
                Ok(true)
            }
        },
        (Term::Compound(node), Term::Compound(other)) if !pattern.is_ground() && pattern.size() < 256 => {
            let other = other.clone();
            let mut pairs = node.args().iter().zip(other.args());
            deep_at(pattern.depth(), || {
                pairs.try_fold(node.same_functor(&other), |all, (p, t)| Ok(all && match_head(store, p, t, values)?))
            })
        }
        _ => {
            let term = term.clone();
            let instance = instantiate(store, pattern, values);
            store.unify(&instance, &term)
        }
    }
}

pub fn instantiate(store: &mut Store, pattern: &Term, values: &mut Environment) -> Term {
    pattern.substitute(&mut |var| Some(values[var as usize].get_or_insert_with(|| store.fresh_term()).clone()))
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    const PROGRAM: &str = "pet(cat). pet(dog). even(0). even(s(s(N))) :- even(N).";

    #[test]
    fn each_clause_is_negated() {
        assert_eq!(answers(PROGRAM, "neg(pet(X))"), "neg_eq(X,cat,[]), neg_eq(X,dog,[])");
    }

    #[test]
    fn recursion_goes_as_far_as_the_bound_argument() {
        assert_eq!(answers(PROGRAM, "neg(even(s(s(X))))"), "neg(even(X),[])");
        assert_eq!(answers(PROGRAM, "neg(even(s(0)))"), "true");
    }
}
