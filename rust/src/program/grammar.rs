//! Translates the body of a grammar rule.

use super::builtin::extend;
use crate::term::{Symbol, SymbolKind, Term, deep};

/// The goal for a grammar body between two lists, or `None` if a part is no grammar body.
pub fn grammar_body(body: &Term, from: Term, to: Term, fresh: &mut dyn FnMut() -> Term) -> Option<Term> {
    let both = |name: &str, left, right| Term::app(name, [left, right]);
    let prefix = |items: Vec<Term>| {
        both("=", from.clone(), items.into_iter().rfold(to.clone(), |tail, head| Term::cons(head, tail)))
    };
    if body.size() > 1 << 20 {
        return None;
    }
    deep(|| match (body, body.parts()) {
        (Term::Var(_), _) => Some(Term::app("phrase", [body.clone(), from.clone(), to.clone()])),
        (Term::Symbol(text), _) if text.kind() == SymbolKind::String && text.foreign_key().is_none() => {
            Some(prefix(text.text().chars().map(|code| Term::int(code as i64)).collect()))
        }
        (_, (name, _)) if name == Symbol::CONS.name() || body.is_nil() => {
            Some(prefix(body.as_list()?.into_iter().cloned().collect()))
        }
        (_, (name @ ("," | "->" | "*->"), [first, second])) => {
            let middle = fresh();
            Some(both(
                name,
                grammar_body(first, from.clone(), middle.clone(), fresh)?,
                grammar_body(second, middle, to.clone(), fresh)?,
            ))
        }
        (_, (";" | "|", [left, right])) => Some(both(
            ";",
            grammar_body(left, from.clone(), to.clone(), fresh)?,
            grammar_body(right, from.clone(), to.clone(), fresh)?,
        )),
        (_, (":", [module, inner])) => {
            Some(both(":", module.clone(), grammar_body(inner, from.clone(), to.clone(), fresh)?))
        }
        (_, ("{}", [goal])) => Some(both(",", goal.clone(), prefix(Vec::new()))),
        (_, ("\\+", [inner])) => {
            let rest = fresh();
            Some(both(",", Term::app("\\+", [grammar_body(inner, from.clone(), rest, fresh)?]), prefix(Vec::new())))
        }
        (_, ("!", [])) => Some(both(",", body.clone(), prefix(Vec::new()))),
        (_, ("{}", [])) => Some(prefix(Vec::new())),
        _ => extend(body, &[from.clone(), to.clone()]),
    })
}
