//! The paper's `sqvt`: whether a property lets an atom out of its negation, and at what cost in
//! new variables. It takes time linear in the atom.

use std::sync::{Arc, LazyLock};

use crate::formula::{Literal, Store};
use crate::program::Property;
use crate::term::{Error, Result, Term, Var, VarSet};
use crate::types::{Type, TypeTable};

/// How an atom meets a property.
pub struct Sqvt {
    pub property: Arc<Property>,
    pub args: Vec<Term>,
    /// The places of the outputs.
    pub outputs: Vec<usize>,
    /// The paper's J: for each subtype that the outputs may be in, their types there.
    pub subtypes: Vec<Vec<Type>>,
    /// The paper's r: for each output, whether it is a local that can become global as it is.
    /// Any other gets a new variable and an equation.
    pub direct: Vec<bool>,
}

impl Sqvt {
    /// The inputs, each with the type that the property asks of it.
    pub fn inputs(&self) -> Result<Vec<(Term, Type)>> {
        self.property.inputs().map(|(place, of)| Ok((self.args[place].clone(), self.property.widest(of)?))).collect()
    }
}

/// Why an atom does not meet a property.
pub enum Misfit {
    LocalInInput(Term),
    /// The input, and the type that the property asks of it.
    TooWide(Term, Type),
}

/// The properties of `sq/2` and `mul/3`. Those of `add/3` are the solving of a linear equation.
static PRODUCT_PROPERTIES: LazyLock<Vec<Arc<Property>>> = LazyLock::new(|| {
    let app = |name: &str, args: &[Term]| Term::app(name, args.to_vec());
    let (zero, real) = (Term::int(0), Term::atom("real"));
    let open_zero = app("open", &[Term::int(0)]);
    let from = |low: &Term| app("real", &[low.clone(), Term::atom("pinf")]);
    let negative = app("real", &[Term::atom("minf"), open_zero.clone()]);
    let exact = |of: &Term| app("and", &[of.clone(), app("not", &[Term::atom("float")])]);
    let input = |of: &Term| Term::app("i", [of.clone()]);
    let output = |of: &Term| app("o", &[exact(of)]);
    let roots = [(1, &negative), (2, &from(&open_zero))].map(|(index, of)| app(",", &[Term::int(index), exact(of)]));
    let nonzero = input(&app("or", &[negative.clone(), from(&open_zero)]));
    let heads = [
        app("sq", &[input(&real), output(&from(&zero))]),
        app("sq", &[app("o", &[Term::list(roots)]), input(&from(&open_zero))]),
        app("mul", &[input(&real), input(&real), output(&real)]),
        app("mul", &[output(&real), nonzero.clone(), input(&real)]),
        app("mul", &[nonzero, output(&real), input(&real)]),
    ];
    let table = Arc::new(TypeTable::default());
    let read =
        |head| Property::read(&table, &Term::app("eu", [head])).expect("the built-in properties are well formed");
    heads.map(read).map(Arc::new).to_vec()
});

/// The properties that may apply to a literal, and the atom that they speak of.
pub fn properties_of(literal: &Literal) -> (Vec<Arc<Property>>, Term) {
    let (properties, atom) = match literal {
        Literal::Atom(atom) => (atom.predicate().map_or(&[][..], |p| &p.definition.properties), atom.term.clone()),
        Literal::Product(product) => (&PRODUCT_PROPERTIES[..], product.to_term()),
        _ => (&[][..], Term::NIL),
    };
    (properties.iter().filter(|property| property.arguments.len() == atom.args().len()).cloned().collect(), atom)
}

/// Tests a resolved atom, while its negation's locals are the store's.
pub fn sqvt(property: &Arc<Property>, atom: &Term, store: &Store) -> Result<std::result::Result<Sqvt, Misfit>> {
    let args = atom.args();
    if let Some((place, _)) = property.inputs().find(|(place, _)| args[*place].mentions(|var| store.is_local(var))) {
        return Ok(Err(Misfit::LocalInInput(args[place].clone())));
    }
    for (place, template) in property.inputs() {
        let needed = property.widest(template)?;
        if store.judge(&args[place], &needed)? != Some(true) {
            return Ok(Err(Misfit::TooWide(args[place].clone(), needed)));
        }
    }
    let outputs: Vec<usize> = property.outputs().map(|(place, _)| place).collect();
    let mut subtypes = Vec::new();
    for types in property.output_types(args, &|var| store.type_of(var).clone())? {
        let mut pairs = outputs.iter().zip(&types);
        // A number may equal an output by value, whatever its own type.
        let may_meet = |(place, of): (&usize, &Type)| {
            let by_value = matches!(&args[*place], Term::Var(var) if !store.type_of(*var).scalars().floats.is_empty());
            Ok(!of.is_empty()? && (by_value && of.is_numeric() || store.judge(&args[*place], of)? != Some(false)))
        };
        if pairs.try_fold(true, |all, pair| Ok::<_, Error>(all && may_meet(pair)?))? {
            subtypes.push(types);
        }
    }
    let mut taken = VarSet::default();
    let mut direct = Vec::new();
    for (index, place) in outputs.iter().enumerate() {
        let local: Option<Var> = args[*place].as_var().filter(|var| store.is_local(*var) && !taken.contains(*var));
        let covers = |local: Var| {
            subtypes
                .iter()
                .try_fold(true, |all, types| Ok::<_, Error>(all && types[index].is_subtype(store.type_of(local))?))
        };
        direct.push(local.map(covers).transpose()?.unwrap_or(false));
        local.into_iter().for_each(|local| taken.add(local));
    }
    Ok(Ok(Sqvt { property: property.clone(), args: args.to_vec(), outputs, subtypes, direct }))
}
