#!/bin/sh
# Prints the tables of docs/performance.md, and draws its plot. It reads memory from Linux's /proc.
set -eu
cd "$(dirname "$0")/.."

run() {
    program=$1
    shift
    "${SWIPL:-swipl}" -p library=prolog --stack-limit=4g -g main -t halt "bench/$program.pl" -- "$@"
    echo
}

run ratios
run load
run libraries
run graphs
run budget
run optima
run quantifiers
run size growth
# Each of these passes a limit, so they get 2 GB and a minute in all.
# shellcheck disable=SC3045 # dash and bash both have these options.
(ulimit -v 2000000 && ulimit -t 60 && run size limits)
run size interrupts
run size cycles
mkdir -p build
run plot >build/growth.dat
gnuplot bench/growth.gp
"${CARGO:-cargo}" bench --locked -p negsimp --bench core
