"""check_output.py CHANNEL FOLDER: opens a run's files with readers that are not the program's."""
import json
import math
import os
import struct
import subprocess
import sys
import zlib
from pathlib import Path
from xml.etree import ElementTree

from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader

channel, work = sys.argv[1], Path(sys.argv[2])
ELEMENTS, P = (3, 4, 2), 3


def run(name, *flags):
    out = work / name
    mesh = ["--elements", ",".join(map(str, ELEMENTS)), "--order", str(P), "--stretch", "1"]
    subprocess.run([channel, "--quiet", "--vtk", "--nek", "--out", out, *mesh, *flags], check=True, stdout=subprocess.DEVNULL)
    return out


def read_vtk(out):
    """{(i, j, k): (position, velocity, psi, pressure)}"""
    reader = vtkXMLRectilinearGridReader()
    reader.SetFileName(str(out / "field.vtr"))
    reader.Update()
    grid = reader.GetOutput()
    nx, ny, nz = grid.GetDimensions()
    assert (nx, ny, nz) == tuple(n * P + 1 for n in ELEMENTS)
    arrays = [grid.GetPointData().GetArray(name) for name in ("velocity", "psi", "pressure")]
    return {(n % nx, n // nx % ny, n // nx // ny): (grid.GetPoint(n), *(a.GetTuple(n) for a in arrays)) for n in range(nx * ny * nz)}


# Poiseuille flow, with psi fitted to it: psi meets u at the top of the wall element.
for (i, j, k), (x, u, psi, p) in read_vtk(run("laminar", "--init", "laminar", "--wall-start", "0", "--dt", "1e-9", "--steps", "1")).items():
    row = min(j, ELEMENTS[1] * P - j)
    assert math.isclose(u[0], 1.5 * x[1] * (2 - x[1]), abs_tol=0.05) and abs(u[1]) < 1e-9
    assert (psi[0] > 0) == (0 < row <= P) and (row != P or math.isclose(psi[0], u[0], rel_tol=0.05))

# Names that are markup, and bytes that are no UTF-8, must stay text.
reference = work / os.fsdecode(b"<a> & \"b\" 'c' \\ \t \xff \xc3\xa9.dat")
reference.write_text("".join(f"{y} {543 * y} {-20 * math.expm1(-543 * y / 20)} 1 0 0\n" for y in ((k / 50) ** 3 for k in range(51))))
out = run('"turbulent" <&>', "--wall-start", "0", "--stats-start", "0", "--steps", "12", "--reference", reference)
summary = json.loads((out / "summary.json").read_text(encoding="utf-8"), parse_constant=lambda name: sys.exit(name))
assert summary["out"] == str(out) and summary["reference"].endswith("<a> & \"b\" 'c' \\ \t ? é.dat")
assert not any(isinstance(value, (list, dict)) for value in summary.values())
assert "<a> & \"b\" 'c'" in "".join(ElementTree.parse(out / "report.svg").getroot().itertext())

checkpoint = (out / "checkpoint.bin").read_bytes()
assert struct.unpack("<Q", checkpoint[-8:])[0] == zlib.crc32(checkpoint[:-8])

# The Nek5000 file, at the offsets of Nek5000's manual, must hold what VTK read.
nodes, data = read_vtk(out), (out / "field0.f00001").read_bytes()
count, n = math.prod(ELEMENTS), P + 1
fields = [(0, 4), (5, 1), (7, 2), (10, 2), (13, 2), (16, 10), (27, 10), (59, 9), (69, 6), (76, 6), (83, 10)]
assert [data[at : at + width].decode().strip() for at, width in fields] == f"#std 4 {n} {n} {n} {count} {count} 12 0 1 XUP".split()
assert math.isclose(float(data[38:58]), summary["time"])
mark, *rest = struct.unpack(f"<f{count}i{7 * count * n**3}f", data[132:])
assert math.isclose(mark, 6.54321, rel_tol=1e-7) and rest[:count] == list(range(1, count + 1))
values = iter(rest[count:])
for quantity, components in ((0, 3), (1, 3), (3, 1)):
    for e in range(count):
        corner = (e % ELEMENTS[0] * P, e // ELEMENTS[0] % ELEMENTS[1] * P, e // ELEMENTS[0] // ELEMENTS[1] * P)
        for c in range(components):
            for a in range(n**3):
                node = nodes[corner[0] + a % n, corner[1] + a // n % n, corner[2] + a // n**2]
                assert math.isclose(next(values), node[quantity][c], rel_tol=1e-6, abs_tol=1e-30)
box = [line for line in (out / "field.box").read_text().splitlines() if line[0] != "#"]
edges = [nodes[tuple(e * P * (d == axis) for d in range(3))][0][axis] for axis in range(3) for e in range(ELEMENTS[axis] + 1)]
assert box[3].split() == list(map(str, ELEMENTS)) and box[-1].startswith("P  ,P  ,W  ,W  ,P  ,P")
assert all(math.isclose(float(a), b) for a, b in zip(" ".join(box[4:-1]).split(), edges, strict=True))
print("VTK, Nek5000, JSON, SVG and the checksum are sound")
