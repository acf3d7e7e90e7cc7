#!/usr/bin/env bash
# benchmark.sh [N]: times meshferry and other readers on meshes of 6 N^3 tetrahedra and others, and prints the tables
# of docs/speed.md. N is 80 unless given. The meshes take about 7 GB, and stay in build/benchmark.
# benchmark.sh N COMMIT: times the library of that commit instead of the other readers.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

need_build_tools
need libcgns-dev cc -E -include cgnslib.h -x c /dev/null
need python3-venv "$PYTHON" -c 'import ensurepip'
install_missing
build_and_install >&2
cmake -S benches/readers -B build/benchmark -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build build/benchmark >/dev/null

echo "$(sed -n 's/^model name\s*: //p;T;q' /proc/cpuinfo), $(nproc) cores"
if [ $# -gt 1 ]; then
  earlier=build/benchmark/$(git rev-parse --short "$2")
  mkdir -p "$earlier"
  git archive "$2" | tar -xC "$earlier"
  cargo build --release --locked --lib --manifest-path "$earlier/Cargo.toml" --target-dir "$earlier/target" >&2
  exec "$PYTHON" benches/readers/compare.py build/benchmark build/benchmark/meshes "$1" "$earlier/target/release/libmeshferry.so"
fi
"$PYTHON" -m venv build/peers
build/peers/bin/pip install --quiet vtk meshio meshioplusplus
build/peers/bin/pip freeze | grep -iE '^(vtk|meshio)'
build/peers/bin/python benches/readers/compare.py build/benchmark build/benchmark/meshes "${1:-80}"
