//! Numbers as text.

use dashu::integer::UBig;

use crate::{Number, Term};

/// The exponent of the floats from 1.0 up to 2.0. SWI-Prolog writes a NaN as the one with its other bits.
const UNIT_EXPONENT: u64 = 0x3ff << 52;
const EXPONENT: u64 = 0x7ff << 52;

/// Splits off the leading digits of a radix, without what groups them: a `_` and any layout, or
/// in a decimal number one space.
fn digits(text: &str, radix: u32) -> (String, &str) {
    let is_digit = |c: char| c.is_digit(radix);
    let (mut digits, mut rest) = (String::new(), text);
    loop {
        let after = rest.trim_start_matches(is_digit);
        digits.push_str(&rest[..rest.len() - after.len()]);
        let spaced = after.strip_prefix(' ').filter(|_| radix == 10);
        match after.strip_prefix('_').map(str::trim_start).or(spaced) {
            Some(group) if !digits.is_empty() && group.starts_with(is_digit) => rest = group,
            _ => return (digits, after),
        }
    }
}

/// The radix of a text such as `0xff` or `16'ff`, and the text from its first digit.
fn radix<'a>(leading: &str, rest: &'a str) -> Option<(u32, &'a str)> {
    let radix = match (leading, rest.chars().next()?) {
        ("0", 'x') => 16,
        ("0", 'o') => 8,
        ("0", 'b') => 2,
        (_, '\'') => leading.parse().ok().filter(|radix| (2..=36).contains(radix))?,
        _ => return None,
    };
    rest[1..].starts_with(|c: char| c.is_digit(radix)).then_some((radix, &rest[1..]))
}

/// The length of the fraction and exponent that follow the integer part of a float; zero if none do.
fn float_tail(text: &str) -> usize {
    fn after_digits(text: &str) -> Option<&str> {
        Some(text.trim_start_matches(|c: char| c.is_ascii_digit())).filter(|rest| rest.len() < text.len())
    }
    let rest = text.strip_prefix('.').and_then(after_digits).unwrap_or(text);
    let exponent = rest.strip_prefix(['e', 'E']).map(|signed| signed.strip_prefix(['+', '-']).unwrap_or(signed));
    text.len() - exponent.and_then(after_digits).unwrap_or(rest).len()
}

fn float<'a>(numeral: &str, rest: &'a str) -> Result<(Term, &'a str), &'static str> {
    let value: f64 = numeral.parse().map_err(|_| "illegal number")?;
    let special = Term::Float(f64::from_bits(value.to_bits() | EXPONENT));
    match (rest.strip_prefix("Inf"), rest.strip_prefix("NaN")) {
        (Some(rest), _) if value == 1.0 => Ok((special, rest)),
        (_, Some(rest)) if value > 1.0 && value < 2.0 => Ok((special, rest)),
        (None, None) if value.is_finite() => Ok((Term::Float(value), rest)),
        _ => Err("the float is out of range"),
    }
}

/// Reads the unsigned number that starts a text, and gives the rest of the text.
pub fn read(text: &str) -> Result<(Term, &str), &'static str> {
    let (leading, rest) = digits(text, 10);
    let (numeral, rest) = if let Some((radix, rest)) = radix(&leading, rest) {
        let (digits, rest) = digits(rest, radix);
        (UBig::from_str_radix(&digits, radix).map_err(|_| "illegal number")?.to_string(), rest)
    } else if let Some(below) = rest.strip_prefix('r').filter(|it| it.starts_with(|c: char| c.is_ascii_digit())) {
        let (denominator, rest) = digits(below, 10);
        (format!("{leading}r{denominator}"), rest)
    } else if let length @ 1.. = float_tail(rest) {
        return float(&(leading + &rest[..length]), &rest[length..]);
    } else {
        (leading, rest)
    };
    Ok((Term::Number(Number::parse(&numeral).ok_or("the denominator is zero")?), rest))
}

/// The shortest text that reads as the same float.
pub fn of_float(value: f64) -> String {
    if !value.is_finite() {
        let shown = f64::from_bits(value.to_bits() & !EXPONENT | UNIT_EXPONENT);
        return format!("{shown:?}{}", if value.is_nan() { "NaN" } else { "Inf" });
    }
    let text = format!("{value:?}");
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}
