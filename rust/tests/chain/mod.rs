//! The paper's chain `p(X0,X1), ..., p(Xn-1,Xn)`, in which only `X0` is global.

use negsimp::{Context, Goal, Mode, Term, Var};

/// A context in which `p/2` has exactly one output for every input.
pub fn context() -> Context {
    let context = Context::new();
    context.consult(":- declare_existence_property(eu(p(i(any), o(any)))).").unwrap();
    context
}

pub struct Chain {
    body: Term,
    locals: Term,
}

impl Chain {
    /// The links in the order given, where link `i` leads from `Xi` to `Xi+1`.
    pub fn new(order: impl DoubleEndedIterator<Item = Var> + ExactSizeIterator) -> Chain {
        let locals = Term::list((1..=order.len() as Var).map(Term::Var));
        let links = order.map(|from| Term::app("p", [Term::Var(from), Term::Var(from + 1)]));
        Chain { body: links.rev().reduce(|rest, link| Term::app(",", [link, rest])).unwrap(), locals }
    }

    /// The last link comes first, which is the worst order for a naive scan.
    pub fn reversed(atoms: Var) -> Chain {
        Chain::new((0..atoms).rev())
    }

    /// Simplifies the negation, which must fail, and returns the number of extractability tests.
    pub fn refute(&self, context: &Context, mode: Mode) -> usize {
        let mut goal = Goal::new(context, &self.body, &self.locals, mode).unwrap();
        let answer = goal.next();
        assert!(answer.is_none(), "a chain of total functions has a solution, yet its negation gave {answer:?}");
        goal.extractability_tests()
    }
}
