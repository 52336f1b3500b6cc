"""check_output.py CHANNEL FOLDER: opens a run's files with readers that are not the program's."""
import configparser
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
ELEMENTS, P = (4, 5, 3), 3


def run(name, *flags):
    out = work / name
    mesh = ["--elements", ",".join(map(str, ELEMENTS)), "--order", str(P), "--stretch", "1"]
    subprocess.run([channel, "--quiet", "--vtk", "--nek", "--out", out, *mesh, *flags], check=True, capture_output=True)
    return out


def read_vtk(out, name="field.vtr"):
    """{(i, j, k): (position, velocity, psi, pressure)}"""
    reader = vtkXMLRectilinearGridReader()
    reader.SetFileName(str(out / name))
    reader.Update()
    grid = reader.GetOutput()
    nx, ny, nz = grid.GetDimensions()
    assert (nx, ny, nz) == tuple(n * P + 1 for n in ELEMENTS)
    arrays = [grid.GetPointData().GetArray(name) for name in ("velocity", "psi", "pressure")]
    return {(n % nx, n // nx % ny, n // nx // ny): (grid.GetPoint(n), *(a.GetTuple(n) for a in arrays)) for n in range(nx * ny * nz)}


# Poiseuille flow, with psi fitted to it: psi meets u at the top of the wall element.
for (i, j, k), (x, u, psi, p) in read_vtk(run("laminar", "--model", "enwm", "--init", "laminar", "--wall-start", "0", "--dt", "1e-9", "--steps", "1")).items():
    row = min(j, ELEMENTS[1] * P - j)
    assert math.isclose(u[0], 1.5 * x[1] * (2 - x[1]), abs_tol=0.05) and abs(u[1]) < 1e-9
    assert (psi[0] > 0) == (0 < row <= P) and (row != P or math.isclose(psi[0], u[0], rel_tol=0.05))

# Names that are markup, and bytes that are no UTF-8, must stay text.
reference = work / os.fsdecode(b"<a> & \"b\" 'c' \\ \t \xff \xed\xa0\x80 \xc0\xaf \xc3\xa9.dat")
reference.write_text("".join(f"{y} {543 * y} {-20 * math.expm1(-543 * y / 20)} 1 0 0\n" for y in ((k / 50) ** 3 for k in range(51))))
out = run('"turbulent" <&>', "--frame", "0", "--stats-start", "0", "--steps", "12", "--reference", reference)
summary = json.loads((out / "summary.json").read_text(encoding="utf-8"), parse_constant=lambda name: sys.exit(name))
assert summary["out"] == str(out) and summary["reference"].endswith("<a> & \"b\" 'c' \\ \t ? ??? ?? é.dat")
assert not any(isinstance(value, (list, dict)) for value in summary.values())
ElementTree.parse(out / "report.svg")
subprocess.run([channel, "--compare", out, "--out", work / "compared"], check=True, capture_output=True)
assert '"turbulent" <&>' in "".join(ElementTree.parse(work / "compared/compare.svg").getroot().itertext())

checkpoint = (out / "checkpoint.bin").read_bytes()
assert struct.unpack("<Q", checkpoint[-8:])[0] == zlib.crc32(checkpoint[:-8])


def check_nek(path, nodes, time, step):
    """The Nek5000 file, at the offsets of Nek5000's manual, must hold what VTK read."""
    data = path.read_bytes()
    count, n = math.prod(ELEMENTS), P + 1
    fields = [(0, 4), (5, 1), (7, 2), (10, 2), (13, 2), (16, 10), (27, 10), (59, 9), (69, 6), (76, 6), (83, 10)]
    assert [data[at : at + width].decode().strip() for at, width in fields] == f"#std 4 {n} {n} {n} {count} {count} {step} 0 1 XUP".split()
    assert math.isclose(float(data[38:58]), time)
    mark, *rest = struct.unpack(f"<f{count}i{7 * count * n**3}f", data[132:])
    assert math.isclose(mark, 6.54321, rel_tol=1e-7) and rest[:count] == list(range(1, count + 1))
    values = iter(rest[count:])
    for quantity, components in ((0, 3), (1, 3), (3, 1)):
        for e in range(count):
            corner = (e % ELEMENTS[0] * P, e // ELEMENTS[0] % ELEMENTS[1] * P, e // ELEMENTS[0] // ELEMENTS[1] * P)
            for c in range(components):
                for a in range(n**3):
                    node = nodes[corner[0] + a % n, corner[1] + a // n % n, corner[2] + a // n**2]
                    assert math.isclose(next(values), node[quantity][c], rel_tol=1e-6, abs_tol=1e-12)


nodes = read_vtk(out)
check_nek(out / "field0.f00001", nodes, summary["time"], 12)
box = [line for line in (out / "field.box").read_text().splitlines() if line[0] != "#"]
edges = [nodes[tuple(e * P * (d == axis) for d in range(3))][0][axis] for axis in range(3) for e in range(ELEMENTS[axis] + 1)]
assert box[3].split() == list(map(str, ELEMENTS)) and box[-1].startswith("P  ,P  ,W  ,W  ,P  ,P")
assert all(math.isclose(float(a), b) for a, b in zip(" ".join(box[4:-1]).split(), edges, strict=True))
parameters = configparser.ConfigParser()
parameters.read(out / "field.par")
assert (out / parameters["GENERAL"]["startFrom"]).exists() and float(parameters["VELOCITY"]["viscosity"]) == summary["nu"]


def read_series(out):
    """{time: nodes}. The reader of the index is ParaView's own, so VTK reads only what it lists."""
    index = ElementTree.parse(out / "field.pvd").getroot()
    assert index.get("type") == "Collection"
    return {float(entry.get("timestep")): read_vtk(out, entry.get("file")) for entry in index.iter("DataSet")}


def distance(first, second):
    """Of the spanwise velocities, which have no mean."""
    return math.hypot(*(first[node][1][2] - second[node][1][2] for node in first))


# A series has its times also after a resume, and ends with the last field.
flags = ["--model", "enwm", "--dt", "0.025", "--snapshot-every", "0.25", "--wall-start", "0.1"]
out = run("series", *flags, "--steps", "13")
subprocess.run([channel, "--quiet", "--resume", out, "--steps", "20"], check=True, capture_output=True)
series = read_series(out)
assert list(series) == [0, 0.25, 0.5] and series[0.5] == read_vtk(out)

# A moving grid shows the same flow in the same place. Viscosity first makes it smooth.
smooth = run("smooth", "--model", "poly", "--nu", "0.05", "--end-time", "3")
flags = ["--start-from", smooth, "--model", "poly", "--nu", "0.05", "--dt", "0.025", "--snapshot-every", "1", "--steps", "40"]
still, moving = (read_series(run(f"frame {C}", *flags, "--frame", C)) for C in ("0", "2"))
assert all(moving[1][node][0] == still[1][node][0] for node in still[1])
assert distance(moving[1], still[1]) < 0.1 * distance(still[0], still[1])
check_nek(work / "frame 2" / "snapshot0.f00002", moving[1], 1, 40)

# The field to continue from moves only by whole elements, and this grid has gone just one.
out = run("one element", *flags, "--frame", repr(2 * math.pi / ELEMENTS[0]))
check_nek(out / "field0.f00001", read_vtk(out), 1, 40)
print("VTK, Nek5000, JSON, SVG and the checksum are sound")
