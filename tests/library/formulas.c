/* The rules, the matrices and the 1D element against mathematics, and against tables computed
 * elsewhere. */
#include "enwm.h"
#include "tests/library/tables.h"
#include "tests/support/check.h"

#include <math.h>
#include <stddef.h>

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
