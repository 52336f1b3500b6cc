/* The shear-stress model. */
#include "tests/support/nodes.h"

static Solver *laminar_run(int steps) {
    Case setup = turbulent_case("sswm");
    setup.init = LAMINAR;
    setup.filter = 0.05;
    return started(setup, steps);
}

TEST(slipping_wall_takes_the_fitted_stress) {
    Solver *s = laminar_run(5);
    const Grid *g = &s->grid;
    enwm_fit fit = {0};
    enwm_fit_u_tau(enwm_law_at(0), s->mean.U[g->P], g->axis[Y].size[0], s->setup.nu, &fit);
    CHECK(solver_step(s) == STEP_OK);
    NEAR(latest(s, TAU_WALL) / (fit.u_tau * fit.u_tau), 1, 1e-10);
    solver_free(s);
}

/* Without fluctuations nothing else moves momentum. */
TEST(force_equals_the_applied_stress) {
    Solver *s = laminar_run(6);
    NEAR(latest(s, TAU_FORCE) / latest(s, TAU_WALL), 1, 1e-8);
    solver_free(s);
}

TEST(fluid_slips_along_the_wall_and_not_through_it) {
    Solver *s = laminar_run(6);
    CHECK(fabs(s->mean.U[0]) > 1e-3);
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        if (node.row == 0)
            CHECK(velocity(s, Y)[node.at] == 0);
    solver_free(s);
}
