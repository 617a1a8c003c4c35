//! Reads a Prolog term into the library, without recursion and keeping shared subterms shared.

use once_cell::sync::Lazy;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::abi::{Owned, status};
use crate::aside;
use crate::errors::abi;
use crate::prolog::{
    Outcome, Ref, Stop, Truth, cached_functor, call, functor, handle_signals, in_frame, pl, raise, require,
};
use crate::sys::*;
use crate::write::FOREIGN_ATOMS;

/// While a term is read, its variables are bound to this with their numbers. The name is a fresh
/// blob, which no program can write.
static MARKER: Lazy<functor_t> = Lazy::new(|| {
    let kind = PL_blob_t { magic: PL_BLOB_MAGIC as _, name: c"negsimp_variable".as_ptr() as _, ..Default::default() };
    let (term, mut name, mut data) = (pl!(PL_new_term_ref()), 0, 0u8);
    pl!(PL_put_blob(term, (&raw mut data).cast(), 1, Box::into_raw(Box::new(kind))));
    if !pl!(PL_get_atom(term, &mut name)).holds() {
        return functor(c"$negsimp_variable", 1);
    }
    pl!(PL_register_atom(name));
    pl!(PL_new_functor_sz(name, 1))
});

/// Sharing is looked for once a compound is met again: a recent one, or one of a sample of all.
const RECENT: usize = 64;
const SAMPLE_INTERVAL: usize = 61;

/// A compound term whose arguments are being read.
struct Open {
    term: Ref,
    arity: usize,
    next: usize,
    /// A run of list cells is read in a loop, with `term` as the rest of the list.
    is_list: bool,
    address: Option<usize>,
}

struct Reader {
    builder: Owned<negsimp_builder>,
    variables: i64,
    has_marked_attributed: bool,
    scratch: Ref,
    compounds: usize,
    visits: usize,
    recent: [usize; RECENT],
    sampled: FxHashSet<usize>,
    /// Finished compounds by address. An address is only a hint, so each has its term to confirm it.
    shared: Option<FxHashMap<usize, (Ref, Owned<negsimp_term>)>>,
}

/// Reads a term. The list `variables` gives the first numbers; other variables get later ones.
pub fn read(term: Ref, variables: Option<Ref>) -> Outcome<Owned<negsimp_term>> {
    read_counted(term, variables).map(|(term, _)| term)
}

/// The same, with the number of compound nodes.
pub fn read_counted(term: Ref, variables: Option<Ref>) -> Outcome<(Owned<negsimp_term>, usize)> {
    if !pl!(PL_is_acyclic(term.0)).holds() {
        return Err(raise(b"", |formal| {
            let parts = formal.unify_compound(cached_functor!(c"type_error", 2), 2)?;
            parts.unify_text(PL_ATOM, b"acyclic_term").and_then(|()| parts.nth(1).unify(term))
        }));
    }
    if let Some(read) = try_read(term, variables)? {
        return Ok(read);
    }
    let (parts, copy) = (Ref::several(2)?, Ref::several(2)?);
    let pair = copy.unify_compound(cached_functor!(c"-", 2), 2)?;
    variables.map_or_else(|| pair.unify_nil(), |variables| pair.unify(variables))?;
    pair.nth(1).unify(term)?;
    require(call(c"system", c"copy_term_nat", 2, copy)?)?;
    (0..2).try_for_each(|index| copy.nth(1).argument(index, parts.nth(index)))?;
    try_read(parts.nth(1), Some(parts))?.ok_or(Stop)
}

/// `None` for a large term with attributed variables. A signal handler would wake their hooks on our marks.
fn try_read(term: Ref, variables: Option<Ref>) -> Outcome<Option<(Owned<negsimp_term>, usize)>> {
    in_frame(|| {
        let builder = Owned(abi!(negsimp_builder_new(=> _))?);
        let mut reader = Reader {
            builder,
            variables: 0,
            has_marked_attributed: false,
            scratch: Ref::several(2)?,
            compounds: 0,
            visits: 0,
            recent: [0; RECENT],
            sampled: FxHashSet::default(),
            shared: None,
        };
        if let Some(variables) = variables {
            variables.each(|variable| reader.mark(variable))?;
        }
        let outcome = match reader.read(term) {
            Ok(false) => return Ok(None),
            outcome => outcome.and_then(|_| abi!(negsimp_builder_pop(reader.builder.0 => _))),
        };
        if reader.compounds >= aside::LARGE {
            aside::discard((reader.builder, reader.shared));
        }
        Ok(Some((Owned(outcome?), reader.compounds)))
    })
}

impl Reader {
    fn mark(&mut self, variable: Ref) -> Outcome {
        require(pl!(PL_put_int64(self.scratch.0, self.variables)))?;
        require(pl!(PL_cons_functor_v(self.scratch.nth(1).0, *MARKER, self.scratch.0)))?;
        self.variables += 1;
        self.has_marked_attributed |= pl!(PL_is_attvar(variable.0)).holds();
        variable.unify(self.scratch.nth(1))
    }

    /// Says whether it could read to the end.
    fn read(&mut self, root: Ref) -> Outcome<bool> {
        // One reference for each depth, reused.
        let mut references = vec![root.copy()?];
        let mut open: Vec<Open> = Vec::new();
        open.extend(self.visit(references[0])?);
        let mut steps = 0usize;
        while let Some(depth) = open.len().checked_sub(1) {
            steps += 1;
            if steps.is_multiple_of(1 << 15) {
                if self.has_marked_attributed {
                    return Ok(false);
                }
                handle_signals()?;
            }
            if references.len() <= depth + 1 {
                references.push(Ref::new()?);
            }
            let (top, child) = (&mut open[depth], references[depth + 1]);
            if top.is_list && top.next == top.arity {
                if self.shared.is_none() && pl!(PL_get_list(top.term.0, child.0, top.term.0)).holds() {
                    self.compounds += 1;
                    (top.arity, top.next) = (top.arity + 1, top.next + 1);
                } else {
                    require(pl!(PL_put_term(child.0, top.term.0)))?;
                    top.next += 1;
                }
            } else if top.next < top.arity {
                top.term.argument(top.next, child)?;
                top.next += 1;
            } else {
                open.pop().map_or(Ok(()), |done| self.close(done))?;
                continue;
            }
            open.extend(self.visit(child)?);
        }
        Ok(true)
    }

    fn close(&mut self, done: Open) -> Outcome {
        let builder = self.builder.0;
        if done.is_list {
            return abi!(negsimp_build_list(builder, done.arity));
        }
        abi!(negsimp_build_compound(builder, done.arity))?;
        if let (Some(address), Some(shared)) = (done.address, &mut self.shared) {
            let built = Owned(abi!(negsimp_builder_pop(builder => _))?);
            abi!(negsimp_build_term(builder, built.0))?;
            shared.insert(address, (done.term.copy()?, built));
        }
        Ok(())
    }

    /// Pushes a constant or a variable, or opens a compound term.
    fn visit(&mut self, term: Ref) -> Outcome<Option<Open>> {
        let builder = self.builder.0;
        let (mut integer, mut real) = (0, 0.0);
        match pl!(PL_term_type(term.0)) as u32 {
            PL_VARIABLE => {
                abi!(negsimp_build_variable(builder, self.variables as u32))?;
                self.mark(term)?;
            }
            PL_INTEGER if pl!(PL_get_int64(term.0, &mut integer)).holds() => {
                abi!(negsimp_build_integer(builder, integer))?
            }
            PL_INTEGER | PL_RATIONAL => {
                term.with_text(CVT_RATIONAL | CVT_EXCEPTION, |digits, length| {
                    // SAFETY: the text has that length, and lives until this closure ends.
                    let digits = unsafe { std::slice::from_raw_parts(digits.cast::<u8>(), length) };
                    // The flag `rational_syntax` may make it 1/3.
                    let digits: Vec<u8> = digits.iter().map(|byte| if *byte == b'/' { b'r' } else { *byte }).collect();
                    abi!(negsimp_build_number(builder, digits.as_ptr().cast(), length))
                })
                .ok_or(Stop)??;
            }
            PL_FLOAT if pl!(PL_get_float(term.0, &mut real)).holds() => abi!(negsimp_build_float(builder, real))?,
            PL_TERM | PL_LIST_PAIR | PL_DICT => return self.visit_compound(term),
            kind => self.symbol(term, kind)?,
        }
        Ok(None)
    }

    fn symbol(&mut self, term: Ref, kind: u32) -> Outcome {
        let builder = self.builder.0;
        let built = match kind {
            PL_NIL => return abi!(negsimp_build_nil(builder)),
            PL_ATOM => term.with_text(CVT_ATOM, |text, length| status!(negsimp_build_atom(builder, text, length))),
            PL_STRING => {
                term.with_text(CVT_STRING, |text, length| status!(negsimp_build_string(builder, text, length)))
            }
            _ => None,
        };
        if built == Some(NEGSIMP_OK as negsimp_status) {
            return Ok(());
        }
        // A blob, or a text that UTF-8 cannot hold.
        let (mut atom, mut length, mut wide) = (0, 0, std::ptr::null_mut());
        let kind = if kind == PL_STRING {
            require(pl!(PL_get_wchars(term.0, &mut length, &mut wide, CVT_STRING | CVT_EXCEPTION)))?;
            atom = pl!(PL_new_atom_wchars(length, wide));
            NEGSIMP_TERM_STRING
        } else {
            require(pl!(PL_get_atom_ex(term.0, &mut atom)))?;
            if pl!(PL_is_atom(term.0)).holds() { NEGSIMP_TERM_ATOM } else { NEGSIMP_TERM_OTHER }
        };
        if FOREIGN_ATOMS.lock().insert(atom) {
            pl!(PL_register_atom(atom));
        }
        abi!(negsimp_build_foreign(builder, kind, atom as u64))
    }

    fn visit_compound(&mut self, term: Ref) -> Outcome<Option<Open>> {
        let (builder, mut functor) = (self.builder.0, 0);
        require(pl!(PL_get_functor(term.0, &mut functor)))?;
        if functor == *MARKER {
            term.argument(0, self.scratch)?;
            return abi!(negsimp_build_variable(builder, self.scratch.integer()? as u32)).map(|()| None);
        }
        (self.compounds, self.visits) = (self.compounds + 1, self.visits + 1);
        let address = pl!(_PL_get_atomic(term.0)) as usize;
        let slot = address.wrapping_mul(0x9e37_79b9_7f4a_7c15_u64 as usize) >> (usize::BITS - RECENT.ilog2());
        if std::mem::replace(&mut self.recent[slot], address) == address
            || self.visits.is_multiple_of(SAMPLE_INTERVAL) && !self.sampled.insert(address)
        {
            self.shared.get_or_insert_default();
        }
        if let Some((known, built)) = self.shared.as_ref().and_then(|shared| shared.get(&address))
            && pl!(PL_same_compound(known.0, term.0)).holds()
        {
            return abi!(negsimp_build_term(builder, built.0)).map(|()| None);
        }
        if self.shared.is_none() && pl!(PL_is_pair(term.0)).holds() {
            return Ok(Some(Open { term, arity: 0, next: 0, is_list: true, address: None }));
        }
        let name = pl!(PL_functor_name(functor));
        pl!(PL_put_atom(self.scratch.0, name));
        self.symbol(self.scratch, pl!(PL_term_type(self.scratch.0)) as u32)?;
        Ok(Some(Open {
            term,
            arity: pl!(PL_functor_arity_sz(functor)),
            next: 0,
            is_list: false,
            address: Some(address),
        }))
    }
}
