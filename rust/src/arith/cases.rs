//! Case splits that may let the remaining locals of a conjunction be eliminated.

use super::expression::{Parser, compared_with_zero, selection};
use super::inequalities::bounds;
use super::project::values_of;
use crate::formula::{Branch, Linear, Literal, Product, Solver, Split, Stay, Store, Sum, complement};
use crate::term::{Number, Result, Term, Var, VarSet};
use crate::types::{Cut, INTEGER, Line, Type};

/// So few values that trying each is the first choice, and the most that are ever tried one by one.
const FEW_VALUES: usize = 4;
const MANY_VALUES: usize = 256;
/// Guessed values on one path of a final decision.
const GUESSES: u32 = 96;

fn key(term: &Term) -> Sum {
    Sum::of([(term.clone(), 1)])
}

fn on_type(local: Var, types: impl IntoIterator<Item = Type>) -> Split {
    Split {
        replaced: Vec::new(),
        cases: types.into_iter().map(|of| vec![Literal::Typed(Term::Var(local), of)]).collect(),
    }
}

pub fn propose_split(store: &mut Store, branch: &mut Branch) -> Result<Option<Split>> {
    let mut locals = VarSet::default();
    for literal in &branch.stuck {
        literal.each_var(&mut |var| {
            if store.is_open(var) {
                locals.add(var)
            }
        });
    }
    let locals = locals.into_vec();
    let computes = |literal: &Literal| !literal.any_atom(&|atom| atom.stay != Stay::Evaluation);
    if locals.is_empty() || !branch.frozen.is_empty() {
        return Ok(None);
    }
    if !branch.stuck.iter().all(computes) {
        // Values may let a recursive atom or an inner negation unfold. They do nothing for an opaque one.
        let pure = |literal: &Literal| !literal.any_atom(&|atom| atom.stay.is_barrier() || atom.stay == Stay::Table);
        return if branch.stuck.iter().all(pure) && (!branch.closed || branch.deciding) {
            values_split(store, &locals, MANY_VALUES)
        } else {
            Ok(None)
        };
    }
    if let Some(split) = values_split(store, &locals, FEW_VALUES)? {
        return Ok(Some(split));
    }
    for (place, literal) in branch.stuck.iter().enumerate() {
        if let Some(cases) = literal.mentions(|var| store.is_open(var)).then(|| literal_cases(store, literal)).flatten()
        {
            return Ok(Some(Split { replaced: vec![place], cases }));
        }
    }
    if let Some(split) = locals.iter().find_map(|local| interval_split(store, *local)) {
        return Ok(Some(split));
    }
    if let Some(split) = locals.iter().find_map(|local| factor_split(store, *local, branch)) {
        return Ok(Some(split));
    }
    if !branch.closed {
        return values_split(store, &locals, MANY_VALUES);
    }
    let omega =
        locals.iter().filter_map(|local| omega_split(store, *local, branch)).min_by_key(|split| split.cases.len());
    let values = values_split(store, &locals, omega.as_ref().map_or(MANY_VALUES, |split| split.cases.len()))?;
    match values.or(omega).or_else(|| locals.iter().find_map(|local| halves(store, *local))) {
        None if branch.deciding && branch.guesses < GUESSES => {
            branch.guesses += 4;
            guess(store, &locals)
        }
        split => Ok(split),
    }
}

/// Each value of the local that has the fewest.
fn values_split(store: &Store, locals: &[Var], mut most: usize) -> Result<Option<Split>> {
    let mut best = None;
    for local in locals {
        if let Some(values) = store.values(store.type_of(*local), most)? {
            most = values.len().saturating_sub(1);
            let cases = values.into_iter().map(|value| vec![Literal::Equal(Term::Var(*local), value)]);
            best = Some(Split { replaced: Vec::new(), cases: cases.collect() });
        }
    }
    Ok(best)
}

fn literal_cases(store: &mut Store, literal: &Literal) -> Option<Vec<Vec<Literal>>> {
    match literal {
        Literal::Linear(linear) => {
            let operation = linear.operations().find_map(|key| innermost_open_operation(store, key));
            if let Some(operation) = operation.cloned() {
                return operation_cases(store, linear, &operation);
            }
            let case = |(low, high)| vec![linear.sum().is(&Line::interval(low, high), linear.solver)];
            (!linear.values.is_convex() && linear.values.cut_count() < 32)
                .then(|| linear.values.intervals().map(case).collect())
        }
        // One part of the body fails. The parts before it hold, so each guard precedes its operation.
        Literal::Not(inner) if inner.locals.is_empty() && inner.body.len() > 1 && literal.is_constraint() => {
            let mut parts = inner.body.clone();
            parts.sort_by_key(|part| if let Literal::Linear(linear) = part { 1 + linear.partial_depth() } else { 0 });
            let needed = |part: &&Literal, failing: &Literal| match (part, failing) {
                (Literal::Linear(_), Literal::Linear(failing)) => failing.partial_depth() > 0,
                _ => true,
            };
            let case = |(place, failing): (usize, &Literal)| {
                parts[..place]
                    .iter()
                    .filter(|part| needed(part, failing))
                    .cloned()
                    .chain([complement(failing)])
                    .collect()
            };
            Some(parts.iter().enumerate().map(case).collect())
        }
        _ => None,
    }
}

fn innermost_open_operation<'a>(store: &Store, term: &'a Term) -> Option<&'a Term> {
    if term.size() > 256 {
        return None;
    }
    let expandable = match term.parts() {
        ("abs" | "min" | "max", _) => true,
        ("//" | "div" | "mod" | "rem", [_, divisor]) => matches!(divisor, Term::Number(_)),
        _ => false,
    };
    let inner = term.args().iter().find_map(|arg| innermost_open_operation(store, arg));
    inner.or((expandable && term.mentions(|var| store.is_open(var))).then_some(term))
}

/// Names an operation by a fresh local, and spells out what it means in linear terms.
fn operation_cases(store: &mut Store, linear: &Linear, operation: &Term) -> Option<Vec<Vec<Literal>>> {
    fn replace(term: &Term, old: &Term, new: &Term) -> Term {
        match term {
            _ if term == old => new.clone(),
            Term::Compound(node) if term.size() <= 256 => {
                Term::compound(node.name().clone(), node.args().iter().map(|arg| replace(arg, old, new)))
            }
            _ => term.clone(),
        }
    }
    let solver = Solver::Integers;
    let (name, args) = operation.parts();
    let [result, other] = [(); 2].map(|()| Term::Var(store.fresh(INTEGER.clone())));
    let mut parser = Parser::for_keys(store, solver);
    let args = args.iter().map(|arg| parser.sum(arg).ok()).collect::<Option<Vec<Sum>>>()?;
    let mut cases = match (name, args.get(1).and_then(Sum::as_constant)) {
        ("abs" | "min" | "max", _) => selection(name, &args, &key(&result), solver),
        (_, divisor) => {
            let divisor = divisor?;
            let (quotient, rest) = if matches!(name, "//" | "div") { (&result, &other) } else { (&other, &result) };
            let division = args[0].minus(&key(quotient).scaled(divisor)).minus(&key(rest)).equals_zero(solver);
            let up = Line::interval(Some(Cut::below(Number::ZERO)), Some(Cut::below(divisor.abs())));
            let signed = |negative: bool| key(rest).is(&if negative { up.mirrored() } else { up.clone() }, solver);
            let dividend = |operator| args[0].clone().is(&compared_with_zero(operator), solver);
            match name {
                "div" | "mod" => vec![vec![signed(divisor.is_negative()), division]],
                _ => vec![
                    vec![dividend(">="), signed(false), division.clone()],
                    vec![dividend("<"), signed(true), division],
                ],
            }
        }
    };
    let named = Literal::Linear(Box::new(linear.clone())).map(false, &mut |key| replace(key, operation, &result));
    cases.iter_mut().for_each(|case| case.push(named.clone()));
    Some(cases)
}

/// Each interval of a numeric local that has several.
fn interval_split(store: &Store, local: Var) -> Option<Split> {
    let values = values_of(store, local).filter(|values| !values.is_convex() && values.cut_count() < 32)?;
    Some(on_type(local, values.intervals().map(|(low, high)| Type::reals(&Line::interval(low, high)))))
}

/// A factor that stands nowhere else exists if the result lies between its bounds times the other factor.
fn factor_split(store: &Store, local: Var, branch: &Branch) -> Option<Split> {
    let mut places = (0..branch.stuck.len()).filter(|place| branch.stuck[*place].mentions(|var| var == local));
    let place = places.next().filter(|_| places.next().is_none() && !store.type_of(local).is_integral())?;
    let Literal::Product(product) = &branch.stuck[place] else { return None };
    let Product { args: [a, b, result], solver } = &**product;
    let factor = if a.as_var() == Some(local) { b } else { a };
    let values = values_of(store, local)
        .filter(|values| values.is_convex() && [factor, result].iter().all(|t| t.as_var() != Some(local)))?;
    let (low, high) = values.ends();
    let signed = |sign: Number| {
        let bound =
            |line: Line, cut: &Cut| key(result).minus(&key(factor).scaled(&cut.at)).scaled(&sign).is(&line, *solver);
        let zero = |cut: &Cut| Cut { at: Number::ZERO, above: cut.above };
        let mut case = vec![key(factor).scaled(&sign).is(&compared_with_zero(">"), *solver)];
        case.extend(low.as_ref().map(|cut| bound(Line::starting(zero(cut)), cut)));
        case.extend(high.as_ref().map(|cut| bound(Line::ending(zero(cut)), cut)));
        case
    };
    let both_zero = vec![key(factor).equals_zero(*solver), key(result).equals_zero(*solver)];
    Some(Split { replaced: vec![place], cases: vec![signed(Number::ONE), signed(Number::MINUS_ONE), both_zero] })
}

fn omega_split(store: &Store, local: Var, branch: &Branch) -> Option<Split> {
    let replaced: Vec<usize> =
        (0..branch.stuck.len()).filter(|place| branch.stuck[*place].mentions(|var| var == local)).collect();
    let literals: Vec<Literal> = replaced.iter().map(|place| branch.stuck[*place].clone()).collect();
    let linears =
        literals.iter().map(|literal| if let Literal::Linear(linear) = literal { Some(&**linear) } else { None });
    let cases = bounds(store, local, &linears.collect::<Option<Vec<_>>>()?)?.integer_cases(local, &literals)?;
    Some(Split { replaced, cases })
}

fn halves(store: &Store, local: Var) -> Option<Split> {
    let of = store.type_of(local);
    let (Some(low), Some(high)) = of.scalars().integers.tight().ends() else { return None };
    let lower = Type::integers(&Line::ending(Cut::above((&low.at + &high.at).over(&2.into()).floor())));
    (of.is_integral() && low.at < high.at).then(|| on_type(local, [lower.clone(), lower.complement()]))
}

/// Tries a small member of some local's type, and then the rest of the type.
fn guess(store: &Store, locals: &[Var]) -> Result<Option<Split>> {
    for local in locals {
        if let Some(member) = store.type_of(*local).witness(&store.budget)?.filter(Term::is_ground) {
            let others = Literal::Typed(Term::Var(*local), Type::one_of([&member]).complement());
            let cases = vec![vec![Literal::Equal(Term::Var(*local), member)], vec![others]];
            return Ok(Some(Split { replaced: Vec::new(), cases }));
        }
    }
    Ok(None)
}
