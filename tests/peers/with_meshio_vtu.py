"""with_meshio_vtu.py FILE...: what meshio makes of each .vtu file, as JSON."""

import json
import sys

import meshio


def describe(path):
    mesh = meshio.vtu.read(path)

    def centre(cell):
        nodes = {int(node) for face in cell for node in face} if isinstance(cell, list) else set(cell)
        return mesh.points[sorted(nodes)].mean(axis=0).tolist()

    return {
        "types": [block.type for block in mesh.cells for _ in block.data],
        "centres": [centre(cell) for block in mesh.cells for cell in block.data],
        "cell_data": {
            name: [value for block in blocks for value in block.ravel().tolist()]
            for name, blocks in mesh.cell_data.items()
        },
        "field_data": {name: values.item() for name, values in mesh.field_data.items()},
    }


with open("meshio.json", "w") as report:
    json.dump([describe(path) for path in sys.argv[1:]], report)
