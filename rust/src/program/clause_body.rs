//! Reads a clause body for `clause_facts.rs`: which goals may fail, which may have several answers, and
//! the types that they give their variables.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::analysis::is_part_of;
use super::builtin::{Builtin, is_volatile};
use super::inference::{Answers, Hypothesis, Modes, familiar};
use super::predicates::{Predicate, Program, key_of};
use crate::arith::comparison;
use crate::formula::{Module, Solver, interval_sum};
use crate::term::{Budget, Number, Result, Term, Var, VarSet, unqualified};
use crate::types::{Condition, Expander, Line, Type};

/// The outcomes of a comparison, as bits: less, equal, greater.
pub(super) const ALL_OUTCOMES: u8 = 0b111;

/// A comparison of two ground terms, which holds for some outcomes.
pub(super) struct Test {
    /// `Left-Right`, over the clause's variables as they are numbered in its inputs.
    operands: Term,
    is_arithmetic: bool,
    pub outcomes: u8,
    /// Whether it raises no error.
    pub is_total: bool,
}

impl Test {
    fn of(goal: &Term) -> Option<(Term, Term, bool, u8)> {
        let (name, [left, right]) = goal.parts() else { return None };
        let is_arithmetic = comparison(name).is_some() && name != "=";
        let outcomes = match name.trim_start_matches(['@', '#']) {
            "<" => 0b001,
            "=" | "==" | "=:=" => 0b010,
            ">" => 0b100,
            "=<" => 0b011,
            ">=" => 0b110,
            "\\=" | "\\==" | "=\\=" | "dif" => 0b101,
            _ => return None,
        };
        Some((left.clone(), right.clone(), is_arithmetic, outcomes))
    }

    pub fn compares_as(&self, other: &Test) -> bool {
        self.operands == other.operands && self.is_arithmetic == other.is_arithmetic
    }
}

/// A clause body, as it is read from left to right.
pub(super) struct Body<'a, 'b> {
    pub program: &'a Program,
    pub hypothesis: &'a mut Hypothesis<'b>,
    pub budget: &'a Budget,
    pub head: &'a Term,
    /// The variables of the inputs, in order.
    pub inputs: Vec<Var>,
    pub state: State,
    pub tests: Vec<Test>,
    /// Whether a test here is a condition on the whole clause, rather than within a branch.
    pub is_at_top: bool,
    pub may_fail: bool,
    pub may_repeat: bool,
    pub shrinking: u64,
}

#[derive(Clone, Default)]
pub(super) struct State {
    /// The ground variables, with their types.
    pub ground: FxHashMap<Var, Type>,
    /// Variables that are bound to terms which are not yet ground.
    pub partial: FxHashMap<Var, Term>,
    /// Variables that are less than a variable of the head by a constant.
    pub less_than: FxHashMap<Var, Var>,
}

impl State {
    fn resolved(&self, term: &Term) -> Term {
        term.substitute(&mut |var| self.partial.get(&var).map(|value| self.resolved(value)))
    }

    pub fn type_of(&self, term: &Term) -> Option<Type> {
        let term = self.resolved(term);
        let is_ground = term.size() < 64 && !term.mentions(|var| !self.ground.contains_key(&var));
        is_ground.then(|| Type::of_term(&term, &|var| self.ground[&var].clone()))
    }

    fn unbound(&self, term: &Term) -> Option<Var> {
        self.resolved(term).as_var().filter(|var| !self.ground.contains_key(var))
    }

    /// An interval that covers the expression, if it is an integer and cannot raise an error.
    fn range(&self, term: &Term) -> Option<Line> {
        match (term, term.parts()) {
            (_, ("+", [a, b])) => Some(interval_sum(&self.range(a)?, &self.range(b)?)),
            (_, ("-", [a, b])) => Some(interval_sum(&self.range(a)?, &self.range(b)?.mirrored())),
            (_, ("*" | "min" | "max" | "abs" | "-", args)) => {
                args.iter().all(|arg| self.range(arg).is_some()).then(Line::all)
            }
            (_, ("//" | "div" | "mod" | "rem", [a, Term::Number(n)])) if n.is_integer() && !n.is_zero() => {
                self.range(a).map(|_| Line::all())
            }
            (Term::Compound(_), _) => None,
            _ => self.type_of(term).filter(|of| of.is_integral()).map(|of| of.scalars().integers.tight().hull()),
        }
    }

    /// Gives the variables of a pattern the types that a term of this type has there. Says whether any fits.
    pub fn take_apart(&mut self, pattern: &Term, of: &Type, budget: &Budget) -> Result<bool> {
        let Term::Compound(node) = pattern else {
            self.ground.extend(pattern.as_var().map(|var| (var, of.clone())));
            return Ok(pattern.as_var().is_some() || of.contains(pattern)?);
        };
        let condition = Expander::default().condition(of, node.name(), node.args().len())?;
        let mut types = vec![Type::ANY; node.args().len()];
        let parts =
            if let Condition::All(parts) = &*condition { &parts[..] } else { std::slice::from_ref(&*condition) };
        for part in parts {
            if let Condition::Arg(place, of, inside) = part {
                types[*place] = types[*place].and(&if *inside { of.clone() } else { of.complement() });
            }
        }
        budget.spend(1 + types.len())?;
        let fits = condition.as_constant() != Some(false);
        node.args().iter().zip(&types).try_fold(fits, |all, (arg, of)| Ok(all && self.take_apart(arg, of, budget)?))
    }
}

impl Body<'_, '_> {
    /// The term, with each variable of the inputs replaced by its number among them.
    pub fn numbered(&self, term: &Term) -> Term {
        term.substitute(&mut |var| Some(Term::Var(self.inputs.iter().position(|input| *input == var)? as Var)))
    }

    /// Says whether all the goals are understood.
    pub fn sequence(&mut self, module: &Module, mut goals: Vec<Term>) -> Result<bool> {
        goals.reverse();
        let mut deferred = Vec::new();
        while let Some(goal) = goals.pop() {
            match goal.parts() {
                (",", [first, rest]) => goals.extend([rest.clone(), first.clone()]),
                _ if self.goal(module, &goal)? => {}
                // A constraint may come before what binds its inputs.
                _ if unqualified(&goal).parts().0 == "#=" => deferred.push(goal),
                _ => return Ok(false),
            }
        }
        deferred.iter().try_fold(true, |all, goal| Ok(all && self.goal(module, goal)?))
    }

    fn goal(&mut self, module: &Module, goal: &Term) -> Result<bool> {
        self.budget.spend(1)?;
        let Some(key) = key_of(module, goal) else { return Ok(false) };
        let fixed = Builtin::fixed(key.1.name(), key.2);
        let predicate = self.program.known(&key).filter(|_| fixed.is_none());
        let is_ground = goal.args().iter().all(|arg| self.state.type_of(arg).is_some());
        match (fixed.or(predicate.as_ref().and_then(|it| it.builtin)), goal.parts()) {
            (Some(Builtin::True), _) => {}
            (Some(Builtin::Qualified), (_, [Term::Symbol(name), inner])) => {
                return self.sequence(&Some(Arc::new(name.clone())), vec![inner.clone()]);
            }
            (Some(Builtin::Or), (_, [left, otherwise])) if left.parts().0 == "->" => {
                return self.if_then_else(module, left, otherwise);
            }
            (Some(Builtin::Unify), (_, [left, right])) if !is_ground => return self.unify(left, right),
            (Some(Builtin::Evaluation | Builtin::Constraint(Solver::Integers)), ("is" | "#=", [result, value]))
                if !is_ground =>
            {
                return Ok(self.compute(result, value));
            }
            (Some(Builtin::TypeTest), (name, [term])) if is_ground => {
                let of =
                    self.program.declarations.types.read(&Term::atom(if name == "is_list" { "list" } else { name }))?;
                self.narrow(term, &of)?;
            }
            (
                Some(
                    Builtin::Unify
                    | Builtin::Identical
                    | Builtin::Sugar
                    | Builtin::Dif
                    | Builtin::Order
                    | Builtin::Evaluation
                    | Builtin::Constraint(Solver::Integers),
                ),
                _,
            ) if is_ground => return self.compare(goal),
            (None, _) => return predicate.map_or(Ok(false), |predicate| self.call(goal, &predicate)),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// A test on an input variable narrows the clause's region. Any other may just fail.
    fn narrow(&mut self, term: &Term, of: &Type) -> Result<()> {
        let is_implied =
            self.state.type_of(term).map(|known| known.is_subtype_within(of, self.budget)).transpose()? == Some(true);
        self.may_fail |=
            !is_implied && !(self.is_at_top && term.as_var().is_some_and(|var| self.inputs.contains(&var)));
        if let Some(known) = term.as_var().filter(|_| self.is_at_top).and_then(|var| self.state.ground.get_mut(&var)) {
            *known = known.and(of);
        }
        Ok(())
    }

    /// The type to which a comparison with an integer confines an integer variable.
    fn bound_of(&self, goal: &Term) -> Option<(Var, Type)> {
        let (name, [Term::Var(var), Term::Number(n)]) = goal.parts() else { return None };
        let line =
            comparison(name).filter(|_| n.is_integer() && self.state.ground.get(var).is_some_and(Type::is_integral))?;
        Some((*var, Type::integers(&line.affine(&Number::ONE, n))))
    }

    fn compare(&mut self, goal: &Term) -> Result<bool> {
        let Some((left, right, is_arithmetic, outcomes)) = Test::of(goal) else { return Ok(false) };
        if let Some((var, of)) = self.bound_of(goal) {
            return self.narrow(&Term::Var(var), &of).map(|()| true);
        }
        let is_total = !is_arithmetic || self.state.range(&left).and(self.state.range(&right)).is_some();
        if !self.is_at_top || goal.mentions(|var| !self.inputs.contains(&var)) {
            self.may_fail = true;
            return Ok(!is_volatile(goal));
        }
        let (left, right) = (self.numbered(&left), self.numbered(&right));
        let mirrored = outcomes & 0b010 | outcomes >> 2 | (outcomes & 1) << 2;
        let (sides, outcomes) = if left.shallow_hash() <= right.shallow_hash() {
            ([left, right], outcomes)
        } else {
            ([right, left], mirrored)
        };
        self.tests.push(Test { operands: Term::app("-", sides), is_arithmetic, outcomes, is_total });
        Ok(!is_volatile(goal))
    }

    fn unify(&mut self, left: &Term, right: &Term) -> Result<bool> {
        let sides = [(left, right), (right, left)];
        if let Some((var, value)) =
            sides.iter().find_map(|(var, value)| Some((self.state.unbound(var)?, self.state.resolved(value))))
        {
            let is_finite = !value.mentions(|other| other == var);
            self.state.partial.extend(is_finite.then_some((var, value)));
            return Ok(is_finite);
        }
        let Some((of, pattern)) =
            sides.iter().find_map(|(whole, pattern)| Some((self.state.type_of(whole)?, self.state.resolved(pattern))))
        else {
            return Ok(false);
        };
        self.may_fail = true;
        let mut parts = State::default();
        parts.take_apart(&pattern, &of, self.budget)?;
        pattern.each_var(&mut |var| {
            drop(self.state.ground.entry(var).or_insert_with(|| parts.ground.get(&var).cloned().unwrap_or(Type::ANY)))
        });
        Ok(true)
    }

    fn compute(&mut self, result: &Term, value: &Term) -> bool {
        let Some(var) =
            self.state.unbound(result).filter(|_| self.state.type_of(value).is_some() && !is_volatile(value))
        else {
            return false;
        };
        let range = self.state.range(value);
        if let (sign @ ("+" | "-"), [Term::Var(from), Term::Number(step)]) = value.parts()
            && !step.is_zero()
            && (sign == "+") == step.is_negative()
        {
            self.state.less_than.insert(var, *from);
        }
        // A variable of no type yet comes from a recursive call that is still taken to have no answer.
        let is_unreached = value.mentions(|var| self.state.ground.get(&var).is_some_and(|of| *of == Type::none()));
        self.may_fail |= range.is_none() && !is_unreached;
        self.state.ground.insert(
            var,
            if is_unreached { Type::none() } else { range.map_or(Type::ANY, |range| Type::integers(&range)) },
        );
        true
    }

    fn if_then_else(&mut self, module: &Module, arrow: &Term, otherwise: &Term) -> Result<bool> {
        let [condition, then] = arrow.args() else { return Ok(false) };
        let (before, was_at_top, could_fail) = (self.state.clone(), std::mem::take(&mut self.is_at_top), self.may_fail);
        let Some((left, right, is_arithmetic, _)) =
            Test::of(unqualified(condition)).filter(|_| self.state.type_of(condition).is_some())
        else {
            return Ok(false);
        };
        if !self.goal(module, condition)? {
            return Ok(false);
        }
        self.may_fail = could_fail || is_arithmetic && self.state.range(&left).and(self.state.range(&right)).is_none();
        let (bound, mut ends) = (self.bound_of(condition), Vec::new());
        for (goal, holds) in [(then, true), (otherwise, false)] {
            self.state = before.clone();
            if let Some((var, of)) = &bound {
                self.state
                    .ground
                    .insert(*var, before.ground[var].and(&if holds { of.clone() } else { of.complement() }));
            }
            if !self.sequence(module, vec![goal.clone()])? {
                return Ok(false);
            }
            ends.push(std::mem::take(&mut self.state));
        }
        (self.state, self.is_at_top) = (before, was_at_top);
        let touched = self.state.resolved(&Term::cons(arrow.clone(), otherwise.clone())).variables();
        for var in touched.into_iter().filter(|var| !self.state.ground.contains_key(var)).collect::<Vec<_>>() {
            match (ends[0].type_of(&Term::Var(var)), ends[1].type_of(&Term::Var(var))) {
                (Some(a), Some(b)) => drop(self.state.ground.insert(var, a.or(&b))),
                // Only a variable that one branch keeps to itself may be left so.
                _ if !self.head.mentions(|it| it == var)
                    && !(arrow.mentions(|it| it == var) && otherwise.mentions(|it| it == var)) =>
                {
                    self.state.partial.insert(var, Term::app("unknown", [Term::Var(Var::MAX)]));
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn call(&mut self, goal: &Term, predicate: &Predicate) -> Result<bool> {
        let modes: Modes = goal.args().iter().map(|arg| self.state.type_of(arg)).collect();
        let outputs = goal.args().iter().zip(&modes).enumerate().filter(|(_, (_, of))| of.is_none());
        let Some(outputs) =
            outputs.map(|(place, (arg, _))| Some((place, self.state.unbound(arg)?))).collect::<Option<Vec<_>>>()
        else {
            return Ok(false);
        };
        let is_recursive = predicate.is(self.hypothesis.predicate);
        let same_modes = modes.iter().map(Option::is_some).eq(self.hypothesis.modes.iter().map(Option::is_some));
        if outputs.iter().map(|(_, var)| *var).collect::<VarSet>().as_slice().len() < outputs.len()
            || is_recursive && !same_modes
        {
            return Ok(false);
        }
        let answers = match is_recursive {
            true => self.recursive_call(goal, &modes)?,
            false => match self.program.answers(predicate, modes, self.hypothesis.depth + 1, self.budget)? {
                Some(answers) => answers,
                None => return Ok(false),
            },
        };
        self.may_fail |= !answers.at_least_one;
        self.may_repeat |= !answers.at_most_one && !outputs.is_empty();
        self.state.ground.extend(outputs.into_iter().map(|(place, var)| (var, answers.outputs[place].clone())));
        Ok(true)
    }

    fn recursive_call(&mut self, goal: &Term, modes: &Modes) -> Result<Answers> {
        let mut smaller = 0;
        for (place, of) in modes.iter().enumerate().take(64) {
            let (Some(of), Some(wider)) = (of, &mut self.hypothesis.wider[place]) else { continue };
            if !of.is_subtype_within(wider, self.budget)? {
                let both = wider.or(of);
                *wider = Some(familiar(&self.program.declarations.types, &both, self.budget)?)
                    .filter(|it| !it.is_any())
                    .unwrap_or(both);
            }
            let (before, after) = (&self.head.args()[place], &goal.args()[place]);
            let counts_down = after.as_var().is_some_and(|var| {
                self.state.less_than.get(&var).copied() == before.as_var() && before.as_var().is_some()
            }) && self
                .state
                .range(after)
                .is_some_and(|range| range.ends().0.is_some_and(|low| !low.at.is_negative()));
            smaller |= u64::from(is_part_of(after, before) || counts_down) << place;
        }
        self.shrinking &= smaller;
        Ok(self.hypothesis.answers.clone())
    }
}
