#!/usr/bin/env bash
# Builds the library, installs it in build/install, and runs the C and Fortran examples on the sample mesh.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

need_build_tools
install_missing
build_and_install
for project in c_examples fortran/examples; do
  cmake -S $project -B build/$project -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
  cmake --build build/$project >/dev/null
done

show() {
  printf '\n$ %s\n' "$*"
  "$@"
}

show build/c_examples/convert samples/duct.ugrid build/duct.msh
show build/c_examples/list_boundaries build/duct.msh
show build/c_examples/build_mesh build/channel.lb8.ugrid
show build/fortran/examples/read_mesh build/channel.lb8.ugrid
rm -f build/run.cgns
show build/c_examples/time_series build/duct.msh build/run.cgns 3
show build/install/bin/meshferry info build/run.cgns
