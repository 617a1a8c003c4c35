//! The clauses of a predicate with cuts or `=>`, as one if-then-else.
//!
//! ```text
//! p(h₁) :- g, !, b.     p(h₂) :- c.          p(t)  ⟺  ( t = h₁, g -> b ; t = h₂, c )
//! ```
//!
//! The head's equations are part of the condition, outputs included. So a predicate that is not
//! steadfast keeps just the meaning that a run gives it.

use smallvec::smallvec;

use super::inspection::is_unbound;
use super::unfold::{Environment, fits, instantiate};
use crate::formula::{Atom, Branch, Literal, Store, qualify};
use crate::program::{Alternative, Definition, ordered_choice};
use crate::term::{Result, Term, Var, deep};

/// `None` if it is not known whether a head of `=>` would have to bind an argument.
pub fn committed_choice(
    store: &mut Store,
    call: &Atom,
    definition: &Definition,
    args: &[Term],
    site: &Atom,
    branch: &Branch,
) -> Result<Option<Literal>> {
    let mut choices = Vec::new();
    store.budget.spend(definition.clauses.len() / 16)?;
    for clause in &definition.clauses {
        if !fits(store, clause, args) {
            continue;
        }
        store.budget.spend(2 + clause.variables / 4)?;
        let mut head = Head {
            store,
            branch,
            values: smallvec![None; clause.variables],
            goals: Vec::new(),
            matches: clause.matches,
        };
        match clause
            .head
            .args()
            .iter()
            .zip(args)
            .try_fold(true, |all, (pattern, arg)| Some(all && head.meet(pattern, arg)?))
        {
            None => return Ok(None),
            Some(false) => continue,
            Some(true) => {}
        }
        let Head { mut values, mut goals, .. } = head;
        let [guard, body] =
            [&clause.guard, &clause.body].map(|goal| goal.as_ref().map(|goal| instantiate(store, goal, &mut values)));
        let commits = guard.is_some();
        goals.extend(if commits { guard } else { body.clone() }.filter(|goal| goal.parts() != ("true", &[])));
        let is_last = commits && goals.is_empty();
        let first = Term::join(",", "true", goals);
        choices.push(match commits {
            true => Alternative { guard: Some(first), body: body.unwrap_or_else(|| Term::atom("true")) },
            false => Alternative { guard: None, body: first },
        });
        if is_last {
            break;
        }
    }
    // Where no rule of `=>` applies, the call raises an error.
    let no_rule = definition.clauses.first().filter(|clause| clause.matches).map(|_| {
        let indicator = qualify(&definition.home, call.term.clone());
        let formal = Term::app("existence_error", [Term::atom("matching_rule"), indicator]);
        Term::app("throw", [Term::app("error", [formal, store.fresh_term()])])
    });
    Ok(Some(site.with(ordered_choice(choices, no_rule))))
}

/// A clause head, while it is turned into goals about the arguments.
struct Head<'a> {
    store: &'a mut Store,
    branch: &'a Branch,
    values: Environment,
    goals: Vec<Term>,
    matches: bool,
}

impl Head<'_> {
    /// Says whether the pattern can meet the argument, if that is known.
    fn meet(&mut self, pattern: &Term, arg: &Term) -> Option<bool> {
        let arg = self.store.walk(arg).clone();
        match (pattern, &arg) {
            (Term::Var(var), _) => match &self.values[*var as usize] {
                Some(earlier) => {
                    self.goals.push(Term::app(if self.matches { "==" } else { "=" }, [earlier.clone(), arg]))
                }
                None => self.values[*var as usize] = Some(arg),
            },
            (Term::Compound(a), Term::Compound(b)) if pattern.size() < 256 || self.matches => {
                let mut pairs = a.args().iter().zip(b.args());
                return deep(|| {
                    pairs.try_fold(a.same_functor(b), |all, (pattern, arg)| Some(all && self.meet(pattern, arg)?))
                });
            }
            (_, Term::Var(_)) if self.matches && is_unbound(self.store, &arg, self.branch).ok()? => return Some(false),
            (_, Term::Var(_)) if self.matches => self.meet_ground(pattern, arg),
            (Term::Compound(_), _) | (_, Term::Var(_)) => {
                let instance = instantiate(self.store, pattern, &mut self.values);
                self.goals.push(Term::app("=", [arg, instance]));
            }
            _ => return Some(*pattern == arg),
        }
        Some(true)
    }

    /// Matches a variable that will be ground by then. A repeated variable is compared, and never bound.
    fn meet_ground(&mut self, pattern: &Term, part: Term) {
        let is_seen = |var: Var| self.values[var as usize].is_some();
        match pattern {
            Term::Var(var) if !is_seen(*var) => self.values[*var as usize] = Some(part),
            Term::Compound(node) if pattern.mentions(is_seen) => {
                let parts: Vec<Term> = node.args().iter().map(|_| self.store.fresh_term()).collect();
                self.goals.push(Term::app("=", [part, Term::compound(node.name().clone(), parts.clone())]));
                deep(|| node.args().iter().zip(parts).for_each(|(pattern, part)| self.meet_ground(pattern, part)));
            }
            _ => {
                let relation = if pattern.as_var().is_some() { "==" } else { "=" };
                let instance = instantiate(self.store, pattern, &mut self.values);
                self.goals.push(Term::app(relation, [part, instance]));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Visibility;
    use crate::testing::Site;

    #[track_caller]
    fn assert_choice(clauses: &[&str], call: &str, locals: &[&str], expected: &str) {
        let (mut site, mut definition) = (Site::new("", call, locals), Definition::new(Visibility::Clauses));
        clauses.iter().for_each(|clause| definition.add_clause(&clause.parse().unwrap()).unwrap());
        let (atom, branch) = (&site.atom, Branch::default());
        let choice = committed_choice(&mut site.store, atom, &definition, atom.term.args(), atom, &branch);
        site.assert_goals(&[choice.unwrap().unwrap()], expected);
    }

    #[test]
    fn an_output_in_the_head_is_part_of_the_condition() {
        let program = &["grade(S, pass) :- S >= 50, !", "grade(_, fail)"];
        assert_choice(program, "grade(S, G)", &[], "G = pass, S >= 50 -> true ; G = fail");
        assert_choice(program, "grade(S, fail)", &[], "true");
    }

    #[test]
    fn no_clause_follows_one_that_surely_commits() {
        assert_choice(&["p(X) :- !, q(X)", "p(X) :- r(X)"], "p(Y)", &[], "q(Y)");
    }

    #[test]
    fn a_rule_matches_a_global_but_binds_no_local() {
        let program = &["p(a) => q", "p(_) => r"];
        assert_choice(program, "p(X)", &[], "X = a -> q ; r");
        assert_choice(program, "p(X)", &["X"], "r");
    }

    #[test]
    fn a_call_that_no_rule_matches_raises() {
        assert_choice(&["p(a) => true"], "p(b)", &[], "throw(error(existence_error(matching_rule, p(b)), _))");
    }
}
