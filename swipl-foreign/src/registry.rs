//! The table of foreign predicates.

use std::ffi::{CStr, c_int};

use crate::predicates::*;
use crate::prolog::{Ref, guard, pl};
use crate::solve::{compile, derive, solve};
use crate::sys::*;

type Entry = extern "C" fn(term_t, c_int, control_t) -> foreign_t;

fn register(name: &CStr, arity: c_int, entry: Entry, flags: u32) {
    // SAFETY: with `PL_FA_VARARGS`, SWI-Prolog calls the function with the signature of `Entry`.
    // The header's type for it differs between releases, but is always one pointer.
    #[allow(clippy::missing_transmute_annotations, reason = "the target type is the header's")]
    let entry = unsafe { std::mem::transmute(entry) };
    pl!(PL_register_foreign_in_module(
        c"negsimp_core".as_ptr(),
        name.as_ptr(),
        arity,
        entry,
        (PL_FA_VARARGS | flags) as _
    ));
}

macro_rules! deterministic {
    ($($name:literal / $arity:literal => $body:ident),* $(,)?) => {$({
        extern "C" fn entry(arguments: term_t, _arity: c_int, _control: control_t) -> foreign_t {
            guard(|| $body(std::array::from_fn::<Ref, $arity, _>(|index| Ref(arguments).nth(index))).map(|()| 1))
        }
        register($name, $arity, entry, 0);
    })*};
}

pub fn register_all() {
    register(c"solve", 7, solve, PL_FA_NONDETERMINISTIC);
    deterministic!(
        c"compile" / 7 => compile,
        c"derive" / 5 => derive,
        c"type_new" / 2 => type_new,
        c"type_and" / 3 => type_and,
        c"subtype" / 2 => subtype,
        c"type_contains" / 2 => type_contains,
        c"type_term" / 2 => type_term,
        c"type_goals" / 3 => type_goals,
        c"type_constraint" / 4 => type_constraint,
        c"type_values" / 3 => type_values,
        c"declare_type_in_core" / 1 => declare_type_in_core,
        c"set_library_module" / 2 => set_library_module,
        c"property_trials" / 3 => property_trials,
        c"library_definition" / 2 => library_definition,
        c"new_definition" / 8 => new_definition,
        c"residual_goals" / 3 => residual_goals,
        c"residual_negation" / 3 => residual_negation,
    );
}
