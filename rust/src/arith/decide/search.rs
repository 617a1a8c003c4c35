//! Decides a formula with no quantifier: clause learning over a simplex.
//!
//! The values lead. Only a disjunction that the present values make false is decided, so most of a
//! large formula never reaches the simplex. Integers are attended to once the reals satisfy it all.

use rustc_hash::FxHashSet;

use super::Meter;
use super::circuit::{Circuit, Clause, Meaning, Wire};
use super::clauses::Clauses;
use super::formula::{Constraint, Cube, Form, Formula, cost};
use super::simplex::Value;
use super::space::{Model, Space};
use super::theory::Theory;
use crate::term::{Number, Result, deep};

/// After this many conflicts, the search decides what has been in the most of them.
const EASY_CONFLICTS: usize = 16;

/// A solution, or the places of some assumptions that leave none.
pub type Outcome = std::result::Result<Model, Vec<usize>>;

pub struct Search {
    pub circuit: Circuit,
    clauses: Clauses,
    root: Wire,
    /// The search begins at these values. They are the last solution, unless the caller has better.
    pub start: Model,
}

/// The truth of wires, where each form has a value.
struct Valuation<'a, F> {
    circuit: &'a Circuit,
    clauses: &'a Clauses,
    value_of: F,
    values: Vec<Option<Value>>,
    work: usize,
}

impl<'a, F: Fn(&Form) -> Value> Valuation<'a, F> {
    fn new(circuit: &'a Circuit, clauses: &'a Clauses, value_of: F) -> Self {
        Valuation { circuit, clauses, value_of, values: vec![None; circuit.forms.len()], work: circuit.forms.len() / 4 }
    }

    fn holds(&mut self, wire: Wire) -> bool {
        self.work += 1;
        let node = &self.circuit.nodes[wire.node()];
        self.clauses.value(wire).unwrap_or_else(|| match &node.meaning {
            Meaning::Past(form, cut) => {
                let Value(number, slack) = self.values[*form].get_or_insert_with(|| {
                    self.work += 4 * cost(&self.circuit.forms[*form]);
                    (self.value_of)(&self.circuit.forms[*form])
                });
                let past =
                    if *number == cut.at && !slack.is_zero() { *slack > Number::ZERO } else { cut.precedes(number) };
                past == wire.is_positive()
            }
            Meaning::Claim(_) => false,
            _ => deep(|| node.needs.iter().all(|clause| self.meets(clause))),
        })
    }

    fn meets(&mut self, clause: &Clause) -> bool {
        clause.iter().any(|wire| self.clauses.value(*wire) == Some(true)) || clause.iter().any(|wire| self.holds(*wire))
    }

    /// A wire to try, from a need of a true node that the values do not meet.
    fn unmet(&mut self, is_hard: bool) -> Option<Wire> {
        let (circuit, clauses) = (self.circuit, self.clauses);
        let true_nodes = clauses.trail.iter().filter(|wire| wire.is_positive());
        let mut best: Option<Wire> = None;
        for clause in true_nodes.flat_map(|wire| &circuit.nodes[wire.node()].needs).filter(|clause| clause.len() > 1) {
            self.work += 1;
            let open = clause.iter().copied().filter(|wire| clauses.value(*wire).is_none());
            let is_busier = |wire: Wire, other: Wire| clauses.activity(wire) > clauses.activity(other);
            let Some(wire) = open.reduce(|a, b| if is_hard && is_busier(b, a) { b } else { a }) else { continue };
            if best.is_none_or(|best| is_busier(wire, best)) && !self.meets(clause) {
                best = Some(wire);
                if !is_hard {
                    break;
                }
            }
        }
        best
    }
}

impl Search {
    pub fn new(formula: &Formula) -> Search {
        let mut circuit = Circuit::default();
        let root = circuit.gate();
        circuit.new_clauses.push([root].into_iter().collect());
        circuit.require(root, formula);
        Search { circuit, clauses: Clauses::default(), root, start: Model::default() }
    }

    pub fn require(&mut self, formula: &Formula) {
        self.circuit.require(self.root, formula);
    }

    pub fn solve(&mut self, assumptions: &[Constraint], space: &Space, meter: &Meter) -> Result<Outcome> {
        meter.spend(assumptions.len())?;
        let wires: Vec<Wire> = assumptions.iter().map(|constraint| self.circuit.constraint(constraint)).collect();
        self.solve_with(&wires, space, meter)
    }

    pub fn solve_with(&mut self, assumptions: &[Wire], space: &Space, meter: &Meter) -> Result<Outcome> {
        let Search { circuit, clauses, start, .. } = self;
        meter.spend(4 + circuit.new_clauses.len() + start.len() / 4)?;
        if !clauses.restart(circuit.nodes.len(), circuit.new_clauses.drain(..)) || clauses.propagate().is_some() {
            circuit.new_clauses.push(Clause::new());
            return Ok(Err(Vec::new()));
        }
        let places =
            |core: Vec<Wire>| core.iter().filter_map(|wire| assumptions.iter().position(|w| w == wire)).collect();
        clauses.begin_level();
        if let Some(refused) = assumptions.iter().find(|wire| !clauses.set(**wire, None)) {
            let mut core = clauses.assumptions_behind(&[*refused]);
            core.push(*refused);
            return Ok(Err(places(core)));
        }
        let mut theory = Theory::new(&circuit.forms, start.clone(), space, meter);
        // The simplex's mark before each wire of the trail was told to it.
        let mut marks: Vec<usize> = Vec::new();
        let mut conflicts = 0;
        loop {
            let mut conflict = clauses.propagate();
            meter.spend(1 + std::mem::take(&mut clauses.work) / 8)?;
            let denied = |reasons: &[u32]| reasons.iter().map(|reason| !Wire(*reason)).collect::<Clause>();
            while let Some(wire) = clauses.trail.get(marks.len()).filter(|_| conflict.is_none()) {
                marks.push(theory.simplex.mark());
                if let Meaning::Past(form, cut) = &circuit.nodes[wire.node()].meaning {
                    meter.spend(1)?;
                    conflict = theory.bound(*form, cut, wire.is_positive(), wire.0)?.as_deref().map(denied);
                }
            }
            if conflict.is_none() {
                conflict = theory.simplex.check(meter)?.as_deref().map(denied);
            }
            let conflict = match conflict {
                Some(conflict) => conflict,
                None => match next_step(circuit, clauses, &mut theory, conflicts > EASY_CONFLICTS, space, meter)? {
                    Next::Try(wire) => {
                        clauses.begin_level();
                        clauses.set(wire, None);
                        continue;
                    }
                    Next::Solved(model) => {
                        start.clone_from(&model);
                        return Ok(Ok(model));
                    }
                    Next::Conflict(reasons) => denied(&reasons),
                },
            };
            conflicts += 1;
            if !clauses.learn(&conflict) {
                let core = clauses.assumptions_behind(&conflict);
                circuit.new_clauses.push(core.iter().map(|wire| !*wire).collect());
                return Ok(Err(places(core)));
            }
            if let Some(mark) = marks.get(clauses.trail.len() - 1) {
                theory.simplex.undo(*mark);
                marks.truncate(clauses.trail.len() - 1);
            }
        }
    }

    /// Constraints and claims that hold in the solution just found, and together make a true wire so.
    pub fn implicant(&self, wire: Wire, model: &Model, space: &Space, meter: &Meter) -> Result<(Cube, Vec<usize>)> {
        let mut valuation =
            Valuation::new(&self.circuit, &self.clauses, |form| Value::exactly(space.value_of_form(form, model)));
        let (mut cube, mut claims) = (Cube::new(), Vec::new());
        let (mut pending, mut taken) = (vec![wire], FxHashSet::default());
        while let Some(wire) = pending.pop() {
            let node = &self.circuit.nodes[wire.node()];
            match node.meaning {
                Meaning::Claim(number) => claims.push(number),
                Meaning::Gate => {
                    let (forced, choices): (Vec<_>, Vec<_>) = node.needs.iter().partition(|clause| clause.len() == 1);
                    for clause in forced.into_iter().chain(choices) {
                        if !clause.iter().any(|wire| taken.contains(wire)) {
                            let is_claim =
                                |wire: &Wire| matches!(self.circuit.nodes[wire.node()].meaning, Meaning::Claim(_));
                            let chosen =
                                clause.iter().copied().filter(|wire| valuation.holds(*wire)).min_by_key(is_claim);
                            let chosen = chosen.ok_or_else(super::beyond_reach)?;
                            taken.insert(chosen);
                            pending.push(chosen);
                        }
                    }
                }
                _ => cube.extend(self.circuit.as_constraint(wire)),
            }
        }
        meter.spend(2 + valuation.work / 8 + 2 * cube.len())?;
        Ok((cube, claims))
    }

    /// Requires a formula, and gives a wire for it.
    pub fn require_wire(&mut self, formula: &Formula) -> Wire {
        let gate = self.circuit.gate();
        self.circuit.require(gate, formula);
        self.circuit.new_clauses.push([gate].into_iter().collect());
        gate
    }
}

enum Next {
    Try(Wire),
    Solved(Model),
    Conflict(Vec<u32>),
}

/// What to do once the bounds chosen so far have a solution over the reals.
fn next_step(
    circuit: &Circuit,
    clauses: &Clauses,
    theory: &mut Theory,
    is_hard: bool,
    space: &Space,
    meter: &Meter,
) -> Result<Next> {
    let mut relaxed = Valuation::new(circuit, clauses, |form| theory.simplex.value_of_form(form));
    let unmet = relaxed.unmet(is_hard);
    meter.spend(1 + relaxed.work / 8)?;
    if let Some(wire) = unmet {
        return Ok(Next::Try(wire));
    }
    let model = match theory.solution()? {
        Ok(model) => model,
        Err(reasons) => return Ok(Next::Conflict(reasons.into_vec())),
    };
    let mut exact = Valuation::new(circuit, clauses, |form| Value::exactly(space.value_of_form(form, &model)));
    let unmet = exact.unmet(is_hard);
    meter.spend(1 + exact.work / 8)?;
    Ok(unmet.map_or(Next::Solved(model), Next::Try))
}
