# The mathematics that the command-line tests expect, written apart from the program.
# Parameters after a gap are local variables.

function abs(x) { return x < 0 ? -x : x }
function min(a, b) { return a < b ? a : b }
function pi() { return atan2(0, -1) }
function tanh(x) { return 1 - 2 / (exp(2 * x) + 1) }
function put(x) { printf " %.17g", x }

# By its text, since some awks take NaN to equal everything, and all take "null" for 0.
function is_number(x) { return (x "") ~ /^ *-?[0-9][-+.e0-9]*$/ }

function agrees(value, expected, tolerance) {
    if (is_number(value) && is_number(expected) && abs(value - expected) <= tolerance + 0)
        return 1
    printf "%s is not %.17g +- %g\n", value, expected, tolerance
    return 0
}

# Reichardt's law u+(s), its slope, and its integral from the wall.
function reichardt(s) {
    return log(1 + 0.41 * s) / 0.41 + 7.8 * (1 - exp(-s / 11) - s / 11 * exp(-s / 3))
}
function reichardt_slope(s) {
    return 1 / (1 + 0.41 * s) + 7.8 / 11 * (exp(-s / 11) - (1 - s / 3) * exp(-s / 3))
}
function reichardt_area(s,    logarithm) {
    logarithm = ((1 + 0.41 * s) * log(1 + 0.41 * s) - 0.41 * s) / 0.41 ^ 2
    return logarithm + 7.8 * (s - 11 * (1 - exp(-s / 11)) - (9 - (3 * s + 9) * exp(-s / 3)) / 11)
}

# Spalding's law y+(u).
function spalding(u,    a) {
    a = 0.41 * u
    return u + exp(-0.41 * 5.17) * (exp(a) - 1 - a - a ^ 2 / 2 - a ^ 3 / 6)
}

# The u_tau with which a law passes through the speed u at the height y, by bisection.
function fit(law, u, y, nu,    low, high, middle, k, too_large) {
    low = 0
    high = 1
    for (k = 0; k < 60; k++) {
        middle = (low + high) / 2
        if (law == "spalding")
            too_large = y * middle / nu > spalding(u / middle)
        else
            too_large = reichardt(y * middle / nu) > u / middle
        if (too_large)
            high = middle
        else
            low = middle
    }
    return middle
}

function parabola(y) { return 1.5 * y * (2 - y) }

# The piecewise linear function through (x[k], f[k]), k = 1...count.
function interpolate(count, x, f, at,    k) {
    k = 2
    while (k < count && x[k] <= at)
        k++
    return f[k - 1] + (f[k] - f[k - 1]) * (at - x[k - 1]) / (x[k] - x[k - 1])
}

# Laminar flow of bulk velocity 1 under a wall of speed W, and its slope.
function couette_poiseuille(W, y) { return W * y / 2 + (1 - W / 2) * parabola(y) }
function couette_poiseuille_slope(W, y) { return W / 2 + (1 - W / 2) * 3 * (1 - y) }

function signed_root(x) { return x < 0 ? -sqrt(-x) : sqrt(x) }
