"""Shows that the check can fail: plants breaks and harmless changes in the first release, and judges the result."""

import re
from dataclasses import replace

import checkout
import rules
from interface import Interface
from listing import list_interface
from plants import BREAKS, HARMLESS, NEXT_VERSION


def passes(commit: str, release: Interface) -> bool:
    """All are planted at once, which takes one build. The release never changes, so no refactoring disturbs them."""
    source = checkout.of_commit(commit)
    for edit in [*(edit for plant in BREAKS for edit in plant.edits), *HARMLESS]:
        edit.apply(source)
    planted = replace(list_interface("planted", source, [release]), version=NEXT_VERSION)
    faults = rules.faults([release], planted)

    missed = [plant.name for plant in BREAKS if not any(re.search(plant.fault, fault) for fault in faults)]
    missed += missed_in_history(release, planted)
    false_alarms = [fault for fault in faults if not any(re.search(plant.fault, fault) for plant in BREAKS)]
    for name in missed:
        print(f"self-test: not caught: {name}")
    for fault in false_alarms:
        print(f"self-test: false alarm: {fault}")
    print(
        f"self-test: {len(BREAKS)} breaks and {len(HARMLESS)} harmless edits planted: "
        f"{len(missed)} missed, {len(false_alarms)} false alarms"
    )
    return not missed and not false_alarms


def missed_in_history(release: Interface, planted: Interface) -> list[str]:
    """The faults that lie in the sequence of versions."""
    cases = {
        "a new function under a released version": ([release], replace(planted, version=release.version), "raise the"),
        "the first release struck off the list": ([planted], planted, "do not begin"),
        "a break that was itself released": ([release, planted], planted, f"changed since {release.version}"),
        "a loss from a later release": ([release, planted], release, f"changed since {NEXT_VERSION}"),
    }
    return [
        name
        for name, (releases, today, words) in cases.items()
        if not any(words in fault for fault in rules.faults(releases, today))
    ]
