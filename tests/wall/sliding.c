/* The upper wall is treated as the lower one is, whatever its speed W.
 *
 * Seen from the upper wall, a flow is u′ = (W − u)/s at y′ = 2 − y, where s = W − 1 makes its bulk
 * velocity 1 again. If s > 0, x runs backwards too. Time is multiplied by |s|. */
#include "tests/support/nodes.h"

static double scale_of(const Case *setup) {
    return setup->wall.upper_speed - 1;
}

static Case mirrored_case(Case setup) {
    const double W = setup.wall.upper_speed;
    const double s = scale_of(&setup);
    setup.wall.upper_speed = W / s;
    setup.frame = (W - setup.frame) / s;
    setup.nu /= fabs(s);
    setup.dt *= fabs(s);
    setup.wall.start *= fabs(s);
    setup.wall.window *= fabs(s);
    return setup;
}

/* Component c of the mirrored flow at one of its nodes. */
static double mirrored_velocity(const Solver *solver, int c, Node node) {
    const Grid *g = &solver->grid;
    const double s = scale_of(&solver->setup);
    const int i = s > 0 ? (g->nx - node.index[X]) % g->nx : node.index[X];
    const Node source = node_at(g, i, from_wall(g, UPPER, node.index[Y]), node.index[Z]);
    const double u = velocity(solver, c)[source.at];
    if (c == X)
        return (solver->setup.wall.upper_speed - u) / s;
    return (c == Y ? -u : u) / fabs(s);
}

static void check_mirror(Case setup, double tolerance) {
    setup.dt = 0.01;
    setup.wall.start = 0.015;
    setup.wall.window = 0.03;
    Solver *flow = started(setup, 0);
    Solver *mirror = create(mirrored_case(setup));
    const Grid *g = &mirror->grid;
    for (Node node = first_node(g); node.exists; next_node(&node))
        for (int c = X; c <= Z; c++)
            velocity(mirror, c)[node.at] = mirrored_velocity(flow, c, node);
    solver_refresh(mirror);

    const double s = scale_of(&setup);
    for (int step = 0; step < 8; step++) {
        CHECK(solver_step(flow) == STEP_OK);
        CHECK(solver_step(mirror) == STEP_OK);
        NEAR(latest(mirror, TAU_LOWER), latest(flow, TAU_UPPER) / (s * fabs(s)), 1e-12);
        NEAR(latest(mirror, TAU_UPPER), latest(flow, TAU_LOWER) / (s * fabs(s)), 1e-12);
    }
    double error = 0;
    for (Node node = first_node(g); node.exists; next_node(&node))
        for (int c = X; c <= Z; c++)
            error = worst(error, velocity(mirror, c)[node.at] - mirrored_velocity(flow, c, node));
    NEAR(error, 0, tolerance);
    solver_free(flow);
    solver_free(mirror);
}

static void check_mirrors(Case setup, double tolerance) {
    check_mirror(with_flag(setup, "--wall-speed=2.5"), tolerance);
    check_mirror(with_flag(setup, "--wall-speed=-1"), tolerance);
}

TEST(upper_wall_sees_the_mirrored_flow) {
    check_mirrors(turbulent_case("poly"), 1e-11);
    check_mirrors(turbulent_case("enwm"), 1e-11);
    check_mirrors(with_flag(turbulent_case("sswm"), "--filter=0.05"), 1e-11);
    Case balanced = with_flag(turbulent_case("balanced"), "--law=luchini");
    balanced.form = SKEW_SYMMETRIC;
    balanced.frame = 0.9;
    check_mirrors(balanced, 1e-11);
    /* Its fine mesh follows ν, which only this speed leaves the same in the mirror. */
    check_mirror(with_flag(with_flag(balanced, "--model=unsteady"), "--wall-speed=2"), 1e-11);
    /* On a wall Vreman's viscosity is the root of a difference that is zero but for round-off. */
    check_mirrors(with_flag(balanced, "--sgs=vreman"), 1e-9);
}
