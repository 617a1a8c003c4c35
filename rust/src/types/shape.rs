//! The compound members of a type, and what they ask of a term's arguments.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Type, TypeTable};
use crate::term::deep;
use crate::{Result, Symbol};

/// A set of compound terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Nothing,
    All,
    Product(Arc<Product>),
    Named(Arc<Named>),
    And(Arc<[Shape]>),
    Or(Arc<[Shape]>),
    Not(Arc<Shape>),
}

/// The terms with one functor whose arguments each have a type.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Product {
    pub name: Symbol,
    pub args: Vec<Type>,
}

/// The compound members of a list type or a declared one. Recursion goes through the name.
#[derive(Debug)]
pub struct Named {
    /// The declarations that were in force; `None` for a list.
    pub table: Option<Arc<TypeTable>>,
    pub name: Symbol,
    pub args: Vec<Type>,
}

impl PartialEq for Named {
    fn eq(&self, other: &Named) -> bool {
        self.table.as_ref().map(Arc::as_ptr) == other.table.as_ref().map(Arc::as_ptr)
            && self.name == other.name
            && self.args == other.args
    }
}

impl Eq for Named {}

impl Hash for Named {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, &self.args).hash(state);
    }
}

impl Shape {
    pub fn complement(&self) -> Shape {
        match self {
            Shape::Nothing => Shape::All,
            Shape::All => Shape::Nothing,
            Shape::Not(shape) => (**shape).clone(),
            shape => Shape::Not(Arc::new(shape.clone())),
        }
    }

    pub fn all_of(shapes: impl IntoIterator<Item = Shape>) -> Shape {
        Shape::connect(shapes, true)
    }

    pub fn any_of(shapes: impl IntoIterator<Item = Shape>) -> Shape {
        Shape::connect(shapes, false)
    }

    fn connect(shapes: impl IntoIterator<Item = Shape>, all: bool) -> Shape {
        let mut parts = Vec::new();
        for shape in shapes {
            match (&shape, all) {
                (Shape::Nothing, true) | (Shape::All, false) => return shape,
                (Shape::Nothing, false) | (Shape::All, true) => {}
                (Shape::And(inner), true) | (Shape::Or(inner), false) => parts.extend_from_slice(inner),
                _ => parts.push(shape),
            }
        }
        if parts.len() > 1 {
            let mut seen = FxHashSet::default();
            parts.retain(|part| seen.insert(part.clone()));
        }
        match (parts.len(), all) {
            (0, true) => Shape::All,
            (0, false) => Shape::Nothing,
            (1, _) => parts.remove(0),
            (_, true) => Shape::And(parts.into()),
            (_, false) => Shape::Or(parts.into()),
        }
    }

    pub fn depth(&self) -> u32 {
        let deepest = |args: &[Type]| args.iter().map(|arg| arg.node().depth).max().unwrap_or(0);
        match self {
            Shape::Nothing | Shape::All => 0,
            Shape::Product(product) => 1 + deepest(&product.args),
            Shape::Named(named) => 1 + deepest(&named.args),
            Shape::And(parts) | Shape::Or(parts) => 1 + parts.iter().map(Shape::depth).max().unwrap_or(0),
            Shape::Not(shape) => shape.depth(),
        }
    }
}

/// What the arguments of a term with a known functor must satisfy.
#[derive(Clone, Debug)]
pub enum Condition {
    /// The argument at this place is in the type, or (with `false`) outside it.
    Arg(usize, Type, bool),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    fn connect(conditions: Vec<Condition>, all: bool) -> Condition {
        let mut parts = Vec::new();
        for condition in conditions {
            match (condition, all) {
                (Condition::All(inner), true) | (Condition::Any(inner), false) => parts.extend(inner),
                (other, _) if other.as_constant().is_some() => return other,
                (other, _) => parts.push(other),
            }
        }
        match (parts.len(), all) {
            (1, _) => parts.remove(0),
            (_, true) => Condition::All(parts),
            (_, false) => Condition::Any(parts),
        }
    }

    fn constant(truth: bool) -> Condition {
        Condition::connect(Vec::new(), truth)
    }

    pub fn as_constant(&self) -> Option<bool> {
        match self {
            Condition::All(parts) if parts.is_empty() => Some(true),
            Condition::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }
}

/// A name with its arity.
pub type Functor = (Symbol, usize);

/// Opens named types, remembering each so that a long list opens its type once.
#[derive(Default)]
pub struct Expander {
    opened: FxHashMap<Arc<Named>, Shape>,
    conditions: FxHashMap<(Type, Functor), Arc<Condition>>,
}

impl Expander {
    pub(super) fn open(&mut self, named: &Arc<Named>) -> Result<Shape> {
        if let Some(shape) = self.opened.get(named) {
            return Ok(shape.clone());
        }
        let shape = super::syntax::alternatives(named)?;
        self.opened.insert(named.clone(), shape.clone());
        Ok(shape)
    }

    /// When a term with this functor belongs to the type.
    pub fn condition(&mut self, of: &Type, name: &Symbol, arity: usize) -> Result<Arc<Condition>> {
        let key = (of.clone(), (name.clone(), arity));
        if let Some(known) = self.conditions.get(&key) {
            return Ok(known.clone());
        }
        let condition = Arc::new(self.specialise(of.shape(), Some(&key.1), true)?);
        self.conditions.insert(key, condition.clone());
        Ok(condition)
    }

    /// With no functor, the answer is for those that the shape does not mention.
    pub(super) fn specialise(&mut self, shape: &Shape, to: Option<&Functor>, inside: bool) -> Result<Condition> {
        deep(|| match shape {
            Shape::Nothing => Ok(Condition::constant(!inside)),
            Shape::All => Ok(Condition::constant(inside)),
            Shape::Product(p) if to.is_some_and(|to| p.name == to.0 && p.args.len() == to.1) => {
                let typed = p.args.iter().enumerate().filter(|(_, arg)| !arg.is_any());
                let tests = typed.map(|(place, arg)| Condition::Arg(place, arg.clone(), inside));
                Ok(Condition::connect(tests.collect(), inside))
            }
            Shape::Product(_) => Ok(Condition::constant(!inside)),
            Shape::Named(named) => {
                let opened = self.open(named)?;
                self.specialise(&opened, to, inside)
            }
            Shape::And(parts) | Shape::Or(parts) => {
                let parts = parts.iter().map(|part| self.specialise(part, to, inside));
                Ok(Condition::connect(parts.collect::<Result<_>>()?, matches!(shape, Shape::And(_)) == inside))
            }
            Shape::Not(inner) => self.specialise(inner, to, !inside),
        })
    }

    /// The distinct functors that the shapes mention at their root.
    pub(super) fn functors<'a>(&mut self, shapes: impl Iterator<Item = &'a Shape>) -> Result<Vec<Functor>> {
        let mut pending: Vec<Shape> = shapes.cloned().collect();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(shape) = pending.pop() {
            match &shape {
                Shape::Nothing | Shape::All => {}
                Shape::Product(product) => {
                    let functor = (product.name.clone(), product.args.len());
                    if seen.insert(functor.clone()) {
                        found.push(functor);
                    }
                }
                Shape::Named(named) => pending.push(self.open(named)?),
                Shape::And(parts) | Shape::Or(parts) => pending.extend(parts.iter().rev().cloned()),
                Shape::Not(inner) => pending.push((**inner).clone()),
            }
        }
        Ok(found)
    }
}
