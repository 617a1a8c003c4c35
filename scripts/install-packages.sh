#!/bin/sh
# Usage: install-packages.sh PACKAGE... Installs the Debian packages whose tools are missing,
# or prints the command if it may not. A tool that came from elsewhere counts as present.
set -eu
# shellcheck source=scripts/tools.sh
. scripts/tools.sh

# Debian ships libclang apart from the compiler headers, such as stddef.h, that it needs.
have_clang_headers() {
    [ -n "${LIBCLANG_PATH:-}" ] || ! have apt-get ||
        any_exists /usr/lib/llvm-*/lib/clang/*/include/stddef.h /usr/local/lib/clang/*/include/stddef.h
}

present() {
    case $1 in
    swi-prolog-nox) have_swipl_header ;;
    libclang-dev) have_libclang && have_clang_headers ;;
    graphviz) have dot ;;
    gnuplot-nox) have gnuplot ;;
    *) have "$1" ;;
    esac
}

for package; do
    shift
    present "$package" || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

if ! have apt-get; then
    echo "negsimp: install your system's equivalent of these Debian packages: $*" >&2
    exit 1
elif [ "$(id -u)" = 0 ]; then
    as_root() { "$@"; }
elif have sudo && sudo -n true 2>/dev/null; then
    as_root() { sudo -n "$@"; }
else
    echo "negsimp: packages are missing. Run: sudo apt-get update && sudo apt-get install --no-install-recommends $*" >&2
    exit 1
fi

echo "negsimp: installing the missing packages: $*"
# One unreachable source fails the update, though the others may have all that is needed.
as_root apt-get update -qq || echo "negsimp: some package lists could not be updated" >&2
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
