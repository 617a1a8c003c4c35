//! One negation being simplified, a step at a time.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Poll, Waker};

use parking_lot::Mutex;

use super::answer::Answer;
use super::frontier::Frontier;
use super::host::{Mailbox, Reply};
use super::residual::Residual;
use crate::arith::{is_constraint, own_constraint};
use crate::formula::{Literal, Module, Solver};
use crate::program::{Context, Definition, Program, negation_parts};
use crate::term::{Error, Result, Symbol, Term, Var, limits, proper_list, unqualified};
use crate::types::Type;

/// What to make of a negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The frontier: finitely many disjoint answers.
    Branch,
    /// At most one answer. What would need a choice stays delayed.
    Post,
    /// Like `Branch`, but it first unfolds one recursive atom that would have waited.
    Label,
    /// At most one answer, whose one constraint is the whole frontier as a factored goal.
    Simplify,
    /// Like `Post`, with the most effort. For a negation with no globals.
    Decide,
    /// Rewrites nothing. The one answer has the negation as its origin. Its first constraint is `true`
    /// if the goal itself can be called, right, whatever is bound, and otherwise `false`.
    /// The others are the annotations on its globals.
    Inspect,
}

/// What [`Goal::step`] reports.
#[derive(Debug)]
pub enum Step {
    /// The next answer.
    Answer(Answer),
    /// Call [`Goal::supply`], or just step on to leave the predicate opaque.
    NeedDefinition {
        /// The module of the call.
        module: Option<Symbol>,
        /// The predicate's name.
        name: Symbol,
        /// Its arity.
        arity: usize,
    },
    /// Evaluate a ground expression and call [`Goal::supply_value`], or just step on to leave it.
    /// For a comparison the value is `true` or `false`.
    NeedValue(Term),
    /// There is more to do.
    Working,
    /// There is no further answer.
    Done,
}

pub(crate) enum Task {
    Negate { module: Module, goal: Term, locals: Term },
    Tell(Vec<Literal>),
    Resume(Residual, Vec<Term>),
}

enum State {
    Ready(Box<(Frontier, Task)>),
    Running(Pin<Box<dyn Future<Output = Result<()>> + Send>>),
    Ended(Result<()>),
}

/// A negation on its way to its answers. See the [crate] page for an example.
pub struct Goal {
    state: State,
    mailbox: Arc<Mutex<Mailbox>>,
}

fn reserve(frontier: &mut Frontier, count: usize) -> Result<()> {
    if count > limits::VARIABLES {
        return Err(Error::resource("variable_number"));
    }
    frontier.search.store.reserve(count);
    frontier.host_variables = frontier.host_variables.max(count);
    Ok(())
}

impl Goal {
    /// No values of `locals`, a list of `V` or `V:Type`, make `goal` true.
    pub fn new(context: &Context, goal: &Term, locals: &Term, mode: Mode) -> Result<Goal> {
        let frontier = Goal::frontier(context, None, &[goal, locals], mode)?;
        Ok(Goal::ready(frontier, Task::Negate { module: None, goal: goal.clone(), locals: locals.clone() }))
    }

    /// The same from a term: `neg/1,2` in either spelling, `neg_post/1,2`, `neg_eq/3` or `neg_forall/2`.
    /// A module around the term is that of its goals.
    pub fn from_term(context: &Context, negation: &Term, mode: Mode) -> Result<Goal> {
        let frontier = Goal::frontier(context, None, &[negation], mode)?;
        let (module, negation) = match negation.parts() {
            (":", [Term::Symbol(module), inner]) => (Some(Arc::new(module.clone())), inner),
            _ => (None, negation),
        };
        if matches!(negation.parts(), ("neg_forall", [condition, _]) if unqualified(condition).as_var().is_some()) {
            return Err(Error::instantiation().with_hint("the condition is unbound"));
        }
        let (goal, locals) = negation_parts(negation)?;
        Ok(Goal::ready(frontier, Task::Negate { module, goal, locals }))
    }

    /// The term has the type.
    pub fn typed(context: &Context, term: &Term, of: &Type, mode: Mode) -> Result<Goal> {
        let frontier = Goal::frontier(context, None, &[term], mode)?;
        Ok(Goal::ready(frontier, Task::Tell(vec![Literal::Typed(term.clone(), of.clone())])))
    }

    /// A call of `sq/2`, `add/3` or `mul/3` is true.
    pub fn arithmetic(context: &Context, call: &Term, mode: Mode) -> Result<Goal> {
        let frontier = Goal::frontier(context, None, &[call], mode)?;
        let (name, args) = call.parts();
        if !is_constraint(Solver::Own, name, args.len()) {
            return Err(Error::domain("arithmetic_constraint", call));
        }
        let mut literals = Vec::new();
        let plain = args.iter().map(|arg| match arg.parts() {
            (":", [term, of]) => {
                literals.push(Literal::Typed(term.clone(), context.read_type(of)?));
                Ok(term.clone())
            }
            _ => Ok(arg.clone()),
        });
        let plain = plain.collect::<Result<Vec<_>>>()?;
        literals.push(own_constraint(name, &plain));
        Ok(Goal::ready(frontier, Task::Tell(literals)))
    }

    /// Takes up a residual constraint again. `values` lists what its variables now stand for.
    pub fn resume(context: &Context, residual: &Residual, values: &Term, mode: Mode) -> Result<Goal> {
        let frontier = Goal::frontier(context, Some(residual), &[values], mode)?;
        let list = proper_list(values)?;
        if list.len() != residual.arity() {
            return Err(Error::domain("residual_values", values).with_hint("it needs one value for each variable"));
        }
        Ok(Goal::ready(frontier, Task::Resume(residual.clone(), list.into_iter().cloned().collect())))
    }

    fn frontier(context: &Context, residual: Option<&Residual>, inputs: &[&Term], mode: Mode) -> Result<Frontier> {
        let predicates = residual.map(Residual::predicates).unwrap_or_default();
        let mut frontier = Frontier::new(Program { declarations: context.snapshot(), predicates }, mode);
        for input in inputs {
            reserve(&mut frontier, input.var_bound())?;
            frontier.search.store.budget.grant(limits::STEPS_PER_NODE * input.node_count());
        }
        Ok(frontier)
    }

    fn ready(frontier: Frontier, task: Task) -> Goal {
        Goal { mailbox: frontier.search.host.0.clone(), state: State::Ready(Box::new((frontier, task))) }
    }

    fn unstarted(&mut self) -> Result<&mut (Frontier, Task)> {
        match &mut self.state {
            State::Ready(ready) => Ok(ready),
            _ => Err(out_of_order("started_goal")),
        }
    }

    /// Says that a variable is known to have a type. If none is left, there is no answer. Only before the first step.
    pub fn assume(&mut self, var: Var, of: &Type) -> Result<()> {
        self.reserve_variables(var as usize + 1)?;
        let (frontier, task) = self.unstarted()?;
        let known = frontier.search.store.type_of(var).and(of);
        if known.is_empty()? {
            *task = Task::Tell(vec![Literal::not(Vec::new(), Vec::new())]);
        } else {
            frontier.search.store.reset_type(var, known);
        }
        Ok(())
    }

    /// Keeps the numbers below `count` from the variables that answers introduce. Only before the first step.
    pub fn reserve_variables(&mut self, count: usize) -> Result<()> {
        reserve(&mut self.unstarted()?.0, count)
    }

    /// Asks for a trace of the derivation. Only before the first step.
    pub fn record_trace(&mut self) -> Result<()> {
        let search = &mut self.unstarted()?.0.search;
        search.store.trace.start(search.program.declarations.modules.clone());
        Ok(())
    }

    /// Says that the host can run goals. It may then get [`Step::NeedValue`] for `solutions(Goal, Limit)`, where
    /// `Goal` has no effects. The value is the list of the instances of `Goal` that are its solutions, in order.
    /// Step on without one if there are over `Limit`, or on an error. Only before the first step.
    pub fn offer_solutions(&mut self) -> Result<()> {
        self.unstarted()?;
        self.mailbox.lock().runs_goals = true;
        Ok(())
    }

    /// The events recorded so far. `docs/architecture.md` lists their forms.
    pub fn trace(&self) -> Vec<Term> {
        self.mailbox.lock().trace.clone()
    }

    /// How many times an atom has been tested for extraction.
    pub fn extractability_tests(&self) -> usize {
        self.mailbox.lock().extractability_tests
    }

    /// Does a bounded amount of work. After the end or an error, it reports the same again.
    pub fn step(&mut self) -> Result<Step> {
        if let State::Ready(_) = self.state
            && let State::Ready(ready) = std::mem::replace(&mut self.state, State::Ended(Ok(())))
        {
            self.state = State::Running(Box::pin(async move {
                let mut ready = ready;
                let task = std::mem::replace(&mut ready.1, Task::Tell(Vec::new()));
                ready.0.run(task).await
            }));
        }
        if let State::Running(work) = &mut self.state
            && let Poll::Ready(end) = work.as_mut().poll(&mut std::task::Context::from_waker(Waker::noop()))
        {
            self.state = State::Ended(end);
        }
        let mut mailbox = self.mailbox.lock();
        mailbox.reply = None;
        match (mailbox.step.take(), &self.state) {
            (Some(step), _) => Ok(step),
            (None, State::Ended(Err(error))) => Err(error.clone()),
            (None, _) => Ok(Step::Done),
        }
    }

    /// Answers [`Step::NeedDefinition`].
    pub fn supply(&mut self, definition: Arc<Definition>) {
        self.mailbox.lock().reply = Some(Reply::Definition(definition));
    }

    /// Answers [`Step::NeedValue`].
    pub fn supply_value(&mut self, value: Term) {
        self.mailbox.lock().reply = Some(Reply::Value(value));
    }
}

/// The answers, for a host with nothing to supply beyond its [`Context`].
impl Iterator for Goal {
    type Item = Result<Answer>;

    fn next(&mut self) -> Option<Result<Answer>> {
        loop {
            match self.step() {
                Ok(Step::Answer(answer)) => return Some(Ok(answer)),
                Ok(Step::Done) => return None,
                Ok(_) => {}
                Err(error) => {
                    self.state = State::Ended(Ok(()));
                    return Some(Err(error));
                }
            }
        }
    }
}

fn out_of_order(what: &str) -> Error {
    let formal = [Term::atom("modify"), Term::atom("goal"), Term::atom(what)];
    Error::new(Term::app("permission_error", formal))
}
