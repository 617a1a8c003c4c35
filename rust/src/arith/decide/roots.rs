//! The real roots of polynomials in one unknown, exactly.
//!
//! Sturm's theorem isolates them. A rational root is found as such. Any other is held as an interval
//! in which its polynomial has no second root.

use super::Meter;
use crate::term::{Number, Result};

/// The coefficients, from the lowest power up. The last is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Univariate(pub Vec<Number>);

/// An irrational root, strictly between two numbers.
#[derive(Clone, Debug)]
pub struct Isolated {
    pub of: Univariate,
    pub low: Number,
    pub high: Number,
}

#[derive(Clone, Debug)]
pub enum Root {
    Rational(Number),
    Irrational(Isolated),
}

impl Univariate {
    pub fn new(mut coefficients: Vec<Number>) -> Univariate {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Univariate(coefficients)
    }

    fn is_constant(&self) -> bool {
        self.0.len() <= 1
    }

    fn cost(&self) -> usize {
        self.0.iter().map(Number::cost).sum()
    }

    pub fn at(&self, x: &Number, meter: &Meter) -> Result<Number> {
        let value = self.0.iter().rfold(Number::ZERO, |higher, coefficient| &(&higher * x) + coefficient);
        meter.spend(1 + self.0.len() * value.cost() / 2)?;
        Ok(value)
    }

    /// The positive multiple that has coprime integer coefficients.
    fn primitive(self) -> Univariate {
        let content = self.0.iter().fold(Number::ZERO, |gcd, coefficient| gcd.gcd(coefficient));
        Univariate(self.0.iter().map(|coefficient| coefficient.over(&content)).collect())
    }

    fn negated(self) -> Univariate {
        Univariate(self.0.iter().map(|coefficient| -coefficient).collect())
    }

    fn derivative(&self) -> Univariate {
        Univariate(
            self.0.iter().zip(0..).skip(1).map(|(coefficient, power)| coefficient * &Number::from(power)).collect(),
        )
    }

    /// The quotient and the remainder by a polynomial that is not zero, each made primitive.
    fn divided(&self, divisor: &Univariate, meter: &Meter) -> Result<(Univariate, Univariate)> {
        let mut rest = self.0.clone();
        let mut quotient = vec![Number::ZERO; (rest.len() + 1).saturating_sub(divisor.0.len())];
        for (shift, factor) in quotient.iter_mut().enumerate().rev() {
            *factor = rest[shift + divisor.0.len() - 1].over(&divisor.0[divisor.0.len() - 1]);
            meter.spend(1 + divisor.cost() + divisor.0.len() * factor.cost())?;
            rest[shift..].iter_mut().zip(&divisor.0).for_each(|(own, other)| *own = &*own - &(&*factor * other));
        }
        Ok((Univariate::new(quotient).primitive(), Univariate::new(rest).primitive()))
    }

    pub fn divides(&self, other: &Univariate, meter: &Meter) -> Result<bool> {
        Ok(other.divided(self, meter)?.1.0.is_empty())
    }

    /// The two, and the negated remainders of Euclid's algorithm. The last is their greatest common divisor.
    fn remainders(&self, other: &Univariate, meter: &Meter) -> Result<Vec<Univariate>> {
        let (mut chain, mut next) = (vec![self.clone()], other.clone());
        while !next.0.is_empty() {
            let rest = chain[chain.len() - 1].divided(&next, meter)?.1.negated();
            chain.push(std::mem::replace(&mut next, rest));
        }
        Ok(chain)
    }

    fn gcd(&self, other: &Univariate, meter: &Meter) -> Result<Univariate> {
        Ok(self.remainders(other, meter)?.pop().unwrap_or_else(|| self.clone()).primitive())
    }

    /// The roots of a primitive polynomial that has no repeated one.
    fn roots(&self, meter: &Meter) -> Result<Vec<Root>> {
        if let [constant, slope] = &self.0[..] {
            return Ok(vec![Root::Rational(-&constant.over(slope))]);
        }
        let chain = self.remainders(&self.derivative(), meter)?;
        let sign_changes = |x: &Number| -> Result<usize> {
            let mut signs = chain.iter().map(|member| member.at(x, meter)).collect::<Result<Vec<_>>>()?;
            signs.retain(|value| !value.is_zero());
            Ok(signs.windows(2).filter(|pair| pair[0].is_negative() != pair[1].is_negative()).count())
        };
        let leading = self.0[self.0.len() - 1].abs();
        // Fujiwara's bound on the roots, rounded up to a power of two.
        let bits = |(distance, factor): (usize, &Number)| factor.abs().over(&leading).ceil().bits().div_ceil(distance);
        let reach = Number::from(2).pow(1 + self.0.iter().rev().enumerate().skip(1).map(bits).max().unwrap_or(0));
        let mut pending = vec![((-&reach, sign_changes(&-&reach)?), (reach.clone(), sign_changes(&reach)?))];
        let mut roots = Vec::new();
        // Each interval is open below and closed above.
        while let Some((low, high)) = pending.pop() {
            match low.1 - high.1 {
                0 => {}
                1 => roots.push(Isolated { of: self.clone(), low: low.0, high: high.0 }.classified(&leading, meter)?),
                _ => {
                    let at = (&low.0 + &high.0).over(&2.into());
                    let middle = (at.clone(), sign_changes(&at)?);
                    pending.extend([(middle.clone(), high), (low, middle)]);
                }
            }
        }
        Ok(roots)
    }
}

impl Isolated {
    pub fn halve(&mut self, meter: &Meter) -> Result<()> {
        let middle = (&self.low + &self.high).over(&2.into());
        let (at_middle, at_high) = (self.of.at(&middle, meter)?, self.of.at(&self.high, meter)?);
        let is_below = at_middle.is_zero() || !at_high.is_zero() && at_middle.is_negative() == at_high.is_negative();
        *(if is_below { &mut self.high } else { &mut self.low }) = middle;
        Ok(())
    }

    /// A rational root is a multiple of one over the leading coefficient.
    fn classified(mut self, leading: &Number, meter: &Meter) -> Result<Root> {
        while &(&self.high - &self.low) * leading > Number::ONE {
            self.halve(meter)?;
        }
        let candidate = (&self.high * leading).floor().over(leading);
        let is_root = candidate > self.low && self.of.at(&candidate, meter)?.is_zero();
        Ok(if is_root { Root::Rational(candidate) } else { Root::Irrational(self) })
    }
}

impl Root {
    pub fn ends(&self) -> (&Number, &Number) {
        match self {
            Root::Rational(at) => (at, at),
            Root::Irrational(Isolated { low, high, .. }) => (low, high),
        }
    }
}

/// The roots of all the polynomials, in order, and with intervals that do not touch.
/// The polynomial of an irrational root has no rational one, and either divides or is coprime to each of these.
pub fn all_roots(polynomials: impl IntoIterator<Item = Univariate>, meter: &Meter) -> Result<Vec<Root>> {
    let mut pending: Vec<Univariate> = polynomials.into_iter().map(Univariate::primitive).collect();
    let mut coprime: Vec<Univariate> = Vec::new();
    'split: while let Some(next) = pending.pop() {
        if next.is_constant() || coprime.contains(&next) {
            continue;
        }
        let repeated = next.gcd(&next.derivative(), meter)?;
        if !repeated.is_constant() {
            pending.extend([next.divided(&repeated, meter)?.0, repeated]);
            continue;
        }
        for place in 0..coprime.len() {
            let common = next.gcd(&coprime[place], meter)?;
            if !common.is_constant() {
                pending.extend([
                    coprime.swap_remove(place).divided(&common, meter)?.0,
                    next.divided(&common, meter)?.0,
                    common,
                ]);
                continue 'split;
            }
        }
        coprime.push(next);
    }
    let mut roots = Vec::new();
    for mut polynomial in coprime {
        let mut own = polynomial.roots(meter)?;
        for root in &own {
            if let Root::Rational(at) = root {
                polynomial = polynomial.divided(&Univariate(vec![-at, Number::ONE]), meter)?.0;
            }
        }
        for root in &mut own {
            if let Root::Irrational(isolated) = root {
                isolated.of.clone_from(&polynomial);
            }
        }
        roots.extend(own);
    }
    loop {
        meter.spend(roots.len())?;
        roots.sort_by(|a, b| a.ends().cmp(&b.ends()));
        let Some(place) = roots.windows(2).position(|pair| pair[0].ends().1 >= pair[1].ends().0) else {
            return Ok(roots);
        };
        for root in &mut roots[place..place + 2] {
            if let Root::Irrational(isolated) = root {
                isolated.halve(meter)?;
            }
        }
    }
}
