"""check_recipes.py FOLDER: applies docs/recipes.md to a copy of the project there, and runs its commands."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

copy = Path(sys.argv[1])
shutil.copytree(".", copy, ignore=shutil.ignore_patterns(".git", "build", "runs", "out", "out-*"))
blocks = re.findall(r"^```(\w+)\n(.*?)^```", Path("docs/recipes.md").read_text(), re.MULTILINE | re.DOTALL)

# The course's law too, with the slope that its answers give.
course = Path("docs/course.md").read_text()
slope = re.search(r"The slope is `(.*?)`", course)[1]
blocks.append(("diff", re.search(r"^```diff\n(.*?)^```", course, re.MULTILINE | re.DOTALL)[1].replace("= 1;", f"= {slope};")))


def side(lines, sign):
    return "".join(line[1:] + "\n" for line in lines if line[0] in " " + sign)


commands = []
for kind, text in blocks:
    if kind == "sh":
        commands += text.splitlines()
    elif kind == "c":  # a new file, which its first line names
        (copy / text.split()[1]).write_text(text)
    else:
        for change in re.split(r"^--- ", text, flags=re.MULTILINE)[1:]:
            name, *lines = change.splitlines()
            source = (copy / name).read_text()
            if source.count(side(lines, "-")) != 1:
                sys.exit(f"docs/recipes.md: {name} does not have these lines just once:\n{side(lines, '-')}")
            (copy / name).write_text(source.replace(side(lines, "-"), side(lines, "+")))

# The whole suite comes last: no recipe may break a test.
# GCC cannot see that the loops of a generic kernel run at all, and would warn.
settings = {**os.environ, "CC": "gcc", "CFLAGS": "-O2",
            "CPPFLAGS": "-Werror -DGENERIC_KERNELS -Wno-maybe-uninitialized", "OMP_NUM_THREADS": "1"}
for command in [*commands, "make test"]:
    result = subprocess.run(command, shell=True, cwd=copy, env=settings, text=True, capture_output=True)
    if result.returncode:
        said = re.sub(r"(?m)^ok .*\n", "", result.stdout)
        sys.exit(f"docs/recipes.md: {command} fails:\n{said[-3000:]}{result.stderr}")
print(f"{len(blocks)} blocks applied, and {len(commands)} commands run")
