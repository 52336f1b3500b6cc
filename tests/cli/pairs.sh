# Every model with every forcing and every wall. Each run is refused for a true reason, or ends with
# finite results that agree with each other and with its flags.

# The profile is sampled at the first step after time 8, and then at every tenth, and at least 25
# times in a period of a pulsation. Its integral, by the trapezoidal rule, is the mean of the bulk velocity at those steps.
profile_holds_the_flow_rate() {
    column out/profile.dat y >y
    column out/profile.dat U | paste y - |
        compute '{ sum += ($1 - y) * ($2 + U) / 2; y = $1; U = $2 } END { print sum / y }' >of_profile
    column out/history.dat time >times
    column out/history.dat dt >steps
    column out/history.dat bulk_velocity | paste times - steps | compute '
        $1 <= 8 { start = last = $1; next }
        { overdue = '"$(value out pulse)"' > 0 && $1 - last + $3 > 7 / 25 + 1e-8 }
        last == start || NR % 10 == 0 || overdue { sum += ($1 - last) * $2; last = $1 }
        END { print sum / (last - start) }' >of_history
    near "$(cat of_profile)" "$(cat of_history)" 0.01
}

# is_consistent MODEL WALL_SPEED
is_consistent() {
    [ "$(value out status)" = '"finished"' ]
    lacks '(^|[^a-z])(nan|inf)([^a-z]|$)' words out/*.dat out/report.svg
    profile_holds_the_flow_rate
    [ "$(value out forcing)" != '"flow-rate"' ] ||
        column_is history bulk_velocity "1 + $(value out pulse) * sin(2 * pi() * y / 7)" 1e-11
    if [ "$1" != sswm ]; then
        near "$(cell out/profile.dat U 1)" 0 1e-12
        [ "$2" = 0 ] || near "$(cell out/profile.dat U '$')" "$2" 1e-12
    fi
    wall=$(value out u_tau_wall) force=$(value out u_tau_force)
    case $1,$(value out enriched_lower),$(value out enriched_upper) in
    balanced,1,1 | unsteady,1,1) near "$wall" "$force" 1e-9 ;;
    esac
    disagree=$(calc "abs($force - ($wall)) > 0.02 * abs($wall) + 1e-7")
    [ "$(grep -c 'velocities disagree' words)" = "$disagree" ]
}

every_forcing_and_wall() {
    for forcing in '--forcing flow-rate' '--forcing gradient' '--force -0.004' '--force 0 --init laminar' \
        '--pulse 1.5' '--force 0.003 --pulse 20' '--span-force 0.01'; do
        for wall in '0' '1.2' '0 --roughness 0.02' '-0.6 --roughness 0.02'; do
            set -- "$1" --overwrite --elements 2,4,2 --re-tau 400 --wall-start 2 --stats-start 8 --end-time 22.1 \
                --pulse-period 7 $forcing --wall-speed $wall
            case "$1 $forcing $wall" in
            enwm*roughness* | poly*roughness* | unsteady*roughness*) exits 2 'form drag' small --model "$@" ;;
            balanced*span-force*) exits 2 'no spanwise stress' small --model "$@" ;;
            *)
                small --model "$@" >words
                is_consistent "$1" "${wall%% *}"
                ;;
            esac
        done
    done
}

test_enwm_takes_every_forcing_and_wall() { every_forcing_and_wall enwm; }
test_poly_takes_every_forcing_and_wall() { every_forcing_and_wall poly; }
test_sswm_takes_every_forcing_and_wall() { every_forcing_and_wall sswm; }
test_balanced_takes_every_forcing_and_wall() { every_forcing_and_wall balanced; }
test_unsteady_takes_every_forcing_and_wall() { every_forcing_and_wall unsteady; }
