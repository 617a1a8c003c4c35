//! The predicates that a goal has met.
//!
//! Only the host knows a predicate that the context does not have. A lookup then reports it as
//! [`Missing`], and the search asks the host and tries again.

use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::analysis::{Analysis, Calls};
use super::builtin::Builtin;
use super::context::{Declarations, OPAQUE};
use super::definition::{Definition, Visibility};
use super::inference::Modes;
use super::property::Property;
use crate::formula::{Atom, Library, Module};
use crate::term::{Symbol, Term};

/// The module of a call, and the name and arity of its predicate.
pub type Key = (Module, Symbol, usize);

/// The predicates that the host has yet to be asked about.
pub struct Missing(pub Vec<Key>);

pub type Known<T> = std::result::Result<T, Missing>;

/// Only grows, so the residual negations of one goal share it and all see the same clauses.
#[derive(Default)]
pub struct Predicates(Mutex<FxHashMap<Key, Arc<Predicate>>>);

/// The program as one goal sees it.
#[derive(Clone)]
pub struct Program {
    pub declarations: Arc<Declarations>,
    pub predicates: Arc<Predicates>,
}

pub struct Predicate {
    pub key: Key,
    pub definition: Arc<Definition>,
    pub builtin: Option<Builtin>,
    pub(super) calls: OnceLock<Calls>,
    pub(super) analysis: OnceLock<Analysis>,
    pub(super) inferred: Mutex<FxHashMap<Modes, Option<Arc<Property>>>>,
}

impl Program {
    /// The predicate, if it can be had without asking the host.
    pub fn known(&self, key: &Key) -> Option<Arc<Predicate>> {
        let met = self.predicates.0.lock().get(key).cloned();
        met.or_else(|| Some(self.insert(key.clone(), self.declarations.definition(key)?)))
    }

    pub fn insert(&self, key: Key, definition: Arc<Definition>) -> Arc<Predicate> {
        let builtin = match definition.visibility {
            Visibility::Library(library) => Builtin::of(library, key.1.name(), key.2),
            Visibility::Impure => Builtin::of_system(key.1.name(), key.2),
            _ => None,
        };
        let (calls, analysis, inferred) = Default::default();
        let predicate = Arc::new(Predicate { key: key.clone(), definition, builtin, calls, analysis, inferred });
        self.predicates.0.lock().entry(key).or_insert(predicate).clone()
    }

    /// Notes that the host has nothing to say of a predicate. Without modules, a built-in's name means the built-in.
    pub fn insert_unknown(&self, key: Key) {
        let is_built_in = key.0.is_none() && Builtin::of_system(key.1.name(), key.2).is_some();
        self.insert(key, if is_built_in { Arc::new(Definition::new(Visibility::Impure)) } else { OPAQUE.clone() });
    }

    /// A goal of a library, in a form that the host can call.
    pub fn library_goal(&self, library: Library, goal: Term) -> Term {
        self.declarations.modules.goal(library, goal)
    }
}

impl Predicate {
    pub fn analysis(&self) -> Option<&Analysis> {
        self.analysis.get()
    }

    /// Whether two keys have led to one predicate, as they do through imports.
    pub(super) fn is(&self, other: &Predicate) -> bool {
        self.definition.home == other.definition.home && (&self.key.1, self.key.2) == (&other.key.1, other.key.2)
    }
}

impl Atom {
    /// Its predicate, once that has been looked up.
    #[inline]
    pub fn predicate(&self) -> Option<&Predicate> {
        self.callee.as_ref()?.downcast_ref()
    }

    pub fn shared_predicate(&self) -> Option<Arc<Predicate>> {
        self.callee.clone()?.downcast().ok()
    }
}

pub fn key_of(module: &Module, goal: &Term) -> Option<Key> {
    Some((module.clone(), goal.callable_name()?.clone(), goal.args().len()))
}
