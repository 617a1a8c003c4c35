# docs/install.md describes the targets. Only demo, shell, test, soak and bench install system packages.

SWIPL ?= swipl
CARGO ?= cargo
PROFILE ?= release
CARGO_TARGET_DIR ?= target
export SWIPL CARGO

VERSION := $(shell sed -n "s/^version('\(.*\)')\./\1/p" pack.pl)
PROLOG = "$(SWIPL)" -p library=prolog
PACKAGES = sh scripts/install-packages.sh swi-prolog-nox libclang-dev
SHIPPED = $(wildcard Cargo.toml Cargo.lock rustfmt.toml Makefile pack.pl README.md LICENSE-* .ci \
	rust c-api include swipl-foreign prolog scripts docs examples tests bench fuzz)

MAKEFLAGS += --no-print-directory
# The steps of a target run in the order written. Cargo has its own parallelism.
.NOTPARALLEL:
.PHONY: all demo shell test lint test-rust test-install test-prolog soak bench
.PHONY: build-packages test-packages bench-packages dist check install clean distclean

all:
	@sh scripts/build-foreign.sh "$(PROFILE)" "$(CARGO_TARGET_DIR)"

include c-api/hosts.mk

demo: build-packages all
	$(PROLOG) -g main -t halt examples/paper.pl

shell: build-packages all
	$(PROLOG) -g "maplist(use_module, [library(negsimp), library(negsimp/arith), library(negsimp/debug)])" \
		-g "use_module(library(clpfd)), use_module(library(clpq))"

test: test-packages all lint test-rust test-hosts test-install test-prolog

lint: all
	$(CARGO) fmt --all --check
	$(CARGO) fmt --manifest-path fuzz/Cargo.toml --check
	$(CARGO) clippy --locked --workspace --all-targets --all-features -- -D warnings
	$(CARGO) clippy --manifest-path fuzz/Cargo.toml --target-dir "$(CARGO_TARGET_DIR)" --all-targets -- -D warnings
	find .ci/run c-api scripts tests bench examples fuzz -name target -prune -o \( -name '*.sh' -o -path .ci/run \) -print \
		| xargs shellcheck -x
	sh scripts/lint-prolog.sh

test-rust:
	$(CARGO) test --locked --all-features

test-install: all
	$(PROLOG) -g main -t halt tests/prolog/run.pl -- tests/install/*.plt

test-prolog: all
	$(PROLOG) -g main -t halt tests/prolog/run.pl

soak: test-packages all
	$(PROLOG) -g main -t halt tests/soak/soak.pl

bench: bench-packages all
	sh bench/run.sh

build-packages:
	@$(PACKAGES)

test-packages:
	@$(PACKAGES) z3 graphviz valgrind pkg-config g++ shellcheck git

bench-packages:
	@$(PACKAGES) z3 gnuplot-nox

dist:
	@sh scripts/dist.sh negsimp-$(VERSION) $(SHIPPED)

# SWI-Prolog's pack installer runs all, check and install, and distclean before a rebuild.
check: all
	$(PROLOG) --on-error=status -g main -t halt tests/install/smoke.pl

# A pack is used where it is built. For the C library, see install-c.
install: all

clean:
	rm -rf target fuzz/target build

distclean: clean
	rm -rf lib dist
