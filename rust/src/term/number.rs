//! Exact, unbounded rationals behind a machine-word fast path.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use dashu::base::{BitTest, Gcd, SquareRoot, UnsignedAbs};
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

/// An integer or a fraction, of any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// Each value has the first of these forms that fits it, so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    /// In lowest terms. A simplex makes many of these, and should not allocate them.
    Fraction(i64, u32),
    Big(Arc<RBig>),
}

/// Bounds on an irrational root agree to this many decimals, or more.
const ROOT_DECIMALS: usize = 15;

impl Number {
    pub(crate) const ZERO: Number = Number(Repr::Small(0));
    pub(crate) const ONE: Number = Number(Repr::Small(1));
    pub(crate) const MINUS_ONE: Number = Number(Repr::Small(-1));

    /// Reads a decimal integer such as `-12`, or a fraction such as `1r3`.
    pub fn parse(text: &str) -> Option<Number> {
        let (numerator, denominator) = text.split_once('r').unwrap_or((text, "1"));
        let denominator: UBig = denominator.parse().ok().filter(|d| *d != UBig::ZERO)?;
        Some(Self::of(RBig::from_parts(numerator.parse().ok()?, denominator)))
    }

    /// The value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(n) => Some(n),
            _ => None,
        }
    }

    /// Whether the denominator is one.
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_) => true,
            Repr::Fraction(..) => false,
            Repr::Big(r) => r.denominator().is_one(),
        }
    }

    /// The shortest decimal that prints a finite float: 0.1 is 1/10.
    pub(crate) fn of_float(float: f64) -> Option<Number> {
        if float.fract() == 0.0 && float.abs() < 1e15 {
            return Some((float as i64).into());
        }
        let text = format!("{float:e}");
        let (mantissa, exponent) = text.split_once('e')?;
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: IBig = format!("{whole}{decimals}").parse().ok()?;
        let exponent = exponent.parse::<isize>().ok()? - decimals.len() as isize;
        let power = UBig::from(10u8).pow(exponent.unsigned_abs());
        Some(Self::of(if exponent < 0 { RBig::from_parts(digits, power) } else { RBig::from(digits * power) }))
    }

    pub(crate) fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(n) => *n as f64,
            _ => self.big().to_f64().value(),
        }
    }

    fn of(value: RBig) -> Number {
        match (i64::try_from(value.numerator()), u32::try_from(value.denominator())) {
            (Ok(n), Ok(1)) => n.into(),
            (Ok(n), Ok(d)) => Number(Repr::Fraction(n, d)),
            _ => Number(Repr::Big(Arc::new(value))),
        }
    }

    /// The numerator and the denominator, unless the number is big.
    #[inline]
    fn parts(&self) -> Option<(i128, i128)> {
        match self.0 {
            Repr::Small(n) => Some((n.into(), 1)),
            Repr::Fraction(n, d) => Some((n.into(), d.into())),
            Repr::Big(_) => None,
        }
    }

    /// The quotient of two integers, if they fit a word each and it is not big.
    fn of_parts((numerator, denominator): (i128, i128)) -> Option<Number> {
        let numerator = i64::try_from(numerator * denominator.signum()).ok()?;
        let denominator = i64::try_from(denominator.abs()).ok().filter(|d| *d > 0)?;
        let common = numerator.unsigned_abs().gcd(denominator.unsigned_abs()) as i64;
        Some(match u32::try_from(denominator / common).ok()? {
            1 => (numerator / common).into(),
            denominator => Number(Repr::Fraction(numerator / common, denominator)),
        })
    }

    fn big(&self) -> RBig {
        match &self.0 {
            Repr::Small(n) => RBig::from(*n),
            Repr::Fraction(n, d) => RBig::from_parts((*n).into(), (*d).into()),
            Repr::Big(r) => (**r).clone(),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Number,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        fractions: impl FnOnce((i128, i128), (i128, i128)) -> (i128, i128),
        big: impl FnOnce(RBig, RBig) -> RBig,
    ) -> Number {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(n) = small(*a, *b)
        {
            return n.into();
        }
        let fraction = self.parts().zip(other.parts()).and_then(|(a, b)| Self::of_parts(fractions(a, b)));
        fraction.unwrap_or_else(|| Self::of(big(self.big(), other.big())))
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0))
    }

    pub(crate) fn is_unit(&self) -> bool {
        matches!(self.0, Repr::Small(1 | -1))
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(n) | Repr::Fraction(n, _) => *n < 0,
            Repr::Big(r) => *r.numerator() < IBig::ZERO,
        }
    }

    pub(crate) fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// Exact division by a number that is not zero.
    pub(crate) fn over(&self, divisor: &Number) -> Number {
        let exact = |a: i64, b| (a.checked_rem(b)? == 0).then(|| a / b);
        self.combine(divisor, exact, |a, b| (a.0 * b.1, a.1 * b.0), |a, b| a / b)
    }

    /// What is left by a division that rounds down. It has the sign of the modulus, which is not zero.
    pub(crate) fn modulo(&self, modulus: &Number) -> Number {
        match (&self.0, &modulus.0) {
            (Repr::Small(n), Repr::Small(m @ 1..)) => n.rem_euclid(*m).into(),
            _ => self - &(modulus * &self.over(modulus).floor()),
        }
    }

    pub(crate) fn floor(&self) -> Number {
        match &self.0 {
            Repr::Small(_) => self.clone(),
            Repr::Fraction(n, d) => n.div_euclid((*d).into()).into(),
            Repr::Big(r) => Self::of(r.floor().into()),
        }
    }

    #[inline]
    pub(crate) fn ceil(&self) -> Number {
        if self.to_i64().is_some() { self.clone() } else { -&(-self).floor() }
    }

    pub(crate) fn truncate(&self) -> Number {
        if self.is_negative() { self.ceil() } else { self.floor() }
    }

    /// The greatest rational of which both are integer multiples.
    pub(crate) fn gcd(&self, other: &Number) -> Number {
        if self.is_zero() || other.is_zero() {
            return (self + other).abs();
        }
        let small = |a: i64, b: i64| i64::try_from(a.unsigned_abs().gcd(b.unsigned_abs())).ok();
        let fractions = |a: (i128, i128), b: (i128, i128)| {
            ((a.0 * b.1).unsigned_abs().gcd((b.0 * a.1).unsigned_abs()) as i128, a.1 * b.1)
        };
        self.combine(other, small, fractions, |a, b| {
            let left = a.numerator().unsigned_abs() * b.denominator();
            let right = b.numerator().unsigned_abs() * a.denominator();
            RBig::from_parts(left.gcd(right).into(), a.denominator() * b.denominator())
        })
    }

    /// The least common multiple, which is zero if either is.
    pub(crate) fn lcm(&self, other: &Number) -> Number {
        if self.is_zero() { Number::ZERO } else { (&self.over(&self.gcd(other)) * other).abs() }
    }

    pub(crate) fn pow(&self, exponent: usize) -> Number {
        let (numerator, denominator) = self.big().into_parts();
        Self::of(RBig::from_parts(numerator.pow(exponent), denominator.pow(exponent)))
    }

    /// Roughly the storage that the number takes.
    pub(crate) fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(n) => 64 - n.unsigned_abs().leading_zeros() as usize,
            Repr::Fraction(n, d) => 96 - (n.unsigned_abs().leading_zeros() + d.leading_zeros()) as usize,
            Repr::Big(r) => r.numerator().bit_len() + r.denominator().bit_len(),
        }
    }

    /// Roughly the time of one operation on it, where that on a small integer is one.
    pub(crate) fn cost(&self) -> usize {
        match self.0 {
            Repr::Small(_) => 1,
            Repr::Fraction(..) => 3,
            Repr::Big(_) => 12 + self.bits() / 8 + (self.bits() / 128).pow(2),
        }
    }

    /// Bounds on the square root of the absolute value. They are equal when the root is rational.
    pub(crate) fn root_bounds(&self) -> (Number, Number) {
        let (numerator, denominator) = self.big().into_parts();
        let precision = UBig::from(10u8).pow(ROOT_DECIMALS);
        let radicand = numerator.unsigned_abs() * &denominator * precision.sqr();
        let scale = denominator * precision;
        let low = radicand.sqrt();
        let high = if low.sqr() == radicand { low.clone() } else { &low + UBig::ONE };
        let scaled = |n: UBig| Self::of(RBig::from_parts(n.into(), scale.clone()));
        (scaled(low), scaled(high))
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(n: i64) -> Number {
        Number(Repr::Small(n))
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => match self.parts().zip(other.parts()) {
                Some((a, b)) => (a.0 * b.1).cmp(&(b.0 * a.1)),
                None => self.big().cmp(&other.big()),
            },
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Number {
    type Output = Number;
    fn add(self, other: &Number) -> Number {
        self.combine(other, i64::checked_add, |a, b| (a.0 * b.1 + b.0 * a.1, a.1 * b.1), |a, b| a + b)
    }
}

impl Sub for &Number {
    type Output = Number;
    fn sub(self, other: &Number) -> Number {
        self.combine(other, i64::checked_sub, |a, b| (a.0 * b.1 - b.0 * a.1, a.1 * b.1), |a, b| a - b)
    }
}

impl Mul for &Number {
    type Output = Number;
    fn mul(self, other: &Number) -> Number {
        self.combine(other, i64::checked_mul, |a, b| (a.0 * b.0, a.1 * b.1), |a, b| a * b)
    }
}

impl Neg for &Number {
    type Output = Number;
    fn neg(self) -> Number {
        &Number::ZERO - self
    }
}

/// Writes the form that [`Number::parse`] reads.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Repr::Small(n) => write!(f, "{n}"),
            Repr::Fraction(n, d) => write!(f, "{n}r{d}"),
            Repr::Big(r) if self.is_integer() => write!(f, "{}", r.numerator()),
            Repr::Big(r) => write!(f, "{}r{}", r.numerator(), r.denominator()),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_fractions_compute_as_big_ones_do() {
        let numerators = [0, 1, -1, 6, -35, 1 << 31, i64::MAX, i64::MIN];
        let denominators = [1, 2, 15, u64::from(u32::MAX), 1 << 32];
        let all = numerators.iter().flat_map(|n| denominators.map(|d| RBig::from_parts((*n).into(), d.into())));
        let all: Vec<RBig> = all.collect();
        for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
            let (x, y) = (Number::of(a.clone()), Number::of(b.clone()));
            assert_eq!([&x + &y, &x - &y, &x * &y], [a + b, a - b, a * b].map(Number::of));
            assert_eq!((x.cmp(&y), x.floor()), (a.cmp(b), Number::of(a.floor().into())));
            if !y.is_zero() {
                assert_eq!(x.over(&y), Number::of(a / b));
                assert_eq!(x.over(&x.gcd(&y)).gcd(&y.over(&x.gcd(&y))), Number::ONE);
            }
        }
    }
}
