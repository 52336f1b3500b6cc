/* make verify: the classical tests at full size, with their figures. */
#include "tests/support/flows.h"

#include <stdio.h>

static void convergence_in_space(void) {
    double last = HUGE_VAL;
    for (int order = 4; order <= 12; order += 2) {
        const Manufactured run = {
            .order = order, .bdf = 3, .dt = 5e-4, .end = 0.05, .stretch = 0.8};
        const double error = manufactured_error(run);
        printf("     P = %2d: error %.2e\n", order, error);
        CHECK(error < last / 8);
        last = error;
    }
    CHECK(last < 1e-7);
}

static void check_order_in_time(int bdf, bool varying) {
    Manufactured run = {.order = 12, .bdf = bdf, .dt = 0.01, .end = 0.4, .varying = varying};
    double error[3];
    for (int halvings = 0; halvings < 3; halvings++) {
        error[halvings] = manufactured_error(run);
        run.dt /= 2;
    }
    const double coarse_order = log2(error[0] / error[1]);
    const double fine_order = log2(error[1] / error[2]);
    printf("     BDF%d, %s step: errors %.2e %.2e %.2e, orders %.2f %.2f\n", bdf,
           varying ? "varying" : "fixed", error[0], error[1], error[2], coarse_order, fine_order);
    NEAR(coarse_order, bdf, 0.2);
    NEAR(fine_order, bdf, 0.2);
}

static void convergence_in_time(void) {
    for (int bdf = 1; bdf <= 3; bdf++)
        check_order_in_time(bdf, false);
    for (int bdf = 1; bdf <= 3; bdf++)
        check_order_in_time(bdf, true);
}

static void steep_manufactured_solution(void) {
    for (int order = 4; order <= 6; order++) {
        const SteepErrors plain = steep_errors(4, 3, order, false, 2);
        const SteepErrors enriched = steep_errors(4, 3, order, true, 2);
        printf(
            "     P = %d: velocity %.2e plain, %.2e enriched; wall stress %.2e plain, %.2e enriched\n",
            order, plain.velocity, enriched.velocity, plain.stress, enriched.stress);
        CHECK(enriched.velocity < plain.velocity / 5);
        CHECK(enriched.stress < plain.stress / 5);
    }
}

static void orr_sommerfeld_mode(void) {
    const Eigenvalue omega = orr_sommerfeld(3, 10, 9, 0.02, 250);
    printf("     frequency %.9f, growth rate %.9f\n", omega.frequency, omega.growth);
    NEAR(omega.frequency / 0.2498915356, 1, 1e-5);
    NEAR(omega.growth / 0.002234975649, 1, 1e-3);
}

/* Against the 512³ spectral solution of the International Workshop on High-Order CFD Methods. */
static void taylor_green_vortex(void) {
    const struct {
        int time;
        double energy;
        double dissipation;
    } quoted[] = {{3, 0.123023878593, 0.001126516665},
                  {5, 0.118435751357, 0.004127097335},
                  {7, 0.107024732124, 0.00736477023}};
    const Decay decay = taylor_green(16, 8, 10);
    for (int k = 0; k < 3; k++) {
        const int t = quoted[k].time;
        printf("     t = %d: energy %.6f, -dE/dt %.6f\n", t, decay.energy[t], decay.dissipation[t]);
        NEAR(decay.energy[t] / quoted[k].energy, 1, 0.01);
        NEAR(decay.dissipation[t] / quoted[k].dissipation, 1, 0.05);
    }
    printf("     peak %.6f at t = %.2f\n", decay.peak, decay.peak_time);
    NEAR(decay.peak / 0.012857528187, 1, 0.05);
    NEAR(decay.peak_time, 8.97, 0.5);
}

static void laminar_start_up(void) {
    const double error = start_up_error(10, 5e-5);
    printf("     error %.2e\n", error);
    CHECK(error < 1e-8);
}

int main(void) {
    RUN(convergence_in_space);
    RUN(convergence_in_time);
    RUN(steep_manufactured_solution);
    RUN(orr_sommerfeld_mode);
    RUN(laminar_start_up);
    RUN(taylor_green_vortex);
    return finish_tests();
}
