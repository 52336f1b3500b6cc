"""check_docs.py CHANNEL: the manual has every flag, its links resolve, and its functions exist."""
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

faults = []
usage = Path("docs/usage.md").read_text()
for flag in set(re.findall(r"--[a-z][a-z-]+", subprocess.check_output([sys.argv[1], "--help"], text=True))):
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

for figure in Path("docs").rglob("*.svg"):
    ElementTree.parse(figure)
print("\n".join(faults) or "flags, links, functions and figures are sound")
sys.exit(bool(faults))
