# Whole runs: their files, their warnings and their threads.

test_short_run_writes_its_files() {
    "$channel" --elements 4 --order 4 --wall-start 1 --stats-start 2 --end-time=4 >words 2>progress
    grep -q 'CFL.*u_tau.*left' progress
    grep -q 'too short' words
    grep -q '^# y y+ U+ U psi up uu vv ww uv ' out/profile.dat
    grep -q '^# time step dt u_tau_wall u_tau_force bulk_velocity' out/history.dat
    [ "$(value out status) $(value out points) $(value out turbulent)" = '"finished" 4352 true' ]
    [ "$(rows out/history.dat)" = "$(value out steps_done)" ]
    near "$(value out bulk_velocity)" 1 1e-12
    near "$(value out u_tau_wall)" 0.054 0.01
    lacks '(^|[^a-z])(nan|inf)' out/profile.dat out/history.dat out/summary.json out/report.svg
    awk '!/^#/ { if (($4 - $5 - $6) ^ 2 > 1e-26) bad = 1; y = $1 } END { exit bad || y != 1 }' out/profile.dat
}

test_poiseuille_flow() {
    "$channel" --model poly --init laminar --nu 3e-2 --elements 3,5,2 --stretch 1.5 \
        --stats-start 0 --steps 30
    near "$(value out u_tau_wall)" 0.3 1e-9
    near "$(value out u_tau_force)" 0.3 1e-9
    [ "$(value out turbulent)" = false ]
}

test_warnings() {
    exits 0 'above the log layer' small --steps 20
    exits 0 'disagree' small --steps 20 --re-tau 5200 --overwrite
    exits 0 'drifting' forced_flow --model poly --stats-start 0 --end-time 50
}

# Each warning needs its cause. A laminar flow is one only if turbulence was asked for.
test_no_false_warnings() {
    plane_flow --model poly --dt 2 >words
    lacks '^warning' words
    mv out laminar
    plane_flow --model poly --dt 2 --init turbulent --start-from laminar >words
    [ "$(grep -c '^warning' words)" = 1 ]
    grep -q '^warning.*is laminar' words
    small --steps 20 --elements 3,8,2 --overwrite >words
    lacks 'laminar|log layer|without the wall model|no statistics' words
    exits 0 'without the wall model' small --steps 20 --stats-start 0 --overwrite
}

test_no_statistics() {
    exits 0 'no statistics' "$channel" --elements 2,3,2 --steps 3
    [ "$(rows out/profile.dat) $(value out u_tau_wall) $(value out stats_time)" = '0 null 0' ]
}

test_threads_do_not_change_results() {
    for model in enwm sswm 'balanced --filter 0.1'; do
        for threads in 1 2 3; do
            (OMP_NUM_THREADS=$threads && small --model $model --elements 5,4,3 --steps 25 --out $threads --overwrite)
        done
        same_results 1 2
        same_results 1 3
    done
}

# At Re_tau R the viscosity is 3 / R^2, and laminar flow has the stress 3 nu. Over a slipping wall the
# parabola passes through the law at y = 0.5, and its mean is lower than that by tau / (24 nu).
test_very_viscous_flows_are_laminar() {
    small --model poly --re-tau 0.3 --stats-start 10 --end-time 15 >words
    key_is u_tau_force 10 1e-8
    column_is profile U 'parabola(y)' 1e-9
    grep -q 'laminar. It must be' words
    small --model sswm --re-tau 1 --stats-start 10 --end-time 15 --overwrite
    u_tau=$(value out u_tau_force)
    near "$(calc "$u_tau * reichardt(0.5 * $u_tau / 3) - $u_tau ^ 2 / (24 * 3)")" 1 1e-8
    near "$(cell out/history.dat cross_flow '$')" 0 1e-9
}

test_first_progress_line_shows_the_time_left() {
    exits 3 left "$channel" --elements 2,3,2 --order 2 --init laminar --end-time 1e9 --max-minutes 0.002
    grep -q ' [1-9][0-9]*:[0-5][0-9] left' said
    lacks ' 0:00 left' said
}

test_the_profile_says_what_time_it_covers() {
    small --model poly --stats-start 0 --dt 0.01 --steps 9
    key_is stats_time 0.09 1e-12
    key_is profile_time 0.01 1e-12
    grep -q '^# The samples cover 0.01 time' out/profile.dat
    resume out --steps 10 >said
    key_is profile_time 0.1 1e-12
}

test_reversed_flow_at_the_wall_is_named() {
    exits 0 'is reversed' "$channel" --quiet --model enwm --elements 1,3,1 --order 11 --init laminar --wall-start 0 \
        --stats-start 10 --end-time 20
    warns out reversed
}

test_laminar_start_is_exact_under_a_force() {
    for speed in 0 1.5; do
        plane_flow --model poly --forcing gradient --re-tau 100 --wall-speed $speed --stats-start 0 --steps 20
        column_is profile U "100 ^ 2 * $(value out nu) * y * (2 - y) / 2 + $speed * y / 2" 1e-11
    done
}
