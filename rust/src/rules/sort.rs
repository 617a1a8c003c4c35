//! `sort/2,4`, `msort/2` and `keysort/2` on a short list whose elements are not all known.
//!
//! The elements are inserted one by one. Each comparison that the terms do not decide is a case, so the
//! cases are disjoint, and each ends in a list that is sorted under its conditions.

use std::cmp::Ordering;

use super::order::standard_order;
use crate::formula::{Atom, Literal, Store};
use crate::term::Term;

const LONGEST_LIST: usize = 32;
/// Three unknown elements have 13 orders, and four have 75.
const MOST_CASES: usize = 24;

/// A key, and the element that it belongs to.
type Keyed<'a> = (&'a Term, &'a Term);

struct Sorting<'a> {
    atom: &'a Atom,
    result: &'a Term,
    is_descending: bool,
    drops_duplicates: bool,
    cases: usize,
}

/// The literals that mean the same as a resolved call, if it sorts and has few enough cases.
pub fn read_sort(store: &Store, atom: &Atom, call: &Term) -> Option<Vec<Literal>> {
    let (place, order, list, result) = match call.parts() {
        ("sort", [list, result]) => (0, "@<", list, result),
        ("msort", [list, result]) => (0, "@=<", list, result),
        ("keysort", [list, result]) => (1, "@=<", list, result),
        ("sort", [Term::Number(place), order @ Term::Symbol(_), list, result]) => {
            (usize::try_from(place.to_i64()?).ok()?, order.parts().0, list, result)
        }
        _ => return None,
    };
    let elements = list.as_list().filter(|elements| elements.len() <= LONGEST_LIST)?;
    let needs_pairs = call.parts().0 == "keysort";
    let mut keyed = Vec::new();
    for element in elements {
        let key = if place == 0 { element } else { element.args().get(place - 1)? };
        // The order of unbound variables depends on the run.
        if !store.free_locals(key).is_empty() || needs_pairs && !matches!(element.parts(), ("-", [_, _])) {
            return None;
        }
        keyed.push((key, element));
    }
    let (is_descending, drops_duplicates) = match order {
        "@<" | "@=<" | "@>" | "@>=" => (order.starts_with("@>"), order.len() == 2),
        _ => return None,
    };
    store.budget.charge(keyed.len() * keyed.len() / 4);
    Sorting { atom, result, is_descending, drops_duplicates, cases: 1 }.insert_all(&[], &keyed, 0)
}

impl Sorting<'_> {
    /// The first of `rest` is known to go after the first `passed` of `sorted`.
    fn insert_all(&mut self, sorted: &[Keyed], rest: &[Keyed], mut passed: usize) -> Option<Vec<Literal>> {
        let Some((next, later)) = rest.split_first() else {
            let list = Term::list(sorted.iter().map(|(_, element)| (*element).clone()).collect::<Vec<_>>());
            return Some(vec![Literal::Equal(self.result.clone(), list)]);
        };
        let here = |passed: usize| [&sorted[..passed], &[*next], &sorted[passed..]].concat();
        while let Some((key, _)) = sorted.get(passed) {
            let (left, right) = if self.is_descending { (*key, next.0) } else { (next.0, *key) };
            match if left == right { Some(Ordering::Equal) } else { standard_order(left, right) } {
                Some(Ordering::Less) => break,
                Some(Ordering::Equal) if self.drops_duplicates => return self.insert_all(sorted, later, 0),
                Some(_) => passed += 1,
                None => {
                    self.cases += 1 + usize::from(self.drops_duplicates);
                    if self.cases > MOST_CASES {
                        return None;
                    }
                    let atom = self.atom;
                    let case = |name, then: Vec<Literal>| {
                        [vec![atom.with(Term::app(name, [left.clone(), right.clone()]))], then].concat()
                    };
                    let mut cases = vec![case("@<", self.insert_all(&here(passed), later, 0)?)];
                    if self.drops_duplicates {
                        cases.push(case("==", self.insert_all(sorted, later, 0)?));
                    }
                    let after = if self.drops_duplicates { "@>" } else { "@>=" };
                    cases.push(case(after, self.insert_all(sorted, rest, passed + 1)?));
                    return Some(vec![Literal::or(cases)]);
                }
            }
        }
        self.insert_all(&here(passed), later, 0)
    }
}
