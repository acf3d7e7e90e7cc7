"""What a version owes to the releases before it."""

import re
from collections.abc import Iterator

from interface import Interface

# Its functions need no note, as the header says.
FIRST_VERSION = "0.1.0"


def faults(releases: list[Interface], today: Interface) -> list[str]:
    if not releases or releases[0].version != FIRST_VERSION:
        return [f"the releases do not begin with {FIRST_VERSION}"]
    return [*lost_lines(releases, today), *wrong_notes(releases, today)]


def lost_lines(releases: list[Interface], today: Interface) -> Iterator[str]:
    reported: set[str] = set()
    for release in releases:
        for line in sorted(release.lines - today.lines - reported):
            reported.add(line)
            yield f"removed or changed since {release.version}: {line}"


def wrong_notes(releases: list[Interface], today: Interface) -> Iterator[str]:
    for function, comment in sorted(today.comments.items()):
        since = next((release.version for release in releases if function in release.comments), None)
        if since is None and any(release.version == today.version for release in releases):
            yield f"{function} is new, but {today.version} is released: raise the version"
            continue
        since = since or today.version
        noted = re.findall(r"\bSince\s+(\d+\.\d+\.\d+)\.", comment)
        if noted != [since] and (noted or since != FIRST_VERSION):
            yield f'{function} needs the note "Since {since}." in its comment, and no other version'
