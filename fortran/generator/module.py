"""The module meshferry: the tables of procedures, put together with the Fortran in parts/."""

import re
from collections.abc import Iterable

import cgns_types
import mesh_types
from layout import indented, part, source
from procedures import Type, definitions
from variants import variants

TYPES = mesh_types.TYPES + cgns_types.TYPES


def name_of(definition: str) -> str:
    return str(re.findall(r"(?:subroutine|function) (\w+)", definition)[0])


def lines_of(texts: Iterable[str]) -> list[str]:
    return [line for text in texts for line in ["", *text.splitlines()]]


def type_source(owner: Type) -> tuple[list[str], list[str]]:
    """The type's definition, and its procedures."""
    bindings, procedures = list(owner.bindings), []
    for name in dict.fromkeys(procedure.name for procedure in owner.procedures):
        forms = [procedure for procedure in owner.procedures if procedure.name == name]
        texts = [
            text
            for number, form in enumerate(forms)
            for text in definitions(form, f"{owner.name}_{name}{number + 1 if number else ''}", owner)
        ]
        specifics = ", ".join(map(name_of, texts))
        bindings += [f"! {summary}" for summary in dict.fromkeys(form.summary for form in forms) if summary]
        if len(texts) == 1:
            bindings.append(f"procedure :: {name} => {specifics}")
        else:
            bindings += [f"generic :: {name} => {specifics}", f"procedure, private :: {specifics}"]
        procedures += texts
    if owner.name != "node":
        bindings.append(f"procedure :: free => {owner.name}_free")
        procedures.append(part("free.f90.in").format(owner=owner.name))
    extends = owner.parent and f", extends(mfy_{owner.parent})"
    head = [f"! {owner.summary}", f"type, public{extends} :: mfy_{owner.name}", *indented(owner.components)]
    return [*head, "contains", *indented(bindings), "end type", ""], procedures


def generic_helpers() -> tuple[list[str], list[str]]:
    """The interfaces and the procedures of parts/arrays.f90.in, where `@ GENERIC RANKS` heads each template."""
    specifics: dict[str, list[str]] = {}
    for generic, ranks, template in re.findall(r"^@ (\w+)(.*)\n([^@]*)", part("arrays.f90.in"), flags=re.MULTILINE):
        specifics.setdefault(generic, []).extend(variants(template.strip(), [int(rank) for rank in ranks.split()]))
    interfaces = []
    for generic, texts in specifics.items():
        names = ", ".join(map(name_of, texts))
        interfaces += [f"interface {generic}", f"  module procedure {names}", "end interface"]
    return interfaces, lines_of(text for texts in specifics.values() for text in texts)


def module_source() -> str:
    interfaces, helpers = generic_helpers()
    types = [type_source(owner) for owner in TYPES]
    free = {procedure.name: definitions(procedure, procedure.name[4:], None) for procedure in mesh_types.FREE}
    return source(
        "\n".join(map(part, ["outcome.f90.in", "scalars.f90.in", "shapes.f90.in", "meshferry.f90.in"])),
        array_interfaces=interfaces,
        array_helpers=helpers,
        types=[line for definition, _ in types for line in definition],
        functions=[
            line
            for name in free
            for line in [f"public :: {name}", f"interface {name}", f"  module procedure {name[4:]}", "end interface"]
        ],
        procedures=lines_of(text for texts in [*free.values(), *(texts for _, texts in types)] for text in texts),
    )
