/* Flows with exact solutions: short versions of `make verify`. */
#include "tests/support/flows.h"

TEST(poiseuille_flow_is_kept) {
    for (int P = 2; P <= 8; P += 3) {
        Case setup = plain_case(3, P == 5 ? 1 : 5, 2, P);
        setup.init = LAMINAR;
        setup.forcing = FLOW_RATE;
        setup.mesh.stretch = 1.4;
        setup.cfl = 0.55;
        setup.nu = 1e-4;
        Solver *s = started(setup, 0);
        step_until(s, 10);
        NEAR(latest(s, TAU_WALL) / (3 * setup.nu), 1, 1e-8);
        NEAR(latest(s, TAU_FORCE) / (3 * setup.nu), 1, 1e-8);
        NEAR(latest(s, CROSS_FLOW), 0, 1e-18);
        solver_free(s);
    }
}

TEST(manufactured_flow_converges_in_space) {
    double last = HUGE_VAL;
    for (int order = 4; order <= 8; order += 2) {
        const Manufactured run = {
            .order = order, .bdf = 3, .dt = 2e-3, .end = 0.02, .stretch = 0.8};
        const double error = manufactured_error(run);
        CHECK(error < last / 8);
        last = error;
    }
}

TEST(manufactured_flow_converges_in_time) {
    for (int bdf = 1; bdf <= 3; bdf++) {
        Manufactured run = {.order = 10, .bdf = bdf, .dt = 0.02, .end = 0.4, .varying = true};
        const double coarse = manufactured_error(run);
        run.dt /= 2;
        const double fine = manufactured_error(run);
        NEAR(log2(coarse / fine), bdf, 0.2);
    }
}

TEST(orr_sommerfeld_wave_grows) {
    const Eigenvalue omega = orr_sommerfeld(2, 10, 5, 0.1, 100);
    NEAR(omega.frequency / 0.2498915356, 1, 1e-3);
    NEAR(omega.growth / 0.002234975649, 1, 0.02);
}

TEST(taylor_green_vortex_starts_right) {
    const Decay decay = taylor_green(6, 6, 3);
    NEAR(decay.energy[0], 0.125, 1e-12);
    NEAR(decay.energy[3] / 0.123023878593, 1, 2e-3);
}

TEST(laminar_flow_starts_up) {
    CHECK(start_up_error(8, 1e-3) < 1e-5);
}
