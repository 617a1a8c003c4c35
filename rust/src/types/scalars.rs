//! The part of a type that is not compound: one component for each disjoint kind of value.

use super::line::{Cut, Line};
use crate::{Number, Symbol, SymbolKind, Term};

const KINDS: [SymbolKind; 3] = [SymbolKind::Atom, SymbolKind::String, SymbolKind::Other];

/// Each line is in the canonical form for its kind, so it is empty only if it has no cut.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scalars {
    pub integers: Line,
    pub fractions: Line,
    pub irrationals: Line,
    /// Floats by their [`ordinal`], which tells `0.0` from `-0.0` and has room for NaN.
    pub floats: Line,
    /// For each kind of symbol, whether those that are not listed belong.
    pub kinds: [bool; 3],
    /// The sorted exceptions to `kinds`.
    pub listed: Vec<Symbol>,
}

/// Numbers the floats consecutively, in order of value. The map is its own inverse.
fn reorder(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

fn ordinal(float: f64) -> i64 {
    reorder(float.to_bits() as i64)
}

pub fn float_at(ordinal: i64) -> f64 {
    f64::from_bits(reorder(ordinal) as u64)
}

/// The ordinal of the first float whose decimal value lies past the cut.
fn first_float_past(cut: &Cut) -> i64 {
    let nearest = cut.at.to_f64().clamp(f64::MIN, f64::MAX);
    if cut.at.bits() < 48 && cut.at.is_integer() && !cut.at.is_zero() {
        return ordinal(nearest) + i64::from(cut.above);
    }
    if cut.at.is_zero() {
        return if cut.above { ordinal(0.0) + 1 } else { ordinal(-0.0) };
    }
    let mut candidate = (ordinal(nearest) - 2).max(ordinal(f64::MIN));
    while Number::of_float(float_at(candidate)).is_some_and(|value| !cut.precedes(&value)) {
        candidate += 1;
    }
    candidate
}

impl Scalars {
    pub fn all() -> Scalars {
        Scalars::default().complement()
    }

    pub fn of_kind(kind: SymbolKind) -> Scalars {
        Scalars { kinds: KINDS.map(|k| k == kind), ..Scalars::default() }
    }

    pub fn integers(line: &Line) -> Scalars {
        Scalars { integers: line.integral(), ..Scalars::default() }
    }

    /// The exact numbers, irrational ones included, whose value is on the line.
    pub fn exact(line: &Line) -> Scalars {
        Scalars {
            fractions: line.snap(|c| Cut { at: c.at.clone(), above: c.above && !c.at.is_integer() }),
            irrationals: line.snap(|cut| Cut::below(cut.at.clone())),
            ..Scalars::integers(line)
        }
    }

    /// The exact numbers and finite floats whose value is on the line.
    pub fn reals(line: &Line) -> Scalars {
        let finite = Line::closed(ordinal(f64::MIN).into(), ordinal(f64::MAX).into()).integral();
        let floats = line.snap(|cut| Cut::below(first_float_past(cut).into())).and(&finite);
        Scalars { floats, ..Scalars::exact(line) }
    }

    /// The constants among the terms.
    pub fn constants<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Scalars {
        let (mut integers, mut fractions, mut floats) = (Vec::new(), Vec::new(), Vec::new());
        let mut listed = Vec::new();
        for term in terms {
            match term {
                Term::Number(n) if n.is_integer() => integers.push(n.clone()),
                Term::Number(n) => fractions.push(n.clone()),
                Term::Float(f) => floats.push(ordinal(*f).into()),
                Term::Symbol(symbol) => listed.push(symbol.clone()),
                Term::Var(_) | Term::Compound(_) => {}
            }
        }
        listed.sort_unstable();
        listed.dedup();
        Scalars {
            integers: Line::points(integers).integral(),
            fractions: Line::points(fractions),
            floats: Line::points(floats).integral(),
            listed,
            ..Scalars::default()
        }
    }

    pub fn complement(&self) -> Scalars {
        Scalars {
            integers: self.integers.complement(),
            fractions: self.fractions.complement(),
            irrationals: self.irrationals.complement(),
            floats: self.floats.complement(),
            kinds: self.kinds.map(|all| !all),
            listed: self.listed.clone(),
        }
    }

    fn merge(&self, other: &Scalars, keep: impl Fn(bool, bool) -> bool + Copy) -> Scalars {
        let kinds = [0, 1, 2].map(|k| keep(self.kinds[k], other.kinds[k]));
        let mut listed = Vec::new();
        let (mut left, mut right) = (self.listed.iter().peekable(), other.listed.iter().peekable());
        while let Some(symbol) = left.peek().into_iter().chain(right.peek()).min().copied() {
            let kind = symbol.kind() as usize;
            let in_left = self.kinds[kind] ^ left.next_if_eq(&symbol).is_some();
            let in_right = other.kinds[kind] ^ right.next_if_eq(&symbol).is_some();
            if keep(in_left, in_right) != kinds[kind] {
                listed.push(symbol.clone());
            }
        }
        Scalars {
            integers: self.integers.merge(&other.integers, keep),
            fractions: self.fractions.merge(&other.fractions, keep),
            irrationals: self.irrationals.merge(&other.irrationals, keep),
            floats: self.floats.merge(&other.floats, keep),
            kinds,
            listed,
        }
    }

    pub fn and(&self, other: &Scalars) -> Scalars {
        self.merge(other, |a, b| a && b)
    }

    pub fn or(&self, other: &Scalars) -> Scalars {
        self.merge(other, |a, b| a || b)
    }

    pub fn minus(&self, other: &Scalars) -> Scalars {
        self.merge(other, |a, b| a && !b)
    }

    pub fn has_symbols(&self) -> bool {
        self.kinds != [false; 3] || !self.listed.is_empty()
    }

    pub fn only_integers(&self) -> bool {
        self.fractions.is_empty() && self.irrationals.is_empty() && self.floats.is_empty() && !self.has_symbols()
    }

    pub fn is_empty(&self) -> bool {
        self.integers.is_empty() && self.only_integers()
    }

    pub fn contains(&self, constant: &Term) -> bool {
        match constant {
            Term::Number(n) if n.is_integer() => self.integers.contains(n),
            Term::Number(n) => self.fractions.contains(n),
            Term::Float(f) => self.floats.contains(&ordinal(*f).into()),
            Term::Symbol(s) => self.kinds[s.kind() as usize] ^ self.listed.binary_search(s).is_ok(),
            Term::Var(_) | Term::Compound(_) => false,
        }
    }

    /// Floats are too many to try one by one, so a range of them counts as infinite.
    pub fn is_finite(&self) -> bool {
        let bounded = self.integers.is_empty() || matches!(self.integers.ends(), (Some(_), Some(_)));
        self.kinds == [false; 3]
            && bounded
            && self.irrationals.is_empty()
            && self.fractions.as_points().is_some()
            && self.floats.integers(self.floats.cut_count()).is_some()
    }

    pub fn is_infinite(&self) -> bool {
        !Scalars { floats: Line::default(), ..self.clone() }.is_finite()
    }

    /// The members, if there are at most `limit`.
    pub fn values(&self, limit: usize) -> Option<Vec<Term>> {
        if self.kinds != [false; 3] || !self.irrationals.is_empty() || self.listed.len() > limit {
            return None;
        }
        let exact = self.integers.integers(limit)?.into_iter().chain(self.fractions.as_points()?);
        let floats = self.floats.integers(limit)?;
        let floats = floats.iter().filter_map(|n| Some(Term::Float(float_at(n.to_i64()?))));
        let symbols = self.listed.iter().cloned().map(Term::Symbol);
        let values: Vec<Term> = exact.map(Term::Number).chain(floats).chain(symbols).collect();
        (values.len() <= limit).then_some(values)
    }

    /// A small member. An irrational one, which no term denotes, is a variable.
    pub fn witness(&self) -> Option<Term> {
        let integer = |line: &Line| {
            let nearest_zero = |(low, high): super::Interval| {
                let low = low.map_or(Number::ZERO, |cut| cut.next_integer().max(Number::ZERO));
                high.map_or(low.clone(), |cut| cut.previous_integer().min(low))
            };
            line.intervals().map(nearest_zero).min_by_key(Number::abs)
        };
        let symbol = || {
            let listed = self.listed.iter().find(|s| !self.kinds[s.kind() as usize]).cloned();
            let kind = KINDS.into_iter().find(|kind| self.kinds[*kind as usize]);
            let mut candidates = (0..).map_while(|n| match kind? {
                SymbolKind::Atom => Some(Symbol::atom(&format!("a{n}"))),
                SymbolKind::String => Some(Symbol::string(&format!("s{n}"))),
                SymbolKind::Other if n == 0 => Some(Symbol::NIL),
                SymbolKind::Other => Some(Symbol::foreign(SymbolKind::Other, u64::MAX - n)),
            });
            listed.or_else(|| candidates.find(|s| self.listed.binary_search(s).is_err()))
        };
        let float = || Some(Term::Float(float_at(integer(&self.floats)?.to_i64()?)));
        integer(&self.integers)
            .or_else(|| self.fractions.intervals().next().map(fraction_in))
            .map(Term::Number)
            .or_else(float)
            .or_else(|| symbol().map(Term::Symbol))
            .or_else(|| (!self.irrationals.is_empty()).then_some(Term::Var(0)))
    }

    /// The values of the exact members, if they are all the exact numbers on some line.
    pub fn exact_line(&self) -> Option<Line> {
        let exact = Scalars { floats: Line::default(), kinds: [false; 3], listed: Vec::new(), ..self.clone() };
        let dense = Scalars::exact(&self.irrationals);
        let limit = 64 + self.integers.cut_count() + self.irrationals.cut_count();
        let points = |part: Scalars| {
            let mut points = part.integers.integers(limit)?;
            points.extend(part.fractions.as_points()?);
            Some(Line::points(points))
        };
        Some(self.irrationals.or(&points(exact.minus(&dense))?).minus(&points(dense.minus(&exact))?))
    }

    /// The decimal values of the finite floats, with the gaps between neighbours filled.
    pub fn float_values(&self) -> Line {
        let value = |ordinal: Number| Number::of_float(float_at(ordinal.to_i64()?));
        let finite = self.floats.and(&Scalars::reals(&Line::all()).floats);
        let range = |(low, high): super::Interval| {
            let low = low.map(|c| c.next_integer()).filter(|n| n.to_i64() != Some(ordinal(f64::MIN)));
            let high = high.map(|c| c.previous_integer()).filter(|n| n.to_i64() != Some(ordinal(f64::MAX)));
            Line::interval(low.and_then(value).map(Cut::below), high.and_then(value).map(Cut::above))
        };
        Line::union(finite.intervals().map(range).collect())
    }

    /// An interval that covers the values of all numeric members.
    pub fn covering_interval(&self) -> Line {
        match self.integers.ends() {
            _ if self.integers.is_empty() => self.covering_line().hull(),
            (None, None) => Line::all(),
            (low, high) if self.only_integers() => Line::interval(low, high).tight(),
            _ => self.covering_line().hull(),
        }
    }

    /// A line that covers the values of all numeric members.
    pub fn covering_line(&self) -> Line {
        if self.only_integers() {
            return self.integers.tight();
        }
        let exact =
            self.exact_line().unwrap_or_else(|| self.integers.tight().or(&self.fractions).or(&self.irrationals));
        if self.floats.is_empty() || self.floats.minus(&Scalars::reals(&exact).floats).is_empty() {
            return exact;
        }
        exact.or(&self.float_values())
    }
}

/// A fraction in an interval that holds one.
fn fraction_in((low, high): super::Interval) -> Number {
    let (low, high) = match (low, high) {
        (Some(low), Some(high)) => (low.at, high.at),
        (Some(low), None) => (low.at.clone(), &low.at + &Number::ONE),
        (None, Some(high)) => (&high.at - &Number::ONE, high.at),
        (None, None) => (Number::ZERO, Number::ONE),
    };
    let high = high.min(&low.floor() + &Number::ONE);
    (&low + &high).over(&2.into())
}
