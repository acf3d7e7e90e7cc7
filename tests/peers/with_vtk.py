"""with_vtk.py FILE: what VTK makes of a .vtu or .vtm file, or of each step of a .pvd or CGNS file, as JSON."""

import json
import math
import sys
from pathlib import Path
from xml.etree import ElementTree

from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOCGNSReader import vtkCGNSReader
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader, vtkXMLUnstructuredGridReader


def arrays(data):
    found = (data.GetArray(index) for index in range(data.GetNumberOfArrays()))
    values = {array.GetName(): map(array.GetValue, range(array.GetNumberOfValues())) for array in found if array}
    return {name: [None if math.isnan(value) else value for value in own] for name, own in values.items()}


def describe(grid):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    measured = arrays(sizes.GetOutput().GetCellData())
    cells = range(grid.GetNumberOfCells())
    return {
        "points": [value for point in range(grid.GetNumberOfPoints()) for value in grid.GetPoint(point)],
        "types": [grid.GetCellType(cell) for cell in cells],
        "sizes": [sum(measured[name][cell] for name in ("Length", "Area", "Volume")) for cell in cells],
        "point_data": arrays(grid.GetPointData()),
        "cell_data": arrays(grid.GetCellData()),
    }


def zones(output):
    iterator = output.NewIterator()
    while not iterator.IsDoneWithTraversal():
        yield describe(iterator.GetCurrentDataObject())
        iterator.GoToNextItem()


def cgns_steps(path):
    reader = vtkCGNSReader()
    reader.SetFileName(path)
    reader.UpdateInformation()
    reader.EnableAllBases()
    reader.EnableAllCellArrays()
    reader.EnableAllPointArrays()
    for time in reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS()) or [0.0]:
        reader.UpdateTimeStep(time)
        yield {"time": time, "zones": list(zones(reader.GetOutput()))}


def describe_unstructured(grid):
    points = grid.GetCells().GetConnectivityArray() if grid.GetNumberOfCells() else None
    connectivity = [points.GetValue(at) for at in range(points.GetNumberOfValues())] if points else []
    return describe(grid) | {"field_data": arrays(grid.GetFieldData()), "connectivity": connectivity}


def vtu_steps(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    yield {"time": 0.0, "zones": [describe_unstructured(grid)]}


def vtm_steps(path, time=0.0):
    reader = vtkXMLMultiBlockDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    blocks, iterator = [], reader.GetOutput().NewIterator()
    while not iterator.IsDoneWithTraversal():
        name = iterator.GetCurrentMetaData().Get(reader.GetOutput().NAME())
        blocks.append(describe_unstructured(iterator.GetCurrentDataObject()) | {"name": name})
        iterator.GoToNextItem()
    yield {"time": time, "zones": blocks}


def pvd_steps(path):
    """The reader of these is ParaView's own, and not in VTK."""
    for step in ElementTree.parse(path).iterfind("Collection/DataSet"):
        yield from vtm_steps(Path(path).parent / step.get("file"), float(step.get("timestep")))


messages = vtkStringOutputWindow()
vtkOutputWindow.SetInstance(messages)
readers = {".vtu": vtu_steps, ".vtm": vtm_steps, ".pvd": pvd_steps}
steps = list(readers.get(Path(sys.argv[1]).suffix, cgns_steps)(sys.argv[1]))
assert "ERROR" not in messages.GetOutput(), messages.GetOutput()
with open("vtk.json", "w") as report:
    json.dump(steps, report)
