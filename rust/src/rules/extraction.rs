//! Moves atoms out of a negation by their existence properties.
//!
//! An output that exists and is unique need not be quantified: the atom can be stated outside, and
//! its output becomes a global. That may free the atoms that take it as an input. This file has the
//! paper's checklist and what its rules share; QVT, SVT, ET and RT have a file each.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::sqvt::{Sqvt, properties_of, sqvt};
use super::told::{Call, Told};
use crate::formula::{Atom, Digraph, Literal, Mark, Negation, Product, Solver, Stay, Store, Sum, not};
use crate::program::{Program, Property, PropertyKind};
use crate::term::{Result, Term, Var, VarSet, limits, with_arguments};
use crate::types::Type;

/// What the extractions of one goal keep count of.
pub struct ExtractionRecord {
    /// How many more may copy the rest of their negation.
    pub copies_left: usize,
    /// Whether a hidden variable may be irrational.
    pub takes_roots: bool,
    pub tests: usize,
}

impl Default for ExtractionRecord {
    fn default() -> ExtractionRecord {
        ExtractionRecord { copies_left: limits::COPYING_EXTRACTIONS, takes_roots: false, tests: 0 }
    }
}

/// One negation, while atoms are taken out of it.
pub struct Extraction<'a> {
    pub(super) store: &'a mut Store,
    program: &'a Program,
    /// Whether an inferred property has moved an atom out.
    pub(super) has_moved_inferred: bool,
    pub(super) record: &'a mut ExtractionRecord,
    pub(super) leaf: &'a Negation,
    pub(super) graph: Digraph,
    entered: Mark,
    outcome: Outcome,
    /// The place of the first impure atom that may see each local unbound.
    seen_unbound: FxHashMap<Var, usize>,
    /// Locals that may be floats, and so are compared with a computed output by value.
    maybe_float: VarSet,
    pub(super) told: Vec<Told>,
    fresh: Vec<Var>,
}

/// What takes the place of an atom, for one subtype of its outputs.
#[derive(Default)]
pub(super) struct Outputs {
    pub globals: Vec<Term>,
    pub promoted: Vec<(Var, Term)>,
    pub tests: Vec<Literal>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Stays,
    Left,
    /// The whole negation has been replaced.
    Replaced,
}

/// Whether the atom has stopped unfolding at a typed argument, and has no property of its own.
pub fn may_infer(store: &Store, atom: &Atom) -> bool {
    let Some(predicate) = atom.predicate().filter(|_| matches!(atom.stay, Stay::Recursive | Stay::Moded)) else {
        return false;
    };
    let is_typed = |arg: &Term| arg.mentions(|var| !store.is_local(var) && !store.type_of(var).is_any());
    let mut args = atom.term.args().iter().take(64).enumerate();
    predicate.definition.properties.is_empty()
        && !predicate.definition.private
        && predicate.analysis().is_some_and(|it| {
            it.unfoldable && it.recursive && args.any(|(place, arg)| it.shrinking >> place & 1 == 1 && is_typed(arg))
        })
}

impl<'a> Extraction<'a> {
    /// Makes the negation's locals the store's, until [`Extraction::finish`].
    pub fn new(
        store: &'a mut Store,
        program: &'a Program,
        record: &'a mut ExtractionRecord,
        leaf: &'a Negation,
    ) -> Result<Extraction<'a>> {
        let entered = store.enter(leaf)?;
        let graph = Digraph::new(leaf.body.iter().cloned(), store);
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
            let vouched = atom.predicate().is_some_and(|predicate| predicate.definition.vouched);
            if atom.stay.is_barrier() && !vouched && !locals.is_empty() {
                for local in seen.drain(..) {
                    seen_unbound.entry(local).or_insert(place);
                }
            }
        }
        let (told, fresh, outcome) = (Vec::new(), Vec::new(), Outcome::Stays);
        Ok(Extraction {
            store,
            program,
            has_moved_inferred: false,
            record,
            leaf,
            graph,
            entered,
            outcome,
            seen_unbound,
            maybe_float,
            told,
            fresh,
        })
    }

    /// Tests the next atom on the checklist, for the rules that need no choice. Says whether there was one.
    pub fn step(&mut self) -> Result<bool> {
        let Some(place) = self.graph.next().filter(|_| self.outcome != Outcome::Replaced) else { return Ok(false) };
        self.record.tests += 1;
        self.outcome = self.outcome.max(self.try_atom(place)?);
        Ok(true)
    }

    /// What replaces the negation. `None` if no rule applied.
    pub fn finish(mut self) -> Option<Vec<Told>> {
        if self.outcome == Outcome::Left {
            let rest = self.rest(usize::MAX, &Outputs::default());
            if rest.body.is_empty() {
                // The goal has a solution, so nothing else need be told.
                self.told.clear();
            }
            self.told.push(Told::Literal(not(rest)));
        }
        self.told.extend(self.early_check());
        self.store.leave(self.entered);
        self.fresh.iter().for_each(|var| self.store.reset_type(*var, Type::ANY));
        (self.outcome != Outcome::Stays).then_some(self.told)
    }

    /// An atom that has left waits until its inputs are ground, where unfolding it would see a clash sooner.
    /// Nobody asked for that trade if its property was inferred, so the negation is also kept, out of sight.
    pub(super) fn early_check(&self) -> Option<Told> {
        self.has_moved_inferred.then(|| Told::Literal(not(Negation { implied: true, ..self.leaf.clone() })))
    }

    /// The properties that a literal has, or else the one that its clauses prove, and the atom that they speak of.
    pub(super) fn properties(&mut self, place: usize, literal: &Literal) -> Result<(Vec<Arc<Property>>, Term)> {
        let (mut properties, term) = properties_of(literal);
        let Literal::Atom(atom) = literal else { return Ok((properties, term)) };
        let Some(predicate) = atom.predicate().filter(|_| may_infer(self.store, atom)) else {
            return Ok((properties, term));
        };
        let is_local = |var| self.store.is_local(var);
        // Where it matters what is bound, an output must be a local that nothing has bound.
        let is_unbound = |arg: &Term| {
            arg.as_var().is_some_and(|var| {
                self.store.is_free(var)
                    && !self.leaf.body[..place.min(self.leaf.body.len())]
                        .iter()
                        .any(|it| it.mentions(|other| other == var))
            })
        };
        if atom.stay == Stay::Moded && term.args().iter().any(|arg| arg.mentions(is_local) && !is_unbound(arg)) {
            return Ok((properties, term));
        }
        let mode = |arg: &Term| match arg.mentions(is_local) {
            true => None,
            false if arg.size() > 32 => Some(Type::ANY),
            false => Some(Type::of_term(arg, &|var| self.store.type_of(var).clone())),
        };
        if let Some(property) =
            self.program.infer(predicate, &term.args().iter().map(mode).collect(), &self.store.budget)?
        {
            self.store.trace.note(|| Term::app("inferred", [self.store.shown_apart(&property.source)]));
            properties.push(property);
        }
        Ok((properties, term))
    }

    /// The extractability test, and the rule that it allows.
    fn try_atom(&mut self, place: usize) -> Result<Outcome> {
        let Some(literal) = self.resolved(place).filter(|_| !self.is_blocked(place)) else { return Ok(Outcome::Stays) };
        if let Literal::Linear(linear) = &literal {
            return self.try_equation(place, linear);
        }
        let (properties, atom) = self.properties(place, &literal)?;
        let has_atoms = || self.leaf.body.iter().any(|literal| matches!(literal, Literal::Atom(_)));
        if matches!(&literal, Literal::Product(product) if product.solver == Solver::Floats && has_atoms()) {
            return Ok(Outcome::Stays);
        }
        let mut unique = None;
        for property in &properties {
            let Ok(found) = sqvt(property, &atom, self.store)? else { continue };
            if self.rt(place, &literal, &found)? || self.has_no_output(place, &found) {
                return Ok(Outcome::Replaced);
            }
            if self.et(place, &found) {
                return Ok(Outcome::Left);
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

    /// QVT and SVT with no relevant subtype: the atom is false, so the negation holds.
    fn has_no_output(&self, place: usize, found: &Sqvt) -> bool {
        let rule = match found.property.kind {
            PropertyKind::Unique if found.subtypes.is_empty() => "QVT",
            PropertyKind::Sometimes if found.subtypes.is_empty() => "SVT",
            _ => return false,
        };
        self.note(rule, place, &found.property.source);
        true
    }

    pub(super) fn note(&self, rule: &str, place: usize, detail: &Term) {
        if let Some(literal) = self.graph.atom(place) {
            self.store.note_rule(rule, literal, detail);
        }
    }

    pub(super) fn resolved(&self, place: usize) -> Option<Literal> {
        self.graph.atom(place).map(|literal| self.store.resolve_literal(literal))
    }

    /// Whether an impure atom to the left must find one of this atom's locals unbound.
    pub(super) fn is_blocked(&self, place: usize) -> bool {
        let blocks = |local: &Var| self.seen_unbound.get(local).is_some_and(|barrier| *barrier < place);
        self.graph.locals(place).iter().any(|local| self.store.value(*local).is_none() && blocks(local))
    }

    pub(super) fn shares_local(&mut self, place: usize) -> bool {
        let locals = self.graph.locals(place).to_vec();
        locals.into_iter().any(|local| self.store.value(local).is_none() && self.graph.atoms_of(local).len() > 1)
    }

    pub(super) fn is_exact(&self, local: Var) -> bool {
        let store = &*self.store;
        store.type_of(local).scalars().floats.is_empty() || !self.maybe_float.contains(local) && store.is_free(local)
    }

    /// Makes a global for one output, and ties it to the term that stood there.
    pub(super) fn output(
        &mut self,
        arg: &Term,
        of: &Type,
        direct: bool,
        by_value: bool,
        outputs: &mut Outputs,
    ) -> Result<()> {
        let store = &mut *self.store;
        let var = store.fresh_global();
        let global = Term::Var(var);
        store.reset_type(var, of.clone());
        self.fresh.push(var);
        self.told.extend((!of.is_any()).then(|| Told::Literal(Literal::Typed(global.clone(), of.clone()))));
        let local =
            arg.as_var().filter(|var| store.is_local(*var) && outputs.promoted.iter().all(|(done, _)| done != var));
        let store = &*self.store;
        match local.filter(|local| !by_value || self.is_exact(*local)) {
            Some(local) => {
                outputs.tests.extend((!direct).then(|| Literal::Typed(global.clone(), store.type_of(local).clone())));
                outputs.promoted.push((local, global.clone()));
                self.store.trace.note(|| Term::app("same", [Term::Var(local), global.clone()]));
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
    pub(super) fn state_outside(
        &mut self,
        place: usize,
        literal: &Literal,
        found: &Sqvt,
        types: &[Type],
    ) -> Result<Outputs> {
        let mut outputs = Outputs::default();
        let mut args = found.args.clone();
        for ((at, of), direct) in found.outputs.iter().zip(types).zip(&found.direct) {
            self.output(&found.args[*at], of, *direct, matches!(literal, Literal::Product(_)), &mut outputs)?;
            args[*at] = outputs.globals[outputs.globals.len() - 1].clone();
        }
        let told = match literal {
            Literal::Atom(atom) => {
                self.has_moved_inferred |= atom.predicate().is_some_and(|it| it.definition.properties.is_empty());
                let filter = |of: &Type| if found.property.subtypes > 1 { of.clone() } else { Type::ANY };
                Told::Call(Arc::new(Call {
                    inputs: found.inputs()?.into(),
                    outputs: found.outputs.iter().copied().zip(types.iter().map(filter)).collect(),
                    may_fail: found.property.kind == PropertyKind::Sometimes,
                    atom: Atom { term: with_arguments(&atom.term, args), ..atom.clone() },
                }))
            }
            _ => {
                self.record.takes_roots |= found.property.subtypes > 1;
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
                    self.graph.atom(other).filter(|_| self.store.value(local).is_none())
                    && matches!(linear.solver, Solver::Rationals | Solver::Floats)
                {
                    self.graph.put(other, linear.sum().is(&linear.values, Solver::Own), self.store);
                }
            }
        }
    }

    /// What remains of the negation, with `outputs` for the atom at `replaced`.
    pub(super) fn rest(&self, replaced: usize, outputs: &Outputs) -> Negation {
        let global = |var| outputs.promoted.iter().find(|(local, _)| *local == var).map(|(_, global)| global.clone());
        let literals = (0..self.graph.len()).flat_map(|place| match place == replaced {
            true => outputs.tests.clone(),
            false => self.resolved(place).into_iter().collect(),
        });
        let body = literals.map(|literal| literal.map(false, &mut |term| term.substitute(&mut |var| global(var))));
        Negation::new(self.leaf.locals.clone(), body.collect())
    }
}
