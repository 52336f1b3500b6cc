# What report.svg and compare.svg show, read back from their paths.

# panel FILE TITLE: the lines of the panel whose title holds those words.
panel() { awk -v title="$2" '/^<g transform/ { on = 0 } /font-weight/ && index($0, title) { on = 1 } on' "$1"; }

# grey FILE TITLE: the pixels across at which each grey area begins and ends.
grey() { panel "$@" | sed -n "s/.*d='M\([0-9.]*\) 0H\([0-9.]*\)v.*#eee.*/\1 \2/p" | tr '\n' ' '; }

# The axes are 428 pixels wide.
test_profiles_shade_the_wall_elements() {
    small --steps 12 --elements 2,5,2 --out five
    [ "$(grey five/report.svg Fluctuations)" = '0.0 171.2 ' ]
    small --steps 12 --elements 2,4,2 --wall-speed 1 --order 2 --out four
    [ "$(grey four/report.svg 'Shear stress')" = '0.0 107.0 321.0 428.0 ' ]
}

# last_point FILE TITLE COLOUR: of the line in that colour, the pixels across.
last_point() { panel "$1" "$2" | grep "^<svg.*$3" | sed 's/.*L\([0-9.]*\) .*/\1/'; }

test_report_opens_with_its_verdict_and_draws_the_models_part() {
    small --steps 12 --model balanced --elements 2,5,2
    sed -n 's/^<text[^>]*>//p' out/report.svg >words
    sed -n 1p words | grep -q '^Trust this run only as far as its warnings allow'
    sed -n 2p words | grep -q '^warning: This mesh'
    [ "$(last_point out/report.svg 'Shear stress' '#e69f00')" = 171.2 ]
    plane_flow --model poly --nu 0.01 --dt 2 >said
    grep -q '>This run raises no warning\.<' out/report.svg
    grep -q '>C_f = 0.06000 ± 0.00000 at Re_bulk = 200,' out/report.svg # C_f = 12/Re in laminar flow
    grep -q 'C_f  *0.060000' said
    grep -q 'Re_bulk 200;' said
}

# Each spectrum of a comparison has all its 9 lines on the axes, and together they fill most of them.
test_spectra_fit_their_axes() {
    small --steps 12 --lx 100 --out long
    small --steps 12 --lx 4 --out short
    "$channel" --compare long --compare short --out study
    panel study/compare.svg 'along x' | grep '^<svg' | grep -o '[ML][-0-9.]* [-0-9.]*' | tr -d ML >points
    [ "$(rows points)" = 18 ]
    awk 'NR == 1 { top = bottom = $2 } $1 < 0 || $1 > 428 || $2 < 0 || $2 > 308 { bad = 1 }
        $2 < top { top = $2 } $2 > bottom { bottom = $2 } END { exit bad || bottom - top < 230 }' points
}

test_psi_has_a_panel_only_if_the_sensor_acted() {
    for flags in enwm 'balanced --wall-start 0' 'balanced --sensor 1e4 --wall-start 50'; do
        small --overwrite --steps 12 --model $flags
        lacks 'Where ψ was on' out/report.svg
    done
    small --overwrite --steps 12 --model balanced --sensor 1e4
    grep -q 'Where ψ was on' out/report.svg
}

# u = 1 + 0.199 cos z. The 12 shades run from 0.7 to 1.25, and each covers where u reaches its level.
# The plane has 428 by 308 pixels, and is drawn in half-pixels.
test_the_plane_along_the_wall_shows_the_field() {
    "$sem1d" rule gll 9 >rule
    compute '!/^#/ { xi[n++] = $1 }
        END {
            printf "u.0.x"
            for (node = 0; node < 17 * 16 * 8; node++) {
                k = int(node / 8) % 16
                put(1 + 0.199 * cos(pi() * (int(k / 8) + (1 + xi[k % 8]) / 2)))
            }
            print ""
        }' rule | craft 1 2 2 8 --model=poly
    resume crafted --steps 0 --out out
    panel out/report.svg 'velocity at y = 0.5' >plane
    grep -q '>0.7<' plane
    grep -q '>1.25<' plane
    sed -n "s/.*scale(.5)' d='\([^']*\)'.*/\1/p" plane | sed 's/-/ -/g; s/M/ M /g; s/l/ /g' >shades
    [ "$(rows shades)" = 12 ]
    compute '{
        area = 0 # the integral of y dx round each outline, whose last step is implied
        for (k = 1; k <= NF + 1; k += 2) {
            closing = k > NF || $k == "M"
            dx = closing ? x0 - x : $k; dy = closing ? y0 - y : $(k + 1)
            area += (y + dy / 2) * dx; x += dx; y += dy
            if ($k == "M") { x = x0 = $(++k); y = y0 = $(k + 1) }
        }
        c = (0.7 + 0.55 / 12 * (NR - 1) - 1) / 0.199
        share = c < -1 ? 1 : c > 1 ? 0 : atan2(sqrt(1 - c * c), c) / pi()
        if (!agrees(area / (4 * 428 * 308), share, 0.005)) bad = 1
    } END { exit bad }' shades
}
