//! Listing the members of a finite type, and sampling those of any type.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::shape::{Functor, Named, Shape};
use super::syntax::alternatives;
use super::{Expander, Line, Scalars, Type};
use crate::term::Budget;
use crate::{Number, Result, Symbol, Term};

/// Members that are looked for one by one, where a type's form does not show that it is finite.
const SEARCHED_MEMBERS: usize = 12;

/// Adds functors that cover a shape's members, and says whether finitely many do.
fn add_functors(shape: &Shape, functors: &mut Vec<Functor>) -> Result<bool> {
    Ok(match shape {
        Shape::Nothing => true,
        Shape::All | Shape::Not(_) => false,
        Shape::Product(product) => {
            let functor = (product.name.clone(), product.args.len());
            if !functors.contains(&functor) {
                functors.push(functor);
            }
            true
        }
        Shape::Named(named) => add_functors(&alternatives(named)?, functors)?,
        Shape::And(parts) => parts.iter().try_fold(false, |done, part| Ok(done || add_functors(part, functors)?))?,
        Shape::Or(parts) => parts.iter().try_fold(true, |done, part| Ok(done && add_functors(part, functors)?))?,
    })
}

impl Type {
    /// The constants and functors with which its members begin, if there are at most `limit` constants.
    pub(crate) fn constructors(&self, limit: usize) -> Result<Option<(Vec<Term>, Vec<Functor>)>> {
        let mut functors = Vec::new();
        let is_closed = add_functors(self.shape(), &mut functors)?;
        Ok(self.scalars().values(limit).filter(|_| is_closed).map(|constants| (constants, functors)))
    }

    /// The members, if there are at most `limit`.
    pub fn values(&self, limit: usize) -> Result<Option<Vec<Term>>> {
        let budget = Budget::for_types();
        budget.grant(limit.saturating_mul(8));
        self.values_within(limit, &budget)
    }

    pub(crate) fn values_within(&self, limit: usize, budget: &Budget) -> Result<Option<Vec<Term>>> {
        let Some(mut values) = self.scalars().values(limit) else { return Ok(None) };
        budget.charge(values.len() / 8);
        if self.has_no_compounds() {
            return Ok(Some(values));
        }
        if let Some(candidates) = Listing::default().shape(self.shape(), limit.max(64))? {
            budget.spend(candidates.len())?;
            let mut seen = FxHashSet::default();
            for candidate in candidates {
                if self.contains(&candidate)? && seen.insert(candidate.clone()) {
                    values.push(candidate);
                }
            }
            return Ok((values.len() <= limit).then_some(values));
        }
        if !matches!(self.shape(), Shape::And(_)) {
            let is_all = limit == 1 && values.len() == 1 && self.is_subtype_within(&Type::one_of(&values), budget)?;
            return Ok(is_all.then_some(values));
        }
        while let Some(next) = self.minus(&Type::one_of(&values)).witness(budget)? {
            if values.len() >= limit.min(SEARCHED_MEMBERS) || !next.is_ground() {
                return Ok(None);
            }
            values.push(next);
        }
        Ok(Some(values))
    }

    /// Whether its members can be tried one by one.
    pub(crate) fn is_finite(&self, budget: &Budget) -> Result<bool> {
        Ok(!self.is_any()
            && self.scalars().is_finite()
            && (self.has_no_compounds() || self.values_within(4096, budget)?.is_some()))
    }

    /// Up to `count` distinct members, bounds and small values first. The seed fixes the rest.
    pub fn samples(&self, count: usize, seed: u64) -> Result<Vec<Term>> {
        if let Some(all) = self.values(count)? {
            return Ok(all);
        }
        let mut sampler = Sampler { random: fastrand::Rng::with_seed(seed), expander: Expander::default() };
        let mut candidates = edge_values(self.scalars());
        candidates.extend(self.witness(&Budget::for_types())?);
        let plain = if self.has_no_compounds() { candidates.len() } else { candidates.len().min(8) };
        for attempt in 0..count * 20 {
            candidates.extend(sampler.member(self, 1 + attempt * 4 / count.max(1) % 8)?);
        }
        let (mut samples, mut seen) = (Vec::new(), FxHashSet::default());
        for candidate in candidates {
            if samples.len() < count
                && candidate.is_ground()
                && self.contains(&candidate)?
                && seen.insert(candidate.clone())
            {
                samples.push(candidate);
            }
        }
        let edges = plain.min(samples.len());
        samples[edges..].sort_by_key(|sample| (sample.size(), sample.value().map(|n| n.abs())));
        Ok(samples)
    }
}

/// Lists a finite superset of a shape.
#[derive(Default)]
struct Listing {
    expander: Expander,
    open: Vec<Arc<Named>>,
}

impl Listing {
    fn shape(&mut self, shape: &Shape, limit: usize) -> Result<Option<Vec<Term>>> {
        let mut found = Vec::new();
        match shape {
            Shape::Nothing => {}
            Shape::All | Shape::Not(_) => return Ok(None),
            Shape::Named(named) if self.open.contains(named) || self.open.len() > 32 => return Ok(None),
            Shape::Named(named) => {
                let opened = self.expander.open(named)?;
                self.open.push(named.clone());
                let listed = self.shape(&opened, limit);
                self.open.pop();
                return listed;
            }
            Shape::And(parts) => return parts.iter().find_map(|part| self.shape(part, limit).transpose()).transpose(),
            Shape::Or(parts) => {
                for part in parts.iter() {
                    let Some(more) = self.shape(part, limit)? else { return Ok(None) };
                    found.extend(more);
                }
            }
            Shape::Product(product) => {
                let mut rows = vec![Vec::new()];
                for arg in &product.args {
                    let Some(mut column) = arg.scalars().values(limit) else { return Ok(None) };
                    let Some(compounds) = self.shape(arg.shape(), limit)? else { return Ok(None) };
                    column.extend(compounds);
                    if rows.len().saturating_mul(column.len()) > limit {
                        return Ok(None);
                    }
                    let extended = |row: &Vec<Term>| {
                        column.iter().map(|x| [row, std::slice::from_ref(x)].concat()).collect::<Vec<_>>()
                    };
                    rows = rows.iter().flat_map(extended).collect();
                }
                found.extend(rows.into_iter().map(|row| Term::compound(product.name.clone(), row)));
            }
        }
        Ok((found.len() <= limit).then_some(found))
    }
}

/// The members at and next to each bound, and the smallest of each kind.
fn edge_values(scalars: &Scalars) -> Vec<Term> {
    let half = Number::ONE.over(&2.into());
    let mut numbers: Vec<Number> = vec![Number::ZERO, Number::ONE, Number::MINUS_ONE];
    for line in [&scalars.integers.tight(), &scalars.fractions, &scalars.irrationals] {
        for cut in line.intervals().take(8).flat_map(|(low, high)| [low, high]).flatten() {
            let steps = [Number::ZERO, Number::ONE, Number::MINUS_ONE, half.clone(), -&half];
            numbers.extend(steps.iter().map(|step| &cut.at + step));
        }
    }
    numbers.extend([2.into(), (-2).into(), half]);
    let mut values: Vec<Term> = numbers.into_iter().map(Term::Number).collect();
    values.extend([Term::NIL, Term::atom("a"), Term::atom("b"), Term::atom("")]);
    values.extend(["", "a"].map(|text| Term::Symbol(Symbol::string(text))));
    values.extend([0.5, 1.0, 0.0, -1.5].map(Term::Float));
    values.extend(scalars.listed.iter().take(16).cloned().map(Term::Symbol));
    values.retain(|value| scalars.contains(value));
    values
}

struct Sampler {
    random: fastrand::Rng,
    expander: Expander,
}

impl Sampler {
    /// Something that is likely to be a member, nested at most `size` deep.
    fn member(&mut self, of: &Type, size: usize) -> Result<Option<Term>> {
        let scalar_first = size == 0 || self.random.usize(..if of.is_any() { 1 + size / 3 } else { 4 }) == 0;
        if scalar_first && let Some(scalar) = self.scalar(of.scalars(), size) {
            return Ok(Some(scalar));
        }
        let compound = if size == 0 { None } else { self.compound(of.shape(), size - 1)? };
        match compound.or_else(|| self.scalar(of.scalars(), size)) {
            None => of.witness(&Budget::for_types()),
            found => Ok(found),
        }
    }

    fn compound(&mut self, shape: &Shape, size: usize) -> Result<Option<Term>> {
        let (name, args) = match shape {
            Shape::Nothing => return Ok(None),
            Shape::All | Shape::Not(_) if self.random.bool() => {
                (Symbol::CONS, vec![Type::ANY, Type::one_of([&Term::NIL])])
            }
            Shape::All | Shape::Not(_) => (Symbol::atom("f"), vec![Type::ANY]),
            Shape::Product(product) => (product.name.clone(), product.args.clone()),
            Shape::Named(named) => {
                let opened = self.expander.open(named)?;
                return self.compound(&opened, size);
            }
            Shape::And(parts) | Shape::Or(parts) => {
                let part = &parts[self.random.usize(..parts.len())];
                return self.compound(part, size);
            }
        };
        // Only the last argument keeps the whole size, so that wide constructors stay small.
        let sizes = (1..=args.len()).map(|place| if place == args.len() { size } else { size / 2 });
        let args = args.iter().zip(sizes).map(|(arg, size)| self.member(arg, size));
        Ok(args.collect::<Result<Option<Vec<_>>>>()?.map(|args| Term::compound(name, args)))
    }

    fn scalar(&mut self, scalars: &Scalars, size: usize) -> Option<Term> {
        let edges = edge_values(scalars);
        let edge = self.random.choice(&edges).cloned().or_else(|| scalars.witness());
        // A few thousand at most: many predicates take time that grows with a number's value.
        let spread = 2i64 << (2 * size).min(11);
        let near = edge.as_ref().and_then(Term::value).unwrap_or(Number::ZERO);
        let integer = &near.floor() + &self.random.i64(-spread..=spread).into();
        let fraction = within(&scalars.fractions, &integer, self.random.i64(1..64));
        let word: String = (0..self.random.usize(..=size + 1)).map(|_| self.random.lowercase()).collect();
        let fresh = [
            Term::Number(integer),
            Term::Float(fraction.to_f64()),
            Term::Number(fraction),
            Term::atom(&word),
            Term::Symbol(Symbol::string(&word)),
        ];
        let fresh: Vec<Term> = fresh.into_iter().filter(|value| scalars.contains(value)).collect();
        if size == 0 || self.random.usize(..4) == 0 { edge } else { self.random.choice(fresh).or(edge) }
    }
}

/// A number some sixty-fourths of the way across a bounded line, or else past `near`.
fn within(line: &Line, near: &Number, parts: i64) -> Number {
    let share = Number::from(parts).over(&64.into());
    match line.ends() {
        (Some(low), Some(high)) => &low.at + &(&(&high.at - &low.at) * &share),
        _ => near + &share,
    }
}
