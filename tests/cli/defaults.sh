# The defaults give a right result, and follow the case.

# Lee and Moser's u_tau at Re_tau 180, 543 and 5200.
DNS_180=0.06373 DNS_543=0.05435 DNS_5200=0.04149

coarse() { "$channel" --quiet --overwrite --elements 6,8,6 --order 3 "$@"; }

# friction_is U_TAU SHARE: both friction velocities, within that share.
friction_is() {
    key_is u_tau_force "$1" "$(calc "$2 * $1")"
    key_is u_tau_wall "$1" "$(calc "$2 * $1")"
}

# The sanitizers make a step 16 times as slow. So .ci/run gives them one whole turbulent run, and
# leaves those that only vary its flags to the other builds.
skip_if_sanitized() { [ -z "${SANITIZED:-}" ] || exit 78; }

# chooses 'KEY:VALUE ...' FLAGS...
chooses() {
    pairs=$1
    shift
    coarse --steps 0 "$@"
    for pair in $pairs; do [ "$(value out "${pair%:*}" | tr -d '"')" = "${pair#*:}" ]; done
}

test_default_run_finds_the_friction_and_does_not_warn() {
    coarse >words 2>&1
    friction_is $DNS_543 0.02
    lacks warning words
    key_is cf "2 * $(value out u_tau_force) ^ 2" 1e-12
    key_is cf_err "4 * $(value out u_tau_force) * $(value out u_tau_force_err)" 1e-12
    key_is re_bulk 20000 1e-6
}

test_model_follows_the_case() {
    chooses 'model:balanced wall_start:0 stats_start:100 end_time:250 sensor:30'
    chooses 'model:unsteady wall_start:0' --pulse 0.2 --pulse-period 5
    chooses model:unsteady --span-force 0.01
    chooses 'model:balanced sensor:0' --pulse 0.2 --pulse-period 5 --roughness 0.01
    exits 2 'add --model enwm' coarse --projection l2
    exits 2 'add --model enwm' coarse --wall-window 10
}

test_times_follow_the_case() {
    chooses 'stats_start:100 end_time:300' --pulse 0.2 --pulse-period 100
    chooses 'stats_start:100 end_time:254' --pulse 0.2 --pulse-period 7
    chooses 'stats_start:150 end_time:250' --pulse 0.2 --pulse-period 100 --end-time 250
    chooses 'stats_start:250 end_time:400' --wall-start 200
    chooses 'stats_start:350 end_time:500' --span-force 0.01 --span-start 300
    chooses 'stats_start:300 end_time:450' --stats-start 300
    chooses 'stats_start:100 end_time:250' --wall-start 50
    chooses 'wall_start:50 stats_start:100 end_time:250' --model enwm --re-tau 2000 --elements 10 --order 5
    mv out first
    chooses wall_start:0 --model enwm --start-from first
}

# Plain elements diverge on this mesh before time 50.
test_default_start_of_the_papers_model_does_not_diverge() {
    skip_if_sanitized
    coarse --model enwm --re-tau 5200 --end-time 80 --out first
    coarse --model enwm --re-tau 5200 --end-time 80 --start-from first
    exits 1 'Start again' coarse --model enwm --re-tau 5200 --end-time 80 --wall-start 80
}

test_a_fast_pulse_gives_stokes_stress() {
    skip_if_sanitized
    coarse --elements 4,7,4 --pulse 0.2 --pulse-period 7 >words
    near "$(calc "$(value out pulse_tau_amplitude) / (0.2 * sqrt(2 * pi() / 7 * 1e-4))")" 1 0.1
    key_is pulse_tau_lead 45 5
    lacks 'pulsation' words
}

# Every tenth step has the same phase. The mean stress is the parabola's, 3 nu.
test_profile_samples_every_phase_of_a_pulse() {
    for dt in 0.1 0.05 0.02; do
        plane_flow --model poly --nu 0.01 --elements 1,8,1 --order 4 --pulse 0.2 --pulse-period 1 --dt $dt \
            --stats-start 20 --end-time 40
        near "$(cell out/profile.dat tau_viscous 1)" 0.03 2e-4
    done
}

# With the whole velocity in the skew term, round-off grows at the rate 0.45.
test_laminar_flow_stays_laminar() {
    "$channel" --quiet --init laminar --elements 2,10,2 --lx 1.2566 --lz 0.62832 --stats-start 50 --end-time 70
    friction_is "$(calc 'sqrt(3e-4)')" 1e-9
    column_is history cross_flow 0 1e-12
}

test_flat_elements_keep_the_friction() {
    skip_if_sanitized
    coarse --elements 4,16,4
    friction_is $DNS_543 0.025
    coarse --stretch 2 --re-tau 5200
    friction_is $DNS_5200 0.025
    coarse --stretch 1.5
    friction_is $DNS_543 0.05
}

# The wall element is 30 wall units high, and 500 long.
test_psi_stays_on_where_the_streaks_are_not_resolved() {
    coarse --order 4 --stretch 2 --re-tau 500 --stats-start 0 --end-time 10
    column_is history enriched_lower 1 0
}

test_like_walls_are_treated_alike() {
    skip_if_sanitized
    coarse --elements 10 --order 2 --re-tau 180
    friction_is $DNS_180 0.05
    coarse --elements 10 --order 2 --re-tau 180 --sensor 56 --end-time 60
    column out/history.dat enriched_lower >lower
    column out/history.dat enriched_upper | cmp - lower
    [ "$(sort -u lower | tr -d '\n')" = 01 ]
}

# In a steady flow the friction balances the force.
test_start_follows_the_force() {
    skip_if_sanitized
    for force in 0.01 0.001; do
        coarse --force $force
        friction_is "$(calc "sqrt($force)")" 0.02
        near "$(calc "$(cell out/history.dat bulk_velocity 1) / $(value out bulk_velocity)")" 1 0.04
        key_is frame "0.9 * $(cell out/history.dat bulk_velocity 1)" 0.01
        silent out drifting
    done
}

# On this mesh the sensor would turn psi off, and the roughness with it.
test_small_roughness_acts_on_a_fine_mesh() {
    fine() { coarse --re-tau 150 --lx 1 --lz 0.5 --elements 2,18,2 --stats-start 2 --end-time 4 "$@"; }
    fine --out smooth
    fine --roughness 0.01
    [ "$(value smooth enriched_lower) $(value out enriched_lower)" = '0 1' ]
    compute "BEGIN { exit !($(value out u_tau_wall) > $(value out u_tau_gradient)) }" # by the form drag
}

test_large_roughness_is_refused_with_a_mesh_that_serves() {
    exits 2 'Give --elements 6,4,6' coarse --roughness 0.05
    [ ! -e out ]
    coarse --roughness 0.05 --elements 6,4,6 --steps 0
    exits 2 'Give --elements 6,3,6' coarse --roughness 0.05 --stretch 0.8
    exits 2 'Lower --roughness to 0.0249' coarse --roughness 0.5
    coarse --roughness 0.025 --steps 0
}

test_every_mesh_that_misses_the_friction_is_named_before_the_start() {
    awk '!/^#/ && ($6 > 0.03 || $6 < -0.03)' "$root/validation/results/sweep.dat" >misses
    [ "$(rows misses)" -gt 10 ]
    while read -r order nx ny stretch re_tau _; do
        coarse --order "$order" --elements "$nx,$ny,$nx" --stretch "$stretch" --re-tau "$re_tau" --steps 0 2>early >late
        grep -q '^warning: This mesh is outside' early
        warns out untried-mesh
    done <misses
    for flags in '' '--elements 6,16,6' '--elements 10 --order 5 --re-tau 180' '--stretch 2 --model enwm' \
        '--stretch 2 --init laminar'; do
        coarse --steps 0 $flags 2>early >late
        lacks warning early
    done
}
