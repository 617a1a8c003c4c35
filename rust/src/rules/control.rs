//! Control constructs and built-in tests, given the logical reading that agrees with Prolog's run.

use rustc_hash::FxHashSet;

use std::sync::Arc;

use super::commit::{not_provable, quantified_by_run};
use super::evaluate::successor;
use super::inspection::{identical, inspect, list_length, must_be, type_test};
use super::order::read_order;
use crate::formula::{Atom, Branch, Fixity, Literal, Stay, Store};
use crate::program::{Builtin, cuts, desugar, extend, grammar_body, without_cuts};
use crate::term::{Result, SymbolKind, Term, shared_address, unqualified};
use crate::types::{Cut, Line, Type, TypeTable};

/// The most values of `between/3` that are tried one by one, where their order matters.
const MOST_ENUMERATED: usize = 256;

/// The literals that replace an atom, or why none do.
pub type Reading = std::result::Result<Vec<Literal>, Stay>;

/// Takes conjunctions and module qualifiers apart, and gives back any other atom.
pub fn open_conjunction(store: &mut Store, mut atom: Atom, branch: &mut Branch) -> Option<Atom> {
    if atom.term.as_var().is_some() {
        atom.term = store.walk(&atom.term).clone();
        if cuts(&store.resolve(&atom.term)) {
            atom.term = Term::app("call", [atom.term]);
        }
    }
    match atom.term.parts() {
        (",", [left, right]) => branch.push([atom.with(left.clone()), atom.with(right.clone())]),
        (":", [module, goal]) => match store.walk(module) {
            Term::Symbol(name) if name.kind() == SymbolKind::Atom => {
                branch.agenda.push(Literal::Atom(atom.in_module(Some(Arc::new(name.clone())), goal.clone())));
            }
            _ => return Some(atom),
        },
        _ => return Some(atom),
    }
    None
}

/// The literals that mean the same as a built-in, at this point of the run.
pub fn read_builtin(
    store: &mut Store,
    types: &Arc<TypeTable>,
    builtin: Builtin,
    atom: &Atom,
    branch: &Branch,
) -> Result<Reading> {
    let goal = |term: &Term| vec![atom.with(term.clone())];
    Ok(match (builtin, atom.term.args()) {
        (Builtin::True, _) => Ok(Vec::new()),
        (Builtin::Fail, _) => Ok(vec![Literal::or([])]),
        (Builtin::Caret, [_, inner]) => Ok(goal(inner)),
        (Builtin::Sugar, _) => Ok(goal(&desugar(&atom.term))),
        (Builtin::NotProvable, [inner]) => {
            if inner.args().iter().any(|arg| arg.parts().0 == "\\+") {
                // Each level of a tower walks all those within it.
                store.budget.spend(inner.open_size().min(1 << 16) as usize / 4)?;
            }
            quantified_by_run(store, inner, branch).map(|unbound| vec![not_provable(store, atom, inner, &unbound)])
        }
        (Builtin::Identical, [left, right]) => identical(store, left, right, branch),
        (Builtin::Inspection, _) => inspect(store, &atom.term, branch)?,
        (Builtin::Order, _) => read_order(store, atom, branch)?,
        (Builtin::Successor, _) => successor(store, atom, branch),
        (Builtin::Length, _) => list_length(store, &atom.term, branch)?,
        (Builtin::Throw, _) => Err(Stay::Raises),
        (Builtin::MustBe, [of, term]) => must_be(store, atom, of, term),
        (Builtin::Dif, [left, right]) => {
            Ok(vec![Literal::not(Vec::new(), vec![Literal::Equal(left.clone(), right.clone())])])
        }
        (Builtin::TypeTest, [term]) => match type_test(store, atom.term.parts().0, term, branch) {
            Ok(Some(of)) => Ok(type_set(store, types, term, &of)?),
            Ok(None) => Ok(vec![Literal::falsity()]),
            Err(stay) => Err(stay),
        },
        (Builtin::TypeSet, [term, of]) => type_set(store, types, term, of).map_err(|_| Stay::Moded),
        (Builtin::Between, [low, high, term]) => between(store, low, high, term, branch.ordered),
        (Builtin::Call, [closure, extra @ ..]) => called(store, atom, closure, extra).map(|it| vec![it]),
        (Builtin::Maplist, [closure, lists @ ..]) => maplist(store, atom, closure, lists),
        (Builtin::Phrase, [body, list, rest @ ..]) => {
            let (body, rest) = (store.resolve(body), rest.first().cloned().unwrap_or(Term::NIL));
            let translated = grammar_body(&body, list.clone(), rest, &mut || store.fresh_term());
            let known = translated.filter(|_| unqualified(&body).as_var().is_none()).ok_or(Stay::Moded);
            known.and_then(|translated| called(store, atom, &translated, &[])).map(|it| vec![it])
        }
        (Builtin::Lambda, [parameters, body, args @ ..]) => lambda(store, atom, parameters, body, args, branch),
        (Builtin::Foreach | Builtin::Cut, _) => Err(Stay::Opaque),
        _ => Err(Stay::Moded),
    })
}

fn type_set(store: &mut Store, types: &Arc<TypeTable>, term: &Term, of: &Term) -> Result<Vec<Literal>> {
    if !store.walk(term).is_ground() {
        store.lose_presumption();
        store.note_other_use(term);
    }
    Ok(vec![Literal::Typed(term.clone(), types.read(&store.resolve(of))?)])
}

fn between(store: &mut Store, low: &Term, high: &Term, term: &Term, ordered: bool) -> Reading {
    let integer = |bound: &Term| match store.walk(bound) {
        Term::Number(n) if n.is_integer() => Ok(n.clone()),
        _ => Err(Stay::Moded),
    };
    let free = store.walk(term).as_var().filter(|var| store.is_free(*var));
    let endless = free.is_none() && matches!(store.walk(high).parts(), ("inf" | "infinite", []));
    let line =
        Line::interval(Some(Cut::below(integer(low)?)), if endless { None } else { Some(Cut::above(integer(high)?)) });
    match free {
        Some(_) if ordered => {
            let values = line.integers(MOST_ENUMERATED).ok_or(Stay::Moded)?;
            return Ok(vec![Literal::or(
                values.into_iter().map(|n| vec![Literal::Equal(term.clone(), Term::Number(n))]),
            )]);
        }
        Some(var) => store.fix(var, Fixity::Settled),
        None => store.lose_presumption(),
    }
    Ok(vec![Literal::Typed(term.clone(), Type::integers(&line))])
}

/// The goal that `call/N` runs. A cut within it is local to it.
fn called(store: &Store, atom: &Atom, closure: &Term, extra: &[Term]) -> std::result::Result<Literal, Stay> {
    let goal = extend(&store.resolve(closure), extra).ok_or(Stay::Moded)?;
    if may_gain_a_cut(store, &goal) {
        return Err(Stay::Moded);
    }
    if !cuts(&goal) {
        return Ok(atom.with(goal));
    }
    let normal = without_cuts(&goal).ok_or(Stay::Opaque)?;
    Ok(Literal::Atom(Atom { reads_late: true, ..atom.in_module(atom.module.clone(), normal) }))
}

/// Whether a global stands as a goal within a control construct, where its value could cut the rest.
fn may_gain_a_cut(store: &Store, goal: &Term) -> bool {
    let (mut pending, mut seen) = (vec![unqualified(goal)], FxHashSet::default());
    while let Some(part) = pending.pop() {
        match (part, part.parts()) {
            (Term::Var(var), _) if !store.is_free(*var) => return true,
            (Term::Compound(node), ("," | ";" | "->" | "*->", parts @ [_, _]))
                if !part.is_ground() && shared_address(node).is_none_or(|address| seen.insert(address)) =>
            {
                pending.extend(parts.iter().map(unqualified))
            }
            _ => {}
        }
    }
    false
}

/// Takes one step along the lists, once any of them is bound.
fn maplist(store: &mut Store, atom: &Atom, closure: &Term, lists: &[Term]) -> Reading {
    let lists: Vec<Term> = lists.iter().map(|list| store.walk(list).clone()).collect();
    let bound = lists.iter().find(|list| list.as_var().is_none()).ok_or(Stay::Moded)?;
    if bound.parts().0 != "[|]" {
        return Ok(lists.iter().map(|list| Literal::Equal(list.clone(), Term::NIL)).collect());
    }
    let (mut literals, mut heads, mut tails) = (Vec::new(), vec![closure.clone()], vec![closure.clone()]);
    for list in &lists {
        let cell = match list.parts() {
            ("[|]", [_, _]) => list.clone(),
            _ => {
                let cell = Term::cons(store.fresh_term(), store.fresh_term());
                literals.push(Literal::Equal(list.clone(), cell.clone()));
                cell
            }
        };
        heads.push(cell.args()[0].clone());
        tails.push(cell.args()[1].clone());
    }
    literals.extend([atom.with(Term::app("call", heads)), atom.with(Term::app("maplist", tails))]);
    Ok(literals)
}

/// A lambda is copied before each call, but for the variables that `Free/` names.
fn lambda(store: &mut Store, atom: &Atom, parameters: &Term, body: &Term, args: &[Term], branch: &Branch) -> Reading {
    let parameters = store.resolve(parameters);
    let (shared, parameters) = match parameters.parts() {
        ("/", [shared, parameters]) => (shared.variables(), parameters.clone()),
        _ => (Vec::new(), parameters),
    };
    let whole = Term::app(">>", [parameters, body.clone()]);
    let private = store.resolve(&whole).substitute(&mut |var| shared.contains(&var).then_some(Term::NIL));
    let copied = quantified_by_run(store, &private, branch)?;
    let (copy, _) = store.renamed(&whole, copied.as_slice());
    let parameters = copy.args()[0].as_list().filter(|list| list.len() <= args.len()).ok_or(Stay::Moded)?;
    let goal = called(store, atom, &copy.args()[1], &args[parameters.len()..])?;
    let bindings = parameters.into_iter().zip(args).map(|(name, arg)| Literal::Equal(name.clone(), arg.clone()));
    Ok(bindings.chain([goal]).collect())
}
