# Every flag of channel, and every default, is seen to act. The flag --some-name has a test
# flag_some_name, here or in any other file of this folder; .ci/check_docs.py sees to that.

MODELS='enwm poly sswm balanced unsteady'

# Eight turbulent steps, which pass the wall model's start and a refit.
brief() {
    "$channel" --quiet --model enwm --elements 2,3,2 --order 3 --wall-start 0.1 --wall-window 0.3 \
        --stats-start 0 --steps 8 "$@"
}

# A laminar run that lasts as long as the default one.
lengthy() { plane_flow --order 2 --dt 2 "$@"; }

# acts FLAG DEFAULT OTHER COMMAND...: the command gives the same results without the flag as with
# its default, and different ones with the other value. The summary holds the value in use.
acts() {
    flag=$1 default=$2 other=$3
    shift 3
    "$@" --overwrite --out absent
    "$@" --overwrite --out default "--$flag" "$default"
    "$@" --overwrite --out other "--$flag" "$other"
    same_results absent default
    different_results absent other
    key=$(echo "$flag" | tr - _)
    [ "$(value absent "$key" | tr -d '"')" = "$default" ]
    [ "$(value other "$key" | tr -d '"')" = "$other" ]
}

# has_viscosity FORMULA FLAGS...: the parabola's wall stress is 3 nu.
has_viscosity() {
    nu=$(calc "$1")
    shift
    plane_flow --model poly --dt 1e-3 --steps 1 "$@"
    near "$(calc "$(value out nu) / $nu")" 1 1e-13
    column_is history u_tau_wall "sqrt(3 * $nu)" 1e-11
}

# Lee and Moser's viscosities, the correlation Re_tau = 0.09 (2 / nu)^0.88, and laminar flow.
test_flag_re_tau() {
    has_viscosity 1e-4
    key_is re_tau 543 0
    for case in 180:3.5e-4 543:1e-4 550:1e-4 1000:5e-5 2000:2.3e-5 5200:8e-6; do
        has_viscosity "${case#*:}" --re-tau "${case%:*}"
        key_is re_tau "${case%:*}" 0
    done
    has_viscosity '2 * (0.09 / 150) ^ (1 / 0.88)' --re-tau 150
    has_viscosity 'sqrt(5e-5 * 2.3e-5)' --re-tau "$(calc 'sqrt(1000 * 2000)')"
    has_viscosity '3 / 10 ^ 2' --re-tau 10
    has_viscosity '1 / (1e6 * (2.54 * log(1e6) + 2.41))' --re-tau 1e6
}

test_flag_nu() {
    has_viscosity 1e-3 --nu 1e-3
    key_is re_tau '0.09 * 2e3 ^ 0.88' 1e-10
    has_viscosity 5e-5 --nu 5e-5
    key_is re_tau 1000 1e-9
    has_viscosity 0.03 --nu 0.03
    key_is re_tau 10 1e-12
    plane_flow --steps 0 --nu "$(calc '1 / (6000 * (2.54 * log(6000) + 2.41))')"
    key_is re_tau 6000 1e-9
}

test_viscosity_falls_steadily() {
    for re in 179 180 181 542 543 546 550 551 999 1000 1001 1999 2000 2001 5199 5200 5201; do
        plane_flow --steps 0 --re-tau $re >said
        echo "$re $(value out nu)"
    done >list
    compute 'NR > 1 && !($2 < nu || ($1 > 543 && $1 <= 550 && $2 == nu)) { exit 1 }
        NR > 1 && $2 < 0.97 * nu && $1 < 1.01 * re { exit 1 } { re = $1; nu = $2 }' list
}

test_flag_elements() {
    "$channel" --quiet --order 2 --init laminar --steps 0
    key_is points '20 * 21 * 20' 0
    plane_flow --elements 2,5,3 --steps 1 --stats-start 0
    key_is points '6 * 16 * 9' 0
    near "$(cell out/profile.dat y 33)" 0.4 1e-14
    [ "$(value out elements)" = '"2,5,3"' ]
}

test_flag_order() {
    acts order 5 4 "$channel" --quiet --model enwm --elements 1,2,1 --steps 2
    [ "$(value absent points) $(value other points)" = "$((5 * 11 * 5)) $((4 * 9 * 4))" ]
}

# first_step_is FORMULA FLAGS...: at order 2 the fastest mode of an element of length L has the
# frequency 3 U / L, and the parabola's greatest U is 1.5.
first_step_is() {
    dt=$1
    shift
    "$channel" --quiet --overwrite --model enwm --init laminar --elements 1,2,1 --order 2 --steps 1 "$@"
    column_is history dt "$dt" 1e-12
}

test_flag_lx() {
    first_step_is '0.55 * 2 * pi() / 4.5'
    key_is lx '2 * pi()' 1e-15
    first_step_is '0.55 * 3 / 4.5' --lx 3
    first_step_is '0.55 * pi() / 2 / 4.5' --lx 0.5pi
}

test_flag_lz() { acts lz 3.141592653589793 2 brief; }

test_flag_stretch() {
    acts stretch 0 1.5 brief
    plane_flow --stretch 1.5 --steps 1 --stats-start 0
    near "$(cell out/profile.dat y 33)" "$(calc '1 - tanh(0.75) / tanh(1.5)')" 1e-14
}

test_flag_model() {
    for model in enwm poly sswm; do
        acts model balanced $model "$channel" --quiet --elements 2,3,2 --order 3 --wall-start 0.1 --steps 8
        mv other $model
    done
    different_results poly sswm
    different_results poly enwm
    different_results sswm enwm
}

# With two elements in y, the first fit is to the parabola's peak.
test_flag_law() {
    for model in enwm sswm; do
        acts law reichardt spalding brief --model $model
        acts law reichardt luchini brief --model $model
    done
    acts law luchini reichardt brief --model balanced
    acts law luchini spalding brief --model balanced
    for law in reichardt spalding; do
        plane_flow --model sswm --law $law --elements 1,2,1 --wall-start 0 --steps 1
        column_is history u_tau_wall "fit(\"$law\", 1.5, 1, 1e-4)" 1e-12
    done
}

# The bulk velocity 1 is the integral of u_p, a parabola here, plus that of psi by the chosen rule:
# the graded one is exact, and the paper's has 5 Gauss points at order 2.
test_flag_quadrature() {
    acts quadrature paper graded brief
    acts quadrature graded paper brief --model balanced
    formulas='
        function u_tau() { return fit("reichardt", 1.5, 1, 1e-4) }
        function psi(xi) { return u_tau() * reichardt((1 + xi) / 2 * u_tau() / 1e-4) }
        function pair(sign,    xi) {
            xi = sqrt(5 + sign * 2 * sqrt(10 / 7)) / 3
            return (322 - sign * 13 * sqrt(70)) / 900 * (psi(xi) + psi(-xi))
        }
        function paper() { return (128 / 225 * psi(0) + pair(-1) + pair(1)) / 2 }
        function graded() { return 1e-4 * reichardt_area(u_tau() / 1e-4) }
        function area(at_eighth, at_1) { return at_1 / 2 + (at_eighth - at_1 / 8) * 64 / 7 / 6 }'
    for rule in paper graded; do
        plane_flow --quadrature $rule --elements 1,2,1 --order 2 --wall-start 0 --stats-start 0 --steps 1
        up="area($(cell out/profile.dat up 17), $(cell out/profile.dat up 33))"
        near "$(calc "$up + $rule()")" 1 1e-10
    done
}

test_flag_projection() { acts projection momentum l2 brief; }

# The wall element is about 300 wall units high at Re_tau 543, and below 30 at Re_tau 30.
test_flag_sensor() {
    acts sensor 0 10000 brief
    acts sensor 30 0 brief --model balanced --re-tau 30 --lx 1 --lz 1
}

test_flag_frame() {
    for model in enwm poly sswm; do
        acts frame 0 0.5 brief --model $model --step-rule rms
    done
    acts frame 0.9 0 brief --model balanced
    first_step_is '0.55 / (3 * 2)' --lx 1 --frame -0.5 --step-rule rms
}

test_flag_convection() {
    for model in enwm poly sswm; do
        acts convection advective skew brief --model $model
    done
    acts convection skew advective brief --model balanced
}

# A moving grid brings the stricter rule with it.
test_flag_step_rule() {
    acts step-rule rms peak brief --sgs vreman --sgs-constant 1
    acts step-rule peak rms brief --sgs vreman --sgs-constant 1 --frame 0.9
    acts step-rule peak rms brief --model balanced --sgs-constant 1 --frame 0
}

test_flag_sgs_constant() {
    acts sgs-constant 0.08 0.035 brief --sgs vreman
    acts sgs-constant 0.035 0.08 brief --model balanced
}

test_flag_sgs_wall_share() {
    acts sgs-wall-share 0.1 1 brief --sgs vreman
    acts sgs-wall-share 1 0.1 brief --model balanced
}

test_flag_wall_speed() {
    for model in $MODELS; do
        acts wall-speed 0 -0.5 brief --model $model
    done
}

test_flag_sgs() {
    for model in enwm poly sswm; do
        acts sgs none vreman brief --model $model
    done
    acts sgs vreman none brief --model balanced
}

test_flag_filter() {
    for model in enwm poly balanced; do
        acts filter 0 0.2 brief --model $model
    done
    acts filter 0.05 0 brief --model sswm
}

# Away from the wall, the parabola gains what the force (Re_tau nu)^2 has over its friction 3 nu.
test_flag_forcing() {
    for model in $MODELS; do
        acts forcing flow-rate gradient brief --model $model
    done
    forced_flow --re-tau 1000 --dt 0.5 --steps 1 --stats-start 0
    near "$(cell out/profile.dat U '$')" "$(calc '1.5 + 0.5 * (0.05 ^ 2 - 3 * 5e-5)')" 1e-9
}

test_flag_init() {
    acts init turbulent laminar brief
    plane_flow --steps 1 --stats-start 0
    column_is profile U 'parabola(y)' 1e-12
}

test_flag_seed() { acts seed 1 2 brief; }

test_flag_bdf() {
    acts bdf 3 2 brief --dt 0.05
    mv other second
    acts bdf 3 1 brief --dt 0.05
    different_results second other
}

test_flag_cfl() {
    for case in 1:0.05 2:0.25 3:0.55; do
        first_step_is "${case#*:} / 4.5" --lx 1 --bdf "${case%:*}"
        column_is history cfl "${case#*:}" 1e-6
    done
    first_step_is '0.3 / 4.5' --lx 1 --cfl 0.3
    key_is cfl 0.3 0
}

test_flag_dt() {
    first_step_is 0.02 --lx 1 --dt 0.02 --steps 3
    column_is history time '0.02 * row' 1e-14
    column_is history cfl '0.02 * 4.5' 1e-6
    key_is dt 0.02 0
    exits 0 '--cfl has no effect when --dt fixes the step' brief --overwrite --dt 0.02 --cfl 0.3
    column_is history dt 0.02 0
    brief --overwrite --dt 0.02 2>errors
    lacks 'fixes the step' errors
}

# starts_after STEP: up to that step the wall stress is the parabola's, and in the next it is not.
starts_after() {
    laminar=$(calc 'sqrt(3e-4)')
    column out/history.dat u_tau_wall >friction
    first=$(awk -v u="$laminar" '($1 - u) ^ 2 > 1e-18 { print NR; exit }' friction)
    [ "$first" = $(($1 + 1)) ]
}

test_flag_wall_start() {
    for model in enwm sswm balanced; do
        lengthy --model $model --sensor 0 --steps 27 --wall-start 50
        starts_after 25
        lengthy --model $model --sensor 0 --steps 27 --wall-start 6
        starts_after 3
        key_is wall_start 6 0
    done
    # The filter waits too.
    brief --model poly --wall-start 1e3 --out plain
    brief --model poly --wall-start 1e3 --filter 0.5 --out waiting
    same_results plain waiting
}

test_flag_wall_window() { acts wall-window 50 48 lengthy; }

test_flag_stats_start() {
    lengthy --model poly
    key_is stats_time '250 - 100' 1e-12
    lengthy --model poly --stats-start 30
    key_is stats_time '250 - 30' 1e-12
    key_is stats_start 30 0
}

test_flag_end_time() {
    lengthy --model poly
    key_is time 250 0
    lengthy --model poly --end-time 7
    key_is time 8 0
    key_is end_time 7 0
}

test_flag_steps() {
    lengthy --steps 3
    key_is steps_done 3 0
    key_is steps 3 0
    lengthy --steps 3 --end-time 4
    key_is steps_done 2 0
}

test_flag_max_minutes() {
    exits 3 stopped lengthy --max-minutes 0
    key_is steps_done 0 0
    lengthy --max-minutes 1000 --steps 3
    key_is steps_done 3 0
    key_is max_minutes 1000 0
}

test_flag_out() {
    brief --out there
    [ "$(ls)" = there ]
    [ "$(value there out)" = '"there"' ]
    brief
    same_results out there
}

test_flag_overwrite() {
    brief
    exits 2 --overwrite brief --steps 2
    key_is steps_done 8 0
    brief --steps 2 --overwrite
    key_is steps_done 2 0
    [ "$(value out overwrite)" = true ]
}

test_flag_resume() {
    brief --out whole
    brief --steps 3 --out part
    resume part --steps 8
    same_results whole part
    [ "$(value part resume)" = '"part"' ]
}

test_flag_start_from() {
    brief --init laminar --model poly --out first
    brief --model poly --start-from first
    column_is profile U 'parabola(y)' 1e-10
}

test_flag_reference() {
    made_up_reference 543 >mean.dat
    brief
    lacks '"error_' out/summary.json
    brief --overwrite --reference mean.dat
    key_is reference_re_tau 543 0.01
    [ "$(value out reference) $(value out error_urms)" = "\"$(pwd -P)/mean.dat\" null" ]
}

test_flag_vtk() {
    brief --vtk
    grep -q 'WholeExtent="0 6 0 9 0 6"' out/field.vtr
    [ "$(value out vtk) $(value out nek)" = 'true false' ]
    [ ! -e out/field0.f00001 ]
}

test_flag_nek() {
    brief --nek
    grep -q '^#std 4  *4  *4  *4  *12 ' out/field0.f00001
    [ -s out/field.box ]
    [ -s out/field.nek5000 ]
    [ "$(value out vtk) $(value out nek)" = 'false true' ]
    [ ! -e out/field.vtr ]
}

test_flag_quiet() {
    "$channel" --elements 3 --order 2 --steps 2 2>progress
    grep -q CFL progress
    "$channel" --elements 3 --order 2 --steps 2 --overwrite --quiet 2>progress >words
    lacks CFL progress
    grep -q finished words
    [ "$(value out quiet)" = true ]
}

test_flag_help() {
    exits 0 'usage: channel' "$channel" --help
    grep -q -e '--law .*\[luchini; reichardt\]$' said
    [ "$(sed -n '/^Everyday flags:/,/^$/p' said | grep -c '^  --')" = 10 ]
    [ ! -e out ]
}

test_flag_version() {
    version=$(sed -n 's/.*ENWM_VERSION "\(.*\)"/\1/p' "$root/enwm.h")
    [ "$("$channel" --version)" = "channel (enwm) $version" ]
    [ ! -e out ]
    brief
    [ "$(value out version)" = "\"$version\"" ]
}

test_idle_flags_get_a_warning() {
    tiny() { "$channel" --quiet --overwrite --model enwm --elements 1,3,1 --order 2 --steps 0 "$@"; }
    for flag in sensor=30 wall-window=5 projection=l2 quadrature=graded sgs-constant=0.1 sgs-wall-share=1 \
        pulse-period=3 span-start=1; do
        exits 0 "--${flag%=*} has no effect" tiny --model sswm "--$flag"
    done
    exits 0 '--law has no effect' tiny --model poly --law spalding
    exits 0 '--wall-start has no effect' tiny --model poly --wall-start 1
    exits 0 '--projection has no effect' tiny --model balanced --projection l2
    exits 0 '--seed has no effect' tiny --init laminar --seed 2
    exits 0 '--stretch has no effect' tiny --elements 2 --stretch 1
    tiny --sensor 30 --wall-window 5 --projection l2 --quadrature graded --law spalding --wall-start 1 \
        --sgs vreman --sgs-constant 0.1 --sgs-wall-share 1 --seed 2 --stretch 1 2>said
    lacks 'no effect' said
}
