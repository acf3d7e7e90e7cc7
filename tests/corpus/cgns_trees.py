"""cgns_trees.py MESHFERRY CORPUS: every CGNS file of a corpus opens whole and survives both containers.

CORPUS is a folder with a manifest.json, whose entries give `file` and may give `cgns.tree_nodes`.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    return done.returncode, done.stdout + done.stderr


def ours(*arguments):
    status, printed = run(sys.argv[1], *arguments)
    assert status == 0, printed
    return printed


def nodes(group, path=""):
    """Every label, type, shape and byte, in stored order, as h5py sees them."""
    for name in (name for name in group if not name.startswith(" ")):
        node = group[name]
        arrays = [node[key][()] for key in (" data", " file", " path") if key in node]
        values = [(array.shape, array.astype(array.dtype.newbyteorder("=")).tobytes()) for array in arrays]
        yield f"{path}/{name}", node.attrs["label"], node.attrs["type"], values
        yield from nodes(node, f"{path}/{name}")


def main():
    corpus = Path(sys.argv[2])
    cases = {case["file"]: case["cgns"] for case in json.loads((corpus / "manifest.json").read_text()) if "cgns" in case}
    counted = compared = 0
    with tempfile.TemporaryDirectory() as folder:
        # Each container has its own folder, where the files that link to each other meet again.
        adf, hdf5, again = (Path(folder, name) for name in ("adf", "hdf5", "again"))
        for source, target, container in (corpus / "cgns", adf, "adf"), (adf, hdf5, "hdf5"), (hdf5, again, "adf"):
            target.mkdir()
            for name in (Path(file).name for file in cases):
                ours("convert", source / name, target / name, "--set", f"container={container}")
        for file, facts in cases.items():
            original, name = corpus / file, Path(file).name
            listing = ours("tree", original)
            if "tree_nodes" in facts:
                assert len(listing.splitlines()) == facts["tree_nodes"], file
                counted += 1
            assert listing == ours("tree", adf / name) == ours("tree", hdf5 / name), file
            assert (adf / name).read_bytes() == (again / name).read_bytes(), file
            if facts["container"] == "hdf5":
                with h5py.File(original) as before, h5py.File(hdf5 / name) as after:
                    assert sorted(nodes(before["/"])) == sorted(nodes(after["/"])), file
            if run("cgnsdiff", "-d", original, original) == (0, ""):
                for copy in adf / name, hdf5 / name:
                    assert (said := run("cgnsdiff", "-d", original, copy)) == (0, ""), (copy, said)
                compared += 1
    if not (counted and compared):
        sys.exit(f"failed: of {len(cases)} CGNS files, {counted} have a node count and cgnsdiff reads {compared}")
    print(f"cgns trees: {len(cases)} files copied exactly, {counted} node counts right, {compared} same for cgnsdiff")


main()
