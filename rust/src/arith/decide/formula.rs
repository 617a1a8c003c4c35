//! Sums, constraints and formulas over numbered unknowns.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::term::{Number, deep};
use crate::types::Line;

/// A place in a [`super::Space`].
pub type Unknown = u32;

/// Unknowns in increasing order, each with a coefficient that is not zero.
pub type Form = SmallVec<[(Unknown, Number); 3]>;

/// `left + factor * right`.
pub fn combined(left: &[(Unknown, Number)], factor: &Number, right: &[(Unknown, Number)]) -> Form {
    let mut form = Form::new();
    let mut left = left.iter().peekable();
    for (unknown, coefficient) in right {
        while let Some(earlier) = left.next_if(|(other, _)| other < unknown) {
            form.push(earlier.clone());
        }
        let mut total = coefficient * factor;
        if let Some((_, own)) = left.next_if(|(other, _)| other == unknown) {
            total = &total + own;
        }
        if !total.is_zero() {
            form.push((*unknown, total));
        }
    }
    form.extend(left.cloned());
    form
}

pub fn coefficient(form: &Form, unknown: Unknown) -> Option<&Number> {
    form.binary_search_by_key(&unknown, |(other, _)| *other).ok().map(|place| &form[place].1)
}

/// What to divide a form by, for coprime integer coefficients of which the first is positive.
pub fn content(form: &Form) -> Number {
    let divisor = form.iter().fold(Number::ZERO, |gcd, (_, coefficient)| gcd.gcd(coefficient));
    if form.first().is_some_and(|(_, first)| first.is_negative()) { -&divisor } else { divisor }
}

/// The steps that one pass of arithmetic over a form costs.
pub fn cost(form: &Form) -> usize {
    1 + form.iter().map(|(_, coefficient)| coefficient.cost()).sum::<usize>() / 4
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sum {
    pub form: Form,
    pub constant: Number,
}

impl Sum {
    pub fn constant(constant: Number) -> Sum {
        Sum { form: Form::new(), constant }
    }

    pub fn of(unknown: Unknown) -> Sum {
        Sum { form: smallvec![(unknown, Number::ONE)], constant: Number::ZERO }
    }

    pub fn of_form(form: &Form) -> Sum {
        Sum { form: form.clone(), constant: Number::ZERO }
    }

    /// `self + factor * other`.
    pub fn plus(&self, factor: &Number, other: &Sum) -> Sum {
        Sum { form: combined(&self.form, factor, &other.form), constant: &self.constant + &(factor * &other.constant) }
    }

    pub fn minus(&self, other: &Sum) -> Sum {
        self.plus(&Number::MINUS_ONE, other)
    }

    pub fn times(&self, factor: &Number) -> Sum {
        Sum::constant(Number::ZERO).plus(factor, self)
    }

    pub fn shifted(&self, offset: &Number) -> Sum {
        Sum { form: self.form.clone(), constant: &self.constant + offset }
    }

    pub fn without(&self, unknown: Unknown) -> Sum {
        let form = self.form.iter().filter(|(other, _)| *other != unknown).cloned().collect();
        Sum { form, constant: self.constant.clone() }
    }

    /// The sum with `value` in the place of an unknown.
    pub fn with(&self, unknown: Unknown, value: &Sum) -> Sum {
        match coefficient(&self.form, unknown) {
            Some(factor) => self.without(unknown).plus(factor, value),
            None => self.clone(),
        }
    }

    pub fn as_constant(&self) -> Option<&Number> {
        self.form.is_empty().then_some(&self.constant)
    }
}

/// The form's value is one of `values`.
///
/// [`super::Space::within`] makes the canonical one. Its coefficients are coprime integers, the first
/// positive. If all its unknowns are integers, each cut of `values` lies just below an integer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub form: Form,
    pub values: Line,
}

impl Constraint {
    pub fn negated(&self) -> Constraint {
        self.with_values(self.values.complement())
    }

    pub fn with_values(&self, values: Line) -> Constraint {
        Constraint { form: self.form.clone(), values }
    }

    /// Constraints that each rule out one interval, and together mean the same.
    pub fn pieces(&self) -> Vec<Constraint> {
        let piece = |(low, high)| self.with_values(Line::interval(low, high).complement());
        self.values.complement().intervals().map(piece).collect()
    }
}

/// A conjunction of constraints.
pub type Cube = Vec<Constraint>;

/// The same conjunction with one constraint for each form, in order.
pub fn gathered(mut cube: Cube) -> Cube {
    cube.sort_by(|a, b| a.form.cmp(&b.form));
    cube.dedup_by(|next, kept| {
        let same = next.form == kept.form;
        if same {
            kept.values = kept.values.and(&next.values);
        }
        same
    });
    cube
}

/// A formula in negation normal form. No two quantifiers bind the same unknown.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    In(Box<Constraint>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Exists(Vec<Unknown>, Box<Formula>),
    /// No values of the unknowns make it true.
    Never(Vec<Unknown>, Box<Formula>),
}

impl From<bool> for Formula {
    fn from(truth: bool) -> Formula {
        if truth { Formula::All(Vec::new()) } else { Formula::Any(Vec::new()) }
    }
}

impl From<Constraint> for Formula {
    fn from(constraint: Constraint) -> Formula {
        match constraint.values.cut_count() {
            0 => constraint.values.is_all().into(),
            _ => Formula::In(Box::new(constraint)),
        }
    }
}

impl Formula {
    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::joined(true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::joined(false, parts)
    }

    /// Flattens, and joins the constraints on one form.
    fn joined(all: bool, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Formula::All(inner) if all => flat.extend(inner),
                Formula::Any(inner) if !all => flat.extend(inner),
                other => flat.push(other),
            }
        }
        let mut places: FxHashMap<Form, usize> = FxHashMap::default();
        let mut kept: Vec<Formula> = Vec::with_capacity(flat.len());
        for part in flat {
            if let Formula::In(next) = &part
                && let place = *places.entry(next.form.clone()).or_insert(kept.len())
                && let Some(Formula::In(first)) = kept.get_mut(place)
            {
                first.values = if all { first.values.and(&next.values) } else { first.values.or(&next.values) };
            } else {
                kept.push(part);
            }
        }
        kept.retain(|part| part.truth() != Some(all));
        match kept.len() {
            _ if kept.iter().any(|part| part.truth().is_some()) => (!all).into(),
            1 => kept.remove(0),
            _ if all => Formula::All(kept),
            _ => Formula::Any(kept),
        }
    }

    pub fn exists(unknowns: Vec<Unknown>, body: Formula) -> Formula {
        if unknowns.is_empty() || body.truth().is_some() { body } else { Formula::Exists(unknowns, Box::new(body)) }
    }

    pub fn of_cube(cube: &[Constraint]) -> Formula {
        Formula::all(cube.iter().cloned().map(Formula::from))
    }

    pub fn of_cubes(cubes: &[Cube]) -> Formula {
        Formula::any(cubes.iter().map(|cube| Formula::of_cube(cube)))
    }

    /// The truth, if it is plain to see.
    pub fn truth(&self) -> Option<bool> {
        match self {
            Formula::In(constraint) if constraint.values.cut_count() == 0 => Some(constraint.values.is_all()),
            Formula::All(parts) if parts.is_empty() => Some(true),
            Formula::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub fn negated(&self) -> Formula {
        match self {
            Formula::In(constraint) => constraint.negated().into(),
            Formula::All(parts) => deep(|| Formula::Any(parts.iter().map(Formula::negated).collect())),
            Formula::Any(parts) => deep(|| Formula::All(parts.iter().map(Formula::negated).collect())),
            Formula::Exists(unknowns, body) => Formula::Never(unknowns.clone(), body.clone()),
            Formula::Never(unknowns, body) => Formula::Exists(unknowns.clone(), body.clone()),
        }
    }

    pub fn conjuncts(&self) -> &[Formula] {
        if let Formula::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn each_constraint<'a>(&'a self, visit: &mut impl FnMut(&'a Constraint)) {
        match self {
            Formula::In(constraint) => visit(constraint),
            Formula::All(parts) | Formula::Any(parts) => deep(|| parts.iter().for_each(|p| p.each_constraint(visit))),
            Formula::Exists(_, body) | Formula::Never(_, body) => deep(|| body.each_constraint(visit)),
        }
    }

    pub fn constraints(&self) -> Vec<&Constraint> {
        let mut found = Vec::new();
        self.each_constraint(&mut |constraint| found.push(constraint));
        found
    }

    /// Replaces each constraint by a formula.
    pub fn map<E>(&self, replace: &mut impl FnMut(&Constraint) -> Result<Formula, E>) -> Result<Formula, E> {
        let mut each =
            |parts: &[Formula]| deep(|| parts.iter().map(|part| part.map(replace)).collect::<Result<Vec<_>, E>>());
        Ok(match self {
            Formula::All(parts) => Formula::all(each(parts)?),
            Formula::Any(parts) => Formula::any(each(parts)?),
            Formula::In(constraint) => replace(constraint)?,
            Formula::Exists(unknowns, body) => Formula::exists(unknowns.clone(), deep(|| body.map(replace))?),
            Formula::Never(unknowns, body) => Formula::exists(unknowns.clone(), deep(|| body.map(replace))?).negated(),
        })
    }

    pub fn has_quantifier(&self) -> bool {
        match self {
            Formula::In(_) => false,
            Formula::All(parts) | Formula::Any(parts) => deep(|| parts.iter().any(Formula::has_quantifier)),
            Formula::Exists(..) | Formula::Never(..) => true,
        }
    }
}
