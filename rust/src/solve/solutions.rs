//! Lists the solutions of a goal in the order of a run: by searching its clauses, or by asking the host.

use rustc_hash::FxHashMap;

use super::leaves::Leaves;
use super::ordered::Wanted;
use super::search::Search;
use crate::formula::{Atom, Branch, Literal, Negation, Stay, qualify};
use crate::rules::{Collection, Commitment, IfThenElse, Reading, Solution, read_sort};
use crate::term::{Result, Term, VarSet, limits, unqualified, with_arguments};

/// The most solutions of a built-in that become cases.
const MOST_COMPUTED: usize = 1_000;

impl Search {
    pub(super) async fn read_if_then_else(
        &mut self,
        choice: IfThenElse,
        atom: &Atom,
        branch: &Branch,
    ) -> Result<Reading> {
        let unbound = match choice.read(&mut self.store, atom, branch) {
            Commitment::Read(reading) => return Ok(reading),
            Commitment::NeedsSolutions(unbound) => unbound,
        };
        let template = Term::list(unbound.as_slice().iter().copied().map(Term::Var));
        Ok(match self.solutions(atom, &choice.condition, &template, &unbound, Wanted::First).await? {
            Some(solutions) => Ok(choice.with_first(&mut self.store, &template, solutions)?),
            None => Err(Stay::Moded),
        })
    }

    pub(super) async fn read_collection(&mut self, atom: &Atom, branch: &Branch) -> Result<Reading> {
        let it = match Collection::of(&self.store, atom, branch) {
            Ok(collection) => collection,
            Err(stay) => return Ok(Err(stay)),
        };
        match self.solutions(atom, &it.goal, &it.template, &it.unbound, Wanted::All).await? {
            Some(solutions) => it.with_solutions(&mut self.store, &solutions),
            None => Ok(Err(Stay::Moded)),
        }
    }

    /// `None` if the solutions cannot all be known yet, or would take much of the budget.
    async fn solutions(
        &mut self,
        at: &Atom,
        goal: &Term,
        template: &Term,
        unbound: &VarSet,
        wanted: Wanted,
    ) -> Result<Option<Vec<Solution>>> {
        if self.store.level >= limits::NESTING {
            return Ok(None);
        }
        self.store.lose_presumption();
        let (both, locals) = self.store.renamed(&Term::cons(goal.clone(), template.clone()), unbound.as_slice());
        let goal = Atom { reads_late: true, ..at.in_module(at.module.clone(), both.args()[0].clone()) };
        let negation = Negation { locals, ..Negation::new(Vec::new(), vec![Literal::Atom(goal)]) };
        let mut leaves = Leaves::in_order(both.args()[1].clone(), wanted);
        let withheld = self.store.budget.withhold_all_but(self.store.budget.left() / 4 * 3);
        let explored = self.explore_nested(&negation, &mut leaves).await;
        self.store.budget.grant(withheld);
        match explored {
            Err(error) if !error.is_resource() => Err(error),
            explored => Ok(explored.ok().and(leaves.into_solutions())),
        }
    }

    /// Has the host run a built-in whose inputs are known. `outputs` is as in [`Builtin::Computed`].
    pub(super) async fn read_computed(&mut self, atom: &Atom, outputs: u8, branch: &Branch) -> Result<Reading> {
        let call = self.store.resolve(&atom.term);
        let mut args = call.args().to_vec();
        for (_, arg) in args.iter_mut().enumerate().filter(|(place, _)| outputs >> place & 1 == 1) {
            *arg = self.store.fresh_term();
        }
        let general = with_arguments(&call, args);
        // The order of unbound variables depends on the run.
        let sorts_variables = call.parts().0.ends_with("sort") && !call.args()[call.args().len() - 2].is_ground();
        let asked = [&call, &general].into_iter().find(|goal| {
            branch.unbound_locals(goal, &self.store).is_some_and(|unbound| !goal.mentions(|var| !unbound.contains(var)))
        });
        if sorts_variables {
            return Ok(read_sort(&self.store, atom, &call).ok_or(Stay::Moded));
        }
        let Some(asked) = asked else { return Ok(Err(Stay::Moded)) };
        Ok(self.host_solutions(atom, &call, asked, MOST_COMPUTED).await?.ok_or(Stay::Moded))
    }

    /// The literals that say that `call` is one of the solutions of `asked`, which is as general or more.
    pub(super) async fn host_solutions(
        &mut self,
        atom: &Atom,
        call: &Term,
        asked: &Term,
        limit: usize,
    ) -> Result<Option<Vec<Literal>>> {
        self.store.budget.spend(8)?;
        let Some(list) = self.host.solutions(qualify(&atom.module, asked.clone()), limit).await else {
            return Ok(None);
        };
        self.store.lose_presumption();
        let mut cases = Vec::new();
        for instance in list.list_prefix().0 {
            let mut fresh = FxHashMap::default();
            let instance = unqualified(instance)
                .substitute(&mut |var| Some(fresh.entry(var).or_insert_with(|| self.store.fresh_term()).clone()));
            cases.push(vec![Literal::Equal(call.clone(), instance)]);
        }
        Ok(Some(vec![Literal::or(cases)]))
    }
}
