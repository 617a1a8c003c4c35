//! Bindings and types of variables, with a trail.
//!
//! Negations nest in levels. A variable is local at its own level. Binding or narrowing one of an
//! outer level is an assumption: the body is simplified under it, and it is then taken back.
//! At level zero the assumptions are the answer.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::linear::Form;
use super::literal::{Literal, Negation};
use super::solver::Solver;
use super::trace::Trace;
use crate::term::{Budget, Rebuilt, Result, Term, Var, VarSet, deep, shared_address};
use crate::types::{Line, Type};

/// What a left-to-right run knows about a local, given ground globals.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fixity {
    Free,
    /// It is ground by this point of the run.
    Settled,
    /// It stands in an assumed equation, so it is as good as global.
    Pinned,
}

#[derive(Clone)]
struct Cell {
    value: Option<Term>,
    of: Type,
    changed_at: u64,
    level: u32,
    /// The innermost level that has assumed a type for it.
    assumed_at: u32,
    fixity: Fixity,
    solver: Option<Solver>,
    /// Whether it has stood in anything but an arithmetic constraint.
    has_other_use: bool,
}

enum Undo {
    Bound(Var, u64),
    Narrowed(Var, Type, u32, u64),
    Fixed(Var, Fixity),
    Learnt(Box<(Form, Option<Line>)>),
}

#[derive(Clone, Copy)]
pub struct Mark(usize, usize);

/// The bet that a goal is wholly arithmetic, so that its globals may be taken for numbers.
#[derive(Default)]
pub struct Presumption {
    /// The globals so taken, each with the type that it had.
    pub numbers: FxHashMap<Var, Type>,
    pub lost: bool,
}

#[derive(Default)]
pub struct Store {
    cells: Vec<Cell>,
    trail: Vec<Undo>,
    assumed: Vec<Var>,
    /// What posted constraints say of linear forms.
    facts: FxHashMap<Form, Line>,
    clock: u64,
    pub budget: Budget,
    pub trace: Trace,
    /// Whether CLP(FD) is in use, so that a disjunction may go to it.
    pub uses_integers: bool,
    pub level: u32,
    pub presumption: Option<Presumption>,
    /// Type tests that bindings have left for the caller to make.
    pub obligations: Vec<Literal>,
}

impl Store {
    fn cell(&self, var: Var) -> &Cell {
        &self.cells[var as usize]
    }

    pub fn reserve(&mut self, count: usize) {
        while self.cells.len() < count {
            self.fresh(Type::ANY);
        }
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// A new variable of the current level.
    pub fn fresh(&mut self, of: Type) -> Var {
        let (level, fixity) = (self.level, Fixity::Free);
        self.cells.push(Cell {
            value: None,
            of,
            changed_at: 0,
            level,
            assumed_at: 0,
            fixity,
            solver: None,
            has_other_use: false,
        });
        self.cells.len() as Var - 1
    }

    pub fn fresh_term(&mut self) -> Term {
        Term::Var(self.fresh(Type::ANY))
    }

    /// The resolved term with fresh variables for some of its own, and those fresh ones.
    pub fn renamed(&mut self, term: &Term, vars: &[Var]) -> (Term, Vec<(Var, Type)>) {
        let fresh: Vec<(Var, Type)> = vars.iter().map(|_| (self.fresh(Type::ANY), Type::ANY)).collect();
        let map: FxHashMap<Var, Var> = vars.iter().copied().zip(fresh.iter().map(|(var, _)| *var)).collect();
        (self.resolve(term).substitute(&mut |var| map.get(&var).copied().map(Term::Var)), fresh)
    }

    pub fn fresh_global(&mut self) -> Var {
        let var = self.fresh(Type::ANY);
        self.cells[var as usize].level = 0;
        var
    }

    /// Gives a variable a type that backtracking leaves alone.
    pub fn reset_type(&mut self, var: Var, of: Type) {
        self.cells[var as usize].of = of;
    }

    /// Gives a variable a value that backtracking leaves alone.
    pub fn preset(&mut self, var: Var, value: Term) {
        self.cells[var as usize].value = Some(value);
    }

    /// Makes a variable a local of the current level. One with a finite type takes its values first.
    pub fn adopt(&mut self, var: Var, of: &Type) -> Result<()> {
        let fixity = if of.is_finite(&self.budget)? { Fixity::Settled } else { Fixity::Free };
        self.touch(var);
        let cell = &mut self.cells[var as usize];
        (cell.level, cell.of, cell.fixity) = (self.level, of.clone(), fixity);
        cell.has_other_use |= !of.is_any();
        if fixity == Fixity::Settled {
            self.bind_if_single(var);
        }
        Ok(())
    }

    /// Makes the negation's locals the store's.
    pub fn enter(&mut self, leaf: &Negation) -> Result<Mark> {
        let mark = self.mark();
        self.level += 1;
        leaf.locals.iter().try_for_each(|(var, of)| self.adopt(*var, of))?;
        Ok(mark)
    }

    /// Takes back all that was done since [`Store::enter`].
    pub fn leave(&mut self, mark: Mark) {
        self.undo(mark);
        self.level -= 1;
    }

    pub fn clock(&self) -> u64 {
        self.clock
    }

    /// Stamps a change, and returns the stamp before.
    fn touch(&mut self, var: Var) -> u64 {
        self.clock += 1;
        std::mem::replace(&mut self.cells[var as usize].changed_at, self.clock)
    }

    pub fn changed_since(&self, var: Var, clock: u64) -> bool {
        self.cell(var).changed_at > clock
    }

    pub fn is_normal(&self, negation: &Negation) -> bool {
        negation.normal_at.is_some_and(|clock| negation.globals.iter().all(|var| !self.changed_since(*var, clock)))
    }

    pub fn mark(&self) -> Mark {
        Mark(self.trail.len(), self.assumed.len())
    }

    pub fn has_changed(&self, since: Mark) -> bool {
        self.changes(since).next().is_some()
    }

    /// The variables bound or narrowed since the mark, with repeats.
    pub fn changes(&self, since: Mark) -> impl Iterator<Item = Var> {
        self.trail[since.0..].iter().filter_map(|undo| match undo {
            Undo::Bound(var, _) | Undo::Narrowed(var, ..) => Some(*var),
            _ => None,
        })
    }

    /// Those of them that are not local.
    pub fn assumptions(&self, since: Mark) -> &[Var] {
        &self.assumed[since.1..]
    }

    pub fn undo(&mut self, mark: Mark) {
        self.assumed.truncate(mark.1);
        self.obligations.clear();
        for undo in self.trail.drain(mark.0..).rev() {
            match undo {
                Undo::Bound(var, stamp) => {
                    let cell = &mut self.cells[var as usize];
                    (cell.value, cell.changed_at) = (None, stamp);
                }
                Undo::Narrowed(var, of, assumed_at, stamp) => {
                    let cell = &mut self.cells[var as usize];
                    (cell.of, cell.assumed_at, cell.changed_at) = (of, assumed_at, stamp);
                }
                Undo::Fixed(var, fixity) => self.cells[var as usize].fixity = fixity,
                Undo::Learnt(fact) => drop(match *fact {
                    (form, Some(line)) => self.facts.insert(form, line),
                    (form, None) => self.facts.remove(&form),
                }),
            }
        }
    }

    pub fn value(&self, var: Var) -> Option<&Term> {
        self.cell(var).value.as_ref()
    }

    pub fn type_of(&self, var: Var) -> &Type {
        &self.cell(var).of
    }

    pub fn solver(&self, var: Var) -> Option<Solver> {
        self.cell(var).solver
    }

    pub fn is_local(&self, var: Var) -> bool {
        self.level > 0 && self.cell(var).level == self.level
    }

    /// Whether it is a local that may be unbound at this point of a left-to-right run.
    pub fn is_free(&self, var: Var) -> bool {
        self.is_local(var) && self.cell(var).fixity == Fixity::Free
    }

    /// Whether it is a local that the globals do not fix.
    pub fn is_open(&self, var: Var) -> bool {
        self.is_local(var) && self.cell(var).fixity != Fixity::Pinned
    }

    pub fn fix(&mut self, var: Var, fixity: Fixity) {
        if self.is_local(var) && self.cell(var).fixity < fixity {
            self.trail.push(Undo::Fixed(var, std::mem::replace(&mut self.cells[var as usize].fixity, fixity)));
        }
    }

    pub fn fact(&self, form: &Form) -> Option<&Line> {
        if self.facts.is_empty() { None } else { self.facts.get(form) }
    }

    pub fn facts(&self) -> impl Iterator<Item = (&Form, &Line)> {
        self.facts.iter()
    }

    pub fn learn(&mut self, form: &Form, values: &Line) {
        let values = self.fact(form).map_or_else(|| values.clone(), |known| known.and(values));
        let earlier = self.facts.insert(form.clone(), values);
        self.trail.push(Undo::Learnt(Box::new((form.clone(), earlier))));
    }

    #[inline]
    pub fn walk<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Term::Var(var) = term
            && let Some(value) = self.value(*var)
        {
            term = value;
        }
        term
    }

    /// The term with all bindings applied.
    pub fn resolve(&self, term: &Term) -> Term {
        fn value(store: &Store, var: Var, done: &mut Rebuilt, values: &mut FxHashMap<Var, Term>) -> Option<Term> {
            let bound = store.walk(store.value(var)?);
            if bound.is_ground() || bound.as_var().is_some() {
                return Some(bound.clone());
            }
            if let Some(known) = values.get(&var) {
                return Some(known.clone());
            }
            let rebuilt = deep(|| bound.rebuilt(done, &mut |var, done| value(store, var, done, values)));
            Some(values.entry(var).or_insert(rebuilt.unwrap_or_else(|| bound.clone())).clone())
        }
        let term = self.walk(term);
        let mut values = FxHashMap::default();
        let mut visits = 0;
        let rebuilt = term.rebuilt(&mut Rebuilt::default(), &mut |var, done| {
            visits += 1;
            value(self, var, done, &mut values)
        });
        self.budget.charge(visits / 8 + values.len() / 2);
        rebuilt.unwrap_or_else(|| term.clone())
    }

    pub fn resolve_literal(&self, literal: &Literal) -> Literal {
        literal.map(false, &mut |term| self.resolve(term))
    }

    /// Visits the unbound variables of a term, through the bindings.
    pub fn each_unbound(&self, term: &Term, visit: &mut impl FnMut(Var)) {
        let mut followed = FxHashSet::default();
        let mut pending: SmallVec<[&Term; 8]> = smallvec![term];
        while let Some(term) = pending.pop() {
            term.each_var(&mut |var| match self.value(var) {
                None => visit(var),
                Some(value) if !value.is_ground() && followed.insert(var) => pending.push(value),
                Some(_) => {}
            });
        }
        self.budget.charge(followed.len() / 8);
    }

    pub fn each_unbound_in(&self, literal: &Literal, visit: &mut impl FnMut(Var)) {
        literal.each_var(&mut |var| match self.value(var) {
            None => visit(var),
            Some(value) => self.each_unbound(value, visit),
        });
    }

    /// The locals of the term that a run may find unbound.
    pub fn free_locals(&self, term: &Term) -> Vec<Var> {
        let mut free = VarSet::default();
        self.each_unbound(term, &mut |var| {
            if self.is_free(var) {
                free.add(var);
            }
        });
        free.into_vec()
    }

    pub fn any_mentions<'a>(&self, literals: impl IntoIterator<Item = &'a Literal>, vars: &VarSet) -> bool {
        !vars.as_slice().is_empty()
            && literals.into_iter().any(|literal| {
                let mut found = false;
                self.each_unbound_in(literal, &mut |var| found |= vars.contains(var));
                found
            })
    }

    /// Whether some global has been taken for a number, on a bet that is still open.
    pub fn presumes(&self) -> bool {
        self.presumption.as_ref().is_some_and(|presumption| !presumption.lost && !presumption.numbers.is_empty())
    }

    /// Notes that the goal does more than arithmetic.
    pub fn lose_presumption(&mut self) {
        if let Some(presumption) = &mut self.presumption {
            presumption.lost = true;
        }
    }

    fn assume(&mut self, var: Var) {
        if self.is_local(var) {
            return;
        }
        self.assumed.push(var);
        let cell = &self.cells[var as usize];
        if let Some(presumption) = &mut self.presumption
            && !presumption.lost
            && cell.level == 0
        {
            presumption.lost = !cell.of.is_numeric();
        }
    }

    pub fn note_solver(&mut self, var: Var, solver: Solver) {
        let known = &mut self.cells[var as usize].solver;
        *known = Some(known.map_or(solver, |known| known.min(solver)));
    }

    pub fn note_other_use(&mut self, term: &Term) {
        let mut vars = SmallVec::<[Var; 4]>::new();
        self.each_unbound(term, &mut |var| vars.push(var));
        vars.into_iter().for_each(|var| self.cells[var as usize].has_other_use = true);
    }

    /// The solver of an unbound variable that has stood only in constraints.
    pub fn only_solver(&self, var: Var) -> Option<Solver> {
        let cell = self.cell(var);
        cell.solver.filter(|_| !cell.has_other_use && cell.value.is_none())
    }

    /// Requires a variable to be a number of the solver.
    pub fn guard(&mut self, var: Var, solver: Solver) -> Result<bool> {
        self.note_solver(var, solver);
        let cell = &mut self.cells[var as usize];
        if cell.of.is_integral() || solver != Solver::Integers && cell.of.is_numeric() {
            return Ok(true);
        }
        if let Some(presumption) = &mut self.presumption
            && !presumption.lost
            && cell.level == 0
        {
            let numbers = cell.of.and(solver.numbers());
            presumption.lost = cell.assumed_at > 0 || numbers.is_empty_within(&self.budget)?;
            if !presumption.lost {
                presumption.numbers.entry(var).or_insert(std::mem::replace(&mut cell.of, numbers));
                return Ok(true);
            }
        }
        self.narrow(var, solver.numbers())
    }

    /// Narrows an unbound variable, and says whether any value is left.
    pub fn narrow(&mut self, var: Var, to: &Type) -> Result<bool> {
        self.narrow_as(var, to, false)
    }

    /// An implied narrowing follows from what is assumed already, so it is no assumption itself.
    fn narrow_as(&mut self, var: Var, to: &Type, implied: bool) -> Result<bool> {
        let known = self.type_of(var);
        self.budget.charge(known.scalars().integers.cut_count() / 32 + known.width());
        if !(known.is_any() && to.has_no_compounds()) && known.is_subtype_within(to, &self.budget)? {
            return Ok(true);
        }
        let covers = known.is_any() || !to.has_no_compounds() && to.is_subtype_within(known, &self.budget)?;
        let narrower = if covers { to.clone() } else { known.and(to) };
        if narrower.is_empty_within(&self.budget)? {
            return Ok(false);
        }
        let mut assumed_at = self.cell(var).assumed_at;
        if !implied {
            self.assume(var);
            assumed_at = self.level;
        }
        let cell = &mut self.cells[var as usize];
        let earlier = (std::mem::replace(&mut cell.of, narrower), std::mem::replace(&mut cell.assumed_at, assumed_at));
        let stamp = self.touch(var);
        self.trail.push(Undo::Narrowed(var, earlier.0, earlier.1, stamp));
        if self.is_local(var) || self.level == 0 {
            self.bind_if_single(var);
        }
        Ok(true)
    }

    fn bind_if_single(&mut self, var: Var) {
        let of = self.type_of(var);
        if of.has_no_compounds()
            && !of.scalars().integers.is_all()
            && let Some(only) = of.scalars().values(1).and_then(|mut values| values.pop())
        {
            self.set(var, only);
        }
    }

    /// Binds a variable with no check of its type.
    pub fn set(&mut self, var: Var, value: Term) {
        self.assume(var);
        self.cells[var as usize].value = Some(value);
        let stamp = self.touch(var);
        self.trail.push(Undo::Bound(var, stamp));
    }

    fn fixity(&self, var: Var) -> Fixity {
        if self.is_local(var) { self.cell(var).fixity } else { Fixity::Pinned }
    }

    /// Binds an unbound variable to a walked term other than itself.
    fn bind(&mut self, var: Var, value: Term) -> Result<bool> {
        let (of, fixity) = (self.type_of(var).clone(), self.fixity(var));
        if let Some(presumption) = self.presumption.as_mut().filter(|presumption| !presumption.numbers.is_empty()) {
            let narrows = value.as_var().is_some_and(|other| presumption.numbers.contains_key(&other));
            presumption.lost |= presumption.numbers.contains_key(&var) || narrows && !of.is_any() && !of.is_numeric();
        }
        self.cells[var as usize].has_other_use = true;
        if let Term::Var(other) = value {
            self.cells[other as usize].has_other_use |= !self.is_local(other) || !self.is_local(var);
            let implied = self.level > 0 && !self.is_local(var) && self.cell(var).assumed_at < self.level;
            self.fix(other, fixity);
            if let Some(solver) = self.cell(var).solver {
                self.cells[other as usize].solver.get_or_insert(solver);
            }
            self.set(var, value);
            return self.narrow_as(other, &of, implied);
        }
        if value.is_ground() {
            let member = of.contains(&value)?;
            if member {
                self.set(var, value);
            }
            return Ok(member);
        }
        let mut inside = SmallVec::<[Var; 8]>::new();
        self.each_unbound(&value, &mut |var| inside.push(var));
        if inside.contains(&var) {
            return Ok(false);
        }
        for part in inside {
            self.cells[part as usize].has_other_use |= !self.is_local(part);
            self.fix(part, fixity);
        }
        if !of.is_any() {
            self.obligations.push(Literal::Typed(value.clone(), of));
        }
        self.set(var, value);
        Ok(true)
    }

    /// Unifies finite trees. Inner and newer variables are bound first.
    pub fn unify(&mut self, left: &Term, right: &Term) -> Result<bool> {
        let mut pending = SmallVec::<[(Term, Term); 4]>::new();
        let mut met = FxHashSet::default();
        let mut pair = (self.walk(left).clone(), self.walk(right).clone());
        loop {
            let unified = match pair {
                (Term::Var(a), Term::Var(b)) if a == b => true,
                (Term::Var(a), Term::Var(b)) if (self.cell(a).level, a) < (self.cell(b).level, b) => {
                    self.bind(b, Term::Var(a))?
                }
                (Term::Var(var), value) | (value, Term::Var(var)) => self.bind(var, value)?,
                (a, b) if a.is_ground() && b.is_ground() => a == b,
                (Term::Compound(a), Term::Compound(b)) => {
                    let addresses = (Arc::as_ptr(&a) as usize, Arc::as_ptr(&b) as usize);
                    // Small nodes too can be shared exponentially, through bindings.
                    let remember = pending.len() > 8 || shared_address(&a).is_some();
                    let same = a.same_functor(&b);
                    if same && addresses.0 != addresses.1 && (!remember || met.insert(addresses)) {
                        pending.extend(a.args().iter().cloned().zip(b.args().iter().cloned()).rev());
                    }
                    same
                }
                _ => false,
            };
            match pending.pop() {
                Some((a, b)) if unified => pair = (self.walk(&a).clone(), self.walk(&b).clone()),
                _ => return Ok(unified),
            }
        }
    }

    /// The verdict on a resolved term's membership, if its variables' types give one.
    pub fn judge(&self, term: &Term, of: &Type) -> Result<Option<bool>> {
        of.judge(term, &|var| self.type_of(var).clone(), &self.budget)
    }

    /// The members of a type, if there are at most `limit`.
    pub fn values(&self, of: &Type, limit: usize) -> Result<Option<Vec<Term>>> {
        of.values_within(limit, &self.budget)
    }
}
