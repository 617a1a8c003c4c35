//! Fourier-Motzkin elimination of a local that stands only in linear inequalities.
//!
//! A value exists when every lower bound is below every upper bound. Over the integers that is
//! exact only if one bound of each pair has coefficient one; the rest is Pugh's Omega test.

use super::project::{Projection, values_of};
use crate::formula::{Linear, Literal, Solver, Store, Sum};
use crate::term::{Number, Result, Term, Var, limits};
use crate::types::{Cut, Line};

struct Bound {
    value: Sum,
    strict: bool,
    /// The size of the local's coefficient in the constraint that this came from.
    weight: Number,
    solver: Option<Solver>,
    source: usize,
}

/// The bounds on one local.
pub struct Bounds {
    lower: Vec<Bound>,
    upper: Vec<Bound>,
    integer: bool,
    solver: Solver,
}

/// `None` unless every constraint is a plain interval for the local, and not an equation.
pub(super) fn bounds(store: &Store, local: Var, constraints: &[&Linear]) -> Option<Bounds> {
    let integer = store.type_of(local).is_integral();
    let solver = constraints.first()?.solver;
    let own = Sum::of([(Term::Var(local), 1)]).within(&values_of(store, local)?, solver);
    let mut bounds = Bounds { lower: Vec::new(), upper: Vec::new(), integer, solver };
    for (source, linear) in constraints.iter().copied().chain([&own]).enumerate() {
        let plain =
            linear.values.is_convex() && linear.values.as_point().is_none() && !linear.has_inside_operation(local);
        if !plain || integer && !linear.is_integral(store) {
            return None;
        }
        let coefficient = linear.coefficient(local)?;
        let (low, high) = linear.values.ends();
        for (cut, is_low) in [(low, true), (high, false)] {
            let Some(cut) = cut else { continue };
            let (value, strict) = (linear.solved_for(local, &cut.at)?, cut.above == is_low);
            let solver = (source < constraints.len()).then_some(linear.solver);
            let side = if is_low != coefficient.is_negative() { &mut bounds.lower } else { &mut bounds.upper };
            side.push(Bound { value, strict, weight: coefficient.abs(), solver, source });
        }
    }
    Some(bounds)
}

impl Bounds {
    fn pairs(&self) -> impl Iterator<Item = (&Bound, &Bound)> {
        self.lower.iter().flat_map(|low| self.upper.iter().map(move |high| (low, high)))
    }

    fn growth(&self) -> isize {
        (self.lower.len() * self.upper.len()) as isize - (self.lower.len() + self.upper.len()) as isize
    }

    fn is_within_limit(&self) -> bool {
        self.lower.len() * self.upper.len() <= limits::PROJECTED_INEQUALITIES.max(self.lower.len() + self.upper.len())
    }

    fn is_exact(&self) -> bool {
        let wide = |low: &Bound, high: &Bound| {
            low.source == high.source
                && &(&high.value.constant - &low.value.constant) * &low.weight >= &low.weight - &Number::ONE
        };
        !self.integer
            || self.pairs().all(|(low, high)| low.weight.is_unit() || high.weight.is_unit() || wide(low, high))
    }

    /// Each upper bound exceeds each lower one by at least `gap`.
    fn shadow(&self, gap: impl Fn(&Bound, &Bound) -> Number) -> Vec<Literal> {
        let pair = |(low, high): (&Bound, &Bound)| {
            let solver = match (low.solver.or(high.solver), high.solver.or(low.solver)) {
                (Some(a), Some(b)) if self.integer => a.min(b),
                (Some(a), Some(b)) => a.with(b),
                _ => self.solver,
            };
            let least = Cut { at: gap(low, high), above: low.strict || high.strict };
            high.value.minus(&low.value).is(&Line::starting(least), solver)
        };
        self.pairs().map(pair).collect()
    }

    /// The Omega test: an integer lies between the bounds if they are far apart, or else close to a lower one.
    pub fn integer_cases(&self, local: Var, constraints: &[Literal]) -> Option<Vec<Vec<Literal>>> {
        let heaviest =
            self.upper.iter().map(|bound| &bound.weight).max().filter(|_| self.integer && self.is_within_limit())?;
        let less_one = |bound: &Bound| (&bound.weight - &Number::ONE).over(&bound.weight);
        let mut cases = vec![self.shadow(|low, high| &less_one(low) * &less_one(high))];
        for low in &self.lower {
            let last = (&(&(heaviest * &low.weight) - &low.weight) - heaviest).over(heaviest).floor();
            for offset in 0..=last.to_i64().filter(|last| *last < limits::PROJECTED_INEQUALITIES as i64)? {
                let distance = Sum::of([(Term::Var(local), 1)]).minus(&low.value).scaled(&low.weight);
                let equation = distance.is(&Line::point(offset.into()), low.solver.unwrap_or(self.solver));
                cases.push([&[equation], constraints].concat());
            }
        }
        Some(cases)
    }
}

impl Projection<'_> {
    fn constraints_on(&mut self, local: Var) -> Option<Vec<usize>> {
        let places = self.linear_atoms(local).filter(|places| !places.is_empty())?;
        places.iter().all(|place| self.is_canonical(*place)).then(|| places.to_vec())
    }

    fn exact_bounds(&self, local: Var, places: &[usize]) -> Option<Bounds> {
        let constraints: Vec<&Linear> = places.iter().filter_map(|place| self.linear(*place)).collect();
        bounds(self.store, local, &constraints).filter(|bounds| bounds.is_within_limit() && bounds.is_exact())
    }

    /// Whether the local can meet all its constraints by going far enough up, or far enough down.
    fn escapes(&self, local: Var, places: &[usize]) -> bool {
        let scalars = self.store.type_of(local).scalars();
        [true, false].into_iter().any(|up| {
            let endless =
                |line: &Line, up: bool| !line.is_empty() && if up { line.ends().1 } else { line.ends().0 }.is_none();
            let lets_go = |linear: &Linear| {
                !linear.has_inside_operation(local)
                    && linear.coefficient(local).is_some_and(|c| endless(&linear.values, up != c.is_negative()))
            };
            endless(&scalars.integers, up) && places.iter().all(|place| self.linear(*place).is_some_and(lets_go))
        })
    }

    /// Eliminates the local if that is exact. Unless `may_grow`, only if it adds no constraint.
    pub fn eliminate_from_inequalities(&mut self, local: Var, may_grow: bool) -> Result<bool> {
        let Some(places) = self.constraints_on(local) else { return Ok(false) };
        let shadow = match self.exact_bounds(local, &places) {
            _ if self.escapes(local, &places) => Vec::new(),
            Some(bounds) if may_grow || bounds.growth() <= 0 => bounds.shadow(|_, _| Number::ZERO),
            _ => return Ok(false),
        };
        self.store.budget.spend(shadow.len())?;
        for place in places {
            self.note(place, local);
            self.remove(place);
        }
        shadow.into_iter().for_each(|literal| self.add(literal));
        Ok(true)
    }

    /// Eliminates the one local that adds the fewest constraints.
    pub fn eliminate_cheapest(&mut self) -> Result<()> {
        let mut cheapest = None;
        for local in self.graph.all_locals() {
            let Some(places) = self.constraints_on(local).filter(|_| self.is_eliminable(local)) else { continue };
            self.store.budget.spend(places.len() / 4)?;
            let growth = if self.escapes(local, &places) {
                Some(isize::MIN)
            } else {
                self.exact_bounds(local, &places).map(|b| b.growth())
            };
            cheapest = cheapest.into_iter().chain(growth.map(|growth| (growth, local))).min();
        }
        if let Some((_, local)) = cheapest {
            self.eliminate_from_inequalities(local, true)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    #[test]
    fn a_local_between_bounds_exists_if_they_are_apart() {
        assert_eq!(answers("", "neg(T^(T #> X, T #< Z))"), "#>=(X+1,Z)");
        assert_eq!(answers("", "neg(T^{T > X, T < Z})"), "{X>=Z}");
    }

    #[test]
    fn a_cycle_of_strict_bounds_has_no_solution() {
        assert_eq!(answers("", "neg([A,B]^(A #> B, B #> A))"), "true");
    }
}
