#!/bin/sh
# make paper: runs the cases of validation/cases.txt as a user would, then rebuilds the manual's
# tables and figures.
#   DNS=folder     the DNS files, for the errors and the figures
#   CASES='a b*'   only the cases whose names match; CASES=none only rebuilds
#   FULL=1         the paper's cases in its own box and over 300 flow-throughs, into validation/results-full
# A case is finished when its summary is in the results folder; remove it there to run it again.
# An interrupted case resumes from runs/.
set -euf
: "${BIN:=.}" "${BUILD:=build}" "${DNS:=}" "${CASES:=*}" "${FULL:=}"
results=validation/results${FULL:+-full}

stored_cases() { grep -v -e '^#' -e '^$' validation/cases.txt; }

# The same models, Reynolds numbers and meshes, from their names. A time unit of the default mesh
# takes 0.3 s, and the cost grows as N^4 P^5.
full_cases() {
    stored_cases | awk -F '[- ]' '$3 ~ /^n[0-9]/ && ($1 != "balanced" || $3 == "n20") && !seen[$1 $2 $3 $4]++ {
        n = substr($3, 2)
        p = substr($4, 2)
        printf "%s-%s-%s-%s-full %d", $1, $2, $3, $4, 1985 * 0.3 / 60 * (n / 10) ^ 4 * (p / 5) ^ 5
        printf " --model %s --re-tau %s --elements %s --order %s --projection l2 --end-time 1985\n", $1, $2, n, p
    }'
}

if [ -n "$FULL" ]; then cases=$(full_cases); else cases=$(stored_cases); fi
minutes_of() { echo "$cases" | awk -v name="$1" '$1 == name { print $2 }'; }
flags_of() { echo "$cases" | awk -v name="$1" '$1 == name { $1 = $2 = ""; print }'; }

is_wanted() {
    case $1 in spin-up-*) return 1 ;; esac
    [ ! -f "$results/$1/summary.json" ] || return 1
    for pattern in $CASES; do
        # shellcheck disable=SC2254
        case $1 in $pattern) return 0 ;; esac
    done
    return 1
}

# Brings a case to its end in runs/, after the case that it starts from.
run_case() {
    folder=runs/$1${FULL:+-long}
    if [ -f "$folder/checkpoint.bin" ]; then
        echo "== $1"
        "$BIN/channel" --resume "$folder"
        return
    fi
    first=$(flags_of "$1" | sed -n 's|.*--start-from runs/\([^ ]*\).*|\1|p')
    [ -z "$first" ] || grep -qs '"finished"' "runs/$first/summary.json" || (run_case "$first")
    echo "== $1"
    # shellcheck disable=SC2046
    "$BIN/channel" $(flags_of "$1") --out "$folder"
}

# Of a spanwise run only the stress is kept: at every step at first, and then at steps of 2% in time.
store_spanwise_stress() {
    awk -v start="$(sed -n 's/.*"span_start": \(.*\),/\1/p' "$folder/summary.json")" '
        BEGIN { print "# time_since_start tau_z" }
        !/^#/ && $1 - start > 1.02 * last { last = $1 - start; printf "%.6g %.6g\n", last, $15 }
    ' "$folder/history.dat"
}

store_case() {
    mkdir -p "$results/$1"
    case $1 in
    spectra-*) cp "$folder/spectrum_x.dat" "$folder/spectrum_z.dat" "$folder/profile.dat" "$results/$1" ;;
    span-*) store_spanwise_stress >"$results/$1/stress.dat" ;;
    pulse-* | rough-*) ;; # the summary is enough
    *) cp "$folder/profile.dat" "$results/$1" ;;
    esac
    cp "$folder/summary.json" "$results/$1"
}

if [ -n "$DNS" ] && [ ! -r "$DNS/LM_Channel_2000_mean_prof.dat" ]; then
    echo "error: DNS=$DNS does not hold Lee and Moser's files; see docs/validation.md" >&2
    exit 2
fi
wanted='' count=0 total=0
for name in $(echo "$cases" | cut -d ' ' -f 1); do
    is_wanted "$name" || continue
    echo "to run: $name"
    wanted="$wanted $name" count=$((count + 1)) total=$((total + $(minutes_of "$name")))
done
echo "$count cases to run: about $total minutes on one core of 100 Gflop/s, less on more"
for name in $wanted; do
    run_case "$name"
    store_case "$name"
done

mkdir -p "$results"
if [ -n "$DNS" ]; then "$BUILD/figures" "$results" "$DNS"
else echo "skipped the tables and figures: they need DNS=folder"; fi
