//! The part of a plan for open globals: the steps that post the negation's answer.

use rustc_hash::FxHashMap;

use super::fold::Folder;
use super::node::{Node, keys_of_mixture};
use crate::formula::{Library, Literal, Negation, Solver, not};
use crate::solve::{Answer, Constraint, Delay, Frontier, Mode, Residual, Task, Typing};
use crate::term::{Result, Term, Var, VarSet};
use crate::types::INTEGER;

/// A type that excludes no more patterns than this becomes disequalities, which cost the host less.
const MOST_PATTERNS: usize = 4;
const MOST_STEPS: usize = 128;
/// The most variables with domains, each pair of which must be checked for being one variable.
const MOST_DOMAINS: usize = 8;

/// What a host will check of a variable's value before it runs the dual.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Term,
    /// An unbound variable with no type.
    Variable,
    Integer,
    /// An unbound variable of CLP(FD).
    Domain,
}

const KINDS: [(&str, Kind); 4] =
    [("term", Kind::Term), ("variable", Kind::Variable), ("integer", Kind::Integer), ("domain", Kind::Domain)];

impl Kind {
    pub fn read(term: &Term) -> Option<Kind> {
        KINDS.iter().find(|(name, _)| term.parts() == (*name, &[])).map(|(_, kind)| *kind)
    }

    fn guard(self, var: Var) -> Term {
        let name = KINDS.iter().find(|(_, kind)| *kind == self).map_or("", |(name, _)| name);
        Term::app(name, [Term::Var(var)])
    }
}

pub struct Planner<'a> {
    pub frontier: &'a mut Frontier,
    /// What the steps refer to by number.
    pub residuals: Vec<Residual>,
    pub nodes: Vec<Node>,
    /// The number of each node's residual, by its goals.
    pub numbers: FxHashMap<Vec<Term>, usize>,
    /// The steps that working out the nodes has taken.
    pub spent: usize,
}

pub fn variables(vars: &[Var]) -> Term {
    Term::list(vars.iter().copied().map(Term::Var))
}

/// `dual(Guards, Alternatives, Nodes)`, and its residuals. It is as general as can be: the kinds are relied on
/// only where the answer needs arithmetic.
pub async fn dual(frontier: &mut Frontier, task: Task, kinds: Vec<Kind>) -> Result<Option<Vec<Constraint>>> {
    let general = vec![Kind::Term; kinds.len()];
    let attempts = [(!kinds.contains(&Kind::Domain)).then_some(&general), (kinds != general).then_some(&kinds)];
    for kinds in attempts.into_iter().flatten() {
        let (residuals, nodes, numbers) = Default::default();
        let mut planner = Planner { frontier, residuals, nodes, numbers, spent: 0 };
        if let Some(plan) = planner.plan(task.clone(), kinds).await? {
            let delay = |residual| Constraint::Delay(Delay { residual, variables: Vec::new() });
            return Ok(Some(
                [Constraint::Goal(plan)].into_iter().chain(planner.residuals.into_iter().map(delay)).collect(),
            ));
        }
    }
    Ok(None)
}

impl Planner<'_> {
    async fn plan(&mut self, task: Task, kinds: &[Kind]) -> Result<Option<Term>> {
        let of_kind = |kind| (0..kinds.len() as Var).filter(move |var| kinds[*var as usize] == kind);
        let mut root = self.frontier.sibling(self.frontier.mode(), kinds.len().max(self.frontier.host_variables()));
        of_kind(Kind::Integer).chain(of_kind(Kind::Domain)).for_each(|var| root.assume(var, &INTEGER));
        let is_posted = matches!(task, Task::Resume(..));
        let answers = root.answers_of(task).await?;
        let mut guards: Vec<Term> = kinds.iter().zip(0..).map(|(kind, var)| kind.guard(var)).collect();
        let mut alternatives = Vec::new();
        for answer in &answers {
            let Some(steps) = self.root_steps(answer, &root, kinds, &mut guards) else { return Ok(None) };
            alternatives.push(Term::list(steps));
            // The rewriting does more with a recursion among other goals when it sees them all at once.
            let keys = answer.constraints.iter().flat_map(keys_of_mixture).collect::<VarSet>().into_vec();
            guards.extend((!keys.is_empty() && !is_posted).then(|| Term::app("unbound", [variables(&keys)])));
        }
        // With particular values the rewriting would often find that there is no choice to make.
        let domains: Vec<Var> = of_kind(Kind::Domain).collect();
        if answers.len() > 1 && (domains.is_empty() || !self.residuals.is_empty()) || domains.len() > MOST_DOMAINS {
            return Ok(None);
        }
        for (place, var) in domains.iter().enumerate() {
            guards.extend(domains[..place].iter().map(|other| Term::app("distinct", [*other, *var].map(Term::Var))));
        }
        let Some(nodes) = self.finish_nodes().await? else { return Ok(None) };
        Ok(Some(Term::app("dual", [Term::list(guards), Term::list(alternatives), nodes])))
    }

    fn root_steps(
        &mut self,
        answer: &Answer,
        root: &Frontier,
        kinds: &[Kind],
        guards: &mut Vec<Term>,
    ) -> Option<Vec<Term>> {
        let mut steps = Vec::new();
        if let Some(origin) = &answer.origin {
            steps.push(self.reference("origin", origin));
        }
        let mut folder = Folder::new(kinds, answer.unused_variable);
        let kind = |var: &Var| kinds.get(*var as usize).copied();
        let mut last = Vec::new();
        for constraint in &answer.constraints {
            match constraint {
                Constraint::Type(Typing { var, of, .. }) if matches!(kind(var)?, Kind::Integer | Kind::Domain) => {
                    let (within, _) = of.as_constraint(Solver::Integers, &Term::Var(*var))?;
                    steps.extend(folder.steps(&root.library_goal(Library::Solver(Solver::Integers), within)));
                }
                Constraint::Type(Typing { var, of, solver: Some(Solver::Integers), presumed }) => {
                    (kind(var)? == Kind::Variable).then_some(())?;
                    let parts = [Term::Var(*var), of.to_term(), Term::atom(&presumed.to_string())];
                    steps.push(Term::app("integer_type", parts));
                }
                Constraint::Goal(goal) => {
                    (!goal.mentions(|var| kind(&var) == Some(Kind::Term))).then_some(())?;
                    steps.extend(folder.steps(goal));
                }
                Constraint::Delay(delay) if !self.structural_step(constraint, root, &mut steps, &mut last) => {
                    // Only the rewriting can make use of a value, so the dual is for when there is none.
                    delay.variables.iter().all(|var| kind(var) == Some(Kind::Variable)).then_some(())?;
                    guards.push(Term::app("unbound", [variables(&delay.variables)]));
                    steps.push(self.reference("delay", delay));
                }
                Constraint::Delay(_) => {}
                _ => self.structural_step(constraint, root, &mut steps, &mut last).then_some(())?,
            }
        }
        if let Some(whole) = answer.origin.as_ref().or(answer.constraints.iter().find_map(waiting)) {
            guards.push(Term::app("open", [variables(&whole.variables)]));
        }
        steps.extend(last);
        (answer.roots.is_empty() && steps.len() <= MOST_STEPS).then_some(steps)
    }

    /// Adds the steps of a constraint that needs no solver, and says whether it is one. Types go `last`,
    /// since a typed variable sends each later step to the rewriting.
    pub fn structural_step(
        &mut self,
        constraint: &Constraint,
        source: &Frontier,
        steps: &mut Vec<Term>,
        last: &mut Vec<Term>,
    ) -> bool {
        match constraint {
            Constraint::Type(Typing { var, of, solver: None, presumed: false }) => {
                let subject = Term::Var(*var);
                let Some(patterns) = of.excluded_patterns(MOST_PATTERNS, &mut source.unused_variable()) else {
                    last.push(Term::app("type", [subject, of.to_term()]));
                    return true;
                };
                patterns.into_iter().all(|(pattern, locals)| {
                    let body = vec![Literal::Equal(subject.clone(), pattern)];
                    let excluded = not(Negation { assumptions: 1, ..Negation::new(locals, body) });
                    let delay = Constraint::Delay(Residual::capture(&excluded, source, true, 1));
                    self.structural_step(&delay, source, steps, last)
                })
            }
            Constraint::Delay(delay) => {
                let step = match delay.residual.literal() {
                    Literal::Not(negation) if negation.exhausted || negation.implied => None,
                    Literal::Not(negation) if delay.residual.is_disequality() => {
                        Some(differ(negation, &delay.variables))
                    }
                    _ if delay.residual.waits_for_ground() => Some(self.reference("wait", delay)),
                    _ => self.node_step(delay),
                };
                step.map(|step| steps.push(step)).is_some()
            }
            _ => false,
        }
    }

    fn reference(&mut self, name: &str, delay: &Delay) -> Term {
        self.residuals.push(delay.residual.clone());
        Term::app(name, [Term::int(self.residuals.len() as i64 - 1), variables(&delay.variables)])
    }

    pub fn may_branch(&self) -> bool {
        self.frontier.mode() != Mode::Post
    }
}

fn waiting(constraint: &Constraint) -> Option<&Delay> {
    match constraint {
        Constraint::Delay(delay) if delay.residual.literal().any_atom(&|_| true) => Some(delay),
        _ => None,
    }
}

fn differ(negation: &Negation, variables: &[Var]) -> Term {
    let side = |terms: Vec<&Term>| {
        let renamed = |term: &&Term| term.substitute(&mut |var| variables.get(var as usize).copied().map(Term::Var));
        if let [only] = &terms[..] { renamed(only) } else { Term::list(terms.iter().map(renamed)) }
    };
    let (lefts, rights) = negation.equations().unzip();
    Term::app("differ", [side(lefts), side(rights)])
}
