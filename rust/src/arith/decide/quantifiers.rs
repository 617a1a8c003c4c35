//! Decides and eliminates quantifiers of linear arithmetic, at any nesting.
//!
//! Each `exists` has a search of its own, in which an inner negation is at first a mere claim. A
//! solution is put to the inner search. That either finds a counterexample, whose projection then rules
//! out a whole region, or gives constraints under which the claim holds. So an inner formula is worked
//! out only where the outer one needs it. See Bjørner and Janota, "Playing with Quantified Satisfaction".

use super::Meter;
use super::circuit::Wire;
use super::formula::{Constraint, Cube, Formula, Sum, Unknown, cost, gathered};
use super::projection::project;
use super::search::Search;
use super::space::{Model, Space};
use crate::term::{Number, Result, deep};
use crate::types::Line;

/// One block of existential quantifiers.
struct Block {
    search: Search,
    body: Wire,
    bound: Vec<Unknown>,
    /// The unknowns of outer blocks that it mentions.
    free: Vec<Unknown>,
    /// One for each claim.
    inner: Vec<Block>,
    /// Regions of the free unknowns in which the body is known to have a solution.
    solvable: Vec<Cube>,
}

/// A solution with a cube around it that implies the body, or else assumptions that leave no solution.
type Play = std::result::Result<(Model, Cube), Cube>;

/// Collects the unknowns that quantifiers bind: all of them, or only those under no negation.
fn collect_bound(formula: &Formula, under_negations: bool, found: &mut Vec<Unknown>) {
    match formula {
        Formula::All(parts) | Formula::Any(parts) => {
            deep(|| parts.iter().for_each(|part| collect_bound(part, under_negations, found)))
        }
        Formula::Never(..) if !under_negations => {}
        Formula::Exists(unknowns, body) | Formula::Never(unknowns, body) => {
            found.extend(unknowns);
            deep(|| collect_bound(body, under_negations, found));
        }
        Formula::In(_) => {}
    }
}

/// The unknowns of a formula that no quantifier in it binds.
pub fn free_unknowns(formula: &Formula, space: &Space) -> Vec<Unknown> {
    let mut bound = Vec::new();
    collect_bound(formula, true, &mut bound);
    bound.sort_unstable();
    let mut free = space.support(formula.constraints());
    free.retain(|unknown| bound.binary_search(unknown).is_err());
    free
}

impl Block {
    fn new(formula: &Formula, context: &Formula, space: &Space, meter: &Meter) -> Result<Block> {
        meter.spend(8 + 4 * formula.constraints().len())?;
        let mut bound = Vec::new();
        collect_bound(formula, false, &mut bound);
        let mut search = Search::new(context);
        let body = search.require_wire(formula);
        let claims = search.circuit.claims.iter();
        let inner = claims.map(|(_, claim)| deep(|| Block::new(&claim.negated(), &true.into(), space, meter)));
        let inner = inner.collect::<Result<_>>()?;
        Ok(Block { search, body, bound, free: free_unknowns(formula, space), inner, solvable: Vec::new() })
    }

    fn play(&mut self, assumptions: &[Constraint], space: &mut Space, meter: &Meter) -> Result<Play> {
        'proposals: loop {
            let model = match self.search.solve(assumptions, space, meter)? {
                Ok(model) => model,
                Err(core) => return Ok(Err(core.into_iter().map(|place| assumptions[place].clone()).collect())),
            };
            let (mut cube, claims) = self.search.implicant(self.body, &model, space, meter)?;
            for &claim in &claims {
                if deep(|| self.inner[claim].is_solvable_at(&model, space, meter))? {
                    self.rule_out(claim, self.inner[claim].solvable.len() - 1);
                    continue 'proposals;
                }
            }
            for claim in claims {
                let known = self.inner[claim].solvable.len();
                let reasons = deep(|| self.inner[claim].why_unsolvable(&model, &cube, space, meter))?;
                cube.extend(reasons);
                self.rule_out(claim, known);
            }
            return Ok(Ok((model, gathered(cube))));
        }
    }

    /// Tells the search of the regions, from this one on, in which a claim is false.
    fn rule_out(&mut self, claim: usize, from: usize) {
        let wire = self.search.circuit.claims[claim].0;
        for region in &self.inner[claim].solvable[from..] {
            self.search.circuit.require(wire, &Formula::of_cube(region).negated());
        }
    }

    /// Finds one more solvable region, or else the assumptions that leave none.
    fn extend(&mut self, assumptions: &[Constraint], space: &mut Space, meter: &Meter) -> Result<Option<Cube>> {
        match self.play(assumptions, space, meter)? {
            Ok((model, cube)) => self.solvable.push(project(&self.bound, cube, model, space, meter)?),
            Err(core) => return Ok(Some(core)),
        }
        Ok(None)
    }

    /// If it is, the last solvable region is one around the point.
    fn is_solvable_at(&mut self, point: &Model, space: &mut Space, meter: &Meter) -> Result<bool> {
        let mut pins = Cube::new();
        for &unknown in &self.free {
            let value: Number = space.value(unknown, point);
            self.search.start.insert(unknown, value.clone());
            pins.extend(space.constraint(&Sum::of(unknown), &Line::point(value)));
        }
        Ok(self.extend(&pins, space, meter)?.is_none())
    }

    /// Constraints that hold at a point where the body has no solution, and leave it none.
    /// Those of `given` hold there too, and cost the caller nothing.
    fn why_unsolvable(&mut self, point: &Model, given: &Cube, space: &mut Space, meter: &Meter) -> Result<Cube> {
        let is_relevant = |constraint: &&Constraint| space.mentions(&constraint.form, &mut |u| self.free.contains(&u));
        let mut assumptions: Cube = given.iter().filter(is_relevant).cloned().collect();
        for next in 0.. {
            if next == self.solvable.len()
                && let Some(core) = self.extend(&assumptions, space, meter)?
            {
                return Ok(core);
            }
            let region = &self.solvable[next];
            meter
                .spend(assumptions.len() / 8 + region.iter().map(|constraint| cost(&constraint.form)).sum::<usize>())?;
            let walls = region.iter().filter(|constraint| !space.holds(constraint, point)).flat_map(Constraint::pieces);
            let walls: Cube = walls.filter(|piece| !space.holds(piece, point)).map(|piece| piece.negated()).collect();
            if !walls.iter().any(|wall| assumptions.contains(wall)) {
                assumptions
                    .push(walls.into_iter().min_by_key(|wall| space.size(wall)).ok_or_else(super::beyond_reach)?);
            }
        }
        Err(super::beyond_reach())
    }
}

/// What lies this far beyond a region that is one bound.
fn beyond(region: &Cube, distance: &Number) -> Option<Constraint> {
    let [only] = &region[..] else { return None };
    let offset = if only.values.ends().0.is_none() { distance.clone() } else { -distance };
    (only.values.cut_count() == 1).then(|| only.with_values(only.values.complement().affine(&Number::ONE, &offset)))
}

/// The elimination of all quantifiers from a formula. It keeps what it has learnt when its meter runs out.
pub struct Elimination(Block);

impl Elimination {
    /// The result need only be right where the context holds.
    pub fn new(formula: &Formula, context: &Formula, space: &Space, meter: &Meter) -> Result<Elimination> {
        Block::new(formula, context, space, meter).map(Elimination)
    }

    /// Cubes on the free unknowns, of which one holds just if the formula does.
    pub fn run(&mut self, space: &mut Space, meter: &Meter) -> Result<Vec<Cube>> {
        let block = &mut self.0;
        if block.free.is_empty() {
            return Ok(block.play(&[], space, meter)?.iter().map(|_| Cube::new()).collect());
        }
        let mut stride = Number::ZERO;
        loop {
            // A bound on the one free unknown may be an optimum, which small steps would be slow to reach.
            let leap = block.solvable.last().filter(|_| !stride.is_zero()).and_then(|region| beyond(region, &stride));
            match block.extend(leap.as_slice(), space, meter)? {
                Some(_) if leap.is_none() => break,
                Some(_) => stride = Number::ZERO,
                None => {
                    let region = Formula::of_cubes(&block.solvable[block.solvable.len() - 1..]);
                    block.search.require(&region.negated());
                    stride = if block.free.len() == 1 { &(&stride * &2.into()) + &Number::ONE } else { Number::ZERO };
                }
            }
        }
        Ok(block.solvable.clone())
    }
}
