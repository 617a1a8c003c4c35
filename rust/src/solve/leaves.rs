//! Collects the conjunctions that a search could not take further.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ordered::{Ordered, Wanted};
use crate::formula::{Literal, Mark, Negation, Store};
use crate::rules::Solution;
use crate::term::{Term, Var, VarSet};
use crate::types::Type;

/// The largest pattern that becomes a type.
const PATTERN_SIZE: u32 = 32;
/// The patterns in one variable's type. Each question about the type costs their square or more.
const PATTERNS: usize = 16;

#[derive(Default)]
pub struct Leaves {
    negations: Vec<Negation>,
    /// The leaves that only test one variable's type. They are joined at the end, all at once.
    tested: Vec<(Var, Vec<Type>, Vec<Term>)>,
    places: FxHashMap<Var, usize>,
    is_false: bool,
    has_open_locals: bool,
    /// Where the branches are wanted as solutions in their order, rather than as a set.
    ordered: Option<Ordered>,
}

impl Leaves {
    pub fn in_order(template: Term, wanted: Wanted) -> Leaves {
        Leaves { ordered: Some(Ordered::new(template, wanted)), ..Leaves::default() }
    }

    pub fn is_ordered(&self) -> bool {
        self.ordered.is_some()
    }

    pub fn into_solutions(self) -> Option<Vec<Solution>> {
        self.ordered?.solutions
    }

    /// Whether no further branch can change the result.
    pub fn is_complete(&self) -> bool {
        self.ordered.as_ref().map_or(self.is_false, Ordered::is_complete)
    }

    /// Adds a branch that ends in an exception.
    pub fn add_raising(&mut self, store: &Store, base: Mark, stuck: &[Literal]) {
        self.negations.push(Negation { implied: true, ..negation(store, base, stuck) });
    }

    /// Whether some branch is true outright.
    pub fn is_false(&self) -> bool {
        self.is_false
    }

    pub fn has_open_locals(&self) -> bool {
        self.has_open_locals
    }

    fn tests_of(&mut self, var: Var) -> &mut (Var, Vec<Type>, Vec<Term>) {
        let place = *self.places.entry(var).or_insert(self.tested.len());
        if place == self.tested.len() {
            self.tested.push((var, Vec::new(), Vec::new()));
        }
        &mut self.tested[place]
    }

    /// Adds the branch that the store is on, and says whether it has open locals.
    pub fn add(&mut self, store: &mut Store, base: Mark, stuck: &[Literal]) -> bool {
        if let Some(ordered) = &mut self.ordered {
            ordered.add(store, negation(store, base, stuck), stuck);
            return false;
        }
        if stuck.is_empty() {
            match store.assumptions(base) {
                [] => self.is_false = true,
                [var, others @ ..] if others.iter().all(|other| other == var) && self.add_type_test(store, *var) => {}
                _ => self.negations.push(negation(store, base, stuck)),
            }
            return false;
        }
        if stuck.iter().any(|literal| matches!(literal, Literal::Atom(_))) {
            store.lose_presumption();
        }
        let negation = negation(store, base, stuck);
        let open = !negation.open_locals().is_empty();
        self.has_open_locals |= open;
        self.negations.push(negation);
        open
    }

    /// An equation with a constant, or with a pattern of distinct locals, is only a type test.
    fn add_type_test(&mut self, store: &Store, var: Var) -> bool {
        match store.value(var).map(|value| store.walk(value)) {
            None => self.tests_of(var).1.push(store.type_of(var).clone()),
            Some(Term::Var(_)) => return false,
            Some(pattern @ Term::Compound(_)) => {
                let pattern = store.resolve(pattern);
                if pattern.size() > PATTERN_SIZE {
                    return false;
                }
                let (mut occurrences, locals) = (0, pattern.variables());
                count_variables(&pattern, &mut occurrences);
                let linear = occurrences == locals.len() && locals.iter().all(|local| store.is_local(*local));
                let is_full = self.tests_of(var).1.len() + store.type_of(var).width() >= PATTERNS;
                if !linear || is_full && !store.type_of(var).is_finite(&store.budget).unwrap_or(false) {
                    return false;
                }
                self.tests_of(var).1.push(Type::of_term(&pattern, &|local| store.type_of(local).clone()));
            }
            Some(constant) => self.tests_of(var).2.push(constant.clone()),
        }
        true
    }

    pub fn absorb(&mut self, other: Leaves) {
        self.is_false |= other.is_false;
        self.negations.extend(other.negations);
        for (var, types, constants) in other.tested {
            let tests = self.tests_of(var);
            tests.1.extend(types);
            tests.2.extend(constants);
        }
    }

    pub fn into_negations(self, store: &Store) -> Vec<Negation> {
        let normal_at = Some(store.clock());
        if self.is_false {
            return vec![Negation { normal_at, ..Negation::default() }];
        }
        let tested = self.tested.into_iter().filter(|(_, types, constants)| types.len() + constants.len() > 0);
        let tests = tested.map(|(var, mut types, constants)| {
            types.extend((!constants.is_empty()).then(|| Type::one_of(&constants)));
            let of = if types.len() == 1 { types.remove(0) } else { Type::union(types) };
            Negation {
                assumptions: 1,
                normal_at,
                ..Negation::new(Vec::new(), vec![Literal::Typed(Term::Var(var), of)])
            }
        });
        // Facts that differ only in their locals give one disequality many times, and so do the cases of a type.
        let (several, mut seen) = (self.negations.len() > 1, FxHashSet::default());
        let is_new = |leaf: &Negation| {
            let is_plain =
                several && leaf.locals.len() <= PATTERN_SIZE as usize && leaf.equations().count() == leaf.body.len();
            !is_plain || seen.insert(up_to_renaming(leaf))
        };
        tests.chain(self.negations.into_iter().filter(is_new)).collect()
    }
}

/// The equations of a leaf and the types of its locals, with the locals numbered in order.
fn up_to_renaming(leaf: &Negation) -> Vec<Term> {
    let mut met = VarSet::default();
    let is_local = |var| leaf.locals.iter().any(|(local, _)| *local == var);
    let mut rename = |var: Var| {
        is_local(var).then(|| met.add(var))?;
        Some(Term::Var(Var::MAX - 1 - met.as_slice().iter().position(|other| *other == var)? as Var))
    };
    let sides = leaf.equations().flat_map(|(var, value)| [var, value]);
    if leaf.locals.is_empty() {
        return sides.cloned().collect();
    }
    let mut terms: Vec<Term> = sides.map(|side| side.substitute(&mut rename)).collect();
    let type_of = |var: &Var| leaf.locals.iter().find(|(local, _)| local == var).map(|(_, of)| of.to_term());
    terms.extend(met.as_slice().iter().filter_map(type_of));
    terms
}

fn count_variables(term: &Term, count: &mut usize) {
    *count += usize::from(term.as_var().is_some());
    term.args().iter().for_each(|arg| count_variables(arg, count));
}

fn negation(store: &Store, base: Mark, stuck: &[Literal]) -> Negation {
    let assumed: VarSet = store.assumptions(base).iter().copied().collect();
    let assumed = assumed.as_slice().iter().copied();
    // With nothing stuck to apply it to, a type of one constant reads better as an equation.
    let only_value = |var| {
        Some(store.type_of(var)).filter(|of| stuck.is_empty() && of.has_no_compounds())?.scalars().values(1)?.pop()
    };
    let value = |var| store.value(var).map(|value| store.resolve(value)).or_else(|| only_value(var));
    let equation = |var| Some(Literal::Equal(Term::Var(var), value(var)?));
    let test = |var| {
        (store.value(var).is_none() && only_value(var).is_none())
            .then(|| Literal::Typed(Term::Var(var), store.type_of(var).clone()))
    };
    let mut body: Vec<Literal> = assumed.clone().filter_map(equation).chain(assumed.filter_map(test)).collect();
    let assumptions = body.len();
    body.extend(stuck.iter().map(|literal| store.resolve_literal(literal)));
    store.budget.charge(2 + 2 * body.len());
    let mut negation = Negation { assumptions, normal_at: Some(store.clock()), ..Negation::new(Vec::new(), body) };
    let locals = negation.globals.iter().filter(|var| store.is_local(**var));
    negation.locals = locals.map(|var| (*var, store.type_of(*var).clone())).collect();
    negation.globals.retain(|var| !store.is_local(*var));
    negation
}
