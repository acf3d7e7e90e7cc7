"""Makes meshes, times meshferry and other readers on them, and prints Markdown tables. See scripts/benchmark.sh."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

PROGRAMS = Path(sys.argv[1]).resolve()
FOLDER = Path(sys.argv[2]).resolve()
BOXES = int(sys.argv[3])
EARLIER_LIBRARY = Path(sys.argv[4]).resolve() if len(sys.argv) > 4 else None
RUNS = 5


@dataclass
class Format:
    title: str
    name: str
    setting: str
    peer: str = ""


FORMATS = [
    Format("Fluent text", "text.msh", "binary=false", "vtk"),
    Format("Fluent binary", "binary.msh", "binary=true", "vtk"),
    Format("UGRID text", "mesh.ugrid", "flavour=text", "meshioplusplus"),
    Format("UGRID b8", "mesh.b8.ugrid", "flavour=b8", "meshio"),
    Format("UGRID lb8", "mesh.lb8.ugrid", "flavour=lb8", "meshio"),
    Format("CGNS HDF5", "hdf5.cgns", "container=hdf5", "libcgns"),
    Format("CGNS ADF", "adf.cgns", "container=adf", "libcgns"),
    Format("DF-ISE", "mesh.grd", "format=dfise"),
]
FLUENT_TEXT, LB8 = FORMATS[0], FORMATS[4]


@dataclass(order=True)
class Timing:
    seconds: float
    mebibytes: int
    cells: int


def best(
    command: list[str | Path], threads: int = 1, runs: int = RUNS, whole_process: bool = False, library: Path | None = None
) -> Timing:
    environment = {**os.environ, "MESHFERRY_THREADS": str(threads), **({"LD_PRELOAD": str(library)} if library else {})}

    def once() -> Timing:
        start = time.perf_counter()
        printed = subprocess.check_output(command, env=environment)
        whole = time.perf_counter() - start
        seconds, mebibytes, cells = printed.split()
        return Timing(whole if whole_process else float(seconds), int(mebibytes), int(cells))

    return min(once() for _ in range(runs))


def ours(path: Path, *arguments: str | Path, threads: int = 2, whole_process: bool = False) -> Timing:
    return best([PROGRAMS / "time_meshferry", path, *arguments], threads, whole_process=whole_process)


def theirs(peer: str, path: Path) -> Timing:
    if peer == "libcgns":
        return best([PROGRAMS / "time_libcgns", path], whole_process=True)
    return best([sys.executable, Path(__file__).with_name("time_peer.py"), peer, path], runs=1 if peer == "vtk" else 5)


def plain_copy(path: Path, to: Path | None = None) -> float:
    """The time to read the file through a small buffer, or to write as many bytes from one."""

    def once() -> float:
        buffer, start = bytearray(1 << 18), time.perf_counter()
        with open(to or path, "wb" if to else "rb", buffering=0) as file:
            for _ in range(0, path.stat().st_size, len(buffer)):
                file.write(buffer) if to else file.readinto(buffer)
        seconds = time.perf_counter() - start
        if to:
            to.unlink()
        return seconds

    return min(once() for _ in range(3))


def writing(path: Path, own: Format) -> tuple[float, float]:
    """Ours and a plain write, to memory, where a sync costs nothing."""
    with TemporaryDirectory(dir="/dev/shm") as folder:
        command = [PROGRAMS / "time_meshferry", path]
        # Each to a new file, since deleting the old one is no part of writing.
        runs = [best([*command, Path(folder, f"{run}{own.name}"), *own.setting.split("=")], 2, 1) for run in range(3)]
        return min(runs).seconds, plain_copy(path, Path(folder, "plain"))


def made(shape: str, boxes: int, formats: list[Format]) -> Path:
    folder = FOLDER / f"{shape}_{boxes}"
    folder.mkdir(parents=True, exist_ok=True)
    if missing := [f"{folder / own.name}:{own.setting}" for own in formats if not (folder / own.name).exists()]:
        subprocess.run([PROGRAMS / "make_mesh", shape, str(boxes), *missing], check=True)
    return folder


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def table(title: str, *headings: str) -> None:
    print(f"\n{title}\n")
    row(*headings)
    print("|---" * len(headings) + "|")


def compare(shape: str, boxes: int, formats: list[Format]) -> None:
    folder = made(shape, boxes, formats)
    cells = ours(folder / formats[-1].name).cells
    headings = ["Plain read", "1 thread", "2 threads", "MiB", "Other reader", "Ratio, 1 and 2", "Write", "Plain write"]
    table(f"{shape}: {cells:,} cells", "File", "MB", *headings)
    yardstick = theirs("vtk", folder / FLUENT_TEXT.name)

    def line(title: str, size: object, copy: object, mine: list[Timing], peer: str, other: Timing, *rest: float) -> None:
        if other.cells != cells:
            sys.exit(f"{peer} found {other.cells} cells in {title}")
        ratios = ", ".join(f"{other.seconds / own.seconds:.1f}" for own in mine)
        seconds = [own.seconds for own in mine]
        row(title, size, copy, *seconds, mine[1].mebibytes, f"{peer} {other.seconds:.3f}", ratios, *rest)

    for own in formats:
        path = folder / own.name
        other = yardstick if own == FLUENT_TEXT or not own.peer else theirs(own.peer, path)
        timings = [ours(path, threads=threads, whole_process=own.peer == "libcgns") for threads in (1, 2)]
        size = path.stat().st_size // 10**6
        line(own.title, size, plain_copy(path), timings, own.peer or "vtk, Fluent text", other, *writing(path, own))
    if LB8 in formats:
        timings = [ours(folder / LB8.name, "faces", threads=threads) for threads in (1, 2)]
        line("Face table", "", "", timings, "vtk, Fluent text", yardstick)


def scaling(meshes: list[tuple[str, int]]) -> None:
    folders = [made(shape, boxes, FORMATS) for shape, boxes in meshes]
    counts = [ours(folder / LB8.name).cells for folder in folders]
    table("Nanoseconds and bytes per cell", "File", *(f"{shape}: {n:,}" for (shape, _), n in zip(meshes, counts)))
    tasks: list[tuple[str, str, list[str]]] = [(own.title, own.name, []) for own in FORMATS]
    tasks.append(("Face table", LB8.name, ["faces"]))
    for title, name, arguments in tasks:
        timings = [ours(folder / name, *arguments) for folder in folders]
        row(title, *(f"{1e9 * own.seconds / own.cells:.0f}, {2**20 * own.mebibytes // own.cells}" for own in timings))


def against_earlier(shape: str, boxes: int, formats: list[Format]) -> None:
    """The two libraries take turns, so that a drift in the machine's speed hits both alike."""
    folder = made(shape, boxes, formats)
    table(f"{shape}: seconds now, then, and their ratio", "File", "1 thread", "2 threads", "Write")

    def both(path: Path, threads: int, *arguments: str, writes: Format | None = None) -> str:
        def once(library: Path | None) -> float:
            with TemporaryDirectory(dir="/dev/shm") as scratch:
                output = [str(Path(scratch, writes.name)), *writes.setting.split("=")] if writes else []
                return best([PROGRAMS / "time_meshferry", path, *arguments, *output], threads, 1, library=library).seconds

        turns = [(once(None), once(EARLIER_LIBRARY)) for _ in range(RUNS)]
        now, then = (min(seconds) for seconds in zip(*turns))
        return f"{now:.3f}, {then:.3f}, {now / then:.2f}"

    for own in formats:
        path = folder / own.name
        row(own.title, both(path, 1), both(path, 2), both(path, 2, writes=own))
    if LB8 in formats:
        row("Face table", *(both(folder / LB8.name, threads, "faces") for threads in (1, 2)), "")


measure = against_earlier if EARLIER_LIBRARY else compare
measure("tetrahedra", BOXES, FORMATS)
measure("layers", BOXES * 5 // 4, FORMATS)
# UGRID has no polyhedra, and libcgns makes no cells of them.
measure("polyhedra", BOXES * 5 // 4, FORMATS[:2] + [Format(own.title, own.name, own.setting) for own in FORMATS[5:]])
if not EARLIER_LIBRARY:
    scaling([*(("tetrahedra", round(BOXES * factor)) for factor in (0.46, 1, 1.58)), ("fan", round(BOXES * 0.46))])
