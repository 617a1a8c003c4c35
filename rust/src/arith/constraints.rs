//! Reads the constraints of each solver as literals.

use super::expression::{Fault, Parsed, Parser, compared_with_zero};
use super::global::is_global_constraint;
use crate::formula::{Atom, Branch, Literal, Product, Solver, Stay, Store, Sum};
use crate::term::{Error, Number, Result, Term, Var, VarSet, deep};
use crate::types::{Cut, Line};

/// A longer `all_different/1` is left to the solver, rather than written out in pairs.
const MOST_DIFFERENT: usize = 64;
const MOST_DIFFERENT_LOCALS: usize = 4;

/// The differences of two sides for which a comparison holds.
pub fn comparison(name: &str) -> Option<Line> {
    let zero = Number::ZERO;
    Some(match name {
        "#=" | "=:=" | "=" => Line::point(zero),
        "#\\=" | "=\\=" => Line::point(zero).complement(),
        "#<" | "<" => Line::ending(Cut::below(zero)),
        "#=<" | "=<" | "<=" => Line::ending(Cut::above(zero)),
        "#>" | ">" => Line::starting(Cut::above(zero)),
        "#>=" | ">=" => Line::starting(Cut::below(zero)),
        _ => return None,
    })
}

fn is_connective(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("#\\", 1) | ("#\\" | "#/\\" | "#\\/" | "#==>" | "#<==" | "#<==>", 2))
}

fn is_integer_comparison(name: &str) -> bool {
    matches!(name, "#=" | "#\\=" | "#<" | "#=<" | "#>" | "#>=")
}

pub fn is_constraint(solver: Solver, name: &str, arity: usize) -> bool {
    match (solver, name, arity) {
        (Solver::Own, "sq", 2) | (Solver::Own, "add" | "mul", 3) => true,
        (Solver::Rationals | Solver::Floats, "{}", 1) => true,
        (Solver::Integers, "in" | "ins", 2) | (Solver::Integers, "all_different" | "all_distinct", 1) => true,
        (Solver::Integers, "sum" | "element", 3) | (Solver::Integers, "scalar_product", 4) => true,
        (Solver::Integers, ..) => {
            arity == 2 && is_integer_comparison(name) || is_connective(name, arity) || is_global_constraint(name, arity)
        }
        _ => false,
    }
}

/// Whether a goal may be arithmetic, by the names in its control constructs alone.
pub fn looks_arithmetic(goal: &Term) -> bool {
    if goal.size() > 1 << 14 {
        return false;
    }
    let mut pending = vec![goal];
    while let Some(goal) = pending.pop() {
        match goal.parts() {
            ("," | ";", [left, right]) => pending.extend([right, left]),
            (":", [_, inner]) => pending.push(inner),
            ("true" | "fail" | "false", []) | ("=" | "neg_forall", [_, _]) | ("neg" | "neg_post", [_] | [_, _]) => {}
            (name, args)
                if [Solver::Integers, Solver::Rationals, Solver::Own]
                    .iter()
                    .any(|it| is_constraint(*it, name, args.len())) => {}
            _ => return false,
        }
    }
    true
}

/// The literal for `sq/2`, `add/3` or `mul/3`.
pub fn own_constraint(name: &str, args: &[Term]) -> Literal {
    let product =
        |args: [&Term; 3]| Literal::Product(Box::new(Product { args: args.map(Term::clone), solver: Solver::Own }));
    match (name, args) {
        ("sq", [root, square]) => product([root, root, square]),
        ("mul", [a, b, c]) => product([a, b, c]),
        _ => Sum::of(args.iter().cloned().zip([1, 1, -1])).equals_zero(Solver::Own),
    }
}

/// Whether CLP(FD)'s own propagation and labeling serve a constraint better than its literals would:
/// it says that many locals differ, or it is a disjunction over the finite locals of a closed goal.
fn suits_labeling(store: &Store, atom: &Atom, literals: &[Literal], variables: &[Var], branch: &Branch) -> bool {
    let mut locals = variables.iter().filter(|var| store.is_open(**var)).peekable();
    if matches!(atom.term.parts().0, "all_different" | "all_distinct") {
        return locals.count() > MOST_DIFFERENT_LOCALS;
    }
    let bounds = |var: Var, literal: &Literal| {
        matches!(literal, Literal::Linear(linear)
            if linear.form.len() == 1 && linear.coefficient(var).is_some() && matches!(linear.values.ends(), (Some(_), Some(_))))
    };
    let is_finite =
        |var: &Var| store.type_of(*var).scalars().is_finite() || branch.stuck.iter().any(|it| bounds(*var, it));
    branch.closed
        && store.level == 1
        && literals.iter().any(|literal| matches!(literal, Literal::Or(_)))
        && locals.peek().is_some()
        && locals.any(is_finite)
        && !may_trip_the_solver(&store.resolve(&atom.term))
}

/// CLP(FD) loses solutions of these operations where the right operand may be negative.
fn may_trip_the_solver(term: &Term) -> bool {
    match term.parts() {
        ("//" | "div" | "^", [_, right]) if !matches!(right, Term::Number(n) if !n.is_negative()) => true,
        (_, args) => crate::term::deep_at(term.depth(), || args.iter().any(may_trip_the_solver)),
    }
}

pub fn read_constraint(
    store: &mut Store,
    atom: &Atom,
    solver: Solver,
    branch: &Branch,
) -> Result<std::result::Result<Vec<Literal>, Stay>> {
    if solver == Solver::Own {
        return Ok(Ok(vec![own_constraint(atom.term.parts().0, atom.term.args())]));
    }
    store.uses_integers |= solver == Solver::Integers;
    let mut parser = Parser::for_keys(store, solver);
    let read = parser.constraint(&atom.term);
    let is_untyped = |var: &&Var| parser.store.is_free(**var) && !parser.store.type_of(**var).is_numeric();
    let untyped = parser.variables.iter().filter(is_untyped);
    let atoms = branch.stuck.iter().take(if branch.atoms > 0 { usize::MAX } else { 0 });
    let atoms = atoms.filter(|literal| matches!(literal, Literal::Atom(atom) if atom.stay != Stay::Evaluation));
    if parser.store.any_mentions(atoms, &untyped.copied().collect::<VarSet>()) {
        return Ok(Err(Stay::Expression));
    }
    let (name, args) = atom.term.parts();
    let may_see_locals = |literal: &Literal| literal.any_atom(&|atom| !looks_arithmetic(&atom.term));
    if is_global_constraint(name, args.len())
        && parser.variables.iter().any(|var| parser.store.is_free(*var))
        && branch.agenda.iter().any(may_see_locals)
        && read.as_ref().is_ok_and(|literals| literals.iter().any(|literal| matches!(literal, Literal::Or(_))))
    {
        // Its cases would bind locals that an impure goal to the right must find unbound.
        return Ok(Err(Stay::Opaque));
    }
    if solver == Solver::Integers
        && !branch.deciding
        && read.as_ref().is_ok_and(|literals| suits_labeling(parser.store, atom, literals, &parser.variables, branch))
    {
        return Ok(Err(Stay::Opaque));
    }
    Ok(match read {
        Ok(literals) if parser.guard_variables()? => Ok(literals),
        Ok(_) | Err(Fault::Undefined) => Ok(vec![Literal::or([])]),
        Err(Fault::Unbound) => Err(Stay::Expression),
        Err(Fault::Unsupported) => Err(Stay::Opaque),
        Err(Fault::Limit(error)) => return Err(error),
        Err(Fault::Malformed(error)) => {
            let only_arithmetic = store.presumption.as_ref().is_some_and(|presumption| !presumption.lost);
            // A local's value may come from a branch that the globals will never take.
            let is_as_written = !atom.term.mentions(|var| store.is_local(var) && store.value(var).is_some());
            if only_arithmetic && is_as_written && store.level == 1 && branch.atoms == 0 {
                return Err(error);
            }
            Err(Stay::Opaque)
        }
    })
}

/// The literals of a well-formed constraint, and the variables in it, which are yet to be made numbers.
pub fn read_unguarded(store: &mut Store, atom: &Atom, solver: Solver) -> Result<Option<(Vec<Literal>, Vec<Var>)>> {
    store.uses_integers |= solver == Solver::Integers;
    let mut parser = Parser::for_keys(store, solver);
    match parser.constraint(&atom.term) {
        Ok(literals) => Ok(Some((literals, parser.variables.to_vec()))),
        Err(Fault::Limit(error)) => Err(error),
        Err(_) => Ok(None),
    }
}

impl Parser<'_> {
    fn constraint(&mut self, goal: &Term) -> Parsed<Vec<Literal>> {
        match self.solver {
            Solver::Own => Ok(vec![own_constraint(goal.parts().0, goal.args())]),
            Solver::Integers => self.finite_domain(goal),
            _ => self.braces(&goal.args()[0]),
        }
    }

    fn walk(&self, term: &Term) -> Term {
        self.store.walk(term).clone()
    }

    /// The constraint on a sum, after the literals that its expressions need.
    fn compare(&mut self, name: &str, left: Parsed<Sum>, right: &Term) -> Parsed<Vec<Literal>> {
        let difference = left.and_then(|mut sum| self.add(right, &Number::MINUS_ONE, &mut sum).map(|()| sum));
        let mut literals = std::mem::take(&mut self.side);
        match difference {
            Ok(sum) => literals.push(sum.is(&compared_with_zero(name), self.solver)),
            Err(Fault::Undefined) => literals = vec![Literal::or([])],
            Err(fault) => return Err(fault),
        }
        Ok(literals)
    }

    fn braces(&mut self, constraint: &Term) -> Parsed<Vec<Literal>> {
        let constraint = self.walk(constraint);
        self.store.budget.spend(1).map_err(Fault::Limit)?;
        deep(|| match constraint.parts() {
            _ if constraint.as_var().is_some() => Err(Fault::Unbound),
            (",", [left, right]) => {
                let (mut literals, mut rest) = (self.braces(left)?, self.walk(right));
                while let (",", [next, more]) = rest.clone().parts() {
                    self.store.budget.spend(1).map_err(Fault::Limit)?;
                    literals.extend(self.braces(next)?);
                    rest = self.walk(more);
                }
                literals.extend(self.braces(&rest)?);
                Ok(literals)
            }
            (";", [left, right]) => Ok(vec![Literal::or([self.braces(left)?, self.braces(right)?])]),
            (name, [left, right]) if !name.starts_with('#') && comparison(name).is_some() => {
                let left = self.sum(left);
                self.compare(name, left, right)
            }
            _ => Err(self.malformed("constraint", &constraint)),
        })
    }

    fn finite_domain(&mut self, constraint: &Term) -> Parsed<Vec<Literal>> {
        let solver = self.solver;
        match constraint.parts() {
            ("ins", [list, domain]) => {
                let values = self.domain(domain)?;
                Ok(self.integers(list)?.into_iter().map(|member| member.is(&values, solver)).collect())
            }
            ("all_different" | "all_distinct", [list]) => {
                let members =
                    Some(self.integers(list)?).filter(|list| list.len() <= MOST_DIFFERENT).ok_or(Fault::Unsupported)?;
                let pairs =
                    members.iter().enumerate().flat_map(|(place, a)| members[..place].iter().map(|b| b.minus(a)));
                Ok(pairs.map(|difference| difference.is(&compared_with_zero("=\\="), solver)).collect())
            }
            ("element", [index, list, value]) => {
                let (index, value) = (self.integer(index)?, self.integer(value)?);
                let case = |(member, place): (Sum, i64)| {
                    vec![index.clone().is(&Line::point(place.into()), solver), member.minus(&value).equals_zero(solver)]
                };
                Ok(vec![Literal::or(self.integers(list)?.into_iter().zip(1..).map(case))])
            }
            ("sum" | "scalar_product", [factors @ .., list, operator, right]) => {
                let members = self.integers(list)?;
                let factors = factors.first().map(|factors| self.integers(factors)).transpose()?;
                let factors = factors.unwrap_or_else(|| vec![Sum::constant(Number::ONE); members.len()]);
                let operator = self.walk(operator);
                match operator.parts() {
                    _ if operator.as_var().is_some() => return Err(Fault::Unbound),
                    (name, []) if is_integer_comparison(name) && factors.len() == members.len() => {}
                    (name, []) if is_integer_comparison(name) => return Err(Fault::Unsupported),
                    _ => return Err(Fault::Malformed(Error::domain("scalar_product_relation", &operator))),
                }
                let mut sum = Sum::zero();
                for (member, factor) in members.iter().zip(&factors) {
                    sum.add(member, factor.as_constant().ok_or(Fault::Unbound)?);
                }
                self.compare(operator.parts().0, Ok(sum), right)
            }
            (name, args) if is_global_constraint(name, args.len()) => self.global_constraint(name, args),
            _ => self.reifiable(constraint),
        }
    }

    /// The literals that hold when a reifiable constraint is true.
    fn reifiable(&mut self, constraint: &Term) -> Parsed<Vec<Literal>> {
        let mut truth_values = Vec::new();
        let literals = self.truth(constraint, &mut truth_values)?;
        let zero_or_one = Line::closed(Number::ZERO, Number::ONE);
        Ok(truth_values.into_iter().map(|value| value.is(&zero_or_one, self.solver)).chain(literals).collect())
    }

    fn truth(&mut self, constraint: &Term, truth_values: &mut Vec<Sum>) -> Parsed<Vec<Literal>> {
        let constraint = self.walk(constraint);
        let (name, args) = constraint.parts();
        self.store.budget.spend(1).map_err(Fault::Limit)?;
        if is_connective(name, args.len()) {
            let sides = args.iter().map(|arg| deep(|| self.truth(arg, truth_values))).collect::<Parsed<Vec<_>>>()?;
            let (p, q) = (&sides[0], &sides[sides.len() - 1]);
            let not = |side: &Vec<Literal>| vec![Literal::not(Vec::new(), side.clone())];
            let and = |left: &[Literal], right: &[Literal]| [left, right].concat();
            return Ok(match (name, args.len()) {
                ("#\\", 1) => not(p),
                ("#/\\", _) => and(p, q),
                ("#\\/", _) => vec![Literal::or([p.clone(), q.clone()])],
                ("#==>", _) => vec![Literal::or([not(p), q.clone()])],
                ("#<==", _) => vec![Literal::or([p.clone(), not(q)])],
                _ if constraint.depth() > 12 => return Err(Fault::Unsupported),
                ("#<==>", _) => vec![Literal::or([and(p, q), and(&not(p), &not(q))])],
                _ => vec![Literal::or([and(p, &not(q)), and(&not(p), q)])],
            });
        }
        match (name, args, &constraint) {
            ("in", [member, domain], _) => Ok(vec![self.integer(member)?.is(&self.domain(domain)?, self.solver)]),
            (_, [left, right], _) if is_integer_comparison(name) => {
                let left = self.sum(left);
                self.compare(name, left, right)
            }
            ("tuples_in", [_, _], _) => self.global_constraint(name, args),
            ("in_set" | "finite_domain", [_, ..], _) => Err(Fault::Unsupported),
            (_, _, Term::Number(n)) if !matches!(n.to_i64(), Some(0 | 1)) => {
                Err(self.malformed("reifiable_expression", &constraint))
            }
            ("?" | "#", [_], _) | (_, _, Term::Var(_) | Term::Number(_)) => {
                let value = self.sum(&constraint)?;
                truth_values.push(value.clone());
                Ok(vec![value.is(&Line::point(Number::ONE), self.solver)])
            }
            _ => Err(self.malformed("reifiable_expression", &constraint)),
        }
    }

    /// A variable or an integer, where an expression is not allowed.
    pub(super) fn integer(&mut self, term: &Term) -> Parsed<Sum> {
        match self.walk(term) {
            Term::Var(_) => self.sum(term),
            Term::Number(n) if n.is_integer() => Ok(Sum::constant(n)),
            other => Err(Fault::Malformed(Error::wrong_type("integer", &self.store.resolve(&other)))),
        }
    }

    pub(super) fn integers(&mut self, list: &Term) -> Parsed<Vec<Sum>> {
        let list = self.store.resolve(list);
        match list.list_prefix() {
            (members, end) if end.is_nil() => members.into_iter().map(|member| self.integer(member)).collect(),
            (_, Term::Var(_)) => Err(Fault::Unbound),
            _ => Err(Fault::Malformed(Error::wrong_type("list", &list))),
        }
    }

    fn domain(&mut self, domain: &Term) -> Parsed<Line> {
        let domain = Some(self.store.resolve(domain)).filter(Term::is_ground).ok_or(Fault::Unbound)?;
        self.store.budget.spend(domain.size() as usize / 4).map_err(Fault::Limit)?;
        read_domain(&domain).ok_or_else(|| self.malformed("domain", &domain))
    }
}

/// The integers of a CLP(FD) domain such as `1..3 \/ 7`.
fn read_domain(domain: &Term) -> Option<Line> {
    let integer = |term: &Term| if let Term::Number(n) = term { n.is_integer().then(|| n.clone()) } else { None };
    let (mut pending, mut parts) = (vec![domain], Vec::new());
    while let Some(part) = pending.pop() {
        match part.parts() {
            ("\\/", [left, right]) => pending.extend([left, right]),
            ("\\", [inner]) => parts.push(deep(|| read_domain(inner))?.complement()),
            ("..", [low, high]) => {
                let low = if low.parts() == ("inf", &[]) { None } else { Some(Cut::below(integer(low)?)) };
                let high = if high.parts() == ("sup", &[]) { None } else { Some(Cut::above(integer(high)?)) };
                parts.push(Line::interval(low, high));
            }
            _ => parts.push(Line::point(integer(part)?)),
        }
    }
    Some(Line::union(parts))
}
