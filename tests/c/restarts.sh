#!/usr/bin/env bash
# restarts.sh ACOUSTICS MESH: a solver that is killed again and again ends with the bits of one that ran through.
set -euo pipefail
acoustics=$1 mesh=$2
rm -rf through.cgns* killed.cgns*

# Each run is killed once it has begun a step's file, and so at whatever point it has reached by then. All are asked for
# more steps than they get to.
for reached in 3 9 17 24; do
  "$acoustics" "$mesh" killed.cgns 100000 >/dev/null &
  step_file=$(printf 'killed.cgns.steps/step_%06d' $reached)
  until compgen -G "$step_file*" >/dev/null; do kill -0 $!; done
  kill -KILL $!
  wait $! || true
done
"$acoustics" "$mesh" killed.cgns 0 2>resumed.txt >/dev/null
finished=$(grep -oE '[0-9]+$' resumed.txt)
[ "$finished" -ge 23 ]

# On a busy machine a run may get far before its kill arrives.
steps=$((finished + 20))
"$acoustics" "$mesh" killed.cgns $steps >killed.txt
"$acoustics" "$mesh" through.cgns $steps >through.txt
cmp through.txt killed.txt
if grep -qE 'nan|inf' through.txt || [ "$(sort -u through.txt | wc -l)" -lt 10 ]; then
  echo "the solution shows nothing" >&2
  exit 1
fi
