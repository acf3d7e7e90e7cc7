"""A procedure of the module as one call of a C function, and its Fortran text."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from arguments import DIM, RESULT, Argument, into_callers
from layout import indented
from variants import variants

STATUS = ["class(*), intent(inout), optional :: stat", "character(*), intent(inout), optional :: errmsg"]


@dataclass
class Procedure:
    name: str
    # Empty where the arguments do all the work.
    c_function: str
    # In C's order, without the handle.
    arguments: Sequence[Argument]
    summary: str = ""
    ranks: Sequence[int] = ()
    # What the C function gets before the arguments, if not the type's handle.
    leading: str | None = None


@dataclass
class Type:
    name: str
    summary: str
    procedures: list[Procedure]
    parent: str = ""
    components: list[str] = field(default_factory=lambda: ["type(c_ptr) :: handle = c_null_ptr"])
    leading: str = "self%handle"
    # Bindings of the procedures in parts/meshferry.f90.in.
    bindings: list[str] = field(default_factory=list)


def with_fill(getter: Procedure, turnable: bool = False) -> list[Procedure]:
    """A get_ procedure, and the fill_ that does the same for arrays that the caller owns."""
    arguments = [into_callers(argument, turnable) for argument in getter.arguments] + [DIM] * turnable
    summary = f"As {getter.name}, into your own arrays."
    return [getter, replace(getter, name=getter.name.replace("get_", "fill_"), arguments=arguments, summary=summary)]


def body(procedure: Procedure, leading: str) -> list[str]:
    arguments = procedure.arguments
    leading = leading if procedure.leading is None else procedure.leading
    actuals = [leading] * bool(leading) + [actual for argument in arguments for actual in argument.actuals]
    call = f"if (job%ok) call note(job, {procedure.c_function}({', '.join(actuals)}))"
    commit = [line for argument in arguments for line in argument.commit]
    if len(commit) == 1 and not commit[0].startswith("if "):
        commit = [f"if (job%ok) {commit[0]}"]
    elif commit:
        commit = ["if (job%ok) then", *indented(commit), "end if"]
    return [
        "type(outcome) :: job",
        *(line for argument in arguments for line in argument.variables),
        "",
        *(line for argument in arguments for line in argument.before),
        *[call] * bool(procedure.c_function),
        *(line for argument in arguments for line in argument.after),
        *commit,
        "call conclude(job, stat, errmsg)",
    ]


def definitions(procedure: Procedure, name: str, owner: Type | None) -> list[str]:
    """The text of each specific procedure."""
    declared = [argument for argument in procedure.arguments if argument.declaration]
    declared.sort(key=lambda argument: (argument.is_optional, argument.comes_last))
    dummies = [argument.name for argument in declared if argument.name != RESULT]
    declarations = [argument.declaration for argument in declared] + STATUS
    lines = body(procedure, owner.leading if owner else "")
    if owner:
        sets_handle = any(mark in line for line in lines for mark in ("self%handle =", "c_associated(self"))
        dummies.insert(0, "self")
        declarations.insert(0, f"class(mfy_{owner.name}), intent({'inout' if sets_handle else 'in'}) :: self")
    is_function = any(argument.name == RESULT for argument in declared)
    word = "function" if is_function else "subroutine"
    head = f"{word} {name}{{variant}}({', '.join([*dummies, 'stat', 'errmsg'])}){f' result({RESULT})' * is_function}"
    return list(variants("\n".join([head, *indented(declarations + lines), f"end {word}"]), procedure.ranks))
