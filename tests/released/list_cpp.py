"""The C++ header: functions, aliases, constants, and the public members of classes."""

import re
from collections.abc import Iterator
from pathlib import Path

from clang_ast import Node, children, parse, type_of

CONSTRUCTOR = "constructor"
FUNCTIONS = ("FunctionDecl", "CXXMethodDecl", "CXXConstructorDecl", "CXXConversionDecl")
TEMPLATE_PARAMETERS = ("TemplateTypeParmDecl", "NonTypeTemplateParmDecl")


class Header:
    def __init__(self, path: Path) -> None:
        self.text = path.read_bytes()
        blocks = parse(path, "-xc++", "-std=c++17", "-Xclang", "-ast-dump-filter=meshferry")
        nodes = [node for block in blocks for node in children(block)]
        self.public = [node for node in nodes if node.get("name") != "detail"]
        hidden = [node for block in nodes if block.get("name") == "detail" for node in children(block)]
        self.hidden = {node.get("name"): node for node in hidden}

    def lines(self) -> Iterator[str]:
        return (f"c++ {line}" for node in self.public for line in self.declaration(node))

    def declaration(self, node: Node) -> Iterator[str]:
        name = node.get("name")
        match node["kind"]:
            case kind if kind in FUNCTIONS:
                yield from self.function(node)
            case "FunctionTemplateDecl" | "ClassTemplateDecl":
                parameters = ", ".join(map(self.source, children(node, *TEMPLATE_PARAMETERS)))
                pattern = children(node, *FUNCTIONS, "CXXRecordDecl")[0]
                yield from (f"{line} [template <{parameters}>]" for line in self.declaration(pattern))
            case "CXXRecordDecl":
                if node.get("completeDefinition"):
                    yield f"{name} is a class"
                    yield from (f"{name}::{line}" for line in self.members(node))
            case "NamespaceDecl":
                yield from (f"{name}::{line}" for child in children(node) for line in self.declaration(child))
            case "TypeAliasDecl" | "TypedefDecl":
                yield f"{name} = {type_of(node)}"
            case "VarDecl":
                yield f"{name}: {type_of(node)}{self.initial_value(node)}"
            case "FieldDecl" | "UsingDecl" | "FriendDecl" | "CXXDestructorDecl" | "StaticAssertDecl":
                pass
            case kind:
                raise NotImplementedError(f"{name} is a {kind}, which is not listed yet")

    def members(self, record: Node) -> Iterator[str]:
        members = list(public_members(record))
        for member in members:
            yield from self.declaration(member)
        # In one line, since a structured binding names every field.
        if fields := [f"{type_of(node)} {node['name']}" for node in members if node["kind"] == "FieldDecl"]:
            yield f"{{{'; '.join(fields)}}}"
        takes_constructors = bool(children(record, "ConstructorUsingShadowDecl"))
        for base in record.get("bases", []):
            if base["access"] == "public":
                inherited = self.inherited(type_of(base))
                yield from (line for line in inherited if takes_constructors or not line.startswith(CONSTRUCTOR))

    def inherited(self, base: str) -> Iterator[str]:
        """A base in `detail` may be renamed or split, so its members count as those of the derived class."""
        name, _, arguments = base.removeprefix("detail::").removesuffix(">").partition("<")
        if name not in self.hidden:
            yield f"base {base}"
            return
        node = self.hidden[name]
        given = dict(
            zip((parameter["name"] for parameter in children(node, *TEMPLATE_PARAMETERS)), arguments.split(", "))
        )
        for line in self.members(children(node, "CXXRecordDecl")[0] if given else node):
            yield re.sub(r"\w+", lambda word: given.get(word[0], word[0]), line)

    def function(self, node: Node) -> Iterator[str]:
        """A line for each number of arguments that a call may have, and one for each default."""
        if node.get("explicitlyDeleted"):
            return
        name = CONSTRUCTOR if node["kind"] == "CXXConstructorDecl" else node["name"]
        parameters = children(node, "ParmVarDecl")
        types = list(map(type_of, parameters))
        result, qualifiers = type_of(node).rsplit(f"({', '.join(types)})", 1)
        before_name = self.text[offset(node["range"]["begin"]) : offset(node["loc"])].decode()
        qualifiers += "".join(f" {word}" for word in ("static", "explicit", "constexpr") if word in before_name.split())
        required = sum("init" not in parameter for parameter in parameters)
        for count in range(required, len(types) + 1):
            call = f"{name}({', '.join(types[:count])}"
            yield f"{call}){qualifiers} -> {result.strip()}"
            if count > required:
                yield f"{call}{self.initial_value(parameters[count - 1])}){qualifiers}"

    def initial_value(self, node: Node) -> str:
        return f" = {self.source(children(node)[0]).removeprefix('= ')}" if "init" in node else ""

    def source(self, node: Node) -> str:
        begin, end = node["range"]["begin"], node["range"]["end"]
        last_token = end.get("expansionLoc", end)["tokLen"]
        return " ".join(self.text[offset(begin) : offset(end) + last_token].decode().split())


def offset(location: Node) -> int:
    return int(location.get("expansionLoc", location)["offset"])


def public_members(record: Node) -> Iterator[Node]:
    access = "private" if record["tagUsed"] == "class" else "public"
    for member in children(record, "Decl"):
        if member["kind"] == "AccessSpecDecl":
            access = member["access"]
        elif access == "public" and not member.get("isImplicit"):
            yield member
