#!/usr/bin/env bash
# Tests a moved copy of the package in build/install, from projects outside the checkout.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -a "$prefix" "$work/package"
(cd "$root" && cp -a --parents tests c_examples fortran/examples fortran/tests samples "$work")
cd "$work"

# run NAME PROJECT CMAKE_OPTION...
run() {
  echo "== $1"
  cmake -S "$2" -B "$1" -DCMAKE_PREFIX_PATH="$work/package" "${@:3}" >/dev/null
  cmake --build "$1" --parallel 2 >/dev/null
  (cd "$1" && ctest --parallel 2 --output-on-failure --no-tests=error) >"$1.log" || {
    cat "$1.log"
    return 1
  }
  grep 'tests passed' "$1.log"
}

run c tests/c -DPYTHON="$PYTHON"

strict="-std=f2008 -Wall -Wextra -pedantic -Werror -ffpe-trap=invalid,zero,overflow"
wide="-fdefault-integer-8 -fdefault-real-8"
FC=gfortran run checked fortran/tests -DCMAKE_Fortran_FLAGS="$strict -fcheck=all,no-array-temps --coverage"
# Each procedure of the module has been called.
gcov --branch-probabilities --stdout checked/CMakeFiles/meshferry_module.dir/"$work"/package/share/meshferry/fortran/meshferry.f90.gcda |
  awk '$1 == "function" && $2 !~ /_MOD___/ { all++; if ($4 == 0) { print "not called: " $2; missed++ } }
       END { print all " Fortran procedures, " missed + 0 " not called"; exit missed || !all }'
FC=gfortran run wide fortran/tests -DCMAKE_Fortran_FLAGS="$strict -O2 $wide" -DKINDS=int64_real64
FC=gfortran run wide_caller fortran/tests -DOWN_FLAGS="${wide// /;}" -DKINDS=int32_real32 \
  -DWRAPPER="valgrind;--quiet;--error-exitcode=1;--leak-check=full;--errors-for-leak-kinds=definite"
FC=flang-new-19 run flang fortran/tests -DCMAKE_Fortran_FLAGS=-Werror -DKINDS=int32_real64
FC=flang-new-19 run wide_flang fortran/tests -DCMAKE_Fortran_FLAGS="-Werror $wide" -DKINDS=int64_real32
