#!/usr/bin/env bash
# Runs every test: Rust's, then those of the installed package from C, C++ and Fortran.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

need_build_tools
need g++ c++ --version
need valgrind valgrind --version
# Other programs that judge what we write, or write what we read.
need openfoam command -v fluent3DMeshToFoam
need cgns-convert command -v cgnscheck
need libcgns-dev cc -E -include cgnslib.h -x c /dev/null
need python3-meshio "$PYTHON" -c 'import meshio'
need python3-h5py "$PYTHON" -c 'import h5py'
need python3-venv "$PYTHON" -c 'import ensurepip'
install_missing
# Debian's VTK is too old for some of what we write.
export VTK_PYTHON=${VTK_PYTHON:-$root/build/vtk/bin/python}
if ! "$VTK_PYTHON" -c 'import vtkmodules.vtkIOCGNSReader' 2>/dev/null; then
  "$PYTHON" -m venv build/vtk
  build/vtk/bin/pip install --quiet --no-deps 'vtk>=9.5,<10'
fi

cargo test --locked
build_and_install

# The tests see only a moved copy of the package, from a project outside the checkout.
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
cp -a "$prefix" "$outside/package"
cp -a --parents tests/c tests/data tests/peers c_examples fortran/examples fortran/tests samples "$outside"
cmake -S "$outside/tests/c" -B "$outside/build" -DCMAKE_PREFIX_PATH="$outside/package" -DPYTHON="$PYTHON" >/dev/null
cmake --build "$outside/build" --parallel 2 >/dev/null
cd "$outside/build"
ctest --output-on-failure --no-tests=error
