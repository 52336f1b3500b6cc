"""Checks that the source keeps to its layers. Run it in the project's root.

Includes point one way and form no circle, and the solver's layers neither print nor open files.
"""
import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

MAY_USE = {  # beside its own folder and enwm.h
    "util": [],
    "sem": [],
    "wall": ["sem"],
    "les": ["sem", "wall"],
    "reference": ["util"],
    "report": ["util", "reference"],
    "io": ["util", "sem", "wall", "les", "reference", "report"],
    "sem1d": ["util"],
}
SILENT = ["sem", "wall", "les"]
COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
INPUT_OR_OUTPUT = re.compile(r"<(?:stdio|unistd|fcntl)\.h>|\bstd(?:in|out|err)\b|\b(?:v?f?printf|f?puts|f?open)(?=\()")

faults = []
includes = {}
for path in [*Path("src").glob("*/*.[ch]"), *Path("lessons").glob("*.[ch]"), Path("enwm.c")]:
    code = COMMENT.sub("", path.read_text(encoding="utf-8"))
    layer = path.parent.name
    stands_alone = path.name == "enwm.c" or layer == "lessons"
    allowed = [] if stands_alone else [layer, *MAY_USE[layer]]
    headers = includes[f"{layer}/{path.name}"] = re.findall(r'#\s*include\s*"(?:\.\./)?([^"]+)"', code)
    faults += [f"{path} may not include {name}" for name in headers if name != "enwm.h" and name.split("/")[0] not in allowed]
    if layer in SILENT or path.name == "enwm.c":
        faults += [f"{path} uses {name}: leave printing and files to src/io" for name in set(INPUT_OR_OUTPUT.findall(code))]
try:
    TopologicalSorter(includes).prepare()
except CycleError as error:
    faults.append("a circle: " + " -> ".join(error.args[1]))
print("\n".join(faults) or f"{len(includes)} files keep to their layers")
sys.exit(bool(faults))
