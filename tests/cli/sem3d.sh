# The program sem3d. Its own case takes minutes, so these tests build it with a small, viscous one.

# build_sem3d MESH STATS_START END_TIME
build_sem3d() {
    cat >case.c <<END
#include <stdlib.h>
#define SEM3D_OWN_CASE
#define DT atof(getenv("DT"))
#define NU atof(getenv("NU"))
enum { $1, P = 3 };
static const double LX = 6, LZ = 3, RE_TAU = 3, WALL_START = 5, WALL_WINDOW = 5;
static const double STATS_START = $2, END_TIME = $3;
#include "lessons/sem3d.c"
END
    ${CC:-cc} -I"$root" case.c "$root/enwm.c" -lm -o small3d
}

# Poiseuille flow of bulk velocity 1 is U = 1.5 y (2 - y), and has the wall stress 3 nu.
test_sem3d_finds_laminar_flow_and_stops_if_it_diverges() {
    build_sem3d 'NX = 1, NY = 2, NZ = 1' 19 20
    export DT=0.05 NU=0.12
    ./small3d poly >poly
    near "$(awk '$1 == "u_tau_wall" { print $2 }' poly)" 0.6 1e-6
    near "$(awk '$1 == "u_tau_force" { print $2 }' poly)" 0.6 1e-6
    near "$(awk '$1 == "u_tau_reaction" { print $2 }' poly)" 0.6 1e-6
    [ "$(grep -c '^# time' poly)" = 2 ]
    [ "$(grep -c '^[0-9]' poly)" = 4 ]
    grep '^[0-9]' poly | while read -r y y_plus U U_plus; do
        near "$U" "$(calc "1.5 * $y * (2 - $y)")" 1e-5
        near "$y_plus" "$(calc "$y * 0.6 / 0.12")" 1e-3
        near "$U_plus" "$(calc "$U / 0.6")" 1e-3
    done

    # In the viscous layer psi is almost a polynomial, and changes the flow only a little.
    ./small3d >default
    ./small3d enwm >enwm
    cmp default enwm
    [ "$(grep u_tau_wall enwm)" != "$(grep u_tau_wall poly)" ]
    near "$(awk '$1 == "u_tau_force" { print $2 }' enwm)" 0.6 0.01

    # With the balance the force meets the law's stress instead. The law is almost u+ = y+ here, so
    # that stress is nu U / y at the top of the wall element, which is the centre.
    ./small3d balanced >balanced
    centre=$(awk '$1 == 1 { print $3 }' balanced)
    near "$(awk '$1 == "u_tau_force" { print $2 }' balanced)" "$(calc "sqrt(0.12 * $centre)")" 0.03

    [ ! -w /dev/full ] || exits 1 'cannot write' sh -c './small3d >/dev/full'
    exits 1 'diverged at time' env DT=1 NU=1e-4 ./small3d
}

# One field of this mesh has 383 kB.
test_sem3d_keeps_its_fields_off_the_stack() {
    build_sem3d 'NX = 12, NY = 12, NZ = 12' 0 0.01
    (ulimit -s 256 && DT=0.01 NU=1e-4 ./small3d poly) | grep '^u_tau_force'
}

test_sem3d_refuses_other_words() {
    sem3d=$(dirname "$sem1d")/sem3d
    exits 2 'enwm|poly|balanced' "$sem3d" unsteady
    exits 2 'enwm|poly|balanced' "$sem3d" enwm poly
}

test_sem3d_prints_its_usage_on_request() {
    sem3d=$(dirname "$sem1d")/sem3d
    "$sem3d" --help >usage 2>errors
    grep '^usage: sem3d \[enwm|poly|balanced\]' usage
    [ ! -s errors ]
    [ ! -w /dev/full ] || exits 1 'cannot write' sh -c '"$0" --help >/dev/full' "$sem3d"
}
