"""What a program's build finds: installed files, the SONAME, CMake's targets and options, and pkg-config's names."""

import re
from collections.abc import Iterator
from pathlib import Path

from tools import HERE, output_of


def lines(prefix: Path, build: Path, versions: list[str]) -> Iterator[str]:
    for pattern in ("bin/*", "include/*", "lib/*.*", "share/meshferry/fortran/*"):
        yield from (f"file {path.relative_to(prefix)}" for path in prefix.glob(pattern))
    dynamic = output_of("readelf", "--dynamic", prefix / "lib/libmeshferry.so")
    yield from (f"soname {name}" for name in re.findall(r"\(SONAME\).*\[(.*)\]", dynamic))

    cache = output_of("cmake", "-N", "-L", build)
    yield from (f"cmake option {option}" for option in re.findall(r"^MESHFERRY_\w+:BOOL=.*", cache, re.MULTILINE))
    requests = {request for version in versions for request in (version, version.rpartition(".")[0])}
    found = output_of(
        "cmake",
        "-S",
        HERE / "probes",
        "-B",
        build / "probe",
        f"-DCMAKE_PREFIX_PATH={prefix}",
        f"-DREQUESTS={';'.join(sorted(requests))}",
    )
    yield from re.findall(r"^-- (cmake .*)", found, re.MULTILINE)

    for path in prefix.glob("lib/pkgconfig/*.pc"):
        yield f"pkg-config {path.stem}"
        variables = output_of("pkg-config", "--print-variables", path).split()
        yield from (f"pkg-config {path.stem} variable {variable}" for variable in variables)
