"""The procedures of a mesh's settings. The optional arguments patch and region say whose are meant."""

from arguments import CODE, REAL, SMALL, TEXT, Argument, array_in, converted, item, optional, reals, scalar, text
from procedures import Procedure as P
from procedures import with_fill


def owner(name: str) -> Argument:
    given = item(name, f"mfy_mesh_{name}_count", f"mfy_mesh_find_{name}")
    lines = [*given.before, f"c_scope = MFY_OF_{name.upper()}", f"c_index = c_{name}"]
    return optional(Argument(name, given.declaration, variables=given.variables, before=lines))


SCOPE = [
    Argument(
        variables=["integer(int32) :: c_scope", "integer(int64) :: c_index"],
        before=[
            "c_scope = MFY_OF_MESH",
            "c_index = 0",
            "if (present(patch) .and. present(region)) call refuse(job, 'give patch or region, not both')",
        ],
        actuals=["c_scope", "c_index"],
    ),
    owner("patch"),
    owner("region"),
]
NAMED = [*SCOPE, text("name")]
COUNTED = Argument(
    variables=["integer(int64) :: c_count"],
    before=["c_count = 0", "if (job%ok) call note(job, mfy_setting_count(self%handle, c_scope, c_index, c_count))"],
)
SETTING = converted(
    "setting", "class(*)", "integer(int64)", "call take_position(job, setting, 'setting', c_count, c_setting)"
)

SETTINGS = [
    P("setting_count", "mfy_setting_count", [*SCOPE, SMALL], "Of patch= or region=, or else of the whole mesh."),
    P("setting_name", "mfy_setting_name", [*SCOPE, COUNTED, SETTING, TEXT]),
    P("setting_kind", "mfy_setting_kind", [*NAMED, CODE]),
    P("setting_number", "mfy_setting_number", [*NAMED, REAL]),
    P("setting_text", "mfy_setting_text", [*NAMED, TEXT]),
    *with_fill(P("get_setting_values", "mfy_setting_values", [*NAMED, reals("values")])),
    P("set_setting_number", "mfy_setting_set_number", [*NAMED, scalar("number", "real(real64)")]),
    P("set_setting_values", "mfy_setting_set_values", [*NAMED, array_in("values", "real", 1)]),
    P("set_setting_text", "mfy_setting_set_text", [*NAMED, text("text")]),
]
