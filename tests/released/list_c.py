"""The C header: prototypes, types and constants."""

import re
from collections.abc import Iterator
from pathlib import Path

from clang_ast import CLANG, Node, children, parse, type_of
from tools import output_of


class Header:
    def __init__(self, path: Path) -> None:
        self.path = path
        [unit] = parse(path, "-xc")
        self.declarations = [node for node in children(unit) if node.get("name", "").startswith("mfy_")]

    def lines(self) -> Iterator[str]:
        macros = output_of(CLANG, "-E", "-dM", self.path)
        for name, value in re.findall(r"^#define (MFY_\w+)(.*)", macros, re.MULTILINE):
            yield f"c constant {name}{'' if name.startswith('MFY_VERSION_') else value}"
        for node in self.declarations:
            match node["kind"]:
                case "FunctionDecl":
                    yield f"c function {node['name']}: {type_of(node)}"
                case "TypedefDecl":
                    yield f"c typedef {node['name']}: {type_of(node)}"
                case "RecordDecl":
                    if node.get("completeDefinition"):
                        yield f"c {node['tagUsed']} {node['name']} {{{layout(node)}}}"
                case kind:
                    raise NotImplementedError(f"{node['name']} is a {kind}, which is not listed yet")

    def comments(self) -> dict[str, str]:
        functions = (node for node in self.declarations if node["kind"] == "FunctionDecl")
        return {node["name"]: comment(node) for node in functions}


def layout(node: Node) -> str:
    """In one line, since a program allocates the struct, and so a new field breaks it too."""
    parts = [attribute["kind"] for attribute in children(node, "Attr")]
    for field in children(node, "FieldDecl"):
        bits = [f":{width['value']}" for width in children(field, "ConstantExpr")]
        parts.append(
            " ".join([type_of(field), field["name"], *bits, *(own["kind"] for own in children(field, "Attr"))])
        )
    return "; ".join(parts)


def comment(node: Node) -> str:
    return " ".join([node.get("text", ""), *map(comment, children(node, "Comment"))])
