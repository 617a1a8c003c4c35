//! The nodes of a dual: each stands for a residual, and waits for a variable that the residual needs.
//!
//! A node's cases are the answers to its residual once that variable has each constructor. A case passes on
//! only parts of the values that it was given, so a run through the nodes ends.

use std::sync::Arc;

use super::dual::{Planner, variables};
use crate::formula::{Atom, Literal, Negation, Stay};
use crate::solve::{Answer, Constraint, Delay, Frontier, Residual, Task};
use crate::term::{Result, Symbol, Term, Var, limits, with_arguments};

const MOST_NODES: usize = 32;
const MOST_CASES: usize = 32;
/// What setting up a rewriting counts as.
const STEPS_PER_REWRITING: usize = 40;

pub struct Node {
    /// The number of its residual.
    number: usize,
    /// Whether a value of another variable than its keys may let the rewriting get further.
    is_alert: bool,
    switches: Vec<Switch>,
}

struct Switch {
    key: Var,
    /// Each constructor with its steps. `None` leaves the case to the rewriting.
    cases: Vec<(Term, Option<Vec<Term>>)>,
    /// Whether the negation holds for any other constructor.
    is_exhaustive: bool,
}

fn recursive(literal: &Literal) -> Option<&Atom> {
    if let Literal::Atom(atom @ Atom { stay: Stay::Recursive, .. }) = literal { Some(atom) } else { None }
}

/// The constructor of a term, over the variables from `first` on.
fn constructor(term: &Term, first: usize) -> Term {
    match term {
        Term::Compound(_) => with_arguments(
            term,
            (first..first + term.args().len()).map(|var| Term::Var(var as Var)).collect::<Vec<_>>(),
        ),
        constant => constant.clone(),
    }
}

/// The switches that a residual may need, with no steps yet.
fn switches(negation: &Negation, arity: usize) -> Vec<Switch> {
    let switch = |key, patterns: Vec<&Term>, is_exhaustive| {
        let mut cases: Vec<(Term, Option<Vec<Term>>)> = Vec::new();
        for pattern in patterns.into_iter().map(|pattern| constructor(pattern, arity)) {
            if cases.iter().all(|(known, _)| *known != pattern) {
                cases.push((pattern, None));
            }
        }
        Switch { key, cases, is_exhaustive }
    };
    if negation.equations().next().is_some() {
        let matches = negation.equations().filter(|(_, value)| value.as_var().is_none());
        return matches.filter_map(|(var, value)| Some(switch(var.as_var()?, vec![value], true))).collect();
    }
    let (mut found, nil) = (Vec::<Switch>::new(), Term::NIL);
    for (atom, predicate) in negation.body.iter().filter_map(recursive).filter_map(|it| Some((it, it.predicate()?))) {
        for (place, arg) in atom.term.args().iter().enumerate() {
            let is_new = |var: &Var| (*var as usize) < arity && found.iter().all(|it| it.key != *var);
            let Some(key) = arg.as_var().filter(is_new) else { continue };
            let clauses = &predicate.definition.clauses;
            let heads = clauses.iter().map(|clause| &clause.head.args()[place]);
            let mut patterns: Vec<&Term> = heads.filter(|arg| arg.as_var().is_none()).collect();
            let is_exhaustive = patterns.len() == clauses.len() && clauses.iter().all(|clause| !clause.matches);
            // Where a clause takes any term, the end of a list is the one to expect.
            let is_cell = |pattern: &&Term| !pattern.list_prefix().0.is_empty();
            let end = (!is_exhaustive && patterns.iter().any(is_cell)).then_some(&nil);
            patterns.extend(end);
            found.push(switch(key, patterns, is_exhaustive));
        }
    }
    found
}

fn is_alert(negation: &Negation, arity: usize) -> bool {
    let hides_global = |arg: &Term| arg.as_var().is_none() && arg.mentions(|var| (var as usize) < arity);
    negation.body.iter().any(|literal| match (literal, recursive(literal)) {
        (Literal::Equal(_, value), _) => value.as_var().is_some(),
        (_, Some(atom)) => atom.term.args().iter().any(hides_global),
        _ => literal.mentions(|var| (var as usize) < arity),
    })
}

/// The values that a node would switch on, if its residual has arithmetic or opaque goals beside a recursion.
pub fn keys_of_mixture(constraint: &Constraint) -> Vec<Var> {
    let Constraint::Delay(Delay { residual, variables }) = constraint else { return Vec::new() };
    let Literal::Not(negation) = residual.literal() else { return Vec::new() };
    let is_other = |literal: &Literal| recursive(literal).is_none() && !matches!(literal, Literal::Equal(..));
    if residual.waits_for_ground() || !negation.body.iter().any(is_other) {
        return Vec::new();
    }
    switches(negation, residual.arity()).iter().map(|switch| variables[switch.key as usize]).collect()
}

/// Whether a delay is just the residual with a pattern in place of `key`.
fn is_instance(after: &Delay, residual: &Residual, key: Var, pattern: &Term) -> bool {
    let mut place = |var| Some(Term::Var(after.variables.iter().position(|it| *it == var)? as Var));
    let mut rename = |var: Var| match (var as usize).checked_sub(residual.arity()) {
        Some(local) => Some(Term::Var((after.variables.len() + local) as Var)),
        None if var == key => Some(pattern.substitute(&mut place)),
        None => place(var),
    };
    after.residual.goals() == residual.goals().iter().map(|goal| goal.substitute(&mut rename)).collect::<Vec<_>>()
}

/// The nodes that these steps go on to, with the values that they pass.
fn calls(steps: &[Term]) -> impl Iterator<Item = (&Term, &Term)> {
    steps
        .iter()
        .filter_map(|step| if let ("node", [number, values]) = step.parts() { Some((number, values)) } else { None })
}

impl Planner<'_> {
    /// The step that enters the node of a residual. `None` if it cannot be one.
    pub fn node_step(&mut self, Delay { residual, variables: values }: &Delay) -> Option<Term> {
        let Literal::Not(negation) = residual.literal() else { return None };
        let goals = residual.goals();
        if !self.numbers.contains_key(&goals) {
            let switches = switches(negation, residual.arity());
            let is_too_large = self.nodes.len() == MOST_NODES || switches.iter().any(|it| it.cases.len() > MOST_CASES);
            if switches.is_empty() || is_too_large {
                return None;
            }
            let number = self.residuals.len();
            self.nodes.push(Node { number, is_alert: is_alert(negation, residual.arity()), switches });
            self.numbers.insert(goals.clone(), number);
            self.residuals.push(residual.clone());
        }
        Some(Term::app("node", [Term::int(self.numbers[&goals] as i64), variables(values)]))
    }

    /// The answers to a residual whose variable `key` has a constructor.
    async fn resumed(&mut self, residual: &Residual, key: Var, pattern: &Term) -> Result<(Frontier, Vec<Answer>)> {
        let value = |var| if var == key { pattern.clone() } else { Term::Var(var) };
        let mut frontier = self.frontier.sibling(self.frontier.mode(), residual.arity() + pattern.args().len());
        let values = (0..residual.arity() as Var).map(value).collect();
        let answers = frontier.answers_of(Task::Resume(residual.clone(), values)).await?;
        self.spent += STEPS_PER_REWRITING + frontier.steps_spent();
        Ok((frontier, answers))
    }

    /// Whether giving `key` a constructor lets the rewriting do anything.
    async fn matters(&mut self, residual: &Residual, switch: &Switch) -> Result<bool> {
        let other = Term::compound(Symbol::atom("$other"), [Term::Var(residual.arity() as Var)]);
        let cell = constructor(&Term::cons(Term::NIL, Term::NIL), residual.arity());
        let probes = [other, cell, Term::NIL, Term::int(0)];
        for pattern in switch.cases.iter().map(|(pattern, _)| pattern).chain(&probes) {
            let (_, answers) = self.resumed(residual, switch.key, pattern).await?;
            let is_stuck = matches!(&answers[..], [only] if matches!(&only.constraints[..],
                [Constraint::Delay(after)] if is_instance(after, residual, switch.key, pattern)));
            if !is_stuck {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The steps of a case. `None` if it is better left to the rewriting.
    fn case_steps(&mut self, source: &Frontier, answers: &[Answer]) -> Option<Vec<Term>> {
        let [answer] = answers else { return answers.is_empty().then(|| vec![Term::atom("fail")]) };
        let (mut steps, mut last) = (Vec::new(), Vec::new());
        let is_structural = answer.constraints.iter().all(|it| self.structural_step(it, source, &mut steps, &mut last));
        steps.extend(last);
        let has_new_variable = steps.iter().any(|step| step.mentions(|var| var as usize >= source.host_variables()));
        (is_structural && !has_new_variable && answer.roots.is_empty()).then_some(steps)
    }

    /// Works out the cases of all nodes, and gives the list of their terms.
    pub async fn finish_nodes(&mut self) -> Result<Option<Term>> {
        let mut place = 0;
        while let Some(node) = self.nodes.get_mut(place) {
            let residual = self.residuals[node.number].clone();
            for mut switch in std::mem::take(&mut node.switches) {
                if !self.matters(&residual, &switch).await? {
                    continue;
                }
                for (pattern, steps) in &mut switch.cases {
                    let (source, answers) = self.resumed(&residual, switch.key, pattern).await?;
                    *steps = self.case_steps(&source, &answers);
                    if self.spent > limits::PLAN_STEPS {
                        return Ok(None);
                    }
                }
                self.nodes[place].switches.push(switch);
            }
            place += 1;
        }
        self.drop_explosive_cases();
        let is_whole = |it: &Switch| it.is_exhaustive && it.cases.iter().all(|(_, steps)| steps.is_some());
        let is_useful = |it: &Switch| it.cases.iter().any(|(_, steps)| steps.is_some());
        // The rewriting that a node falls back on does not branch.
        let is_worth_it = self.nodes.first().is_none_or(|first| first.switches.iter().any(is_useful))
            && (!self.may_branch() || self.nodes.iter().all(|node| node.switches.iter().all(is_whole)));
        Ok(is_worth_it.then(|| Term::list(self.nodes.iter().map(|node| self.node_term(node)).collect::<Vec<_>>())))
    }

    /// The numbers of the nodes that a node leads to, in one step or more.
    fn reachable(&self, from: &Term) -> Vec<Term> {
        let (mut reached, mut pending) = (Vec::new(), vec![from.clone()]);
        while let Some(number) = pending.pop() {
            let nodes = self.nodes.iter().filter(|node| Term::int(node.number as i64) == number);
            let cases = nodes.flat_map(|node| &node.switches).flat_map(|switch| &switch.cases);
            for (next, _) in cases.flat_map(|(_, steps)| calls(steps.as_deref().unwrap_or_default())) {
                if !reached.contains(next) {
                    reached.push(next.clone());
                    pending.push(next.clone());
                }
            }
        }
        reached
    }

    /// Going round a circle twice with the same part of a value could take exponential time.
    fn drop_explosive_cases(&mut self) {
        let numbers: Arc<[Term]> = self.nodes.iter().map(|node| Term::int(node.number as i64)).collect();
        let reached: Vec<Vec<Term>> = numbers.iter().map(|number| self.reachable(number)).collect();
        for (node, own) in self.nodes.iter_mut().zip(numbers.iter()) {
            let returns =
                |next: &Term| numbers.iter().zip(&reached).any(|(it, led_to)| it == next && led_to.contains(own));
            let keys: Vec<Var> = node.switches.iter().map(|switch| switch.key).collect();
            for (pattern, steps) in node.switches.iter_mut().flat_map(|switch| &mut switch.cases) {
                let circling = calls(steps.as_deref().unwrap_or_default()).filter(|(next, _)| returns(next));
                let passed: Vec<Var> = circling.flat_map(|(_, values)| values.variables()).collect();
                let is_passed_twice = |var: &Var| passed.iter().filter(|other| *other == var).count() > 1;
                if pattern.variables().iter().chain(&keys).any(is_passed_twice) {
                    *steps = None;
                }
            }
        }
    }

    /// `node(Number, Variables, Traits, Switches)`.
    fn node_term(&self, node: &Node) -> Term {
        let own = Term::int(node.number as i64);
        let reached = self.reachable(&own);
        let is_other_circle =
            |other: &Term| matches!(self.reachable(other), it if it.contains(other) && !it.contains(&own));
        let is_nested = reached.contains(&own) && reached.iter().any(is_other_circle);
        let traits = [("alert", node.is_alert), ("nested", is_nested)];
        let rewrite = || Term::list([Term::atom("rewrite")]);
        let switch = |switch: &Switch| {
            let case = |(pattern, steps): &(Term, Option<Vec<Term>>)| {
                Term::app("case", [pattern.clone(), steps.clone().map_or_else(rewrite, Term::list)])
            };
            let otherwise = if switch.is_exhaustive { Term::NIL } else { rewrite() };
            Term::app("switch", [Term::Var(switch.key), Term::list(switch.cases.iter().map(case)), otherwise])
        };
        let parts = [
            own.clone(),
            Term::list((0..self.residuals[node.number].arity() as Var).map(Term::Var)),
            Term::list(traits.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| Term::atom(name))),
            Term::list(node.switches.iter().map(switch)),
        ];
        Term::app("node", parts)
    }
}
