#!/bin/sh
# Usage: dist-binary.sh NAME. Writes a pack that holds the built library and no Makefile, so that the
# installer compiles nothing. The installer reads the pack's name from the file's, so the folder says what it is for.
set -eu
# shellcheck source=scripts/tools.sh
. scripts/tools.sh

version=$(swipl_variable PLVERSION)
arch=${SWIPL_ARCH:-$(swipl_variable PLARCH)}
sh scripts/notices.sh >"lib/$arch/NOTICES.txt"
sh scripts/dist.sh "dist/$arch-swipl-$((version / 10000)).$((version / 100 % 100))" "$1" \
    pack.pl README.md LICENSE-APACHE LICENSE-MIT prolog docs examples "lib/$arch/$(library_name)" "lib/$arch/NOTICES.txt"
