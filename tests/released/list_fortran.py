"""The Fortran modules, from Flang's .mod files. Those are Fortran in a fixed spelling, with every kind resolved."""

import re
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from tools import output_of

PUBLIC_MODULES = ("meshferry_c", "meshferry")
PROCEDURE = re.compile(r"([\w ]*?)(?:subroutine|function) (\w+)\((.*?)\)(.*)")


def lines(sources: Path) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        output_of(
            "flang-new-19", "-fsyntax-only", *(sources / f"{name}.f90" for name in PUBLIC_MODULES), folder=Path(folder)
        )
        modules: dict[str, Module] = {}
        for path in Path(folder).glob("*.mod"):
            modules[path.stem] = Module(path.read_text(encoding="utf-8-sig"), modules)
    for module in PUBLIC_MODULES:
        for name in modules[module].public_names():
            yield from (f"fortran {module} {name}{fact}" for fact in modules[module].facts(name))


@dataclass
class Procedure:
    arguments: list[str]
    # The result, and words such as pure and bind(c).
    rest: str
    is_abstract: bool

    def calls(self) -> Iterator[str]:
        """A line for each number of arguments that a call may have. A program's own callback must have them all."""
        count = len(self.arguments)
        yield f"({'; '.join(self.arguments)}){self.rest}"
        while count and not self.is_abstract and ",optional" in self.arguments[count - 1]:
            count -= 1
            yield f"({'; '.join(self.arguments[:count])}){self.rest}"


def declared_name(statement: str) -> str:
    return re.split(r"\W", statement.partition("::")[2])[0]


def is_private(statement: str) -> bool:
    return "private" in statement.partition("::")[0].split(",")


def block(statements: Iterator[str], end: str) -> list[str]:
    return list(takewhile(lambda statement: statement != end, statements))


def read_procedure(heading: re.Match[str], body: list[str], is_abstract: bool) -> Procedure:
    prefix, name, arguments, suffix = heading.groups()
    declared = {declared_name(statement): statement for statement in body if not statement.startswith("import")}
    result = next(iter(re.findall(r"result\((\w+)\)", suffix)), name)
    returns = "-> " + declared[result].replace(f"::{result}", "") if result in declared else ""
    words = [*prefix.split(), *re.findall(r"bind\(.*?\)", suffix), *returns.split()]
    return Procedure(
        [declared[argument] for argument in arguments.split(",") if argument],
        "".join(f" {word}" for word in words),
        is_abstract,
    )


class Module:
    def __init__(self, text: str, modules: dict[str, "Module"]) -> None:
        self.modules = modules
        self.private: set[str] = set()
        self.imports: dict[str, tuple[str, str]] = {}
        self.procedures: dict[str, Procedure] = {}
        self.generics: dict[str, list[str]] = {}
        self.types: dict[str, list[str]] = {}
        self.data: dict[str, str] = {}
        statements = iter(text.splitlines())
        previous = ""
        for statement in statements:
            if heading := PROCEDURE.fullmatch(statement):
                body = block(statements, "end")
                self.procedures[heading[2]] = read_procedure(heading, body, previous == "abstract interface")
            elif used := re.fullmatch(r"use(?:,intrinsic::| )(\w+),only:(?:(.+)=>)?(.+)", statement):
                self.imports[used[2] or used[3]] = used[1], used[3]
            elif generic := re.fullmatch(r"interface (.+)", statement):
                self.generics[generic[1]] = list(map(declared_name, block(statements, "end interface")))
            elif is_private(statement) and not re.match(r"type[,:]", statement):
                self.private.add(declared_name(statement))
            elif re.match(r"type[,:]", statement):
                body = block(statements, "end type")
                if not is_private(statement):
                    self.types[declared_name(statement)] = [statement, *body]
            elif "::" in statement:
                self.data[declared_name(statement)] = statement
            previous = statement

    def public_names(self) -> set[str]:
        return {*self.imports, *self.procedures, *self.generics, *self.types, *self.data} - self.private

    def facts(self, name: str) -> Iterator[str]:
        if name in self.imports and self.imports[name][0] in self.modules:
            module, original = self.imports[name]
            yield from self.modules[module].facts(original)
        if name in self.procedures:
            yield from self.procedures[name].calls()
        for specific in self.generics.get(name, []):
            yield from self.procedures[specific].calls() if specific == name else self.facts(specific)
        if name in self.types:
            yield from self.type_facts(name)
        if name in self.data:
            declaration = self.data[name].replace(f"::{name}", "")
            yield f": {declaration.partition('=')[0] if name.startswith('mfy_version_') else declaration}"

    def type_facts(self, name: str) -> Iterator[str]:
        heading, *body = self.types[name]
        statements = iter(body)
        components = [component for component in block(statements, "contains") if not is_private(component)]
        if "bind(c)" in heading:
            yield f": {heading} {{{'; '.join(components)}}}"
        else:
            yield f": {heading}"
            yield from (f" component {place}: {component}" for place, component in enumerate(components, 1))
        yield from self.binding_facts(list(statements))

    def binding_facts(self, statements: list[str]) -> Iterator[str]:
        """Only the names that a program calls are listed, and not those of the procedures behind them."""
        calls: dict[str, list[str]] = defaultdict(list)
        private = set()
        for statement in sorted(statements, key=lambda statement: statement.startswith("generic")):
            attributes, _, binding = statement.partition("::")
            name, _, target = binding.partition("=>")
            if is_private(statement):
                private.add(name)
            if attributes.startswith("generic"):
                calls[name] += calls[target]
            elif attributes.startswith("procedure"):
                passing = "".join(f" {word}" for word in attributes.split(",") if "pass" in word)
                calls[name] += [call + passing for call in self.facts(target or name)]
        return (f"%{name}{call}" for name in calls.keys() - private for call in calls[name])
