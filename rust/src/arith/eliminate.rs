//! Hands the decision procedures the locals that projection has left, and takes back the result.

use rustc_hash::FxHashSet;

use super::decide::{Cube, Elimination, Formula, Kind, Meter, cover, eliminate_reals, free_unknowns, shortened};
use super::problem::Problem;
use super::translate::{Refusal, Translation};
use crate::formula::{Branch, Literal, Stay, Store};
use crate::term::{Result, Term, Var, VarSet};

/// The most cases, and the most symbols in all, of a result that is not linear.
const NONLINEAR_CASES: usize = 12;
const NONLINEAR_SIZE: usize = 400;
/// The cases that a formula with no quantifier may have, for each of its constraints, and still be split into them.
const CASES_PER_CONSTRAINT: usize = 2;

/// Some stuck literals of a branch, as a formula in which their locals are quantified.
pub struct Task {
    places: Vec<usize>,
    problem: Problem,
    formula: Formula,
    elimination: Option<Elimination>,
}

/// What takes the place of a task's literals.
pub enum Outcome {
    /// A disjunction.
    Cases(Vec<Cube>),
    /// A formula that would be longer as cases.
    Whole(Formula),
    /// Nothing: the procedures have no better form for them.
    Unchanged,
}

/// Whether it is a disjunction or a negation that the search has read, but not gone into.
pub fn is_postponed(literal: &Literal) -> bool {
    matches!(literal, Literal::Or(_)) || matches!(literal, Literal::Not(inner) if inner.normal_at.is_none())
}

/// The locals that constraints link to an atom. A run may need those constraints to bind them.
fn linked_to_atoms(stuck: &[Literal], locals: &[Vec<Var>], store: &Store) -> FxHashSet<Var> {
    let with_atoms = (0..stuck.len()).filter(|place| stuck[*place].any_atom(&|_| true));
    let mut linked: FxHashSet<Var> = with_atoms.flat_map(|place| &locals[place]).copied().collect();
    let mut count = 0;
    while linked.len() > count && store.budget.spend(locals.len() / 16).is_ok() {
        count = linked.len();
        for together in locals {
            if together.iter().any(|local| linked.contains(local)) {
                linked.extend(together);
            }
        }
    }
    linked
}

impl Task {
    /// The most that the procedures can take of a branch. `None` if that is nothing, or leaves out something postponed.
    pub fn new(store: &Store, branch: &Branch) -> Option<Task> {
        let stuck = &branch.stuck;
        let open_locals = |literal: &Literal| {
            let mut found = VarSet::default();
            store.each_unbound_in(literal, &mut |var| {
                if store.is_open(var) {
                    found.add(var);
                }
            });
            found.into_vec()
        };
        let is_barrier = |literal: &Literal| matches!(literal, Literal::Atom(atom) if atom.stay != Stay::Evaluation);
        if !branch.frozen.is_empty() || stuck.iter().all(is_barrier) || branch.has_postponed && branch.atoms > 0 {
            return None;
        }
        let locals: Vec<Vec<Var>> = stuck.iter().map(open_locals).collect();
        let mut kept = linked_to_atoms(stuck, &locals, store);
        let has_choice = |local: &&Var| store.type_of(**local).is_any() && store.only_solver(**local).is_none();
        kept.extend(locals.iter().flatten().filter(has_choice));
        Meter::run(&store.budget, usize::MAX, |meter| {
            loop {
                meter.spend(stuck.len())?;
                let is_taken = |place: &usize| match &stuck[*place] {
                    literal if branch.has_postponed && is_postponed(literal) => true,
                    Literal::Not(inner) if !inner.open_locals().is_empty() && locals[*place].is_empty() => {
                        !branch.has_solved_products && !stuck[*place].any_atom(&|_| true)
                    }
                    _ => locals[*place].iter().any(|local| !kept.contains(local)),
                };
                let places: Vec<usize> = (0..stuck.len()).filter(is_taken).collect();
                let bound: VarSet = places
                    .iter()
                    .flat_map(|place| &locals[*place])
                    .copied()
                    .filter(|var| !kept.contains(var))
                    .collect();
                let bound: Vec<_> = bound.as_slice().iter().map(|var| (*var, store.type_of(*var).clone())).collect();
                let (mut translation, count) = (Translation::new(store, meter), kept.len());
                translation.is_guarded = true;
                let formula = translation.exists(&bound, |translation| {
                    let mut parts = Vec::new();
                    for place in &places {
                        match translation.literal(&stuck[*place], true) {
                            Ok(part) => parts.push(part),
                            Err(Refusal::NonlinearIn(vars)) => kept.extend(vars),
                            Err(Refusal::Other) => kept.extend(&locals[*place]),
                        }
                    }
                    if parts.len() == places.len() { Ok(Formula::all(parts)) } else { Err(Refusal::Other) }
                });
                match formula {
                    Ok(formula) if !places.is_empty() => {
                        return Ok(Some(Task { places, problem: translation.problem, formula, elimination: None }));
                    }
                    _ if kept.len() == count => return Ok(None),
                    _ => {}
                }
            }
        })?
        // Equations and types alone are no arithmetic, and a host may have no solver for the result.
        .filter(|task| store.uses_integers || task.problem.real_solver.is_some())
        .filter(|task| {
            !task.problem.has_products || !branch.has_solved_products && task.suits_substitution(store, branch)
        })
    }

    /// Whether all that is quantified is real, and there is more to do than to multiply the globals.
    fn suits_substitution(&self, store: &Store, branch: &Branch) -> bool {
        let space = &self.problem.space;
        let free = free_unknowns(&self.formula, space);
        let constraints = self.formula.constraints();
        let is_fit = |unknown| *space.kind(unknown) == Kind::Real || free.contains(&unknown);
        let has_remainder =
            constraints.iter().flat_map(|c| &c.form).any(|(unknown, _)| space.spelled_out(*unknown).is_some());
        let literals: Vec<&Literal> = self.places.iter().map(|place| &branch.stuck[*place]).collect();
        !has_remainder
            && space.support(constraints).into_iter().all(is_fit)
            && (free.len() <= 1 || !are_computed(&literals, store))
    }

    pub fn is_linear(&self) -> bool {
        !self.problem.has_products
    }

    pub fn constraints(&self) -> usize {
        self.formula.constraints().len()
    }

    /// Works until it is done or the meter runs out. A linear task can then go on with another meter.
    pub fn run(&mut self, meter: &Meter) -> Result<Outcome> {
        let (context, space) = (self.problem.context(), &mut self.problem.space);
        if self.problem.has_products {
            let Some(formula) = eliminate_reals(&self.formula, space, meter)? else { return Ok(Outcome::Unchanged) };
            let context = Formula::all([context, space.even_powers_are_not_negative(&formula)]);
            let cubes = cover(&formula, &context, 2 * NONLINEAR_CASES, space, meter)?;
            let size =
                |cubes: &Vec<Cube>| cubes.iter().flatten().map(|constraint| space.size(constraint)).sum::<usize>();
            let cubes = cubes.filter(|cubes| cubes.len() <= NONLINEAR_CASES && size(cubes) <= NONLINEAR_SIZE);
            return Ok(cubes.map_or(Outcome::Unchanged, Outcome::Cases));
        }
        if !self.formula.has_quantifier() {
            return Ok(Outcome::Whole(self.formula.clone()));
        }
        let elimination = match &mut self.elimination {
            Some(elimination) => elimination,
            none => none.insert(Elimination::new(&self.formula, &context, space, meter)?),
        };
        elimination.run(space, meter).map(Outcome::Cases)
    }

    /// A shorter form of a linear outcome.
    pub fn shortened(&mut self, outcome: &Outcome, meter: &Meter) -> Result<Option<Outcome>> {
        let (context, space) = (self.problem.context(), &mut self.problem.space);
        let cubes = match outcome {
            Outcome::Cases(cubes) if !self.problem.has_products && cubes.iter().any(|cube| !cube.is_empty()) => {
                Some(cubes.clone())
            }
            Outcome::Whole(formula) => {
                cover(formula, &context, CASES_PER_CONSTRAINT * formula.constraints().len(), space, meter)?
            }
            _ => None,
        };
        cubes.map(|cubes| shortened(cubes, &context, space, meter).map(Outcome::Cases)).transpose()
    }

    /// Puts the outcome in the place of the task's literals, and says whether it could.
    pub fn apply(self, outcome: Outcome, store: &mut Store, branch: &mut Branch) -> bool {
        let cases = match &outcome {
            Outcome::Cases(cubes) => cubes.iter().map(|cube| Formula::of_cube(cube)).collect(),
            Outcome::Whole(formula) => vec![formula.clone()],
            Outcome::Unchanged => return false,
        };
        if !cases.iter().flat_map(Formula::constraints).all(|constraint| self.problem.can_write(store, constraint)) {
            return false;
        }
        for place in &self.places {
            let mut local = None;
            branch.stuck[*place].each_var(&mut |var| local = local.or(store.is_open(var).then_some(var)));
            store.note_rule("projection", &branch.stuck[*place], &local.map_or(Term::NIL, Term::Var));
        }
        branch.has_solved_products |= self.problem.has_products;
        let cases = cases.iter().map(|case| self.problem.literals(store, case)).collect();
        branch.split(crate::formula::Split { replaced: self.places, cases });
        true
    }
}

/// Whether each open local of these literals is a sum or a product of what is known already.
fn are_computed(literals: &[&Literal], store: &Store) -> bool {
    let mut computed = FxHashSet::default();
    loop {
        let count = computed.len();
        for literal in literals {
            let mut open = VarSet::default();
            literal.each_var(&mut |var| {
                if store.is_open(var) && !computed.contains(&var) {
                    open.add(var);
                }
            });
            match (literal, open.as_slice()) {
                (Literal::Linear(linear), [only]) if linear.values.as_point().is_some() => computed.extend([*only]),
                (Literal::Product(product), [only]) if !product.args[..2].contains(&Term::Var(*only)) => {
                    computed.extend([*only])
                }
                (Literal::Not(_) | Literal::Or(_), _) => return false,
                _ => {}
            }
        }
        if computed.len() == count || store.budget.spend(literals.len() / 4).is_err() {
            return !literals
                .iter()
                .any(|literal| literal.mentions(|var| store.is_open(var) && !computed.contains(&var)));
        }
    }
}
