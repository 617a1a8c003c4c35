//! Seeded formulas, against an evaluation by brute force that knows nothing of the procedures.

use fastrand::Rng;

use super::Meter;
use super::formula::{Cube, Formula, Sum, Unknown};
use super::polynomial::Polynomial;
use super::quadratic::eliminate_reals;
use super::quantifiers::Elimination;
use super::shorten::{factored, partition, shortened};
use super::space::{Kind, Model, Space};
use super::univariate::{has_solution, solved, with_signs};
use crate::term::Number;
use crate::types::Line;

const PLENTY: usize = 200_000_000;

/// A formula as it was made up. Unknowns are places in a list of values, and quantifiers add to its end.
#[derive(Debug)]
enum Sample {
    /// Coefficients and a constant, a modulus or zero, an offset taken from the result, and the signs allowed.
    Atom(Vec<i64>, i64, i64, i64, Vec<i64>),
    Both(Box<[Sample; 2]>),
    Not(Box<Sample>),
    /// Over the integers, the unknown is within `REACH` of zero.
    Exists(Box<Sample>),
}

const REACH: i64 = 4;

fn some_signs(rng: &mut Rng) -> Vec<i64> {
    [&[-1][..], &[1], &[-1, 0], &[0, 1], &[0], &[-1, 1]][rng.usize(..6)].to_vec()
}

fn sample(rng: &mut Rng, unknowns: usize, depth: u32, integers: bool) -> Sample {
    let inner = |rng: &mut Rng, unknowns| sample(rng, unknowns, depth - 1, integers);
    match if depth == 0 { 0 } else { rng.u32(1..8) } {
        0 | 1 => {
            let mut factors = vec![0; unknowns];
            factors[unknowns - 1] = rng.i64(-3..=3);
            (0..rng.u32(1..3)).for_each(|_| factors[rng.usize(..unknowns)] = rng.i64(-4..=4));
            let modulus = if integers && rng.u32(..4) == 0 { rng.i64(2..=6) } else { 0 };
            Sample::Atom(factors, rng.i64(-6..=6), modulus, rng.i64(0..=modulus / 2), some_signs(rng))
        }
        2 | 3 if unknowns < 5 => Sample::Not(Box::new(Sample::Exists(Box::new(inner(rng, unknowns + 1))))),
        4 => Sample::Not(Box::new(Sample::Both(Box::new([inner(rng, unknowns), inner(rng, unknowns)])))),
        _ => Sample::Both(Box::new([inner(rng, unknowns), inner(rng, unknowns)])),
    }
}

impl Sample {
    fn formula(&self, scope: &mut Vec<Unknown>, kind: &Kind, space: &mut Space) -> Formula {
        match self {
            Sample::Atom(factors, constant, modulus, offset, signs) => {
                let add =
                    |sum: Sum, (factor, unknown): (&i64, &Unknown)| sum.plus(&(*factor).into(), &Sum::of(*unknown));
                let sum = factors.iter().zip(scope.iter()).fold(Sum::constant((*constant).into()), add);
                let sum = if *modulus == 0 { sum } else { space.remainder(&sum, &(*modulus).into()) };
                space.within(&sum.shifted(&(-offset).into()), &with_signs(signs.iter().copied()))
            }
            Sample::Both(parts) => Formula::all(parts.each_ref().map(|part| part.formula(scope, kind, space))),
            Sample::Not(inner) => inner.formula(scope, kind, space).negated(),
            Sample::Exists(body) => {
                let unknown = space.fresh(kind.clone());
                scope.push(unknown);
                let body = body.formula(scope, kind, space);
                scope.pop();
                let range = if *kind == Kind::Real { Line::all() } else { Line::closed((-REACH).into(), REACH.into()) };
                Formula::exists(vec![unknown], Formula::all([space.within(&Sum::of(unknown), &range), body]))
            }
        }
    }

    fn holds(&self, values: &mut Vec<i64>) -> bool {
        match self {
            Sample::Atom(factors, constant, modulus, offset, signs) => {
                let total =
                    factors.iter().zip(values.iter()).map(|(factor, value)| factor * value).sum::<i64>() + constant;
                signs.contains(&(if *modulus == 0 { total } else { total.rem_euclid(*modulus) } - offset).signum())
            }
            Sample::Both(parts) => parts.iter().all(|part| part.holds(values)),
            Sample::Not(inner) => !inner.holds(values),
            Sample::Exists(body) => (-REACH..=REACH).any(|value| {
                values.push(value);
                let holds = body.holds(values);
                values.pop();
                holds
            }),
        }
    }
}

fn truth_at(formula: &Formula, point: &Model, space: &Space) -> bool {
    let value = |form| {
        let term = |(powers, factor): (&super::space::Powers, &Number)| {
            powers
                .iter()
                .fold(factor.clone(), |all, (unknown, power)| &all * &space.value(*unknown, point).pow(*power as usize))
        };
        Polynomial::of_form(form, space).terms().map(term).fold(Number::ZERO, |total, term| &total + &term)
    };
    match formula {
        Formula::In(constraint) => constraint.values.contains(&value(&constraint.form)),
        Formula::All(parts) => parts.iter().all(|part| truth_at(part, point, space)),
        Formula::Any(parts) => parts.iter().any(|part| truth_at(part, point, space)),
        _ => panic!("a quantifier is left"),
    }
}

fn grid(reach: i64) -> impl Iterator<Item = [i64; 2]> {
    (-reach..=reach).flat_map(move |x| (-reach..=reach).map(move |y| [x, y]))
}

fn point(values: [i64; 2], denominator: i64) -> Model {
    (0..).zip(values.map(|value| Number::from(value).over(&denominator.into()))).collect()
}

fn space_of(kind: &Kind) -> Space {
    let mut space = Space::default();
    assert_eq!([space.fresh(kind.clone()), space.fresh(kind.clone())], [0, 1]);
    space
}

fn short_cubes(formula: &Formula, space: &mut Space) -> Vec<Cube> {
    let meter = Meter::new(PLENTY);
    let cubes = Elimination::new(formula, &true.into(), space, &meter).unwrap().run(space, &meter).unwrap();
    shortened(cubes, &true.into(), space, &meter).unwrap()
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..std::env::var("NEGSIMP_SEEDS").map_or(count, |text| text.parse().unwrap())
}

#[test]
fn integer_elimination_agrees_with_enumeration() {
    for seed in seeds(150) {
        let sample = Sample::Exists(Box::new(sample(&mut Rng::with_seed(seed), 3, 3, true)));
        let mut space = space_of(&Kind::Integer);
        let formula = sample.formula(&mut vec![0, 1], &Kind::Integer, &mut space);
        let answer = factored(short_cubes(&formula, &mut space), &space);
        let parts = partition(&answer.negated(), &true.into(), 8, &space, &Meter::new(PLENTY)).unwrap();
        for values in grid(7) {
            let (expected, point) = (sample.holds(&mut values.to_vec()), point(values, 1));
            assert_eq!(truth_at(&answer, &point, &space), expected, "seed {seed} at {values:?}");
            if let Some(parts) = &parts {
                let holding = parts.iter().filter(|part| truth_at(&Formula::of_cube(part), &point, &space));
                assert_eq!(holding.count(), usize::from(!expected), "seed {seed} at {values:?}");
            }
        }
    }
}

#[test]
fn a_formula_in_one_integer_is_right_far_from_its_constants() {
    for seed in seeds(150) {
        let sample = Sample::Exists(Box::new(sample(&mut Rng::with_seed(seed), 2, 3, true)));
        let mut space = space_of(&Kind::Integer);
        let formula = sample.formula(&mut vec![0], &Kind::Integer, &mut space);
        let answer = Formula::of_cubes(&short_cubes(&formula, &mut space));
        for value in (-40..40).chain(1000..1030).chain(-1030..-1000) {
            assert_eq!(
                truth_at(&answer, &point([value, 0], 1), &space),
                sample.holds(&mut vec![value]),
                "seed {seed} at {value}"
            );
        }
    }
}

/// Reals cannot be enumerated, but the two methods share no reasoning.
#[test]
fn projection_and_virtual_substitution_agree_over_the_reals() {
    for seed in seeds(150) {
        let sample = Sample::Exists(Box::new(sample(&mut Rng::with_seed(seed), 3, 4, false)));
        let mut space = space_of(&Kind::Real);
        let formula = sample.formula(&mut vec![0, 1], &Kind::Real, &mut space);
        let projected = Formula::of_cubes(&short_cubes(&formula, &mut space));
        let substituted = eliminate_reals(&formula, &mut space, &Meter::new(PLENTY)).unwrap().unwrap();
        for point in grid(8).map(|values| point(values, 2)) {
            assert_eq!(truth_at(&projected, &point, &space), truth_at(&substituted, &point, &space), "seed {seed}");
        }
    }
}

fn linear(terms: &[(i64, Unknown)], constant: i64) -> Sum {
    terms
        .iter()
        .fold(Sum::constant(constant.into()), |sum, (factor, unknown)| sum.plus(&(*factor).into(), &Sum::of(*unknown)))
}

#[test]
fn the_amounts_that_fours_and_fives_pay_are_listed() {
    let mut space = space_of(&Kind::Integer);
    let [fours, fives] = [(); 2].map(|()| space.fresh(Kind::Integer));
    let parts = [
        space.within(&linear(&[(4, fours), (5, fives), (-1, 0)], 0), &with_signs([0])),
        space.within(&Sum::of(fours), &with_signs([0, 1])),
        space.within(&Sum::of(fives), &with_signs([0, 1])),
    ];
    let cubes = short_cubes(&Formula::exists(vec![fours, fives], Formula::all(parts)), &mut space);
    let unpaid = Line::points([1, 2, 3, 6, 7, 11].map(Number::from).to_vec());
    assert_eq!(Formula::of_cubes(&cubes), space.within(&Sum::of(0), &with_signs([0, 1]).minus(&unpaid).tight()));
}

/// Branch and bound alone would follow this endless prism for ever.
#[test]
fn an_unbounded_prism_with_no_integer_point_is_refuted() {
    for (least, expected) in [(-10, 0), (-40, 1)] {
        let mut space = space_of(&Kind::Integer);
        let z = space.fresh(Kind::Integer);
        let parts = [
            space.within(&linear(&[(11, 0), (13, 1), (-24, z)], 0), &Line::closed(27.into(), 45.into())),
            space.within(&linear(&[(7, 0), (-9, 1), (2, z)], 0), &Line::closed(least.into(), 4.into())),
        ];
        assert_eq!(short_cubes(&Formula::exists(vec![0, 1, z], Formula::all(parts)), &mut space).len(), expected);
    }
}

#[test]
fn two_triangles_merge_into_their_square() {
    let mut space = space_of(&Kind::Real);
    let mut at_least_zero =
        |terms: &[(i64, Unknown)], constant| space.within(&linear(terms, constant), &with_signs([0, 1]));
    let sides = [
        at_least_zero(&[(1, 0)], 0),
        at_least_zero(&[(-1, 1)], 1),
        at_least_zero(&[(1, 1)], 0),
        at_least_zero(&[(-1, 0)], 1),
    ];
    let upper = Formula::all([sides[0].clone(), sides[1].clone(), at_least_zero(&[(-1, 0), (1, 1)], 0)]);
    let lower = Formula::all([sides[2].clone(), sides[3].clone(), at_least_zero(&[(1, 0), (-1, 1)], 0)]);
    assert_eq!(Formula::of_cubes(&short_cubes(&Formula::any([upper, lower]), &mut space)), Formula::all(sides));
}

#[test]
fn an_elimination_goes_on_after_its_meter_ran_out() {
    let mut space = space_of(&Kind::Integer);
    let formula = Formula::exists(vec![1], space.within(&linear(&[(1, 0), (-2, 1)], 0), &with_signs([0])));
    let mut elimination = Elimination::new(&formula, &true.into(), &space, &Meter::new(PLENTY)).unwrap();
    assert!(elimination.run(&mut space, &Meter::new(10)).is_err());
    assert_eq!(elimination.run(&mut space, &Meter::new(PLENTY)).unwrap().len(), 1);
}

fn some_polynomial(rng: &mut Rng, unknowns: &[Unknown], degree: u32) -> Polynomial {
    let mut sum = Polynomial::constant(rng.i64(-6..=6).into());
    for _ in 0..rng.u32(2..5) {
        let factors = (0..rng.u32(1..=degree)).map(|_| Polynomial::power(unknowns[rng.usize(..unknowns.len())], 1));
        let monomial = factors.reduce(|all, factor| all.times(&factor, &Meter::new(PLENTY)).unwrap()).unwrap();
        sum = sum.plus(&rng.i64(-3..=3).into(), &monomial);
    }
    sum
}

fn some_conditions(rng: &mut Rng, unknowns: &[Unknown], degree: u32, space: &mut Space) -> Formula {
    let [a, b, c] =
        [(); 3].map(|()| some_polynomial(rng, unknowns, degree).within(&with_signs(some_signs(rng)), space));
    match rng.u32(..4) {
        0 => a,
        1 => Formula::all([a, b]),
        2 => Formula::all([a, b, c]),
        _ => Formula::all([a, Formula::any([b, c])]),
    }
}

#[test]
fn a_solved_polynomial_has_the_same_members() {
    for seed in seeds(200) {
        let (kind, denominator) = if seed % 2 == 0 { (Kind::Real, 12) } else { (Kind::Integer, 1) };
        let mut space = space_of(&kind);
        let formula = some_conditions(&mut Rng::with_seed(seed), &[0], 5, &mut space);
        let answer = solved(&formula, 0, &mut space, &Meter::new(PLENTY)).unwrap();
        assert!(kind == Kind::Real || answer.constraints().iter().all(|c| c.form == Sum::of(0).form));
        for point in (-60..60).map(|value| point([value, 0], denominator)) {
            assert_eq!(truth_at(&answer, &point, &space), truth_at(&formula, &point, &space), "seed {seed}");
        }
    }
}

#[test]
fn irrational_roots_are_compared_exactly() {
    let mut space = space_of(&Kind::Real);
    let mut power = |exponent, value: &str, signs: &[i64]| {
        Polynomial::power(0, exponent)
            .shifted(&-&Number::parse(value).unwrap())
            .within(&with_signs(signs.to_vec()), &mut space)
    };
    let cases = [
        ([power(2, "2", &[0]), power(4, "4", &[0])], true),
        ([power(2, "2", &[0]), power(4, "4", &[-1, 1])], false),
        ([power(2, "2", &[0]), power(1, "14142135623730950488r10000000000000000000", &[1])], true),
        ([power(2, "2", &[0]), power(1, "14142135623730950489r10000000000000000000", &[1])], false),
    ];
    for (parts, expected) in cases {
        assert_eq!(has_solution(&Formula::all(parts), 0, &space, &Meter::new(PLENTY)), Ok(expected));
    }
}

/// With the other unknowns at a point, the roots decide what virtual substitution said in general.
#[test]
fn virtual_substitution_agrees_with_root_isolation() {
    let meter = Meter::new(usize::MAX);
    for seed in seeds(100) {
        let mut space = space_of(&Kind::Real);
        let local = space.fresh(Kind::Real);
        let body = some_conditions(&mut Rng::with_seed(seed), &[0, 1, local, local], 2, &mut space);
        let answer = eliminate_reals(&Formula::exists(vec![local], body.clone()), &mut space, &meter).unwrap().unwrap();
        for point in grid(3).map(|values| point(values, 1)) {
            let fixed = body.map(&mut |constraint| {
                let mut polynomial = Polynomial::of_form(&constraint.form, &space);
                for (unknown, value) in &point {
                    let horner = |higher: Polynomial, next: Polynomial| next.plus(value, &higher);
                    polynomial = polynomial.coefficients(*unknown).into_iter().rfold(Polynomial::default(), horner);
                }
                Ok::<_, ()>(polynomial.within(&constraint.values, &mut space))
            });
            let expected = has_solution(&fixed.unwrap(), local, &space, &meter).unwrap();
            assert_eq!(truth_at(&answer, &point, &space), expected, "seed {seed} at {point:?}");
        }
    }
}
