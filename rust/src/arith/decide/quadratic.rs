//! Eliminates real unknowns of degree two.
//!
//! The values that satisfy a formula are a union of intervals. If there are any, one begins at minus
//! infinity, at a root of some polynomial, or just above a root. So it is enough to try those points.
//! An unknown that is left alone in its formula may have any degree.

use super::Meter;
use super::formula::{Formula, Unknown};
use super::polynomial::Polynomial;
use super::space::{Powers, Space};
use super::substitution::{Algebra, NEGATIVE, Point, Signs, Surd, ZERO, conditions};
use super::univariate::{has_solution, solved};
use crate::term::{Number, Result, deep};
use crate::types::Line;

/// A formula with no quantifier that means the same. All that the quantifiers bind must be real.
/// `None` if some unknown's degree is too high.
pub fn eliminate_reals(formula: &Formula, space: &mut Space, meter: &Meter) -> Result<Option<Formula>> {
    let mut each = |parts: &[Formula]| -> Result<Option<Vec<Formula>>> {
        parts.iter().map(|part| deep(|| eliminate_reals(part, space, meter))).collect()
    };
    Ok(match formula {
        Formula::In(_) => Some(formula.clone()),
        Formula::All(parts) => each(parts)?.map(Formula::all),
        Formula::Any(parts) => each(parts)?.map(Formula::any),
        Formula::Never(..) => each(&[formula.negated()])?.map(|parts| Formula::all(parts).negated()),
        Formula::Exists(unknowns, body) => match each(std::slice::from_ref(body))? {
            Some(body) => {
                let mut algebra = Algebra { space, meter };
                // With nothing to eliminate, it joins the cases that are about one unknown.
                algebra.exists(unknowns, &Formula::all(body))?.map_or(Ok(None), |cases| algebra.exists(&[], &cases))?
            }
            None => None,
        },
    })
}

/// A root, the condition under which it is one, and the sign of its polynomial's slope there, if known.
struct Candidate {
    root: Surd,
    guard: Formula,
    slope: Option<i64>,
}

/// A way to eliminate one unknown. The earlier ones are better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Method {
    /// Solve a linear equation with a constant coefficient. The degree that comes of it, and the equation's place.
    Solve(u32, usize),
    /// All its exponents are multiples of this, so its power can be the unknown.
    Lower(u32),
    /// Try the roots of one equation. Its degree, the size of the leading coefficient, and its place.
    Roots(u32, u32, usize),
    /// Try the roots of all polynomials. The highest degree, and their number.
    Points(u32, usize),
}

impl Algebra<'_> {
    fn exists(&mut self, unknowns: &[Unknown], body: &Formula) -> Result<Option<Formula>> {
        self.meter.spend(2 + 2 * body.constraints().len())?;
        let support = self.space.support(body.constraints());
        let unknowns: Vec<Unknown> = unknowns.iter().copied().filter(|unknown| support.contains(unknown)).collect();
        match (&unknowns[..], &support[..], body) {
            ([], [only], _) if body.constraints().len() > 1 && self.is_plain(body) => {
                return solved(body, *only, self.space, self.meter).map(Some);
            }
            ([], ..) => return Ok(Some(body.clone())),
            ([only], [_], _) => return Ok(Some(has_solution(body, *only, self.space, self.meter)?.into())),
            (_, _, Formula::Any(cases)) => return self.exists_any(&unknowns, cases.iter(), |_, case| Ok(case.clone())),
            _ => {}
        }
        let is_about = |part: &&Formula| self.space.support(part.constraints()).iter().any(|u| unknowns.contains(u));
        let (inside, outside): (Vec<&Formula>, Vec<&Formula>) = body.conjuncts().iter().partition(is_about);
        if !outside.is_empty() {
            let inside = deep(|| self.exists(&unknowns, &Formula::all(inside.into_iter().cloned())))?;
            return Ok(inside.map(|inside| Formula::all(outside.into_iter().cloned().chain([inside]))));
        }
        let polynomials: Vec<(Polynomial, Signs)> = body
            .constraints()
            .into_iter()
            .flat_map(|constraint| conditions(constraint, self.space))
            .flatten()
            .collect();
        let equation = |part: &Formula| match part {
            Formula::In(c) => c.values.as_point().map(|at| Polynomial::of_form(&c.form, self.space).shifted(&-at)),
            _ => None,
        };
        let equations: Vec<Polynomial> = body.conjuncts().iter().filter_map(equation).collect();
        self.meter
            .spend(unknowns.len() * polynomials.iter().map(|(polynomial, _)| polynomial.cost()).sum::<usize>())?;
        if let Some((long, short)) = self.difference_of_lower_degree(&unknowns, &equations) {
            let [long, short] = [long, &short].map(|zero| zero.within(&Line::point(Number::ZERO), self.space));
            let others = body.conjuncts().iter().filter(|part| **part != long).cloned();
            return deep(|| self.exists(&unknowns, &Formula::all(others.chain([short]))));
        }
        let mut methods: Vec<(Method, Unknown)> = unknowns
            .iter()
            .filter_map(|unknown| Some((best_method(*unknown, &polynomials, &equations)?, *unknown)))
            .collect();
        methods.sort();
        for (method, unknown) in methods {
            let (found, is_final) = match method {
                Method::Solve(_, place) => (self.at_roots(&unknowns, body, unknown, &equations[place])?, true),
                Method::Roots(_, _, place) => (self.at_roots(&unknowns, body, unknown, &equations[place])?, false),
                Method::Lower(divisor) => (self.lowered(&unknowns, body, unknown, divisor)?, true),
                Method::Points(..) => (self.at_points(&unknowns, body, unknown, &polynomials)?, false),
            };
            if found.is_some() || is_final {
                return Ok(found);
            }
        }
        // One case of a disjunction may have an equation, or a lower degree.
        let parts = body.conjuncts();
        let Some((place, Formula::Any(cases))) =
            parts.iter().enumerate().find(|(_, part)| matches!(part, Formula::Any(_)))
        else {
            return Ok(None);
        };
        let with =
            |case: &Formula| Formula::all(parts[..place].iter().chain([case]).chain(&parts[place + 1..]).cloned());
        self.exists_any(&unknowns, cases.iter(), |_, case| Ok(with(case)))
    }

    /// An equation, and one of lower degree in the unknowns that can stand for it beside another: two circles
    /// meet where one of them meets a line.
    fn difference_of_lower_degree<'e>(
        &self,
        unknowns: &[Unknown],
        equations: &'e [Polynomial],
    ) -> Option<(&'e Polynomial, Polynomial)> {
        let degree = |powers: &Powers| {
            powers.iter().filter(|(unknown, _)| unknowns.contains(unknown)).map(|(_, n)| n).sum::<u32>()
        };
        let highest = |polynomial: &Polynomial| polynomial.terms().map(|(powers, _)| degree(powers)).max().unwrap_or(0);
        let curved: Vec<&Polynomial> = equations.iter().filter(|equation| highest(equation) > 1).take(8).collect();
        let mut pairs = curved
            .iter()
            .enumerate()
            .flat_map(|(place, long)| curved[..place].iter().map(move |other| (*long, *other)));
        pairs.find_map(|(long, other)| {
            let (leading, own) = long.terms().max_by_key(|(powers, _)| degree(powers))?;
            let (_, theirs) = other.terms().find(|(powers, _)| *powers == leading)?;
            Some((long, long.clone().plus(&-&own.over(theirs), other)))
                .filter(|(_, short)| highest(short) < highest(long))
        })
    }

    /// Whether the formula has no remainder, whose value would depend on another unknown.
    fn is_plain(&self, formula: &Formula) -> bool {
        let unknowns = |form| Polynomial::of_form(form, self.space).unknowns();
        formula
            .constraints()
            .into_iter()
            .flat_map(|c| unknowns(&c.form))
            .all(|unknown| self.space.spelled_out(unknown).is_none())
    }

    /// Eliminates the unknowns from each case. It stops at one that is true.
    fn exists_any<T>(
        &mut self,
        unknowns: &[Unknown],
        cases: impl IntoIterator<Item = T>,
        mut formula: impl FnMut(&mut Self, T) -> Result<Formula>,
    ) -> Result<Option<Formula>> {
        let mut found = Some(Vec::new());
        for case in cases {
            let case = formula(self, case)?;
            match deep(|| self.exists(unknowns, &case))? {
                Some(result) if result.truth() == Some(true) => return Ok(Some(result)),
                Some(result) => found.iter_mut().for_each(|found| found.push(result.clone())),
                None => found = None,
            }
        }
        Ok(found.map(Formula::any))
    }

    fn lowered(
        &mut self,
        unknowns: &[Unknown],
        body: &Formula,
        unknown: Unknown,
        divisor: u32,
    ) -> Result<Option<Formula>> {
        let body = body.map(&mut |constraint| -> Result<Formula> {
            let lower = Polynomial::of_form(&constraint.form, self.space).with_exponents(unknown, |own| own / divisor);
            Ok(lower.within(&constraint.values, self.space))
        })?;
        let range =
            if divisor.is_multiple_of(2) { self.sign(&Polynomial::power(unknown, 1), !NEGATIVE)? } else { true.into() };
        deep(|| self.exists(unknowns, &Formula::all([body, range])))
    }

    /// The roots of a polynomial of degree one or two.
    fn candidates(&mut self, polynomial: &Polynomial, unknown: Unknown) -> Result<Vec<Candidate>> {
        let mut coefficients = polynomial.coefficients(unknown).into_iter();
        let [c, b, a] = [(); 3].map(|()| coefficients.next().unwrap_or_default());
        let line = Surd {
            rational: c.negated(),
            irrational: Number::ZERO,
            radicand: Polynomial::default(),
            denominator: b.clone(),
        };
        let guard = Formula::all([self.sign(&a, ZERO)?, self.sign(&b, !ZERO)?]);
        let slope = b.as_constant().map(|slope| slope.cmp(&Number::ZERO) as i64);
        let mut all = vec![Candidate { root: line, guard, slope }];
        if !a.is_zero() {
            let radicand = b.times(&b, self.meter)?.plus(&(-4).into(), &a.times(&c, self.meter)?);
            let guard = Formula::all([self.sign(&a, !ZERO)?, self.sign(&radicand, !NEGATIVE)?]);
            let root = |sign: i64| Surd {
                rational: b.negated(),
                irrational: sign.into(),
                radicand: radicand.clone(),
                denominator: a.scaled(&2.into()),
            };
            all.extend([-1, 1].map(|sign| Candidate { root: root(sign), guard: guard.clone(), slope: Some(sign) }));
        }
        all.retain(|candidate| candidate.guard.truth() != Some(false));
        Ok(all)
    }

    fn at_roots(
        &mut self,
        unknowns: &[Unknown],
        body: &Formula,
        unknown: Unknown,
        equation: &Polynomial,
    ) -> Result<Option<Formula>> {
        let vanishes =
            equation.coefficients(unknown).iter().map(|part| self.sign(part, ZERO)).collect::<Result<Vec<_>>>()?;
        let own = equation.within(&Line::point(Number::ZERO), self.space);
        let rest = Formula::all(body.conjuncts().iter().filter(|part| **part != own).cloned());
        let roots = self.candidates(equation, unknown)?.into_iter().map(Some);
        self.exists_any(unknowns, roots.chain([None]), |algebra, candidate| match candidate {
            Some(Candidate { root, guard, .. }) => {
                Ok(Formula::all([guard, algebra.substitute(&rest, unknown, &Point::At(root))?]))
            }
            None => Ok(Formula::all(vanishes.iter().chain([&rest]).cloned())),
        })
    }

    fn at_points(
        &mut self,
        unknowns: &[Unknown],
        body: &Formula,
        unknown: Unknown,
        all: &[(Polynomial, Signs)],
    ) -> Result<Option<Formula>> {
        let mut points = vec![(Point::MinusInfinity, Formula::from(true))];
        for (polynomial, signs) in all.iter().filter(|(polynomial, _)| polynomial.degree(unknown) > 0) {
            for Candidate { root, guard, slope } in self.candidates(polynomial, unknown)? {
                // Only where the condition turns from false to true can an interval begin.
                let begins = |slope: i64| if signs.allows(0) { !signs.allows(-slope) } else { signs.allows(slope) };
                let point = if signs.allows(0) { Point::At(root) } else { Point::JustAbove(root) };
                if slope.map_or(begins(-1) || begins(1), begins) && !points.contains(&(point.clone(), guard.clone())) {
                    points.push((point, guard));
                }
            }
        }
        self.exists_any(unknowns, points, |algebra, (point, guard)| {
            Ok(Formula::all([guard, algebra.substitute(body, unknown, &point)?]))
        })
    }
}

fn best_method(unknown: Unknown, polynomials: &[(Polynomial, Signs)], equations: &[Polynomial]) -> Option<Method> {
    let exponents = || polynomials.iter().flat_map(|(polynomial, _)| polynomial.exponents(unknown));
    let degree = exponents().max().unwrap_or(0);
    let divisor = exponents().fold(Number::ZERO, |gcd, exponent| gcd.gcd(&i64::from(exponent).into())).to_i64()? as u32;
    let by_equation = |(place, equation): (usize, &Polynomial)| {
        let leading = equation.coefficients(unknown).pop()?.total_degree();
        match equation.degree(unknown) {
            // The name of a product goes first: what is known of it, as that a square is not negative, is then plain.
            1 if leading == 0 && degree == 1 && equation.total_degree() > 1 => Some(Method::Solve(0, place)),
            1 if leading == 0 => Some(Method::Solve(degree * equation.total_degree(), place)),
            own @ (1 | 2) => Some(Method::Roots(own, leading, place)),
            _ => None,
        }
    };
    let count = polynomials.iter().filter(|(polynomial, _)| polynomial.degree(unknown) > 0).count();
    let others =
        [(divisor > 1).then_some(Method::Lower(divisor)), (degree <= 2).then_some(Method::Points(degree, count))];
    equations.iter().enumerate().filter_map(by_equation).chain(others.into_iter().flatten()).min()
}
