# --compare: several runs in one picture and one table.

compare() { "$channel" --out study --overwrite "$@"; }
label() { sed -n "s/^# Run $1, [^:]*: //p" study/compare.dat; }

# Laminar flow has u_tau^2 = 3 nu. The reference is such a run at a viscosity that is 4% higher.
test_flag_compare() {
    parabola() { plane_flow --model poly --dt 0.25 --steps 8 --stats-start 0 "$@"; }
    parabola --nu 0.0104 --out truth
    parabola --nu 0.01 --out a
    parabola --nu 0.01 --order 4 --out b
    parabola --nu 0.03 --order 4 --out c
    for run in a b c; do fingerprint $run; done >before
    compare --compare a --compare b --compare c --reference truth/profile.dat >words
    for run in a b c; do fingerprint $run; done | cmp - before
    [ "$(ls study | tr '\n' ' ')" = 'compare.dat compare.svg ' ]
    cmp words study/compare.dat
    [ "$(label 3)" = 'poly on 1,4,1 elements of order 4 at Re_tau 10, finished at time 2' ]
    grep -q ' c: poly on 1,4,1 elements of order 4 ' study/compare.svg
    lacks '(^|[^a-z])(nan|inf)' study/compare.svg
    near "$(cell study/compare.dat u_tau_force 3)" 0.3 1e-6
    near "$(cell study/compare.dat error_u_tau_wall 2)" "$(calc '1 / sqrt(1.04) - 1')" 1e-5
    [ "$(cell study/compare.dat error_u_tau_wall 3)" = nan ] # it is another flow
    near "$(cell study/compare.dat points 2)" $((4 * 17 * 4)) 0
    near "$(calc "$(cell study/compare.dat cost 1) / $(value a seconds_per_step)")" 4 0.03
}

test_labels_stay_text() {
    small --steps 12 --out '<a> & "b"'
    compare --compare '<a> & "b"'
    grep -qF ' &#60;a&#62; &#38; &#34;b&#34;: enwm ' study/compare.svg
}

test_runs_of_earlier_releases_compare() {
    compare --compare "$root/tests/data/v1-enwm/later" --compare "$root/tests/data/v2-enwm/later"
    [ "$(label 1)" = 'enwm on 2,3,2 elements of order 3 at Re_tau 543, finished at time 3.807' ]
    near "$(cell study/compare.dat u_tau_wall 1)" "$(value "$root/tests/data/v1-enwm/later" u_tau_wall)" 1e-6
}

test_compare_refuses_what_it_cannot_draw() {
    small --steps 12 --out a
    small --steps 1 --out early
    exits 1 'nowhere has no summary.json' compare --compare a --compare nowhere
    exits 1 'no statistics' compare --compare early
    exits 1 'cannot read' compare --compare a/summary.json
    exits 2 '--order has no effect' compare --compare a --order 4
    exits 2 '8 times at most' compare $(seq 9 | sed 's/.*/--compare a/')
    echo '1 2 three' >>a/profile.dat
    exits 1 'a/profile.dat is damaged' compare --compare a
    [ ! -e study ]
}

test_compare_refuses_a_cut_or_narrow_profile() {
    small --steps 12 --out a
    small --steps 12 --out b --wall-speed 1
    mv a/profile.dat whole
    for keep in "sed \$d" 'head -n 30'; do
        $keep whole >a/profile.dat
        exits 1 'does not run from y = 0 to 1' compare --compare a
    done
    printf '%s' "$(sed '$s/e...$//' whole)" >a/profile.dat # cut inside the last number
    exits 1 'is damaged' compare --compare a
    awk '/^#/ { print; next } { print $1, $2, $3, $4 }' whole >a/profile.dat
    exits 1 'row 1 of a/profile.dat is damaged' compare --compare a
    awk '/^# y y/ { print "# y y+ U+ U" } !/^#/ { print $1, $2, $3, $4 }' whole >a/profile.dat
    exits 1 'has no column' compare --compare a
    grep '^#' whole >a/profile.dat
    exits 1 'no statistics in profile.dat. --resume' compare --compare a
    awk '/^#/ || $1 <= 1' b/profile.dat >half
    mv half b/profile.dat
    exits 1 'does not run from y = 0 to 2' compare --compare b
    [ ! -e study ]
    resume a
    resume b
    compare --compare a --compare b
}

test_compare_finds_columns_by_their_names() {
    small --steps 12 --out a --reference "$root/validation/dns/channel-550.dat"
    compare --compare a --reference "$root/validation/dns/channel-550.dat" >before
    mv study/compare.svg before.svg
    for table in profile history spectrum_x; do
        awk '/^#/ { names = $0; next }
            names { n = split(names, f); printf "#"; for (k = n; k > 1; k--) printf " %s", f[k]; print ""; names = "" }
            { for (k = NF; k > 0; k--) printf " %s", $k; print "" }' a/$table.dat >reversed
        mv reversed a/$table.dat
    done
    compare --compare a --reference "$root/validation/dns/channel-550.dat" | cmp - before
    cmp study/compare.svg before.svg
    near "$(cell study/compare.dat error_outer 1)" "$(value a error_outer)" 1e-5
}

test_compare_tells_how_a_run_ended() {
    small --steps 12 --out a
    exits 1 'Start again' small --dt 5 --out blown
    exits 1 'blown diverged' compare --compare a --compare blown
    lacks 'resume' said
    small --steps 12 --out halted --order 4
    exits 3 'continue with' resume halted --steps 99 --max-minutes 0
    compare --compare a --compare halted
    label 1 | grep -q 'order 3 .*, finished at time'
    label 2 | grep -q 'order 4 .*, stopped at time'
    grep -q ' halted: .*, stopped' study/compare.svg
}

# The laminar flow at the same viscosity under a sliding wall is another flow.
test_compare_finds_the_runs_that_a_reference_serves() {
    parabola() { plane_flow --model poly --dt 0.25 --steps 8 --stats-start 0 "$@"; }
    parabola --nu 0.01 --out truth
    parabola --nu 0.03 --out viscous
    parabola --nu 0.01 --wall-speed 1 --out sliding
    parabola --nu 0.01 --order 4 --out alike
    exits 0 'does not serve the run in viscous: the Reynolds numbers differ' \
        compare --compare viscous --compare sliding --compare alike --reference truth/profile.dat
    grep -q '^warning: .* the run in sliding: .*walls at rest' said
    lacks '^warning.*alike' said
    [ "$(column study/compare.dat error_outer | head -n 2 | tr '\n' ' ')" = 'nan nan ' ]
    near "$(cell study/compare.dat error_outer 3)" 0 0.005 # the reference is linear between its rows
    exits 1 'or none' compare --compare viscous --compare sliding --reference truth/profile.dat
    lacks 'Give --nu|Change --re-tau' said
}

test_compare_warns_of_a_reference_of_another_flow() {
    dns=$root/validation/dns/channel-550.dat
    small --model balanced --steps 12 --out smooth
    small --model balanced --steps 12 --out rough --roughness 0.01 --reference "$dns"
    exits 0 'the run in rough are different flows: the roughness is 0 against 0.01' \
        compare --compare smooth --compare rough --reference "$dns"
    [ "$(grep -c '^warning' said)" = 1 ]
    grep -q 'different flows' study/compare.svg
    exits 0 'run in rough are against a reference of another flow' compare --compare smooth --compare rough
}

test_different_flows_are_drawn_in_their_own_wall_units() {
    small --steps 12 --out a
    small --steps 12 --out b --order 4
    small --steps 12 --out c --re-tau 1000
    compare --compare a --compare b
    [ "$(grep -c 'rms / bulk velocity' study/compare.svg)" = 3 ]
    compare --compare a --compare b --compare c
    [ "$(grep -c 'rms / each run&#39;s own u_τ' study/compare.svg)" = 3 ]
}

test_compare_replaces_a_comparison_only_if_asked() {
    small --steps 12 --out a
    "$channel" --compare a --out study
    fingerprint study >before
    exits 2 --overwrite "$channel" --compare a --compare a --out study
    fingerprint study | cmp - before
}
