# The four rungs of lessons/, built as a student builds them.

# rung NUMBER [SCRIPT]: builds ./rung from that rung, as the sed script changes it.
rung() {
    sed "${2:-}" "$root"/lessons/"$1"_*.c >rung.c
    [ -z "${2:-}" ] || [ "$(cksum <rung.c)" != "$(cat "$root"/lessons/"$1"_*.c | cksum)" ]
    [ -f enwm.o ] || ${CC:-cc} -c "$root/enwm.c"
    ${CC:-cc} -I"$root/lessons" rung.c enwm.o -lm -o rung
}
broken() {
    rung "$1" "$2"
    exits 1 'The check FAILS' ./rung
}

# entry FILE ROW COLUMN, where a row is known by its first word.
entry() { awk -v row="$2" -v column="$3" '$1 == row { print $column }' "$1"; }

# layer_stress COLUMN of sem1d layer: u+/y+ in its first two rows off the wall, extended to the wall.
# The law's curvature leaves an error of 0.002 in that.
layer_stress() {
    set -- "$(cell layer y+ 2)" "$(cell layer "$1" 2)" "$(cell layer y+ 3)" "$(cell layer "$1" 3)"
    calc "($3 * $2 / $1 - $1 * $4 / $3) / ($3 - $1)"
}

test_rungs_build_alone_and_pass() {
    set -- -std=c11 -Wall -Wextra -Werror
    ${CC:-cc} "$@" "$root/lessons/1_nodes.c" -lm -o 1_nodes
    ${CC:-cc} "$@" -c "$root/enwm.c"
    for name in 2_elements 3_enrich 4_balance; do
        ${CC:-cc} "$@" "$root/lessons/$name.c" enwm.o -lm -o $name
    done
    for name in 1_nodes 2_elements 3_enrich 4_balance; do
        exits 0 'The check passes' ./$name
        [ ! -w /dev/full ] || [ "$(./$name >/dev/full || echo $?)" = 1 ]
    done
}

test_rungs_fail_without_their_idea() {
    broken 1 's/step < 10/step < 0/'                    # the cosines are the nodes
    broken 1 's/(2 \* k + 1) \* x/2 * k * x/'           # the recurrence
    broken 1 's/basis_slope(b, gll\[a\])/basis_slope(a, gll[b])/'
    broken 2 's/load\[i\] += mass/load[i] = mass/'      # neighbours do not add up
    broken 2 's/(NU + nu_t(y))/NU/'
    broken 3 '/load\[i\] -= e == 0/d'                   # no V_psi
    broken 3 's/step < 10/step < 1/'                    # the fit stops early
    broken 3 's/(1 - y_plus \/ 3)/(1 + y_plus \/ 3)/'   # the law's slope
    broken 4 's/momentum() + impulse/momentum()/'
    broken 4 's/reaction -= matrix/reaction += matrix/'
    broken 4 's/solve_velocity(f);/solve_velocity(1);/' # the flow rate is not held
    broken 4 's/EDDY_SHARE = 0.5/EDDY_SHARE = NAN/'
}

test_rungs_pass_on_other_cases() {
    for number in 1 3 4; do
        rung $number 's/P = 5/P = 3/'
        ./rung
    done
    rung 2 's/NY = 5, MAX_P = 8/NY = 1, MAX_P = 16/'
    ./rung
}

test_rung_2_is_sem1d_layer_without_psi() {
    rung 2 's/\.2f/.6f/'
    ./rung >table
    for order in 3 5 8; do
        "$sem1d" layer --order $order >layer
        near "$(entry table $order 3)" "$(column layer plain | tail -n 1)" 2e-6
        near "$(entry table $order 4)" "$(layer_stress plain)" 7e-4
    done
}

test_rung_3_is_sem1d_layer_with_psi() {
    rung 3 's/\.2f/.6f/; s/fits <= 12/fits <= 30/'
    ./rung >table
    "$sem1d" layer >layer
    near "$(entry table 0 4)" "$(layer_stress plain)" 7e-4
    near "$(entry table 30 3)" "$(column layer enriched | tail -n 1)" 2e-6
    near "$(entry table 30 4)" "$(layer_stress enriched)" 0.003
}

# With all its eddies and with f = 1, the steady flow is that of sem1d layer. Its own check then
# fails, since the flow rate is not held.
test_rung_4_comes_to_rest_at_sem1d_layer() {
    rung 4 's/EDDY_SHARE = 0.5/EDDY_SHARE = 1/; s/const double f = .*/const double f = 1;/
        s/DT = 0.25, END_TIME = 12/DT = 1e6, END_TIME = 3e7/; s/\.2f/.6f/g'
    exits 1 'The check FAILS' ./rung >table
    "$sem1d" layer >layer
    near "$(calc "$(entry table plain 2) ^ 2")" "$(layer_stress plain)" 3e-4
    near "$(calc "$(entry table paper 2) ^ 2")" "$(layer_stress enriched)" 0.003
    near "$(entry table paper 3)" 1 1e-6
}

# So that diff shows only the new idea.
test_rungs_share_their_lines() {
    for start in 'double cess(' 'void set_up_basis(' 'void solve('; do
        for number in 2 3 4; do sed -n "/^static $start/,/^}/p" "$root"/lessons/${number}_*.c >$number; done
        [ -s 2 ]
        cmp 2 3
        cmp 3 4
    done
    for number in 2 3; do sed -n '/^static void solve_velocity(/,/^}/p' "$root"/lessons/${number}_*.c >$number; done
    [ "$(diff 2 3 | grep -c '^[<>]')" = 1 ]
}
