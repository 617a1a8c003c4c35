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

#[cfg(test)]
mod tests {
    use crate::testing::plan;

    const PROGRAM: &str = "
        barred(guest, write). barred(vault, _).
        has(X, [X|_]). has(X, [_|Xs]) :- has(X, Xs).
        edge(a, b). path(X, Y) :- edge(X, Y). path(X, Y) :- edge(X, Z), path(Z, Y).";

    #[test]
    fn facts_become_disequalities() {
        assert_eq!(
            plan(PROGRAM, "neg_post(barred(U, A))", "dual([term, term])"),
            "dual([term(U),term(A)],[[differ(U,vault),differ([U,A],[guest,write])]],[])"
        );
    }

    #[test]
    fn a_recursion_becomes_a_node_that_calls_itself() {
        let dual = plan(PROGRAM, "neg_post(has(X, L))", "dual([term, term])");
        assert!(dual.contains("[switch(L,[case([_100|_101],[differ(_100,X),node(1,[X,_101])])],[])]"), "{dual}");
    }

    #[test]
    fn known_integers_are_added_up_first() {
        assert_eq!(
            plan("", "neg_post(Y^(Y #= X + I, Y #> 9))", "dual([term, domain, integer])"),
            "dual([term(Y),domain(X),integer(I)],[[evaluate(_100,9-I),goal(#=<(X,_100))]],[])"
        );
    }

    #[test]
    fn only_a_recursion_over_data_may_repeat() {
        assert_eq!(plan(PROGRAM, "neg(has(X, L))", "run"), "run([X,L],has(X,L),[],[],[])");
        assert_eq!(plan(PROGRAM, "neg(path(X, Y))", "run"), "run([X,Y],path(X,Y),[],[path/2],[])");
    }
}
