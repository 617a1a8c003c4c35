//! The conversions between text and terms, on which `library.pl` builds `atom_codes/2` and its kin.

use super::inspection::{Test, natural};
use super::{unsupported, within_capacity};
use crate::term::proper_list;
use crate::text::Quoted;
use crate::{Error, Names, Result, Term};

pub fn test(name: &str, arity: usize) -> Option<Test> {
    Some(match (name, arity) {
        // `'$text'(Kind, Pieces, Text)` joins the pieces as an atom, a string, codes or chars.
        ("$text", 3) => |bindings, _, args| {
            let pieces = bindings.resolve(&args[1]);
            let text = proper_list(&pieces)?.into_iter().map(text_of).collect::<Result<String>>()?;
            within_capacity(text.len(), "text_length")?;
            bindings.charge(text.len() / 8);
            let kind = bindings.walk(&args[0]);
            let made = Quoted::named(kind.parts().0).ok_or_else(|| Error::domain("text_kind", kind))?.term(&text);
            Ok(bindings.unify(&args[2], &made))
        },
        // `'$number'(Text, Number)` fails if the text is no number.
        ("$number", 2) => |bindings, _, args| {
            let number = number_of(&text_of(&bindings.resolve(&args[0]))?);
            Ok(number.is_some_and(|number| bindings.unify(&args[1], &number)))
        },
        ("$slice", 4) => |bindings, _, args| {
            let [text, from, length] = [0, 1, 2].map(|place| bindings.walk(&args[place]));
            let text = text_of(text)?;
            bindings.charge(text.len() / 64);
            let slice: String = text.chars().skip(natural(from)?).take(natural(length)?).collect();
            Ok(bindings.unify(&args[3], &Term::atom(&slice)))
        },
        ("upcase_atom" | "downcase_atom", 2) => |bindings, name, args| {
            let given = bindings.walk(&args[0]);
            // Beyond ASCII, SWI-Prolog goes by the locale.
            let text = Some(text_of(given)?)
                .filter(|text| text.is_ascii())
                .ok_or_else(|| unsupported(Term::app(name, [given.clone()])))?;
            let changed = if name == "upcase_atom" { text.to_ascii_uppercase() } else { text.to_ascii_lowercase() };
            Ok(bindings.unify(&args[1], &Term::atom(&changed)))
        },
        _ => return None,
    })
}

/// The text of a constant, or of a list of codes or characters.
fn text_of(term: &Term) -> Result<String> {
    match term {
        Term::Symbol(symbol) if symbol.foreign_key().is_none() => Ok(symbol.text().into()),
        // Releases of SWI-Prolog differ in how they write an exponent.
        Term::Float(value) if *value != 0.0 && !(1e-4..1e15).contains(&value.abs()) => Err(unsupported(term.clone())),
        Term::Compound(_) | Term::Var(_) => proper_list(term)?.into_iter().map(character).collect(),
        _ => term.to_text(&Names::new()),
    }
}

fn character(term: &Term) -> Result<char> {
    let mut letters = term.parts().0.chars();
    let found = match term {
        Term::Number(code) => code.to_i64().and_then(|code| char::from_u32(code.try_into().ok()?)),
        Term::Symbol(_) => letters.next().filter(|_| letters.next().is_none()),
        _ => None,
    };
    found.ok_or_else(|| Error::wrong_type("character", term))
}

fn number_of(text: &str) -> Option<Term> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    // The reader would also take a comment, layout or a full stop after the number.
    let is_bare =
        digits.starts_with("0'") || digits.ends_with(|c: char| c.is_ascii_alphanumeric()) && !digits.contains('%');
    let term = text
        .trim_start_matches('+')
        .parse()
        .ok()
        .filter(|_| is_bare && digits.starts_with(|c: char| c.is_ascii_digit()))?;
    matches!(term, Term::Number(_) | Term::Float(_)).then_some(term)
}
