#!/usr/bin/env bash
# Runs every test: Rust's with and without HDF5, those of the installed package from C, C++ and Fortran,
# and each way to get it.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

need_build_tools
need git git --version
need flang-19 flang-new-19 --version
need valgrind valgrind --version
# Other programs that judge what we write, or write what we read.
need openfoam command -v fluent3DMeshToFoam
need cgns-convert command -v cgnscheck
need libcgns-dev cc -E -include cgnslib.h -x c /dev/null
need python3-meshio "$PYTHON" -c 'import meshio'
need python3-h5py "$PYTHON" -c 'import h5py'
need python3-venv "$PYTHON" -c 'import ensurepip'
install_missing

# need_vtk PYTHON FOLDER FROM BELOW: unless that Python has meshio and a VTK in this range, installs one in the folder.
need_vtk() {
  "$1" -c "import meshio, vtkmodules.vtkIOCGNSReader
from vtkmodules.vtkCommonCore import vtkVersion as v
assert (${3/./,}) <= (v.GetVTKMajorVersion(), v.GetVTKMinorVersion()) < (${4/./,})" 2>/dev/null && return
  # meshio and numpy are Debian's.
  "$PYTHON" -m venv --system-site-packages "$2"
  "$2/bin/pip" install --quiet --no-deps "vtk>=$3,<$4"
}

# Debian's VTK is too old for some of what we write. 9.7 turned the wedges, so one from before it judges them too.
export VTK_PYTHON=${VTK_PYTHON:-$root/build/vtk/bin/python}
export OLD_VTK_PYTHON=${OLD_VTK_PYTHON:-$root/build/old_vtk/bin/python}
need_vtk "$VTK_PYTHON" build/vtk 9.7 10.0
need_vtk "$OLD_VTK_PYTHON" build/old_vtk 9.4 9.5

"$PYTHON" fortran/generator --check
"$PYTHON" tests/docs_quote_programs.py
# Every write is synced, which takes no time in memory.
[ ! -w /dev/shm ] || scratch=/dev/shm
cargo fetch --locked

rust_tests() {
  cargo test --locked --no-run "$@"
  TMPDIR=${scratch:-${TMPDIR:-/tmp}} cargo test --locked "$@"
}

# Much of either half runs on one core, so they run side by side.
mkdir -p build
{
  # Both builds put the command in one place, so the usual one comes last. The two tests that the first skips
  # are the slowest, and work on trees in memory.
  rust_tests --no-default-features --features cli -- \
    --skip links_that_double_the_tree --skip no_number_and_no_missing_node
  rust_tests
  scripts/test_routes.sh
} >build/first_half.log 2>&1 &
first_half=$!
trap 'wait; cat build/first_half.log' EXIT
build_and_install
scripts/test_package.sh
wait $first_half
