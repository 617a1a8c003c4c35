//! The predicates that a goal has met, and what their call graph says about unfolding them.

use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::builtin::{Builtin, desugar, extend};
use crate::literal::Module;
use crate::machine::Machine;
use crate::{Definition, Symbol, Term, Visibility};

pub type Key = (Module, Symbol, usize);

/// Only grows, so the residual negations of one goal share it and all see the same clauses.
#[derive(Default)]
pub struct Program(Mutex<FxHashMap<Key, Arc<Predicate>>>);

pub struct Predicate {
    pub key: Key,
    pub definition: Arc<Definition>,
    pub builtin: Option<Builtin>,
    calls: OnceLock<Calls>,
    analysis: OnceLock<Analysis>,
}

/// What a predicate's own clauses do.
#[derive(Default)]
struct Calls {
    callees: Vec<Key>,
    impure: Option<Symbol>,
    moded: bool,
    evaluates: bool,
    /// Masks of argument places: a strict part of the head's in every direct recursive call,
    /// and not the head's own or larger in any.
    shrinks: u64,
    may_shrink: u64,
}

/// What holds of a predicate and all that it reaches.
#[derive(Clone, Default)]
pub struct Analysis {
    /// The cut or built-in that makes it opaque.
    pub impure: Option<Symbol>,
    pub unfoldable: bool,
    /// Binding an argument early may change its result.
    pub moded: bool,
    /// It raises an error unless enough is bound.
    pub evaluates: bool,
    pub recursive: bool,
    pub calls_others: bool,
    /// A mask of the argument places on which its recursion may come to an end.
    pub shrinking: u64,
    /// A mask of those that no recursive call plainly keeps or enlarges.
    pub may_shrink: u64,
}

/// The latest call of each recursive predicate on the way to an atom.
pub struct History(pub SmallVec<[Descent; 1]>);

#[derive(Clone)]
pub struct Descent {
    /// The address of the predicate's definition.
    pub predicate: usize,
    /// The argument places that have shrunk at every call so far, with their sizes.
    pub sizes: SmallVec<[(u32, u32); 2]>,
}

impl Program {
    pub fn get(&self, key: &Key) -> Option<Arc<Predicate>> {
        self.0.lock().get(key).cloned()
    }

    pub fn insert(&self, key: Key, definition: Arc<Definition>) -> Arc<Predicate> {
        let builtin = match definition.visibility {
            Visibility::Library(library) => Builtin::of(library, key.1.name(), key.2),
            _ => None,
        };
        let (calls, analysis) = Default::default();
        let predicate = Arc::new(Predicate { key: key.clone(), definition, builtin, calls, analysis });
        self.0.lock().entry(key).or_insert(predicate).clone()
    }
}

impl Predicate {
    pub fn analysis(&self) -> Option<&Analysis> {
        self.analysis.get()
    }

    fn is(&self, other: &Predicate) -> bool {
        self.definition.home == other.definition.home && (&self.key.1, self.key.2) == (&other.key.1, other.key.2)
    }
}

pub fn key_of(module: &Module, goal: &Term) -> Option<Key> {
    Some((module.clone(), goal.callable_name()?.clone(), goal.args().len()))
}

fn is_part_of(part: &Term, whole: &Term) -> bool {
    whole.size() < 256 && whole.args().iter().any(|arg| arg == part || is_part_of(part, arg))
}

impl Machine {
    /// Reads a predicate's clause bodies, asking the host about each goal in them.
    async fn calls(&mut self, caller: &Predicate) -> Calls {
        let mut calls = Calls { shrinks: u64::MAX, may_shrink: u64::MAX, ..Calls::default() };
        let definition = &caller.definition;
        if definition.has_cut {
            calls.impure = Some(Symbol::atom("!"));
            return calls;
        }
        let mut direct = false;
        for clause in &definition.clauses {
            let mut pending: Vec<_> = clause.body.iter().map(|body| (definition.home.clone(), body.clone())).collect();
            while let Some((module, goal)) = pending.pop() {
                self.breathe(1).await;
                let Some(key) = key_of(&module, &goal) else {
                    calls.moded = true;
                    continue;
                };
                let builtin = match Builtin::fixed(key.1.name(), key.2) {
                    Some(builtin) => builtin,
                    None => match self.predicate(key.clone()).await {
                        callee if callee.builtin.is_some() => callee.builtin.unwrap_or(Builtin::True),
                        callee => {
                            let hidden = &callee.definition;
                            if hidden.visibility == Visibility::Impure && hidden.properties.is_empty() {
                                calls.impure = Some(key.1);
                                return calls;
                            }
                            if callee.is(caller) {
                                direct = true;
                                calls.note_recursion(&clause.head, &goal);
                            }
                            calls.callees.push(key);
                            continue;
                        }
                    },
                };
                calls.note_builtin(builtin, module, &goal, &mut pending);
            }
        }
        if !direct {
            let structured = |place: usize| {
                let mut rules = definition.clauses.iter().filter(|clause| clause.body.is_some());
                rules.any(|clause| matches!(clause.head.args().get(place), Some(Term::Compound(_))))
            };
            calls.shrinks = (0..caller.key.2.min(64)).filter(|place| structured(*place)).map(|place| 1 << place).sum();
        }
        calls
    }

    pub(crate) async fn analyse(&mut self, root: &Arc<Predicate>) -> Analysis {
        if let Some(known) = root.analysis.get() {
            return known.clone();
        }
        let mut analysis = Analysis::default();
        let (mut pending, mut seen) = (vec![root.clone()], FxHashSet::default());
        while let Some(predicate) = pending.pop() {
            if predicate.definition.visibility != Visibility::Clauses {
                analysis.moded |= predicate.definition.visibility != Visibility::Table;
                continue;
            }
            if predicate.calls.get().is_none() {
                let calls = Box::pin(self.calls(&predicate)).await;
                predicate.calls.get_or_init(|| calls);
            }
            let calls = predicate.calls.get_or_init(Calls::default);
            analysis.moded |= calls.moded || calls.impure.is_some();
            analysis.evaluates |= calls.evaluates;
            if Arc::ptr_eq(&predicate, root) {
                analysis.impure = calls.impure.clone();
                analysis.calls_others = !calls.callees.is_empty();
                analysis.unfoldable = calls.impure.is_none();
                let places = if root.key.2 < 64 { (1 << root.key.2) - 1 } else { u64::MAX };
                analysis.may_shrink = calls.may_shrink;
                analysis.shrinking = if calls.shrinks & places != 0 { calls.shrinks } else { calls.may_shrink };
            }
            self.breathe(calls.callees.len()).await;
            let callees = calls.callees.iter().filter(|_| calls.impure.is_none());
            for callee in callees.filter_map(|key| self.program.get(key)) {
                analysis.recursive |= callee.is(root);
                if seen.insert(Arc::as_ptr(&callee) as usize) {
                    pending.push(callee);
                }
            }
        }
        root.analysis.get_or_init(|| analysis).clone()
    }
}

impl Calls {
    fn note_recursion(&mut self, head: &Term, call: &Term) {
        for (place, (before, after)) in head.args().iter().zip(call.args()).enumerate().take(64) {
            if !is_part_of(after, before) {
                self.shrinks &= !(1 << place);
            }
            if before == after || is_part_of(before, after) {
                self.may_shrink &= !(1 << place);
            }
        }
    }

    /// Notes how a built-in depends on modes, and queues the goals within it.
    fn note_builtin(&mut self, builtin: Builtin, module: Module, goal: &Term, pending: &mut Vec<(Module, Term)>) {
        let args = goal.args();
        let mut queue = |goal: Option<Term>| pending.push((module.clone(), goal.unwrap_or(Term::Var(0))));
        match builtin {
            Builtin::True | Builtin::Fail | Builtin::Unify | Builtin::Dif => {}
            Builtin::TypeSet | Builtin::Constraint(_) => {}
            Builtin::And | Builtin::Or => args.iter().for_each(|arg| queue(Some(arg.clone()))),
            Builtin::Qualified => match &args[0] {
                Term::Symbol(name) => pending.push((Some(Arc::new(name.clone())), args[1].clone())),
                _ => self.moded = true,
            },
            Builtin::Caret => queue(Some(args[1].clone())),
            Builtin::Sugar => queue(Some(desugar(goal))),
            Builtin::Evaluation => self.evaluates = true,
            Builtin::Call => queue(extend(&args[0], &args[1..])),
            Builtin::Maplist => queue(extend(&args[0], &vec![Term::Var(0); args.len() - 1])),
            Builtin::Phrase => {
                self.moded = true;
                queue(crate::rewrite::grammar_body(&args[0], Term::Var(0), Term::Var(0), &mut || Term::Var(0)));
            }
            Builtin::Negation if goal.parts().0 == "neg_eq" => {}
            Builtin::Negation => {
                let goals = args.iter().filter(|arg| !arg.is_nil() && arg.parts().0 != "[|]");
                goals.for_each(|arg| queue(Some(arg.clone())));
            }
            Builtin::Collect(_) | Builtin::Foreach | Builtin::Cut => self.impure = goal.callable_name().cloned(),
            Builtin::IfThen | Builtin::NotProvable => {
                self.moded = true;
                args.iter().for_each(|arg| queue(Some(arg.clone())));
            }
            Builtin::Lambda => {
                self.moded = true;
                queue(Some(args[1].clone()));
            }
            Builtin::Identical | Builtin::TypeTest | Builtin::Between => self.moded = true,
        }
    }
}
