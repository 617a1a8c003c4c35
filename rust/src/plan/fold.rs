//! Takes the sums of known integers out of a solver's constraint, so that the host works them out first.
//!
//! `X + I #=< 9` becomes `K is 9 - I, X #=< K`, which only narrows a domain and leaves nothing behind.
//! A constraint, or a disjunct of one, that has only known integers becomes a plain comparison.

use super::dual::Kind;
use crate::term::{Term, Var, with_arguments};

const COMPARISONS: [(&str, &str); 6] =
    [("#=", "=:="), ("#\\=", "=\\="), ("#<", "<"), ("#>", ">"), ("#=<", "=<"), ("#>=", ">=")];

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

fn disjuncts(constraint: &Term) -> Vec<&Term> {
    match constraint.parts() {
        ("#\\/", sides @ [_, _]) => sides.iter().flat_map(disjuncts).collect(),
        _ => vec![constraint],
    }
}

fn within(subject: &Term, domain: &Term) -> Term {
    let compared = |name, bound: &Term| Term::app(name, [subject.clone(), bound.clone()]);
    match domain.parts() {
        ("\\/", [left, right]) => Term::app(";", [within(subject, left), within(subject, right)]),
        ("..", [low, high]) => {
            let bounds = [(">=", low), ("=<", high)].into_iter().filter(|(_, bound)| matches!(bound, Term::Number(_)));
            Term::join(",", "true", bounds.map(|(name, bound)| compared(name, bound)).collect())
        }
        _ => compared("=:=", domain),
    }
}

fn sum<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Term {
    terms.into_iter().cloned().reduce(|left, right| Term::app("+", [left, right])).unwrap_or(Term::int(0))
}

impl Folder<'_> {
    pub fn new(kinds: &[Kind], unused: Var) -> Folder<'_> {
        Folder { kinds, unused, evaluations: Vec::new() }
    }

    /// Steps `evaluate(K, Sum)`, and then `goal(Constraint)`, `test(Comparisons)` or `unless(Comparisons, Constraint)`.
    pub fn steps(&mut self, constraint: &Term) -> Vec<Term> {
        let (module, plain) = match constraint.parts() {
            (":", [module, plain]) => (Some(module), plain),
            _ => (None, constraint),
        };
        let (mut tests, mut open) = (Vec::new(), Vec::new());
        for disjunct in disjuncts(plain) {
            match self.as_test(disjunct) {
                Some(test) => tests.push(test),
                None => open.push(self.fold(disjunct)),
            }
        }
        let qualified = |goal| module.iter().fold(goal, |goal, module| Term::app(":", [(*module).clone(), goal]));
        let open = open.into_iter().reduce(|left, right| Term::app("#\\/", [left, right])).map(qualified);
        let last = match open {
            Some(open) if tests.is_empty() => Term::app("goal", [open]),
            Some(open) => Term::app("unless", [Term::join(";", "false", tests), open]),
            None => Term::app("test", [Term::join(";", "false", tests)]),
        };
        self.evaluations.drain(..).chain([last]).collect()
    }

    /// Prolog's own comparisons for a constraint on known integers.
    fn as_test(&self, constraint: &Term) -> Option<Term> {
        let is_known_sum = |side: &Term| {
            let mut summands = Summands::default();
            gather(side, 0, &mut summands);
            summands.iter().flatten().all(|term| self.is_known(term))
        };
        match constraint.parts() {
            ("in", [subject, domain]) if self.is_known(subject) => Some(within(subject, domain)),
            ("#/\\", [left, right]) => Some(Term::app(",", [self.as_test(left)?, self.as_test(right)?])),
            ("#\\/", [left, right]) => Some(Term::app(";", [self.as_test(left)?, self.as_test(right)?])),
            (name, sides @ [left, right]) if sides.iter().all(is_known_sum) => {
                let (_, comparison) = COMPARISONS.iter().find(|(own, _)| *own == name)?;
                Some(Term::app(comparison, [left.clone(), right.clone()]))
            }
            _ => None,
        }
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
        if COMPARISONS.iter().all(|(comparison, _)| *comparison != name) {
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
            ("#\\/" | "#/\\" | "#\\", args @ [_, ..]) => {
                with_arguments(goal, args.iter().map(|arg| self.fold(arg)).collect::<Vec<_>>())
            }
            _ => goal.clone(),
        }
    }
}
