//! The names of variables.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::Var;
use crate::term::limits;

/// The variables that texts have had, numbered from zero in order of first appearance.
///
/// Texts that are read with the same `Names` share their variables. An answer numbers its new
/// variables from the count at the time of its goal, so read all such texts before making the goal.
#[derive(Clone, Debug, Default)]
pub struct Names {
    by_number: Vec<SmolStr>,
    by_name: FxHashMap<SmolStr, Var>,
}

impl Names {
    /// No variable yet.
    pub fn new() -> Names {
        Names::default()
    }

    /// How many variables there are, each `_` included.
    pub fn count(&self) -> usize {
        self.by_number.len()
    }

    /// The variable with this name.
    pub fn variable(&self, name: &str) -> Option<Var> {
        self.by_name.get(name).copied()
    }

    /// The name of a variable, unless it is `_` or was never read.
    pub fn name(&self, var: Var) -> Option<&str> {
        self.by_number.get(var as usize).map(SmolStr::as_str).filter(|name| *name != "_")
    }

    /// A name for any variable. It depends on nothing else in a term, so that texts agree on it.
    pub(super) fn spelling(&self, var: Var) -> String {
        if let Some(name) = self.name(var) {
            return name.into();
        }
        let mut name = format!("_{var}");
        while self.by_name.contains_key(name.as_str()) {
            name.push('_');
        }
        name
    }

    pub(super) fn is_anonymous(&self, var: Var) -> bool {
        self.by_number.get(var as usize).is_some_and(|name| name.starts_with('_'))
    }

    /// The variable that a name in a text stands for, or `None` if there are too many.
    pub(super) fn intern(&mut self, name: &str) -> Option<Var> {
        self.variable(name).or_else(|| {
            let var = (self.count() < limits::VARIABLES).then_some(self.count() as Var)?;
            self.by_number.push(name.into());
            if name != "_" {
                self.by_name.insert(name.into(), var);
            }
            Some(var)
        })
    }

    pub(super) fn truncate(&mut self, count: usize) {
        for name in self.by_number.drain(count..) {
            self.by_name.remove(&name);
        }
    }

    /// Keeps the variables that `read` adds only if it succeeds.
    pub(super) fn unless_failing<T, E>(&mut self, read: impl FnOnce(&mut Names) -> Result<T, E>) -> Result<T, E> {
        let count = self.count();
        read(self).inspect_err(|_| self.truncate(count))
    }
}
