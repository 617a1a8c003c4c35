#!/bin/sh
# Usage: run.sh SECONDS TARGET_DIR TARGET... Fuzzes each target for that long, on stable Rust.
# An input that fails is saved in fuzz/artifacts/. Pass it to the target's program to see it fail again.
set -eu
seconds=$1
target_dir=$2
shift 2

# Naming the platform keeps the instrumentation out of build scripts.
platform=$("${CARGO:-cargo}" -vV | sed -n 's/^host: //p')
coverage='-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4'
coverage="$coverage -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table"
RUSTFLAGS="$coverage -Cllvm-args=-sanitizer-coverage-trace-compares" "${CARGO:-cargo}" build --release \
    --manifest-path fuzz/Cargo.toml --target "$platform" --target-dir "$target_dir/fuzz"

for target; do
    mkdir -p "fuzz/corpus/$target" fuzz/artifacts
    [ ! -d "fuzz/seeds/$target" ] || cp "fuzz/seeds/$target"/* "fuzz/corpus/$target"
    "$target_dir/fuzz/$platform/release/$target" "fuzz/corpus/$target" -artifact_prefix="fuzz/artifacts/$target-" \
        -max_total_time="$seconds" -max_len=1024 -len_control=0 -timeout=30 -print_final_stats=1
done
