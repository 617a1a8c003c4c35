//! The formulas that rewriting works on.

use std::any::Any;
use std::sync::Arc;

use smallvec::SmallVec;

use super::linear::{Linear, Product};
use crate::term::{Symbol, Term, Var, VarSet, deep};
use crate::types::Type;

/// The module in which a goal is resolved, for hosts that have modules.
pub type Module = Option<Arc<Symbol>>;

#[derive(Clone)]
pub enum Literal {
    /// A goal as it was written.
    Atom(Atom),
    Equal(Term, Term),
    Typed(Term, Type),
    Linear(Box<Linear>),
    Product(Box<Product>),
    Or(Arc<[Vec<Literal>]>),
    Not(Arc<Negation>),
}

#[derive(Clone)]
pub struct Atom {
    pub module: Module,
    pub term: Term,
    /// The recursive calls that led here.
    pub history: Option<Arc<History>>,
    /// What the program says of its predicate, once that has been looked up.
    pub callee: Option<Arc<dyn Any + Send + Sync>>,
    pub stay: Stay,
    /// The nodes and the variables of a recursive atom when unfolding stopped at it. It goes on only once
    /// the atom is more instantiated, or each wake-up would unfold a little more for ever.
    pub stopped_at: Option<(u32, u32)>,
    /// It was reached through a cut or the like, so a dynamic predicate must not be read before it runs.
    pub reads_late: bool,
}

/// The latest call of each recursive predicate on the way to an atom.
pub struct History(pub SmallVec<[Descent; 1]>);

#[derive(Clone)]
pub struct Descent {
    /// The address of the predicate's definition.
    pub predicate: usize,
    /// The measures that have shrunk at every call so far, with their values.
    pub sizes: SmallVec<[(u32, u32); 2]>,
}

/// Why an atom has not been rewritten.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Stay {
    Unvisited,
    /// It is recursive, and is to be unfolded once whether or not an argument shrinks.
    Forced,
    /// Its clauses are hidden or impure.
    Opaque,
    /// Its facts are too many to copy.
    Table,
    /// It is pure, and no bound argument shrinks.
    Recursive,
    /// It is `is/2` or a comparison, and an operand is unbound.
    Evaluation,
    /// It compares terms in the standard order, which the globals have yet to decide.
    Order,
    /// It computes ground outputs from a global that is not yet bound. Binding those early only tests them.
    Function,
    /// It raises an exception, so nothing follows it.
    Raises,
    /// It is a constraint, and an atom to its left may yet bind a local to an expression.
    Expression,
    /// Its meaning depends on what is bound when it runs.
    Moded,
    /// It shares a local with an impure atom to its left.
    Frozen,
}

impl Stay {
    /// Whether binding the atom's locals early could change its result.
    pub fn is_barrier(self) -> bool {
        matches!(self, Stay::Unvisited | Stay::Opaque | Stay::Moded | Stay::Frozen)
    }
}

/// No values of the locals make the body true.
///
/// In normal form the body opens with its assumptions: equations that each bind a global, then
/// types of globals. The rest has those equations applied, and keeps its original order.
#[derive(Clone, Default)]
pub struct Negation {
    pub locals: Vec<(Var, Type)>,
    pub body: Vec<Literal>,
    pub globals: SmallVec<[Var; 4]>,
    /// How many literals are assumptions.
    pub assumptions: usize,
    /// The store's clock when it was put in normal form. It stays so until a global changes.
    pub normal_at: Option<u64>,
    /// It passed a limit, and is not rewritten again until its globals are ground.
    pub exhausted: bool,
    /// It is exhausted only until its next wake-up.
    pub is_retried: bool,
    /// The other constraints imply it. It is not shown, and is kept only to fail early or to raise its error.
    pub implied: bool,
}

impl Atom {
    pub fn new(module: Module, term: Term) -> Atom {
        Atom { module, term, history: None, callee: None, stay: Stay::Unvisited, stopped_at: None, reads_late: false }
    }

    /// Another goal at the same place.
    pub fn with(&self, term: Term) -> Literal {
        Literal::Atom(self.in_module(self.module.clone(), term))
    }

    pub fn in_module(&self, module: Module, term: Term) -> Atom {
        Atom { history: self.history.clone(), reads_late: self.reads_late, ..Atom::new(module, term) }
    }
}

impl Literal {
    pub fn or(alternatives: impl IntoIterator<Item = Vec<Literal>>) -> Literal {
        Literal::Or(alternatives.into_iter().collect())
    }

    pub fn falsity() -> Literal {
        Literal::or([])
    }

    pub fn not(locals: Vec<(Var, Type)>, body: Vec<Literal>) -> Literal {
        Literal::Not(Arc::new(Negation::new(locals, body)))
    }

    /// Visits each free variable at least once.
    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Literal::Atom(Atom { term, .. }) | Literal::Typed(term, _) => term.each_var(visit),
            Literal::Equal(left, right) => [left, right].iter().for_each(|side| side.each_var(visit)),
            Literal::Linear(linear) => linear.form.iter().for_each(|(key, _)| key.each_var(visit)),
            Literal::Product(product) => product.args.iter().for_each(|arg| arg.each_var(visit)),
            Literal::Or(alternatives) => deep(|| alternatives.iter().flatten().for_each(|l| l.each_var(visit))),
            Literal::Not(negation) => negation.globals.iter().copied().for_each(visit),
        }
    }

    pub fn mentions(&self, wanted: impl Fn(Var) -> bool) -> bool {
        let mut found = false;
        self.each_var(&mut |var| found = found || wanted(var));
        found
    }

    /// Rewrites each term. With `rename` it is a copy for another goal: the locals of inner negations
    /// go through `map` too, and recursion starts afresh.
    pub fn map(&self, rename: bool, map: &mut impl FnMut(&Term) -> Term) -> Literal {
        match self {
            Literal::Atom(atom) => Literal::Atom(Atom {
                module: atom.module.clone(),
                term: map(&atom.term),
                history: atom.history.clone().filter(|_| !rename),
                callee: atom.callee.clone(),
                stay: atom.stay,
                stopped_at: atom.stopped_at,
                reads_late: atom.reads_late,
            }),
            Literal::Equal(left, right) => Literal::Equal(map(left), map(right)),
            Literal::Typed(term, of) => Literal::Typed(map(term), of.clone()),
            Literal::Linear(linear) => {
                let form = linear.form.iter().map(|(key, factor)| (map(key), factor.clone())).collect();
                Literal::Linear(Box::new(Linear { form, values: linear.values.clone(), solver: linear.solver }))
            }
            Literal::Product(product) => {
                Literal::Product(Box::new(Product { args: product.args.each_ref().map(map), solver: product.solver }))
            }
            Literal::Or(alternatives) => {
                deep(|| Literal::or(alternatives.iter().map(|body| body.iter().map(|l| l.map(rename, map)).collect())))
            }
            Literal::Not(negation) => {
                if !rename && negation.globals.iter().all(|var| map(&Term::Var(*var)).as_var() == Some(*var)) {
                    return self.clone();
                }
                let locals = negation.locals.iter().map(|(var, of)| {
                    (if rename { map(&Term::Var(*var)).as_var().unwrap_or(*var) } else { *var }, of.clone())
                });
                let locals = locals.collect();
                let body = deep(|| negation.body.iter().map(|l| l.map(rename, map)).collect());
                let Negation { assumptions, exhausted, is_retried, implied, .. } = **negation;
                Literal::Not(Arc::new(Negation {
                    assumptions,
                    exhausted,
                    is_retried,
                    implied,
                    ..Negation::new(locals, body)
                }))
            }
        }
    }

    /// Whether some atom in it, at any depth, passes the test.
    pub fn any_atom(&self, test: &impl Fn(&Atom) -> bool) -> bool {
        match self {
            Literal::Atom(atom) => test(atom),
            Literal::Or(alternatives) => deep(|| alternatives.iter().flatten().any(|l| l.any_atom(test))),
            Literal::Not(negation) => deep(|| negation.body.iter().any(|l| l.any_atom(test))),
            _ => false,
        }
    }

    /// Whether its truth is plain as soon as its free variables are ground.
    pub fn is_constraint(&self) -> bool {
        match self {
            Literal::Equal(..) | Literal::Typed(..) | Literal::Linear(_) => true,
            Literal::Not(inner) => inner.open_locals().is_empty() && inner.body.iter().all(Literal::is_constraint),
            _ => false,
        }
    }
}

impl Negation {
    /// Drops the locals that the body does not use, which needs their types to have members.
    pub fn new(mut locals: Vec<(Var, Type)>, body: Vec<Literal>) -> Negation {
        let mut used = VarSet::default();
        body.iter().for_each(|literal| literal.each_var(&mut |var| used.add(var)));
        locals.retain(|(var, _)| used.contains(*var));
        let bound: VarSet = locals.iter().map(|(var, _)| *var).collect();
        let globals = used.as_slice().iter().copied().filter(|var| !bound.contains(*var)).collect();
        Negation { locals, body, globals, ..Negation::default() }
    }

    pub fn local_set(&self) -> VarSet {
        self.locals.iter().map(|(var, _)| *var).collect()
    }

    /// The variables of the assumptions. The globals fix the locals among them.
    pub fn pinned(&self) -> VarSet {
        let mut pinned = VarSet::default();
        self.body[..self.assumptions].iter().for_each(|literal| literal.each_var(&mut |var| pinned.add(var)));
        pinned
    }

    /// The locals that the globals do not fix.
    pub fn open_locals(&self) -> Vec<Var> {
        if self.locals.is_empty() {
            return Vec::new();
        }
        let pinned = self.pinned();
        self.locals.iter().map(|(var, _)| *var).filter(|var| !pinned.contains(*var)).collect()
    }

    pub fn equations(&self) -> impl Iterator<Item = (&Term, &Term)> {
        self.body[..self.assumptions].iter().map_while(|literal| match literal {
            Literal::Equal(left, right) => Some((left, right)),
            _ => None,
        })
    }

    /// The same negation without some literals.
    pub fn without(&self, dropped: impl Fn(usize) -> bool) -> Negation {
        let kept = self.body.iter().enumerate().filter(|(place, _)| !dropped(*place));
        Negation::new(self.locals.clone(), kept.map(|(_, literal)| literal.clone()).collect())
    }
}

/// The literal that is true exactly when a constraint is false.
///
/// A linear constraint with a partial operation needs its guard to hold, as it does when it stands alone.
pub fn complement(literal: &Literal) -> Literal {
    match literal {
        Literal::Typed(term @ Term::Var(_), of) => Literal::Typed(term.clone(), of.complement()),
        Literal::Linear(linear) => Literal::Linear(Box::new(linear.complement())),
        other => Literal::not(Vec::new(), vec![other.clone()]),
    }
}

/// The goal with its module in front, if it has one.
pub fn qualify(module: &Module, goal: Term) -> Term {
    match module {
        Some(name) => Term::app(":", [Term::Symbol((**name).clone()), goal]),
        None => goal,
    }
}

pub fn not(negation: Negation) -> Literal {
    Literal::Not(Arc::new(negation))
}
