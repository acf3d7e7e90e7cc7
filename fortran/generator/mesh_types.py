"""The procedures of options, meshes, builders, tables and reports, and those of no type."""

from dataclasses import replace

from arguments import (
    ANY_RANK,
    CODE,
    FOUND,
    FROM_ONE,
    LARGE,
    OPTIONS,
    POINTER,
    POSITION,
    REAL,
    SMALL,
    TEXT,
    Argument,
    allocated,
    array_in,
    converted,
    fixed,
    indices,
    integers,
    item,
    made,
    made_at_first_use,
    matrix,
    number_result,
    optional,
    optional_array_in,
    optional_text,
    or_else,
    reals,
    scalar,
    text,
    unwanted,
)
from procedures import Procedure as P
from procedures import Type, with_fill
from settings import SETTINGS

PATCH = item("patch", "mfy_mesh_patch_count", "mfy_mesh_find_patch")
REGION = item("region", "mfy_mesh_region_count", "mfy_mesh_find_region")
NODE_SET = item("node_set", "mfy_mesh_node_set_count", "mfy_mesh_find_node_set")
PERIODIC = item("periodic", "mfy_mesh_periodic_count")
FIELD = item("field", "mfy_mesh_field_count", "mfy_mesh_find_field")
COLUMN = item("column", "mfy_table_column_count", "mfy_table_find_column")
FINDING = item("finding", "mfy_report_finding_count")
NAME, PATH, KIND, ID = text("name"), text("path"), scalar("kind"), scalar("id", "integer(int64)")
METRES = scalar("metres", "real(real64)")
OFFSETS, NO_ARRAY = array_in("offsets", "int", 1), fixed("NO_ARRAY")


def column_of(name: str, column: str) -> Argument:
    return allocated(name, "real", 1, f"call give_column(job, c_all, {column}, '{name}', {name})")


def each(owner: str, index: Argument, **results: Argument) -> list[P]:
    return [P(f"{owner}_{name}", f"mfy_{owner}_{name}", [index, answer]) for name, answer in results.items()]


def queries(owner: str, **results: Argument) -> list[P]:
    return [P(name, f"mfy_{owner}_{name}", [answer]) for name, answer in results.items()]


def steps(owner: str) -> list[P]:
    return [
        P("get_times", f"mfy_{owner}_steps", [reals("times"), unwanted("iterations")], "NaN where there is none."),
        P("get_iterations", f"mfy_{owner}_steps", [unwanted("times"), integers("iterations")], "-1 for none."),
    ]


AXES = [
    unwanted("all"), column_of("x", "1_int64"),
    *(optional(column_of(a, f"{n}_int64")) for n, a in enumerate("yz", 2)),
]
LETTERS = Argument(
    "letters",
    "character, allocatable, intent(out) :: letters(:)",
    after=["call give_letters(job, c_all, letters)"],
)
GEOMETRY = [reals("area_vectors", 2), optional(reals("centroids", 2))]
ANCESTRY = [indices("parents"), optional(indices("offsets")), optional(indices("children"))]
ROW_COUNT = replace(POINTER, declaration=LARGE.declaration, before=LARGE.before, commit=["answer = c_answer%rows"])
WIDTH = replace(ROW_COUNT, declaration=CODE.declaration, commit=["answer = c_answer%columns"])

MESH = [
    P("read", "mfy_read", [PATH, OPTIONS, made("self")], leading=""),
    P("write", "mfy_write", [PATH, OPTIONS]),
    P("check", "mfy_mesh_check", [made("report", "report")]),
    P("read_fields", "mfy_mesh_read_fields", [PATH, OPTIONS]),
    *queries("mesh", format=TEXT, length_unit=REAL, cell_dimension=CODE, space_dimension=CODE),
    *queries("mesh", node_count=LARGE, cell_count=LARGE, face_count=LARGE, interior_face_count=LARGE),
    *queries("mesh", patch_count=SMALL, region_count=SMALL, node_set_count=SMALL, periodic_count=SMALL),
    *queries("mesh", field_count=SMALL, current_step=POSITION),
    P("coordinates", "mfy_mesh_coordinates", [POINTER], "A pointer to xyz(axes, nodes)."),
    *with_fill(P("get_coordinates", "mfy_mesh_coordinates", [reals("xyz", 2)], "xyz(axes, nodes)"), True),
    *with_fill(P("get_coordinates", "mfy_mesh_coordinates", AXES, "x(nodes), y(nodes), z(nodes)")),
    P("get_cell_type_counts", "mfy_mesh_cell_type_counts", [integers("types"), integers("counts")]),
    P(
        "cell_count_of_type",
        "mfy_mesh_cells_of_type",
        [scalar("cell_type"), unwanted("ids"), ROW_COUNT],
        "For a type of fixed width.",
    ),
    P(
        "get_cells",
        "mfy_mesh_cells_of_type",
        [scalar("cell_type"), optional(indices("ids")), indices("nodes", 2)],
        "nodes(nodes per cell, cells of the type), and each cell's number in the mesh.",
    ),
    with_fill(
        P("get_cells", "mfy_mesh_cells_of_type", [scalar("cell_type"), unwanted("ids"), indices("nodes", 2)]), True
    )[1],
    *with_fill(
        P(
            "get_mixed_cells",
            "mfy_mesh_cells",
            [integers("types"), indices("offsets"), indices("nodes")],
            "Cell i has nodes(offsets(i):offsets(i + 1) - 1).",
        )
    ),
    *with_fill(P("get_face_nodes", "mfy_mesh_faces", [indices("offsets"), indices("nodes"), unwanted("cells")])),
    *with_fill(
        P(
            "get_face_cells",
            "mfy_mesh_faces",
            [unwanted("offsets"), unwanted("nodes"), indices("cells", 2)],
            "cells(2, faces): the owner, and the neighbour or 0.",
        ),
        True,
    ),
    *with_fill(P("get_cell_faces", "mfy_mesh_cell_faces", [indices("offsets"), indices("faces")])),
    *with_fill(P("get_cell_geometry", "mfy_mesh_cell_geometry", [reals("volumes"), GEOMETRY[1]])),
    *with_fill(P("get_face_geometry", "mfy_mesh_face_geometry", GEOMETRY)),
    *(P(f"find_{what}", f"mfy_mesh_find_{what}", [NAME, FOUND]) for what in ["patch", "region", "node_set"]),
    *each("patch", PATCH, name=TEXT, id=LARGE, kind=CODE, type_name=TEXT, type_code=LARGE, family=TEXT),
    *each("patch", PATCH, face_count=LARGE),
    *with_fill(P("get_patch_nodes", "mfy_patch_nodes", [PATCH, indices("offsets"), indices("nodes")])),
    *with_fill(P("get_patch_faces", "mfy_patch_faces", [PATCH, indices("faces")], "0 for a face of no cell.")),
    P("set_patch_name", "mfy_patch_set_name", [PATCH, NAME]),
    P("set_patch_kind", "mfy_patch_set_kind", [PATCH, KIND]),
    P("set_region_name", "mfy_region_set_name", [REGION, NAME]),
    P("set_region_kind", "mfy_region_set_kind", [REGION, KIND]),
    *each("region", REGION, name=TEXT, id=LARGE, kind=CODE, type_name=TEXT),
    P("region_cell_count", "mfy_region_cells", [REGION, ROW_COUNT]),
    *with_fill(P("get_region_cells", "mfy_region_cells", [REGION, indices("cells")])),
    *SETTINGS,
    *each("node_set", NODE_SET, name=TEXT),
    P("get_node_set_nodes", "mfy_node_set_nodes", [NODE_SET, indices("nodes")]),
    *each("periodic", PERIODIC, patch=POSITION, shadow=POSITION),
    P("get_periodic_faces", "mfy_periodic_faces", [PERIODIC, indices("faces", 2)]),
    P("get_periodic_nodes", "mfy_periodic_nodes", [PERIODIC, indices("nodes", 2)]),
    P(
        "get_periodic_transform",
        "mfy_periodic_transform",
        [PERIODIC, matrix("transform")],
        "x goes to matmul(transform(:, 1:3), x) + transform(:, 4).",
    ),
    P("get_cell_tree", "mfy_mesh_cell_tree", ANCESTRY),
    P("get_face_tree", "mfy_mesh_face_tree", ANCESTRY),
    P("get_overlap_faces", "mfy_mesh_overlaps", [indices("faces", 2), unwanted("vectors"), unwanted("centroids")]),
    P("get_overlap_geometry", "mfy_mesh_overlaps", [unwanted("faces"), *GEOMETRY]),
    P("get_edges", "mfy_mesh_edges", [indices("nodes", 2)]),
    P("get_face_locations", "mfy_mesh_face_locations", [unwanted("all"), LETTERS]),
    P("get_transform", "mfy_mesh_transform", [matrix("transform")], "As get_periodic_transform."),
    *steps("mesh"),
    P("find_field", "mfy_mesh_find_field", [NAME, scalar("location"), FOUND]),
    *each("field", FIELD, name=TEXT, standard_name=TEXT, function=TEXT, location=CODE),
    P("field_component_count", "mfy_field_values", [FIELD, unwanted("ids"), WIDTH]),
    P("field_values", "mfy_field_values", [FIELD, unwanted("ids"), POINTER], "A pointer to (components, rows)."),
    *with_fill(
        P(
            "get_field",
            "mfy_field_values",
            [FIELD, unwanted("ids"), reals("values", ANY_RANK)],
            "values(rows) or values(components, rows)",
            (1, 2),
        )
    ),
    P("get_field_ids", "mfy_field_values", [FIELD, indices("ids"), unwanted("values")], "Empty if it covers all."),
    P(
        "add_field",
        "mfy_mesh_add_field",
        [NAME, scalar("location"), FROM_ONE, NO_ARRAY, array_in("values", "number", ANY_RANK)],
        ranks=(1, 2),
    ),
    P(
        "add_field",
        "mfy_mesh_add_field",
        [
            NAME,
            scalar("location"),
            FROM_ONE,
            replace(array_in("ids", "int", 1), comes_last=True),
            array_in("values", "real", ANY_RANK),
        ],
        ranks=(1, 2),
    ),
]

FLAT_NODES, NODES, FACE_CELLS = array_in("nodes", "int", 1), array_in("nodes", "int", 2), array_in("cells", "int", 2)

BUILDER = [
    P("create", "mfy_builder_new", [scalar("cell_dimension"), FROM_ONE, made("self")], leading=""),
    P("set_coordinates", "mfy_builder_set_coordinates", [array_in("xyz", "real", 2)]),
    P(
        "set_coordinates",
        "mfy_builder_set_coordinate_columns",
        [array_in("x", "real", 1), *(optional_array_in(axis, "real", 1) for axis in "yz")],
    ),
    P("set_length_unit", "mfy_builder_set_length_unit", [METRES]),
    P("add_cells", "mfy_builder_add_cells", [scalar("cell_type"), NODES]),
    P("add_mixed_cells", "mfy_builder_add_mixed_cells", [array_in("types", "int", 1), OFFSETS, FLAT_NODES]),
    P("add_faces", "mfy_builder_add_faces", [NO_ARRAY, NODES, FACE_CELLS], "cells(2, faces), with 0 for none."),
    P("add_faces", "mfy_builder_add_faces", [OFFSETS, FLAT_NODES, FACE_CELLS]),
    P("add_patch", "mfy_builder_add_patch", [NAME, ID, KIND, NO_ARRAY, NODES]),
    P("add_patch", "mfy_builder_add_patch", [NAME, ID, KIND, OFFSETS, FLAT_NODES]),
    P("add_patch_faces", "mfy_builder_add_patch_faces", [NAME, ID, KIND, array_in("faces", "int", 1)]),
    P("add_region", "mfy_builder_add_region", [NAME, ID, array_in("cells", "int", 1)]),
    P("add_node_set", "mfy_builder_add_node_set", [NAME, FLAT_NODES]),
    P(
        "set_patch_type",
        "mfy_builder_set_patch_type",
        [NAME, optional_text("type_name"), or_else(scalar("type_code", "integer(int64)"), "0")],
    ),
    P(
        "set_region_type",
        "mfy_builder_set_region_type",
        [NAME, optional_text("type_name"), or_else(KIND, "MFY_PATCH_UNSPECIFIED")],
    ),
    P("add_periodic", "mfy_builder_add_periodic", [text("patch"), text("shadow")]),
    P("finish", "mfy_builder_finish", [OPTIONS, made("mesh", "mesh")]),
]

TABLE = [
    P("read", "mfy_table_read", [PATH, OPTIONS, made("self")], leading=""),
    P("write", "mfy_table_write", [PATH, OPTIONS]),
    P("row_count", "mfy_table_values", [ROW_COUNT]),
    *queries("table", column_count=SMALL),
    P("find_column", "mfy_table_find_column", [NAME, FOUND]),
    P("column_name", "mfy_table_column_name", [COLUMN, TEXT]),
    P("column_function", "mfy_table_column_function", [COLUMN, TEXT]),
    P("values", "mfy_table_values", [POINTER], "A pointer to (columns, rows), until a column is added."),
    P("get_values", "mfy_table_values", [reals("values", 2)], "values(columns, rows)"),
    *with_fill(
        P(
            "get_column",
            "mfy_table_values",
            [replace(COLUMN, actuals=[]), unwanted("all"), column_of("values", "c_column + 1")],
        )
    ),
    P(
        "add_column",
        "mfy_table_add_column",
        [made_at_first_use("mfy_table_new"), NAME, optional_text("function"), array_in("values", "number", 1)],
    ),
]

SEVERITY, PLACE, MESSAGE = (
    unwanted("severity", "integer(int32)"),
    unwanted("place", "type(c_ptr)"),
    unwanted("message", "type(c_ptr)"),
)

MEASURE = item("measure", "mfy_report_measure_count", "mfy_report_find_measure")
NUMBERS = {name: unwanted(name, "real(real64)") for name in ["least", "mean", "greatest"]}
CELL = number_result("int64", "int64", " + 1")

REPORT = [
    P("check", "mfy_check", [PATH, OPTIONS, made("self")], "Checks a file.", leading=""),
    *queries("report", finding_count=SMALL, error_count=SMALL, measure_count=SMALL),
    P("severity", "mfy_report_finding", [FINDING, CODE, PLACE, MESSAGE]),
    P("place", "mfy_report_finding", [FINDING, SEVERITY, TEXT, MESSAGE]),
    P("message", "mfy_report_finding", [FINDING, SEVERITY, PLACE, TEXT]),
    P("fault", "mfy_report_finding_fault", [FINDING, TEXT]),
    P("location", "mfy_report_finding_items", [FINDING, CODE, unwanted("ids")], "That of the items, or -1."),
    P("get_items", "mfy_report_finding_items", [FINDING, unwanted("location", "integer(int32)"), indices("ids")]),
    P("find_measure", "mfy_report_find_measure", [NAME, FOUND]),
    P("measure_name", "mfy_report_measure_name", [MEASURE, TEXT]),
    *(
        P(wanted, "mfy_report_measure_range", [MEASURE, *(REAL if at == wanted else NUMBERS[at] for at in NUMBERS)])
        for wanted in NUMBERS
    ),
    P("worst_cell", "mfy_report_measure_worst", [MEASURE, CELL, unwanted("position")]),
    P("get_worst_position", "mfy_report_measure_worst", [MEASURE, unwanted("cell", "integer(int64)"), reals("xyz")]),
    P("get_histogram", "mfy_report_measure_histogram", [MEASURE, reals("edges"), integers("counts")]),
]

TYPES = [
    Type(
        "options",
        "Settings for reading, writing and building.",
        [P("set", "mfy_options_set", [made_at_first_use("mfy_options_new"), text("key"), text("value")])],
        bindings=["procedure :: set_progress => options_set_progress"],
    ),
    Type("report", "What a check found. A measure is given by its number or its name.", REPORT),
    Type("mesh", "A mesh. A patch, region, node set or field is given by its number or its name.", MESH),
    Type("builder", "A mesh under construction.", BUILDER),
    Type("table", "Named columns of numbers. A column is given by its number or its name.", TABLE),
]

WARNING = converted("warning", "class(*)", "integer(int64)", "call take_warning(job, warning, c_warning)")

# The module imports C's functions of the same names with c_ in front.
FREE = [
    P("mfy_version", "", [replace(TEXT, before=[*TEXT.before, "c_answer = c_version()"])]),
    P("mfy_last_warning_count", "c_last_warning_count", [SMALL]),
    P("mfy_last_warning", "c_last_warning", [WARNING, TEXT]),
    P("mfy_patch_kind_name", "c_patch_kind_name", [KIND, TEXT]),
    P("mfy_cell_type_name", "c_cell_type_name", [scalar("cell_type"), TEXT]),
    P("mfy_cell_type_node_count", "c_cell_type_node_count", [scalar("cell_type"), CODE]),
]
