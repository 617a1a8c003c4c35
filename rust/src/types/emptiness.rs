//! Decides emptiness by searching for a member.
//!
//! A question is a set of types that a value must be in or out of. Only subexpressions of the
//! original types occur, so there are finitely many questions. Terms are finite, so a smallest
//! member never needs the question that it answers: one that recurs is taken as empty.

use rustc_hash::FxHashMap;

use super::shape::Functor;
use super::{Condition, Expander, Scalars, Type};
use crate::term::Budget;
use crate::term::deep;
use crate::{Result, Symbol, Term};

type Question = Vec<(Type, bool)>;

struct Search<'a> {
    expander: Expander,
    answers: FxHashMap<Question, Option<Term>>,
    /// The questions taken as empty, in order. One that turns out not to be voids those after it.
    assumed_empty: Vec<Question>,
    budget: &'a Budget,
}

/// The conditions that remain to be met, as a stack that branches share.
struct Pending<'a>(&'a [Condition], Option<&'a Pending<'a>>);

impl Type {
    /// A small member. An irrational number in it is a variable.
    pub(crate) fn witness(&self, budget: &Budget) -> Result<Option<Term>> {
        let (expander, answers, assumed_empty) = Default::default();
        Search { expander, answers, assumed_empty, budget }.member(vec![(self.clone(), true)])
    }
}

impl Search<'_> {
    fn spend(&mut self, steps: usize) -> Result<()> {
        self.budget.spend(steps)
    }

    fn member(&mut self, mut question: Question) -> Result<Option<Term>> {
        self.spend(1 + question.len())?;
        question.sort_by_key(|(of, inside)| (of.node().hash, *inside));
        question.dedup();
        if let Some(known) = self.answers.get(&question) {
            return Ok(known.clone());
        }
        let scalars = question.iter().fold(Scalars::all(), |rest, (of, inside)| {
            if *inside { rest.and(of.scalars()) } else { rest.minus(of.scalars()) }
        });
        let assumptions = self.assumed_empty.len();
        let found = match scalars.witness() {
            Some(constant) => Some(constant),
            None => {
                self.answers.insert(question.clone(), None);
                self.assumed_empty.push(question.clone());
                self.compound_member(&question)?
            }
        };
        if found.is_some() {
            for void in self.assumed_empty.drain(assumptions..) {
                self.answers.remove(&void);
            }
            self.answers.insert(question, found.clone());
        }
        Ok(found)
    }

    fn conditions(&mut self, question: &Question, to: Option<&Functor>) -> Result<Vec<Condition>> {
        self.spend(question.iter().map(|(of, _)| of.width()).sum())?;
        question.iter().map(|(of, inside)| self.expander.specialise(of.shape(), to, *inside)).collect()
    }

    fn compound_member(&mut self, question: &Question) -> Result<Option<Term>> {
        let functors = self.expander.functors(question.iter().map(|(of, _)| of.shape()))?;
        if self.conditions(question, None)?.iter().all(|c| c.as_constant() == Some(true)) {
            let mut names = (0..).map(|n| Symbol::atom(&format!("f{n}")));
            let unused = names.find(|name| functors.iter().all(|functor| functor.0 != *name));
            return Ok(unused.map(|name| Term::compound(name, [Term::int(0)])));
        }
        for functor in &functors {
            self.spend(functors.len())?;
            let conditions = self.conditions(question, Some(functor))?;
            let mut args = vec![(Question::new(), Term::int(0)); functor.1];
            if self.satisfy(&Pending(&conditions, None), &mut args)? {
                return Ok(Some(Term::compound(functor.0.clone(), args.into_iter().map(|arg| arg.1))));
            }
        }
        Ok(None)
    }

    /// Finds arguments that meet the conditions. Each has its question so far, and an answer to it.
    fn satisfy(&mut self, pending: &Pending, args: &mut [(Question, Term)]) -> Result<bool> {
        let Some((first, rest)) = pending.0.split_first() else {
            return pending.1.map_or(Ok(true), |outer| self.satisfy(outer, args));
        };
        self.spend(1)?;
        let rest = Pending(rest, pending.1);
        deep(|| match first {
            Condition::All(parts) => self.satisfy(&Pending(parts, Some(&rest)), args),
            Condition::Any(parts) => {
                let settled = |part: &Condition| {
                    matches!(part, Condition::Arg(place, of, inside)
                        if args[*place].0.contains(&(of.clone(), *inside)))
                };
                if parts.iter().any(settled) {
                    return self.satisfy(&rest, args);
                }
                for part in parts {
                    if self.satisfy(&Pending(std::slice::from_ref(part), Some(&rest)), args)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Condition::Arg(place, of, inside) => {
                args[*place].0.push((of.clone(), *inside));
                if let Some(member) = self.member(args[*place].0.clone())? {
                    let earlier = std::mem::replace(&mut args[*place].1, member);
                    if self.satisfy(&rest, args)? {
                        return Ok(true);
                    }
                    args[*place].1 = earlier;
                }
                args[*place].0.pop();
                Ok(false)
            }
        })
    }
}
