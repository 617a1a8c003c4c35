#!/bin/sh
# Usage: test-versions.sh PROFILE TARGET_DIR VERSION... Runs the Prolog suites on each version of
# conda-forge's SWI-Prolog. All that it installs and builds lies in TARGET_DIR/versions.
set -eu
profile=$1
mkdir -p "$2"
target=$(cd "$2" && pwd)
shift 2
# shellcheck source=scripts/tools.sh
. scripts/tools.sh

have micromamba || missing "micromamba is missing: install it, to fetch other versions of SWI-Prolog"
# These would describe the default swipl.
unset SWIPL_INCLUDE_DIRS SWIPL_ARCH SWIPL_MODULE_EXT SWI_HOME_DIR

for version; do
    folder=$target/versions/$version
    SWIPL=$folder/swipl/bin/swipl
    export SWIPL
    mkdir -p "$folder/target"
    [ -x "$SWIPL" ] || micromamba create --yes --quiet --root-prefix "$target/versions/mamba" \
        --prefix "$folder/swipl" --override-channels --channel conda-forge "swi-prolog=$version"
    "$SWIPL" --version

    # Only the foreign library depends on swipl, so the rest of the default build is taken over.
    built=$(profile_folder "$profile")
    [ -d "$folder/target/$built" ] || [ ! -d "$target/$built" ] || cp -Rp "$target/$built" "$folder/target"

    # A copy of the project, since library(negsimp) takes the lib/ beside it.
    rm -rf "$folder/project"
    mkdir "$folder/project"
    cp -R README.md pack.pl bench docs examples prolog tests "$folder/project"
    sh scripts/build-foreign.sh "$profile" "$folder/target" "$folder/project/lib"
    (cd "$folder/project" && PATH=$folder/swipl/bin:$PATH "$SWIPL" -p library=prolog -g main -t halt tests/prolog/run.pl)
done
