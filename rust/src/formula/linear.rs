//! Arithmetic literals: linear constraints, and products over the reals.

use smallvec::SmallVec;

use super::literal::Literal;
use super::solver::Solver;
use super::store::Store;
use crate::term::{Number, Term, Var, deep_at};
use crate::types::{Cut, Line};

/// Keys with their coefficients. A key is a variable, or an integer operation such as `X mod 2`.
///
/// In canonical form the keys are sorted and distinct, and the coefficients are coprime integers
/// of which the first is positive.
pub type Form = SmallVec<[(Term, Number); 2]>;

/// The form's value is one of `values`. It is false where an operation in a key is undefined.
#[derive(Clone)]
pub struct Linear {
    pub form: Form,
    pub values: Line,
    pub solver: Solver,
}

#[derive(Clone)]
pub struct Sum {
    pub form: Form,
    pub constant: Number,
}

impl Sum {
    pub fn constant(constant: Number) -> Sum {
        Sum { form: Form::new(), constant }
    }

    pub fn zero() -> Sum {
        Sum::constant(Number::ZERO)
    }

    pub fn of(terms: impl IntoIterator<Item = (Term, i64)>) -> Sum {
        Sum { form: terms.into_iter().map(|(key, factor)| (key, factor.into())).collect(), constant: Number::ZERO }
    }

    pub fn add(&mut self, other: &Sum, factor: &Number) {
        self.form.extend(other.form.iter().map(|(key, coefficient)| (key.clone(), coefficient * factor)));
        self.constant = &self.constant + &(&other.constant * factor);
    }

    pub fn minus(&self, other: &Sum) -> Sum {
        let mut difference = self.clone();
        difference.add(other, &Number::MINUS_ONE);
        difference
    }

    pub fn scaled(&self, factor: &Number) -> Sum {
        let mut scaled = Sum::zero();
        scaled.add(self, factor);
        scaled
    }

    /// Sorts the keys, and adds up those that repeat.
    pub fn gather(&mut self) {
        let order = |key: &Term| key.as_var().map_or_else(|| (1, key.shallow_hash()), |var| (0, var.into()));
        match &self.form[..] {
            [(Term::Var(a), _), (Term::Var(b), _)] if a > b => self.form.swap(0, 1),
            [] | [_] | [(Term::Var(_), _), (Term::Var(_), _)] => {}
            _ => self.form.sort_by_key(|(key, _)| order(key)),
        }
        self.form.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = &kept.1 + &next.1;
            }
            same
        });
        self.form.retain(|(_, coefficient)| !coefficient.is_zero());
    }

    pub fn as_constant(&self) -> Option<&Number> {
        self.form.is_empty().then_some(&self.constant)
    }

    /// The constraint that the sum is one of `values`.
    pub fn within(self, values: &Line, solver: Solver) -> Linear {
        let values =
            if self.constant.is_zero() { values.clone() } else { values.affine(&Number::ONE, &-&self.constant) };
        Linear { form: self.form, values, solver }
    }

    pub fn is(self, values: &Line, solver: Solver) -> Literal {
        Literal::Linear(Box::new(self.within(values, solver)))
    }

    pub fn equals_zero(self, solver: Solver) -> Literal {
        self.is(&Line::point(Number::ZERO), solver)
    }
}

impl Linear {
    pub fn complement(&self) -> Linear {
        Linear { values: self.values.complement(), ..self.clone() }
    }

    pub fn sum(&self) -> Sum {
        Sum { form: self.form.clone(), constant: Number::ZERO }
    }

    pub fn coefficient(&self, var: Var) -> Option<&Number> {
        self.form.iter().find(|(key, _)| key.as_var() == Some(var)).map(|(_, coefficient)| coefficient)
    }

    pub fn operations(&self) -> impl Iterator<Item = &Term> {
        self.form.iter().map(|(key, _)| key).filter(|key| key.as_var().is_none())
    }

    pub fn has_inside_operation(&self, var: Var) -> bool {
        self.operations().any(|key| key.mentions(|other| other == var))
    }

    /// Whether every key takes only integer values.
    pub fn is_integral(&self, store: &Store) -> bool {
        self.form.iter().all(|(key, _)| key.as_var().is_none_or(|var| store.type_of(var).is_integral()))
    }

    /// What `var` is when the form has this value.
    pub fn solved_for(&self, var: Var, value: &Number) -> Option<Sum> {
        let factor = Number::MINUS_ONE.over(self.coefficient(var)?);
        let others = self.form.iter().filter(|(key, _)| key.as_var() != Some(var));
        Some(Sum { form: others.map(|(key, c)| (key.clone(), c * &factor)).collect(), constant: -&(value * &factor) })
    }

    /// How deeply partial operations nest in it. The guard of one is always less deep than it.
    pub fn partial_depth(&self) -> u32 {
        fn depth(term: &Term) -> u32 {
            let inner = deep_at(term.depth(), || term.args().iter().map(depth).max().unwrap_or(0));
            inner + u32::from(is_partial(term))
        }
        self.operations().map(depth).max().unwrap_or(0)
    }
}

/// The sums of a member of each interval.
pub fn interval_sum(a: &Line, b: &Line) -> Line {
    let ((a_low, a_high), (b_low, b_high)) = (a.ends(), b.ends());
    let low = a_low.zip(b_low).map(|(a, b)| Cut { at: &a.at + &b.at, above: a.above || b.above });
    let high = a_high.zip(b_high).map(|(a, b)| Cut { at: &a.at + &b.at, above: a.above && b.above });
    Line::interval(low, high)
}

impl Store {
    /// An interval that covers the values of a key.
    pub fn range(&self, key: &Term) -> Line {
        match (key, key.parts()) {
            (Term::Var(var), _) => self.type_of(*var).scalars().covering_interval(),
            (Term::Number(n), _) => Line::point(n.clone()),
            (_, ("+", [a, b])) if key.depth() < 8 => interval_sum(&self.range(a), &self.range(b)),
            (_, ("-", [a, b])) if key.depth() < 8 => interval_sum(&self.range(a), &self.range(b).mirrored()),
            (_, ("*", [Term::Number(factor), a])) if key.depth() < 8 && !factor.is_zero() => {
                self.range(a).affine(factor, &Number::ZERO)
            }
            (_, ("abs", _)) => Line::starting(Cut::below(Number::ZERO)),
            (_, ("mod", [_, Term::Number(m)])) if *m > Number::ZERO => Line::closed(Number::ZERO, m - &Number::ONE),
            _ => Line::all(),
        }
    }

    /// Whether CLP(FD) can be trusted with the constraint. It loses solutions where a divisor or an
    /// exponent may be negative.
    pub fn suits_solver(&self, linear: &Linear) -> bool {
        fn suits(store: &Store, term: &Term) -> bool {
            let is_signed = |operand| store.range(operand).ends().0.is_none_or(|low| low.at.is_negative());
            !matches!(term.parts(), ("//" | "div" | "^", [_, operand]) if is_signed(operand))
                && deep_at(term.depth(), || term.args().iter().all(|arg| suits(store, arg)))
        }
        linear.operations().all(|key| suits(self, key))
    }

    pub fn range_of_form<'a>(&self, form: impl IntoIterator<Item = &'a (Term, Number)>) -> Line {
        let mut range = Line::point(Number::ZERO);
        for (key, coefficient) in form {
            let part = self.range(key);
            if part.is_all() {
                return part;
            }
            range = interval_sum(&range, &part.affine(coefficient, &Number::ZERO));
        }
        range
    }
}

/// Whether the operation is undefined for some operands, as a division is.
pub fn is_partial(term: &Term) -> bool {
    match term.parts() {
        ("//" | "div" | "mod" | "rem", [_, divisor]) => !matches!(divisor, Term::Number(_)),
        ("^", [_, exponent]) => !matches!(exponent, Term::Number(n) if !n.is_negative()),
        (name, _) => matches!(name, "msb" | "lsb" | "popcount"),
    }
}

/// The first two arguments multiply to the third, by value. It is a square if they are the same.
#[derive(Clone)]
pub struct Product {
    pub args: [Term; 3],
    pub solver: Solver,
}

impl Product {
    pub fn is_square(&self) -> bool {
        self.args[0] == self.args[1]
    }

    /// The constraint as `sq/2` or `mul/3`.
    pub fn to_term(&self) -> Term {
        if self.is_square() { Term::app("sq", self.args[1..].to_vec()) } else { Term::app("mul", self.args.to_vec()) }
    }
}
