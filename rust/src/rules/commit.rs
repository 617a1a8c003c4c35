//! `\+` and if-then-else, which act on the bindings that a run has made by then.
//!
//! With the globals ground, those are known: a local that nothing to the left mentions is unbound.
//! So `\+ G` negates G for all such locals, and `( C -> T ; E )` is `C, T ; \+ C, E` unless C has
//! several solutions that T could tell apart. Then the search lists them in order, and the first
//! whose condition on the globals holds is taken.

use rustc_hash::FxHashMap;

use super::control::Reading;
use crate::arith::is_constraint;
use crate::formula::{Atom, Branch, Literal, Negation, Solver, Stay, Store};
use crate::program::{cuts, has_one_solution};
use crate::term::{Result, Term, Var, VarSet};
use crate::types::Type;

/// One solution of a goal: its condition on the globals, and the template's value under it.
pub struct Solution {
    pub condition: Negation,
    pub value: Term,
}

/// The parts of `( Condition -> Then ; Otherwise )`, in which the last may be missing.
pub struct IfThenElse {
    pub condition: Term,
    is_soft: bool,
    then: Literal,
    otherwise: Option<Literal>,
}

/// How to read an if-then-else.
pub enum Commitment {
    Read(Reading),
    /// List the solutions of the condition for these locals, and pass them to [`IfThenElse::with_first`].
    NeedsSolutions(VarSet),
}

/// The free locals of a goal, if a run would surely find them all unbound and go by their solutions.
pub fn quantified_by_run(store: &Store, goal: &Term, branch: &Branch) -> std::result::Result<VarSet, Stay> {
    let unsolved = |free: &VarSet| free.as_slice().len() > 1 && may_stay_unsolved(&store.resolve(goal), free);
    branch.unbound_locals(goal, store).filter(|free| !unsolved(free)).ok_or(Stay::Moded)
}

/// `\+` quantifies the variables that are unbound when it runs.
pub fn not_provable(store: &mut Store, atom: &Atom, goal: &Term, unbound: &VarSet) -> Literal {
    let (goal, locals) = store.renamed(goal, unbound.as_slice());
    Literal::not(locals, vec![atom.with(if cuts(&goal) { Term::app("call", [goal]) } else { goal })])
}

impl IfThenElse {
    pub fn of(store: &Store, atom: &Atom) -> Option<IfThenElse> {
        let (arrow, otherwise) = match atom.term.parts() {
            (";" | "|", [left, otherwise]) => (store.walk(left), Some(atom.with(otherwise.clone()))),
            _ => (&atom.term, None),
        };
        let (name @ ("->" | "*->"), [condition, then]) = arrow.parts() else { return None };
        let condition = store.resolve(condition);
        let condition = if cuts(&condition) { Term::app("call", [condition]) } else { condition };
        Some(IfThenElse { condition, is_soft: name == "*->", then: atom.with(then.clone()), otherwise })
    }

    pub fn read(&self, store: &mut Store, atom: &Atom, branch: &Branch) -> Commitment {
        let unbound = match quantified_by_run(store, &self.condition, branch) {
            Ok(unbound) => unbound,
            Err(stay) => return Commitment::Read(Err(stay)),
        };
        let taken = if self.is_soft || has_one_solution(&self.condition) {
            atom.with(self.condition.clone())
        } else if store.any_mentions(branch.agenda.iter().chain([&self.then]), &unbound)
            || branch.ordered && !unbound.as_slice().is_empty()
        {
            return Commitment::NeedsSolutions(unbound);
        } else {
            Literal::not(Vec::new(), vec![not_provable(store, atom, &self.condition, &unbound)])
        };
        let Some(otherwise) = &self.otherwise else { return Commitment::Read(Ok(vec![taken, self.then.clone()])) };
        let refused = not_provable(store, atom, &self.condition, &unbound);
        Commitment::Read(Ok(vec![Literal::or([vec![taken, self.then.clone()], vec![refused, otherwise.clone()]])]))
    }

    /// Takes the first solution whose condition holds.
    pub fn with_first(self, store: &mut Store, template: &Term, solutions: Vec<Solution>) -> Result<Vec<Literal>> {
        let none = vec![self.otherwise.unwrap_or_else(Literal::falsity)];
        solutions.into_iter().try_rfold(none, |later, solution| {
            let (mut taken, value) = solution.taken(store)?;
            taken.extend([Literal::Equal(template.clone(), value), self.then.clone()]);
            Ok(solution.cases(taken, later))
        })
    }
}

impl Solution {
    /// Its condition and its value, with their locals made locals of the present level.
    pub fn taken(&self, store: &mut Store) -> Result<(Vec<Literal>, Term)> {
        let mut rename = with_fresh_locals(store, &self.condition.locals)?;
        Ok((self.condition.body.iter().map(|literal| literal.map(false, &mut rename)).collect(), rename(&self.value)))
    }

    /// The choice between what follows if its condition holds, and what follows if not.
    pub fn cases(&self, taken: Vec<Literal>, refused: Vec<Literal>) -> Vec<Literal> {
        if self.condition.body.is_empty() {
            return taken;
        }
        let denial = Literal::not(self.condition.locals.clone(), self.condition.body.clone());
        vec![Literal::or([taken, [denial].into_iter().chain(refused).collect()])]
    }
}

/// Makes locals of the present level, and gives the renaming of an inner negation's locals to those.
pub fn with_fresh_locals(store: &mut Store, locals: &[(Var, Type)]) -> Result<impl FnMut(&Term) -> Term + use<>> {
    let mut fresh: FxHashMap<Var, Term> = FxHashMap::default();
    for (local, of) in locals {
        let var = store.fresh(of.clone());
        store.adopt(var, of)?;
        fresh.insert(*local, Term::Var(var));
    }
    Ok(move |term: &Term| term.substitute(&mut |var| fresh.get(&var).cloned()))
}

/// Whether a CLP(FD) constraint in the goal relates two of these variables. Propagation may then
/// succeed where there is no solution, and `\+` goes by that.
fn may_stay_unsolved(goal: &Term, unbound: &VarSet) -> bool {
    let (mut pending, mut computed) = (vec![goal], VarSet::default());
    for _ in 0..1 << 12 {
        let Some(goal) = pending.pop() else { return false };
        match goal.parts() {
            ("," | ";" | "->" | "*->", [left, right]) => pending.extend([right, left]),
            (":", [_, inner]) => pending.push(inner),
            ("in" | "ins", [_, _]) => {}
            (name, args) if is_constraint(Solver::Integers, name, args.len()) => {
                let open =
                    goal.variables().into_iter().filter(|var| unbound.contains(*var) && !computed.contains(*var));
                match open.collect::<Vec<_>>()[..] {
                    [only] if name == "#=" => computed.add(only),
                    [] | [_] => {}
                    _ => return true,
                }
            }
            _ => goal.each_var(&mut |var| computed.add(var)),
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    const PROGRAM: &str = "pet(cat). pet(dog). kind(a, first) :- !. kind(_, other).";

    #[test]
    fn a_cut_is_an_ordered_choice() {
        assert_eq!(answers(PROGRAM, "neg(kind(X, other))"), "false");
        assert_eq!(answers(PROGRAM, "neg(K^(kind(X, K), K = other))"), "X = a");
    }

    #[test]
    fn only_the_first_solution_is_taken() {
        assert_eq!(answers(PROGRAM, "neg(Y^(once(pet(Y)), Y = X))"), "neg_eq(X,cat,[])");
    }
}
