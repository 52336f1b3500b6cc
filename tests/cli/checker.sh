# sem1d as a checker of a user's own tables.

# solves LAW KAPPA C: rows u y nu u_tau from the sublayer to the log layer. Each follows from a chosen
# u_tau, and from the direction in which the law is explicit.
solves() {
    awk -v law="$1" -v k="$2" -v C="$3" 'BEGIN { for (n = 1; n <= 9; n++) { u_tau = n / 70; nu = 1.5e-5
        if (law == "reichardt") { y = 4 ^ (n - 2); u = log(1 + k * y) / k + C * (1 - exp(-y / 11) - y / 11 * exp(-y / 3)) }
        else { u = 3 * n; a = k * u; y = u + exp(-k * C) * (exp(a) - 1 - a - a ^ 2 / 2 - a ^ 3 / 6) }
        printf "%.17g %.17g %.17g %.17g\n", u * u_tau, y * nu / u_tau, nu, u_tau } }'
}

# spoil ROW COLUMN FACTOR FILE
spoil() { awk -v CONVFMT=%.17g -v OFMT=%.17g "NR == $1 { \$$2 *= $3 } { print }" "$4"; }

test_checker_passes_u_tau_with_other_constants() {
    for law in reichardt spalding; do
        solves $law 0.384 6.5 >mine
        "$sem1d" utau --table mine --law $law --kappa 3.84D-01 --constant 6.5 --tolerance 1e-12 >result
        [ "$(rows result)" = 9 ]
        near "$(cell result u_tau 7)" 0.1 1e-13
        tail -n 1 result | grep '^# PASS'
        exits 1 '# FAIL' "$sem1d" utau --table mine --law $law --kappa 0.384
        exits 1 '# FAIL' "$sem1d" utau --table mine --law $law --constant 6.5
    done
}

test_checker_names_the_worst_u_tau() {
    { echo '# a title' && echo 'u y nu u_tau' && solves reichardt 0.41 7.8; } >mine
    spoil 6 4 1.00001 mine >spoilt
    exits 1 'FAIL: the worst is line 6,' "$sem1d" utau --table - <spoilt
    near "$(cell said difference 4)" 1e-5 1e-8
    "$sem1d" utau --table=spoilt --tolerance 1.1e-5
    cut -d ' ' -f 1-3 mine | "$sem1d" utau --table - >result
    [ "$(awk '!/^#/ { print NF }' result | sort -u)" = 4 ]
    lacks 'PASS|difference' result
}

test_checker_takes_speeds_by_their_size() {
    solves reichardt 0.41 7.8 >mine
    spoil 2 1 -1 mine | spoil 3 4 -1 - >signed
    echo '0 1 1 -0.0' >>signed
    "$sem1d" utau --table signed --tolerance 1e-12
    echo '0 1 1 1e-30' >>signed
    exits 1 'line 11,' "$sem1d" utau --table signed
}

# The other rows are still checked, and a larger difference does not hide the row.
test_checker_fails_a_row_without_an_answer() {
    solves reichardt 0.41 7.8 | spoil 5 4 2 - >mine
    for row in '1 0 1 1' '1 -1 1 1' '1 1 0 1' 'NaN 1 1 1' 'Infinity 1 1 1' '1e200 1e200 1e-100 1' '1 1 1 -nan'; do
        { echo "$row" && cat mine && echo "$row"; } >table
        exits 1 'FAIL: the worst is line 1,' "$sem1d" utau --table table --tolerance 1
        grep 'table: line 11 has' said
    done
    echo '1 0 1' | exits 1 'line 1 has no solution' "$sem1d" utau --table -
}

test_checker_reads_tables_as_people_save_them() {
    solves reichardt 0.41 7.8 >mine
    "$sem1d" utau --table mine >expected
    { printf '\357\273\277"U","Y","NU","u_tau"\r\n' && awk '{ gsub(/ /, ","); printf "%s\r\n", $0 }' mine; } >windows
    awk '{ printf "%25.17E%25.17E%25.17E%25.17E\n", $1, $2, $3, $4 }' mine | tr E D >fortran
    { echo 'My solver' && tr ' ' ';' <mine && echo ';;;'; } >spreadsheet
    grep -v '^#' expected >numbers
    for table in windows fortran spreadsheet; do
        "$sem1d" utau --table $table | grep -v '^#' | cmp - numbers
    done
}

test_checker_refuses_other_tables() {
    refuses() { printf "$2" | exits 1 "$1" "$sem1d" utau --table -; }
    refuses 'no row of numbers' 'u y nu\n'
    refuses 'line 1 has 2 columns' '1 1\n'
    refuses 'line 1 has 5 columns' '1 1 1 1 1\n'
    refuses 'line 2' '1 1 1 1\n1 1 1\n'
    refuses 'line 2' '1 1 1 1\n1 1 1 ******\n'
    refuses 'line 1' '0.9x 1 1\n1 1 1\n'
    refuses 'decimal commas' '0,5;1;1\n'
    refuses 'another order' 'y,u,nu\n1,2,3\n'
    exits 1 missing "$sem1d" utau --table missing
    exits 2 --u "$sem1d" utau --table missing --u 1
    exits 2 --tolerance "$sem1d" rule gl 2 --tolerance 1
}

# Lobatto's rule of five points in closed form, out of order.
lobatto() {
    awk 'BEGIN { x = sqrt(3 / 7)
        printf "0 %.17g\n1 0.1\n%.17g %.17g\n-1 0.1\n%.17g %.17g\n", 32 / 45, -x, 49 / 90, x, 49 / 90 }'
}

test_checker_passes_a_rule_on_either_interval() {
    lobatto >mine
    awk '{ printf "%.17g %.17g\n", ($1 + 1) / 2, $2 / 2 }' mine >unit
    exits 0 'on [-1, 1] your rule is exact to degree 7,' "$sem1d" rule gll 5 --table mine --tolerance 1e-14
    exits 0 'on [0, 1] your rule is exact to degree 7,' "$sem1d" rule gll 5 --table unit --tolerance 1e-14
    [ "$(rows said)" = 5 ]
    for midpoint in '0 2' '0.5 1'; do echo "$midpoint" | exits 0 'exact to degree 1,' "$sem1d" rule gl 1 --table -; done
    "$sem1d" rule gll 100 | exits 0 'exact to degree 197,' "$sem1d" rule gll 100 --table -
}

test_checker_tells_the_faults_of_a_rule_apart() {
    finds() { exits 1 "$1" "$sem1d" rule gll 5 --table -; }
    lobatto >mine
    awk '{ printf "%.4f %.4f\n", $1, $2 }' mine | finds 'too few digits: about 4'
    spoil 3 2 1.0001 mine | finds 'a weight is wrong'
    grep 'exact to degree -1,' said
    grep 'the worst is line 3,' said
    near "$(cell said weight_difference 3)" 1e-4 1e-7
    spoil 5 1 -0.9 mine | finds 'a node is wrong' # it changes places with another
    grep 'the worst is line 5,' said
    sed '4s/-1/1/' mine | finds 'a node is wrong' # a row twice
    sed '2s/0.1/nan/' mine | finds 'the worst is line 2,'
    sed '2s/^1/nan/' mine | finds 'the worst is line 2,'
    "$sem1d" rule gl 5 | finds 'this is the Gauss rule'
    grep 'exact to degree 9,' said
    exits 1 'this is the Gauss-Lobatto' "$sem1d" rule gl 5 --table mine
    awk 'BEGIN { split("7 32 12 32 7", w); for (k = 1; k <= 5; k++) printf "%g %.17g\n", (k - 3) / 2, w[k] / 45 }' |
        finds 'another rule' # Boole's
    grep 'exact to degree 5,' said
    sed 1d mine | finds 'has 4 rows, and needs 5'
    cat mine mine | finds 'has 10 rows, and needs 5'
}

# With C = 0, u+ = ln(1 + k y+) / k. At P = 2 the midpoint rule sees phi_1 = 1 and the slopes -1/h, 0, 1/h.
# The mass adds up to the integral of u+, and the moment of the viscous term is u+(h).
test_checker_gives_the_integrals() {
    set -- quadrature --order 2 --h-plus 100 --kappa 0.5 --constant 0
    "$sem1d" "$@" --values >exact
    near "$(calc "$(cell exact mass 1) + $(cell exact mass 2) + $(cell exact mass 3)")" "$(calc '4 * (51 * log(51) - 50)')" 1e-11
    near "$(calc "50 * $(cell exact viscous 2) + 100 * $(cell exact viscous 3)")" "$(calc '2 * log(51)')" 1e-13
    awk 'BEGIN { printf "2 0 %.17g\n0 0 %.17g\n1 %.17g 0\n", 1 / 26, -1 / 26, 200 * log(26) }' >midpoint
    "$sem1d" "$@" --points 1 --table midpoint --tolerance 1e-14
    "$sem1d" "$@" --points 1 --values | "$sem1d" "$@" --points 1 --table - --tolerance 0
    exits 1 '# FAIL' "$sem1d" "$@" --table midpoint

    sed '2s/0 0/0 1/' midpoint | exits 1 'the worst is line 2,' "$sem1d" "$@" --points 1 --table -
    near "$(cell said mass_difference 2)" "$(calc '1 / (200 * log(26))')" 1e-5
    spoil 1 3 1.01 midpoint | exits 1 'the worst is line 1,' "$sem1d" "$@" --points 1 --table -
    near "$(cell said viscous_difference 1)" 0.01 1e-5
    for j in 3 -1 0.5 2 nan; do
        sed "2s/^0/$j/" midpoint | exits 1 'line 2 has j' "$sem1d" "$@" --table -
    done
}

test_checker_examples_of_the_manual() {
    blocks() { awk -v kind="$1" '/^```/ { on = $0 == "```" kind; next } on' "$root/docs/checking.md"; }
    ln -s "$sem1d" sem1d
    blocks sh >examples
    blocks text >expected
    [ "$(grep -c -e '^# PASS' -e '^# FAIL' expected)" = 3 ]
    sh examples 2>&1 | diff expected -
}

# The table is read in parts of 64 kB. In the viscous sublayer u_tau^2 = nu u / y.
test_a_long_table_from_a_pipe_keeps_every_row_and_its_line() {
    awk 'BEGIN { for (k = 1; k <= 9000; k++) printf "%d,1e-15,1e-2,%.9g\r\n", k, sqrt(k * 1e13) * (k == 8999 ? 1.1 : 1) }' >long
    exits 1 'line 8999' sh -c 'cat long | "$0" utau --table -' "$sem1d" >log
    [ "$(rows said)" = 9000 ]
}
