# A new run from the last field of another.

test_start_from_keeps_the_parabola() {
    "$channel" --model poly --init laminar --nu 3e-2 --elements 2 --steps 2 --out first
    "$channel" --model poly --nu 3e-2 --elements 3 --order 4 --stats-start 0 --steps 2 --start-from first
    near "$(value out u_tau_wall)" 0.3 1e-9
}

# A straight line and a parabola take one laminar flow to any other.
test_start_from_changes_mesh_model_viscosity_and_wall_speed() {
    plane_flow --model poly --wall-speed 0.8 --nu 0.03 --dt 0.1 --steps 2 --out first
    for case in '0.8 --order 6' '0.8 --elements 2,5,3 --stretch 1.5' '0 --model sswm' '-1 --model enwm' \
        '2 --model balanced --wall-start 0'; do
        plane_flow --init turbulent --model poly --nu 0.002 --dt 0.1 --steps 1 --stats-start 0 \
            --wall-start 50 --start-from first --wall-speed $case
        column_is profile U "couette_poiseuille(${case%% *}, y)" 1e-11
        key_is time 0.1 0
    done
}

test_start_from_works_between_all_models() {
    previous=balanced
    small --model $previous --steps 10 --out $previous
    for model in enwm sswm unsteady poly balanced; do
        small --model $model --start-from $previous --order 4 --wall-start 0 --stats-start 0 --steps 3 \
            --out $model --overwrite
        near "$(value $model bulk_velocity)" 1 1e-3
        [ "$(value $model turbulent)" = true ]
        previous=$model
    done
}

test_start_from_takes_only_whole_multiples_of_the_box() {
    small --steps 2 --out first
    exits 2 'multiples of those in first, which are 6.2831853 and 3.1415927' small --start-from first --lx 3pi
    exits 2 'whole multiples' small --start-from first --lx pi
    exits 2 'whole multiples' small --start-from first --lz 3.14
    exits 1 'nowhere/checkpoint.bin' small --start-from nowhere
    [ ! -e out ]
    small --start-from first --lx 4pi --lz 9.424778 --steps 2
}

test_start_from_only_reads_the_first_run() {
    small --steps 8 --out first
    fingerprint first >before
    ln -s first link
    for same in first ./first/ link; do
        exits 2 'choose another --out' small --start-from first --out $same --overwrite
    done
    exits 2 'give one of them' resume first --start-from first
    chmod -R a-w first
    status=0
    small --start-from first --steps 2 || status=$?
    chmod -R u+w first
    [ $status = 0 ]
    fingerprint first | cmp - before
}

test_started_from_run_resumes_without_the_first() {
    small --steps 8 --out first
    for steps in 0 6; do
        small --start-from first --order 4 --wall-start 0 --stats-start 0 --steps $steps --out $steps
    done
    rm -r first
    resume 0 --steps 3
    resume 0 --steps 6
    same_results 0 6
    [ "$(value 0 start_from)" = '"first"' ]
}

# A wall that is faster by 1 adds the line y/2, and the parabola takes its flow rate off again.
test_start_from_adds_a_line_for_a_new_wall_speed() {
    small --model poly --steps 5 --stats-start 0 --out first
    for speed in 0.5 1.5; do
        small --model poly --start-from first --wall-speed $speed --dt 1e-9 --steps 1 --stats-start 0 --out $speed
        column $speed/profile.dat U >U$speed
    done
    column 0.5/profile.dat y | paste - U0.5 U1.5 |
        compute '{ if (!agrees($3 - $2, $1 / 2 - parabola($1) / 2, 1e-7)) bad = 1 } END { exit bad || !NR }'
}

test_start_from_tells_the_time_of_its_field() {
    exits 1 diverged small --dt 5 --out old
    exits 0 'the field of time 0 in old' small --start-from old --steps 2
    small --start-from out --steps 2 --out next 2>said
    lacks warning said
    exits 0 '--seed has no effect' small --start-from out --seed 2 --steps 2 --out seeded
}

# Without its force a laminar W = G y (2 - y) / 2 nu decays. Its slowest mode holds 96 / pi^4 of the
# flow rate, and has the rate nu pi^2 / 4.
test_start_from_lets_a_spanwise_flow_decay() {
    set -- --model poly --nu 0.005 --order 6
    plane_flow "$@" --span-force 0.012 --dt 20 --end-time 2000 --out first
    plane_flow "$@" --start-from first --dt 0.5 --stats-start 50 --end-time 100 >words
    near "$(cell out/history.dat bulk_z '$')" "$(calc '0.8 * 96 / pi() ^ 4 * exp(-0.125 * pi() ^ 2)')" 1e-4
    [ "$(value out turbulent)" = false ]

    small --model unsteady --wall-start 0 --span-force 0.04 --end-time 15 --out first --overwrite
    small --model unsteady --wall-start 0 --start-from first --end-time 55 --overwrite
    column out/history.dat bulk_z | compute 'NR > 1 && !($1 < last) { exit 1 } { last = $1 }'
}
