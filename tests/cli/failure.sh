# Runs that go wrong, and the advice that is printed.

AWKWARD="it's my run"

# steady_record STRESS CROSS_FLOW FLAGS...: resumes a run that has had these for 40 time units, at
# a bulk velocity of 1. A smooth wall's stress is 0.003 there.
steady_record() {
    awk -v stress="$1" -v cross_flow="$2" 'BEGIN {
        printf "step 40\ntime 40\ndt 1 1 1\nhistory"
        for (k = 1; k <= 40; k++) printf " %d 1 %g %g 1 %g 0.5 %g", k, stress, stress, stress, cross_flow ^ 2
        print ""
    }' >record
    shift 2
    craft 1 4 1 2 "$@" <record
    resume crafted --steps 40 --out "$AWKWARD" --overwrite
}

test_bounded_nonsense_fails() {
    steady_record 0.003 0.06
    steady_record 0.012 0.25
    exits 1 'its friction is several times' steady_record 0.03 0.06
    [ "$(value "$AWKWARD" status)" = '"diverged"' ]
    exits 1 'its fluctuations are several times' steady_record 0.003 0.4
    exits 1 'push the flow forwards' steady_record -0.001 0.06
    steady_record -0.001 0.06 --wall-speed=4
}

test_ordinary_runs_are_not_nonsense() {
    for flags in enwm poly sswm balanced 'balanced --wall-speed 2' 'sswm --wall-speed -1' 'enwm --forcing gradient'; do
        small --overwrite --elements 2,4,2 --re-tau 180 --wall-start 5 --wall-window 5 --end-time 25 --model $flags
    done
}

# remedy_is WORDS FLAGS...
remedy_is() {
    words=$1
    shift
    exits 1 "Start again with $words" steady_record 0.03 0.06 "$@"
}

test_remedy_offers_only_what_is_not_on() {
    remedy_is 'a subgrid model (--sgs vreman), or a smaller --cfl'
    remedy_is 'a smaller --cfl' --sgs=vreman
    remedy_is 'a smaller --dt' --sgs=vreman --dt=1
}

test_moving_grid_does_not_stir_a_fluid_at_rest() {
    small --model unsteady --elements 2,4,2 --force 0 --init laminar --end-time 2500 --frame 0.9
    column_is history cross_flow 0 1e-12
}

test_remedy_for_a_late_wall_model_works() {
    doomed() { small --re-tau 1e5 --wall-start 500 --end-time 100 --overwrite "$@"; }
    exits 1 'a subgrid model (--sgs vreman' doomed
    doomed --sgs vreman
}

# advises WARNING COMMAND...
advises() {
    warning=$1
    shift
    exits 0 "$warning" "$@" --overwrite --out "$AWKWARD"
}

test_warnings_name_the_flags_to_change() {
    advises 'Give --elements at least 7 in y' small --steps 12 --model sswm --elements 3,2,2
    small --steps 12 --model sswm --elements 3,7,2 >words
    lacks 'log layer' words
    advises 'Use --model balanced, or raise --elements' small --steps 12 --re-tau 5200 --elements 3,2,2
    advises 'without the wall model. Start a new run' small --steps 12 --model balanced --stats-start 0 --nu 2e-4
    advises 'below the log layer' small --steps 12 --re-tau 40
    advises 'their noise. Start a new run' forced_flow --model poly --stats-start 0 --dt 2 --end-time 50
    cp -R "$AWKWARD" laminar
    advises 'another --seed' plane_flow --init turbulent --start-from laminar --dt 0.01 --steps 1
}

test_advice_to_resume_mends_the_warning() {
    advises 'no statistics' small --model balanced --steps 0 --end-time 1
    grep -q -e 'with --end-time 100.4\.$' said
    resume "$AWKWARD" --end-time 100.4
    silent "$AWKWARD" no-statistics
    silent "$AWKWARD" short-average
}

test_nonsense_ends_the_run_soon() {
    exits 1 'a smaller --cfl' "$channel" --quiet --model enwm --elements 3,4,3 --order 3 --cfl 1.5
    compute "BEGIN { exit !($(value out time) < 70) }"
    exits 1 'a subgrid model' "$channel" --quiet --elements 3,4,3 --order 3 --model poly --re-tau 2000 --overwrite
    compute "BEGIN { exit !($(value out time) < 150) }"
    "$channel" --quiet --elements 3 --order 2 --model enwm --wall-start 50 --projection l2 --overwrite # its switch-on is a jolt
}

# Summing this file would take hours. It has no blocks on the disk.
test_padded_checkpoint_is_refused_unread() {
    small --steps 1
    dd if=/dev/null of=out/checkpoint.bin bs=1048576 seek=1000000
    (ulimit -t 20 && exits 1 damaged resume out)
}
