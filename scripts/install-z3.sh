#!/bin/sh
# Installs a current Z3 as build/z3/bin/z3, from its makers' Python package. Only the benchmarks use it.
set -eu
cd "$(dirname "$0")/.."

[ -x build/z3/bin/z3 ] && exit 0
if ! python3 -m pip --version >/dev/null 2>&1; then
    echo "negsimp: installing Z3 needs python3 with pip, which Debian has as python3-pip" >&2
    exit 1
fi
python3 -m pip install --quiet --only-binary :all: --target build/z3 z3-solver
