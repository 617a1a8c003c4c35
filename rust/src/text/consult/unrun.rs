//! Refuses a text whose clauses would be others if SWI-Prolog ran its goals while loading it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Item, Placed, Source, unqualified};
use crate::term::deep;
use crate::{Error, Result, Term};

/// Refuses a term that one of the text's own `term_expansion` clauses might replace.
pub fn refuse_if_expanded(term: &Term, patterns: &[Term]) -> Result<()> {
    match patterns.iter().any(|pattern| may_match(pattern, term)) {
        true => Err(Error::domain("clause", term).with_hint("term_expansion/2 applies to it, and is not supported")),
        false => Ok(()),
    }
}

fn may_match(pattern: &Term, term: &Term) -> bool {
    match (pattern, term) {
        (Term::Var(_), _) | (_, Term::Var(_)) => true,
        (Term::Compound(left), Term::Compound(right)) => {
            left.same_functor(right) && deep(|| left.args().iter().zip(right.args()).all(|(a, b)| may_match(a, b)))
        }
        _ => pattern == term,
    }
}

fn changes_the_program(name: &str) -> bool {
    matches!(name, "assert" | "asserta" | "assertz" | "retract" | "retractall" | "abolish" | "erase")
        || matches!(name, "compile_aux_clauses" | "op" | "set_prolog_flag")
}

/// The built-ins that a directive uses to print or to end a script.
fn only_acts_outside(name: &str) -> bool {
    matches!(name, "write" | "writeln" | "writeq" | "print" | "format" | "nl" | "print_message" | "listing" | "halt")
        || matches!(name, "true" | "fail" | "current_prolog_flag" | "run_tests")
}

/// A directive that is a goal is skipped if it calls only the text's own predicates and those that
/// print, and if no clause that it may reach names a predicate that changes the program.
pub fn check_goals(source: &Source) -> Placed<()> {
    let mut bodies: FxHashMap<&str, Vec<&Term>> = FxHashMap::default();
    if source.items.iter().any(|(_, item)| matches!(item, Item::Goal(_))) {
        source.clauses().for_each(|clause| bodies.entry(clause.head.parts().0).or_default().push(&clause.body));
    }
    source.each(|item| {
        let Item::Goal(goal) = item else { return Ok(()) };
        let refused = |hint| Err(Error::domain("directive", goal).with_hint(hint));
        let mut called = vec![goal];
        while let Some(goal) = called.pop() {
            match unqualified(goal).1.parts() {
                ("," | ";" | "->" | "\\+" | "once" | "ignore" | "forall" | "time", goals) => called.extend(goals),
                ("initialization", [goal, ..]) => called.push(goal),
                ("catch", [goal, _, recovery]) => called.extend([goal, recovery]),
                (name, _) if !name.is_empty() && bodies.contains_key(name) || only_acts_outside(name) => {}
                _ => return refused("it is not supported, since no goal is run while a text is read"),
            }
        }
        let (mut pending, mut seen) = (vec![goal], FxHashSet::default());
        while let Some(term) = pending.pop() {
            let (name, args) = term.parts();
            if changes_the_program(name) {
                return refused("it is not run, and might change the program");
            }
            pending.extend(args);
            if seen.insert(name) {
                pending.extend(bodies.get(name).into_iter().flatten());
            }
        }
        Ok(())
    })
}
