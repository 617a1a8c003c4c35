# shellcheck shell=sh
# Looks for what the build needs. Other scripts source this file.

SWIPL=${SWIPL:-swipl}
CARGO=${CARGO:-cargo}

have() {
    command -v "$1" >/dev/null 2>&1
}

missing() {
    echo "negsimp: $1" >&2
    exit 1
}

# The folder in which cargo builds a profile.
profile_folder() {
    if [ "$1" = dev ]; then echo debug; else echo "$1"; fi
}

swipl_variable() {
    "$SWIPL" --dump-runtime-variables | sed -n "s/^$1=\"\(.*\)\";\$/\1/p"
}

library_name() {
    echo "negsimp.${SWIPL_MODULE_EXT:-$(swipl_variable PLSOEXT)}"
}

any_exists() {
    for candidate; do
        [ -e "$candidate" ] && return 0
    done
    return 1
}

# The same folders as swipl-foreign/build.rs.
have_swipl_header() (
    have "$SWIPL" || exit 1
    folders=${SWIPL_INCLUDE_DIRS:-$("$SWIPL" --home)/include}
    IFS=:
    for folder in $folders; do
        [ -f "$folder/SWI-Prolog.h" ] && exit 0
    done
    exit 1
)

libclang_in() {
    for folder; do
        any_exists "$folder"/libclang.so* "$folder"/libclang-[0-9]*.so* "$folder"/libclang.dylib && return 0
    done
    return 1
}

# The places where bindgen looks.
have_libclang() (
    if [ -n "${LIBCLANG_PATH:-}" ]; then
        [ -f "$LIBCLANG_PATH" ] || libclang_in "$LIBCLANG_PATH"
        exit
    fi
    llvm=$("${LLVM_CONFIG_PATH:-llvm-config}" --prefix 2>/dev/null) && libclang_in "$llvm"/lib* && exit 0
    xcode=$(xcode-select --print-path 2>/dev/null) &&
        libclang_in "$xcode"/usr/lib "$xcode"/Toolchains/*/usr/lib && exit 0
    IFS=:
    for folder in ${LD_LIBRARY_PATH:-}; do
        libclang_in "$folder" && exit 0
    done
    libclang_in /usr/lib* /usr/lib*/llvm*/lib* /usr/lib*/* /usr/lib*/*/* /usr/local/lib* /usr/local/lib*/* \
        /usr/local/llvm*/lib* /usr/local/opt/llvm*/lib /opt/homebrew/opt/llvm*/lib
)
