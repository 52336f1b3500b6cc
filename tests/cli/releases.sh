# Checkpoints of earlier releases continue as they did there.

test_version_1_checkpoint_resumes() {
    resume "$root/tests/data/v1" --steps 30 --out out
    [ "$(rows out/history.dat) $(value out elements)" = '30 "1,2,1"' ]
    near "$(value out stats_time)" 0.6 1e-12
    near "$(value out bulk_velocity)" 1 1e-12
}

# same_table OLD NEW: every old column keeps its name and place, and its values to 1e-8 of its largest.
same_table() {
    compute '
        FNR == 1 { file++ }
        /^#/ { heading[file] = $0 " "; next }
        { count[file]++ }
        file == 1 { columns = NF }
        { for (c = 1; c <= columns; c++) table[file, count[file], c] = $c }
        file == 1 { for (c = 1; c <= columns; c++) if (abs($c) > scale[c]) scale[c] = abs($c) }
        END {
            if (index(heading[2], heading[1]) != 1 || count[1] != count[2] || !count[1]) exit 1
            split(heading[1], name)
            for (c = 1; c <= columns; c++)
                for (r = 1; r <= count[1]; r++)
                    if (!agrees(table[2, r, c], table[1, r, c], 1e-8 * scale[c])) {
                        print "in row", r, "of", name[c + 1]
                        exit 1
                    }
        }' "$1" "$2"
}

# same_summary OLD NEW: every old key that describes the flow keeps its value, a number to 1e-8.
same_summary() {
    compute '
        FNR == 1 { file++ }
        NF < 2 || $1 ~ /^"(version|out|resume|threads|seconds_per_step|warnings)":/ { next }
        { sub(/,$/, "", $2) }
        file == 1 { old[$1] = $2 }
        file == 2 { new[$1] = $2 }
        END {
            for (key in old) {
                same = old[key] == new[key]
                if (is_number(old[key])) same = agrees(new[key], old[key], 1e-8 * abs(old[key]))
                if (!same) {
                    print "in", key
                    exit 1
                }
            }
        }' "$1" "$2"
}

continues_as_released() {
    fixture=$root/tests/data/$1
    resume "$fixture" --steps 57 --out out
    same_table "$fixture/later/history.dat" out/history.dat
    same_table "$fixture/later/profile.dat" out/profile.dat
    [ ! -f "$fixture/later/spectrum_z.dat" ] || same_table "$fixture/later/spectrum_z.dat" out/spectrum_z.dat
    same_summary "$fixture/later/summary.json" out/summary.json
}

# The skew form of those releases was unstable, so a run that has it continues with another term. Its
# settings and its first 17 steps are as they were, and its later friction is near.
continues_mended() {
    fixture=$root/tests/data/$1
    resume "$fixture" --steps 57 --out out
    head -n 19 "$fixture/later/history.dat" >then
    head -n 19 out/history.dat >now
    same_table then now
    sed '/"points"/,$d' "$fixture/later/summary.json" >settings
    same_summary settings out/summary.json
    near "$(calc "$(value out u_tau_wall) / $(value "$fixture/later" u_tau_wall)")" 1 0.02
}

# A pulsating run now takes more samples of its profile.
continues_with_more_samples() {
    continues_mended "$1"
    same_table "$fixture/later/history.dat" out/history.dat
}

test_version_1_enwm_continues() { continues_as_released v1-enwm; }
test_version_1_poly_continues() { continues_as_released v1-poly; }
test_version_1_sswm_continues() { continues_as_released v1-sswm; }
test_version_1_balanced_continues() { continues_as_released v1-balanced; }
test_version_2_enwm_continues() { continues_as_released v2-enwm; }
test_version_2_poly_continues() { continues_mended v2-poly; }
test_version_2_sswm_continues() { continues_as_released v2-sswm; }
test_version_2_balanced_continues() { continues_mended v2-balanced; }
test_version_2_sliding_continues() { continues_mended v2-sliding; }
test_version_2_sensor_continues() { continues_as_released v2-sensor; }
test_version_2_advective_continues() { continues_as_released v2-advective; }
test_version_3_enwm_continues() { continues_as_released v3-enwm; }
test_version_3_poly_continues() { continues_with_more_samples v3-poly; }
test_version_3_sswm_continues() { continues_as_released v3-sswm; }
test_version_3_rough_continues() { continues_mended v3-rough; }
test_version_3_unsteady_continues() { continues_mended v3-unsteady; }
test_version_3_sensor_continues() { continues_mended v3-sensor; }
test_version_3_default_continues() { continues_as_released v3-default; }
test_version_3_balanced_continues() { continues_mended v3-balanced; }
test_version_3_advective_rough_continues() { continues_with_more_samples v3-advective-rough; }
test_version_3_advective_unsteady_continues() { continues_with_more_samples v3-advective-unsteady; }

test_version_3_keeps_its_model_and_times() {
    resume "$root/tests/data/v3-times" --steps 5 --out out
    for pair in model:'"enwm"' wall_start:50 stats_start:100 end_time:250; do
        [ "$(value out "${pair%:*}")" = "${pair#*:}" ]
    done
}

test_version_1_keeps_the_settings_of_its_time() {
    resume "$root/tests/data/v1-balanced" --steps 17 --out out
    for pair in law:'"reichardt"' convection:'"advective"' step_rule:'"rms"' projection:'"l2"' frame:0 \
        sensor:0 wall_speed:0 sgs_constant:0.08 sgs_wall_share:0.1; do
        [ "$(value out "${pair%:*}")" = "${pair#*:}" ]
    done
}
