#!/usr/bin/env bash
# solvers.sh DUCT DIFFUSION POISSON MIXED_MESH: the example solvers find the exact solutions, from every format.
set -euo pipefail
duct=$1 diffusion=$2 poisson=$3

# below LIMIT RESULT
below() {
  local error
  error=$("$duct" error "$2")
  echo "$2: the error is $error, and may be $1"
  # Such a pattern refuses a NaN, which some awks take for 0.
  [[ $error =~ ^[0-9] ]]
  awk "BEGIN { exit !($error < $1) }"
  cgnscheck "$2" | awk '/ERROR/ { print; found = 1 } END { exit found }'
}

"$diffusion" "$4" mixed.cgns inlet=300 outlet=360
below 1e-7 mixed.cgns
for suffix in msh cgns adf lb8.ugrid grd; do
  "$duct" make 4 "coarse.$suffix"
  "$diffusion" "coarse.$suffix" "heat_$suffix.cgns" inlet=300 outlet=360
  below 1e-7 "heat_$suffix.cgns"
  "$poisson" "coarse.$suffix" "potential_$suffix.cgns" inlet outlet
  below 2e-3 "potential_$suffix.cgns"
done

# Linear elements are of second order.
"$duct" make 12 fine.cgns
"$poisson" fine.cgns potential_fine.cgns inlet outlet
below "$("$duct" error potential_cgns.cgns) / 6" potential_fine.cgns
