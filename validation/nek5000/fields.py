"""Nek5000's field files, and the nodes of an element of order 4, which all the stored runs have."""
import math
import struct
from array import array
from pathlib import Path

GLL = [-1, -math.sqrt(3 / 7), 0, math.sqrt(3 / 7), 1]
WEIGHTS = [1 / 10, 49 / 90, 32 / 45, 49 / 90, 1 / 10]
N = len(GLL)
NODES = N**3
HEADER = 132


def read(path):
    """The time, and for each letter of XUP in the file, [element][component][node]."""
    content = Path(path).read_bytes()
    words = content[:HEADER].decode().split()
    count = int(words[5])
    assert int(words[2]) == N, f"{path} is not of order {N - 1}"
    numbers = struct.unpack_from(f"{count}i", content, HEADER + 4)
    values = array("f" if words[1] == "4" else "d", content[HEADER + 4 + 4 * count:])
    fields, at = {}, 0
    for letter in words[11]:
        fields[letter] = [None] * count
        components = 1 if letter == "P" else 3
        for number in numbers:
            fields[letter][number - 1] = [values[at + c * NODES:at + (c + 1) * NODES] for c in range(components)]
            at += components * NODES
    return float(words[7]), fields


def write(path, time, fields):
    count = len(fields["X"])
    header = f"#std 8 {N:2} {N:2} {N:2} {count:10} {count:10} {time:20.13E} {0:9} {0:6} {1:6} {''.join(fields)}"
    values = array("d", (value for field in fields.values() for element in field for part in element for value in part))
    Path(path).write_bytes(header.ljust(HEADER).encode() + struct.pack(f"f{count}i", 6.54321, *range(1, count + 1)) + values.tobytes())
