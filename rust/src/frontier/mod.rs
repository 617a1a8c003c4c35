//! The frontier: turns negations in normal form into constraints on the globals, one answer at a time.

mod branch;
mod emit;
mod extract;
mod reify;
mod tell;

use std::sync::Arc;

use crate::definition::Definition;
use crate::goal::Task;
use crate::literal::{Atom, Literal, Module, Negation};
use crate::machine::{Flow, Halt, Machine};
use crate::store::{Mark, Presumption};
use crate::{Constraint, Error, Mode, Residual, Result, Step, Symbol, Term, Type, Visibility};

/// Something that holds on a path through the frontier.
#[derive(Clone)]
pub(crate) enum Told {
    Literal(Literal),
    Call(Arc<Call>),
    /// Exactly one of these holds.
    Choice(Vec<Vec<Told>>),
}

/// An atom that has left its negation.
pub(crate) struct Call {
    atom: Atom,
    inputs: Box<[(Term, Type)]>,
    /// The places of the outputs, each with a type if the property has several subtypes.
    outputs: Box<[(usize, Type)]>,
    may_fail: bool,
}

/// One path through the frontier. Its bindings and types are in the store.
#[derive(Clone, Default)]
pub(crate) struct Path {
    agenda: Vec<Told>,
    /// What could not be rewritten, with the store's clock at the time.
    waiting: Vec<(Literal, u64)>,
    /// How many of the waiting literals are known not to branch.
    barren: usize,
    choices: Vec<Vec<Vec<Told>>>,
    solver_goals: Vec<Term>,
    calls: Vec<Arc<Call>>,
}

impl Path {
    fn push(&mut self, told: impl IntoIterator<Item = Told, IntoIter: DoubleEndedIterator>) {
        self.agenda.extend(told.into_iter().rev());
    }

    fn push_literals(&mut self, literals: impl IntoIterator<Item = Literal, IntoIter: DoubleEndedIterator>) {
        self.push(literals.into_iter().map(Told::Literal));
    }
}

fn not(negation: Negation) -> Literal {
    Literal::Not(Arc::new(negation))
}

impl Machine {
    pub(crate) async fn run(&mut self, task: Task) -> Result<()> {
        match self.answer(task).await {
            Ok(()) => Ok(()),
            Err(Halt::Error(error)) => Err(error),
            Err(Halt::Overflow) => Err(Error::resource("rewriting_steps")),
        }
    }

    async fn answer(&mut self, task: Task) -> Flow<()> {
        let (base, known) = (self.store.mark(), self.host_variables);
        let mut path = Path::default();
        let mut origin = None;
        match task {
            Task::Resume(residual, values) => {
                let literal = residual.instantiate(values, self);
                path.push_literals([if self.mode == Mode::Label { branch::force(&literal) } else { literal }]);
            }
            Task::Tell(literals) => path.push_literals(literals),
            Task::Negate { module, goal, locals } => {
                let scoped = Box::pin(self.scope(&Atom::new(module.clone(), Term::NIL), &goal, &locals)).await?;
                path.push_literals(scoped.outside);
                if !self.settle(&mut path).await? {
                    return Ok(());
                }
                if self.mode == Mode::Inspect {
                    return Box::pin(self.inspect(module, scoped.negation, &path, base)).await;
                }
                if let Some(negation) = scoped.negation {
                    self.trace(|machine| machine.goal_event(&negation));
                    let leaves = self.first_leaves(&negation).await?;
                    path.push_literals(leaves.into_iter().map(not));
                    origin = Some(negation);
                }
            }
        }
        if self.mode == Mode::Simplify {
            return Box::pin(self.answer_with_formula(path, base, known)).await;
        }
        let mut choices: Vec<(Mark, Path, Vec<Vec<Told>>)> = Vec::new();
        loop {
            if self.settle(&mut path).await? {
                match self.choose(&mut path).await? {
                    Some(mut alternatives) => {
                        alternatives.reverse();
                        choices.push((self.store.mark(), std::mem::take(&mut path), alternatives));
                    }
                    None => {
                        let answer = self.emit(&path, base, known, origin.as_ref(), choices.is_empty())?;
                        self.report(Step::Answer(answer)).await;
                    }
                }
            }
            let Some((mark, saved, mut alternatives)) = choices.pop() else { return Ok(()) };
            self.store.undo(mark);
            let taken = alternatives.pop().unwrap_or_else(|| vec![Told::Literal(Literal::not(Vec::new(), Vec::new()))]);
            if !alternatives.is_empty() {
                self.breathe(saved.waiting.len() / 8).await;
                choices.push((mark, saved.clone(), alternatives));
            }
            path = saved;
            path.push(taken);
        }
    }

    /// The normal form of a negation, or the negation itself if that passes a limit.
    async fn leaves(&mut self, negation: &Negation) -> Result<Vec<Negation>> {
        self.steps_left = self.allowance;
        let events = self.events();
        let explored = self.explore(negation).await;
        self.steps_left = usize::MAX;
        match explored {
            Ok(leaves) => Ok(leaves),
            Err(Halt::Error(error)) => Err(error),
            Err(Halt::Overflow) => {
                self.store.lose_presumption();
                self.forget_events(events);
                let body = negation.body.iter().map(|literal| self.store.resolve_literal(literal)).collect();
                Ok(vec![Negation { exhausted: true, ..Negation::new(negation.locals.clone(), body) }])
            }
        }
    }

    /// Judges, once, whether the goal is wholly arithmetic. If so its globals are numbers.
    async fn first_leaves(&mut self, negation: &Negation) -> Result<Vec<Negation>> {
        self.store.presumption = Some(Presumption::default());
        let events = self.events();
        let mut leaves = self.leaves(negation).await?;
        let Presumption { numbers, lost } = self.store.presumption.take().unwrap_or_default();
        let mut numbers: Vec<_> = numbers.into_iter().collect();
        numbers.sort_unstable_by_key(|(var, _)| *var);
        for (var, earlier) in &numbers {
            let presumed = self.store.type_of(*var).clone();
            self.store.reset_type(*var, earlier.clone());
            if !lost {
                self.presumed.insert(*var, presumed.is_integral());
                self.store.narrow(*var, &presumed)?;
            }
        }
        if lost && !numbers.is_empty() {
            self.forget_events(events);
            return Box::pin(self.leaves(negation)).await;
        }
        if numbers.iter().all(|(var, _)| self.store.value(*var).is_none()) {
            leaves.iter_mut().for_each(|leaf| leaf.normal_at = leaf.normal_at.and(Some(self.store.clock())));
        }
        Ok(leaves)
    }

    async fn inspect(&mut self, module: Module, negation: Option<Negation>, path: &Path, base: Mark) -> Flow<()> {
        let mut definition = Definition::new(Visibility::Clauses);
        definition.home = module.clone();
        for literal in negation.iter().flat_map(|negation| &negation.body) {
            if let Literal::Atom(atom) = literal {
                definition.add_clause(&Term::app(":-", [Term::atom("goal"), atom.term.clone()]))?;
            }
        }
        let predicate = self.program.insert((module, Symbol::NIL, 0), definition.into());
        let analysis = self.analyse(&predicate).await;
        let mut answer = self.emit(path, base, self.host_variables, None, true)?;
        answer
            .constraints
            .insert(0, Constraint::Goal(Term::atom(&(!analysis.moded && !analysis.evaluates).to_string())));
        answer.origin = negation.map(|negation| Residual::capture(&not(negation), self, false));
        self.report(Step::Answer(answer)).await;
        Ok(())
    }
}
