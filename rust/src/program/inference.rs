//! Infers existence properties from a predicate's clauses, for inputs of given types.
//!
//! There is at most one answer if the clauses exclude each other, and each has at most one. There is
//! at least one if clauses that always succeed cover the inputs, and all recursion shrinks an argument.
//! A recursive call is assumed to have the property that is being proved, by induction on that argument.
//! `clause_facts.rs` finds what holds of one clause.

use std::sync::Arc;

use super::clause_body::ALL_OUTCOMES;
use super::clause_facts::{ClauseFacts, ClauseVerdict, input_tuple};
use super::definition::Visibility;
use super::predicates::{Predicate, Program};
use super::property::{Property, PropertyKind};
use crate::term::{Budget, Result, Term};
use crate::types::{Type, TypeTable};

/// How often the types of a hypothesis are widened, and how deep callees are followed.
const MOST_ROUNDS: usize = 8;
const MOST_DEPTH: usize = 6;
const MOST_CLAUSES: usize = 32;

/// For each argument, the type of an input, or `None` for an output.
pub type Modes = Vec<Option<Type>>;

/// What is proved of the calls with some modes.
#[derive(Clone, PartialEq)]
pub(super) struct Answers {
    pub at_least_one: bool,
    pub at_most_one: bool,
    /// The types of the outputs, which are ground. The entries for inputs mean nothing.
    pub outputs: Vec<Type>,
}

/// The claim that recursive calls may rely on.
pub(super) struct Hypothesis<'a> {
    pub predicate: &'a Predicate,
    pub modes: Modes,
    pub answers: Answers,
    pub depth: usize,
    /// The modes that would cover the recursive calls met so far.
    pub wider: Modes,
}

/// The least of a few familiar types that covers this one.
pub(super) fn familiar(types: &Arc<TypeTable>, of: &Type, budget: &Budget) -> Result<Type> {
    for name in ["none", "nonneg", "integer", "list"] {
        let candidate = types.read(&Term::atom(name))?;
        if of.is_subtype_within(&candidate, budget)? {
            return Ok(candidate);
        }
    }
    Ok(if of.has_no_compounds() && of.scalars().values(MOST_CLAUSES).is_some() { of.clone() } else { Type::ANY })
}

impl Program {
    /// The strongest property that the clauses prove. The predicate must have been analysed.
    pub fn infer(&self, predicate: &Predicate, modes: &Modes, budget: &Budget) -> Result<Option<Arc<Property>>> {
        if let Some(known) = predicate.inferred.lock().get(modes) {
            return Ok(known.clone());
        }
        let answers = self.answers(predicate, modes.clone(), 0, budget)?;
        let property = answers.and_then(|answers| {
            let kind = match (answers.at_least_one, answers.at_most_one) {
                (true, true) => "eu",
                (true, false) => "exists",
                (false, true) => modes.contains(&None).then_some("es")?,
                (false, false) => return None,
            };
            let args = modes.iter().zip(&answers.outputs).map(|(input, output)| match input {
                Some(of) => Term::app("i", [of.to_term()]),
                None => Term::app("o", [output.to_term()]),
            });
            let source = Term::app(kind, [Term::compound(predicate.key.1.clone(), args)]);
            Property::read(&self.declarations.types, &source).ok().map(Arc::new)
        });
        predicate.inferred.lock().insert(modes.clone(), property.clone());
        Ok(property)
    }

    pub(super) fn answers(
        &self,
        predicate: &Predicate,
        modes: Modes,
        depth: usize,
        budget: &Budget,
    ) -> Result<Option<Answers>> {
        let definition = &predicate.definition;
        let is_readable =
            definition.visibility == Visibility::Clauses && !definition.has_unreadable_cut && !definition.tabled;
        if !is_readable
            || definition.dynamic
            || depth > MOST_DEPTH
            || definition.clauses.len() > MOST_CLAUSES
            || modes.is_empty()
        {
            return Ok(None);
        }
        let answers = Answers { at_least_one: true, at_most_one: true, outputs: vec![Type::none(); modes.len()] };
        let mut hypothesis = Hypothesis { predicate, wider: modes.clone(), modes, answers, depth };
        for _ in 0..MOST_ROUNDS {
            let mut clauses = Vec::new();
            for clause in &definition.clauses {
                match self.clause_facts(clause, &mut hypothesis, budget)? {
                    ClauseVerdict::Unknown => return Ok(None),
                    ClauseVerdict::NeverFits => {}
                    ClauseVerdict::Known(facts) => clauses.push(facts),
                }
            }
            let found = self.combined(&hypothesis, &clauses, budget)?;
            if found == hypothesis.answers && hypothesis.wider == hypothesis.modes {
                return Ok(Some(found));
            }
            (hypothesis.answers, hypothesis.modes) = (found, hypothesis.wider.clone());
        }
        Ok(None)
    }

    fn combined(&self, hypothesis: &Hypothesis, clauses: &[ClauseFacts], budget: &Budget) -> Result<Answers> {
        let mut answers = hypothesis.answers.clone();
        for (place, output) in
            answers.outputs.iter_mut().enumerate().filter(|(place, _)| hypothesis.modes[*place].is_none())
        {
            let all = Type::union(
                clauses.iter().map(|clause| clause.outputs[place].clone()).chain([output.clone()]).collect(),
            );
            *output = familiar(&self.declarations.types, &all, budget)?;
        }
        for (place, earlier) in clauses.iter().enumerate() {
            answers.at_most_one &= earlier.at_most_one;
            for later in &clauses[place + 1..] {
                let is_apart = !earlier.region.meets(&later.region, budget)? || earlier.contradicts(later);
                // A cut that an output could get round makes the predicate no relation.
                let relies_on_cut = !is_apart && earlier.commits;
                answers.at_most_one &= is_apart || relies_on_cut && earlier.is_steadfast;
                answers.at_least_one &= !relies_on_cut || earlier.is_steadfast && earlier.body_succeeds;
            }
        }
        let shrinking = clauses.iter().fold(u64::MAX, |places, clause| places & clause.shrinking);
        answers.at_least_one &= shrinking != 0 && self.cover(hypothesis, clauses, budget)?;
        Ok(answers)
    }

    /// Whether for each input some clause surely succeeds.
    fn cover(&self, hypothesis: &Hypothesis, clauses: &[ClauseFacts], budget: &Budget) -> Result<bool> {
        let sure: Vec<&ClauseFacts> = clauses.iter().filter(|clause| clause.succeeds_if_tests_hold).collect();
        let is_completed = |clause: &ClauseFacts| match &clause.tests[..] {
            [] => true,
            [test] => {
                let alike = sure.iter().filter(|other| other.region == clause.region && other.inputs == clause.inputs);
                let outcomes = alike.filter_map(|other| {
                    other.tests.first().filter(|it| other.tests.len() == 1 && it.compares_as(test))
                });
                test.is_total && outcomes.fold(0, |all, test| all | test.outcomes) == ALL_OUTCOMES
            }
            _ => false,
        };
        let covered = sure.iter().filter(|clause| is_completed(clause)).map(|clause| clause.region.clone());
        input_tuple(hypothesis.modes.iter().flatten().cloned())
            .is_subtype_within(&Type::union(covered.collect()), budget)
    }

    /// The properties of a predicate for inputs of some common types. None follows from an earlier one.
    pub fn survey(&self, predicate: &Predicate, budget: &Budget) -> Result<Vec<Arc<Property>>> {
        let types = &self.declarations.types;
        let list_of = |name| Term::app("list", [Term::atom(name)]);
        let common =
            [Term::atom("any"), list_of("any"), list_of("integer"), Term::atom("integer"), Term::atom("nonneg")];
        let inputs = common.into_iter().chain(types.plain_names()).map(|of| types.read(&of).map(Some));
        let choices = [Ok(None)].into_iter().chain(inputs).collect::<Result<Modes>>()?;
        let mut found: Vec<(Modes, Arc<Property>)> = Vec::new();
        let arity = predicate.key.2 as u32;
        for number in 0..choices.len().saturating_pow(arity).min(1 << 12) {
            let modes: Modes = (0..arity)
                .map(|place| choices[number / choices.len().saturating_pow(place) % choices.len()].clone())
                .collect();
            let Some(property) = self.infer(predicate, &modes, budget)? else { continue };
            let implies = |(wider, known): &(Modes, Arc<Property>)| {
                let covers = |(wide, narrow): (&Option<Type>, &Option<Type>)| match (wide, narrow) {
                    (Some(wide), Some(narrow)) => narrow.is_subtype(wide).unwrap_or(false),
                    // Giving an output as well leaves at most one answer.
                    (wide, narrow) => wide.is_none() && (narrow.is_none() || property.kind == PropertyKind::Sometimes),
                };
                (known.kind == property.kind || known.kind == PropertyKind::Unique)
                    && wider.iter().zip(&modes).all(covers)
            };
            let is_vacuous = property.outputs().any(|(_, of)| of[0].parts().0 == "none");
            if !is_vacuous && !found.iter().any(implies) {
                found.push((modes, property));
            }
        }
        Ok(found.into_iter().map(|(_, property)| property).collect())
    }
}
