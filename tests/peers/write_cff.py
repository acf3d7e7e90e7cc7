"""Write tests/data/refined.cas in Fluent's HDF5 layout, with a solution and some variants."""

import h5py
import numpy as np

XY = [(0, 0), (1, 0), (3, 0), (6, 0), (0, 2), (1, 2), (3, 2), (6, 2),
      (4.5, 0), (6, 1), (4.5, 2), (3, 1), (4.5, 1)]
# Two nodes, c0 and c1, as one hexadecimal digit each.
FACES = ("1210 2320 3930 9440 6510 7620 b760 8b50 2612 3c23 c726 9d34 db65 dc36 ad45 "
         "5110 4a40 a850 3727 3470 4870 8770")


def ranged(node, first, last):
    node.attrs["minId"], node.attrs["maxId"] = np.uint64([first]), np.uint64([last])
    return node


def section(parent, name, first, values, kind):
    data = parent.create_dataset(name, data=np.array(values, kind), compression="gzip")
    ranged(data, first, first + len(values) - 1)


def zones(parent, names, **columns):
    for name, values in columns.items():
        parent[f"zoneTopology/{name}"] = np.array(values, "u8" if name in ("minId", "maxId") else "i4")
    parent["zoneTopology/name"] = np.array([names], "S")


def tree(parent, first, children):
    group = ranged(parent.create_group("tree/1"), first, first + len(children) - 1)
    group["nkids"], group["kids"] = np.int16([len(row) for row in children]), np.uint32(children).ravel()


def case(name, rows=FACES):
    file = h5py.File(name, "w")
    mesh = file.create_group("meshes/1")
    mesh.attrs["dimension"], mesh.attrs["units"] = [2], np.bytes_("in")
    nodes, faces, cells, _ = (mesh.create_group(part) for part in ("nodes", "faces", "cells", "edges"))
    section(nodes, "coords/2", 1, XY[:5], "f8")
    section(nodes, "coords/1", 6, XY[5:], "f8")
    zones(nodes, "", id=[1], minId=[1], maxId=[13])

    table = np.array([[int(digit, 16) for digit in row] for row in rows.split()])
    loops = ranged(faces.create_group("nodes/1"), 1, 22)
    loops["nnodes"], loops["nodes"] = np.full(22, 2, "i2"), np.uint32(table[:, :2]).ravel()
    section(faces, "c0/1", 1, table[:, 2], "u4")
    section(faces, "c1/1", 9, table[8:19, 3], "u4")
    zones(faces, "inside;bottom;top;left;right;parents", id=[3, 4, 5, 6, 7, 8],
          minId=[9, 1, 5, 16, 17, 19], maxId=[15, 4, 8, 16, 18, 22],
          zoneType=[2, 12, 8, 10, 5, 31], shadowZoneId=[0, 5, 4, 0, 0, 0])
    tree(faces, 19, [[10, 11], [3, 4], [17, 18], [8, 7]])

    ranged(cells.create_group("ctype/1"), 1, 6).attrs["elementType"] = [0]
    cells["ctype/1/cell-types"] = np.full(6, 3, "i2")
    ranged(cells.create_group("ctype/2"), 7, 7).attrs["elementType"] = [3]
    zones(cells, "air;parents", id=[2, 9], minId=[1, 7], maxId=[6, 7])
    tree(cells, 7, [[3, 4, 5, 6]])

    file["settings/Rampant Variables"] = np.array(["(37 ((viscous? #t)))"], "S")
    file["settings/Thread Variables"] = np.array(["(39 (7 outlet-vent right 1)((p (constant . 5))))"], "S")
    return file


case("refined.cas.h5").close()
case("shuffled.cas.h5", FACES.replace("6510 7620", "7620 6510")).close()

with case("overlaps.cas.h5") as file:
    group = file.create_group("meshes/1/faces/interface")
    group.attrs["nData"] = [3]
    group["nciTopology"] = np.uint64([8, 21, 22])
    group["8/pf0"], group["8/pf1"] = np.uint64([16, 16]), np.uint64([17, 18])

with case("short.cas.h5") as file:
    del file["meshes/1/faces/nodes/1/nodes"]
    file["meshes/1/faces/nodes/1/nodes"] = np.ones(43, "u4")

with case("wild.cas.h5") as file:
    file["meshes/1/faces/nodes/1/nodes"][0] = 99

with case("vast.cas.h5") as file:
    del file["meshes/1/nodes/coords/1"]
    ranged(file.create_dataset("meshes/1/nodes/coords/1", (10**12, 2), "f8", chunks=(8, 2)), 6, 13)

with h5py.File("refined.dat.h5", "w") as file:
    phase = file.create_group("results/1/phase-1")
    phase["cells/fields"] = np.array(["SV_T;"], "S")
    section(phase, "cells/SV_T/1", 1, range(300, 306), "f4")
    section(phase, "faces/SV_WALL_SHEAR/1", 1, np.arange(8).reshape(4, 2), "f4")
    section(phase, "faces/SV_WALL_SHEAR/2", 16, [[8, 9]], "f4")

with h5py.File("other.h5", "w") as file:
    file["answer"] = 42
