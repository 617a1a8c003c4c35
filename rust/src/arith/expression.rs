//! Reads an expression of CLP(FD), CLP(Q) or CLP(R) as a linear sum.
//!
//! Over the integers, what is not linear becomes a key, and a partial operation also gives a guard
//! that says where it is defined. Over the reals it becomes a fresh local and the literals that fix it.

use smallvec::SmallVec;

use super::constraints::comparison;
use crate::formula::{Literal, Product, Solver, Store, Sum};
use crate::term::{Error, Number, Result, Term, Var, deep_at, limits};
use crate::types::{EXACT, Line};

/// The greatest power of a real variable that is written out as products.
const LARGEST_POWER: i64 = 256;

pub enum Fault {
    /// The solver would raise this.
    Malformed(Error),
    /// It has no value, as with division by zero.
    Undefined,
    /// A part of it that must be known is unbound.
    Unbound,
    /// It is an expression, but only the solver can work with it.
    Unsupported,
    /// The budget has run out.
    Limit(Error),
}

pub type Parsed<T> = std::result::Result<T, Fault>;

pub struct Parser<'a> {
    pub store: &'a mut Store,
    pub solver: Solver,
    /// The guards and definitions that the expressions so far need.
    pub side: Vec<Literal>,
    pub variables: SmallVec<[Var; 4]>,
}

pub fn compared_with_zero(operator: &str) -> Line {
    comparison(operator).unwrap_or_default()
}

impl<'a> Parser<'a> {
    pub fn for_keys(store: &'a mut Store, solver: Solver) -> Parser<'a> {
        Parser { store, solver, side: Vec::new(), variables: SmallVec::new() }
    }

    /// Requires each variable that was met to be a number, and says whether it can be.
    pub fn guard_variables(&mut self) -> Result<bool> {
        self.variables.iter().try_fold(true, |all, var| {
            Ok(all && (self.store.value(*var).is_some() || self.store.guard(*var, self.solver)?))
        })
    }

    /// A variable that has become a key stands for a number, never for an expression.
    pub fn add_key(&mut self, key: &Term, factor: &Number, sum: &mut Sum) -> Parsed<()> {
        match self.store.walk(key) {
            Term::Compound(_) if key.as_var().is_some() || self.solver == Solver::Own => Err(Fault::Undefined),
            _ => self.add(key, factor, sum),
        }
    }

    pub fn sum(&mut self, term: &Term) -> Parsed<Sum> {
        let mut sum = Sum::zero();
        self.add(term, &Number::ONE, &mut sum)?;
        sum.gather();
        Ok(sum)
    }

    pub fn malformed(&self, what: &str, culprit: &Term) -> Fault {
        let culprit = self.store.resolve(culprit);
        Fault::Malformed(match self.solver {
            Solver::Integers => Error::domain(&format!("clpfd_{what}"), &culprit),
            Solver::Floats => Error::wrong_type(&format!("clpr_{what}"), &culprit),
            _ => Error::wrong_type(&format!("clpq_{what}"), &culprit),
        })
    }

    pub fn add(&mut self, term: &Term, factor: &Number, sum: &mut Sum) -> Parsed<()> {
        let value = match self.store.walk(term) {
            Term::Var(var) => {
                self.variables.push(*var);
                match self.store.type_of(*var).only_value() {
                    Some(value) => value,
                    None => {
                        sum.form.push((Term::Var(*var), factor.clone()));
                        return Ok(());
                    }
                }
            }
            compound @ Term::Compound(_) => {
                let compound = compound.clone();
                self.store.budget.spend(1).map_err(Fault::Limit)?;
                return deep_at(compound.depth() + 8, || self.add_operation(&compound, factor, sum));
            }
            Term::Number(n) if n.is_integer() => n.clone(),
            other => other
                .value()
                .filter(|_| self.solver != Solver::Integers)
                .ok_or_else(|| self.malformed("expression", term))?,
        };
        sum.constant = &sum.constant + &(&value * factor);
        Ok(())
    }

    fn add_operation(&mut self, term: &Term, factor: &Number, sum: &mut Sum) -> Parsed<()> {
        let over_integers = self.solver == Solver::Integers;
        let value = match term.parts() {
            ("+", [a, b]) => return self.add(a, factor, sum).and_then(|()| self.add(b, factor, sum)),
            ("-", [a, b]) => return self.add(a, factor, sum).and_then(|()| self.add(b, &-factor, sum)),
            ("-", [a]) => return self.add(a, &-factor, sum),
            ("+", [a]) if !over_integers => return self.add(a, factor, sum),
            ("?" | "#", [a]) if over_integers && self.store.walk(a).args().is_empty() => {
                return self.add(a, factor, sum);
            }
            ("*", [a, b]) => {
                let (a, b) = (self.sum(a)?, self.sum(b)?);
                self.product(&a, &b)
            }
            (name, args) if over_integers => self.integer_operation(term, name, args)?,
            (name, args) => self.real_operation(term, name, args)?,
        };
        sum.add(&value, factor);
        Ok(())
    }

    fn product(&mut self, a: &Sum, b: &Sum) -> Sum {
        match (a.as_constant(), b.as_constant()) {
            (Some(factor), _) => b.scaled(factor),
            (_, Some(factor)) => a.scaled(factor),
            _ if self.solver == Solver::Integers => Sum::of([(Term::app("*", [a.to_term(), b.to_term()]), 1)]),
            _ => {
                let first = self.name(a);
                let second = if a.form == b.form && a.constant == b.constant { first.clone() } else { self.name(b) };
                let result = self.fresh();
                self.multiply([first, second, result.clone()]);
                Sum::of([(result, 1)])
            }
        }
    }

    fn power(&mut self, base: &Sum, exponent: i64) -> Sum {
        if exponent == 1 {
            return base.clone();
        }
        let half = self.power(base, exponent / 2);
        let square = self.product(&half, &half);
        if exponent % 2 == 0 { square } else { self.product(&square, base) }
    }

    fn fresh(&mut self) -> Term {
        Term::Var(self.store.fresh(EXACT.clone()))
    }

    fn multiply(&mut self, args: [Term; 3]) {
        self.side.push(Literal::Product(Box::new(Product { args, solver: self.solver })));
    }

    /// A variable or a number that equals the sum.
    fn name(&mut self, sum: &Sum) -> Term {
        match &sum.form[..] {
            [] => Term::Number(sum.constant.clone()),
            [(key, coefficient)] if *coefficient == Number::ONE && sum.constant.is_zero() => key.clone(),
            _ => {
                let named = self.fresh();
                self.side.push(sum.minus(&Sum::of([(named.clone(), 1)])).equals_zero(self.solver));
                named
            }
        }
    }

    fn require(&mut self, sum: &Sum, operator: &str) {
        if !sum.as_constant().is_some_and(|value| compared_with_zero(operator).contains(value)) {
            self.side.push(sum.clone().is(&compared_with_zero(operator), self.solver));
        }
    }

    fn integer_operation(&mut self, term: &Term, name: &str, args: &[Term]) -> Parsed<Sum> {
        match (name, args.len()) {
            ("abs" | "\\" | "msb" | "lsb" | "popcount", 1) => {}
            ("min" | "max" | "//" | "div" | "mod" | "rem" | "^" | "<<" | ">>" | "/\\" | "\\/" | "xor", 2) => {}
            ("rdiv" | "/", 2) => return Err(Fault::Unsupported),
            _ => return Err(self.malformed("expression", term)),
        }
        let sums = args.iter().map(|arg| self.sum(arg)).collect::<Parsed<Vec<Sum>>>()?;
        let constants: Option<Vec<&Number>> = sums.iter().map(Sum::as_constant).collect();
        match (name, &sums[..]) {
            ("\\", [a]) => return Ok(Sum::constant(Number::MINUS_ONE).minus(a)),
            ("//" | "div" | "mod" | "rem", [_, divisor]) if divisor.as_constant().is_some_and(Number::is_zero) => {
                return Err(Fault::Undefined);
            }
            // CLP(FD) propagates wrongly through a negative divisor.
            ("//" | "div", [dividend, Sum { form, constant }]) if form.is_empty() && constant.is_negative() => {
                let mirrored = [dividend.scaled(&Number::MINUS_ONE).to_term(), Term::Number(-constant)];
                return self.integer_operation(term, name, &mirrored);
            }
            ("//" | "div" | "mod" | "rem", [_, divisor]) => self.require(divisor, "=\\="),
            ("msb" | "lsb", [a]) => self.require(a, ">"),
            ("popcount", [a]) => self.require(a, ">="),
            ("^", [base, exponent]) if exponent.as_constant().is_none_or(Number::is_negative) => {
                let unit = base.clone().is(&Line::points(vec![Number::ONE, Number::MINUS_ONE]), self.solver);
                let signed = |operator| exponent.clone().is(&compared_with_zero(operator), self.solver);
                self.side.push(Literal::or([vec![signed(">=")], vec![signed("<"), unit]]));
            }
            _ => {}
        }
        if matches!(name, "//" | "div" | "mod" | "rem") && sums[0].as_constant().is_some_and(Number::is_zero) {
            return Ok(Sum::zero());
        }
        if matches!(name, "//" | "div" | "mod" | "rem") && sums[0].to_term() == sums[1].to_term() {
            return Ok(if matches!(name, "//" | "div") { Sum::constant(Number::ONE) } else { Sum::zero() });
        }
        Ok(match constants.and_then(|constants| integer_value(name, &constants)).transpose()? {
            Some(value) => Sum::constant(value),
            None => Sum::of([(Term::app(name, sums.iter().map(Sum::to_term)), 1)]),
        })
    }

    fn real_operation(&mut self, term: &Term, name: &str, args: &[Term]) -> Parsed<Sum> {
        match (name, args) {
            ("/", [dividend, divisor]) => {
                let (dividend, divisor) = (self.sum(dividend)?, self.sum(divisor)?);
                if let Some(divisor) = divisor.as_constant() {
                    return if divisor.is_zero() {
                        Err(Fault::Undefined)
                    } else {
                        Ok(dividend.scaled(&Number::ONE.over(divisor)))
                    };
                }
                self.require(&divisor, "=\\=");
                let args = [self.fresh(), self.name(&divisor), self.name(&dividend)];
                self.multiply(args.clone());
                Ok(Sum::of([(args[0].clone(), 1)]))
            }
            ("abs", [_]) | ("min" | "max", [_, _]) => {
                let sums = args.iter().map(|arg| self.sum(arg)).collect::<Parsed<Vec<Sum>>>()?;
                let result = Sum::of([(self.fresh(), 1)]);
                self.side.push(Literal::or(selection(name, &sums, &result, self.solver)));
                Ok(result)
            }
            ("^" | "pow" | "exp", [base, exponent]) => {
                let (base, exponent) = (self.sum(base)?, self.sum(exponent)?);
                let exponent =
                    exponent.as_constant().and_then(Number::to_i64).filter(|n| (1..=LARGEST_POWER).contains(n));
                Ok(self.power(&base, exponent.ok_or(Fault::Unsupported)?))
            }
            ("sin" | "cos" | "tan" | "#", [_]) | ("rdiv" | "rat", [_, _]) => Err(Fault::Unsupported),
            _ => Err(self.malformed("expression", term)),
        }
    }
}

/// The two cases of `result = abs(A)`, `min(A,B)` or `max(A,B)`.
pub fn selection(name: &str, args: &[Sum], result: &Sum, solver: Solver) -> Vec<Vec<Literal>> {
    let (first, second) = (&args[0], args.get(1).cloned().unwrap_or_else(|| args[0].scaled(&Number::MINUS_ONE)));
    let first_wins = compared_with_zero(if name == "min" { "=<" } else { ">=" });
    let case =
        |test: Line, value: &Sum| vec![first.minus(&second).is(&test, solver), result.minus(value).equals_zero(solver)];
    vec![case(first_wins.clone(), first), case(first_wins.complement(), &second)]
}

/// The value of an operation on integers. `None` leaves it to the solver.
fn integer_value(name: &str, args: &[&Number]) -> Option<Parsed<Number>> {
    let rest = |a: &Number, b: &Number, quotient: Number| a - &(b * &quotient);
    let small = |place: usize| args[place].to_i64();
    let power = |base: &Number, exponent: i64| {
        let exponent =
            usize::try_from(exponent).ok().filter(|n| n.saturating_mul(base.bits()) <= limits::NUMBER_BITS)?;
        Some(base.pow(exponent))
    };
    Some(Ok(match (name, args) {
        ("abs", [a]) => a.abs(),
        ("min", [a, b]) => (*a.min(b)).clone(),
        ("max", [a, b]) => (*a.max(b)).clone(),
        ("//", [a, b]) => a.over(b).truncate(),
        ("div", [a, b]) => a.over(b).floor(),
        ("rem", [a, b]) => rest(a, b, a.over(b).truncate()),
        ("mod", [a, b]) => rest(a, b, a.over(b).floor()),
        ("^", [a, b]) if b.is_negative() && !a.is_unit() => return Some(Err(Fault::Undefined)),
        ("^", [a, _]) => power(a, small(1)?.checked_abs()?)?,
        ("msb" | "lsb" | "popcount", [a]) if a.is_negative() || a.is_zero() && name != "popcount" => {
            return Some(Err(Fault::Undefined));
        }
        ("msb", _) => i64::from(small(0)?.ilog2()).into(),
        ("lsb", _) => i64::from(small(0)?.trailing_zeros()).into(),
        ("popcount", _) => i64::from(small(0)?.count_ones()).into(),
        ("/\\", _) => (small(0)? & small(1)?).into(),
        ("\\/", _) => (small(0)? | small(1)?).into(),
        ("xor", _) => (small(0)? ^ small(1)?).into(),
        ("<<" | ">>", [a, b]) => {
            let scale = power(&2.into(), small(1)?.checked_abs()?)?;
            if (name == "<<") != b.is_negative() { *a * &scale } else { a.over(&scale).floor() }
        }
        _ => return None,
    }))
}
