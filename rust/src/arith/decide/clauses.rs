//! Unit propagation and clause learning, as in any CDCL solver.
//!
//! Level 0 holds what is always true, level 1 all the assumptions, and each later level one decision.

use super::circuit::{Clause, Wire};

#[derive(Clone, Default)]
struct Setting {
    value: Option<bool>,
    level: usize,
    /// The clause that forced it.
    reason: Option<usize>,
    /// How often it was lately in a conflict.
    activity: f64,
    seen: bool,
}

#[derive(Default)]
pub struct Clauses {
    clauses: Vec<Clause>,
    /// The clauses with fewer than two wires.
    short: Vec<usize>,
    /// For each wire, the clauses that have it in their first two places.
    watches: Vec<Vec<usize>>,
    settings: Vec<Setting>,
    pub trail: Vec<Wire>,
    /// The length of the trail when each level after 0 began.
    starts: Vec<usize>,
    propagated: usize,
    bump: f64,
    /// Clauses looked at since the caller last took this count.
    pub work: usize,
}

impl Clauses {
    pub fn value(&self, wire: Wire) -> Option<bool> {
        self.settings[wire.node()].value.map(|value| value == wire.is_positive())
    }

    pub fn activity(&self, wire: Wire) -> f64 {
        self.settings[wire.node()].activity
    }

    /// Forgets all values, takes in more clauses, and sets what single wires force. False on a conflict.
    pub fn restart(&mut self, nodes: usize, more: impl Iterator<Item = Clause>) -> bool {
        self.starts.clear();
        self.unset_from(0);
        self.settings.resize(nodes, Setting::default());
        self.watches.resize(2 * nodes, Vec::new());
        for mut clause in more {
            clause.sort_unstable();
            clause.dedup();
            self.add(clause);
        }
        (0..self.short.len()).all(|place| {
            let clause = self.short[place];
            self.clauses[clause].first().copied().is_some_and(|only| self.set(only, Some(clause)))
        })
    }

    fn add(&mut self, clause: Clause) -> usize {
        let place = self.clauses.len();
        match clause[..] {
            [first, second, ..] => [first, second].iter().for_each(|wire| self.watches[wire.0 as usize].push(place)),
            _ => self.short.push(place),
        }
        self.work += 4;
        self.clauses.push(clause);
        place
    }

    pub fn begin_level(&mut self) {
        self.starts.push(self.trail.len());
    }

    /// Makes a wire true, unless it is false.
    pub fn set(&mut self, wire: Wire, reason: Option<usize>) -> bool {
        self.value(wire).unwrap_or_else(|| {
            let setting = &mut self.settings[wire.node()];
            (setting.value, setting.level, setting.reason) = (Some(wire.is_positive()), self.starts.len(), reason);
            self.trail.push(wire);
            true
        })
    }

    fn unset_from(&mut self, start: usize) {
        self.trail.drain(start..).for_each(|wire| self.settings[wire.node()].value = None);
        self.propagated = self.propagated.min(start);
    }

    fn back_to(&mut self, level: usize) {
        if let Some(start) = self.starts.get(level) {
            self.unset_from(*start);
            self.starts.truncate(level);
        }
    }

    /// Sets all that the clauses force, or gives a clause that is false.
    pub fn propagate(&mut self) -> Option<Clause> {
        while let Some(falsified) = self.trail.get(self.propagated).map(|wire| !*wire) {
            self.propagated += 1;
            let mut watching = std::mem::take(&mut self.watches[falsified.0 as usize]);
            let mut conflict = None;
            self.work += 1 + watching.len();
            watching.retain(|&place| {
                if self.clauses[place][0] == falsified {
                    self.clauses[place].swap(0, 1);
                }
                let clause = &self.clauses[place];
                if conflict.is_some() || self.value(clause[0]) == Some(true) {
                    return true;
                }
                if let Some(other) = (2..clause.len()).find(|other| self.value(clause[*other]) != Some(false)) {
                    self.watches[clause[other].0 as usize].push(place);
                    self.clauses[place].swap(1, other);
                    return false;
                }
                if !self.set(clause[0], Some(place)) {
                    conflict = Some(self.clauses[place].clone());
                }
                true
            });
            self.watches[falsified.0 as usize] = watching;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Learns from a false clause, and goes back to where what it learnt forces a wire.
    /// False if the clause owes nothing to any decision.
    pub fn learn(&mut self, conflict: &Clause) -> bool {
        let level = conflict.iter().map(|wire| self.settings[wire.node()].level).max().unwrap_or(0);
        if level <= 1 {
            return false;
        }
        self.back_to(level);
        self.bump = self.bump.max(1.0) * 1.05;
        if self.bump > 1e100 {
            self.settings.iter_mut().for_each(|setting| setting.activity /= self.bump);
            self.bump = 1.0;
        }
        let (mut learnt, mut open, mut place) = (Clause::new(), 0, self.trail.len());
        let mut wires = conflict.clone();
        let pivot = loop {
            self.work += wires.len();
            for wire in wires {
                let setting = &mut self.settings[wire.node()];
                if setting.level > 0 && !std::mem::replace(&mut setting.seen, true) {
                    setting.activity += self.bump;
                    if setting.level == level { open += 1 } else { learnt.push(wire) }
                }
            }
            place = self.trail[..place].iter().rposition(|wire| self.settings[wire.node()].seen).unwrap_or(0);
            let last = self.trail[place];
            self.settings[last.node()].seen = false;
            open -= 1;
            match self.settings[last.node()].reason {
                Some(reason) if open > 0 => {
                    wires = self.clauses[reason].iter().copied().filter(|w| *w != last).collect()
                }
                _ => break !last,
            }
        };
        learnt.iter().for_each(|wire| self.settings[wire.node()].seen = false);
        learnt.sort_by_key(|wire| std::cmp::Reverse(self.settings[wire.node()].level));
        self.back_to(learnt.first().map_or(1, |wire| self.settings[wire.node()].level));
        learnt.insert(0, pivot);
        let reason = self.add(learnt);
        self.set(pivot, Some(reason))
    }

    /// The assumptions that make these wires false.
    pub fn assumptions_behind(&mut self, wires: &[Wire]) -> Vec<Wire> {
        let (mut pending, mut found) = (wires.to_vec(), Vec::new());
        while let Some(wire) = pending.pop() {
            let setting = &mut self.settings[wire.node()];
            if setting.level > 0 && !std::mem::replace(&mut setting.seen, true) {
                match setting.reason {
                    Some(reason) => pending.extend(&self.clauses[reason]),
                    None => found.push(!wire),
                }
            }
        }
        self.trail.iter().for_each(|wire| self.settings[wire.node()].seen = false);
        found
    }
}
