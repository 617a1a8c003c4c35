//! What the call graph of a predicate says about unfolding it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::builtin::{Builtin, desugar, extend};
use super::definition::Visibility;
use super::grammar::grammar_body;
use super::predicates::{Key, Known, Missing, Predicate, Program, key_of};
use crate::formula::Module;
use crate::term::{Symbol, Term, unqualified};

/// What a predicate's own clauses do.
#[derive(Default)]
pub(super) struct Calls {
    /// Each with the place of its clause.
    callees: Vec<(usize, Key)>,
    /// The built-ins with effects that it calls, each with the place of its clause.
    effects: Vec<(usize, Symbol)>,
    defers_reading: bool,
    moded: bool,
    evaluates: bool,
    is_directly_recursive: bool,
    /// A head or an equation has a compound term with a variable.
    builds_terms: bool,
    /// Masks of argument places: a strict part of the head's in every direct recursive call,
    /// and not the head's own or larger in any.
    shrinks: u64,
    may_shrink: u64,
}

/// What holds of a predicate and all that it reaches.
#[derive(Clone, Default)]
pub struct Analysis {
    /// The cut or built-in that makes it, or one of its clauses, opaque.
    pub impure: Option<Symbol>,
    /// The places of the clauses with effects. A call that fits one is opaque.
    pub impure_clauses: Vec<usize>,
    pub unfoldable: bool,
    /// It has a cut, a table or the like, so the dynamic predicates that it reaches are read only when it runs.
    pub defers_reading: bool,
    pub reaches_dynamic: bool,
    /// Binding an argument early may change its result.
    pub moded: bool,
    /// It raises an error unless enough is bound.
    pub evaluates: bool,
    pub recursive: bool,
    pub calls_others: bool,
    /// It reaches a table, or a recursion that builds no term, so it may have finitely many answers but no end.
    pub recurs_over_data: bool,
    /// A mask of the argument places on which its recursion may come to an end.
    pub shrinking: u64,
    /// Whether each recursive call plainly takes a strict part at those places.
    pub shrinks_surely: bool,
    /// A mask of those that no recursive call plainly keeps or enlarges.
    pub may_shrink: u64,
}

pub(super) fn is_part_of(part: &Term, whole: &Term) -> bool {
    whole.size() < 256 && whole.args().iter().any(|arg| arg == part || is_part_of(part, arg))
}

fn builds_term(goal: &Term) -> bool {
    goal.args().iter().any(|arg| !arg.args().is_empty() && !arg.is_ground())
}

impl Program {
    /// Reads a predicate's clause bodies.
    fn calls(&self, caller: &Predicate) -> Known<Calls> {
        let mut missing = Vec::new();
        let mut calls = Calls { shrinks: u64::MAX, may_shrink: u64::MAX, ..Calls::default() };
        let definition = &caller.definition;
        (calls.moded, calls.defers_reading) =
            (definition.commits || definition.tabled, definition.commits || definition.tabled);
        for (place, clause) in definition.clauses.iter().enumerate() {
            calls.builds_terms |= builds_term(&clause.head);
            let mut pending: Vec<_> = clause.goals().map(|goal| (definition.home.clone(), goal.clone())).collect();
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
                                calls.effects.push((place, key.1));
                                continue;
                            }
                            if callee.is(caller) {
                                calls.is_directly_recursive = true;
                                calls.note_recursion(&clause.head, &goal);
                            }
                            calls.callees.push((place, key));
                            continue;
                        }
                    },
                };
                calls.note_builtin(builtin, module, &goal, &mut pending);
            }
        }
        if !calls.is_directly_recursive {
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
            analysis.reaches_dynamic |= predicate.definition.dynamic;
            if predicate.definition.visibility != Visibility::Clauses {
                analysis.moded |= predicate.definition.visibility != Visibility::Table;
                continue;
            }
            if predicate.calls.get().is_none() {
                let calls = self.calls(&predicate)?;
                predicate.calls.get_or_init(|| calls);
            }
            let calls = predicate.calls.get_or_init(Calls::default);
            analysis.moded |= calls.moded || !calls.effects.is_empty();
            analysis.evaluates |= calls.evaluates;
            analysis.recurs_over_data |=
                predicate.definition.tabled || calls.is_directly_recursive && !calls.builds_terms;
            if Arc::ptr_eq(&predicate, root) {
                let cut = root.definition.has_unreadable_cut.then(|| Symbol::atom("!"));
                analysis.impure = cut.or(calls.effects.first().map(|(_, name)| name.clone()));
                analysis.impure_clauses = calls.effects.iter().map(|(place, _)| *place).collect();
                analysis.defers_reading = calls.defers_reading || !calls.effects.is_empty();
                analysis.calls_others = !calls.callees.is_empty();
                let places = if root.key.2 < 64 { (1 << root.key.2) - 1 } else { u64::MAX };
                analysis.shrinks_surely = calls.is_directly_recursive && calls.shrinks & places != 0;
                analysis.may_shrink = calls.may_shrink;
                analysis.shrinking = if calls.shrinks & places != 0 { calls.shrinks } else { calls.may_shrink };
            }
            // A clause with effects is never unfolded, so what it alone calls does not matter.
            let unfolded =
                calls.callees.iter().filter(|(place, _)| calls.effects.iter().all(|(other, _)| other != place));
            for callee in unfolded.filter_map(|(_, key)| self.known(key)) {
                analysis.recursive |= callee.is(root);
                if seen.insert(Arc::as_ptr(&callee) as usize) {
                    pending.push(callee);
                }
            }
        }
        let builds_terms = root.calls.get().is_some_and(|calls| calls.builds_terms);
        analysis.recurs_over_data =
            root.definition.tabled || !builds_terms && (analysis.recurs_over_data || analysis.recursive);
        let reads_late = analysis.defers_reading && analysis.reaches_dynamic;
        analysis.unfoldable = !root.definition.has_unreadable_cut && !root.definition.tabled && !reads_late;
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
        self.defers_reading |= builtin.defers_reading();
        self.moded |= builtin == Builtin::Cases;
        match builtin {
            Builtin::Throw | Builtin::Cut => {}
            Builtin::True | Builtin::Fail | Builtin::Dif => {}
            Builtin::Unify => self.builds_terms |= builds_term(goal),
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
                let is_known = unqualified(&args[0]).as_var().is_none();
                queue(grammar_body(&args[0], Term::Var(0), Term::Var(0), &mut || Term::Var(0)).filter(|_| is_known));
            }
            Builtin::Negation if goal.parts().0 == "neg_eq" => {}
            Builtin::Negation => {
                let goals = args.iter().filter(|arg| !arg.is_nil() && arg.parts().0 != "[|]");
                goals.for_each(|arg| queue(Some(arg.clone())));
            }
            Builtin::Collect(place) => {
                self.moded = true;
                queue(Some(args[place].clone()));
            }
            Builtin::Cases => {
                args.iter().take(if args.len() == 3 { 3 } else { 1 }).for_each(|arg| queue(Some(arg.clone())))
            }
            Builtin::IfThen | Builtin::NotProvable | Builtin::Foreach => {
                self.moded = true;
                args.iter().for_each(|arg| queue(Some(arg.clone())));
            }
            Builtin::Lambda => {
                self.moded = true;
                queue(Some(args[1].clone()));
            }
            Builtin::Identical | Builtin::TypeTest | Builtin::Between | Builtin::Inspection | Builtin::Order => {
                self.moded = true
            }
            Builtin::Successor | Builtin::Length | Builtin::MustBe | Builtin::Computed(_) => self.moded = true,
        }
    }
}
