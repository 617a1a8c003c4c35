//! The frontier: turns negations in normal form into constraints on the globals, one answer at a time.

use rustc_hash::FxHashMap;

use super::answer::{Answer, Constraint};
use super::goal::{Mode, Step, Task};
use super::path::Path;
use super::residual::{Lineage, Residual};
use super::search::Search;
use crate::formula::{Atom, Literal, Mark, Module, Negation, Presumption, not};
use crate::program::{Definition, Program, Visibility};
use crate::rules::{ExtractionRecord, Told, force};
use crate::term::{Budget, Error, Result, Symbol, Term, Var, limits};

/// The state of one goal, above its search.
pub struct Frontier {
    pub(super) search: Search,
    pub(super) mode: Mode,
    /// Variables below this number are the host's.
    pub(super) host_variables: usize,
    /// The globals that were taken for numbers, since the goal is wholly arithmetic: whether for integers.
    pub(super) presumed: FxHashMap<Var, bool>,
    /// What the residual that this goal takes up passes on to its successors.
    pub(super) lineage: Lineage,
    pub(super) extractions: ExtractionRecord,
}

impl Frontier {
    pub(super) fn new(program: Program, mode: Mode) -> Frontier {
        let (presumed, lineage, extractions) = Default::default();
        Frontier {
            search: Search::new(program, mode == Mode::Decide),
            mode,
            host_variables: 0,
            presumed,
            lineage,
            extractions,
        }
    }

    /// Reports each answer to the host.
    pub(super) async fn run(&mut self, task: Task) -> Result<()> {
        let answers = self.answers_of(task).await;
        {
            let mut mailbox = self.search.host.0.lock();
            (mailbox.trace, mailbox.extractability_tests) = (self.search.store.trace.events(), self.extractions.tests);
        }
        self.report(answers?).await;
        Ok(())
    }

    pub async fn report(&mut self, answers: Vec<Answer>) {
        for answer in answers {
            self.search.host.report(Step::Answer(answer)).await;
        }
    }

    pub async fn answers_of(&mut self, task: Task) -> Result<Vec<Answer>> {
        let base = self.search.store.mark();
        let mut path = Path::default();
        let mut origin = None;
        if self.mode == Mode::Decide {
            self.search.store.budget.grant(limits::DECISION_STEPS);
        }
        // What stays delayed if the budget runs out.
        let whole = match task {
            Task::Resume(residual, values) => {
                let literal = residual.instantiate(values, self);
                path.push_literals([if self.mode == Mode::Label { force(&literal) } else { literal.clone() }]);
                if let Literal::Not(negation) = literal { Some((*negation).clone()) } else { None }
            }
            Task::Tell(literals) => {
                if let (Mode::Label, [Literal::Typed(Term::Var(var), of)]) = (self.mode, &literals[..]) {
                    path.choices.extend(self.constructor_cases(*var, of)?);
                }
                path.push_literals(literals);
                None
            }
            Task::Negate { module, goal, locals } => {
                let scoped = Box::pin(self.search.scope(&Atom::new(module.clone(), Term::NIL), &goal, &locals)).await?;
                path.push_literals(scoped.outside);
                if !self.settle(&mut path).await? {
                    return Ok(Vec::new());
                }
                if self.mode == Mode::Inspect {
                    return Box::pin(self.inspect(module, scoped.negation, &path, base))
                        .await
                        .map(|answer| vec![answer]);
                }
                origin = scoped.negation;
                origin.clone()
            }
        };
        if whole.is_none() {
            // A positive constraint cannot be delayed.
            self.search.store.budget =
                Budget::new(self.search.store.budget.left() + limits::TYPE_QUESTION_STEPS, "type_complexity");
        }
        let (before, mut fallback) = (self.search.store.mark(), path.clone());
        if let Some(negation) = &origin {
            self.search.store.note_goal(negation);
            let mut leaves = self.first_leaves(negation).await?;
            let runs_at_once =
                |leaf: &Negation| leaf.globals.is_empty() && leaf.body.iter().any(|it| it.any_atom(&|_| true));
            if self.mode == Mode::Simplify && leaves.iter().any(runs_at_once) {
                // A formula has no origin to fall back on, should such a part raise out of its turn.
                leaves = vec![self.exhausted(negation)];
            }
            path.push_literals(leaves.into_iter().map(not));
        }
        match (self.few_answers(path, base, origin.as_ref()).await, whole) {
            (Err(error), Some(whole)) if error.is_resource() => {
                self.search.store.undo(before);
                self.search.store.level = 0;
                self.search.store.budget.grant(limits::GOAL_STEPS);
                fallback.waiting.push((not(self.exhausted(&whole)), self.search.store.clock()));
                let answer = self.emit(&fallback, base, self.host_variables, None, true)?;
                Ok(vec![if self.mode == Mode::Simplify { self.answer_of_formula(answer.to_term())? } else { answer }])
            }
            (answers, _) => answers,
        }
    }

    /// The answers of a path. Where they would be a flood, one answer that does not branch.
    async fn few_answers(&mut self, mut path: Path, base: Mark, origin: Option<&Negation>) -> Result<Vec<Answer>> {
        match self.mode {
            Mode::Simplify => return Ok(Vec::from_iter(Box::pin(self.answer_with_formula(path, base)).await?)),
            Mode::Label => self.search.store.budget.grant(limits::LABEL_STEPS),
            Mode::Branch => {
                let (mark, events) = (self.search.store.mark(), self.search.store.trace.len());
                let withheld = self.search.store.budget.withhold_all_but(self.search.store.budget.left() / 3 * 2);
                match self.answers(path.clone(), base, origin).await {
                    Err(error) if error.is_resource() => self.search.store.budget.grant(withheld),
                    answers => return answers,
                }
                self.search.store.undo(mark);
                self.search.store.trace.truncate(events);
                (self.search.store.level, self.mode) = (0, Mode::Post);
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
                match self.choose(&mut path)? {
                    Some(mut alternatives) => {
                        alternatives.reverse();
                        choices.push((self.search.store.mark(), std::mem::take(&mut path), alternatives));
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
            self.search.store.undo(mark);
            let taken = alternatives.pop().unwrap_or_else(|| vec![Told::Literal(Literal::not(Vec::new(), Vec::new()))]);
            if !alternatives.is_empty() {
                self.search.store.budget.spend(saved.waiting.len() / 8)?;
                choices.push((mark, saved.clone(), alternatives));
            }
            path = saved;
            path.push(taken);
        }
    }

    /// The negation as it stands, not to be rewritten again until its globals are ground.
    fn exhausted(&self, negation: &Negation) -> Negation {
        let body = negation.body.iter().map(|literal| self.search.store.resolve_literal(literal)).collect();
        Negation { exhausted: true, implied: negation.implied, ..Negation::new(negation.locals.clone(), body) }
    }

    /// The normal form of a negation, or the negation itself if that would take most of the budget.
    pub(super) async fn leaves(&mut self, negation: &Negation) -> Result<Vec<Negation>> {
        let events = self.search.store.trace.len();
        let withheld = self.search.store.budget.withhold_all_but(self.search.store.budget.left() / 8 * 7);
        let explored = self.search.explore(negation).await;
        self.search.store.budget.grant(withheld);
        match explored {
            Err(error) if error.is_resource() => {
                self.search.store.lose_presumption();
                self.search.store.trace.truncate(events);
                Ok(vec![self.exhausted(negation)])
            }
            Ok(leaves) if self.is_tangle(&leaves) => {
                self.search.store.lose_presumption();
                self.search.store.trace.truncate(events);
                Ok(vec![Negation { is_retried: true, ..self.exhausted(negation) }])
            }
            leaves => leaves,
        }
    }

    /// A recursion under a condition splits again at each step, and each copy wakes at each binding. Past a
    /// few copies it is cheaper to derive them anew from the whole, which fails just as early.
    fn is_tangle(&mut self, leaves: &[Negation]) -> bool {
        let is_recursive = |atom: &Atom| atom.predicate().and_then(|it| it.analysis()).is_some_and(|it| it.recursive);
        let recurs = |literal: &Literal| literal.any_atom(&is_recursive);
        let is_conditional = |leaf: &&Negation| leaf.body.len() > 1 && leaf.body.iter().any(recurs);
        let count = leaves.iter().filter(is_conditional).count();
        if count < 2 || matches!(self.mode, Mode::Label | Mode::Decide) {
            return false;
        }
        let copies = self.lineage.copies.saturating_mul(count);
        if copies <= limits::CONDITIONAL_RECURSIONS {
            self.lineage.copies = copies;
        }
        copies > limits::CONDITIONAL_RECURSIONS
    }

    /// Judges, once, whether the goal is wholly arithmetic. If so its globals are numbers.
    async fn first_leaves(&mut self, negation: &Negation) -> Result<Vec<Negation>> {
        self.search.store.presumption = Some(Presumption::default());
        let events = self.search.store.trace.len();
        let granted = self.search.store.budget.left();
        let mut leaves = self.leaves(negation).await?;
        let Presumption { numbers, lost } = self.search.store.presumption.take().unwrap_or_default();
        let mut numbers: Vec<_> = numbers.into_iter().collect();
        numbers.sort_unstable_by_key(|(var, _)| *var);
        for (var, earlier) in &numbers {
            let presumed = self.search.store.type_of(*var).clone();
            self.search.store.reset_type(*var, earlier.clone());
            if !lost {
                self.presumed.insert(*var, presumed.is_integral());
                self.search.store.narrow(*var, &presumed)?;
            }
        }
        if lost && !numbers.is_empty() && !leaves.iter().any(|leaf| leaf.exhausted) {
            self.search.store.trace.truncate(events);
            self.search.store.budget.grant(granted.saturating_sub(self.search.store.budget.left()) / 2);
            return Box::pin(self.leaves(negation)).await;
        }
        if numbers.iter().all(|(var, _)| self.search.store.value(*var).is_none()) {
            leaves.iter_mut().for_each(|leaf| leaf.normal_at = leaf.normal_at.and(Some(self.search.store.clock())));
        }
        Ok(leaves)
    }

    async fn inspect(&mut self, module: Module, negation: Option<Negation>, path: &Path, base: Mark) -> Result<Answer> {
        let mut definition = Definition::new(Visibility::Clauses);
        definition.home = module.clone();
        for literal in negation.iter().flat_map(|negation| &negation.body) {
            if let Literal::Atom(atom) = literal {
                definition.add_clause(&Term::app(":-", [Term::atom("goal"), atom.term.clone()]))?;
            }
        }
        let predicate = self.search.program.insert((module, Symbol::NIL, 0), definition.into());
        let analysis = self.search.analyse(&predicate).await;
        let mut answer = self.emit(path, base, self.host_variables, None, true)?;
        answer
            .constraints
            .insert(0, Constraint::Goal(Term::atom(&(!analysis.moded && !analysis.evaluates).to_string())));
        answer.origin = negation.map(|negation| Residual::capture(&not(negation), self, false, 1));
        Ok(answer)
    }
}
