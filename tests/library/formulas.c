/* enwm.h against mathematics and against tables computed elsewhere. */
#include "enwm.h"
#include "tests/library/tables.h"
#include "tests/support/check.h"

#include <float.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

TEST(rules_are_exact_to_their_degree) {
    double x[ENWM_MAX_POINTS], w[ENWM_MAX_POINTS];
    for (int lobatto = 0; lobatto < 2; lobatto++)
        for (int n = 1 + lobatto; n <= ENWM_MAX_POINTS; n++) {
            CHECK((lobatto ? enwm_gll : enwm_gauss)(n, x, w) == ENWM_OK);
            const int degree = 2 * n - 1 - 2 * lobatto;
            double sum[2 * ENWM_MAX_POINTS + 1] = {0};
            for (int i = 0; i < n; i++) {
                CHECK(i == 0 || x[i] > x[i - 1]);
                double term = w[i];
                for (int k = 0; k <= degree + 1; k++) {
                    sum[k] += term;
                    term *= x[i];
                }
            }
            for (int k = 0; k <= degree; k++)
                NEAR(sum[k], k % 2 ? 0 : 2.0 / (k + 1), 1e-13);
            if (n < 12)
                CHECK(fabs(sum[degree + 1] - 2.0 / (degree + 2)) > 1e-8);
        }
}

TEST(rules_match_the_table) {
    double x[ENWM_MAX_POINTS], w[ENWM_MAX_POINTS];
    for (int k = 0; k < COUNT(RULES); k++) {
        (RULES[k].lobatto ? enwm_gll : enwm_gauss)(RULES[k].points, x, w);
        NEAR(x[RULES[k].index], RULES[k].node, 3e-16);
        NEAR(w[RULES[k].index], RULES[k].weight, 1e-15);
    }
}

TEST(matrices_are_exact_on_polynomials) {
    enum { M = 5, MAX = ENWM_MAX_ORDER + 1 };
    for (int n = 2; n <= MAX; n++) {
        double nodes[MAX], w[MAX], J[M * MAX], D[M * MAX];
        enwm_gll(n, nodes, w);
        const double points[M] = {-1, nodes[n / 2], random_between(-1, 1), 0.3, 1};
        enwm_interpolation_matrix(n, nodes, M, points, J);
        enwm_derivative_matrix(n, nodes, M, points, D);
        for (int q = 0; q < M; q++)
            for (int k = 0; k < n; k++) {
                double value = 0, slope = 0;
                for (int j = 0; j < n; j++) {
                    value += J[q * n + j] * pow(nodes[j], k);
                    slope += D[q * n + j] * pow(nodes[j], k);
                }
                NEAR(value, pow(points[q], k), 1e-14);
                NEAR(slope, k ? k * pow(points[q], k - 1) : 0, 1e-12);
            }
    }
    NEAR(enwm_legendre(3, 0.5), -0.4375, 1e-16);
    CHECK(enwm_dealiased_points(5) == 9 && enwm_dealiased_points(6) == 11);
}

TEST(time_weights_are_exact_on_polynomials) {
    for (int trial = 0; trial < 60; trial++) {
        const int k = 1 + trial % 3;
        const double dt[] = {random_between(0.5, 2), random_between(0.5, 2),
                             random_between(0.5, 2)};
        const double t[] = {1, 1 - dt[0], 1 - dt[0] - dt[1], 1 - dt[0] - dt[1] - dt[2]};
        double beta[4], alpha[4];
        CHECK(enwm_bdf_ext(k, dt, beta, alpha) == ENWM_OK && alpha[0] == 0);
        for (int power = 0; power <= k; power++) {
            double slope = 0, value = 0;
            for (int j = 0; j <= k; j++) {
                slope += beta[j] * pow(t[j], power) / dt[0];
                value += alpha[j] * pow(t[j], power);
            }
            NEAR(slope, power, 1e-12);
            if (power < k)
                NEAR(value, 1, 1e-12);
        }
    }
}

/* du⁺/dy⁺ at the wall. Luchini's is his formula differentiated by hand. */
static double wall_slope(int law) {
    if (enwm_law_at(law)->u_plus != enwm_luchini)
        return 1;
    return 1 / (0.392 * 3.109) + 7.3736 * (0.03385 + 0.05736) - 0.4930;
}

/* The table is the formula of enwm.h in 80-digit arithmetic. Far out it is his logarithmic law. */
TEST(luchini_keeps_its_digits_at_every_height) {
    const struct {
        double y_plus, u_plus;
    } table[] = {{1e-20, 1.0000736880885383e-20}, {1e-6, 1.0000736639767065e-06},
                 {0.1, 0.099784591324743252},     {1, 0.98908671403479731},
                 {5, 4.8324306714833583},         {12, 9.4203498997073112},
                 {30, 13.404790989173337},        {100, 16.360568019729257},
                 {1000, 22.109718175915301}};
    double slope;
    CHECK(enwm_law_at(2)->u_plus == enwm_luchini && strcmp(enwm_law_at(2)->name, "luchini") == 0);
    for (int k = 0; k < COUNT(table); k++)
        NEAR(enwm_luchini(table[k].y_plus, &slope) / table[k].u_plus, 1, 1e-15);
    for (int power = 6; power <= 308; power++) {
        const double y_plus = pow(10, power);
        NEAR(enwm_luchini(y_plus, &slope), log(y_plus) / 0.392 + 4.48, 1e-4);
        NEAR(slope * y_plus * 0.392, 1, 1e-5);
    }
}

TEST(laws_have_the_right_slopes) {
    for (int law = 0; enwm_law_at(law); law++) {
        double slope, unused;
        CHECK(enwm_law_at(law)->u_plus(0, &slope) == 0);
        NEAR(slope, wall_slope(law), 1e-15);
        for (int trial = 0; trial < 200; trial++) {
            const double y = pow(10, random_between(-8, 8)), h = 1e-5 * y;
            const double rise =
                enwm_law_at(law)->u_plus(y + h, &unused) - enwm_law_at(law)->u_plus(y - h, &unused);
            enwm_law_at(law)->u_plus(y, &slope);
            NEAR(rise / (2 * h) / slope, 1, 1e-8);
        }
    }
    CHECK(!enwm_law_at(-1));
}

TEST(fits_match_the_table) {
    for (int k = 0; k < COUNT(ROOTS); k++) {
        enwm_fit fit = {0};
        CHECK(enwm_fit_u_tau(enwm_law_at(ROOTS[k].law), ROOTS[k].u, ROOTS[k].y, ROOTS[k].nu,
                             &fit) == ENWM_OK);
        NEAR(fit.u_tau / ROOTS[k].u_tau, 1, 1e-13);
    }
}

TEST(fits_invert_the_law_and_rise_with_speed) {
    for (int trial = 0; trial < 10000; trial++) {
        const enwm_law *law = enwm_law_at(trial % 3);
        const double y_plus = pow(10, random_between(-10, 7)),
                     u_tau = pow(10, random_between(-4, 2));
        const double nu = pow(10, random_between(-7, 0)), y = y_plus * nu / u_tau;
        double slope;
        const double u = u_tau * law->u_plus(y_plus, &slope);
        enwm_fit fit = {0}, faster = {0};
        enwm_fit_u_tau(law, u, y, nu, &fit);
        enwm_fit_u_tau(law, u * (1 + 1e-9), y, nu, &faster);
        NEAR(fit.u_tau / u_tau, 1, 1e-12);
        NEAR(fit.y_plus / y_plus, 1, 1e-12);
        CHECK(faster.u_tau > fit.u_tau && fit.iterations <= 8);
    }
}

/* Each iterate has its own y⁺ and residual, and the residual falls as Newton's does: squared. */
TEST(traced_fits_show_newtons_iterates) {
    const double u = 0.5, y = 0.02, nu = 1e-4;
    for (int law = 0; enwm_law_at(law); law++) {
        enwm_fit fit = {0}, iterate[ENWM_MAX_ITERATIONS] = {0};
        CHECK(enwm_trace_u_tau(enwm_law_at(law), u, y, nu, &fit, iterate) == ENWM_OK);
        CHECK(fit.iterations >= 3);
        for (int k = 0; k < fit.iterations; k++) {
            double slope;
            const double u_plus = enwm_law_at(law)->u_plus(iterate[k].y_plus, &slope);
            CHECK(iterate[k].iterations == k + 1);
            NEAR(iterate[k].y_plus, y * iterate[k].u_tau / nu, 1e-13);
            NEAR(iterate[k].residual, log(iterate[k].u_tau * u_plus / u), 1e-14);
            if (k > 0)
                NEAR(iterate[k].residual, 0, pow(iterate[k - 1].residual, 2) + 1e-14);
            if (k == fit.iterations - 1)
                NEAR(iterate[k].u_tau / fit.u_tau, 1, 1e-13);
        }
    }
}

TEST(fits_take_any_finite_speed) {
    for (int law = 0; enwm_law_at(law); law++) {
        enwm_fit fit = {.u_tau = 1};
        CHECK(enwm_fit_u_tau(enwm_law_at(law), 0, 0.2, 1e-4, &fit) == ENWM_OK && fit.u_tau == 0);
        for (int power = -1074; power <= 1024; power++) {
            const double last = fit.u_tau, u = power < 1024 ? ldexp(1, power) : DBL_MAX;
            CHECK(enwm_fit_u_tau(enwm_law_at(law), u, 0.2, 1e-4, &fit) == ENWM_OK &&
                  fit.u_tau > last);
            if (power < -100)
                NEAR(fit.u_tau / (sqrt(u) * sqrt(1e-4 / 0.2 / wall_slope(law))), 1, 1e-12);
        }
    }
}

TEST(bad_arguments_are_refused) {
    const double bad[] = {-1, HUGE_VAL, -HUGE_VAL, NAN};
    const enwm_law *law = enwm_law_at(0);
    enwm_fit fit;
    enwm_element e;
    double x[4], w[4];
    for (int k = 0; k < COUNT(bad); k++) {
        CHECK(enwm_fit_u_tau(law, bad[k], 1, 1, &fit) == ENWM_BAD_ARGUMENT);
        CHECK(enwm_fit_u_tau(law, 1, bad[k], 1, &fit) == ENWM_BAD_ARGUMENT);
        CHECK(enwm_fit_u_tau(law, 1, 1, bad[k], &fit) == ENWM_BAD_ARGUMENT);
        CHECK(enwm_bdf_ext(1, &bad[k], x, w) == ENWM_BAD_ARGUMENT);
        CHECK(enwm_element_init(&e, law, 5, bad[k], 1, ENWM_RULE_PAPER, 0) == ENWM_BAD_ARGUMENT);
    }
    CHECK(enwm_fit_u_tau(NULL, 1, 1, 1, &fit) == ENWM_BAD_ARGUMENT);
    CHECK(enwm_fit_u_tau(law, 1e300, 1e-300, 1e300, &fit) == ENWM_NO_SOLUTION);
    CHECK(enwm_gauss(0, x, w) && enwm_gll(1, x, w) && enwm_gauss(257, x, w) && enwm_gll(257, x, w));
    CHECK(enwm_bdf_ext(0, x, x, w) && enwm_bdf_ext(4, x, x, w));
    CHECK(enwm_element_init(&e, law, 5, 1, 1, ENWM_RULE_PAPER, -1) == ENWM_BAD_ARGUMENT);
    CHECK(enwm_element_init(&e, law, 13, 1, 1, ENWM_RULE_PAPER, 0) == ENWM_BAD_ARGUMENT);
    CHECK(enwm_element_init(&e, law, 5, 1, 1, ENWM_RULE_GRADED, 26) == ENWM_BAD_ARGUMENT);
}

/* In outer units, where M_ψ = ν × its value in wall units and V_ψ = u_τ² × its value. */
TEST(graded_integrals_match_the_table) {
    const double u_tau = 0.05, nu = 1e-4;
    for (int k = 0; k < COUNT(INTEGRALS); k++) {
        enwm_element e;
        double mass[ENWM_MAX_ORDER + 1], viscous[ENWM_MAX_ORDER + 1];
        enwm_element_init(&e, enwm_law_at(0), INTEGRALS[k].order, INTEGRALS[k].h_plus * nu / u_tau,
                          nu, ENWM_RULE_GRADED, 0);
        enwm_integrals(&e, u_tau, mass, viscous);
        NEAR(mass[INTEGRALS[k].j] / nu / INTEGRALS[k].mass, 1, 1e-12);
        NEAR(viscous[INTEGRALS[k].j] / (u_tau * u_tau) / INTEGRALS[k].viscous, 1, 1e-12);
    }
}
