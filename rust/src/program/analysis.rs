//! What the call graph of a predicate says about unfolding it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::builtin::{Builtin, desugar, extend};
use super::definition::Visibility;
use super::grammar::grammar_body;
use super::predicates::{Key, Known, Missing, Predicate, Program, key_of};
use crate::formula::Module;
use crate::term::{Symbol, Term};

/// What a predicate's own clauses do.
#[derive(Default)]
pub(super) struct Calls {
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

fn is_part_of(part: &Term, whole: &Term) -> bool {
    whole.size() < 256 && whole.args().iter().any(|arg| arg == part || is_part_of(part, arg))
}

impl Program {
    /// Reads a predicate's clause bodies.
    fn calls(&self, caller: &Predicate) -> Known<Calls> {
        let mut missing = Vec::new();
        let mut calls = Calls { shrinks: u64::MAX, may_shrink: u64::MAX, ..Calls::default() };
        let definition = &caller.definition;
        if definition.has_cut {
            calls.impure = Some(Symbol::atom("!"));
            return Ok(calls);
        }
        let mut direct = false;
        for clause in &definition.clauses {
            let mut pending: Vec<_> = clause.body.iter().map(|body| (definition.home.clone(), body.clone())).collect();
            while let Some((module, goal)) = pending.pop() {
                let Some(key) = key_of(&module, &goal) else {
                    calls.moded = true;
                    continue;
                };
                let builtin = match Builtin::fixed(key.1.name(), key.2) {
                    Some(builtin) => builtin,
                    None => match self.known(&key) {
                        None => {
                            missing.push(key);
                            continue;
                        }
                        Some(callee) if callee.builtin.is_some() => callee.builtin.unwrap_or(Builtin::True),
                        Some(callee) => {
                            let hidden = &callee.definition;
                            if hidden.visibility == Visibility::Impure && hidden.properties.is_empty() {
                                calls.impure = Some(key.1);
                                return Ok(calls);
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
        if missing.is_empty() { Ok(calls) } else { Err(Missing(missing)) }
    }

    pub fn analyse(&self, root: &Arc<Predicate>) -> Known<Analysis> {
        if let Some(known) = root.analysis.get() {
            return Ok(known.clone());
        }
        let mut analysis = Analysis::default();
        let (mut pending, mut seen) = (vec![root.clone()], FxHashSet::default());
        while let Some(predicate) = pending.pop() {
            if predicate.definition.visibility != Visibility::Clauses {
                analysis.moded |= predicate.definition.visibility != Visibility::Table;
                continue;
            }
            if predicate.calls.get().is_none() {
                let calls = self.calls(&predicate)?;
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
            let callees = calls.callees.iter().filter(|_| calls.impure.is_none());
            for callee in callees.filter_map(|key| self.known(key)) {
                analysis.recursive |= callee.is(root);
                if seen.insert(Arc::as_ptr(&callee) as usize) {
                    pending.push(callee);
                }
            }
        }
        Ok(root.analysis.get_or_init(|| analysis).clone())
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
                queue(grammar_body(&args[0], Term::Var(0), Term::Var(0), &mut || Term::Var(0)));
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
