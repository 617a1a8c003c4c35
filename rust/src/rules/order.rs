//! The standard order of terms: decided where the terms or their types tell, and otherwise a constraint.

use std::cmp::Ordering;

use super::control::Reading;
use super::evaluate::is_integer;
use super::inspection::is_unbound;
use crate::formula::{Atom, Branch, Literal, Stay, Store};
use crate::term::{Result, Symbol, SymbolKind, Term, deep};
use crate::types::Type;

/// A variable with no more values than this has them compared one by one.
const MOST_COMPARED: usize = 256;

/// The order of two ground terms, unless it depends on the host.
pub fn standard_order(left: &Term, right: &Term) -> Option<Ordering> {
    let rank = |term: &Term| match term {
        Term::Var(_) => None,
        Term::Number(_) | Term::Float(_) => Some(0),
        Term::Symbol(symbol) if symbol.kind() == SymbolKind::String => Some(2),
        Term::Symbol(_) => Some(1),
        Term::Compound(_) => Some(3),
    };
    let by_text = |a: &Symbol, b: &Symbol| {
        let is_plain = |it: &Symbol| it.kind() != SymbolKind::Other && it.foreign_key().is_none();
        if a == b { Some(Ordering::Equal) } else { (is_plain(a) && is_plain(b)).then(|| a.text().cmp(b.text())) }
    };
    match (left, right) {
        // Hosts differ on whether strings precede atoms.
        (Term::Symbol(a), Term::Symbol(b)) if a.kind() != b.kind() => None,
        _ if rank(left)? != rank(right)? => Some(rank(left).cmp(&rank(right))),
        (Term::Number(a), Term::Number(b)) => Some(a.cmp(b)),
        (Term::Symbol(a), Term::Symbol(b)) => by_text(a, b),
        (Term::Compound(a), Term::Compound(b)) if left.size() < 1 << 12 => {
            let mut order = a.args().len().cmp(&b.args().len());
            order = if order.is_eq() { by_text(a.name(), b.name())? } else { order };
            a.args().iter().zip(b.args()).try_fold(order, |order, (a, b)| {
                if order.is_eq() { deep(|| standard_order(a, b)) } else { Some(order) }
            })
        }
        _ => (left == right).then_some(Ordering::Equal),
    }
}

/// `Left @< Right` if it is strict, and otherwise `Left @=< Right`.
struct Precedence {
    left: Term,
    right: Term,
    is_strict: bool,
}

impl Precedence {
    fn of(goal: &Term) -> Option<Precedence> {
        let (left, right, is_strict) = match goal.parts() {
            (name @ ("@<" | "@=<"), [left, right]) | (name @ ("@>" | "@>="), [right, left]) => {
                (left, right, name.len() == 2)
            }
            _ => return None,
        };
        Some(Precedence { left: left.clone(), right: right.clone(), is_strict })
    }

    fn admits(&self, order: Ordering) -> bool {
        order.is_lt() || order.is_eq() && !self.is_strict
    }
}

fn precedes(left: &Term, right: &Term, is_strict: bool) -> Term {
    Term::app(if is_strict { "@<" } else { "@=<" }, [left.clone(), right.clone()])
}

/// The comparison that holds just where this one does not.
pub fn opposite_order(goal: &Term) -> Option<Term> {
    Precedence::of(goal).map(|it| precedes(&it.right, &it.left, !it.is_strict))
}

pub fn read_order(store: &mut Store, atom: &Atom, branch: &Branch) -> Result<Reading> {
    store.lose_presumption();
    let goal = store.resolve(&atom.term);
    if let ("compare", [order, left, right]) = goal.parts() {
        if order.mentions(|var| {
            Term::cons(left.clone(), right.clone()).mentions(|other| other == var) && store.is_free(var)
        }) {
            return Ok(Err(Stay::Moded));
        }
        let case = |name, test| vec![atom.with(test), Literal::Equal(order.clone(), Term::atom(name))];
        let same = Term::app("==", [left.clone(), right.clone()]);
        let cases = [case("<", precedes(left, right, true)), case("=", same), case(">", precedes(right, left, true))];
        let is_ground = store.free_locals(left).is_empty() && store.free_locals(right).is_empty();
        return Ok(if is_ground { Ok(vec![Literal::or(cases)]) } else { Err(Stay::Moded) });
    }
    let Some(it) = Precedence::of(&goal) else { return Ok(Err(Stay::Moded)) };
    let truth = |holds: bool| Ok(Ok(Vec::from_iter((!holds).then(Literal::falsity))));
    if let Some(order) = if it.left == it.right { Some(Ordering::Equal) } else { standard_order(&it.left, &it.right) } {
        return truth(it.admits(order));
    }
    if !store.free_locals(&goal).is_empty() {
        // An unbound variable precedes any other term, but the order of two depends on the run.
        return match (is_unbound(store, &it.left, branch), is_unbound(store, &it.right, branch)) {
            (Ok(left), Ok(right)) if left != right => truth(left),
            _ => Ok(Err(Stay::Moded)),
        };
    }
    if let (Term::Compound(a), Term::Compound(b)) = (&it.left, &it.right)
        && a.same_functor(b)
        && let Some(((last_a, firsts_a), (last_b, firsts_b))) = a.args().split_last().zip(b.args().split_last())
    {
        let last = vec![atom.with(precedes(last_a, last_b, it.is_strict))];
        return Ok(Ok(firsts_a.iter().zip(firsts_b).rfold(last, |later, (a, b)| {
            let same = [Literal::Equal(a.clone(), b.clone())].into_iter().chain(later).collect();
            vec![Literal::or([vec![atom.with(precedes(a, b, true))], same])]
        })));
    }
    if let Some(literals) = by_types(store, atom, &it)? {
        return Ok(Ok(literals));
    }
    if closes_a_circle(store, &it, branch) { truth(false) } else { Ok(Err(Stay::Order)) }
}

/// Integers compare as numbers, different kinds by their rank, and a variable with few values by each.
fn by_types(store: &Store, atom: &Atom, it: &Precedence) -> Result<Option<Vec<Literal>>> {
    if is_integer(store, &it.left) && is_integer(store, &it.right) {
        return Ok(Some(vec![
            atom.with(Term::app(if it.is_strict { "<" } else { "=<" }, [it.left.clone(), it.right.clone()])),
        ]));
    }
    let rank = |term: &Term| match term {
        Term::Var(var) if store.type_of(*var).is_numeric() => Some(0),
        Term::Var(var) if store.type_of(*var).scalars().is_empty() => Some(2),
        Term::Var(_) => None,
        Term::Number(_) | Term::Float(_) => Some(0),
        Term::Symbol(_) => Some(1),
        Term::Compound(_) => Some(2),
    };
    if let Some((left, right)) = rank(&it.left).zip(rank(&it.right)).filter(|(left, right)| left != right) {
        return Ok(Some(Vec::from_iter((left > right).then(Literal::falsity))));
    }
    let ((Term::Var(var), other, is_left @ true) | (other, Term::Var(var), is_left)) =
        (&it.left, &it.right, it.right.is_ground())
    else {
        return Ok(None);
    };
    let Some(values) = store.values(store.type_of(*var), MOST_COMPARED)?.filter(|_| other.is_ground()) else {
        return Ok(None);
    };
    let mut admitted = Vec::new();
    for value in values {
        let Some(order) = standard_order(&value, other) else { return Ok(None) };
        admitted.extend(it.admits(if is_left { order } else { order.reverse() }).then_some(value));
    }
    Ok(Some(vec![Literal::Typed(Term::Var(*var), Type::one_of(&admitted))]))
}

/// Whether the comparisons to the left already lead from its right side back to its left, one of them strictly.
fn closes_a_circle(store: &Store, it: &Precedence, branch: &Branch) -> bool {
    let known = branch.stuck.iter().filter_map(|literal| match literal {
        Literal::Atom(atom) if atom.stay == Stay::Order => Precedence::of(&store.resolve(&atom.term)),
        _ => None,
    });
    let known: Vec<Precedence> = known.collect();
    let mut reached = vec![(&it.right, it.is_strict)];
    for next in 0.. {
        let Some((term, is_strict)) = reached.get(next).copied() else { break };
        store.budget.charge(1 + known.len() / 4);
        let order_to = |other: &Term| if term == other { Some(Ordering::Equal) } else { standard_order(term, other) };
        if order_to(&it.left).is_some_and(|order| order.is_lt() || order.is_eq() && is_strict) {
            return true;
        }
        for step in &known {
            if let Some(order) = order_to(&step.left).filter(|order| order.is_le()) {
                let further = (&step.right, is_strict || step.is_strict || order.is_lt());
                reached.extend((!reached.contains(&further)).then_some(further));
            }
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    #[test]
    fn a_known_prefix_decides() {
        assert_eq!(answers("", "neg(f(1, X) @< f(2, Y))"), "false");
        assert_eq!(answers("", "neg(compare(O, a, b))"), "neg_eq(O,<,[])");
    }

    #[test]
    fn an_open_comparison_is_a_constraint() {
        assert_eq!(answers("", "neg(X @< Y)"), "neg(X @< Y,[])");
    }

    #[test]
    fn a_circle_has_no_solution() {
        assert_eq!(answers("", "neg((X @< Y, Y @=< Z, Z @< X))"), "true");
    }
}
