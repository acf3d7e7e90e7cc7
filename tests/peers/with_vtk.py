"""with_vtk.py FILE: what VTK makes of a .vtu file or of each step of a CGNS file, as JSON."""

import json
import math
import sys

from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOCGNSReader import vtkCGNSReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def arrays(data):
    found = (data.GetArray(index) for index in range(data.GetNumberOfArrays()))
    values = {array.GetName(): map(array.GetValue, range(array.GetNumberOfValues())) for array in found if array}
    return {name: [None if math.isnan(value) else value for value in own] for name, own in values.items()}


def first_cell(grid):
    """Where a quadratic cell's nodes are, and where they lie in VTK's reference cell."""
    cell = grid.GetCell(0)
    points = [value for at in range(cell.GetNumberOfPoints()) for value in cell.GetPoints().GetPoint(at)]
    return {"points": points, "parametric": [] if cell.IsLinear() else list(cell.GetParametricCoords())}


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


def vtu_steps(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    more = {"field_data": arrays(grid.GetFieldData()), "first_cell": first_cell(grid)}
    yield {"time": 0.0, "zones": [describe(grid) | more]}


messages = vtkStringOutputWindow()
vtkOutputWindow.SetInstance(messages)
steps = list((vtu_steps if sys.argv[1].endswith(".vtu") else cgns_steps)(sys.argv[1]))
assert "ERROR" not in messages.GetOutput(), messages.GetOutput()
with open("vtk.json", "w") as report:
    json.dump(steps, report)
