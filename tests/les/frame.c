/* A grid that moves along x changes no exact solution. */
#include "tests/support/flows.h"

static const double STREAM = 0.7;
static const double WAVE_NU = 0.01;

/* Between walls without stress, a uniform stream carries a spanwise wave, which decays. */
static double carried_wave(int c, const double x[4]) {
    const double time = x[3];
    const double decay = exp(-WAVE_NU * (1 + M_PI * M_PI / 4) * time);
    if (c == Z)
        return decay * sin(x[X] - STREAM * time) * cos(M_PI * x[Y] / 2);
    return c == X ? STREAM : 0;
}

TEST(moving_grid_sees_a_wave_at_x_plus_ct) {
    const double frames[] = {0, 0.9, -0.5};
    for (int k = 0; k < 3; k++) {
        Case setup = plain_case(3, 2, 1, 7);
        setup.nu = WAVE_NU;
        setup.dt = 0.005;
        setup.free_slip = true;
        setup.frame = frames[k];
        Solver *s = create(setup);
        set_exact(s, carried_wave);
        step_until(s, 0.2);
        const double time = s->clock.time;
        for (Node node = first_node(&s->grid); node.exists; next_node(&node)) {
            const double x[4] = {node.x[X] + setup.frame * time, node.x[Y], node.x[Z], time};
            for (int c = X; c <= Z; c++)
                NEAR(velocity(s, c)[node.at], carried_wave(c, x), 5e-5);
        }
        solver_free(s);
    }
}

TEST(manufactured_flow_converges_on_a_moving_grid) {
    for (ConvectionForm form = 0; form <= SKEW_SYMMETRIC; form++) {
        Manufactured run = {.bdf = 3, .dt = 2e-3, .end = 0.02, .frame = 0.9, .form = form};
        double last = HUGE_VAL;
        for (run.order = 4; run.order <= 8; run.order += 2) {
            const double error = manufactured_error(run);
            CHECK(error < last / 8);
            last = error;
        }
    }
}

TEST(steep_flow_converges_on_a_moving_grid) {
    const SteepErrors coarse = travelling_steep_errors(4, 0.9, SKEW_SYMMETRIC);
    const SteepErrors fine = travelling_steep_errors(6, 0.9, SKEW_SYMMETRIC);
    CHECK(fine.velocity < coarse.velocity / 6);
    CHECK(fine.stress < coarse.stress / 2);
}

/* A flow that is uniform in every plane looks the same from every frame, with ψ or without. */
static void check_plane_flow(const char *model) {
    Case setup = with_flag(turbulent_case(model), "--init=laminar");
    setup.dt = 0.02;
    setup.wall.window = 0.05;
    Solver *at_rest = started(setup, 8);
    Solver *moving = started(with_flag(with_flag(setup, "--frame=0.9"), "--convection=skew"), 8);
    for (Node node = first_node(&moving->grid); node.exists; next_node(&node))
        for (int c = X; c <= Z; c++)
            NEAR(velocity(moving, c)[node.at], velocity(at_rest, c)[node.at], 1e-12);
    NEAR(latest(moving, TAU_WALL), latest(at_rest, TAU_WALL), 1e-13);
    solver_free(at_rest);
    solver_free(moving);
}

TEST(frame_changes_no_plane_flow) {
    check_plane_flow("poly");
    check_plane_flow("enwm");
    check_plane_flow("sswm");
    check_plane_flow("balanced");
}
