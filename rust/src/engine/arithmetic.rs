//! `is/2` and the comparisons, as in SWI-Prolog with its default flags.

use std::cmp::Ordering;
use std::f64::consts;

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::inspection::integer;
use super::unsupported;
use crate::term::deep_at;
use crate::{Error, Number, Result, SymbolKind, Term};

/// The most bits in a number, and the most nodes in an expression.
const LARGEST: usize = 1 << 22;

fn evaluation_error(what: &str) -> Error {
    Error::new(Term::app("evaluation_error", [Term::atom(what)]))
}

fn within_bounds(size: usize) -> Result<()> {
    if size > LARGEST { Err(Error::resource("arithmetic_size")) } else { Ok(()) }
}

/// The value that a goal's [`crate::Step::NeedValue`] asks for, unless that is an error.
pub fn answer(request: &Term) -> Option<Term> {
    match request.parts() {
        (name, [left, right]) if holds(name, None).is_some() => {
            Some(Term::atom(&compare(name, left, right).ok()?.to_string()))
        }
        _ => evaluate(request).ok(),
    }
}

/// Whether numbers in this order pass the comparison; `None` if the name is that of none.
pub fn holds(comparison: &str, order: Option<Ordering>) -> Option<bool> {
    let test = match comparison {
        "<" => Ordering::is_lt,
        ">" => Ordering::is_gt,
        "=<" => Ordering::is_le,
        ">=" => Ordering::is_ge,
        "=:=" => Ordering::is_eq,
        "=\\=" => return Some(order != Some(Ordering::Equal)),
        _ => return None,
    };
    Some(order.is_some_and(test))
}

pub fn compare(comparison: &str, left: &Term, right: &Term) -> Result<bool> {
    Ok(holds(comparison, order(&evaluate(left)?, &evaluate(right)?)) == Some(true))
}

/// The order of two numbers by value. NaN has none.
pub fn order(left: &Term, right: &Term) -> Option<Ordering> {
    match (left, right) {
        (Term::Number(a), Term::Number(b)) => Some(a.cmp(b)),
        // Rounding the exact one may make them look equal.
        _ => float(left)
            .partial_cmp(&float(right))
            .map(|rough| rough.then_with(|| exact(left).ok().cmp(&exact(right).ok()))),
    }
}

fn float(number: &Term) -> f64 {
    match number {
        Term::Number(value) => value.to_f64(),
        Term::Float(value) => *value,
        _ => f64::NAN,
    }
}

fn exact(number: &Term) -> Result<Number> {
    match number {
        Term::Number(value) => Ok(value.clone()),
        _ => {
            let ratio = RBig::try_from(float(number)).ok();
            let text = ratio.map(|ratio| format!("{}r{}", ratio.numerator(), ratio.denominator()));
            text.and_then(|text| Number::parse(&text)).ok_or_else(|| evaluation_error("undefined"))
        }
    }
}

/// A float result. It may be infinite or NaN only if an operand was.
fn checked(value: f64, operands: &[Term]) -> Result<Term> {
    let any =
        |test: fn(f64) -> bool| operands.iter().any(|operand| matches!(operand, Term::Float(given) if test(*given)));
    match value {
        _ if value.is_nan() && !any(f64::is_nan) => Err(evaluation_error("undefined")),
        _ if value.is_infinite() && !any(f64::is_infinite) => Err(evaluation_error("float_overflow")),
        _ => Ok(Term::Float(value)),
    }
}

/// The value of an expression that has no bound variable.
pub fn evaluate(expression: &Term) -> Result<Term> {
    within_bounds(expression.size() as usize)?;
    let (name, args) = expression.parts();
    match (expression, name, args) {
        (Term::Number(_) | Term::Float(_), ..) => return Ok(expression.clone()),
        (Term::Var(_), ..) => return Err(Error::instantiation()),
        (Term::Symbol(text), ..) if text.kind() == SymbolKind::String && text.text().chars().count() == 1 => {
            return Ok(Term::int(text.text().chars().next().map_or(0, |letter| letter as i64)));
        }
        (_, "[|]", [Term::Number(code), end]) if end.is_nil() => return Ok(Term::Number(code.clone())),
        _ => {}
    }
    let operands =
        deep_at(expression.depth(), || args.iter().map(evaluate).collect::<Result<smallvec::SmallVec<[Term; 2]>>>())?;
    let value = match exact_function(name, &operands)? {
        Some(value) => Term::Number(value),
        None => inexact_function(name, &operands)?.ok_or_else(|| unknown(expression))?,
    };
    if let Term::Number(value) = &value {
        within_bounds(value.bits())?;
    }
    Ok(value)
}

fn unknown(expression: &Term) -> Error {
    const ELSEWHERE: &str = "random random_float cputime realtime max_tagged_integer min_tagged_integer lgamma erf erfc \
        rationalize nexttoward roundtoward powm getbit lsb popcount cmpflags maxr minr trig cot acot acoth eval ceil [|]";
    let (name, args) = expression.parts();
    if ELSEWHERE.split(' ').any(|known| known == name) {
        return unsupported(expression.clone());
    }
    let name = if name.is_empty() { expression.clone() } else { Term::atom(name) };
    Error::wrong_type("evaluable", &Term::app("/", [name, Term::int(args.len() as i64)]))
}

fn nonzero(divisor: &Number) -> Result<&Number> {
    if divisor.is_zero() { Err(evaluation_error("zero_divisor")) } else { Ok(divisor) }
}

fn power(base: &Number, exponent: &Number) -> Result<Number> {
    let is_small = base.is_zero() || base.is_unit();
    let times = match exponent.abs().to_i64() {
        _ if is_small && !exponent.is_zero() => 2 - usize::from(!exponent.over(&2.into()).is_integer()),
        times => times.map_or(usize::MAX, |times| times as usize),
    };
    within_bounds(times.saturating_mul(base.bits().saturating_sub(1)))?;
    let raised = base.pow(times);
    if exponent.is_negative() { Ok(Number::ONE.over(nonzero(&raised)?)) } else { Ok(raised) }
}

fn bitwise(name: &str, a: &Number, b: &Number) -> Option<Number> {
    let (a, b): (IBig, IBig) = (a.to_string().parse().ok()?, b.to_string().parse().ok()?);
    let bits = match name {
        "/\\" => a & b,
        "\\/" => a | b,
        _ => a ^ b,
    };
    Number::parse(&bits.to_string())
}

/// The functions whose result is an integer or a fraction, for these operands.
fn exact_function(name: &str, operands: &[Term]) -> Result<Option<Number>> {
    use Term::Number as Exact;
    let half = || Number::ONE.over(&2.into());
    Ok(Some(match (name, operands) {
        ("+", [Exact(a), Exact(b)]) => a + b,
        ("-", [Exact(a), Exact(b)]) => a - b,
        ("*", [Exact(a), Exact(b)]) => a * b,
        ("-", [Exact(a)]) => -a,
        ("abs", [Exact(a)]) => a.abs(),
        ("sign", [Exact(a)]) => (a.cmp(&Number::ZERO) as i64).into(),
        ("/", [Exact(a), Exact(b)]) if a.is_zero() && b.is_zero() => return Err(evaluation_error("undefined")),
        ("/", [Exact(a), Exact(b)]) => match a.over(nonzero(b)?) {
            quotient if quotient.is_integer() || !a.is_integer() || !b.is_integer() => quotient,
            _ => return Ok(None),
        },
        ("**" | "^", [Exact(a), Exact(b)])
            if b.is_integer() && (!b.is_negative() || !a.is_integer() || a.is_unit()) =>
        {
            power(a, b)?
        }
        ("floor", [a]) => exact(a)?.floor(),
        ("ceiling", [a]) => exact(a)?.ceil(),
        ("truncate" | "trunc", [a]) => exact(a)?.truncate(),
        ("round" | "integer", [a]) => {
            exact(a).map(|a| if a.is_negative() { &a - &half() } else { &a + &half() })?.truncate()
        }
        ("rational", [a]) => exact(a)?,
        ("rdiv", [Exact(a), Exact(b)]) => a.over(nonzero(b)?),
        ("numerator", [Exact(a)]) => a.over(&a.gcd(&Number::ONE)),
        ("denominator", [Exact(a)]) => Number::ONE.over(&a.gcd(&Number::ONE)),
        ("float_integer_part", [Exact(a)]) => a.truncate(),
        ("float_fractional_part", [Exact(a)]) => a - &a.truncate(),
        ("max_integer", []) => i64::MAX.into(),
        ("min_integer", []) => i64::MIN.into(),
        ("succ", [a]) => &integer(a)? + &Number::ONE,
        ("\\", [a]) => &-&integer(a)? - &Number::ONE,
        ("msb", [a]) if integer(a)? > Number::ZERO => {
            let a = integer(a)?;
            (a.bits() as i64 - if a.to_i64().is_some() { 1 } else { 2 }).into()
        }
        ("//" | "div" | "mod" | "rem" | "gcd" | "lcm" | "<<" | ">>" | "/\\" | "\\/" | "xor", [a, b]) => {
            let (a, b) = (&integer(a)?, &integer(b)?);
            match name {
                "//" => a.over(nonzero(b)?).truncate(),
                "div" => a.over(nonzero(b)?).floor(),
                "mod" => a - &(b * &a.over(nonzero(b)?).floor()),
                "rem" => a - &(b * &a.over(nonzero(b)?).truncate()),
                "gcd" => a.gcd(b),
                "lcm" if a.is_zero() || b.is_zero() => Number::ZERO,
                "lcm" => (a * b).abs().over(&a.gcd(b)),
                "<<" => (a * &power(&2.into(), b)?).floor(),
                ">>" => (a * &power(&2.into(), &-b)?).floor(),
                _ => return Ok(bitwise(name, a, b)),
            }
        }
        _ => return Ok(None),
    }))
}

/// The other functions, or `None` if there is no such one.
fn inexact_function(name: &str, operands: &[Term]) -> Result<Option<Term>> {
    let whole = || Term::app(name, operands.iter().cloned());
    let floats: smallvec::SmallVec<[f64; 2]> = operands.iter().map(float).collect();
    let value = match (name, operands, &floats[..]) {
        ("+", [a], _) => return Ok(Some(a.clone())),
        ("min" | "max", [a, b], _) => {
            let takes_first = match (order(a, b), a, b) {
                (None, ..) => return Err(unsupported(whole())),
                (Some(Ordering::Equal), Term::Float(_), Term::Number(_)) => true,
                (Some(Ordering::Equal), Term::Number(_), _) => false,
                _ => super::inspection::compare(a, b).is_lt() == (name == "min"),
            };
            return Ok(Some(if takes_first { a } else { b }.clone()));
        }
        ("inf" | "infinite", [], _) => return Ok(Some(Term::Float(f64::INFINITY))),
        ("nan", [], _) => return Ok(Some(Term::Float(f64::NAN))),
        ("pi", [], _) => consts::PI,
        ("e", [], _) => consts::E,
        ("epsilon", [], _) => f64::EPSILON,
        ("+", _, [a, b]) => a + b,
        ("-", _, [a, b]) => a - b,
        ("*", _, [a, b]) => a * b,
        ("/", _, [a, b]) if *b == 0.0 && *a != 0.0 => return Err(evaluation_error("zero_divisor")),
        ("/", _, [a, b]) => a / b,
        ("**" | "^", _, [a, b]) if *a == 0.0 && *b < 0.0 => return Err(evaluation_error("zero_divisor")),
        ("**" | "^", [base, _], [_, b]) if *b == 0.0 || *base == Term::int(1) => return Ok(Some(Term::int(1))),
        // SWI-Prolog makes some of these exact.
        ("**" | "^", [Term::Number(base), exponent], _)
            if base.is_zero() || integer(exponent).is_err() && matches!(exponent, Term::Number(_)) =>
        {
            return Err(unsupported(whole()));
        }
        ("**" | "^", _, [a, b]) => a.powf(*b),
        ("atan2" | "atan", _, [a, b]) => a.atan2(*b),
        ("copysign", _, [a, b]) => a.copysign(*b),
        ("log" | "log2" | "log10", _, [.., a]) if *a <= 0.0 => return Err(evaluation_error("undefined")),
        ("log", _, [base, a]) => a.ln() / base.ln(),
        ("rdiv" | "numerator" | "denominator" | "msb", [_, ..], _) => return Err(unsupported(whole())),
        (_, _, [a]) => match float_function(name) {
            Some(function) => function(*a),
            None => return Ok(None),
        },
        _ => return Ok(None),
    };
    checked(value, operands).map(Some)
}

fn float_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "-" => |a| -a,
        "float" => |a| a,
        "sign" => |a| if a == 0.0 { a } else { a.signum() },
        "abs" => f64::abs,
        "float_integer_part" => f64::trunc,
        "float_fractional_part" => f64::fract,
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "log" => f64::ln,
        "log2" => f64::log2,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "asinh" => f64::asinh,
        "acosh" => f64::acosh,
        "atanh" => f64::atanh,
        _ => return None,
    })
}
