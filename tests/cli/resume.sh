# Stopping, checkpoints and --resume.

# Splitting after every step covers the first, the second, mid-window and across a refit.
test_every_model_resumes_exactly() {
    models=$("$channel" --help | sed -n 's/.*wall model: \(.*\) \[.*/\1/p' | tr -d ,)
    [ -n "$models" ]
    for model in $models 'balanced --forcing gradient --law spalding' 'enwm --sgs vreman --filter 0.1'; do
        small --model $model --steps 14 --out whole --overwrite
        small --model $model --steps 0 --out split --overwrite
        for step in $(seq 14); do (OMP_NUM_THREADS=$((1 + step % 3)) && resume split --steps "$step"); done
        same_results whole split
        [ "$(rows split/profile.dat)" -gt 30 ]
        [ "$(value split steps_done)" = 14 ]
        near "$(value split time)" "$(column whole/history.dat dt | awk '{ t += $1 } END { print t }')" 1e-4
        compute "BEGIN { exit !($(value split time) > 0.9) }" # past the refit at 0.8
    done
}

test_signals_stop_and_resume() {
    for signal in INT TERM; do
        "$channel" --elements 3 --order 3 --stats-start 0 --end-time 1e9 --out $signal &
        pid=$!
        await $signal/summary.json || { kill -KILL $pid; false; }
        kill -$signal $pid
        ended $pid
        [ "$status $(value $signal status)" = '3 "stopped"' ]
        steps=$(($(value $signal steps_done) + 3))
        resume $signal --steps $steps
        "$channel" --elements 3 --order 3 --stats-start 0 --end-time 1e9 --steps $steps --overwrite
        same_results out $signal
    done
    exits 3 --resume small --max-minutes 0 --out timed
}

test_sigkill_loses_and_repeats_nothing() {
    small --steps 12 --out killed
    rm killed/summary.json
    "$channel" --resume killed --end-time 1e9 &
    pid=$!
    await killed/summary.json || { kill -KILL $pid; false; }
    kill -KILL $pid
    ended $pid
    [ "$(kill -l $status)" = KILL ]
    echo 'half a row' >>killed/history.dat
    echo 'half a checkpoint' >killed/checkpoint.bin.tmp
    resume killed --steps 25
    small --steps 25
    same_results out killed
}

test_bad_checkpoints_change_nothing() {
    small --steps 5
    mv out/checkpoint.bin good
    exits 1 checkpoint.bin resume out
    for fault in empty cut flipped foreign newer; do
        cp good out/checkpoint.bin
        reason=damaged
        case $fault in
        empty) : >out/checkpoint.bin ;;
        cut) dd if=good of=out/checkpoint.bin bs=1000 count=20 ;;
        flipped) printf 'flip' | dd of=out/checkpoint.bin bs=1 seek=9000 conv=notrunc ;;
        foreign) cp out/summary.json out/checkpoint.bin && reason='not one of' ;;
        newer) printf '\011' | dd of=out/checkpoint.bin bs=1 seek=8 conv=notrunc && reason=newer ;;
        esac
        fingerprint out >before
        exits 1 "$reason" resume out --steps 9 --overwrite
        grep -q out/checkpoint.bin said
        fingerprint out | cmp - before
    done
}

test_resume_refuses_contradictions() {
    small --steps 5
    fingerprint out >before
    for flag in 'order 4' 'model poly' 're-tau 1000' 'nu 1e-3' 'dt 0.01' 'stats-start 0' 'elements 3' 'seed 2'; do
        exits 2 "--${flag% *}" resume out --$flag
    done
    fingerprint out | cmp - before
    resume out --order 3 --lx 2pi --nu 1e-4 --steps 7 --out copy
    fingerprint out | cmp - before
    resume copy --end-time 3
    near "$(value copy time)" 3.1 0.1
}
