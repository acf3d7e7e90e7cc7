"""Lays out the sources of one version at a time, in a folder where they may be changed."""

import shutil
from pathlib import Path

from tools import HERE, output_of

ROOT = HERE.parents[1]
WORK = ROOT / "build/released"
# One path for all versions lets Cargo reuse its work. It tells changes by time, so every file is given a new one.
SOURCE = WORK / "source"


def released_commits() -> list[str]:
    entries = (line.partition("#")[0].strip() for line in (HERE / "commits.txt").read_text().splitlines())
    return [commit for commit in entries if commit]


def of_commit(commit: str) -> Path:
    clear_source()
    archive = WORK / "source.tar"
    output_of("git", "archive", "--output", archive, commit, folder=ROOT)
    output_of("tar", "--extract", "--touch", "--file", archive, folder=SOURCE)
    return SOURCE


def of_working_tree() -> Path:
    clear_source()
    for name in output_of("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", folder=ROOT).split(
        "\0"
    ):
        if (ROOT / name).is_file():
            (SOURCE / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, SOURCE / name)
    return SOURCE


def clear_source() -> None:
    shutil.rmtree(SOURCE, ignore_errors=True)
    SOURCE.mkdir(parents=True)
