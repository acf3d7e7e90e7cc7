#!/usr/bin/env bash
# Builds and runs C, C++ and Fortran programs outside the checkout, by each route that the manual gives.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
# The routes are under test, and not the optimiser.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
export CARGO_TARGET_DIR=$work/target CARGO_TERM_QUIET=true
copy_tracked_files repository
git -C repository init --quiet --initial-branch=main
git -C repository add --all
git -C repository -c user.name=test -c user.email=test@localhost commit --quiet --message=test
cp -a repository/tests/package solver
cp -a repository solver/meshferry
cargo install --locked --root from_git --git "file://$work/repository" meshferry 2>/dev/null
from_git/bin/meshferry convert "$root/samples/duct.ugrid" duct.cgns

run_programs() {
  for linking in shared static; do
    for program in "c_$linking duct.cgns" "cpp_$linking duct.cgns out.cgns" "fortran_$linking duct.cgns"; do
      read -ra words <<<"$program"
      "$1/${words[0]}" "${words[@]:1}" | grep 'walls: .*12 faces' >/dev/null
      found=static
      [[ $(readelf --dynamic "$1/${words[0]}") != *libmeshferry.so.1* ]] || found=shared
      [ $found = $linking ]
    done
  done
  echo "$1: ok"
}

with_cmake() {
  cmake -S solver -B "$1" -DROUTE="$1" -DSOURCES="$work/repository" --no-warn-unused-cli "${@:2}" >/dev/null
  cmake --build "$1" --parallel 2 >/dev/null
  run_programs "$1"
}

with_cmake subdirectory -DMESHFERRY_CARGO_TARGET_DIR="$CARGO_TARGET_DIR"
with_cmake fetch -DMESHFERRY_CARGO_TARGET_DIR="$CARGO_TARGET_DIR" -DMESHFERRY_URL="file://$work/repository"

(cd repository && cargo package --locked --no-verify)
tar -xzf target/package/meshferry-*.crate
cargo install --locked --root from_crate --path meshferry-*/ 2>/dev/null
for command in from_git/bin/meshferry from_crate/bin/meshferry; do
  $command info duct.cgns | grep 'volume *3' >/dev/null
  echo "$command: ok"
done

repository/scripts/make_archives.sh archives >/dev/null
tar -xzf archives/*-linux.tar.gz
mv meshferry-*-linux moved
# From here on, any use of Rust fails.
mkdir without_rust
ln -s "$(type -P false)" without_rust/cargo
ln -s "$(type -P false)" without_rust/rustc
PATH=$work/without_rust:$PATH
with_cmake package -DCMAKE_PREFIX_PATH="$work/moved"
mkdir pkg-config
PKG_CONFIG_PATH=$work/moved/lib/pkgconfig make -s -j2 -C pkg-config -f ../solver/Makefile SOURCES="$work/repository"
run_programs pkg-config
