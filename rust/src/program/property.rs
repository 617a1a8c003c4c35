//! Existence properties, read from their declarations.

use std::sync::Arc;

use crate::term::{Budget, Error, Result, Term, Var, VarSet, deep, proper_list, unqualified};
use crate::types::{Inference, Type, TypeTable};

/// What a property claims for each input of the right type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PropertyKind {
    /// Every output is in some subtype, and each subtype has exactly one. Rule QVT.
    Unique,
    /// Every output is in some subtype, and each subtype has at most one. Rule SVT.
    Sometimes,
    /// Some output has the type. Rule ET.
    Exists,
    /// Exactly one of the atom and another goal is true. Rule RT.
    Complement,
}

/// Types stay terms until their variables are known.
#[derive(Debug)]
pub(crate) enum Argument {
    Input(Term),
    /// One type for each subtype.
    Output(Vec<Term>),
}

/// A checked declaration about one predicate.
#[derive(Debug)]
pub struct Property {
    pub(crate) kind: PropertyKind,
    pub(crate) arguments: Vec<Argument>,
    pub(crate) subtypes: usize,
    pub(crate) table: Arc<TypeTable>,
    /// The declaration, as it was written.
    pub(crate) source: Term,
}

fn malformed(culprit: &Term, hint: &'static str) -> Error {
    Error::domain("existence_property", culprit).with_hint(hint)
}

impl Property {
    pub(crate) fn read(table: &Arc<TypeTable>, source: &Term) -> Result<Property> {
        let (kind, indices) = match source.parts() {
            ("eu", [_, indices @ ..]) if indices.len() < 2 => (PropertyKind::Unique, indices.first()),
            ("es", [_, indices @ ..]) if indices.len() < 2 => (PropertyKind::Sometimes, indices.first()),
            ("exists", [_]) => (PropertyKind::Exists, None),
            ("complement", [_, _]) => (PropertyKind::Complement, None),
            _ => return Err(malformed(source, "expected eu/1,2, es/1,2, exists/1 or complement/2")),
        };
        let head = unqualified(&source.args()[0]);
        if head.callable_name().is_none() {
            return Err(Error::wrong_type("callable", head));
        }
        let mut indices = indices.map(proper_list).transpose()?;
        let arguments = head.args().iter().map(|arg| match (kind, arg.parts()) {
            (PropertyKind::Complement, (":", [Term::Var(_), of])) => Ok(Argument::Input(of.clone())),
            (PropertyKind::Complement, _) if arg.as_var().is_some() => Ok(Argument::Input(Term::atom("any"))),
            (PropertyKind::Complement, _) => Err(malformed(arg, "expected a variable, or Variable:Type")),
            (_, ("i", [of])) => Ok(Argument::Input(of.clone())),
            (_, ("o", [of])) => output(of, &mut indices),
            _ => Err(malformed(arg, "expected i(Type) or o(Type)")),
        });
        let arguments = arguments.collect::<Result<Vec<_>>>()?;
        let subtypes = indices.map_or(1, |indices| indices.len());
        let property = Property { kind, arguments, subtypes, table: table.clone(), source: source.clone() };
        property.check()?;
        Ok(property)
    }

    fn check(&self) -> Result<()> {
        let covered: VarSet = self.inputs().flat_map(|(_, of)| of.variables()).collect();
        for (_, of) in self.inputs() {
            self.widest(of)?;
            if negates_variable(of) {
                return Err(malformed(of, "a type variable may not stand under not/1"));
            }
        }
        for (_, subtypes) in self.outputs() {
            if subtypes.len() != self.subtypes {
                return Err(malformed(&self.source, "each output needs one type for each index"));
            }
            for of in subtypes {
                self.widest(of)?;
                if of.mentions(|var| !covered.contains(var)) || negates_variable(of) {
                    return Err(malformed(of, "a type variable must occur in an input, and not under not/1"));
                }
            }
        }
        if self.subtypes == 0 || self.kind == PropertyKind::Exists && self.subtypes > 1 {
            return Err(malformed(&self.source, "it needs one index, or several for eu and es"));
        }
        if self.kind == PropertyKind::Complement {
            let names: VarSet = self.head().args().iter().filter_map(|arg| pattern_variable(arg).as_var()).collect();
            let other = &self.source.args()[1];
            if unqualified(other).callable_name().is_none() {
                return Err(Error::wrong_type("callable", other));
            }
            if names.as_slice().len() != self.arguments.len() || other.mentions(|var| !names.contains(var)) {
                return Err(malformed(&self.source, "the atom needs distinct variables, and its complement no others"));
            }
        }
        Ok(())
    }

    /// What it claims.
    pub fn kind(&self) -> PropertyKind {
        self.kind
    }

    /// The pattern that names the predicate, without its module.
    pub fn head(&self) -> &Term {
        unqualified(&self.source.args()[0])
    }

    pub(crate) fn inputs(&self) -> impl Iterator<Item = (usize, &Term)> {
        self.arguments.iter().enumerate().filter_map(|(place, argument)| match argument {
            Argument::Input(of) => Some((place, of)),
            Argument::Output(_) => None,
        })
    }

    pub(crate) fn outputs(&self) -> impl Iterator<Item = (usize, &[Term])> {
        self.arguments.iter().enumerate().filter_map(|(place, argument)| match argument {
            Argument::Input(_) => None,
            Argument::Output(subtypes) => Some((place, &subtypes[..])),
        })
    }

    /// The type with `any` for its variables.
    pub(crate) fn widest(&self, template: &Term) -> Result<Type> {
        self.table.read_with(template, &|_| Some(Type::ANY))
    }

    /// Whether the argument's type rules out this term.
    pub(crate) fn excludes(&self, place: usize, of: &Type) -> Result<bool> {
        let templates = match &self.arguments[place] {
            Argument::Input(template) => std::slice::from_ref(template),
            Argument::Output(subtypes) => subtypes,
        };
        templates
            .iter()
            .try_fold(true, |all, template| Ok(all && !self.widest(template)?.meets(of, &Budget::for_types())?))
    }

    /// The complement of an atom with these arguments.
    pub(crate) fn complement_of(&self, args: &[Term]) -> Term {
        let place = |var| self.head().args().iter().position(|arg| pattern_variable(arg).as_var() == Some(var));
        self.source.args()[1].substitute(&mut |var| Some(args[place(var)?].clone()))
    }

    /// For each subtype, the types of the outputs, with the least types that cover the inputs.
    pub(crate) fn output_types(&self, args: &[Term], type_of: &dyn Fn(Var) -> Type) -> Result<Vec<Vec<Type>>> {
        let mut inference = Inference::new(&self.table, type_of);
        for (place, template) in self.inputs() {
            inference.cover_term(&args[place], template)?;
        }
        let parameter = |var| Some(inference.result(var).unwrap_or_else(Type::none));
        let subtype = |j: usize| self.outputs().map(|(_, types)| self.table.read_with(&types[j], &parameter)).collect();
        (0..self.subtypes).map(subtype).collect()
    }
}

fn pattern_variable(arg: &Term) -> &Term {
    if let (":", [var, _]) = arg.parts() { var } else { arg }
}

fn negates_variable(template: &Term) -> bool {
    !template.is_ground() && (template.parts().0 == "not" || deep(|| template.args().iter().any(negates_variable)))
}

/// Reads `Type` or `[(Index,Type),...]`. The first list settles the indices if none were given.
fn output<'a>(of: &'a Term, indices: &mut Option<Vec<&'a Term>>) -> Result<Argument> {
    if !of.is_nil() && of.parts().0 != "[|]" {
        return Ok(Argument::Output(vec![of.clone()]));
    }
    let pairs = proper_list(of)?.into_iter().map(|pair| match pair.parts() {
        (",", [index, of]) if index.is_ground() => Ok((index, of)),
        _ => Err(malformed(pair, "expected (Index,Type)")),
    });
    let pairs = pairs.collect::<Result<Vec<_>>>()?;
    let indices = indices.get_or_insert_with(|| pairs.iter().map(|pair| pair.0).collect());
    let subtypes = indices.iter().filter_map(|index| pairs.iter().find(|pair| pair.0 == *index));
    let subtypes: Vec<Term> = subtypes.map(|pair| pair.1.clone()).collect();
    let distinct = (1..indices.len()).all(|place| !indices[..place].contains(&indices[place]));
    if !distinct || subtypes.len() != pairs.len() || subtypes.len() != indices.len() {
        return Err(malformed(of, "it needs one type for each index"));
    }
    Ok(Argument::Output(subtypes))
}
