//! A formula for the decision procedures, with what its unknowns stand for, and the way back to literals.

use rustc_hash::FxHashMap;

use super::decide::{self, Constraint, Formula, Kind, Space, Unknown};
use crate::formula::{Linear, Literal, Negation, Product, Solver, Store, Sum};
use crate::term::{Term, deep};
use crate::types::{EXACT, Line, Type};

#[derive(Default)]
pub struct Problem {
    pub space: Space,
    /// The free unknowns: variables, and operations on them.
    pub unknowns: FxHashMap<Term, Unknown>,
    pub terms: FxHashMap<Unknown, Term>,
    /// What is known of the free unknowns.
    pub known: Vec<Formula>,
    /// The solver of the constraints that are not CLP(FD)'s.
    pub real_solver: Option<Solver>,
    pub has_products: bool,
}

impl Problem {
    pub fn context(&self) -> Formula {
        Formula::all(self.known.iter().cloned())
    }

    /// Whether all of it is for CLP(FD).
    pub fn is_of_integers(&self, store: &Store) -> bool {
        store.uses_integers
            && self.real_solver.is_none()
            && self.terms.keys().all(|unknown| self.space.is_integer(*unknown))
    }

    /// Whether there is a solver for the constraint. Only CLP(FD) has remainders.
    pub fn can_write(&self, store: &Store, constraint: &Constraint) -> bool {
        let is_operation = |unknown| match self.space.kind(unknown) {
            Kind::Monomial(_) => false,
            _ => self.terms.get(&unknown).is_none_or(|term| term.as_var().is_none()),
        };
        self.solver_of(store, constraint) == Solver::Integers
            || !constraint.form.iter().any(|(unknown, _)| is_operation(*unknown))
    }

    fn solver_of(&self, store: &Store, constraint: &Constraint) -> Solver {
        let Some(real) = self.real_solver else {
            let suits_integers = store.uses_integers && self.space.is_integral(&constraint.form);
            return if suits_integers { Solver::Integers } else { Solver::Own };
        };
        let is_of_integers = |unknown: &Unknown| {
            self.terms.get(unknown).and_then(Term::as_var).is_none_or(|var| store.solver(var) == Some(Solver::Integers))
        };
        let has_monomial =
            constraint.form.iter().any(|(unknown, _)| matches!(self.space.kind(*unknown), Kind::Monomial(_)));
        let support = self.space.support([constraint]);
        match support.iter().filter(|unknown| is_of_integers(unknown)).count() {
            0 => real,
            all if all == support.len() && !has_monomial && self.space.is_integral(&constraint.form) => {
                Solver::Integers
            }
            _ => Solver::Own,
        }
    }

    /// The literals whose conjunction is a formula with no quantifier. Monomials become new locals.
    pub fn literals(&self, store: &mut Store, formula: &Formula) -> Vec<Literal> {
        let mut writer = Writer { problem: self, store, products: Vec::new() };
        let literals = writer.conjunction(formula);
        writer.products.into_iter().map(|product| Literal::Product(Box::new(product))).chain(literals).collect()
    }

    /// The negation of a linear formula on globals, in normal form.
    pub fn leaf(&self, store: &mut Store, formula: &Formula) -> Negation {
        let (mut assumed, mut rest) = (Vec::new(), Vec::new());
        for literal in self.literals(store, formula) {
            match &literal {
                Literal::Linear(linear) if linear.form.len() == 1 && linear.operations().next().is_none() => {
                    let key = &linear.form[0].0;
                    let known = key.as_var().map_or(&Type::ANY, |var| store.type_of(var));
                    let values = if known.is_integral() { Type::integers } else { Type::reals }(&linear.values);
                    assumed.push(Literal::Typed(key.clone(), known.and(&values)));
                }
                _ => rest.push(literal),
            }
        }
        let assumptions = assumed.len();
        assumed.extend(rest);
        Negation { assumptions, normal_at: Some(store.clock()), ..Negation::new(Vec::new(), assumed) }
    }
}

struct Writer<'a> {
    problem: &'a Problem,
    store: &'a mut Store,
    products: Vec<Product>,
}

impl Writer<'_> {
    fn conjunction(&mut self, formula: &Formula) -> Vec<Literal> {
        let mut literal = |part: &Formula| match part {
            Formula::In(constraint) => Literal::Linear(Box::new(self.linear(constraint))),
            _ => Literal::not(Vec::new(), deep(|| self.conjunction(&part.negated()))),
        };
        formula.conjuncts().iter().map(&mut literal).collect()
    }

    fn linear(&mut self, constraint: &Constraint) -> Linear {
        let space = &self.problem.space;
        self.store.budget.charge(1 + constraint.form.len());
        let mut values = constraint.values.clone();
        if space.is_integral(&constraint.form) {
            // `X mod 2 #= 0` is plainer than `X mod 2 #< 1`.
            let range = space.range(&constraint.form).unwrap_or_else(Line::all);
            let (inside, outside) = (values.and(&range).tight(), range.minus(&values).tight());
            values = match (inside.as_point(), outside.as_point()) {
                (Some(_), _) => inside,
                (_, Some(_)) => outside.complement().tight(),
                _ => values.tight(),
            };
        }
        let mut sum = self.sum(&decide::Sum::of_form(&constraint.form));
        sum.gather();
        if sum.form[0].1.is_negative() {
            (sum, values) = (sum.scaled(&(-1).into()), values.mirrored());
        }
        sum.within(&values, self.problem.solver_of(self.store, constraint))
    }

    fn sum(&mut self, sum: &decide::Sum) -> Sum {
        let form = sum.form.iter().map(|(unknown, factor)| (self.term(*unknown), factor.clone())).collect();
        Sum { form, constant: sum.constant.clone() }
    }

    fn term(&mut self, unknown: Unknown) -> Term {
        let problem = self.problem;
        match problem.space.kind(unknown) {
            Kind::Remainder(dividend, modulus) => {
                Term::app("mod", [self.sum(dividend).to_term(), Term::Number(modulus.clone())])
            }
            Kind::Monomial(powers) => {
                let factors: Vec<Term> = powers.iter().map(|(base, exponent)| self.power(*base, *exponent)).collect();
                factors.into_iter().reduce(|left, right| self.product(left, right)).unwrap_or(Term::int(1))
            }
            _ => problem.terms[&unknown].clone(),
        }
    }

    fn power(&mut self, base: Unknown, exponent: u32) -> Term {
        if exponent == 1 {
            return self.term(base);
        }
        let half = self.power(base, exponent / 2);
        let (square, base) = (self.product(half.clone(), half), self.term(base));
        if exponent.is_multiple_of(2) { square } else { self.product(square, base) }
    }

    fn product(&mut self, left: Term, right: Term) -> Term {
        if let Some(known) = self.products.iter().find(|product| product.args[0] == left && product.args[1] == right) {
            return known.args[2].clone();
        }
        let result = Term::Var(self.store.fresh(EXACT.clone()));
        let solver = self.problem.real_solver.unwrap_or(Solver::Own);
        self.products.push(Product { args: [left, right, result.clone()], solver });
        result
    }
}
