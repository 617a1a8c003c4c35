//! Generates the bindings to the installed `SWI-Prolog.h` and to `negsimp.h`.

use std::env;
use std::path::PathBuf;
use std::process::Command;

/// The pack installer names the folders; otherwise `swipl` knows its home.
fn include_dirs() -> Vec<PathBuf> {
    println!("cargo::rerun-if-env-changed=SWIPL");
    println!("cargo::rerun-if-env-changed=SWIPL_INCLUDE_DIRS");
    if let Some(dirs) = env::var_os("SWIPL_INCLUDE_DIRS").filter(|dirs| !dirs.is_empty()) {
        return env::split_paths(&dirs).collect();
    }
    let swipl = env::var_os("SWIPL").unwrap_or("swipl".into());
    let home = Command::new(swipl).arg("--home").output().expect("swipl is not on the PATH: install SWI-Prolog");
    vec![PathBuf::from(String::from_utf8_lossy(&home.stdout).trim()).join("include")]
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
    generate(header, "_?PL_.*|CVT_.*|REP_.*|BUF_.*", "swipl.rs");
    generate("../include/negsimp.h".into(), "negsimp_.*|NEGSIMP_.*", "negsimp.rs");
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        // The `swipl` that loads the library supplies its symbols.
        Ok("macos") => println!("cargo::rustc-cdylib-link-arg=-Wl,-undefined,dynamic_lookup"),
        // With this soname, `use_foreign_library(negsimp)` finds the library once it is loaded.
        _ => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,negsimp"),
    }
}
