"""Runs other programs."""

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent


def output_of(*command: str | Path, folder: Path | None = None, variables: dict[str, str] | None = None) -> str:
    environment = os.environ | (variables or {})
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout
