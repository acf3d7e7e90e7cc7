"""time_peer.py vtk|meshio|meshioplusplus FILE: like the other timers, without the time that imports take."""

import re
import sys
import time
from importlib import import_module
from pathlib import Path
from typing import Any


def with_vtk(module: Any, path: str) -> int:
    reader = module.vtkFLUENTReader()
    reader.SetFileName(path)
    reader.UpdateInformation()
    # Otherwise it makes cells of the faces too.
    selection = reader.GetZoneSectionSelection()
    for index in range(selection.GetNumberOfArrays()):
        if not selection.GetArrayName(index).endswith(":fluid"):
            selection.DisableArray(selection.GetArrayName(index))
    reader.Update()
    return int(reader.GetOutput().GetNumberOfCells())


def with_meshio(module: Any, path: str) -> int:
    return sum(len(block.data) for block in module.read(path).cells if block.type not in ("triangle", "quad"))


peer, mesh = sys.argv[1:]
imported = import_module("vtkmodules.vtkIOGeometry" if peer == "vtk" else peer)
start = time.perf_counter()
cells = (with_vtk if peer == "vtk" else with_meshio)(imported, mesh)
seconds = time.perf_counter() - start
print(seconds, int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024, cells)
