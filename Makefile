# docs/install.md describes the targets. Only demo, shell, test, soak and bench install system packages.

SWIPL ?= swipl
CARGO ?= cargo
PROFILE ?= release
CARGO_TARGET_DIR ?= target
SWIPL_VERSIONS ?= 9.2.9
export SWIPL CARGO

VERSION := $(shell sed -n "s/^version('\(.*\)')\./\1/p" pack.pl)
PROLOG = "$(SWIPL)" -p library=prolog
PACKAGES = sh scripts/install-packages.sh swi-prolog-nox libclang-dev
SHIPPED = $(wildcard Cargo.toml Cargo.lock rustfmt.toml Makefile pack.pl README.md LICENSE-* .ci \
	rust c-api include swipl-foreign prolog scripts docs examples tests bench fuzz)

MAKEFLAGS += --no-print-directory
# The steps of a target run in the order written. Cargo has its own parallelism.
.NOTPARALLEL:
.PHONY: all demo shell test lint lint-code lint-prolog test-rust test-install test-prolog test-versions soak bench
.PHONY: build-packages test-packages bench-packages dist dist-binary check install clean distclean

all:
	@sh scripts/build-foreign.sh "$(PROFILE)" "$(CARGO_TARGET_DIR)" lib

include c-api/hosts.mk

demo: build-packages all
	$(PROLOG) -g main -t halt examples/paper.pl

shell: build-packages all
	$(PROLOG) -g "maplist(use_module, [library(negsimp), library(negsimp/arith), library(negsimp/debug)])" \
		-g "use_module(library(clpfd)), use_module(library(clpq))"

# Most steps use one core. Those that build in the dev profile share a folder, so they stay in one list.
test: test-packages
	@MAKE="$(MAKE)" sh scripts/side-by-side.sh "lint-prolog test-prolog" "lint-code test-rust test-hosts test-install"

lint: lint-code lint-prolog

lint-code:
	$(CARGO) fmt --all --check
	$(CARGO) fmt --manifest-path fuzz/Cargo.toml --check
	$(CARGO) clippy --locked --workspace --all-targets --all-features -- -D warnings
	$(CARGO) clippy --manifest-path fuzz/Cargo.toml --target-dir "$(CARGO_TARGET_DIR)" --no-default-features \
		--all-targets -- -D warnings
	find .ci/run c-api scripts tests bench examples fuzz -name target -prune -o \( -name '*.sh' -o -path .ci/run \) -print \
		| xargs shellcheck -x

lint-prolog: all
	sh scripts/lint-prolog.sh

test-rust:
	$(CARGO) test --locked --all-features

test-install: all
	$(PROLOG) -g main -t halt tests/prolog/run.pl -- tests/install/*.plt

test-prolog: all
	$(PROLOG) -g main -t halt tests/prolog/run.pl

test-versions: all
	@sh scripts/test-versions.sh "$(PROFILE)" "$(CARGO_TARGET_DIR)" $(SWIPL_VERSIONS)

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
	@sh scripts/install-z3.sh

dist:
	@sh scripts/dist.sh dist negsimp-$(VERSION) $(SHIPPED)

dist-binary: all
	@sh scripts/dist-binary.sh negsimp-$(VERSION)

# SWI-Prolog's pack installer runs all, check and install, and distclean before a rebuild.
check: all
	$(PROLOG) --on-error=status -g main -t halt tests/install/smoke.pl

# A pack is used where it is built. For the C library, see install-c.
install: all

clean:
	rm -rf target fuzz/target build

distclean: clean
	rm -rf lib dist
