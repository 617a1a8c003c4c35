# The library for C and C++ hosts. docs/c-hosts.md describes these targets. Only test-hosts needs SWI-Prolog.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
FUZZ_TARGETS ?= text calls
FUZZ_SECONDS ?= 600

HOSTS_BUILD = build/hosts-$(PROFILE)
HOSTS_SOURCES = Cargo.toml Cargo.lock rust/Cargo.toml $(shell find rust/src c-api -type f)
HOSTS_INSTALL = DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" LIBDIR="$(LIBDIR)" INCLUDEDIR="$(INCLUDEDIR)" \
	sh c-api/install.sh

.PHONY: build-c install-c build-cxx install-cxx header test-hosts fuzz

# These are files, so that `make build-c && sudo make install-c` does not run cargo as root.
$(HOSTS_BUILD)/%.pc: $(HOSTS_SOURCES)
	@sh c-api/build.sh $* "$(PROFILE)" "$(CARGO_TARGET_DIR)" $(HOSTS_BUILD)

build-c: $(HOSTS_BUILD)/negsimp.pc

build-cxx: $(HOSTS_BUILD)/negsimp-cxx.pc

install-c: build-c
	@$(HOSTS_INSTALL) negsimp $(HOSTS_BUILD)

install-cxx: build-cxx
	@$(HOSTS_INSTALL) negsimp-cxx $(HOSTS_BUILD)

header:
	NEGSIMP_WRITE_HEADER=1 $(CARGO) test --locked -p negsimp-c --test header

test-hosts: all
	MAKE="$(MAKE)" CARGO_TARGET_DIR="$(CARGO_TARGET_DIR)" sh tests/c/run.sh "$(PROFILE)"

fuzz:
	sh fuzz/run.sh $(FUZZ_SECONDS) "$(CARGO_TARGET_DIR)" $(FUZZ_TARGETS)
