"""Builds and installs one version, and lists its whole interface."""

import json
import shutil
import tempfile
import tomllib
from pathlib import Path

import list_c
import list_command
import list_cpp
import list_fortran
import list_package
import list_rust
from checkout import WORK
from interface import Interface
from rust_types import Json
from tools import HERE, output_of

TARGET = WORK / "target"
CARGO = {
    "CARGO_TARGET_DIR": str(TARGET),
    # The interface is under test, and not the optimiser.
    "CARGO_PROFILE_RELEASE_OPT_LEVEL": "0",
    "CARGO_PROFILE_RELEASE_CODEGEN_UNITS": "16",
    "CARGO_PROFILE_RELEASE_INCREMENTAL": "true",
    # It lets a stable rustdoc write JSON. The build has it too, since a change of it rebuilds every macro.
    "RUSTC_BOOTSTRAP": "meshferry",
}


def list_interface(name: str, source: Path, older: list[Interface]) -> Interface:
    manifest = tomllib.loads((source / "Cargo.toml").read_text())
    version = manifest["package"]["version"]
    crate = list_rust.Crate(rustdoc_json(source), [release.lines for release in older])
    # Cargo builds whatever is in this folder.
    shutil.copy(HERE / "probes/list_options.rs", source / "src/bin")
    with tempfile.TemporaryDirectory() as folder:
        build, prefix = Path(folder, "build"), Path(folder, "install")
        install(source, build, prefix)
        header = list_c.Header(prefix / "include/meshferry.h")
        lines = frozenset(
            [
                *header.lines(),
                *list_cpp.Header(prefix / "include/meshferry.hpp").lines(),
                *list_fortran.lines(prefix / "share/meshferry/fortran"),
                *list_command.lines(prefix / "bin/meshferry"),
                *list_package.lines(prefix, build, [*(release.version for release in older), version]),
                *output_of(TARGET / "release/list_options").splitlines(),
                *crate.lines(),
                *(f"rust feature {feature}" for feature in manifest["features"]),
            ]
        )
    (WORK / f"{name}.txt").write_text("".join(f"{line}\n" for line in sorted(lines)))
    return Interface(version, lines, header.comments() | crate.comments())


def rustdoc_json(source: Path) -> Json:
    path = TARGET / "doc/meshferry.json"
    path.unlink(missing_ok=True)
    as_json = ["-Zunstable-options", "--output-format=json"]
    output_of("cargo", "rustdoc", "--release", "--locked", "--lib", "--", *as_json, folder=source, variables=CARGO)
    return json.loads(path.read_text())


def install(source: Path, build: Path, prefix: Path) -> None:
    places = [f"-DCMAKE_INSTALL_PREFIX={prefix}", "-DCMAKE_INSTALL_LIBDIR=lib"]
    output_of("cmake", "-S", source, "-B", build, *places, f"-DMESHFERRY_CARGO_TARGET_DIR={TARGET}")
    output_of("cmake", "--build", build, variables=CARGO)
    output_of("cmake", "--install", build)
