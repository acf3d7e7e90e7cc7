"""Read a UGRID file with meshio, write it again under a second name, and print what meshio saw."""

import sys
import warnings

import meshio
import numpy as np

warnings.simplefilter("ignore")
# For each solid in meshio's order, three edges at node 0 that form a right-handed set.
EDGES = {"tetra": [1, 2, 3], "pyramid": [1, 3, 4], "wedge": [1, 2, 3], "hexahedron": [1, 3, 4]}

mesh = meshio.read(sys.argv[1])
for block, ids in zip(mesh.cells, mesh.cell_data["ugrid:ref"]):
    if block.type in EDGES:
        corners = mesh.points[block.data]
        spans = np.linalg.det(corners[:, EDGES[block.type]] - corners[:, :1])
        print(block.type, *(f"{span:g}" for span in spans))
    else:
        print(block.type, *ids)
# Debian's meshio fails to write surface ids.
meshio.write(sys.argv[2], meshio.Mesh(mesh.points, mesh.cells))
