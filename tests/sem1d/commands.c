/* What the commands of sem1d rest on: errors, laws with a user's constants, and Cess's flow. */
#include "sem1d/commands.h"
#include "tests/support/check.h"

#include <math.h>

TEST(errors_in_1d_let_no_nan_pass) {
    const double zeros[] = {0, 0, 0};
    for (int at = 0; at < 3; at++) {
        double values[] = {1, -3, 2};
        NEAR(largest_difference(3, values, zeros), 3, 0);
        values[at] = NAN;
        CHECK(isnan(largest_difference(3, values, zeros)));
    }
}

/* sem1d states the library's constants, and has formulas of its own for any others. */
TEST(law_with_constants_tends_to_the_librarys) {
    for (int number = 0; number < 2; number++) {
        const enwm_law *library = enwm_law_at(number);
        CHECK(choose_law(number, NAN, NAN)->u_plus == library->u_plus);
        const enwm_law *own = choose_law(number, nextafter(0.41, 1), NAN);
        CHECK(own->u_plus != library->u_plus);
        for (int trial = 0; trial < 100; trial++) {
            const double y_plus = pow(10, random_between(-6, 8));
            double slope, own_slope;
            NEAR(own->u_plus(y_plus, &own_slope) / library->u_plus(y_plus, &slope), 1, 1e-14);
            NEAR(own_slope / slope, 1, 1e-12);
        }
    }
}

/* choose_law() also ends the program if the law breaks the library's rules. */
TEST(spaldings_law_is_inverted_for_any_constants) {
    for (int trial = 0; trial < 50; trial++) {
        const double kappa = random_between(0.1, 1), B = random_between(0, 20);
        const double u = random_between(0.01, 60), a = kappa * u;
        const double y = u + exp(-kappa * B) * (expm1(a) - a - a * a / 2 - a * a * a / 6);
        double slope;
        NEAR(choose_law(1, kappa, B)->u_plus(y, &slope) / u, 1, 1e-14);
    }
}

/* At a low Re_τ there is no eddy viscosity, and U⁺ = Re_τ (y − y²/2). */
TEST(cess_flow_becomes_poiseuille_flow) {
    const double re_tau = 0.01;
    NEAR(cess_eddy_ratio(0.3, 0), 0, 0);
    NEAR(cess_u_plus(0.4, re_tau) / re_tau, 0.32, 1e-12);
    NEAR(cess_bulk_plus(re_tau) / re_tau, 1.0 / 3, 1e-12);
}
