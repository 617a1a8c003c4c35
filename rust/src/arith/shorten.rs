//! Shortens the arithmetic leaves of a negation together, and splits them into few answers.

use rustc_hash::FxHashMap;

use super::decide::{Cube, Formula, Meter, cover, factored, partition, shortened};
use super::problem::Problem;
use super::translate::Translation;
use crate::formula::{Literal, Negation, Store};
use crate::term::{Result, Var, limits};

/// What shortening one negation may take. It also leaves two thirds of the budget.
const SHORTENING_STEPS: usize = 8_000;

/// Whether a leaf only constrains globals that are some solver's numbers.
fn is_arithmetic(store: &Store, leaf: &Negation) -> bool {
    let is_number = |var: &Var| store.solver(*var).is_some() && store.type_of(*var).is_numeric();
    leaf.locals.is_empty()
        && !leaf.exhausted
        && !leaf.globals.is_empty()
        && leaf.globals.iter().all(is_number)
        && leaf.body.iter().all(Literal::is_constraint)
}

/// The places of the arithmetic leaves, in groups that share no variable.
fn groups(store: &Store, leaves: &[Option<&Negation>]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut group_of: FxHashMap<Var, usize> = FxHashMap::default();
    let globals = |place: usize| leaves[place].into_iter().flat_map(|leaf| leaf.globals.iter().copied());
    for place in (0..leaves.len()).filter(|place| leaves[*place].is_some_and(|leaf| is_arithmetic(store, leaf))) {
        let met: Vec<usize> = globals(place).filter_map(|var| group_of.get(&var).copied()).collect();
        let largest = met.iter().copied().max_by_key(|group| groups[*group].len()).unwrap_or_else(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        let others = met.into_iter().filter(|group| *group != largest);
        let moved: Vec<usize> = others.flat_map(|group| std::mem::take(&mut groups[group])).chain([place]).collect();
        group_of.extend(moved.iter().flat_map(|place| globals(*place)).map(|var| (var, largest)));
        groups[largest].extend(moved);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// Whether it is plain that nothing in these leaves follows from the rest.
fn are_independent(leaves: &[&Negation]) -> bool {
    let mut forms = Vec::new();
    let mut mentions = 0;
    for literal in leaves.iter().flat_map(|leaf| &leaf.body) {
        literal.each_var(&mut |_| mentions += 1);
        match literal {
            Literal::Linear(linear) if linear.operations().next().is_some() => {
                return leaves.len() == 1 && leaves[0].body.len() == 1;
            }
            Literal::Linear(linear) if forms.len() < 3 && !forms.contains(&Some(&linear.form)) => {
                forms.push(Some(&linear.form))
            }
            Literal::Linear(_) => {}
            Literal::Not(_) => return false,
            _ => forms.push(None),
        }
    }
    match leaves {
        [only] => mentions == only.globals.len(),
        _ => forms.len() == 1 && leaves.iter().all(|leaf| leaf.body.len() == 1),
    }
}

/// The formula that some leaf's body holds.
fn union(translation: &mut Translation, leaves: &[&Negation]) -> Option<Formula> {
    let bodies = leaves.iter().map(|leaf| translation.negation(leaf, false).ok());
    Some(Formula::any(bodies.collect::<Option<Vec<_>>>()?)).filter(|formula| !formula.has_quantifier())
}

fn disjuncts(formula: Formula) -> Vec<Formula> {
    if let Formula::Any(parts) = formula { parts } else { vec![formula] }
}

/// The bodies of shorter leaves that mean the same.
fn shorter_bodies(store: &Store, leaves: &[&Negation], steps: usize) -> Option<(Problem, Vec<Formula>)> {
    let (mut problem, whole, cubes) = Meter::run(&store.budget, steps, |meter| {
        let mut translation = Translation::new(store, meter);
        let Some(whole) = union(&mut translation, leaves) else { return Ok(None) };
        let mut problem = translation.problem;
        let (context, most) = (problem.context(), 2 * whole.constraints().len());
        let cubes = cover(&whole, &context, most, &problem.space, meter)?;
        let has_remainder = |cubes: &Vec<Cube>| {
            cubes.iter().flatten().flat_map(|c| &c.form).any(|(u, _)| problem.space.spelled_out(*u).is_some())
        };
        let cubes = match cubes {
            Some(cubes) if has_remainder(&cubes) => Some(shortened(cubes, &context, &mut problem.space, meter)?),
            other => other,
        };
        Ok(Some((problem, whole, cubes)))
    })??;
    let is_of_integers = problem.is_of_integers(store);
    let (context, space) = (problem.context(), &mut problem.space);
    let size = |bodies: &[Formula]| bodies.iter().map(|body| space.size_of_formula(body)).sum::<usize>();
    let literals = |leaf: &&Negation| leaf.body.len();
    let cubes = cubes.filter(|cubes| space.size_of_formula(&Formula::of_cubes(cubes)) <= space.size_of_formula(&whole));
    let mut bodies = cubes
        .as_ref()
        .map_or_else(|| disjuncts(whole.clone()), |cubes| cubes.iter().map(|cube| Formula::of_cube(cube)).collect());
    let mut is_shorter = size(&bodies) < space.size_of_formula(&whole)
        || bodies.iter().map(|body| body.conjuncts().len()).sum::<usize>() < leaves.iter().map(literals).sum();
    // CLP(FD) takes any nesting of connectives. Clauses propagate better, so they give way only to much less.
    if is_of_integers && bodies.len() > 2 {
        let most = bodies.len();
        let answers =
            Meter::run(&store.budget, steps / 2, |meter| cover(&whole.negated(), &context, most, space, meter));
        let by_answers = answers.flatten().map(|answers| factored(answers, space).negated());
        let nested = cubes.map(|cubes| factored(cubes, space)).into_iter().chain(by_answers).map(disjuncts);
        if let Some(nested) =
            nested.min_by_key(|nested| size(nested)).filter(|nested| 3 * size(nested) < 2 * size(&bodies))
        {
            (bodies, is_shorter) = (nested, true);
        }
    }
    let can_write = bodies.iter().flat_map(Formula::constraints).all(|constraint| problem.can_write(store, constraint));
    (is_shorter && can_write).then_some((problem, bodies))
}

/// Leaves that mean the same, with what is redundant or impossible dropped, and neighbours merged.
pub fn shorten_leaves(store: &mut Store, leaves: Vec<Negation>) -> Vec<Negation> {
    if !leaves.iter().any(|leaf| is_arithmetic(store, leaf)) {
        return leaves;
    }
    let floor = store.budget.left() - SHORTENING_STEPS.min(store.budget.left() / 3);
    let mut replaced: Vec<Option<Vec<Negation>>> = vec![None; leaves.len()];
    for group in groups(store, &leaves.iter().map(Some).collect::<Vec<_>>()) {
        let members: Vec<&Negation> = group.iter().map(|place| &leaves[*place]).collect();
        if !are_independent(&members)
            && let Some((problem, bodies)) = shorter_bodies(store, &members, store.budget.left().saturating_sub(floor))
        {
            let new: Vec<Negation> = bodies.iter().map(|body| problem.leaf(store, body)).collect();
            if let Some(always) = new.iter().find(|leaf| leaf.body.is_empty()) {
                return vec![always.clone()];
            }
            group.iter().for_each(|place| replaced[*place] = Some(Vec::new()));
            replaced[group[0]] = Some(new);
        }
    }
    leaves.into_iter().zip(replaced).flat_map(|(leaf, new)| new.unwrap_or_else(|| vec![leaf])).collect()
}

/// Disjoint cases, each with a solution, that mean the same as some leaves.
pub struct Cases {
    pub replaced: Vec<usize>,
    /// The constraints of each case. `None` if the cases would be too many.
    pub cases: Option<Vec<Vec<Literal>>>,
}

/// Splits the first group of arithmetic leaves that splitting one at a time would give needless cases.
/// A `formula` is not multiplied out, so there the cases must also be shorter than the leaves.
pub fn arithmetic_cases(store: &mut Store, leaves: &[Option<&Negation>], steps: usize, formula: bool) -> Option<Cases> {
    let is_nested =
        |place: &usize| leaves[*place].is_some_and(|leaf| leaf.body.iter().any(|it| matches!(it, Literal::Not(_))));
    let replaced = groups(store, leaves).into_iter().find(|group| group.len() > 1 || group.iter().any(is_nested))?;
    let members: Vec<&Negation> = replaced.iter().filter_map(|place| leaves[*place]).collect();
    let (problem, parts) = Meter::run(&store.budget, steps, |meter| -> Result<_> {
        let mut translation = Translation::new(store, meter);
        let Some(whole) = union(&mut translation, &members) else { return Ok(None) };
        let facts: Vec<Formula> = store.facts().filter_map(|(form, values)| translation.fact(form, values)).collect();
        let problem = translation.problem;
        let context = Formula::all(facts.into_iter().chain([problem.context()]));
        let parts = partition(&whole.negated(), &context, limits::CONSTRAINED_ANSWERS, &problem.space, meter)?;
        let size =
            |parts: &Vec<Cube>| parts.iter().flatten().map(|constraint| problem.space.size(constraint)).sum::<usize>();
        let is_short = parts.as_ref().is_some_and(|parts| size(parts) <= 2 * problem.space.size_of_formula(&whole));
        Ok((is_short || !formula).then_some((problem, parts)))
    })??;
    if !parts.iter().flatten().flatten().all(|constraint| problem.can_write(store, constraint)) {
        return None;
    }
    // Each constraint goes out as the negation of its complement, which is how the frontier knows to post it.
    let mut case =
        |part: Cube| part.iter().map(|it| crate::formula::not(problem.leaf(store, &it.negated().into()))).collect();
    Some(Cases { replaced, cases: parts.map(|parts| parts.into_iter().map(&mut case).collect()) })
}
