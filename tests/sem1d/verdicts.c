/* The short lessons: their mathematics, and that their verdicts can fail. */
#include "sem1d/lessons.h"
#include "tests/support/check.h"

#include <math.h>

TEST(lesson_errors_let_no_nan_pass) {
    const double zeros[] = {0, 0, 0};
    for (int at = 0; at < 3; at++) {
        double values[] = {1, -3, 2};
        NEAR(largest_difference(3, values, zeros), 3, 0);
        values[at] = NAN;
        CHECK(isnan(largest_difference(3, values, zeros)));
    }
}

TEST(lessons_pass_only_against_a_known_value) {
    const enwm_law *reichardt = enwm_law_at(0), *spalding = enwm_law_at(1);
    CHECK(utau_lesson(reichardt, 0.92, 0.2, 1e-4).passed);
    CHECK(!utau_lesson(reichardt, 0.93, 0.2, 1e-4).passed);
    CHECK(!utau_lesson(spalding, 0.92, 0.2, 1e-4).passed);
    CHECK(quadrature_lesson(reichardt, 5, 400).passed);
    CHECK(!quadrature_lesson(reichardt, 6, 400).passed);
    CHECK(!quadrature_lesson(spalding, 5, 400).passed);
}

/* At a low Re_τ there is no eddy viscosity, and U⁺ = Re_τ (y − y²/2). */
TEST(cess_flow_becomes_poiseuille_flow) {
    const double re_tau = 0.01;
    NEAR(cess_eddy_ratio(0.3, 0), 0, 0);
    NEAR(cess_u_plus(0.4, re_tau) / re_tau, 0.32, 1e-12);
    NEAR(cess_bulk_plus(re_tau) / re_tau, 1.0 / 3, 1e-12);
}

/* A mesh that resolves the wall needs no ψ, and is not spoilt by one. */
TEST(resolved_layer_is_exact_with_and_without_psi) {
    const LayerLesson lesson = layer_lesson(enwm_law_at(0), 50, 6, 10);
    CHECK(lesson.fits > 0);
    NEAR(lesson.plain.error, 0, 1e-5);
    NEAR(lesson.enriched.error, 0, 1e-5);
    NEAR(lesson.enriched.stress[0], 1, 1e-3);
}

/* With P = 2 the interpolant is the parabola through 0, ψ(h/2) and ψ(h). */
TEST(bubble_is_the_law_less_its_interpolant) {
    const double h = 100;
    const BubbleLesson lesson = bubble_lesson(enwm_law_at(0), 2, h);
    double slope;
    const double middle = enwm_reichardt(h / 2, &slope), top = enwm_reichardt(h, &slope);
    for (int row = 0; row < ROWS_1D; row++) {
        const double x = lesson.y_plus[row] / h;
        const double parabola = 4 * x * (1 - x) * middle + x * (2 * x - 1) * top;
        NEAR(lesson.b[row], enwm_reichardt(x * h, &slope) - parabola, 1e-13);
    }
}
