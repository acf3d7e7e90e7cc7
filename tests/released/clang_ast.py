"""Clang's syntax tree of a header."""

import json
from pathlib import Path
from typing import Any

from tools import output_of

CLANG = "clang-19"
Node = dict[str, Any]


def parse(header: Path, *flags: str) -> list[Node]:
    """The outermost nodes. Under a filter, Clang prints one document for each."""
    text = output_of(CLANG, "-fsyntax-only", "-I", header.parent, "-Xclang", "-ast-dump=json", *flags, header)
    return list(json.loads("[" + text.replace("\n}\n{", "\n},{").replace("\n}{", "\n},{") + "]"))


def children(node: Node, *kind_endings: str) -> list[Node]:
    return [child for child in node.get("inner", []) if child.get("kind", "").endswith(kind_endings or "")]


def type_of(node: Node) -> str:
    return str(node["type"]["qualType"])
