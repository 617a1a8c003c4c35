//! The built-ins that test, compare, take apart and build terms. None leaves a choice.

use std::cmp::Ordering;

use super::arithmetic;
use super::bindings::{Bindings, MetPairs};
use super::within_capacity;
use crate::term::proper_list;
use crate::{Error, Number, Result, SymbolKind, Term};

/// Takes the goal's name and arguments, and says whether it succeeds.
pub type Test = fn(&mut Bindings, &str, &[Term]) -> Result<bool>;

pub fn test(name: &str, arity: usize) -> Option<Test> {
    Some(match (name, arity) {
        ("fail" | "false", 0) => |_, _, _| Ok(false),
        ("=" | "unify_with_occurs_check", 2) => |bindings, _, args| Ok(bindings.unify(&args[0], &args[1])),
        ("var" | "nonvar" | "atom" | "number" | "atomic" | "compound" | "callable", 1) => has_kind,
        ("integer" | "float" | "rational" | "string", 1) => has_kind,
        ("ground", 1) => |bindings, _, args| Ok(bindings.resolve(&args[0]).is_ground()),
        ("==" | "\\==" | "@<" | "@>" | "@=<" | "@>=", 2) => |bindings, name, args| {
            let order = order_of(bindings, &args[0], &args[1]);
            Ok(arithmetic::holds(name.trim_start_matches('@'), Some(order)).unwrap_or(order.is_eq() == (name == "==")))
        },
        ("compare", 3) => |bindings, _, args| {
            let sign = ["<", "=", ">"][(order_of(bindings, &args[1], &args[2]) as i8 + 1) as usize];
            Ok(bindings.unify(&args[0], &Term::atom(sign)))
        },
        ("=@=" | "\\=@=", 2) => {
            |bindings, name, args| Ok((bindings.export(&args[0]) == bindings.export(&args[1])) == (name == "=@="))
        }
        ("is", 2) => |bindings, _, args| {
            let value = arithmetic::evaluate(&bindings.resolve(&args[1]))?;
            Ok(bindings.unify(&args[0], &value))
        },
        ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", 2) => {
            |bindings, name, args| arithmetic::compare(name, &bindings.resolve(&args[0]), &bindings.resolve(&args[1]))
        }
        ("functor", 3) => functor,
        ("$arg", 3) => |bindings, _, args| {
            let place = integer(bindings.walk(&args[0]))?.to_i64().and_then(|place| usize::try_from(place - 1).ok());
            let argument = place.and_then(|place| bindings.walk(&args[1]).args().get(place).cloned());
            Ok(argument.is_some_and(|argument| bindings.unify(&args[2], &argument)))
        },
        ("=..", 2) => univ,
        ("$copy", 2) => |bindings, _, args| {
            let copy = bindings.import(&bindings.export_with_goals(&args[0]));
            Ok(bindings.unify(&args[1], &copy))
        },
        ("term_variables", 2) => |bindings, _, args| {
            let variables = bindings.resolve(&args[0]).variables();
            Ok(bindings.unify(&args[1], &Term::list(variables.into_iter().map(Term::Var))))
        },
        ("$cells", 3) => cells,
        ("sort", 4) => sort,
        _ => return None,
    })
}

pub fn integer(term: &Term) -> Result<Number> {
    match term {
        Term::Number(number) if number.is_integer() => Ok(number.clone()),
        _ => Err(Error::wrong_type("integer", term)),
    }
}

pub fn natural(term: &Term) -> Result<usize> {
    let number = integer(term)?;
    if number.is_negative() {
        return Err(Error::wrong_type("not_less_than_zero", term));
    }
    Ok(number.to_i64().map_or(usize::MAX, |number| number as usize))
}

fn has_kind(bindings: &mut Bindings, name: &str, args: &[Term]) -> Result<bool> {
    let kinds: &[&str] = match bindings.walk(&args[0]) {
        Term::Var(_) => return Ok(name == "var"),
        Term::Number(number) if number.is_integer() => &["atomic", "number", "rational", "integer"],
        Term::Number(_) => &["atomic", "number", "rational"],
        Term::Float(_) => &["atomic", "number", "float"],
        Term::Symbol(symbol) => match symbol.kind() {
            SymbolKind::Atom => &["atomic", "atom", "callable"],
            SymbolKind::String => &["atomic", "string"],
            SymbolKind::Other => &["atomic"],
        },
        Term::Compound(_) => &["compound", "callable"],
    };
    Ok(name == "nonvar" || kinds.contains(&name))
}

/// SWI-Prolog's standard order of terms that have no bound variable.
pub fn compare(left: &Term, right: &Term) -> Ordering {
    compare_by(left, right, |term| term)
}

fn order_of(bindings: &Bindings, left: &Term, right: &Term) -> Ordering {
    compare_by(left, right, |term| bindings.walk(term))
}

fn compare_by<'a>(left: &'a Term, right: &'a Term, value: impl Fn(&'a Term) -> &'a Term) -> Ordering {
    let rank = |term: &Term| match term {
        Term::Var(_) => 0,
        Term::Number(_) | Term::Float(_) => 1,
        Term::Symbol(symbol) if symbol.kind() == SymbolKind::String => 2,
        Term::Symbol(symbol) if symbol.kind() == SymbolKind::Other => 3,
        Term::Symbol(_) => 4,
        Term::Compound(_) => 5,
    };
    let (mut pending, mut met) = (Vec::new(), MetPairs::default());
    let mut next = Some((left, right));
    while let Some((left, right)) = next {
        let (left, right) = (value(left), value(right));
        let order = rank(left).cmp(&rank(right)).then_with(|| match (left, right) {
            (Term::Var(a), Term::Var(b)) => a.cmp(b),
            (Term::Symbol(a), Term::Symbol(b)) => a.text().cmp(b.text()).then_with(|| a.cmp(b)),
            (Term::Compound(a), Term::Compound(b)) => {
                if met.is_new(a, b) {
                    pending.extend(a.args().iter().zip(b.args()).rev());
                }
                (a.args().len(), a.name().text()).cmp(&(b.args().len(), b.name().text()))
            }
            (Term::Float(a), Term::Float(b)) => b.is_nan().cmp(&a.is_nan()).then(a.total_cmp(b)),
            // A float comes before an exact number of the same value, and NaN before any.
            (Term::Float(_), _) => arithmetic::order(left, right).unwrap_or(Ordering::Less).then(Ordering::Less),
            (_, Term::Float(_)) => arithmetic::order(left, right).unwrap_or(Ordering::Greater).then(Ordering::Greater),
            _ => arithmetic::order(left, right).unwrap_or(Ordering::Equal),
        });
        if order.is_ne() {
            return order;
        }
        next = pending.pop();
    }
    Ordering::Equal
}

fn built(name: &Term, args: Vec<Term>) -> Result<Term> {
    match name {
        Term::Var(_) | Term::Compound(_) => Err(Error::wrong_type("atomic", name)),
        _ if args.is_empty() => Ok(name.clone()),
        Term::Symbol(symbol) if symbol.kind() != SymbolKind::String => Ok(Term::compound(symbol.clone(), args)),
        _ => Err(Error::wrong_type("callable", name)),
    }
}

fn name_of(term: &Term) -> Term {
    if let Term::Compound(node) = term { Term::Symbol(node.name().clone()) } else { term.clone() }
}

fn functor(bindings: &mut Bindings, _: &str, args: &[Term]) -> Result<bool> {
    let [term, name, arity] = [0, 1, 2].map(|place| bindings.walk(&args[place]).clone());
    if term.as_var().is_none() {
        return Ok(
            bindings.unify(&name, &name_of(&term)) && bindings.unify(&arity, &Term::int(term.args().len() as i64))
        );
    }
    let arity = natural(&arity)?;
    within_capacity(arity, "run_size")?;
    let made = built(&name, (0..arity).map(|_| bindings.fresh()).collect())?;
    Ok(bindings.unify(&term, &made))
}

fn univ(bindings: &mut Bindings, _: &str, args: &[Term]) -> Result<bool> {
    let term = bindings.walk(&args[0]).clone();
    if term.as_var().is_none() {
        return Ok(bindings.unify(&args[1], &Term::cons(name_of(&term), Term::list(term.args().iter().cloned()))));
    }
    let list = bindings.resolve(&args[1]);
    let made = match &proper_list(&list)?[..] {
        [name, args @ ..] => built(name, args.iter().copied().cloned().collect())?,
        [] => return Err(Error::domain("non_empty_list", &list)),
    };
    Ok(bindings.unify(&term, &made))
}

/// `'$cells'(List, Count, End)`: a list has so many cells, and then ends so.
fn cells(bindings: &mut Bindings, _: &str, args: &[Term]) -> Result<bool> {
    let (mut count, mut end) = (0, bindings.walk(&args[0]));
    while let ("[|]", [_, rest]) = end.parts() {
        (count, end) = (count + 1, bindings.walk(rest));
    }
    let end = end.clone();
    bindings.charge(count / 16);
    Ok(bindings.unify(&args[1], &Term::int(count as i64)) && bindings.unify(&args[2], &end))
}

/// `sort(Key, Order, List, Sorted)`, which is stable.
fn sort(bindings: &mut Bindings, _: &str, args: &[Term]) -> Result<bool> {
    let [key, order, list] = [0, 1, 2].map(|place| bindings.resolve(&args[place]));
    let (is_descending, is_strict) = match order.parts() {
        (name @ ("@<" | "@=<" | "@>" | "@>="), []) => (name.contains('>'), !name.contains('=')),
        _ => return Err(Error::domain("order", &order)),
    };
    let place = natural(&key)?;
    let mut keyed = Vec::new();
    for item in proper_list(&list)? {
        let key = if place == 0 { Some(item) } else { item.args().get(place - 1) };
        keyed.push((key.ok_or_else(|| Error::wrong_type("compound", item))?, item));
    }
    bindings.charge(keyed.len());
    keyed.sort_by(|(a, _), (b, _)| if is_descending { compare(b, a) } else { compare(a, b) });
    keyed.dedup_by(|(a, _), (b, _)| is_strict && a == b);
    Ok(bindings.unify(&args[3], &Term::list(keyed.into_iter().map(|(_, item)| item.clone()))))
}
