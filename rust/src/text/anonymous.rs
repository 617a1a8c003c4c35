//! Makes each anonymous variable local to the innermost negation that holds all its occurrences.
//!
//! The terms come from text, so they share no subterms and can be walked as trees.

use rustc_hash::FxHashMap;

use crate::term::deep;
use crate::{Term, Var};

struct Walk {
    /// For each anonymous variable: its occurrences yet to come, and the time of the first.
    variables: FxHashMap<Var, (usize, Option<usize>)>,
    /// The negations around this point, outermost first: when each opened, and what it takes.
    open: Vec<(usize, Vec<Term>)>,
    time: usize,
}

fn each_occurrence(term: &Term, visit: &mut impl FnMut(Var)) {
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        pending.extend(term.args().iter().rev().filter(|arg| !arg.is_ground()));
        term.as_var().into_iter().for_each(&mut *visit);
    }
}

/// Marks the locals in a goal or a clause.
pub fn localise(term: &Term, is_anonymous: &dyn Fn(Var) -> bool) -> Term {
    let mut walk = Walk { variables: FxHashMap::default(), open: Vec::new(), time: 0 };
    each_occurrence(term, &mut |var| {
        if is_anonymous(var) {
            walk.variables.entry(var).or_default().0 += 1;
        }
    });
    if walk.variables.is_empty() { term.clone() } else { walk.goal(term) }
}

impl Walk {
    fn data(&mut self, term: &Term) -> Term {
        each_occurrence(term, &mut |var| {
            let Some((left, first)) = self.variables.get_mut(&var) else { return };
            let first = *first.get_or_insert(self.time);
            *left -= 1;
            if let (0, around @ 1..) = (*left, self.open.partition_point(|(opened, _)| *opened <= first)) {
                self.open[around - 1].1.push(Term::Var(var));
            }
        });
        term.clone()
    }

    /// Variables that the text itself marks as local.
    fn marks(&mut self, term: &Term) -> Term {
        each_occurrence(term, &mut |var| _ = self.variables.remove(&var));
        term.clone()
    }

    /// Walks the inside of one negation, and gives the variables that it takes.
    fn scope<T>(&mut self, inside: impl FnOnce(&mut Walk) -> T) -> (T, Vec<Term>) {
        self.time += 1;
        self.open.push((self.time, Vec::new()));
        (inside(self), self.open.pop().map(|(_, taken)| taken).unwrap_or_default())
    }

    fn negated(&mut self, goal: &Term) -> Term {
        let (goal, taken) = self.scope(|walk| walk.goal(goal));
        marked(goal, taken)
    }

    fn goal(&mut self, goal: &Term) -> Term {
        let (name, args) = goal.parts();
        let args = deep(|| match (name, args) {
            ("neg", [globals, goal]) if globals.as_list().is_some() => Some(vec![self.data(globals), self.goal(goal)]),
            ("neg" | "neg_post", [goal]) => Some(vec![self.negated(goal)]),
            ("neg" | "neg_post", [goal, locals]) => {
                let locals = self.marks(locals);
                Some(vec![self.negated(goal), locals])
            }
            ("neg_forall", [condition, action]) => {
                let ((condition, action), taken) = self.scope(|walk| (walk.goal(condition), walk.negated(action)));
                Some(vec![marked(condition, taken), action])
            }
            ("neg_eq", [left, right, locals]) => {
                let locals = self.marks(locals);
                let ((left, right), taken) = self.scope(|walk| (walk.data(left), walk.data(right)));
                Some(vec![left, right, taken.into_iter().rfold(locals, |rest, local| Term::cons(local, rest))])
            }
            ("^", [marks, goal]) => Some(vec![self.marks(marks), self.goal(goal)]),
            (":-" | ":" | ">>", [other, goal]) => Some(vec![self.data(other), self.goal(goal)]),
            ("=>", [left, body]) => Some(vec![self.goal(left), self.goal(body)]),
            ("findall" | "aggregate_all", [template, goal, result]) => {
                Some(vec![self.data(template), self.goal(goal), self.data(result)])
            }
            ("," | ";" | "|" | "->" | "*->" | "forall", [_, _]) | ("\\+" | "once" | "call", [_]) => {
                Some(args.iter().map(|arg| self.goal(arg)).collect())
            }
            _ => None,
        });
        args.map_or_else(|| self.data(goal), |args| Term::app(name, args))
    }
}

fn marked(goal: Term, locals: Vec<Term>) -> Term {
    if locals.is_empty() { goal } else { Term::app("^", [Term::list(locals), goal]) }
}
