//! The events of a derivation, for explanations. Nothing is built unless a trace was asked for.

use std::cell::RefCell;

use super::literal::{Literal, Negation};
use super::render::{Renderer, written_locals};
use super::solver::LibraryModules;
use super::store::Store;
use crate::term::{Term, Var};

#[derive(Default)]
pub struct Trace {
    /// How goals are qualified in the events. `None` if no trace was asked for.
    modules: Option<LibraryModules>,
    events: RefCell<Vec<Term>>,
}

impl Trace {
    pub fn start(&mut self, modules: LibraryModules) {
        self.modules = Some(modules);
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.modules.is_some()
    }

    pub fn events(&self) -> Vec<Term> {
        self.events.borrow().clone()
    }

    pub fn len(&self) -> usize {
        self.events.borrow().len()
    }

    /// Drops the events of an attempt that was given up.
    pub fn truncate(&self, len: usize) {
        self.events.borrow_mut().truncate(len);
    }

    #[inline]
    pub fn note(&self, event: impl FnOnce() -> Term) {
        if self.is_on() {
            let event = event();
            self.events.borrow_mut().push(event);
        }
    }
}

impl Store {
    /// The literal as a goal. Intermediate results get numbers that no variable of the derivation will reach.
    pub fn shown(&self, literal: &Literal) -> Term {
        let unused = self.len() + (1 << 24) + 64 * self.trace.len();
        let modules = self.trace.modules.clone().unwrap_or_default();
        Term::join(",", "true", Renderer::new(&modules, unused as Var).goals(&self.resolve_literal(literal)))
    }

    /// A property, with its type variables kept apart from the goal's variables.
    pub fn shown_apart(&self, property: &Term) -> Term {
        let (own, first) = (property.variables(), self.len() + (1 << 25) + 64 * self.trace.len());
        property.substitute(&mut |var| Some(Term::Var((first + own.iter().position(|other| *other == var)?) as Var)))
    }

    /// Notes `rule(Name, Atom, Detail)`.
    #[inline]
    pub fn note_rule(&self, name: &str, literal: &Literal, detail: &Term) {
        self.trace.note(|| {
            let detail = if detail.as_var().is_some() { detail.clone() } else { self.shown_apart(detail) };
            Term::app("rule", [Term::atom(name), self.shown(literal), detail])
        });
    }

    /// Notes `goal(Goal, Locals)`, the negation as the other events speak of it.
    pub fn note_goal(&self, negation: &Negation) {
        self.trace.note(|| {
            let goals = negation.body.iter().map(|literal| self.shown(literal));
            Term::app("goal", [Term::join(",", "true", goals.collect()), written_locals(&negation.locals)])
        });
    }
}
