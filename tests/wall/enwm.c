/* The paper's model: when it fits, and to what. */
#include "tests/support/nodes.h"

TEST(fit_takes_the_mean_of_its_window) {
    enum { STEPS_BEFORE = 5, STEPS_IN_WINDOW = 3 };
    Case setup = with_flag(turbulent_case("enwm"), "--law=spalding");
    setup.dt = 0.02;
    setup.wall.start = 0.1;
    setup.wall.window = 0.06;
    Solver *s = started(setup, STEPS_BEFORE);
    const Grid *g = &s->grid;
    const Wall *wall = &s->wall[UPPER];
    const Node matching = node_at(g, 5, from_wall(g, UPPER, g->P), 2);
    CHECK(*fits_of(wall) == 0);

    double mean[TANGENTS] = {0};
    for (int step = 0; step < STEPS_IN_WINDOW; step++) {
        CHECK(solver_step(s) == STEP_OK);
        CHECK(*fits_of(wall) == 1);
        for (Tangent t = 0; t < TANGENTS; t++)
            mean[t] += velocity(s, axis_of(t))[matching.at] / STEPS_IN_WINDOW;
    }
    prepare_walls(s);

    double friction[TANGENTS];
    for (Tangent t = 0; t < TANGENTS; t++)
        friction[t] = friction_of(wall).along[t][matching.in_plane];
    const double u_tau = hypot(friction[STREAMWISE], friction[SPANWISE]);
    double slope;
    const double u_plus = enwm_spalding(g->axis[Y].size[0] * u_tau / setup.nu, &slope);
    for (Tangent t = 0; t < TANGENTS; t++)
        NEAR(friction[t] * u_plus, mean[t], 1e-13);
    solver_free(s);
}
