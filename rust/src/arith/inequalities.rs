//! Fourier-Motzkin elimination of a local that stands only in linear inequalities.
//!
//! A value exists when every lower bound is below every upper bound. Over the integers that is
//! exact only if one bound of each pair has coefficient one; the rest is for the decision procedures.

use super::project::{Projection, values_of};
use crate::formula::{Linear, Literal, Solver, Store, Sum};
use crate::term::{Number, Result, Term, Var};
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
struct Bounds {
    lower: Vec<Bound>,
    upper: Vec<Bound>,
    integer: bool,
    solver: Solver,
}

/// `None` unless every constraint is a plain interval for the local, and not an equation.
fn bounds(store: &Store, local: Var, constraints: &[&Linear]) -> Option<Bounds> {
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

    fn is_exact(&self) -> bool {
        let wide = |low: &Bound, high: &Bound| {
            low.source == high.source
                && &(&high.value.constant - &low.value.constant) * &low.weight >= &low.weight - &Number::ONE
        };
        !self.integer
            || self.pairs().all(|(low, high)| low.weight.is_unit() || high.weight.is_unit() || wide(low, high))
    }

    /// That each lower bound is below each upper one.
    fn shadow(&self) -> Vec<Literal> {
        let pair = |(low, high): (&Bound, &Bound)| {
            let solver = match (low.solver.or(high.solver), high.solver.or(low.solver)) {
                (Some(a), Some(b)) if self.integer => a.min(b),
                (Some(a), Some(b)) => a.with(b),
                _ => self.solver,
            };
            let least = Cut { at: Number::ZERO, above: low.strict || high.strict };
            high.value.minus(&low.value).is(&Line::starting(least), solver)
        };
        self.pairs().map(pair).collect()
    }
}

impl Projection<'_> {
    fn constraints_on(&mut self, local: Var) -> Option<Vec<usize>> {
        let places = self.linear_atoms(local).filter(|places| !places.is_empty())?;
        places.iter().all(|place| self.is_canonical(*place)).then(|| places.to_vec())
    }

    fn exact_bounds(&self, local: Var, places: &[usize]) -> Option<Bounds> {
        let constraints: Vec<&Linear> = places.iter().filter_map(|place| self.linear(*place)).collect();
        bounds(self.store, local, &constraints).filter(|bounds| bounds.growth() <= 0 && bounds.is_exact())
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

    /// Eliminates the local if that is exact, and adds no constraint.
    pub fn eliminate_from_inequalities(&mut self, local: Var) -> Result<bool> {
        let Some(places) = self.constraints_on(local) else { return Ok(false) };
        let shadow = match self.exact_bounds(local, &places) {
            _ if self.escapes(local, &places) => Vec::new(),
            Some(bounds) => bounds.shadow(),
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
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    #[test]
    fn a_local_between_bounds_exists_if_they_are_apart() {
        assert_eq!(answers("", "neg(T^(T #> X, T #< Z))"), "#>=(X+1,Z)");
        assert_eq!(answers("", "neg(T^{T > X, T < Z})"), "{X >= Z}");
    }

    #[test]
    fn a_cycle_of_strict_bounds_has_no_solution() {
        assert_eq!(answers("", "neg([A,B]^(A #> B, B #> A))"), "true");
    }
}
