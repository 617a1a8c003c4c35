//! Tabling: each answer of a call once, by the least model.
//!
//! An [`Evaluation`] works out one call, and the tabled calls that it needs, as SLG resolution does
//! (Chen and Warren, "Tabled Evaluation with Delaying for General Logic Programs"): a goal that calls
//! a table is put aside, and resumed with each of its answers. It stops at every answer of its first
//! call, so a table may be infinite.
//!
//! A goal cannot be put aside in front of a cut, or within a negation or `findall/3`. There the call
//! gets an evaluation of its own. If that needs itself in turn, there is no least model, and that is an error.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::Predicate;
use super::loops::Lineage;
use super::procedures::Program;
use super::run::{Run, Task};
use super::{questions, undecided, within_capacity};
use crate::program::cuts;
use crate::{Mode, Result, Term};

/// Tables are known by their places in [`Tables::tables`].
#[derive(Clone)]
pub enum Request {
    Call(Term, Arc<Predicate>),
    /// Unifies the goal with the answers of a table from this one on.
    Read {
        goal: Term,
        table: usize,
        next: usize,
    },
    /// Adds the goal, as it now is, to a table.
    Answer(Term, usize),
}

struct Table {
    call: Term,
    /// Each is `Call-Goal`, with the goal that restores its constraints.
    answers: Vec<Term>,
    known: FxHashSet<Term>,
    consumers: Vec<Consumer>,
    is_complete: bool,
    /// The evaluation whose first call this is, unless it is over or under way.
    paused: Option<Box<(Evaluation, Run)>>,
}

/// A goal that was put aside.
struct Consumer {
    /// `goals(Call, Rest, Answer)-Goal`, with the goal that restores its constraints.
    goals: Term,
    /// One for each goal in the list `Rest`, so that a loop which passes through here is still found.
    lineages: Vec<Lineage>,
    /// The table to which it adds `Answer`.
    serves: usize,
    answers_taken: usize,
}

enum Work {
    Start(usize, Arc<Predicate>),
    /// Gives a table's next answer to one of its consumers.
    Resume {
        table: usize,
        consumer: usize,
    },
}

struct Evaluation {
    first: usize,
    tables: FxHashMap<Term, usize>,
    queue: VecDeque<Work>,
}

#[derive(Default)]
pub struct Tables {
    tables: Vec<Table>,
    /// The tables that any run may read: those that are complete, or the first of an evaluation.
    readable: FxHashMap<Term, usize>,
    /// The evaluations under way, innermost last, each with the run that waits for its next answer.
    active: Vec<(Evaluation, Run)>,
    stored: usize,
}

/// What is left to do after a call, as a consumer with no constraints yet; unless a task needs the run's choices.
fn consumer_of(call: &Term, run: &Run) -> Option<Consumer> {
    let (mut goals, mut lineages) = (Vec::new(), Vec::new());
    for task in run.tasks.iter() {
        match task {
            Task::Call(goal, scope) if !cuts(goal) => {
                goals.push(goal.clone());
                lineages.push(scope.lineage.clone());
            }
            Task::Report(..) | Task::Propagate(_) => {}
            Task::Tabled(Request::Answer(answer, table)) => {
                let goals = Term::app("goals", [call.clone(), Term::list(goals), answer.clone()]);
                return Some(Consumer { goals, lineages, serves: *table, answers_taken: 0 });
            }
            _ => return None,
        }
    }
    None
}

/// Unifies a goal with a stored answer, and restores that answer's constraints.
fn take_answer(run: &mut Run, goal: &Term, answer: &Term) {
    let answer = run.bindings.import(answer);
    run.push_opaque(answer.args()[1].clone(), Lineage::default());
    run.unify(goal, &answer.args()[0]);
}

/// The term with its constraints, to be stored; `None` if the run's other constraints have no solution.
fn stored_form(term: &Term, run: &Run, program: &mut Program) -> Result<Option<Term>> {
    program.time += u64::from(term.open_size().min(1 << 10)) / 2;
    let others = run.bindings.goals_apart_from(term);
    let why = "a table needs to know whether these constraints have a solution";
    let holds = questions::satisfiable(program, &others, Mode::Decide)?;
    let holds = holds.ok_or_else(|| undecided(Term::join(",", "true", others), why))?;
    Ok(holds.then(|| run.bindings.export_with_goals(term)))
}

impl Tables {
    pub fn is_idle(&self) -> bool {
        self.active.is_empty()
    }

    pub fn serve(&mut self, request: Request, run: &mut Run, program: &mut Program) -> Result<()> {
        within_capacity(self.stored, "table_space")?;
        match request {
            Request::Call(goal, predicate) => self.call(goal, predicate, run, program),
            Request::Read { goal, table, next } => self.read(goal, table, next, run),
            Request::Answer(goal, table) => {
                run.fail();
                stored_form(&goal, run, program)?.into_iter().for_each(|answer| self.add_answer(answer, table, run));
                Ok(())
            }
        }
    }

    fn new_table(&mut self, call: &Term) -> usize {
        let (answers, known, consumers) = Default::default();
        self.tables.push(Table { call: call.clone(), answers, known, consumers, is_complete: false, paused: None });
        self.stored += 2 + call.open_size() as usize;
        self.tables.len() - 1
    }

    fn call(&mut self, goal: Term, predicate: Arc<Predicate>, run: &mut Run, program: &mut Program) -> Result<()> {
        let call = run.bindings.export(&goal);
        let readable = self.readable.get(&call).copied();
        if !readable.is_some_and(|table| self.tables[table].is_complete)
            && !self.is_idle()
            && let Some(consumer) = consumer_of(&goal, run)
        {
            if let Some(goals) = stored_form(&consumer.goals, run, program)? {
                self.put_aside(call, predicate, Consumer { goals, ..consumer });
            }
            run.fail();
            return Ok(());
        }
        let table = readable.unwrap_or_else(|| {
            let first = self.new_table(&call);
            let tables = FxHashMap::from_iter([(call.clone(), first)]);
            let evaluation = Evaluation { first, tables, queue: VecDeque::from([Work::Start(first, predicate)]) };
            self.tables[first].paused = Some(Box::new((evaluation, Run::default())));
            self.readable.insert(call, first);
            first
        });
        run.tasks.push(Task::Tabled(Request::Read { goal, table, next: 0 }));
        Ok(())
    }

    fn evaluation(&mut self) -> &mut Evaluation {
        &mut self.active.last_mut().expect("only an evaluation has such work").0
    }

    fn put_aside(&mut self, call: Term, predicate: Arc<Predicate>, consumer: Consumer) {
        let table = self.evaluation().tables.get(&call).copied().unwrap_or_else(|| {
            let table = self.new_table(&call);
            self.evaluation().tables.insert(call, table);
            self.evaluation().queue.push_back(Work::Start(table, predicate));
            table
        });
        self.stored += 1 + consumer.goals.open_size() as usize / 4;
        self.tables[table].consumers.push(consumer);
        if !self.tables[table].answers.is_empty() {
            let consumer = self.tables[table].consumers.len() - 1;
            self.evaluation().queue.push_back(Work::Resume { table, consumer });
        }
    }

    fn read(&mut self, goal: Term, table: usize, next: usize, run: &mut Run) -> Result<()> {
        let Table { call, answers, is_complete, paused, .. } = &mut self.tables[table];
        let read_from = |next| Task::Tabled(Request::Read { goal: goal.clone(), table, next });
        if let Some(answer) = answers.get(next) {
            if next + 1 < answers.len() || !*is_complete {
                run.or_else(read_from(next + 1));
            }
            take_answer(run, &goal, answer);
        } else if *is_complete {
            run.fail();
        } else {
            let needs_itself =
                || undecided(call.clone(), "it depends on itself through a negation, a cut or findall/3");
            let (evaluation, own_run) = *paused.take().ok_or_else(needs_itself)?;
            run.tasks.push(read_from(next));
            self.active.push((evaluation, std::mem::replace(run, own_run)));
        }
        Ok(())
    }

    fn add_answer(&mut self, answer: Term, place: usize, run: &mut Run) {
        let table = &mut self.tables[place];
        if table.is_complete || !table.known.insert(answer.clone()) {
            return;
        }
        self.stored += 1 + answer.open_size() as usize;
        // The others are in the queue already.
        let is_idle = |consumer: &usize| table.consumers[*consumer].answers_taken == table.answers.len();
        let idle: Vec<usize> = (0..table.consumers.len()).filter(is_idle).collect();
        run.bindings.charge(table.consumers.len() / 8);
        table.answers.push(answer);
        if table.call.is_ground() {
            self.complete(place);
        }
        let evaluation = self.evaluation();
        evaluation.queue.extend(idle.into_iter().map(|consumer| Work::Resume { table: place, consumer }));
        if evaluation.first == place
            && let Some((evaluation, waiting)) = self.active.pop()
        {
            let (own_run, table) = (std::mem::replace(run, waiting), &mut self.tables[place]);
            table.paused = (!table.is_complete).then(|| Box::new((evaluation, own_run)));
        }
    }

    fn complete(&mut self, place: usize) {
        let table = &mut self.tables[place];
        (table.is_complete, table.known) = (true, FxHashSet::default());
        self.readable.insert(table.call.clone(), place);
    }

    /// Gives the innermost evaluation's run, which is exhausted, its next work. If there is none,
    /// the evaluation's tables are complete, and the run that waited goes on.
    pub fn next_work(&mut self, run: &mut Run) {
        *run = Run::default();
        match self.evaluation().queue.pop_front() {
            Some(Work::Start(table, predicate)) => {
                let goal = run.bindings.import(&self.tables[table].call);
                run.tasks.push(Task::Tabled(Request::Answer(goal.clone(), table)));
                run.try_clauses(goal, predicate, Lineage::default());
            }
            Some(work @ Work::Resume { table, consumer }) => {
                let Table { answers, consumers, .. } = &mut self.tables[table];
                let Consumer { goals, lineages, serves, answers_taken } = &mut consumers[consumer];
                let goals = run.bindings.import(goals);
                let (parts, constraints) = (goals.args()[0].args(), &goals.args()[1]);
                run.tasks.push(Task::Tabled(Request::Answer(parts[2].clone(), *serves)));
                for (goal, lineage) in parts[1].list_prefix().0.into_iter().zip(lineages).rev() {
                    run.push_opaque(goal.clone(), lineage.clone());
                }
                run.push_opaque(constraints.clone(), Lineage::default());
                take_answer(run, &parts[0], &answers[*answers_taken]);
                *answers_taken += 1;
                if *answers_taken < answers.len() {
                    self.evaluation().queue.push_back(work);
                }
            }
            None => {
                let Some((evaluation, waiting)) = self.active.pop() else { return };
                for table in evaluation.tables.into_values() {
                    self.complete(table);
                    self.tables[table].consumers = Vec::new();
                }
                *run = waiting;
            }
        }
    }
}
