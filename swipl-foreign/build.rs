//! Generates the bindings to the installed `SWI-Prolog.h` and to `negsimp.h`, and embeds the Prolog library.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The pack installer names the folders; otherwise `swipl` knows its home.
fn include_dirs() -> Vec<PathBuf> {
    // `scripts/build-foreign.sh` sets the last to the home and version of `swipl`.
    for variable in ["SWIPL", "SWIPL_INCLUDE_DIRS", "NEGSIMP_BUILT_FOR"] {
        println!("cargo::rerun-if-env-changed={variable}");
    }
    if let Some(dirs) = env::var_os("SWIPL_INCLUDE_DIRS").filter(|dirs| !dirs.is_empty()) {
        return env::split_paths(&dirs).collect();
    }
    let swipl = env::var_os("SWIPL").unwrap_or("swipl".into());
    let home = Command::new(swipl).arg("--home").output().expect("swipl is not on the PATH: install SWI-Prolog");
    vec![PathBuf::from(String::from_utf8_lossy(&home.stdout).trim()).join("include")]
}

/// Adds the name, relative to `root`, and the text of each Prolog file under `folder`.
fn collect_sources(root: &Path, folder: &Path, sources: &mut Vec<(String, String)>) {
    for entry in fs::read_dir(folder).expect("the Prolog library is readable") {
        let path = entry.expect("the Prolog library is readable").path();
        if path.is_dir() {
            collect_sources(root, &path, sources);
        } else if path.extension().is_some_and(|extension| extension == "pl") {
            let name = path.strip_prefix(root).expect("it is under the root").to_string_lossy().into_owned();
            sources.push((name, fs::read_to_string(&path).expect("the Prolog library is UTF-8")));
        }
    }
}

fn embed_sources(file: &Path) {
    let (root, mut sources) = (Path::new("../prolog"), Vec::new());
    println!("cargo::rerun-if-changed={}", root.display());
    collect_sources(root, root, &mut sources);
    sources.sort();
    fs::write(file, format!("&{sources:?}")).expect("OUT_DIR is writable");
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let generate = |header: PathBuf, pattern: &str, file: &str| {
        println!("cargo::rerun-if-changed={}", header.display());
        let builder = bindgen::builder().header(header.to_string_lossy()).allowlist_item(pattern);
        let bindings = builder.derive_default(true).generate_comments(false).layout_tests(false).generate();
        bindings.expect("the header does not parse").write_to_file(out.join(file)).expect("OUT_DIR is writable");
    };
    let header = include_dirs().into_iter().map(|dir| dir.join("SWI-Prolog.h")).find(|header| header.exists());
    let header = header.expect("SWI-Prolog.h is missing: install SWI-Prolog's development files");
    generate(header, "_?PL_.*|PLVERSION|CVT_.*|REP_.*|BUF_.*", "swipl.rs");
    generate("../include/negsimp.h".into(), "negsimp_.*|NEGSIMP_.*", "negsimp.rs");
    embed_sources(&out.join("sources.rs"));
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        // The `swipl` that loads the library supplies its symbols.
        Ok("macos") => println!("cargo::rustc-cdylib-link-arg=-Wl,-undefined,dynamic_lookup"),
        // With this soname, `use_foreign_library(negsimp)` finds the library once it is loaded.
        // It stays mapped after `unload_foreign_library/1`, since atom GC still calls it to release
        // handles. macOS never unmaps a library that has thread-local variables.
        _ => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,negsimp,-z,nodelete"),
    }
}
