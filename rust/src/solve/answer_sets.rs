//! Replaces an atom by the finite set of its answers, which the host works out.
//!
//! That is for a relation over static data which unfolding cannot finish: a large table, a tabled
//! predicate, or a recursion over a graph.

use super::search::Search;
use crate::formula::{Atom, Branch, Literal, qualify};
use crate::program::{Instantiation, Predicate, Visibility};
use crate::term::{Result, Term, Var, VarSet, limits};
use crate::types::Type;

impl Search {
    /// Literals that mean the same as the atom. `None` if its answers cannot be had.
    pub(super) async fn answer_set(
        &mut self,
        atom: &Atom,
        predicate: &Predicate,
        branch: &Branch,
    ) -> Result<Option<Vec<Literal>>> {
        // A negation with no globals is about to be run, and that stops at the first solution.
        if branch.ordered || branch.closed && self.store.level == 1 || !self.host.runs_goals() {
            return Ok(None);
        }
        let call = self.store.resolve(&atom.term);
        self.store.budget.charge((branch.agenda.len() + branch.stuck.len()) / 4);
        let is_wanted = |var: &Var| !self.is_unused(*var, branch);
        let unknowns: Vec<Term> = call.variables().into_iter().filter(is_wanted).map(Term::Var).collect();
        let template = if let [only] = &unknowns[..] { only.clone() } else { Term::list(unknowns.clone()) };
        let limit = if unknowns.len() == 1 { limits::ANSWERS } else { limits::ANSWER_TUPLES };
        let goal = qualify(&atom.module, call.clone());
        let answers = match predicate.definition.visibility {
            Visibility::Table => self.rows(&call, goal, &template, limit).await?,
            _ if self.is_relation(atom, &call).await => self.host.answers(template.clone(), goal, limit).await,
            _ => None,
        };
        let Some(answers) = answers else { return Ok(None) };
        let answers: Vec<Term> = answers.list_prefix().0.into_iter().cloned().collect();
        self.store.note_rule("answers", &Literal::Atom(atom.clone()), &Term::NIL);
        self.store.budget.spend(limits::STEPS_PER_REQUEST)?;
        self.store.budget.grant(limits::STEPS_PER_NODE * answers.iter().map(Term::node_count).sum::<usize>());
        if template.as_var().is_some() && answers.iter().all(|answer| answer.args().is_empty()) {
            self.store.lose_presumption();
            return Ok(Some(vec![Literal::Typed(template, Type::one_of(&answers))]));
        }
        if answers.len() > limits::ANSWER_TUPLES {
            return Ok(None);
        }
        self.store.lose_presumption();
        Ok(Some(vec![Literal::or(answers.into_iter().map(|answer| vec![Literal::Equal(template.clone(), answer)]))]))
    }

    /// Whether it is a local that may have any value, and that no other literal looks at.
    fn is_unused(&self, var: Var, branch: &Branch) -> bool {
        let only: VarSet = [var].into_iter().collect();
        self.store.is_free(var)
            && self.store.type_of(var).is_any()
            && [&branch.agenda, &branch.stuck, &self.store.obligations]
                .into_iter()
                .all(|literals| !self.store.any_mentions(literals, &only))
    }

    /// Whether binding the call's variables only selects among its answers, and those will not change.
    async fn is_relation(&mut self, atom: &Atom, call: &Term) -> bool {
        let open: Vec<_> = call.variables().into_iter().map(|var| (var, Instantiation::Open)).collect();
        let run = self.summarise(&atom.module, call, &open, true).await;
        let is_late =
            atom.reads_late && atom.predicate().and_then(Predicate::analysis).is_none_or(|it| it.reaches_dynamic);
        // The host gives up if an answer keeps a constraint, but a table raises an error as soon as it meets one.
        let is_listable = if run.uses_tables { !run.may_constrain } else { !run.repeating.is_empty() };
        is_listable && !(run.uses_reals || run.may_have_effects || run.depends_on_modes || run.reads_late || is_late)
    }

    /// The rows of a table that match a key, or the values of a small domain that are in it, whichever are fewer.
    async fn rows(&mut self, call: &Term, goal: Term, template: &Term, limit: usize) -> Result<Option<Term>> {
        let domain = match template {
            Term::Var(var) => self.store.values(self.store.type_of(*var), limits::ANSWER_TUPLES)?,
            _ => None,
        };
        if call.args().iter().any(Term::is_ground) {
            let limit = domain.as_ref().map_or(limit.min(limits::ROWS), Vec::len);
            if let rows @ Some(_) = self.host.answers(template.clone(), goal.clone(), limit).await {
                return Ok(rows);
            }
        }
        let Some(domain) = domain else { return Ok(None) };
        let values = domain.into_iter().map(|value| Term::app("=", [template.clone(), value]));
        let checked = Term::app(",", [Term::join(";", "false", values.collect::<Vec<_>>()), Term::app("once", [goal])]);
        Ok(self.host.answers(template.clone(), checked, limit).await)
    }
}
