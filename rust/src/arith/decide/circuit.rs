//! A formula as a circuit of gates over bounds, with the clauses that a search learns about it.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::formula::{Constraint, Form, Formula};
use crate::term::deep;
use crate::types::{Cut, Line};

/// A node or its negation: twice the node's place, plus one if negated. Only a bound is negated in a gate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(pub u32);

impl Wire {
    pub fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }
}

impl std::ops::Not for Wire {
    type Output = Wire;
    fn not(self) -> Wire {
        Wire(self.0 ^ 1)
    }
}

pub type Clause = SmallVec<[Wire; 4]>;

pub enum Meaning {
    /// The form at this place is past the cut.
    Past(usize, Cut),
    /// A constraint that takes several bounds.
    In(Box<Constraint>),
    /// All its needs are met.
    Gate,
    /// The quantified formula with this number holds. Its needs are only what has been learnt of it so far.
    Claim(usize),
}

pub struct Node {
    pub meaning: Meaning,
    /// If the node is true, so is one wire of each.
    pub needs: Vec<Clause>,
}

#[derive(Default)]
pub struct Circuit {
    pub nodes: Vec<Node>,
    pub forms: Vec<Form>,
    /// Clauses that always hold, and that the search has not yet taken in.
    pub new_clauses: Vec<Clause>,
    /// The claims, in the order of their numbers, each with the [`Formula::Never`] that it stands for.
    pub claims: Vec<(Wire, Formula)>,
    places: FxHashMap<Form, usize>,
    /// For each form, its cuts in order.
    cuts: Vec<Vec<(Cut, Wire)>>,
    constraints: FxHashMap<Constraint, Wire>,
}

impl Circuit {
    fn node(&mut self, meaning: Meaning) -> Wire {
        self.nodes.push(Node { meaning, needs: Vec::new() });
        Wire(2 * (self.nodes.len() as u32 - 1))
    }

    pub fn gate(&mut self) -> Wire {
        self.node(Meaning::Gate)
    }

    fn need(&mut self, gate: Wire, clause: Clause) {
        self.new_clauses.push(clause.iter().copied().chain([!gate]).collect());
        self.nodes[gate.node()].needs.push(clause);
    }

    /// Makes a gate or a claim imply a formula.
    pub fn require(&mut self, gate: Wire, formula: &Formula) {
        match formula {
            Formula::All(parts) => deep(|| parts.iter().for_each(|part| self.require(gate, part))),
            Formula::Exists(_, body) => deep(|| self.require(gate, body)),
            Formula::Any(parts) => {
                let clause = deep(|| parts.iter().map(|part| self.wire(part)).collect());
                self.need(gate, clause);
            }
            _ => {
                let only = self.wire(formula);
                self.need(gate, smallvec![only]);
            }
        }
    }

    /// A wire that implies the formula, and may be true whenever that is.
    pub fn wire(&mut self, formula: &Formula) -> Wire {
        match formula {
            Formula::In(constraint) => self.constraint(constraint),
            Formula::Never(..) => {
                let claim = self.node(Meaning::Claim(self.claims.len()));
                self.claims.push((claim, formula.clone()));
                claim
            }
            _ => {
                let gate = self.gate();
                self.require(gate, formula);
                gate
            }
        }
    }

    pub fn constraint(&mut self, constraint: &Constraint) -> Wire {
        if constraint.values.cut_count() == 1 {
            match constraint.values.ends() {
                (Some(low), _) => return self.past(&constraint.form, low),
                (_, Some(high)) => return !self.past(&constraint.form, high),
                _ => {}
            }
        }
        if let Some(known) = self.constraints.get(constraint) {
            return *known;
        }
        let gate = self.node(Meaning::In(Box::new(constraint.clone())));
        self.constraints.insert(constraint.clone(), gate);
        for (start, end) in constraint.values.complement().intervals() {
            let before = start.map(|cut| !self.past(&constraint.form, cut));
            let after = end.map(|cut| self.past(&constraint.form, cut));
            self.need(gate, before.into_iter().chain(after).collect());
        }
        gate
    }

    fn past(&mut self, form: &Form, cut: Cut) -> Wire {
        let place = self.places.get(form).copied().unwrap_or_else(|| {
            self.places.insert(form.clone(), self.forms.len());
            self.forms.push(form.clone());
            self.cuts.push(Vec::new());
            self.forms.len() - 1
        });
        let rank = match self.cuts[place].binary_search_by(|(other, _)| other.cmp(&cut)) {
            Ok(rank) => return self.cuts[place][rank].1,
            Err(rank) => rank,
        };
        let wire = self.node(Meaning::Past(place, cut.clone()));
        let cuts = &mut self.cuts[place];
        // Past a cut is past the one before it.
        self.new_clauses.extend(cuts[..rank].last().map(|(_, lower)| smallvec![!wire, *lower]));
        self.new_clauses.extend(cuts.get(rank).map(|(_, higher)| smallvec![!*higher, wire]));
        cuts.insert(rank, (cut, wire));
        wire
    }

    /// The constraint that a wire stands for, unless it is a gate or a claim.
    pub fn as_constraint(&self, wire: Wire) -> Option<Constraint> {
        match &self.nodes[wire.node()].meaning {
            Meaning::Past(form, cut) => {
                let values = if wire.is_positive() { Line::starting(cut.clone()) } else { Line::ending(cut.clone()) };
                Some(Constraint { form: self.forms[*form].clone(), values })
            }
            Meaning::In(constraint) => Some((**constraint).clone()),
            _ => None,
        }
    }
}
