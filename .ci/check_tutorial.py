"""check_tutorial.py FOLDER: runs the manual's commands there, and finds its figures in their output.

A figure is a decimal number in backticks, or a row of a table in backticks or in a block of text.
The commands of its own section must print it. Build the project first.

The course is taken in full, in a copy of the project: every command, exercise and change of a file.
On the other pages a turbulent run is cut to a few steps, and a block that builds the project or
runs for minutes is left out. The recipes are left to check_recipes.py."""
import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

NUMBER = r"\d+\.\d+(?:e[-+]\d+)?"
LEFT_OUT = r"(?m)^make\b|(?:^|[\s/])(?:sem3d|sempipe|mpirun|mpiexec|makenek|nek5000|genmap)(?:\s|$)"

work = Path(sys.argv[1]).resolve()
work.mkdir()
count = Counter()

# With the last build's settings, make compiles only what the course has changed.
settings = {path.name: path.read_text().strip() for path in Path("build/settings").glob("*")}
environment = {**os.environ, **settings, "MAKEFLAGS": "-j1", "OMP_NUM_THREADS": "1"}


def require(holds, page, fault):
    if not holds:
        sys.exit(f"docs/{page}: {fault}")


def blocks(kind, text):
    return re.findall(rf"^```{kind}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def attempt(block, folder):
    path = {"PATH": f"{folder}:{environment['PATH']}"}  # as if the programs were installed
    return subprocess.run(["sh", "-ec", block], cwd=folder, env=environment | path, text=True,
                          stdin=subprocess.DEVNULL, capture_output=True)


def run(page, block, folder):
    result = attempt(block, folder)
    require(result.returncode == 0 and "no effect" not in result.stderr, page,
            f"this fails:\n{block}{result.stdout[-2000:]}{result.stderr}")
    count["blocks"] += 1
    return result.stdout


def find_figures(page, text, output):
    figures = re.findall(rf"`((?:[a-z]+ (?={NUMBER} ))?{NUMBER}(?: {NUMBER})*)`", text)
    if page == "course.md":
        figures += "".join(blocks("text", text)).splitlines()
    for figure in figures:
        pattern = r"\s+".join(map(re.escape, figure.split()))
        require(re.search(rf"(?<![\d.]){pattern}(?!\d)", output), page, f"no command prints {figure}")
        count["figures"] += 1


def replace(file, old, new):
    source = file.read_text()
    require(source.count(old) == 1, "course.md", f"{file.name} does not have this just once:\n{old}")
    file.write_text(source.replace(old, new))


def apply_diff(diff, folder):
    for change in re.split(r"^--- ", diff, flags=re.MULTILINE)[1:]:
        name, *lines = change.splitlines()
        old, new = ("".join(line[1:] + "\n" for line in lines if line[0] in " " + sign) for sign in "-+")
        replace(folder / name, old, new)


def do_exercises(section, rung, answers, folder):
    """Each changes one line of the rung. Its answer must quote the output, and say if the check fails."""
    original = rung.read_text()
    for number, task in re.findall(r"^\*\*Exercise (\d+)\.\*\* (.*)", section, re.MULTILINE):
        change = re.match(r"Change `(.*?)` to `(.*?)`", task)
        require(change, "course.md", f"exercise {number} changes no line")
        replace(rung, *change.groups())
        result = attempt(blocks("sh", section)[0], folder)
        rung.write_text(original)
        answer = answers.pop(number)
        verdict = "The check FAILS" if "The check fails" in answer else "The check passes"
        require(verdict in result.stdout, "course.md", f"exercise {number} gives:\n{result.stdout}{result.stderr}")
        require(re.search(NUMBER, answer), "course.md", f"answer {number} has no figure")
        find_figures("course.md", answer, result.stdout)
        count["exercises"] += 1


def change_the_law(section, slope, folder):
    """The section's first command is the test, which must fail until the slope is mended."""
    apply_diff(blocks("diff", section)[0], folder)
    wrong = attempt(blocks("sh", section)[0], folder)
    require(wrong.returncode and "'bare'" in wrong.stdout, "course.md", "the test misses the wrong slope")
    replace(folder / "enwm.c", "*slope = 1;\n    return log1p", f"*slope = {slope};\n    return log1p")
    count["exercises"] += 1


def check_ranges(text, folder):
    """A turbulent result is a range in a table, with a row for each run and a column for each key."""
    for header, rows in re.findall(r"^\| Run \|(.*)\n.*\n((?:\|.*\n)+)", text, re.MULTILINE):
        for row in rows.splitlines():
            name = row.split("`")[1]
            summary = json.loads((folder / name / "summary.json").read_text())
            ranges = re.findall(rf"({NUMBER}) to ({NUMBER})", row)
            for key, (low, high) in zip(re.findall(r"`(\w+)`", header), ranges, strict=True):
                require(float(low) <= summary[key] <= float(high), "course.md", f"{name} has {key} {summary[key]}")
                count["ranges"] += 1


def take_the_course():
    folder = work / "course"
    shutil.copytree(".", folder, ignore=shutil.ignore_patterns(".git", "runs", "results", "out", "out[-.]*", "enwm-*"))
    text = Path("docs/course.md").read_text()
    loose = re.findall(NUMBER, re.sub(r"(?s:```.*?```)|`.*?`|\]\(.*?\)|\| `out-.*", "", text))
    require(not loose, "course.md", f"put {loose} in backticks, so that they are checked")

    lessons, rest = text.split("\n## Answers\n")
    answers = dict(re.findall(r"^\*\*(\d+)\.\*\* (.*?)\n\n", rest, re.MULTILINE | re.DOTALL))
    for section in lessons.split("\n### "):
        if blocks("diff", section):
            change_the_law(section, re.search(r"The slope is `(.*?)`", rest)[1], folder)
        output = "".join(run("course.md", block, folder) for block in blocks("sh", section))
        if reference := re.search(r"--reference (\S+)", section):  # the DNS's own figure
            output += " %.4f" % float(re.search(r"u_tau = (\S+)", Path(reference[1]).read_text())[1])
        find_figures("course.md", section, output)
        if rung := re.search(r"^cc (\S+)", section, re.MULTILINE):
            do_exercises(section, folder / rung[1], answers, folder)
    find_figures("course.md", " ".join(answers.values()), "")  # no command stands behind these
    check_ranges(text, folder)


def follow_page(page):
    folder = work / page.stem
    folder.mkdir()
    for path in Path().iterdir():
        if path.name in ("sem1d", "enwm.c", "enwm.h", "libenwm.a", "examples", "lessons", "tests", "validation"):
            (folder / path.name).symlink_to(path.resolve())
    (folder / "channel").write_text(f"""#!/bin/sh
case "$*" in *--compare*) cut= ;; *--resume*) cut='--steps 12' ;; *) cut='--steps 10 --stats-start 0' ;; esac
exec '{Path("channel").resolve()}' "$@" $cut
""")
    (folder / "channel").chmod(0o755)
    text = page.read_text()
    if re.search(r"--(?:resume|start-from|compare) out\s", text):
        run(page.name, "./channel", folder)  # as make run leaves out/
    for section in text.split("\n## "):
        runnable = [block for block in blocks("sh", section) if not re.search(LEFT_OUT, block)]
        count["left out"] += len(blocks("sh", section)) - len(runnable)
        find_figures(page.name, section, "".join(run(page.name, block, folder) for block in runnable))


for page in sorted(Path("docs").glob("*.md")):
    if page.name not in ("course.md", "recipes.md") and blocks("sh", page.read_text()):
        follow_page(page)
take_the_course()

assert all(count[kind] for kind in ("blocks", "exercises", "figures", "ranges"))
print(f"{count['blocks']} blocks of commands and {count['exercises']} exercises run, and give all "
      f"{count['figures']} figures and {count['ranges']} ranges; {count['left out']} blocks are left out")
