# --snapshot-every, and the hand-over to Nek5000.

series() { small --dt 0.04 --snapshot-every 0.1 "$@"; }
times_in() { sed -n 's/.*timestep="\([^"]*\)".*/\1/p' "$1/field.pvd" | tr '\n' ' '; }
files_in() { (cd "$1" && echo snapshot*); }

test_flag_snapshot_every() {
    series --steps 10
    [ "$(times_in out)" = '0 0.12 0.2 0.32 0.4 ' ]
    small --dt 0.04 --steps 5 --vtk --out plain
    cmp out/snapshot_00003.vtr plain/field.vtr
    [ ! -e plain/field.pvd ]
    small --dt 0.04 --steps 2 --snapshot-every 1e-300 --out each
    [ "$(times_in each)" = '0 0.04 0.08 ' ]
    exits 2 --snapshot-every small --snapshot-every -1
}

test_snapshots_go_on_after_a_resume() {
    series --steps 10 --out whole
    series --steps 0
    for step in 3 4 5 5 10; do resume out --steps $step; done
    for file in field.pvd $(files_in whole); do cmp "whole/$file" "out/$file"; done
    resume out --steps 16 --snapshot-every 0.3
    resume out --steps 30 --snapshot-every 0
    [ "$(times_in out)" = '0 0.12 0.2 0.32 0.4 0.6 ' ]
}

# A killed job leaves snapshots that are later than its checkpoint.
test_snapshots_rewind_to_the_checkpoint() {
    series --steps 4 --vtk --nek --elements 3
    cp out/checkpoint.bin early
    resume out --steps 10
    cp early out/checkpoint.bin
    resume out --steps 7 --snapshot-every 0.25
    [ "$(times_in out)" = '0 0.12 0.28 ' ]
    grep -qx 'numtimesteps: 3' out/snapshot.nek5000
    [ ! -e out/snapshot_00004.vtr ]
    [ ! -e out/snapshot0.f00005 ]
}

test_another_folder_has_its_own_series() {
    series --steps 4
    fingerprint out >before
    resume out --steps 8 --out other
    [ "$(times_in other)" = '0.16 0.2 0.32 ' ]
    fingerprint out | cmp - before
}

test_snapshots_come_in_each_format_asked_for() {
    series --steps 3 --nek
    [ "$(files_in out)" = 'snapshot.nek5000 snapshot0.f00001 snapshot0.f00002' ]
    [ ! -e out/field.pvd ]
    cmp out/snapshot0.f00002 out/field0.f00001
    resume out --steps 5 --vtk
    [ "$(times_in out)" = '0.2 ' ]
    grep -qx 'numtimesteps: 3' out/snapshot.nek5000
}

test_overwrite_removes_an_old_series() {
    series --steps 5 --vtk --nek
    mkdir stray
    cp out/snapshot_00003.vtr stray
    exits 2 --overwrite small --steps 1 --out stray
    touch out/snapshot_00002.vtr.mine out/snapshot_2.vtr
    small --steps 1 --overwrite
    [ "$(files_in out)" = 'snapshot_00002.vtr.mine snapshot_2.vtr' ]
    [ ! -e out/field.pvd ]
    [ ! -e out/field0.f00001 ]
}

test_nek_parameters() {
    small --nek --elements 3,4,5 --order 4 --nu 2e-4 --steps 1
    for line in 'startFrom = field0.f00001' 'viscosity = 0.0002' 'constFlowRate = X' 'meanVelocity = 1'; do
        grep -qx "$line" out/field.par
    done
    grep -q 'lx1 to 5, lxd to 8 and lelg to 60' out/field.par
}

test_nek_limits_are_told_before_the_run() {
    exits 0 '--elements 3,4,3' small --nek --steps 0
    exits 2 --wall-speed small --nek --wall-speed 1 --out moving
    [ ! -e moving ]
    small --wall-speed 1 --steps 1 --out moving
    fingerprint moving >before
    exits 2 --wall-speed resume moving --nek
    fingerprint moving | cmp - before
}

# numbers FILE OFFSET TYPE COUNT BYTES: raw floating-point numbers, one a line.
numbers() { od -v -A n -j "$2" -t "$3" -N $(($4 * $5)) "$1" | tr -s ' ' '\n' | sed '/^$/d'; }

# In a fluid that is otherwise at rest, w = y (2 - y) sin x stays where it is, however the grid moves.
test_field_files_undo_the_frame() {
    "$sem1d" rule gll 7 >rule
    compute '!/^#/ { xi[n++] = $1 }
        END {
            for (i = 0; i <= 24; i++) x[i] = pi() / 2 * (int(i / 6) + (1 + xi[i % 6]) / 2)
            printf "u.0.z"
            for (j = 0; j <= 12; j++) {
                y = x[j] * 2 / pi()
                for (k = 0; k < 6; k++) for (i = 0; i < 24; i++) put(y * (2 - y) * sin(x[i]))
            }
            print ""
            for (i = 0; i <= 24; i++) print sin(x[i]) >"wave"
        }' rule | craft 4 2 1 6 --model=poly --re-tau=0.001 --nu=1e-8 --frame=0.5 --dt=0.02
    resume crafted --steps 40 --out out --vtk --nek --snapshot-every 0.8
    same_wave() { compute '{ if (!agrees($1, $2, 2e-3)) bad = 1 } END { exit bad || NR < 7 }'; }

    # The line along x at the centre of the channel and z = 0.
    data=$(($(sed '/AppendedData/q' out/field.vtr | wc -c) + 1 + 8))
    numbers out/field.vtr $((data + 6 * 25 * 3 * 8)) fD 75 8 | awk 'NR % 3 == 0' | paste - wave | same_wave

    # The same line in the first element, after the header, the elements' numbers, x, y, z, u and v.
    data=$((136 + 4 * 8 + 4 * 343 * (8 * 3 + 2)))
    head -n 7 wave >first_element
    numbers out/snapshot0.f00002 $((data + 4 * 6 * 7)) fF 7 4 | paste - first_element | same_wave
}

# The index can name only files with no gap between them.
test_nek_index_lists_no_missing_file() {
    series --steps 5 --nek
    rm out/snapshot0.f00002
    resume out --steps 8
    grep -qx 'firsttimestep: 3' out/snapshot.nek5000
    grep -qx 'numtimesteps: 2' out/snapshot.nek5000
    rm out/snapshot0.f00004
    resume out --steps 8
    grep -qx 'firsttimestep: 3' out/snapshot.nek5000
    grep -qx 'numtimesteps: 1' out/snapshot.nek5000
}

test_too_many_snapshots_are_refused() {
    exits 2 'the limit is 1000000' small --dt 0.001 --snapshot-every 1e-9 --end-time 1e6
    [ ! -e out ]
    plane_flow --model poly --order 2 --dt 0.001 --snapshot-every 1e-9 --end-time 1e6 --steps 130
    [ "$(grep -c DataSet out/field.pvd)" = 131 ]
}

# A folder in the way of its draft ends the run at the first snapshot.
test_run_that_ends_at_its_first_snapshot_resumes() {
    mkdir -p out/snapshot_00001.vtr.tmp
    exits 1 'cannot write' small --snapshot-every 0.1 --steps 9
    rmdir out/snapshot_00001.vtr.tmp
    resume out
    small --snapshot-every 0.1 --steps 9 --out whole
    same_results out whole
    cmp out/field.pvd whole/field.pvd
}
