#!/usr/bin/env bash
# fuzz.sh SECONDS [TARGET...]: fuzzes the parsers in fuzz/targets with coverage guidance, each for that long.
# It goes on from the inputs in build/fuzz/TARGET, where you may add more, and leaves findings in build/fuzz.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
seconds=${1:?usage: $0 SECONDS [TARGET...]}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || mapfile -t targets < <(basename -s .rs "$root"/fuzz/targets/*.rs)
kept=$root/build/fuzz
host=$(rustc -vV | sed -n 's/^host: //p')

coverage=(-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-{level=4,inline-8bit-counters,pc-table,trace-compares})
RUSTFLAGS="--cfg fuzzing ${coverage[*]}" cargo build --release --locked --manifest-path "$root/fuzz/Cargo.toml" \
  --target "$host" --target-dir "$kept/target"
[ -x "$root/target/release/meshferry" ] || cargo build --release --locked --manifest-path "$root/Cargo.toml"

convert() { "$root/target/release/meshferry" convert "$@" 2>/dev/null; }
joined() { cat "$1" <(printf '\n%%%%\n') "$2"; }

work=$(mktemp -d -p /dev/shm)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir -p "$kept"/{adf,dfise,dfise_values,fluent,fluent_data,side_files,ugrid}
for mesh in "$root"/samples/duct.ugrid "$root"/tests/data/*.{cas,msh}; do
  name=$(basename "$mesh")
  convert "$mesh" "$kept/fluent/$name.msh"
  convert "$mesh" "$kept/fluent/$name.binary.msh" --set binary=true
  convert "$mesh" "$kept/dfise/$name.grd"
  for elements in cells ngon faces; do convert "$mesh" "$kept/adf/$name.$elements.adf" --set elements=$elements; done
done
for flavour in ugrid lb8.ugrid r4.ugrid b8l.ugrid.gz; do
  convert "$root/samples/duct.ugrid" "$kept/ugrid/duct.$flavour" --set side_files=false
  convert "$root/tests/data/strip.msh" "$kept/ugrid/strip.$flavour" --set side_files=false
done
joined "$root/samples/duct.mapbc" <(printf '1 inlet -1 0 0 0 0 0 0\n') >"$kept/side_files/duct"
echo '(300 (1 2 1 0 1 1 6)(6 5 4 3 2 1))' >text.dat
case=("$root/tests/data/refined.cas" --fields)
convert "${case[@]}" text.dat binary.dat --set binary=true
convert "${case[@]}" text.dat grid.dat --set format=dfise-data
convert "${case[@]}" text.dat "$kept/adf/solution.adf"
for solution in text.dat binary.dat; do joined "${case[0]}" $solution >"$kept/fluent_data/$solution"; done
joined "$kept/dfise/refined.cas.grd" grid.dat >"$kept/dfise_values/dataset"
joined /dev/null <(echo 'DF-ISE text Info { type = xyplot datasets = [ "t" "v" ] } Data { 1 2 3 u }') \
  >"$kept/dfise_values/curves"

status=0
for target in "${targets[@]}"; do
  rm -f ./*
  if "$kept/target/$host/release/$target" -max_total_time="$seconds" -max_len=65536 -timeout=10 -rss_limit_mb=2048 \
    -artifact_prefix="$kept/$target-" "$kept/$target" >"$kept/$target.log" 2>&1; then
    echo "$target: $(tail -n 1 "$kept/$target.log")"
  else
    echo "$target: a finding; see $kept/$target.log"
    status=1
  fi
done
exit $status
