#!/bin/sh
# Usage: build-foreign.sh PROFILE TARGET_DIR LIB. Builds LIB/<arch>/negsimp.so, and installs no package.
set -eu
profile=$1
target=$2
lib=$3
# shellcheck source=scripts/tools.sh
. scripts/tools.sh

have "$CARGO" || missing "cargo is missing: install Rust 1.88 or later, for example with rustup"
have "$SWIPL" || missing "swipl is missing: install SWI-Prolog (Debian: swi-prolog-nox; Homebrew: swi-prolog)"
have_swipl_header ||
    missing "SWI-Prolog.h is missing: install SWI-Prolog's headers (Debian: swi-prolog-nox), or set SWIPL_INCLUDE_DIRS"
have_libclang ||
    missing "libclang is missing: install it (Debian: libclang-dev; macOS: xcode-select --install), or set LIBCLANG_PATH"

# Cargo sees neither a change of PATH, nor a new header that a package has given an old date.
NEGSIMP_BUILT_FOR="$(swipl_variable PLBASE) $(swipl_variable PLVERSION)" \
    "$CARGO" build --locked --profile "$profile" --target-dir "$target" -p negsimp-swipl

case $(uname -s) in
Darwin) built=libnegsimp_swipl.dylib ;;
*) built=libnegsimp_swipl.so ;;
esac
built=$target/$(profile_folder "$profile")/$built
folder=$lib/${SWIPL_ARCH:-$(swipl_variable PLARCH)}
library=$folder/$(library_name)

# A rename leaves the old file intact for any swipl that has it loaded.
if ! cmp -s "$built" "$library"; then
    mkdir -p "$folder"
    cp "$built" "$library.$$"
    mv -f "$library.$$" "$library"
fi
