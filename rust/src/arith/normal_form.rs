//! Puts a linear constraint in canonical form, and acts on what that shows.

use smallvec::SmallVec;

use super::expression::{Fault, Parser};
use super::operations::solved_polynomial;
use crate::formula::{Fixity, Linear, Literal, Solver, Store, Sum, Visit};
use crate::term::{Number, Result, Term, Var};
use crate::types::{EXACT, Line, Type};

/// The canonical form under the present bindings, or the truth if types and facts decide it.
pub fn normalise(store: &mut Store, linear: Linear) -> Result<std::result::Result<Linear, bool>> {
    let Linear { form, mut values, solver } = linear;
    store.uses_integers |= solver == Solver::Integers;
    let mut sum = Sum::zero();
    let mut parser = Parser::for_keys(store, solver);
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
    if let Some(solved) = solved_polynomial(store, &linear) {
        linear = solved;
    }
    let mut range = store.range_of_form(&linear.form);
    if let Some(fact) = store.fact(&linear.form) {
        range = range.and(fact);
    }
    let integral = linear.is_integral(store);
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

pub fn visit_linear(store: &mut Store, linear: Linear) -> Result<Visit> {
    let linear = match normalise(store, linear)? {
        Ok(linear) => linear,
        Err(truth) => return Ok(Visit::from(truth)),
    };
    let is_equation = linear.values.as_point().is_some();
    // A free local keeps its constraint for now: a barrier to the right may need it posted.
    if let [(Term::Var(var), _)] = linear.form[..]
        && (is_equation || !store.is_free(var))
    {
        return Ok(Visit::from(absorb(store, var, &linear)?));
    }
    if is_equation {
        let mut free = SmallVec::<[Var; 2]>::new();
        linear.form.iter().for_each(|(key, _)| key.each_var(&mut |var| free.extend(store.is_free(var).then_some(var))));
        if let [var] = free[..]
            && linear.coefficient(var).is_some()
        {
            store.fix(var, Fixity::Settled);
            if matches!(linear.solver, Solver::Own | Solver::Rationals) && !store.narrow(var, &EXACT)? {
                return Ok(Visit::Fail);
            }
        }
    }
    Ok(Visit::Stay(Literal::Linear(Box::new(linear))))
}

/// Turns a constraint on one variable into its type. A value that it computes is exact.
pub(super) fn absorb(store: &mut Store, var: Var, linear: &Linear) -> Result<bool> {
    let known = store.type_of(var);
    if known.is_integral() {
        return store.narrow(var, &Type::integers(&linear.values));
    }
    let mut to = Type::reals(&linear.values);
    if let Some(value) = linear.values.and(&known.scalars().covering_line()).as_point() {
        let computed = match linear.solver {
            Solver::Floats => Term::Float(value.to_f64()),
            _ => Term::Number(value.clone()),
        };
        let computes = store.is_free(var) || store.level == 0 && linear.solver != Solver::Floats;
        if computes && known.scalars().contains(&computed) {
            to = Type::one_of([&computed]);
        }
    }
    store.narrow(var, &to)
}
