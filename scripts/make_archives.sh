#!/usr/bin/env bash
# make_archives.sh FOLDER [CMAKE_OPTION...]: makes two archives of the files that git tracks. The source one has every
# crate, and builds with no network. The binary one is built from it, and needs no Rust.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
[ $# -ge 1 ] || {
  echo "usage: $0 FOLDER [CMAKE_OPTION...]" >&2
  exit 2
}
mkdir -p "$1"
folder=$(cd "$1" && pwd)
name=meshferry-$(sed -n 's/^version = "\(.*\)"/\1/p' "$root/Cargo.toml")
binary=$name-$(uname -m)-linux
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

copy_tracked_files "$work/$name"
cd "$work/$name"
cargo vendor --locked --quiet --respect-source-config >/dev/null
mkdir .cargo
cat >.cargo/config.toml <<'CONFIG'
[source.crates-io]
replace-with = "vendored"

[source.vendored]
directory = "vendor"

[net]
offline = true
CONFIG
tar -C "$work" --owner=0 --group=0 -czf "$folder/$name-source.tar.gz" "$name"

mkdir "$work/unpacked"
tar -C "$work/unpacked" -xzf "$folder/$name-source.tar.gz"
# With an empty home, Cargo has no crate but the archive's.
export CARGO_HOME=$work/home
cmake -S "$work/unpacked/$name" -B "$work/build" --log-level=WARNING -DCMAKE_INSTALL_LIBDIR=lib "${@:2}"
cmake --build "$work/build"
cmake --install "$work/build" --prefix "$work/$binary" >/dev/null
tar -C "$work" --owner=0 --group=0 -czf "$folder/$binary.tar.gz" "$binary"
printf '%s\n' "$folder/$name-source.tar.gz" "$folder/$binary.tar.gz"
