//! Control constructs and built-in tests, given the logical reading that agrees with Prolog's run.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Branch, Visit};
use crate::arith::is_constraint;
use crate::builtin::{Builtin, cuts, desugar, extend};
use crate::literal::{Atom, Literal, Stay};
use crate::machine::Machine;
use crate::program::{Key, Predicate, key_of};
use crate::scope::negation_parts;
use crate::store::Fixity;
use crate::term::{VarSet, deep};
use crate::types::{Cut, Line};
use crate::{Error, Solver, Symbol, SymbolKind, Term, Type, Var, Visibility};

/// A greater length is not spelled out as a list of variables.
const LONGEST_PATTERN: i64 = 64;

/// The literals that replace an atom, or why none do.
type Reading = Result<Vec<Literal>, Stay>;

impl Machine {
    /// Takes conjunctions and module qualifiers apart, and gives back any other atom.
    pub(super) fn open_conjunction(&mut self, mut atom: Atom, branch: &mut Branch) -> Option<Atom> {
        if atom.term.as_var().is_some() {
            atom.term = self.store.walk(&atom.term).clone();
            if cuts(&self.store.resolve(&atom.term)) {
                atom.term = Term::app("call", [atom.term]);
            }
        }
        match atom.term.parts() {
            (",", [left, right]) => branch.push([atom.with(left.clone()), atom.with(right.clone())]),
            (":", [module, goal]) => match self.store.walk(module) {
                Term::Symbol(name) if name.kind() == SymbolKind::Atom => {
                    let module = Some(Arc::new(name.clone()));
                    branch
                        .agenda
                        .push(Literal::Atom(Atom { history: atom.history.clone(), ..Atom::new(module, goal.clone()) }));
                }
                _ => return Some(atom),
            },
            _ => return Some(atom),
        }
        None
    }

    /// Finds the atom's predicate, and says which built-in it is.
    pub(crate) async fn look_up(&mut self, atom: &mut Atom) -> Option<Builtin> {
        if atom.predicate.is_none() {
            let (name, args) = atom.term.parts();
            if let Some(fixed) = Builtin::fixed(name, args.len()) {
                return Some(fixed);
            }
            let callable = atom.term.callable_name()?;
            let is_it =
                |(module, name, arity): &Key| *arity == args.len() && name == callable && *module == atom.module;
            atom.predicate = self.recent.iter().find(|predicate| is_it(&predicate.key)).cloned();
            if atom.predicate.is_none() {
                let predicate = Box::pin(self.predicate(key_of(&atom.module, &atom.term)?)).await;
                self.recent.truncate(self.recent.inline_size() - 1);
                self.recent.insert(0, predicate.clone());
                atom.predicate = Some(predicate);
            }
        }
        atom.predicate.as_ref()?.builtin
    }

    pub(super) async fn visit_atom(&mut self, mut atom: Atom, branch: &mut Branch) -> crate::Result<Visit> {
        let builtin = self.look_up(&mut atom).await;
        let reading = match (builtin, atom.term.args()) {
            (None, _) => match atom.predicate.clone() {
                Some(predicate) => match self.known_length(&atom, &predicate) {
                    Some(equation) => Ok(vec![equation]),
                    None => return self.visit_call(atom, predicate).await,
                },
                None => Err(Stay::Moded),
            },
            (Some(Builtin::Unify), [left, right]) => return Ok(Visit::from(self.store.unify(left, right)?)),
            (Some(Builtin::Evaluation), _) => return Box::pin(self.visit_evaluation(atom, branch)).await,
            (Some(Builtin::Negation), _) => Box::pin(self.read_negation(&atom)).await?,
            (Some(Builtin::Constraint(solver)), _) => self.read_constraint(&atom, solver, branch)?,
            (Some(builtin), _) => self.read_builtin(builtin, &atom, branch)?,
        };
        Ok(match reading {
            Ok(literals) => {
                branch.push(literals);
                Visit::Done
            }
            Err(stay) => Visit::Stay(Literal::Atom(Atom { stay, ..atom })),
        })
    }

    fn read_builtin(&mut self, builtin: Builtin, atom: &Atom, branch: &Branch) -> crate::Result<Reading> {
        let goal = |term: &Term| vec![atom.with(term.clone())];
        Ok(match (builtin, atom.term.args()) {
            (Builtin::True, _) => Ok(Vec::new()),
            (Builtin::Fail, _) => Ok(vec![Literal::or([])]),
            (Builtin::Caret, [_, inner]) => Ok(goal(inner)),
            (Builtin::Sugar, _) => Ok(goal(&desugar(&atom.term))),
            (Builtin::Or, [left, otherwise]) => match self.store.walk(left).clone() {
                left if matches!(left.parts(), ("->" | "*->", [_, _])) => {
                    self.if_then_else(atom, &left, Some(otherwise), branch)
                }
                _ => Ok(vec![Literal::or([goal(left), goal(otherwise)])]),
            },
            (Builtin::IfThen, _) => self.if_then_else(atom, &atom.term, None, branch),
            (Builtin::NotProvable, [inner]) => {
                if inner.args().iter().any(|arg| arg.parts().0 == "\\+") {
                    // Each level of a tower walks all those within it.
                    self.store.budget.spend(inner.open_size().min(1 << 16) as usize / 4)?;
                }
                self.unbound_locals(inner, branch).map(|unbound| vec![self.not_provable(atom, inner, &unbound)])
            }
            (Builtin::Identical, [left, right]) if self.free_locals(&atom.term).is_empty() => {
                Ok(vec![Literal::Equal(left.clone(), right.clone())])
            }
            (Builtin::Dif, [left, right]) => {
                Ok(vec![Literal::not(Vec::new(), vec![Literal::Equal(left.clone(), right.clone())])])
            }
            (Builtin::TypeTest, [term]) => self.type_test(atom.term.parts().0, term)?,
            (Builtin::TypeSet, [term, of]) => self.type_set(term, &self.store.resolve(of)).map_err(|_| Stay::Moded),
            (Builtin::Between, [low, high, term]) => self.between(low, high, term),
            (Builtin::Call, [closure, extra @ ..]) => self.call(closure, extra).map(|called| goal(&called)),
            (Builtin::Maplist, [closure, lists @ ..]) => self.maplist(atom, closure, lists),
            (Builtin::Phrase, [body, list, rest @ ..]) => {
                let (body, rest) = (self.store.resolve(body), rest.first().cloned().unwrap_or(Term::NIL));
                let translated = grammar_body(&body, list.clone(), rest, &mut || self.store.fresh_term());
                translated.map(|translated| goal(&translated)).ok_or(Stay::Moded)
            }
            (Builtin::Lambda, [parameters, body, args @ ..]) => self.lambda(atom, parameters, body, args, branch),
            (Builtin::Collect(_) | Builtin::Foreach | Builtin::Cut, _) => Err(Stay::Opaque),
            _ => Err(Stay::Moded),
        })
    }

    async fn read_negation(&mut self, atom: &Atom) -> crate::Result<Reading> {
        let call = self.store.resolve(&atom.term);
        self.store.budget.spend(call.size().min(1 << 12) as usize / 4)?;
        let Ok((goal, locals)) = negation_parts(&call) else { return Ok(Err(Stay::Moded)) };
        // Whatever is wrong with it is raised if the run gets this far.
        let Ok(scoped) = self.scope(atom, &goal, &locals).await else { return Ok(Err(Stay::Moded)) };
        let negation = scoped.negation.map(|negation| Literal::Not(Arc::new(negation)));
        Ok(Ok(scoped.outside.into_iter().chain(negation).collect()))
    }

    pub(crate) fn free_locals(&self, term: &Term) -> Vec<Var> {
        let mut free = VarSet::default();
        self.store.each_unbound(term, &mut |var| {
            if self.store.is_free(var) {
                free.add(var);
            }
        });
        free.into_vec()
    }

    /// The free locals of a goal, if Prolog's run would surely find them all unbound and unconstrained.
    fn unbound_locals(&self, goal: &Term, branch: &Branch) -> Result<VarSet, Stay> {
        let free: VarSet = self.free_locals(goal).into_iter().collect();
        let typed = free.as_slice().iter().any(|var| !self.store.type_of(*var).is_any());
        let unsolved = || may_stay_unsolved(&self.store.resolve(goal), &free);
        if typed || self.any_mentions(&branch.stuck, &free) || free.as_slice().len() > 1 && unsolved() {
            Err(Stay::Moded)
        } else {
            Ok(free)
        }
    }

    pub(crate) fn any_mentions<'a>(&self, literals: impl IntoIterator<Item = &'a Literal>, vars: &VarSet) -> bool {
        !vars.as_slice().is_empty()
            && literals.into_iter().any(|literal| {
                let mut found = false;
                self.store.each_unbound_in(literal, &mut |var| found |= vars.contains(var));
                found
            })
    }

    fn rename(&mut self, term: &Term, vars: &[Var]) -> (Term, Vec<(Var, Type)>) {
        let fresh: Vec<(Var, Type)> = vars.iter().map(|_| (self.store.fresh(Type::ANY), Type::ANY)).collect();
        let map: FxHashMap<Var, Var> = vars.iter().copied().zip(fresh.iter().map(|(var, _)| *var)).collect();
        (self.store.resolve(term).substitute(&mut |var| map.get(&var).copied().map(Term::Var)), fresh)
    }

    /// `\+` quantifies the variables that are unbound when it runs.
    fn not_provable(&mut self, atom: &Atom, goal: &Term, unbound: &VarSet) -> Literal {
        let (goal, locals) = self.rename(goal, unbound.as_slice());
        Literal::not(locals, vec![atom.with(if cuts(&goal) { Term::app("call", [goal]) } else { goal })])
    }

    fn if_then_else(&mut self, atom: &Atom, arrow: &Term, otherwise: Option<&Term>, branch: &Branch) -> Reading {
        let (condition, then) = (self.store.resolve(&arrow.args()[0]), atom.with(arrow.args()[1].clone()));
        let unbound = self.unbound_locals(&condition, branch)?;
        let taken = if cuts(&condition) {
            return Err(Stay::Opaque);
        } else if arrow.parts().0 == "*->" || has_one_solution(&condition) {
            atom.with(condition.clone())
        } else if self.any_mentions(branch.agenda.iter().chain([&then]), &unbound) {
            return Err(Stay::Moded);
        } else {
            Literal::not(Vec::new(), vec![self.not_provable(atom, &condition, &unbound)])
        };
        let Some(otherwise) = otherwise else { return Ok(vec![taken, then]) };
        let refused = self.not_provable(atom, &condition, &unbound);
        Ok(vec![Literal::or([vec![taken, then], vec![refused, atom.with(otherwise.clone())]])])
    }

    fn type_test(&mut self, name: &str, term: &Term) -> crate::Result<Reading> {
        let term = self.store.resolve(term);
        let decisive = if name == "is_list" { term.list_prefix().1 } else { &term };
        if decisive.as_var().is_some_and(|var| self.store.is_free(var)) {
            return Ok(Err(Stay::Moded));
        }
        Ok(Ok(self.type_set(&term, &Term::atom(if name == "is_list" { "list" } else { name }))?))
    }

    fn type_set(&mut self, term: &Term, of: &Term) -> Result<Vec<Literal>, Error> {
        if !self.store.walk(term).is_ground() {
            self.store.lose_presumption();
            self.store.note_other_use(term);
        }
        Ok(vec![Literal::Typed(term.clone(), self.declarations.types.read(of)?)])
    }

    /// The built-in `length/2` is an equation once the list's cells, or a small length, are known.
    fn known_length(&mut self, atom: &Atom, predicate: &Predicate) -> Option<Literal> {
        let (Visibility::Impure, ("length", [list, length])) = (predicate.definition.visibility, atom.term.parts())
        else {
            return None;
        };
        let (mut cells, mut rest) = (0, self.store.walk(list));
        while let ("[|]", [_, tail]) = rest.parts() {
            (cells, rest) = (cells + 1, self.store.walk(tail));
        }
        if rest.is_nil() {
            return Some(Literal::Equal(length.clone(), Term::int(cells)));
        }
        let Term::Number(length) = self.store.walk(length) else { return None };
        let length = length.to_i64().filter(|length| (0..=LONGEST_PATTERN).contains(length))?;
        let elements: Vec<Term> = (0..length).map(|_| self.store.fresh_term()).collect();
        Some(Literal::Equal(list.clone(), Term::list(elements)))
    }

    fn between(&mut self, low: &Term, high: &Term, term: &Term) -> Reading {
        let integer = |bound: &Term| match self.store.walk(bound) {
            Term::Number(n) if n.is_integer() => Ok(n.clone()),
            _ => Err(Stay::Moded),
        };
        let free = self.store.walk(term).as_var().filter(|var| self.store.is_free(*var));
        let endless = free.is_none() && matches!(self.store.walk(high).parts(), ("inf" | "infinite", []));
        let line = Line::interval(
            Some(Cut::below(integer(low)?)),
            if endless { None } else { Some(Cut::above(integer(high)?)) },
        );
        match free {
            Some(var) => self.store.fix(var, Fixity::Settled),
            None => self.store.lose_presumption(),
        }
        Ok(vec![Literal::Typed(term.clone(), Type::integers(&line))])
    }

    fn call(&self, closure: &Term, extra: &[Term]) -> Result<Term, Stay> {
        let called = extend(&self.store.resolve(closure), extra).ok_or(Stay::Moded)?;
        if cuts(&called) { Err(Stay::Opaque) } else { Ok(called) }
    }

    /// Takes one step along the lists, once any of them is bound.
    fn maplist(&mut self, atom: &Atom, closure: &Term, lists: &[Term]) -> Reading {
        let lists: Vec<Term> = lists.iter().map(|list| self.store.walk(list).clone()).collect();
        let bound = lists.iter().find(|list| list.as_var().is_none()).ok_or(Stay::Moded)?;
        if bound.parts().0 != "[|]" {
            return Ok(lists.iter().map(|list| Literal::Equal(list.clone(), Term::NIL)).collect());
        }
        let (mut literals, mut heads, mut tails) = (Vec::new(), vec![closure.clone()], vec![closure.clone()]);
        for list in &lists {
            let cell = match list.parts() {
                ("[|]", [_, _]) => list.clone(),
                _ => {
                    let cell = Term::cons(self.store.fresh_term(), self.store.fresh_term());
                    literals.push(Literal::Equal(list.clone(), cell.clone()));
                    cell
                }
            };
            heads.push(cell.args()[0].clone());
            tails.push(cell.args()[1].clone());
        }
        literals.extend([atom.with(Term::app("call", heads)), atom.with(Term::app("maplist", tails))]);
        Ok(literals)
    }

    /// A lambda is copied before each call, but for the variables that `Free/` names.
    fn lambda(&mut self, atom: &Atom, parameters: &Term, body: &Term, args: &[Term], branch: &Branch) -> Reading {
        let parameters = self.store.resolve(parameters);
        let (shared, parameters) = match parameters.parts() {
            ("/", [shared, parameters]) => (shared.variables(), parameters.clone()),
            _ => (Vec::new(), parameters),
        };
        let whole = Term::app(">>", [parameters, body.clone()]);
        let private = self.store.resolve(&whole).substitute(&mut |var| shared.contains(&var).then_some(Term::NIL));
        let copied = self.unbound_locals(&private, branch)?;
        let (copy, _) = self.rename(&whole, copied.as_slice());
        let parameters = copy.args()[0].as_list().filter(|list| list.len() <= args.len()).ok_or(Stay::Moded)?;
        let called = self.call(&copy.args()[1], &args[parameters.len()..])?;
        let bindings = parameters.into_iter().zip(args).map(|(name, arg)| Literal::Equal(name.clone(), arg.clone()));
        Ok(bindings.chain([atom.with(called)]).collect())
    }
}

/// Whether a CLP(FD) constraint in the goal relates two of these variables. Propagation may then
/// succeed where there is no solution, and `\+` goes by that.
fn may_stay_unsolved(goal: &Term, unbound: &VarSet) -> bool {
    let (mut pending, mut computed) = (vec![goal], VarSet::default());
    for _ in 0..1 << 12 {
        let Some(goal) = pending.pop() else { return false };
        match goal.parts() {
            ("," | ";" | "->" | "*->", [left, right]) => pending.extend([right, left]),
            (":", [_, inner]) => pending.push(inner),
            ("in" | "ins", [_, _]) => {}
            (name, args) if is_constraint(Solver::Integers, name, args.len()) => {
                let open =
                    goal.variables().into_iter().filter(|var| unbound.contains(*var) && !computed.contains(*var));
                match open.collect::<Vec<_>>()[..] {
                    [only] if name == "#=" => computed.add(only),
                    [] | [_] => {}
                    _ => return true,
                }
            }
            _ => goal.each_var(&mut |var| computed.add(var)),
        }
    }
    true
}

/// Whether committing to the first solution of a condition loses none.
fn has_one_solution(condition: &Term) -> bool {
    let (name, args) = condition.parts();
    match Builtin::fixed(name, args.len()) {
        Some(Builtin::And) => condition.size() < 1 << 12 && deep(|| args.iter().all(has_one_solution)),
        Some(Builtin::True | Builtin::Fail | Builtin::Unify | Builtin::Identical | Builtin::NotProvable) => true,
        Some(Builtin::TypeTest | Builtin::Evaluation | Builtin::Sugar) => true,
        _ => false,
    }
}

/// The goal for a grammar body between two lists, or `None` if it is unbound or cuts.
pub fn grammar_body(body: &Term, from: Term, to: Term, fresh: &mut dyn FnMut() -> Term) -> Option<Term> {
    let both = |name: &str, left, right| Term::app(name, [left, right]);
    let prefix = |items: Vec<Term>| {
        both("=", from.clone(), items.into_iter().rfold(to.clone(), |tail, head| Term::cons(head, tail)))
    };
    if body.size() > 1 << 20 {
        return None;
    }
    deep(|| match (body, body.parts()) {
        (Term::Symbol(text), _) if text.kind() == SymbolKind::String && text.foreign_key().is_none() => {
            Some(prefix(text.text().chars().map(|code| Term::int(code as i64)).collect()))
        }
        (_, (name, _)) if name == Symbol::CONS.name() || body.is_nil() => {
            Some(prefix(body.as_list()?.into_iter().cloned().collect()))
        }
        (_, (name @ ("," | "->" | "*->"), [first, second])) => {
            let middle = fresh();
            Some(both(
                name,
                grammar_body(first, from.clone(), middle.clone(), fresh)?,
                grammar_body(second, middle, to.clone(), fresh)?,
            ))
        }
        (_, (";" | "|", [left, right])) => Some(both(
            ";",
            grammar_body(left, from.clone(), to.clone(), fresh)?,
            grammar_body(right, from.clone(), to.clone(), fresh)?,
        )),
        (_, (":", [module, inner])) => {
            Some(both(":", module.clone(), grammar_body(inner, from.clone(), to.clone(), fresh)?))
        }
        (_, ("{}", [goal])) => (!cuts(goal)).then(|| both(",", goal.clone(), prefix(Vec::new()))),
        (_, ("\\+", [inner])) => {
            let rest = fresh();
            Some(both(",", Term::app("\\+", [grammar_body(inner, from.clone(), rest, fresh)?]), prefix(Vec::new())))
        }
        (_, ("!" | "{}", [])) => None,
        _ => extend(body, &[from.clone(), to.clone()]),
    })
}
