//! A constraint that could not be rewritten, kept apart from the goal that left it.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::answer::Delay;
use super::frontier::Frontier;
use super::goal::Mode;
use crate::formula::{Atom, Library, Literal, Negation, Renderer, Solver, Stay, Sum};
use crate::program::{Predicates, Program, Visibility};
use crate::term::{Term, Var, VarSet, limits};
use crate::types::Type;

/// An immutable, delayed constraint. Its free variables are numbered from zero.
#[derive(Clone)]
pub struct Residual(Arc<Inner>);

struct Inner {
    literal: Literal,
    arity: usize,
    /// The free variables and the locals.
    variables: usize,
    /// The free variables that have stood in a constraint of CLP(Q) or CLP(R), to which their types go back.
    solvers: Vec<(usize, Solver)>,
    lineage: Lineage,
    program: Program,
    uses_integers: bool,
    waits_for_ground: bool,
    can_label: bool,
}

/// What a residual passes on to those that replace it.
#[derive(Clone, Copy)]
pub struct Lineage {
    size: usize,
    /// How many goals and sides of equations it has.
    terms: usize,
    /// The wake-ups in a row that have only made it larger.
    growths: u32,
    /// Its share of the budget, for each wake-up.
    steps: usize,
    /// The product of the numbers of conditional recursions that each of its ancestors was split into.
    pub(super) copies: usize,
}

impl Default for Lineage {
    fn default() -> Lineage {
        Lineage { size: usize::MAX, terms: usize::MAX, growths: 0, steps: limits::GOAL_STEPS, copies: 1 }
    }
}

/// Renumbers all variables, locals included. `number` is asked once for each that is not `free`.
/// Also gives its size, and the number of its terms.
fn renumber(
    literal: &Literal,
    free: impl Fn(Var) -> Option<Term>,
    mut number: impl FnMut() -> Var,
) -> (Literal, usize, usize) {
    let mut locals: FxHashMap<Var, Var> = FxHashMap::default();
    let mut rename = |var| free(var).or_else(|| Some(Term::Var(*locals.entry(var).or_insert_with(&mut number))));
    let (mut size, mut terms) = (0, 0);
    let renumbered = literal.map(true, &mut |term| {
        (size, terms) = (size + term.size() as usize, terms + 1);
        term.substitute(&mut rename)
    });
    (renumbered, size, terms)
}

/// Whether a binding may rule out the clauses with effects, and so let the atom be unfolded.
fn may_open(atom: &Atom) -> bool {
    atom.predicate().is_some_and(|predicate| {
        let is_bound = |arg: &Term| arg.as_var().is_none();
        let can_be_ruled_out = |place: &usize| predicate.definition.clauses[*place].head.args().iter().any(is_bound);
        predicate.analysis().is_some_and(|it| {
            it.unfoldable && !it.impure_clauses.is_empty() && it.impure_clauses.iter().all(can_be_ruled_out)
        })
    })
}

/// Whether a binding may leave the atom with few enough answers to list.
fn may_have_answer_set(atom: &Atom) -> bool {
    atom.predicate().is_some_and(|predicate| {
        let is_static_table = predicate.definition.tabled && predicate.analysis().is_some_and(|it| !it.reaches_dynamic);
        predicate.definition.ground_facts || is_static_table
    })
}

/// Whether no binding can help the core, so that only the host's run is left.
fn only_runs(literal: &Literal) -> bool {
    let Literal::Not(negation) = literal else { return false };
    negation.exhausted && !negation.is_retried
        || negation.globals.is_empty()
        || !negation.is_retried
            && negation.body.iter().all(|literal| match literal {
                Literal::Atom(atom) => {
                    let plain = atom.predicate().is_none_or(|predicate| predicate.definition.properties.is_empty());
                    let may_be_listed = negation.globals.len() > 1 && may_have_answer_set(atom);
                    plain
                        && matches!(atom.stay, Stay::Opaque | Stay::Table | Stay::Raises)
                        && !may_open(atom)
                        && !may_be_listed
                }
                _ => false,
            })
}

impl Residual {
    pub(crate) fn capture(literal: &Literal, frontier: &Frontier, can_label: bool, siblings: usize) -> Delay {
        let mut free = VarSet::default();
        literal.each_var(&mut |var| free.add(var));
        let mut free = free.into_vec();
        free.sort_unstable();
        let place = |var| Some(free.binary_search(&var).ok()? as Var);
        let mut variables = free.len();
        let (renumbered, size, terms) = renumber(
            literal,
            |var| place(var).map(Term::Var),
            || {
                variables += 1;
                variables as Var - 1
            },
        );
        let earlier = frontier.lineage;
        let growths = if size > earlier.size && frontier.mode == Mode::Post { earlier.growths + 1 } else { 0 };
        // A larger residual earns a larger budget, so this would go on at each wake-up.
        let has_doubled = terms > limits::DOUBLING_TERMS && terms / 2 > earlier.terms;
        let real_solver =
            |var| frontier.search.store.solver(var).filter(|it| matches!(it, Solver::Rationals | Solver::Floats));
        let inner = Inner {
            lineage: Lineage {
                size,
                terms,
                growths,
                steps: (earlier.steps / siblings.max(1)).max(limits::LEAST_SHARE),
                ..earlier
            },
            solvers: free.iter().enumerate().filter_map(|(place, var)| Some((place, real_solver(*var)?))).collect(),
            literal: renumbered,
            arity: free.len(),
            variables,
            program: frontier.search.program.clone(),
            uses_integers: frontier.search.store.uses_integers,
            waits_for_ground: only_runs(literal) || growths > limits::GROWING_WAKE_UPS || has_doubled,
            can_label: can_label && matches!(literal, Literal::Not(negation) if !negation.implied),
        };
        Delay { residual: Residual(Arc::new(inner)), variables: free }
    }

    pub(crate) fn literal(&self) -> &Literal {
        &self.0.literal
    }

    pub(crate) fn predicates(&self) -> Arc<Predicates> {
        self.0.program.predicates.clone()
    }

    pub(crate) fn instantiate(&self, values: Vec<Term>, frontier: &mut Frontier) -> Literal {
        frontier.search.store.uses_integers = self.0.uses_integers;
        if matches!(frontier.mode, Mode::Post) {
            let budget = &frontier.search.store.budget;
            budget.withhold_all_but(budget.left().saturating_sub(limits::GOAL_STEPS - self.0.lineage.steps));
        }
        frontier.lineage = self.0.lineage;
        frontier
            .search
            .store
            .budget
            .grant(limits::STEPS_PER_NODE * (self.0.variables + self.0.lineage.size.min(1 << 22)));
        for (place, solver) in &self.0.solvers {
            values[*place].as_var().into_iter().for_each(|var| frontier.search.store.note_solver(var, *solver));
        }
        // A compound value stays behind a variable, so that a sum does not take it for an expression.
        let behind_variable = |value: Term| match value {
            Term::Compound(_) => {
                let var = frontier.search.store.fresh_global();
                frontier.search.store.preset(var, value);
                Term::Var(var)
            }
            _ => value,
        };
        let values: Vec<Term> = values.into_iter().map(behind_variable).collect();
        let fresh = || frontier.search.store.fresh(Type::ANY);
        match renumber(&self.0.literal, |var| values.get(var as usize).cloned(), fresh).0 {
            Literal::Not(whole) if whole.is_retried => {
                Literal::Not(Arc::new(Negation { exhausted: false, is_retried: false, ..(*whole).clone() }))
            }
            literal => literal,
        }
    }

    /// How many variables it speaks of.
    pub fn arity(&self) -> usize {
        self.0.arity
    }

    /// The nodes of its terms, counted as in a tree. Resuming it takes longer as this grows.
    pub fn size(&self) -> usize {
        self.0.lineage.size
    }

    /// Whether resuming it is no use. Once its variables are ground, the host runs [`Residual::negation`].
    pub fn waits_for_ground(&self) -> bool {
        self.0.waits_for_ground
    }

    /// Whether it says just that two terms differ. Its one goal is then `neg_eq(A, B, [])`.
    pub fn is_disequality(&self) -> bool {
        matches!(&self.0.literal, Literal::Not(negation)
            if negation.locals.is_empty() && !negation.body.is_empty() && negation.equations().count() == negation.body.len())
    }

    /// Whether resuming it in [`crate::Mode::Label`] may get further.
    pub fn can_label(&self) -> bool {
        self.0.can_label
    }

    /// Short goals that together mean the same.
    pub fn goals(&self) -> Vec<Term> {
        let mut renderer = Renderer::new(&self.0.program.declarations.modules, self.0.variables as Var);
        // A double negation is shown as its goal, unless that ends only within a negation.
        let may_loop = |atom: &Atom| {
            atom.predicate()
                .is_some_and(|it| !it.definition.tabled && it.analysis().is_some_and(|it| it.recurs_over_data))
        };
        if self.0.literal.any_atom(&may_loop) {
            renderer.goals(&self.0.literal)
        } else {
            renderer.constraint(&self.0.literal)
        }
    }

    /// It as `neg(Goal, Locals)`, with `Goal` in an order that Prolog can run. A local with a finite
    /// type takes its values before the run, and any other is tested after it. A pure `Goal` also
    /// opens with those tests, to prune its search.
    pub fn negation(&self) -> Term {
        let mut renderer = Renderer::new(&self.0.program.declarations.modules, self.0.variables as Var);
        let is_of_solver = |atom: &Atom| {
            let solver = Visibility::Library(Library::Solver(Solver::Integers));
            atom.predicate().is_some_and(|predicate| predicate.definition.visibility == solver)
        };
        match &self.0.literal {
            // Domains let the solver prune, where taking each value first would not.
            Literal::Not(negation) if self.0.uses_integers && !self.0.literal.any_atom(&|atom| !is_of_solver(atom)) => {
                let (mut locals, mut domains) = (negation.locals.clone(), Vec::new());
                for (var, of) in locals.iter_mut().filter(|(_, of)| !of.is_any()) {
                    let local = Term::Var(*var);
                    domains.push(match of.is_integral() {
                        true => Sum::of([(local, 1)])
                            .is(&std::mem::replace(of, Type::ANY).scalars().integers, Solver::Integers),
                        false => Literal::Typed(local, of.clone()),
                    });
                }
                renderer.negation(&Negation::new(locals, [domains, negation.body.clone()].concat()))
            }
            Literal::Not(negation) if self.0.literal.any_atom(&|atom| atom.stay.is_barrier()) => {
                renderer.negation(negation)
            }
            Literal::Not(negation) => {
                let typed = negation.locals.iter().filter(|(_, of)| !of.is_any());
                let tests = typed.map(|(var, of)| Literal::Typed(Term::Var(*var), of.clone()));
                renderer.negation(&Negation::new(negation.locals.clone(), tests.chain(negation.body.clone()).collect()))
            }
            other => renderer.negation(&Negation::new(Vec::new(), vec![Literal::not(Vec::new(), vec![other.clone()])])),
        }
    }

    /// Its goals over the given variables, with others numbered from `unused` on.
    pub(crate) fn goals_over(&self, variables: &[Var], unused: &mut Var) -> Vec<Term> {
        let first = *unused;
        let mut rename = |var: Var| {
            let renamed = variables.get(var as usize).copied().unwrap_or_else(|| first + var - variables.len() as Var);
            *unused = (*unused).max(renamed + 1);
            Some(Term::Var(renamed))
        };
        self.goals().iter().map(|goal| goal.substitute(&mut rename)).collect()
    }
}

impl fmt::Debug for Residual {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", Term::join(",", "true", self.goals()))
    }
}
