//! Order does not matter: for any ground values of the globals, given at any time, exactly one answer
//! holds if the goal has no solution, and none if it has one. Brute force says which.

mod goals;
mod host;
mod model;

use goals::{Formula, GLOBALS, Pattern, Problem};
use host::Host;
use model::{Value, atom, int};
use negsimp::{Context, Mode, Names, Term, Var};
use proptest::prelude::*;

/// When the globals get their values.
#[derive(Clone, Copy, Debug)]
enum Order {
    Before,
    OneBefore,
    After,
    AfterReversed,
    /// After the call, one function symbol at a time. Equal values are first aliased.
    Gradually,
}

fn bind_gradually(host: &mut Host, var: Var, value: &Term) -> bool {
    let Term::Compound(node) = value else { return host.bind(var, value) };
    let holes: Vec<Var> = node.args().iter().map(|_| host.fresh()).collect();
    host.bind(var, &Term::compound(node.name().clone(), holes.iter().copied().map(Term::Var)))
        && holes.iter().zip(node.args()).all(|(hole, arg)| bind_gradually(host, *hole, arg))
}

/// Binds the globals in an order. One that is bound already just meets its own value.
fn accepts(mut host: Host, order: Order, [x, y]: [&Term; GLOBALS]) -> bool {
    let bound = match order {
        Order::Before | Order::OneBefore | Order::After => host.bind(0, x) && host.bind(1, y),
        Order::AfterReversed => host.bind(1, y) && host.bind(0, x),
        Order::Gradually if x == y => host.bind(0, &Term::Var(1)) && bind_gradually(&mut host, 0, x),
        Order::Gradually => bind_gradually(&mut host, 0, x) && bind_gradually(&mut host, 1, y),
    };
    bound && host.holds()
}

/// Tries every pair of values, each in one order. `shift` varies which pair gets which.
fn check(problem: &Problem, values: &[Value], shift: usize) -> Result<(), TestCaseError> {
    let context = Context::new();
    context.consult(model::DECLARATIONS).unwrap();
    context.consult(&problem.program()).unwrap();
    let mut names = Names::new();
    Term::parse("V0-V1", &mut names).unwrap();
    let negation = Term::parse(&problem.negation(), &mut names).unwrap();
    let start = Host::new(&context, names.count() as Var);
    let modes = [Mode::Branch, Mode::Post].map(|mode| (mode, start.solve(&negation, mode)));

    let values: Vec<(&Value, Term)> = values.iter().map(|value| (value, value.to_string().parse().unwrap())).collect();
    let pairs = values.iter().flat_map(|x| values.iter().map(move |y| (x, y)));
    let orders = [Order::Before, Order::OneBefore, Order::After, Order::AfterReversed, Order::Gradually];
    for ((x, y), order) in pairs.zip(orders.into_iter().cycle().skip(shift)) {
        let expected = usize::from(!problem.has_solution(&[x.0.clone(), y.0.clone()]));
        for (mode, unbound) in &modes {
            let mut early = start.clone();
            let answers = match order {
                Order::Before if early.bind(0, &x.1) && early.bind(1, &y.1) => early.solve(&negation, *mode),
                Order::OneBefore if early.bind(1, &y.1) => early.solve(&negation, *mode),
                _ => unbound.clone(),
            };
            let found = answers.into_iter().map(|host| usize::from(accepts(host, order, [&x.1, &y.1]))).sum::<usize>();
            prop_assert_eq!(found, expected, "answers for V0 = {}, V1 = {}, {:?}, in {:?}", x.0, y.0, order, mode);
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(model::seeded(80))]

    #[test]
    fn equations_and_types(problem in goals::term_problems(), shift in 0..5usize) {
        check(&problem, &goals::terms(), shift)?;
    }

    #[test]
    fn consulted_programs(problem in goals::program_problems(), shift in 0..5usize) {
        check(&problem, &goals::terms(), shift)?;
    }

    #[test]
    fn arithmetic_on_numbers(problem in goals::arithmetic_problems(), shift in 0..5usize) {
        check(&problem, &goals::exact_numbers(), shift)?;
    }

    /// The globals of a wholly arithmetic goal are taken for numbers, so this one is given another case.
    #[test]
    fn arithmetic_on_any_term(problem in goals::arithmetic_problems(), shift in 0..5usize) {
        let other = Formula::Equal(Pattern::Var(0), Pattern::Constant(atom("b")));
        let problem = Problem { goal: Formula::Or(other.into(), problem.goal.into()), ..problem };
        check(&problem, &[atom("a"), atom("b"), model::app("f", [int(1)]), int(0), int(1), int(2)], shift)?;
    }
}
