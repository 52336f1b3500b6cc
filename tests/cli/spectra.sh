# spectrum_x.dat, spectrum_z.dat, the verdict on the box, and the report that shows them.

heights() { column "$1" y | uniq | tr '\n' ' '; }

# total FILE Y NAME SIGN: the sum of a column at one height, with SIGN on the odd lines.
total() {
    column "$1" y >y
    column "$1" "$3" | paste y - |
        awk -v y="$2" -v sign="$4" '$1 == y { sum += (k++ % 2 ? sign : 1) * $2 } END { printf "%.15g\n", sum }'
}

# The profile takes the GLL rule, so the two agree as far as the flow is resolved: let it get smooth.
test_spectra_sum_to_the_variances_of_the_profile() {
    small --model poly --nu 0.05 --order 5 --stats-start 2 --end-time 3
    for d in x z; do
        [ "$(heights out/spectrum_$d.dat)" = '0.17 0.5 1 ' ]
        for name in uu vv ww; do
            variance=$(cell out/profile.dat $name 33) # the top of the wall element, y = 0.5
            near "$(calc "$(total out/spectrum_$d.dat 0.5 $name 1) / $variance")" 1 0.01
        done
        key_is correlation_$d "$(total out/spectrum_$d.dat 0.5 uu -1) / $(total out/spectrum_$d.dat 0.5 uu 1)" 1e-9
    done
    [ "$(cell out/spectrum_x.dat k 2) $(cell out/spectrum_z.dat k 2)" = '1 2' ]
}

test_spectra_keep_every_bit_through_a_resume() {
    small --steps 32 --out whole
    small --steps 1 --out split
    [ "$(rows split/spectrum_x.dat) $(value split correlation_x)" = '0 null' ]
    for step in 10 13 32; do (OMP_NUM_THREADS=$((1 + step % 3)) && resume split --steps $step); done
    [ "$(rows split/spectrum_x.dat) $(rows split/spectrum_z.dat)" = '30 21' ]
    cmp whole/spectrum_x.dat split/spectrum_x.dat
    cmp whole/spectrum_z.dat split/spectrum_z.dat
}

test_a_moving_wall_shows_both_halves() {
    small --wall-speed 1 --steps 12
    [ "$(heights out/spectrum_z.dat)" = '0.17 0.5 1 1.5 1.83 ' ]
    for text in 'wall speed 1;' 'at the upper wall' 'from wall to wall'; do
        grep -qF "$text" out/report.svg
    done
    lacks '(^|[^a-z])(nan|inf)' out/report.svg
}

test_a_small_box_is_faulted() {
    small --model balanced --lx 1 --lz 3 --elements 2,4,4 --end-time 5 >said
    lacks 'The box is' said # too soon to tell
    resume out --end-time 60 >said
    grep -q 'The box is too small.*double --lx' said
}

test_a_laminar_flow_has_no_correlation() {
    plane_flow --model poly --stats-start 0 --dt 10 --steps 10 --re-tau 1000 --forcing flow-rate >said
    [ "$(value out correlation_x)" = null ]
    lacks 'The box is' said
}

test_report_shows_reference_spectra() {
    [ -n "${DNS:-}" ] || exit 77
    small --nu 9.13e-5 --steps 12 --reference "$DNS/chan590.means" --reference "$DNS/chan590.zspec.99"
    grep -q 'along z at y = 0.17' out/report.svg
    [ "$(grep -c 'reference at y = 0.16' out/report.svg)" = 1 ]
}
