"""reduce.py RUNS: makes tables.md and the profiles from the runs that README.md lists, each a folder in RUNS."""
import bisect
import json
import math
import re
import statistics
import sys
from pathlib import Path

from fields import GLL, N, WEIGHTS, read

HERE = Path(__file__).parent
RUNS = Path(sys.argv[1])
SETTLING = 30  # time units that no mean includes
BATCHES = 8
PIPE_U_TAU = 0.0529991  # of the DNS at RE 37,700, as in figures_pipe.c

# ---- The log ----

TIME, BULK, WALL, FORCE = range(4)


def steps(run):
    lines = (RUNS / run / "log").read_text().splitlines()
    return [[float(word) for word in line.split()[-4:]] for line in lines if line.startswith("enwm: time")]


def friction(rows, column):
    """The root of the stress's mean in time."""
    impulse = sum(row[column] * abs(row[column]) * (row[TIME] - before[TIME]) for before, row in zip(rows, rows[1:]))
    return math.sqrt(impulse / (rows[-1][TIME] - rows[0][TIME]))


def friction_cell(rows, column, expected):
    size = (len(rows) - 1) // BATCHES
    batches = [friction(rows[b * size:(b + 1) * size + 1], column) for b in range(BATCHES)]
    u_tau = friction(rows, column)
    return f"{u_tau:.5f} ± {statistics.stdev(batches) / math.sqrt(BATCHES):.5f} ({u_tau / expected - 1:+.1%})"


def after(time, rows):
    return [row for row in rows if row[TIME] >= time]


def settled(run):
    rows = steps(run)
    return after(rows[0][TIME] + SETTLING, rows)


def seconds(log, name):
    """A timer of Nek5000's closing statistics. Its line may have a count before it, and a share after it."""
    return float(re.search(rf"^ *{name}\D*?(?:\d+ +)?(\d+\.\S+)", log, re.MULTILINE)[1])


def median(pattern, log):
    return statistics.median(map(float, re.findall(pattern, log, re.MULTILINE)))


# ---- The mean velocity ----


def lagrange(j, eta):
    return math.prod((eta - node) / (GLL[j] - node) for node in GLL if node != GLL[j])


def mean_velocity(run, heights):
    """U at these distances from a wall, over the field files, x, z and both halves. Each element's
    lines of nodes are upright and evenly mapped, and all elements cover the same area of the wall."""
    start = settled(run)[0][TIME]
    files = [read(path) for path in sorted((RUNS / run).glob("run0.f*"))]
    samples = [fields["U"] for time, fields in files if time >= start]
    integral, area = dict.fromkeys(heights, 0), dict.fromkeys(heights, 0)
    for element, (_, y, _) in enumerate(files[0][1]["X"]):
        u = [statistics.fmean(values) for values in zip(*(sample[element][0] for sample in samples))]
        for k in range(N):
            for i in range(N):
                line = slice(k * N * N + i, (k + 1) * N * N, N)
                bottom, top = y[line][0], y[line][-1]
                for height in heights:
                    for at in height, 2 - height:
                        if bottom <= at < top:
                            eta = 2 * (at - bottom) / (top - bottom) - 1
                            integral[height] += WEIGHTS[k] * WEIGHTS[i] * sum(lagrange(j, eta) * u[line][j] for j in range(N))
                            area[height] += WEIGHTS[k] * WEIGHTS[i]
    return {height: integral[height] / area[height] for height in heights}


def dns(name, heights):
    """u_τ, and U at these heights."""
    text = (HERE.parent / "dns" / name).read_text()
    u_tau = float(re.search(r"u_tau = (\S+)", text)[1])
    y, _, U_plus, *_ = zip(*([float(word) for word in line.split()] for line in text.splitlines() if line[0] != "#"))
    U = {}
    for height in heights:
        row = min(bisect.bisect(y, height), len(y) - 1)
        U[height] = u_tau * (U_plus[row - 1] + (U_plus[row] - U_plus[row - 1]) * (height - y[row - 1]) / (y[row] - y[row - 1]))
    return u_tau, U


def store_profile(run, U, U_dns):
    rows = "".join(f"{y:.3f} {U[y]:.5f} {U_dns[y]:.5f}\n" for y in U)
    (HERE / f"{run}.dat").write_text(f"# The mean velocity outside the wall elements, over the bulk velocity.\n# y U U_dns\n{rows}")


def largest_error(U, expected):
    return f"{max(abs(U[y] / expected[y] - 1) for y in U):.1%}"


# ---- The tables ----

page = ["# The model in Nek5000", "", "`reduce.py` makes this page. [The runs](README.md) says how each was made.", "",
        "| Run | Against | `u_tau_wall` | `u_tau_force` | U outside the wall elements | time |", "|---|---|---|---|---|---|"]


def add_row(run, against, rows, wall, force, error=""):
    cells = run, against, friction_cell(rows, WALL, wall), friction_cell(rows, FORCE, force), error, f"{rows[-1][TIME] - rows[0][TIME]:.0f}"
    page.append(f"| {' | '.join(cells)} |")


def add_twin(run, twin, rows, twin_rows, error=""):
    add_row(run, twin, rows, friction(twin_rows, WALL), friction(twin_rows, FORCE), error)


U = {}
for run, table, lowest in ("543", "channel-550.dat", 10), ("2000", "channel-2000.dat", 10), ("uneven", "channel-2000.dat", 13):
    heights = [row / 40 for row in range(lowest, 41)]  # from the top of the highest wall element
    u_tau, U_dns = dns(table, heights)
    U[run] = mean_velocity(run, heights)
    store_profile(run, U[run], U_dns)
    add_row(run, f"DNS, {u_tau:.5f}", settled(run), u_tau, u_tau, largest_error(U[run], U_dns))
add_twin("uneven", "run 2000", settled("uneven"), settled("2000"), largest_error(U["uneven"], U["2000"]))
u_tau = json.loads((RUNS / "rough" / "summary.json").read_text())["u_tau_force"]
add_row("rough", f"`channel`, {u_tau:.5f}", settled("rough"), u_tau, u_tau)
add_row("pipe", f"DNS, {PIPE_U_TAU:.5f}", settled("pipe"), PIPE_U_TAU, PIPE_U_TAU)
add_twin("restart", "run 2000, over that time", steps("restart"), after(steps("restart")[0][TIME], steps("2000")))

page += ["", "| Runs | Figure | Value |", "|---|---|---|"]
for run, whole in ("restart", "2000"), ("force-restart", "force"):
    rows = steps(run)[:20]
    unbroken = after(rows[0][TIME] - 1e-3, steps(whole))
    change = max(abs(row[BULK] - other[BULK]) for row, other in zip(rows, unbroken))
    page.append(f"| {run}, {whole} | largest difference of the bulk velocity, in 20 steps after the restart | {change:.1e} |")

one, two = (read(RUNS / run / "run0.f00001")[1]["U"] for run in ("one-rank", "two-ranks"))
change = max(abs(a - b) for first, second in zip(one, two) for c in range(3) for a, b in zip(first[c], second[c]))
page.append(f"| one-rank, two-ranks | largest difference of the velocity at a node, after 100 steps | {change:.1e} |")
change = max(abs(a[c] / b[c] - 1) for a, b in zip(steps("one-rank"), steps("two-ranks"), strict=True) for c in (BULK, WALL, FORCE))
page.append(f"| one-rank, two-ranks | largest relative difference of the bulk velocity or a friction, in any step | {change:.1e} |")

page += ["", "| Run | The user file's share of the CPU time | Iterations of a pressure solve, median | Δt, median |", "|---|---|---|---|"]
for run in "cost", "plain":
    log = (RUNS / run / "log").read_text()
    share = sum(seconds(log, name) for name in ("uchk time", "usfq time", "usbc time")) / seconds(log, "total solver time")
    iterations = median(r"PRES gmres +(\d+)", log)
    page.append(f"| {run} | {share:.0%} | {iterations:.0f} | {median(r'^Step.*DT= *([^,]+)', log):.3f} |")
(HERE / "tables.md").write_text("\n".join(page) + "\n")
