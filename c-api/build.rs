//! Compiles the C++ half of the bridge, if it is wanted.

fn main() {
    println!("cargo::rerun-if-changed=src/bridge.rs");
    #[cfg(feature = "cxx")]
    cxx_build::bridge("src/bridge.rs").std("c++17").compile("negsimp-bridge");
}
