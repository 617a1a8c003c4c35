//! Reads a program into a context.

use super::parser::Parser;
use super::{Names, TextError, anonymous};
use crate::program::extend;
use crate::program::grammar_body;
use crate::{Context, Error, Property, Result, Term, Var};

enum Item {
    Clause(Term),
    Type(Term, Term),
    Property(Term),
    Nothing,
}

impl Context {
    /// Reads clauses, grammar rules, and the directives `declare_type/2` and
    /// `declare_existence_property/1`. If any is faulty, none takes effect.
    ///
    /// `discontiguous/1`, `encoding(utf8)` and `use_module(library(_))` are allowed, and do nothing.
    /// As in a source file, `_` within a negation is local to it.
    pub fn consult(&self, text: &str) -> std::result::Result<(), TextError> {
        let mut names = Names::new();
        let mut parser = Parser::new(text, &mut names);
        let mut items = Vec::new();
        while !parser.at_end()? {
            let start = parser.next_offset()?;
            let term = parser.sentence()?;
            items.push((start, item(&term, parser.names).map_err(|cause| TextError::new(cause, text, start))?));
            parser.names.truncate(0);
        }
        let each = |act: &mut dyn FnMut(&Item) -> Result<()>| {
            items.iter().try_for_each(|(start, item)| act(item).map_err(|cause| TextError::new(cause, text, *start)))
        };

        // A rehearsal finds every fault. Only types depend on what the context already holds.
        let (mut types, rehearsal) = (self.snapshot().types.clone(), Context::new());
        each(&mut |item| match item {
            Item::Clause(clause) => rehearsal.add_clause(clause),
            Item::Type(name, alternatives) => types.declare(name, alternatives).map(|more| types = more),
            Item::Property(property) => Context::new().add_clause(Property::read(&types, property)?.head()),
            Item::Nothing => Ok(()),
        })?;
        each(&mut |item| match item {
            Item::Clause(clause) => self.add_clause(clause),
            Item::Type(name, alternatives) => self.declare_type(name, alternatives),
            Item::Property(property) => self.declare_property(property),
            Item::Nothing => Ok(()),
        })
    }
}

fn item(term: &Term, names: &Names) -> Result<Item> {
    let clause = match term.parts() {
        (":-" | "?-", [goal]) => return directive(goal),
        ("=>", [_, _]) => return Err(Error::domain("clause", term).with_hint("only the host can run a => rule")),
        ("-->", [head, body]) => grammar_rule(head, body, names.count() as Var).ok_or_else(|| {
            Error::domain("grammar_rule", term)
                .with_hint("its parts must be callable or lists, with no cut or pushback")
        })?,
        _ => term.clone(),
    };
    Ok(Item::Clause(anonymous::localise(&clause, &|var| names.is_anonymous(var))))
}

fn directive(goal: &Term) -> Result<Item> {
    // CLP(R) is refused, since `{}/1` would still be taken as CLP(Q)'s.
    let is_known = |file: &Term| matches!(file.parts(), ("library", [name]) if name.parts().0 != "clpr");
    match goal.parts() {
        ("declare_type", [name, alternatives]) => Ok(Item::Type(name.clone(), alternatives.clone())),
        ("declare_existence_property", [property]) => Ok(Item::Property(property.clone())),
        ("use_module", [file]) if is_known(file) => Ok(Item::Nothing),
        ("encoding", [name]) if name.parts() == ("utf8", &[]) => Ok(Item::Nothing),
        ("discontiguous", [_]) => Ok(Item::Nothing),
        _ => Err(Error::domain("directive", goal).with_hint("expected declare_type/2 or declare_existence_property/1")),
    }
}

fn grammar_rule(head: &Term, body: &Term, mut unused: Var) -> Option<Term> {
    if head.parts().0 == "," {
        return None;
    }
    let mut fresh = || {
        unused += 1;
        Term::Var(unused - 1)
    };
    let (from, to) = (fresh(), fresh());
    let head = extend(head, &[from.clone(), to.clone()])?;
    Some(Term::app(":-", [head, grammar_body(body, from, to, &mut fresh)?]))
}
