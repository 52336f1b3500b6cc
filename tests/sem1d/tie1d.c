/* On a flow that is uniform in every plane, the 1D channel and the 3D solver must take the same
 * steps. */
#include "sem1d/mesh.h"
#include "tests/support/nodes.h"

#include <math.h>

/* Far from steady, and with a bulk velocity that the first step must mend. */
static double initial_profile(double y) {
    return 1.1 * tanh(12 * y) + 0.1 * sin(9 * y);
}

static void check_tie(Form1D form, enwm_projection projection, enwm_rule quadrature, int law,
                      int bdf) {
    const int elements = 2;
    const int order = 4;
    Case setup = model_case("enwm", 2, 2 * elements, 2, order);
    setup.forcing = FLOW_RATE;
    setup.wall.quadrature = quadrature;
    setup.wall.law = law;
    setup.wall.projection = projection;
    setup.bdf = bdf;
    setup.nu = 5e-4;
    setup.dt = 0.02;
    setup.wall.start = 0.13;
    setup.wall.window = 0.08;
    const Case1D setup_1d = {.form = form,
                             .projection = projection,
                             .law = enwm_law_at(law),
                             .quadrature = quadrature,
                             .elements = elements,
                             .order = order,
                             .bdf = bdf,
                             .nu = setup.nu,
                             .wall_start = setup.wall.start,
                             .wall_window = setup.wall.window};
    Channel1D c;
    channel1d_init(&c, &setup_1d, initial_profile);
    Solver *s = create(setup);
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        velocity(s, X)[node.at] = initial_profile(fmin(node.x[Y], 2 - node.x[Y]));
    solver_refresh(s);

    for (int step = 0; step < 18; step++) {
        CHECK(solver_step(s) == STEP_OK);
        channel1d_step(&c, setup.dt);
        NEAR(s->mean.force, c.force, 1e-12);
        for (Node node = first_node(&s->grid); node.exists; next_node(&node))
            NEAR(velocity(s, X)[node.at], c.u[0][node.row] + c.mesh.E[node.row], 1e-13);
    }
    CHECK(c.fits == 3);
    solver_free(s);
}

static void check_ties(enwm_projection projection) {
    check_tie(PAPER_FORM, projection, ENWM_RULE_PAPER, 0, 3);
    check_tie(BUBBLE_FORM, projection, ENWM_RULE_GRADED, 0, 3);
    check_tie(PAPER_FORM, projection, ENWM_RULE_GRADED, 1, 2);
    check_tie(BUBBLE_FORM, projection, ENWM_RULE_PAPER, 2, 1);
}

TEST(channel_in_1d_takes_the_steps_of_the_3d_solver) {
    check_ties(ENWM_PROJECTION_L2);
    check_ties(ENWM_PROJECTION_MOMENTUM);
}
