#!/bin/sh
# Prints the licences of the crates that the foreign library links. They must have been built, so that their sources are there.
set -eu
crates=$("${CARGO:-cargo}" tree --locked -p negsimp-swipl -e normal,no-proc-macro --prefix none --no-dedupe --format '{p} {l}')

echo "$crates" | grep -v '^negsimp' | sort -u | while read -r name version licence; do
    printf '==== %s %s: %s\n\n' "$name" "$version" "$licence"
    for file in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$name-${version#v}"/LICEN[CS]E*; do
        [ ! -f "$file" ] || { cat "$file" && echo; }
    done
done
