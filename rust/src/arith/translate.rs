//! Reads literals as a formula for the decision procedures.
//!
//! Each variable must be known to be a number, and a local must range over all integers or all reals of
//! a line. Whatever is in doubt is refused, and stays with the search.

use rustc_hash::FxHashMap;

use super::decide::{Formula, Kind, Meter, Polynomial, Sum, Unknown};
use super::problem::Problem;
use super::project::line_of;
use crate::formula::{Form, Linear, Literal, Negation, Solver, Store};
use crate::term::{Number, Term, Var, deep};
use crate::types::{Line, Type};

/// Why a literal is no formula.
pub enum Refusal {
    /// It could be one, were these variables not quantified.
    NonlinearIn(Vec<Var>),
    Other,
}

pub type Translated<T> = Result<T, Refusal>;

/// A quantified variable. One that has no type gets its unknown, and so its kind, from its first constraint.
struct Quantified {
    of: Type,
    unknown: Option<Unknown>,
}

pub struct Translation<'a> {
    pub(super) store: &'a Store,
    pub(super) meter: &'a Meter,
    pub problem: Problem,
    quantified: FxHashMap<Var, Quantified>,
    /// The unknowns that the present constraint needs for its operations, each with its definition.
    pub(super) named: Vec<(Unknown, Formula)>,
    /// Whether the guard of a partial operation is known to hold, as it does beside the stuck literal itself.
    pub is_guarded: bool,
}

impl<'a> Translation<'a> {
    pub fn new(store: &'a Store, meter: &'a Meter) -> Translation<'a> {
        let (problem, quantified, named) = Default::default();
        Translation { store, meter, problem, quantified, named, is_guarded: false }
    }

    pub fn is_quantified(&self, var: Var) -> bool {
        self.quantified.contains_key(&var)
    }

    /// That some values of the locals, within their types, make the body true.
    pub fn exists(
        &mut self,
        locals: &[(Var, Type)],
        body: impl FnOnce(&mut Self) -> Translated<Formula>,
    ) -> Translated<Formula> {
        let mut quantify =
            |(var, of): &(Var, Type)| self.quantified.insert(*var, Quantified { of: of.clone(), unknown: None });
        let shadowed: Vec<_> = locals.iter().map(&mut quantify).collect();
        let body = body(self);
        let (mut unknowns, mut parts) = (Vec::new(), Vec::new());
        for ((var, of), outer) in locals.iter().zip(shadowed) {
            let own = self.quantified.remove(var);
            self.quantified.extend(outer.map(|outer| (*var, outer)));
            if let Some(unknown) = own.and_then(|own| own.unknown) {
                let values = if of.is_any() { Some(Line::all()) } else { line_of(of) };
                parts.push(values.map(|values| self.problem.space.within(&Sum::of(unknown), &values)));
                unknowns.push(unknown);
            }
        }
        let parts = parts.into_iter().chain([Some(body?)]).collect::<Option<Vec<_>>>().ok_or(Refusal::Other)?;
        Ok(Formula::exists(unknowns, Formula::all(parts)))
    }

    /// The formula that says that a conjunction has this truth.
    pub fn conjunction(&mut self, literals: &[Literal], truth: bool) -> Translated<Formula> {
        let parts = literals.iter().map(|literal| self.literal(literal, truth)).collect::<Translated<Vec<_>>>()?;
        Ok(if truth { Formula::all(parts) } else { Formula::any(parts) })
    }

    pub fn literal(&mut self, literal: &Literal, truth: bool) -> Translated<Formula> {
        self.meter.spend(4).map_err(|_| Refusal::Other)?;
        let signed = |formula: Formula| if truth { formula } else { formula.negated() };
        match literal {
            Literal::Atom(_) => Err(Refusal::Other),
            Literal::Linear(linear) => self.linear(linear, truth),
            Literal::Typed(term, of) => self.typed(term, of).map(signed),
            Literal::Equal(left, right) => {
                let difference = self.exact_number(left)?.minus(&self.exact_number(right)?);
                Ok(signed(self.problem.space.within(&difference, &Line::point(Number::ZERO))))
            }
            Literal::Product(product) => {
                self.note_solver(product.solver);
                self.problem.has_products = true;
                let mut factor =
                    |term| Ok(Polynomial::of_sum(&self.number(term, product.solver)?, &self.problem.space));
                let [a, b, result] = product.args.each_ref().map(&mut factor);
                let zero = a?.times(&b?, self.meter).map_err(|_| Refusal::Other)?.plus(&Number::MINUS_ONE, &result?);
                Ok(signed(zero.within(&Line::point(Number::ZERO), &mut self.problem.space)))
            }
            Literal::Or(cases) => self.nested(|own| {
                let cases = cases.iter().map(|case| own.conjunction(case, truth)).collect::<Translated<Vec<_>>>()?;
                Ok(if truth { Formula::any(cases) } else { Formula::all(cases) })
            }),
            Literal::Not(negation) => self.nested(|own| own.negation(negation, truth)),
        }
    }

    fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Translated<Formula>) -> Translated<Formula> {
        let is_guarded = std::mem::take(&mut self.is_guarded);
        let formula = deep(|| inner(self));
        self.is_guarded = is_guarded;
        formula
    }

    pub fn negation(&mut self, negation: &Negation, truth: bool) -> Translated<Formula> {
        if negation.locals.is_empty() {
            return self.conjunction(&negation.body, !truth);
        }
        let solvable = self.exists(&negation.locals, |own| own.conjunction(&negation.body, true))?;
        Ok(if truth { solvable.negated() } else { solvable })
    }

    fn note_solver(&mut self, solver: Solver) {
        if solver != Solver::Integers {
            self.problem.real_solver = Some(self.problem.real_solver.map_or(solver, |known| known.with(solver)));
        }
    }

    /// What the store has learnt of a form.
    pub fn fact(&mut self, form: &Form, values: &Line) -> Option<Formula> {
        let is_plain = form.iter().all(|(key, _)| key.as_var().is_some());
        let real_solver = self.problem.real_solver;
        let solver = if is_plain { Solver::Own } else { Solver::Integers };
        let formula = self.linear(&Linear { form: form.clone(), values: values.clone(), solver }, true);
        self.problem.real_solver = real_solver;
        formula.ok()
    }

    fn linear(&mut self, linear: &Linear, truth: bool) -> Translated<Formula> {
        self.note_solver(linear.solver);
        self.named.clear();
        let mut sum = Sum::constant(Number::ZERO);
        for (key, factor) in &linear.form {
            let is_operation = linear.solver == Solver::Integers && matches!(key, Term::Compound(_));
            sum =
                sum.plus(factor, &if is_operation { self.expression(key)? } else { self.number(key, linear.solver)? });
            self.meter.spend(2 + sum.form.len() / 4).map_err(|_| Refusal::Other)?;
        }
        let constraint =
            self.problem.space.within(&sum, &if truth { linear.values.clone() } else { linear.values.complement() });
        let (unknowns, definitions): (Vec<_>, Vec<_>) = self.named.drain(..).unzip();
        Ok(Formula::exists(unknowns, Formula::all(definitions.into_iter().chain([constraint]))))
    }

    fn type_of(&self, var: Var) -> &Type {
        self.quantified.get(&var).map_or_else(|| self.store.type_of(var), |quantified| &quantified.of)
    }

    /// The store knows nothing of a quantified variable, though another use of its number may have left a value there.
    fn walk<'t>(&self, mut term: &'t Term) -> &'t Term
    where
        'a: 't,
    {
        while let Term::Var(var) = term
            && let Some(value) = self.store.value(*var).filter(|_| !self.is_quantified(*var))
        {
            term = value;
        }
        term
    }

    /// A variable or a constant in a constraint of this solver.
    pub(super) fn number(&mut self, term: &Term, solver: Solver) -> Translated<Sum> {
        let is_integer = solver == Solver::Integers;
        let var = match self.walk(term) {
            Term::Var(var) => *var,
            Term::Float(_) if is_integer => return Err(Refusal::Other),
            other => {
                return other
                    .value()
                    .filter(|n| n.is_integer() || !is_integer)
                    .map(Sum::constant)
                    .ok_or(Refusal::Other);
            }
        };
        let of = self.type_of(var);
        let kind = match of {
            _ if of.is_integral() || is_integer && of.is_any() => Kind::Integer,
            _ if !is_integer && (of.is_numeric() || of.is_any()) => Kind::Real,
            _ => return Err(Refusal::Other),
        };
        let Problem { space, unknowns, terms, known, .. } = &mut self.problem;
        let unknown = match (self.quantified.get_mut(&var), unknowns.get(&Term::Var(var))) {
            (Some(quantified), _) => *quantified.unknown.get_or_insert_with(|| space.fresh(kind.clone())),
            (None, Some(unknown)) => *unknown,
            (None, None) if self.store.type_of(var).is_any() => return Err(Refusal::Other),
            (None, None) => {
                let unknown = space.fresh(kind.clone());
                known.push(space.within(&Sum::of(unknown), &self.store.type_of(var).scalars().covering_line()));
                unknowns.insert(Term::Var(var), unknown);
                terms.insert(unknown, Term::Var(var));
                unknown
            }
        };
        if *space.kind(unknown) == kind { Ok(Sum::of(unknown)) } else { Err(Refusal::Other) }
    }

    /// A side of an equation. Unification compares by value only where there are no floats.
    fn exact_number(&mut self, term: &Term) -> Translated<Sum> {
        match self.walk(term) {
            Term::Var(var) if self.type_of(*var).scalars().floats.is_empty() => self.number(term, Solver::Own),
            Term::Number(n) => Ok(Sum::constant(n.clone())),
            _ => Err(Refusal::Other),
        }
    }

    /// A type test on a number, if it goes by value alone.
    fn typed(&mut self, term: &Term, of: &Type) -> Translated<Formula> {
        let known = self.walk(term).as_var().map(|var| self.type_of(var)).filter(|known| known.is_numeric());
        let known = known.ok_or(Refusal::Other)?;
        let values = if known.is_integral() {
            of.scalars().integers.clone()
        } else {
            self.meter.spend(40).map_err(|_| Refusal::Other)?;
            let members = known.scalars().and(of.scalars());
            let values = members.covering_line();
            if known.scalars().and(Type::reals(&values).scalars()) != members {
                return Err(Refusal::Other);
            }
            values
        };
        let sum = self.number(term, Solver::Own)?;
        Ok(self.problem.space.within(&sum, &values))
    }
}
