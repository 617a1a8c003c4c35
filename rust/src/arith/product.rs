//! Squares and products over the reals: exact where the values are rational, with sound bounds elsewhere.

use super::expression::compared_with_zero;
use crate::formula::{Branch, Fixity, Linear, Literal, Product, Solver, Store, Sum, Visit, interval_sum};
use crate::term::{Number, Result, Term, Var};
use crate::types::{Cut, EXACT, Line, Type};

/// A bound with more bits than this is dropped, which is sound.
const BOUND_BITS: usize = 512;

fn non_negative() -> Line {
    compared_with_zero(">=")
}

/// The squares of a set of numbers.
pub fn squares(roots: &Line) -> Line {
    let folded = roots.or(&roots.mirrored()).and(&non_negative());
    folded.snap(|cut| Cut { at: &cut.at * &cut.at, above: cut.above })
}

/// The numbers whose squares are in the set, if its bounds have rational roots.
pub fn exact_roots(squares: &Line) -> Option<Line> {
    let squares = squares.and(&non_negative());
    let is_rational = |cut: &Cut| matches!(cut.at.root_bounds(), (low, high) if low == high);
    let rational = squares.intervals().flat_map(|(low, high)| [low, high]).flatten().all(|cut| is_rational(&cut));
    rational.then(|| covering_roots(&squares))
}

/// A set that covers the numbers whose squares are in the set.
fn covering_roots(squares: &Line) -> Line {
    let root = |cut: Cut, upper: bool| match cut.at.root_bounds() {
        (low, high) if low == high => Cut { at: low, above: cut.above },
        (low, high) => {
            if upper {
                Cut::below(high)
            } else {
                Cut::above(low)
            }
        }
    };
    let squares = squares.and(&non_negative());
    let roots =
        squares.intervals().map(|(low, high)| Line::interval(low.map(|c| root(c, false)), high.map(|c| root(c, true))));
    let roots = Line::union(roots.collect());
    roots.or(&roots.mirrored())
}

/// An interval that covers the products of two intervals.
fn products(a: &Line, b: &Line) -> Line {
    let positive = compared_with_zero(">");
    let mut parts = Vec::new();
    for (x, y, negative) in
        [(a, b, false), (&a.mirrored(), b, true), (a, &b.mirrored(), true), (&a.mirrored(), &b.mirrored(), false)]
    {
        let (x, y) = (x.and(&positive), y.and(&positive));
        if !x.is_empty() && !y.is_empty() {
            let ((x_low, x_high), (y_low, y_high)) = (x.ends(), y.ends());
            let low = x_low.zip(y_low).map(|(x, y)| Cut { at: &x.at * &y.at, above: x.above || y.above });
            let high = x_high.zip(y_high).map(|(x, y)| Cut { at: &x.at * &y.at, above: x.above && y.above });
            let part = Line::interval(low, high);
            parts.push(if negative { part.mirrored() } else { part });
        }
    }
    parts.extend((a.contains(&Number::ZERO) || b.contains(&Number::ZERO)).then(|| Line::point(Number::ZERO)));
    Line::union(parts).hull()
}

/// The interval without its ends that are unwieldy or not wanted.
fn loosened(interval: &Line, keep_low: bool, keep_high: bool) -> Line {
    let (low, high) = interval.ends();
    let wieldy = |cut: &Cut| cut.at.bits() <= BOUND_BITS;
    Line::interval(low.filter(|cut| keep_low && wieldy(cut)), high.filter(|cut| keep_high && wieldy(cut)))
}

/// An interval that covers what the first two arguments can multiply to.
pub(super) fn range_of_product(store: &Store, product: &Product) -> Line {
    let [a, b, _] = product.args.each_ref().map(|arg| loosened(&store.range(arg), true, true));
    if product.is_square() { squares(&a) } else { products(&a, &b) }
}

pub fn visit_product(store: &mut Store, product: Product, branch: &mut Branch) -> Result<Visit> {
    let mut product = product;
    let root = store.walk(&product.args[0]).as_var().filter(|_| product.is_square());
    for arg in &mut product.args {
        *arg = match store.walk(arg).clone() {
            Term::Var(var) if store.guard(var, product.solver)? => {
                store.type_of(var).only_value().map_or(Term::Var(var), Term::Number)
            }
            other => match other.value() {
                Some(value) => Term::Number(value),
                None => return Ok(Visit::Fail),
            },
        };
    }
    let solver = product.solver;
    if let (Some(root), [value @ Term::Number(_), _, Term::Number(_)]) = (root, &product.args)
        && store.level == 0
        && store.value(root).is_none()
        && store.type_of(root).contains(value)?
    {
        // Its type has left one root, as an exact number or as a float. A computed value is exact.
        store.unify(&Term::Var(root), value)?;
    }
    let key = |term: &Term| Sum::of([(term.clone(), 1)]);
    let replacement = match &product.args {
        [Term::Number(factor), other, result] | [other, Term::Number(factor), result] => {
            Some(key(other).scaled(factor).minus(&key(result)).equals_zero(solver))
        }
        [root, _, Term::Number(square)] if product.is_square() => {
            exact_roots(&Line::point(square.clone())).and_then(|roots| one_of_roots(store, root, roots, solver, branch))
        }
        [a, b, Term::Number(zero)] if zero.is_zero() && store.level > 0 => {
            Some(Literal::or([vec![key(a).equals_zero(solver)], vec![key(b).equals_zero(solver)]]))
        }
        _ => None,
    };
    if !compute(store, &product)? {
        return Ok(Visit::Fail);
    }
    if let Some(literal) = replacement {
        branch.agenda.push(literal);
        return Ok(Visit::Done);
    }
    let result = match product.args[2] {
        Term::Var(var) => store.type_of(var).scalars().covering_line(),
        _ => store.range(&product.args[2]),
    };
    if range_of_product(store, &product).and(&result).is_empty() || !bound_product(store, &product, branch)? {
        return Ok(Visit::Fail);
    }
    Ok(Visit::Stay(Literal::Product(Box::new(product))))
}

/// What replaces a square whose roots are rational.
fn one_of_roots(store: &Store, root: &Term, roots: Line, solver: Solver, branch: &Branch) -> Option<Literal> {
    let is_in = |values: &Line| Sum::of([(root.clone(), 1)]).is(values, solver);
    let Term::Var(var) = *root else { return Some(is_in(&roots)) };
    let roots = roots.and(&store.type_of(var).scalars().covering_line());
    match roots.as_points() {
        // It waits, to bind the variable once one root is ruled out.
        Some(both) if both.len() > 1 && store.level == 0 => None,
        // A goal to the right may need the value.
        Some(both) if both.len() > 1 && store.is_free(var) && !branch.agenda.is_empty() => {
            Some(Literal::or(both.into_iter().map(|value| vec![is_in(&Line::point(value))])))
        }
        _ => Some(is_in(&roots)),
    }
}

/// A local that the other arguments determine is exact.
fn compute(store: &mut Store, product: &Product) -> Result<bool> {
    let mut free = product.args.iter().filter_map(Term::as_var).filter(|var| store.is_free(*var));
    let Some(var) = free.next().filter(|first| free.all(|other| other == *first)) else { return Ok(true) };
    if !product.args[..2].contains(&Term::Var(var)) {
        store.fix(var, Fixity::Settled);
    }
    Ok(product.solver == Solver::Floats || store.narrow(var, &EXACT)?)
}

/// Narrows the arguments where that is no assumption and cannot go on for ever.
fn bound_product(store: &mut Store, product: &Product, branch: &mut Branch) -> Result<bool> {
    let positive = store.level == 0;
    let may_tighten = branch.closed && branch.guesses < 64;
    let [root, _, result] = &product.args;
    if let Term::Var(var) = *result
        && (positive || store.is_open(var))
    {
        let range = range_of_product(store, product);
        let before = store.mark();
        if !(if may_tighten {
            narrow_to(store, var, &loosened(&range, true, true))?
        } else {
            bound_open_ends(store, var, &range)?
        }) {
            return Ok(false);
        }
        branch.guesses += u32::from(may_tighten && store.has_changed(before));
    }
    match *root {
        Term::Var(var) if product.is_square() && (positive || store.is_open(var) && result.is_ground()) => {
            let roots = covering_roots(&loosened(&store.range(result), true, true));
            if result.is_ground() { narrow_to(store, var, &roots) } else { bound_open_ends(store, var, &roots.hull()) }
        }
        _ => Ok(true),
    }
}

fn narrow_to(store: &mut Store, var: Var, values: &Line) -> Result<bool> {
    store.narrow(var, &Type::reals(values))
}

/// Bounds only the ends that have no bound yet, or makes a bound strict, so that constraints in a cycle come to rest.
fn bound_open_ends(store: &mut Store, var: Var, range: &Line) -> Result<bool> {
    let (low, high) = store.range(&Term::Var(var)).ends();
    if range.is_empty() {
        return Ok(false);
    }
    let may_move =
        |known: Option<Cut>, new: Option<Cut>| known.is_none_or(|known| new.is_some_and(|new| new.at == known.at));
    let range = loosened(range, may_move(low, range.ends().0), may_move(high, range.ends().1));
    Ok(range.is_all() || narrow_to(store, var, &range)?)
}

/// Passes bounds through a sum that the core keeps as a constraint.
pub fn bound_sum(store: &mut Store, linear: &Linear) -> Result<bool> {
    for (key, coefficient) in linear.form.iter().filter(|_| linear.form.len() <= 8) {
        let Term::Var(var) = *key else { continue };
        let others = store.range_of_form(linear.form.iter().filter(|(other, _)| other != key));
        let range = interval_sum(&linear.values.hull(), &others.mirrored());
        if !bound_open_ends(store, var, &range.affine(&Number::ONE.over(coefficient), &Number::ZERO))? {
            return Ok(false);
        }
    }
    Ok(true)
}
