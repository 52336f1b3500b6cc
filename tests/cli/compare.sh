# --compare: several runs in one picture and one table.

compare() { "$channel" --out study "$@"; }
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
    [ "$(label 3)" = 're-tau 10, order 4' ]
    grep -q '>re-tau 10, order 4<' study/compare.svg
    lacks '(^|[^a-z])(nan|inf)' study/compare.svg
    near "$(cell study/compare.dat u_tau_force 3)" 0.3 1e-6
    near "$(cell study/compare.dat error_u_tau_wall 2)" "$(calc '1 / sqrt(1.04) - 1')" 1e-5
    [ "$(cell study/compare.dat error_u_tau_wall 3)" = nan ] # it is another flow
    near "$(cell study/compare.dat points 2)" $((4 * 17 * 4)) 0
    near "$(calc "$(cell study/compare.dat cost 1) / $(value a seconds_per_step)")" 4 0.03
}

test_labels_name_only_what_was_chosen() {
    name='<a> & "b"'
    small --steps 12 --out a
    small --steps 12 --out "$name" --stats-start 0
    small --steps 12 --out c --model balanced
    small --steps 12 --out d --model balanced --frame 0.5
    compare --compare a --compare c
    [ "$(label 1); $(label 2)" = 'model enwm; model balanced' ]
    compare --compare a --compare c --compare d
    [ "$(label 3)" = 'model balanced, frame 0.5' ]
    compare --compare a --compare "$name"
    grep -qF '>&#60;a&#62; &#38; &#34;b&#34;<' study/compare.svg
}

test_runs_of_earlier_releases_compare() {
    compare --compare "$root/tests/data/v1-enwm/later" --compare "$root/tests/data/v2-enwm/later"
    [ "$(label 1)" = 're-tau 543, projection l2, sgs none, filter 0' ]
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
