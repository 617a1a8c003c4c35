//! The libraries in whose language a constraint is written.

use rustc_hash::FxHashMap;

use crate::term::{Symbol, Term};
use crate::types::{INTEGER, REAL, Type};

/// Whose arithmetic a constraint is written in, and where its negation goes back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Solver {
    /// CLP(FD).
    Integers,
    /// CLP(Q).
    Rationals,
    /// CLP(R).
    Floats,
    /// `sq/2`, `add/3` and `mul/3`, which the core solves itself.
    Own,
}

impl Solver {
    /// The values that its variables may take.
    pub(crate) fn numbers(self) -> &'static Type {
        if self == Solver::Integers { &INTEGER } else { &REAL }
    }

    /// A solver for a constraint derived from one of each.
    pub(crate) fn with(self, other: Solver) -> Solver {
        if self == other { self } else { Solver::Own }
    }
}

/// A family of predicates that the core knows by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Library {
    /// Those of every Prolog that a program may yet redefine, such as `dif/2` and `maplist/3`.
    Standard,
    /// `neg/2`, `type_set/2` and their family.
    Negation,
    /// The constraints of a solver.
    Solver(Solver),
}

/// The modules in which a host keeps the libraries.
#[derive(Clone, Default)]
pub struct LibraryModules(FxHashMap<Library, Symbol>);

impl LibraryModules {
    pub fn set(&mut self, library: Library, module: Symbol) {
        self.0.insert(library, module);
    }

    /// A goal of a library, in a form that the host can call.
    pub fn goal(&self, library: Library, goal: Term) -> Term {
        match self.0.get(&library) {
            Some(module) => Term::app(":", [Term::Symbol(module.clone()), goal]),
            None => goal,
        }
    }
}
