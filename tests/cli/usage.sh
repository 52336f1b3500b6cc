# Command lines that channel refuses.

test_bad_usage_names_the_flag() {
    exits 2 "unknown option '--elemnts'. See --help" "$channel" --elemnts 4
    exits 2 "unknown option '--re_tau'" "$channel" --re_tau=543
    exits 2 "unknown option '--stre'" "$channel" --stre 1
    for bad in 'nu 1,5e-4' 'order 5.5' 'cfl nan' 'end-time inf' 'dt 1e999' 'steps 99999999999999999999' \
        'seed 4294967297' order 'out --quiet' 'order=' 'order 1' 'order 13' 'elements 4,4' 'elements 4,4,4,4' \
        'elements 0' 'lx 2pie' 'lx -pi' 'nu 0' 'nu 0x1p-4' 'model les' 'vtk=1' 'filter 2' 'bdf 4'; do
        exits 2 "--${bad%%[ =]*}" "$channel" --$bad
    done
    exits 2 --re-tau "$channel" --nu 1e-4 --re-tau 543
    exits 2 --elements "$channel" --model balanced --elements 2
    exits 2 'GB of memory' "$channel" --elements 256 --order 12
    [ ! -e out ]
}

test_period_that_no_step_resolves_is_refused() {
    exits 2 'Give at least 5e-11' small --pulse 0.5 --pulse-period 1e-300 --steps 0
    [ ! -e out ]
    small --pulse 0.5 --pulse-period 5e-11 --stats-start 0 --steps 60
    lacks 'nan|inf' out/report.svg out/profile.dat
}

test_advice_on_a_rough_wall_can_be_followed() {
    rough() { small --steps 1 --overwrite --roughness 0.01 "$@"; }
    exits 2 'Use --model balanced or sswm' rough --model unsteady
    rough --model balanced
    exits 2 'Use --model sswm' rough --model unsteady --span-force 0.01
    exits 2 'use --model sswm' rough --model balanced --span-force 0.01
    rough --model sswm --span-force 0.01
}

test_grid_stands_still_in_a_fluid_at_rest() {
    frame_with() { small --model balanced --init laminar --steps 0 --overwrite "$@" >said && value out frame; }
    [ "$(frame_with --force 0)" = 0 ]
    [ "$(frame_with --force 0 --frame 0.5)" = 0.5 ]
    near "$(frame_with --force 0.001)" "$(calc '0.9 * 0.001 / 3e-4')" 1e-12
    [ "$(frame_with)" = 0.9 ]
}
