//! Lets a test read as a program, a goal and the expected answers.

use std::sync::Arc;

use crate::formula::{Atom, Literal, Store};
use crate::program::{Known, Missing, Predicate, Program, key_of};
use crate::{Context, Goal, Mode, Names, Term, Type, Var};

/// The answers of a negation as text, joined by ` ; `. `false` if there is none.
pub fn answers_in(mode: Mode, program: &str, negation: &str) -> String {
    let (context, mut names) = (Context::new(), Names::new());
    context.consult(program).expect("the program is well formed");
    let goal = Goal::parse(&context, negation, &mut names, mode).expect("the goal is well formed");
    let text = |answer: crate::Answer| renumbered_text(&answer.to_term(), &names);
    let answers: Vec<String> = goal.map(|answer| text(answer.expect("there is no error"))).collect();
    if answers.is_empty() { "false".to_string() } else { answers.join(" ; ") }
}

pub fn answers(program: &str, negation: &str) -> String {
    answers_in(Mode::Branch, program, negation)
}

/// The plan of a negation as text, or `none`.
pub fn plan(program: &str, negation: &str, request: &str) -> String {
    let (context, mut names) = (Context::new(), Names::new());
    context.consult(program).expect("the program is well formed");
    let mut goal = Goal::parse(&context, negation, &mut names, Mode::Post).expect("the goal is well formed");
    goal.compile(&request.parse().expect("the request is a term")).expect("the request is known");
    match goal.next().map(|answer| answer.expect("there is no error").constraints.remove(0)) {
        Some(crate::Constraint::Goal(plan)) => renumbered_text(&plan, &names),
        _ => "none".to_string(),
    }
}

/// One atom inside a negation, for testing a rule or an analysis without the search.
pub struct Site {
    pub program: Program,
    pub store: Store,
    pub atom: Atom,
    names: Names,
}

impl Site {
    /// The atom's variables are global, but for those that `locals` names.
    pub fn new(program: &str, atom: &str, locals: &[&str]) -> Site {
        let (context, mut names, mut store) = (Context::new(), Names::new(), Store::default());
        context.consult(program).expect("the program is well formed");
        let atom = Atom::new(None, Term::parse(atom, &mut names).expect("the atom is well formed"));
        store.reserve(names.count());
        store.level = 1;
        let program = Program { declarations: context.snapshot(), predicates: Arc::default() };
        let mut site = Site { program, store, atom, names };
        for local in locals {
            site.store.adopt(site.variable(local), &Type::ANY).expect("the budget is whole");
        }
        site
    }

    pub fn variable(&self, name: &str) -> Var {
        self.names.variable(name).expect("the atom has the variable")
    }

    pub fn read_type(&self, of: &str) -> Type {
        let of = of.parse().expect("the type is well formed");
        self.program.declarations.types.read(&of).expect("the type exists")
    }

    pub fn typed(mut self, name: &str, of: &str) -> Site {
        self.store.reset_type(self.variable(name), self.read_type(of));
        self
    }

    /// Asks again until no predicate is missing, as the search does for a host with nothing to supply.
    pub fn without_host<T>(&self, ask: impl Fn(&Program) -> Known<T>) -> T {
        loop {
            match ask(&self.program) {
                Ok(known) => return known,
                Err(Missing(keys)) => keys.into_iter().for_each(|key| self.program.insert_unknown(key)),
            }
        }
    }

    /// The atom's predicate, analysed.
    pub fn predicate(&self) -> Arc<Predicate> {
        let key = key_of(&None, &self.atom.term).expect("the atom is callable");
        let predicate = self.program.known(&key).expect("the program defines it");
        self.without_host(|program| program.analyse(&predicate));
        predicate
    }

    /// Asserts that the literals are these goals. Variables that the atom lacks may have any names.
    #[track_caller]
    pub fn assert_goals(&self, literals: &[Literal], expected: &str) {
        let found = Term::join(",", "true", literals.iter().map(|literal| self.store.shown(literal)).collect());
        let expected = Term::parse(expected, &mut self.names.clone()).expect("the expected goals are well formed");
        let [found, expected] = [found, expected].map(|goals| renumbered_text(&goals, &self.names));
        assert_eq!(found, expected);
    }
}

/// Unnamed variables are numbered in order of appearance, so that a test does not depend on the search.
fn renumbered_text(term: &Term, names: &Names) -> String {
    let fresh: Vec<Var> = term.variables().into_iter().filter(|var| *var as usize >= names.count()).collect();
    let mut number = |var| Some(Term::Var(100 + fresh.iter().position(|other| *other == var)? as Var));
    term.substitute(&mut number).to_text(names).expect("the term has a text")
}
