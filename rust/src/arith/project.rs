//! Eliminates the locals that occur only in constraints, where that needs no case split.

use rustc_hash::{FxHashMap, FxHashSet};

use super::product::{exact_roots, squares};
use super::{Form, Linear, Product, Solver, Sum};
use crate::digraph::Digraph;
use crate::literal::{Literal, Negation, Stay};
use crate::machine::Machine;
use crate::rewrite::{Branch, Visit};
use crate::store::Mark;
use crate::types::{INTEGER, Line, Scalars};
use crate::{Number, Term, Var};

/// An operation is not copied into others past this size.
const LARGEST_OPERATION: u32 = 64;

/// The stuck literals of one branch, while their locals are eliminated.
pub struct Projection<'a> {
    pub machine: &'a mut Machine,
    pub branch: &'a mut Branch,
    pub graph: Digraph,
    /// Atoms to be put in canonical form again.
    stale: FxHashSet<usize>,
    pub changed: bool,
}

impl Machine {
    /// Says whether anything changed, or `None` if the branch is false.
    pub(crate) async fn project(&mut self, branch: &mut Branch) -> crate::Result<Option<bool>> {
        let wanted = |literal: &Literal| !matches!(literal, Literal::Atom(atom) if atom.stay != Stay::Evaluation);
        if !branch.stuck.iter().any(wanted) {
            return Ok(Some(false));
        }
        self.store.budget.spend(branch.stuck.len() / 4)?;
        let graph = Digraph::new(std::mem::take(&mut branch.stuck), &self.store);
        let mut projection = Projection { machine: self, branch, graph, stale: FxHashSet::default(), changed: false };
        while let Some(place) = projection.graph.next() {
            projection.machine.breathe(2).await;
            if !projection.check(place).await? {
                return Ok(None);
            }
        }
        if !projection.changed {
            projection.eliminate_cheapest()?;
        }
        let Projection { graph, changed, .. } = projection;
        branch.stuck = graph.into_atoms();
        Ok(Some(merge_repeats(&mut branch.stuck) | changed))
    }

    /// Passes values and bounds through the literals before the first barrier, in the order of their
    /// data flow. Says whether the branch can still be true.
    pub(crate) async fn propagate(&mut self, branch: &mut Branch) -> crate::Result<bool> {
        let is_barrier = |literal: &Literal| matches!(literal, Literal::Atom(atom) if atom.stay.is_barrier());
        let rest = branch.stuck.split_off(branch.stuck.iter().position(is_barrier).unwrap_or(branch.stuck.len()));
        let graph = Digraph::new(std::mem::take(&mut branch.stuck), &self.store);
        let mut projection = Projection { machine: self, branch, graph, stale: FxHashSet::default(), changed: false };
        while let Some(place) = projection.graph.next() {
            projection.machine.breathe(2).await;
            projection.machine.store.budget.spend(1)?;
            let mark = projection.machine.store.mark();
            if !projection.refresh(place).await? {
                return Ok(false);
            }
            projection.note_changes(mark);
        }
        let mut stuck = projection.graph.into_atoms();
        stuck.extend(rest);
        branch.stuck = stuck;
        Ok(true)
    }

    /// The values of a local that stands only in constraints, if they are just the numbers on a line.
    /// For an integer local they are the integers on it.
    pub(super) fn values_of(&self, local: Var) -> Option<Line> {
        let of = self.store.type_of(local);
        if of.is_integral() {
            return Some(of.scalars().integers.tight());
        }
        let line = of.scalars().exact_line().filter(|_| of.is_numeric())?;
        let floats = &of.scalars().floats;
        (floats.is_empty() || floats.minus(&Scalars::reals(&line).floats).is_empty()).then_some(line)
    }
}

/// Joins the constraints on one form, and equates the results of one product.
fn merge_repeats(stuck: &mut Vec<Literal>) -> bool {
    if stuck.len() < 2 {
        return false;
    }
    let mut forms: FxHashMap<(Form, Solver), usize> = FxHashMap::default();
    let mut products: FxHashMap<[Term; 2], Term> = FxHashMap::default();
    let mut merged: Vec<Literal> = Vec::with_capacity(stuck.len());
    let mut changed = false;
    let mut past_barrier = false;
    for mut literal in stuck.drain(..) {
        match &literal {
            Literal::Atom(atom) => past_barrier |= atom.stay.is_barrier(),
            _ if past_barrier => {}
            Literal::Linear(linear) => {
                let place = *forms.entry((linear.form.clone(), linear.solver)).or_insert(merged.len());
                if let Some(Literal::Linear(first)) = merged.get_mut(place) {
                    first.values = first.values.and(&linear.values);
                    changed = true;
                    continue;
                }
            }
            Literal::Product(product) => {
                let [a, b, result] = product.args.clone();
                if let Some(first) = products.get(&[a.clone(), b.clone()]).or(products.get(&[b.clone(), a.clone()])) {
                    literal = Sum::of([(first.clone(), 1), (result, -1)]).equals_zero(product.solver);
                    changed = true;
                } else {
                    products.insert([a, b], result);
                }
            }
            _ => {}
        }
        merged.push(literal);
    }
    *stuck = merged;
    changed
}

impl Projection<'_> {
    pub fn is_eliminable(&self, var: Var) -> bool {
        self.machine.store.is_open(var) && !self.branch.frozen.contains(&var)
    }

    pub fn linear(&self, place: usize) -> Option<&Linear> {
        if let Some(Literal::Linear(linear)) = self.graph.atom(place) { Some(linear) } else { None }
    }

    fn is_frozen(&self, place: usize) -> bool {
        !self.branch.frozen.is_empty() && self.graph.locals(place).iter().any(|var| self.branch.frozen.contains(var))
    }

    pub fn add(&mut self, literal: Literal) {
        self.stale.insert(self.graph.len());
        self.graph.add(literal, &self.machine.store);
        self.changed = true;
    }

    fn replace(&mut self, place: usize, literal: Literal) {
        self.graph.put(place, literal, &self.machine.store);
        self.graph.check(place);
        self.stale.insert(place);
        self.changed = true;
    }

    /// Takes an atom out. Its locals have one atom fewer, so theirs are worth another look.
    pub fn remove(&mut self, place: usize) {
        for local in self.graph.remove(place) {
            if self.graph.degree_bound(local) <= 8 {
                self.graph.check_atoms_of(local);
            }
        }
        self.changed = true;
    }

    pub fn note(&self, place: usize, local: Var) {
        self.machine.trace(|machine| match self.graph.atom(place) {
            Some(atom) => machine.rule_event("projection", atom, Term::Var(local)),
            None => Term::NIL,
        });
    }

    /// Looks at one atom, and says whether the branch can still be true.
    async fn check(&mut self, place: usize) -> crate::Result<bool> {
        if self.is_frozen(place) {
            return Ok(true);
        }
        self.machine.store.budget.spend(1)?;
        let mark = self.machine.store.mark();
        if self.stale.remove(&place) && !self.refresh(place).await? {
            return Ok(false);
        }
        let possible = match self.graph.atom(place).cloned() {
            _ if self.machine.store.has_changed(mark) => {
                self.stale.insert(place);
                self.graph.check(place);
                true
            }
            Some(Literal::Linear(linear)) => self.check_linear(place, &linear)?,
            Some(Literal::Product(product)) => self.check_product(place, &product),
            Some(Literal::Not(inner)) => match &inner.body[..] {
                [Literal::Typed(Term::Var(var), of)] if self.machine.store.is_normal(&inner) => {
                    self.remove(place);
                    self.machine.store.narrow(*var, &of.complement())?
                }
                _ => self.check_disequality(place),
            },
            _ => true,
        };
        self.note_changes(mark);
        Ok(possible)
    }

    fn note_changes(&mut self, since: Mark) {
        let changes: smallvec::SmallVec<[Var; 4]> = self.machine.store.changes(since).collect();
        for var in changes {
            self.changed = true;
            for other in self.graph.atoms_of(var) {
                self.stale.insert(other);
                self.graph.check(other);
            }
        }
    }

    async fn refresh(&mut self, place: usize) -> crate::Result<bool> {
        let visit = match self.graph.take(place) {
            Some(Literal::Linear(linear)) => self.machine.visit_linear(*linear)?,
            Some(Literal::Product(product)) => self.machine.visit_product(*product, self.branch)?,
            Some(Literal::Atom(atom)) if atom.stay == Stay::Evaluation => {
                Box::pin(self.machine.visit_evaluation(atom, self.branch)).await?
            }
            other => other.map_or(Visit::Done, Visit::Stay),
        };
        match (visit, self.branch.agenda.pop()) {
            (Visit::Fail, _) => return Ok(false),
            (Visit::Stay(literal), _) => self.graph.put(place, literal, &self.machine.store),
            (_, Some(replacement @ Literal::Linear(_))) => {
                self.graph.put(place, replacement, &self.machine.store);
                self.changed = true;
                return Box::pin(self.refresh(place)).await;
            }
            (_, Some(replacement)) => self.replace(place, replacement),
            (_, None) => self.remove(place),
        }
        Ok(true)
    }

    fn check_linear(&mut self, place: usize, linear: &Linear) -> crate::Result<bool> {
        if let [(Term::Var(var), _)] = linear.form[..] {
            self.remove(place);
            return self.machine.absorb(var, linear);
        }
        let mut locals: smallvec::SmallVec<[Var; 4]> = self.graph.locals(place).into();
        locals.retain(|var| {
            self.is_eliminable(*var) && linear.coefficient(*var).is_some() && !linear.has_inside_operation(*var)
        });
        locals.sort_by_key(|var| (linear.coefficient(*var).map(Number::abs), self.graph.degree_bound(*var)));
        let Some(value) = linear.values.as_point() else {
            for local in locals {
                if self.graph.degree_bound(local) <= 8 && self.eliminate_from_inequalities(local, false)? {
                    break;
                }
            }
            return Ok(true);
        };
        for local in &locals {
            if self.solve(place, linear, value, *local, &locals)? {
                return Ok(true);
            }
        }
        self.alias(place, linear, &locals)
    }

    /// `Local = Other` by value is unification, when both are exact.
    fn alias(&mut self, place: usize, linear: &Linear, locals: &[Var]) -> crate::Result<bool> {
        let exact = |var: &Var| self.machine.store.type_of(*var).scalars().floats.is_empty();
        match &linear.form[..] {
            [(Term::Var(a), one), (Term::Var(b), other)]
                if !locals.is_empty()
                    && (one + other).is_zero()
                    && linear.values.as_point().is_some_and(Number::is_zero)
                    && exact(a)
                    && exact(b) =>
            {
                self.remove(place);
                Ok(self.machine.store.unify(&Term::Var(*a), &Term::Var(*b))?)
            }
            _ => Ok(true),
        }
    }

    /// The other atoms of a local, if all are linear and none is frozen.
    pub fn linear_atoms(&mut self, local: Var) -> Option<smallvec::SmallVec<[usize; 4]>> {
        let places = self.graph.atoms_of(local);
        places
            .iter()
            .all(|place| self.linear(*place).is_some() && !self.is_frozen(*place) && self.is_current(*place))
            .then_some(places)
    }

    /// A stale atom may mention the local only through another variable's binding.
    fn is_current(&self, place: usize) -> bool {
        !self.stale.contains(&place)
            || self.graph.atom(place).is_some_and(|atom| !atom.mentions(|var| self.machine.store.value(var).is_some()))
    }

    pub fn is_canonical(&self, place: usize) -> bool {
        !self.stale.contains(&place)
    }

    /// Substitutes away a local that the equation defines, and says whether it could.
    fn solve(
        &mut self,
        place: usize,
        equation: &Linear,
        value: &Number,
        local: Var,
        locals: &[Var],
    ) -> crate::Result<bool> {
        let (Some(places), Some(values)) = (self.linear_atoms(local), self.machine.values_of(local)) else {
            return Ok(false);
        };
        let (Some(mut solution), Some(coefficient)) = (equation.solved_for(local, value), equation.coefficient(local))
        else {
            return Ok(false);
        };
        let integer = self.machine.store.type_of(local).is_integral();
        let others = || places.iter().filter(|other| **other != place).filter_map(|other| self.linear(*other));
        let operations = equation.operations().fold(0u32, |size, key| size.saturating_add(key.size()));
        let nested = others().any(|other| other.has_inside_operation(local));
        if integer && !equation.is_integral(&self.machine.store)
            || operations > 0 && others().any(|other| other.solver != Solver::Integers)
            || operations > LARGEST_OPERATION && (nested || places.len() > 2)
        {
            return Ok(false);
        }
        self.note(place, local);
        let mut written = None;
        let mut keeps_equation = false;
        if integer && !coefficient.is_unit() {
            let modulus = coefficient.abs();
            let reducible: Vec<Var> = locals
                .iter()
                .copied()
                .filter(|other| *other != local)
                .filter(|other| self.linear_atoms(*other).is_some())
                .collect();
            if reducible.is_empty() {
                let multiple = solution.scaled(&modulus).to_term();
                let solver = if equation.solver == Solver::Integers { Solver::Integers } else { return Ok(false) };
                let Sum { form, constant } = solution.scaled(&modulus);
                let remainder = &(&modulus * &constant.over(&modulus).ceil()) - &constant;
                let varying = Sum { form, constant: Number::ZERO }.to_term();
                let key = Term::app("mod", [varying, Term::Number(modulus.clone())]);
                self.add(Sum::of([(key, 1)]).is(&Line::point(remainder), solver));
                written = Some(Term::app("//", [multiple, Term::Number(modulus)]));
            } else {
                // One step of Euclid's algorithm: a change of variable that shrinks the other coefficients.
                solution = Sum::of([(Term::Var(self.machine.store.fresh(INTEGER.clone())), 1)]);
                let quotient = |other: &Var| {
                    Some((Term::Var(*other), -&equation.coefficient(*other)?.over(coefficient).truncate()))
                };
                solution.form.extend(reducible.iter().filter_map(quotient));
                keeps_equation = true;
            }
        }
        if !keeps_equation {
            self.remove(place);
        }
        let written = nested.then(|| written.unwrap_or_else(|| solution.to_term()));
        for other in places {
            if let Some(Literal::Linear(linear)) = self.graph.take(other) {
                self.machine.store.budget.spend(linear.form.len() / 4 + solution.form.len() / 4)?;
                let solver = if integer { linear.solver } else { linear.solver.with(equation.solver) };
                let substituted = substitute(&linear, local, &solution, written.as_ref());
                self.replace(other, substituted.is(&linear.values, solver));
            }
        }
        if !values.is_all() {
            self.add(solution.is(&values, equation.solver));
        }
        Ok(true)
    }

    /// A local that stands only in one square is replaced by its image there.
    fn check_product(&mut self, place: usize, product: &Product) -> bool {
        let [root, other, result] = &product.args;
        let mut lone = |arg: &Term| {
            let local = arg
                .as_var()
                .filter(|var| self.is_eliminable(*var) && !self.machine.store.type_of(*var).is_integral())?;
            (self.graph.atoms_of(local).len() == 1).then(|| Some((local, self.machine.values_of(local)?)))?
        };
        if root == result || other == result {
            return true;
        }
        let within = |arg: &Term, values: Line| Sum::of([(arg.clone(), 1)]).is(&values, product.solver);
        let (local, replacement) = match (lone(result), lone(root)) {
            (Some((local, values)), _) if self.machine.range_of_product(product).minus(&values).is_empty() => {
                (local, None)
            }
            _ if !product.is_square() => return true,
            (_, Some((local, values))) => (local, Some(within(result, squares(&values)))),
            (Some((local, values)), _) => match exact_roots(&values) {
                Some(roots) => (local, Some(within(root, roots))),
                None => return true,
            },
            _ => return true,
        };
        self.note(place, local);
        self.remove(place);
        replacement.into_iter().for_each(|literal| self.add(literal));
        true
    }

    /// Each disequality rules out at most one value of a local. One with infinitely many escapes them all.
    fn check_disequality(&mut self, place: usize) -> bool {
        for local in self.graph.locals(place).to_vec() {
            let of = self.machine.store.type_of(local);
            if !self.is_eliminable(local) || !of.scalars().is_infinite() || self.graph.degree_bound(local) > 64 {
                continue;
            }
            let places = self.graph.atoms_of(local);
            let escapes = |place: &usize| match self.graph.atom(*place) {
                Some(Literal::Not(inner)) => self.machine.store.is_normal(inner) && rules_out_one(inner, local),
                Some(Literal::Linear(linear)) => {
                    let numbers = self.machine.store.type_of(local).is_numeric() && self.is_canonical(*place);
                    numbers && !linear.has_inside_operation(local) && linear.values.complement().as_points().is_some()
                }
                _ => false,
            };
            if places.iter().all(|place| escapes(place) && !self.is_frozen(*place)) {
                self.note(place, local);
                places.into_iter().for_each(|place| self.remove(place));
                break;
            }
        }
        true
    }
}

/// Whether the negation's body is true for at most one constant value of the variable.
fn rules_out_one(negation: &Negation, var: Var) -> bool {
    negation.equations().any(|(left, right)| left.as_var() == Some(var) || right.mentions(|other| other == var))
}

fn substitute(linear: &Linear, local: Var, solution: &Sum, written: Option<&Term>) -> Sum {
    let mut sum = Sum::zero();
    for (key, coefficient) in &linear.form {
        match key {
            Term::Var(var) if *var == local => sum.add(solution, coefficient),
            _ => sum
                .form
                .push((key.substitute(&mut |var| written.filter(|_| var == local).cloned()), coefficient.clone())),
        }
    }
    sum.gather();
    sum
}
