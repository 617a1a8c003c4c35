//! Writes literals as goals that the host can show and call.

use super::literal::{Atom, Literal, Negation, Stay, qualify};
use super::solver::{Library, LibraryModules, Solver};
use super::write::write_linear;
use crate::term::{Term, Var, VarSet, deep, with_arguments};
use crate::types::Type;

/// The goals within one atom that are searched for templates. Shared subterms can make them exponentially many.
const MOST_GOALS: usize = 1 << 12;

pub struct Renderer<'a> {
    modules: &'a LibraryModules,
    unused: Var,
    /// The variables made for intermediate results since the present negation began.
    made: Vec<Var>,
    /// The globals of the present negation.
    globals: VarSet,
}

/// A list of `V` and `V:Type`.
pub fn written_locals(locals: &[(Var, Type)]) -> Term {
    Term::list(locals.iter().map(|(var, of)| match of.is_any() {
        true => Term::Var(*var),
        false => Term::app(":", [Term::Var(*var), of.to_term()]),
    }))
}

fn tuple(mut terms: Vec<Term>) -> Term {
    match terms.len() {
        1 => terms.remove(0),
        2 => Term::app("-", terms),
        _ => Term::list(terms),
    }
}

/// The goal's first solution, once the variables are ground.
pub fn when_ground(vars: Vec<Var>, goal: Term) -> Term {
    let once = Term::app("once", [goal]);
    if vars.is_empty() {
        return once;
    }
    Term::app("when", [Term::app("ground", [tuple(vars.into_iter().map(Term::Var).collect())]), once])
}

impl<'a> Renderer<'a> {
    pub fn new(modules: &'a LibraryModules, unused: Var) -> Renderer<'a> {
        Renderer { modules, unused, made: Vec::new(), globals: VarSet::default() }
    }

    fn own<const N: usize>(&self, name: &str, args: [Term; N]) -> Term {
        self.modules.goal(Library::Negation, Term::app(name, args))
    }

    /// A literal that stands on its own. A double negation is shown as the positive goal.
    pub fn constraint(&mut self, literal: &Literal) -> Vec<Term> {
        if let Literal::Not(outer) = literal
            && let [Literal::Not(inner)] = &outer.body[..]
            && let ([atom @ Literal::Atom(_)], [], []) = (&inner.body[..], &outer.locals[..], &inner.locals[..])
        {
            return vec![when_ground(outer.globals.to_vec(), self.conjunction([atom]))];
        }
        match literal {
            Literal::Not(negation) if negation.implied => Vec::new(),
            // It has been kept from the solver, which may lose solutions of it.
            Literal::Linear(linear) if linear.solver == Solver::Integers => {
                // Twice negated, it comes back to the core, which binds an output that the rest determines.
                let goal = self.conjunction([literal]);
                let denial = self.own("neg", [goal, Term::NIL]);
                vec![self.own("neg_post", [denial, Term::NIL])]
            }
            _ => self.goals(literal),
        }
    }

    pub fn goals(&mut self, literal: &Literal) -> Vec<Term> {
        vec![match literal {
            Literal::Atom(atom) => {
                let mut goals = Vec::new();
                let goal = self.without_marked_globals(&atom.term, &mut goals, &mut { MOST_GOALS });
                goals.push(qualify(&atom.module, goal));
                return goals;
            }
            Literal::Equal(left, right) => Term::app("=", [left.clone(), right.clone()]),
            Literal::Typed(term, of) => self.own("type_set", [term.clone(), of.to_term()]),
            Literal::Product(product) => self.modules.goal(Library::Solver(Solver::Own), product.to_term()),
            Literal::Or(bodies) => {
                deep(|| Term::join(";", "false", bodies.iter().map(|body| self.guarded(body)).collect()))
            }
            Literal::Linear(linear) => {
                let goals = write_linear(linear, &mut || self.new_local());
                return goals.into_iter().map(|(library, goal)| self.modules.goal(library, goal)).collect();
            }
            Literal::Not(negation)
                if negation.assumptions > 0 && negation.equations().count() == negation.body.len() =>
            {
                let oldest_first = |(var, value): (&Term, &Term)| match value.as_var() {
                    Some(_) if value.as_var() < var.as_var() => (value.clone(), var.clone()),
                    _ => (var.clone(), value.clone()),
                };
                let (left, right) = negation.equations().map(oldest_first).unzip();
                self.own("neg_eq", [tuple(left), tuple(right), written_locals(&negation.locals)])
            }
            Literal::Not(negation) => {
                let negation = deep(|| self.negation(negation));
                self.modules.goal(Library::Negation, negation)
            }
        }]
    }

    fn new_local(&mut self) -> Term {
        self.made.push(self.unused);
        self.unused += 1;
        Term::Var(self.unused - 1)
    }

    /// Unfolding may put a global in a template or before a `^`, where a reader would take it for a local.
    /// So a new local stands there, and an equation gives it the global's value.
    fn without_marked_globals(&mut self, goal: &Term, equations: &mut Vec<Term>, goals_left: &mut usize) -> Term {
        *goals_left = goals_left.saturating_sub(1);
        let (marked, goals) = match goal.parts() {
            _ if goal.is_ground() || *goals_left == 0 => return goal.clone(),
            ("findall" | "bagof" | "setof" | "aggregate" | "aggregate_all", args @ [_, _, _, ..]) => {
                let place = if goal.parts().0.starts_with("aggregate") { args.len() - 2 } else { 1 };
                (0..place, place..place + 1)
            }
            ("findnsols", [_, _, _, _, ..]) => (1..2, 2..3),
            ("^", [_, _]) => (0..1, 1..2),
            ("," | ";" | "->" | "*->" | ":" | "\\+" | "forall" | "once" | "ignore" | "catch", args) => {
                (0..0, 0..args.len())
            }
            _ => return goal.clone(),
        };
        let mut args = goal.args().to_vec();
        for arg in &mut args[marked] {
            *arg = arg.substitute(&mut |var| {
                let local = self.globals.contains(var).then(|| self.new_local())?;
                equations.push(Term::app("=", [local.clone(), Term::Var(var)]));
                Some(local)
            });
        }
        for arg in &mut args[goals] {
            *arg = deep(|| self.without_marked_globals(arg, equations, goals_left));
        }
        with_arguments(goal, args)
    }

    fn conjunction<'l>(&mut self, literals: impl IntoIterator<Item = &'l Literal>) -> Term {
        Term::join(",", "true", literals.into_iter().flat_map(|literal| self.goals(literal)).collect())
    }

    /// One side of a disjunction, which must not be mistaken for the front of an if-then-else.
    fn guarded(&mut self, body: &[Literal]) -> Term {
        let goal = self.conjunction(body);
        if matches!(goal.parts().0, "->" | "*->") { Term::app(",", [goal, Term::atom("true")]) } else { goal }
    }

    pub fn negation(&mut self, negation: &Negation) -> Term {
        let outer = std::mem::take(&mut self.made);
        let outer_globals = std::mem::replace(&mut self.globals, negation.globals.iter().copied().collect());
        let body = self.conjunction(in_data_flow_order(negation));
        self.globals = outer_globals;
        let made = std::mem::replace(&mut self.made, outer).into_iter().map(|var| (var, Type::ANY));
        Term::app("neg", [body, written_locals(&negation.locals.iter().cloned().chain(made).collect::<Vec<_>>())])
    }
}

/// The body, with each evaluation put off until something has had a chance to bind its operands.
fn in_data_flow_order(negation: &Negation) -> Vec<&Literal> {
    let locals = negation.local_set();
    // A run gives these their values first.
    let mut met: VarSet = negation.locals.iter().filter(|(_, of)| of.scalars().is_finite()).map(|it| it.0).collect();
    let (mut ordered, mut deferred) = (Vec::new(), Vec::<&Literal>::new());
    let is_ready = |literal: &Literal, met: &VarSet| match literal {
        Literal::Atom(Atom { stay: Stay::Evaluation, term, .. }) => {
            let operands = if let ("is", [_, expression]) = term.parts() { expression } else { term };
            !operands.mentions(|var| locals.contains(var) && !met.contains(var))
        }
        _ => true,
    };
    for literal in &negation.body {
        deferred.push(literal);
        while let Some(place) = deferred.iter().position(|literal| is_ready(literal, &met)) {
            let ready = deferred.remove(place);
            ready.each_var(&mut |var| met.add(var));
            ordered.push(ready);
        }
    }
    ordered.extend(deferred);
    ordered
}
