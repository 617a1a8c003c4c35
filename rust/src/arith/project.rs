//! Eliminates the locals that occur only in constraints, where that needs no case split.

use rustc_hash::{FxHashMap, FxHashSet};

use super::normal_form::{absorb, visit_linear};
use super::product::{exact_roots, range_of_product, squares, visit_product};
use crate::formula::{
    Atom, Branch, Digraph, Form, Linear, Literal, Mark, Negation, Product, Solver, Stay, Store, Sum, Visit,
};
use crate::term::{Number, Result, Term, Var};
use crate::types::{Line, Scalars, Type};

/// An operation is not copied into others past this size.
const LARGEST_OPERATION: u32 = 64;

/// The stuck literals of one branch, while their locals are eliminated.
pub struct Projection<'a> {
    pub(super) store: &'a mut Store,
    branch: &'a mut Branch,
    pub(super) graph: Digraph,
    /// Atoms to be put in canonical form again.
    stale: FxHashSet<usize>,
    changed: bool,
    /// The literals from the first barrier on, if only those before it are worked on.
    set_aside: Vec<Literal>,
    /// Whether locals are eliminated, or only values and bounds passed along.
    eliminates: bool,
}

/// The values of a local that stands only in constraints, if they are just the numbers on a line.
/// For an integer local they are the integers on it.
pub(super) fn values_of(store: &Store, local: Var) -> Option<Line> {
    line_of(store.type_of(local))
}

pub(super) fn line_of(of: &Type) -> Option<Line> {
    if of.is_integral() {
        return Some(of.scalars().integers.tight());
    }
    let line = of.scalars().exact_line().filter(|_| of.is_numeric())?;
    let floats = &of.scalars().floats;
    (floats.is_empty() || floats.minus(&Scalars::reals(&line).floats).is_empty()).then_some(line)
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

/// What one [`Projection::step`] came to.
pub enum Progress {
    Working,
    /// Evaluate this `is/2` or comparison, and hand the result to [`Projection::evaluated`].
    Evaluate(usize, Atom),
    /// The branch has no solution.
    False,
    Done,
}

impl<'a> Projection<'a> {
    /// Starts to eliminate the locals of the branch's stuck literals.
    pub fn eliminating(store: &'a mut Store, branch: &'a mut Branch) -> Projection<'a> {
        store.budget.charge(branch.stuck.len() / 4);
        Projection::new(store, branch, Vec::new(), true)
    }

    /// Starts to pass values and bounds through the literals before the first barrier, in the order of their data flow.
    pub fn propagating(store: &'a mut Store, branch: &'a mut Branch) -> Projection<'a> {
        let is_barrier = |literal: &Literal| matches!(literal, Literal::Atom(atom) if atom.stay.is_barrier());
        let rest = branch.stuck.split_off(branch.stuck.iter().position(is_barrier).unwrap_or(branch.stuck.len()));
        Projection::new(store, branch, rest, false)
    }

    fn new(store: &'a mut Store, branch: &'a mut Branch, set_aside: Vec<Literal>, eliminates: bool) -> Projection<'a> {
        let graph = Digraph::new(std::mem::take(&mut branch.stuck), store);
        Projection { store, branch, graph, stale: FxHashSet::default(), changed: false, set_aside, eliminates }
    }

    /// Looks at the next literal on the checklist.
    pub fn step(&mut self) -> Result<Progress> {
        let Some(place) = self.graph.next() else { return Ok(Progress::Done) };
        if self.eliminates && self.is_frozen(place) {
            return Ok(Progress::Working);
        }
        self.store.budget.spend(1)?;
        let mark = self.store.mark();
        if self.stale.remove(&place) || !self.eliminates {
            if let Some(Literal::Atom(atom)) = self.graph.atom(place)
                && atom.stay == Stay::Evaluation
            {
                return Ok(Progress::Evaluate(place, atom.clone()));
            }
            if !self.refresh(place)? {
                return Ok(Progress::False);
            }
        }
        self.check(place, mark)
    }

    /// The store and the branch, for an evaluation to act on.
    pub fn parts(&mut self) -> (&mut Store, &mut Branch) {
        (self.store, self.branch)
    }

    /// Takes in what an evaluation did since `mark`.
    pub fn evaluated(&mut self, place: usize, visit: Visit, mark: Mark) -> Result<Progress> {
        if self.put_back(place, visit)? { self.check(place, mark) } else { Ok(Progress::False) }
    }

    /// Gives the literals back to the branch, and says whether anything changed.
    pub fn finish(self) -> Result<bool> {
        self.branch.stuck = self.graph.into_atoms();
        self.branch.stuck.extend(self.set_aside);
        Ok((self.eliminates && merge_repeats(&mut self.branch.stuck)) | self.changed)
    }

    pub fn is_eliminable(&self, var: Var) -> bool {
        self.store.is_open(var) && !self.branch.frozen.contains(&var)
    }

    pub fn linear(&self, place: usize) -> Option<&Linear> {
        if let Some(Literal::Linear(linear)) = self.graph.atom(place) { Some(linear) } else { None }
    }

    fn is_frozen(&self, place: usize) -> bool {
        !self.branch.frozen.is_empty() && self.graph.locals(place).iter().any(|var| self.branch.frozen.contains(var))
    }

    pub fn add(&mut self, literal: Literal) {
        self.stale.insert(self.graph.len());
        self.graph.add(literal, self.store);
        self.changed = true;
    }

    fn replace(&mut self, place: usize, literal: Literal) {
        self.graph.put(place, literal, self.store);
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
        if let Some(atom) = self.graph.atom(place) {
            self.store.note_rule("projection", atom, &Term::Var(local));
        }
    }

    /// Tries to eliminate a local of a literal that is in canonical form.
    fn check(&mut self, place: usize, mark: Mark) -> Result<Progress> {
        let possible = match self.graph.atom(place).cloned() {
            _ if !self.eliminates => true,
            _ if self.store.has_changed(mark) => {
                self.stale.insert(place);
                self.graph.check(place);
                true
            }
            Some(Literal::Linear(linear)) => self.check_linear(place, &linear)?,
            Some(Literal::Product(product)) => self.check_product(place, &product),
            Some(Literal::Not(inner)) => match &inner.body[..] {
                [Literal::Typed(Term::Var(var), of)] if self.store.is_normal(&inner) => {
                    self.remove(place);
                    self.store.narrow(*var, &of.complement())?
                }
                _ => self.check_disequality(place),
            },
            _ => true,
        };
        self.note_changes(mark);
        Ok(if possible { Progress::Working } else { Progress::False })
    }

    fn note_changes(&mut self, since: Mark) {
        let changes: smallvec::SmallVec<[Var; 4]> = self.store.changes(since).collect();
        for var in changes {
            self.changed = true;
            let is_aliased = self.store.value(var).is_some_and(|value| !value.is_ground());
            for other in self.graph.atoms_of(var) {
                // Until the graph knows of its new variables, one of them would seem to stand alone elsewhere.
                if is_aliased && let Some(literal) = self.graph.take(other) {
                    self.graph.put(other, literal, self.store);
                }
                self.stale.insert(other);
                self.graph.check(other);
            }
        }
    }

    fn refresh(&mut self, place: usize) -> Result<bool> {
        let visit = match self.graph.take(place) {
            Some(Literal::Linear(linear)) => visit_linear(self.store, *linear)?,
            Some(Literal::Product(product)) => visit_product(self.store, *product, self.branch)?,
            other => other.map_or(Visit::Done, Visit::Stay),
        };
        self.put_back(place, visit)
    }

    fn put_back(&mut self, place: usize, visit: Visit) -> Result<bool> {
        match (visit, self.branch.agenda.pop()) {
            (Visit::Fail, _) => return Ok(false),
            (Visit::Stay(literal), _) => self.graph.put(place, literal, self.store),
            (_, Some(replacement @ Literal::Linear(_))) => {
                self.graph.put(place, replacement, self.store);
                self.changed = true;
                return self.refresh(place);
            }
            (_, Some(replacement)) => self.replace(place, replacement),
            (_, None) => self.remove(place),
        }
        Ok(true)
    }

    fn check_linear(&mut self, place: usize, linear: &Linear) -> Result<bool> {
        if let [(Term::Var(var), _)] = linear.form[..] {
            self.remove(place);
            return absorb(self.store, var, linear);
        }
        let mut locals: smallvec::SmallVec<[Var; 4]> = self.graph.locals(place).into();
        locals.retain(|var| {
            self.is_eliminable(*var) && linear.coefficient(*var).is_some() && !linear.has_inside_operation(*var)
        });
        locals.sort_by_key(|var| (linear.coefficient(*var).map(Number::abs), self.graph.degree_bound(*var)));
        let Some(value) = linear.values.as_point() else {
            for local in locals {
                if self.graph.degree_bound(local) <= 8 && self.eliminate_from_inequalities(local)? {
                    break;
                }
            }
            return Ok(true);
        };
        for local in &locals {
            if self.solve(place, linear, value, *local)? {
                return Ok(true);
            }
        }
        self.alias(place, linear, &locals)
    }

    /// `Local = Other` by value is unification, when both are exact.
    fn alias(&mut self, place: usize, linear: &Linear, locals: &[Var]) -> Result<bool> {
        let exact = |var: &Var| self.store.type_of(*var).scalars().floats.is_empty();
        match &linear.form[..] {
            [(Term::Var(a), one), (Term::Var(b), other)]
                if !locals.is_empty()
                    && (one + other).is_zero()
                    && linear.values.as_point().is_some_and(Number::is_zero)
                    && exact(a)
                    && exact(b) =>
            {
                self.remove(place);
                Ok(self.store.unify(&Term::Var(*a), &Term::Var(*b))?)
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
            || self.graph.atom(place).is_some_and(|atom| !atom.mentions(|var| self.store.value(var).is_some()))
    }

    pub fn is_canonical(&self, place: usize) -> bool {
        !self.stale.contains(&place)
    }

    /// Substitutes away a local that the equation defines, and says whether it could.
    fn solve(&mut self, place: usize, equation: &Linear, value: &Number, local: Var) -> Result<bool> {
        let (Some(places), Some(values)) = (self.linear_atoms(local), values_of(self.store, local)) else {
            return Ok(false);
        };
        let (Some(solution), Some(coefficient)) = (equation.solved_for(local, value), equation.coefficient(local))
        else {
            return Ok(false);
        };
        let integer = self.store.type_of(local).is_integral();
        let others = || places.iter().filter(|other| **other != place).filter_map(|other| self.linear(*other));
        let operations = equation.operations().fold(0u32, |size, key| size.saturating_add(key.size()));
        let nested = others().any(|other| other.has_inside_operation(local));
        if integer && !(coefficient.is_unit() && equation.is_integral(self.store))
            || operations > 0 && others().any(|other| other.solver != Solver::Integers)
            || operations > LARGEST_OPERATION && (nested || places.len() > 2)
        {
            return Ok(false);
        }
        self.note(place, local);
        self.remove(place);
        let written = nested.then(|| solution.to_term());
        for other in places {
            if let Some(Literal::Linear(linear)) = self.graph.take(other) {
                self.store.budget.spend(linear.form.len() / 4 + solution.form.len() / 4)?;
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
            let local =
                arg.as_var().filter(|var| self.is_eliminable(*var) && !self.store.type_of(*var).is_integral())?;
            (self.graph.atoms_of(local).len() == 1).then(|| Some((local, values_of(self.store, local)?)))?
        };
        if root == result || other == result {
            return true;
        }
        let within = |arg: &Term, values: Line| Sum::of([(arg.clone(), 1)]).is(&values, product.solver);
        let (local, replacement) = match (lone(result), lone(root)) {
            (Some((local, values)), _) if range_of_product(self.store, product).minus(&values).is_empty() => {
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
            let of = self.store.type_of(local);
            if !self.is_eliminable(local) || !of.scalars().is_infinite() || self.graph.degree_bound(local) > 64 {
                continue;
            }
            let places = self.graph.atoms_of(local);
            let escapes = |place: &usize| match self.graph.atom(*place) {
                Some(Literal::Not(inner)) => self.store.is_normal(inner) && rules_out_one(inner, local),
                Some(Literal::Linear(linear)) => {
                    let numbers = self.store.type_of(local).is_numeric() && self.is_canonical(*place);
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

#[cfg(test)]
mod tests {
    use crate::testing::answers;

    #[test]
    fn an_equation_substitutes_its_local() {
        assert_eq!(answers("", "neg(Y^(Y #= X + 1, Y #> 5))"), "in(X,..(inf,4))");
    }

    #[test]
    fn a_multiple_leaves_a_remainder() {
        assert_eq!(answers("", "neg(K^(X #= 2*K))"), "#\\=(X mod 2,0)");
    }

    #[test]
    fn a_square_leaves_its_sign() {
        assert_eq!(answers("", "neg(R^{R*R = X})"), "{X < 0}");
    }
}
