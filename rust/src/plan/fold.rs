//! Takes the sums of known integers out of a solver's constraint, so that the host works them out first.
//!
//! `X + I #=< 9` becomes `K is 9 - I, X #=< K`, which only narrows a domain and leaves nothing behind.

use super::dual::Kind;
use crate::term::{Term, Var, with_arguments};

const COMPARISONS: [&str; 6] = ["#=", "#\\=", "#<", "#>", "#=<", "#>="];

pub struct Folder<'a> {
    kinds: &'a [Kind],
    unused: Var,
    evaluations: Vec<Term>,
}

/// The terms that are added, and those that are subtracted.
type Summands<'a> = [Vec<&'a Term>; 2];

fn gather<'a>(sum: &'a Term, side: usize, summands: &mut Summands<'a>) {
    match sum.parts() {
        (sign @ ("+" | "-"), [left, right]) => {
            gather(left, side, summands);
            gather(right, side ^ usize::from(sign == "-"), summands);
        }
        _ => summands[side].push(sum),
    }
}

fn sum<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Term {
    terms.into_iter().cloned().reduce(|left, right| Term::app("+", [left, right])).unwrap_or(Term::int(0))
}

impl Folder<'_> {
    pub fn new(kinds: &[Kind], unused: Var) -> Folder<'_> {
        Folder { kinds, unused, evaluations: Vec::new() }
    }

    /// Steps `evaluate(K, Sum)`, and then `goal(Constraint)`.
    pub fn steps(&mut self, constraint: &Term) -> Vec<Term> {
        let folded = Term::app("goal", [self.fold(constraint)]);
        self.evaluations.drain(..).chain([folded]).collect()
    }

    /// Whether it is a multiple of known integers. Other operations may be undefined.
    fn is_known(&self, term: &Term) -> bool {
        match (term, term.parts()) {
            (Term::Var(var), _) => self.kinds.get(*var as usize) == Some(&Kind::Integer),
            (Term::Number(_), _) => true,
            (_, ("*" | "-", factors @ [_, ..])) => factors.iter().all(|factor| self.is_known(factor)),
            _ => false,
        }
    }

    fn fold(&mut self, constraint: &Term) -> Term {
        let (name, args) = constraint.parts();
        let [left, right] = args else { return self.fold_within(constraint) };
        if !COMPARISONS.contains(&name) {
            return self.fold_within(constraint);
        }
        let mut summands = Summands::default();
        gather(left, 0, &mut summands);
        gather(right, 1, &mut summands);
        let [(left_known, left_open), (right_known, right_open)] =
            summands.map(|side| side.into_iter().partition::<Vec<_>, _>(|term| self.is_known(term)));
        if left_known.iter().chain(&right_known).all(|term| term.is_ground()) {
            return constraint.clone();
        }
        let constant = Term::Var(self.unused);
        self.unused += 1;
        let (sides, difference) = match left_open.is_empty() {
            true => ([constant.clone(), sum(right_open)], [sum(left_known), sum(right_known)]),
            false => {
                ([sum(left_open), sum(right_open.into_iter().chain([&constant]))], [sum(right_known), sum(left_known)])
            }
        };
        self.evaluations.push(Term::app("evaluate", [constant, Term::app("-", difference)]));
        Term::app(name, sides)
    }

    fn fold_within(&mut self, goal: &Term) -> Term {
        match goal.parts() {
            (":" | "#\\/" | "#/\\" | "#\\", args @ [_, ..]) => {
                with_arguments(goal, args.iter().map(|arg| self.fold(arg)).collect::<Vec<_>>())
            }
            _ => goal.clone(),
        }
    }
}
