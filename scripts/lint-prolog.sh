#!/bin/sh
# Lints all Prolog. Modules share a process; a program gets its own, since two may define the same predicate.
set -u
status=0

lint() {
    "${SWIPL:-swipl}" -q -p library=prolog -g negsimp_lint:lint -t halt tests/prolog/lint.pl -- "$@" </dev/null || {
        echo "lint failed: $*" >&2
        status=1
    }
}

# shellcheck disable=SC2046 # No name has a space.
lint $(find prolog -name '*.pl' | sort)
lint tests/prolog/*.plt tests/install/*.plt
while read -r file; do
    lint "$file"
done <<FILES
$(find tests examples bench \( -name '*.pl' -o -name '*.plt' \) \
    ! -path 'tests/prolog/*.plt' ! -path 'tests/install/*.plt' | sort)
FILES
exit $status
