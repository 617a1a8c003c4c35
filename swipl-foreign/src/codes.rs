//! The atoms by which Prolog names the codes of `negsimp.h`.

use crate::prolog::{Outcome, Ref, Stop, pl};
use crate::sys::*;

pub struct Codes(&'static [(&'static str, u32)]);

pub const MODES: Codes = Codes(&[
    ("branch", NEGSIMP_MODE_BRANCH),
    ("post", NEGSIMP_MODE_POST),
    ("label", NEGSIMP_MODE_LABEL),
    ("simplify", NEGSIMP_MODE_SIMPLIFY),
    ("decide", NEGSIMP_MODE_DECIDE),
    ("inspect", NEGSIMP_MODE_INSPECT),
]);

/// A library is named by its module, where it has one.
pub const LIBRARIES: Codes = Codes(&[
    ("none", NEGSIMP_LIBRARY_NONE),
    ("clpfd", NEGSIMP_LIBRARY_CLPFD),
    ("clpq", NEGSIMP_LIBRARY_CLPQ),
    ("clpr", NEGSIMP_LIBRARY_CLPR),
    ("negsimp_arith", NEGSIMP_LIBRARY_ARITH),
    ("negsimp", NEGSIMP_LIBRARY_NEGATION),
    ("standard", NEGSIMP_LIBRARY_STANDARD),
]);

pub const VISIBILITIES: Codes = Codes(&[
    ("clauses", NEGSIMP_VISIBLE_CLAUSES),
    ("facts", NEGSIMP_VISIBLE_TABLE),
    ("opaque", NEGSIMP_VISIBLE_OPAQUE),
    ("built_in", NEGSIMP_VISIBLE_IMPURE),
]);

pub const TRAITS: Codes = Codes(&[
    ("dynamic", NEGSIMP_TRAIT_DYNAMIC),
    ("tabled", NEGSIMP_TRAIT_TABLED),
    ("ground_facts", NEGSIMP_TRAIT_GROUND_FACTS),
    ("private", NEGSIMP_TRAIT_PRIVATE),
]);

impl Codes {
    pub fn code(&self, atom: Ref) -> Outcome<u32> {
        named(atom, self.0)
    }

    pub fn unify_name(&self, code: u32, with: Ref) -> Outcome {
        let (name, _) = self.0.iter().find(|(_, other)| *other == code).ok_or(Stop)?;
        with.unify_text(PL_ATOM, name.as_bytes())
    }
}

/// What the table has for an atom.
pub fn named<T: Copy>(atom: Ref, table: &[(&str, T)]) -> Outcome<T> {
    let found = atom.with_text(CVT_ATOM, |text, length| {
        // SAFETY: the text has that length, and lives until this closure ends.
        let text = unsafe { std::slice::from_raw_parts(text.cast::<u8>(), length) };
        table.iter().find(|(name, _)| name.as_bytes() == text).map(|(_, value)| *value)
    });
    found.flatten().ok_or_else(|| {
        pl!(PL_domain_error(c"negsimp_code".as_ptr(), atom.0));
        Stop
    })
}
