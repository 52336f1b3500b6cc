/* The laws of the wall, their check and their fit. */
#include "enwm.h"
#include "tests/library/tables.h"
#include "tests/support/check.h"

#include <stdio.h>

#include <float.h>
#include <math.h>
#include <string.h>

static const double KAPPA = 0.41;
enum { SMOOTH_LAWS = 3 }; /* the library's first three have no kink */

/* ---- Any correct law ---- */

/* Werner and Wengle's, with their rounded 11.81. Its two pieces miss each other by 2e-5. */
static double werner_wengle(double y_plus, double *slope) {
    if (y_plus < 11.81) {
        *slope = 1;
        return y_plus;
    }
    const double u_plus = 8.3 * pow(y_plus, 1.0 / 7);
    *slope = u_plus / (7 * y_plus);
    return u_plus;
}

/* The constant makes the two pieces meet at y⁺ = 11. */
static double linear_log(double y_plus, double *slope) {
    *slope = y_plus < 11 ? 1 : 1 / (KAPPA * y_plus);
    return y_plus < 11 ? y_plus : 11 + log(y_plus / 11) / KAPPA;
}

static const enwm_law KINKED[] = {{"werner-wengle", werner_wengle}, {"linear-log", linear_log}};

/* Those two, and then all of the library's. NULL past the last. */
static const enwm_law *any_law(int index) {
    return index < COUNT(KINKED) ? &KINKED[index] : enwm_law_at(index - COUNT(KINKED));
}

TEST(laws_pass_their_check) {
    for (int law = 0; any_law(law); law++) {
        const char *fault = enwm_law_fault(any_law(law));
        if (fault)
            printf("the law '%s' %s\n", any_law(law)->name, fault);
        CHECK(!fault);
    }
    CHECK(!enwm_law_at(-1));
    CHECK(enwm_general_fault(&(enwm_general_law){.data = "but no function"}, 1e-3));
}

TEST(fits_invert_the_law_and_rise_with_speed) {
    for (int law = 0; any_law(law); law++)
        for (int trial = 0; trial < 3000; trial++) {
            const double y_plus = pow(10, random_between(-10, 7));
            const double u_tau = pow(10, random_between(-4, 2));
            const double nu = pow(10, random_between(-7, 0)), y = y_plus * nu / u_tau;
            double slope;
            const double u = u_tau * any_law(law)->u_plus(y_plus, &slope);
            enwm_fit fit = {0}, faster = {0};
            enwm_fit_u_tau(any_law(law), u, y, nu, &fit);
            enwm_fit_u_tau(any_law(law), u * (1 + 1e-9), y, nu, &faster);
            NEAR(fit.u_tau / u_tau, 1, 1e-12);
            NEAR(fit.y_plus / y_plus, 1, 1e-12);
            CHECK(faster.u_tau > fit.u_tau);
            if (law >= COUNT(KINKED) && law < COUNT(KINKED) + SMOOTH_LAWS)
                CHECK(fit.iterations <= 8);
        }
}

TEST(fits_take_any_finite_speed) {
    for (int law = 0; any_law(law); law++) {
        double wall_slope;
        any_law(law)->u_plus(0, &wall_slope);
        enwm_fit fit = {.u_tau = 1};
        CHECK(enwm_fit_u_tau(any_law(law), 0, 0.2, 1e-4, &fit) == ENWM_OK && fit.u_tau == 0);
        for (int power = -1074; power <= 1024; power++) {
            const double last = fit.u_tau, u = power < 1024 ? ldexp(1, power) : DBL_MAX;
            CHECK(enwm_fit_u_tau(any_law(law), u, 0.2, 1e-4, &fit) == ENWM_OK && fit.u_tau > last);
            if (power < -100)
                NEAR(fit.u_tau / (sqrt(u) * sqrt(1e-4 / 0.2 / wall_slope)), 1, 1e-12);
        }
    }
}

/* Between the two pieces there is no root, and the fit must end at their joint. */
TEST(fit_crosses_a_small_jump) {
    const double joint = 11.81;
    double slope;
    const double above = werner_wengle(joint, &slope);
    CHECK(above > joint);
    for (int tenth = 1; tenth < 10; tenth++) {
        const double u = joint + (above - joint) * tenth / 10; /* with u_τ = ν = 1 */
        enwm_fit fit = {0};
        CHECK(enwm_fit_u_tau(&KINKED[0], u, joint, 1, &fit) == ENWM_OK);
        NEAR(fit.y_plus, joint, 1e-12);
        NEAR(fit.u_tau, 1, above / joint - 1);
    }
}

/* ---- Reichardt's, Spalding's and Luchini's ---- */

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
    enwm_luchini(0, &slope); /* his formula, differentiated by hand */
    NEAR(slope, 1 / (0.392 * 3.109) + 7.3736 * (0.03385 + 0.05736) - 0.4930, 1e-15);
    for (int k = 0; k < COUNT(table); k++)
        NEAR(enwm_luchini(table[k].y_plus, &slope) / table[k].u_plus, 1, 1e-15);
    for (int power = 6; power <= 308; power++) {
        const double y_plus = pow(10, power);
        NEAR(enwm_luchini(y_plus, &slope), log(y_plus) / 0.392 + 4.48, 1e-4);
        NEAR(slope * y_plus * 0.392, 1, 1e-5);
    }
}

TEST(smooth_laws_have_the_right_slopes) {
    for (int index = 0; index < SMOOTH_LAWS; index++) {
        const enwm_law *law = enwm_law_at(index);
        double slope, unused;
        CHECK(law->u_plus(0, &slope) == 0);
        if (law->u_plus != enwm_luchini)
            NEAR(slope, 1, 1e-15);
        for (int trial = 0; trial < 200; trial++) {
            const double y = pow(10, random_between(-8, 8)), h = 1e-5 * y;
            const double rise = law->u_plus(y + h, &unused) - law->u_plus(y - h, &unused);
            law->u_plus(y, &slope);
            NEAR(rise / (2 * h) / slope, 1, 1e-8);
        }
    }
}

TEST(fits_match_the_table) {
    for (int k = 0; k < COUNT(ROOTS); k++) {
        enwm_fit fit = {0};
        CHECK(enwm_fit_u_tau(enwm_law_at(ROOTS[k].law), ROOTS[k].u, ROOTS[k].y, ROOTS[k].nu,
                             &fit) == ENWM_OK);
        NEAR(fit.u_tau / ROOTS[k].u_tau, 1, 1e-13);
    }
}

/* Each iterate has its own y⁺ and residual, and the residual falls as Newton's does: squared. */
TEST(traced_fits_show_newtons_iterates) {
    const double u = 0.5, y = 0.02, nu = 1e-4;
    for (int law = 0; law < SMOOTH_LAWS; law++) {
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

/* ---- Laws with parameters, and rough walls ---- */

/* u⁺ = ln(1 + κy⁺)/κ */
static double logarithm(double y_plus, double wall_unit, const void *kappa, double *slope) {
    (void)wall_unit;
    const double k = *(const double *)kappa;
    *slope = 1 / (1 + k * y_plus);
    return log1p(k * y_plus) / k;
}

/* u⁺ = ln(1 + y/y₀)/κ, with a roughness length y₀. It sees the height, and no viscosity. */
static double fully_rough(double y_plus, double wall_unit, const void *y0, double *slope) {
    const double y0_plus = *(const double *)y0 / wall_unit;
    *slope = 1 / (KAPPA * (y0_plus + y_plus));
    return log1p(y_plus / y0_plus) / KAPPA;
}

TEST(laws_with_parameters_are_fitted) {
    for (int trial = 0; trial < 1000; trial++) {
        const double kappa = random_between(0.2, 0.6), y0 = pow(10, random_between(-6, 0));
        const double u_tau = pow(10, random_between(-4, 2)), nu = pow(10, random_between(-7, 0));
        const double y = random_between(0.01, 1);
        const enwm_general_law laws[] = {{.u_plus = logarithm, .data = &kappa},
                                         {.u_plus = fully_rough, .data = &y0}};
        const double speeds[] = {u_tau * log1p(kappa * y * u_tau / nu) / kappa,
                                 u_tau * log1p(y / y0) / KAPPA};
        for (int k = 0; k < COUNT(laws); k++) {
            double slope;
            enwm_fit fit = {0};
            NEAR(enwm_general_psi(&laws[k], u_tau, y, nu, &slope) / speeds[k], 1, 1e-14);
            CHECK(enwm_general_fit(&laws[k], speeds[k], y, nu, &fit) == ENWM_OK);
            NEAR(fit.u_tau / u_tau, 1, 1e-12);
            CHECK(fit.iterations <= 8);
            CHECK(enwm_general_psi(&laws[k], 0, y, nu, &slope) == 0 && slope == 0);
        }
    }
}

TEST(roughness_is_the_law_with_a_larger_viscosity) {
    for (int index = 0; any_law(index); index++)
        for (int trial = 0; trial < 1000; trial++) {
            const double k_s = pow(10, random_between(-6, 0)), y = pow(10, random_between(-4, 0));
            const double u_tau = pow(10, random_between(-4, 2));
            const double nu = pow(10, random_between(-7, 0)), larger = nu + 0.26 * k_s * u_tau;
            const enwm_general_law law = {.plain = any_law(index), .roughness = k_s};
            double slope, slope_plus;
            const double u = u_tau * law.plain->u_plus(y * u_tau / larger, &slope_plus);
            NEAR(enwm_general_psi(&law, u_tau, y, nu, &slope) / u, 1, 1e-14);
            NEAR(enwm_rough_viscosity(&law, u_tau, nu) * slope / (u_tau * u_tau), slope_plus,
                 1e-14);
            enwm_fit fit = {0};
            CHECK(enwm_general_fit(&law, u, y, nu, &fit) == ENWM_OK);
            NEAR(fit.u_tau / u_tau, 1, 1e-12);
            NEAR(fit.y_plus / (y * u_tau / nu), 1, 1e-12);
        }
}

TEST(roughness_lowers_the_logarithm_as_colebrook_says) {
    const double kappa = 0.38, far = 1e12, k_plus = 300;
    double slope;
    enwm_general_law law = {.u_plus = logarithm, .data = &kappa};
    const double smooth = enwm_general_psi(&law, 1, far, 1, &slope);
    law.roughness = k_plus;
    NEAR(smooth - enwm_general_psi(&law, 1, far, 1, &slope), log1p(0.26 * k_plus) / kappa, 1e-8);
}

/* The wall unit that a law sees is lengthened with y⁺ shortened, so their product is the height. */
TEST(roughness_leaves_a_law_its_height) {
    const double y0 = 0.01;
    double slope;
    const enwm_general_law law = {.u_plus = fully_rough, .data = &y0, .roughness = 0.3};
    NEAR(enwm_general_psi(&law, 1, 0.2, 1e-4, &slope), log(21) / KAPPA, 1e-14);
}

/* ψ is that of a smooth wall with the larger viscosity, but V_ψ has ν itself in front. */
TEST(rough_integrals_are_those_of_a_larger_viscosity) {
    enum { P = 5 };
    const double u_tau = 0.05, h = 0.2, nu = 1e-4, larger = nu + 0.26 * 0.01 * u_tau;
    const enwm_general_law rough = {.roughness = 0.01};
    double mass[P + 1], viscous[P + 1], smooth_mass[P + 1], smooth_viscous[P + 1];
    enwm_element e;
    enwm_element_init(&e, enwm_law_at(1), P, h, nu, ENWM_RULE_GRADED, 0);
    enwm_general_integrals(&e, &rough, u_tau, mass, viscous);
    enwm_element_init(&e, enwm_law_at(0), P, h, larger, ENWM_RULE_GRADED, 0);
    enwm_integrals(&e, u_tau, smooth_mass, smooth_viscous);
    for (int j = 0; j <= P; j++) {
        NEAR(mass[j] / smooth_mass[j], 1, 1e-13);
        NEAR(viscous[j] / smooth_viscous[j], nu / larger, 1e-13);
    }
}

/* ---- Wrong laws ---- */

/* Reichardt's law, spoilt. */
typedef struct {
    double offset, steeper, slope_error, jump, fall;
    const char *words; /* of its fault */
} Mistake;

static double spoilt(double y_plus, double wall_unit, const void *data, double *slope) {
    (void)wall_unit;
    const Mistake *m = data;
    const double u_plus = m->offset + (1 + m->steeper) * enwm_reichardt(y_plus, slope);
    *slope *= 1 + m->steeper;
    if (y_plus < 100)
        return u_plus;
    *slope = (1 + m->slope_error) * *slope - m->fall;
    return u_plus + m->jump - m->fall * (y_plus - 100);
}

static bool says(const char *fault, const char *words) {
    return fault && strstr(fault, words);
}

static double half_as_steep(double y_plus, double *slope) {
    const double u_plus = enwm_reichardt(y_plus, slope);
    *slope /= 2;
    return u_plus / 2;
}

TEST(check_names_the_rule_that_a_law_breaks) {
    const Mistake mistakes[] = {
        {.offset = 1e-6, .words = "not zero"},
        {.steeper = 0.01, .words = "slope 1"},
        {.steeper = -0.5, .words = "slope 1"},
        {.slope_error = 0.01, .words = "not match"},
        {.jump = -0.1, .words = "jumps"},
        {.fall = 1e-5, .words = "not rise"},
        {.jump = (double)NAN, .words = "not finite"},
    };
    for (int k = 0; k < COUNT(mistakes); k++) {
        const enwm_general_law law = {.u_plus = spoilt, .data = &mistakes[k]};
        CHECK(says(enwm_general_fault(&law, 1e-3), mistakes[k].words));
    }
    CHECK(says(enwm_law_fault(&(enwm_law){"half", half_as_steep}), "slope 1"));
    CHECK(says(enwm_law_fault(&(enwm_law){"empty", NULL}), "no function"));
}

TEST(check_allows_the_wall_slope_of_a_rough_law) {
    const double y0 = 0.01;
    const enwm_general_law own = {.u_plus = fully_rough, .data = &y0};
    const enwm_general_law colebrook = {.roughness = 0.1};
    CHECK(!enwm_general_fault(&own, 1e-3));
    CHECK(!enwm_general_fault(&colebrook, 1e-3));
    CHECK(says(enwm_general_fault(&own, 0), "wall unit"));
}

TEST(fit_refuses_a_wrong_general_law) {
    const Mistake not_finite = {.offset = (double)NAN};
    const enwm_general_law bad[] = {{.roughness = -1},
                                    {.roughness = (double)NAN},
                                    {.roughness = HUGE_VAL},
                                    {.plain = enwm_law_at(0), .u_plus = logarithm}};
    enwm_fit fit = {.u_tau = 7};
    for (int k = 0; k < COUNT(bad); k++) {
        CHECK(enwm_general_fit(&bad[k], 1, 1, 1, &fit) == ENWM_BAD_ARGUMENT);
        CHECK(enwm_general_fault(&bad[k], 1) != NULL);
    }
    const enwm_general_law broken = {.u_plus = spoilt, .data = &not_finite};
    CHECK(enwm_general_fit(&broken, 1, 1, 1, &fit) == ENWM_NO_SOLUTION);
    CHECK(fit.u_tau == 7);
}

TEST(no_law_is_reichardts_to_every_function) {
    const double u_tau = 0.05, y = 0.2, nu = 1e-4;
    double slope;
    const double u = u_tau * enwm_reichardt(y * u_tau / nu, &slope);
    enwm_fit fit[3] = {{0}};
    CHECK(enwm_fit_u_tau(NULL, u, y, nu, &fit[0]) == ENWM_OK);
    CHECK(enwm_trace_u_tau(NULL, u, y, nu, &fit[1], NULL) == ENWM_OK);
    CHECK(enwm_general_fit(NULL, u, y, nu, &fit[2]) == ENWM_OK);
    for (int k = 0; k < COUNT(fit); k++)
        NEAR(fit[k].u_tau, u_tau, 1e-15);
    CHECK(!enwm_law_fault(NULL) && !enwm_general_fault(NULL, 1));
    NEAR(enwm_rough_viscosity(NULL, u_tau, nu), nu, 0);
    NEAR(enwm_general_psi(NULL, u_tau, y, nu, &slope), u, 1e-15);

    static enwm_element unnamed, named;
    double mass[2][2], viscous[2][2];
    CHECK(enwm_element_init(&unnamed, NULL, 1, y, nu, ENWM_RULE_PAPER, 0) == ENWM_OK);
    CHECK(enwm_element_init(&named, enwm_law_at(0), 1, y, nu, ENWM_RULE_PAPER, 0) == ENWM_OK);
    CHECK(unnamed.law.u_plus == enwm_reichardt);
    enwm_general_integrals(&unnamed, NULL, u_tau, mass[0], viscous[0]);
    enwm_integrals(&named, u_tau, mass[1], viscous[1]);
    NEAR(mass[0][1], mass[1][1], 0);
    NEAR(viscous[0][1], viscous[1][1], 0);
}
