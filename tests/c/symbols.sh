#!/usr/bin/env bash
# symbols.sh PACKAGE PROGRAM: the headers and both libraries have the exports that exports.txt lists, and no others.
# PROGRAM links the static library and calls ceilf, floor and fmod.
set -euo pipefail
listed=$(dirname "$0")/exports.txt
export LC_ALL=C

grep -oP '^(mfy_status |const char \*)\Kmfy_\w+(?=\()' "$1/include/meshferry.h" | sort | diff "$listed" -
grep -owFf "$listed" "$1/include/meshferry.hpp" | sort -u | diff "$listed" -
nm --dynamic --defined-only "$1"/lib*/libmeshferry.so | awk '{print $3}' | sort | diff "$listed" -
nm --extern-only --defined-only "$1"/lib*/libmeshferry.a | awk 'NF == 3 {print $3}' | sort | diff "$listed" -
readelf --dynamic "$1"/lib*/libmeshferry.so | grep 'SONAME.*\[libmeshferry\.so\.1\]'
[ "$(nm --dynamic --undefined-only "$2" | grep -cE ' (ceilf|floor|fmod)@')" = 3 ]
