"""The constants and functions of meshferry.h, as cbindgen lays it out."""

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Parameter:
    c_type: str
    name: str


@dataclass
class Function:
    result: str
    name: str
    parameters: list[Parameter]


@dataclass
class Header:
    constants: list[tuple[str, str]]
    functions: list[Function]


def split_declaration(text: str) -> tuple[str, str]:
    match = re.fullmatch(r"(.*?) ?(\w+)", " ".join(text.split()))
    if match is None:
        raise ValueError(f"not a declaration: {text}")
    return match[1].replace("struct ", ""), match[2]


def read_header(path: Path) -> Header:
    text = re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.DOTALL)
    functions = []
    for head, listed in re.findall(r"^(?!typedef)(\w[\w *]*)\(([^)]*)\);", text, flags=re.MULTILINE):
        parameters = [Parameter(*split_declaration(each)) for each in listed.split(",") if each != "void"]
        functions.append(Function(*split_declaration(head), parameters))
    return Header(re.findall(r"^#define (MFY_\w+) (.+)$", text, flags=re.MULTILINE), functions)
