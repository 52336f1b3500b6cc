/* The method's building blocks. enwm.h says what each one guarantees.
 *
 * Part 1 has the paper's formulas, and numbers such as (50) are its equations. Read it from here to
 * the line END OF THE PAPER. Part 2 holds the weights of a time step, other laws, rough walls, the
 * element in one dimension, the checks of the caller's input, the bubble, and the mean along the
 * wall. The time step itself and Algorithm 1's projection belong to a solver: see lessons/sem3d.c.
 *
 * Throughout, a "slope" is a derivative in one variable. A function of one variable returns its
 * value, and stores its derivative in *slope. */
#include "enwm.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* ======== Part 1: the paper ======== */

static const double PI = 3.14159265358979323846;
static const double KAPPA = 0.41; /* von Kármán's constant */

/* ---- Polynomials ----
 *
 * A quadrature rule is a set of nodes x and weights w, with ∫ f dx ≈ Σ w f(x) on [−1, 1]. The best
 * nodes come from Legendre's polynomials L_n, which are orthogonal to each other there. */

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

/* Each step of Newton's method doubles a root's correct digits, so 8 steps are plenty. */
enum { NEWTON_STEPS = 8 };

/* The Gauss–Legendre rule. Its nodes are the roots of L_n. They come in pairs ±x, and lie near the
 * cosines that start the search. The weights are 2 / ((1 − x²) L′_n²). */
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

/* The Gauss–Lobatto–Legendre (GLL) rule, whose nodes include ±1. With P = n − 1, they are the roots
 * of (1 − x²) L′_P, whose slope is −P (P + 1) L_P. The weights are 2 / (P (P + 1) L_P²). */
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
    return (3 * n + 1) / 2; /* the paper's 1.5 (P + 1), rounded up */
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

/* These two tabulate the basis for a solver: J[q][j] = φ_j(x_q) takes nodal values to values at the
 * points x_q, and D[q][j] = φ′_j(x_q) takes them to slopes there. */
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

/* ---- Reichardt's law, and ψ ---- */

/* (50). log1p(x) is ln(1 + x) and expm1(x) is exp(x) − 1, without the loss of digits at small x. */
double enwm_reichardt(double y_plus, double *slope) {
    const double C = 7.8;
    const double rise = -expm1(-y_plus / 11); /* 1 − exp(−y⁺/11) */
    const double decay = exp(-y_plus / 3);
    *slope = 1 / (1 + KAPPA * y_plus) + C / 11 * (1 - rise - (1 - y_plus / 3) * decay);
    return log1p(KAPPA * y_plus) / KAPPA + C * (rise - y_plus / 11 * decay);
}

/* u⁺ of another law, or of a rough wall. Only these may depend on the wall unit ν/u_τ. */
static double other_law(const enwm_general_law *law, double y_plus, double wall_unit,
                        double *slope);

/* u⁺ and du⁺/dy⁺: Reichardt's, unless the caller has set another law or a roughness in `law`. */
static double law_of_the_wall(const enwm_general_law *law, double y_plus, double wall_unit,
                              double *slope) {
    if (law && (law->plain || law->u_plus || law->roughness != 0))
        return other_law(law, y_plus, wall_unit, slope);
    return enwm_reichardt(y_plus, slope);
}

/* (52) without its direction: ψ(y) = u_τ u⁺(y u_τ / ν). The slope is dψ/dy. */
double enwm_general_psi(const enwm_general_law *law, double u_tau, double y, double nu,
                        double *slope) {
    if (u_tau == 0) { /* the fluid is at rest */
        *slope = 0;
        return 0;
    }
    double slope_plus; /* du⁺/dy⁺ */
    const double u_plus = law_of_the_wall(law, y * u_tau / nu, nu / u_tau, &slope_plus);
    *slope = u_tau * u_tau / nu * slope_plus;
    return u_tau * u_plus;
}

/* ---- Newton's fit of the friction velocity ----
 *
 * (51) asks for the u_τ with which ψ has the speed u at the height y: u_τ u⁺(y⁺) = u. The paper
 * does not say how to solve it. Newton's method on that form needs a good guess: in the viscous
 * layer ψ = u_τ² y/ν is a parabola in u_τ, and a step from far above the root only halves u_τ. So
 * we solve (51) in logarithms. Times y/ν it reads y⁺u⁺ = Re, where Re = uy/ν is known. With the
 * unknown s = ln y⁺, that is
 *
 *     g(s) = s + ln u⁺ − ln Re = 0,      and Newton's step is      s ← s − g / (1 + d ln u⁺/ds).
 *
 * g is almost a straight line: its slope is 2 in the viscous layer, and near 1 further out. */

/* ln u⁺ at y⁺ = exp(s), and its slope in s. */
static double log_u_plus(const enwm_general_law *law, double y, double s, double *slope) {
    const double y_plus = exp(s);
    const double wall_unit = y / y_plus; /* ν/u_τ, which Reichardt's law ignores */
    double slope_plus;                   /* du⁺/dy⁺ */
    const double u_plus = law_of_the_wall(law, y_plus, wall_unit, &slope_plus);
    *slope = y_plus * slope_plus / u_plus;
    return log(u_plus);
}

/* The root is y⁺ = √Re in the viscous layer, where u⁺ = y⁺. Further out u⁺ is about 20, and the
 * root is Re/20. u⁺ is near the smaller of y⁺ and 20, so the larger root is the guess. */
static double first_guess(double log_re) {
    const double log_of_20 = 3;
    return fmax(log_re / 2, log_re - log_of_20);
}

/* The round-off error of g, which grows with the size of its terms. */
static double round_off_of_g(double log_re) {
    return 2e-15 * (1 + fabs(log_re));
}

typedef struct {
    double s, g;
} Iterate;

/* Two guards, against overflow and against a law with kinks. For the paper's law in any real flow
 * they change nothing: the first returns log_u_plus(), and the second returns `next`. */
static double safe_log_u_plus(const enwm_general_law *law, double y, double s, double *slope);
static double safe_step(double next, int count, const Iterate iterates[]);

/* Solves (51), and stores the iterates. `fit` gets the last one. Returns whether it is the root. */
static bool newton(const enwm_general_law *law, double u, double y, double nu, enwm_fit *fit,
                   Iterate iterates[ENWM_MAX_ITERATIONS]) {
    const double log_re = log(u) + log(y) - log(nu);
    double s = first_guess(log_re);
    for (int count = 1;; count++) {
        double slope; /* d ln u⁺/ds */
        const double log_law = safe_log_u_plus(law, y, s, &slope);
        const double g = s + log_law - log_re;
        iterates[count - 1] = (Iterate){.s = s, .g = g};
        const bool is_root = fabs(g) <= round_off_of_g(log_re);
        if (is_root || count == ENWM_MAX_ITERATIONS) {
            const double u_tau = exp(log(u) - log_law); /* u/u⁺, which at the root is y⁺ν/y */
            *fit = (enwm_fit){.u_tau = u_tau, .y_plus = exp(s), .residual = g, .iterations = count};
            return is_root;
        }
        s = safe_step(s - g / (1 + slope), count, iterates);
    }
}

/* ---- Integrals across the wall element ----
 *
 * The paper integrates ψ over 0 ≤ y ≤ h with one Gauss rule. That converges slowly, because
 * ln(1 + κy⁺) is singular just below the wall, at y⁺ = −1/κ; enwm.h gives the errors. So we also
 * offer a graded rule, which cuts the element into panels and puts a Gauss rule on each. A panel's
 * error depends on its width over its distance from the singularity, so panels in geometric
 * progression all converge alike:
 *
 *     |||--|--------|--------------------------|
 *     0   h/9      h/3                         h
 */

enum { GRADED_PANELS = 10, PANEL_RATIO = 3 };

static int panels_of(enwm_rule rule) {
    return rule == ENWM_RULE_GRADED ? GRADED_PANELS : 1;
}

/* The usual number of Gauss points on one panel. */
static int points_of(enwm_rule rule, int order) {
    const int for_psi = 14;        /* these integrate ψ alone to round-off, up to h⁺ = 10⁵ */
    const int for_phi = order / 2; /* each further point allows two more degrees in φ */
    return rule == ENWM_RULE_GRADED ? for_psi + for_phi : enwm_dealiased_points(order);
}

/* Puts `points` Gauss points on each panel of [0, h], from the wall up. Returns their total. */
static int place_points(enwm_rule rule, int points, double h, double *y, double *weight) {
    const int panels = panels_of(rule);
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

/* ---- The four terms at a point ----
 *
 * In three dimensions ψ adds four integrals to the equations of each node, whose basis function is
 * φ. M_ψ, V_ψ and C_ψ enter the momentum equation (30), and D_ψ enters continuity (31). The
 * functions here give the factor of φ, or of ∇φ, in each integrand. */

/* A velocity at a point. gradient[d][c] is ∂u_c/∂x_d, where c and d count x, y and z. */
typedef struct {
    double value[3];
    double gradient[3][3];
} Velocity;

/* (34): M_ψ = ∫ φ ψ */
static double M_psi(const Velocity *psi, int c) {
    return psi->value[c];
}

/* (32): V_ψ = ∫ ∇φ · stress, where stress = ν (∇ψ + ∇ψᵀ). `hex` is the caller's description of an
 * element. It gives ν, and says whether the solver's viscous term is ν∇²u, which has no ∇ψᵀ. */
static double V_psi(const enwm_hex *hex, const Velocity *psi, int d, int c) {
    const double transposed = hex->laplacian ? 0 : psi->gradient[c][d];
    return hex->nu * (psi->gradient[d][c] + transposed);
}

/* Component c of a·∇b. */
static double convection(const Velocity *a, const Velocity *b, int c) {
    return a->value[0] * b->gradient[0][c] + a->value[1] * b->gradient[1][c] +
           a->value[2] * b->gradient[2][c];
}

/* (33): C_ψ = ∫ φ (u_p·∇ψ + ψ·∇u_p + ψ·∇ψ) */
static double C_psi(const Velocity *psi, const Velocity *u_p, int c) {
    return convection(u_p, psi, c) + convection(psi, u_p, c) + convection(psi, psi, c);
}

/* (32): D_ψ = ∫ φ ∇·ψ */
static double D_psi(const Velocity *psi) {
    return psi->gradient[0][0] + psi->gradient[1][1] + psi->gradient[2][2];
}

/* ---- The geometry at a point ----
 *
 * An element is the image x(ξ, η, ζ) of the cube [−1, 1]³. Its wall is the face η = −1. Polynomials
 * are differentiated in ξ, η and ζ, and the chain rule turns those slopes into gradients.
 * (`inline` and `restrict` change no result: they let the compiler make these short sums fast.) */

enum { XI, ETA, ZETA };

/* A vector field at a point of the cube. slope[r][c] is the derivative of component c in the
 * direction r, which is XI, ETA or ZETA. */
typedef struct {
    double value[3];
    double slope[3][3];
} Sample;

static inline double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void cross(const double a[3], const double b[3], double product[restrict 3]) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

/* sum += factor × a */
static inline void add_vector(double sum[restrict 3], double factor, const double a[restrict 3]) {
    sum[0] += factor * a[0];
    sum[1] += factor * a[1];
    sum[2] += factor * a[2];
}

/* The slopes of x are the tangents x_ξ, x_η and x_ζ. The Jacobian is J = x_ξ · (x_η × x_ζ), and
 * ∇ξ = x_η × x_ζ / J. ∇η and ∇ζ follow in cyclic order. */
typedef struct {
    double jacobian;   /* J, which is negative in a left-handed element */
    double area[3][3]; /* J ∇ξ, J ∇η and J ∇ζ: the area vectors of the coordinate surfaces */
} Geometry;

static inline Geometry geometry_at(const Sample *x) {
    Geometry g;
    cross(x->slope[ETA], x->slope[ZETA], g.area[XI]);
    cross(x->slope[ZETA], x->slope[XI], g.area[ETA]);
    cross(x->slope[XI], x->slope[ETA], g.area[ZETA]);
    g.jacobian = dot(x->slope[XI], g.area[XI]);
    return g;
}

/* The chain rule: ∇u = ∇ξ ∂u/∂ξ + ∇η ∂u/∂η + ∇ζ ∂u/∂ζ. */
static inline Velocity velocity_at(const Geometry *g, const Sample *u) {
    const double inverse = 1 / g->jacobian;
    Velocity velocity;
    memcpy(velocity.value, u->value, sizeof u->value);
    for (int d = 0; d < 3; d++)
        for (int c = 0; c < 3; c++)
            velocity.gradient[d][c] =
                inverse * (g->area[XI][d] * u->slope[XI][c] + g->area[ETA][d] * u->slope[ETA][c] +
                           g->area[ZETA][d] * u->slope[ZETA][c]);
    return velocity;
}

/* ---- The element, and ψ in it ----
 *
 * With n = P + 1, node (j, k, i) lies at the GLL points (η_j, ζ_k, ξ_i). Its basis function is
 * φ_j(η) φ_k(ζ) φ_i(ξ). The nodes with j = 0 are on the wall. From each wall node (k, i) a "line"
 * runs up through the nodes (j, k, i). A "layer" is a surface of one η, and cuts all n² lines.
 * (The paper calls a wall node (i, j). Here j counts the layers, so that each is one block of an
 * array.)
 *
 * The enwm_hex functions fill an Element, with find_normals(), and then call:
 *
 *     enwm_hex_fit()      fit_node(), for each wall node
 *     enwm_hex_psi()      psi_on_line(), at each node
 *     enwm_hex_terms()    make_rule() and integrate() */

enum { MAX_N = ENWM_MAX_ORDER + 1 };

/* The n polynomials φ_a of one direction, and their slopes, at one point of a quadrature rule. */
typedef struct {
    double weight; /* of that point */
    double phi[MAX_N], slope[MAX_N];
} Basis;

/* The caller's element, and what follows from it. */
typedef struct {
    const enwm_hex *hex;
    enwm_general_law law;
    int n;
    double node[MAX_N];             /* the GLL points */
    Basis at_node[MAX_N];           /* the basis at each of them, with its GLL weight */
    double normal[MAX_N][MAX_N][3]; /* n̂, the unit normal at wall node (k, i) */
} Element;

static Basis basis_at(const Element *e, double point, double weight) {
    Basis basis = {.weight = weight};
    for (int a = 0; a < e->n; a++)
        basis.phi[a] = lagrange(e->n, e->node, a, point, &basis.slope[a]);
    return basis;
}

static int node_number(const Element *e, int j, int k, int i) {
    return (j * e->n + k) * e->n + i;
}

/* The vector that a field [n][n][n][3] has at node (j, k, i). A wall's field has only j = 0. */
static const double *at(const Element *e, const double *field, int j, int k, int i) {
    return &field[3 * node_number(e, j, k, i)];
}

/* A field in one layer: a sample on each line. */
typedef struct {
    Sample line[MAX_N][MAX_N]; /* [k][i] */
} Layer;

/* Finds the slopes in ξ and ζ of the polynomial through a layer's values. On line (k, i) the slope
 * in ξ is Σ_a φ′_a(ξ_i) value(k, a), and likewise in ζ. */
static void differentiate_along_wall(const Element *e, Layer *layer) {
    for (int k = 0; k < e->n; k++)
        for (int i = 0; i < e->n; i++) {
            double in_xi[3] = {0}, in_zeta[3] = {0};
            for (int a = 0; a < e->n; a++) {
                add_vector(in_xi, e->at_node[i].slope[a], layer->line[k][a].value);
                add_vector(in_zeta, e->at_node[k].slope[a], layer->line[a][i].value);
            }
            memcpy(layer->line[k][i].slope[XI], in_xi, sizeof in_xi);
            memcpy(layer->line[k][i].slope[ZETA], in_zeta, sizeof in_zeta);
        }
}

/* A polynomial field, x or u_p, in the layer whose basis in η is `eta`. On each line its value is
 * Σ_j φ_j(η) field(j, k, i). */
static void polynomial_layer(const Element *e, const double *field, const Basis *eta,
                             Layer *layer) {
    for (int k = 0; k < e->n; k++)
        for (int i = 0; i < e->n; i++) {
            double value[3] = {0}, in_eta[3] = {0};
            for (int j = 0; j < e->n; j++) {
                add_vector(value, eta->phi[j], at(e, field, j, k, i));
                add_vector(in_eta, eta->slope[j], at(e, field, j, k, i));
            }
            memcpy(layer->line[k][i].value, value, sizeof value);
            memcpy(layer->line[k][i].slope[ETA], in_eta, sizeof in_eta);
        }
    differentiate_along_wall(e, layer);
}

/* η grows away from the wall, so n̂ is the direction of ∇η. `wall` holds x at η = −1. */
static void find_normals(Element *e, const Layer *wall) {
    for (int k = 0; k < e->n; k++)
        for (int i = 0; i < e->n; i++) {
            const Geometry g = geometry_at(&wall->line[k][i]);
            const double length = sqrt(dot(g.area[ETA], g.area[ETA]));
            const double sign = g.jacobian > 0 ? 1 : -1;
            for (int c = 0; c < 3; c++)
                e->normal[k][i][c] = sign * g.area[ETA][c] / length;
        }
}

/* The distance d from the wall (the paper's h_w) of a point x on the line of wall node (k, i). */
static double distance(const Element *e, const double x[3], int k, int i) {
    const double *wall = at(e, e->hex->x, 0, k, i);
    const double from_wall[3] = {x[0] - wall[0], x[1] - wall[1], x[2] - wall[2]};
    return dot(from_wall, e->normal[k][i]);
}

/* (52): ψ on the line of wall node (k, i), and its slope in η, at the point x of that line. The
 * node's "friction" is the vector u_τ t̂. As the tangent t̂ we take the flow's direction. */
static Sample psi_on_line(const Element *e, const Sample *x, int k, int i) {
    const double *friction = at(e, e->hex->friction, 0, k, i);
    const double u_tau = sqrt(dot(friction, friction));
    const double d = distance(e, x->value, k, i);
    const double d_slope = dot(x->slope[ETA], e->normal[k][i]); /* ∂d/∂η */
    Sample psi = {.value = {0}};
    if (u_tau > 0) {
        double slope;
        const double speed = enwm_general_psi(&e->law, u_tau, d, e->hex->nu, &slope);
        add_vector(psi.value, speed / u_tau, friction);
        add_vector(psi.slope[ETA], slope * d_slope / u_tau, friction);
    }
    return psi;
}

/* (49): within a layer, ψ is the polynomial through its values on the lines. */
static void psi_layer(const Element *e, const Layer *x, Layer *psi) {
    for (int k = 0; k < e->n; k++)
        for (int i = 0; i < e->n; i++)
            psi->line[k][i] = psi_on_line(e, &x->line[k][i], k, i);
    differentiate_along_wall(e, psi);
}

/* Algorithm 1's fit for one wall node. The matching point is the top of the node's line, and only
 * the part of u along the wall counts. In the paper u is a mean over time. enwm_general_fit()
 * checks its input and calls newton(). */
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

/* ---- The integrals over the element ----
 *
 * An integral is a sum over quadrature points. At each point we need x, ψ and u_p, which are sums
 * over the nodes. The basis is a product of three factors, so such a sum is three short sums in
 * turn, each of which fixes one coordinate:
 *
 *     n³ nodes  --η-->  a layer of n² samples  --ξ-->  a row of n samples  --ζ-->  one point
 *
 * The integrands then go the same way back, and gain one factor of φ at each stage:
 *
 *     one point  --φ_k(ζ)-->  a row's n sums  --φ_i(ξ)-->  a layer's n²  --φ_j(η)-->  n³ nodes */

/* The quadrature points in η, across the element, and in each of ξ and ζ, along the wall. */
typedef struct {
    int across, along;                                       /* their numbers */
    double height[ENWM_MAX_POINTS], weight[ENWM_MAX_POINTS]; /* across: on [0, 2], so η + 1 */
    Basis basis[ENWM_MAX_WALL_POINTS];                       /* along */
} Rule;

/* Along the wall the points are the nodes, as in the paper, or else `wall_points` Gauss points. */
static void make_rule(const Element *e, Rule *rule) {
    const enwm_hex *hex = e->hex;
    const int points = points_of(hex->rule, hex->order);
    const double cube_height = 2;
    rule->across = place_points(hex->rule, points, cube_height, rule->height, rule->weight);
    if (hex->wall_points == 0) {
        rule->along = e->n;
        memcpy(rule->basis, e->at_node, sizeof e->at_node);
        return;
    }
    double point[ENWM_MAX_WALL_POINTS] = {0}, weight[ENWM_MAX_WALL_POINTS] = {0};
    rule->along = hex->wall_points;
    enwm_gauss(rule->along, point, weight);
    for (int q = 0; q < rule->along; q++)
        rule->basis[q] = basis_at(e, point[q], weight[q]);
}

/* The polynomial through n samples, at one point. Along the wall, its slopes are polynomials too,
 * of no higher degree, so the same sum gives them exactly. */
static inline Sample interpolate(int n, const Sample samples[], const Basis *basis) {
    Sample sum = {.value = {0}};
    for (int a = 0; a < n; a++) {
        add_vector(sum.value, basis->phi[a], samples[a].value);
        add_vector(sum.slope[XI], basis->phi[a], samples[a].slope[XI]);
        add_vector(sum.slope[ETA], basis->phi[a], samples[a].slope[ETA]);
        add_vector(sum.slope[ZETA], basis->phi[a], samples[a].slope[ZETA]);
    }
    return sum;
}

/* A field at one η and one ξ: a sample for each ζ_k. */
typedef struct {
    Sample sample[MAX_N];
} Row;

static void row_of(const Element *e, const Layer *layer, const Basis *xi, Row *row) {
    for (int k = 0; k < e->n; k++)
        row->sample[k] = interpolate(e->n, layer->line[k], xi);
}

/* The caller's arrays for the four terms. A term whose array is NULL is not wanted. */
typedef struct {
    double *M, *V, *C, *D;
} Terms;

/* What a point, a row or a layer contributes to the four terms. Each stage of the way back gives it
 * one more of the three 1D factors of φ. V_ψ is kept in three parts, since by the chain rule
 *
 *     ∇φ · stress = ∂φ/∂ξ (∇ξ · stress) + ∂φ/∂η (∇η · stress) + ∂φ/∂ζ (∇ζ · stress).
 *
 * V[XI], V[ETA] and V[ZETA] hold those brackets. As ∂φ/∂ξ = φ_j(η) φ_k(ζ) φ′_i(ξ), V[XI] takes a
 * slope at the stage of ξ and values at the other two. V is set and read only if it is wanted. */
typedef struct {
    double M[3], V[3][3], C[3], D;
} Contribution;

/* The contribution of one point: the integrands, times the volume that the point stands for. */
static Contribution of_point(const Element *e, const Terms *terms, double weight, const Geometry *g,
                             const Velocity *psi, const Velocity *u_p) {
    const double volume = weight * fabs(g->jacobian);
    Contribution point;
    point.D = volume * D_psi(psi);
    for (int c = 0; c < 3; c++) {
        point.M[c] = volume * M_psi(psi, c);
        point.C[c] = volume * C_psi(psi, u_p, c);
    }
    if (terms->V)
        for (int c = 0; c < 3; c++) {
            const double stress[3] = {V_psi(e->hex, psi, 0, c), V_psi(e->hex, psi, 1, c),
                                      V_psi(e->hex, psi, 2, c)};
            for (int r = XI; r <= ZETA; r++) /* area[r] / J is ∇ξ, ∇η or ∇ζ */
                point.V[r][c] = volume / g->jacobian * dot(g->area[r], stress);
        }
    return point;
}

/* Adds a contribution to sum[a], times the factor φ_a of the direction r, for each a. The part of
 * V_ψ that has ∂φ/∂r takes the slope of φ_a instead. r is XI or ZETA: add_to_line() does η. */
static inline void distribute(const Terms *terms, int n, const Contribution *restrict part, int r,
                              const Basis *basis, Contribution sum[restrict]) {
    if (terms->M)
        for (int a = 0; a < n; a++)
            add_vector(sum[a].M, basis->phi[a], part->M);
    if (terms->V)
        for (int a = 0; a < n; a++) {
            add_vector(sum[a].V[XI], r == XI ? basis->slope[a] : basis->phi[a], part->V[XI]);
            add_vector(sum[a].V[ETA], basis->phi[a], part->V[ETA]);
            add_vector(sum[a].V[ZETA], r == ZETA ? basis->slope[a] : basis->phi[a], part->V[ZETA]);
        }
    if (terms->C)
        for (int a = 0; a < n; a++)
            add_vector(sum[a].C, basis->phi[a], part->C);
    if (terms->D)
        for (int a = 0; a < n; a++)
            sum[a].D += basis->phi[a] * part->D;
}

/* The last factor, φ_j(η), takes a layer's contribution to the nodes of the line (k, i). */
static void add_to_line(const Element *e, const Terms *terms, const Contribution *part,
                        const Basis *eta, int k, int i) {
    for (int j = 0; j < e->n; j++) {
        const int node = node_number(e, j, k, i);
        if (terms->M)
            add_vector(&terms->M[3 * node], eta->phi[j], part->M);
        if (terms->V) {
            add_vector(&terms->V[3 * node], eta->phi[j], part->V[XI]);
            add_vector(&terms->V[3 * node], eta->slope[j], part->V[ETA]);
            add_vector(&terms->V[3 * node], eta->phi[j], part->V[ZETA]);
        }
        if (terms->C)
            add_vector(&terms->C[3 * node], eta->phi[j], part->C);
        if (terms->D)
            terms->D[node] += eta->phi[j] * part->D;
    }
}

/* The three fields of the integrands, in one layer and in one row. */
typedef struct {
    Layer x, psi, u_p;
} Layers;

typedef struct {
    Row x, psi, u_p;
} Rows;

/* Sums the points of one row into sum[k]. `weight` is the row's own, from η and ξ. */
static void integrate_row(const Element *e, const Rule *rule, const Terms *terms, double weight,
                          const Rows *rows, Contribution sum[MAX_N]) {
    memset(sum, 0, (size_t)e->n * sizeof *sum);
    for (int p = 0; p < rule->along; p++) {
        const Basis *zeta = &rule->basis[p];
        const Sample x = interpolate(e->n, rows->x.sample, zeta);
        const Sample psi_sample = interpolate(e->n, rows->psi.sample, zeta);
        const Sample u_p_sample = interpolate(e->n, rows->u_p.sample, zeta);
        const Geometry g = geometry_at(&x);
        const Velocity psi = velocity_at(&g, &psi_sample);
        const Velocity u_p = velocity_at(&g, &u_p_sample);
        const Contribution point = of_point(e, terms, weight * zeta->weight, &g, &psi, &u_p);
        distribute(terms, e->n, &point, ZETA, zeta, sum);
    }
}

/* Sums the rows of one layer into sum[k][i], and adds that to the terms. */
static void integrate_layer(const Element *e, const Rule *rule, const Terms *terms,
                            const Basis *eta, const Layers *layers) {
    Contribution sum[MAX_N][MAX_N];
    memset(sum, 0, (size_t)e->n * sizeof *sum); /* sum[k][i] = 0 for every k < n */
    for (int q = 0; q < rule->along; q++) {
        const Basis *xi = &rule->basis[q];
        Rows rows;
        row_of(e, &layers->x, xi, &rows.x);
        row_of(e, &layers->psi, xi, &rows.psi);
        row_of(e, &layers->u_p, xi, &rows.u_p);
        Contribution row_sum[MAX_N];
        integrate_row(e, rule, terms, eta->weight * xi->weight, &rows, row_sum);
        for (int k = 0; k < e->n; k++)
            distribute(terms, e->n, &row_sum[k], XI, xi, sum[k]);
    }
    for (int k = 0; k < e->n; k++)
        for (int i = 0; i < e->n; i++)
            add_to_line(e, terms, &sum[k][i], eta, k, i);
}

/* Adds all the layers to the terms, with `layers` as room to work in. enwm_hex_terms() checks the
 * element, sets the terms to zero, and calls this. Only C_ψ needs u_p, which otherwise stays 0. */
static void integrate(const Element *e, const Rule *rule, const double *u_p, const Terms *terms,
                      Layers *layers) {
    memset(&layers->u_p, 0, sizeof layers->u_p);
    for (int q = 0; q < rule->across; q++) {
        const Basis eta = basis_at(e, rule->height[q] - 1, rule->weight[q]);
        polynomial_layer(e, e->hex->x, &eta, &layers->x);
        psi_layer(e, &layers->x, &layers->psi);
        if (terms->C)
            polynomial_layer(e, u_p, &eta, &layers->u_p);
        integrate_layer(e, rule, terms, &eta, layers);
    }
}

/* ======== END OF THE PAPER. A student of the method can stop here. ======== */

/* ======== Part 2: what a solver needs besides, and the checks and guards ======== */

/* ---- Tests of numbers ---- */

/* Under -ffast-math a compiler takes isfinite() to be true, and a comparison with NaN may give
 * anything. So this reads the bits: the exponent of NaN and of ±∞ is all ones. */
static bool is_finite(double x) {
    const volatile union {
        double value;
        uint64_t bits;
    } number = {.value = x};
    const uint64_t exponent = UINT64_C(0x7ff) << 52;
    return (number.bits & exponent) != exponent;
}

static bool is_positive(double x) {
    return is_finite(x) && x > 0;
}

static bool is_not_negative(double x) {
    return is_finite(x) && x >= 0;
}

static bool is_within(double x, double limit) {
    return is_finite(x) && fabs(x) <= limit;
}

static bool are_within(int count, const double *values, double limit) {
    for (int a = 0; a < count; a++)
        if (!is_within(values[a], limit))
            return false;
    return true;
}

/* ---- Time stepping: the weights that a solver needs for (15) and (35) ---- */

/* A time level is a node of a polynomial in t. BDF is the slope at tⁿ of the polynomial through all
 * k + 1 levels. EXT is the value at tⁿ of the polynomial through the k old levels. */
enwm_status enwm_bdf_ext(int k, const double *dt, double *beta, double *alpha) {
    if (k < 1 || k > ENWM_MAX_BDF)
        return ENWM_BAD_ARGUMENT;
    double t[ENWM_MAX_BDF + 1] = {0}; /* the levels' times from the new one, in units of dt[0] */
    for (int j = 0; j < k; j++) {
        if (!is_positive(dt[j]))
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

/* ---- Other laws of the wall ---- */

/* Spalding gives y⁺(u⁺). That function is convex, so Newton's method inverts it from any start. */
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

/* Luchini's law is a logarithm plus C − exp(−ry⁺) N/D. At the wall N/D = C, and the difference
 * would lose its digits. So it is written with gap = C − N/D = (CD − N)/D, which has no constant
 * term. */
double enwm_luchini(double y_plus, double *slope) {
    const double kappa = 0.392, offset = 3.109, C = 7.3736, r = 0.03385;
    const double N1 = 0.4930, N2 = -0.02450; /* N = C + N1 y⁺ + N2 y⁺² */
    const double D1 = 0.05736, D2 = 0.01101; /* D = 1 + D1 y⁺ + D2 y⁺² */
    const double logarithm = log1p(y_plus / offset) / kappa;
    const double decay = exp(-r * y_plus);
    *slope = 1 / (kappa * (offset + y_plus));
    if (decay == 0) /* so far out that y⁺² might overflow */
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

/* ---- Laws with parameters, and rough walls ---- */

static const double COLEBROOK = 0.26;

/* No law at all stands for a law without members, which is Reichardt's. */
static const enwm_general_law *or_reichardt(const enwm_general_law *law) {
    static const enwm_general_law no_members = {0};
    return law ? law : &no_members;
}

static double smooth_u_plus(const enwm_general_law *law, double y_plus, double wall_unit,
                            double *slope) {
    if (law->u_plus)
        return law->u_plus(y_plus, wall_unit, law->data, slope);
    return law->plain ? law->plain->u_plus(y_plus, slope) : enwm_reichardt(y_plus, slope);
}

/* With ν + 0.26 k_s u_τ in place of ν, the wall unit is longer by a factor 1 + 0.26 k_s⁺. */
static double other_law(const enwm_general_law *law, double y_plus, double wall_unit,
                        double *slope) {
    if (law->roughness == 0)
        return smooth_u_plus(law, y_plus, wall_unit, slope);
    const double longer = 1 + COLEBROOK * law->roughness / wall_unit;
    const double u_plus = smooth_u_plus(law, y_plus / longer, wall_unit * longer, slope);
    *slope /= longer;
    return u_plus;
}

double enwm_rough_viscosity(const enwm_general_law *law, double u_tau, double nu) {
    return law ? nu + COLEBROOK * law->roughness * u_tau : nu;
}

/* ---- The check of a law ---- */

static const double LAW_TOLERANCE = 2e-3; /* leaves room for a law's rounded constants */

/* What is wrong with a law before it is even called, or NULL. */
static const char *fault_in_members(const enwm_general_law *law) {
    if (law->plain && !law->plain->u_plus)
        return "has no function";
    if (law->plain && law->u_plus)
        return "has both a plain law and a function of its own";
    if (law->data && !law->u_plus)
        return "has data, but no function of its own to read them";
    if (!is_not_negative(law->roughness))
        return "has a roughness that is negative or not finite";
    return NULL;
}

static const char *fault_at_wall(const enwm_general_law *law, double wall_unit) {
    const double round_off = 1e-12;
    double slope, other_slope;
    if (!is_within(smooth_u_plus(law, 0, wall_unit, &slope), round_off))
        return "is not zero at the wall";
    smooth_u_plus(law, 0, 2 * wall_unit, &other_slope);
    const bool sees_wall_unit = is_positive(slope) && slope != other_slope;
    if (!sees_wall_unit && !is_within(slope - 1, LAW_TOLERANCE))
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
        if (!is_finite(u_plus) || !is_finite(slope))
            return "is not finite at every height";
        if (slope <= 0)
            return "does not rise at every height";
        if (fabs(integral - u_plus) > LAW_TOLERANCE * u_plus)
            return "jumps, or has a slope that does not match its values";
    }
    return NULL;
}

const char *enwm_general_fault(const enwm_general_law *law, double wall_unit) {
    if (!is_positive(wall_unit))
        return "cannot be checked without a positive wall unit";
    law = or_reichardt(law);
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
    return enwm_general_fault(&general, any_wall_unit);
}

/* ---- The guards of Newton's fit ---- */

/* A change of s changes the wall unit y/y⁺ too, and the slope that a law returns leaves that out.
 * So a law that may depend on the wall unit gets its slope in s from a difference quotient. */
static double log_u_plus_of_any_law(const enwm_general_law *law, double y, double s,
                                    double *slope) {
    if (!law->u_plus && law->roughness == 0)
        return log_u_plus(law, y, s, slope);
    const double ds = 1e-6;
    const double y_plus = exp(s), higher = y_plus * exp(ds);
    double unused;
    const double u_plus = other_law(law, y_plus, y / y_plus, &unused);
    *slope = (other_law(law, higher, y / higher, &unused) - u_plus) / ds / u_plus;
    return log(u_plus);
}

/* The law's two asymptotes take over before y⁺ leaves the range of a double. */
static double safe_log_u_plus(const enwm_general_law *law, double y, double s, double *slope) {
    const double limit = 200;
    if (is_within(s, limit))
        return log_u_plus_of_any_law(law, y, s, slope);
    if (s < 0) { /* u⁺ is linear in y⁺ */
        double wall_slope;
        law_of_the_wall(law, 0, y / exp(-limit), &wall_slope);
        *slope = 1;
        return s + log(wall_slope);
    }
    /* u⁺ is linear in s */
    const double at_limit = log_u_plus_of_any_law(law, y, limit, slope);
    const double growth = 1 + *slope * (s - limit); /* u⁺(s) / u⁺(limit) */
    *slope /= growth;
    return at_limit + log(growth);
}

/* g rises with s, so the signs of g so far put the root between low and high. */
typedef struct {
    double low, high; /* −DBL_MAX and DBL_MAX while g has not had that sign */
} Bracket;

static Bracket bracket_of(int count, const Iterate iterates[]) {
    Bracket bracket = {.low = -DBL_MAX, .high = DBL_MAX};
    for (int k = 0; k < count; k++) {
        if (iterates[k].g < 0)
            bracket.low = iterates[k].s;
        else
            bracket.high = iterates[k].s;
    }
    return bracket;
}

/* A kink in the law can send Newton's `next` out of the bracket, or make it converge slowly.
 * Bisection then takes over. Until the bracket has both ends, the step is that for g′ = 1. */
static double safe_step(double next, int count, const Iterate iterates[]) {
    const Bracket bracket = bracket_of(count, iterates);
    const Iterate last = iterates[count - 1];
    const bool inside = is_finite(next) && next > bracket.low && next < bracket.high;
    if (count == 1 || bracket.low == -DBL_MAX || bracket.high == DBL_MAX)
        return inside ? next : last.s - last.g;
    const bool fast = fabs(last.g) < fabs(iterates[count - 2].g) / 2;
    return inside && fast ? next : (bracket.low + bracket.high) / 2;
}

/* Rounded constants may leave a small jump where two pieces of a law meet. If g changes its sign
 * in that jump, there is no root, and the joint serves as one. */
static bool ends_in_jump(double log_re, int count, const Iterate iterates[]) {
    const Bracket bracket = bracket_of(count, iterates);
    return bracket.high <= bracket.low + round_off_of_g(log_re) &&
           is_within(iterates[count - 1].g, 2 * LAW_TOLERANCE);
}

static enwm_status checked_fit(const enwm_general_law *law, double u, double y, double nu,
                               enwm_fit *fit, enwm_fit *trace) {
    if (fault_in_members(law) || !is_not_negative(u) || !is_positive(y) || !is_positive(nu))
        return ENWM_BAD_ARGUMENT;
    if (u == 0) {
        *fit = (enwm_fit){0};
        return ENWM_OK;
    }
    enwm_fit last;
    Iterate iterates[ENWM_MAX_ITERATIONS];
    const bool found = newton(law, u, y, nu, &last, iterates) ||
                       ends_in_jump(log(u) + log(y) - log(nu), last.iterations, iterates);
    for (int k = 0; trace && k < last.iterations; k++)
        trace[k] = (enwm_fit){.u_tau = exp(iterates[k].s + log(nu) - log(y)),
                              .y_plus = exp(iterates[k].s),
                              .residual = iterates[k].g,
                              .iterations = k + 1};
    if (!found || !is_finite(last.residual) || !is_finite(last.u_tau))
        return ENWM_NO_SOLUTION;
    *fit = last;
    return ENWM_OK;
}

enwm_status enwm_trace_u_tau(const enwm_law *law, double u, double y, double nu, enwm_fit *fit,
                             enwm_fit *iterates) {
    const enwm_general_law general = {.plain = law};
    return checked_fit(&general, u, y, nu, fit, iterates);
}

enwm_status enwm_fit_u_tau(const enwm_law *law, double u, double y, double nu, enwm_fit *fit) {
    return enwm_trace_u_tau(law, u, y, nu, fit, NULL);
}

enwm_status enwm_general_fit(const enwm_general_law *law, double u, double y, double nu,
                             enwm_fit *fit) {
    return checked_fit(or_reichardt(law), u, y, nu, fit, NULL);
}

/* ---- The wall element in one dimension ---- */

static bool is_rule(enwm_rule rule) {
    return rule == ENWM_RULE_PAPER || rule == ENWM_RULE_GRADED;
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

enwm_status enwm_element_init(enwm_element *e, const enwm_law *law, int order, double h, double nu,
                              enwm_rule rule, int points) {
    if (order < 1 || order > ENWM_MAX_ORDER || !is_positive(h) || !is_positive(nu))
        return ENWM_BAD_ARGUMENT;
    if (!is_rule(rule) || points < 0 || points > ENWM_MAX_POINTS / panels_of(rule))
        return ENWM_BAD_ARGUMENT;

    *e = (enwm_element){.law = law ? *law : LAWS[0].law, .order = order, .h = h, .nu = nu};
    place_nodes(e);
    e->points = place_points(rule, points ? points : points_of(rule, order), h, e->y, e->weight);
    for (int q = 0; q < e->points; q++)
        for (int j = 0; j <= order; j++)
            e->phi[q][j] = lagrange(order + 1, e->node, j, e->y[q], &e->dphi[q][j]);
    return ENWM_OK;
}

double enwm_psi(const enwm_element *e, double u_tau, double y, double *slope) {
    const enwm_general_law general = {.plain = &e->law};
    return enwm_general_psi(&general, u_tau, y, e->nu, slope);
}

/* What ψ adds to the equation of node j in one dimension: its momentum mass[j] = ∫ φ_j ψ dy, and
 * its viscous force viscous[j] = ν ∫ φ_j′ ψ′ dy. The element holds the points of place_points(),
 * and φ_j and φ_j′ at each of them. */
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

/* ---- The checks of a hexahedron ----
 *
 * A Layer that is not const is room to work in. */

/* Values up to this size are so far from overflow that the terms will be finite too. */
static const double MODERATE = 1e50;

/* +1 or −1: the sign of J. It is 0 where J is lost in round-off, and the element is flat. */
static inline int handedness(const Sample *x) {
    const double jacobian = geometry_at(x).jacobian;
    const double squares = dot(x->slope[XI], x->slope[XI]) + dot(x->slope[ETA], x->slope[ETA]) +
                           dot(x->slope[ZETA], x->slope[ZETA]);
    if (fabs(jacobian) <= 1e-14 * squares * sqrt(squares))
        return 0;
    return jacobian > 0 ? 1 : -1;
}

/* Whether `field` has a moderate vector for every node of the first `layers` layers. */
static bool is_field(const Element *e, int layers, const double *field) {
    return field && are_within(3 * layers * e->n * e->n, field, MODERATE);
}

static bool psi_is_moderate(const Sample *psi) {
    return are_within(3, psi->value, MODERATE) && are_within(3, psi->slope[ETA], MODERATE);
}

static bool lines_have_handedness(const Element *e, const Layer *x, int sign) {
    for (int k = 0; k < e->n; k++)
        for (int i = 0; i < e->n; i++)
            if (handedness(&x->line[k][i]) != sign)
                return false;
    return true;
}

static bool points_have_handedness(const Element *e, const Rule *rule, const Layer *x, int sign) {
    if (e->hex->wall_points == 0) /* the points lie on the lines */
        return lines_have_handedness(e, x, sign);
    for (int q = 0; q < rule->along; q++) {
        Row row;
        row_of(e, x, &rule->basis[q], &row);
        for (int p = 0; p < rule->along; p++) {
            const Sample point = interpolate(e->n, row.sample, &rule->basis[p]);
            if (handedness(&point) != sign)
                return false;
        }
    }
    return true;
}

static bool is_above_wall(const Element *e, const Layer *x) {
    for (int k = 0; k < e->n; k++)
        for (int i = 0; i < e->n; i++)
            if (distance(e, x->line[k][i].value, k, i) <= 0)
                return false;
    return true;
}

/* Finds the normals. Returns the sign that J has at all the nodes, or 0 if it has no one sign or if
 * a node off the wall has d ≤ 0. */
static int survey_nodes(Element *e, Layer *x) {
    polynomial_layer(e, e->hex->x, &e->at_node[0], x);
    const int sign = lines_have_handedness(e, x, 1) ? 1 : -1;
    if (!lines_have_handedness(e, x, sign))
        return 0;
    find_normals(e, x);
    for (int j = 1; j < e->n; j++) {
        polynomial_layer(e, e->hex->x, &e->at_node[j], x);
        if (!lines_have_handedness(e, x, sign) || !is_above_wall(e, x))
            return 0;
    }
    return sign;
}

/* Fills `e` from all of `hex` but its rules and its friction. Returns the element's handedness, or
 * 0 if the element is a bad one. */
static int read_element(Element *e, const enwm_hex *hex, Layer *room) {
    if (!hex || hex->order < 1 || hex->order > ENWM_MAX_ORDER || (hex->law && hex->general_law))
        return 0;
    *e = (Element){.hex = hex, .n = hex->order + 1};
    e->law = hex->general_law ? *hex->general_law : (enwm_general_law){.plain = hex->law};
    if (fault_in_members(&e->law) || !is_positive(hex->nu) || hex->nu > MODERATE)
        return 0;

    double weight[MAX_N] = {0};
    enwm_gll(e->n, e->node, weight);
    for (int a = 0; a < e->n; a++)
        e->at_node[a] = basis_at(e, e->node[a], weight[a]);
    return is_field(e, e->n, hex->x) ? survey_nodes(e, room) : 0;
}

/* Reichardt's law has u⁺ < 2y⁺ and a slope below 2, so |ψ| < 2 d u_τ²/ν. Within the limits here
 * that is moderate, and so is its slope: the check need not evaluate the law at every point. */
static bool psi_is_bounded(const Element *e) {
    const enwm_law *plain = e->law.plain;
    const bool is_reichardt = plain ? plain->u_plus == enwm_reichardt : !e->law.u_plus;
    const int lines = e->n * e->n;
    return is_reichardt && e->hex->nu >= 1e-20 && are_within(3 * lines, e->hex->friction, 1e5) &&
           are_within(3 * lines * e->n, e->hex->x, 1e10);
}

static bool lines_have_moderate_psi(const Element *e, const Layer *x) {
    for (int k = 0; k < e->n; k++)
        for (int i = 0; i < e->n; i++) {
            const Sample psi = psi_on_line(e, &x->line[k][i], k, i);
            if (!psi_is_moderate(&psi))
                return false;
        }
    return true;
}

/* An element can be sound at its nodes and bad between them. So every quadrature point is checked
 * before the first result is written. */
static enwm_status check_points(const Element *e, const Rule *rule, int sign, Layer *x) {
    const bool bounded = psi_is_bounded(e);
    for (int q = 0; q < rule->across; q++) {
        const Basis eta = basis_at(e, rule->height[q] - 1, rule->weight[q]);
        polynomial_layer(e, e->hex->x, &eta, x);
        if (!is_above_wall(e, x))
            return ENWM_BAD_ARGUMENT;
        if (!bounded && !lines_have_moderate_psi(e, x))
            return ENWM_NO_SOLUTION;
        if (!points_have_handedness(e, rule, x, sign))
            return ENWM_BAD_ARGUMENT;
    }
    return ENWM_OK;
}

/* ---- The hexahedron's terms, its ψ and its fit ---- */

static void clear(double *values, int count) {
    if (values)
        memset(values, 0, (size_t)count * sizeof *values);
}

static void clear_terms(const Element *e, const Terms *terms) {
    const int nodes = e->n * e->n * e->n;
    clear(terms->M, 3 * nodes);
    clear(terms->V, 3 * nodes);
    clear(terms->C, 3 * nodes);
    clear(terms->D, nodes);
}

/* Fills `e` and `rule`, and checks all that an integral of ψ reads from `hex`. */
static enwm_status read_for_integrals(Element *e, Rule *rule, const enwm_hex *hex, Layer *room) {
    const int sign = read_element(e, hex, room);
    if (sign == 0 || !is_field(e, 1, hex->friction))
        return ENWM_BAD_ARGUMENT;
    if (!is_rule(hex->rule) || hex->wall_points < 0 || hex->wall_points > ENWM_MAX_WALL_POINTS)
        return ENWM_BAD_ARGUMENT;
    make_rule(e, rule);
    return check_points(e, rule, sign, room);
}

enwm_status enwm_hex_terms(const enwm_hex *hex, const double *u_p, double *M, double *V, double *C,
                           double *D) {
    Element e;
    Rule rule;
    Layers layers; /* the checks borrow one, to spare the stack */
    const enwm_status status = read_for_integrals(&e, &rule, hex, &layers.x);
    if (status != ENWM_OK)
        return status;
    if (C && !is_field(&e, e.n, u_p))
        return ENWM_BAD_ARGUMENT;
    const Terms terms = {.M = M, .V = V, .C = C, .D = D};
    clear_terms(&e, &terms);
    integrate(&e, &rule, u_p, &terms, &layers);
    return ENWM_OK;
}

static enwm_status psi_at_nodes(const Element *e, double *psi, double *slope) {
    for (int j = 0; j < e->n; j++)
        for (int k = 0; k < e->n; k++)
            for (int i = 0; i < e->n; i++) {
                Sample x; /* with n̂ in place of x_η, ψ's slope in η is its slope along n̂ */
                memcpy(x.value, at(e, e->hex->x, j, k, i), sizeof x.value);
                memcpy(x.slope[ETA], e->normal[k][i], sizeof x.slope[ETA]);
                const Sample sample = psi_on_line(e, &x, k, i);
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
    Layer room;
    if (!read_element(&e, hex, &room) || !is_field(&e, 1, hex->friction))
        return ENWM_BAD_ARGUMENT;
    const enwm_status dry_run = psi_at_nodes(&e, NULL, NULL); /* so that a failure writes nothing */
    return dry_run == ENWM_OK ? psi_at_nodes(&e, psi, slope) : dry_run;
}

enwm_status enwm_hex_fit(const enwm_hex *hex, const double *u, double *friction) {
    Element e;
    Layer room;
    if (!read_element(&e, hex, &room) || !is_field(&e, e.n, u) || !friction)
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

/* ---- The bubble b = ψ − Iψ ----
 *
 * Its terms have the integrands of ψ's, so integrate_layer() sums them, with another field in the
 * place of ψ. */

/* ψ at a node is the friction of its line times u⁺, which is a third as much to keep. */
typedef struct {
    double u_plus[MAX_N][MAX_N][MAX_N]; /* [j][k][i] */
} Nodal;

/* Returns whether ψ is moderate at every node. */
static bool find_nodal(const Element *e, Nodal *nodal) {
    for (int j = 0; j < e->n; j++)
        for (int k = 0; k < e->n; k++)
            for (int i = 0; i < e->n; i++) {
                const double *friction = at(e, e->hex->friction, 0, k, i);
                const double u_tau = sqrt(dot(friction, friction));
                const double d = distance(e, at(e, e->hex->x, j, k, i), k, i);
                double slope;
                const double speed = enwm_general_psi(&e->law, u_tau, d, e->hex->nu, &slope);
                if (!is_within(speed, MODERATE))
                    return false;
                nodal->u_plus[j][k][i] = u_tau > 0 ? speed / u_tau : 0;
            }
    return true;
}

/* Takes Iψ from a field in the layer whose basis in η is `eta`. */
static void subtract_interpolant(const Element *e, const Nodal *nodal, const Basis *eta,
                                 Layer *field) {
    for (int k = 0; k < e->n; k++)
        for (int i = 0; i < e->n; i++) {
            double u_plus = 0, in_eta = 0;
            for (int j = 0; j < e->n; j++) {
                u_plus += eta->phi[j] * nodal->u_plus[j][k][i];
                in_eta += eta->slope[j] * nodal->u_plus[j][k][i];
            }
            const double *friction = at(e, e->hex->friction, 0, k, i);
            add_vector(field->line[k][i].value, -u_plus, friction);
            add_vector(field->line[k][i].slope[ETA], -in_eta, friction);
        }
    differentiate_along_wall(e, field);
}

/* C_b is C_ψ with b in place of ψ, and u in place of u_p. */
static void integrate_convection(const Element *e, const Rule *rule, const Nodal *nodal,
                                 const double *u, double *C, Layers *layers) {
    for (int q = 0; q < rule->across; q++) {
        const Basis eta = basis_at(e, rule->height[q] - 1, rule->weight[q]);
        polynomial_layer(e, e->hex->x, &eta, &layers->x);
        polynomial_layer(e, u, &eta, &layers->u_p);
        psi_layer(e, &layers->x, &layers->psi);
        subtract_interpolant(e, nodal, &eta, &layers->psi);
        integrate_layer(e, rule, &(Terms){.C = C}, &eta, layers);
    }
}

/* Adds the terms of −Iψ. Their points are the nodes, and replace those of `rule` along the wall. */
static void integrate_interpolant(const Element *e, Rule *rule, const Nodal *nodal,
                                  const Terms *terms, Layers *layers) {
    rule->along = e->n;
    memcpy(rule->basis, e->at_node, sizeof e->at_node);
    for (int j = 0; j < e->n; j++) {
        polynomial_layer(e, e->hex->x, &e->at_node[j], &layers->x);
        memset(&layers->psi, 0, sizeof layers->psi);
        subtract_interpolant(e, nodal, &e->at_node[j], &layers->psi);
        integrate_layer(e, rule, terms, &e->at_node[j], layers);
    }
}

enwm_status enwm_hex_bubble(const enwm_hex *hex, const double *u, double *M, double *V, double *C) {
    Element e;
    Rule rule;
    Layers layers;
    Nodal nodal;
    const enwm_status status = read_for_integrals(&e, &rule, hex, &layers.x);
    if (status != ENWM_OK)
        return status;
    if (C && !is_field(&e, e.n, u))
        return ENWM_BAD_ARGUMENT;
    if (!find_nodal(&e, &nodal))
        return ENWM_NO_SOLUTION;
    clear_terms(&e, &(Terms){.M = M, .V = V, .C = C});
    if (C)
        integrate_convection(&e, &rule, &nodal, u, C, &layers);
    if (M || V) {
        const Terms linear = {.M = M, .V = V};
        integrate(&e, &rule, NULL, &linear, &layers);
        integrate_interpolant(&e, &rule, &nodal, &linear, &layers);
    }
    return ENWM_OK;
}

/* ---- The wall, and the mean around its vertices ---- */

/* dA = |x_ζ × x_ξ| dξ dζ at each wall node. */
static void find_areas(const Element *e, Layer *wall, double dA[MAX_N][MAX_N]) {
    polynomial_layer(e, e->hex->x, &e->at_node[0], wall);
    for (int k = 0; k < e->n; k++)
        for (int i = 0; i < e->n; i++) {
            const Geometry g = geometry_at(&wall->line[k][i]);
            const double weight = e->at_node[k].weight * e->at_node[i].weight;
            dA[k][i] = weight * sqrt(dot(g.area[ETA], g.area[ETA]));
        }
}

enwm_status enwm_hex_wall(const enwm_hex *hex, double *normal, double *area) {
    Element e;
    Layer room;
    double dA[MAX_N][MAX_N];
    if (!read_element(&e, hex, &room))
        return ENWM_BAD_ARGUMENT;
    find_areas(&e, &room, dA);
    for (int k = 0; k < e.n; k++)
        for (int i = 0; i < e.n; i++) {
            const int node = node_number(&e, 0, k, i);
            if (normal)
                memcpy(&normal[3 * node], e.normal[k][i], sizeof e.normal[k][i]);
            if (area)
                area[node] = dA[k][i];
        }
    return ENWM_OK;
}

enum { VERTICES = 4 };

/* The wall node (k, i) at one of the wall's four vertices. */
typedef struct {
    int k, i;
} Vertex;

static Vertex vertex_at(const Element *e, int number) {
    const int last = e->n - 1;
    return (Vertex){.k = number < 2 ? 0 : last, .i = number % 2 == 0 ? 0 : last};
}

/* The hat of that vertex at the wall node (k, i). The vertex's own ζ and ξ are ±1. */
static double hat(const Element *e, Vertex vertex, int k, int i) {
    return (1 + e->node[vertex.k] * e->node[k]) * (1 + e->node[vertex.i] * e->node[i]) / 4;
}

enwm_status enwm_hex_to_vertices(const enwm_hex *hex, const double *u, double *integral,
                                 double *weight) {
    Element e;
    Layer room;
    double dA[MAX_N][MAX_N];
    if (!read_element(&e, hex, &room) || !is_field(&e, e.n, u) || !integral || !weight)
        return ENWM_BAD_ARGUMENT;
    find_areas(&e, &room, dA);
    clear(integral, 3 * e.n * e.n * e.n);
    clear(weight, e.n * e.n * e.n);
    for (int j = 0; j < e.n; j++)
        for (int number = 0; number < VERTICES; number++) {
            const Vertex vertex = vertex_at(&e, number);
            const int node = node_number(&e, j, vertex.k, vertex.i);
            for (int k = 0; k < e.n; k++)
                for (int i = 0; i < e.n; i++) {
                    const double share = hat(&e, vertex, k, i) * dA[k][i];
                    add_vector(&integral[3 * node], share, at(&e, u, j, k, i));
                    weight[node] += share;
                }
        }
    return ENWM_OK;
}

/* ∫ hat u dA / ∫ hat dA at each height and vertex. Returns whether all are moderate. */
static bool find_vertex_means(const Element *e, const double *integral, const double *weight,
                              double mean[MAX_N][VERTICES][3]) {
    for (int j = 0; j < e->n; j++)
        for (int number = 0; number < VERTICES; number++) {
            const Vertex vertex = vertex_at(e, number);
            const int node = node_number(e, j, vertex.k, vertex.i);
            if (!is_positive(weight[node]))
                return false;
            for (int c = 0; c < 3; c++)
                mean[j][number][c] = integral[3 * node + c] / weight[node];
            if (!are_within(3, mean[j][number], MODERATE))
                return false;
        }
    return true;
}

enwm_status enwm_hex_from_vertices(const enwm_hex *hex, const double *integral,
                                   const double *weight, double *mean) {
    Element e;
    Layer room;
    double at_vertex[MAX_N][VERTICES][3];
    if (!read_element(&e, hex, &room) || !is_field(&e, e.n, integral) || !weight || !mean)
        return ENWM_BAD_ARGUMENT;
    if (!find_vertex_means(&e, integral, weight, at_vertex))
        return ENWM_BAD_ARGUMENT;
    for (int j = 0; j < e.n; j++)
        for (int k = 0; k < e.n; k++)
            for (int i = 0; i < e.n; i++) {
                double sum[3] = {0};
                for (int number = 0; number < VERTICES; number++)
                    add_vector(sum, hat(&e, vertex_at(&e, number), k, i), at_vertex[j][number]);
                add_vector(sum, -dot(sum, e.normal[k][i]), e.normal[k][i]);
                memcpy(&mean[3 * node_number(&e, j, k, i)], sum, sizeof sum);
            }
    return ENWM_OK;
}
