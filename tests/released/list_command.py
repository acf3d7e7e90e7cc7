"""The command: its subcommands and flags, from its help, and its JSON, from the files in inputs."""

import json
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from tools import HERE, output_of

# A key shows only where its list has an entry, so between them these fill every list of objects.
JSON_RUNS = {
    "info of a mesh": [["info", "periodic.msh"], ["info", "triangle.grd", "--fields", "triangle.dat"]],
    "info of no mesh": [["info", "triangle.dat"], ["info", "curves.plt"]],
    "check": [["check", "periodic.msh"], ["check", "triangle.grd"], ["check", "inverted.ugrid"]],
}


def lines(command: Path) -> Iterator[str]:
    yield from usage(command, [])
    for name, runs in JSON_RUNS.items():
        for arguments in runs:
            # A check that finds an error exits with 1. Any other failure prints no keys, which are then missed.
            done = subprocess.run(
                [command, *arguments, "--json"],
                cwd=HERE / "inputs",
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                check=False,
            )
            yield from (f"json {name}: {key}" for key in keys(json.loads(done.stdout or "{}"), ""))


def usage(command: Path, subcommand: list[str]) -> Iterator[str]:
    text = output_of(command, *subcommand, "-h")
    name = " ".join(["command meshferry", *subcommand])
    synopsis = re.findall(r"^Usage: (.*)", text, re.MULTILINE)[0].replace("[OPTIONS]", "")
    demanded = "".join(f" and {flag}" for flag in re.findall(r" (--?[\w-]+)", synopsis))
    for count in range(synopsis.count("<"), synopsis.count("<") + synopsis.count("[") + 1):
        yield f"{name} takes {count} arguments{demanded}"
    for flags, value in re.findall(r"^ +((?:-\w, )?--?[\w-]+)( <)?", section(text, "Options"), re.MULTILINE):
        yield from (f"{name} {flag}{' VALUE' if value else ''}" for flag in flags.split(", "))
    for child in re.findall(r"^  (\S+)", section(text, "Commands"), re.MULTILINE):
        if child != "help":
            yield from usage(command, [*subcommand, child])


def section(text: str, heading: str) -> str:
    return text.partition(f"\n{heading}:\n")[2].partition("\n\n")[0]


def keys(value: object, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        for key, member in value.items():
            yield f"{path}.{key}"
            yield from keys(member, f"{path}.{key}")
    elif isinstance(value, list):
        yield f"{path} is a list"
        for member in value:
            yield from keys(member, f"{path}[]")
    elif value is not None:
        yield f"{path} is {type(value).__name__}"
