"""Indenting and folding of free-form Fortran."""

from collections.abc import Iterable
from pathlib import Path

WIDTH = 120


def part(name: str) -> str:
    return (Path(__file__).parent / "parts" / name).read_text()


def indented(lines: Iterable[str], depth: int = 1) -> list[str]:
    return [line and "  " * depth + line for line in lines]


def folded(line: str) -> list[str]:
    if len(line) <= WIDTH:
        return [line]
    commas = [at for at in range(WIDTH - 3) if line[at] == "," and line.count("'", 0, at) % 2 == 0]
    if line.lstrip().startswith("!") or not commas:
        raise ValueError(f"too long: {line}")
    margin = " " * (len(line) - len(line.lstrip()) + 4)
    return [line[: commas[-1]] + ", &", *folded(margin + line[commas[-1] + 1 :].lstrip())]


def source(template: str, **blocks: list[str]) -> str:
    """The template with each line `@name` replaced by that block, at the line's depth."""
    lines = []
    for line in template.splitlines():
        if line.lstrip().startswith("@"):
            lines += indented(blocks[line.lstrip()[1:]], line.index("@") // 2)
        else:
            lines.append(line)
    return "".join(piece + "\n" for line in lines for piece in folded(line))
