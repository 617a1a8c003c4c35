//! The least that a host must do: post an answer, bind variables, and resume what waits on them.

use std::collections::BTreeMap;

use negsimp::{Answer, Constraint, Context, Goal, Mode, Residual, Term, Type, Var};

/// A residual's values, and the types of their variables.
type View = (Term, Vec<Type>);

#[derive(Clone)]
pub struct Host<'a> {
    context: &'a Context,
    values: BTreeMap<Var, Term>,
    types: BTreeMap<Var, Type>,
    /// Each with the view that the core last had of it.
    delayed: Vec<(Residual, View)>,
    unused: Var,
}

impl<'a> Host<'a> {
    /// The variables below `unused` are the caller's.
    pub fn new(context: &'a Context, unused: Var) -> Host<'a> {
        Host { context, values: BTreeMap::new(), types: BTreeMap::new(), delayed: Vec::new(), unused }
    }

    pub fn fresh(&mut self) -> Var {
        self.unused += 1;
        self.unused - 1
    }

    /// One host for each answer of the goal that does not fail.
    pub fn solve(&self, negation: &Term, mode: Mode) -> Vec<Host<'a>> {
        let goal = Goal::from_term(self.context, &self.resolve(negation), mode).unwrap();
        let answers = self.answers(goal, &self.resolve(negation));
        assert!(mode == Mode::Branch || answers.len() <= 1, "{mode:?} made a choice: {answers:?}");
        let posted = |answer: &Answer| {
            let mut host = self.clone();
            (host.post(answer) && host.wake()).then_some(host)
        };
        answers.iter().filter_map(posted).collect()
    }

    /// Unifies, and resumes what that wakes. False if it fails.
    pub fn bind(&mut self, var: Var, value: &Term) -> bool {
        self.unify(&Term::Var(var), value) && self.wake()
    }

    /// Whether what still waits has a solution. It may speak of hidden variables, such as an irrational root.
    pub fn holds(mut self) -> bool {
        if self.delayed.is_empty() {
            return true;
        }
        let (mut goals, mut hidden) = (Vec::new(), Vec::new());
        for (residual, (values, _)) in std::mem::take(&mut self.delayed) {
            let mut renamed: BTreeMap<Var, Term> = (0..).zip(values.as_list().unwrap().into_iter().cloned()).collect();
            let mut rename = |var| Some(renamed.entry(var).or_insert_with(|| Term::Var(self.fresh())).clone());
            goals.extend(residual.goals().iter().map(|goal| goal.substitute(&mut rename)));
            hidden.extend(values.variables());
        }
        let types = hidden.iter().map(|var| Term::app("type_set", [Term::Var(*var), self.type_of(*var).to_term()]));
        let body = types.chain(goals).reduce(|a, b| Term::app(",", [a, b])).unwrap();
        let body = self.spell_out(&body);
        let locals = Term::list(Term::list(hidden.into_iter().map(Term::Var)).variables().into_iter().map(Term::Var));
        let refutation = Goal::new(self.context, &body, &locals, Mode::Decide).unwrap().next().map(Result::unwrap);
        assert!(refutation.iter().all(|answer| answer.constraints.is_empty()), "undecided: {body}");
        refutation.is_none()
    }

    /// Gives each local of a finite type its values. The core leaves that to the host where a call is recursive.
    fn spell_out(&self, goal: &Term) -> Term {
        match goal.parts() {
            (name @ ("," | ";"), sides) => Term::app(name, sides.iter().map(|side| self.spell_out(side))),
            ("neg", [inner, locals]) => {
                let (mut inner, mut kept) = (inner.clone(), Vec::new());
                for local in locals.as_list().unwrap() {
                    if let (":", [Term::Var(var), of]) = local.parts()
                        && let Some(values) = self.context.read_type(of).unwrap().values(100).unwrap()
                    {
                        let cases =
                            values.iter().map(|value| inner.substitute(&mut |v| (v == *var).then(|| value.clone())));
                        inner = cases.fold(Term::atom("false"), |rest, case| Term::app(";", [case, rest]));
                    } else {
                        kept.push(local.clone());
                    }
                }
                Term::app("neg", [self.spell_out(&inner), Term::list(kept)])
            }
            _ => goal.clone(),
        }
    }

    fn resolve(&self, term: &Term) -> Term {
        term.substitute(&mut |var| self.values.get(&var).map(|value| self.resolve(value)))
    }

    fn type_of(&self, var: Var) -> Type {
        self.types.get(&var).cloned().unwrap_or(Type::ANY)
    }

    fn view(&self, values: &Term) -> View {
        let values = self.resolve(values);
        let types = values.variables().into_iter().map(|var| self.type_of(var)).collect();
        (values, types)
    }

    fn answers(&self, mut goal: Goal, about: &Term) -> Vec<Answer> {
        goal.reserve_variables(self.unused as usize).unwrap();
        for var in about.variables().into_iter().filter(|var| self.types.contains_key(var)) {
            goal.assume(var, &self.types[&var]).unwrap();
        }
        goal.map(Result::unwrap).collect()
    }

    fn tell(&mut self, goal: Goal, about: &Term) -> bool {
        let answers = self.answers(goal, about);
        assert!(answers.len() <= 1, "a wake-up made a choice: {answers:?}");
        answers.first().is_some_and(|answer| self.post(answer))
    }

    fn post(&mut self, answer: &Answer) -> bool {
        self.unused = answer.to_term().variables().into_iter().fold(self.unused, |unused, var| unused.max(var + 1));
        // The core has seen a residual with the types of the whole answer, so it goes last.
        let (delays, others): (Vec<_>, _) = answer.constraints.iter().partition(|c| matches!(c, Constraint::Delay(_)));
        others.into_iter().chain(delays).all(|constraint| match constraint {
            Constraint::Bind(var, value) => self.unify(&Term::Var(*var), value),
            Constraint::Type(typing) if !self.values.contains_key(&typing.var) => {
                self.unused = self.unused.max(typing.var + 1);
                self.types.insert(typing.var, typing.of.clone());
                true
            }
            Constraint::Type(typing) => self.constrain(&Term::Var(typing.var), &typing.of),
            Constraint::Delay(delay) => {
                let values = Term::list(delay.variables.iter().copied().map(Term::Var));
                let types = delay.variables.iter().map(|var| self.type_of(*var)).collect();
                self.delayed.push((delay.residual.clone(), (values, types)));
                true
            }
            Constraint::Goal(_) | Constraint::Call(_) => panic!("these goals need no solver and no run: {answer:?}"),
        })
    }

    fn constrain(&mut self, term: &Term, of: &Type) -> bool {
        let term = self.resolve(term);
        self.tell(Goal::typed(self.context, &term, of, Mode::Post).unwrap(), &term)
    }

    fn unify(&mut self, a: &Term, b: &Term) -> bool {
        match (self.resolve(a), self.resolve(b)) {
            (a, b) if a == b => true,
            (Term::Var(var), value) | (value, Term::Var(var)) => {
                if value.variables().contains(&var) {
                    return false;
                }
                self.values.insert(var, value.clone());
                self.types.remove(&var).is_none_or(|of| self.constrain(&value, &of))
            }
            (Term::Compound(a), Term::Compound(b)) if a.name() == b.name() && a.args().len() == b.args().len() => {
                a.args().iter().zip(b.args()).all(|(a, b)| self.unify(a, b))
            }
            _ => false,
        }
    }

    fn wake(&mut self) -> bool {
        for _ in 0..10_000 {
            let Some(place) = self.delayed.iter().position(|(_, seen)| self.view(&seen.0) != *seen) else {
                return true;
            };
            let (residual, (values, _)) = self.delayed.remove(place);
            let values = self.resolve(&values);
            if !self.tell(Goal::resume(self.context, &residual, &values, Mode::Post).unwrap(), &values) {
                return false;
            }
        }
        panic!("the residuals wake each other without end");
    }
}
