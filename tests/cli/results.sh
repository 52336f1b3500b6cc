# Every column and key of the written files, from records and fields that are known by formula.

# A run of 20 steps on 1 x 4 x 1 elements of order 2, in which no two quantities are alike.
# The last 16 steps are 8 batches of a short step and a long one. A stress swings by its amplitude
# from batch to batch, and inside a batch by amounts whose time mean is zero.
# The reference is U+ = min(y+, 20), with rms values of 2, 1 and 1.5 in wall units.
craft_known_record() {
    formulas='
        function step_size(k) { return k % 2 ? 0.25 : 0.75 }
        function clock(k) { return int(k / 2) + k % 2 * 0.25 }
        function stress(k, u_tau, amplitude,    swing) {
            swing = (int((k - 1) / 2) % 2 ? amplitude : -amplitude) + (k % 2 ? 0.3 : -0.1)
            return u_tau ^ 2 * (k <= 4 ? -4 : 1 + swing)
        }
        function height(row) { return row <= 33 ? ((row - 1) / 32) ^ 3 / 2 : 0.5 + (row - 33) / 8 }
        function dns_u_tau() { return 1 / (20 * (1 - 10 / 543)) }
        function mean(y) { return dns_u_tau() * min(543 * y, 20) * (1 - 0.1 * (1 - y)) }
        function variance(y, rms) { return (dns_u_tau() * rms) ^ 2 * (y < 0.18 ? 4 : 1) }
        function uu(y) { return variance(y, 2 * 1.1) }
        function vv(y) { return variance(y, 1 * 0.8) }
        function ww(y) { return variance(y, 1.5) * (1 + y) }'
    compute 'BEGIN {
        print "step 20\ntime 10\ndt 0.75 0.25 0.75\nbulk 1.02 1.019 1.018 1.017\nprofile_time 8"
        printf "history"
        for (k = 1; k <= 20; k++) {
            put(clock(k)); put(step_size(k))
            put(stress(k, 0.05, 0.1)); put(stress(k, 0.06, 0.2))
            put(1 + k / 1000); put(stress(k, 0.04, 0.3))
            put(k / 100); put((k / 500) ^ 2)
        }
        printf "\nprofile"
        for (row = 1; row <= 37; row++) {
            y = height(row); U = mean(y); V = 0.01; W = 0.02
            put(8 * U); put(8 * V); put(8 * W)
            put(8 * (uu(y) + U * U)); put(8 * (vv(y) + V * V)); put(8 * (ww(y) + W * W))
            put(8 * (-0.002 * y + U * V))
            put(8 * 0.3 * y); put(8 * 0.003 * (1 - y)); put(8 * 0.0005 * y * y)
        }
        printf "\nu.0.x"
        for (node = 0; node < 2 * 9 * 2; node++) put(1.02)
        print ""
    }' | craft 1 4 1 2 --stats-start=2
    compute 'BEGIN {
        for (k = 0; k <= 543; k++) {
            printf "%.17g %d %d 1 0 0\n", k / 543, k, min(k, 20) >"mean.dat"
            printf "%.17g %d 4 1 2.25 0 0 0 3.625\n", k / 543, k >"fluctuations.dat"
        }
    }'
}

test_known_record_gives_the_history() {
    craft_known_record
    resume crafted --steps 20 --out out
    [ "$(rows out/history.dat)" = 20 ]
    column_is history time 'clock(row)' 1e-13
    column_is history step row 0
    column_is history dt 'step_size(row)' 1e-13
    column_is history u_tau_wall 'signed_root(stress(row, 0.05, 0.1))' 1e-13
    column_is history u_tau_force 'signed_root(stress(row, 0.06, 0.2))' 1e-13
    column_is history bulk_velocity '1 + row / 1000' 1e-13
    column_is history u_tau_gradient 'signed_root(stress(row, 0.04, 0.3))' 1e-13
    column_is history cfl 'row / 100' 1e-13
    column_is history cross_flow 'row / 500' 1e-13
}

test_known_record_gives_the_profile() {
    craft_known_record
    resume crafted --steps 20 --out out
    [ "$(rows out/profile.dat)" = 37 ]
    column_is profile y 'height(row)' 1e-14
    column_is profile y+ 'y * 0.05 / 1e-4' 1e-10
    column_is profile U+ 'mean(y) / 0.05' 1e-11
    column_is profile U 'mean(y)' 1e-13
    column_is profile W 0.02 1e-13
    column_is profile psi '0.3 * y' 1e-13
    column_is profile up 'mean(y) - 0.3 * y' 1e-13
    column_is profile uu 'uu(y)' 1e-13
    column_is profile vv 'vv(y)' 1e-13
    column_is profile ww 'ww(y)' 1e-13
    column_is profile uv '-0.002 * y' 1e-13
    column_is profile tau_viscous '0.003 * (1 - y)' 1e-13
    column_is profile tau_resolved '0.002 * y' 1e-13
    column_is profile tau_subgrid '0.0005 * y * y' 1e-13
    column_is profile tau_total '0.003 - 0.001 * y + 0.0005 * y * y' 1e-13
}

# Eight batch means of 1 +- a have the standard error a / sqrt(7), and a square root halves it.
test_known_record_gives_the_summary() {
    craft_known_record
    resume crafted --steps 20 --out out
    key_is points '2 * 9 * 2' 0
    key_is time 10 0
    key_is steps_done 20 0
    key_is stats_time 8 1e-14
    key_is bulk_velocity 1.02 1e-14
    key_is u_tau_wall 0.05 1e-14
    key_is u_tau_force 0.06 1e-14
    key_is u_tau_gradient 0.04 1e-14
    key_is u_tau_wall_err '0.05 * 0.1 / sqrt(7) / 2' 1e-14
    key_is u_tau_force_err '0.06 * 0.2 / sqrt(7) / 2' 1e-14
    key_is u_tau_gradient_err '0.04 * 0.3 / sqrt(7) / 2' 1e-14
    key_is y1_plus '0.5 * 0.05 / 1e-4' 1e-10
    key_is re_tau_achieved '0.06 / 1e-4' 1e-10
    grep -q 'Re_τ = 600\.' out/report.svg
    [ "$(value out status) $(value out threads) $(value out seconds_per_step)" = '"finished" null null' ]
    grep -q '"warnings": .*disagree by 20.0%' out/summary.json
}

test_known_record_gives_the_errors() {
    craft_known_record
    resume crafted --steps 20 --out out --reference mean.dat --reference fluctuations.dat >words
    key_is reference_re_tau 543 1e-10
    key_is reference_u_tau 'dns_u_tau()' 1e-13
    key_is error_u_tau_wall '0.05 / dns_u_tau() - 1' 1e-12
    key_is error_u_tau_force '0.06 / dns_u_tau() - 1' 1e-12
    key_is error_mean '0.1 * (1 - height(2))' 1e-12
    key_is error_outer '0.1 * (1 - height(25))' 1e-12 # the first row above y = 0.2
    key_is error_urms 0.1 1e-12
    key_is error_vrms 0.2 1e-12
    # The integral of (sqrt(1 + y) - 1)^2 from 0.2 to 1, which the program sums in steps of 0.005.
    key_is error_wrms 'sqrt((2.08 - 4 / 3 * (2 ^ 1.5 - 1.2 ^ 1.5)) / 0.8)' 1.5e-3
    grep -q 'y1+ 250.0' words
    grep -q 'in U: 7.9% for y >= 0.2, and 10.0% anywhere' words
    grep -q '10.0%, 20.0%, 27.[0-9]%' words
}

# The law with u_tau = 0.05 in the wall elements, plus a parabola, plus streamwise rolls and streaks
# that have no divergence. A step of 1e-9 samples it as it is. y is the distance from the wall.
test_known_field_gives_its_means() {
    formulas='
        function psi(y) { return 0.05 * reichardt(500 * y) }
        function psi_area() { return 1e-4 * reichardt_area(250) }
        function mean(y) { return psi(min(y, 0.5)) + 0.1 * parabola(y) }
        function viscous(y) { return (y <= 0.5) * 0.05 ^ 2 * reichardt_slope(500 * y) + 3e-5 * (1 - y) }
        function streak(y) { return 0.3 * y * (2 - y) }
        function roll(y) { return 0.2 * (y - 1) * (y * (2 - y)) ^ 2 }
        function roll_slope(y) { return 0.2 * (1 - 6 * (y - 1) ^ 2 + 5 * (y - 1) ^ 4) }'
    "$sem1d" rule gll 9 >rule
    compute '
        function node(k, size) { return size * (int(k / 8) + (1 + xi[k % 8]) / 2) }
        function velocity(c, y, z) {
            if (c == "x") return mean(min(y, 2 - y)) + streak(y) * cos(z)
            return c == "y" ? roll(y) * cos(z) : -roll_slope(y) * sin(z)
        }
        !/^#/ { xi[n++] = $1; nodal_area += $2 / 4 * psi((1 + $1) / 4) }
        END {
            for (c = 1; c <= 3; c++) {
                name = substr("xyz", c, 1)
                printf "u.0.%s", name
                for (j = 0; j <= 32; j++)
                    for (k = 0; k < 32; k++) {
                        text = sprintf(" %.17g", velocity(name, node(j, 0.5), node(k, pi() / 2)))
                        for (i = 0; i < 8; i++) printf "%s", text
                    }
                print ""
            }
            for (wall = 0; wall < 2; wall++) {
                printf "friction.%d.x", wall
                for (k = 0; k < 8 * 32; k++) put(0.05)
                print ""
            }
            printf "bubble"
            for (k = 0; k < 8; k++) put(psi_area() - nodal_area)
            print "\nfits 1"
        }' rule | craft 1 4 4 8 --dt=1e-9
    resume crafted --steps 1 --out out
    column_is profile y+ 'y * sqrt(viscous(0)) / 1e-4' 1e-4
    column_is profile U+ 'mean(y) / sqrt(viscous(0))' 1e-5
    column_is profile U 'mean(y)' 1e-7
    column_is profile psi '(y <= 0.5) * psi(y)' 1e-12
    column_is profile up 'mean(y) - (y <= 0.5) * psi(y)' 1e-7
    column_is profile uu 'streak(y) ^ 2 / 2' 1e-8
    column_is profile vv 'roll(y) ^ 2 / 2' 1e-8
    column_is profile ww 'roll_slope(y) ^ 2 / 2' 1e-8
    column_is profile uv 'streak(y) * roll(y) / 2' 1e-8
    column_is profile tau_viscous 'viscous(y)' 1e-10
    column_is profile tau_resolved '-streak(y) * roll(y) / 2' 1e-8
    column_is profile tau_subgrid 0 0
    column_is profile tau_total 'viscous(y) - streak(y) * roll(y) / 2' 1e-8
    column_is history u_tau_wall 'sqrt(viscous(0))' 1e-9
    column_is history u_tau_gradient 'sqrt(viscous(0))' 1e-9
    column_is history bulk_velocity 'psi_area() + psi(0.5) / 2 + 0.1' 1e-9
    column_is history cross_flow '0.2 * sqrt((128 / 3465 + 128 / 315) / 2)' 1e-6
    [ "$(value out turbulent)" = true ]
}

# A wall that slips under the stress τ carries the parabola U(0) + (τ/ν)(y − y²/2). Its bulk velocity
# is 1, so U(0) = 1 − τ/3ν. A stress above the laminar one makes that negative.
test_slip_wall_runs_backwards_under_a_large_stress() {
    "$channel" --quiet --model sswm --init laminar --nu 0.003 --elements 1,6,1 --order 3 --filter 0 \
        --wall-start 0 --stats-start 500 --end-time 510
    slip=$(calc "1 - $(value out tau_lower) / (3 * 0.003)")
    near "$(cell out/profile.dat U 1)" "$slip" 1e-6
    compute "BEGIN { exit !($slip < -0.01) }"
}

# u = sin x and w = sin(z) / 2 have the divergence cos x + cos(z) / 2.
test_known_field_gives_its_divergence() {
    "$sem1d" rule gll 9 >rule
    compute '!/^#/ { xi[n++] = $1 }
        function wave(k) { return sin(pi() * (int(k / 8) + (1 + xi[k % 8]) / 2)) }
        END {
            printf "u.0.x"; for (node = 0; node < 17 * 256; node++) put(wave(node % 16))
            printf "\nu.0.z"; for (node = 0; node < 17 * 256; node++) put(wave(int(node / 16) % 16) / 2)
            print ""
        }' rule | craft 2 2 2 8
    resume crafted --steps 0 --out out
    key_is divergence 'sqrt(1.25)' 1e-6
    plane_flow --steps 1
    [ "$(value out divergence)" = null ]
}

# A key that is mistyped would read as unknown, and silently drop a sentence or a warning.
test_every_key_that_the_report_reads_is_written() {
    small --steps 1 --reference "$root/validation/dns/channel-550.dat"
    cat "$root"/src/report/*.c | tr -d '\n' | grep -oE 'summary_[a-z]+\([^",()]+, *"[a-z_0-9]+"|\{[a-z_0-9]+:[-+.0-9]+[fg]' |
        sed 's/"$//; s/.*["{]//; s/:.*//' | sort -u >keys
    [ "$(rows keys)" -gt 40 ]
    while read -r key; do grep -q "^  \"$key\":" out/summary.json; done <keys
}
