//! What the planner needs of a goal, to put further goals to the same program and host.

use std::sync::Arc;

use super::answer::{Answer, Constraint};
use super::frontier::Frontier;
use super::goal::Mode;
use super::search::Search;
use crate::formula::{Library, Module};
use crate::program::{Instantiation, Key, Missing, Predicate, Program, RunSummary};
use crate::term::{Term, Var};
use crate::types::Type;

impl Frontier {
    /// A fresh goal over this many variables.
    pub fn sibling(&self, mode: Mode, variables: usize) -> Frontier {
        let mut sibling = Frontier::new(self.search.program.clone(), mode);
        sibling.search.host = self.search.host.clone();
        sibling.search.store.reserve(variables);
        sibling.host_variables = variables;
        sibling
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn host_variables(&self) -> usize {
        self.host_variables
    }

    pub fn unused_variable(&self) -> Var {
        self.search.store.len() as Var
    }

    pub fn steps_spent(&self) -> usize {
        self.search.store.budget.spent()
    }

    pub fn search(&mut self) -> &mut Search {
        &mut self.search
    }

    pub fn assume(&mut self, var: Var, of: &Type) {
        self.search.store.reset_type(var, of.clone());
    }

    pub fn library_goal(&self, library: Library, goal: Term) -> Term {
        self.search.program.library_goal(library, goal)
    }

    pub fn answer_of(&self, constraints: Vec<Constraint>) -> Answer {
        let (unused_variable, declarations) = (self.unused_variable(), self.search.program.declarations.clone());
        Answer { constraints, origin: None, roots: Vec::new(), last: true, unused_variable, declarations }
    }
}

impl Search {
    pub fn program(&self) -> &Program {
        &self.program
    }

    pub async fn predicate(&mut self, key: Key) -> Option<Arc<Predicate>> {
        self.host.define(Missing(vec![key.clone()]), &self.program).await;
        self.program.known(&key)
    }

    /// As [`Program::summarise`], with the host's help.
    pub async fn summarise(
        &mut self,
        module: &Module,
        goal: &Term,
        given: &[(Var, Instantiation)],
        trusts_dynamic: bool,
    ) -> RunSummary {
        loop {
            match self.program.summarise(module, goal, given, trusts_dynamic) {
                Ok(summary) => return summary,
                Err(missing) => self.host.define(missing, &self.program).await,
            }
        }
    }
}
