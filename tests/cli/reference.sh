# The comparison with a DNS.

test_reference_is_compared_or_refused() {
    name='a<b>&"c'\''.dat'
    made_up_reference 543 >"$name"
    made_up_reference 1000 >other.dat
    exits 1 'Reynolds numbers differ' small --reference other.dat
    [ ! -e out ]
    small --steps 10 --reference "$name"
    resume out --steps 12
    near "$(value out reference_u_tau)" 0.05191 5e-5
    near "$(value out error_u_tau_wall)" "$(value out u_tau_wall | awk '{ print $1 / 0.05191 - 1 }')" 2e-3
    lacks 'a<b>' out/report.svg
    grep -qF "a<b>&\\u0022c'.dat" out/summary.json
}

# rms_error COMPONENT FILE COLUMN: the manual's measure, from out/profile.dat and the DNS's variances.
rms_error() {
    column out/profile.dat y >heights
    column out/profile.dat "$1$1" | paste heights - >ours
    compute "BEGIN { at = $3; u_tau = $(value out reference_u_tau) }"'
        FILENAME == "ours" { y[++rows] = $1; variance[rows] = $2; next }
        !/^%/ && NF { dns_y[++dns_rows] = $1; dns_rms[dns_rows] = u_tau * sqrt(abs($at)) }
        END {
            for (k = 40; k < 200; k++) {
                rms = sqrt(interpolate(rows, y, variance, k / 200))
                sum += (rms / interpolate(dns_rows, dns_y, dns_rms, k / 200) - 1) ^ 2
            }
            printf "%.17g\n", sqrt(sum / 160)
        }' ours "$2"
}

test_dns_files_give_their_printed_u_tau() {
    [ -n "${DNS:-}" ] || exit 77
    for case in 0180:0.0637309 0550:0.0543496 1000:0.0500256 2000:0.0458794 5200:0.0414872; do
        small --steps 9 --overwrite --re-tau "${case%:*}" --reference "$DNS/LM_Channel_${case%:*}_mean_prof.dat" \
            --reference "$DNS/LM_Channel_${case%:*}_vel_fluc_prof.dat"
        near "$(value out reference_u_tau)" "${case#*:}" 5e-6
        for c in u:3 v:4 w:5; do
            key_is "error_${c%:*}rms" "$(rms_error "${c%:*}" "$DNS/LM_Channel_${case%:*}_vel_fluc_prof.dat" "${c#*:}")" 1e-9
        done
    done
    [ -f "$DNS/Re550.prof" ] || return 0
    small --steps 9 --overwrite --reference "$DNS/Re550.prof"
    near "$(value out reference_re_tau)" 547 1
}

# ---- Lee and Moser's profiles, resampled in validation/dns ----

test_profiles_at_hand_give_their_printed_u_tau() {
    for case in 550:0.0543496 1000:0.0500256 2000:0.0458794 5200:0.0414872; do
        small --steps 9 --overwrite --re-tau "${case%:*}" \
            --reference "$root/validation/dns/channel-${case%:*}.dat" 2>messages
        lacks 'warning: the reference' messages
        near "$(value out reference_u_tau)" "${case#*:}" 5e-6
        compute "BEGIN { exit !is_number(\"$(value out error_wrms)\") }"
    done
}

# difference COLUMN FROM TABLE FULL FULL_COLUMN: the largest relative one between two references,
# in U or in an rms, at 4000 heights above FROM. It bounds the change in any run's error.
difference() {
    compute "BEGIN { at = $1; from = $2; full_at = $5; power = at == 3 ? 1 : 0.5 }"'
        /^[#%]/ || !NF { next }
        FILENAME == ARGV[1] { y[++rows] = $1; f[rows] = abs($at) ^ power; next }
        { full_y[++full_rows] = $1; full[full_rows] = abs($full_at) ^ power }
        END {
            for (k = 1; k <= 4000; k++) {
                height = from + (1 - from) * (k / 4000) ^ 3
                off = abs(interpolate(rows, y, f, height) / interpolate(full_rows, full_y, full, height) - 1)
                if (!(off <= worst)) worst = off
            }
            print worst
        }' "$3" "$4"
}

test_profiles_at_hand_agree_with_the_full_files() {
    [ -n "${DNS:-}" ] || exit 77
    sh "$root/validation/dns/resample.sh" "$DNS" .
    for tag in 0550 1000 2000 5200; do
        table=$root/validation/dns/channel-${tag#0}.dat full=$DNS/LM_Channel_$tag
        cmp "$table" "channel-${tag#0}.dat"
        near "$(difference 3 0 "$table" "${full}_mean_prof.dat" 3)" 0 6e-4
        for c in 3 4 5; do
            near "$(difference $((c + 1)) 0.2 "$table" "${full}_vel_fluc_prof.dat" $c)" 0 6e-4
        done
        small --model balanced --re-tau "$tag" --steps 12 --out "$tag" --reference "$table"
        resume "$tag" --out out --overwrite --reference "${full}_mean_prof.dat" --reference "${full}_vel_fluc_prof.dat"
        for key in u_tau_wall u_tau_force mean outer urms vrms wrms; do
            near "$(value "$tag" error_$key)" "$(value out error_$key)" 1e-3
        done
    done
}

test_a_slipping_wall_gets_only_the_outer_error() {
    made_up_reference 543 >dns
    exits 0 'largest error in U' small --model sswm --steps 50 --reference dns
    lacks anywhere said
    grep -q "error in U: $(compute "BEGIN { printf \"%.1f\", 100 * $(value out error_outer) }")% for y" said
    "$channel" --compare out --out compared
    [ "$(cell compared/compare.dat error_mean 1)" = nan ]
}

# ---- A run's own profile ----

test_profiles_of_all_releases_are_references() {
    for run in "$root"/tests/data/*/later; do
        speed=$(sed -n 's/^# wall_speed = //p' "$run/profile.dat")
        small --model sswm --steps 0 --overwrite --nu "$(value "$run" nu)" --wall-speed "${speed:-0}" \
            --reference "$run/profile.dat"
        near "$(value out reference_u_tau)" "$(value "$run" u_tau_wall)" 1e-9
    done
}

# Releases up to 1.2.0 did not state the walls and the forcing there.
test_what_a_profile_does_not_state_is_unknown() {
    small --model sswm --roughness 0.01 --steps 12 --out rough
    exits 0 'the roughness is 0.01 against 0' small --model sswm --steps 12 --reference rough/profile.dat
    u_tau=$(value out reference_u_tau)
    near "$u_tau" "$(value rough u_tau_wall)" 1e-12
    grep -v '^# [a-z_]* = ' rough/profile.dat | tr ' ' '\t' >older # as another program may save it
    resume out --reference older >said
    lacks roughness said
    key_is reference_u_tau "$u_tau" 0
}
