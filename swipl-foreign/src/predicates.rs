//! The deterministic foreign predicates, each a thin cover on one function of the C ABI.

use crate::abi::{Owned, context};
use crate::codes::{LIBRARIES, TRAITS, VISIBILITIES};
use crate::errors::abi;
use crate::handle::Handle;
use crate::prolog::{Outcome, Ref, require};
use crate::read::read;
use crate::sys::*;
use crate::write::Writer;

/// Writes a term that the library has handed over, and frees it.
fn give(term: *mut negsimp_term, mut writer: Writer, into: Ref) -> Outcome {
    let (term, written) = (Owned(term), Ref::new()?);
    writer.write(term.0, written)?;
    into.unify(written)
}

pub fn type_new([description, result]: [Ref; 2]) -> Outcome {
    let description = read(description, None)?;
    Handle::Type(Owned(abi!(negsimp_type_new(context(), description.0 => _))?)).unify(result)
}

pub fn type_and([left, right, result]: [Ref; 3]) -> Outcome {
    let (left, right) = (Handle::get(left)?, Handle::get(right)?);
    Handle::Type(Owned(abi!(negsimp_type_and(left.as_type(), right.as_type() => _))?)).unify(result)
}

pub fn subtype([part, whole]: [Ref; 2]) -> Outcome {
    let (part, whole) = (Handle::get(part)?, Handle::get(whole)?);
    require(abi!(negsimp_type_is_subtype(part.as_type(), whole.as_type() => _))?)
}

pub fn type_contains([of, term]: [Ref; 2]) -> Outcome {
    let (of, term) = (Handle::get(of)?, read(term, None)?);
    require(abi!(negsimp_type_contains(of.as_type(), term.0 => _))?)
}

pub fn type_term([of, description]: [Ref; 2]) -> Outcome {
    let of = Handle::get(of)?;
    give(abi!(negsimp_type_term(of.as_type() => _))?, Writer::default(), description)
}

pub fn type_goals([of, subject, goals]: [Ref; 3]) -> Outcome {
    let of = Handle::get(of)?;
    give(abi!(negsimp_type_goals(of.as_type() => _))?, Writer::about(subject), goals)
}

pub fn type_constraint([of, solver, subject, constraint]: [Ref; 4]) -> Outcome {
    let (of, solver) = (Handle::get(of)?, LIBRARIES.code(solver)?);
    give(abi!(negsimp_type_constraint(of.as_type(), solver => _))?, Writer::about(subject), constraint)
}

pub fn type_values([of, limit, values]: [Ref; 3]) -> Outcome {
    let (of, limit) = (Handle::get(of)?, limit.integer()? as u32);
    give(abi!(negsimp_type_values(of.as_type(), limit => _))?, Writer::default(), values)
}

/// `declare_type_in_core(+Name-Alternatives)`: one term, so that the two share their variables.
pub fn declare_type_in_core([declaration]: [Ref; 1]) -> Outcome {
    let declaration = read(declaration, None)?;
    let [name, alternatives] = [0, 1].map(|index| abi!(negsimp_term_argument(declaration.0, index => _)));
    let (name, alternatives) = (name?, alternatives?);
    abi!(negsimp_declare_type(context(), name, alternatives))
}

pub fn set_library_module([library, module]: [Ref; 2]) -> Outcome {
    let (library, module) = (LIBRARIES.code(library)?, read(module, None)?);
    abi!(negsimp_set_library_module(context(), library, module.0))
}

pub fn property_trials([property, count, trials]: [Ref; 3]) -> Outcome {
    let (property, count) = (read(property, None)?, count.integer()? as u16);
    give(abi!(negsimp_property_trials(context(), property.0, count => _))?, Writer::default(), trials)
}

pub fn library_definition([library, result]: [Ref; 2]) -> Outcome {
    let library = LIBRARIES.code(library)?;
    Handle::Definition(Owned(abi!(negsimp_definition_of_library(library => _))?)).unify(result)
}

pub fn new_definition(
    [visibility, traits, module, meta_arguments, clauses, declared, built_in, result]: [Ref; 8],
) -> Outcome {
    let (visibility, meta_arguments) = (VISIBILITIES.code(visibility)?, meta_arguments.integer()? as u64);
    let (definition, module) = (Owned(abi!(negsimp_definition_new(visibility => _))?), read(module, None)?);
    abi!(negsimp_definition_set_module(definition.0, module.0, meta_arguments))?;
    traits.each(|name| {
        let code = TRAITS.code(name)?;
        abi!(negsimp_definition_add_traits(definition.0, code))
    })?;
    clauses.each(|clause| {
        let clause = read(clause, None)?;
        abi!(negsimp_definition_add_clause(definition.0, clause.0))
    })?;
    for (properties, built_in) in [(declared, false), (built_in, true)] {
        properties.each(|property| {
            let property = read(property, None)?;
            abi!(negsimp_definition_add_property(definition.0, context(), property.0, built_in))
        })?;
    }
    Handle::Definition(definition).unify(result)
}

pub fn residual_goals([residual, values, goals]: [Ref; 3]) -> Outcome {
    let (residual, writer) = (Handle::get(residual)?, Writer::over(values)?);
    give(abi!(negsimp_residual_goals(residual.as_residual() => _))?, writer, goals)
}

pub fn residual_negation([residual, values, negation]: [Ref; 3]) -> Outcome {
    let (residual, writer) = (Handle::get(residual)?, Writer::over(values)?);
    give(abi!(negsimp_residual_negation(residual.as_residual() => _))?, writer, negation)
}
