#!/bin/sh
# sh validation/dns/resample.sh FROM [TO]
# Makes channel-*.dat in the folder TO, or else beside this script, from Lee and Moser's mean and
# fluctuation files in the folder FROM.
set -eu
from=${1:?give the folder that holds LM_Channel_0550_mean_prof.dat and the others}
to=${2:-$(dirname "$0")}

resample() {
    LC_ALL=C awk '
    function abs(x) { return x < 0 ? -x : x }

    # How far f in row r is from the chord between the rows a and b.
    function off_chord(f, a, b, r) {
        return abs(f[a] + (f[b] - f[a]) * (y[r] - y[a]) / (y[b] - y[a]) - f[r])
    }

    # Errors count U at all heights and the rms above y = 0.2. Below that the rms is only drawn.
    # The rows next to the wall all stay, since a run that slips has a huge relative error there.
    function chord_serves(a, b,    r, allowed) {
        for (r = a + 1; r < b; r++) {
            allowed = y[r] > 0.19 ? 5e-4 : 0.02
            if (y_plus[r] < 0.15 || off_chord(U, a, b, r) > 6e-4 * U[r] ||
                off_chord(urms, a, b, r) > allowed * urms[r] ||
                off_chord(vrms, a, b, r) > allowed * (y[r] > 0.19 ? vrms[r] : 1) ||
                off_chord(wrms, a, b, r) > allowed * wrms[r])
                return 0
        }
        return 1
    }

    function area(a, b) { return (y[b] - y[a]) * (U[a] + U[b]) / 2 }
    function area_above_chord(a, b,    r, sum) {
        for (r = a; r < b; r++)
            sum += area(r, r + 1)
        return sum - area(a, b)
    }

    /^%/ && $(NF - 1) == "=" { stated[$(NF - 2)] = $NF }
    /^%/ || NF == 0 { next }
    FILENAME == ARGV[1] { y[++rows] = $1; y_plus[rows] = $2; U[rows] = $3; next }
    { urms[++seen] = sqrt(abs($3)); vrms[seen] = sqrt(abs($4)); wrms[seen] = sqrt(abs($5)) }

    END {
        if (rows == 0 || seen != rows) {
            print "error: " ARGV[1] " and " ARGV[2] " must have the same rows" | "cat >&2"
            exit 1
        }
        kept[count = 1] = 1
        for (r = 2; r <= rows; r++)
            if (r == rows || !chord_serves(kept[count], r + 1))
                kept[++count] = r

        print "# Turbulent channel flow: the DNS of Myoungkyu Lee and Robert D. Moser. Please cite"
        print "#   M. Lee and R. D. Moser, Direct numerical simulation of turbulent channel flow up to"
        print "#   Re_tau = 5200, Journal of Fluid Mechanics 774, 395-415 (2015)."
        print "# The full files are at https://turbulence.oden.utexas.edu/channel2015/data/."
        print "# Here are " count " of their " rows " heights, chosen by resample.sh. U+ is raised by less"
        print "# than 0.1%, so that straight lines between these rows have their bulk velocity."
        printf "# Re_tau = %s, nu = %s, U_mean = 1, u_tau = %s\n", stated["Re_tau"], stated["nu"], stated["u_tau"]
        print "# y y+ U+ uu+ vv+ ww+"
        for (k = 1; k <= count; k++) {
            r = kept[k]
            below = k > 1 ? kept[k - 1] : r
            above = k < count ? kept[k + 1] : r
            lost = area_above_chord(below, r) + area_above_chord(r, above)
            raised = k > 1 ? U[r] + lost / (y[above] - y[below]) : 0
            printf "%.7e %.7e %.7e", y[r], y_plus[r], raised
            printf " %.5e %.5e %.5e\n", urms[r] ^ 2, vrms[r] ^ 2, wrms[r] ^ 2
        }
    }' "$1_mean_prof.dat" "$1_vel_fluc_prof.dat"
}

for tag in 0550 1000 2000 5200; do
    table=$(resample "$from/LM_Channel_$tag")
    printf '%s\n' "$table" >"$to/channel-${tag#0}.dat"
done
