# An upper wall that moves, and the sensor.

# is_couette_poiseuille W: every column and key of out/, at nu = 0.01.
is_couette_poiseuille() {
    formulas="
        function U(y) { return couette_poiseuille($1, y) }
        function tau(y) { return 0.01 * couette_poiseuille_slope($1, y) }
        function u_tau() { return signed_root(tau(0)) }"
    near "$(cell out/profile.dat y 1)" 0 0
    near "$(cell out/profile.dat y '$')" 2 1e-14
    column out/profile.dat y | awk 'NR > 1 && $1 <= last { exit 1 } { last = $1 }'
    column_is profile y+ 'y * u_tau() / 0.01' 1e-9
    column_is profile U+ 'U(y) / u_tau()' 1e-9
    for name in U up; do column_is profile $name 'U(y)' 1e-12; done
    for name in tau_viscous tau_total; do column_is profile $name 'tau(y)' 1e-12; done
    for name in psi uu vv ww uv tau_resolved tau_subgrid; do column_is profile $name 0 1e-12; done
    for name in u_tau_wall u_tau_force u_tau_gradient; do
        column_is history $name 'u_tau()' 1e-10
        key_is $name 'u_tau()' 1e-10
    done
    for pair in 'tau_lower tau(0)' 'tau_upper tau(2)' 'enriched_lower 0' 'enriched_upper 0' 'bulk_velocity 1'; do
        column_is history $pair 1e-12
        key_is $pair 1e-12
    done
    key_is wall_speed "$1" 0
}

# At W = 4 the flow runs backwards over the lower wall.
test_couette_poiseuille_flow_is_exact() {
    for case in poly:1.2 poly:-0.7 balanced:-0.7 balanced:4 unsteady:1.2; do
        small --overwrite --model "${case%:*}" --wall-speed "${case#*:}" --init laminar --nu 0.01 \
            --stretch 1 --wall-start 0 --stats-start 0 --steps 12
        is_couette_poiseuille "${case#*:}"
    done
}

test_profile_is_a_reference_for_its_own_flow_only() {
    sliding() { plane_flow --model poly --dt 0.1 --steps 2 --stats-start 0 "$@"; }
    sliding --nu 0.01 --wall-speed 1.2 --out first
    sliding --nu 0.01 --wall-speed 1.2 --reference first/profile.dat
    key_is reference_u_tau 'sqrt(0.01 * 1.8)' 1e-5
    key_is error_absolute 0 1e-9
    key_is error_tau_upper 0 1e-3
    exits 1 'Give --wall-speed 1.2' sliding --nu 0.01 --wall-speed -1.2 --reference first/profile.dat
    exits 1 'Give --wall-speed 1.2' sliding --nu 0.01 --reference first/profile.dat
    exits 1 'Give --nu 0.01' sliding --nu 0.02 --wall-speed 1.2 --reference first/profile.dat
    sliding --nu 0.01 --out at_rest
    exits 1 'walls at rest' sliding --nu 0.01 --wall-speed 1.2 --reference at_rest/profile.dat
}

# The figures are those in the files' headers.
test_couette_poiseuille_dns_files_are_read() {
    [ -n "${DNS:-}" ] || exit 77
    for case in '3000 1.15971 1.93284e-04 0.05442 -0.0026' '6000 1.13624 9.46871e-05 0.05038 -0.0015'; do
        set -- $case
        file=$DNS/couette_poiseuille_$1.dat
        small --overwrite --model balanced --steps 12 --stats-start 0 --wall-speed "$2" --nu "$3" --reference "$file"
        key_is reference_u_tau "$4" 1e-5
        key_is error_tau_upper "$(value out tau_upper) / $4 ^ 2 - ($5)" 1e-3
        exits 1 "Give --wall-speed $2" small --overwrite --nu "$3" --reference "$file"
    done
}

# The statistics run from 100 to 250. At W = 1.5 the laminar flow has no stress at the upper wall:
# the fits find its elements about 35 wall units high, and the lower wall's about 190.
test_enriched_shares_of_time_and_wall() {
    plane_flow --dt 2 --model balanced --sensor 0 --wall-start 150 --stats-start 100
    key_is enriched_lower '100 / 150' 1e-14
    key_is enriched_upper '100 / 150' 1e-14
    column_is history enriched_lower 'row > 75' 0
    plane_flow --dt 2 --wall-speed 1.5 --lx 1 --lz 1 --dt 0.01 --stats-start 0 --steps 9 --sensor 100 --wall-start 0 --wall-window 1e3 >words
    key_is enriched_lower 1 0
    key_is enriched_upper 0 0
    column_is history enriched_upper 0 0
    grep -q '100% of the lower wall and time, and 0% of the upper' words
}

# The thresholds lie among the heights that these runs find, so that psi is on only in part.
test_splits_and_threads_change_no_bit_with_a_sliding_wall() {
    for flags in 'enwm --sensor 200' 'balanced --sensor 120' sswm; do
        set -- --model $flags --lx 3 --lz 2 --wall-speed 1.4 --frame 0.7 --wall-start 0.1 --wall-window 0.2 --stats-start 0 --overwrite
        small "$@" --steps 10 --out whole
        small "$@" --steps 0 --out split
        for step in $(seq 10); do (OMP_NUM_THREADS=$((1 + step % 3)) && resume split --steps "$step"); done
        same_results whole split
        [ "$flags" = sswm ] || [ "$(value split enriched_lower)" != "$(value split enriched_upper)" ]
    done
}

# The run's wall is faster than the reference's by d = 0.008, and its viscosity is 4% higher.
test_errors_against_a_slightly_different_flow() {
    sliding() { plane_flow --model poly --dt 0.1 --steps 2 --stats-start 0 "$@"; }
    sliding --nu 0.01 --wall-speed 1.2 --out first
    sliding --nu 0.0104 --wall-speed 1.208 --reference first/profile.dat
    formulas='function tau(nu, W, y) { return nu * couette_poiseuille_slope(W, y) }'
    key_is error_tau_upper '(tau(0.0104, 1.208, 2) - tau(0.01, 1.2, 2)) / tau(0.01, 1.2, 0)' 1e-9
    key_is error_u_tau_wall 'sqrt(tau(0.0104, 1.208, 0) / tau(0.01, 1.2, 0)) - 1' 1e-9
    key_is error_absolute 0.008 1e-6 # in the last row before the upper wall
}

# A force makes both walls' stresses grow from step to step. With one step in each of 8 batches, the
# error is that of the mean of 8 values.
test_each_wall_has_its_own_error_bar() {
    forced_flow --model poly --wall-speed 1 --nu 0.003 --dt 0.5 --steps 8 --stats-start 0
    for wall in lower upper; do
        error=$(column out/history.dat tau_$wall |
            awk '{ sum += $1; squares += $1 ^ 2 } END { printf "%.17g\n", sqrt((squares - sum ^ 2 / 8) / 56) }')
        compute "BEGIN { exit !($error > 1e-5) }"
        key_is tau_${wall}_err "$error" 1e-11
    done
}

test_rough_sliding_run_has_no_error_against_its_own_profile() {
    small --model balanced --roughness 0.02 --wall-speed 0.5 --steps 15
    cp out/profile.dat own.dat
    resume out --reference own.dat
    key_is error_tau_upper 0 1e-9
    key_is error_u_tau_wall 0 1e-9
}
