#!/bin/sh
# make paper: runs the cases of validation/cases.txt as a user would, then rebuilds the manual's
# tables and figures.
#   DNS=folder     the DNS files, for the errors and the figures
#   CASES='a b*'   only the cases whose names match; CASES=none only rebuilds
#   FULL=1         the paper's cases in its own box and over 300 flow-throughs, into validation/results-full
# A case is finished when its summary is in the results folder; remove it there to run it again.
# An interrupted case of channel resumes from runs/.
#
# The DNS folder holds these files:
#   LM_Channel_*_mean_prof.dat and LM_Channel_*_vel_fluc_prof.dat, for 0550, 1000, 2000 and 5200:
#       Lee and Moser's, from https://turbulence.oden.utexas.edu/channel2015/data/
#   LM_Couette_R0500_100PI_mean_prof.dat: Lee and Moser's, of J. Fluid Mech. 842 (2018)
#   chan590.means, chan590.xspec.298, chan590.zspec.298: Moser, Kim and Mansour's
#   couette_poiseuille_3000.dat, couette_poiseuille_6000.dat: Coleman et al.'s, from NASA's Turbulence
#       Modeling Resource. Rescale them to the columns y U uu vv ww uv, with walls at 0 and 2 and a
#       bulk velocity of 1, under a line "# wall_speed = ..., nu = ..."
#   pipe/550_Re_1.dat, pipe/1000_Re_1.dat: El Khoury et al.'s; pipe/PIPE_Re5K_MEAN.dat: Yao et al.'s.
set -euf
: "${BIN:=.}" "${BUILD:=build}" "${DNS:=}" "${CASES:=*}" "${FULL:=}" "${COMPILE:=cc -O2}"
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

# run_pipe NAME RE [CONSTANT=VALUE]: builds the lesson with that edit, runs it, and stores its output
# in the form of a run of channel.
run_pipe() {
    echo "== $1"
    folder=runs/$1 edit=${3:-}
    mkdir -p "$folder/lessons" "$results/$1"
    cp enwm.h "$folder"
    sed "${edit:+s/ ${edit%=*} = [^;]*;/ ${edit%=*} = ${edit#*=};/}" lessons/sempipe.c >"$folder/lessons/sempipe.c"
    [ -z "$edit" ] || grep -qF " ${edit%=*} = ${edit#*=};" "$folder/lessons/sempipe.c"
    eval "$COMPILE"' -iquote "$folder" validation/pipe.c enwm.c -lm -o "$folder/sempipe"'
    (cd "$folder" && ./sempipe "$2" >output)
    sed -n '/^# y /,$p' "$folder/output" >"$results/$1/profile.dat"
    [ "$1" != pipe-37700-uneven ] || cp "$folder/section.dat" "$results/$1"
    awk -v version="$(sed -n 's/.*ENWM_VERSION "\(.*\)"/\1/p' enwm.h)" -v re="$2" -v edit="$edit" '
        BEGIN { print "{" }
        /^# Means from time/ { start = $5 }
        /^# time/ { end = $3 + 0 }
        /^u_tau/ { printf "  \"%s\": %s,\n", $1, $2 }
        END { printf "  \"re\": %s,\n  \"edit\": \"%s\",\n  \"stats_time\": %s,\n", re, edit, end - start
              printf "  \"version\": \"%s\"\n}\n", version }
    ' "$folder/output" >"$results/$1/summary.json"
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
    echo "error: DNS=$DNS does not hold Lee and Moser's files; see validation/paper.sh" >&2
    exit 2
fi
wanted='' count=0 total=0
for name in $(echo "$cases" | cut -d ' ' -f 1); do
    is_wanted "$name" || continue
    echo "to run: $name"
    wanted="$wanted $name" count=$((count + 1)) total=$((total + $(minutes_of "$name")))
done
echo "$count cases to run: about $total minutes on one core, less on more"
for name in $wanted; do
    # shellcheck disable=SC2046
    case $name in
    pipe-*) run_pipe "$name" $(flags_of "$name") ;;
    *)
        run_case "$name"
        store_case "$name"
        ;;
    esac
done

mkdir -p "$results"
# shellcheck disable=SC2046
if [ -n "$DNS" ]; then "$BUILD/figures" "$results" "$DNS" $(stored_cases | cut -d ' ' -f 1)
else echo "skipped the tables and figures: they need DNS=folder"; fi
