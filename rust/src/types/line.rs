//! Sets of real numbers that are finite unions of intervals.

use smallvec::{SmallVec, smallvec};

use crate::Number;

/// A place on the number line, just below or just above a number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cut {
    pub at: Number,
    pub above: bool,
}

impl Cut {
    pub fn below(at: Number) -> Cut {
        Cut { at, above: false }
    }

    pub fn above(at: Number) -> Cut {
        Cut { at, above: true }
    }

    pub fn precedes(&self, x: &Number) -> bool {
        if self.above { self.at < *x } else { self.at <= *x }
    }

    /// The least integer past the cut.
    pub fn next_integer(&self) -> Number {
        if self.above { &self.at.floor() + &Number::ONE } else { self.at.ceil() }
    }

    /// The greatest integer before the cut.
    pub fn previous_integer(&self) -> Number {
        &self.next_integer() - &Number::ONE
    }
}

/// The numbers between two cuts. A missing cut is infinitely far.
pub type Interval = (Option<Cut>, Option<Cut>);

/// Membership flips at each cut. Cuts strictly increase, so equal sets have equal forms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Line {
    starts_inside: bool,
    cuts: SmallVec<[Cut; 2]>,
}

impl Line {
    pub fn all() -> Line {
        Line { starts_inside: true, cuts: SmallVec::new() }
    }

    pub fn interval(low: Option<Cut>, high: Option<Cut>) -> Line {
        match (low, high) {
            (Some(low), Some(high)) if low >= high => Line::default(),
            (low, high) => Line { starts_inside: low.is_none(), cuts: low.into_iter().chain(high).collect() },
        }
    }

    pub fn starting(low: Cut) -> Line {
        Line::interval(Some(low), None)
    }

    pub fn ending(high: Cut) -> Line {
        Line::interval(None, Some(high))
    }

    pub fn closed(low: Number, high: Number) -> Line {
        Line::interval(Some(Cut::below(low)), Some(Cut::above(high)))
    }

    pub fn point(at: Number) -> Line {
        Line { starts_inside: false, cuts: smallvec![Cut::below(at.clone()), Cut::above(at)] }
    }

    pub fn points(mut points: Vec<Number>) -> Line {
        points.sort_unstable();
        points.dedup();
        let cuts = points.into_iter().flat_map(|at| [Cut::below(at.clone()), Cut::above(at)]);
        Line { starts_inside: false, cuts: cuts.collect() }
    }

    pub fn is_empty(&self) -> bool {
        !self.starts_inside && self.cuts.is_empty()
    }

    pub fn is_all(&self) -> bool {
        self.starts_inside && self.cuts.is_empty()
    }

    pub fn is_convex(&self) -> bool {
        self.cuts.len() + usize::from(self.starts_inside) <= 2
    }

    pub fn cut_count(&self) -> usize {
        self.cuts.len()
    }

    pub fn as_point(&self) -> Option<&Number> {
        match &self.cuts[..] {
            [low, high] if !self.starts_inside && low.at == high.at => Some(&low.at),
            _ => None,
        }
    }

    pub fn contains(&self, x: &Number) -> bool {
        self.starts_inside ^ (self.cuts.partition_point(|cut| cut.precedes(x)) % 2 == 1)
    }

    pub fn complement(&self) -> Line {
        Line { starts_inside: !self.starts_inside, cuts: self.cuts.clone() }
    }

    /// Applies a Boolean operation point by point.
    pub fn merge(&self, other: &Line, keep: impl Fn(bool, bool) -> bool) -> Line {
        let (mut in_left, mut in_right) = (self.starts_inside, other.starts_inside);
        if self.cuts.is_empty() && other.cuts.is_empty() {
            return Line { starts_inside: keep(in_left, in_right), cuts: SmallVec::new() };
        }
        let mut inside = keep(in_left, in_right);
        let mut merged = Line { starts_inside: inside, cuts: SmallVec::new() };
        let (mut left, mut right) = (self.cuts.iter().peekable(), other.cuts.iter().peekable());
        while let Some(cut) = left.peek().into_iter().chain(right.peek()).min().copied() {
            in_left ^= left.next_if_eq(&cut).is_some();
            in_right ^= right.next_if_eq(&cut).is_some();
            if keep(in_left, in_right) != inside {
                inside = !inside;
                merged.cuts.push(cut.clone());
            }
        }
        merged
    }

    pub fn and(&self, other: &Line) -> Line {
        self.merge(other, |a, b| a && b)
    }

    pub fn or(&self, other: &Line) -> Line {
        self.merge(other, |a, b| a || b)
    }

    pub fn minus(&self, other: &Line) -> Line {
        self.merge(other, |a, b| a && !b)
    }

    pub fn union(lines: Vec<Line>) -> Line {
        super::balanced(lines, |a, b| a.or(&b)).unwrap_or_default()
    }

    /// Moves each cut by a function that never decreases. Cuts that meet cancel.
    pub fn snap(&self, to: impl Fn(&Cut) -> Cut) -> Line {
        let mut cuts = SmallVec::<[Cut; 2]>::new();
        for cut in self.cuts.iter().map(to) {
            if cuts.last() == Some(&cut) {
                cuts.pop();
            } else {
                cuts.push(cut);
            }
        }
        Line { starts_inside: self.starts_inside, cuts }
    }

    /// The canonical form of the integers in the set: each cut lies just below an integer.
    pub fn integral(&self) -> Line {
        self.snap(|cut| Cut::below(cut.next_integer()))
    }

    /// The same integers, in intervals that are closed at integer ends.
    pub fn tight(&self) -> Line {
        let mut line = self.integral();
        let first_end = usize::from(!line.starts_inside);
        for cut in line.cuts.iter_mut().skip(first_end).step_by(2) {
            *cut = Cut::above(cut.previous_integer());
        }
        line
    }

    /// The image under `x * factor + offset`, for a factor that is not zero.
    pub fn affine(&self, factor: &Number, offset: &Number) -> Line {
        let flips = factor.is_negative();
        let moved = |cut: &Cut| Cut { at: &(&cut.at * factor) + offset, above: cut.above ^ flips };
        let mut cuts: SmallVec<[Cut; 2]> = self.cuts.iter().map(moved).collect();
        if flips {
            cuts.reverse();
        }
        Line { starts_inside: self.starts_inside ^ (flips && cuts.len() % 2 == 1), cuts }
    }

    pub fn mirrored(&self) -> Line {
        self.affine(&Number::MINUS_ONE, &Number::ZERO)
    }

    pub fn intervals(&self) -> impl Iterator<Item = Interval> {
        let start = self.starts_inside.then_some(None);
        let mut ends = start.into_iter().chain(self.cuts.iter().cloned().map(Some));
        std::iter::from_fn(move || Some((ends.next()?, ends.next().flatten())))
    }

    /// The ends of the least interval that covers a set that is not empty.
    pub fn ends(&self) -> Interval {
        let ends_inside = self.starts_inside ^ (self.cuts.len() % 2 == 1);
        let low = self.cuts.first().filter(|_| !self.starts_inside);
        (low.cloned(), self.cuts.last().filter(|_| !ends_inside).cloned())
    }

    pub fn hull(&self) -> Line {
        if self.is_convex() {
            return self.clone();
        }
        let (low, high) = self.ends();
        Line::interval(low, high)
    }

    /// The members, if each interval is a single point.
    pub fn as_points(&self) -> Option<Vec<Number>> {
        self.intervals().map(|(low, high)| Some(low?.at).filter(|at| high.is_some_and(|h| h.at == *at))).collect()
    }

    /// The integers in the set, if there are at most `limit`.
    pub fn integers(&self, limit: usize) -> Option<Vec<Number>> {
        let mut found = Vec::new();
        for (low, high) in self.intervals() {
            let (low, end) = (low?.next_integer(), high?.next_integer());
            let count = usize::try_from((&end - &low).to_i64()?).ok()?;
            if count > limit - found.len() {
                return None;
            }
            found.extend((0..count as i64).map(|i| &low + &i.into()));
        }
        Some(found)
    }
}
