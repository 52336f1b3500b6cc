/* The lessons on one wall element: its rules, the fit and the integrals of ψ, the bubble, and the
 * four terms in three dimensions. */
#include "sem1d/lessons.h"

#include <math.h>
#include <stddef.h>

/* ---- Errors ---- */

double worse_error(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

double largest_difference(int n, const double *a, const double *b) {
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = worse_error(largest, fabs(a[i] - b[i]));
    return largest;
}

/* ---- A quadrature rule ---- */

static double error_in_power(const RuleLesson *rule, int k) {
    const double exact = k % 2 ? 0 : 2.0 / (k + 1);
    double sum = 0;
    for (int i = 0; i < rule->points; i++)
        sum += rule->weight[i] * pow(rule->node[i], k);
    return fabs(sum - exact);
}

RuleLesson rule_lesson(bool lobatto, int points) {
    RuleLesson rule = {.points = points};
    if (lobatto)
        enwm_gll(points, rule.node, rule.weight);
    else
        enwm_gauss(points, rule.node, rule.weight);

    const int degree = lobatto ? 2 * points - 3 : 2 * points - 1;
    double error = 0;
    for (int k = 0; k <= degree; k++)
        error = worse_error(error, error_in_power(&rule, k));
    rule.passed = error < 1e-13;
    return rule;
}

/* ---- The friction velocity ---- */

/* The root of the tour's example, found in 40-digit arithmetic. */
static double known_root(const enwm_law *law, double u, double y, double nu) {
    const bool example = law->u_plus == enwm_reichardt && u == 0.92 && y == 0.2 && nu == 1e-4;
    return example ? 0.053827591104330635 : (double)NAN;
}

UtauLesson utau_lesson(const enwm_law *law, double u, double y, double nu) {
    UtauLesson lesson = {.known = known_root(law, u, y, nu)};
    lesson.status = enwm_trace_u_tau(law, u, y, nu, &lesson.fit, lesson.iterate);
    lesson.passed = fabs(lesson.fit.u_tau / lesson.known - 1) < 1e-13;
    return lesson;
}

/* ---- The integrals of ψ ---- */

enum { OWN_POINTS = 0, FINEST_PANEL = 25 }; /* Gauss points a panel; 0 takes the rule's default */

typedef struct {
    int points;
    double mass[ENWM_MAX_ORDER + 1], viscous[ENWM_MAX_ORDER + 1];
} Integrals;

/* The integrals of the tour's example, found in 40-digit arithmetic. */
enum { KNOWN_ORDER = 5, KNOWN_H_PLUS = 400 };
static const Integrals KNOWN = {
    .mass = {75.26413346070396, 1097.0628548947682, 1988.3228483026828, 2119.6598915988857,
             1515.6823645606864, 268.00100389394561},
    .viscous = {-0.43123662094269882, 0.48679984341085347, -0.10765576381655172,
                0.068552905451259735, -0.036859387378787425, 0.020399023275924768},
};

static Integrals integrate(const enwm_law *law, int order, double h_plus, enwm_rule rule,
                           int points) {
    const double nu = 1, u_tau = 1;
    enwm_element element;
    enwm_element_init(&element, law, order, h_plus, nu, rule, points);
    Integrals result = {.points = element.points};
    enwm_integrals(&element, u_tau, result.mass, result.viscous);
    return result;
}

static double relative_error(int order, const double *value, const double *truth) {
    double size = 0;
    for (int j = 0; j <= order; j++)
        size = fmax(size, fabs(truth[j]));
    return largest_difference(order + 1, value, truth) / size;
}

static RuleErrors rule_errors(const enwm_law *law, int order, double h_plus, enwm_rule rule,
                              const int points[RULE_SIZES]) {
    const Integrals truth = integrate(law, order, h_plus, ENWM_RULE_GRADED, FINEST_PANEL);
    RuleErrors errors;
    for (int k = 0; k < RULE_SIZES; k++) {
        const Integrals trial = integrate(law, order, h_plus, rule, points[k]);
        errors.points[k] = trial.points;
        errors.mass_error[k] = relative_error(order, trial.mass, truth.mass);
        errors.viscous_error[k] = relative_error(order, trial.viscous, truth.viscous);
    }
    return errors;
}

static double known_error(const enwm_law *law, int order, double h_plus) {
    if (law->u_plus != enwm_reichardt || order != KNOWN_ORDER || h_plus != KNOWN_H_PLUS)
        return NAN;
    const Integrals graded = integrate(law, order, h_plus, ENWM_RULE_GRADED, OWN_POINTS);
    return worse_error(relative_error(order, graded.mass, KNOWN.mass),
                       relative_error(order, graded.viscous, KNOWN.viscous));
}

QuadratureLesson quadrature_lesson(const enwm_law *law, int order, double h_plus) {
    const int single_points[RULE_SIZES] = {OWN_POINTS, 32, 64, 128, 256};
    const int graded_points[RULE_SIZES] = {2, 4, 8, 12, OWN_POINTS};
    QuadratureLesson lesson = {.order = order, .h_plus = h_plus};
    lesson.single = rule_errors(law, order, h_plus, ENWM_RULE_PAPER, single_points);
    lesson.graded = rule_errors(law, order, h_plus, ENWM_RULE_GRADED, graded_points);
    lesson.known_error = known_error(law, order, h_plus);
    lesson.passed = lesson.known_error < 1e-12;
    return lesson;
}

/* ---- The bubble ---- */

BubbleLesson bubble_lesson(const enwm_law *law, int order, double h_plus) {
    const double nu = 1, u_tau = 1;
    enwm_element element;
    enwm_element_init(&element, law, order, h_plus, nu, ENWM_RULE_PAPER, 0);

    BubbleLesson lesson = {.order = order, .h_plus = h_plus};
    double slope;
    for (int j = 0; j <= order; j++) {
        lesson.node[j] = element.node[j];
        lesson.psi_at_node[j] = enwm_psi(&element, u_tau, element.node[j], &slope);
    }
    for (int row = 0; row < ROWS_1D; row++) {
        const double part = (double)row / (ROWS_1D - 1);
        const double y = h_plus * part * part; /* rows crowd towards the wall */
        double phi[MAX_LOCAL_1D];
        enwm_interpolation_matrix(order + 1, element.node, 1, &y, phi);
        lesson.y_plus[row] = y;
        lesson.psi[row] = enwm_psi(&element, u_tau, y, &slope);
        for (int j = 0; j <= order; j++)
            lesson.I_psi[row] += phi[j] * lesson.psi_at_node[j];
        lesson.b[row] = lesson.psi[row] - lesson.I_psi[row];
    }
    return lesson;
}

/* ---- The four terms on a hexahedron ---- */

/* The element's height and u_τ vary along the wall, around these values. */
static const double HEX_HEIGHT = 0.2, HEX_U_TAU = 0.05;

/* A box that is sheared and tapered, on a wall that is bent and twisted. */
static void curved_map(double xi, double eta, double zeta, double x[3]) {
    const double y = HEX_HEIGHT * (1 + eta) / 2;
    x[0] = 0.3 * xi + 0.25 * y;
    x[1] = y * (1 + 0.1 * xi) + 0.02 * xi * xi + 0.01 * xi * zeta;
    x[2] = 0.15 * zeta * (1 - 0.5 * y) + 0.01 * xi;
}

/* A smooth vector of length about 1, which varies and turns along the wall. */
static void swirl(double xi, double zeta, double u[3]) {
    u[0] = 1 + 0.1 * sin(xi + 2 * zeta);
    u[1] = 0.1 * cos(2 * xi - zeta);
    u[2] = 0.2 * cos(xi + zeta);
}

void hex_lesson(HexLesson *lesson, const enwm_law *law, int order, double h_plus, enwm_rule rule) {
    const int n = order + 1;
    double gll[MAX_LOCAL_1D] = {0}, weight[MAX_LOCAL_1D], slope;
    enwm_gll(n, gll, weight);
    const double top_speed = HEX_U_TAU * law->u_plus(h_plus, &slope);
    double u[3 * HEX_NODES]; /* the velocity to which ψ is fitted */
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n; k++)
            for (int i = 0; i < n; i++) {
                const int first = 3 * ((j * n + k) * n + i);
                double mean[3], fluctuation[3];
                curved_map(gll[i], gll[j], gll[k], &lesson->x[first]);
                swirl(gll[i], gll[k], mean);
                swirl(gll[k] + gll[j], 2 * gll[i], fluctuation);
                for (int c = 0; c < 3; c++) {
                    u[first + c] = top_speed * mean[c];
                    lesson->u_p[first + c] = 0.1 * top_speed * (1 + gll[j]) * fluctuation[c];
                }
            }

    const double nu = HEX_HEIGHT * HEX_U_TAU / h_plus;
    lesson->settings = (enwm_hex){.law = law, .order = order, .nu = nu, .rule = rule};
    enwm_hex hex = lesson->settings;
    hex.x = lesson->x;
    hex.friction = lesson->friction;
    lesson->status = enwm_hex_fit(&hex, u, lesson->friction);
    if (lesson->status == ENWM_OK)
        lesson->status =
            enwm_hex_terms(&hex, lesson->u_p, lesson->M, lesson->V, lesson->C, lesson->D);
    hex.laplacian = 1;
    if (lesson->status == ENWM_OK)
        lesson->status = enwm_hex_terms(&hex, NULL, NULL, lesson->L, NULL, NULL);
}
