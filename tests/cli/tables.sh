# Any DNS table: the layouts that must be read, and the damage that must be seen.

accepted() { small --steps 0 --overwrite "$@"; }
refused() { exits 1 "$1" small --steps 0 --overwrite --reference "$2"; }

# The first heights round to 0.00000 and 0.00001, and y+ must stand in for them.
test_three_rounded_columns_are_read() {
    awk 'BEGIN { for (k = 0; k <= 80; k++) { y = (k / 80) ^ 3
        printf "%.12g %.12g %.12g\n", y, 543 * y, 20 * (1 - exp(-543 * y / 20)) } }' >exact
    small --steps 10 --reference exact
    error=$(value out error_mean)
    for style in %.5f %.5g; do
        awk "{ printf \"$style $style $style\\n\", \$1, \$2, \$3 }" exact >rounded
        resume out --reference rounded
        near "$(value out reference_u_tau)" 0.05191 5e-5
        near "$(value out error_mean)" "$error" 1e-3
    done
}

test_missing_rows_are_seen() {
    made_up_reference 543 >whole
    for rows in 2,30 20,35 35,49 35,50 '15,25d;27,40'; do
        sed "${rows}d" whole >cut
        refused 'rows are missing' cut
    done
    sed '1,12d' whole >cut
    refused 'Give all rows' cut
    awk 'NR % 4 == 1 || NR == 51' whole >thinned
    accepted --reference thinned
}

test_bad_first_row_is_no_title() {
    made_up_reference 543 | sed 1d >rest
    for row in '0 0 x 1 0 0' 'O 0 0 1 0 0' '0 0' 'nan nan nan nan nan nan' '#DIV/0! 0 0 1 0 0' '0 0 0 1 0'; do
        printf '%s\n' "$row" | cat - rest >table
        refused ': line ' table
    done
    printf 'y y+ U+ a b c\n543 20 1 0 0\n' | cat - rest >table
    refused 'line 3 has 6 fields, where the first row has 5' table
    for title in 'Channel DNS at Re_tau 543'  'ny 50 Re 543'; do
        printf '%s\n' "$title" | cat - rest >table
        accepted --reference table
    done
}

# with_cell HEADER DELIMITER COLUMN CELL EVERY: y, y+, U+, 7 and 2, with that cell in that column of
# every so many rows.
with_cell() {
    made_up_reference 543 | awk -v header="$1" -v OFS="$2" -v at="$3" -v cell="$4" -v every="$5" '
        BEGIN { gsub(/ /, OFS, header); print header }
        { $4 = 7; $5 = 2; if (NR % every == 0) $at = cell; print $1, $2, $3, $4, $5 }' >table
}

read_whole() {
    rm -rf out
    cp -R before out
    resume out --reference table "$@"
    key_is reference_u_tau 0.05191 5e-5
    key_is error_urms "$urms" 0
}

test_unused_columns_may_hold_anything() {
    small --steps 10 --out before
    with_cell 'y y+ U+ P urms+' , 4 7 1
    resume before --reference table
    urms=$(value before error_urms)
    for every in 1 7; do
        for cell in 1e100 NaN checked '***'; do
            with_cell 'y y+ U+ P urms+' ' ' 4 "$cell" $every
            read_whole
        done
        for delimiter in , ';' '\t'; do
            for cell in '' 'not yet' '"1, or 2"'; do
                with_cell 'y y+ U+ P urms+' "$delimiter" 4 "$cell" $every
                read_whole
            done
            with_cell 'a b c d e' "$delimiter" 4 '' $every
            read_whole --columns y,y+,U+,-,urms+
        done
    done
    for name in '' U+ uv k tau_viscous; do # no name, or one that adds nothing
        with_cell "y y+ U+ $name urms+" , 4 '' 7
        read_whole
    done
}

test_used_columns_need_numbers() {
    for at in 1 2 3 5; do
        with_cell 'y y+ U+ P urms+' , $at '' 7
        refused "line 8, column $at: '' is no number" table
        with_cell 'y y+ U+ P urms+' ' ' $at checked 7
        refused "line 8, column $at: 'checked' is no number" table
    done
    with_cell 'y y+ U+ P urms+' ' ' 3 1e100 7
    refused "'1e100' is too large" table
    with_cell 'y y+ U+ P urms+' ' ' 4 '' 7 # spaces do not show which cell is empty
    refused 'line 8 has 4 fields, where the first row has 5' table
}

test_cut_number_is_named() {
    made_up_reference 543 | cut -d ' ' -f 1-3 | sed '$s/.$//' >table
    refused 'cut short' table
}

test_run_has_no_error_against_its_own_profile() {
    for model in enwm sswm; do
        small --model $model --steps 12 --overwrite
        cp out/profile.dat own.dat
        resume out --reference own.dat
        near "$(value out reference_u_tau)" "$(value out u_tau_wall)" 1e-12
        near "$(value out error_outer)" 0 1e-9
        if [ $model = sswm ]; then [ "$(value out error_mean)" = null ]; else key_is error_mean 0 1e-9; fi
        near "$(value out error_urms)" 0 0.02 # the rms is interpolated there, the variance here
    done
    exits 1 'Give --nu 0.0001' small --overwrite --re-tau 1000 --reference own.dat
}

# Moser, Kim and Mansour's nu is 9.13e-5 at Re_tau 587.19. The spectra must sum to their variances.
test_published_tables_are_read() {
    [ -f "${DNS:-}/chan590.means" ] || exit 77
    set --
    for name in xspec.99 xspec.298 zspec.99 zspec.298 reystress means; do
        set -- "$@" --reference "$DNS/chan590.$name"
    done
    accepted --re-tau 587 "$@"
    near "$(value out reference_u_tau)" "$(calc '587.19 * 9.13e-5')" 2e-5
    accepted --re-tau 2000 --reference "$DNS/Re2000.prof"
    near "$(value out reference_re_tau)" 2003 2
    refused 'no column is named y' "$DNS/chan590.xcorr.298"
    refused 'Give --wall-speed 1.15971' "$DNS/couette_poiseuille_3000.dat"
    refused 'Give --wall-speed 1.13624' "$DNS/couette_poiseuille_6000.dat"
}

# Each list belongs to the file before it, also in the checkpoint.
test_flag_columns() {
    made_up_reference 543 >mean.dat
    awk 'BEGIN { print "step height spread" } { print NR, $2, 2 }' mean.dat >rare.dat
    exits 1 --columns small --reference mean.dat --reference rare.dat
    exits 2 'belongs to the file before it' small --columns y+,U+ --reference mean.dat
    exits 1 'has 3 columns' small --reference rare.dat --columns y+,urms+
    exits 0 'rare.dat uses the columns 2:y+ 3:vrms+ and passes over 1:-' \
        small --steps 10 --reference mean.dat --reference rare.dat --columns -,y+,vrms+
    error=$(value out error_vrms)
    exits 0 '3:vrms+' resume out
    near "$(value out error_vrms)" "$error" 0
    [ "$(value out error_urms)" = null ]
    resume out --reference mean.dat # a new list of files drops the old columns
    [ "$(value out error_vrms)" = null ]
}

# As pandas and R write them, with the index as a whole number or in quotes.
test_tables_with_an_index_are_read() {
    for style in ',y,y+,U+\n %d,%s,%s,%s\n' '"","y","y+","U+"\n "%d",%s,%s,%s\n'; do
        made_up_reference 543 | awk -v style="$style" '
            BEGIN { split(style, part, / /); printf part[1] } { printf part[2], NR, $1, $2, $3 }' >table
        accepted --reference table
        near "$(value out reference_u_tau)" 0.05191 5e-5
    done
}

# A rough wall lowers U+ far below y+, and only a part of its stress is viscous.
test_profile_of_a_rough_wall_is_read() {
    made_up_reference 543 | awk 'BEGIN { print "# roughness = 0.01\n# y y+ U+ U tau_viscous W" }
        { U = log(1 + 200 * $1); print $1, $2, U / 0.1, U, 1e-4, 0 }' >profile.dat
    accepted --nu "$(calc '0.1 / 543')" --reference profile.dat
    near "$(value out reference_u_tau)" 0.1 1e-6
}

# Vreman and Kuerten's bulk velocity is near 15.70, and that of Patel and others near 17.55.
test_tables_as_their_authors_saved_them() {
    tables=${DNS:-}/../tables
    [ -f "$tables/Chan180_FD2_basic_u.txt" ] || exit 77
    exits 0 'columns 1:y+ 2:<u> 3:rms(u) and' accepted --re-tau 180 --reference "$tables/Chan180_FD2_basic_u.txt"
    key_is reference_re_tau 180 1e-9
    key_is reference_u_tau '1 / 15.70' 3e-5
    exits 0 "9:<u+> 26:<u'2> 27:<v'2> 28:<w'2> and" accepted --re-tau 395 --reference "$tables/PatelEtAl_constProperty.txt"
    key_is reference_re_tau 395 0.01
    key_is reference_u_tau '1 / 17.55' 3e-5
    accepted --re-tau 556 --reference "$tables/HasanEtAl_M03R550CP.csv" # it states its u_tau
    key_is reference_u_tau 0.053946 5e-6
}

# The figures are those in the headers. Without those, one line must name the flow.
test_couette_dns_files_serve_only_couette_flow() {
    [ -f "${DNS:-}/LM_Couette_R0220_100PI_mean_prof.dat" ] || exit 77
    for case in '0220 2.5e-4 0.0548697' '0500 1e-4 0.0501370'; do
        set -- $case
        for filter in '' 's/^%.*/# wall_speed = 2/'; do
            sed "$filter" "$DNS/LM_Couette_R$1_100PI_mean_prof.dat" >mean
            sed "$filter" "$DNS/LM_Couette_R$1_100PI_vel_fluc_prof.dat" >fluctuations
            accepted --wall-speed 2 --nu "$2" --reference mean --reference fluctuations
            key_is reference_u_tau "$3" 1e-7
            refused 'Give --wall-speed 2' mean
            refused 'Give --wall-speed 2' fluctuations
        done
        for file in mean fluctuations; do
            sed '/^#/d' $file >bare
            refused "Add a first line '# wall_speed = 2'" bare
        done
    done
    exits 1 'files of one DNS' accepted --wall-speed 2 --reference mean \
        --reference "$DNS/LM_Couette_R0220_100PI_vel_fluc_prof.dat"
}
