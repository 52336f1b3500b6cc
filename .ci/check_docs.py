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
pages = ["README.md", "CHANGELOG.md", "validation/README.md", "validation/results/tables.md", "src/io/checkpoint.md"]
for page in [*map(Path, pages), *Path("docs").rglob("*.md")]:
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
    for name in re.findall(r"`((?:src|sem|wall|les|io|report|examples|lessons|tests|validation)/[\w/.]+)`", text):
        if not Path(name).exists() and not Path("src", name).exists() and page.name != "recipes.md":
            faults.append(f"{page}: no file {name}")

# The method's page quotes the library.
library = " ".join(Path("enwm.c").read_text().split())
for block in re.findall(r"^```c\n(.*?)^```", Path("docs/method.md").read_text(), re.MULTILINE | re.DOTALL):
    faults += [f"enwm.c lacks {line}" for line in block.splitlines() if " ".join(line.split()) not in library]

# Two pages repeat the tables' count of the values that agree with the paper.
counts = re.findall(r"(\d+) of the (\d+) values", Path("validation/results/tables.md").read_text())
close, printed = (sum(map(int, column)) for column in zip(*counts))
for page in "README.md", "docs/validation.md":
    if not re.search(rf"Of the {printed} values [^.]*we find {close} within", " ".join(Path(page).read_text().split())):
        faults.append(f"{page} should say that {close} of {printed} values agree")

# The manual stays short.
manual = list(Path("docs").glob("*.md"))
words = sum(len(Path(page).read_text().split()) for page in [*manual, "README.md", "validation/README.md"])
if len(manual) > 11 or words > 14000:
    faults.append(f"the manual has {len(manual)} pages and {words} words; cut it to 11 and 14,000")

for figure in Path("docs").rglob("*.svg"):
    ElementTree.parse(figure)
print("\n".join(faults) or "flags, links, functions and figures are sound")
sys.exit(bool(faults))
