//! Contexts, and the definitions that a host supplies on demand.

use std::mem::MaybeUninit;
use std::sync::Arc;

use negsimp::{Context, Definition, Library, Solver, Symbol, SymbolKind, Term, Visibility};

use crate::status::{Failure, Outcome, given, guard, hand_over, negsimp_status, release};

/// A family of predicates that the library knows by name.
pub type negsimp_library = u32;
/// No solver. Only a view holds this; no function takes it.
pub const NEGSIMP_LIBRARY_NONE: negsimp_library = 0;
/// CLP(FD).
pub const NEGSIMP_LIBRARY_CLPFD: negsimp_library = 1;
/// CLP(Q).
pub const NEGSIMP_LIBRARY_CLPQ: negsimp_library = 2;
/// CLP(R).
pub const NEGSIMP_LIBRARY_CLPR: negsimp_library = 3;
/// sq/2, add/3 and mul/3.
pub const NEGSIMP_LIBRARY_ARITH: negsimp_library = 4;
/// neg/2, type_set/2 and their family.
pub const NEGSIMP_LIBRARY_NEGATION: negsimp_library = 5;
/// dif/2, maplist/N, phrase/3 and the like.
pub const NEGSIMP_LIBRARY_STANDARD: negsimp_library = 6;

/// How much of a predicate the library may see.
pub type negsimp_visibility = u32;
/// Its clauses are supplied. The library finds out for itself whether they are pure.
pub const NEGSIMP_VISIBLE_CLAUSES: negsimp_visibility = 0;
/// Plain facts, too many to copy. A call stays delayed, for the host to look up.
pub const NEGSIMP_VISIBLE_TABLE: negsimp_visibility = 1;
/// Only the host can run it.
pub const NEGSIMP_VISIBLE_OPAQUE: negsimp_visibility = 2;
/// A built-in with a side effect or a non-logical test. A predicate that calls it is opaque too.
pub const NEGSIMP_VISIBLE_IMPURE: negsimp_visibility = 3;

/// What may be said of a predicate beside its clauses.
pub type negsimp_traits = u32;
/// Its clauses may change. Where it is reached through a cut, it is read only when it runs.
pub const NEGSIMP_TRAIT_DYNAMIC: negsimp_traits = 1;
/// The host tables it. It is never unfolded, but its solutions may be asked for.
pub const NEGSIMP_TRAIT_TABLED: negsimp_traits = 2;
/// It is NEGSIMP_VISIBLE_TABLE, and all its facts are ground.
pub const NEGSIMP_TRAIT_GROUND_FACTS: negsimp_traits = 4;
/// A library keeps it to itself. No answer may call it, so no property is inferred to move it out.
pub const NEGSIMP_TRAIT_PRIVATE: negsimp_traits = 8;

/// One predicate's clauses and properties, for negsimp_supply_definition. It may serve many goals.
pub struct negsimp_definition(pub(crate) Arc<Definition>);

const SOLVERS: [(negsimp_library, Solver); 4] = [
    (NEGSIMP_LIBRARY_CLPFD, Solver::Integers),
    (NEGSIMP_LIBRARY_CLPQ, Solver::Rationals),
    (NEGSIMP_LIBRARY_CLPR, Solver::Floats),
    (NEGSIMP_LIBRARY_ARITH, Solver::Own),
];

pub(crate) fn solver_of(code: negsimp_library) -> Outcome<Solver> {
    SOLVERS
        .iter()
        .find(|pair| pair.0 == code)
        .map(|pair| pair.1)
        .ok_or_else(|| Failure::argument("there is no such library"))
}

pub(crate) fn code_of(solver: Option<Solver>) -> negsimp_library {
    SOLVERS.iter().find(|pair| Some(pair.1) == solver).map_or(NEGSIMP_LIBRARY_NONE, |pair| pair.0)
}

fn library_of(code: negsimp_library) -> Outcome<Library> {
    match code {
        NEGSIMP_LIBRARY_NEGATION => Ok(Library::Negation),
        NEGSIMP_LIBRARY_STANDARD => Ok(Library::Standard),
        _ => solver_of(code).map(Library::Solver),
    }
}

fn module_name(module: Option<&Term>) -> Outcome<Symbol> {
    match given(module, "the module")? {
        Term::Symbol(name) if name.kind() == SymbolKind::Atom => Ok(name.clone()),
        _ => Err(Failure::argument("a module must be an atom")),
    }
}

/// Makes a context with no declaration. It knows Prolog's control constructs, equality and
/// arithmetic, CLP(FD), CLP(Q), and `sq/2`, `add/3` and `mul/3`. It does not know library(lists).
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_context_new(context: Option<&mut MaybeUninit<Box<Context>>>) -> negsimp_status {
    hand_over(context, || Ok(Context::new()))
}

/// Frees a context.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_context_free(context: Option<Box<Context>>) {
    release(context);
}

/// Declares a type such as `tree(T)`, with alternatives such as `[leaf, node(tree(T),T,tree(T))]`.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_declare_type(
    context: Option<&Context>,
    name: Option<&Term>,
    alternatives: Option<&Term>,
) -> negsimp_status {
    guard(|| {
        Ok(given(context, "the context")?
            .declare_type(given(name, "the name")?, given(alternatives, "the alternatives")?)?)
    })
}

/// Declares an existence property such as `eu(next(i(integer), o(integer)))`, for goals with no module.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_declare_property(context: Option<&Context>, property: Option<&Term>) -> negsimp_status {
    guard(|| Ok(given(context, "the context")?.declare_property(given(property, "the property")?)?))
}

/// Adds a fact or `Head :- Body` after its predicate's other clauses, for goals with no module.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_add_clause(context: Option<&Context>, clause: Option<&Term>) -> negsimp_status {
    guard(|| Ok(given(context, "the context")?.add_clause(given(clause, "the clause")?)?))
}

/// Makes answers qualify a library's predicates with a module, which is an atom.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_set_library_module(
    context: Option<&Context>,
    library: negsimp_library,
    module: Option<&Term>,
) -> negsimp_status {
    guard(|| {
        given(context, "the context")?.set_library_module(library_of(library)?, module_name(module)?);
        Ok(())
    })
}

/// Checks a property, and lists up to `count` calls on which to test it, small ones first.
/// Each is `trial(Atom, Outputs, Expected)`: Atom has ground inputs and the variables Outputs, and
/// Expected has a list of the outputs' types for each subtype, or is the complement's goal.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_property_trials(
    context: Option<&Context>,
    property: Option<&Term>,
    count: u16,
    trials: Option<&mut MaybeUninit<Box<Term>>>,
) -> negsimp_status {
    hand_over(trials, || {
        let property = given(context, "the context")?.read_property(given(property, "the property")?)?;
        Ok(Term::list(if count == 0 { Vec::new() } else { property.trials(count.into())? }))
    })
}

/// Makes a definition with no clause and no property yet.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_definition_new(
    visibility: negsimp_visibility,
    definition: Option<&mut MaybeUninit<Box<negsimp_definition>>>,
) -> negsimp_status {
    hand_over(definition, || {
        let visibility = match visibility {
            NEGSIMP_VISIBLE_CLAUSES => Visibility::Clauses,
            NEGSIMP_VISIBLE_TABLE => Visibility::Table,
            NEGSIMP_VISIBLE_OPAQUE => Visibility::Opaque,
            NEGSIMP_VISIBLE_IMPURE => Visibility::Impure,
            _ => return Err(Failure::argument("there is no such visibility")),
        };
        Ok(negsimp_definition(Arc::new(Definition::new(visibility))))
    })
}

/// Makes a definition that says: this is the library's predicate of that name.
/// A name that the library does not know is opaque.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_definition_of_library(
    library: negsimp_library,
    definition: Option<&mut MaybeUninit<Box<negsimp_definition>>>,
) -> negsimp_status {
    hand_over(definition, || {
        Ok(negsimp_definition(Arc::new(Definition::new(Visibility::Library(library_of(library)?)))))
    })
}

fn change(definition: Option<&mut negsimp_definition>, how: impl FnOnce(&mut Definition) -> Outcome) -> negsimp_status {
    guard(|| how(Arc::make_mut(&mut given(definition, "the definition")?.0)))
}

/// Sets the module in which the clause bodies are resolved. Each bit of `meta_arguments`, the lowest
/// for the first, marks an argument that is qualified with the caller's module.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_definition_set_module(
    definition: Option<&mut negsimp_definition>,
    module: Option<&Term>,
    meta_arguments: u64,
) -> negsimp_status {
    change(definition, |definition| module_name(module).map(|name| definition.set_module(name, meta_arguments)))
}

/// Says what more is known of the predicate: a sum of the NEGSIMP_TRAIT_ values.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_definition_add_traits(
    definition: Option<&mut negsimp_definition>,
    traits: negsimp_traits,
) -> negsimp_status {
    type Setter = fn(&mut Definition);
    let setters: [(negsimp_traits, Setter); 4] = [
        (NEGSIMP_TRAIT_DYNAMIC, Definition::set_dynamic),
        (NEGSIMP_TRAIT_TABLED, Definition::set_tabled),
        (NEGSIMP_TRAIT_GROUND_FACTS, Definition::set_ground_facts),
        (NEGSIMP_TRAIT_PRIVATE, Definition::set_private),
    ];
    change(definition, |definition| {
        if setters.iter().fold(traits, |unknown, (known, _)| unknown & !known) != 0 {
            return Err(Failure::argument("there is no such trait"));
        }
        setters.iter().filter(|(known, _)| traits & known != 0).for_each(|(_, set)| set(definition));
        Ok(())
    })
}

/// Adds a fact, `Head :- Body` or `Head, Guard => Body`. Goals that already have the definition do not see the change.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_definition_add_clause(
    definition: Option<&mut negsimp_definition>,
    clause: Option<&Term>,
) -> negsimp_status {
    change(definition, |definition| Ok(definition.add_clause(given(clause, "the clause")?)?))
}

/// Adds an existence property. Unless it is `built_in`, it also vouches that the predicate is a
/// relation, which may be called in any goal order.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_definition_add_property(
    definition: Option<&mut negsimp_definition>,
    context: Option<&Context>,
    property: Option<&Term>,
    built_in: bool,
) -> negsimp_status {
    change(definition, |definition| {
        definition
            .add_property(given(context, "the context")?.read_property(given(property, "the property")?)?, built_in);
        Ok(())
    })
}

/// Frees a definition. Goals and residuals that use it keep their own reference.
#[unsafe(no_mangle)]
pub extern "C" fn negsimp_definition_free(definition: Option<Box<negsimp_definition>>) {
    release(definition);
}
