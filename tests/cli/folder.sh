# The output folder: nothing in it is lost when a run fails.

test_failed_writes_keep_the_checkpoint() {
    small --steps 5
    fingerprint out >before
    (ulimit -f 20 && exits 1 'cannot write' resume out --steps 9)
    fingerprint out | cmp - before
    mkdir out/checkpoint.bin.tmp
    exits 1 'cannot write' resume out --steps 9
    rmdir out/checkpoint.bin.tmp
    fingerprint out | cmp - before
    exits 1 out/summary.json/below small --out out/summary.json/below
    if [ "$(id -u)" != 0 ]; then
        chmod a-w out
        exits 1 'cannot write' resume out --steps 9
        chmod u+w out
    fi
    [ ! -c /dev/full ] || exits 1 'standard output' sh -c '"$0" --help >/dev/full' "$channel"
}

test_blow_up_keeps_the_checkpoint() {
    small --dt 3 --steps 1
    exits 1 'smaller --dt' resume out --steps 500
    last=$(value out steps_done)
    grep -q "diverged in step $last," said
    [ "$(value out status)" = '"diverged"' ]
    lacks '(^|[^a-z])(nan|inf)' out/history.dat out/summary.json out/report.svg
    resume out --steps $((last - 1))
    [ "$(value out steps_done)" = $((last - 1)) ]
    exits 1 'smaller --cfl' small --cfl 20 --overwrite
}

test_overwrite_removes_only_our_files() {
    small --steps 2 --vtk --nek
    echo mine >out/notes.txt
    fingerprint out >before
    exits 2 --overwrite small --steps 3
    exits 2 --order small --overwrite --order 99
    exits 1 missing.dat small --overwrite --reference missing.dat
    fingerprint out | cmp - before
    small --steps 3 --overwrite
    [ "$(ls out | tr '\n' ' ')" = 'checkpoint.bin field.box field.par history.dat notes.txt profile.dat report.svg spectrum_x.dat spectrum_z.dat summary.json ' ]
}

test_out_makes_its_parents() {
    for out in a/b/c d//e/ "$(pwd)/f/g" .; do
        small --steps 1 --out "$out"
        [ "$(value "$out" steps_done)" = 1 ]
    done
}

test_a_run_is_not_its_own_reference() {
    small --model balanced --steps 30
    fingerprint out >before
    ln -s out/profile.dat link
    for file in out/profile.dat link; do
        exits 2 'that this run replaces' small --model balanced --steps 30 --overwrite --reference $file
        exits 2 'that this run replaces' resume out --steps 40 --reference $file
    done
    fingerprint out | cmp - before
}

test_resume_is_advised_only_with_a_checkpoint() {
    small --steps 1
    exits 2 --resume small --steps 1
    rm out/checkpoint.bin
    exits 2 --overwrite small --steps 1
    lacks resume said
}

test_overwrite_on_a_full_disk_keeps_the_old_run() {
    small --steps 12 --vtk --snapshot-every 0.2
    fingerprint out >before
    (ulimit -f 20 && exits 1 'cannot write' small --steps 3 --overwrite)
    fingerprint out | cmp - before
    mkdir out/summary.json.tmp # the last of the new files fails
    exits 1 'cannot write' small --steps 3 --overwrite
    rmdir out/summary.json.tmp
    fingerprint out | cmp - before
}

test_a_users_nek_case_is_never_lost() {
    small --steps 1
    echo mine | tee mine out/field.box >out/field.par
    small --steps 1 --overwrite
    exits 2 '--nek would replace it' small --steps 1 --overwrite --nek
    exits 2 '--nek would replace it' resume out --nek
    cmp mine out/field.par
    cmp mine out/field.box
}

test_resume_keeps_a_relative_reference_and_the_timing() {
    cp "$root/validation/dns/channel-550.dat" dns.dat
    small --steps 12 --reference dns.dat
    error=$(value out error_outer) seconds=$(value out seconds_per_step)
    [ "$error" != null ] && [ "$seconds" != null ] || false
    (cd out && resume .)
    [ "$(value out error_outer) $(value out seconds_per_step)" = "$error $seconds" ]
    resume out --reference dns.dat
    [ "$(value out seconds_per_step)" = "$seconds" ]
}

# A stand-in for the program shows what make run asks of it.
test_make_run_takes_a_new_folder() {
    cp "$root/Makefile" "$root/enwm.h" .
    printf '#!/bin/sh\necho "$@" >asked\n' >channel
    chmod +x channel
    run() { MAKEFLAGS='' make -s -o channel -o ./channel BIN=. run "$@"; }
    run
    grep -q -e '^--reference .* --out out$' asked
    mkdir out out.2
    run MODEL=enwm
    grep -q -e '^--model enwm .* --out out.3$' asked
    lacks overwrite asked
    small --steps 1 --out out.3 | tail -n 1 | grep -qx 'report: out.3/report.svg'
}
