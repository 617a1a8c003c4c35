//! Types: sets of values, closed under union, intersection and complement.
//!
//! A type has a canonical set of [`scalars`] and a Boolean formula over the [`shape`]s of its
//! compound members. The operations only build formulas; [`emptiness`] decides them exactly, and
//! subtyping is the emptiness of a difference.

mod display;
mod emptiness;
mod inference;
mod line;
mod membership;
mod scalars;
mod shape;
mod syntax;
mod values;

use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHasher;

pub(crate) use self::inference::Inference;
pub(crate) use self::line::{Cut, Interval, Line};
pub(crate) use self::scalars::Scalars;
pub(crate) use self::shape::{Condition, Expander};
use self::shape::{Product, Shape};
pub(crate) use self::syntax::TypeTable;
use crate::term::Budget;
use crate::{Result, Symbol, Term, Var};

/// A set of values: ground terms, and the irrational reals that no term denotes.
///
/// Equality compares forms, not sets; [`Type::is_subtype`] compares sets.
#[derive(Clone, Debug)]
pub struct Type(Option<Arc<Node>>);

#[derive(Debug, PartialEq, Eq)]
struct Node {
    hash: u64,
    depth: u32,
    scalars: Scalars,
    shape: Shape,
}

static EVERYTHING: LazyLock<Node> = LazyLock::new(|| Node::new(Scalars::all(), Shape::All));
pub(crate) static INTEGER: LazyLock<Type> = LazyLock::new(|| Type::integers(&Line::all()));
pub(crate) static EXACT: LazyLock<Type> = LazyLock::new(|| Type::exact(&Line::all()));
pub(crate) static REAL: LazyLock<Type> = LazyLock::new(|| Type::reals(&Line::all()));

impl Node {
    fn new(scalars: Scalars, shape: Shape) -> Node {
        let mut hasher = FxHasher::default();
        (&scalars, &shape).hash(&mut hasher);
        Node { hash: hasher.finish(), depth: shape.depth(), scalars, shape }
    }
}

/// Combines neighbours pairwise, so that a long union costs n log n rather than n squared.
fn balanced<T>(mut items: Vec<T>, combine: impl Fn(T, T) -> T) -> Option<T> {
    while items.len() > 1 {
        let mut rest = items.into_iter();
        let pairs = std::iter::from_fn(|| {
            let first = rest.next()?;
            Some(match rest.next() {
                Some(second) => combine(first, second),
                None => first,
            })
        });
        items = pairs.collect();
    }
    items.pop()
}

impl Type {
    /// Every value.
    pub const ANY: Type = Type(None);

    fn new(scalars: Scalars, shape: Shape) -> Type {
        if shape == Shape::All && scalars == EVERYTHING.scalars {
            return Type::ANY;
        }
        Type(Some(Arc::new(Node::new(scalars, shape))))
    }

    fn node(&self) -> &Node {
        self.0.as_deref().unwrap_or_else(|| &EVERYTHING)
    }

    fn shape(&self) -> &Shape {
        &self.node().shape
    }

    pub(crate) fn scalars(&self) -> &Scalars {
        &self.node().scalars
    }

    /// How many patterns its outermost formula combines.
    pub(crate) fn width(&self) -> usize {
        fn width(shape: &Shape) -> usize {
            match shape {
                Shape::And(parts) | Shape::Or(parts) => parts.iter().map(width).sum(),
                Shape::Not(inner) => width(inner),
                other => usize::from(matches!(other, Shape::Product(_))),
            }
        }
        width(self.shape())
    }

    pub(crate) fn of_scalars(scalars: Scalars) -> Type {
        Type::new(scalars, Shape::Nothing)
    }

    pub(crate) fn none() -> Type {
        Type::of_scalars(Scalars::default())
    }

    pub(crate) fn integers(line: &Line) -> Type {
        Type::of_scalars(Scalars::integers(line))
    }

    pub(crate) fn exact(line: &Line) -> Type {
        Type::of_scalars(Scalars::exact(line))
    }

    pub(crate) fn reals(line: &Line) -> Type {
        Type::of_scalars(Scalars::reals(line))
    }

    pub(crate) fn product(name: Symbol, args: Vec<Type>) -> Type {
        Type::new(Scalars::default(), Shape::Product(Arc::new(Product { name, args })))
    }

    /// The instances of a shallow term whose variables vary independently within their types.
    pub(crate) fn of_term(term: &Term, type_of: &impl Fn(Var) -> Type) -> Type {
        match term {
            Term::Var(var) => type_of(*var),
            Term::Compound(node) => {
                let args = node.args().iter().map(|arg| Type::of_term(arg, type_of));
                Type::product(node.name().clone(), args.collect())
            }
            constant => Type::of_scalars(Scalars::constants([constant])),
        }
    }

    /// Exactly these shallow ground terms.
    pub(crate) fn one_of<'a>(terms: impl IntoIterator<Item = &'a Term> + Clone) -> Type {
        let compounds = terms.clone().into_iter().filter(|term| matches!(term, Term::Compound(_)));
        let shapes = compounds.map(|term| Type::of_term(term, &|_| Type::ANY).shape().clone());
        Type::new(Scalars::constants(terms), Shape::any_of(shapes))
    }

    pub(crate) fn union(types: Vec<Type>) -> Type {
        let scalars = types.iter().map(|member| member.scalars().clone()).collect();
        let scalars = balanced(scalars, |a, b| a.or(&b)).unwrap_or_default();
        Type::new(scalars, Shape::any_of(types.iter().map(|member| member.shape().clone())))
    }

    #[inline]
    pub(crate) fn is_any(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn has_no_compounds(&self) -> bool {
        *self.shape() == Shape::Nothing
    }

    /// The functor and argument types, if all members are compound terms of one product.
    pub(crate) fn as_product(&self) -> Option<(&Symbol, &[Type])> {
        match self.shape() {
            Shape::Product(product) if self.scalars().is_empty() => Some((&product.name, &product.args)),
            _ => None,
        }
    }

    /// Whether every member is an integer.
    pub(crate) fn is_integral(&self) -> bool {
        !self.is_any() && self.has_no_compounds() && self.scalars().only_integers()
    }

    /// Whether every member is an exact number or a finite float.
    pub(crate) fn is_numeric(&self) -> bool {
        let scalars = self.scalars();
        self.has_no_compounds()
            && !scalars.has_symbols()
            && (scalars.floats.is_empty() || scalars.floats.minus(&REAL.scalars().floats).is_empty())
    }

    /// The value that all members have, if they are numbers that agree.
    pub(crate) fn only_value(&self) -> Option<crate::Number> {
        let scalars = self.scalars();
        if self.is_any() || scalars.integers.is_all() || !scalars.irrationals.is_empty() || !self.is_numeric() {
            return None;
        }
        scalars.covering_interval().as_point().cloned()
    }

    /// The intersection.
    pub fn and(&self, other: &Type) -> Type {
        if other.is_any() || self == other {
            return self.clone();
        }
        if self.is_any() {
            return other.clone();
        }
        let shape = Shape::all_of([self.shape().clone(), other.shape().clone()]);
        Type::new(self.scalars().and(other.scalars()), shape)
    }

    /// The union.
    pub fn or(&self, other: &Type) -> Type {
        Type::union(vec![self.clone(), other.clone()])
    }

    /// Every other value.
    pub fn complement(&self) -> Type {
        Type::new(self.scalars().complement(), self.shape().complement())
    }

    pub(crate) fn minus(&self, other: &Type) -> Type {
        self.and(&other.complement())
    }

    /// Whether it has no member. Exact, unless the question passes the limit on its cost.
    pub fn is_empty(&self) -> Result<bool> {
        self.is_empty_within(&Budget::for_types())
    }

    /// Whether each of its members belongs to `other`.
    pub fn is_subtype(&self, other: &Type) -> Result<bool> {
        self.is_subtype_within(other, &Budget::for_types())
    }

    pub(crate) fn is_empty_within(&self, budget: &Budget) -> Result<bool> {
        if !self.scalars().is_empty() {
            return Ok(false);
        }
        Ok(self.has_no_compounds() || self.witness(budget)?.is_none())
    }

    pub(crate) fn is_subtype_within(&self, other: &Type, budget: &Budget) -> Result<bool> {
        if other.is_any() || self == other {
            return Ok(true);
        }
        if !self.scalars().minus(other.scalars()).is_empty() {
            return Ok(false);
        }
        Ok(self.has_no_compounds() || self.minus(other).is_empty_within(budget)?)
    }

    pub(crate) fn meets(&self, other: &Type, budget: &Budget) -> Result<bool> {
        Ok(!self.and(other).is_empty_within(budget)?)
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        std::ptr::eq(self.node(), other.node()) || self.node() == other.node()
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.node().hash.hash(state);
    }
}
