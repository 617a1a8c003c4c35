#!/bin/sh
# Usage: build.sh PACKAGE PROFILE TARGET_DIR OUT. Builds what install.sh copies, for negsimp or negsimp-cxx.
set -eu
package=$1
profile=$2
target=$3
out=$4
# shellcheck source=scripts/tools.sh
. scripts/tools.sh
CC=${CC:-cc}

missing() {
    echo "negsimp: $1" >&2
    exit 1
}

have "$CARGO" || missing "cargo is missing: install Rust 1.88 or later, for example with rustup"
have "${CC%% *}" || missing "$CC is missing: install a C compiler (Debian: gcc; macOS: xcode-select --install)"

case $package in
negsimp) features= ;;
*) features=cxx ;;
esac
case $profile in
dev) archive=$target/debug/libnegsimp_c.a ;;
*) archive=$target/$profile/libnegsimp_c.a ;;
esac

mkdir -p "$out"
messages=$out/$package.json
"$CARGO" rustc --locked --profile "$profile" --target-dir "$target" -p negsimp-c --lib --features "$features" \
    --crate-type staticlib --message-format json-render-diagnostics >"$messages"
version=$("$CARGO" pkgid -p negsimp-c | sed 's/.*[#@]//')

case $(uname -s) in
Darwin) system_libraries='-liconv -lm' ;;
*) system_libraries='-lpthread -ldl -lm' ;;
esac

# Rust's archive exports its whole runtime, which would clash with that of any other Rust library in
# the host. So both libraries are made from one object, in which all but the ABI is local.
# The ABI only grows, so the 1 in the shared library's name stays.
link_c_libraries() {
    object=$out/negsimp.o
    functions=$(sed -n 's/^[a-z].*[ *]\(negsimp_[a-z_]*\)(.*/\1/p' include/negsimp.h)
    # shellcheck disable=SC2046,SC2086 # The flags and the names are lists of words.
    if [ "$(uname -s)" = Darwin ]; then
        $CC -r -nostdlib $(printf ' -u _%s' $functions) '-Wl,-exported_symbol,_negsimp_*' "$archive" -o "$object"
        $CC -dynamiclib ${LDFLAGS:-} -Wl,-dead_strip -Wl,-headerpad_max_install_names \
            -compatibility_version 1 "$object" $system_libraries -o "$out/libnegsimp.1.dylib"
    else
        ${LD:-ld} -r --gc-sections --force-group-allocation $(printf ' -u %s' $functions) "$archive" -o "$object"
        ${OBJCOPY:-objcopy} --wildcard --keep-global-symbol 'negsimp_*' -R .llvmbc -R .llvmcmd "$object"
        $CC -shared ${LDFLAGS:-} -Wl,-soname,libnegsimp.so.1 -Wl,--gc-sections -Wl,-z,defs -Wl,-z,relro,-z,now \
            "$object" $system_libraries -o "$out/libnegsimp.so.1"
    fi
    rm -f "$out/libnegsimp.a"
    ${AR:-ar} rcs "$out/libnegsimp.a" "$object"
    rm "$object"
}

copy_bridge() {
    generated=$(sed -n '/"build-script-executed".*negsimp-c[@#]/s/.*"out_dir":"\([^"]*\)".*/\1/p' "$messages")
    cp "$generated/cxxbridge/include/negsimp-c/src/bridge.rs.h" "$out/bridge.h"
    cp "$generated/cxxbridge/include/rust/cxx.h" "$out/cxx.h"
    cp "$archive" "$out/libnegsimp-cxx.a"
}

if [ "$package" = negsimp ]; then
    link_c_libraries
    libraries="Libs: -L\${libdir} -lnegsimp
Libs.private: $system_libraries"
else
    copy_bridge
    libraries="Libs: -L\${libdir} -lnegsimp-cxx $system_libraries"
fi

# Written last, since make takes it for the whole. install.sh puts the folders in front.
cat >"$out/$package.pc" <<PC
Name: $package
Description: Sound constructive negation
Version: $version
Cflags: -I\${includedir}
$libraries
PC
