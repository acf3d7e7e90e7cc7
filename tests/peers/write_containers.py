"""Writes small CGNS trees in the forms that our own writers never use. Each holds /Base/Ramp: 0.0 to 599.0."""

import struct
from pathlib import Path

import h5py
import numpy as np

RAMP = np.arange(600.0).reshape(5, 6, 20)


class Adf:
    def __init__(self, version, order):
        self.version, self.order, self.bytes = version, order, bytearray(266 + 246)

    def wide(self, value):
        return b"%08X" % value if self.version == "A" else struct.pack(self.order + "Q", value)

    def pointer(self, offset):
        block, within = (0, 4096) if offset is None else divmod(offset, 4096)
        return self.wide(block) + (b"%04X" % within if self.version == "A" else struct.pack(self.order + "I", within))

    def append(self, content):
        self.bytes += b"gap" + content
        return len(self.bytes) - len(content)

    def framed(self, tag, body, end_tag):
        return self.append(tag + self.pointer(len(self.bytes) + 3 + 16 + len(body)) + body + end_tag)

    def header(self, name, label, kind="MT", shape=(), pieces=(), children=()):
        entries = b"".join(self.bytes[child + 4:child + 36] + self.pointer(child) for child in children)
        table = self.framed(b"SNTb", entries + b"?" * 44, b"snTE") if children else None
        # The later pieces come first in the file.
        chunks = [self.framed(b"DaTa", piece, b"dEnD") for piece in pieces[::-1]][::-1]
        pairs = b"".join(self.pointer(at) + self.pointer(at + 16 + len(piece)) for at, piece in zip(chunks, pieces))
        data = self.framed(b"DCtb", pairs, b"dcTE") if len(chunks) > 1 else chunks[0] if chunks else None
        counts = b"%08X%08X" % (len(children), len(children) + bool(children))
        extents = b"".join(self.wide(extent) for extent in [*shape, *[0] * (12 - len(shape))])
        return (b"NoDe" + name.ljust(32) + label.ljust(32) + counts + self.pointer(table) + kind.encode().ljust(32)
                + b"%02X" % len(shape) + extents + b"%04X" % len(chunks) + self.pointer(data) + b"TaiL")

    def node(self, *arguments, **more):
        return self.append(self.header(*arguments, **more))

    def write(self, path):
        ramp = RAMP.astype(self.order + "f8").tobytes()
        below = [
            self.node(b"Ramp", b"DataArray_t", "R8", RAMP.shape[::-1], [ramp[:1003], ramp[1003:3000], ramp[3000:] + b"spare"]),
            self.node(b"Caf\xe9", b"Descriptor_t", "C1", [2], [b"hi"]),
            self.node(b"Blank", b"DataArray_t", "I4", [1000]),
            self.node(b"Old", b"", "LK", [11], [b" /Base/Ramp"]),
        ]
        base = self.node(b"Base", b"CGNSBase_t", "I4", [2], [struct.pack(self.order + "2i", 2, 3)], below)
        self.bytes[266:512] = self.header(b"ADF MotherNode", b"Root Node of ADF File", children=[base])
        self.bytes[:266] = (
            b"@(#)ADF Database Version " + {"A": b"A01010>", "B": b"B02012>"}[self.version]
            + b"AdF0".ljust(32) + b"AdF1".ljust(32) + b"AdF2" + {"<": b"LL", ">": b"BL"}[self.order]
            + b"AdF3010204040408040404040404AdF4" + b"".join(map(self.pointer, [266, len(self.bytes) - 1, 186, None]))
            + b"AdF5fCbt" + self.pointer(None) * 6 + b"Fcte")
        Path(path).write_bytes(self.bytes)


def group(parent, name, label, kind, data=None, text=np.bytes_, **storage):
    node = parent.create_group(name)
    node.attrs.update(name=text(name), label=text(label), type=text(kind))
    if data is not None:
        node.create_dataset(" data", data=data, **storage)
    return node


def write_hdf5(path, ramp=RAMP, extra=lambda file: None, text=np.bytes_, libver="earliest", **storage):
    with h5py.File(path, "w", libver=libver) as file:
        base = group(file, "Base", "CGNSBase_t", "I4", np.int32([2, 3]), text)
        group(base, "Ramp", "DataArray_t", "R8", ramp, text, **storage)
        extra(file)


for version in "AB":
    for name, order in ("little", "<"), ("big", ">"):
        Adf(version, order).write(f"{version}_{name}.cgns")
write_hdf5("big_endian.cgns", RAMP.astype(">f8"))
write_hdf5("deflated.cgns", compression="gzip", chunks=(2, 4, 7), libver="latest")
write_hdf5("loose_strings.cgns", text=str)
write_hdf5("unreversed.cgns", RAMP.reshape(20, 6, 5), lambda file: file.create_dataset(" version", data=[0]))
write_hdf5("stray.cgns", extra=lambda file: file["Base"].create_dataset("stray", data=[1]))
write_hdf5("cycle.cgns", extra=lambda file: file["Base/Ramp"].update(Up=file["Base"]))
write_hdf5("vast.cgns", extra=lambda file: group(file["Base"], "Vast", "DataArray_t", "R8").create_dataset(
    " data", shape=(1 << 40,), dtype="f8", chunks=(8,)).write_direct(np.ones(8), None, np.s_[:8]))
