//! What later texts need to know of earlier ones. As in a Prolog system, the context keeps it as
//! facts whose names start with `$`.

use rustc_hash::FxHashSet;

use super::{Indicator, directive, indicator_term};
use crate::text::operators::Operators;
use crate::{Context, Result, Symbol, Term};

/// `'$operator'(op(Priority, Kind, Names))`
const OPERATOR: &str = "$operator";
/// `'$module'(Name, Indicators)`
const MODULE: &str = "$module";

fn clauses(context: &Context, name: Symbol, arity: usize) -> Vec<Term> {
    context.snapshot().definition(&(None, name, arity)).map_or(Vec::new(), |found| found.written_clauses().to_vec())
}

fn facts(context: &Context, name: &str, arity: usize) -> impl Iterator<Item = Term> {
    clauses(context, Symbol::atom(name), arity).into_iter().filter(move |fact| fact.parts().0 == name)
}

pub fn has_clauses(context: &Context, name: Symbol, arity: usize) -> bool {
    !clauses(context, name, arity).is_empty()
}

pub fn add_operator(context: &Context, goal: &Term) -> Result<()> {
    context.add_clause(&Term::app(OPERATOR, [goal.clone()]))
}

/// The operators that are in force after the consulted texts.
pub fn operators(context: &Context) -> Operators {
    let mut operators = Operators::default();
    // Each was checked when its text was read.
    facts(context, OPERATOR, 1).for_each(|fact| drop(operators.declare(&fact.args()[0])));
    operators
}

pub fn add_module(context: &Context, name: &Symbol, predicates: &[Indicator]) -> Result<()> {
    let predicates = Term::list(predicates.iter().map(indicator_term));
    context.add_clause(&Term::app(MODULE, [Term::Symbol(name.clone()), predicates]))
}

/// The modules that have been consulted, and the predicates that are theirs alone.
pub fn modules(context: &Context) -> (Vec<Symbol>, FxHashSet<Indicator>) {
    let (mut names, mut predicates) = (Vec::new(), FxHashSet::default());
    for fact in facts(context, MODULE, 2) {
        names.extend(fact.args()[0].callable_name().cloned());
        predicates.extend(fact.args()[1].list_prefix().0.into_iter().flat_map(directive::indicator));
    }
    (names, predicates)
}
