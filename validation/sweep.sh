#!/bin/sh
# Runs the default model on many meshes, and prints one row for each: the errors of its friction,
# against the DNS's or, beyond Re_tau 5200, against the friction law that sets the viscosity.
#   sh validation/sweep.sh >validation/results/sweep.dat
set -eu
: "${BIN:=.}"
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# Re_tau and the nodes along x and z take turns. A cheap mesh runs at three Re_tau.
meshes() {
    awk 'BEGIN {
        split("180 543 1000 2000 5200 20000 100000", re_tau)
        split("24 16 24 36", nodes)
        split("4 6 10 16 24", rows)
        for (row = 1; row <= 5; row++)
            for (order = 2; order <= 8; order++)
                for (stretch = 0; stretch <= 2; stretch++) {
                    height = rows[row] * order
                    repeats = height <= 40 ? 3 : height <= 100 || stretch == 0 ? 1 : 0
                    for (k = 0; k < repeats; k++) {
                        along = height <= 64 ? nodes[turn % 4 + 1] : 24
                        if (height <= (stretch < 2 ? 180 : 60)) # finer ones take minutes
                            print order, int(along / order + 0.5), rows[row], stretch, re_tau[turn * 2 % 7 + 1]
                        turn++
                    }
                }
    }'
}

value() { sed -n "s/^ *\"$1\": \([^,]*\).*/\1/p" "$folder/summary.json"; }

echo "# order nx ny stretch re_tau error_force error_wall error_bar enriched"
meshes | while read -r order nx ny stretch re_tau; do
    case $re_tau in # Lee and Moser's u_tau
    180) truth=0.0637309 ;; 543) truth=0.0543496 ;; 1000) truth=0.0500256 ;;
    2000) truth=0.0458794 ;; 5200) truth=0.0414872 ;; *) truth=0 ;;
    esac
    printf '%s ' "$order" "$nx" "$ny" "$stretch" "$re_tau"
    if "$BIN/channel" --order "$order" --elements "$nx,$ny,$nx" --stretch "$stretch" --re-tau "$re_tau" \
        --out "$folder" --overwrite --quiet >/dev/null 2>&1; then
        echo "$truth $re_tau $(value nu) $(value u_tau_force) $(value u_tau_wall) $(value u_tau_force_err)" \
            "$(value enriched_lower)" | awk '{
            truth = $1 > 0 ? $1 : $2 * $3
            printf "%.4f %.4f %.4f %.2f\n", $4 / truth - 1, $5 / truth - 1, $6 / truth, $7 }'
    else
        echo nan nan nan nan
    fi
done
