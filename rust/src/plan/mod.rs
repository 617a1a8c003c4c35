//! Compiles a negation into a plan, which a host runs for any values of its variables.
//!
//! A plan is the rewriting's own answer for variables of which nothing is known. That answer holds
//! for all their values, since a negation means the same in any goal order.

mod dual;
mod fold;
mod node;
mod run;

use crate::solve::{Constraint, Frontier, Goal, Task};
use crate::term::{Error, Result, Term};

use dual::Kind;

enum Request {
    Run,
    Dual(Vec<Kind>),
    Properties,
}

impl Request {
    fn read(term: &Term) -> Option<Request> {
        match term.parts() {
            ("run", []) => Some(Request::Run),
            ("properties", []) => Some(Request::Properties),
            ("dual", [kinds]) => kinds.as_list()?.into_iter().map(Kind::read).collect::<Option<_>>().map(Request::Dual),
            _ => None,
        }
    }
}

impl Goal {
    /// Asks for a plan in place of the answers. `request` is `run`, `dual(Kinds)` or `properties`.
    ///
    /// There is then no answer if there is no plan, and otherwise one. Its first constraint is the plan as a
    /// term, and the others are the residuals that the plan refers to by number. `docs/plans.md` gives the
    /// forms. Only before the first step.
    pub fn compile(&mut self, request: &Term) -> Result<()> {
        let request = Request::read(request).ok_or_else(|| Error::domain("plan_request", request))?;
        self.take_over(|mut frontier, task| async move {
            let plan = compile(&mut frontier, task, request).await?;
            let answer = plan.map(|constraints| frontier.answer_of(constraints));
            frontier.report(Vec::from_iter(answer)).await;
            Ok(())
        })
    }
}

async fn compile(frontier: &mut Frontier, task: Task, request: Request) -> Result<Option<Vec<Constraint>>> {
    let alone = |plan: Option<Term>| plan.map(|plan| vec![Constraint::Goal(plan)]);
    match request {
        Request::Run => run::ground_run(frontier, task).await.map(alone),
        Request::Properties => run::properties(frontier, task).await.map(alone),
        Request::Dual(kinds) => dual::dual(frontier, task, kinds).await,
    }
}
