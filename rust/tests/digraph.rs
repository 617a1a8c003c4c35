//! The paper's count of extractability tests: an atom is tested again only when a local of its becomes global.

mod chain;

use chain::Chain;
use negsimp::{Mode, Var};

const LENGTHS: [Var; 8] = [1, 2, 3, 4, 10, 17, 100, 5_000];

#[test]
fn a_reversed_chain_tests_every_atom_twice_but_the_first_link() {
    let context = chain::context();
    for mode in [Mode::Branch, Mode::Post, Mode::Simplify] {
        for atoms in LENGTHS {
            let tests = Chain::reversed(atoms).refute(&context, mode);
            assert_eq!(tests, 2 * atoms as usize - 1, "{atoms} atoms in {mode:?}");
        }
    }
}

#[test]
fn a_chain_in_order_tests_every_atom_once() {
    let context = chain::context();
    for atoms in LENGTHS {
        assert_eq!(Chain::new(0..atoms).refute(&context, Mode::Branch), atoms as usize);
    }
}

#[test]
fn no_order_takes_more_tests_than_the_reversed_one() {
    let context = chain::context();
    let mut random = fastrand::Rng::with_seed(1);
    for atoms in (1..60).chain([1_000]) {
        let mut order: Vec<Var> = (0..atoms).collect();
        random.shuffle(&mut order);
        let tests = Chain::new(order.iter().copied()).refute(&context, Mode::Branch);
        assert!((order.len()..2 * order.len()).contains(&tests), "{tests} tests for the order {order:?}");
    }
}
