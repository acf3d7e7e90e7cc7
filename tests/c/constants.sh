#!/usr/bin/env bash
# constants.sh HEADER SOURCE...: the Fortran sources have the header's constants, with the same values.
set -euo pipefail

in_header=$(grep -oP '^#define \KMFY_\w+ \d+' "$1")
diff <(echo "$in_header") <(grep -ohP 'parameter :: \KMFY_\w+ = \d+' "${@:2}" | sed 's/ = / /')
