//! What a plain run of a goal may do, found by running it on the instantiation of its variables alone.
//!
//! Each variable is fresh, open or ground. A predicate is analysed once for each pattern of its
//! arguments, at first on the hope that it grounds them all, and again until no hope is dashed.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::is_part_of;
use super::definition::{Clause, Definition, Visibility};
use super::predicates::{Key, Known, Missing, Predicate, Program};
use crate::formula::{Library, Module, Solver, qualify};
use crate::term::{Term, Var, deep, unqualified};

/// Past this many patterns, the goal is taken to be able to do anything.
const MOST_PATTERNS: usize = 400;

#[derive(Clone, Default)]
pub struct RunSummary {
    /// It may succeed with constraints pending.
    pub may_constrain: bool,
    /// It reaches a solver over the reals, which binds a variable to just one of a number's forms.
    pub uses_reals: bool,
    /// It evaluates a variable that nothing has bound, which the rewriting can put right.
    pub is_misordered: bool,
    /// A built-in in it may give solutions for ever.
    pub may_enumerate: bool,
    /// It may have an effect, or run code that is not known.
    pub may_have_effects: bool,
    /// One such effect outlasts backtracking, so a later branch may depend on an earlier one.
    pub changes_state: bool,
    /// Binding its open variables beforehand may do more than filter its solutions.
    pub depends_on_modes: bool,
    pub uses_tables: bool,
    /// It labels variables of CLP(FD), and so sees to its own constraints.
    pub labels: bool,
    /// A predicate comes back to itself through a negation, as in a game, and so may decide one goal many times.
    pub denies_itself: bool,
    /// It reaches a dynamic predicate that is large, or that lies behind a cut or a table.
    pub reads_late: bool,
    /// The predicates with no cut that may call a variant of themselves, or recurse through a negation.
    pub repeating: Vec<Arc<Predicate>>,
    /// The other predicates that reach those.
    pub callers: Vec<Arc<Predicate>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Instantiation {
    /// Surely unbound, and shared with nothing.
    Fresh,
    Open,
    Ground,
    /// A goal to be called, whose variables are numbered from zero, with their own instantiation.
    Closure(Term, Vec<Instantiation>),
}

/// The instantiation of each variable of a clause. One that is missing is fresh.
#[derive(Clone, Default)]
pub(super) struct Bindings {
    pub known: FxHashMap<Var, Instantiation>,
    /// The open variables that are surely lists with an end.
    pub lists: FxHashSet<Var>,
    pub unused: Var,
}

impl Instantiation {
    pub(super) fn is_ground(&self) -> bool {
        match self {
            Instantiation::Closure(_, parts) => parts.iter().all(Instantiation::is_ground),
            other => *other == Instantiation::Ground,
        }
    }
}

impl Bindings {
    pub fn is_ground(&self, term: &Term) -> bool {
        !term.mentions(|var| !self.known.get(&var).is_some_and(Instantiation::is_ground))
    }

    pub fn has_fresh(&self, term: &Term) -> bool {
        term.mentions(|var| !self.known.contains_key(&var))
    }

    pub fn has_open(&self, term: &Term) -> bool {
        term.mentions(|var| self.known.get(&var).is_some_and(|it| !it.is_ground()))
    }

    pub fn ground(&mut self, term: &Term) {
        term.each_var(&mut |var| {
            if !self.known.get(&var).is_some_and(Instantiation::is_ground) {
                self.known.insert(var, Instantiation::Ground);
            }
        });
    }

    pub fn touch(&mut self, term: &Term) {
        term.each_var(&mut |var| _ = self.known.entry(var).or_insert(Instantiation::Open));
    }

    pub fn variable(&mut self, instantiation: Instantiation) -> Term {
        self.known.extend((instantiation != Instantiation::Fresh).then_some((self.unused, instantiation)));
        self.unused += 1;
        Term::Var(self.unused - 1)
    }

    /// What holds after either of two branches. `None` is a branch that fails.
    pub fn either(left: Option<Bindings>, right: Option<Bindings>) -> Option<Bindings> {
        let (Some(mut left), Some(right)) = (left.clone(), right.clone()) else { return left.or(right) };
        for var in left.known.keys().chain(right.known.keys()).copied().collect::<Vec<_>>() {
            if left.known.get(&var) != right.known.get(&var) {
                left.known.insert(var, Instantiation::Open);
            }
        }
        left.lists.retain(|var| right.lists.contains(var));
        left.unused = left.unused.max(right.unused);
        Some(left)
    }

    /// The term as an argument of a call.
    fn argument(&self, call: &Term, arg: &Term, as_goal_of: Option<&Module>) -> Instantiation {
        match (arg, as_goal_of) {
            (Term::Var(var), _) => self.known.get(var).cloned().unwrap_or_else(|| {
                let mut count = 0;
                call.each_var(&mut |other| count += usize::from(other == *var));
                if count == 1 { Instantiation::Fresh } else { Instantiation::Open }
            }),
            (_, Some(module))
                if arg.size() < 64
                    && !arg.mentions(|var| matches!(self.known.get(&var), Some(Instantiation::Closure(..)))) =>
            {
                let vars = arg.variables();
                let goal =
                    arg.substitute(&mut |var| Some(Term::Var(vars.iter().position(|other| *other == var)? as Var)));
                let parts = vars.iter().map(|var| self.known.get(var).cloned().unwrap_or(Instantiation::Fresh));
                Instantiation::Closure(qualify(module, goal), parts.collect())
            }
            _ if self.is_ground(arg) => Instantiation::Ground,
            _ => Instantiation::Open,
        }
    }
}

/// A predicate by its address, with the instantiation of its arguments.
type Pattern = (usize, Vec<Instantiation>);

/// A way in which an argument moves at a recursive call, so that the call cannot come round again.
type Progress = (usize, Ordering, bool);

struct Frame {
    predicate: Arc<Predicate>,
    clause: Arc<Clause>,
    negations: usize,
}

pub(super) struct Run<'a> {
    pub program: &'a Program,
    pub summary: RunSummary,
    pub missing: Vec<Key>,
    /// Whether the present facts of a small dynamic predicate may be relied on.
    trusts_dynamic: bool,
    /// The negations, and the cuts or tables, that the present goal lies within.
    pub negations: usize,
    pub deferring: usize,
    /// Which arguments each pattern leaves ground.
    results: FxHashMap<Pattern, Vec<bool>>,
    visited: FxHashSet<Pattern>,
    is_stable: bool,
    stack: Vec<Frame>,
    progress: FxHashMap<usize, Vec<Progress>>,
    calls: Vec<(Arc<Predicate>, Arc<Predicate>)>,
}

fn address(predicate: &Predicate) -> usize {
    Arc::as_ptr(&predicate.definition) as usize
}

fn add(predicates: &mut Vec<Arc<Predicate>>, predicate: &Arc<Predicate>) {
    if !predicates.iter().any(|known| known.is(predicate)) {
        predicates.push(predicate.clone());
    }
}

impl Program {
    /// Summarises the run of a goal whose variables are fresh, but for those that `given` lists.
    pub fn summarise(
        &self,
        module: &Module,
        goal: &Term,
        given: &[(Var, Instantiation)],
        trusts_dynamic: bool,
    ) -> Known<RunSummary> {
        let (summary, missing, results, visited, stack, progress, calls) = Default::default();
        let mut run = Run {
            program: self,
            summary,
            missing,
            trusts_dynamic,
            negations: 0,
            deferring: 0,
            results,
            visited,
            is_stable: false,
            stack,
            progress,
            calls,
        };
        while !run.is_stable && run.missing.is_empty() {
            run.is_stable = true;
            run.visited.clear();
            run.goal(
                module,
                goal,
                Bindings {
                    known: given.iter().cloned().collect(),
                    unused: goal.var_bound() as Var,
                    ..Bindings::default()
                },
            );
        }
        // Once the worst is known, the rest of the program need not be read.
        let is_worst = run.summary.may_constrain && run.summary.may_have_effects;
        if !run.missing.is_empty() && !is_worst {
            return Err(Missing(run.missing));
        }
        let RunSummary { repeating, callers, .. } = &mut run.summary;
        repeating.retain(|predicate| !predicate.definition.commits && !predicate.definition.tabled);
        let is_among = |predicates: &[Arc<Predicate>], it: &Predicate| predicates.iter().any(|known| known.is(it));
        while let Some((caller, _)) = run.calls.iter().find(|(caller, callee)| {
            (is_among(repeating, callee) || is_among(callers, callee))
                && !(is_among(repeating, caller)
                    || is_among(callers, caller)
                    || caller.definition.commits
                    || caller.definition.tabled)
        }) {
            callers.push(caller.clone());
        }
        Ok(run.summary)
    }
}

impl Run<'_> {
    /// Notes a goal that may do anything.
    pub fn unknown(&mut self) {
        let summary = &mut self.summary;
        (summary.may_constrain, summary.may_have_effects, summary.depends_on_modes) = (true, true, true);
    }

    pub fn call(
        &mut self,
        module: &Module,
        goal: &Term,
        predicate: &Arc<Predicate>,
        mut bindings: Bindings,
    ) -> Bindings {
        let definition = &predicate.definition;
        if let ("label" | "labeling" | "indomain", [.., variables]) = goal.parts()
            && definition.visibility == Visibility::Library(Library::Solver(Solver::Integers))
        {
            (self.summary.labels, self.summary.depends_on_modes) = (true, true);
            bindings.ground(variables);
            return bindings;
        }
        let is_meta = |place: usize| place < 64 && definition.meta_arguments >> place & 1 == 1;
        let as_goal_of = |place: usize, arg: &Term| match is_meta(place) {
            true => Some(module),
            false => (arg.as_var().is_none() && calls_argument(definition, place)).then_some(&definition.home),
        };
        let arguments =
            goal.args().iter().enumerate().map(|(place, arg)| bindings.argument(goal, arg, as_goal_of(place, arg)));
        let pattern = (address(predicate), arguments.collect::<Vec<_>>());
        self.summary.uses_tables |= definition.tabled;
        self.summary.changes_state |=
            definition.visibility != Visibility::Clauses && changes_state(predicate.key.1.name());
        self.summary.reads_late |=
            definition.dynamic && (self.deferring > 0 || definition.visibility != Visibility::Clauses);
        let grounded = match definition.visibility {
            Visibility::Clauses if self.results.len() < MOST_PATTERNS => {
                self.summary.depends_on_modes |= definition.commits && bindings.has_open(goal);
                self.note_call(goal, predicate, &pattern.1);
                self.clauses(predicate, pattern)
            }
            Visibility::Table => vec![definition.ground_facts; goal.args().len()],
            Visibility::Impure if definition.meta_arguments == 0 && !may_give_constraints(predicate.key.1.name()) => {
                (self.summary.may_have_effects, self.summary.depends_on_modes) = (true, true);
                Vec::new()
            }
            _ => {
                self.unknown();
                Vec::new()
            }
        };
        let fresh_in_closures: Vec<&Term> =
            goal.args().iter().filter(|arg| unqualified(arg).parts().0 == ">>").collect();
        goal.args().iter().zip(grounded).filter(|(_, is_ground)| *is_ground).for_each(|(arg, _)| bindings.ground(arg));
        goal.args().iter().filter(|arg| !fresh_in_closures.contains(arg)).for_each(|arg| bindings.touch(arg));
        bindings
    }

    /// Which arguments are ground after a success.
    fn clauses(&mut self, predicate: &Arc<Predicate>, pattern: Pattern) -> Vec<bool> {
        let (definition, arguments) = (&predicate.definition, pattern.1.clone());
        let hoped = self.results.entry(pattern.clone()).or_insert_with(|| vec![true; arguments.len()]).clone();
        if !self.visited.insert(pattern.clone()) {
            return hoped;
        }
        let may_gain_facts = definition.dynamic && !self.trusts_dynamic;
        let is_closure = |it: &Instantiation| matches!(it, Instantiation::Closure(..));
        let mut grounded: Vec<bool> = arguments
            .iter()
            .zip(&hoped)
            .map(|(it, hoped)| it.is_ground() || *hoped && !may_gain_facts && !is_closure(it))
            .collect();
        let defers = usize::from(definition.commits || definition.tabled);
        self.deferring += defers;
        for clause in &definition.clauses {
            let mut bindings = Bindings { unused: clause.variables as Var, ..Bindings::default() };
            for (arg, instantiation) in clause.head.args().iter().zip(&arguments) {
                match (arg, instantiation) {
                    (Term::Var(var), Instantiation::Closure(..)) => {
                        drop(bindings.known.insert(*var, instantiation.clone()))
                    }
                    (_, Instantiation::Fresh) => {}
                    _ if instantiation.is_ground() => bindings.ground(arg),
                    _ => bindings.touch(arg),
                }
            }
            self.stack.push(Frame { predicate: predicate.clone(), clause: clause.clone(), negations: self.negations });
            let after = clause
                .goals()
                .try_fold(bindings, |bindings, goal| deep(|| self.goal(&definition.home, goal, bindings)));
            self.stack.pop();
            for ((is_ground, arg), given) in grounded.iter_mut().zip(clause.head.args()).zip(&arguments) {
                *is_ground &= given.is_ground() || after.as_ref().is_none_or(|after| after.is_ground(arg));
            }
        }
        self.deferring -= defers;
        self.is_stable &= grounded == hoped;
        self.results.insert(pattern, grounded.clone());
        grounded
    }

    /// Notes the edge of the call graph, and whether it closes a circle that a run could go round for ever.
    fn note_call(&mut self, goal: &Term, callee: &Arc<Predicate>, arguments: &[Instantiation]) {
        let Some(top) = self.stack.last() else { return };
        if !self.calls.iter().any(|(from, to)| Arc::ptr_eq(from, &top.predicate) && Arc::ptr_eq(to, callee)) {
            self.calls.push((top.predicate.clone(), callee.clone()));
        }
        let Some(start) = self.stack.iter().rposition(|frame| frame.predicate.is(callee)) else { return };
        let (is_direct, is_denied) = (start + 1 == self.stack.len(), self.stack[start].negations != self.negations);
        // An interpreter that descends a term meets each part once.
        let descends = |place| matches!(progress_at(&top.clause, goal, place), Some((_, Ordering::Less, false)));
        self.summary.denies_itself |= is_denied && !(is_direct && (0..arguments.len()).any(descends));
        if is_direct && !is_denied {
            let moves: Vec<Progress> = (0..arguments.len())
                .filter(|place| arguments[*place].is_ground())
                .filter_map(|place| progress_at(&top.clause, goal, place))
                .collect();
            let common = self.progress.entry(address(callee)).or_insert_with(|| moves.clone());
            common.retain(|known| moves.contains(known));
            if !common.is_empty() {
                return;
            }
        }
        self.stack[start..].iter().for_each(|frame| add(&mut self.summary.repeating, &frame.predicate));
    }
}

/// Whether a clause calls its argument at this place, although the predicate is not declared to take goals.
fn calls_argument(definition: &Definition, place: usize) -> bool {
    fn calls(goal: &Term, closure: &Term) -> bool {
        match goal.parts() {
            _ if goal == closure => true,
            ("call" | "maplist", [first, ..]) => first == closure,
            ("," | ";" | "->" | "\\+" | "neg", goals) => deep(|| goals.iter().any(|goal| calls(goal, closure))),
            _ => false,
        }
    }
    definition.clauses.iter().any(|clause| {
        let closure = &clause.head.args()[place];
        closure.as_var().is_some() && clause.goals().any(|goal| calls(goal, closure))
    })
}

/// Built-ins without goal arguments that can leave an attributed variable.
fn may_give_constraints(name: &str) -> bool {
    name.starts_with('$')
        || ["attr", "getval", "nb_current", "recorded", "instance", "message", "engine", "tnot", "undefined"]
            .iter()
            .any(|part| name.contains(part))
}

fn changes_state(name: &str) -> bool {
    ["nb_set", "nb_link", "assert", "retract", "trie_insert", "trie_update", "engine_next"]
        .iter()
        .any(|start| name.starts_with(start) && name != "assertion")
        || matches!(name, "flag" | "set_flag" | "recorda" | "recordz" | "erase")
}

/// How the argument at a place differs from the head's: by being a part or a whole of it, or by a constant.
fn progress_at(clause: &Clause, call: &Term, place: usize) -> Option<Progress> {
    use Ordering::{Greater, Less};
    let (before, after) = (&clause.head.args()[place], &call.args()[place]);
    if is_part_of(after, before) || is_part_of(before, after) {
        return Some((place, if after.size() < before.size() { Less } else { Greater }, false));
    }
    let mut pending: Vec<&Term> = clause.goals().collect();
    while let Some(goal) = pending.pop() {
        match goal.parts() {
            ("," | "->" | ";", args) | (":", [_, args @ ..]) => pending.extend(args),
            ("=", [whole, parts]) if whole == before && is_part_of(after, parts) => return Some((place, Less, false)),
            ("is" | "#=", [result, sum]) if result == after => {
                if let (sign @ ("+" | "-"), [from, Term::Number(step)]) = sum.parts()
                    && from == before
                    && !step.is_zero()
                {
                    return Some((place, if (sign == "-") == step.is_negative() { Greater } else { Less }, true));
                }
            }
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Site;

    const PROGRAM: &str = "
        edge(a, b). edge(b, a).
        path(X, X). path(X, Z) :- edge(X, Y), path(Y, Z).
        linked(X) :- path(X, _).
        len([], 0). len([_|T], N) :- len(T, M), N is M + 1.
        early([], 0). early([_|T], N) :- N is M + 1, early(T, M).
        apart(X, Y) :- dif(X, Y).
        wins(X) :- edge(X, Y), neg(wins(Y)), !.
        holds(yes). holds(not(F)) :- !, neg(holds(F)).";

    fn summary(goal: &str) -> RunSummary {
        let site = Site::new(PROGRAM, goal, &[]);
        site.without_host(|program| program.summarise(&None, &site.atom.term, &[], false))
    }

    fn names(predicates: &[Arc<Predicate>]) -> Vec<&str> {
        predicates.iter().map(|predicate| predicate.key.1.name()).collect()
    }

    #[test]
    fn only_recursion_with_no_progress_may_repeat() {
        let linked = summary("linked(a)");
        assert_eq!((names(&linked.repeating), names(&linked.callers)), (vec!["path"], vec!["linked"]));
        assert!(summary("len([a], _)").repeating.is_empty());
    }

    #[test]
    fn a_game_denies_itself_but_an_interpreter_does_not() {
        assert!(summary("wins(a)").denies_itself);
        assert!(!summary("holds(not(yes))").denies_itself);
    }

    #[test]
    fn a_constraint_on_ground_terms_leaves_nothing_pending() {
        assert!(summary("apart(a, _)").may_constrain);
        assert!(!summary("edge(a, Y), apart(a, Y)").may_constrain);
    }

    #[test]
    fn an_evaluation_before_its_input_is_misordered() {
        assert!(summary("early([a], _)").is_misordered);
        assert!(!summary("len([a], _)").is_misordered);
    }

    #[test]
    fn an_unknown_predicate_may_have_effects() {
        assert!(summary("edge(a, Y), report(Y)").may_have_effects);
        assert!(!summary("linked(a)").may_have_effects);
    }
}
