"""meshes.py uneven|pipe: moves the field0.f00001 of this folder to a mesh that `channel` does not have.

Nek5000 takes the nodes' places from that file. The pipe also gets its own box.re2, for genmap."""
import itertools
import math
import struct
import sys
from pathlib import Path

from fields import GLL, NODES, read, write

LX, LZ, WALL_HEIGHT = 2 * math.pi, math.pi, 0.25


def uneven(fields):
    """The wall elements' height varies by 30% along x and z. The mid-plane stays, and nodes keep their velocity."""
    for x, y, z in fields["X"]:
        for a in range(NODES):
            distance = min(y[a], 2 - y[a])
            share = min(distance / WALL_HEIGHT, (1 - distance) / (1 - WALL_HEIGHT))
            rise = 0.3 * WALL_HEIGHT * math.sin(2 * math.pi * x[a] / LX) * math.cos(2 * math.pi * z[a] / LZ)
            y[a] += share * rise * (1 if y[a] < 1 else -1)
    return fields


# ---- The mesh of lessons/sempipe.c: two rings of four quarters around a core, of radius 1 ----

NX, CORE = 6, 3
CORNERS = [(-1, -1, -1), (1, -1, -1), (1, 1, -1), (-1, 1, -1), (-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1)]
FACES = [(0, -1, 0), (1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, 0, -1), (0, 0, 1)]  # their centres


def in_core(s, t):
    """y + iz"""
    return 0.42 * complex(s * (1 - 0.15 * t * t), t * (1 - 0.15 * s * s))


def in_section(cell, eta, zeta):
    row, column = divmod(cell, CORE)
    t = 2 * (column + zeta) / CORE - 1
    if row >= 8:
        return in_core(2 * (row - 8 + eta) / CORE - 1, t)
    ring, quarter = divmod(row, 4)
    depth = ring + 1 - eta
    on_circle = (1 - WALL_HEIGHT * min(depth, 1)) * 1j**(t / 2)
    blend = max(depth - 1, 0)
    return 1j**quarter * ((1 - blend) * on_circle + blend * in_core(1, t))


def place(section, cell, r, s, t):
    """The elements are turned in six ways, so that the wall lies on each of Nek5000's faces."""
    xi, eta, zeta = [(r, s, t), (s, t, r), (t, r, s), (r, -s, -t), (s, -t, -r), (t, -r, -s)][cell % 6]
    point = in_section(cell, (1 + eta) / 2, (1 + zeta) / 2)
    return (section + (1 + xi) / 2) * LX / NX, point.real, point.imag


def write_mesh(elements):
    content = f"#v002{len(elements):9}{3:3}{len(elements):9} hdr".ljust(80).encode() + struct.pack("f", 6.54321)
    boundaries = []
    for number, (section, cell) in enumerate(elements, 1):
        corners = [place(section, cell, *corner) for corner in CORNERS]
        content += struct.pack("25d", 0, *(corner[d] for d in range(3) for corner in corners))
        for face, centre in enumerate(FACES, 1):
            x, y, z = place(section, cell, *centre)
            if math.hypot(y, z) > 1 - 1e-9:
                boundaries.append(struct.pack("7d8s", number, face, 0, 0, 0, 0, 0, b"W       "))
            elif min(x, LX - x) < 1e-9:
                partner = elements.index((NX - 1 - section, cell)) + 1
                opposite = FACES.index(tuple(-c for c in centre)) + 1
                boundaries.append(struct.pack("7d8s", number, face, partner, opposite, 0, 0, 0, b"P       "))
    Path("box.re2").write_bytes(content + struct.pack("2d", 0, len(boundaries)) + b"".join(boundaries))


def pipe(fields):
    """The channel's lower half is rolled up, and each node takes the velocity of the nearest there."""
    velocity = {tuple(round(part[a], 5) for part in x): [part[a] for part in u]
                for x, u in zip(fields["X"], fields["U"]) for a in range(NODES)}
    axes = [{node[d] for node in velocity} for d in range(3)]

    def rolled_up(x, y, z):
        radius, angle = math.hypot(y, z), math.atan2(z, y) % (2 * math.pi)
        point = x, 1 - radius, angle * LZ / (2 * math.pi)
        u, v, w = velocity[tuple(min(axes[d], key=lambda at: abs(at - point[d])) for d in range(3))]
        across = complex(-v, w) * complex(y, z)
        return u, across.real, across.imag

    elements = list(itertools.product(range(NX), range((8 + CORE) * CORE)))
    write_mesh(elements)
    nodes = [[place(*element, r, s, t) for t, s, r in itertools.product(GLL, repeat=3)] for element in elements]
    return {"X": [zip(*points) for points in nodes],
            "U": [zip(*(rolled_up(*point) for point in points)) for points in nodes]}


time, given = read("field0.f00001")
write("field0.f00001", time, {"uneven": uneven, "pipe": pipe}[sys.argv[1]](given))
