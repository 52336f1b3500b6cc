"""check_library.py FOLDER: builds the library there, and runs the programs of docs/library.md from the page's text.

The Fortran module must declare what enwm.h does, and give the table of `sem1d hex` with the wall on each of
the six faces. enwm.c must pass its own tests when it is compiled with -ffast-math."""
import ctypes
import itertools
import math
import os
import re
import subprocess
import sys
from pathlib import Path

project = Path.cwd()
folder = Path(sys.argv[1]).resolve()
folder.mkdir(parents=True, exist_ok=True)
page = Path("docs/library.md").read_text() + Path("docs/checking.md").read_text()


def run(command, given=""):
    result = subprocess.run(command, shell=isinstance(command, str), cwd=folder, input=given, text=True, capture_output=True)
    if result.returncode:
        sys.exit(f"{command} fails:\n{result.stdout[-3000:]}{result.stderr}")
    return result.stdout


def require(holds, claim):
    if not holds:
        sys.exit(f"it is not true that {claim}")


def block(language):
    return re.search(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)[1]


def run_example(language, name):
    """Saves the page's program, and runs the page's command for it. What that would make is made already."""
    (folder / name).write_text(block(language))
    return run(re.search(rf"Run `(?:make \S+ && )?([^`]*{name}[^`]*)`", page)[1])


run(["make", "-s", "-C", project, f"BUILD={folder}/build", f"BIN={folder}", *(folder / name for name in ("libenwm.so", "libenwm.a", "sem1d"))])
(folder / "examples").mkdir(exist_ok=True)
for name in "enwm.c", "enwm.h", "examples/enwm.f90":
    (folder / name).write_bytes((project / name).read_bytes())

require(run_example("c", "example.c") == "u_tau 0.050000000000, exactly 0.050000000000\n", "the C program finds u_tau")
require(run_example("python", "example.py") == "u_tau 0.053827591104\n", "Python finds the root of 40-digit arithmetic")
(folder / "seven.py").write_text("".join(block("python").splitlines(keepends=True)[:7]))
require(run("python3 seven.py") == "u_tau 0.053827591104\n", "Python's first seven lines do so alone")
for name in re.findall(r"enwm\.(\w+)\(", block("python")):
    require(f"enwm.{name}.restype = " in block("python"), f"Python sets the restype of {name}")

# gfortran restates the module in C. An enum is an int there, and a c_ptr has no type.
header = re.sub(r"/\*.*?\*/", "", (project / "enwm.h").read_text(), flags=re.DOTALL)
restated = run("gfortran -fc-prototypes -fsyntax-only examples/enwm.f90")


def prototypes(text):
    text = re.sub(r"\benwm_(status|rule)\b", "int", text)
    text = re.sub(r"const (enwm_law|char) \*", "void *", text)
    return {re.sub(r"\s", "", found).lower() for found in re.findall(r"^\w[\w ]* \*?enwm_\w+ ?\(.*?\);", text, re.MULTILINE | re.DOTALL)}


require(len(prototypes(header)) == run("nm -g --defined-only libenwm.a").count(" T "), "every function of enwm.h is compared")
require(prototypes(header) == prototypes(restated), f"the module has the functions of enwm.h: {prototypes(header) ^ prototypes(restated)}")

# One program in each language prints the constants, the structs' sizes, and each member's place and size.
constants = sorted(set(re.findall(r"\bENWM_\w+", header)) - {"ENWM_H", "ENWM_VERSION"})
in_c = ["puts(ENWM_VERSION);", *(f'printf("{name} %d\\n", {name});' for name in constants)]
in_fortran = ["print '(a)', ENWM_VERSION", *(f"print *, '{name}', {name}" for name in constants)]
structs = re.findall(r"typedef struct \{(.*?)\} (\w+);", header, re.DOTALL)
for body, struct in structs:
    in_c.append(f'printf("{struct} %zu\\n", sizeof({struct}));')
    in_fortran.append(f"print *, '{struct}', c_sizeof(a_{struct})")
    for member in re.findall(r"(\w+)[,;]", re.sub(r"\[.*?\]|\)\(.*?\)", "", body, flags=re.DOTALL)):
        in_c.append(f'printf("{member} %zu %zu\\n", offsetof({struct}, {member}), sizeof((({struct} *)0)->{member}));')
        in_fortran.append(f"print *, '{member}', loc(a_{struct}%{member}) - loc(a_{struct}), sizeof(a_{struct}%{member})")
(folder / "layout.c").write_text("\n".join(['#include "enwm.h"', "#include <stddef.h>", "#include <stdio.h>", "int main(void) {", *in_c, "}"]))
(folder / "layout.f90").write_text("\n".join(["use enwm", *(f"type({struct}) :: a_{struct}" for _, struct in structs), *in_fortran, "end\n"]))
layout = run("gcc layout.c -o layout && ./layout").splitlines()
for form in "fixed", "free":
    run(f"gfortran -std=f2018 -f{form}-form -Wall -Wextra -Werror -fcheck=bounds -c examples/enwm.f90 -o module.o")
    for expected, found in zip(layout, run("gfortran layout.f90 -o layout && ./layout").splitlines(), strict=True):
        require(found.split() == expected.split(), f"the module's `{' '.join(found.split())}` is enwm.h's `{expected}`")

# Only Nek5000 can compile the user file, and it drops what stands beyond column 72 without a word.
for line in (project / "examples/enwm.usr").read_text().splitlines():
    code = line.partition("!")[0].rstrip()
    require(len(code) <= 72, f"enwm.usr keeps to 72 columns: {line}")
    for name in re.findall(r"\benwm_\w+", code):
        require(name in (project / "examples/enwm.f90").read_text(), f"the module has enwm.usr's {name}")

ACROSS = {1: 1, 2: 0, 3: 1, 4: 0, 5: 2, 6: 2}  # the direction that leaves each face
AT_THE_START = 1, 4, 5

# In a cube, the momentum is the same along both directions of any wall, and zero across it.
momenta = [[float(word) for word in line.split()[2:]] for line in run_example("fortran", "example.f90").splitlines()]
along = momenta[0][0]
require(along > 0 and momenta == [[0 if c == ACROSS[face] else along for c in range(3)] for face in ACROSS],
        "the Fortran program gives a cube's momentum on all six faces")

# The curved element of the page's command. Its velocity is ψ, so the fit must find its friction again.
table = run(block("sh"))
order, nu = re.search(r"order (\d+), nu = (\S+),", table).groups()
n = int(order) + 1
rows = [[float(word) for word in line.split()[3:]] for line in table.splitlines() if line[0] != "#"]
os.chdir(folder)
python = {}
exec(block("python"), python)
doubles = python["doubles"]
element = python["Hex"](order=n - 1, nu=float(nu), x=doubles([value for row in rows for value in row[0:3]]),
                        friction=doubles([value for row in rows[:n * n] for value in row[3:6]]))
psi = doubles([0] * 3 * n**3)
require(python["enwm"].enwm_hex_psi(ctypes.byref(element), psi, None) == 0, "Python's Hex describes an element")

(folder / "faces.f90").write_text(f"""
program faces
  use enwm
  implicit none
  integer, parameter :: n = {n}
  real(c_double) :: nu, x(n**3,3), u(n**3,3), u_p(n**3,3), M(3,n**3), V(3,n**3), C(3,n**3), D(n**3)
  real(c_double), target :: nodes(3,n**3), friction(3,n**2)
  integer :: face, order(n**3), back(n**3), a
  type(enwm_hex) :: hex
  read *, face, nu, x, u, u_p
  order = enwm_node_order(n, face)
  back(order) = [(a, a=1,n**3)]
  nodes = transpose(x(order,:))
  hex = enwm_hex(order=n-1, nu=nu, x=c_loc(nodes), friction=c_loc(friction))
  if (enwm_hex_fit(hex, transpose(u(order,:)), friction) /= ENWM_OK) error stop 'no fit'
  if (enwm_hex_terms(hex, transpose(u_p(order,:)), M, V, C, D) /= ENWM_OK) error stop 'no terms'
  print '(es26.17e3)', transpose(M(:,back)), transpose(V(:,back)), transpose(C(:,back)), D(back)
end program
""")
run("gfortran -std=f2018 -O2 -Wall -Werror -fcheck=bounds faces.f90 module.o libenwm.a -o faces")
for face in range(1, 7):
    nodes = []  # the table's row for each of Fortran's nodes
    for k, j, i in itertools.product(range(n), repeat=3):
        index = [i, j, k]
        across = index.pop(ACROSS[face])
        nodes.append(((across if face in AT_THE_START else n - 1 - across) * n + index[0]) * n + index[1])

    def columns(first, count):
        return [rows[node][first + c] for c in range(count) for node in nodes]

    given = [face, nu, *columns(0, 3), *(psi[3 * node + c] for c in range(3) for node in nodes), *columns(6, 3)]
    results = [float(word) for word in run("./faces", "\n".join(map(str, given)) + "\n").split()]
    require(len(results) == 10 * n**3, "the module gives ten numbers a node")
    for term, first, count in ("M", 9, 3), ("V", 12, 3), ("C", 15, 3), ("D", 18, 1):
        expected = columns(first, count)
        found, results = results[:len(expected)], results[len(expected):]
        require(math.dist(found, expected) < 1e-11 * math.hypot(*expected), f"the module gives {term} on face {face}")

# The tests themselves are compiled without fast math.
tests = ["tests/unit.c", "tests/support/check.c", *(f"tests/library/{name}.c" for name in ("formulas", "laws", "hex", "guards"))]
run(["gcc", "-std=c11", "-D_XOPEN_SOURCE=700", "-O1", f"-I{project}", "-c", *(project / name for name in tests)])
for compiler in "gcc", "clang":
    run(f"{compiler} -O2 -ffast-math -Wall -Wextra -Werror -c enwm.c -o fast.o")
    run(["gcc", "fast.o", *(Path(name).stem + ".o" for name in tests), "-lm", "-o", "fast"])
    run("./fast")
print("the C, Python and Fortran programs run, the module is enwm.h on all six faces, and -ffast-math keeps the tests for NaN")
