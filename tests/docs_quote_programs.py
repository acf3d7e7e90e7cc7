"""Each C, C++, Fortran, CMake or Make snippet of the manual is part of a file that the tests build and run."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ["c_examples", "fortran/examples", "fortran/tests", "tests/c", "tests/package"]


def squeezed(text):
    return "".join("\n" + " ".join(line.split()) for line in text.splitlines() if line.strip()) + "\n"


sources = [squeezed(path.read_text()) for folder in PROGRAMS for path in (ROOT / folder).iterdir()]
snippets = [
    (page.name, piece)
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    for block in re.findall(r"^```(?:c|cpp|fortran|cmake|make)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)
    # A blank line may stand for lines that are left out.
    for piece in block.split("\n\n")
]
strays = [f"{page}:\n{piece}" for page, piece in snippets if not any(squeezed(piece) in text for text in sources)]
if strays or not snippets:
    sys.exit("These are in no program:\n\n" + "\n\n".join(strays))
print(f"{len(snippets)} snippets are from programs")
