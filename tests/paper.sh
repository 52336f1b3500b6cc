#!/bin/sh
# make paper: runs the paper's cases as a user would, then rebuilds the manual's tables and figures.
#   DNS=folder     Lee and Moser's files, for the errors and the figures
#   CASES='a b*'   only the cases whose names match; CASES=none only rebuilds
#   FULL=1         the paper's own box and 300 flow-throughs, into docs/results-full
# A case is finished when its summary is in the results folder; remove it there to run it again.
# An interrupted case resumes from runs/.
set -euf
: "${BIN:=.}" "${BUILD:=build}" "${DNS:=}" "${CASES:=*}" "${FULL:=}"
results=docs/results${FULL:+-full}

# model, Re_tau, N, P, box, end time; cheapest first within each table.
all_cases() {
    for re in 543 1000 2000; do echo "enwm $re 10 5 full 200"; done
    for re in 543 1000 2000; do echo "enwm $re 20 5 quarter 200"; done
    for re in 543 1000 2000; do echo "enwm $re 10 7 full 200"; done
    for re in 543 1000 2000; do echo "enwm $re 10 9 quarter 200"; done
    echo "balanced 2000 20 5 quarter 200"
    for order in 5 6 7; do
        for model in poly sswm; do echo "$model 2000 20 $order quarter 140"; done
    done
    echo "enwm 2000 20 6 quarter 200"
    echo "enwm 2000 20 7 full 200"
    if [ -n "$FULL" ]; then
        for re in 543 1000; do for order in 7 9; do echo "enwm $re 20 $order full 200"; done; done
        echo "enwm 2000 20 9 full 200"
        return
    fi
    # The quarter box against the full one, and the balanced model.
    echo "enwm 2000 10 5 quarter 200"
    echo "enwm 2000 10 9 full 200"
    echo "enwm 2000 20 7 quarter 200"
    for re in 543 1000 2000 5200; do echo "balanced $re 10 5 full 300"; done
}

# Sets name, flags and cost (seconds on one core of 100 Gflop/s) from a row of that list.
describe() {
    model=$1 re=$2 n=$3 order=$4 box=$5 end=$6 start=100
    [ -z "$FULL" ] || box=full end=1985
    name=$model-$re-n$n-p$order-$box across=$n
    flags="--model $model --re-tau $re --order $order"
    [ "$box" = full ] || across=$((n / 2)) flags="$flags --lx pi --lz 0.5pi"
    # The baselines have no refits to wait for.
    [ "$end" != 140 ] || start=60 flags="$flags --wall-start 25"
    flags="$flags --elements $across,$n,$across --stats-start $start"
    cost=$((across * across * n * n * order * order * order * order * order * end / 90000000))
}

is_wanted() {
    [ ! -f "$results/$name/summary.json" ] || return 1
    for pattern in $CASES; do
        # shellcheck disable=SC2254
        case $name in $pattern) return 0 ;; esac
    done
    return 1
}

# Whether either standard error is above 0.5% of its friction velocity.
is_noisy() {
    awk -F '[":, ]+' '{ v[$2] = $3 }
        END { exit !(v["u_tau_wall_err"] > 0.005 * v["u_tau_wall"] ||
                     v["u_tau_force_err"] > 0.005 * v["u_tau_force"]) }' "runs/$name/summary.json"
}

run_case() {
    echo "== $name"
    # shellcheck disable=SC2086
    if [ -f "runs/$name/checkpoint.bin" ]; then "$BIN/channel" --resume "runs/$name"
    else "$BIN/channel" $flags --end-time "$end" --out "runs/$name"; fi
    for extra in 50 100 200 400; do
        if is_noisy; then "$BIN/channel" --resume "runs/$name" --end-time $((end + extra)); fi
    done
    mkdir -p "$results/$name"
    cp "runs/$name/profile.dat" "runs/$name/summary.json" "$results/$name"
}

if [ -n "$DNS" ] && [ ! -r "$DNS/LM_Channel_2000_mean_prof.dat" ]; then
    echo "error: DNS=$DNS does not hold Lee and Moser's files; see docs/usage.md" >&2
    exit 2
fi
count=0 total=0 rows=$(all_cases | tr ' ' ,)
for row in $rows; do
    # shellcheck disable=SC2046
    describe $(echo "$row" | tr , ' ')
    if is_wanted; then count=$((count + 1)) total=$((total + cost)); echo "to run: $name"; fi
done
echo "$count cases to run: about $(((total + 59) / 60)) minutes on one core of 100 Gflop/s, less on more"
for row in $rows; do
    # shellcheck disable=SC2046
    describe $(echo "$row" | tr , ' ')
    if is_wanted; then run_case; fi
done

mkdir -p "$results"
if [ -n "$DNS" ]; then "$BUILD/figures" "$results" "$DNS"
else echo "skipped the tables and figures: they need DNS=folder"; fi
