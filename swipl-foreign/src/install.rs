//! The entry points that SWI-Prolog calls when it loads the library.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::prolog::{Outcome, Ref, call, guard, pl, require, system_error};
use crate::registry::register_all;
use crate::sources;
use crate::sys::*;

/// SWI-Prolog passes on no exception from an entry point, so it is printed here.
fn reporting(body: impl FnOnce() -> Outcome) {
    guard(|| body().map(|()| 1));
    let error = Ref(pl!(PL_exception(Default::default())));
    if error.0 != 0 {
        let _ = Ref::several(2).and_then(|arguments| {
            require(pl!(PL_put_term(arguments.nth(1).0, error.0)))?;
            pl!(PL_clear_exception());
            require(pl!(PL_put_atom_chars(arguments.0, c"error".as_ptr())))?;
            call(c"system", c"print_message", 2, arguments)
        });
    }
}

/// Versions with equal results have the same flags and return types. A library for another one
/// may still load, since its symbols resolve.
const fn interface(version: u32) -> u32 {
    const FIRST_WITH_BOOL: u32 = 90_310;
    2 * (version / 100) + (version >= FIRST_WITH_BOOL) as u32
}

const _: () = assert!(interface(90_309) != interface(90_310) && interface(90_310) == interface(90_324));

/// The versions that it was built for and that is running, if it cannot work in that.
fn misfit() -> Option<[String; 2]> {
    let versions = [PLVERSION, pl!(PL_version_info(PL_VERSION_SYSTEM as _))];
    let dotted = |version| format!("{}.{}.{}", version / 10_000, version / 100 % 100, version % 100);
    (interface(versions[0]) != interface(versions[1])).then(|| versions.map(dotted))
}

/// Runs a goal by calls that take no flags, and so mean the same in every version.
fn call_text(goal: &str) {
    let text = format!("{goal}\0");
    let _ = Ref::new().and_then(|goal| {
        require(pl!(PL_chars_to_term(text.as_ptr().cast(), goal.0)))?;
        require(pl!(PL_call(goal.0, std::ptr::null_mut())))
    });
}

/// Whether the foreign predicates are, or were, those of this copy of the library.
static IN_USE: AtomicBool = AtomicBool::new(false);

fn take_over() {
    register_all();
    IN_USE.store(true, Ordering::Relaxed);
}

/// The entry of `library(negsimp)`: registers the foreign predicates, or tells the loader why not.
#[unsafe(no_mangle)]
pub extern "C" fn install_negsimp_core() {
    match misfit() {
        Some([built, running]) => call_text(&format!("assertz(negsimp_loading:misfit('{built}', '{running}'))")),
        None => take_over(),
    }
}

/// The entry of `use_foreign_library(negsimp)`: gives the calling module the whole interface.
#[unsafe(no_mangle)]
pub extern "C" fn install_negsimp() {
    if let Some([built, running]) = misfit() {
        let advice = "run make in its folder, or pack_rebuild(negsimp)";
        let message = format!("negsimp was built for SWI-Prolog {built}, and this is {running}: {advice}");
        return call_text(&format!("print_message(error, format('{message}', []))"));
    }
    reporting(|| {
        let [caller, library] = [Ref::new()?, Ref::new()?];
        let module = pl!(PL_context());
        let name = pl!(PL_module_name(module));
        require(pl!(PL_unify_atom(caller.0, name)))?;
        let indicator = c"negsimp_loading:import_interface/1";
        require(pl!(PL_put_term_from_chars(library.0, REP_UTF8 as _, indicator.count_bytes(), indicator.as_ptr())))?;
        // The library that is loaded may be another copy, and its handles mean nothing to this one.
        if !call(c"system", c"current_predicate", 1, library)? {
            load_prolog_half()?;
        } else if IN_USE.load(Ordering::Relaxed) {
            // `unload_foreign_library/1` may have removed them.
            register_all();
        }
        call(c"negsimp_loading", c"import_interface", 1, caller).and_then(require)
    });
}

fn load_prolog_half() -> Outcome {
    let failed = |error| system_error(format!("negsimp: cannot unpack its Prolog library: {error}").as_bytes());
    let shared_object = sources::shared_object().map_err(failed)?;
    let folder = sources::library_folder(&shared_object).map_err(failed)?;
    take_over();
    call_text("assertz(negsimp_loading:is_registered)");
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
