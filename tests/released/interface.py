"""What programs may rely on in one version."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Interface:
    version: str
    # Each states one fact, so that an addition leaves the others as they are.
    lines: frozenset[str]
    # The comment of each C and Rust function, by its name.
    comments: dict[str, str]
