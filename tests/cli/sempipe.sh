# The program sempipe. Its own case takes minutes, so these tests build it with small ones.

# build_sempipe ORDER <REST: a small, uneven pipe. The standard input has the rest of the program.
build_sempipe() {
    cat >case.c <<END
#include <stdlib.h>
#define SEMPIPE_OWN_CASE
#define DT atof(getenv("DT"))
#define END_TIME atof(getenv("END_TIME"))
#define PRESSURE_TOLERANCE atof(getenv("TOLERANCE"))
enum { NX = 3, CORE = 1, P = $1 };
static const double LX = 6, WALL_HEIGHT = 0.25, UNEVEN = 0.3, FRAME = 0.9, VREMAN = 0;
static const double VELOCITY_TOLERANCE = 1e-8, STATS_START = 0.5;
END
    cat >>case.c
    [ -f enwm.o ] || ${CC:-cc} -c "$root/enwm.c"
    ${CC:-cc} -O1 -I"$root" case.c enwm.o -lm -o small_pipe
}

# Poiseuille flow of bulk velocity 1 is U = 2 (1 - r^2), with the force 8 nu and the wall stress 4 nu.
# The run has no
# psi, and lasts for several of the flow's decay times.
test_sempipe_converges_to_poiseuille_flow() {
    for order in 2 4 6; do
        build_sempipe $order <<'END'
#define main unused_main
#include "lessons/sempipe.c"
#undef main
int main(void) {
    nu = 1;
    set_up();
    double f = 0, error = 0;
    for (int n = 1; n <= 30; n++)
        f = take_step(n);
    for (const Element *e = mesh; e < mesh + ELEMENTS; e++)
        for (int a = 0; a < NODES; a++) {
            const double r = 1 - wall_distance(e, a);
            const Vector *u = &e->u_p[0];
            const double gap = hypot(u->of[X].node[a] - 2 * (1 - r * r),
                                     hypot(u->of[Y].node[a], u->of[Z].node[a]));
            error += gap * gap / (ELEMENTS * NODES);
        }
    double drag = 0;
    for (int m = 0; m < wall_elements; m++)
        drag += total(viscous_force(wall[m], 0).of[X]);
    printf("%g %g %g\n", sqrt(error), f / 8, drag / (2 * PI * LX) / 4);
}
END
        DT=0.02 TOLERANCE=1e-6 ./small_pipe >order$order
    done
    read -r error2 rest <order2
    read -r error4 rest <order4
    read -r error6 force stress <order6
    near "$(calc "$error4 / $error2")" 0 0.1
    near "$(calc "$error6 / $error4")" 0 0.1
    near "$force" 1 1e-4
    near "$stress" 1 1e-3
}

test_sempipe_prints_its_results_or_says_why_not() {
    echo '#include "lessons/sempipe.c"' | build_sempipe 3
    export DT=0.05 END_TIME=1 TOLERANCE=1e-2
    ./small_pipe 2e4 >results
    u_tau=$(awk '$1 == "u_tau_wall" { print $2 }' results)
    near "$u_tau" "$(calc "sqrt(0.3164 / 20000 ^ 0.25 / 8)")" 0.006 # Blasius's law
    grep '^u_tau_force 0\.' results
    grep -x '# y y+ U U+' results
    [ "$(grep -c '^[01]' results)" -gt 10 ]
    grep '^[01]' results | while read -r y y_plus U U_plus; do
        near "$y_plus" "$(calc "$y * $u_tau / 1e-4")" 0.02
        near "$U_plus" "$(calc "$U / $u_tau")" 1e-3
    done

    [ ! -w /dev/full ] || exits 1 'cannot write' sh -c './small_pipe >/dev/full'
    exits 1 'has not converged' env TOLERANCE=0 ./small_pipe
    exits 1 'diverged at time' env DT=2 END_TIME=200 ./small_pipe
}

test_sempipe_refuses_a_bad_reynolds_number() {
    sempipe=$(dirname "$sem1d")/sempipe
    for word in 9999 1.1e7 nan 37,700 37700x '' --halp; do
        exits 2 'from 1e4 to 1e7' "$sempipe" "$word"
    done
    exits 2 'usage: sempipe' "$sempipe" 37700 37700
}

test_sempipe_help_is_no_error() {
    "$(dirname "$sem1d")/sempipe" --help >usage 2>errors
    grep '^usage: sempipe' usage
    [ ! -s errors ]
}
