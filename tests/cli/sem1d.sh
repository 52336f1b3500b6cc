# The program sem1d.

test_sem1d_tour_passes() {
    "$sem1d" >tour
    [ "$(grep -c '^PASS' tour)" = 6 ]
    tail -n 1 tour | grep -F docs/course.md
}

test_sem1d_commands() {
    near "$("$sem1d" rule gll 3 | awk 'NR == 3 { print $2 }')" 1.3333333333333333 1e-15
    [ "$("$sem1d" rule gl 256 | grep -vc '^#')" = 256 ]
    near "$("$sem1d" utau --u 0.92 --y 0.2 --nu 1e-4 --law spalding | awk 'END { print $1 }')" 0.055702813120972676 1e-15
    near "$("$sem1d" utau --u 0 --y 1 --nu 1 --iterations | awk 'END { print $1 }')" 0 0
    for command in quadrature convergence layer bubble 'channel --elements 2 --order 3' 'layer --law spalding --re-tau 5200 --elements 3 --order 4'; do
        "$sem1d" $command --svg plot.svg
        [ "$(tail -n 1 plot.svg)" = '</svg>' ]
        rm plot.svg
    done
}

# The root is from 40-digit arithmetic.
test_sem1d_shows_newtons_iterates() {
    "$sem1d" utau --u 0.5 --y 0.02 --nu 1e-4 >result
    "$sem1d" utau --u 0.5 --y 0.02 --nu 1e-4 --iterations >iterates
    [ "$(rows result)" = 1 ]
    [ "$(rows iterates)" = "$(awk 'END { print $3 }' result)" ]
    [ "$(tail -n 1 iterates)" = "$(tail -n 1 result)" ]
    near "$(awk 'END { print $1 }' iterates)" 0.055757855001458974 1e-15
    near "$(cell iterates y+ 1)" 10 1e-12 # the first guess is the root of u y / nu
}

# Reichardt's u+(400) is ln(165) / 0.41 + 7.8, and the top of the element is a node.
test_sem1d_bubble_columns() {
    "$sem1d" bubble >table
    near "$(awk 'END { print $2 }' table)" 20.253526 1e-5
    near "$(awk 'END { print $4 }' table)" 0 1e-12
    near "$(awk 'NR == 30 { print $2 - $3 - $4 }' table)" 0 1e-4
}

# With P = 2 the interpolant is the parabola through 0, psi(h/2) and psi(h). Row 81 lies at h/4.
test_sem1d_bubble_is_the_law_less_its_interpolant() {
    "$sem1d" bubble --order 2 --h-plus 100 --kappa 0.5 --constant 0 >table
    near "$(cell table b 81)" "$(calc '2 * (log(13.5) - 0.75 * log(26) + 0.125 * log(51))')" 1e-6
}

# A mesh that resolves the wall needs no psi, and is not spoilt by one.
test_sem1d_resolved_layer_is_exact_with_and_without_psi() {
    "$sem1d" layer --re-tau 50 --elements 6 --order 10 >table
    compute '!/^#/ { n++; if (!agrees($4, $3, 1e-5) || !agrees($5, $3, 1e-5)) bad = 1 } END { exit bad || n != 161 }' table
    grep -F 'exact 1, plain 1.000, enriched 1.000' table
}

# A coarse mesh misses the friction, which is a result and no fault.
test_sem1d_coarse_meshes_are_no_failure() {
    "$sem1d" layer --elements 1 --order 2 >table
    "$sem1d" channel --elements 2 --order 2 >table
    [ "$(rows table)" = 5 ]
}

# sem1d on a library with a wrong law, and with wrong weights in Gauss's rule.
test_sem1d_commands_fail_their_own_checks() {
    sed 's/const double C = 7.8;/const double C = 10;/; s|w\[right\] = 2 / ((1 - root)|w[right] = 2.01 / ((1 - root)|' \
        "$root/enwm.c" >enwm.c
    ${CC:-cc} -I"$root" -I"$root/src" enwm.c "$root"/sem1d.c "$root"/src/sem1d/*.c "$root"/src/util/*.c -lm -o broken
    for command in 'rule gl 5' 'utau --u 0.92 --y 0.2 --nu 1e-4' quadrature layer channel ''; do
        exits 1 'it is not true that' ./broken $command
    done
}

test_sem1d_prints_no_infinity() {
    exits 1 'too large' "$sem1d" utau --u 1e200 --y 1e200 --nu 1e-100
    lacks inf said
}

test_sem1d_constants_act_in_every_command() {
    for command in 'utau --u 1 --y 1 --nu 1e-3' quadrature 'quadrature --values' layer bubble \
        'channel --elements 2 --order 3' 'hex --order 2'; do
        "$sem1d" $command >usual
        grep -x '# law reichardt, kappa 0.41, constant 7.8' usual
        "$sem1d" $command --kappa 0.38 >kappa
        grep -x '# law reichardt, kappa 0.38, constant 7.8' kappa
        "$sem1d" $command --constant 7 >constant
        [ "$(for table in usual kappa constant; do grep -v '^#' $table | cksum; done | sort -u | rows -)" = 3 ]
    done
    "$sem1d" bubble --law spalding | grep -x '# law spalding, kappa 0.41, constant 5.17'
    exits 2 'fixed constants' "$sem1d" bubble --law luchini --kappa 0.4
}

test_sem1d_channel_flags_act() {
    set -- channel --elements 2 --order 3
    "$sem1d" "$@" >default
    [ "$(rows default)" = 5 ]
    near "$(awk '$1 == 1 { print $6 }' default)" 0 1e-14
    near "$(awk '$1 == 4 { print $8 }' default)" 0 1e-12
    "$sem1d" "$@" --projection momentum --quadrature graded --law reichardt --re-tau 2000 >same
    cmp default same
    for flag in '--projection l2' '--quadrature paper' '--law luchini' '--re-tau 543' '--elements 3' '--order 4'; do
        "$sem1d" "$@" $flag >other
        [ "$(grep '^4 ' other)" != "$(grep '^4 ' default)" ]
    done
}

test_sem1d_refuses_bad_input() {
    for speed in -1 inf nan; do exits 2 --u "$sem1d" utau --u $speed --y 1 --nu 1; done
    exits 2 --nu "$sem1d" utau --u 1 --y 1
    exits 2 256 "$sem1d" rule gll 257
    exits 2 'from 2' "$sem1d" rule gll 1
    exits 2 'unknown command' "$sem1d" rules
    exits 2 'l2, momentum' "$sem1d" channel --projection h1
    exits 2 'lower --elements' "$sem1d" channel --elements 16 --order 12
    exits 2 'from 100' "$sem1d" channel --re-tau 50
    exits 2 'up to 16' "$sem1d" channel --elements 17 --order 2
    exits 2 'takes no --h-plus' "$sem1d" layer --h-plus 100
    exits 1 no/plot.svg "$sem1d" layer --svg no/plot.svg
}

# hex_sum FILE COLUMN: the column's sum, over its largest entry.
hex_sum() { column "$1" "$2" | awk '{ sum += $1; if ($1 * $1 > most) most = $1 * $1 } END { print sum / sqrt(most) }'; }

# The gradients of the basis functions add up to zero, and so do V and L.
test_sem1d_hex_prints_an_element_and_its_terms() {
    "$sem1d" hex --order 3 --h-plus 100 >table
    [ "$(rows table)" = 64 ]
    [ "$(awk '!/^#/ { print NF }' table | sort -u)" = 25 ]
    [ "$(awk 'END { print $1 $2 $3 }' table)" = 333 ]
    near "$(sed -n 's/.*nu = \([^,]*\),.*/\1/p' table)" 1e-4 1e-18
    for name in Vx Vy Vz Lx Ly Lz; do near "$(hex_sum table $name)" 0 1e-12; done
    [ "$(cell table fx 2)" = "$(cell table fx 50)" ] # both lie above one wall node
    [ "$(cell table Vy 20)" != "$(cell table Ly 20)" ]
    for flag in '--h-plus 200' '--law spalding' '--quadrature paper'; do
        "$sem1d" hex --order 3 --h-plus 100 $flag >other
        [ "$(cell other Cx 20)" != "$(cell table Cx 20)" ]
    done
    for h_plus in 1e-3 1e5; do
        "$sem1d" hex --order 12 --quadrature paper --h-plus $h_plus >table
        lacks 'nan|inf' table
    done
    exits 2 --order "$sem1d" hex --order 13
}
