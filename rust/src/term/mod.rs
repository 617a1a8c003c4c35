//! Immutable terms that share their subterms.
//!
//! Every walk takes time in the number of distinct nodes, and none is limited by the thread's stack.

mod budget;
mod error;
pub(crate) mod limits;
mod number;
mod symbol;
mod var_set;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use smallvec::SmallVec;

pub(crate) use self::budget::Budget;
pub(crate) use self::error::proper_list;
pub use self::error::{Error, Result};
pub use self::number::Number;
pub use self::symbol::{Symbol, SymbolKind};
pub(crate) use self::var_set::VarSet;

/// A variable, known by its number.
pub type Var = u32;

/// Runs one level of a recursion, moving to a heap-allocated stack when this one runs low.
#[inline]
pub(crate) fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(96 << 10, 8 << 20, level)
}

/// Like [`deep`], but only often enough for the small frames of a walk over a term of this depth.
#[inline]
pub(crate) fn deep_at<R>(depth: u32, level: impl FnOnce() -> R) -> R {
    if depth < 8 { level() } else { deep(level) }
}

/// A Prolog term. Equality is `==`: `1` differs from `1.0`, and `0.0` from `-0.0`.
#[derive(Clone, Debug)]
pub enum Term {
    /// A variable.
    Var(Var),
    /// An integer or a fraction.
    Number(Number),
    /// A float.
    Float(f64),
    /// Any other constant.
    Symbol(Symbol),
    /// A name with arguments.
    Compound(Arc<Compound>),
}

/// The name and arguments of a compound term.
#[derive(Debug)]
pub struct Compound {
    name: Symbol,
    args: SmallVec<[Term; 2]>,
    depth: u32,
    /// Nodes of the term as a tree, saturating.
    size: u32,
    /// Those of its compound nodes that hold a variable.
    open_size: u32,
    /// One more than its greatest variable, saturating. Zero if it is ground.
    var_bound: u32,
}

impl Compound {
    /// Its name.
    pub fn name(&self) -> &Symbol {
        &self.name
    }

    /// Its arguments.
    pub fn args(&self) -> &[Term] {
        &self.args
    }

    #[inline]
    fn give_up_deep_args(&mut self, orphans: &mut SmallVec<[Arc<Compound>; 4]>) {
        self.depth = 0;
        for arg in self.args.iter_mut().filter(|arg| arg.depth() >= 32) {
            if let Term::Compound(node) = std::mem::replace(arg, Term::Var(0)) {
                orphans.push(node);
            }
        }
    }

    pub(crate) fn same_functor(&self, other: &Compound) -> bool {
        self.args.len() == other.args.len() && self.name == other.name
    }
}

impl Drop for Compound {
    fn drop(&mut self) {
        if self.depth < 32 {
            return;
        }
        let mut orphans = SmallVec::new();
        self.give_up_deep_args(&mut orphans);
        while let Some(mut node) = orphans.pop() {
            match Arc::get_mut(&mut node) {
                Some(owned) => owned.give_up_deep_args(&mut orphans),
                // Another thread may let go of it meanwhile.
                None => Arc::into_inner(node).iter_mut().for_each(|owned| owned.give_up_deep_args(&mut orphans)),
            }
        }
    }
}

/// The address of a node that a walk may reach twice, and that is worth remembering.
#[inline]
pub(crate) fn shared_address(node: &Arc<Compound>) -> Option<usize> {
    (node.size > 16 && Arc::strong_count(node) > 1).then_some(Arc::as_ptr(node) as usize)
}

impl Term {
    /// The empty list.
    pub const NIL: Term = Term::Symbol(Symbol::NIL);

    /// An atom.
    pub fn atom(text: &str) -> Term {
        Term::Symbol(Symbol::atom(text))
    }

    /// An integer.
    pub fn int(n: i64) -> Term {
        Term::Number(n.into())
    }

    /// A compound term with any name.
    pub fn compound(name: Symbol, args: impl IntoIterator<Item = Term>) -> Term {
        let given = args.into_iter();
        let mut args = SmallVec::with_capacity(given.size_hint().0);
        given.for_each(|arg| args.push(arg));
        Term::node(name, args)
    }

    #[inline]
    fn node(name: Symbol, args: SmallVec<[Term; 2]>) -> Term {
        let (mut depth, mut size, mut open_size, mut var_bound) = (0, 1u32, 0u32, 0);
        for arg in &args {
            depth = depth.max(arg.depth());
            size = size.saturating_add(arg.size());
            open_size = open_size.saturating_add(arg.open_size());
            var_bound = var_bound.max(arg.var_bound() as u32);
        }
        let open_size = open_size.saturating_add(u32::from(var_bound > 0));
        Term::Compound(Arc::new(Compound { name, args, depth: depth + 1, size, open_size, var_bound }))
    }

    /// A compound term named by an atom.
    pub fn app(name: &str, args: impl IntoIterator<Item = Term>) -> Term {
        Term::compound(Symbol::atom(name), args)
    }

    /// A proper list.
    pub fn list(items: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Term {
        items.into_iter().rfold(Term::NIL, |tail, head| Term::cons(head, tail))
    }

    pub(crate) fn cons(head: Term, tail: Term) -> Term {
        Term::compound(Symbol::CONS, [head, tail])
    }

    /// Joins terms with a right-associative operator; `unit` stands for none.
    pub(crate) fn join(operator: &str, unit: &str, items: Vec<Term>) -> Term {
        let joined = items.into_iter().rev().reduce(|rest, item| Term::app(operator, [item, rest]));
        joined.unwrap_or_else(|| Term::atom(unit))
    }

    /// Whether it holds no variable. Takes constant time.
    #[inline]
    pub fn is_ground(&self) -> bool {
        match self {
            Term::Var(_) => false,
            Term::Compound(node) => node.var_bound == 0,
            _ => true,
        }
    }

    #[inline]
    pub(crate) fn depth(&self) -> u32 {
        if let Term::Compound(node) = self { node.depth } else { 0 }
    }

    #[inline]
    pub(crate) fn size(&self) -> u32 {
        if let Term::Compound(node) = self { node.size } else { 1 }
    }

    #[inline]
    pub(crate) fn as_var(&self) -> Option<Var> {
        if let Term::Var(var) = self { Some(*var) } else { None }
    }

    /// The value of an exact number or a finite float.
    pub(crate) fn value(&self) -> Option<Number> {
        match self {
            Term::Number(n) => Some(n.clone()),
            Term::Float(f) => Number::of_float(*f),
            _ => None,
        }
    }

    /// The arguments of a compound term; none for any other.
    #[inline]
    pub fn args(&self) -> &[Term] {
        if let Term::Compound(node) = self { &node.args } else { &[] }
    }

    /// Name and arguments, for matching. The name is empty unless it is an atom.
    #[inline]
    pub fn parts(&self) -> (&str, &[Term]) {
        match self {
            Term::Symbol(symbol) => (symbol.name(), &[]),
            Term::Compound(node) if !node.args.is_empty() => (node.name.name(), &node.args),
            _ => ("", &[]),
        }
    }

    /// The name of a callable term.
    pub(crate) fn callable_name(&self) -> Option<&Symbol> {
        let name = match self {
            Term::Symbol(symbol) => symbol,
            Term::Compound(node) => &node.name,
            _ => return None,
        };
        (name.kind() == SymbolKind::Atom).then_some(name)
    }

    pub(crate) fn is_nil(&self) -> bool {
        matches!(self, Term::Symbol(symbol) if *symbol == Symbol::NIL)
    }

    /// The elements of a list, and what ends it.
    pub(crate) fn list_prefix(&self) -> (Vec<&Term>, &Term) {
        let (mut items, mut rest) = (Vec::new(), self);
        while let ("[|]", [head, tail]) = rest.parts() {
            items.push(head);
            rest = tail;
        }
        (items, rest)
    }

    /// The elements of a proper list.
    pub fn as_list(&self) -> Option<Vec<&Term>> {
        let (items, end) = self.list_prefix();
        end.is_nil().then_some(items)
    }

    /// Calls `visit` on each variable, from left to right, at least once.
    pub(crate) fn each_var(&self, visit: &mut impl FnMut(Var)) {
        fn walk(mut term: &Term, seen: &mut FxHashSet<usize>, visit: &mut impl FnMut(Var)) {
            while let Term::Compound(node) = term
                && node.var_bound > 0
                && shared_address(node).is_none_or(|address| seen.insert(address))
                && let Some((last, others)) = node.args.split_last()
            {
                others.iter().for_each(|arg| deep_at(arg.depth(), || walk(arg, seen, visit)));
                term = last;
            }
            term.as_var().into_iter().for_each(visit);
        }
        walk(self, &mut FxHashSet::default(), visit);
    }

    /// Its distinct variables, from left to right.
    pub fn variables(&self) -> Vec<Var> {
        let mut vars = VarSet::default();
        self.each_var(&mut |var| vars.add(var));
        vars.into_vec()
    }

    pub(crate) fn mentions(&self, wanted: impl Fn(Var) -> bool) -> bool {
        let mut found = false;
        self.each_var(&mut |var| found |= wanted(var));
        found
    }

    /// One more than its greatest variable.
    #[inline]
    pub(crate) fn var_bound(&self) -> usize {
        match self {
            Term::Var(var) => var.saturating_add(1) as usize,
            Term::Compound(node) => node.var_bound as usize,
            _ => 0,
        }
    }

    /// What a walk to its variables costs, if nothing is shared.
    #[inline]
    pub(crate) fn open_size(&self) -> u32 {
        if let Term::Compound(node) = self { node.open_size } else { 0 }
    }

    /// Replaces the variables for which `replace` has a term. What does not change stays shared.
    pub fn substitute(&self, replace: &mut impl FnMut(Var) -> Option<Term>) -> Term {
        let changed = self.rebuilt(&mut FxHashMap::default(), &mut |var, _| replace(var));
        changed.unwrap_or_else(|| self.clone())
    }

    /// The substituted term, or `None` if it would be the same.
    pub(crate) fn rebuilt(
        &self,
        done: &mut Rebuilt,
        replace: &mut impl FnMut(Var, &mut Rebuilt) -> Option<Term>,
    ) -> Option<Term> {
        let node = match self {
            Term::Var(var) => return replace(*var, done),
            Term::Compound(node) if node.var_bound > 0 => node,
            _ => return None,
        };
        let address = shared_address(node);
        if let Some(known) = address.and_then(|address| done.get(&address)) {
            return known.clone();
        }
        let result = deep_at(node.depth, || {
            let mut args = SmallVec::new();
            for (place, arg) in node.args.iter().enumerate() {
                match arg.rebuilt(done, replace) {
                    None if args.is_empty() => {}
                    None => args.push(arg.clone()),
                    Some(new) => {
                        node.args[args.len()..place].iter().for_each(|kept| args.push(kept.clone()));
                        args.push(new);
                    }
                }
            }
            (!args.is_empty()).then(|| Term::node(node.name.clone(), args))
        });
        if let Some(address) = address {
            done.insert(address, result.clone());
        }
        result
    }

    /// The number of distinct nodes, give or take small shared ones.
    pub(crate) fn node_count(&self) -> usize {
        let (mut count, mut seen, mut pending) = (0, FxHashSet::default(), Vec::new());
        let mut next = Some(self);
        while let Some(term) = next {
            match term {
                Term::Compound(node) if node.size > 1 << 16 => {
                    count += 1;
                    if shared_address(node).is_none_or(|address| seen.insert(address)) {
                        pending.extend(&node.args);
                    }
                }
                _ => count += term.size() as usize,
            }
            next = pending.pop();
        }
        count
    }

    /// A hash that looks only near the root, so that it takes bounded time.
    pub(crate) fn shallow_hash(&self) -> u64 {
        let mut hasher = FxHasher::default();
        self.hash(&mut hasher);
        hasher.finish()
    }

    fn hash_to(&self, levels: u32, state: &mut impl Hasher) {
        match self {
            Term::Var(var) => var.hash(state),
            Term::Number(n) => n.hash(state),
            Term::Float(f) => f.to_bits().hash(state),
            Term::Symbol(symbol) => symbol.hash(state),
            Term::Compound(node) => {
                (&node.name, node.size).hash(state);
                if levels > 0 {
                    node.args.iter().take(4).for_each(|arg| arg.hash_to(levels - 1, state));
                }
            }
        }
    }

    fn same(&self, other: &Term, compared: &mut FxHashSet<(usize, usize)>) -> bool {
        match (self, other) {
            (Term::Var(a), Term::Var(b)) => a == b,
            (Term::Number(a), Term::Number(b)) => a == b,
            (Term::Float(a), Term::Float(b)) => a.to_bits() == b.to_bits(),
            (Term::Symbol(a), Term::Symbol(b)) => a == b,
            (Term::Compound(a), Term::Compound(b)) => {
                Arc::ptr_eq(a, b)
                    || a.size == b.size
                        && a.same_functor(b)
                        && (met_before(a, b, compared)
                            || deep_at(a.depth, || a.args.iter().zip(&b.args).all(|(x, y)| x.same(y, compared))))
            }
            _ => false,
        }
    }
}

/// Results of [`Term::rebuilt`] for shared nodes, by address.
pub(crate) type Rebuilt = FxHashMap<usize, Option<Term>>;

/// Notes a pair of nodes that a walk over two terms may reach again, and says whether it has.
fn met_before(a: &Arc<Compound>, b: &Arc<Compound>, met: &mut FxHashSet<(usize, usize)>) -> bool {
    shared_address(a).or(shared_address(b)).is_some() && !met.insert((Arc::as_ptr(a) as usize, Arc::as_ptr(b) as usize))
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.same(other, &mut FxHashSet::default())
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash_to(4, state);
    }
}

/// The same predicate with other arguments.
pub(crate) fn with_arguments(atom: &Term, args: Vec<Term>) -> Term {
    match atom {
        Term::Compound(node) => Term::compound(node.name().clone(), args),
        _ => atom.clone(),
    }
}

/// The term without the modules around it.
pub(crate) fn unqualified(mut term: &Term) -> &Term {
    while let (":", [_, inner]) = term.parts() {
        term = inner;
    }
    term
}
