#!/bin/sh
# Usage: side-by-side.sh 'TARGET...' 'TARGET...'. Makes two lists of targets at once, and fails if either does.
# The output of the first is held back until the second has ended.
set -u
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

# A pipeline, since a background job would ignore Ctrl-C. Nothing goes through the pipe.
# shellcheck disable=SC2086 # Each list is of words.
{ ${MAKE:-make} $1 >"$work/output" 2>&1 && : >"$work/passed"; } | { ${MAKE:-make} $2 </dev/null; }
second=$?

cat "$work/output"
[ -e "$work/passed" ] || echo "negsimp: one of these failed: $1" >&2
[ $second = 0 ] || echo "negsimp: one of these failed: $2" >&2
[ -e "$work/passed" ] && [ $second = 0 ]
