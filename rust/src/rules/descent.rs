//! When to unfold a recursive atom.
//!
//! It is unfolded only while some measure is smaller than at every earlier call of its predicate on the
//! same path: the size of one argument, the size of all, or the distance between two integers.
//! Measures are natural numbers, so unfolding ends.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::formula::{Atom, Descent, History, Stay, Store};
use crate::program::{Analysis, Predicate};
use crate::term::Term;

/// A counter up to this size counts as an argument that can shrink.
const LARGEST_COUNTER: u32 = 1_000;
/// Beyond the places of arguments, measures are numbered from here.
const ALL_ARGUMENTS: u32 = 64;
const DISTANCES: u32 = 65;
/// A larger atom is not resolved at every call. Its shrinking argument is then a part of one that was.
const LARGEST_RESOLVED: u32 = 128;

/// Changes whenever a variable of the term is bound or aliased.
pub fn instantiation(term: &Term) -> (u32, u32) {
    (term.size(), term.variables().len() as u32)
}

fn counter(term: &Term) -> Option<i64> {
    if let Term::Number(n) = term { n.to_i64() } else { None }
}

fn measure(store: &Store, args: &[Term], which: u32) -> Option<u32> {
    let arg = |place: u32| store.walk(&args[place as usize]);
    let small = |n: u64| u32::try_from(n).ok().filter(|n| *n <= LARGEST_COUNTER);
    match which {
        ALL_ARGUMENTS => Some(args.iter().map(|arg| store.walk(arg).size() - 1).fold(0, u32::saturating_add)),
        DISTANCES.. => small(counter(arg((which - DISTANCES) / 8))?.abs_diff(counter(arg((which - DISTANCES) % 8))?)),
        place => match arg(place) {
            Term::Var(_) => None,
            Term::Number(n) => Some(n.to_i64().and_then(|n| small(n.unsigned_abs())).unwrap_or(0)),
            term => Some(if term.depth() == 0 { 0 } else { term.depth() + LARGEST_COUNTER }),
        },
    }
}

/// The measures on which the recursion of a first call may come to an end.
fn first_measures(store: &Store, args: &[Term], analysis: &Analysis) -> SmallVec<[(u32, u32); 2]> {
    let measured = |which: u32| Some((which, measure(store, args, which)?));
    let places = |mask: u64| (0..args.len().min(64) as u32).filter(move |place| mask >> place & 1 == 1);
    let mut measures: SmallVec<_> = places(analysis.shrinking).filter_map(measured).collect();
    if analysis.shrinks_surely && !measures.is_empty() {
        return measures;
    }
    // A grammar rule may recurse on its tree, which is unbound, and so on its tokens too.
    let is_new = |(place, size): &(u32, u32)| analysis.shrinking >> place & 1 == 0 && *size > LARGEST_COUNTER;
    measures.extend(places(analysis.may_shrink).filter_map(measured).filter(is_new));
    let counters = || (0..args.len().min(8) as u32).filter(|place| counter(&args[*place as usize]).is_some());
    let may_move = |place: u32| analysis.may_shrink >> place & 1 == 1;
    let pairs = counters().flat_map(|a| {
        counters().filter(move |b| a < *b && (may_move(a) || may_move(*b))).map(move |b| DISTANCES + 8 * a + b)
    });
    measures.extend(pairs.filter_map(measured));
    if measures.is_empty() {
        measures.extend(counters().filter(|place| may_move(*place)).filter_map(measured).filter(|(_, size)| *size > 0));
    }
    // A helper that recurses only through its caller may have a constant for its key, and nothing left to shrink.
    let is_keyed = analysis.may_shrink == u64::MAX && args.first().is_some_and(|key| store.walk(key).is_ground());
    if !measures.is_empty() || is_keyed {
        measures.extend(measured(ALL_ARGUMENTS));
    }
    measures
}

/// The history for the atom's clause bodies, or `None` if nothing shrinks.
pub fn descend(store: &Store, atom: &mut Atom, predicate: &Predicate, analysis: &Analysis) -> Option<Arc<History>> {
    let id = Arc::as_ptr(&predicate.definition) as usize;
    let earlier = atom.history.iter().flat_map(|history| &history.0).find(|descent| descent.predicate == id);
    if earlier.is_none() || !analysis.shrinks_surely && atom.term.open_size() <= LARGEST_RESOLVED {
        atom.term = store.resolve(&atom.term);
    }
    let is_forced = atom.stay == Stay::Forced;
    let sizes: SmallVec<[(u32, u32); 2]> = match earlier {
        Some(earlier) => {
            let smaller = |(which, before): &(u32, u32)| {
                Some((*which, measure(store, atom.term.args(), *which).filter(|now| now < before)?))
            };
            earlier.sizes.iter().filter_map(smaller).collect()
        }
        None if !is_forced && atom.stopped_at.is_some_and(|then| then == instantiation(&atom.term)) => return None,
        None => first_measures(store, atom.term.args(), analysis),
    };
    if sizes.is_empty() && !is_forced {
        return None;
    }
    let others = atom.history.iter().flat_map(|history| &history.0).filter(|descent| descent.predicate != id);
    Some(Arc::new(History(others.cloned().chain([Descent { predicate: id, sizes }]).collect())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Site;

    const PROGRAM: &str = "
        even(0). even(s(s(N))) :- even(N).
        upto(N, N). upto(I, N) :- I < N, J is I + 1, upto(J, N).
        copies(0, []). copies(N, [x|Xs]) :- M is N - 1, copies(M, Xs).";

    /// How many of these calls are unfolded, where each is made by the one before it.
    fn unfolded(calls: &[&str]) -> usize {
        let mut site = Site::new(PROGRAM, calls[0], &[]);
        let predicate = site.predicate();
        let descends = |call: &&&str| {
            site.atom.term = call.parse().unwrap();
            site.atom.history = descend(&site.store, &mut site.atom, &predicate, predicate.analysis().unwrap());
            site.atom.history.is_some()
        };
        calls.iter().take_while(descends).count()
    }

    #[test]
    fn a_bound_argument_must_shrink() {
        assert_eq!(unfolded(&["even(X)"]), 0);
        assert_eq!(unfolded(&["even(s(s(s(X))))", "even(s(X))", "even(X)"]), 2);
        assert_eq!(unfolded(&["even(s(X))", "even(s(X))"]), 1);
    }

    #[test]
    fn a_counter_may_rise_towards_another() {
        assert_eq!(unfolded(&["upto(1, 3)", "upto(2, 3)", "upto(3, 3)", "upto(4, 3)"]), 3);
    }

    #[test]
    fn a_counter_serves_where_the_list_is_unbound() {
        assert_eq!(unfolded(&["copies(2, L)", "copies(1, L)", "copies(0, L)", "copies(-1, L)"]), 3);
    }

    #[test]
    fn a_large_counter_is_left_to_the_run() {
        assert_eq!(unfolded(&["upto(1, 5000)", "upto(2, 5000)"]), 1);
    }
}
