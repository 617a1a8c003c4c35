//! Compiles the C half of the `calls` target.

fn main() {
    for input in ["../tests/c/calls.c", "../include/negsimp.h"] {
        println!("cargo::rerun-if-changed={input}");
    }
    cc::Build::new().file("../tests/c/calls.c").include("../include").std("c99").cargo_metadata(false).compile("calls");
    println!("cargo::rustc-link-search=native={}", std::env::var("OUT_DIR").expect("cargo sets OUT_DIR"));
}
