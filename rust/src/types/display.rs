//! Writing a type as a short term that reads back as the same set.

use super::scalars::float_at;
use super::shape::Shape;
use super::syntax::named_type;
use super::{Cut, EXACT, Interval, Line, REAL, Scalars, Type};
use crate::term::deep;
use crate::{Symbol, SymbolKind, Term, Var};

/// A term with its typed variables.
type Pattern = (Term, Vec<(Var, Type)>);

impl Type {
    /// The type in the syntax that `type_set/2` reads.
    pub fn to_term(&self) -> Term {
        deep(|| write(self.scalars(), self.shape()))
    }

    /// Patterns whose instances are all that the type excludes, if at most `limit` are needed.
    /// Each has the typed variables that stand in it, numbered from `unused` on.
    pub(crate) fn excluded_patterns(&self, limit: usize, unused: &mut Var) -> Option<Vec<Pattern>> {
        let mut products = Vec::new();
        let mut pending = vec![(self.shape(), false)];
        while let Some(part) = pending.pop() {
            match part {
                (Shape::All, false) => {}
                (Shape::Not(inner), false) => pending.push((inner, true)),
                (Shape::And(parts), excluded @ false) | (Shape::Or(parts), excluded @ true) => {
                    pending.extend(parts.iter().rev().map(|part| (part, excluded)));
                }
                (Shape::Product(product), true) if products.len() < limit => products.push(product),
                _ => return None,
            }
        }
        let constants = self.scalars().complement().values(limit - products.len())?;
        let patterns = products.into_iter().map(|product| {
            let mut locals = Vec::new();
            (pattern(&product.name, &product.args, &mut locals, unused), locals)
        });
        Some(constants.into_iter().map(|constant| (constant, Vec::new())).chain(patterns).collect())
    }
}

fn pattern(name: &Symbol, args: &[Type], locals: &mut Vec<(Var, Type)>, unused: &mut Var) -> Term {
    let argument = |of: &Type| match (of.as_product(), of.scalars().values(1).and_then(|mut only| only.pop())) {
        (Some((name, args)), _) => deep(|| pattern(name, args, locals, unused)),
        (_, Some(constant)) if of.has_no_compounds() => constant,
        _ => {
            locals.push((*unused, of.clone()));
            *unused += 1;
            Term::Var(*unused - 1)
        }
    };
    Term::compound(name.clone(), args.iter().map(argument))
}

fn not(term: Term) -> Term {
    match term.parts() {
        ("not", [inner]) => inner.clone(),
        ("none", []) => Term::atom("any"),
        ("any", []) => Term::atom("none"),
        _ => Term::app("not", [term]),
    }
}

fn or(mut terms: Vec<Term>) -> Term {
    terms.retain(|term| term.parts() != ("none", &[]));
    let listed = |term: &mut Term| term.parts().0 == "oneof";
    let lists: Vec<Term> = terms.extract_if(.., listed).collect();
    let members = lists.iter().flat_map(|list| list.args()[0].list_prefix().0).cloned();
    terms.splice(0..0, (!lists.is_empty()).then(|| one_of(members.collect())));
    Term::join("or", "none", terms)
}

fn and(mut terms: Vec<Term>) -> Term {
    terms.retain(|term| term.parts() != ("any", &[]));
    Term::join("and", "any", terms)
}

fn shorter(first: Term, second: Term) -> Term {
    if second.size() < first.size() { second } else { first }
}

/// Writes the shape, then adds and removes the scalars on which its reading differs.
fn write(scalars: &Scalars, shape: &Shape) -> Term {
    match shape {
        Shape::Nothing => {
            let others = write_scalars(&scalars.complement());
            shorter(write_scalars(scalars), and(vec![Term::atom("atomic"), not(others)]))
        }
        Shape::All | Shape::Not(_) => not(write(&scalars.complement(), &shape.complement())),
        _ => {
            let (term, read) = write_shape(shape);
            let kept = and(vec![term, not(write_scalars(&read.minus(scalars)))]);
            or(vec![write_scalars(&scalars.minus(&read)), kept])
        }
    }
}

/// A term with the shape's compound members, and the scalars that it has as well.
fn write_shape(shape: &Shape) -> (Term, Scalars) {
    let arguments = |args: &[Type]| args.iter().map(Type::to_term).collect::<Vec<_>>();
    match shape {
        Shape::Nothing => (Term::atom("none"), Scalars::default()),
        Shape::All => (Term::atom("compound"), Scalars::default()),
        Shape::Product(product) => {
            let mut locals = Vec::new();
            let only = pattern(&product.name, &product.args, &mut locals, &mut 0);
            if locals.is_empty() {
                return (one_of(vec![only]), Scalars::default());
            }
            let pattern = Term::compound(product.name.clone(), arguments(&product.args));
            (Term::app("term", [pattern]), Scalars::default())
        }
        Shape::Named(named) => {
            let term = match &named.args[..] {
                [] => Term::Symbol(named.name.clone()),
                args => Term::compound(named.name.clone(), arguments(args)),
            };
            (term, named_type(named).scalars().clone())
        }
        Shape::And(parts) => {
            let (terms, read): (_, Vec<_>) = parts.iter().map(write_shape).unzip();
            (and(terms), read.iter().fold(Scalars::all(), |all, part| all.and(part)))
        }
        Shape::Or(parts) => {
            let (terms, read): (_, Vec<_>) = parts.iter().map(write_shape).unzip();
            (or(terms), read.iter().fold(Scalars::default(), |all, part| all.or(part)))
        }
        Shape::Not(inner) => {
            let (term, read) = write_shape(inner);
            (not(term), read.complement())
        }
    }
}

fn range(name: &str, (low, high): Interval) -> Term {
    let bound = |cut: Option<Cut>, upper: bool, infinity: &str| match cut {
        None => Term::atom(infinity),
        Some(cut) if cut.above == upper => Term::Number(cut.at),
        Some(cut) => Term::app("open", [Term::Number(cut.at)]),
    };
    if low.is_none() && high.is_none() {
        return Term::atom(name);
    }
    Term::app(name, [bound(low, false, "minf"), bound(high, true, "pinf")])
}

fn real_ranges(line: &Line) -> Term {
    or(line.intervals().map(|interval| range("real", interval)).collect())
}

fn write_scalars(scalars: &Scalars) -> Term {
    if *scalars == Scalars::all() {
        return Term::atom("atomic");
    }
    let dense = || {
        let on_line = |at: &crate::Number| scalars.contains(&Term::Number(at.clone()));
        let close = |cut: Option<Cut>, upper| cut.map(|cut| Cut { above: on_line(&cut.at) == upper, at: cut.at });
        let intervals = scalars.irrationals.intervals();
        Line::union(intervals.map(|(low, high)| Line::interval(close(low, false), close(high, true))).collect())
    };
    let with_reals = |line: Line| {
        let floats = Scalars { floats: Line::all(), ..Scalars::default() };
        let (mut name, mut reals) = (real_ranges(&line), Scalars::reals(&line));
        if line.is_all() && scalars.floats.minus(&REAL.scalars().floats).cut_count() > 0 {
            (name, reals) = (Term::atom("number"), EXACT.scalars().or(&floats));
        }
        if !reals.floats.is_empty() && scalars.floats.is_empty() {
            (name, reals) = (and(vec![name, not(Term::atom("float"))]), reals.minus(&floats));
        }
        or(vec![and(vec![name, not(write_sparse(&reals.minus(scalars)))]), write_sparse(&scalars.minus(&reals))])
    };
    match scalars.exact_line() {
        _ if scalars.irrationals.is_empty() => {
            let points = scalars.float_values().as_points().filter(|points| !points.is_empty());
            let by_value = points.map(|points| with_reals(Line::points(points)));
            by_value.into_iter().fold(write_sparse(scalars), shorter)
        }
        Some(line) => shorter(with_reals(line), with_reals(dense())),
        None => with_reals(dense()),
    }
}

/// Writes scalars that hold no irrational.
fn write_sparse(scalars: &Scalars) -> Term {
    let (mut parts, mut constants) = (Vec::new(), Vec::new());
    let mut integers = scalars.integers.clone();
    let (points, spans): (Vec<_>, Vec<_>) = (scalars.fractions.intervals())
        .map(|(low, high)| Line::interval(low, high))
        .partition(|line| line.as_point().is_some());
    for span in spans {
        let mut conditions = vec![Term::atom("rational")];
        conditions.extend((!span.is_all()).then(|| real_ranges(&span)));
        if span.integral().minus(&scalars.integers).is_empty() {
            integers = integers.minus(&span.integral());
        } else {
            conditions.push(not(Term::atom("integer")));
        }
        parts.push(and(conditions));
    }
    for interval in integers.tight().intervals() {
        match Line::interval(interval.0.clone(), interval.1.clone()).integers(2) {
            Some(few) => constants.extend(few.into_iter().map(Term::Number)),
            None => parts.push(range("integer", interval)),
        }
    }
    constants.extend(points.iter().filter_map(Line::as_point).cloned().map(Term::Number));
    write_floats(&scalars.floats, &mut parts, &mut constants);
    for kind in [SymbolKind::Atom, SymbolKind::String, SymbolKind::Other] {
        let listed = scalars.listed.iter().filter(|s| s.kind() == kind).cloned().map(Term::Symbol);
        if !scalars.kinds[kind as usize] {
            constants.extend(listed);
            continue;
        }
        let all = match kind {
            SymbolKind::Atom => Term::atom("atom"),
            SymbolKind::String => Term::atom("string"),
            SymbolKind::Other => not(or(["compound", "number", "atom", "string"].map(Term::atom).to_vec())),
        };
        parts.push(and(vec![all, not(one_of(listed.collect()))]));
    }
    parts.insert(0, one_of(constants));
    or(parts)
}

fn write_floats(floats: &Line, parts: &mut Vec<Term>, constants: &mut Vec<Term>) {
    let members = |line: &Line, limit| {
        let ordinals = line.integers(limit)?;
        Some(ordinals.iter().filter_map(|n| Some(Term::Float(float_at(n.to_i64()?)))).collect::<Vec<_>>())
    };
    let limit = 4 * floats.cut_count();
    if let Some(few) = members(floats, limit) {
        return constants.extend(few);
    }
    let values = Scalars { floats: floats.clone(), ..Scalars::default() }.float_values();
    let mut read = Scalars::reals(&values).floats;
    let mut ranges = real_ranges(&values);
    if members(&floats.minus(&read), limit).is_none() {
        read = read.or(&REAL.scalars().floats.complement());
        ranges = if values.is_all() { Term::atom("any") } else { or(vec![ranges, not(Term::atom("real"))]) };
    }
    let missing = members(&read.minus(floats), limit).unwrap_or_default();
    parts.push(and(vec![Term::atom("float"), ranges, not(one_of(missing))]));
    constants.extend(members(&floats.minus(&read), limit).unwrap_or_default());
}

fn one_of(constants: Vec<Term>) -> Term {
    if constants.is_empty() { Term::atom("none") } else { Term::app("oneof", [Term::list(constants)]) }
}
