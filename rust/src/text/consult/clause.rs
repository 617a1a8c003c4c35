//! Takes a clause, a grammar rule or a `=>` rule apart.

use super::{Indicator, unqualified};
use crate::program::extend;
use crate::program::grammar_body;
use crate::text::{Names, anonymous};
use crate::{Error, Result, Symbol, Term, Var};

pub struct Clause {
    /// The module that qualifies its head.
    pub module: Option<Symbol>,
    /// Callable, and not qualified.
    pub head: Term,
    /// Only a `=>` rule has one, which may be `true`.
    guard: Option<Term>,
    pub body: Term,
}

impl Clause {
    pub fn read(term: &Term, names: &Names) -> Result<Clause> {
        let (outer, rule) = unqualified(term);
        let translated = match rule.parts() {
            ("-->", [head, body]) => grammar_rule(head, body, names.count() as Var)
                .ok_or_else(|| Error::domain("grammar_rule", term).with_hint("its parts must be callable, or lists"))?,
            _ => rule.clone(),
        };
        let rule = anonymous::localise(&translated, &|var| names.is_anonymous(var));
        let always = || Term::atom("true");
        let (head, guard, body) = match rule.parts() {
            (":-", [head, body]) => (head, None, body.clone()),
            ("=>", [left, body]) => match left.parts() {
                (",", [head, guard]) => (head, Some(guard.clone()), body.clone()),
                _ => (left, Some(always()), body.clone()),
            },
            _ => (&rule, None, always()),
        };
        let (inner, head) = unqualified(head);
        if head.callable_name().is_none() {
            return Err(Error::wrong_type("callable", head));
        }
        // A module around the whole clause is also that of its body.
        let body = match &outer {
            Some(module) if body != always() => Term::app(":", [Term::Symbol(module.clone()), body]),
            _ => body,
        };
        Ok(Clause { module: inner.or(outer), head: head.clone(), guard, body })
    }

    /// `Name(Arguments) :- Other(Arguments)`, for an import under another name.
    pub fn alias(name: &Symbol, (other, arity): &Indicator) -> Clause {
        let call = |name: &Symbol| match arity {
            0 => Term::Symbol(name.clone()),
            _ => Term::compound(name.clone(), (0..*arity as Var).map(Term::Var)),
        };
        Clause { module: None, head: call(name), guard: None, body: call(other) }
    }

    pub fn indicator(&self) -> Indicator {
        (self.head.callable_name().cloned().unwrap_or(Symbol::NIL), self.head.args().len())
    }

    pub fn rename(&mut self, name: Symbol) {
        self.head = match self.head.args() {
            [] => Term::Symbol(name),
            args => Term::compound(name, args.iter().cloned()),
        };
    }

    pub fn to_term(&self) -> Term {
        let (head, body) = (self.head.clone(), self.body.clone());
        match &self.guard {
            None => Term::app(":-", [head, body]),
            Some(guard) if guard.parts() == ("true", &[]) => Term::app("=>", [head, body]),
            Some(guard) => Term::app("=>", [Term::app(",", [head, guard.clone()]), body]),
        }
    }
}

fn grammar_rule(head: &Term, body: &Term, mut unused: Var) -> Option<Term> {
    let mut fresh = || {
        unused += 1;
        Term::Var(unused - 1)
    };
    let (from, to) = (fresh(), fresh());
    let (head, body) = match head.parts() {
        (",", [head, pushed_back]) => {
            let rest = fresh();
            let parsed = grammar_body(body, from.clone(), rest.clone(), &mut fresh)?;
            (head, Term::app(",", [parsed, grammar_body(pushed_back, to.clone(), rest, &mut fresh)?]))
        }
        _ => (head, grammar_body(body, from.clone(), to.clone(), &mut fresh)?),
    };
    Some(Term::app(":-", [extend(head, &[from, to])?, body]))
}
