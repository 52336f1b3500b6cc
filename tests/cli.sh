#!/bin/sh
# The two programs as a user meets them: runs every function test_NAME of tests/cli/*.sh, or those
# that ONLY names. Each runs in an empty folder and stops at its first failing command.
root=$(pwd)
channel=$(cd "${BIN:-.}" && pwd)/channel
sem1d=$(cd "${BIN:-.}" && pwd)/sem1d
pack=$(cd "${BUILD:-build}" && pwd)/pack
[ -z "${DNS:-}" ] || DNS=$(cd "$DNS" && pwd) || exit 1
work=$(mktemp -d) || exit 1
trap 'rm -rf "$work"' EXIT
export OMP_NUM_THREADS=1 OMP_WAIT_POLICY=passive LC_ALL=C

chosen() {
    case " ${ONLY:-$1} " in
    *" $1 "*) true ;;
    *) false ;;
    esac
}

# run_test FILE NAME. Status 77 means that the test needs the DNS files, and 78 that it is too
# long for the sanitizers.
run_test() {
    (
        set -e
        mkdir "$work/$2"
        cd "$work/$2"
        . "$root/tests/support/helpers.sh"
        . "$1"
        set -x
        "test_$2"
    ) >"$work/log" 2>&1
    case $? in
    0) echo "ok   $2" ;;
    77) echo "skipped $2: it needs DNS=folder" ;;
    78) echo "skipped $2: it is left to the builds without sanitizers" ;;
    *) echo "FAIL $2" && tail -n 12 "$work/log" | sed 's/^/     /' ;;
    esac
}

for file in "$root"/tests/cli/*.sh; do
    names=$(sed -n 's/^test_\([A-Za-z0-9_]*\) *().*/\1/p' "$file")
    for name in $names; do
        chosen "$name" || continue
        run_test "$file" "$name"
    done
done
