//! Control constructs and built-in tests, given the logical reading that agrees with Prolog's run.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::arith::is_constraint;
use crate::formula::{Atom, Branch, Fixity, Literal, Solver, Stay, Store};
use crate::program::{Builtin, Predicate, Visibility, cuts, desugar, extend, grammar_body};
use crate::term::{Result, SymbolKind, Term, Var, VarSet, deep};
use crate::types::{Cut, Line, Type, TypeTable};

/// A greater length is not spelled out as a list of variables.
const LONGEST_PATTERN: i64 = 64;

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
                let module = Some(Arc::new(name.clone()));
                branch
                    .agenda
                    .push(Literal::Atom(Atom { history: atom.history.clone(), ..Atom::new(module, goal.clone()) }));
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
        (Builtin::Or, [left, otherwise]) => match store.walk(left).clone() {
            left if matches!(left.parts(), ("->" | "*->", [_, _])) => {
                if_then_else(store, atom, &left, Some(otherwise), branch)
            }
            _ => Ok(vec![Literal::or([goal(left), goal(otherwise)])]),
        },
        (Builtin::IfThen, _) => if_then_else(store, atom, &atom.term, None, branch),
        (Builtin::NotProvable, [inner]) => {
            if inner.args().iter().any(|arg| arg.parts().0 == "\\+") {
                // Each level of a tower walks all those within it.
                store.budget.spend(inner.open_size().min(1 << 16) as usize / 4)?;
            }
            unbound_locals(store, inner, branch).map(|unbound| vec![not_provable(store, atom, inner, &unbound)])
        }
        (Builtin::Identical, [left, right]) if store.free_locals(&atom.term).is_empty() => {
            Ok(vec![Literal::Equal(left.clone(), right.clone())])
        }
        (Builtin::Dif, [left, right]) => {
            Ok(vec![Literal::not(Vec::new(), vec![Literal::Equal(left.clone(), right.clone())])])
        }
        (Builtin::TypeTest, [term]) => type_test(store, types, atom.term.parts().0, term)?,
        (Builtin::TypeSet, [term, of]) => type_set(store, types, term, of).map_err(|_| Stay::Moded),
        (Builtin::Between, [low, high, term]) => between(store, low, high, term),
        (Builtin::Call, [closure, extra @ ..]) => call(store, closure, extra).map(|called| goal(&called)),
        (Builtin::Maplist, [closure, lists @ ..]) => maplist(store, atom, closure, lists),
        (Builtin::Phrase, [body, list, rest @ ..]) => {
            let (body, rest) = (store.resolve(body), rest.first().cloned().unwrap_or(Term::NIL));
            let translated = grammar_body(&body, list.clone(), rest, &mut || store.fresh_term());
            translated.map(|translated| goal(&translated)).ok_or(Stay::Moded)
        }
        (Builtin::Lambda, [parameters, body, args @ ..]) => lambda(store, atom, parameters, body, args, branch),
        (Builtin::Collect(_) | Builtin::Foreach | Builtin::Cut, _) => Err(Stay::Opaque),
        _ => Err(Stay::Moded),
    })
}

/// The free locals of a goal, if Prolog's run would surely find them all unbound and unconstrained.
fn unbound_locals(store: &Store, goal: &Term, branch: &Branch) -> std::result::Result<VarSet, Stay> {
    let free: VarSet = store.free_locals(goal).into_iter().collect();
    let typed = free.as_slice().iter().any(|var| !store.type_of(*var).is_any());
    let unsolved = || may_stay_unsolved(&store.resolve(goal), &free);
    if typed || store.any_mentions(&branch.stuck, &free) || free.as_slice().len() > 1 && unsolved() {
        Err(Stay::Moded)
    } else {
        Ok(free)
    }
}

fn rename(store: &mut Store, term: &Term, vars: &[Var]) -> (Term, Vec<(Var, Type)>) {
    let fresh: Vec<(Var, Type)> = vars.iter().map(|_| (store.fresh(Type::ANY), Type::ANY)).collect();
    let map: FxHashMap<Var, Var> = vars.iter().copied().zip(fresh.iter().map(|(var, _)| *var)).collect();
    (store.resolve(term).substitute(&mut |var| map.get(&var).copied().map(Term::Var)), fresh)
}

/// `\+` quantifies the variables that are unbound when it runs.
fn not_provable(store: &mut Store, atom: &Atom, goal: &Term, unbound: &VarSet) -> Literal {
    let (goal, locals) = rename(store, goal, unbound.as_slice());
    Literal::not(locals, vec![atom.with(if cuts(&goal) { Term::app("call", [goal]) } else { goal })])
}

fn if_then_else(store: &mut Store, atom: &Atom, arrow: &Term, otherwise: Option<&Term>, branch: &Branch) -> Reading {
    let (condition, then) = (store.resolve(&arrow.args()[0]), atom.with(arrow.args()[1].clone()));
    let unbound = unbound_locals(store, &condition, branch)?;
    let taken = if cuts(&condition) {
        return Err(Stay::Opaque);
    } else if arrow.parts().0 == "*->" || has_one_solution(&condition) {
        atom.with(condition.clone())
    } else if store.any_mentions(branch.agenda.iter().chain([&then]), &unbound) {
        return Err(Stay::Moded);
    } else {
        Literal::not(Vec::new(), vec![not_provable(store, atom, &condition, &unbound)])
    };
    let Some(otherwise) = otherwise else { return Ok(vec![taken, then]) };
    let refused = not_provable(store, atom, &condition, &unbound);
    Ok(vec![Literal::or([vec![taken, then], vec![refused, atom.with(otherwise.clone())]])])
}

fn type_test(store: &mut Store, types: &Arc<TypeTable>, name: &str, term: &Term) -> Result<Reading> {
    let term = store.resolve(term);
    let decisive = if name == "is_list" { term.list_prefix().1 } else { &term };
    if decisive.as_var().is_some_and(|var| store.is_free(var)) {
        return Ok(Err(Stay::Moded));
    }
    Ok(Ok(type_set(store, types, &term, &Term::atom(if name == "is_list" { "list" } else { name }))?))
}

fn type_set(store: &mut Store, types: &Arc<TypeTable>, term: &Term, of: &Term) -> Result<Vec<Literal>> {
    if !store.walk(term).is_ground() {
        store.lose_presumption();
        store.note_other_use(term);
    }
    Ok(vec![Literal::Typed(term.clone(), types.read(&store.resolve(of))?)])
}

/// The built-in `length/2` is an equation once the list's cells, or a small length, are known.
pub fn known_length(store: &mut Store, atom: &Atom, predicate: &Predicate) -> Option<Literal> {
    let (Visibility::Impure, ("length", [list, length])) = (predicate.definition.visibility, atom.term.parts()) else {
        return None;
    };
    let (mut cells, mut rest) = (0, store.walk(list));
    while let ("[|]", [_, tail]) = rest.parts() {
        (cells, rest) = (cells + 1, store.walk(tail));
    }
    if rest.is_nil() {
        return Some(Literal::Equal(length.clone(), Term::int(cells)));
    }
    let Term::Number(length) = store.walk(length) else { return None };
    let length = length.to_i64().filter(|length| (0..=LONGEST_PATTERN).contains(length))?;
    let elements: Vec<Term> = (0..length).map(|_| store.fresh_term()).collect();
    Some(Literal::Equal(list.clone(), Term::list(elements)))
}

fn between(store: &mut Store, low: &Term, high: &Term, term: &Term) -> Reading {
    let integer = |bound: &Term| match store.walk(bound) {
        Term::Number(n) if n.is_integer() => Ok(n.clone()),
        _ => Err(Stay::Moded),
    };
    let free = store.walk(term).as_var().filter(|var| store.is_free(*var));
    let endless = free.is_none() && matches!(store.walk(high).parts(), ("inf" | "infinite", []));
    let line =
        Line::interval(Some(Cut::below(integer(low)?)), if endless { None } else { Some(Cut::above(integer(high)?)) });
    match free {
        Some(var) => store.fix(var, Fixity::Settled),
        None => store.lose_presumption(),
    }
    Ok(vec![Literal::Typed(term.clone(), Type::integers(&line))])
}

fn call(store: &Store, closure: &Term, extra: &[Term]) -> std::result::Result<Term, Stay> {
    let called = extend(&store.resolve(closure), extra).ok_or(Stay::Moded)?;
    if cuts(&called) { Err(Stay::Opaque) } else { Ok(called) }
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
    let copied = unbound_locals(store, &private, branch)?;
    let (copy, _) = rename(store, &whole, copied.as_slice());
    let parameters = copy.args()[0].as_list().filter(|list| list.len() <= args.len()).ok_or(Stay::Moded)?;
    let called = call(store, &copy.args()[1], &args[parameters.len()..])?;
    let bindings = parameters.into_iter().zip(args).map(|(name, arg)| Literal::Equal(name.clone(), arg.clone()));
    Ok(bindings.chain([atom.with(called)]).collect())
}

/// Whether a CLP(FD) constraint in the goal relates two of these variables. Propagation may then
/// succeed where there is no solution, and `\+` goes by that.
fn may_stay_unsolved(goal: &Term, unbound: &VarSet) -> bool {
    let (mut pending, mut computed) = (vec![goal], VarSet::default());
    for _ in 0..1 << 12 {
        let Some(goal) = pending.pop() else { return false };
        match goal.parts() {
            ("," | ";" | "->" | "*->", [left, right]) => pending.extend([right, left]),
            (":", [_, inner]) => pending.push(inner),
            ("in" | "ins", [_, _]) => {}
            (name, args) if is_constraint(Solver::Integers, name, args.len()) => {
                let open =
                    goal.variables().into_iter().filter(|var| unbound.contains(*var) && !computed.contains(*var));
                match open.collect::<Vec<_>>()[..] {
                    [only] if name == "#=" => computed.add(only),
                    [] | [_] => {}
                    _ => return true,
                }
            }
            _ => goal.each_var(&mut |var| computed.add(var)),
        }
    }
    true
}

/// Whether committing to the first solution of a condition loses none.
fn has_one_solution(condition: &Term) -> bool {
    let (name, args) = condition.parts();
    match Builtin::fixed(name, args.len()) {
        Some(Builtin::And) => condition.size() < 1 << 12 && deep(|| args.iter().all(has_one_solution)),
        Some(Builtin::True | Builtin::Fail | Builtin::Unify | Builtin::Identical | Builtin::NotProvable) => true,
        Some(Builtin::TypeTest | Builtin::Evaluation | Builtin::Sugar) => true,
        _ => false,
    }
}
