//! Writes the library's terms as Prolog terms, without recursion and keeping shared subterms shared.

use std::ffi::CStr;
use std::mem::MaybeUninit;

use once_cell::sync::Lazy;
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::abi::status;
use crate::prolog::{Outcome, Ref, handle_signals, pl, require, system_error};
use crate::sys::*;

/// Atoms that have been passed by key, as streams are. They are kept from garbage collection for good.
pub static FOREIGN_ATOMS: Lazy<Mutex<FxHashSet<atom_t>>> = Lazy::new(Mutex::default);

/// The output of a function that looks at a term, which fails only if the library is at fault.
#[inline]
fn looked_up<T>(call: impl FnOnce(*mut T) -> negsimp_status) -> Outcome<T> {
    let mut out = MaybeUninit::uninit();
    if call(out.as_mut_ptr()) != NEGSIMP_OK as negsimp_status {
        return Err(system_error(b"negsimp: cannot read its own term"));
    }
    // SAFETY: a function of negsimp has written its output when it succeeds.
    Ok(unsafe { out.assume_init() })
}

/// Terms that one writer writes share their variables.
#[derive(Default)]
pub struct Writer {
    /// What the first variable numbers stand for.
    given: Vec<Ref>,
    fresh: FxHashMap<i64, Ref>,
}

fn text_of(view: &negsimp_term_view) -> &[u8] {
    // SAFETY: the caller has seen that the view has a text, which lives as long as its term.
    unsafe { std::slice::from_raw_parts(view.text.cast(), view.length) }
}

fn foreign_atom(view: &negsimp_term_view) -> Outcome<atom_t> {
    let atom = view.key as atom_t;
    let known = FOREIGN_ATOMS.lock().contains(&atom);
    if known { Ok(atom) } else { Err(system_error(b"negsimp: a constant that no Prolog term denotes")) }
}

fn functor_of(view: &negsimp_term_view, scratch: Ref) -> Outcome<functor_t> {
    let mut name = 0;
    if view.text.is_null() {
        name = foreign_atom(view)?;
    } else if view.text_kind == NEGSIMP_TERM_OTHER {
        pl!(PL_put_nil(scratch.0));
        require(pl!(PL_get_atom(scratch.0, &mut name)))?;
    } else {
        require(pl!(PL_put_chars(scratch.0, (PL_ATOM | REP_UTF8) as _, view.length, view.text)))?;
        require(pl!(PL_get_atom(scratch.0, &mut name)))?;
    }
    Ok(pl!(PL_new_functor_sz(name, view.arity)))
}

impl Writer {
    /// A writer for which the first variables are the elements of a list.
    pub fn over(values: Ref) -> Outcome<Writer> {
        let mut writer = Writer::default();
        values.each(|value| value.copy().map(|copy| writer.given.push(copy)))?;
        Ok(writer)
    }

    /// A writer for which variable 0 is this term.
    pub fn about(subject: Ref) -> Writer {
        Writer { given: vec![subject], ..Writer::default() }
    }

    pub fn write(&mut self, term: *const negsimp_term, into: Ref) -> Outcome {
        let mut shared: FxHashMap<usize, Ref> = FxHashMap::default();
        let (mut next, mut pending) = (Some((term, into)), Vec::new());
        let (mut scratch, mut steps) = (None, 0usize);
        while let Some((term, into)) = next.take().or_else(|| pending.pop()) {
            steps += 1;
            if steps.is_multiple_of(1 << 14) {
                handle_signals()?;
            }
            let view: negsimp_term_view = looked_up(|out| status!(negsimp_term_inspect(term, out)))?;
            if view.kind != NEGSIMP_TERM_COMPOUND {
                self.write_leaf(term, &view, into)?;
                continue;
            }
            if view.identity != 0 {
                if let Some(earlier) = shared.get(&view.identity) {
                    into.unify(*earlier)?;
                    continue;
                }
                shared.insert(view.identity, into);
            }
            let functor = if view.arity == 2 && !view.text.is_null() && text_of(&view) == b"[|]" {
                crate::prolog::cached_functor!(c"[|]", 2)
            } else {
                functor_of(&view, *scratch.insert(scratch.map_or_else(Ref::new, Ok)?))?
            };
            let first = into.unify_compound(functor, view.arity)?;
            for index in (0..view.arity).rev() {
                pending.extend(
                    next.replace((
                        looked_up(|out| status!(negsimp_term_argument(term, index, out)))?,
                        first.nth(index),
                    )),
                );
            }
        }
        Ok(())
    }

    fn write_leaf(&mut self, term: *const negsimp_term, view: &negsimp_term_view, into: Ref) -> Outcome {
        match view.kind {
            NEGSIMP_TERM_VARIABLE => match self.given.get(view.integer as usize).or(self.fresh.get(&view.integer)) {
                Some(variable) => into.unify(*variable),
                None => {
                    self.fresh.insert(view.integer, into);
                    Ok(())
                }
            },
            NEGSIMP_TERM_INTEGER => into.unify_integer(view.integer),
            NEGSIMP_TERM_FLOAT => {
                // Unifying with a float term, unlike with a C double, lets NaN and infinity through.
                let float = Ref::new()?;
                require(pl!(PL_put_float(float.0, view.real)))?;
                into.unify(float)
            }
            NEGSIMP_TERM_NUMBER => {
                let (digits, number) = (looked_up(|out| status!(negsimp_term_digits(term, out)))?, Ref::new());
                // SAFETY: the library has made a NUL-ended text, which is freed only below.
                let length = unsafe { CStr::from_ptr(digits) }.count_bytes();
                let read = number.and_then(|it| {
                    require(pl!(PL_put_term_from_chars(it.0, CVT_EXCEPTION as _, length, digits))).map(|()| it)
                });
                status!(negsimp_text_free(digits));
                into.unify(read?)
            }
            NEGSIMP_TERM_STRING if view.text.is_null() => {
                let (atom, mut length) = (foreign_atom(view)?, 0);
                let wide = pl!(PL_atom_wchars(atom, &mut length));
                require(pl!(PL_unify_wchars(into.0, PL_STRING as _, length, wide)))
            }
            _ if view.text.is_null() => {
                let atom = foreign_atom(view)?;
                require(pl!(PL_unify_atom(into.0, atom)))
            }
            NEGSIMP_TERM_ATOM => into.unify_text(PL_ATOM, text_of(view)),
            NEGSIMP_TERM_STRING => into.unify_text(PL_STRING, text_of(view)),
            _ => into.unify_nil(),
        }
    }
}
