# What the tests in tests/cli/ share. They also see $channel, $sem1d, $pack, $root (the project) and $DNS.
# A test stops at its first failing command, but the shell lets "! a" and the a of "a && b" fail
# unnoticed: give each check a line of its own.

# A few dozen steps of this pass the wall model's start, several refits and the statistics' start.
small() {
    "$channel" --quiet --model enwm --elements 3,4,2 --order 3 --wall-start 0.3 --wall-window 0.5 \
        --stats-start 0.4 "$@"
}
resume() { "$channel" --quiet --resume "$@"; }

# exits STATUS TEXT COMMAND...: the command ends with that status and says that text.
exits() {
    expected=$1 text=$2 status=0
    shift 2
    "$@" >said 2>&1 || status=$?
    cat said
    [ "$status" = "$expected" ] && grep -qF -e "$text" said
}
lacks() { # a missing file is a failure too
    found=0
    grep -qiE -e "$@" || found=$?
    [ "$found" = 1 ]
}
value() { sed -n "s/^  \"$2\": \\(.*\\),\$/\\1/p" "$1/summary.json"; }
# warns FOLDER CODE and silent FOLDER CODE: the run's warning_codes have that code, or lack it.
warns() { value "$1" warning_codes | grep -q "[\" ]$2[\" ]"; }
silent() { value "$1" warning_codes >codes && [ -s codes ] && lacks "[\" ]$2[\" ]" codes; }
rows() { grep -v '^#' "$1" | wc -l | tr -d ' '; }
near() { compute 'BEGIN { exit !agrees(ARGV[1], ARGV[2], ARGV[3]) }' " $1" " $2" "$3"; }
same_results() { cmp "$1/profile.dat" "$2/profile.dat" && cmp "$1/history.dat" "$2/history.dat"; }
different_results() { [ "$(cmp -s "$1/history.dat" "$2/history.dat" || echo $?)" = 1 ]; }
fingerprint() { cksum "$1"/*; }
await() { for _ in $(seq 600); do [ -f "$1" ] && return; sleep 0.1; done; false; }

# U+ = 20 (1 - exp(-y+ / 20)) in the layout of a mean file.
made_up_reference() {
    awk -v re="$1" 'BEGIN { for (k = 0; k <= 50; k++) { y = (k / 50) ^ 3
        print y, re * y, 20 * (1 - exp(-re * y / 20)), 1, 0, 0 } }'
}

# ---- Expected values are awk formulas, which may call tests/support/formulas.awk ----

# compute PROGRAM [FILE...]: awk with those functions, and with the test's own in $formulas.
compute() {
    printf '%s\n' "${formulas:-}" "$1" >program.awk
    shift
    awk -f "$root/tests/support/formulas.awk" -f program.awk "$@"
}
calc() { compute "BEGIN { printf \"%.17g\\n\", ($1) }"; }

# column FILE NAME: the values of a table's column, one a line.
column() {
    awk -v name="$2" '/^#/ { at = 0; for (k = 2; k <= NF; k++) if ($k == name) at = k - 1; next }
        !at { exit 1 }
        { print $at }' "$1"
}
cell() { column "$1" "$2" | sed -n "$3p"; }

# key_is KEY FORMULA TOLERANCE, in out/summary.json.
key_is() { near "$(value out "$1")" "$(calc "$2")" "$3"; }

# column_is TABLE NAME FORMULA TOLERANCE, in every row of out/TABLE.dat, of which there is at least
# one. The formula may use the row's number, from 1, and in a profile its y.
column_is() {
    column "out/$1.dat" "$2" >values
    awk '!/^#/ { print $1 }' "out/$1.dat" | paste - values >pairs
    compute "{ row = NR; y = \$1; if (!agrees(\$2, $3, $4)) bad = 1 } END { exit bad || !NR }" pairs
}

# plane_flow FLAGS...: a run from the parabola, in a box so large that any step is stable.
plane_flow() {
    "$channel" --quiet --overwrite --model enwm --init laminar --elements 1,4,1 --order 3 --lx 1e4 --lz 1e4 "$@"
}

# forced_flow FLAGS...: the same from the parabola of bulk velocity 1, under a force that speeds it up.
forced_flow() {
    "$channel" --quiet --overwrite --init laminar --model poly --elements 1,4,1 --order 3 --lx 1e4 --lz 1e4 \
        --steps 0 --out parabola >parabola.log
    "$channel" --quiet --overwrite --model enwm --wall-start 50 --start-from parabola --forcing gradient \
        --elements 1,4,1 --order 3 --lx 1e4 --lz 1e4 "$@"
}

# craft NX NY NZ P FLAGS...: writes crafted/checkpoint.bin in version 1 of the format, from records
# "name numbers..." on the input. The other records are zero, and the other flags are as below.
craft() {
    mesh="--elements=$1,$2,$3 --order=$4"
    plane=$(($1 * $4 * $3 * $4))
    field=$((plane * ($2 * $4 + 1)))
    heights=$((33 + ($2 - 2) * $4))
    shift 4
    cat >records
    {
        printf '%s 1\n' step fits time matching_time profile_time pending_time
        printf '%s\n' 'dt 3' 'bulk 4' 'bubble 8' 'history 0' "profile $((10 * heights))" "p $field"
        for c in x y z; do
            printf "%s.$c $field\n" u.0 u.1 u.2 convection.0 convection.1
        done
        for c in x z; do
            printf "%s.$c $plane\n" friction.0 friction.1 matching.0 matching.1
        done
    } | awk '{ printf "%s", $1; for (k = 0; k < $2; k++) printf " 0"; print "" }' >>records
    flags=$(printf '%s\n' "$@" $mesh --re-tau=543 --nu=1e-4 --lx=2pi --lz=2pi --stretch=0 --model=enwm \
        --law=reichardt --quadrature=graded --sgs=none --filter=0 --forcing=gradient --init=laminar \
        --seed=1 --bdf=3 --cfl=0.55 --wall-start=0 --wall-window=1e9 --stats-start=0 --end-time=250 |
        awk -F = '!seen[$1]++')
    mkdir -p crafted
    awk '!seen[$1]++' records | "$pack" $flags >crafted/checkpoint.bin
}

# ended PID: waits up to a minute for a background job, kills it then, and sets $status.
ended() {
    (for _ in $(seq 600); do kill -0 "$1" || exit; sleep 0.1; done; kill -KILL "$1") >/dev/null 2>&1 &
    status=0
    wait "$1" || status=$?
}
