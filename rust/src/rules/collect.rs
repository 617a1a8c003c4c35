//! `findall/3`, `bagof/3`, `setof/3` and `aggregate_all/3`, over solutions that the search can list.
//!
//! Each solution has a condition on the globals. Where conditions give a global a value, the atom is
//! taken up again for each such value. Any other condition is a choice between a list with that
//! solution and one without.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::commit::{Solution, quantified_by_run};
use super::control::Reading;
use super::order::standard_order;
use crate::formula::{Atom, Branch, Literal, Stay, Store};
use crate::term::{Result, Term, VarSet, unqualified};
use crate::types::Type;

/// A larger value of a global is not made a case of its own.
const LARGEST_CASE: u32 = 32;
/// The most conditional solutions, since each doubles the cases.
const MOST_CONDITIONS: usize = 10;

/// A call of an all-solutions predicate.
pub struct Collection {
    atom: Atom,
    pub goal: Term,
    /// `Witness-Template`. The witness lists the variables by whose values `bagof/3` and `setof/3` group.
    pub template: Term,
    /// The locals that are unbound when it runs.
    pub unbound: VarSet,
    result_is_unbound: bool,
}

impl Collection {
    pub fn of(store: &Store, atom: &Atom, branch: &Branch) -> std::result::Result<Collection, Stay> {
        let call = store.resolve(&atom.term);
        let (template, goal) = match call.parts() {
            ("findall" | "bagof" | "setof", [template, goal, ..]) => (template.clone(), goal),
            ("aggregate_all", [spec, goal, _]) => match spec.parts() {
                ("count", []) => (Term::NIL, goal),
                ("bag" | "set" | "sum" | "max" | "min", [template]) => (template.clone(), goal),
                ("max" | "min", [value, witness]) => (Term::cons(value.clone(), witness.clone()), goal),
                _ => return Err(Stay::Moded),
            },
            _ => return Err(Stay::Opaque),
        };
        let unbound = quantified_by_run(store, &Term::app(",", [goal.clone(), template.clone()]), branch)?;
        let mut hidden: VarSet = template.variables().into_iter().collect();
        let mut inner = unqualified(goal);
        while let ("^", [marked, rest]) = inner.parts() {
            marked.each_var(&mut |var| hidden.add(var));
            inner = unqualified(rest);
        }
        let groups = matches!(call.parts().0, "bagof" | "setof");
        let witness =
            unbound.as_slice().iter().filter(|var| groups && !hidden.contains(**var)).map(|var| Term::Var(*var));
        let template = Term::app("-", [Term::list(witness.collect::<Vec<_>>()), template]);
        let result = &call.args()[2];
        let is_its_own =
            |var| !unbound.contains(var) && branch.unbound_locals(result, store).is_some_and(|it| it.contains(var));
        Ok(Collection {
            result_is_unbound: result.as_var().is_some_and(is_its_own),
            goal: Term::app("call", [goal.clone()]),
            atom: Atom { term: call, ..atom.clone() },
            template,
            unbound,
        })
    }

    pub fn with_solutions(&self, store: &mut Store, solutions: &[Solution]) -> Result<Reading> {
        if let Some(cases) = self.by_value_of_a_global(solutions) {
            return Ok(Ok(vec![cases]));
        }
        if solutions.iter().filter(|solution| !solution.condition.body.is_empty()).count() > MOST_CONDITIONS {
            return Ok(Err(Stay::Moded));
        }
        Ok(self.by_conditions(store, solutions, &mut Vec::new())?.ok_or(Stay::Moded))
    }

    fn by_value_of_a_global(&self, solutions: &[Solution]) -> Option<Literal> {
        let equations = || solutions.iter().flat_map(|solution| solution.condition.equations());
        let is_case = |value: &Term| value.is_ground() && value.size() <= LARGEST_CASE;
        let (global, _) = equations().find(|(_, value)| is_case(value))?;
        let mut seen = FxHashSet::default();
        let values = equations().filter(|(var, value)| *var == global && is_case(value) && seen.insert(*value));
        let values: Vec<Term> = values.map(|(_, value)| value.clone()).collect();
        let others = Literal::Typed(global.clone(), Type::one_of(&values).complement());
        let tests = values.into_iter().map(|value| Literal::Equal(global.clone(), value)).chain([others]);
        Some(Literal::or(tests.map(|test| vec![test, self.atom.with(self.atom.term.clone())])))
    }

    /// `found` has the values of the earlier solutions that hold in this case.
    fn by_conditions(
        &self,
        store: &mut Store,
        solutions: &[Solution],
        found: &mut Vec<Term>,
    ) -> Result<Option<Vec<Literal>>> {
        let earlier = found.len();
        let certain = solutions.iter().take_while(|solution| solution.condition.body.is_empty()).count();
        store.budget.spend(2 + earlier / 4 + certain)?;
        for solution in &solutions[..certain] {
            found.push(solution.taken(store)?.1);
        }
        let literals = match solutions[certain..].split_first() {
            None => self.result(store, found),
            Some((solution, later)) => {
                let refused = self.by_conditions(store, later, found)?;
                let (condition, value) = solution.taken(store)?;
                found.push(value);
                let taken = self.by_conditions(store, later, found)?;
                taken.zip(refused).map(|(taken, refused)| solution.cases([condition, taken].concat(), refused))
            }
        };
        found.truncate(earlier);
        Ok(literals)
    }

    /// What the call says, given all the values of `Witness-Template`.
    fn result(&self, store: &mut Store, found: &[Term]) -> Option<Vec<Literal>> {
        let values: Vec<Term> = found.iter().map(|pair| pair.args()[1].clone()).collect();
        let (name, args) = self.atom.term.parts();
        let equal = |value: Term| Some(vec![Literal::Equal(args[2].clone(), value)]);
        match (name, args[0].parts()) {
            ("findall", _) => equal(
                values
                    .into_iter()
                    .rfold(args.get(3).cloned().unwrap_or(Term::NIL), |tail, head| Term::cons(head, tail)),
            ),
            ("bagof" | "setof", _) => self.groups(store, found),
            (_, ("count", _)) => equal(Term::int(values.len() as i64)),
            (_, ("bag", _)) => equal(Term::list(values)),
            (_, ("set", _)) => Some(self.sorted(store, values)),
            (_, ("sum", _)) => {
                let sum = values.into_iter().fold(Term::int(0), |sum, value| Term::app("+", [sum, value]));
                Some(vec![self.atom.with(Term::app("is", [args[2].clone(), sum]))])
            }
            // Some hosts accept any bound result as the extreme of no values, or give the expression back.
            (_, (_, spec)) if values.is_empty() => {
                (self.result_is_unbound && spec[0].as_var().is_some()).then(|| vec![Literal::falsity()])
            }
            (_, (extreme, spec)) => {
                let key = |value: &Term| match if spec.len() == 2 { &value.args()[0] } else { value } {
                    Term::Number(n) => Some(if extreme == "max" { -n } else { n.clone() }),
                    _ => None,
                };
                let keys = values.iter().map(key).collect::<Option<Vec<_>>>()?;
                let (_, best) = keys.iter().zip(&values).min_by_key(|(key, _)| *key)?;
                equal(if spec.len() == 2 { Term::app(extreme, best.args().to_vec()) } else { best.clone() })
            }
        }
    }

    /// The result is the sorted list of the values.
    fn sorted(&self, store: &mut Store, values: Vec<Term>) -> Vec<Literal> {
        let result = self.atom.term.args()[2].clone();
        match sorted_set(values.clone()) {
            Some(set) => vec![Literal::Equal(result, Term::list(set))],
            None => {
                let set = store.fresh_term();
                vec![self.atom.with(Term::app("sort", [Term::list(values), set.clone()])), Literal::Equal(result, set)]
            }
        }
    }

    fn groups(&self, store: &mut Store, found: &[Term]) -> Option<Vec<Literal>> {
        store.budget.charge(found.len());
        let witnesses = sorted_set(found.iter().map(|pair| pair.args()[0].clone()).collect())?;
        store.budget.charge(witnesses.len() * found.len() / 16);
        let group = |witness: Term| {
            let members =
                found.iter().filter(|pair| pair.args()[0] == witness).map(|pair| pair.args()[1].clone()).collect();
            let result = match self.atom.term.parts() {
                ("setof", _) => self.sorted(store, members),
                (_, args) => vec![Literal::Equal(args[2].clone(), Term::list(members))],
            };
            [vec![Literal::Equal(self.template.args()[0].clone(), witness)], result].concat()
        };
        Some(vec![Literal::or(witnesses.into_iter().map(group))])
    }
}

/// `None` unless the terms are ground, and their order is the same on every host.
fn sorted_set(terms: Vec<Term>) -> Option<Vec<Term>> {
    let mut set: Vec<Term> = Vec::new();
    for term in terms {
        let mut is_known = term.is_ground();
        let place = set.binary_search_by(|member| {
            standard_order(member, &term).unwrap_or_else(|| {
                is_known = false;
                Ordering::Equal
            })
        });
        is_known.then(|| place.err().map(|place| set.insert(place, term)))?;
    }
    Some(set)
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    const PROGRAM: &str = "parent(ann, dee). parent(ann, bob). parent(bob, cy).";

    #[test]
    fn each_key_is_a_case() {
        assert_eq!(answers(PROGRAM, "neg(findall(C, parent(P, C), [_, _|_]))"), "neg_eq(P,ann,[])");
        assert_eq!(answers(PROGRAM, "neg(aggregate_all(count, parent(ann, _), N))"), "neg_eq(N,2,[])");
    }

    #[test]
    fn a_set_is_sorted_and_never_empty() {
        assert_eq!(answers(PROGRAM, "neg(setof(C, parent(ann, C), L))"), "neg_eq(L,[bob,dee],[])");
        assert_eq!(answers(PROGRAM, "neg(setof(C, parent(cy, C), _))"), "true");
    }

    #[test]
    fn an_unbound_variable_groups_a_bag() {
        assert_eq!(answers(PROGRAM, "neg(P^bagof(C, parent(P, C), [X]))"), "neg_eq(X,cy,[])");
    }
}
