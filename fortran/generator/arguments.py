"""The ways in which an argument passes between Fortran and C.

The lines are templates: `{int}`, `{real}`, `{number}` and `{shape}` make a procedure generic. Each helper that they
call does nothing once `job` has failed.
"""

import re
from dataclasses import dataclass, field, replace

from variants import shape

RESULT = "answer"
ANY_RANK = -1


@dataclass
class Argument:
    name: str = ""
    declaration: str = ""
    is_optional: bool = False
    # Required arguments come first, in C's order, unless this moves one behind the others.
    comes_last: bool = False
    variables: list[str] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    actuals: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    # These run once all else has succeeded, so that a failure changes nothing of the caller's.
    commit: list[str] = field(default_factory=list)


def dimensions(rank: int) -> str:
    return "{shape}" if rank == ANY_RANK else shape(rank)


def optional(argument: Argument) -> Argument:
    def if_present(lines: list[str]) -> list[str]:
        if len(lines) == 1 and not lines[0].startswith("if "):
            return [f"if (present({argument.name})) {lines[0]}"]
        return lines and [f"if (present({argument.name})) then", *(f"  {line}" for line in lines), "end if"]

    return replace(
        argument,
        declaration=argument.declaration.replace(" ::", ", optional ::"),
        is_optional=True,
        before=if_present(argument.before),
        after=if_present(argument.after),
        commit=if_present(argument.commit),
    )


def or_else(argument: Argument, default: str) -> Argument:
    """An optional input whose C value is otherwise `default`."""
    given = optional(argument)
    return replace(given, before=[f"c_{argument.name} = {default}", *given.before])


def fixed(expression: str) -> Argument:
    return Argument(actuals=[expression])


FROM_ONE = fixed("1_int32")


def unwanted(name: str, declared: str = "type(mfy_array)", size: str = "") -> Argument:
    return Argument(variables=[f"{declared} :: c_{name}{size}"], actuals=[f"c_{name}"])


def converted(name: str, declared: str, c_declared: str, conversion: str, size: str = "") -> Argument:
    """An input that `conversion` turns into the variable c_NAME."""
    return replace(
        unwanted(name, c_declared, size),
        name=name,
        declaration=f"{declared}, intent(in) :: {name}{size}",
        before=[conversion],
    )


def text(name: str) -> Argument:
    return converted(name, "character(*)", "character(:), allocatable", f"c_{name} = trim({name})//c_null_char")


def optional_text(name: str) -> Argument:
    return or_else(text(name), "c_null_char")


def scalar(name: str, c_declared: str = "integer(int32)") -> Argument:
    return converted(name, "class(*)", c_declared, f"call take(job, {name}, '{name}', c_{name})")


def short_list(name: str, size: str, c_declared: str = "integer(int64)", zeros: bool = False) -> Argument:
    """A few numbers of any kind. With `zeros` it is optional."""
    taken = f"call take(job, {name}, '{name}', c_{name})"
    argument = converted(name, "class(*)", f"{c_declared}, allocatable", taken, "(:)")
    if zeros:
        argument = optional(argument)
    if size:
        argument.before.append(f"call need_length(job, c_{name}, '{name}', {size})")
    return argument


def item(name: str, count: str, find: str = "") -> Argument:
    """The number, from 1, of one of the things that the C function `count` counts; with `find`, or its name."""
    taker = "take_field" if find.endswith("_field") else "take_item"
    noun = name.replace("_", " ")
    taken = f"call {taker}(job, self%handle, {name}, '{noun}', c_{name}, {count}{find and ', '}{find})"
    return converted(name, "class(*)", "integer(int64)", taken)


def handle(name: str, owner: str = "") -> Argument:
    return converted(name, f"type(mfy_{owner or name})", "type(c_ptr)", f"c_{name} = {name}%handle")


OPTIONS = or_else(handle("options"), "c_null_ptr")


def array_in(name: str, family: str, rank: int) -> Argument:
    """A view of the caller's array. Rank 2 has its columns first, and any other rank is one column."""
    view = f"c_{name} = view_of(shape({name}, int64), {{{family}_code}})"
    argument = converted(name, f"{{{family}}}, contiguous, target", "type(mfy_array)", view)
    argument.declaration += dimensions(rank)
    argument.before.append(f"if (c_{name}%rows > 0) c_{name}%data = c_loc({name})")
    return argument


def optional_array_in(name: str, family: str, rank: int) -> Argument:
    return or_else(array_in(name, family, rank), "NO_ARRAY")


def allocated(name: str, family: str, rank: int, *after: str) -> Argument:
    return Argument(name, f"{{{family}}}, allocatable, intent(out) :: {name}{dimensions(rank)}", after=list(after))


def array_out(name: str, family: str, rank: int = 1, base: str = "") -> Argument:
    copied = allocated(name, family, rank, f"call give(job, c_{name}, '{name}', {name}{base})")
    return replace(copied, variables=[f"type(mfy_array) :: c_{name}"], actuals=[f"c_{name}"])


def indices(name: str, rank: int = 1) -> Argument:
    return array_out(name, "int", rank, ", 1_int32")


def integers(name: str, rank: int = 1) -> Argument:
    return array_out(name, "int", rank, ", 0_int32")


def reals(name: str, rank: int = 1) -> Argument:
    return array_out(name, "real", rank)


def matrix(name: str) -> Argument:
    return replace(reals(name, 2), commit=[f"{name} = transpose({name})"])


def into_callers(argument: Argument, turnable: bool) -> Argument:
    """The output, but into an array that the caller owns. Any other argument stays as it is."""
    if "allocatable, intent(out)" not in argument.declaration:
        return argument
    name, copy = argument.name, f"all_{argument.name}"
    local = re.sub(r", intent\(out\)|, optional", "", argument.declaration).replace(f":: {name}", f":: {copy}")
    turn = ", is_turned" if turnable else ""
    guard = f"job%ok .and. present({name})" if argument.is_optional else "job%ok"
    placed = f"call place({copy}, {name}{turn})"
    return replace(
        argument,
        declaration=argument.declaration.replace("allocatable, intent(out)", "intent(inout)"),
        variables=[*argument.variables, local],
        after=[
            *(line.replace(f"'{name}', {name}", f"'{name}', {copy}") for line in argument.after),
            f"if ({guard}) call need_room(job, '{name}', shape({copy}, int64), shape({name}, int64){turn})",
        ],
        commit=[f"if (present({name})) {placed}" if argument.is_optional else placed],
    )


DIM = Argument(
    "dim",
    "class(*), intent(in), optional :: dim",
    is_optional=True,
    variables=["logical :: is_turned"],
    before=["call take_dim(job, is_turned, dim)"],
)


def result(declared: str, c_declared: str, initial: str, value: str, size: str = "") -> Argument:
    return replace(
        unwanted(RESULT, c_declared),
        name=RESULT,
        declaration=f"{declared} :: {RESULT}{size}",
        before=[initial],
        commit=[value],
    )


def number_result(kind: str, c_kind: str, shift: str = "") -> Argument:
    return result(f"integer({kind})", f"integer({c_kind})", "answer = 0", f"answer = int(c_answer{shift}, {kind})")


# Nodes, cells and faces are counted in 64 bits, and the few things that have names in 32.
LARGE = number_result("int64", "int64")
SMALL = number_result("int32", "int64")
CODE = number_result("int32", "int32")
POSITION = number_result("int32", "int64", " + 1")
REAL = result("real(real64)", "real(real64)", "answer = 0", "answer = c_answer")
TRUTH = result("logical", "integer(int32)", "answer = .false.", "answer = c_answer /= 0")
TEXT = result("character(:), allocatable", "type(c_ptr)", "answer = ''", "call give_text(c_answer, answer)")
POINTER = result(
    "real(real64), pointer, contiguous", "type(mfy_array)", "answer => null()", "call point(c_answer, answer)", "(:, :)"
)
# A name that is not there gives 0, as index and findloc do.
FOUND = replace(POSITION, before=[*POSITION.before, "c_answer = -1"], after=["call forgive_absence(job)"])


def made(name: str, owner: str = "") -> Argument:
    """A new handle, which takes the place of the one that the variable held."""
    return replace(
        unwanted("made", "type(c_ptr)"),
        name=name if owner else "",
        declaration=owner and f"type(mfy_{owner}), intent(inout) :: {name}",
        commit=[f"call {name}%free()", f"{name}%handle = c_made"],
    )


def made_at_first_use(maker: str) -> Argument:
    return Argument(before=[f"if (.not. c_associated(self%handle)) call note(job, {maker}(self%handle))"])
