#!/bin/sh
# Usage: install.sh PACKAGE BUILT. Copies what build.sh made to LIBDIR and INCLUDEDIR, under DESTDIR.
set -eu
package=$1
built=$2

absolute() {
    case $1 in
    /*) printf '%s\n' "$1" ;;
    \~/*) printf '%s\n' "$HOME/${1#??}" ;;
    *) printf '%s\n' "$PWD/$1" ;;
    esac
}

prefix=$(absolute "${PREFIX:-/}")
libdir=$(absolute "${LIBDIR:?}")
includedir=$(absolute "${INCLUDEDIR:?}")
lib=$DESTDIR$libdir
include=$DESTDIR$includedir
umask 022
mkdir -p "$lib/pkgconfig" "$include"

if [ "$package" = negsimp-cxx ]; then
    mkdir -p "$include/negsimp"
    install -m 644 include/negsimp.hpp "$include"
    install -m 644 "$built/bridge.h" "$built/cxx.h" "$include/negsimp"
    number=$(sed -n 's/^Version: //p' "$built/$package.pc")
    descriptions="$package $package-shared"
else
    number=1
    descriptions=$package
fi
if [ "$(uname -s)" = Darwin ]; then
    shared=lib$package.$number.dylib
    install -m 755 "$built/$shared" "$lib"
    install_name_tool -id "$libdir/$shared" "$lib/$shared"
    ln -sf "$shared" "$lib/lib$package.dylib"
else
    install -m 755 "$built/lib$package.so.$number" "$lib"
    ln -sf "lib$package.so.$number" "$lib/lib$package.so"
fi
install -m 644 include/negsimp.h "$include"
install -m 644 "$built/lib$package.a" "$lib"

# A folder under the prefix is written as such, so that pkg-config can relocate it.
variable() {
    case $2 in
    "$prefix"/*) value="\${prefix}${2#"$prefix"}" ;;
    *) value=$2 ;;
    esac
    printf '%s=%s\n' "$1" "$value" | sed 's/ /\\ /g'
}

for name in $descriptions; do
    {
        variable prefix "$prefix"
        variable libdir "$libdir"
        variable includedir "$includedir"
        echo
        cat "$built/$name.pc"
    } >"$lib/pkgconfig/$name.pc"
done
echo "negsimp: installed $package in $lib and $include"
