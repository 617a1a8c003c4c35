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

have "$CARGO" || missing "cargo is missing: install Rust 1.88 or later, for example with rustup"
have "${CC%% *}" || missing "$CC is missing: install a C compiler (Debian: gcc; macOS: xcode-select --install)"

case $package in
negsimp) features= ;;
*) features=cxx ;;
esac
archive=$target/$(profile_folder "$profile")/libnegsimp_c.a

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

# It exports the C functions and the bridge, and not Rust's runtime. The bridge has no stable ABI,
# so the name has the whole version.
link_shared_bridge() {
    exported='negsimp_* _ZN7negsimp6bridge* _ZNK7negsimp6bridge* *cxxbridge1* *6layout4sizeEv *6layout5alignEv'
    set -f
    # shellcheck disable=SC2086 # The flags and the patterns are lists of words.
    if [ "$(uname -s)" = Darwin ]; then
        printf '_%s\n' $exported >"$out/exported"
        ${CXX:-c++} -dynamiclib ${LDFLAGS:-} -Wl,-dead_strip -Wl,-headerpad_max_install_names \
            -Wl,-exported_symbols_list,"$out/exported" -Wl,-force_load,"$archive" $system_libraries \
            -o "$out/libnegsimp-cxx.$version.dylib"
    else
        printf '{ global: %s local: *; };\n' "$(printf '%s; ' $exported)" >"$out/exported"
        ${CXX:-c++} -shared ${LDFLAGS:-} -Wl,-soname,"libnegsimp-cxx.so.$version" -Wl,--version-script,"$out/exported" \
            -Wl,--gc-sections -Wl,-z,defs -Wl,-z,relro,-z,now -Wl,--whole-archive "$archive" -Wl,--no-whole-archive \
            $system_libraries -o "$out/libnegsimp-cxx.so.$version"
    fi
    set +f
}

# Usage: describe NAME LIBRARIES. install.sh puts the folders in front.
describe() {
    cat >"$out/$1.pc" <<PC
Name: $1
Description: Sound constructive negation
Version: $version
Cflags: -I\${includedir}
$2
PC
}

# The package's own .pc file is written last, since make takes it for the whole.
if [ "$package" = negsimp ]; then
    link_c_libraries
    describe negsimp "Libs: -L\${libdir} -lnegsimp
Libs.private: $system_libraries"
else
    copy_bridge
    link_shared_bridge
    describe negsimp-cxx-shared "Libs: -L\${libdir} -lnegsimp-cxx"
    describe negsimp-cxx "Libs: \${libdir}/libnegsimp-cxx.a $system_libraries"
fi
