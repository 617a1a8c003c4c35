//! What each control construct and built-in does to the instantiation of its variables. See `run.rs`.

use std::sync::Arc;

use super::builtin::{Builtin, desugar, extend, is_volatile, negation_parts};
use super::cuts::cuts;
use super::grammar::grammar_body;
use super::predicates::key_of;
use super::run::{Bindings, Instantiation, Run};
use crate::formula::{Module, Solver};
use crate::term::{Term, VarSet, deep, unqualified};

impl Run<'_> {
    /// The bindings after a success of the goal, or `None` if it surely fails.
    pub fn goal(&mut self, module: &Module, goal: &Term, mut bindings: Bindings) -> Option<Bindings> {
        if let ("$neg", [inner]) = goal.parts() {
            self.negation(module, inner, &Term::NIL, &mut bindings);
            return Some(bindings);
        }
        let Some(key) = key_of(module, goal) else { return self.closure(module, goal, &[], bindings) };
        let builtin = match Builtin::fixed(key.1.name(), key.2) {
            Some(builtin) => builtin,
            None => match self.program.known(&key) {
                Some(predicate) => match (predicate.builtin, goal.parts()) {
                    (Some(builtin), _) => builtin,
                    (None, ("catch", [tried, ball, recovery])) => {
                        let after = self.test(module, tried, bindings.clone());
                        bindings.touch(ball);
                        return Bindings::either(after, self.goal(module, recovery, bindings));
                    }
                    (None, _) => return Some(self.call(module, goal, &predicate, bindings)),
                },
                None => {
                    self.missing.push(key);
                    bindings.ground(goal);
                    return Some(bindings);
                }
            },
        };
        deep(|| self.control(module, builtin, goal, bindings))
    }

    /// A goal whose outcome depends on what is bound when it runs.
    fn test(&mut self, module: &Module, goal: &Term, bindings: Bindings) -> Option<Bindings> {
        self.summary.depends_on_modes |= bindings.has_open(goal);
        self.goal(module, goal, bindings)
    }

    /// The same for one that binds nothing.
    fn denied(&mut self, module: &Module, goal: &Term, bindings: &Bindings) {
        self.negations += 1;
        self.test(module, goal, bindings.clone());
        self.negations -= 1;
    }

    /// Our own negation waits for its globals, and itself sees to whatever its goal leaves.
    fn negation(&mut self, module: &Module, goal: &Term, locals: &Term, bindings: &mut Bindings) {
        let mut marked: VarSet = locals.variables().into_iter().collect();
        add_marked(goal, &mut marked);
        let globals = Term::list(
            goal.variables().into_iter().filter(|var| !marked.contains(*var)).map(Term::Var).collect::<Vec<_>>(),
        );
        let (may_constrain, is_misordered) = (self.summary.may_constrain, self.summary.is_misordered);
        let mut inner = bindings.clone();
        inner.ground(&globals);
        self.denied(module, goal, &inner);
        self.summary.may_constrain = may_constrain || self.summary.may_have_effects && self.summary.may_constrain;
        self.summary.is_misordered = is_misordered;
        self.constraint(&globals, bindings);
    }

    fn constraint(&mut self, on: &Term, bindings: &mut Bindings) {
        self.summary.may_constrain |= !bindings.is_ground(on);
        bindings.touch(on);
    }

    fn control(&mut self, module: &Module, builtin: Builtin, goal: &Term, mut bindings: Bindings) -> Option<Bindings> {
        match (builtin, goal.args()) {
            (Builtin::True | Builtin::Cut, _) => {}
            (Builtin::Fail | Builtin::Throw, _) => return None,
            (Builtin::And, [first, rest]) => {
                return self.goal(module, first, bindings).and_then(|after| self.goal(module, rest, after));
            }
            (Builtin::Or, [left, right]) => {
                return Bindings::either(self.goal(module, left, bindings.clone()), self.goal(module, right, bindings));
            }
            (Builtin::IfThen, [condition, then]) => {
                return self.test(module, condition, bindings).and_then(|after| self.goal(module, then, after));
            }
            (Builtin::Qualified, [Term::Symbol(name), inner]) => {
                return self.goal(&Some(Arc::new(name.clone())), inner, bindings);
            }
            (Builtin::Qualified, [_, inner]) if inner.parts().0 == "^" => return self.goal(module, inner, bindings),
            (Builtin::Caret, [_, inner]) => return self.goal(module, inner, bindings),
            (Builtin::Sugar, _) => return self.goal(module, &desugar(goal), bindings),
            (Builtin::NotProvable, [inner]) => self.denied(module, inner, &bindings),
            (Builtin::Call, [closure, extra @ ..]) => return self.closure(module, closure, extra, bindings),
            (Builtin::Phrase, [body, list, rest @ ..]) if unqualified(body).as_var().is_none() => {
                let rest = rest.first().cloned().unwrap_or(Term::NIL);
                let translated =
                    grammar_body(body, list.clone(), rest, &mut || bindings.variable(Instantiation::Fresh));
                return self.goal(module, &translated.unwrap_or_else(|| Term::int(0)), bindings);
            }
            (Builtin::Maplist, [closure, lists @ ..]) => self.maplist(module, closure, lists, &mut bindings),
            (Builtin::Lambda, [parameters, body, args @ ..]) => {
                return self.lambda(module, parameters, body, args, bindings);
            }
            (Builtin::Negation, _) => match negation_parts(goal) {
                Ok((inner, locals)) => self.negation(module, &inner, &locals, &mut bindings),
                Err(_) => self.unknown(),
            },
            (Builtin::Cases, [condition, then, otherwise]) => {
                self.negation(module, condition, &Term::NIL, &mut bindings);
                let taken =
                    self.goal(module, condition, bindings.clone()).and_then(|after| self.goal(module, then, after));
                return Bindings::either(taken, self.goal(module, otherwise, bindings));
            }
            (Builtin::Cases, [inner, truth]) => {
                self.negation(module, inner, &Term::NIL, &mut bindings);
                bindings.ground(truth);
            }
            (Builtin::Collect(place), args) => {
                self.deferring += 1;
                self.summary.depends_on_modes |= args[..place].iter().any(|template| bindings.has_open(template));
                let after = self.test(module, &args[place], bindings.clone());
                self.deferring -= 1;
                let is_ground =
                    after.is_none_or(|after| args[..place].iter().all(|template| after.is_ground(template)));
                if let ("findall" | "bagof" | "setof", [_, _, Term::Var(list)]) = goal.parts() {
                    bindings.lists.insert(*list);
                }
                match (goal.parts().0, &args[place + 1..]) {
                    ("findall" | "aggregate_all", [result]) if is_ground => bindings.ground(result),
                    ("findall" | "aggregate_all", results) => results.iter().for_each(|result| bindings.touch(result)),
                    _ => bindings.touch(goal),
                }
            }
            (Builtin::Qualified | Builtin::Phrase | Builtin::Foreach, _) => self.unknown(),
            _ => self.primitive(builtin, goal, &mut bindings),
        }
        Some(bindings)
    }

    fn primitive(&mut self, builtin: Builtin, goal: &Term, bindings: &mut Bindings) {
        if let (Builtin::Length, [Term::Var(list), length]) = (builtin, goal.args())
            && bindings.lists.contains(list)
        {
            return bindings.ground(length);
        }
        let looks_at = |run: &mut Run, terms: &[Term]| {
            run.summary.depends_on_modes |= terms.iter().any(|term| bindings.has_open(term))
        };
        self.summary.may_enumerate |= match (builtin, goal.args()) {
            (Builtin::Length, [list, length]) => !bindings.is_ground(list) && !bindings.is_ground(length),
            (Builtin::Between, [_, high, value]) => high.callable_name().is_some() && !bindings.is_ground(value),
            _ => false,
        };
        match (builtin, goal.parts()) {
            (Builtin::Unify, (_, [left, right])) if bindings.is_ground(left) || bindings.is_ground(right) => {
                bindings.ground(goal)
            }
            (Builtin::Unify, _) => bindings.touch(goal),
            // An unbound operand raises an error, so a success leaves all ground.
            (Builtin::Evaluation, (name, [left, right])) => {
                self.summary.is_misordered |= bindings.has_fresh(right) || name != "is" && bindings.has_fresh(left);
                self.summary.may_have_effects |= is_volatile(goal);
                bindings.ground(goal);
            }
            (Builtin::Between | Builtin::Successor, _) => bindings.ground(goal),
            (
                Builtin::Constraint(Solver::Integers),
                ("#=", [result @ Term::Var(_), value] | [value, result @ Term::Var(_)]),
            ) if bindings.is_ground(value) => bindings.ground(result),
            (Builtin::Constraint(_) | Builtin::Dif | Builtin::TypeSet, _) => {
                // A ground root or quotient may still leave a hidden variable.
                let is_real = matches!(builtin, Builtin::Constraint(solver) if solver != Solver::Integers);
                self.summary.may_constrain |= is_real;
                self.summary.uses_reals |= is_real;
                self.constraint(goal, bindings)
            }
            (Builtin::TypeTest, (name, args)) => {
                looks_at(self, args);
                if !matches!(name, "compound" | "callable" | "is_list") {
                    bindings.ground(goal);
                }
            }
            (Builtin::Identical | Builtin::MustBe, (_, args))
            | (Builtin::Inspection, ("var" | "nonvar" | "ground", args)) => looks_at(self, args),
            (Builtin::Order, (_, [order @ .., left, right])) => {
                looks_at(self, &[left.clone(), right.clone()]);
                order.iter().for_each(|order| bindings.ground(order));
            }
            (_, (name, args)) => {
                let inputs = match (builtin, name) {
                    (Builtin::Computed(outputs), _) if outputs != 0 => &args[..outputs.trailing_zeros() as usize],
                    (_, "arg" | "$skip_list") => &args[1..2],
                    (Builtin::Inspection | Builtin::Length, _) => &args[..1],
                    _ => args,
                };
                looks_at(self, inputs);
                let gives_text = builtin == Builtin::Computed(0)
                    && !matches!(name, "=@=" | "\\=@=" | "?=" | "unifiable" | "functor" | "is_dict" | "term_hash");
                if gives_text || inputs.iter().all(|input| bindings.is_ground(input)) {
                    bindings.ground(goal)
                } else {
                    bindings.touch(goal)
                }
            }
        }
    }

    fn closure(&mut self, module: &Module, closure: &Term, extra: &[Term], mut bindings: Bindings) -> Option<Bindings> {
        let known = match closure.as_var().and_then(|var| bindings.known.get(&var)).cloned() {
            Some(Instantiation::Closure(goal, parts)) => {
                let parts: Vec<Term> = parts
                    .into_iter()
                    .map(|part| match part {
                        // An earlier call may have bound it, unless a lambda is copied.
                        Instantiation::Fresh if unqualified(&goal).parts().0 != ">>" => {
                            bindings.variable(Instantiation::Open)
                        }
                        part => bindings.variable(part),
                    })
                    .collect();
                goal.substitute(&mut |var| parts.get(var as usize).cloned())
            }
            _ => closure.clone(),
        };
        match extend(&known, extra) {
            Some(goal) if cuts(&goal) => self.test(module, &goal, bindings),
            Some(goal) => self.goal(module, &goal, bindings),
            None => {
                self.unknown();
                extra.iter().for_each(|arg| bindings.touch(arg));
                Some(bindings)
            }
        }
    }

    fn maplist(&mut self, module: &Module, closure: &Term, lists: &[Term], bindings: &mut Bindings) {
        if unqualified(closure).parts().0 != ">>" {
            bindings.touch(closure);
        }
        let mut inner = bindings.clone();
        let element = |list: &Term| match list.as_var().filter(|var| !bindings.known.contains_key(var)) {
            Some(_) => inner.variable(Instantiation::Fresh),
            None => inner.variable(if bindings.is_ground(list) { Instantiation::Ground } else { Instantiation::Open }),
        };
        let elements: Vec<Term> = lists.iter().map(element).collect();
        let after = self.closure(module, closure, &elements, inner);
        for (list, element) in lists.iter().zip(&elements) {
            if after.as_ref().is_none_or(|after| after.is_ground(element)) {
                bindings.ground(list)
            } else {
                bindings.touch(list)
            }
        }
    }

    /// A lambda is copied, so only its arguments are bound by it.
    fn lambda(
        &mut self,
        module: &Module,
        parameters: &Term,
        body: &Term,
        args: &[Term],
        mut bindings: Bindings,
    ) -> Option<Bindings> {
        let Some(names) = parameters.as_list().filter(|names| names.len() <= args.len()) else {
            self.unknown();
            return Some(bindings);
        };
        self.summary.depends_on_modes |= bindings.has_open(body);
        let mut inner = bindings.clone();
        for (name, arg) in names.iter().zip(args) {
            match bindings.is_ground(arg) {
                true => inner.ground(name),
                false if bindings.has_open(arg) => inner.touch(name),
                false => {}
            }
        }
        let after = self.closure(module, body, &args[names.len()..], inner)?;
        for (name, arg) in names.into_iter().chain(&args[args.len().min(parameters.list_prefix().0.len())..]).zip(args)
        {
            if after.is_ground(name) { bindings.ground(arg) } else { bindings.touch(arg) }
        }
        Some(bindings)
    }
}

/// Adds the variables that `^` marks, in this goal or in the negations within it.
fn add_marked(goal: &Term, marked: &mut VarSet) {
    match goal.parts() {
        ("^" | ">>", [mark, inner]) | (":", [mark @ Term::Var(_), inner]) => {
            mark.each_var(&mut |var| marked.add(var));
            add_marked(inner, marked);
        }
        ("neg" | "neg_post", [inner, locals]) if locals.as_list().is_some() => {
            locals.each_var(&mut |var| marked.add(var));
            add_marked(inner, marked);
        }
        ("," | ";" | "->" | "*->" | "\\+" | ":" | "neg" | "$neg" | "neg_post", args) => {
            deep(|| args.iter().for_each(|arg| add_marked(arg, marked)))
        }
        _ => {}
    }
}
