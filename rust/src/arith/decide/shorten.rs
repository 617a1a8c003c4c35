//! Writes a formula as few and short cubes.
//!
//! Each cube loses every bound that it can do without, neighbours merge where their envelope stays
//! inside the formula, and a cube that the others cover is dropped. All of it is relative to a context,
//! outside which the result may say anything.

use super::Meter;
use super::formula::{Constraint, Cube, Formula, gathered};
use super::periodic::tabulated;
use super::search::Search;
use super::space::{Model, Space};
use crate::term::Result;

/// More cubes than this are not tried in pairs.
const MOST_PAIRED: usize = 24;
/// The points outside the formula that are kept, to refute a wider cube without a search.
const KEPT_POINTS: usize = 8;

struct Widener<'a> {
    outside: Search,
    points_outside: Vec<Model>,
    space: &'a Space,
    meter: &'a Meter,
}

fn pieces(cube: &[Constraint]) -> Cube {
    cube.iter().flat_map(Constraint::pieces).collect()
}

impl<'a> Widener<'a> {
    fn new(formula: &Formula, context: &Formula, space: &'a Space, meter: &'a Meter) -> Result<Widener<'a>> {
        meter.spend(8 * (formula.constraints().len() + context.constraints().len()))?;
        let mut outside = Search::new(context);
        outside.require(&formula.negated());
        Ok(Widener { outside, points_outside: Vec::new(), space, meter })
    }

    /// If the cube is inside the formula, the places of some of its constraints that are enough for that.
    fn core(&mut self, cube: &[Constraint]) -> Result<Option<Vec<usize>>> {
        self.meter.spend(self.points_outside.len())?;
        if self.points_outside.iter().any(|point| cube.iter().all(|constraint| self.space.holds(constraint, point))) {
            return Ok(None);
        }
        match self.outside.solve(cube, self.space, self.meter)? {
            Ok(point) => {
                self.points_outside.truncate(KEPT_POINTS - 1);
                self.points_outside.insert(0, point);
                Ok(None)
            }
            Err(core) => Ok(Some(core)),
        }
    }

    /// Drops what bounds it can from a cube inside the formula, the longest first.
    fn widen(&mut self, cube: &[Constraint]) -> Result<Cube> {
        let mut kept = pieces(cube);
        kept.sort_by_cached_key(|piece| self.space.size(piece));
        let mut untried = kept.len();
        while untried > 0 {
            untried -= 1;
            let dropped = kept.remove(untried);
            match self.core(&kept)? {
                // A core may keep a long bound where short ones would do, so only a large cube follows it.
                Some(core) if kept.len() > 8 => {
                    untried = (0..untried).filter(|place| core.contains(place)).count();
                    let mut places = 0..;
                    kept.retain(|_| places.next().is_some_and(|place| core.contains(&place)));
                }
                Some(_) => {}
                None => kept.insert(untried, dropped),
            }
        }
        Ok(gathered(kept))
    }

    /// One cube inside the formula that covers both, each of which comes with a point in it.
    fn merged(&mut self, pair: [&(Cube, Model); 2], context: &mut Search) -> Result<Option<Cube>> {
        let space = self.space;
        let candidates =
            |own: usize| pieces(&pair[own].0).into_iter().filter(move |p| space.holds(p, &pair[1 - own].1));
        let candidates: [Cube; 2] = [candidates(0).collect(), candidates(1).collect()];
        self.meter.spend(4 * (pair[0].0.len() + pair[1].0.len()))?;
        if self.core(&candidates.concat())?.is_none() {
            return Ok(None);
        }
        let mut envelope = Cube::new();
        for (own, (other, _)) in candidates.into_iter().zip([pair[1], pair[0]]) {
            for piece in own {
                if context.solve(&[other, &[piece.negated()][..]].concat(), space, self.meter)?.is_err() {
                    envelope.push(piece);
                }
            }
        }
        self.core(&envelope)?.map(|_| self.widen(&gathered(envelope))).transpose()
    }
}

/// At most `most` cubes whose union is the formula, which has no quantifier.
pub fn cover(
    formula: &Formula,
    context: &Formula,
    most: usize,
    space: &Space,
    meter: &Meter,
) -> Result<Option<Vec<Cube>>> {
    let mut widener = Widener::new(formula, context, space, meter)?;
    let mut uncovered = Search::new(context);
    let body = uncovered.require_wire(formula);
    let mut found: Vec<(Cube, Model)> = Vec::new();
    while let Ok(point) = uncovered.solve(&[], space, meter)? {
        if found.len() == most {
            return Ok(None);
        }
        let cube = widener.widen(&gathered(uncovered.implicant(body, &point, space, meter)?.0))?;
        uncovered.require(&Formula::of_cube(&cube).negated());
        found.push((cube, point));
    }
    let mut within = Search::new(context);
    drop_covered(&mut found, &mut within, space, meter)?;
    let (count, mut next) = (found.len(), 1);
    while next < found.len() && found.len() <= MOST_PAIRED {
        for earlier in 0..next {
            if let Some(both) = widener.merged([&found[earlier], &found[next]], &mut within)? {
                found[next].0 = both;
                found.remove(earlier);
                next = (next - 1).max(1) - 1;
                break;
            }
        }
        next += 1;
    }
    if found.len() < count {
        drop_covered(&mut found, &mut within, space, meter)?;
    }
    Ok(Some(joined(found.into_iter().map(|(cube, _)| cube).collect(), meter)?))
}

/// Drops each cube that the others cover, the longest first.
fn drop_covered(cubes: &mut Vec<(Cube, Model)>, within: &mut Search, space: &Space, meter: &Meter) -> Result<()> {
    if cubes.len() < 2 {
        return Ok(());
    }
    cubes.sort_by_cached_key(|(cube, _)| cube.iter().map(|constraint| space.size(constraint)).sum::<usize>());
    let mut outsides: Vec<_> =
        cubes.iter().map(|(cube, _)| within.circuit.wire(&Formula::of_cube(cube).negated())).collect();
    for place in (0..cubes.len()).rev() {
        let own = outsides.remove(place);
        let inside = cubes[place].0.iter().map(|constraint| within.circuit.constraint(constraint));
        let assumptions: Vec<_> = inside.chain(outsides.iter().copied()).collect();
        match within.solve_with(&assumptions, space, meter)? {
            Ok(point) => {
                cubes[place].1 = point;
                outsides.insert(place, own);
            }
            Err(_) => drop(cubes.remove(place)),
        }
    }
    Ok(())
}

/// Joins the cubes that differ only in the values of one form.
fn joined(cubes: Vec<Cube>, meter: &Meter) -> Result<Vec<Cube>> {
    let lone_difference = |a: &Cube, b: &Cube| {
        let mut differences = (0..a.len()).filter(|place| a.get(*place) != b.get(*place));
        let place = differences.next().filter(|_| a.len() == b.len() && differences.next().is_none())?;
        (a[place].form == b[place].form).then_some(place)
    };
    let mut kept: Vec<Cube> = Vec::new();
    for mut cube in cubes {
        meter.spend(1 + kept.len() / 4)?;
        while let Some((other, place)) = (0..kept.len()).find_map(|at| Some((at, lone_difference(&kept[at], &cube)?))) {
            cube[place].values = cube[place].values.or(&kept.remove(other)[place].values);
            cube.retain(|constraint| !constraint.values.is_all());
        }
        kept.push(cube);
    }
    Ok(kept)
}

/// Short cubes with the same union, within the context.
pub fn shortened(cubes: Vec<Cube>, context: &Formula, space: &mut Space, meter: &Meter) -> Result<Vec<Cube>> {
    let cubes = tabulated(cubes, context, space, meter)?;
    let short = cover(&Formula::of_cubes(&cubes), context, usize::MAX, space, meter)?.unwrap_or(cubes);
    tabulated(short, context, space, meter)
}

/// At most `most` cubes that share no point of the context, and whose union is the formula.
pub fn partition(
    formula: &Formula,
    context: &Formula,
    most: usize,
    space: &Space,
    meter: &Meter,
) -> Result<Option<Vec<Cube>>> {
    let Some(mut cubes) = cover(formula, context, 4 * most, space, meter)? else { return Ok(None) };
    // What is taken from the later cubes then has the fewest pieces.
    cubes.sort_by_key(|cube| cube.len());
    let mut parts: Vec<Cube> = Vec::new();
    for (place, cube) in cubes.iter().enumerate() {
        let mut rest = Formula::all([Formula::of_cube(cube), Formula::of_cubes(&cubes[..place]).negated()]);
        while let Some(part) = widest_cube(&rest, context, space, meter)? {
            rest = Formula::all([rest, Formula::of_cube(&part).negated()]);
            parts.push(part);
            if parts.len() > 2 * most {
                return Ok(None);
            }
        }
    }
    Ok(Some(joined(parts, meter)?).filter(|parts| parts.len() <= most))
}

/// Some cube inside the formula that has no bound to spare.
fn widest_cube(formula: &Formula, context: &Formula, space: &Space, meter: &Meter) -> Result<Option<Cube>> {
    let mut inside = Search::new(context);
    let body = inside.require_wire(formula);
    let Ok(point) = inside.solve(&[], space, meter)? else { return Ok(None) };
    let (cube, _) = inside.implicant(body, &point, space, meter)?;
    Widener::new(formula, context, space, meter)?.widen(&gathered(cube)).map(Some)
}

/// The union of the cubes, with what several of them share written once.
pub fn factored(mut cubes: Vec<Cube>, space: &Space) -> Formula {
    let mut parts = Vec::new();
    loop {
        let saving =
            |shared: &Constraint| (cubes.iter().filter(|cube| cube.contains(shared)).count() - 1) * space.size(shared);
        let best = cubes.iter().flatten().map(|shared| (saving(shared), shared)).max_by_key(|(saving, _)| *saving);
        let Some(shared) = best.filter(|(saving, _)| *saving > 0).map(|(_, shared)| shared.clone()) else { break };
        let mut sharing: Vec<Cube> = cubes.extract_if(.., |cube| cube.contains(&shared)).collect();
        sharing.iter_mut().for_each(|cube| cube.retain(|constraint| *constraint != shared));
        parts.push(Formula::all([shared.into(), factored(sharing, space)]));
    }
    Formula::any(cubes.iter().map(|cube| Formula::of_cube(cube)).chain(parts))
}
