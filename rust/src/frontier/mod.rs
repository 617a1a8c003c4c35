//! The frontier: turns negations in normal form into constraints on the globals, one answer at a time.

mod branch;
mod emit;
mod extract;
mod reify;
mod tell;

use std::sync::Arc;

use crate::budget::Budget;
use crate::definition::Definition;
use crate::goal::Task;
use crate::literal::{Atom, Literal, Module, Negation};
use crate::machine::Machine;
use crate::store::{Mark, Presumption};
use crate::{Answer, Constraint, Error, Mode, Residual, Result, Step, Symbol, Term, Type, Visibility, limits};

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
        let base = self.store.mark();
        let mut path = Path::default();
        let mut origin = None;
        if self.mode == Mode::Decide {
            self.store.budget.grant(limits::DECISION_STEPS);
        }
        // What stays delayed if the budget runs out.
        let whole = match task {
            Task::Resume(residual, values) => {
                let literal = residual.instantiate(values, self);
                path.push_literals([if self.mode == Mode::Label { branch::force(&literal) } else { literal.clone() }]);
                if let Literal::Not(negation) = literal { Some((*negation).clone()) } else { None }
            }
            Task::Tell(literals) => {
                path.push_literals(literals);
                None
            }
            Task::Negate { module, goal, locals } => {
                let scoped = Box::pin(self.scope(&Atom::new(module.clone(), Term::NIL), &goal, &locals)).await?;
                path.push_literals(scoped.outside);
                if !self.settle(&mut path).await? {
                    return Ok(());
                }
                if self.mode == Mode::Inspect {
                    return Box::pin(self.inspect(module, scoped.negation, &path, base)).await;
                }
                origin = scoped.negation;
                origin.clone()
            }
        };
        if whole.is_none() {
            // A positive constraint cannot be delayed.
            self.store.budget = Budget::new(self.store.budget.left() + limits::TYPE_QUESTION_STEPS, "type_complexity");
        }
        let (before, mut fallback) = (self.store.mark(), path.clone());
        if let Some(negation) = &origin {
            self.trace(|machine| machine.goal_event(negation));
            let leaves = self.first_leaves(negation).await?;
            path.push_literals(leaves.into_iter().map(not));
        }
        let answers = match (self.few_answers(path, base, origin.as_ref()).await, whole) {
            (Err(error), Some(whole)) if error.is_resource() => {
                self.store.undo(before);
                self.store.level = 0;
                self.store.budget.grant(limits::GOAL_STEPS);
                fallback.waiting.push((not(self.exhausted(&whole)), self.store.clock()));
                let answer = self.emit(&fallback, base, self.host_variables, None, true)?;
                vec![if self.mode == Mode::Simplify { self.answer_of_formula(answer.to_term())? } else { answer }]
            }
            (answers, _) => answers?,
        };
        for answer in answers {
            self.report(Step::Answer(answer)).await;
        }
        Ok(())
    }

    /// The answers of a path. Where they would be a flood, one answer that does not branch.
    async fn few_answers(&mut self, mut path: Path, base: Mark, origin: Option<&Negation>) -> Result<Vec<Answer>> {
        match self.mode {
            Mode::Simplify => return Ok(Vec::from_iter(Box::pin(self.answer_with_formula(path, base)).await?)),
            Mode::Label => self.store.budget.grant(limits::LABEL_STEPS),
            Mode::Branch => {
                let (mark, events) = (self.store.mark(), self.events());
                let withheld = self.store.budget.withhold_all_but(self.store.budget.left() / 3 * 2);
                match self.answers(path.clone(), base, origin).await {
                    Err(error) if error.is_resource() => self.store.budget.grant(withheld),
                    answers => return answers,
                }
                self.store.undo(mark);
                self.forget_events(events);
                (self.store.level, self.mode) = (0, Mode::Post);
            }
            _ => {}
        }
        self.answers(std::mem::take(&mut path), base, origin).await
    }

    /// Takes each way through the choices of a path, depth first.
    async fn answers(&mut self, mut path: Path, base: Mark, origin: Option<&Negation>) -> Result<Vec<Answer>> {
        let mut choices: Vec<(Mark, Path, Vec<Vec<Told>>)> = Vec::new();
        let (mut answers, mut constrained) = (Vec::new(), 0);
        loop {
            if self.settle(&mut path).await? {
                match self.choose(&mut path).await? {
                    Some(mut alternatives) => {
                        alternatives.reverse();
                        choices.push((self.store.mark(), std::mem::take(&mut path), alternatives));
                    }
                    None => {
                        let answer = self.emit(&path, base, self.host_variables, origin, choices.is_empty())?;
                        constrained +=
                            usize::from(answer.constraints.iter().any(|it| !matches!(it, Constraint::Bind(..))));
                        if constrained > limits::CONSTRAINED_ANSWERS && self.mode == Mode::Branch {
                            return Err(Error::resource("answers"));
                        }
                        answers.push(answer);
                    }
                }
            }
            let Some((mark, saved, mut alternatives)) = choices.pop() else {
                answers.last_mut().into_iter().for_each(|answer| answer.last = true);
                return Ok(answers);
            };
            self.store.undo(mark);
            let taken = alternatives.pop().unwrap_or_else(|| vec![Told::Literal(Literal::not(Vec::new(), Vec::new()))]);
            if !alternatives.is_empty() {
                self.store.budget.spend(saved.waiting.len() / 8)?;
                choices.push((mark, saved.clone(), alternatives));
            }
            path = saved;
            path.push(taken);
        }
    }

    /// The negation as it stands, not to be rewritten again until its globals are ground.
    fn exhausted(&self, negation: &Negation) -> Negation {
        let body = negation.body.iter().map(|literal| self.store.resolve_literal(literal)).collect();
        Negation { exhausted: true, ..Negation::new(negation.locals.clone(), body) }
    }

    /// The normal form of a negation, or the negation itself if that would take most of the budget.
    async fn leaves(&mut self, negation: &Negation) -> Result<Vec<Negation>> {
        let events = self.events();
        let withheld = self.store.budget.withhold_all_but(self.store.budget.left() / 8 * 7);
        let explored = self.explore(negation).await;
        self.store.budget.grant(withheld);
        match explored {
            Err(error) if error.is_resource() => {
                self.store.lose_presumption();
                self.forget_events(events);
                Ok(vec![self.exhausted(negation)])
            }
            leaves => leaves,
        }
    }

    /// Judges, once, whether the goal is wholly arithmetic. If so its globals are numbers.
    async fn first_leaves(&mut self, negation: &Negation) -> Result<Vec<Negation>> {
        self.store.presumption = Some(Presumption::default());
        let events = self.events();
        let granted = self.store.budget.left();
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
        if lost && !numbers.is_empty() && !leaves.iter().any(|leaf| leaf.exhausted) {
            self.forget_events(events);
            self.store.budget.grant(granted.saturating_sub(self.store.budget.left()) / 2);
            return Box::pin(self.leaves(negation)).await;
        }
        if numbers.iter().all(|(var, _)| self.store.value(*var).is_none()) {
            leaves.iter_mut().for_each(|leaf| leaf.normal_at = leaf.normal_at.and(Some(self.store.clock())));
        }
        Ok(leaves)
    }

    async fn inspect(
        &mut self,
        module: Module,
        negation: Option<Negation>,
        path: &Path,
        base: Mark,
    ) -> crate::Result<()> {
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
        answer.origin = negation.map(|negation| Residual::capture(&not(negation), self, false, 1));
        self.report(Step::Answer(answer)).await;
        Ok(())
    }
}
