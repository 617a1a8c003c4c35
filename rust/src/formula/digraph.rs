//! The paper's digraph, which links atoms to their locals, and its checklist of atoms to look at.
//!
//! An atom is looked at again only when one of its locals changes, which keeps a chain linear.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::literal::Literal;
use super::store::Store;
use crate::term::Var;

type Locals = SmallVec<[Var; 4]>;

#[derive(Default)]
struct Node {
    atom: Option<Literal>,
    locals: Locals,
    listed: bool,
}

pub struct Digraph {
    nodes: Vec<Node>,
    /// The atoms of each local. An entry may be out of date; the node's own list is right.
    links: FxHashMap<Var, SmallVec<[u32; 4]>>,
    checklist: VecDeque<usize>,
    original: usize,
}

impl Digraph {
    /// The checklist starts with every atom, in order.
    pub fn new(atoms: impl IntoIterator<Item = Literal, IntoIter: ExactSizeIterator>, store: &Store) -> Digraph {
        let atoms = atoms.into_iter();
        let original = atoms.len();
        let (nodes, checklist) = (Vec::with_capacity(original), VecDeque::with_capacity(original));
        let mut digraph = Digraph { nodes, links: FxHashMap::default(), checklist, original };
        atoms.for_each(|atom| digraph.add(atom, store));
        digraph
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn add(&mut self, atom: Literal, store: &Store) {
        self.nodes.push(Node::default());
        self.put(self.nodes.len() - 1, atom, store);
        self.check(self.nodes.len() - 1);
    }

    /// Puts an atom in a place, and links it to its locals.
    pub fn put(&mut self, place: usize, atom: Literal, store: &Store) {
        let mut locals = Locals::new();
        store.each_unbound_in(&atom, &mut |var| locals.extend(store.is_local(var).then_some(var)));
        locals.sort_unstable();
        locals.dedup();
        let node = &mut self.nodes[place];
        for local in locals.iter().filter(|local| node.locals.binary_search(local).is_err()) {
            let links = self.links.entry(*local).or_default();
            if links.len() > 8 || !links.contains(&(place as u32)) {
                links.push(place as u32);
            }
        }
        (node.atom, node.locals) = (Some(atom), locals);
    }

    pub fn atom(&self, place: usize) -> Option<&Literal> {
        self.nodes[place].atom.as_ref()
    }

    /// Lifts an atom out, for [`Digraph::put`] or [`Digraph::remove`] to follow.
    pub fn take(&mut self, place: usize) -> Option<Literal> {
        self.nodes[place].atom.take()
    }

    /// Empties a place, and returns the locals that it had.
    pub fn remove(&mut self, place: usize) -> Locals {
        self.nodes[place].atom = None;
        std::mem::take(&mut self.nodes[place].locals)
    }

    pub fn locals(&self, place: usize) -> &[Var] {
        &self.nodes[place].locals
    }

    /// At least the number of atoms that have the local.
    pub fn degree_bound(&self, local: Var) -> usize {
        self.links.get(&local).map_or(0, SmallVec::len)
    }

    pub fn atoms_of(&mut self, local: Var) -> SmallVec<[usize; 4]> {
        let Some(links) = self.links.get_mut(&local) else { return SmallVec::new() };
        links.retain(|place| self.nodes[*place as usize].locals.binary_search(&local).is_ok());
        links.sort_unstable();
        links.dedup();
        links.iter().map(|place| *place as usize).collect()
    }

    pub fn check(&mut self, place: usize) {
        if !std::mem::replace(&mut self.nodes[place].listed, true) {
            self.checklist.push_back(place);
        }
    }

    pub fn check_atoms_of(&mut self, local: Var) {
        self.atoms_of(local).into_iter().for_each(|place| self.check(place));
    }

    /// The next atom on the checklist.
    pub fn next(&mut self) -> Option<usize> {
        loop {
            let place = self.checklist.pop_front()?;
            self.nodes[place].listed = false;
            if self.nodes[place].atom.is_some() {
                return Some(place);
            }
        }
    }

    /// The atoms that remain. Those that were added come first, so that they guard the rest.
    pub fn into_atoms(mut self) -> Vec<Literal> {
        self.nodes.rotate_left(self.original);
        self.nodes.into_iter().filter_map(|node| node.atom).collect()
    }
}
