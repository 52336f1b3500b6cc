# What each wall model takes from the flow and gives back, on flows that are uniform in x and z.

# The force (543 nu)^2 exceeds the parabola's friction 3 nu, so away from the wall U rises at a
# steady rate. psi passes through the mean of U at y = 0.5 over the steps of the last window.
test_first_fit_takes_the_mean_of_its_window() {
    # the window, and the mean of the times at which that window's steps end
    for case in 0.5:0.8125 1:0.5625 4:0.5625 0:1; do
        forced_flow --dt 0.125 --wall-start 1 --wall-window "${case%:*}" \
            --stats-start 1 --steps 9
        near "$(cell out/profile.dat psi 33)" "$(calc "parabola(0.5) + (0.0543 ^ 2 - 3e-4) * ${case#*:}")" 5e-6
    done
}

# A plug flow (1, 0, 0.75) of speed 1.25 takes the stress u_tau^2 (0.8, 0, 0.6). In one short step
# only the wall nodes feel it, and they hold 1/12 of the mass.
test_slipping_wall_takes_its_stress_along_the_flow() {
    formulas='
        function stress() { return fit("reichardt", 1.25, 1, 1e-4) ^ 2 }
        function wall_w() { return 0.75 - 0.6 * stress() * 0.5 * 12 }'
    compute 'BEGIN {
        printf "u.0.x"; for (k = 0; k < 63; k++) put(1)
        printf "\nu.0.z"; for (k = 0; k < 63; k++) put(0.75)
        print ""
    }' | craft 1 2 1 3 --model=sswm --dt=0.5 --lx=1e4 --lz=1e4
    resume crafted --steps 1 --out out
    column_is history u_tau_wall 'sqrt(0.8 * stress())' 1e-12
    column_is history u_tau_force 'sqrt(0.8 * stress())' 1e-10
    column_is history cross_flow 'sqrt((11 * 0.75 ^ 2 + wall_w() ^ 2) / 12)' 2e-6
}

# The wall element is 87 wall units high, so only the lack of turbulence can turn psi off.
test_balanced_finds_a_flow_laminar() {
    "$channel" --quiet --model balanced --init laminar --elements 1,4,1 --order 3 --wall-start 0 \
        --stats-start 0 --end-time 20
    key_is u_tau_wall 'sqrt(3 * 1e-4)' 1e-6
    key_is u_tau_force 'sqrt(3 * 1e-4)' 1e-6
}

# The rough law is the smooth one with the viscosity nu + 0.26 k u_tau. With two elements in y, the
# fit of sswm is to the parabola's peak.
test_flag_roughness() {
    plane_flow --model sswm --roughness 0.01 --elements 1,2,1 --wall-start 0 --steps 1
    u_tau=$(cell out/history.dat u_tau_wall 1)
    near "$(calc "$u_tau * reichardt($u_tau / (1e-4 + 0.0026 * $u_tau))")" 1.5 1e-11

    small --model balanced --law reichardt --roughness 0.01 --sensor 0 --wall-start 0 --stats-start 0 --steps 1 --overwrite >words
    u_tau=$(value out u_tau_wall)
    key_is u_tau_force "$u_tau" 1e-11
    key_is u_tau_gradient "$u_tau * sqrt(1e-4 / (1e-4 + 0.0026 * $u_tau))" 1e-5
    near "$(cell out/profile.dat U 20)" \
        "$(calc "$u_tau * reichardt($(cell out/profile.dat y 20) * $u_tau / (1e-4 + 0.0026 * $u_tau))")" 1e-4
    lacks roughness words
    for model in enwm poly unsteady; do exits 2 'form drag' small --model $model --roughness 0.01; done
}

# The friction of a fully rough wall, ten times a smooth one's, is no nonsense. It obeys
# U_b / u_tau = 2.54 ln Re_tau + 2.41 - ln(1 + 0.26 k u_tau / nu) / 0.392.
test_rough_wall_follows_the_friction_law() {
    small --model balanced --nu 1e-8 --roughness 0.025 --elements 4,7,4 --stats-start 60 --end-time 120
    u_tau=$(value out u_tau_force)
    near "$(calc "$u_tau * (2.54 * log($u_tau / 1e-8) + 2.41 - log(1 + 0.0065 * $u_tau / 1e-8) / 0.392)")" 1 0.06
}
