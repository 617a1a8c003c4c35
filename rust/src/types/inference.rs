//! The least types that a property's type variables can take to cover an atom's inputs.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Condition, Expander, Type, TypeTable};
use crate::term::{deep, shared_address};
use crate::{Result, Symbol, Term, Var};

/// Past this many questions about types, or this size of element, `any` stands in.
const PRECISION: usize = 256;

/// Collects, for each type variable, all that stands at its places in the inputs.
pub struct Inference<'a> {
    table: &'a Arc<TypeTable>,
    type_of: &'a dyn Fn(Var) -> Type,
    expander: Expander,
    found: FxHashMap<Var, (Vec<Type>, Vec<Term>)>,
    seen_types: FxHashSet<(Type, Term)>,
    seen_terms: FxHashSet<(usize, Term)>,
}

impl<'a> Inference<'a> {
    pub fn new(table: &'a Arc<TypeTable>, type_of: &'a dyn Fn(Var) -> Type) -> Self {
        let (expander, found, seen_types, seen_terms) = Default::default();
        Inference { table, type_of, expander, found, seen_types, seen_terms }
    }

    /// `None` for a variable that no input reached, such as the elements' of an empty list.
    pub fn result(&self, parameter: Var) -> Option<Type> {
        let (types, constants) = self.found.get(&parameter)?;
        Some(Type::union(types.clone()).or(&Type::one_of(constants)))
    }

    pub fn cover_term(&mut self, term: &Term, template: &Term) -> Result<()> {
        match (term, template) {
            _ if template.is_ground() => {}
            (Term::Var(var), _) => self.cover_type(&(self.type_of)(*var), template)?,
            (Term::Compound(_), Term::Var(parameter)) => {
                let (types, _) = self.found.entry(*parameter).or_default();
                let small = term.size() as usize <= PRECISION && types.len() < PRECISION;
                types.push(if small { Type::of_term(term, &self.type_of) } else { Type::ANY });
            }
            (_, Term::Var(parameter)) => self.found.entry(*parameter).or_default().1.push(term.clone()),
            _ => {
                if let Term::Compound(node) = term
                    && shared_address(node).is_some_and(|at| !self.seen_terms.insert((at, template.clone())))
                {
                    return Ok(());
                }
                for alternative in self.alternatives(template) {
                    match (&alternative, term) {
                        (Term::Var(_), _) => self.cover_term(term, &alternative)?,
                        (Term::Compound(pattern), Term::Compound(node)) if pattern.same_functor(node) => {
                            for (arg, part) in node.args().iter().zip(pattern.args()) {
                                deep(|| self.cover_term(arg, part))?;
                            }
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    }

    fn cover_type(&mut self, of: &Type, template: &Term) -> Result<()> {
        if template.is_ground() || !self.seen_types.insert((of.clone(), template.clone())) {
            return Ok(());
        }
        if self.seen_types.len() > PRECISION {
            template.each_var(&mut |parameter| self.found.entry(parameter).or_default().0.push(Type::ANY));
            return Ok(());
        }
        for alternative in self.alternatives(template) {
            match &alternative {
                Term::Var(parameter) => self.found.entry(*parameter).or_default().0.push(of.clone()),
                Term::Compound(pattern) => {
                    let condition = self.expander.condition(of, pattern.name(), pattern.args().len())?;
                    for (place, part) in pattern.args().iter().enumerate() {
                        deep(|| self.cover_type(&argument_type(&condition, place), part))?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The type variables and constructor patterns that a template offers at its root.
    fn alternatives(&self, template: &Term) -> Vec<Term> {
        match template.parts() {
            _ if template.is_ground() => Vec::new(),
            _ if template.as_var().is_some() => vec![template.clone()],
            ("list" | "list_of", [element]) => vec![Term::compound(Symbol::CONS, [element.clone(), template.clone()])],
            ("term", [pattern]) => vec![pattern.clone()],
            ("and" | "or", parts @ [_, _]) => parts.iter().flat_map(|part| deep(|| self.alternatives(part))).collect(),
            (_, args) => {
                let declared = template.callable_name().and_then(|name| self.table.get(name, args.len()));
                let Some(declared) = declared else { return Vec::new() };
                let instances = declared.alternatives.iter().flat_map(|alternative| {
                    let instance = alternative.substitute(&mut |var| declared.argument(var, args).cloned());
                    if alternative.as_var().is_some() { self.alternatives(&instance) } else { vec![instance] }
                });
                instances.collect()
            }
        }
    }
}

/// A type that covers the argument at `place` whenever the condition holds.
fn argument_type(condition: &Condition, place: usize) -> Type {
    match condition {
        Condition::Arg(at, of, true) if *at == place => of.clone(),
        Condition::Arg(at, of, false) if *at == place => of.complement(),
        Condition::Arg(..) => Type::ANY,
        Condition::All(parts) => parts.iter().fold(Type::ANY, |all, part| all.and(&argument_type(part, place))),
        Condition::Any(parts) => Type::union(parts.iter().map(|part| argument_type(part, place)).collect()),
    }
}
