# What each wall model takes from the flow and gives back, on flows that are uniform in x and z.

# The force (543 nu)^2 exceeds the parabola's friction 3 nu, so away from the wall U rises at a
# steady rate. psi passes through the mean of U at y = 0.5 over the steps of the last window.
test_first_fit_takes_the_mean_of_its_window() {
    # the window, and the mean of the times at which that window's steps end
    for case in 0.5:0.8125 1:0.5625 4:0.5625 0:1; do
        plane_flow --forcing gradient --dt 0.125 --wall-start 1 --wall-window "${case%:*}" \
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
