# A run as a job: signals, pipes, and a second job in its folder.

# An endless run in out/, as $pid, with its output in $1. It is killed when the test ends.
start_job() {
    "$channel" --quiet --init laminar --nu 0.03 --elements 2,3,2 --order 3 --dt 0.01 --end-time 1e9 >"${1:-words}" &
    pid=$!
    trap '[ -z "$pid" ] || kill -KILL $pid' EXIT
}

job_ends_with() {
    ended "$pid"
    pid=
    [ "$status" = "$1" ]
}

test_schedulers_signals_save_the_run() {
    ulimit -c 0
    for signal in HUP USR1 USR2 XCPU; do
        sh -c "kill -$signal \$\$" && continue # the tests themselves were started with it ignored
        rm -rf out
        start_job
        await out/summary.json
        kill -$signal $pid
        job_ends_with 3
        [ "$(value out status)" = '"stopped"' ]
        grep -q -e --resume words
    done
}

# Had the hang-up been heeded, the job would have saved itself and let go of its folder.
test_ignored_signal_stays_ignored() {
    trap '' HUP
    start_job
    await out/summary.json
    kill -HUP $pid
    sleep 0.2
    exits 2 'another job' resume out --steps 1
    kill -TERM $pid
    job_ends_with 3
}

# A signal may reach the pipe's reader too, which ends first.
test_stop_survives_the_loss_of_its_reader() {
    mkfifo pipe
    start_job pipe
    true <pipe
    await out/summary.json
    kill -INT $pid
    job_ends_with 3
}

test_second_job_is_refused_and_changes_nothing() {
    start_job
    await out/summary.json
    kill -STOP $pid
    fingerprint out >before
    ln -s out alias
    exits 2 'another job' small --steps 1
    exits 2 'another job' small --steps 1 --overwrite --out alias/
    exits 2 'another job' resume out --steps 1
    resume out --steps 1 --out copy
    exits 2 'another job' resume copy --steps 2 --out out --overwrite
    fingerprint out | cmp - before
    kill -KILL $pid
    job_ends_with 137
    resume out --steps 2
    [ "$(ls -A out | wc -l)" = "$(ls -A copy | wc -l)" ]
}

test_printed_resume_command_works_for_any_path() {
    for out in 'my run' "it's \$HOME; *" '~' 'a\b"c'; do
        exits 3 --resume small --steps 2 --max-minutes 0 --out "$out"
        eval "\"\$channel\" $(sed -n 's/^continue with: [^ ]* //p' said)"
        [ "$(value "$out" steps_done)" = 2 ]
    done
}
