//! Reading types from terms, and declaring new ones.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::shape::{Functor, Named, Shape};
use super::{Cut, EXACT, INTEGER, Line, REAL, Scalars, Type};
use crate::term::deep;
use crate::term::limits;
use crate::term::proper_list;
use crate::{Error, Number, Result, Symbol, SymbolKind, Term, Var};

/// The declared types. Declarations refer to each other by name, within one table.
#[derive(Clone, Debug, Default)]
pub struct TypeTable(FxHashMap<Functor, Arc<Declaration>>);

#[derive(Debug)]
pub(super) struct Declaration {
    pub parameters: Vec<Var>,
    pub alternatives: Vec<Term>,
}

struct Reader<'a> {
    table: &'a Arc<TypeTable>,
    parameter: &'a dyn Fn(Var) -> Option<Type>,
    steps: usize,
}

impl TypeTable {
    pub fn read(self: &Arc<Self>, term: &Term) -> Result<Type> {
        self.read_with(term, &|_| None)
    }

    /// Reads a type in which variables stand for types.
    pub fn read_with(self: &Arc<Self>, term: &Term, parameter: &dyn Fn(Var) -> Option<Type>) -> Result<Type> {
        Reader { table: self, parameter, steps: limits::TYPE_STEPS + term.node_count() }.read(term)
    }

    /// The declared types that take no parameter, in the order of their names.
    pub fn plain_names(&self) -> Vec<Term> {
        let mut names: Vec<Term> =
            self.0.keys().filter(|(_, arity)| *arity == 0).map(|(name, _)| Term::Symbol(name.clone())).collect();
        names.sort_by_key(Term::to_string);
        names
    }

    /// A table that also holds this declaration, in place of any other of its name.
    pub fn declare(&self, head: &Term, alternatives: &Term) -> Result<Arc<TypeTable>> {
        let name = head.callable_name().ok_or_else(|| Error::wrong_type("callable", head))?;
        let parameters = head.variables();
        if !head.args().iter().map(Term::as_var).eq(parameters.iter().copied().map(Some)) {
            return Err(Error::domain("type_name", head).with_hint("its arguments must be distinct variables"));
        }
        let probe = Arc::new(TypeTable::default()).read(head);
        if !probe.is_err_and(|error| error == Error::existence("type", head)) {
            let formal = [Term::atom("modify"), Term::atom("built_in_type"), head.clone()];
            return Err(Error::new(Term::app("permission_error", formal)));
        }
        let alternatives = proper_list(alternatives)?.into_iter().cloned().collect();
        let mut table = self.clone();
        let declaration = Declaration { parameters, alternatives };
        table.0.insert((name.clone(), head.args().len()), Arc::new(declaration));
        let table = Arc::new(table);
        let args = vec![Type::ANY; head.args().len()];
        self::alternatives(&Arc::new(Named { table: Some(table.clone()), name: name.clone(), args }))?;
        Ok(table)
    }

    pub(super) fn get(&self, name: &Symbol, arity: usize) -> Option<&Arc<Declaration>> {
        self.0.get(&(name.clone(), arity))
    }
}

impl Declaration {
    pub fn argument<'a, T>(&self, var: Var, args: &'a [T]) -> Option<&'a T> {
        args.get(self.parameters.iter().position(|parameter| *parameter == var)?)
    }
}

/// The whole type of which a name is the compound part.
pub(super) fn named_type(named: &Arc<Named>) -> Type {
    let scalars = match named.table.as_ref().and_then(|t| t.get(&named.name, named.args.len())) {
        None => Scalars::constants([&Term::NIL]),
        Some(declaration) => {
            let parameters = declaration.alternatives.iter().filter_map(Term::as_var);
            let parameters = parameters.filter_map(|var| declaration.argument(var, &named.args));
            parameters.fold(Scalars::constants(&declaration.alternatives), |all, arg| all.or(arg.scalars()))
        }
    };
    Type::new(scalars, Shape::Named(named.clone()))
}

/// Opens a name by one level.
pub(super) fn alternatives(named: &Arc<Named>) -> Result<Shape> {
    let declared = named.table.as_ref().and_then(|t| Some((t, t.get(&named.name, named.args.len())?)));
    let Some((table, declaration)) = declared else {
        let cell = vec![named.args[0].clone(), named_type(named)];
        return Ok(Type::product(Symbol::CONS, cell).shape().clone());
    };
    let parameter = |var| declaration.argument(var, &named.args).cloned();
    let mut reader = Reader { table, parameter: &parameter, steps: limits::TYPE_STEPS };
    let shapes = declaration.alternatives.iter().map(|alternative| match alternative {
        Term::Var(_) => Ok(reader.read(alternative)?.shape().clone()),
        _ => Ok(reader.constructor(alternative)?.shape().clone()),
    });
    Ok(Shape::any_of(shapes.collect::<Result<Vec<_>>>()?))
}

impl Reader<'_> {
    fn spend(&mut self) -> Result<()> {
        self.steps = self.steps.checked_sub(1).ok_or_else(|| Error::resource("type_complexity"))?;
        Ok(())
    }

    fn read(&mut self, term: &Term) -> Result<Type> {
        self.spend()?;
        let read = deep(|| self.read_unchecked(term))?;
        if read.node().depth > limits::TYPE_DEPTH { Err(Error::resource("type_depth")) } else { Ok(read) }
    }

    fn read_unchecked(&mut self, term: &Term) -> Result<Type> {
        let integers_from = |low: i64| Line::starting(Cut::below(low.into()));
        let of_kind = |kind| Type::of_scalars(Scalars::of_kind(kind));
        let floats = || Type::of_scalars(Scalars { floats: Line::all(), ..Scalars::default() });
        let atomic = || Type::of_scalars(Scalars::all());
        Ok(match term.parts() {
            ("any" | "ground" | "nonvar", []) => Type::ANY,
            ("none", []) => Type::none(),
            ("real", []) => REAL.clone(),
            ("integer", []) => INTEGER.clone(),
            ("real", [low, high]) => Type::reals(&interval(low, high)?),
            ("integer", [low, high]) => Type::integers(&interval(low, high)?),
            ("between", [low, high]) => between(low, high)?,
            ("number", []) => EXACT.or(&floats()),
            ("float", []) => floats(),
            ("rational", []) => Type::of_scalars(Scalars { irrationals: Line::default(), ..EXACT.scalars().clone() }),
            ("nonneg", []) => Type::integers(&integers_from(0)),
            ("positive_integer", []) => Type::integers(&integers_from(1)),
            ("negative_integer", []) => Type::integers(&integers_from(0).complement()),
            ("atom" | "symbol", []) => of_kind(SymbolKind::Atom),
            ("string", []) => of_kind(SymbolKind::String),
            ("atomic" | "constant", []) => atomic(),
            ("compound", []) => atomic().complement(),
            ("callable", []) => atomic().complement().or(&of_kind(SymbolKind::Atom)),
            ("boolean" | "bool", []) => Type::one_of(&[Term::atom("true"), Term::atom("false")]),
            ("pair", []) => Type::product(Symbol::atom("-"), vec![Type::ANY; 2]),
            ("list" | "proper_list", []) => list(Type::ANY),
            ("list" | "list_of", [element]) => list(self.read(element)?),
            ("oneof", [members]) => self.one_of(members)?,
            ("term", [pattern]) => self.constructor(pattern)?,
            ("not", [inner]) => self.read(inner)?.complement(),
            ("or", [_, _]) => Type::union(self.operands(term)?),
            ("and", [_, _]) => super::balanced(self.operands(term)?, |a, b| a.and(&b)).unwrap_or(Type::ANY),
            _ => self.declared(term)?,
        })
    }

    /// The operands of a nest of one connective, read without a level for each.
    fn operands(&mut self, nest: &Term) -> Result<Vec<Type>> {
        let (mut pending, mut operands) = (vec![nest], Vec::new());
        while let Some(term) = pending.pop() {
            self.spend()?;
            match term.parts() {
                (name, [left, right]) if name == nest.parts().0 => pending.extend([right, left]),
                _ => operands.push(self.read(term)?),
            }
        }
        Ok(operands)
    }

    fn one_of(&mut self, members: &Term) -> Result<Type> {
        let items = proper_list(members)?;
        if !members.is_ground() {
            return Err(Error::instantiation().with_hint("the members of oneof/1 must be ground"));
        }
        if items.iter().any(|item| item.depth() > limits::TYPE_DEPTH || item.size() as usize > limits::TYPE_STEPS) {
            return Err(Error::resource("type_depth"));
        }
        Ok(Type::one_of(items.iter().copied()))
    }

    fn arguments(&mut self, term: &Term) -> Result<Vec<Type>> {
        term.args().iter().map(|arg| self.read(arg)).collect()
    }

    fn constructor(&mut self, pattern: &Term) -> Result<Type> {
        match pattern {
            Term::Var(_) => Err(Error::instantiation()),
            Term::Compound(node) => Ok(Type::product(node.name().clone(), self.arguments(pattern)?)),
            constant => Ok(Type::one_of([constant])),
        }
    }

    fn declared(&mut self, term: &Term) -> Result<Type> {
        if let Term::Var(var) = term {
            return (self.parameter)(*var).ok_or_else(|| Error::instantiation().with_hint("a type is unbound"));
        }
        let name = term.callable_name().filter(|name| self.table.get(name, term.args().len()).is_some());
        let name = name.ok_or_else(|| Error::existence("type", term))?.clone();
        Ok(named_type(&Arc::new(Named { table: Some(self.table.clone()), name, args: self.arguments(term)? })))
    }
}

fn list(element: Type) -> Type {
    named_type(&Arc::new(Named { table: None, name: Symbol::atom("list"), args: vec![element] }))
}

/// `must_be/2` reads this range as integers only if its bounds are, and `inf` as no upper bound.
fn between(low: &Term, high: &Term) -> Result<Type> {
    let unbounded = matches!(high.parts(), ("inf" | "infinite", []));
    let line = interval(low, &if unbounded { Term::atom("pinf") } else { high.clone() })?;
    let integer = |bound: &Term| matches!(bound, Term::Number(n) if n.is_integer());
    Ok(if integer(low) && (unbounded || integer(high)) { Type::integers(&line) } else { Type::reals(&line) })
}

fn interval(low: &Term, high: &Term) -> Result<Line> {
    let number = |term: &Term, bound: &Term| -> Result<Number> {
        term.value().ok_or_else(|| Error::wrong_type("bound", if term.is_ground() { bound } else { term }))
    };
    let cut = |bound: &Term, upper: bool| match (bound.parts(), bound) {
        (("minf" | "inf", []), _) if !upper => Ok(None),
        (("pinf" | "sup", []), _) if upper => Ok(None),
        (("minf" | "inf", []), _) => {
            Err(Error::domain("upper_bound", bound).with_hint("this is minus infinity; write pinf for no upper bound"))
        }
        (("pinf" | "sup", []), _) => {
            Err(Error::domain("lower_bound", bound).with_hint("this is plus infinity; write minf for no lower bound"))
        }
        (_, Term::Float(f)) if f.is_infinite() && (*f > 0.0) == upper => Ok(None),
        (("open", [at]), _) => Ok(Some(Cut { at: number(at, bound)?, above: !upper })),
        _ => Ok(Some(Cut { at: number(bound, bound)?, above: upper })),
    };
    Ok(Line::interval(cut(low, false)?, cut(high, true)?))
}
