"""Writes the two Fortran sources. Run `python3 fortran/generator`; with --check it fails if one is stale."""

import argparse
import re
import sys
from pathlib import Path

from header import read_header
from interfaces import interface_source
from module import module_source

FORTRAN = Path(__file__).resolve().parent.parent

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is stale")
only_check = parser.parse_args().check

header = read_header(FORTRAN.parent / "include" / "meshferry.h")
module = module_source()
# Fortran takes a column of integers as an array section.
words = {*re.findall(r"\w+", module), "mfy_copy_column_i32", "mfy_copy_column_i64"}
if unreached := [function.name for function in header.functions if function.name not in words]:
    sys.exit(f"the module meshferry does not reach {', '.join(unreached)}; add it to a table in fortran/generator")

for name, text in [("meshferry_c.f90", interface_source(header)), ("meshferry.f90", module)]:
    path = FORTRAN / name
    if not only_check:
        path.write_text(text)
    elif path.read_text() != text:
        sys.exit(f"{path} is stale; run python3 fortran/generator")
