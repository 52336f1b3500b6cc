/* The plain solver and the tuned one take the same steps. They share only the library's rules, law
 * and fit: the tuned one has the bubble form, and its own four terms. */
#include "tests/lessons/tuned3d.h"
#include "tests/support/check.h"

/* No two directions are alike. The times are exact in binary, so both fit in the same steps. */
#define SEM3D_OWN_CASE
enum { NX = 3, NY = 4, NZ = 2, P = 4 };
static const double LX = 2.5, LZ = 1.3, RE_TAU = 543, NU = 1e-4;
static const double DT = 1.0 / 128, WALL_START = 7.0 / 128, WALL_WINDOW = 5.0 / 128;
static const double STATS_START = 0, END_TIME = 21.0 / 128;

int sem3d_main(int argc, char **argv);
#define main sem3d_main
#include "lessons/sem3d.c" /* NOLINT(bugprone-suspicious-include) */
#undef main

/* The largest difference of the whole velocity, at any node of any element. */
static double gap_to(const Global tuned[3]) {
    double gap = 0;
    for (const Element *e = mesh; e < mesh + ELEMENTS; e++) {
        const Vector u = whole_velocity(e);
        for (int c = X; c <= Z; c++)
            for (int a = 0; a < NODES; a++)
                gap = worst(gap, u.of[c].node[a] - tuned[c].node[e->on_grid[a]]);
    }
    return gap;
}

TEST(sem3d_takes_the_steps_of_the_tuned_solver) {
    static Global u[3];
    set_up();
    start_flow(); /* it is rough, and has neither zero divergence nor the right flow rate */
    for (const Element *e = mesh; e < mesh + ELEMENTS; e++)
        for (int c = X; c <= Z; c++)
            for (int a = 0; a < NODES; a++)
                u[c].node[e->on_grid[a]] = e->u_p[0].of[c].node[a];
    const TunedCase set = {{NX, NY, NZ}, P, LX, LZ, NU, DT, WALL_START, WALL_WINDOW};
    tuned_start(&set, (const double *)u);

    double velocity_gap = 0, force_gap = 0, stress_gap = 0;
    TunedStep tuned = {0};
    for (int n = 1; n <= steps_in(END_TIME); n++) {
        const double force = take_step(n, true);
        tuned = tuned_step((double *)u);
        velocity_gap = worst(velocity_gap, gap_to(u));
        force_gap = worst(force_gap, force - tuned.force);
        stress_gap = worst(stress_gap, mean_wall_stress() / tuned.wall_stress - 1);
    }
    CHECK(tuned.fits == 3);
    NEAR(velocity_gap, 0, 1e-9);
    NEAR(force_gap, 0, 1e-9);
    NEAR(stress_gap, 0, 1e-9);
    tuned_end();
}
