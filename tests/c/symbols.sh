#!/usr/bin/env bash
# symbols.sh HEADER SHARED STATIC: both libraries define what the header declares, and nothing else.
set -euo pipefail

declared=$(grep -oP '^(mfy_status |const char \*)\Kmfy_\w+(?=\()' "$1" | sort)
diff <(echo "$declared") <(nm --dynamic --defined-only "$2" | awk '{print $3}' | sort)
diff <(echo "$declared") <(nm --extern-only --defined-only "$3" | awk 'NF == 3 {print $3}' | sort)
readelf --dynamic "$2" | grep 'SONAME.*\[libmeshferry\.so\.1\]'
