#!/bin/sh
# Usage: run.sh PROFILE, from `make test-hosts`. Installs the libraries in a scratch folder, and uses
# them as a host would. Set VALGRIND to nothing on a system that has none.
set -eu
profile=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/prefix
stage=$work/stage
warnings='-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror'
valgrind=${VALGRIND-valgrind -q --error-exitcode=99 --leak-check=full --errors-for-leak-kinds=definite,indirect \
    --show-leak-kinds=definite,indirect}
# The caller's own folders must not receive the test's files.
unset DESTDIR LIBDIR INCLUDEDIR MAKEFLAGS
export PKG_CONFIG_PATH="$prefix/lib/pkgconfig"
passed=0

# Runs one test, and ends the script if it fails.
check() {
    echo "hosts: $*"
    "$@"
    passed=$((passed + 1))
}

# shellcheck disable=SC2046,SC2086 # The flags are lists of words.
compile() {
    case $1 in
    *.cpp) ${CXX:-c++} -std=c++17 -g $warnings "$1" $(pkg-config --cflags --libs negsimp-cxx) -o "$work/host" ;;
    *) ${CC:-cc} -std=c99 -g -pthread $warnings "$1" $(pkg-config --cflags --libs negsimp) \
        -Wl,-rpath,"$prefix/lib" -o "$work/host" ;;
    esac
}

host() {
    $valgrind "$work/host" "$@"
}

# Usage: prints EXPECTED COMMAND...
prints() {
    printf '%s\n' "$1" >"$work/expected"
    shift
    "$@" >"$work/printed"
    diff "$work/expected" "$work/printed"
}

installs() {
    $MAKE install-c PROFILE="$profile" PREFIX="$prefix" SWIPL=/nonexistent
    $MAKE install-c PROFILE="$profile" PREFIX=/opt/negsimp DESTDIR="$stage" SWIPL=/nonexistent
    prints /opt/negsimp/lib env PKG_CONFIG_PATH="$stage/opt/negsimp/lib/pkgconfig" pkg-config --variable=libdir negsimp
    prints "$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)" pkg-config --modversion negsimp
}

defined_symbols() {
    nm "$@" | awk 'NF == 3 && $2 != "U" { sub(/^_negsimp/, "negsimp", $3); print $3 }' | sort
}

exports_just_the_released_functions() {
    released=$(sed -n 's/^FUNCTION([^,]*, \([a-z_]*\),.*/\1/p' tests/c/test_released*.c | sort)
    prints "$released" defined_symbols -g "$prefix/lib/libnegsimp.a"
    if [ "$(uname -s)" = Darwin ]; then
        prints "$released" defined_symbols -g "$prefix/lib/libnegsimp.dylib"
    else
        prints "$released" defined_symbols -D "$prefix/lib/libnegsimp.so"
        readelf -d "$prefix/lib/libnegsimp.so" | grep -q 'SONAME.*\[libnegsimp\.so\.1\]'
    fi
}

runs_clean() {
    compile "$1"
    host
}

# The staged copy loses its shared library, so that the linker has to take the archive.
# shellcheck disable=SC2086 # The flags are a list of words.
runs_linked_statically() {
    rm -f "$stage"/opt/negsimp/lib/libnegsimp.so* "$stage"/opt/negsimp/lib/libnegsimp*.dylib
    flags=$(PKG_CONFIG_PATH=$stage/opt/negsimp/lib/pkgconfig PKG_CONFIG_SYSROOT_DIR=$stage \
        pkg-config --static --cflags --libs negsimp)
    ${CC:-cc} -std=c99 -O2 -pthread $warnings "$1" $flags -o "$work/host"
    "$work/host"
}

# Usage: refuses REASON ARGUMENT...
refuses() {
    reason=$1
    shift
    status=0
    host "$@" >"$work/printed" 2>"$work/reason" || status=$?
    test "$status" = 1
    test ! -s "$work/printed"
    grep -F "$reason" "$work/reason"
}

simplify_answers_or_refuses() {
    compile examples/simplify.c
    prints 'type_set(Y,real(minf,open(0)))' host 'neg(sq(X, Y), [X]).'
    prints false host 'neg(add(1, 2, 3), [])'
    refuses 'line 1, column 10: syntax error' 'neg(p(X) [])'
    refuses 'existence_error(type,colour)' 'neg(p(X), [X:colour])'
    refuses 'not UTF-8' "$(printf 'neg(caf\351)')"
    refuses usage
    printf 'edge(a, b). edge(b, c). edge(c, a).\npath(X, Y) :- edge(X, Y) ; edge(X, Z), path(Z, Y).' >"$work/graph.pl"
    prints true host "$work/graph.pl" 'neg(path(a, d))'
    refuses 'existence_error(procedure,road/2)' "$work/graph.pl" 'neg(road(a, d))'
    refuses 'nowhere.pl: No such file' nowhere.pl 'neg(p)'
    refuses 'README.md: line ' README.md 'neg(p)'
}

swipl_reads_the_answers_back() {
    compile examples/simplify.c
    SIMPLIFY=$work/host "$SWIPL" -p library=prolog -g main -t halt tests/prolog/run.pl -- tests/c/*.plt </dev/null
}

# Each C or C++ block of the manual is a program, and the `text` block after it is its output.
the_manual_is_right() {
    awk -v folder="$work" '
        /^```(c|cpp)$/ { program = folder "/manual" ++count "." substr($0, 4); file = program; next }
        /^```text$/ && program { file = program ".out"; program = ""; next }
        /^```/ { file = ""; next }
        file { print >file }' docs/c-hosts.md
    for program in "$work"/manual*.c "$work"/manual*.cpp; do
        compile "$program"
        prints "$(cat "$program.out")" host
    done
}

the_cxx_example_runs() {
    compile examples/free_slots.cpp
    prints 'type_set(Start,or(oneof([12]),or(integer(0,5),integer(16,21))))' host
}

# shellcheck disable=SC2046,SC2086 # The flags are lists of words.
the_bridge_runs_shared() {
    ${CXX:-c++} -std=c++17 $warnings tests/cpp/test_bridge.cpp $(pkg-config --cflags --libs negsimp-cxx-shared) \
        -Wl,-rpath,"$prefix/lib" -o "$work/host"
    "$work/host"
    nm -u "$work/host" | grep -q negsimp_error_message
}

the_core_crate_packages() {
    "$CARGO" package --quiet --locked --allow-dirty -p negsimp --target-dir "$CARGO_TARGET_DIR"
    for licence in LICENSE-APACHE LICENSE-MIT; do
        cmp $licence "$CARGO_TARGET_DIR/package/negsimp-$(pkg-config --modversion negsimp)/$licence"
    done
    # With the packages and features of test-rust, whose build this shares.
    prints 'type_set(Who,and(staff,not(oneof([ada]))))' \
        "$CARGO" run --quiet --locked --all-features --example access --target-dir "$CARGO_TARGET_DIR"
}

check installs
check exports_just_the_released_functions
for source in tests/c/test_*.c; do
    check runs_clean "$source"
    check runs_linked_statically "$source"
done
check simplify_answers_or_refuses
check swipl_reads_the_answers_back

# The dev profile spares a second optimised build.
$MAKE install-cxx PROFILE=dev PREFIX="$prefix"
check runs_clean tests/cpp/test_bridge.cpp
check the_bridge_runs_shared
check the_cxx_example_runs
check the_manual_is_right
check the_core_crate_packages
echo "$passed passed, 0 failed"
