"""The module meshferry_c: an interface for each function of the header."""

import re

from header import Function, Header, Parameter
from layout import indented, part, source

NUMBERS = {
    "int32_t": "integer(c_int32_t)",
    "mfy_status": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "float": "real(c_float)",
    "double": "real(c_double)",
}
# C does not say whether a pointer is to one value or to several. These outputs have several.
ARRAY_OUTPUTS = {"to", "vertices", "cells", "sizes", "rind", "dimensions"}
# Buffers that are NULL in a call that asks for their size.
NULLABLE = {("mfy_tree_children", "children"), ("mfy_tree_path", "path"), ("mfy_tree_read_text", "text")}


def declaration(function: Function, parameter: Parameter) -> str:
    name, c_type = parameter.name, parameter.c_type
    is_input = c_type.startswith("const ")
    base = re.sub(r"^const | ?\*+$", "", c_type)
    intent = "intent(in)" if is_input else "intent(inout)"
    if c_type.endswith("**"):
        return f"type(c_ptr), intent(inout) :: {name}"
    if c_type in NUMBERS:
        return f"{NUMBERS[c_type]}, value :: {name}"
    if c_type == "mfy_progress_callback":
        return f"type(c_funptr), value :: {name}"
    if base == "mfy_array":
        return f"type(mfy_array), {intent} :: {name}"
    if base == "void" or base.startswith("mfy_") or (function.name, name) in NULLABLE:
        return f"type(c_ptr), value :: {name}"
    if base == "char":
        return f"character(kind=c_char), {intent} :: {name}(*)"
    return f"{NUMBERS[base]}, {intent} :: {name}{'(*)' if is_input or name in ARRAY_OUTPUTS else ''}"


def interface(function: Function) -> list[str]:
    names = ", ".join(parameter.name for parameter in function.parameters)
    result = "type(c_ptr)" if function.result.endswith("*") else NUMBERS[function.result]
    declarations = [declaration(function, parameter) for parameter in function.parameters]
    return [
        f'function {function.name}({names}) bind(C, name="{function.name}")',
        *indented(["import", *declarations, f"{result} :: {function.name}"]),
        "end function",
        "",
    ]


def interface_source(header: Header) -> str:
    return source(
        part("meshferry_c.f90.in"),
        constants=[f"integer(c_int32_t), parameter :: {name} = {value}" for name, value in header.constants],
        interfaces=[line for function in header.functions for line in interface(function)][:-1],
    )
