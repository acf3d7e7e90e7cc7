"""patches_in_vtk.py FILE: the cells of each block that VTK makes of a CGNS file with patches on, as JSON."""

import json
import sys

from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkIOCGNSReader import vtkCGNSReader

messages = vtkStringOutputWindow()
vtkOutputWindow.SetInstance(messages)
reader = vtkCGNSReader()
reader.SetFileName(sys.argv[1])
reader.UpdateInformation()
reader.EnableAllFamilies()
reader.SetLoadBndPatch(True)
reader.Update()
assert "ERROR" not in messages.GetOutput(), messages.GetOutput()

blocks = {}
iterator = reader.GetOutput().NewIterator()
while not iterator.IsDoneWithTraversal():
    name = iterator.GetCurrentMetaData().Get(reader.GetOutput().NAME())
    blocks[name] = iterator.GetCurrentDataObject().GetNumberOfCells()
    iterator.GoToNextItem()
with open("vtk.json", "w") as report:
    json.dump(blocks, report)
