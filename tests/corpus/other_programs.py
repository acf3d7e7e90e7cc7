"""other_programs.py MESHFERRY CORPUS: other programs read our conversions of each 3D mesh of a corpus.

CORPUS is a folder with a manifest.json. A program accepts a file if it ends without an error and, where it counts
cells, finds as many as we do. VTK_PYTHON names a Python that has VTK.

It fails if a program rejects a file or accepts none, or if a conversion is refused for any reason but the documented
limit of polyhedra=split.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import meshio

MESHFERRY, CORPUS = (Path(argument).resolve() for argument in sys.argv[1:3])
COUNT_WITH_VTK = """
from vtkmodules.vtkIOCGNSReader import vtkCGNSReader
reader = vtkCGNSReader()
reader.SetFileName("ours.cgns")
reader.UpdateInformation()
reader.EnableAllBases()
reader.Update()
print("cells:", reader.GetOutput().GetNumberOfCells())
"""


def run(*command):
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ, "PWD": os.getcwd()}
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False, env=environment)
    if done.returncode:
        raise ValueError((done.stdout + done.stderr).strip()[-300:])
    return done.stdout + done.stderr


def cells_in(printed):
    if errors := re.findall(r"ERROR.*", printed):
        raise ValueError(errors[0])
    return int(re.search(r"cells: *(\d+)", printed)[1])


def openfoam():
    Path("system").mkdir()
    for name, entries in [
        ("controlDict", "deltaT 1; writeInterval 1; writePrecision 17;"),
        ("fvSchemes", "gradSchemes {} divSchemes {} laplacianSchemes {}"),
        ("fvSolution", ""),
    ]:
        header = f"FoamFile {{ version 2.0; format ascii; class dictionary; object {name}; }}"
        Path("system", name).write_text(f"{header}\n{entries}\n")
    if "run foamUpgradeCyclics" in run("fluent3DMeshToFoam", "ours.msh"):
        run("foamUpgradeCyclics", "-constant")
    return cells_in(run("checkMesh", "-noTopology"))


def cgnscheck():
    if errors := re.findall(r"ERROR.*", run("cgnscheck", "-w0", "ours.cgns")):
        raise ValueError(errors[0])


def vtk():
    return cells_in(run(os.environ["VTK_PYTHON"], "-c", COUNT_WITH_VTK))


def with_meshio():
    return sum(len(block) for block in meshio.read("ours.lb8.ugrid").cells if block.dim == 3)


# Without an option, a CGNS file would be copied as it is.
JUDGES = [
    ("ours.msh", ["grid_only=true", "order=1"], {"OpenFOAM": openfoam}),
    ("ours.cgns", ["cgns_version=3.3"], {"cgnscheck": cgnscheck, "VTK": vtk}),
    ("ours.lb8.ugrid", ["order=1", "polyhedra=split"], {"meshio": with_meshio}),
]


def is_expected(refusal, writing):
    """A polyhedron is split about one point, so it must have a point that sees all of it."""
    limit = r": cannot split cell \d+: no point inside it sees all of its faces$"
    return "polyhedra=split" in writing and re.search(limit, str(refusal)) is not None


def judge(case, tally):
    reading = [f"{key}={value}" for key, value in case.get("options", {}).items()]
    for name, writing, programs in JUDGES:
        try:
            run(MESHFERRY, "convert", CORPUS / case["file"], name, *(f"--set={one}" for one in reading + writing))
        except ValueError as refusal:
            print(f"{case['file']}: not converted to {name}: {refusal}", flush=True)
            tally[f"{name} {'cannot be split' if is_expected(refusal, writing) else 'refused'}"] += 1
            continue
        cells = int(re.search(r'"cells": (\d+)', run(MESHFERRY, "info", "--json", name))[1])
        for program, count in programs.items():
            try:
                if (found := count()) not in (None, cells):
                    raise ValueError(f"{found} cells, not {cells}")
                tally[f"{program} accepts"] += 1
            except ValueError as complaint:
                print(f"{case['file']}: {program} rejects it: {complaint}", flush=True)
                tally[f"{program} rejects"] += 1


def main():
    tally = Counter()
    for case in json.loads((CORPUS / "manifest.json").read_text()):
        if case.get("expect", {}).get("cell_dim") == 3 and "counts_only" not in case:
            with tempfile.TemporaryDirectory() as folder:
                os.chdir(folder)
                judge(case, tally)
    print(", ".join(f"{outcome} {count}" for outcome, count in sorted(tally.items())))
    if not tally:
        sys.exit(f"failed: the manifest of {CORPUS} lists no 3D mesh")
    faults = [outcome for outcome in sorted(tally) if outcome.endswith(("rejects", "refused"))]
    programs = (program for *_, judges in JUDGES for program in judges)
    faults += [f"{program} accepts nothing" for program in programs if not tally[f"{program} accepts"]]
    if faults:
        sys.exit(f"failed: {', '.join(faults)}")


main()
