//! Writes linear constraints in their solver's own language.

use super::linear::{Linear, Sum};
use super::solver::{Library, Solver};
use crate::term::{Number, Term};
use crate::types::{Cut, Interval, Line, Type};

impl Sum {
    /// The sum as an expression.
    pub fn to_term(&self) -> Term {
        self.written(&|n| Term::Number(n.clone()))
    }

    fn written(&self, number: &impl Fn(&Number) -> Term) -> Term {
        let part = |key: Option<&Term>, size: Number| match key {
            Some(key) if size == Number::ONE => key.clone(),
            Some(key) if size == Number::MINUS_ONE => Term::app("-", [key.clone()]),
            Some(key) => Term::app("*", [number(&size), key.clone()]),
            None => number(&size),
        };
        let mut parts: Vec<_> = self.form.iter().map(|(key, coefficient)| (Some(key), coefficient)).collect();
        parts.sort_by_key(|(_, coefficient)| coefficient.is_negative());
        parts.extend((!self.constant.is_zero()).then_some((None, &self.constant)));
        let Some(((key, first), rest)) = parts.split_first() else { return number(&Number::ZERO) };
        rest.iter().fold(part(*key, (*first).clone()), |sum, (key, coefficient)| {
            Term::app(if coefficient.is_negative() { "-" } else { "+" }, [sum, part(*key, coefficient.abs())])
        })
    }
}

/// The integers on a line, as a CLP(FD) domain.
pub fn domain(values: &Line) -> Term {
    let part = |(low, high): Interval| match (low, high) {
        (Some(low), Some(high)) if low.at == high.at => Term::Number(low.at),
        (low, high) => {
            let end = |cut: Option<Cut>, infinity| cut.map_or(Term::atom(infinity), |cut| Term::Number(cut.at));
            Term::app("..", [end(low, "inf"), end(high, "sup")])
        }
    };
    let parts = values.tight().intervals().map(part).reduce(|left, right| Term::app("\\/", [left, right]));
    parts.unwrap_or_else(|| Term::app("..", [Term::int(1), Term::int(0)]))
}

/// The two sides of `form = value`, with no negative part.
fn sides(linear: &Linear, value: &Number) -> (Sum, Sum) {
    let (mut left, mut right) = (Sum::zero(), Sum::zero());
    for (key, coefficient) in &linear.form {
        if coefficient.is_negative() { &mut right } else { &mut left }.form.push((key.clone(), coefficient.abs()));
    }
    if value.is_negative() && !right.form.is_empty() {
        left.constant = -value;
    } else {
        right.constant = value.clone();
    }
    (left, right)
}

/// Comparisons that must all hold. Each is a choice between one or two.
fn write_bounds(linear: &Linear) -> Vec<Vec<Term>> {
    let over_integers = linear.solver == Solver::Integers;
    let number = |n: &Number| match linear.solver {
        Solver::Floats if !n.is_integer() => Term::Float(n.to_f64()),
        _ => Term::Number(n.clone()),
    };
    let compare = |operator: &str, value: &Number| {
        let (left, right) = sides(linear, value);
        let name = match (over_integers, operator) {
            (true, "=\\=") => "#\\=".to_string(),
            (true, _) => format!("#{operator}"),
            (false, _) => operator.to_string(),
        };
        Term::app(&name, [left.written(&number), right.written(&number)])
    };
    let one = Number::ONE;
    let at_least = |cut: &Cut| match cut.above {
        false if over_integers && cut.at == one && linear.form.len() > 1 => compare(">", &Number::ZERO),
        strict => compare(if strict { ">" } else { ">=" }, &cut.at),
    };
    let at_most = |cut: &Cut| match cut.above {
        true if over_integers && cut.at == -&one && linear.form.len() > 1 => compare("<", &Number::ZERO),
        closed => compare(if closed { "=<" } else { "<" }, &cut.at),
    };
    let values = if over_integers { linear.values.tight() } else { linear.values.clone() };
    if let Some(value) = values.as_point() {
        return vec![vec![compare("=", value)]];
    }
    if values.is_empty() {
        return vec![vec![compare("<", &Number::ZERO)], vec![compare(">", &Number::ZERO)]];
    }
    let intervals: Vec<Interval> = values.intervals().collect();
    let (low, high) = values.ends();
    let mut all: Vec<Vec<Term>> =
        low.iter().map(at_least).chain(high.iter().map(at_most)).map(|one| vec![one]).collect();
    for pair in intervals.windows(2) {
        let (Some(end), Some(start)) = (&pair[0].1, &pair[1].0) else { continue };
        let gap = Line::interval(Some(end.clone()), Some(start.clone()));
        let holes = if over_integers { gap.integers(3) } else { gap.as_points() };
        match holes {
            Some(holes) => all.extend(holes.iter().map(|hole| vec![compare("=\\=", hole)])),
            None => all.push(vec![at_most(end), at_least(start)]),
        }
    }
    all
}

fn is_about_one_value(integers: &Line) -> bool {
    integers.as_point().is_some() || integers.complement().tight().as_point().is_some()
}

/// Goals whose conjunction means the constraint. `fresh` names intermediate results.
pub fn write_linear(linear: &Linear, fresh: &mut dyn FnMut() -> Term) -> Vec<(Library, Term)> {
    let library = Library::Solver(linear.solver);
    let either = |operator: &'static str| move |choice| Term::join(operator, "", choice);
    match (linear.solver, &linear.form[..]) {
        (Solver::Own, _) => write_own(linear, fresh),
        (Solver::Integers, [(var @ Term::Var(_), one)])
            if *one == Number::ONE && !is_about_one_value(&linear.values) =>
        {
            vec![(library, Term::app("in", [var.clone(), domain(&linear.values)]))]
        }
        (Solver::Integers, _) => {
            write_bounds(linear).into_iter().map(either("#\\/")).map(|goal| (library, goal)).collect()
        }
        _ => {
            let all: Vec<Term> = write_bounds(linear).into_iter().map(either(";")).collect();
            (!all.is_empty()).then(|| (library, Term::app("{}", [Term::join(",", "", all)]))).into_iter().collect()
        }
    }
}

/// A chain of `mul/3` and `add/3`. Unless it is an equation, the difference of the sides gets a type.
fn write_own(linear: &Linear, fresh: &mut dyn FnMut() -> Term) -> Vec<(Library, Term)> {
    let typed =
        |term: &Term| (Library::Negation, Term::app("type_set", [term.clone(), Type::reals(&linear.values).to_term()]));
    if let [(key, one)] = &linear.form[..]
        && *one == Number::ONE
    {
        return vec![typed(key)];
    }
    let mut goals = Vec::new();
    let (left, right) = sides(linear, linear.values.as_point().unwrap_or(&Number::ZERO));
    let difference = linear.values.as_point().is_none().then(&mut *fresh);
    let own = |name, args: [Term; 3]| (Library::Solver(Solver::Own), Term::app(name, args));
    let mut addends = [left, right].map(|side| {
        let mut scaled = |(key, coefficient): (Term, Number)| {
            if coefficient == Number::ONE {
                return key;
            }
            let result = fresh();
            goals.push(own("mul", [Term::Number(coefficient), key, result.clone()]));
            result
        };
        let constant = (!side.constant.is_zero()).then_some(Term::Number(side.constant));
        side.form.into_iter().map(&mut scaled).chain(constant).collect::<Vec<Term>>()
    });
    addends[1].extend(difference.clone());
    addends.sort_by_key(Vec::len);
    for (side, length) in addends.iter_mut().zip([1, 2]) {
        while let [.., a, b] = &side[..]
            && side.len() > length
        {
            let result = fresh();
            goals.push(own("add", [a.clone(), b.clone(), result.clone()]));
            side.splice(side.len() - 2.., [result]);
        }
        side.resize(length, Term::int(0));
    }
    goals.push(own("add", [addends[1][0].clone(), addends[1][1].clone(), addends[0][0].clone()]));
    goals.extend(difference.as_ref().map(typed));
    goals
}
