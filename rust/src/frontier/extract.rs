//! The paper's rules QVT, SVT, ET and RT, which move atoms out of a negation.
//!
//! An output that exists and is unique need not be quantified: the atom can be stated outside, and
//! its output becomes a global. That may free the atoms that take it as an input.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Call, Told, not};
use crate::arith::{Linear, Product, Sum};
use crate::builtin::Builtin;
use crate::digraph::Digraph;
use crate::literal::{Atom, Literal, Negation, Stay};
use crate::machine::Machine;
use crate::property::with_arguments;
use crate::sqvt::{Misfit, Sqvt, properties_of, sqvt};
use crate::term::VarSet;
use crate::types::{EXACT, INTEGER};
use crate::{PropertyKind, Solver, Term, Type, Var};

/// One negation, while atoms are taken out of it.
struct Extraction<'a> {
    machine: &'a mut Machine,
    leaf: &'a Negation,
    graph: Digraph,
    /// The place of the first impure atom that may see each local unbound.
    seen_unbound: FxHashMap<Var, usize>,
    /// Locals that may be floats, and so are compared with a computed output by value.
    maybe_float: VarSet,
    told: Vec<Told>,
    fresh: Vec<Var>,
}

/// What takes the place of an atom, for one subtype of its outputs.
#[derive(Default)]
struct Outputs {
    globals: Vec<Term>,
    promoted: Vec<(Var, Term)>,
    tests: Vec<Literal>,
}

enum Outcome {
    Stays,
    Left,
    /// The whole negation has been replaced.
    Replaced,
}

impl Machine {
    /// Applies the rules that need no choice. `None` if none applies.
    pub(super) async fn extract(&mut self, leaf: &Negation) -> crate::Result<Option<Vec<Told>>> {
        if leaf.globals.is_empty() && leaf.body.len() == 1 {
            return Ok(None);
        }
        let mark = self.enter(leaf)?;
        let mut extraction = Extraction::new(self, leaf);
        let (mut changed, mut replaced) = (false, false);
        let mut tests = 0;
        while !replaced && let Some(place) = extraction.graph.next() {
            extraction.machine.breathe(4).await;
            tests += 1;
            match extraction.try_atom(place).await? {
                Outcome::Stays => {}
                Outcome::Left => changed = true,
                Outcome::Replaced => replaced = true,
            }
        }
        if changed && !replaced {
            let rest = extraction.rest(usize::MAX, &Outputs::default());
            if rest.body.is_empty() {
                // The goal has a solution, so nothing else need be told.
                extraction.told.clear();
            }
            extraction.told.push(Told::Literal(not(rest)));
        }
        let told = extraction.finish(mark);
        self.mailbox.lock().extractability_tests += tests;
        Ok((changed || replaced).then_some(told))
    }

    /// Applies SVT, or splits a numeric input that is wider than a property asks.
    pub(super) fn extract_by_cases(&mut self, leaf: &Negation) -> crate::Result<Option<Vec<Vec<Told>>>> {
        if leaf.locals.is_empty() || leaf.body.iter().all(|literal| properties_of(literal).0.is_empty()) {
            return Ok(None);
        }
        let mark = self.enter(leaf)?;
        let mut extraction = Extraction::new(self, leaf);
        let found = (0..leaf.body.len()).find_map(|place| extraction.cases(place).transpose()).transpose()?;
        extraction.finish(mark);
        Ok(found)
    }

    /// Makes the negation's locals the store's.
    pub(crate) fn enter(&mut self, leaf: &Negation) -> crate::Result<crate::store::Mark> {
        let mark = self.store.mark();
        self.store.level += 1;
        leaf.locals.iter().try_for_each(|(var, of)| self.store.adopt(*var, of))?;
        Ok(mark)
    }

    pub(crate) fn leave(&mut self, mark: crate::store::Mark) {
        self.store.undo(mark);
        self.store.level -= 1;
    }
}

impl<'a> Extraction<'a> {
    fn new(machine: &'a mut Machine, leaf: &'a Negation) -> Extraction<'a> {
        let graph = Digraph::new(leaf.body.iter().cloned(), &machine.store);
        let mut maybe_float = leaf.pinned();
        let (mut seen_unbound, mut seen) = (FxHashMap::default(), Vec::new());
        let mut constrained = VarSet::default();
        for (place, literal) in leaf.body.iter().enumerate() {
            let locals = graph.locals(place);
            seen.extend(locals);
            let Literal::Atom(atom) = literal else {
                locals.iter().for_each(|local| constrained.add(*local));
                continue;
            };
            locals.iter().filter(|local| !constrained.contains(**local)).for_each(|local| maybe_float.add(*local));
            let vouched = atom.predicate.as_ref().is_some_and(|predicate| predicate.definition.vouched);
            if atom.stay.is_barrier() && !vouched && !locals.is_empty() {
                for local in seen.drain(..) {
                    seen_unbound.entry(local).or_insert(place);
                }
            }
        }
        Extraction { machine, leaf, graph, seen_unbound, maybe_float, told: Vec::new(), fresh: Vec::new() }
    }

    fn finish(self, mark: crate::store::Mark) -> Vec<Told> {
        self.machine.leave(mark);
        self.fresh.iter().for_each(|var| self.machine.store.reset_type(*var, Type::ANY));
        self.told
    }

    fn resolved(&self, place: usize) -> Option<Literal> {
        self.graph.atom(place).map(|literal| self.machine.store.resolve_literal(literal))
    }

    /// Whether an impure atom to the left must find one of this atom's locals unbound.
    fn is_blocked(&self, place: usize) -> bool {
        let blocks = |local: &Var| self.seen_unbound.get(local).is_some_and(|barrier| *barrier < place);
        self.graph.locals(place).iter().any(|local| self.machine.store.value(*local).is_none() && blocks(local))
    }

    fn shares_local(&mut self, place: usize) -> bool {
        let locals = self.graph.locals(place).to_vec();
        locals
            .into_iter()
            .any(|local| self.machine.store.value(local).is_none() && self.graph.atoms_of(local).len() > 1)
    }

    /// The extractability test, and the rule that it allows.
    async fn try_atom(&mut self, place: usize) -> crate::Result<Outcome> {
        let Some(literal) = self.resolved(place).filter(|_| !self.is_blocked(place)) else { return Ok(Outcome::Stays) };
        if let Literal::Linear(linear) = &literal {
            return self.try_equation(place, linear);
        }
        let (properties, atom) = properties_of(&literal);
        let has_atoms = || self.leaf.body.iter().any(|literal| matches!(literal, Literal::Atom(_)));
        if matches!(&literal, Literal::Product(product) if product.solver == Solver::Floats && has_atoms()) {
            return Ok(Outcome::Stays);
        }
        let mut unique = None;
        for property in &properties {
            let Ok(found) = sqvt(property, &atom, &self.machine.store)? else { continue };
            let rule = |machine: &Machine, name| {
                machine.rule_event(name, self.graph.atom(place).unwrap_or(&literal), property.source.clone())
            };
            match property.kind {
                PropertyKind::Complement if self.leaf.body.len() == 1 => {
                    self.machine.trace(|machine| rule(machine, "RT"));
                    return Box::pin(self.replace_by_complement(&literal, &found)).await;
                }
                PropertyKind::Unique | PropertyKind::Sometimes if found.subtypes.is_empty() => {
                    self.machine.trace(|machine| {
                        rule(machine, if property.kind == PropertyKind::Unique { "QVT" } else { "SVT" })
                    });
                    return Ok(Outcome::Replaced);
                }
                PropertyKind::Unique | PropertyKind::Exists
                    if !found.subtypes.is_empty() && found.direct.iter().all(|direct| *direct) =>
                {
                    let event = self.machine.tracing.then(|| rule(self.machine, "ET"));
                    if !self.shares_local(place) {
                        event.into_iter().for_each(|event| self.machine.trace(|_| event));
                        self.graph.remove(place);
                        return Ok(Outcome::Left);
                    }
                }
                _ => {}
            }
            if property.kind == PropertyKind::Unique
                && unique.is_none()
                && self.is_worth_extracting(place, &literal, &found)
            {
                unique = Some(found);
            }
        }
        unique.map_or(Ok(Outcome::Stays), |found| self.qvt(place, &literal, &found))
    }

    /// A library predicate that unfolds says more that way, unless another atom waits for its output.
    fn is_worth_extracting(&mut self, place: usize, literal: &Literal, found: &Sqvt) -> bool {
        if found.subtypes.len() > 1 && self.machine.copying_extractions_left == 0 {
            return false;
        }
        match literal {
            Literal::Atom(atom) if atom.stay == Stay::Recursive => {
                atom.predicate.as_ref().is_some_and(|predicate| predicate.definition.vouched)
                    || self.shares_local(place)
            }
            _ => true,
        }
    }

    fn qvt(&mut self, place: usize, literal: &Literal, found: &Sqvt) -> crate::Result<Outcome> {
        self.machine.trace(|machine| {
            machine.rule_event("QVT", self.graph.atom(place).unwrap_or(literal), found.property.source.clone())
        });
        if let [types] = &found.subtypes[..] {
            let outputs = self.state_outside(place, literal, found, types)?;
            self.promote(place, outputs);
            return Ok(Outcome::Left);
        }
        self.machine.copying_extractions_left -= 1;
        for types in &found.subtypes {
            let outputs = self.state_outside(place, literal, found, types)?;
            let rest = self.rest(place, &outputs);
            self.told.push(Told::Literal(not(rest)));
        }
        Ok(Outcome::Replaced)
    }

    fn is_exact(&self, local: Var) -> bool {
        let store = &self.machine.store;
        store.type_of(local).scalars().floats.is_empty() || !self.maybe_float.contains(local) && store.is_free(local)
    }

    /// Makes a global for one output, and ties it to the term that stood there.
    fn output(
        &mut self,
        arg: &Term,
        of: &Type,
        direct: bool,
        by_value: bool,
        outputs: &mut Outputs,
    ) -> crate::Result<()> {
        let store = &mut self.machine.store;
        let var = store.fresh_global();
        let global = Term::Var(var);
        store.reset_type(var, of.clone());
        self.fresh.push(var);
        self.told.extend((!of.is_any()).then(|| Told::Literal(Literal::Typed(global.clone(), of.clone()))));
        let local =
            arg.as_var().filter(|var| store.is_local(*var) && outputs.promoted.iter().all(|(done, _)| done != var));
        let store = &self.machine.store;
        match local.filter(|local| !by_value || self.is_exact(*local)) {
            Some(local) => {
                outputs.tests.extend((!direct).then(|| Literal::Typed(global.clone(), store.type_of(local).clone())));
                outputs.promoted.push((local, global.clone()));
                self.machine.trace(|_| Term::app("same", [Term::Var(local), global.clone()]));
            }
            None if by_value => {
                outputs.tests.push(Sum::of([(global.clone(), 1), (arg.clone(), -1)]).equals_zero(Solver::Own))
            }
            None => outputs.tests.push(Literal::Equal(global.clone(), arg.clone())),
        }
        outputs.globals.push(global);
        Ok(())
    }

    /// Tells the atom with new outputs of one subtype.
    fn state_outside(
        &mut self,
        place: usize,
        literal: &Literal,
        found: &Sqvt,
        types: &[Type],
    ) -> crate::Result<Outputs> {
        let mut outputs = Outputs::default();
        let mut args = found.args.clone();
        for ((at, of), direct) in found.outputs.iter().zip(types).zip(&found.direct) {
            self.output(&found.args[*at], of, *direct, matches!(literal, Literal::Product(_)), &mut outputs)?;
            args[*at] = outputs.globals[outputs.globals.len() - 1].clone();
        }
        let told = match literal {
            Literal::Atom(atom) => {
                let filter = |of: &Type| if found.property.subtypes > 1 { of.clone() } else { Type::ANY };
                Told::Call(Arc::new(Call {
                    inputs: found.inputs()?.into(),
                    outputs: found.outputs.iter().copied().zip(types.iter().map(filter)).collect(),
                    may_fail: found.property.kind == PropertyKind::Sometimes,
                    atom: Atom { term: with_arguments(&atom.term, args), ..atom.clone() },
                }))
            }
            _ => {
                self.machine.takes_roots |= found.property.subtypes > 1;
                self.keep_from_solvers(place);
                let args = [args[0].clone(), args[args.len() - 2].clone(), args[args.len() - 1].clone()];
                Told::Literal(Literal::Product(Box::new(Product { args, solver: Solver::Own })))
            }
        };
        self.told.push(told);
        Ok(outputs)
    }

    /// A product's result may be irrational or exact, so constraints on it stay with the core.
    fn keep_from_solvers(&mut self, place: usize) {
        for local in self.graph.locals(place).to_vec() {
            for other in self.graph.atoms_of(local) {
                if let Some(Literal::Linear(linear)) =
                    self.graph.atom(other).filter(|_| self.machine.store.value(local).is_none())
                    && matches!(linear.solver, Solver::Rationals | Solver::Floats)
                {
                    self.graph.put(other, linear.sum().is(&linear.values, Solver::Own), &self.machine.store);
                }
            }
        }
    }

    /// Leaves the tests in the atom's place, and puts the atoms of its outputs on the checklist.
    fn promote(&mut self, place: usize, outputs: Outputs) {
        self.graph.remove(place);
        for (local, global) in outputs.promoted {
            self.graph.check_atoms_of(local);
            self.machine.store.set(local, global);
        }
        if !outputs.tests.is_empty() {
            self.graph.put(place, Literal::or([outputs.tests]), &self.machine.store);
        }
    }

    /// What remains of the negation, with `outputs` for the atom at `replaced`.
    fn rest(&self, replaced: usize, outputs: &Outputs) -> Negation {
        let global = |var| outputs.promoted.iter().find(|(local, _)| *local == var).map(|(_, global)| global.clone());
        let literals = (0..self.graph.len()).flat_map(|place| match place == replaced {
            true => outputs.tests.clone(),
            false => self.resolved(place).into_iter().collect(),
        });
        let body = literals.map(|literal| literal.map(false, &mut |term| term.substitute(&mut |var| global(var))));
        Negation::new(self.leaf.locals.clone(), body.collect())
    }

    /// A linear equation defines its one local, which something other than a constraint needs.
    fn try_equation(&mut self, place: usize, linear: &Linear) -> crate::Result<Outcome> {
        let store = &self.machine.store;
        let (mut locals, mut typed) = (VarSet::default(), true);
        linear.form.iter().for_each(|(key, _)| {
            key.each_var(&mut |var| match store.is_local(var) {
                true => locals.add(var),
                false => typed &= store.type_of(var).is_subtype(linear.solver.numbers()).unwrap_or(false),
            });
        });
        let (&[local], Some(value)) = (locals.as_slice(), linear.values.as_point()) else { return Ok(Outcome::Stays) };
        let is_test = |literal: &Literal| !literal.mentions(|var| store.is_local(var)) && literal.is_constraint();
        let unguarded =
            linear.partial_depth() > 0 && (0..self.graph.len()).filter_map(|at| self.resolved(at)).any(|l| is_test(&l));
        // A local that may be a float would only get another equation, for ever.
        let exact = linear.solver == Solver::Integers || linear.solver != Solver::Floats && self.is_exact(local);
        let usable = typed && !unguarded && exact && !linear.has_inside_operation(local);
        let pinned = self.leaf.assumptions > 0 && self.leaf.pinned().contains(local);
        let (Some(mut solution), Some(coefficient)) =
            (linear.solved_for(local, value).filter(|_| usable && !pinned), linear.coefficient(local))
        else {
            return Ok(Outcome::Stays);
        };
        let integer = linear.solver == Solver::Integers;
        let mut outputs = Outputs::default();
        if integer && !coefficient.is_unit() {
            let with_modulus = |name| {
                Term::app(name, [solution.scaled(&coefficient.abs()).to_term(), Term::Number(coefficient.abs())])
            };
            outputs.tests.push(Sum::of([(with_modulus("mod"), 1)]).equals_zero(linear.solver));
            solution = Sum::of([(with_modulus("//"), 1)]);
        }
        let of = if integer { &*INTEGER } else { &*EXACT };
        let direct = of.is_subtype(store.type_of(local))?;
        self.machine.trace(|machine| {
            machine.rule_event("QVT", self.graph.atom(place).unwrap_or(&Literal::or([])), Term::atom("linear"))
        });
        self.output(&Term::Var(local), of, direct, !integer, &mut outputs)?;
        self.told.push(Told::Literal(
            solution.minus(&Sum::of([(outputs.globals[0].clone(), 1)])).equals_zero(linear.solver),
        ));
        self.promote(place, outputs);
        Ok(Outcome::Left)
    }

    async fn replace_by_complement(&mut self, literal: &Literal, found: &Sqvt) -> crate::Result<Outcome> {
        let Literal::Atom(atom) = literal else { return Ok(Outcome::Stays) };
        let mut other = Atom::new(atom.module.clone(), found.property.complement_of(&found.args));
        while let (":", [Term::Symbol(module), goal]) = other.term.clone().parts() {
            other = Atom::new(Some(Arc::new(module.clone())), goal.clone());
        }
        let says_more = match (self.machine.look_up(&mut other).await, other.predicate.clone()) {
            (Some(builtin), _) => builtin != Builtin::Evaluation,
            (None, Some(predicate)) => {
                matches!(self.machine.analyse(&predicate).await, found if !found.moded && !found.evaluates)
            }
            (None, None) => false,
        };
        self.told.push(match says_more {
            true => Told::Literal(Literal::Atom(other)),
            false => Told::Call(Arc::new(Call {
                atom: other,
                inputs: found.inputs()?.into(),
                outputs: [].into(),
                may_fail: false,
            })),
        });
        Ok(Outcome::Replaced)
    }

    /// The alternatives that one atom offers, if another waits for its output.
    fn cases(&mut self, place: usize) -> crate::Result<Option<Vec<Vec<Told>>>> {
        let literal = &self.leaf.body[place];
        if self.is_blocked(place) || self.machine.copying_extractions_left == 0 {
            return Ok(None);
        }
        let (properties, atom) = properties_of(literal);
        let shared = self.shares_local(place);
        for property in properties.iter().filter(|property| property.kind != PropertyKind::Complement) {
            match sqvt(property, &atom, &self.machine.store)? {
                Ok(found) if property.kind == PropertyKind::Sometimes && shared => {
                    return self.svt(place, literal, &found).map(Some);
                }
                Err(Misfit::TooWide(input @ Term::Var(var), needed))
                    if shared || property.kind != PropertyKind::Sometimes =>
                {
                    let known = self.machine.store.type_of(var);
                    if !known.is_numeric() || !known.meets(&needed, &self.machine.store.budget)? {
                        continue;
                    }
                    self.machine.trace(|machine| machine.rule_event("split", literal, property.source.clone()));
                    let rest = known.minus(&needed);
                    let zero = Type::reals(&crate::types::Line::point(crate::Number::ZERO));
                    let types = if matches!(literal, Literal::Product(_)) {
                        vec![rest.minus(&zero), rest.and(&zero), needed]
                    } else {
                        vec![rest, needed]
                    };
                    let case =
                        |of| [Literal::Typed(input.clone(), of), not(self.leaf.clone())].map(Told::Literal).to_vec();
                    return Ok(Some(types.into_iter().map(case).collect()));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// For each subtype: it has no output, or it has one and the rest of the negation holds for it.
    fn svt(&mut self, place: usize, literal: &Literal, found: &Sqvt) -> crate::Result<Vec<Vec<Told>>> {
        self.machine.trace(|machine| machine.rule_event("SVT", literal, found.property.source.clone()));
        self.machine.copying_extractions_left -= usize::from(found.subtypes.len() > 1);
        let mut choices = Vec::new();
        for types in &found.subtypes {
            let mut args = found.args.clone();
            let mut locals = Vec::new();
            for (at, of) in found.outputs.iter().zip(types) {
                locals.push((
                    self.machine.store.fresh(Type::ANY),
                    if found.property.subtypes > 1 { of.clone() } else { Type::ANY },
                ));
                args[*at] = Term::Var(locals[locals.len() - 1].0);
            }
            let none = Literal::not(locals, vec![literal.map(false, &mut |term| with_arguments(term, args.clone()))]);
            let outputs = self.state_outside(place, literal, found, types)?;
            let rest = Told::Literal(not(self.rest(place, &outputs)));
            choices.push(Told::Choice(vec![vec![Told::Literal(none)], self.told.drain(..).chain([rest]).collect()]));
        }
        Ok(vec![choices])
    }
}
