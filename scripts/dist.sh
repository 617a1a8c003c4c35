#!/bin/sh
# Usage: dist.sh NAME PATH... Writes dist/NAME.tgz, with the paths in a folder NAME and nothing built.
set -eu
name=$1
shift
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

mkdir -p "$stage/$name" dist
tar -cf "$stage/files.tar" --exclude target --exclude fuzz/corpus --exclude fuzz/artifacts "$@"
tar -xf "$stage/files.tar" -C "$stage/$name"
# macOS would add a `._` file beside the folder, and the installer needs a single root.
COPYFILE_DISABLE=1 tar -czf "dist/$name.tgz" -C "$stage" "$name"
echo "dist/$name.tgz"
