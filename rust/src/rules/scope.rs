//! Finds which variables a negation quantifies, and takes the marks for that out of its goal.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::formula::{Atom, Library, Literal, Module, Negation, Solver, Store, qualify, written_locals};
use crate::program::{
    Builtin, Key, Known, Missing, Predicate, Program, Property, Visibility, cuts, key_of, negation_parts,
};
use crate::term::{
    Error, Result, Symbol, Term, Var, VarSet, deep, limits, proper_list, shared_address, unqualified, with_arguments,
};
use crate::types::Type;

/// A negation with fresh locals.
pub struct Scoped {
    /// `None` if a local's type is empty, so that the negation is true.
    pub negation: Option<Negation>,
    /// The annotations on globals, which hold outside the negation.
    pub outside: Vec<Literal>,
}

/// What one negation quantifies, as it is being found.
#[derive(Default)]
struct Marks {
    /// The negated goal.
    whole: Option<Term>,
    locals: VarSet,
    annotations: Vec<(Term, Term)>,
    /// Shared goals that have been walked, and what they became.
    walked: FxHashMap<(usize, Module), Option<Term>>,
}

struct Walk<'a> {
    store: &'a mut Store,
    program: &'a Program,
    /// Predicates that the host must be asked about before the walk is right.
    unknown: rustc_hash::FxHashSet<Key>,
    /// The fresh locals of inner negations, which are not global here either.
    inner_locals: Vec<Var>,
    depth: u32,
}

impl Marks {
    fn add_local(&mut self, item: &Term) -> Result<()> {
        let var = match item.parts() {
            (":", [var, of]) => {
                self.annotations.push((var.clone(), of.clone()));
                var
            }
            _ => item,
        };
        let bound = || Error::new(Term::app("uninstantiation_error", [var.clone()]));
        self.locals.add(var.as_var().ok_or_else(|| bound().with_hint("a local must be a variable"))?);
        Ok(())
    }

    fn add_variables(&mut self, term: &Term) {
        term.each_var(&mut |var| self.locals.add(var));
    }

    /// The left side of `^`.
    fn add_caret(&mut self, marked: &Term) -> Result<()> {
        match marked.parts() {
            _ if marked.is_nil() => Ok(()),
            ("[|]", [_, _]) => proper_list(marked)?.into_iter().try_for_each(|item| self.add_local(item)),
            (name, [_, ..]) if name != ":" && !marked.is_ground() => {
                self.add_variables(marked);
                Ok(())
            }
            _ => self.add_local(marked),
        }
    }
}

/// Whether a negation stands in the term, if that is taken for a goal.
fn holds_negation(goal: &Term) -> bool {
    match goal.parts() {
        ("neg" | "neg_post" | "neg_forall" | "neg_eq" | "neg_if" | "neg_truth", [_, ..]) => true,
        ("," | ";" | "->" | "*->" | "\\+" | ":", args) => goal.size() < 256 && args.iter().any(holds_negation),
        _ => false,
    }
}

/// How often the variable occurs. Within a large shared subterm it counts only once.
fn occurrences(var: Var, term: &Term) -> usize {
    let mut count = 0;
    term.each_var(&mut |other| count += usize::from(other == var));
    count
}

/// A goal with fresh locals, the annotations of those locals, and those of its globals.
type Renamed = (Term, Vec<(Var, Type)>, Vec<(Term, Term)>);

impl Walk<'_> {
    fn negation(&mut self, module: &Module, goal: &Term, locals: &Term) -> Result<Renamed> {
        let mut marks = Marks { whole: Some(goal.clone()), ..Marks::default() };
        proper_list(locals)?.into_iter().try_for_each(|item| marks.add_local(item))?;
        let goal = self.goal(module, goal, &mut marks)?.unwrap_or_else(|| goal.clone());
        let store = &mut *self.store;
        // The outermost goal need not be copied, unless something outside it mentions a local.
        let is_outside = |(term, _): &(Term, Term)| term.as_var().is_none() && !term.is_ground();
        let renames =
            self.depth > 0 || store.level > 0 || store.trace.is_on() || marks.annotations.iter().any(is_outside);
        let named = marks.locals.as_slice();
        let mut places = FxHashMap::default();
        if renames || !marks.annotations.is_empty() {
            places.extend(named.iter().copied().zip(0usize..));
        }
        let local = |var: &Var| (if renames { store.fresh(Type::ANY) } else { *var }, store.type_of(*var).clone());
        let mut locals: Vec<(Var, Type)> = named.iter().map(local).collect();
        let mut outside = Vec::new();
        let mut read = FxHashMap::default();
        for (term, of) in marks.annotations {
            let Some(place) = term.as_var().and_then(|var| places.get(&var)) else {
                outside.push((term, of));
                continue;
            };
            if !read.contains_key(&of) {
                read.insert(of.clone(), self.program.declarations.types.read(&of)?);
            }
            let known = &mut locals[*place].1;
            *known = known.and(&read[&of]);
        }
        let mut fresh = |var| places.get(&var).map(|place| Term::Var(locals[*place].0));
        let goal = if renames && !locals.is_empty() { goal.substitute(&mut fresh) } else { goal };
        Ok((goal, locals, outside))
    }

    /// The goal without its marks, or `None` if it has none.
    fn goal(&mut self, module: &Module, goal: &Term, marks: &mut Marks) -> Result<Option<Term>> {
        let Term::Compound(node) = goal else {
            return match goal.callable_name().is_some() || goal.as_var().is_some() {
                true => Ok(None),
                false => Err(Error::wrong_type("callable", goal)),
            };
        };
        let key = shared_address(node).map(|address| (address, module.clone()));
        if let Some(known) = key.as_ref().and_then(|key| marks.walked.get(key)) {
            return Ok(known.clone());
        }
        let walked = deep(|| self.compound(module, goal, marks))?;
        marks.walked.extend(key.map(|key| (key, walked.clone())));
        Ok(walked)
    }

    fn unmarked(&mut self, module: &Module, goal: &Term, marks: &mut Marks) -> Result<Option<Term>> {
        Ok(self.goal(module, goal, marks)?.or_else(|| Some(goal.clone())))
    }

    fn compound(&mut self, module: &Module, goal: &Term, marks: &mut Marks) -> Result<Option<Term>> {
        let (name, args) = goal.parts();
        match (name, args) {
            ("^", [marked, inner]) => {
                marks.add_caret(marked)?;
                return self.unmarked(module, inner, marks);
            }
            // `V:Type^Goal` is read as `V:(Type^Goal)`.
            (":", [var @ Term::Var(_), rest]) if matches!(rest.parts(), ("^", [_, _])) => {
                marks.add_local(&Term::app(":", [var.clone(), rest.args()[0].clone()]))?;
                return self.unmarked(module, &rest.args()[1], marks);
            }
            (":", [Term::Symbol(name), inner]) => {
                let module = Some(Arc::new(name.clone()));
                return Ok(self.goal(&module, inner, marks)?.map(|inner| qualify(&module, inner)));
            }
            ("$global", [typed, inner]) if typed.args().len() == 2 => {
                marks.annotations.push((typed.args()[0].clone(), typed.args()[1].clone()));
                return self.unmarked(module, inner, marks);
            }
            ("," | ";", [_, _]) => return self.sequence(module, goal, marks),
            ("$neg", [inner]) => return self.inner_negation(module, inner, &Term::NIL).map(Some),
            _ => {}
        }
        let marked = |arg: &Term| matches!(arg.parts(), (":" | ">>", [_, _]));
        let scopes = matches!(name, "neg" | "neg_post" | "neg_eq" | "neg_forall" | ">>" | "forall" | "not" | "ignore")
            || matches!(name, "findall" | "aggregate_all" | "neg_if" | "neg_truth" | "type_set")
            || matches!(name, "aggregate" | "findnsols" | "foreach");
        let mut predicate = None;
        let mut builtin = Builtin::fixed(name, args.len());
        if builtin.is_none() && (scopes || args.iter().any(|arg| marked(arg) || holds_negation(arg))) {
            let key = key_of(module, goal).ok_or_else(|| Error::wrong_type("callable", goal))?;
            predicate = self.program.known(&key);
            self.unknown.extend(predicate.is_none().then_some(key));
            builtin = predicate.as_ref().and_then(|predicate| predicate.builtin);
        }
        if predicate.as_ref().is_some_and(|it| it.definition.visibility == Visibility::Library(Library::Negation))
            && let Some(cases) = as_cases(goal)
        {
            return self.unmarked(module, &cases, marks);
        }
        match builtin {
            Some(Builtin::TypeSet) if args[1].is_ground() => drop(self.program.declarations.types.read(&args[1])?),
            Some(Builtin::Negation) => {
                let (inner, locals) = negation_parts(goal)?;
                return self.inner_negation(module, &inner, &locals).map(Some);
            }
            Some(Builtin::Collect(place)) => {
                let templates = &args[usize::from(name == "findnsols")..place];
                templates.iter().for_each(|template| marks.add_variables(template));
                if matches!(name, "bagof" | "setof" | "aggregate") {
                    let mut inner = unqualified(&args[place]);
                    while let ("^", [marked, rest]) = inner.parts() {
                        marks.add_variables(marked);
                        inner = rest;
                    }
                    return Ok(None);
                }
            }
            // Its template is what the generator and the goal share with each other, and with nothing else.
            Some(Builtin::Foreach) => {
                let whole = marks.whole.clone().unwrap_or(Term::NIL);
                let shared = args[0].variables().into_iter().filter(|var| args[1].mentions(|other| other == *var));
                shared
                    .filter(|var| occurrences(*var, &whole) == occurrences(*var, goal))
                    .for_each(|var| marks.locals.add(var));
            }
            Some(Builtin::Lambda) => self.lambda(module, goal, marks),
            _ => {}
        }
        let goal_places = match builtin {
            None if (name, args.len()) == ("catch", 3) => &[0, 2],
            _ => builtin.map_or(&[][..], |builtin| builtin.goal_places(goal)),
        };
        let is_meta = |place: usize| {
            predicate.as_ref().is_some_and(|it| place < 64 && it.definition.meta_arguments >> place & 1 == 1)
        };
        let mut changed: Option<Vec<Term>> = None;
        for (place, arg) in args.iter().enumerate() {
            let new = match (arg.parts(), &predicate) {
                _ if goal_places.contains(&place) => self.goal(module, arg, marks)?,
                ((name, _), _) if name != ">>" && is_meta(place) && holds_negation(arg) => {
                    self.mark_inner_locals(module, arg, marks);
                    None
                }
                ((">>", [_, _]), _) if builtin != Some(Builtin::Unify) => {
                    self.lambda(module, arg, marks);
                    None
                }
                ((":", [term, of]), Some(predicate)) if takes_annotation(predicate, place)? => {
                    marks.annotations.push((term.clone(), of.clone()));
                    Some(term.clone())
                }
                _ => None,
            };
            if let Some(new) = new {
                changed.get_or_insert_with(|| args.to_vec())[place] = new;
            }
        }
        Ok(changed.map(|args| with_arguments(goal, args)))
    }

    /// A conjunction or a disjunction, in a loop, since it may be long.
    fn sequence(&mut self, module: &Module, goal: &Term, marks: &mut Marks) -> Result<Option<Term>> {
        let (mut links, mut rest) = (Vec::new(), goal);
        while let (Term::Compound(node), ("," | ";", [first, next])) = (rest, rest.parts())
            && (links.is_empty() || shared_address(node).is_none())
        {
            links.push((rest, self.goal(module, first, marks)?.map(Box::new)));
            rest = next;
        }
        let last = self.goal(module, rest, marks)?;
        Ok(links.into_iter().rfold(last, |next, (link, first)| {
            (first.is_some() || next.is_some()).then(|| {
                let first = first.map_or_else(|| link.args()[0].clone(), |first| *first);
                with_arguments(link, vec![first, next.unwrap_or_else(|| link.args()[1].clone())])
            })
        }))
    }

    /// A lambda's parameters are local, and so is what the negations in its body quantify.
    fn lambda(&mut self, module: &Module, lambda: &Term, marks: &mut Marks) {
        let parameters = match lambda.args()[0].parts() {
            ("/", [_, parameters]) => parameters,
            _ => &lambda.args()[0],
        };
        if parameters.as_list().is_none() {
            return;
        }
        marks.add_variables(parameters);
        self.mark_inner_locals(module, &lambda.args()[1], marks);
    }

    /// Makes local what the negations in a goal quantify, where the goal itself must stay as it is.
    fn mark_inner_locals(&mut self, module: &Module, body: &Term, marks: &mut Marks) {
        if let Ok(Some(scoped)) = self.goal(module, body, marks) {
            let kept: VarSet = scoped.variables().into_iter().collect();
            body.variables().into_iter().filter(|var| !kept.contains(*var)).for_each(|var| marks.locals.add(var));
        }
    }

    fn inner_negation(&mut self, module: &Module, goal: &Term, locals: &Term) -> Result<Term> {
        if self.depth > 10 * limits::NESTING {
            return Err(Error::resource("negation_depth"));
        }
        self.depth += 1;
        let renamed = self.negation(module, goal, locals);
        self.depth -= 1;
        let (goal, locals, outside) = renamed?;
        self.inner_locals.extend(locals.iter().map(|(var, _)| *var));
        let library = |name, args: [Term; 2]| self.program.library_goal(Library::Negation, Term::app(name, args));
        let mut goals: Vec<Term> = outside.into_iter().map(|(term, of)| library("type_set", [term, of])).collect();
        goals.push(library("neg", [qualify(module, goal), written_locals(&locals)]));
        Ok(Term::join(",", "true", goals))
    }
}

/// `neg_if/3` or `neg_truth/2` as a disjunction.
fn as_cases(goal: &Term) -> Option<Term> {
    let not = |goal: &Term| Term::app("$neg", [goal.clone()]);
    let call = |goal: &Term| Term::app("call", [goal.clone()]);
    let is = |truth: &Term, value| Term::app("=", [truth.clone(), Term::int(value)]);
    let cases = match goal.parts() {
        ("neg_if", [condition, then, otherwise]) => [[call(condition), call(then)], [not(condition), call(otherwise)]],
        ("neg_truth", [goal, truth]) => [[not(&not(goal)), is(truth, 1)], [not(goal), is(truth, 0)]],
        _ => return None,
    };
    Some(Term::app(";", cases.map(|case| Term::app(",", case))))
}

/// Whether a property of the predicate rules out a `_:_` term at this place.
fn takes_annotation(predicate: &Predicate, place: usize) -> Result<bool> {
    let pair = Type::product(Symbol::atom(":"), vec![Type::ANY; 2]);
    let properties = &predicate.definition.properties;
    if properties.is_empty() {
        return Ok(predicate.builtin == Some(Builtin::Constraint(Solver::Own)));
    }
    let fits = |property: &&Arc<Property>| place < property.arguments.len();
    properties.iter().filter(fits).try_fold(false, |any, property| Ok(any || property.excludes(place, &pair)?))
}

/// Builds the negation of a resolved goal that stands at the place of `at`.
pub fn scope(store: &mut Store, program: &Program, at: &Atom, goal: &Term, locals: &Term) -> Result<Known<Scoped>> {
    let unbound = || Error::instantiation().with_hint("the goal is unbound");
    if unqualified(goal).as_var().is_some() {
        return Err(unbound());
    }
    let mut walk = Walk { store, program, unknown: Default::default(), inner_locals: Vec::new(), depth: 0 };
    let renamed = walk.negation(&at.module, goal, locals);
    if !walk.unknown.is_empty() {
        return Ok(Err(Missing(walk.unknown.into_iter().collect())));
    }
    let (goal, mut locals, outside) = renamed?;
    if unqualified(&goal).as_var().is_some() {
        return Err(unbound());
    }
    let typed = |(term, of)| Ok(Literal::Typed(term, program.declarations.types.read(&of)?));
    let outside = outside.into_iter().map(typed).collect::<Result<_>>()?;
    if locals.iter().try_fold(false, |any, (_, of)| Ok::<_, Error>(any || of.is_empty()?))? {
        return Ok(Ok(Scoped { negation: None, outside }));
    }
    locals.extend(walk.inner_locals.into_iter().map(|var| (var, Type::ANY)));
    let body = at.with(if cuts(&goal) { Term::app("call", [goal]) } else { goal });
    Ok(Ok(Scoped { negation: Some(Negation::new(locals, vec![body])), outside }))
}
