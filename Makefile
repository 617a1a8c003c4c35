SWIPL ?= swipl
PROFILE ?= release
SWIPL_ARCH ?= $(shell $(SWIPL) --arch)
LIBRARY = lib/$(SWIPL_ARCH)/negsimp.so

.PHONY: all header
all:
	cargo build --profile $(PROFILE) -p negsimp-swipl
	mkdir -p $(dir $(LIBRARY))
	cp target/$(PROFILE)/libnegsimp_swipl.so $(LIBRARY).new && mv $(LIBRARY).new $(LIBRARY)

header:
	NEGSIMP_WRITE_HEADER=1 cargo test -p negsimp-c --test header
