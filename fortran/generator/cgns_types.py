"""The procedures of zones, nodes, trees and time series."""

from dataclasses import replace

from arguments import (
    ANY_RANK,
    CODE,
    FOUND,
    FROM_ONE,
    LARGE,
    OPTIONS,
    REAL,
    SMALL,
    TEXT,
    TRUTH,
    Argument,
    allocated,
    array_in,
    converted,
    dimensions,
    fixed,
    handle,
    indices,
    integers,
    item,
    made,
    optional,
    optional_text,
    or_else,
    reals,
    result,
    scalar,
    short_list,
    text,
    unwanted,
)
from mesh_types import KIND, METRES, NAME, PATH, queries, steps
from procedures import Procedure as P
from procedures import Type, with_fill

FIELD = item("field", "mfy_zone_field_count", "mfy_zone_find_field")
BOUNDARY = item("boundary", "mfy_zone_boundary_count")
CONNECTION = item("connection", "mfy_zone_connection_count")
HOLE = item("hole", "mfy_zone_hole_count")
STEP = item("step", "mfy_series_step_count")

DIRECTIONS = Argument(variables=["integer :: d"], before=["call count_directions(job, self%handle, d)"])
RIND = short_list("rind", "2*d", zeros=True)
GRID = Argument(variables=["type(zone_array) :: found"], after=["call find_grid(job, self%handle, found)"])
SOLUTION = replace(GRID, after=["call find_solution(job, self%handle, c_field, found)"])
ZONE_POINTER = Argument(
    "answer",
    "real(real64), pointer, contiguous :: answer(:, :, :, :)",
    before=["answer => null()"],
    commit=["call point_in_zone(found, answer)"],
)


def each(noun: str, index: Argument, **results: Argument) -> list[P]:
    return [P(f"{noun}_{name}", f"mfy_zone_{noun}_{name}", [index, answer]) for name, answer in results.items()]


def points(noun: str, index: Argument) -> list[P]:
    c_function = f"mfy_zone_{noun}_points"
    return [
        P(f"{noun}_location", c_function, [index, CODE, unwanted("range"), unwanted("list")]),
        P(
            f"get_{noun}_points",
            c_function,
            [index, unwanted("location", "integer(int32)"), indices("range", 2), optional(indices("list", 2))],
            "range(d, 2), the first and the last, or else list(d, points). The other is empty.",
        ),
    ]


def few(name: str, values: str, view_shape: str = "", rank: int = 1) -> Argument:
    """Integers that C has put in a small array."""
    return allocated(name, "int", rank, f"call give_few(job, {values}, [{view_shape}], '{name}', {name})")


def rind_out() -> list[Argument]:
    return [
        DIRECTIONS,
        unwanted("sizes", "integer(int64)", "(3)"),
        unwanted("rind", "integer(int64), target", "(6)"),
        few("rind", "c_rind", "2, d", 2),
    ]


def component_out(name: str, component: str) -> Argument:
    return allocated(name, "real", ANY_RANK, f"call give_component(job, found, {component}, '{name}', {name})")


def components_out(name: str) -> Argument:
    return allocated(name, "real", 4, f"call give_components(job, found, '{name}', {name})")


def block_in(name: str, location: str, rank: int, is_optional: bool = False) -> Argument:
    """An array over the zone. Only its size reaches C, so its shape is checked here."""
    argument = array_in(name, "real", rank)
    checked = f"call fit_zone(job, self%handle, {location}, c_rind, '{name}', shape({name}, int64), c_{name})"
    argument.before.append(checked)
    return or_else(argument, "NO_ARRAY") if is_optional else argument


def corners(prefix: str = "") -> list[Argument]:
    first, last = short_list(f"{prefix}first", "d"), short_list(f"{prefix}last", "d")
    return [replace(first, actuals=[]), replace(last, actuals=[f"[c_{prefix}first, c_{prefix}last]"])]


AXES = [
    GRID, component_out("x", "1_int64"),
    *(optional(component_out(a, f"{n}_int64")) for n, a in enumerate("yz", 2)),
]
COMPONENT = replace(or_else(scalar("component", "integer(int64)"), "ONLY_COMPONENT"), actuals=[])
SIZES = [unwanted("vertices", "integer(int64), target", "(3)"), unwanted("cells", "integer(int64), target", "(3)")]
NEW_FIELD = [DIRECTIONS, NAME, scalar("location"), RIND]

ZONE = [
    P(
        "create",
        "mfy_zone_new",
        [NAME, fixed("size(sizes, kind=int32)"), short_list("sizes", ""), FROM_ONE, made("self")],
        "A structured zone with so many vertices in each direction.",
        leading="",
    ),
    *queries("zone", name=TEXT, is_structured=TRUTH, length_unit=REAL),
    *queries("zone", field_count=SMALL, boundary_count=SMALL, connection_count=SMALL, hole_count=SMALL),
    P("index_dimension", "mfy_zone_sizes", [CODE, *SIZES], "The number d of index directions."),
    P(
        "get_sizes",
        "mfy_zone_sizes",
        [
            unwanted("d", "integer(int32)"),
            *SIZES,
            few("vertices", "c_vertices", "3"),
            optional(few("cells", "c_cells", "3")),
        ],
        "Three of each, with 1 for a direction that is not there.",
    ),
    P("coordinates", "", [GRID, ZONE_POINTER], "A pointer to xyz(axes, i, j, k)."),
    *with_fill(P("get_coordinates", "", [GRID, components_out("xyz")], "xyz(axes, i, j, k)")),
    *with_fill(P("get_coordinates", "", AXES, "x, y and z, each as (i, j, k), (i, j) or flat.", (1, 2, 3))),
    P("get_coordinate_rind", "mfy_zone_coordinate_shape", rind_out(), "rind(2, d): the file's low and high widths."),
    *steps("zone"),
    P("find_field", "mfy_zone_find_field", [NAME, scalar("location"), FOUND]),
    *each("field", FIELD, name=TEXT),
    *points("field", FIELD),
    P("field_values", "", [FIELD, SOLUTION, ZONE_POINTER], "A pointer to values(components, i, j, k)."),
    *with_fill(P("get_field", "", [FIELD, SOLUTION, components_out("values")], "values(components, i, j, k)")),
    *with_fill(
        P(
            "get_field",
            "",
            [FIELD, COMPONENT, SOLUTION, component_out("values", "c_component")],
            "A scalar or one component, as (i, j, k), (i, j) or flat.",
            (1, 2, 3),
        )
    ),
    P("get_field_rind", "mfy_zone_field_shape", [FIELD, *rind_out()]),
    *each("boundary", BOUNDARY, name=TEXT, kind=CODE, type_name=TEXT, family=TEXT),
    *points("boundary", BOUNDARY),
    *each("connection", CONNECTION, name=TEXT, donor=TEXT, type=CODE),
    *points("connection", CONNECTION),
    *points("connection_donor", CONNECTION),
    P("get_connection_transform", "mfy_zone_connection_transform", [CONNECTION, integers("transform")]),
    P("get_connection_interpolants", "mfy_zone_connection_interpolants", [CONNECTION, reals("weights", 2)]),
    P(
        "get_connection_periodic",
        "mfy_zone_connection_periodic",
        [CONNECTION, reals("motion", 2)],
        "motion(:, 1) is the centre, (:, 2) the angles and (:, 3) the translation. Empty unless it is periodic.",
    ),
    *each("hole", HOLE, name=TEXT),
    *points("hole", HOLE),
    P("set_coordinates", "mfy_zone_set_coordinates", [DIRECTIONS, RIND, block_in("xyz", "MFY_AT_NODES", 4)]),
    P(
        "set_coordinates",
        "mfy_zone_set_coordinate_columns",
        [
            DIRECTIONS,
            replace(RIND, comes_last=True),
            *(block_in(axis, "MFY_AT_NODES", ANY_RANK, axis != "x") for axis in "xyz"),
        ],
        "rind has 2 d widths: low i, high i, low j and so on.",
        (1, 2, 3),
    ),
    P("set_length_unit", "mfy_zone_set_length_unit", [METRES]),
    P("add_field", "mfy_zone_add_field", [*NEW_FIELD, block_in("values", "c_location", ANY_RANK)], ranks=(1, 2, 3, 4)),
    P(
        "add_boundary",
        "mfy_zone_add_boundary",
        [DIRECTIONS, NAME, KIND, optional_text("type_name"), optional_text("family"), *corners()],
    ),
    P(
        "add_connection",
        "mfy_zone_add_connection",
        [DIRECTIONS, NAME, text("donor"), *corners(), *corners("donor_"), short_list("transform", "d")],
    ),
    P(
        "set_periodic",
        "mfy_zone_set_periodic",
        [
            text("connection"),
            *(short_list(name, "3", "real(real64)", zeros=True) for name in ["centre", "angles", "translation"]),
        ],
    ),
]

NODE_RESULT = result("type(mfy_node)", "integer(int64)", "answer%id = -1", "call name_node(answer, self, c_answer)")
CHILD = optional(
    replace(
        unwanted("child", "integer(int64)"),
        name="child",
        declaration="type(mfy_node), intent(inout) :: child",
        commit=["call name_node(child, self, c_child)"],
    )
)
IS_THERE = result("logical", "integer(int64)", "answer = .false.", "answer = c_answer >= 0")
HAS = replace(IS_THERE, before=[*IS_THERE.before, "c_answer = -1"], after=FOUND.after)
RANK = unwanted("rank", "integer(int32)")
DIMENSIONS = unwanted("dimensions", "integer(int64), target", "(MFY_MAX_RANK)")
NO_DATA = fixed("MFY_EMPTY, 0_int32, [0_int64], c_null_ptr")
LABEL = text("label")


def long_text(c_function: str) -> Argument:
    given = f"call give_long_text(job, self%handle, self%id, {c_function}, answer)"
    return Argument("answer", TEXT.declaration, before=TEXT.before, after=[given])


def values_out(family: str, rank: int) -> list[Argument]:
    first, last = (short_list(name, "", zeros=True) for name in ["first", "last"])
    given = "call give_values(job, self%handle, self%id, c_first, c_last, 'values', values)"
    values = allocated("values", family, rank, given)
    return [replace(values, declaration=values.declaration.replace(" ::", ", target ::")), first, last]


def values_in(family: str, rank: int) -> list[Argument]:
    """A node's data. Those of rank 1 may be given any dimensions."""
    values = array_in("values", family, rank)
    shaped = "call shape_values(job, shape(values, int64), c_dimensions)"
    values = replace(values, actuals=["c_values%type, size(c_dimensions, kind=int32), c_dimensions, c_values%data"])
    sizes = replace(short_list("dimensions", "", zeros=True), actuals=[], comes_last=True)
    if dimensions(rank) != "(:)":
        sizes = Argument(variables=sizes.variables)
    return [values, sizes, Argument(before=[shaped])]


ONE_VALUE = replace(
    converted("values", "{number}, target", "type(c_ptr)", "c_values = c_loc(values)"),
    actuals=["{number_code}, 1_int32, [1_int64], c_values"],
)
DATA: list[tuple[list[Argument], tuple[int, ...]]] = [
    ([ONE_VALUE], ()),
    (values_in("number", 1), ()),
    (values_in("complex", 1), ()),
    (values_in("number", ANY_RANK), (2, 3)),
]
LINK = [optional_text("file"), PATH]
DIMENSIONAL = Argument(
    "values",
    "real(real64), allocatable, intent(out) :: values(:)",
    after=["call give_dimensional(job, self%handle, self%id, values)"],
)

NODE = [
    P("at", "mfy_tree_find", [PATH, NODE_RESULT], "The node at a path, which starts here or with a slash."),
    P("has", "mfy_tree_find", [PATH, HAS]),
    P("parent", "mfy_tree_parent", [NODE_RESULT]),
    P("in_force", "mfy_tree_in_force", [LABEL, NODE_RESULT]),
    P("name", "mfy_tree_name", [TEXT]),
    P("label", "mfy_tree_label", [TEXT]),
    P("path", "", [long_text("mfy_tree_path")]),
    P("data_type", "mfy_tree_type", [CODE]),
    P("value_count", "mfy_tree_value_count", [LARGE]),
    P("get_dimensions", "mfy_tree_dimensions", [RANK, DIMENSIONS, few("dimensions", "c_dimensions", "int(c_rank)")]),
    P("link_file", "mfy_tree_link", [TEXT, unwanted("path", "type(c_ptr)")]),
    P("link_path", "mfy_tree_link", [unwanted("file", "type(c_ptr)"), TEXT], "Empty unless the node is a link."),
    P("text", "", [long_text("mfy_tree_read_text")]),
    *with_fill(
        P(
            "get_values",
            "",
            values_out("number", ANY_RANK),
            "All, or from first to last in each dimension. Rank 1 takes a node of any rank.",
            (1, 2, 3),
        )
    ),
    P("get_values", "", values_out("complex", 1)),
    P("get_dimensional_values", "", [DIMENSIONAL]),
    P("add", "mfy_tree_add", [NAME, LABEL, NO_DATA, CHILD], "A blank name gives the standard's, or a numbered one."),
    P("add", "mfy_tree_add_text", [NAME, LABEL, text("values"), CHILD]),
    *(P("add", "mfy_tree_add", [NAME, LABEL, *data, CHILD], ranks=ranks) for data, ranks in DATA),
    P("set", "mfy_tree_set_text", [text("values")]),
    *(P("set", "mfy_tree_set", data, ranks=ranks) for data, ranks in DATA),
    P("clear", "mfy_tree_set", [NO_DATA], "Removes the node's data."),
    P("add_link", "mfy_tree_add_link", [NAME, *LINK, CHILD]),
    P("set_link", "mfy_tree_set_link", LINK),
    P("rename", "mfy_tree_rename", [NAME]),
    P("delete", "mfy_tree_delete", []),
    P("read_mesh", "mfy_tree_read_mesh", [OPTIONS, made("mesh", "mesh")]),
    P("read_zone", "mfy_tree_read_zone", [OPTIONS, made("zone", "zone")]),
    P("add_mesh", "mfy_tree_add_mesh", [NAME, handle("mesh"), OPTIONS, CHILD], "Adds a zone to this base."),
    P("add_zone", "mfy_tree_add_zone", [handle("zone"), OPTIONS, CHILD]),
    P("set_zone_fields", "mfy_tree_set_zone_fields", [handle("zone"), OPTIONS], "Writes the fields into this Zone_t."),
]

TREE = [
    P("open", "mfy_tree_open", [PATH, OPTIONS, made("self")], leading=""),
    P("create", "mfy_tree_new", [OPTIONS, made("self")], leading=""),
    P("save", "mfy_tree_save", [PATH, OPTIONS]),
    P("container", "mfy_tree_container", [TEXT]),
    P("check", "mfy_tree_check", [made("report", "report")]),
]

MOMENT = [scalar("time", "real(real64)"), scalar("iteration", "integer(int64)")]

SERIES = [
    P("create", "mfy_series_create", [PATH, OPTIONS, made("self")], leading=""),
    P("resume", "mfy_series_resume", [PATH, OPTIONS, made("self")], leading=""),
    P("write", "mfy_series_write_mesh", [handle("mesh"), *MOMENT]),
    P("write", "mfy_series_write_tree", [handle("tree"), *MOMENT]),
    *queries("series", step_count=SMALL),
    P("step_time", "mfy_series_step", [STEP, REAL, unwanted("iteration", "integer(int64)")]),
    P("step_iteration", "mfy_series_step", [STEP, unwanted("time", "real(real64)"), LARGE]),
    P("truncate", "mfy_series_truncate", [scalar("count", "integer(int64)")]),
]

TYPES = [
    Type("zone", "One zone of a CGNS file. An array that was read with its rind starts below 1.", ZONE),
    Type(
        "node",
        "A node of a CGNS tree. It needs no freeing, and lasts until it is deleted or its tree is freed.",
        NODE,
        components=["type(c_ptr) :: handle = c_null_ptr", "integer(int64) :: id = MFY_TREE_ROOT"],
        leading="self%handle, self%id",
        bindings=["procedure :: exists => node_exists", "procedure :: get_children => node_get_children"],
    ),
    Type("tree", "A CGNS file as a tree of nodes. It is its own root node.", TREE, parent="node", components=[]),
    Type("series", "A time series that is being written, as CGNS or as .pvd.", SERIES),
]
