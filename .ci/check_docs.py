"""check_docs.py CHANNEL: every flag has a test and a line in the manual; its links, files and functions exist."""
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

faults = []
usage = Path("docs/usage.md").read_text()
tests = "".join(path.read_text() for path in Path("tests/cli").glob("*.sh"))
flags = re.findall(r"^ *(--[a-z0-9-]+) ", subprocess.check_output([sys.argv[1], "--help"], text=True), re.MULTILINE)
assert "--re-tau" in flags
for flag in flags:
    test = f"test_flag_{flag[2:].replace('-', '_')}()"
    if test not in tests:
        faults.append(f"tests/cli lacks {test}")
    if not re.search(f"`{flag}[` ]", usage):
        faults.append(f"docs/usage.md lacks {flag}")

source = "".join(path.read_text() for path in Path().glob("**/*.[ch]"))
for page in [Path("README.md"), *Path("docs").rglob("*.md")]:
    text = page.read_text()
    for link in re.findall(r"\]\(([^)]+)\)", text):
        if link.startswith("http"):
            continue
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists():
            faults.append(f"{page}: no {link}")
        elif anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            if anchor not in (re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings):
                faults.append(f"{page}: no heading for {link}")
    faults += [f"{page}: no function {name}" for name in re.findall(r"`(\w+)\(\)`", text) if not re.search(rf"\b{name}\(", source)]
    for name in re.findall(r"`((?:sem|wall|les|io|lessons|tests)/[\w/.]+)`", text):
        if not Path(name).exists() and page.name != "recipes.md":
            faults.append(f"{page}: no file {name}")

# The README may repeat the tables' count of the cases that agree with the paper, and no other.
count = re.search(r"\d+ of the \d+ cases are run, and \d+ of those", Path("validation/results/tables.md").read_text())[0]
if count not in " ".join(Path("README.md").read_text().split()):
    faults.append(f"README.md should say: {count}")

for figure in Path("docs").rglob("*.svg"):
    ElementTree.parse(figure)
print("\n".join(faults) or "flags, links, functions and figures are sound")
sys.exit(bool(faults))
