//! The entry points that SWI-Prolog calls when it loads the library.

use std::ffi::{CStr, c_int};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use crate::predicates::*;
use crate::prolog::{Outcome, Ref, call, guard, pl, require, system_error};
use crate::solve::{derive, solve};
use crate::sources;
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

/// Registers the foreign predicates, for `library(negsimp)`.
#[unsafe(no_mangle)]
pub extern "C" fn install_negsimp_core() {
    register(c"solve", 7, solve, PL_FA_NONDETERMINISTIC);
    deterministic!(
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
        c"new_definition" / 7 => new_definition,
        c"residual_goals" / 3 => residual_goals,
        c"residual_negation" / 3 => residual_negation,
    );
}

/// The entry of `use_foreign_library(negsimp)`: gives the calling module the whole interface.
#[unsafe(no_mangle)]
pub extern "C" fn install_negsimp() {
    guard(|| {
        let [caller, library] = [Ref::new()?, Ref::new()?];
        let module = pl!(PL_context());
        let name = pl!(PL_module_name(module));
        require(pl!(PL_unify_atom(caller.0, name)))?;
        let indicator = c"negsimp_loading:import_interface/1";
        require(pl!(PL_put_term_from_chars(library.0, REP_UTF8 as _, indicator.count_bytes(), indicator.as_ptr())))?;
        // The library that is loaded may be another copy, and its handles mean nothing to this one.
        if !call(c"system", c"current_predicate", 1, library)? {
            load_prolog_half()?;
        }
        call(c"negsimp_loading", c"import_interface", 1, caller).map(foreign_t::from)
    });
}

fn load_prolog_half() -> Outcome {
    let failed = |error| system_error(format!("negsimp: cannot unpack its Prolog library: {error}").as_bytes());
    let shared_object = sources::shared_object().map_err(failed)?;
    let folder = sources::library_folder(&shared_object).map_err(failed)?;
    install_negsimp_core();
    let [loading, places] = [Ref::several(2)?, Ref::several(2)?];
    unify_path(loading, &folder.join("negsimp/loading.pl"))?;
    loading.nth(1).unify_nil()?;
    require(call(c"system", c"use_module", 2, loading)?)?;
    unify_path(places, &folder)?;
    unify_path(places.nth(1), &shared_object)?;
    require(call(c"negsimp_loading", c"load_prolog_half", 2, places)?)
}

fn unify_path(term: Ref, path: &Path) -> Outcome {
    let name = path.as_os_str().as_bytes();
    require(pl!(PL_unify_chars(term.0, (PL_ATOM | REP_MB) as _, name.len(), name.as_ptr().cast())))
}
