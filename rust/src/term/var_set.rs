//! A set of variables that keeps their order.

use rustc_hash::FxHashSet;

use super::Var;

/// Distinct variables in order of first appearance.
#[derive(Clone, Default)]
pub(crate) struct VarSet {
    order: Vec<Var>,
    /// Empty while a scan of `order` is quicker.
    index: FxHashSet<Var>,
}

impl VarSet {
    const SCANNED: usize = 16;

    pub fn add(&mut self, var: Var) {
        if self.contains(var) {
            return;
        }
        self.order.push(var);
        if self.order.len() > Self::SCANNED {
            self.index.extend(&self.order[self.index.len()..]);
        }
    }

    pub fn contains(&self, var: Var) -> bool {
        if self.index.is_empty() { self.order.contains(&var) } else { self.index.contains(&var) }
    }

    pub fn as_slice(&self) -> &[Var] {
        &self.order
    }

    pub fn into_vec(self) -> Vec<Var> {
        self.order
    }
}

impl FromIterator<Var> for VarSet {
    fn from_iter<I: IntoIterator<Item = Var>>(vars: I) -> VarSet {
        let mut set = VarSet::default();
        vars.into_iter().for_each(|var| set.add(var));
        set
    }
}
