//! CLP(FD)'s global constraints that have a plain meaning, read as literals.
//!
//! A table, a count of values and an automaton each accept some words of integers. Those words are
//! spelled out as a tree of cases. Where the tree would be large the constraint stays as it is, and is
//! read again when its variables are narrower.

use std::collections::{BTreeMap, BTreeSet};

use super::expression::{Fault, Parsed, Parser, compared_with_zero};
use crate::formula::{Literal, Solver, Sum};
use crate::term::{Number, Term, deep};
use crate::types::Line;

/// The most nodes in the tree of a count or of an automaton.
const LARGEST_TREE: usize = 600;
/// More tasks than this are not written out in pairs.
const MOST_TASKS: usize = 32;

pub fn is_global_constraint(name: &str, arity: usize) -> bool {
    matches!(
        (name, arity),
        ("tuples_in" | "chain" | "global_cardinality" | "serialized", 2)
            | ("zcompare" | "automaton", 3)
            | ("lex_chain", 1)
    )
}

fn compared(left: &Sum, operator: &str, right: &Sum) -> Literal {
    left.minus(right).is(&compared_with_zero(operator), Solver::Integers)
}

/// A set of words, read one integer at a time.
trait Language {
    type State: Ord;

    /// Each integer that may come at this place, with the state after it.
    fn next(&self, place: usize, state: &Self::State) -> Vec<(Number, Self::State)>;

    /// What else must hold of a word that ends in this state. `None` if none may.
    fn end(&self, state: &Self::State) -> Option<Vec<Literal>>;
}

/// The state is the rests of the rows that are left.
struct Table;

impl Language for Table {
    type State = BTreeSet<Vec<Number>>;

    fn next(&self, _: usize, rests: &Self::State) -> Vec<(Number, Self::State)> {
        let mut by_first: BTreeMap<Number, Self::State> = BTreeMap::new();
        for (first, rest) in rests.iter().filter_map(|row| row.split_first()) {
            by_first.entry(first.clone()).or_default().insert(rest.to_vec());
        }
        by_first.into_iter().collect()
    }

    fn end(&self, rests: &Self::State) -> Option<Vec<Literal>> {
        (!rests.is_empty()).then(Vec::new)
    }
}

/// Each key with its count and the greatest value of that. The state is how often each has been seen.
struct Counts(Vec<(Number, Sum, Option<Number>)>);

impl Language for Counts {
    type State = Vec<i64>;

    fn next(&self, _: usize, seen: &Vec<i64>) -> Vec<(Number, Vec<i64>)> {
        let one_more = |(place, (key, _, most)): (usize, &(Number, Sum, Option<Number>))| {
            let mut seen = seen.clone();
            seen[place] += 1;
            most.as_ref().is_none_or(|most| *most >= seen[place].into()).then(|| (key.clone(), seen))
        };
        self.0.iter().enumerate().filter_map(one_more).collect()
    }

    fn end(&self, seen: &Vec<i64>) -> Option<Vec<Literal>> {
        let mut literals = Vec::new();
        for ((_, count, _), seen) in self.0.iter().zip(seen.iter().map(|seen| Number::from(*seen))) {
            match count.as_constant() {
                Some(count) if *count == seen => {}
                Some(_) => return None,
                None => literals.push(compared(count, "=", &Sum::constant(seen))),
            }
        }
        Some(literals)
    }
}

/// Nodes are numbered. The state is the set of those that the word so far can reach.
struct Automaton {
    arcs: Vec<(usize, Number, usize)>,
    /// For each place in the word, the nodes from which the rest of a word can reach a sink.
    live: Vec<BTreeSet<usize>>,
}

impl Language for Automaton {
    type State = BTreeSet<usize>;

    fn next(&self, place: usize, nodes: &Self::State) -> Vec<(Number, Self::State)> {
        let mut by_label: BTreeMap<Number, Self::State> = BTreeMap::new();
        for (_, label, to) in
            self.arcs.iter().filter(|(from, _, to)| nodes.contains(from) && self.live[place + 1].contains(to))
        {
            by_label.entry(label.clone()).or_default().insert(*to);
        }
        by_label.into_iter().collect()
    }

    fn end(&self, nodes: &Self::State) -> Option<Vec<Literal>> {
        self.live.last().is_some_and(|sinks| !sinks.is_disjoint(nodes)).then(Vec::new)
    }
}

impl Parser<'_> {
    /// What is wrong with a global constraint is left for the solver to raise.
    pub(super) fn global_constraint(&mut self, name: &str, args: &[Term]) -> Parsed<Vec<Literal>> {
        let read = match (name, args) {
            ("tuples_in", [tuples, rows]) => self.tuples_in(tuples, rows),
            ("zcompare", [order, left, right]) => self.zcompare(order, left, right),
            ("chain", [members, relation]) => self.chain(members, relation),
            ("lex_chain", [lists]) => self.lex_chain(lists),
            ("global_cardinality", [members, pairs]) => self.global_cardinality(members, pairs),
            ("serialized", [starts, durations]) => self.serialized(starts, durations),
            ("automaton", [word, nodes, arcs]) => self.automaton(word, nodes, arcs),
            _ => Err(Fault::Unsupported),
        };
        read.map_err(|fault| if let Fault::Malformed(_) = fault { Fault::Unsupported } else { fault })
    }

    fn items(&mut self, list: &Term) -> Parsed<Vec<Term>> {
        match self.store.resolve(list).list_prefix() {
            (items, end) if end.is_nil() => {
                self.store.budget.spend(items.len() / 4).map_err(Fault::Limit)?;
                Ok(items.into_iter().cloned().collect())
            }
            (_, Term::Var(_)) => Err(Fault::Unbound),
            _ => Err(Fault::Unsupported),
        }
    }

    fn constant(&self, term: &Term) -> Parsed<Number> {
        match self.store.walk(term) {
            Term::Number(n) if n.is_integer() => Ok(n.clone()),
            Term::Var(_) => Err(Fault::Unbound),
            _ => Err(Fault::Unsupported),
        }
    }

    fn constants(&mut self, list: &Term) -> Parsed<Vec<Number>> {
        self.items(list)?.iter().map(|item| self.constant(item)).collect()
    }

    fn values(&self, member: &Sum) -> Line {
        match member.form.first().and_then(|(key, _)| key.as_var()) {
            Some(var) => self.store.type_of(var).scalars().integers.clone(),
            None => Line::point(member.constant.clone()),
        }
    }

    /// That the members from `place` on finish a word. `None` if they cannot.
    fn words<L: Language>(
        &self,
        language: &L,
        (members, place): (&[Sum], usize),
        state: &L::State,
        room: &mut usize,
    ) -> Parsed<Option<Vec<Literal>>> {
        let Some(member) = members.get(place) else { return Ok(language.end(state)) };
        if !member.form.is_empty() {
            *room = room.checked_sub(1).ok_or(Fault::Unbound)?;
        }
        let (possible, next) = (self.values(member), language.next(place, state));
        self.store.budget.spend(1 + next.len() / 2).map_err(Fault::Limit)?;
        let mut by_state: BTreeMap<L::State, Vec<Number>> = BTreeMap::new();
        for (value, after) in next.into_iter().filter(|(value, _)| possible.contains(value)) {
            by_state.entry(after).or_default().push(value);
        }
        let mut cases = Vec::new();
        for (after, values) in by_state {
            if let Some(rest) = deep(|| self.words(language, (members, place + 1), &after, room))? {
                cases.push([vec![member.clone().is(&Line::points(values).tight(), Solver::Integers)], rest].concat());
            }
        }
        Ok(if cases.len() > 1 { Some(vec![Literal::or(cases)]) } else { cases.pop() })
    }

    fn word_of<L: Language>(
        &self,
        language: &L,
        members: &[Sum],
        start: &L::State,
        mut room: usize,
    ) -> Parsed<Vec<Literal>> {
        Ok(self.words(language, (members, 0), start, &mut room)?.unwrap_or_else(|| vec![Literal::falsity()]))
    }

    fn tuples_in(&mut self, tuples: &Term, rows: &Term) -> Parsed<Vec<Literal>> {
        let rows = self.items(rows)?.iter().map(|row| self.constants(row)).collect::<Parsed<BTreeSet<_>>>()?;
        let mut literals = Vec::new();
        for tuple in self.items(tuples)? {
            let members = self.integers(&tuple)?;
            if rows.iter().any(|row| row.len() != members.len()) {
                return Err(Fault::Unsupported);
            }
            self.store.budget.spend(rows.len() * members.len().pow(2) / 8).map_err(Fault::Limit)?;
            literals.extend(self.word_of(&Table, &members, &rows, usize::MAX)?);
        }
        Ok(literals)
    }

    fn zcompare(&mut self, order: &Term, left: &Term, right: &Term) -> Parsed<Vec<Literal>> {
        let (left, right) = (self.integer(left)?, self.integer(right)?);
        let case = |name| vec![Literal::Equal(order.clone(), Term::atom(name)), compared(&left, name, &right)];
        match self.store.walk(order) {
            Term::Var(_) => Ok(vec![Literal::or(["<", "=", ">"].map(case))]),
            known => ["<", "=", ">"]
                .into_iter()
                .find(|name| *known == Term::atom(name))
                .map_or(Ok(vec![Literal::falsity()]), |name| Ok(vec![compared(&left, name, &right)])),
        }
    }

    fn chain(&mut self, members: &Term, relation: &Term) -> Parsed<Vec<Literal>> {
        let members = self.integers(members)?;
        match self.store.walk(relation) {
            Term::Var(_) => Err(Fault::Unbound),
            known => {
                let name = ["#=", "#<", "#=<", "#>", "#>="].into_iter().find(|name| *known == Term::atom(name));
                let name = name.ok_or(Fault::Unsupported)?;
                Ok(members.windows(2).map(|pair| compared(&pair[0], name, &pair[1])).collect())
            }
        }
    }

    fn lex_chain(&mut self, lists: &Term) -> Parsed<Vec<Literal>> {
        let lists = self.items(lists)?.iter().map(|list| self.integers(list)).collect::<Parsed<Vec<_>>>()?;
        let mut literals = Vec::new();
        for pair in lists.windows(2) {
            if pair[0].len() != pair[1].len() {
                return Err(Fault::Unsupported);
            }
            let before = |rest: Vec<Literal>, (a, b)| match rest.is_empty() {
                true => vec![compared(a, "=<", b)],
                false => vec![Literal::or([vec![compared(a, "<", b)], [vec![compared(a, "=", b)], rest].concat()])],
            };
            literals.extend(pair[0].iter().zip(&pair[1]).rfold(Vec::new(), before));
        }
        Ok(literals)
    }

    fn serialized(&mut self, starts: &Term, durations: &Term) -> Parsed<Vec<Literal>> {
        let (starts, durations) = (self.integers(starts)?, self.constants(durations)?);
        if !(2..=MOST_TASKS).contains(&starts.len())
            || starts.len() != durations.len()
            || durations.iter().any(Number::is_negative)
        {
            return Err(Fault::Unsupported);
        }
        let apart = |a: usize, b: usize| {
            let overlap = Line::closed(&Number::ONE - &durations[a], &durations[b] - &Number::ONE);
            starts[a].minus(&starts[b]).is(&overlap.complement(), Solver::Integers)
        };
        Ok((0..starts.len()).flat_map(|b| (0..b).map(move |a| apart(a, b))).collect())
    }

    fn global_cardinality(&mut self, members: &Term, pairs: &Term) -> Parsed<Vec<Literal>> {
        let mut members = self.integers(members)?;
        // The order does not matter, and constants first make the smallest tree.
        members.sort_by_key(|member| member.form.len());
        let mut counts = Vec::new();
        for pair in self.items(pairs)? {
            let ("-", [key, count]) = pair.parts() else {
                return Err(if pair.as_var().is_some() { Fault::Unbound } else { Fault::Unsupported });
            };
            let count = self.integer(count)?;
            let most = self.values(&count).ends().1.map(|cut| cut.previous_integer());
            counts.push((self.constant(key)?, count, most));
        }
        if counts.iter().map(|(key, ..)| key).collect::<BTreeSet<_>>().len() < counts.len() || members.is_empty() {
            return Err(Fault::Unsupported);
        }
        let start = vec![0; counts.len()];
        self.word_of(&Counts(counts), &members, &start, LARGEST_TREE)
    }

    fn automaton(&mut self, word: &Term, nodes: &Term, arcs: &Term) -> Parsed<Vec<Literal>> {
        let (word, nodes, arcs) = (self.integers(word)?, self.items(nodes)?, self.items(arcs)?);
        if !nodes.iter().chain(&arcs).all(Term::is_ground) {
            return Err(Fault::Unsupported);
        }
        self.store.budget.spend(word.len() * arcs.len() / 8).map_err(Fault::Limit)?;
        let mut numbers = rustc_hash::FxHashMap::default();
        let mut number = |node: &Term| {
            let next = numbers.len();
            *numbers.entry(node.clone()).or_insert(next)
        };
        let mut marked = |mark| -> BTreeSet<usize> {
            nodes
                .iter()
                .filter(|node| node.parts().0 == mark && node.args().len() == 1)
                .map(|node| number(&node.args()[0]))
                .collect()
        };
        let (sources, mut live) = (marked("source"), vec![marked("sink")]);
        let arc = |arc: &Term| match arc.parts() {
            ("arc", [from, label, to]) => Ok((number(from), self.constant(label)?, number(to))),
            _ => Err(Fault::Unsupported),
        };
        let arcs = arcs.iter().map(arc).collect::<Parsed<Vec<_>>>()?;
        for member in word.iter().rev() {
            let (possible, after) = (self.values(member), &live[live.len() - 1]);
            live.push(
                arcs.iter()
                    .filter(|(_, label, to)| after.contains(to) && possible.contains(label))
                    .map(|arc| arc.0)
                    .collect(),
            );
        }
        live.reverse();
        self.word_of(&Automaton { arcs, live }, &word, &sources, LARGEST_TREE)
    }
}
