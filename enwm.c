/* The method's building blocks. enwm.h says what each one guarantees. */
#include "enwm.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

static const double PI = 3.14159265358979323846;
static const double KAPPA = 0.41; /* von Kármán's constant in Reichardt's and Spalding's laws */

static bool positive(double x) {
    return x > 0 && isfinite(x);
}

/* ---- Polynomials ---- */

/* L_n and its slope, by Bonnet's recurrence and L′_{k+1} = x L′_k + (k + 1) L_k. */
static double legendre(int n, double x, double *slope) {
    double previous = 0; /* L_{k−1} */
    double value = 1;    /* L_k */
    *slope = 0;
    for (int k = 0; k < n; k++) {
        const double next = ((2 * k + 1) * x * value - k * previous) / (k + 1);
        *slope = x * *slope + (k + 1) * value;
        previous = value;
        value = next;
    }
    return value;
}

double enwm_legendre(int n, double x) {
    double slope;
    return legendre(n, x, &slope);
}

/* Newton's method doubles the digits of a Chebyshev-like guess: this many steps are plenty. */
enum { NEWTON_STEPS = 8 };

/* The nodes are the roots of L_n, in pairs ±x. The weights are 2 / ((1 − x²) L′_n²). */
enwm_status enwm_gauss(int n, double *x, double *w) {
    if (n < 1 || n > ENWM_MAX_POINTS)
        return ENWM_BAD_ARGUMENT;
    for (int left = 0, right = n - 1; left <= right; left++, right--) {
        double root = left == right ? 0 : cos(PI * (left + 0.75) / (n + 0.5));
        double slope;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            const double value = legendre(n, root, &slope);
            root -= value / slope;
        }
        x[left] = -root;
        x[right] = root;
        w[left] = w[right] = 2 / ((1 - root) * (1 + root) * slope * slope);
    }
    return ENWM_OK;
}

/* With P = n − 1, the nodes are the roots of (1 − x²) L′_P, whose slope is −P (P + 1) L_P.
 * The weights are 2 / (P (P + 1) L_P²). */
enwm_status enwm_gll(int n, double *x, double *w) {
    if (n < 2 || n > ENWM_MAX_POINTS)
        return ENWM_BAD_ARGUMENT;
    const int P = n - 1;
    for (int left = 0, right = P; left <= right; left++, right--) {
        double root = left == right ? 0 : cos(PI * left / P);
        double value = 1;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double slope;
            value = legendre(P, root, &slope);
            root += (1 - root * root) * slope / (P * (P + 1) * value);
        }
        x[left] = -root;
        x[right] = root;
        w[left] = w[right] = 2 / (P * (P + 1) * value * value);
    }
    return ENWM_OK;
}

int enwm_dealiased_points(int order) {
    const int n = order + 1;
    return (3 * n + 1) / 2; /* 3n/2, rounded up */
}

/* φ_j(x) = Π_{k≠j} (x − x_k)/(x_j − x_k), and its slope by the product rule. */
static double lagrange(int n, const double *nodes, int j, double x, double *slope) {
    double value = 1;
    *slope = 0;
    for (int k = 0; k < n; k++) {
        if (k == j)
            continue;
        const double gap = nodes[j] - nodes[k];
        *slope = (*slope * (x - nodes[k]) + value) / gap;
        value *= (x - nodes[k]) / gap;
    }
    return value;
}

void enwm_interpolation_matrix(int n, const double *nodes, int m, const double *points, double *J) {
    double slope;
    for (int q = 0; q < m; q++)
        for (int j = 0; j < n; j++)
            J[q * n + j] = lagrange(n, nodes, j, points[q], &slope);
}

void enwm_derivative_matrix(int n, const double *nodes, int m, const double *points, double *D) {
    for (int q = 0; q < m; q++)
        for (int j = 0; j < n; j++)
            lagrange(n, nodes, j, points[q], &D[q * n + j]);
}

/* ---- Time stepping ---- */

/* BDF differentiates the polynomial through all levels; EXT evaluates that through the old ones. */
enwm_status enwm_bdf_ext(int k, const double *dt, double *beta, double *alpha) {
    if (k < 1 || k > ENWM_MAX_BDF)
        return ENWM_BAD_ARGUMENT;
    double t[ENWM_MAX_BDF + 1] = {0}; /* the levels' times from the new one, in units of dt[0] */
    for (int j = 0; j < k; j++) {
        if (!positive(dt[j]))
            return ENWM_BAD_ARGUMENT;
        t[j + 1] = t[j] - dt[j] / dt[0];
    }
    const double *new_time = &t[0];
    const double *old_times = &t[1];
    enwm_derivative_matrix(k + 1, t, 1, new_time, beta);
    alpha[0] = 0;
    enwm_interpolation_matrix(k, old_times, 1, new_time, &alpha[1]);
    return ENWM_OK;
}

/* ---- Laws of the wall ---- */

/* log1p(x) is ln(1 + x) and expm1(x) is exp(x) − 1. They keep their digits at the wall. */
double enwm_reichardt(double y_plus, double *slope) {
    const double C = 7.8;
    const double slow = 11, fast = 3; /* the lengths of the two exponentials */
    const double rise = -expm1(-y_plus / slow);
    const double decay = exp(-y_plus / fast);
    *slope = 1 / (1 + KAPPA * y_plus) + C / slow * (1 - rise - (1 - y_plus / fast) * decay);
    return log1p(KAPPA * y_plus) / KAPPA + C * (rise - y_plus / slow * decay);
}

/* Spalding gives y⁺(u⁺). It is convex, so Newton's method inverts it from any start. */
double enwm_spalding(double y_plus, double *slope) {
    const double B = 5.17;
    const double E = exp(-KAPPA * B);
    const double tolerance = 1e-14;
    double u_plus = fmin(y_plus, log1p(y_plus) / KAPPA + B); /* the lower of its asymptotes */
    for (int step = 0; step < ENWM_MAX_ITERATIONS; step++) {
        const double a = KAPPA * u_plus;
        const double tail = expm1(a) - a - a * a / 2; /* the series of exp(a) from a³ on */
        const double height = u_plus + E * (tail - a * a * a / 6);
        *slope = 1 / (1 + KAPPA * E * tail);
        const double change = (height - y_plus) * *slope;
        u_plus -= change;
        if (!(fabs(change) > tolerance * u_plus))
            break;
    }
    return u_plus;
}

/* The law is a logarithm plus C − exp(−ry⁺) N/D, and N/D = C at the wall. Written with the gap
 * C − N/D = (CD − N)/D, whose constant terms cancel by hand, it loses no digits there. */
double enwm_luchini(double y_plus, double *slope) {
    const double kappa = 0.392, offset = 3.109, C = 7.3736, r = 0.03385;
    const double N1 = 0.4930, N2 = -0.02450; /* N = C + N1 y⁺ + N2 y⁺² */
    const double D1 = 0.05736, D2 = 0.01101; /* D = 1 + D1 y⁺ + D2 y⁺² */
    const double logarithm = log1p(y_plus / offset) / kappa;
    const double decay = exp(-r * y_plus);
    *slope = 1 / (kappa * (offset + y_plus));
    if (decay == 0) /* and y⁺² might overflow */
        return logarithm + C;

    const double G1 = C * D1 - N1, G2 = C * D2 - N2; /* CD − N = G1 y⁺ + G2 y⁺² */
    const double D = 1 + (D1 + D2 * y_plus) * y_plus;
    const double gap = (G1 + G2 * y_plus) * y_plus / D;
    const double gap_slope = (G1 + 2 * G2 * y_plus - gap * (D1 + 2 * D2 * y_plus)) / D;
    *slope += decay * (r * (C - gap) + gap_slope);
    return logarithm - C * expm1(-r * y_plus) + decay * gap;
}

static const struct {
    enwm_law law;
    double gradient_term;
} LAWS[] = {
    {{"reichardt", enwm_reichardt}, 0},
    {{"spalding", enwm_spalding}, 0},
    {{"luchini", enwm_luchini}, 1},
};

const enwm_law *enwm_law_at(int index) {
    const int count = (int)(sizeof LAWS / sizeof *LAWS);
    return index >= 0 && index < count ? &LAWS[index].law : NULL;
}

double enwm_gradient_term_at(int index) {
    return enwm_law_at(index) ? LAWS[index].gradient_term : 0;
}

/* ---- Any law: a plain one is a general one with nothing else set ---- */

static const double COLEBROOK = 0.26;
static const double LAW_TOLERANCE = 2e-3; /* leaves room for a law's rounded constants */

/* What is wrong with a law before it is even called, or NULL. */
static const char *fault_in_members(const enwm_general_law *law) {
    if (!law || (law->plain && !law->plain->u_plus))
        return "has no function";
    if (law->plain && law->u_plus)
        return "has both a plain law and a function of its own";
    if (law->data && !law->u_plus)
        return "has data, but no function of its own to read them";
    if (law->roughness != 0 && !positive(law->roughness))
        return "has a roughness that is negative or not finite";
    return NULL;
}

static double smooth_u_plus(const enwm_general_law *law, double y_plus, double wall_unit,
                            double *slope) {
    if (law->u_plus)
        return law->u_plus(y_plus, wall_unit, law->data, slope);
    return law->plain ? law->plain->u_plus(y_plus, slope) : enwm_reichardt(y_plus, slope);
}

/* With ν + 0.26 k_s u_τ in place of ν, the wall unit is longer by a factor 1 + 0.26 k_s⁺. */
static double u_plus_of(const enwm_general_law *law, double y_plus, double wall_unit,
                        double *slope) {
    if (law->roughness == 0)
        return smooth_u_plus(law, y_plus, wall_unit, slope);
    const double longer = 1 + COLEBROOK * law->roughness / wall_unit;
    const double u_plus = smooth_u_plus(law, y_plus / longer, wall_unit * longer, slope);
    *slope /= longer;
    return u_plus;
}

double enwm_rough_viscosity(const enwm_general_law *law, double u_tau, double nu) {
    return nu + COLEBROOK * law->roughness * u_tau;
}

double enwm_general_psi(const enwm_general_law *law, double u_tau, double y, double nu,
                        double *slope) {
    if (u_tau == 0) { /* there is no wall unit */
        *slope = 0;
        return 0;
    }
    double slope_plus; /* du⁺/dy⁺ */
    const double u_plus = u_plus_of(law, y * u_tau / nu, nu / u_tau, &slope_plus);
    *slope = u_tau * u_tau / nu * slope_plus;
    return u_tau * u_plus;
}

static const char *fault_at_wall(const enwm_general_law *law, double wall_unit) {
    const double round_off = 1e-12;
    double slope, other_slope;
    if (!(fabs(smooth_u_plus(law, 0, wall_unit, &slope)) < round_off))
        return "is not zero at the wall";
    smooth_u_plus(law, 0, 2 * wall_unit, &other_slope);
    const bool sees_wall_unit = positive(slope) && slope != other_slope;
    if (!sees_wall_unit && !(fabs(slope - 1) < LAW_TOLERANCE))
        return "does not have the slope 1 at the wall";
    return NULL;
}

/* The slope is integrated from the wall up, by the trapezoidal rule, and must give the values back.
 * A kink spoils a difference quotient, but hardly an integral. */
static const char *fault_above_wall(const enwm_general_law *law, double wall_unit) {
    const double lowest = 1e-3, highest = 1e7, growth = 1.001;
    double y_plus = 0, integral = 0, slope;
    smooth_u_plus(law, y_plus, wall_unit, &slope);
    while (y_plus < highest) {
        const double last_y_plus = y_plus, last_slope = slope;
        y_plus = fmax(lowest, growth * y_plus);
        const double u_plus = smooth_u_plus(law, y_plus, wall_unit, &slope);
        integral += (y_plus - last_y_plus) * (slope + last_slope) / 2;
        if (!isfinite(u_plus) || !isfinite(slope))
            return "is not finite at every height";
        if (slope <= 0)
            return "does not rise at every height";
        if (fabs(integral - u_plus) > LAW_TOLERANCE * u_plus)
            return "jumps, or has a slope that does not match its values";
    }
    return NULL;
}

const char *enwm_general_fault(const enwm_general_law *law, double wall_unit) {
    if (!positive(wall_unit))
        return "cannot be checked without a positive wall unit";
    const char *fault = fault_in_members(law);
    if (!fault)
        fault = fault_at_wall(law, wall_unit);
    if (!fault)
        fault = fault_above_wall(law, wall_unit);
    return fault;
}

const char *enwm_law_fault(const enwm_law *law) {
    const enwm_general_law general = {.plain = law};
    const double any_wall_unit = 1;
    return enwm_general_fault(law ? &general : NULL, any_wall_unit);
}

/* ---- The friction velocity ----
 *
 * Equation (51) asks for the root of f(u_τ) = u_τ u⁺(y⁺) − u, where y⁺ = y u_τ / ν.
 * Since f′ = u⁺ + y⁺ du⁺/dy⁺, the plain Newton step is
 *
 *     u_τ ← u_τ − (u_τ u⁺ − u) / (u⁺ + y⁺ du⁺/dy⁺).
 *
 * It needs a fair guess: f′ vanishes at u_τ = 0, and from far above the root in the viscous layer,
 * where f is a parabola, a step only halves u_τ. So we solve the same equation in logarithms.
 * Times y/ν it reads y⁺u⁺ = Re, with Re = uy/ν. With s = ln y⁺ that is
 *
 *     g(s) = s + ln u⁺ − ln Re = 0,      s ← s − g / (1 + d ln u⁺/ds).
 *
 * g is almost a straight line, of slope 2 in the viscous layer and near 1 far from it, and it
 * cannot overflow. */

/* du⁺/ds at the height y. A change of s changes the wall unit y/y⁺ too. The slope that a law
 * returns leaves that out, so a law that sees the wall unit needs a difference quotient. */
static double slope_in_s(const enwm_general_law *law, double y, double y_plus, double u_plus,
                         double du_dy) {
    if (!law->u_plus && law->roughness == 0)
        return y_plus * du_dy;
    const double ds = 1e-6;
    const double higher = y_plus * exp(ds);
    double unused;
    return (u_plus_of(law, higher, y / higher, &unused) - u_plus) / ds;
}

/* ln u⁺ and its slope as functions of s = ln y⁺. The law's two asymptotes take over where y⁺
 * would leave the range of a double. */
static double log_u_plus(const enwm_general_law *law, double y, double s, double *slope) {
    const double limit = 200;
    const double y_plus = exp(fmax(-limit, fmin(s, limit)));
    double du_dy;
    if (s < -limit) { /* u⁺ is linear in y⁺ */
        u_plus_of(law, 0, y / y_plus, &du_dy);
        *slope = 1;
        return s + log(du_dy);
    }
    double u_plus = u_plus_of(law, y_plus, y / y_plus, &du_dy);
    const double du_ds = slope_in_s(law, y, y_plus, u_plus, du_dy);
    if (s > limit) /* u⁺ is linear in s */
        u_plus += du_ds * (s - limit);
    *slope = du_ds / u_plus;
    return log(u_plus);
}

/* The root is y⁺ = √Re in the viscous layer, and about Re/20 in the logarithmic one. */
static double first_guess(double log_re) {
    const double typical_log_u_plus = 3;
    return fmax(log_re / 2, log_re - typical_log_u_plus);
}

/* g rises, so its signs so far put the root between low and high. */
typedef struct {
    double low, high;
    double last_g;
} Bracket;

/* Newton's next s. Bisection takes over where a kink sends it out of the bracket or makes
 * it slow. */
static double guarded_step(Bracket *bracket, double s, double g, double g_slope) {
    if (g < 0)
        bracket->low = s;
    else
        bracket->high = s;
    const double newton = s - g / g_slope;
    const bool inside = newton > bracket->low && newton < bracket->high;
    const bool fast = fabs(g) < fabs(bracket->last_g) / 2;
    bracket->last_g = g;
    if (isinf(bracket->high - bracket->low))
        return inside ? newton : s - g;
    return inside && fast ? newton : (bracket->low + bracket->high) / 2;
}

static enwm_status solve_for_u_tau(const enwm_general_law *law, double u, double y, double nu,
                                   enwm_fit *fit, enwm_fit *iterates) {
    if (fault_in_members(law) || !(u == 0 || positive(u)) || !positive(y) || !positive(nu))
        return ENWM_BAD_ARGUMENT;
    if (u == 0) {
        *fit = (enwm_fit){0};
        return ENWM_OK;
    }
    const double log_re = log(u) + log(y) - log(nu);
    const double round_off = 2e-15 * (1 + fabs(log_re)); /* of g */
    double s = first_guess(log_re);
    Bracket bracket = {.low = -HUGE_VAL, .high = HUGE_VAL, .last_g = HUGE_VAL};
    for (int count = 1; count <= ENWM_MAX_ITERATIONS; count++) {
        double slope;
        const double log_law = log_u_plus(law, y, s, &slope);
        const double g = s + log_law - log_re;
        if (iterates) {
            const double guess = exp(s + log(nu) - log(y));
            iterates[count - 1] =
                (enwm_fit){.u_tau = guess, .y_plus = exp(s), .residual = g, .iterations = count};
        }
        /* Rounded constants may leave a small jump where two pieces of a law meet. */
        const bool in_jump = bracket.high - bracket.low <= round_off && fabs(g) < 2 * LAW_TOLERANCE;
        if (fabs(g) <= round_off || in_jump) {
            const double u_tau = exp(log(u) - log_law); /* u / u⁺ */
            if (!isfinite(u_tau))
                return ENWM_NO_SOLUTION;
            *fit = (enwm_fit){.u_tau = u_tau, .y_plus = exp(s), .residual = g, .iterations = count};
            return ENWM_OK;
        }
        s = guarded_step(&bracket, s, g, 1 + slope); /* s − g / (1 + slope), where that is safe */
    }
    return ENWM_NO_SOLUTION;
}

enwm_status enwm_trace_u_tau(const enwm_law *law, double u, double y, double nu, enwm_fit *fit,
                             enwm_fit *iterates) {
    const enwm_general_law general = {.plain = law};
    return law ? solve_for_u_tau(&general, u, y, nu, fit, iterates) : ENWM_BAD_ARGUMENT;
}

enwm_status enwm_fit_u_tau(const enwm_law *law, double u, double y, double nu, enwm_fit *fit) {
    return enwm_trace_u_tau(law, u, y, nu, fit, NULL);
}

enwm_status enwm_general_fit(const enwm_general_law *law, double u, double y, double nu,
                             enwm_fit *fit) {
    return solve_for_u_tau(law, u, y, nu, fit, NULL);
}

/* ---- The wall element ---- */

/* ψ is singular just below the wall, at y⁺ = −1/κ. So a panel converges at a rate set by its width
 * over its distance from the wall. Panels in geometric progression all converge alike:
 *
 *     |||--|--------|--------------------------|
 *     0   h/9      h/3                         h
 */
enum { GRADED_PANELS = 10, PANEL_RATIO = 3 };

/* The Gauss points of one panel, when the caller leaves the choice to the rule. */
static int own_points(enwm_rule rule, int order) {
    const int for_psi = 14;        /* take ψ alone to round-off */
    const int for_phi = order / 2; /* a point is worth two degrees */
    return rule == ENWM_RULE_GRADED ? for_psi + for_phi : enwm_dealiased_points(order);
}

/* The GLL rule, mapped from [−1, 1] to [0, h]. */
static void place_nodes(enwm_element *e) {
    double x[ENWM_MAX_ORDER + 1] = {0}, w[ENWM_MAX_ORDER + 1] = {0};
    enwm_gll(e->order + 1, x, w);
    for (int j = 0; j <= e->order; j++) {
        e->node[j] = e->h * (1 + x[j]) / 2;
        e->mass[j] = e->h * w[j] / 2;
    }
}

/* A Gauss rule of `points` points on each panel of [0, h], from the wall up. Returns the number of
 * all the points, or 0 if the rule or `points` is out of range. */
static int place_points(enwm_rule rule, int order, int points, double h, double *y,
                        double *weight) {
    if (rule != ENWM_RULE_PAPER && rule != ENWM_RULE_GRADED)
        return 0;
    const int panels = rule == ENWM_RULE_GRADED ? GRADED_PANELS : 1;
    if (points == 0)
        points = own_points(rule, order);
    if (points < 1 || points > ENWM_MAX_POINTS / panels)
        return 0;

    double x[ENWM_MAX_POINTS] = {0}, w[ENWM_MAX_POINTS] = {0};
    enwm_gauss(points, x, w);
    for (int panel = 0; panel < panels; panel++) {
        const int panels_above = panels - 1 - panel;
        const double top = h / pow(PANEL_RATIO, panels_above);
        const double bottom = panel == 0 ? 0 : top / PANEL_RATIO;
        for (int i = 0; i < points; i++) {
            const int q = panel * points + i;
            y[q] = bottom + (top - bottom) * (1 + x[i]) / 2;
            weight[q] = (top - bottom) * w[i] / 2;
        }
    }
    return panels * points;
}

enwm_status enwm_element_init(enwm_element *e, const enwm_law *law, int order, double h, double nu,
                              enwm_rule rule, int points) {
    if (!law || order < 1 || order > ENWM_MAX_ORDER || !positive(h) || !positive(nu))
        return ENWM_BAD_ARGUMENT;
    double y[ENWM_MAX_POINTS], weight[ENWM_MAX_POINTS];
    const int all_points = place_points(rule, order, points, h, y, weight);
    if (all_points == 0)
        return ENWM_BAD_ARGUMENT;

    *e = (enwm_element){.law = *law, .order = order, .points = all_points, .h = h, .nu = nu};
    place_nodes(e);
    for (int q = 0; q < e->points; q++) {
        e->y[q] = y[q];
        e->weight[q] = weight[q];
        for (int j = 0; j <= order; j++)
            e->phi[q][j] = lagrange(order + 1, e->node, j, y[q], &e->dphi[q][j]);
    }
    return ENWM_OK;
}

double enwm_psi(const enwm_element *e, double u_tau, double y, double *slope) {
    const enwm_general_law general = {.plain = &e->law};
    return enwm_general_psi(&general, u_tau, y, e->nu, slope);
}

void enwm_general_integrals(const enwm_element *e, const enwm_general_law *law, double u_tau,
                            double *mass, double *viscous) {
    for (int j = 0; j <= e->order; j++)
        mass[j] = viscous[j] = 0;
    for (int q = 0; q < e->points; q++) {
        double slope;
        const double psi = enwm_general_psi(law, u_tau, e->y[q], e->nu, &slope);
        for (int j = 0; j <= e->order; j++) {
            mass[j] += e->weight[q] * psi * e->phi[q][j];
            viscous[j] += e->weight[q] * e->nu * slope * e->dphi[q][j];
        }
    }
}

void enwm_integrals(const enwm_element *e, double u_tau, double *mass, double *viscous) {
    const enwm_general_law general = {.plain = &e->law};
    enwm_general_integrals(e, &general, u_tau, mass, viscous);
}

/* ---- The hexahedron: its four terms at a point ---- */

/* A vector field at a point: slope[d][c] is the derivative of component c in direction d. */
typedef struct {
    double value[3];
    double slope[3][3];
} Sample;

/* All that a term is made of. Its slopes are those in x, y and z. */
typedef struct {
    const enwm_hex *hex;
    Sample psi, u_p;
} Flow;

/* Every term is ∫ (φ a + ∇φ · B), for some a and B. It returns a as `value`, and B as `slope`. */
typedef Sample Term(const Flow *flow);

/* (34): φ ψ */
static Sample M_psi(const Flow *flow) {
    Sample term = {.value = {0}};
    for (int c = 0; c < 3; c++)
        term.value[c] = flow->psi.value[c];
    return term;
}

/* (32): ν ∇φ · (∇ψ + ∇ψᵀ) */
static Sample V_psi(const Flow *flow) {
    Sample term = {.value = {0}};
    for (int d = 0; d < 3; d++)
        for (int c = 0; c < 3; c++) {
            const double transposed = flow->hex->laplacian ? 0 : flow->psi.slope[c][d];
            term.slope[d][c] = flow->hex->nu * (flow->psi.slope[d][c] + transposed);
        }
    return term;
}

/* (33): φ (u_p·∇ψ + ψ·∇u_p + ψ·∇ψ) */
static Sample C_psi(const Flow *flow) {
    const Sample *psi = &flow->psi, *u_p = &flow->u_p;
    Sample term = {.value = {0}};
    for (int c = 0; c < 3; c++)
        for (int d = 0; d < 3; d++)
            term.value[c] += u_p->value[d] * psi->slope[d][c] + psi->value[d] * u_p->slope[d][c] +
                             psi->value[d] * psi->slope[d][c];
    return term;
}

/* (32): φ ∇·ψ, which has one component. */
static Sample D_psi(const Flow *flow) {
    Sample term = {.value = {0}};
    for (int d = 0; d < 3; d++)
        term.value[0] += flow->psi.slope[d][d];
    return term;
}

/* ---- The hexahedron: its geometry at a point ---- */

enum { XI, ETA, ZETA }; /* the directions of the reference element [−1, 1]³ */

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void cross(const double a[3], const double b[3], double product[3]) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

/* sum += factor × a */
static void add_vector(double sum[restrict 3], double factor, const double a[restrict 3]) {
    sum[0] += factor * a[0];
    sum[1] += factor * a[1];
    sum[2] += factor * a[2];
}

/* With the tangents x_ξ, x_η and x_ζ, ∇ξ = x_η × x_ζ / J, and likewise in cyclic order. */
typedef struct {
    double jacobian;   /* J = x_ξ · (x_η × x_ζ), negative in a left-handed element */
    double area[3][3]; /* J ∇ξ, J ∇η and J ∇ζ */
} Geometry;

static Geometry geometry_at(const Sample *x) {
    Geometry g;
    cross(x->slope[ETA], x->slope[ZETA], g.area[XI]);
    cross(x->slope[ZETA], x->slope[XI], g.area[ETA]);
    cross(x->slope[XI], x->slope[ETA], g.area[ZETA]);
    g.jacobian = dot(x->slope[XI], g.area[XI]);
    return g;
}

/* +1 or −1: the sign of J. It is 0 where J is lost in round-off, and the element is flat. */
static int handedness(const Sample *x) {
    const double jacobian = geometry_at(x).jacobian;
    double squares = 0;
    for (int r = XI; r <= ZETA; r++)
        squares += dot(x->slope[r], x->slope[r]);
    if (!(fabs(jacobian) > 1e-14 * squares * sqrt(squares)))
        return 0;
    return jacobian > 0 ? 1 : -1;
}

/* The chain rule, from slopes in ξ, η and ζ to slopes in x, y and z. */
static Sample in_space(const Geometry *g, const Sample *field) {
    const double inverse = 1 / g->jacobian;
    Sample result = {.value = {field->value[0], field->value[1], field->value[2]}};
    for (int d = 0; d < 3; d++)
        for (int r = XI; r <= ZETA; r++)
            add_vector(result.slope[d], inverse * g->area[r][d], field->slope[r]);
    return result;
}

/* The same rule for the ∇φ of a term, whose factors become those of ∂φ/∂ξ, ∂φ/∂η and ∂φ/∂ζ.
 * All are multiplied by the volume that a point of this weight stands for. */
static Sample in_reference(const Geometry *g, double weight, const Sample *term) {
    const double volume = weight * fabs(g->jacobian);
    const double scale = volume / g->jacobian;
    Sample result = {.value = {0}};
    add_vector(result.value, volume, term->value);
    for (int r = XI; r <= ZETA; r++)
        for (int d = 0; d < 3; d++)
            add_vector(result.slope[r], scale * g->area[r][d], term->slope[d]);
    return result;
}

/* ---- The hexahedron: its nodes, and ψ on their lines ---- */

enum { MAX_N = ENWM_MAX_ORDER + 1 };

/* The 1D basis at one point of a rule. */
typedef struct {
    double weight;
    double phi[MAX_N], slope[MAX_N];
} Basis;

/* The caller's element, and what follows from it. */
typedef struct {
    const enwm_hex *hex;
    enwm_general_law law;
    int n, handedness;
    double node[MAX_N];
    Basis at_node[MAX_N];
    double normal[MAX_N][MAX_N][3]; /* n̂ at wall node (k, i) */
} Element;

static Basis basis_at(const Element *e, double point, double weight) {
    Basis basis = {.weight = weight};
    for (int a = 0; a < e->n; a++)
        basis.phi[a] = lagrange(e->n, e->node, a, point, &basis.slope[a]);
    return basis;
}

/* The number of node (j, k, i), and a field's vector there. */
static int node_number(const Element *e, int j, int k, int i) {
    return (j * e->n + k) * e->n + i;
}

static const double *at(const Element *e, const double *field, int j, int k, int i) {
    return &field[3 * node_number(e, j, k, i)];
}

/* Whether all values are finite, and so far from overflow that the terms will be finite too. */
static bool moderate(int count, const double *values) {
    for (int a = 0; a < count; a++)
        if (!(fabs(values[a]) <= 1e50))
            return false;
    return true;
}

static bool is_field(const Element *e, int layers, const double *field) {
    return field && moderate(3 * layers * e->n * e->n, field);
}

/* A polynomial field and its slope in η, at one point of the line above wall node (k, i). */
static Sample on_line(const Element *e, const double *field, const Basis *eta, int k, int i) {
    Sample sample = {.value = {0}};
    for (int j = 0; j < e->n; j++) {
        add_vector(sample.value, eta->phi[j], at(e, field, j, k, i));
        add_vector(sample.slope[ETA], eta->slope[j], at(e, field, j, k, i));
    }
    return sample;
}

static Sample x_at_node(const Element *e, int j, int k, int i) {
    Sample x = on_line(e, e->hex->x, &e->at_node[j], k, i);
    for (int a = 0; a < e->n; a++) {
        add_vector(x.slope[XI], e->at_node[i].slope[a], at(e, e->hex->x, j, k, a));
        add_vector(x.slope[ZETA], e->at_node[k].slope[a], at(e, e->hex->x, j, a, i));
    }
    return x;
}

/* The wall is η = −1, so n̂ is the direction of ∇η. */
static void find_normal(Element *e, int k, int i) {
    const Sample x = x_at_node(e, 0, k, i);
    const Geometry g = geometry_at(&x);
    const double length = sqrt(dot(g.area[ETA], g.area[ETA]));
    for (int c = 0; c < 3; c++)
        e->normal[k][i][c] = e->handedness * g.area[ETA][c] / length;
}

/* d_ki of a point x on the line above wall node (k, i). */
static double distance(const Element *e, const double x[3], int k, int i) {
    const double *wall = at(e, e->hex->x, 0, k, i);
    const double from_wall[3] = {x[0] - wall[0], x[1] - wall[1], x[2] - wall[2]};
    return dot(from_wall, e->normal[k][i]);
}

/* (52): ψ_ki at the distance d, and its slope in η where d grows at the rate dd/dη. */
static Sample psi_on_line(const Element *e, double d, double rate, int k, int i) {
    const double *friction = at(e, e->hex->friction, 0, k, i);
    const double u_tau = sqrt(dot(friction, friction));
    Sample psi = {.value = {0}};
    if (u_tau > 0) {
        double slope;
        const double speed = enwm_general_psi(&e->law, u_tau, d, e->hex->nu, &slope);
        add_vector(psi.value, speed / u_tau, friction);
        add_vector(psi.slope[ETA], slope * rate / u_tau, friction);
    }
    return psi;
}

static bool psi_is_moderate(const Sample *psi) {
    return moderate(3, psi->value) && moderate(3, psi->slope[ETA]);
}

/* J has one sign at all the nodes, and those above the wall have d > 0. Finds the normals too. */
static bool survey_nodes(Element *e) {
    const Sample corner = x_at_node(e, 0, 0, 0);
    e->handedness = handedness(&corner);
    for (int j = 0; j < e->n; j++)
        for (int k = 0; k < e->n; k++)
            for (int i = 0; i < e->n; i++) {
                const Sample x = x_at_node(e, j, k, i);
                if (e->handedness == 0 || handedness(&x) != e->handedness)
                    return false;
                if (j == 0)
                    find_normal(e, k, i);
                else if (distance(e, x.value, k, i) <= 0)
                    return false;
            }
    return true;
}

/* Returns false if the caller's element is a bad one. Its friction is not looked at. */
static bool read_element(Element *e, const enwm_hex *hex) {
    if (!hex || hex->order < 1 || hex->order > ENWM_MAX_ORDER || (hex->law && hex->general_law))
        return false;
    *e = (Element){.hex = hex, .n = hex->order + 1};
    e->law = hex->general_law ? *hex->general_law : (enwm_general_law){.plain = hex->law};
    if (fault_in_members(&e->law) || !positive(hex->nu) || !moderate(1, &hex->nu))
        return false;

    double weight[MAX_N] = {0};
    enwm_gll(e->n, e->node, weight);
    for (int a = 0; a < e->n; a++)
        e->at_node[a] = basis_at(e, e->node[a], weight[a]);
    return is_field(e, e->n, hex->x) && survey_nodes(e);
}

static enwm_status psi_at_nodes(const Element *e, double *psi, double *slope) {
    for (int j = 0; j < e->n; j++)
        for (int k = 0; k < e->n; k++)
            for (int i = 0; i < e->n; i++) {
                const double d = distance(e, at(e, e->hex->x, j, k, i), k, i);
                const Sample sample = psi_on_line(e, d, 1, k, i);
                if (!psi_is_moderate(&sample))
                    return ENWM_NO_SOLUTION;
                const int first = 3 * node_number(e, j, k, i);
                if (psi)
                    memcpy(&psi[first], sample.value, sizeof sample.value);
                if (slope)
                    memcpy(&slope[first], sample.slope[ETA], sizeof sample.slope[ETA]);
            }
    return ENWM_OK;
}

enwm_status enwm_hex_psi(const enwm_hex *hex, double *psi, double *slope) {
    Element e;
    if (!read_element(&e, hex) || !is_field(&e, 1, hex->friction))
        return ENWM_BAD_ARGUMENT;
    const enwm_status dry_run = psi_at_nodes(&e, NULL, NULL); /* so that a failure writes nothing */
    return dry_run == ENWM_OK ? psi_at_nodes(&e, psi, slope) : dry_run;
}

/* ---- The hexahedron: Algorithm 1's fit ---- */

/* (51) for one wall node. The friction has the direction of the velocity along the wall. */
static enwm_status fit_node(const Element *e, const double *u, int k, int i, double friction[3]) {
    const int top = e->n - 1;
    const double *matching = at(e, u, top, k, i);
    double parallel[3] = {matching[0], matching[1], matching[2]};
    add_vector(parallel, -dot(matching, e->normal[k][i]), e->normal[k][i]);
    const double speed = sqrt(dot(parallel, parallel));
    const double height = distance(e, at(e, e->hex->x, top, k, i), k, i);

    enwm_fit fit = {0};
    const enwm_status status = enwm_general_fit(&e->law, speed, height, e->hex->nu, &fit);
    for (int c = 0; c < 3; c++)
        friction[c] = speed > 0 ? fit.u_tau * parallel[c] / speed : 0;
    return status;
}

enwm_status enwm_hex_fit(const enwm_hex *hex, const double *u, double *friction) {
    Element e;
    if (!read_element(&e, hex) || !is_field(&e, e.n, u) || !friction)
        return ENWM_BAD_ARGUMENT;
    double fitted[MAX_N * MAX_N][3];
    for (int k = 0; k < e.n; k++)
        for (int i = 0; i < e.n; i++) {
            const enwm_status status = fit_node(&e, u, k, i, fitted[node_number(&e, 0, k, i)]);
            if (status != ENWM_OK)
                return status;
        }
    memcpy(friction, fitted, (size_t)(e.n * e.n) * sizeof fitted[0]);
    return ENWM_OK;
}

/* ---- The hexahedron: the integrals ----
 *
 * The basis is a product of three 1D ones, so a sum over the nodes is three short sums in turn.
 * Each fixes one coordinate, and the test functions then take the same way back:
 *
 *     the n³ nodes  →η  a layer of n² samples  →ζ  a row of n  →ξ  one point
 *
 * ψ joins at the layer, where each of its samples is a law (52). From there on it is a polynomial
 * like x and u_p, which is (49). */

typedef struct {
    int across, along; /* the numbers of points: in η, and in each of ξ and ζ */
    double y[ENWM_MAX_POINTS], weight[ENWM_MAX_POINTS]; /* across, where y = η + 1 */
    Basis basis[ENWM_MAX_WALL_POINTS];                  /* along */
} Rule;

static bool make_rule(const Element *e, Rule *rule) {
    const enwm_hex *hex = e->hex;
    const int own_number = 0;
    rule->across = place_points(hex->rule, hex->order, own_number, 2, rule->y, rule->weight);
    if (rule->across == 0 || hex->wall_points < 0 || hex->wall_points > ENWM_MAX_WALL_POINTS)
        return false;
    if (hex->wall_points == 0) {
        rule->along = e->n;
        memcpy(rule->basis, e->at_node, sizeof e->at_node);
        return true;
    }
    double point[ENWM_MAX_WALL_POINTS] = {0}, weight[ENWM_MAX_WALL_POINTS] = {0};
    rule->along = hex->wall_points;
    enwm_gauss(rule->along, point, weight);
    for (int q = 0; q < rule->along; q++)
        rule->basis[q] = basis_at(e, point[q], weight[q]);
    return true;
}

/* sum += factor × a */
static void add_sample(Sample *restrict sum, double factor, const Sample *restrict a) {
    add_vector(sum->value, factor, a->value);
    add_vector(sum->slope[XI], factor, a->slope[XI]);
    add_vector(sum->slope[ETA], factor, a->slope[ETA]);
    add_vector(sum->slope[ZETA], factor, a->slope[ZETA]);
}

/* The polynomial through a line of n samples in direction r, at one point. Their slopes in the
 * other directions are interpolated like their values. The slope in r is new, and comes from φ′. */
static Sample interpolate(int n, const Sample line[], int r, const Basis *basis) {
    Sample sum = {.value = {0}};
    double slope[3] = {0};
    for (int a = 0; a < n; a++) {
        add_sample(&sum, basis->phi[a], &line[a]);
        add_vector(slope, basis->slope[a], line[a].value);
    }
    Sample result = sum;
    memcpy(result.slope[r], slope, sizeof slope);
    return result;
}

/* Its transpose: adds a term at one point to the line's n test functions. The factor of the
 * slope in r joins their values, and their own slope[r] is not read again. */
static void distribute(int n, Sample line[], int r, const Basis *basis, const Sample *term) {
    for (int a = 0; a < n; a++) {
        add_sample(&line[a], basis->phi[a], term);
        add_vector(line[a].value, basis->slope[a], term->slope[r]);
    }
}

/* The fields at one η, on the line of each wall node [i][k]; and at one η and one ζ, for each i. */
typedef struct {
    Sample x[MAX_N][MAX_N], psi[MAX_N][MAX_N], u_p[MAX_N][MAX_N];
} Layer;

typedef struct {
    Sample x[MAX_N], psi[MAX_N], u_p[MAX_N];
} Row;

/* A u_p that is NULL is zero. */
static enwm_status fill_layer(const Element *e, const double *u_p, const Basis *eta, Layer *layer) {
    for (int i = 0; i < e->n; i++)
        for (int k = 0; k < e->n; k++) {
            const Sample x = on_line(e, e->hex->x, eta, k, i);
            const double d = distance(e, x.value, k, i);
            if (d <= 0)
                return ENWM_BAD_ARGUMENT;
            layer->x[i][k] = x;
            layer->u_p[i][k] = u_p ? on_line(e, u_p, eta, k, i) : (Sample){.value = {0}};
            layer->psi[i][k] = psi_on_line(e, d, dot(x.slope[ETA], e->normal[k][i]), k, i);
            if (!psi_is_moderate(&layer->psi[i][k]))
                return ENWM_NO_SOLUTION;
        }
    return ENWM_OK;
}

static bool is_tangled(const Element *e, const Rule *rule, const Layer *layer) {
    for (int q = 0; q < rule->along; q++) {
        Sample row[MAX_N];
        for (int i = 0; i < e->n; i++)
            row[i] = interpolate(e->n, layer->x[i], ZETA, &rule->basis[q]);
        for (int p = 0; p < rule->along; p++) {
            const Sample x = interpolate(e->n, row, XI, &rule->basis[p]);
            if (handedness(&x) != e->handedness)
                return true;
        }
    }
    return false;
}

/* An element can be sound at its nodes and bad between them. So every point is checked before the
 * first result is written. */
static enwm_status check_points(const Element *e, const Rule *rule, Layer *layer) {
    for (int q = 0; q < rule->across; q++) {
        const Basis eta = basis_at(e, rule->y[q] - 1, rule->weight[q]);
        const enwm_status status = fill_layer(e, NULL, &eta, layer);
        if (status != ENWM_OK)
            return status;
        if (is_tangled(e, rule, layer))
            return ENWM_BAD_ARGUMENT;
    }
    return ENWM_OK;
}

/* Adds the integral along ξ to sum[i]. `weight` is the row's own, from η and ζ. */
static void integrate_row(const Element *e, const Rule *rule, Term *term, const Row *row,
                          double weight, Sample sum[MAX_N]) {
    for (int p = 0; p < rule->along; p++) {
        const Basis *xi = &rule->basis[p];
        const Sample x = interpolate(e->n, row->x, XI, xi);
        const Sample psi = interpolate(e->n, row->psi, XI, xi);
        const Sample u_p = interpolate(e->n, row->u_p, XI, xi);
        const Geometry g = geometry_at(&x);
        const Flow flow = {.hex = e->hex, .psi = in_space(&g, &psi), .u_p = in_space(&g, &u_p)};
        const Sample integrand = term(&flow);
        const Sample weighted = in_reference(&g, weight * xi->weight, &integrand);
        distribute(e->n, sum, XI, xi, &weighted);
    }
}

/* Adds the integral over one layer to the result [n][n][n][components]. */
static void integrate_layer(const Element *e, const Rule *rule, Term *term, const Layer *layer,
                            const Basis *eta, int components, double *result) {
    Sample sum[MAX_N][MAX_N] = {{{.value = {0}}}};
    for (int q = 0; q < rule->along; q++) {
        const Basis *zeta = &rule->basis[q];
        Row row;
        for (int i = 0; i < e->n; i++) {
            row.x[i] = interpolate(e->n, layer->x[i], ZETA, zeta);
            row.psi[i] = interpolate(e->n, layer->psi[i], ZETA, zeta);
            row.u_p[i] = interpolate(e->n, layer->u_p[i], ZETA, zeta);
        }
        Sample row_sum[MAX_N] = {{.value = {0}}};
        integrate_row(e, rule, term, &row, eta->weight * zeta->weight, row_sum);
        for (int i = 0; i < e->n; i++)
            distribute(e->n, sum[i], ZETA, zeta, &row_sum[i]);
    }
    for (int j = 0; j < e->n; j++)
        for (int k = 0; k < e->n; k++)
            for (int i = 0; i < e->n; i++)
                for (int c = 0; c < components; c++)
                    result[components * node_number(e, j, k, i) + c] +=
                        eta->phi[j] * sum[i][k].value[c] + eta->slope[j] * sum[i][k].slope[ETA][c];
}

enwm_status enwm_hex_terms(const enwm_hex *hex, const double *u_p, double *M, double *V, double *C,
                           double *D) {
    Element e;
    Rule rule;
    Layer layer;
    if (!read_element(&e, hex) || !make_rule(&e, &rule) || !is_field(&e, 1, hex->friction) ||
        (C && !is_field(&e, e.n, u_p)))
        return ENWM_BAD_ARGUMENT;
    const enwm_status status = check_points(&e, &rule, &layer);
    if (status != ENWM_OK)
        return status;

    enum { TERMS = 4 };
    Term *const term[TERMS] = {M_psi, V_psi, C_psi, D_psi};
    double *const result[TERMS] = {M, V, C, D};
    const int components[TERMS] = {3, 3, 3, 1};
    for (int t = 0; t < TERMS; t++)
        if (result[t])
            memset(result[t], 0, (size_t)(e.n * e.n * e.n * components[t]) * sizeof(double));
    for (int q = 0; q < rule.across; q++) {
        const Basis eta = basis_at(&e, rule.y[q] - 1, rule.weight[q]);
        fill_layer(&e, C ? u_p : NULL, &eta, &layer);
        for (int t = 0; t < TERMS; t++)
            if (result[t])
                integrate_layer(&e, &rule, term[t], &layer, &eta, components[t], result[t]);
    }
    return ENWM_OK;
}
