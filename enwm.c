/* The method's building blocks. enwm.h says what each one guarantees. */
#include "enwm.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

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

/* Newton's next s. Bisection takes over where a kink sends it out of the bracket or makes it slow.
 */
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
        s = guarded_step(&bracket, s, g, 1 + slope);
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

/* ψ is singular just below the wall, so a panel converges at a rate set by its width over its
 * distance from the wall. Panels in geometric progression all converge alike:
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

/* A Gauss rule of `points` points on each panel, from the wall up. */
static void place_points(enwm_element *e, int panels, int points) {
    double x[ENWM_MAX_POINTS] = {0}, w[ENWM_MAX_POINTS] = {0};
    enwm_gauss(points, x, w);
    e->points = panels * points;
    for (int panel = 0; panel < panels; panel++) {
        const int panels_above = panels - 1 - panel;
        const double top = e->h / pow(PANEL_RATIO, panels_above);
        const double bottom = panel == 0 ? 0 : top / PANEL_RATIO;
        for (int i = 0; i < points; i++) {
            const int q = panel * points + i;
            e->y[q] = bottom + (top - bottom) * (1 + x[i]) / 2;
            e->weight[q] = (top - bottom) * w[i] / 2;
        }
    }
}

enwm_status enwm_element_init(enwm_element *e, const enwm_law *law, int order, double h, double nu,
                              enwm_rule rule, int points) {
    if (!law || order < 1 || order > ENWM_MAX_ORDER || !positive(h) || !positive(nu))
        return ENWM_BAD_ARGUMENT;
    if (rule != ENWM_RULE_PAPER && rule != ENWM_RULE_GRADED)
        return ENWM_BAD_ARGUMENT;
    const int panels = rule == ENWM_RULE_GRADED ? GRADED_PANELS : 1;
    if (points == 0)
        points = own_points(rule, order);
    if (points < 1 || points > ENWM_MAX_POINTS / panels)
        return ENWM_BAD_ARGUMENT;

    *e = (enwm_element){.law = *law, .order = order, .h = h, .nu = nu};
    place_nodes(e);
    place_points(e, panels, points);
    for (int q = 0; q < e->points; q++)
        for (int j = 0; j <= order; j++)
            e->phi[q][j] = lagrange(order + 1, e->node, j, e->y[q], &e->dphi[q][j]);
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
