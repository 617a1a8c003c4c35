#!/bin/sh
# Usage: dist.sh FOLDER NAME PATH... Writes FOLDER/NAME.tgz, with the paths in a folder NAME and no build folder.
set -eu
folder=$1
name=$2
shift 2
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

mkdir -p "$stage/$name" "$folder"
tar -cf "$stage/files.tar" --exclude target --exclude fuzz/corpus --exclude fuzz/artifacts "$@"
tar -xf "$stage/files.tar" -C "$stage/$name"
# macOS would add a `._` file beside the folder, and the installer needs a single root.
COPYFILE_DISABLE=1 tar -czf "$folder/$name.tgz" -C "$stage" "$name"
echo "$folder/$name.tgz"
