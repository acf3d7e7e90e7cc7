"""with_vtk_cells.py FILE...: the size of each .vtu or .vtm block, and values inside its first cell, as JSON."""

import json
import sys

from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter
from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader

# Inside every reference cell, and on no line of nodes.
SAMPLES = [(0.13, 0.21, 0.37), (0.55, 0.17, 0.09), (0.07, 0.61, 0.23)]


def sample(grid, where):
    """The place and the value of the array f at some parametric coordinates."""
    cell, place = grid.GetCell(0), [0.0] * 3
    weights, values = [0.0] * cell.GetNumberOfPoints(), grid.GetPointData().GetArray("f")
    cell.EvaluateLocation(reference(0), where, place, weights)
    return [*place, sum(weight * values.GetValue(cell.GetPointId(at)) for at, weight in enumerate(weights))]


def describe(grid):
    dimension = grid.GetCell(0).GetCellDimension()
    # VTK integrates a quadratic line to 0.
    integral = vtkIntegrateAttributes() if dimension > 1 else vtkCellSizeFilter()
    integral.SetInputData(grid)
    integral.Update()
    sizes = integral.GetOutput().GetCellData()
    surface = vtkGeometryFilter()
    surface.SetInputData(grid)
    surface.Update()
    return {
        "outer_faces": surface.GetOutput().GetNumberOfCells(),
        "type": grid.GetCellType(0),
        "size": sizes.GetArray(["Length", "Area", "Volume"][dimension - 1]).GetValue(0),
        "samples": [sample(grid, where) for where in SAMPLES if grid.GetPointData().HasArray("f")],
    }


def grids(path):
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(path)
    reader.Update()
    if path.endswith(".vtu"):
        yield reader.GetOutput()
        return
    iterator = reader.GetOutput().NewIterator()
    while not iterator.IsDoneWithTraversal():
        yield iterator.GetCurrentDataObject()
        iterator.GoToNextItem()


with open("vtk.json", "w") as report:
    json.dump({path: [describe(grid) for grid in grids(path)] for path in sys.argv[1:]}, report)
