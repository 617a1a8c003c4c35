//! Finds the calls that would run for ever without a new answer, so that they can be tabled.
//!
//! Tabling every recursive predicate would change the order and number of its answers, which a cut or
//! `findall/3` can see. So a call must earn it, in three stages:
//!
//! 1. It has the same hash as a call above it. It then gets a [`Monitor`].
//! 2. A call beneath it is a variant of it, or the hash covers all of it. So its search tree is infinite.
//! 3. [`PATIENCE`] units of work go by with no new answer of it. What is done with a new answer does not count.
//!
//! A generator such as `nat(s(N)) :- nat(N)` never reaches the third, and runs just as in Prolog.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::{FxHashSet, FxHasher};
use smallvec::{SmallVec, smallvec};

use super::bindings::{Bindings, numbered};
use super::procedures::Program;
use crate::{Symbol, Term, Var};

const PATIENCE: u64 = 40_000;
/// The nodes of a call that its hash covers.
const HASHED_NODES: usize = 32;

pub struct Monitor {
    /// With its variables numbered from zero.
    call: Term,
    hash: u64,
    depth: u64,
    /// How far beneath it a variant is looked for, before a later call takes its place.
    reach: u64,
    /// `None` until a variant has been met.
    answers: Mutex<Option<Answers>>,
}

#[derive(Default)]
struct Answers {
    known: FxHashSet<Term>,
    /// The time at which the search for the next new answer began.
    sought_since: Option<u64>,
}

/// A monitor above a call.
#[derive(Clone)]
struct Watch {
    monitor: Arc<Monitor>,
    /// The depth by which its hash must come again for it to stay of interest.
    due: u64,
    period: u64,
    has_recurred: bool,
}

struct Ancestor {
    hash: u64,
    depth: u64,
    /// The one whose depth is this one's less its lowest bit. So a chain is short, and yet a cycle
    /// shows within three rounds.
    earlier: Option<Arc<Ancestor>>,
    watch: Option<Watch>,
}

/// Some of the calls above a goal.
#[derive(Clone, Default)]
pub struct Lineage(Option<Arc<Ancestor>>);

pub enum Finding {
    Nothing,
    /// The call's answers must be reported to this monitor.
    Suspect(Arc<Monitor>),
}

/// A hash that is the same for variants, in bounded time; and whether it covers the whole call.
fn hash_of(goal: &Term, bindings: &Bindings) -> (u64, bool) {
    let mut hasher = FxHasher::default();
    let (mut queue, mut variables): (SmallVec<[&Term; HASHED_NODES]>, SmallVec<[Var; 8]>) =
        (smallvec![goal], smallvec![]);
    let (mut next, mut is_whole) = (0, true);
    while let Some(term) = queue.get(next).map(|term| bindings.walk(term)) {
        match term {
            Term::Var(var) => {
                variables.iter().position(|known| known == var).hash(&mut hasher);
                variables.push(*var);
            }
            Term::Compound(node) if next == 0 || !term.is_ground() => {
                node.name().hash(&mut hasher);
                queue.extend(node.args().iter().take(HASHED_NODES - queue.len()));
            }
            ground => {
                is_whole &= ground.size() < 5;
                ground.hash(&mut hasher);
            }
        }
        next += 1;
    }
    (hasher.finish(), is_whole && next < HASHED_NODES)
}

fn key_of(call: &Term) -> (Symbol, usize) {
    (call.callable_name().cloned().unwrap_or(Symbol::NIL), call.args().len())
}

impl Program {
    pub fn is_looping(&self, goal: &Term, bindings: &Bindings) -> bool {
        let modes = if self.looping.is_empty() { None } else { self.looping.get(&key_of(goal)) };
        modes.is_some_and(|modes| {
            modes.contains(&goal.args().iter().map(|arg| bindings.resolve(arg).is_ground()).collect())
        })
    }

    /// The call with its variables numbered, unless that has cost more so far than the calls themselves.
    /// A call with a constraint gets none, since its variant may have another.
    fn variant(&mut self, goal: &Term, bindings: &Bindings) -> Option<Term> {
        if self.comparison_credit < 0 {
            return None;
        }
        let before = bindings.work.get();
        let (call, variables) = numbered(&bindings.resolve(goal));
        self.comparison_credit -= (bindings.work.get() - before) as isize;
        (!variables.iter().any(|var| bindings.is_watched(*var))).then_some(call)
    }
}

impl Lineage {
    fn watch(&self) -> Option<&Watch> {
        self.0.as_ref()?.watch.as_ref()
    }

    fn ancestors(&self) -> impl Iterator<Item = &Arc<Ancestor>> {
        std::iter::successors(self.0.as_ref(), |ancestor| ancestor.earlier.as_ref())
    }

    /// Whether a loop above this goal has used up all patience. If so, the program learns of it.
    pub fn is_stale(&self, program: &mut Program) -> bool {
        self.watch().is_some_and(|watch| watch.has_recurred && watch.monitor.is_stale(program))
    }

    /// Makes it the lineage of the goals in the clauses of this call.
    pub fn descend(&mut self, goal: &Term, bindings: &Bindings, program: &mut Program) -> Finding {
        let mut watch = self.watch().cloned();
        if watch.as_ref().is_some_and(|watch| watch.has_recurred) {
            return Finding::Nothing;
        }
        program.comparison_credit += 4;
        let ((hash, is_whole), depth) = (hash_of(goal, bindings), self.0.as_ref().map_or(1, |parent| parent.depth + 1));
        let mut replacement = None;
        match &mut watch {
            Some(Watch { monitor, due, period, has_recurred }) if monitor.hash == hash => {
                *due = depth + *period;
                match program.variant(goal, bindings) {
                    Some(call) if call == monitor.call => *has_recurred = true,
                    Some(call) if depth > monitor.depth + monitor.reach => {
                        replacement = Some((call, *period, 2 * monitor.reach))
                    }
                    _ => {}
                }
            }
            Some(watch) if depth <= watch.due => {}
            _ => {
                let period =
                    self.ancestors().find(|ancestor| ancestor.hash == hash).map(|ancestor| depth - ancestor.depth);
                replacement = period.and_then(|period| Some((program.variant(goal, bindings)?, period, period)));
            }
        }
        let mut finding = Finding::Nothing;
        if let Some((call, period, reach)) = replacement {
            let monitor = Arc::new(Monitor { call, hash, depth, reach, answers: Mutex::new(None) });
            watch = Some(Watch { monitor: monitor.clone(), due: depth + period, period, has_recurred: is_whole });
            finding = Finding::Suspect(monitor);
        }
        let earlier = self.ancestors().find(|ancestor| ancestor.depth == depth & (depth - 1)).cloned();
        self.0 = Some(Arc::new(Ancestor { hash, depth, earlier, watch }));
        finding
    }
}

impl Monitor {
    fn is_stale(&self, program: &mut Program) -> bool {
        let since = *self.answers.lock().get_or_insert_default().sought_since.get_or_insert(program.time);
        // A predicate that loops with other arguments bound gets no second chance.
        let is_stale = program.time - since > PATIENCE || program.looping.contains_key(&key_of(&self.call));
        if is_stale {
            let mode = self.call.args().iter().map(Term::is_ground).collect();
            program.looping.entry(key_of(&self.call)).or_default().push(mode);
        }
        is_stale
    }

    /// Notes an answer of the monitored call, and says the same as [`Lineage::is_stale`].
    pub fn report(&self, call: &Term, bindings: &Bindings, program: &mut Program) -> bool {
        let is_repeated = self.answers.lock().as_mut().is_some_and(|answers| {
            let is_new = answers.known.insert(bindings.export(call));
            answers.sought_since.take_if(|_| is_new);
            !is_new
        });
        is_repeated && self.is_stale(program)
    }
}
