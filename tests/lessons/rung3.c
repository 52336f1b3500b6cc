/* Rung 3 builds the law and the fit that rung 4 takes from the library. */
#include "enwm.h"
#include "tests/support/check.h"

int rung3_main(void);
#define main rung3_main
#include "lessons/3_enrich.c" /* NOLINT(bugprone-suspicious-include) */
#undef main

TEST(rung_3_has_the_librarys_law_and_fit) {
    const enwm_general_law reichardt = {0};
    for (int trial = 0; trial < 100; trial++) {
        const double u_tau = pow(10, random_between(-2, 2)), y = H * pow(10, random_between(-4, 0));
        double du;
        const double u = enwm_general_psi(&reichardt, u_tau, y, NU, &du);
        NEAR(psi(u_tau, y) / u, 1, 1e-10);
        NEAR(psi_slope(u_tau, y) / du, 1, 1e-13);

        const double u_top = pow(10, random_between(-2, 3));
        enwm_fit fit = {0};
        CHECK(enwm_fit_u_tau(enwm_law_at(0), u_top, H, NU, &fit) == ENWM_OK);
        NEAR(fit_psi(u_top) / fit.u_tau, 1, 1e-13);
    }
}
