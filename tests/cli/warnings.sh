# The warnings that come of combining a model, a forcing, a wall and a reference.

test_warning_codes_follow_the_warnings() {
    small --steps 12 --re-tau 5200 --elements 3,2,2 >words
    [ "$(value out warning_codes)" = '"short-average friction-gap high-matching-point"' ]
    [ "$(sed -n 's/^warning: The \([a-z]*\).*/\1/p' words | tr '\n' ' ')" = 'statistics two matching ' ]
    plane_flow --model poly --dt 2
    [ "$(value out warning_codes)" = '""' ]
}

# So viscous a flow is the parabola of its present flow rate, whose mean at the centre is 1.5.
test_a_part_of_a_period_is_named_and_completed() {
    plane_flow --model poly --nu 0.2 --pulse 0.6 --pulse-period 40 --dt 0.1 --stats-start 20 --end-time 80 >words
    warns out part-period
    near "$(cell out/profile.dat U '$')" "$(calc '1.5 * (1 - 0.6 * 2 / (3 * pi()))')" 0.01
    grep -q -e 'Resume the run with --end-time 140\.$' words
    resume out --end-time 140
    silent out part-period
    near "$(cell out/profile.dat U '$')" 1.5 0.005
}

test_steps_that_miss_the_pulsation() {
    small --model poly --pulse 0.5 --pulse-period 1e-6 --dt 0.01 --stats-start 0 --steps 70 >words
    warns out long-step
    silent out no-period
    lacks '(^|[^a-z])(nan|inf)' words out/report.svg out/profile.dat
}

# The wall element is about 15 wall units high, and the sensor wants 30.
test_roughness_without_psi_is_named() {
    rough() { small --overwrite --model balanced --sensor 30 --re-tau 150 --roughness 0.01 --lx 1 --lz 0.5 --elements 2,18,2 --stats-start 2 --end-time 4 "$@"; }
    rough
    key_is enriched_lower 0 0
    warns out idle-roughness
    rough --sensor 0 >words
    silent out idle-roughness
    lacks 'model poly' words # which takes no roughness
    rough --elements 2,4,2
    silent out idle-roughness
    rough --elements 2,4,2 --wall-start 3
    silent out idle-roughness
    rough --roughness 0
    silent out idle-roughness
}

test_a_reference_of_another_flow_is_named() {
    dns=$root/validation/dns/channel-550.dat
    run() { small --overwrite --model balanced --steps 12 "$@"; }
    run --reference "$dns"
    silent out other-flow
    run --reference "$dns" --forcing gradient
    silent out other-flow
    exits 0 'different flows: the force is 0.002954 against 0.006' run --reference "$dns" --force 0.006
    exits 0 'the roughness is 0 against 0.01' run --reference "$dns" --roughness 0.01 --out rough
    warns rough other-flow
    grep -q 'different flows' rough/report.svg
    exits 0 'the roughness is 0.01 against 0' run --reference rough/profile.dat
    run --reference rough/profile.dat --roughness 0.01
    silent out other-flow
}

# Stokes' layer is u_tau sqrt(T / pi nu) wall units thick: 5 for a period of 3, and 37 for 150.
test_a_model_that_cannot_follow_the_pulse_says_so() {
    pulsed() { small --overwrite --pulse 0.1 --pulse-period 3 --steps 30 "$@"; }
    exits 0 'Use --model unsteady' pulsed --model balanced
    warns out fast-pulse
    exits 0 'raise --pulse-period' pulsed --model balanced --roughness 0.01
    pulsed --model sswm
    warns out fast-pulse
    for flags in unsteady poly 'balanced --pulse-period 200' 'balanced --pulse 0'; do
        pulsed --model $flags
        silent out fast-pulse
    done
}

test_a_fluid_at_rest_has_nothing_to_warn_of() {
    for model in poly enwm sswm balanced unsteady; do
        small --overwrite --model $model --force 0 --init laminar --end-time 70 >words
        [ "$(value out status) $(value out warning_codes)" = '"finished" ""' ]
        column_is profile U 0 1e-12
        column_is profile U+ 0 0
        lacks '(^|[^a-z])(nan|inf)' words out/*.dat out/report.svg
    done
}

test_a_rough_sliding_wall_states_only_numbers() {
    small --model balanced --roughness 0.01 --wall-speed 1 --stats-start 50 --steps 3
    lacks '(^|[^a-z])(nan|inf)' out/*.dat out/report.svg
    resume out --end-time 51
    near "$(sed -n 's/^# tau_upper = //p' out/profile.dat)" "$(value out tau_upper)" 0
}

# The spanwise flow that is left is faster than the streamwise one, and no turbulence.
test_a_leftover_spanwise_flow_is_no_nonsense() {
    plane_flow --model poly --nu 0.002 --span-force 0.2 --dt 0.5 --end-time 20 --out pushed
    plane_flow --model poly --nu 0.002 --start-from pushed --dt 0.5 --end-time 120
    compute "BEGIN { exit !($(cell out/history.dat bulk_z '$') > 1) }"
    [ "$(value out status) $(value out turbulent)" = '"finished" false' ]
}
