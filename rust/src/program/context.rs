//! Declarations that outlive a goal, shared between threads.

use std::sync::{Arc, LazyLock};

use parking_lot::RwLock;
use rustc_hash::FxHashMap;

use super::builtin::Builtin;
use super::definition::{Definition, Visibility, clause_parts};
use super::predicates::Key;
use super::property::Property;
use crate::formula::{Library, LibraryModules};
use crate::term::{Error, Result, Symbol, Term, Var};
use crate::types::{Type, TypeTable};

/// Declared types, and the predicates of a host that has no modules.
///
/// A goal sees the declarations that were in force when it was made. A call that fails changes nothing.
#[derive(Default)]
pub struct Context(RwLock<Arc<Declarations>>);

#[derive(Clone, Default)]
pub(crate) struct Declarations {
    pub types: Arc<TypeTable>,
    predicates: FxHashMap<(Symbol, usize), Arc<Definition>>,
    pub modules: LibraryModules,
}

pub(crate) static OPAQUE: LazyLock<Arc<Definition>> = LazyLock::new(|| Arc::new(Definition::new(Visibility::Opaque)));

impl Context {
    /// A context with no declaration.
    pub fn new() -> Context {
        Context::default()
    }

    pub(crate) fn snapshot(&self) -> Arc<Declarations> {
        self.0.read().clone()
    }

    /// Reads a type such as `list(integer(0,9))`.
    pub fn read_type(&self, term: &Term) -> Result<Type> {
        self.snapshot().types.read(term)
    }

    /// Reads and checks a property, without declaring it.
    pub fn read_property(&self, term: &Term) -> Result<Property> {
        Property::read(&self.snapshot().types, term)
    }

    /// Declares a type such as `tree(T)` with alternatives such as `[leaf, node(tree(T),T,tree(T))]`.
    pub fn declare_type(&self, name: &Term, alternatives: &Term) -> Result<()> {
        let mut declarations = self.0.write();
        let types = declarations.types.declare(name, alternatives)?;
        Arc::make_mut(&mut declarations).types = types;
        Ok(())
    }

    /// Declares an existence property. Its predicate is opaque until it has a clause.
    pub fn declare_property(&self, term: &Term) -> Result<()> {
        let property = self.read_property(term)?;
        self.define(&property.head().clone(), |definition| {
            definition.add_property(property, false);
            Ok(())
        })
    }

    /// Adds a clause or a fact, after those that its predicate has.
    pub fn add_clause(&self, clause: &Term) -> Result<()> {
        self.define(clause_parts(clause)?.0, |definition| {
            definition.add_clause(clause)?;
            definition.visibility = Visibility::Clauses;
            Ok(())
        })
    }

    pub(crate) fn declare_dynamic(&self, name: &Symbol, arity: usize) -> Result<()> {
        self.declare(name, arity, Definition::set_dynamic)
    }

    pub(crate) fn declare_tabled(&self, name: &Symbol, arity: usize) -> Result<()> {
        self.declare(name, arity, Definition::set_tabled)
    }

    /// A declared predicate is defined, even with no clause.
    fn declare(&self, name: &Symbol, arity: usize, mark: fn(&mut Definition)) -> Result<()> {
        self.define(&Term::compound(name.clone(), (0..arity as Var).map(Term::Var)), |definition| {
            definition.visibility = Visibility::Clauses;
            mark(definition);
            Ok(())
        })
    }

    /// A context that keeps the present declarations, whatever is declared in this one later.
    pub(crate) fn frozen(&self) -> Context {
        Context(RwLock::new(self.snapshot()))
    }

    /// Makes answers qualify a library's predicates with a module.
    pub fn set_library_module(&self, library: Library, module: Symbol) {
        Arc::make_mut(&mut self.0.write()).modules.set(library, module);
    }

    fn define(&self, head: &Term, change: impl FnOnce(&mut Definition) -> Result<()>) -> Result<()> {
        let name = head.callable_name().ok_or_else(|| Error::wrong_type("callable", head))?;
        let arity = head.args().len();
        if Builtin::fixed(name.name(), arity).is_some() && name.name() != "$" {
            let indicator = Term::app("/", [Term::Symbol(name.clone()), Term::int(arity as i64)]);
            let formal = [Term::atom("modify"), Term::atom("static_procedure"), indicator];
            return Err(Error::new(Term::app("permission_error", formal)));
        }
        let mut declarations = self.0.write();
        let known = Arc::make_mut(&mut declarations).predicates.entry((name.clone(), arity));
        change(Arc::make_mut(known.or_insert_with(|| OPAQUE.clone())))
    }
}

impl Declarations {
    /// Only the host can resolve a name within a module.
    pub fn definition(&self, (module, name, arity): &Key) -> Option<Arc<Definition>> {
        if module.is_some() {
            return None;
        }
        let known =
            || Some(Arc::new(Definition::new(Visibility::Library(Builtin::default_library(name.name(), *arity)?))));
        self.predicates.get(&(name.clone(), *arity)).cloned().or_else(known)
    }
}
