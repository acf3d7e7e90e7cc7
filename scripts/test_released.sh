#!/usr/bin/env bash
# Fails where the interface of a commit in tests/released/commits.txt is no longer whole, or a newer function does not
# say since when it exists. It needs those commits, which a shallow clone lacks.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_build_tools
need git git --version
need pkg-config pkg-config --version
need python3 "$PYTHON" -c 'import tomllib'
need clang-19 clang-19 --version
need flang-19 flang-new-19 --version
install_missing
"$PYTHON" "$root/tests/released"
