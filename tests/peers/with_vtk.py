"""with_vtk.py FILE: what VTK's CGNS reader makes of each step, as JSON."""

import json
import sys

from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOCGNSReader import vtkCGNSReader


def arrays(data):
    found = (data.GetArray(index) for index in range(data.GetNumberOfArrays()))
    return {array.GetName(): [array.GetValue(at) for at in range(array.GetNumberOfValues())] for array in found}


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


messages = vtkStringOutputWindow()
vtkOutputWindow.SetInstance(messages)
reader = vtkCGNSReader()
reader.SetFileName(sys.argv[1])
reader.UpdateInformation()
reader.EnableAllBases()
reader.EnableAllCellArrays()
reader.EnableAllPointArrays()
steps = []
for time in reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS()) or [0.0]:
    reader.UpdateTimeStep(time)
    steps.append({"time": time, "zones": list(zones(reader.GetOutput()))})
assert "ERROR" not in messages.GetOutput(), messages.GetOutput()
with open("vtk.json", "w") as report:
    json.dump(steps, report)
