//! Built-ins that look at a term: `var/1`, `==/2`, the type tests, `functor/3` and their kin.
//!
//! At any point of a run a global is ground, and a local that nothing to the left mentions is unbound.
//! So each of these has a known answer, or is an equation, unless it meets a local that may be either.

use super::control::Reading;
use crate::formula::{Atom, Branch, Fixity, Literal, Stay, Store, qualify};
use crate::term::{Result, Term};
use crate::types::{Cut, Line, Type};

/// A greater length or arity is not spelled out as a list of variables.
const LONGEST_PATTERN: i64 = 256;

fn truth(holds: bool) -> Vec<Literal> {
    Vec::from_iter((!holds).then(Literal::falsity))
}

fn equal(left: &Term, right: Term) -> Literal {
    Literal::Equal(left.clone(), right)
}

/// Whether the term is an unbound variable when it is reached.
pub fn is_unbound(store: &Store, term: &Term, branch: &Branch) -> std::result::Result<bool, Stay> {
    match store.walk(term) {
        var @ Term::Var(_) => Ok(!branch.unbound_locals(var, store).ok_or(Stay::Moded)?.as_slice().is_empty()),
        _ => Ok(false),
    }
}

/// The type that a test such as `atom/1` asks for, or `None` if the term is too unbound to pass.
pub fn type_test(store: &Store, name: &str, term: &Term, branch: &Branch) -> std::result::Result<Option<Term>, Stay> {
    let mut decisive = store.walk(term);
    while let ("is_list", ("[|]", [_, tail])) = (name, decisive.parts()) {
        decisive = store.walk(tail);
    }
    Ok((!is_unbound(store, decisive, branch)?).then(|| Term::atom(if name == "is_list" { "list" } else { name })))
}

/// Pairs off the parts of two terms down to where one of them is a variable. `None` if they clash.
fn paired_parts(store: &Store, left: &Term, right: &Term) -> Option<Vec<(Term, Term)>> {
    let (mut pending, mut pairs) = (vec![(left, right)], Vec::new());
    while let Some((left, right)) = pending.pop() {
        store.budget.charge(1);
        match (store.walk(left), store.walk(right)) {
            (Term::Compound(a), Term::Compound(b)) if store.budget.left() > 0 => {
                a.same_functor(b).then(|| pending.extend(a.args().iter().zip(b.args()).rev()))?
            }
            (left, right) if left == right => {}
            (left, right) => pairs.push((left.clone(), right.clone())),
        }
    }
    Some(pairs)
}

/// `==` is an equation that binds no unbound variable.
pub fn identical(store: &Store, left: &Term, right: &Term, branch: &Branch) -> Reading {
    let is_ground = |term: &Term| store.free_locals(term).is_empty();
    if is_ground(left) && is_ground(right) {
        return Ok(vec![equal(left, right.clone())]);
    }
    let Some(pairs) = paired_parts(store, left, right) else { return Ok(truth(false)) };
    let mut equations = Vec::new();
    for (left, right) in pairs {
        let both = Term::cons(left.clone(), right.clone());
        if !branch.unbound_locals(&both, store).ok_or(Stay::Moded)?.as_slice().is_empty() {
            return Ok(truth(false));
        }
        equations.push(Literal::Equal(left, right));
    }
    Ok(equations)
}

pub fn inspect(store: &mut Store, goal: &Term, branch: &Branch) -> Result<Reading> {
    store.lose_presumption();
    store.budget.spend(1)?;
    let unbound = |store: &Store, term: &Term| branch.unbound_locals(term, store).ok_or(Stay::Moded);
    Ok(match goal.parts() {
        (name @ ("var" | "nonvar"), [term]) => is_unbound(store, term, branch).map(|is| truth(is == (name == "var"))),
        ("ground", [term]) => unbound(store, term).map(|free| truth(free.as_slice().is_empty())),
        (name @ ("acyclic_term" | "cyclic_term"), _) => Ok(truth(name == "acyclic_term")),
        ("unify_with_occurs_check", [left, right]) => Ok(vec![equal(left, right.clone())]),
        ("copy_term", [term, copy]) => {
            unbound(store, term).map(|free| vec![equal(copy, store.renamed(term, free.as_slice()).0)])
        }
        ("subsumes_term", [general, specific]) if store.free_locals(specific).is_empty() => unbound(store, general)
            .map(|free| {
                let (general, locals) = store.renamed(general, free.as_slice());
                vec![Literal::not(Vec::new(), vec![Literal::not(locals, vec![equal(specific, general)])])]
            }),
        ("arg", [place, term, argument]) => argument_of(store, place, term, argument).ok_or_else(|| {
            if store.free_locals(place).is_empty() { awaits_global(store, term, &[argument]) } else { Stay::Moded }
        }),
        ("functor", [term, name, arity]) => {
            parts(store, term, name, arity, true, false).ok_or_else(|| awaits_global(store, term, &[name, arity]))
        }
        ("compound_name_arity", [term, name, arity]) => {
            parts(store, term, name, arity, false, false).ok_or_else(|| awaits_global(store, term, &[name, arity]))
        }
        ("compound_name_arguments", [term, name, args]) => {
            parts(store, term, name, args, false, true).ok_or_else(|| awaits_global(store, term, &[name, args]))
        }
        ("=..", [term, list]) => univ(store, term, list).ok_or_else(|| awaits_global(store, term, &[list])),
        _ => Err(Stay::Moded),
    })
}

fn small_count(term: &Term) -> Option<i64> {
    if let Term::Number(n) = term { n.to_i64().filter(|n| (0..=LONGEST_PATTERN).contains(n)) } else { None }
}

fn fresh_terms(store: &mut Store, count: i64) -> Vec<Term> {
    (0..count).map(|_| store.fresh_term()).collect()
}

fn argument_of(store: &Store, place: &Term, term: &Term, argument: &Term) -> Option<Vec<Literal>> {
    let Term::Compound(node) = store.walk(term) else { return None };
    let case = |(arg, index): (&Term, i64)| vec![equal(place, Term::int(index)), equal(argument, arg.clone())];
    match store.walk(place) {
        Term::Var(_) => Some(vec![Literal::or(node.args().iter().zip(1..).map(case))]),
        Term::Number(n) => {
            let index = n.to_i64()?;
            let arg = usize::try_from(index - 1).ok().and_then(|at| node.args().get(at));
            Some(arg.map_or(truth(false), |arg| case((arg, index))))
        }
        _ => None,
    }
}

fn univ(store: &mut Store, term: &Term, list: &Term) -> Option<Vec<Literal>> {
    let (name, args) = (store.fresh_term(), store.fresh_term());
    match store.walk(list).clone().parts() {
        ("[|]", [name, args]) => parts(store, term, name, args, true, true),
        _ => Some(
            [vec![equal(list, Term::cons(name.clone(), args.clone()))], parts(store, term, &name, &args, true, true)?]
                .concat(),
        ),
    }
}

/// Relates a term to its name, and to its arity or the list of its arguments.
fn parts(
    store: &mut Store,
    term: &Term,
    name: &Term,
    rest: &Term,
    takes_constants: bool,
    lists: bool,
) -> Option<Vec<Literal>> {
    let (own_name, args) = match store.walk(term).clone() {
        Term::Compound(node) if node.args().is_empty() && takes_constants => return None,
        Term::Compound(node) => (Term::Symbol(node.name().clone()), node.args().to_vec()),
        Term::Var(_) => {
            let args = match store.resolve(rest) {
                list if lists => list.as_list()?.into_iter().cloned().collect(),
                arity => fresh_terms(store, small_count(&arity)?),
            };
            let built = match store.walk(name) {
                Term::Var(_) | Term::Compound(_) => return None,
                constant if args.is_empty() && takes_constants => constant.clone(),
                constant => Term::compound(constant.callable_name()?.clone(), args),
            };
            return Some(vec![equal(term, built)]);
        }
        constant => (takes_constants.then_some(constant)?, Vec::new()),
    };
    Some(vec![equal(name, own_name), equal(rest, if lists { Term::list(args) } else { Term::int(args.len() as i64) })])
}

/// A list's length is an equation once its cells, or a small length, are known.
pub fn list_length(store: &mut Store, goal: &Term, branch: &Branch) -> Result<Reading> {
    let (list, length, tail) = match goal.args() {
        [length, list, tail] => (list, length, Some(tail)),
        args => (&args[0], &args[1], None),
    };
    let (mut cells, mut end) = (0, store.walk(list));
    while let ("[|]", [_, rest]) = end.parts() {
        (cells, end) = (cells + 1, store.walk(rest));
    }
    store.budget.spend(cells as usize / 16)?;
    let end = end.clone();
    let is_known = end.as_var().is_none() || is_unbound(store, &end, branch) == Ok(true);
    let wanted = small_count(store.walk(length)).filter(|_| tail.is_none_or(|tail| store.walk(tail).is_nil()));
    Ok(match (tail, wanted) {
        (Some(tail), _) if is_known => Ok(vec![equal(length, Term::int(cells)), equal(tail, end)]),
        _ if end.is_nil() => Ok(vec![equal(length, Term::int(cells))]),
        (_, Some(wanted)) if tail.is_none() || store.free_locals(&end).is_empty() => {
            Ok(vec![equal(list, Term::list(fresh_terms(store, wanted)))])
        }
        _ if is_known && store.free_locals(&end).is_empty() => Err(Stay::Raises),
        _ => {
            let stay = awaits_global(store, &end, &[length, tail.unwrap_or(length)]);
            let at_least = Type::integers(&Line::starting(Cut::below(cells.into())));
            match store.walk(length).as_var().filter(|var| stay == Stay::Function && store.is_open(*var)) {
                Some(var) if !store.narrow(var, &at_least)? => Ok(truth(false)),
                _ => Err(stay),
            }
        }
    })
}

/// Why a built-in stays whose outputs follow from an input. If that is part of a global, they will be ground.
fn awaits_global(store: &mut Store, input: &Term, outputs: &[&Term]) -> Stay {
    if store.walk(input).as_var().is_none_or(|var| store.is_free(var)) {
        return Stay::Moded;
    }
    for output in outputs {
        store.free_locals(output).into_iter().for_each(|var| store.fix(var, Fixity::Settled));
    }
    Stay::Function
}

/// `must_be/2` is a test, whose failure raises.
pub fn must_be(store: &Store, atom: &Atom, of: &Term, term: &Term) -> Reading {
    let of = store.resolve(of);
    let test = |name: &str| Term::app(name, [term.clone()]);
    let integer =
        |comparison: &str| Term::app(",", [test("integer"), Term::app(comparison, [term.clone(), Term::int(0)])]);
    let test = match of.parts() {
        (name @ ("integer" | "atom" | "atomic" | "callable" | "compound" | "number" | "float" | "string"), []) => {
            test(name)
        }
        (name @ ("var" | "nonvar" | "ground" | "rational"), []) => test(name),
        ("list" | "proper_list", []) => test("is_list"),
        ("nonneg", []) => integer(">="),
        ("positive_integer", []) => integer(">"),
        ("negative_integer", []) => integer("<"),
        _ => {
            // Its library has the other types, and those that programs add.
            let home = atom.predicate().and_then(|predicate| predicate.definition.home.clone());
            let is_known = home.is_some() && of.is_ground();
            is_known.then(|| qualify(&home, Term::app("has_type", [of, term.clone()]))).ok_or(Stay::Moded)?
        }
    };
    let raising = Literal::Atom(Atom { stay: Stay::Raises, ..atom.clone() });
    let refused = atom.with(Term::app("\\+", [test.clone()]));
    Ok(vec![Literal::or([vec![atom.with(Term::app("once", [test]))], vec![refused, raising]])])
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    #[test]
    fn a_global_is_ground_and_a_new_local_is_unbound() {
        assert_eq!(answers("", "neg(nonvar(X))"), "false");
        assert_eq!(answers("", "neg(Y^(var(Y), Y = X))"), "false");
        assert_eq!(answers("", "neg(Y^(Y == X))"), "true");
    }

    #[test]
    fn a_known_functor_is_an_equation() {
        assert_eq!(answers("", "neg(functor(X, f, 2))"), "neg_eq(X,f(_100,_101),[_100,_101])");
        assert_eq!(answers("", "neg(f(a) =.. [F, a])"), "neg_eq(F,f,[])");
    }

    #[test]
    fn an_open_place_is_each_argument() {
        assert_eq!(answers("", "neg(arg(_, f(a, b), X))"), "neg_eq(X,a,[]), neg_eq(X,b,[])");
    }
}
