//! Linear constraints, and their canonical form.

use smallvec::SmallVec;

use super::Solver;
use super::expression::{Fault, Parser};
use crate::literal::Literal;
use crate::machine::Machine;
use crate::rewrite::Visit;
use crate::store::{Fixity, Store};
use crate::types::{Cut, EXACT, Line};
use crate::{Number, Term, Type, Var};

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
            let inner = crate::term::deep_at(term.depth(), || term.args().iter().map(depth).max().unwrap_or(0));
            inner + u32::from(super::expression::is_partial(term))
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
                && crate::term::deep_at(term.depth(), || term.args().iter().all(|arg| suits(store, arg)))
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

impl Machine {
    /// The canonical form under the present bindings, or the truth if types and facts decide it.
    pub(crate) fn normalise(&mut self, linear: Linear) -> crate::Result<Result<Linear, bool>> {
        let Linear { form, mut values, solver } = linear;
        self.uses_integers |= solver == Solver::Integers;
        let mut sum = Sum::zero();
        let mut parser = Parser::for_keys(self, solver);
        match form.iter().try_for_each(|(key, coefficient)| parser.add_key(key, coefficient, &mut sum)) {
            Err(Fault::Limit(error)) => return Err(error),
            Err(_) => return Ok(Err(false)),
            Ok(()) if !parser.guard_variables()? => return Ok(Err(false)),
            Ok(()) => {}
        }
        sum.gather();
        let Some((_, first)) = sum.form.first() else { return Ok(Err(values.contains(&sum.constant))) };
        let mut scale = if first.is_unit() && sum.form.iter().all(|(_, c)| c.is_integer()) {
            Number::ONE
        } else {
            Number::ONE.over(&sum.form.iter().fold(Number::ZERO, |gcd, (_, c)| gcd.gcd(c)))
        };
        if first.is_negative() {
            scale = -&scale;
        }
        if scale != Number::ONE || !sum.constant.is_zero() {
            values = values.affine(&scale, &-&(&sum.constant * &scale));
            sum.form.iter_mut().for_each(|(_, coefficient)| *coefficient = &*coefficient * &scale);
        }
        let mut linear = Linear { form: sum.form, values, solver };
        let mut range = self.store.range_of_form(&linear.form);
        if let Some(fact) = self.store.fact(&linear.form) {
            range = range.and(fact);
        }
        let integral = linear.is_integral(&self.store);
        if integral && !linear.values.as_point().is_some_and(Number::is_integer) {
            linear.values = linear.values.tight();
        }
        let is_empty = |line: Line| if integral { line.integral().is_empty() } else { line.is_empty() };
        let (never, always) = match range.is_all() {
            true => (linear.values.is_empty(), linear.values.is_all()),
            false => (is_empty(linear.values.and(&range)), is_empty(range.minus(&linear.values))),
        };
        Ok(if never || always { Err(!never) } else { Ok(linear) })
    }

    pub(crate) fn visit_linear(&mut self, linear: Linear) -> crate::Result<Visit> {
        let linear = match self.normalise(linear)? {
            Ok(linear) => linear,
            Err(truth) => return Ok(Visit::from(truth)),
        };
        let is_equation = linear.values.as_point().is_some();
        // A free local keeps its constraint for now: a barrier to the right may need it posted.
        if let [(Term::Var(var), _)] = linear.form[..]
            && (is_equation || !self.store.is_free(var))
        {
            return Ok(Visit::from(self.absorb(var, &linear)?));
        }
        if is_equation {
            let mut free = SmallVec::<[Var; 2]>::new();
            linear
                .form
                .iter()
                .for_each(|(key, _)| key.each_var(&mut |var| free.extend(self.store.is_free(var).then_some(var))));
            if let [var] = free[..]
                && linear.coefficient(var).is_some()
            {
                self.store.fix(var, Fixity::Settled);
                if matches!(linear.solver, Solver::Own | Solver::Rationals) && !self.store.narrow(var, &EXACT)? {
                    return Ok(Visit::Fail);
                }
            }
        }
        Ok(Visit::Stay(Literal::Linear(Box::new(linear))))
    }

    /// Turns a constraint on one variable into its type. A value that it computes is exact.
    pub(super) fn absorb(&mut self, var: Var, linear: &Linear) -> crate::Result<bool> {
        let known = self.store.type_of(var);
        if known.is_integral() {
            return Ok(self.store.narrow(var, &Type::integers(&linear.values))?);
        }
        let mut to = Type::reals(&linear.values);
        if let Some(value) = linear.values.and(&known.scalars().covering_line()).as_point() {
            let computed = match linear.solver {
                Solver::Floats => Term::Float(value.to_f64()),
                _ => Term::Number(value.clone()),
            };
            let computes = self.store.is_free(var) || self.store.level == 0 && linear.solver != Solver::Floats;
            if computes && known.scalars().contains(&computed) {
                to = Type::one_of([&computed]);
            }
        }
        Ok(self.store.narrow(var, &to)?)
    }
}
