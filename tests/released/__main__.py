"""Holds today's interface to that of each commit in commits.txt. scripts/test_released.sh runs this.

Each interface is listed as lines of text, by the same tools and from its own sources, so no stored listing can be
renewed to hide a break. Every released line must be among today's. The listings stay in build/released.
"""

import sys

import checkout
import rules
import self_test
from interface import Interface
from listing import list_interface


def main() -> int:
    commits = checkout.released_commits()
    releases: list[Interface] = []
    for commit in commits:
        releases.append(list_interface(commit[:7], checkout.of_commit(commit), releases))
    today = list_interface("today", checkout.of_working_tree(), releases)
    faults = rules.faults(releases, today)
    for fault in faults:
        print(fault)
    print(f"{len(releases[-1].lines)} lines were released, today has {len(today.lines)}: {len(faults)} faults")
    return 0 if self_test.passes(commits[0], releases[0]) and not faults else 1


sys.exit(main())
