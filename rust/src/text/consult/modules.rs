//! Puts the predicates of all modules in one namespace, without mixing up any two of them.
//!
//! Those of `user` and of consulted modules keep their names. A clause for any other module, such as
//! a hook `prolog:message//1`, gets the name `'prolog:message'`, where only a qualified call finds it.

use rustc_hash::FxHashSet;

use super::{Indicator, Item, Placed, Source, indicator_term, notes};
use crate::{Context, Error, Symbol, Term};

/// The name of a predicate of a module that has not been consulted.
pub fn qualified_name(module: &Symbol, name: &Symbol) -> Symbol {
    Symbol::atom(&format!("{}:{}", module.text(), name.text()))
}

impl Item {
    /// The predicate that it defines, and the module that qualifies that.
    fn subject(&self) -> Option<(Option<&Symbol>, Indicator)> {
        match self {
            Item::Clause(clause) => Some((clause.module.as_ref(), clause.indicator())),
            Item::Dynamic(module, named) | Item::Tabled(module, named) => Some((module.as_ref(), named.clone())),
            _ => None,
        }
    }

    fn rename(&mut self, new: Symbol) {
        match self {
            Item::Clause(clause) => clause.rename(new),
            Item::Dynamic(_, (name, _)) | Item::Tabled(_, (name, _)) => *name = new,
            _ => {}
        }
    }
}

/// Renames what belongs to other modules, and returns the predicates that no later text may add to.
pub fn flatten(source: &mut Source, context: &Context) -> Placed<Vec<Indicator>> {
    let home = source.module.clone().unwrap_or(Symbol::atom("user"));
    let is_own = |module: Option<&Symbol>| module.is_none_or(|module| *module == home);
    let subjects = source.items.iter().filter_map(|(_, item)| item.subject());
    let own: FxHashSet<Indicator> = subjects.filter(|(module, _)| is_own(*module)).map(|(_, named)| named).collect();
    let mut shared = FxHashSet::default();
    for (_, item) in &source.items {
        if let Item::Multifile(named) = item {
            shared.insert(named.clone());
        }
    }

    let (modules, taken) = notes::modules(context);
    for (offset, item) in &mut source.items {
        let Some((module, named)) = item.subject() else { continue };
        let is_defined = |name: Symbol| notes::has_clauses(context, name, named.1);
        let clashes = match module.filter(|_| !is_own(module)) {
            Some(other) if own.contains(&named) || other.name() != "user" && !modules.contains(other) => {
                item.rename(qualified_name(other, &named.0));
                false
            }
            Some(other) => other.name() == "user" && taken.contains(&named),
            None if source.module.is_none() => taken.contains(&named),
            None => {
                let is_mixed = is_defined(named.0.clone()) && !shared.contains(&named);
                is_mixed || taken.contains(&named) || is_defined(qualified_name(&home, &named.0))
            }
        };
        if clashes {
            let formal = [Term::atom("redefine"), Term::atom("procedure"), indicator_term(&named)];
            let hint = "an earlier text defines it too, and all modules share one namespace";
            return Err((*offset, Error::new(Term::app("permission_error", formal)).with_hint(hint)));
        }
    }
    Ok(own.into_iter().filter(|named| !shared.contains(named)).collect())
}
