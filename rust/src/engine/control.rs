//! Control constructs, exceptions, and the built-ins that call goals or leave choices.

use super::bindings::numbered;
use super::inspection::integer;
use super::loops::Lineage;
use super::procedures::{Procedure, Program, plain_name};
use super::run::{Alternative, Progress, Run, Scope, Task};
use super::{unsupported, within_capacity};
use crate::program::extend;
use crate::program::grammar_body;
use crate::term::deep;
use crate::term::proper_list;
use crate::{Error, Result, Term};

/// Takes the whole goal.
pub type Control = fn(&mut Run, &Term, Scope, &mut Program) -> Result<()>;

pub fn control(name: &str, arity: usize) -> Option<Control> {
    Some(match (name, arity) {
        ("true" | "otherwise", 0) => |_, _, _, _| Ok(()),
        ("," | ";" | "|" | "->" | "*->", 2) => Run::connective,
        ("!" | "$", 0) => |run, _, scope, program| run.commit(scope.kept, program),
        (":", 2) => Run::qualified,
        ("call", 1..) | ("^", 2) | ("$", 1) => Run::meta_call,
        ("\\+" | "not" | "tnot", 1) => |run, goal, scope, _| {
            run.negate(goal.args()[0].clone(), scope.lineage);
            Ok(())
        },
        ("neg" | "neg_post", 1 | 2) | ("neg_forall", 2) | ("neg_eq", 3) => Run::call_negation,
        ("findall", 4) => Run::findall,
        ("catch", 3) => Run::catch,
        ("throw", 1) => |run, goal, _, _| match run.bindings.resolve(&goal.args()[0]) {
            Term::Var(_) => Err(Error::instantiation()),
            ball => Err(Error::new(Term::app(THROWN, [ball]))),
        },
        ("between", 3) => Run::between,
        ("phrase", 3) => Run::phrase,
        ("$woken", 1) => Run::call_woken,
        ("$wait", 2) => Run::wait,
        ("$values", 2) => Run::unify_values,
        ("$unsupported", 1) => |run, goal, _, _| Err(unsupported(run.bindings.resolve(&goal.args()[0]))),
        _ => return None,
    })
}

/// Wraps the ball of `throw/1` on its way to [`Run::raise`].
const THROWN: &str = "$thrown";

fn is_connective(goal: &Term) -> bool {
    matches!(goal.parts(), ("," | ";" | "|" | "->" | "*->", [_, _]))
}

/// The goal with `call/1` around each subgoal that is still a variable, so that a cut that comes to
/// stand there is local to it. `value` follows a variable's binding.
pub fn prepared(goal: &Term, value: &impl Fn(&Term) -> Term) -> Term {
    match value(goal) {
        variable @ Term::Var(_) => Term::app("call", [variable]),
        goal if is_connective(&goal) => {
            deep(|| Term::app(goal.parts().0, goal.args().iter().map(|arg| prepared(arg, value))))
        }
        goal => goal,
    }
}

impl Run {
    /// Makes it the next goal, with any cut local to it.
    pub(super) fn push_opaque(&mut self, goal: Term, lineage: Lineage) {
        if goal.parts() != ("true", &[]) {
            self.tasks.push(Task::Call(Term::app("call", [goal]), Scope { kept: 0, lineage }));
        }
    }

    pub(super) fn call(&mut self, goal: &Term, scope: Scope, program: &mut Program) -> Result<Progress> {
        within_capacity(goal.depth() as usize, "term_depth")?;
        if scope.lineage.is_stale(program) {
            return Ok(Progress::FoundLoop);
        }
        match program.procedure(goal)? {
            Procedure::Control(control) => control(self, goal, scope, program)?,
            Procedure::Test(test) => {
                let holds = test(&mut self.bindings, plain_name(goal.parts().0), goal.args())?;
                self.require(holds);
            }
            Procedure::Constraint => self.post(goal, program)?,
            Procedure::Clauses(predicate) => {
                return self.call_predicate(goal.clone(), predicate, &scope.lineage, program);
            }
        }
        Ok(Progress::Going)
    }

    fn connective(&mut self, goal: &Term, scope: Scope, _: &mut Program) -> Result<()> {
        let call = |goal: &Term| Task::Call(goal.clone(), scope.clone());
        let (name, [left, right]) = goal.parts() else { return Ok(()) };
        let (place, taken) = match plain_name(name) {
            "," => {
                self.tasks.push(call(right));
                self.tasks.push(call(left));
                return Ok(());
            }
            ";" | "|" => (self.or_else(call(right)), left),
            _ => (self.choose(Alternative::Fail), goal),
        };
        let (name, args) = taken.parts();
        if let (arrow @ ("->" | "*->"), [condition, then]) = (plain_name(name), args) {
            self.tasks.push(call(then));
            self.tasks.push(if arrow == "->" { Task::Commit(place) } else { Task::Dismiss(place) });
            self.tasks.push(Task::Call(condition.clone(), Scope { kept: place + 1, ..scope }));
        } else {
            self.tasks.push(call(taken));
        }
        Ok(())
    }

    pub(super) fn commit(&mut self, kept: usize, program: &mut Program) -> Result<()> {
        match kept >= self.choices.len() || self.may_commit(kept, program)? {
            true => self.choices.truncate(kept),
            false => self.fail(),
        }
        Ok(())
    }

    fn qualified(&mut self, goal: &Term, scope: Scope, program: &mut Program) -> Result<()> {
        let [module, inner] = [0, 1].map(|place| self.bindings.walk(&goal.args()[place]).clone());
        let Term::Symbol(name) = &module else { return Err(Error::wrong_type("module", &module)) };
        fn distributed(module: &Term, goal: &Term) -> Term {
            match is_connective(goal) {
                true => deep(|| Term::app(goal.parts().0, goal.args().iter().map(|arg| distributed(module, arg)))),
                false => Term::app(":", [module.clone(), goal.clone()]),
            }
        }
        let goal = match is_connective(&inner) {
            true => distributed(&module, &prepared(&inner, &|term| self.bindings.walk(term).clone())),
            false => program.in_module(name, &inner),
        };
        self.tasks.push(Task::Call(goal, scope));
        Ok(())
    }

    fn meta_call(&mut self, goal: &Term, scope: Scope, _: &mut Program) -> Result<()> {
        let (closure, extra) = match goal.parts() {
            ("^", [_, inner]) => (inner, &[][..]),
            (_, args) => (&args[0], &args[1..]),
        };
        let mut closure = self.bindings.walk(closure).clone();
        if closure.parts().0 == ":" {
            closure = self.bindings.resolve(&closure);
        }
        let goal = extend(&closure, extra).ok_or_else(|| Error::wrong_type("callable", &closure))?;
        let goal = prepared(&goal, &|term| self.bindings.walk(term).clone());
        self.tasks.push(Task::Call(goal, Scope { kept: self.choices.len(), ..scope }));
        Ok(())
    }

    fn findall(&mut self, goal: &Term, scope: Scope, _: &mut Program) -> Result<()> {
        let [template, goal, list, tail] = goal.args() else { return Ok(()) };
        let place =
            self.choose(Alternative::Collected { solutions: Vec::new(), list: list.clone(), tail: tail.clone() });
        self.tasks.push(Task::Collect(place, template.clone()));
        self.push_opaque(goal.clone(), scope.lineage);
        Ok(())
    }

    pub(super) fn collect(&mut self, place: usize, template: &Term, program: &mut Program) -> Result<()> {
        if self.may_commit(place, program)?
            && let Alternative::Collected { solutions, .. } = &mut self.choices[place].alternative
        {
            solutions.push(self.bindings.export_with_goals(template));
            within_capacity(solutions.len(), "solutions")?;
        }
        self.fail();
        Ok(())
    }

    pub(super) fn finish_collecting(&mut self, solutions: Vec<Term>, list: &Term, mut collected: Term) {
        self.bindings.charge(solutions.len());
        let solutions: Vec<Term> = solutions.iter().map(|solution| self.bindings.import(solution)).collect();
        for solution in solutions.iter().rev() {
            collected = Term::cons(solution.args()[0].clone(), collected);
            self.push_opaque(solution.args()[1].clone(), Lineage::default());
        }
        self.unify(list, &collected);
    }

    fn catch(&mut self, goal: &Term, scope: Scope, _: &mut Program) -> Result<()> {
        let [goal, catcher, recovery] = goal.args() else { return Ok(()) };
        let place = self.choose(Alternative::Catch { catcher: catcher.clone(), recovery: recovery.clone() });
        self.tasks.push(Task::LeaveCatch(place));
        self.push_opaque(goal.clone(), scope.lineage);
        Ok(())
    }

    /// Goes on with the recovery of the innermost `catch/3` that takes the error, or gives it back.
    /// None takes an error that comes from this engine's limits, since SWI-Prolog might have none there.
    pub(super) fn raise(&mut self, error: Error) -> Result<()> {
        let formal = self.bindings.resolve(error.formal());
        let ball = match formal.parts() {
            ("existence_error" | "resource_error" | "undecided", _) => return Err(error),
            (THROWN, [ball]) => ball.clone(),
            _ => Term::app("error", [formal.clone(), self.bindings.fresh()]),
        };
        let ball = numbered(&ball).0;
        let catches =
            self.tasks.iter().filter_map(|task| if let Task::LeaveCatch(place) = task { Some(*place) } else { None });
        for place in catches.collect::<Vec<_>>() {
            self.choices.truncate(place + 1);
            let Some(choice) = self.choices.pop() else { break };
            self.bindings.undo(choice.mark);
            let thrown = self.bindings.import(&ball);
            if let Alternative::Catch { catcher, recovery } = choice.alternative
                && self.bindings.unify(&catcher, &thrown)
            {
                self.tasks = choice.tasks;
                self.push_opaque(recovery, Lineage::default());
                return Ok(());
            }
        }
        Err(match ball.parts() {
            ("error", [formal, _]) => Error::new(formal.clone()),
            _ => Error::new(Term::app("unhandled_exception", [ball.clone()])),
        })
    }

    fn between(&mut self, goal: &Term, _: Scope, _: &mut Program) -> Result<()> {
        let [low, high, value] = [0, 1, 2].map(|place| self.bindings.walk(&goal.args()[place]).clone());
        let low = integer(&low)?;
        let high = if matches!(high.parts(), ("inf" | "infinite", [])) { None } else { Some(integer(&high)?) };
        if let Term::Var(var) = value {
            self.count(var, low, high);
        } else {
            let value = integer(&value)?;
            self.require(low <= value && high.is_none_or(|high| value <= high));
        }
        Ok(())
    }

    fn phrase(&mut self, goal: &Term, scope: Scope, _: &mut Program) -> Result<()> {
        let [body, from, to] = goal.args() else { return Ok(()) };
        for list in [from, to].map(|list| self.bindings.walk(list)) {
            if list.as_var().is_none() && list.parts().0 != "[|]" {
                proper_list(list)?;
            }
        }
        let body = self.bindings.resolve(body);
        let translated = grammar_body(&body, from.clone(), to.clone(), &mut || self.bindings.fresh());
        let translated = translated.filter(|_| body.as_var().is_none());
        self.push_opaque(translated.ok_or_else(|| Error::wrong_type("callable", &body))?, scope.lineage);
        Ok(())
    }
}
