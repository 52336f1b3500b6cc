/* enwm: the building blocks of the spectral element enrichment wall model
 * (Brill, Pal, Ameen, Xu and Ihme, 2024, arXiv:2403.05670). Numbers such as (24) are its equations.
 *
 * In an element at a wall the velocity is u = u_p + ψ (24): a polynomial (25), plus a law of the
 * wall ψ(y) = u_τ u⁺(y u_τ / ν) that is fitted to the speed at the top of the element.
 * The enwm_hex functions, at the end, are all that a solver needs to add it.
 *
 * Copy this file and enwm.c into a solver, or link with -lenwm -lm. Nothing here allocates,
 * prints or keeps state, so every function may be called from any thread. Matrices are stored by
 * rows. A law that is NULL is Reichardt's. A function that returns a status writes nothing unless
 * it returns ENWM_OK, but for the iterates of enwm_trace_u_tau(). The tests for NaN and infinity
 * hold under -ffast-math too. */
#ifndef ENWM_H
#define ENWM_H

#ifdef __cplusplus
extern "C" {
#endif

#define ENWM_VERSION "2.0.0"

enum {
    ENWM_MAX_POINTS = 256, /* of a quadrature rule */
    ENWM_MAX_ORDER = 12,   /* P of a wall element */
    ENWM_MAX_BDF = 3
};

typedef enum { ENWM_OK, ENWM_BAD_ARGUMENT, ENWM_NO_SOLUTION } enwm_status;

/* ---- Polynomials on [-1, 1] ---- */

/* The Legendre polynomial L_n(x), n ≥ 0. */
double enwm_legendre(int n, double x);

/* Ascending nodes x[n] and weights w[n] of the Gauss rule, exact to degree 2n − 1.
 * 1 ≤ n ≤ ENWM_MAX_POINTS. */
enwm_status enwm_gauss(int n, double *x, double *w);

/* The same for the Gauss–Lobatto–Legendre (GLL) rule, which includes ±1 and is exact to degree
 * 2n − 3. 2 ≤ n ≤ ENWM_MAX_POINTS. */
enwm_status enwm_gll(int n, double *x, double *w);

/* ⌈1.5 (P + 1)⌉: this many Gauss points integrate a product of three polynomials of order P. */
int enwm_dealiased_points(int order);

/* J[m][n] with J_qj = φ_j(points[q]), where φ is the Lagrange basis on n distinct nodes.
 * J takes nodal values to values at the points, exactly to degree n − 1. */
void enwm_interpolation_matrix(int n, const double *nodes, int m, const double *points, double *J);

/* D[m][n] with D_qj = φ_j′(points[q]): nodal values to slopes, exactly to degree n − 1. */
void enwm_derivative_matrix(int n, const double *nodes, int m, const double *points, double *D);

/* ---- Time stepping ---- */

/* Weights of BDFk/EXTk in (15) and (35), 1 ≤ k ≤ ENWM_MAX_BDF, for the steps
 * dt[j] = t^{n−j} − t^{n−j−1} > 0, j < k:
 *     u′(tⁿ) ≈ Σ_{j=0…k} beta[j] u^{n−j} / dt[0],   exact to degree k;
 *     u(tⁿ)  ≈ Σ_{j=1…k} alpha[j] u^{n−j},          exact to degree k − 1.
 * Both arrays have k + 1 entries, and alpha[0] = 0. */
enwm_status enwm_bdf_ext(int k, const double *dt, double *beta, double *alpha);

/* ---- Laws of the wall ---- */

/* u_plus returns u⁺(y⁺) for y⁺ ≥ 0 and stores du⁺/dy⁺ in *slope. A law of your own must start as
 * u⁺ = y⁺ at the wall, and rise at every height. It may have kinks. For one that has parameters,
 * see enwm_general_law. */
typedef struct {
    const char *name;
    double (*u_plus)(double y_plus, double *slope);
} enwm_law;

/* NULL if the law keeps those rules and its slope matches its values, within 0.2% and up to
 * y⁺ = 10⁷. Otherwise the rule that it breaks, in words such as "is not zero at the wall". */
const char *enwm_law_fault(const enwm_law *law);

/* The paper's law (50):
 *     u⁺ = ln(1 + κy⁺)/κ + 7.8 (1 − exp(−y⁺/11) − (y⁺/11) exp(−y⁺/3)), with κ = 0.41. */
double enwm_reichardt(double y_plus, double *slope);

/* The inverse of y⁺ = u⁺ + exp(−κB) (exp(a) − 1 − a − a²/2 − a³/6), with a = κu⁺ and B = 5.17. */
double enwm_spalding(double y_plus, double *slope);

/* Luchini's fit to DNS (Eur. J. Mech. B 71, 2018), without its term for the pressure gradient:
 *     u⁺ = ln(1 + y⁺/3.109)/0.392 + 7.3736
 *          − exp(−0.03385 y⁺) (7.3736 + 0.4930 y⁺ − 0.02450 y⁺²)/(1 + 0.05736 y⁺ + 0.01101 y⁺²).
 * Its rounded constants make the slope at the wall 1.0001. */
double enwm_luchini(double y_plus, double *slope);

/* The built-in laws by number, from 0: "reichardt", "spalding", "luchini". NULL past the last:
 * test for that, since every function takes NULL for Reichardt's law. */
const enwm_law *enwm_law_at(int index);

/* A pressure gradient adds g r y to that law's u⁺, where r = −(dp/dx)/u_τ². This returns g: it is 1
 * for Luchini's law, and 0 for a law that has no such term. Adding the term is left to
 * the caller. */
double enwm_gradient_term_at(int index);

typedef struct {
    double u_tau, y_plus;
    double residual; /* ln(u_τ u⁺ / u), the relative error of the fit */
    int iterations;  /* at most ENWM_MAX_ITERATIONS */
} enwm_fit;

enum { ENWM_MAX_ITERATIONS = 64 };

/* Solves (51), u = u_τ u⁺(y u_τ / ν), for u_τ to round-off, for any finite speed u ≥ 0 at a height
 * y > 0 with ν > 0. Zero speed gives zero. Anything else, NaN included, is ENWM_BAD_ARGUMENT.
 * ENWM_NO_SOLUTION means that u_τ overflows a double, or that the law breaks the rules above. */
enwm_status enwm_fit_u_tau(const enwm_law *law, double u, double y, double nu, enwm_fit *fit);

/* The same fit, which also stores Newton's iterates, from the first guess on, unless `iterates` is
 * NULL. That array needs room for ENWM_MAX_ITERATIONS, of which fit->iterations are filled.
 * It is written to also when the status is ENWM_NO_SOLUTION. */
enwm_status enwm_trace_u_tau(const enwm_law *law, double u, double y, double nu, enwm_fit *fit,
                             enwm_fit *iterates);

/* ---- The wall element 0 ≤ y ≤ h ---- */

/* The quadrature across the element. At P = 5 the paper's rule errs in V_ψ by 7% of its largest
 * entry at h⁺ = 400, by 20% at h⁺ = 1000 and by 74% at h⁺ = 10⁴. The graded rule reaches round-off,
 * if the law has no kink. */
typedef enum {
    ENWM_RULE_PAPER, /* one Gauss rule */
    ENWM_RULE_GRADED /* Gauss rules on 10 panels that shrink by thirds towards the wall */
} enwm_rule;

/* What a solver keeps when ψ changes: the last line of Algorithm 1. The wall's node cannot move, so
 * the paper's projection loses that node's row of M_ψ, and momentum appears from nothing. No
 * function here takes this: it names a choice of the solver. */
typedef enum {
    ENWM_PROJECTION_L2, /* the paper's: ∫ φ_j u dy, for every node j off the wall */
    ENWM_PROJECTION_MOMENTUM /* the same with φ₀ + φ₁ in place of φ₁, so that ∫ u dy stays too */
} enwm_projection;

/* Filled by enwm_element_init; read it freely. φ_j is the GLL basis, with j = 0 at the wall. */
typedef struct {
    enwm_law law;
    int order, points;
    double h, nu;
    double node[ENWM_MAX_ORDER + 1], mass[ENWM_MAX_ORDER + 1]; /* y_j and ∫ φ_j dy */
    double y[ENWM_MAX_POINTS], weight[ENWM_MAX_POINTS];        /* the wall-normal rule */
    double phi[ENWM_MAX_POINTS][ENWM_MAX_ORDER + 1];           /* φ_j at its points */
    double dphi[ENWM_MAX_POINTS][ENWM_MAX_ORDER + 1];          /* dφ_j/dy there */
} enwm_element;

/* 1 ≤ order ≤ ENWM_MAX_ORDER; h and ν are positive and finite. `points` counts the Gauss points
 * of one panel, with at most ENWM_MAX_POINTS in all. 0 takes the rule's own number: ⌈1.5 (P + 1)⌉
 * for the paper's, and for the graded rule enough to reach round-off up to h⁺ = 10⁵. */
enwm_status enwm_element_init(enwm_element *e, const enwm_law *law, int order, double h, double nu,
                              enwm_rule rule, int points);

/* Returns ψ(y) of (52), without its direction, for u_τ ≥ 0 and y ≥ 0. Stores dψ/dy in *slope. */
double enwm_psi(const enwm_element *e, double u_tau, double y, double *slope);

/* The wall-normal factors of M_ψ (34) and V_ψ (32), for j = 0…P:
 *     mass[j] = ∫ φ_j ψ dy,   viscous[j] = ν ∫ φ_j′ ψ′ dy.
 * This V_ψ is the Laplacian's: it leaves out the ∇ψᵀ of (32). Times the wall's weights they are
 * the terms of a box with one u_τ. Any other element needs enwm_hex_terms(). */
void enwm_integrals(const enwm_element *e, double u_tau, double *mass, double *viscous);

/* ---- Laws with parameters, and rough walls ---- */

/* Give `plain` or `u_plus`; with neither, the law is Reichardt's. Leave the rest at zero:
 *     enwm_general_law rough = {.plain = enwm_law_at(1), .roughness = 0.002};
 *     enwm_general_law mine = {.u_plus = my_law, .data = &my_kappa}; */
typedef struct {
    const enwm_law *plain;

    /* As in enwm_law, and it also sees `data` and the wall unit ν/u_τ, which turns y⁺ into a
     * height. The slope is du⁺/dy⁺ at a fixed wall unit. At any height u_τ u⁺ must rise
     * with u_τ. */
    double (*u_plus)(double y_plus, double wall_unit, const void *data, double *slope);
    const void *data;

    /* The equivalent sand-grain height k_s ≥ 0. The law is evaluated with ν + 0.26 k_s u_τ in place
     * of ν. So ψ is still zero at the wall, and far from it a logarithmic law lies lower by
     * Colebrook's ΔU⁺ = ln(1 + 0.26 k_s⁺)/κ. The larger viscosity also thickens the buffer layer,
     * so the law is right only from about 10 k_s up: keep k_s at most a tenth of the wall
     * element's height. No function here checks that. */
    double roughness;
} enwm_general_law;

/* ν + 0.26 k_s u_τ. The wall takes this times ψ′(0): ν ψ′(0) is viscous, and the rest form drag. */
double enwm_rough_viscosity(const enwm_general_law *law, double u_tau, double nu);

/* enwm_law_fault() for the law without its roughness, at a wall unit that is typical of your flow.
 * A slope at the wall that depends on the wall unit need not be 1. */
const char *enwm_general_fault(const enwm_general_law *law, double wall_unit);

/* enwm_fit_u_tau(), enwm_psi() and enwm_integrals() for such a law, which takes the place of the
 * element's own. The fit's y⁺ and the viscous integral are formed with ν itself. */
enwm_status enwm_general_fit(const enwm_general_law *law, double u, double y, double nu,
                             enwm_fit *fit);
double enwm_general_psi(const enwm_general_law *law, double u_tau, double y, double nu,
                        double *slope);
void enwm_general_integrals(const enwm_element *e, const enwm_general_law *law, double u_tau,
                            double *mass, double *viscous);

/* ---- A wall element of any shape ----
 *
 * With n = order + 1, node (j, k, i) lies at the GLL points (η_j, ζ_k, ξ_i), and the wall is the
 * face j = 0. The element is the polynomial x(ξ, η, ζ) through its nodes, of either handedness.
 * Wall node (k, i) has a unit normal n̂ that points into the element, and a friction u_τ t̂, where
 * t̂ is a unit vector along the wall:
 *
 *     d_ki(η) = (x(ξ_i, η, ζ_k) − x(ξ_i, −1, ζ_k)) · n̂      the distance from the wall
 *     ψ_ki(η) = t̂ u_τ u⁺(d_ki(η) u_τ / ν)                   (52)
 *     ψ       = Σ_ki φ_i(ξ) φ_k(ζ) ψ_ki(η)                  (49)
 *
 * At any order, the functions below use at most 120 kB of stack, besides what a law of your own
 * uses. A thread needs some for itself too, so give it 128 KiB or more. enwm_hex_bubble() needs
 * 20 kB on top of that.
 *
 * They return ENWM_BAD_ARGUMENT for a member out of its range, for a value that is not finite or is
 * beyond ±1e50, and for an element that is flat, is tangled, or has d ≤ 0 above the wall. They
 * return ENWM_NO_SOLUTION if ψ is not finite or is beyond ±1e50. They cannot tell whether j = 0 is
 * really the wall, do not check that t̂ lies along it, and leave the full check of a law to
 * enwm_general_fault(). */

enum { ENWM_MAX_WALL_POINTS = 64 };

/* `order`, `nu` and `x` are required, and so is `friction` wherever ψ is. The other members give
 * the paper's choices if they are left at zero, and the law is then Reichardt's. */
typedef struct {
    const enwm_law *law;
    int order;       /* 1 to ENWM_MAX_ORDER */
    double nu;       /* positive */
    enwm_rule rule;  /* across the element, with its own number of points */
    int wall_points; /* Gauss points in each direction along the wall; 0 takes the GLL nodes */
    int laplacian;   /* nonzero drops ∇ψᵀ from V_ψ */
    const double *x; /* [n][n][n][3] the nodes */
    const double *friction; /* [n][n][3] u_τ times the direction of ψ, at the wall nodes */
    const enwm_general_law *general_law; /* in place of `law`, which must then be NULL */
} enwm_hex;

/* The terms (32) to (34), as integrals over the element with the basis function φ of each node:
 *
 *     M_ψ = ∫ φ ψ        V_ψ = ν ∫ ∇φ · (∇ψ + ∇ψᵀ)
 *     D_ψ = ∫ φ ∇·ψ      C_ψ = ∫ φ (u_p·∇ψ + ψ·∇u_p + ψ·∇ψ)
 *
 * u_p, M, V and C are [n][n][n][3], and D is [n][n][n]. An output that is NULL is skipped, with
 * most of its cost. Only C reads u_p. No output may overlap an input. */
enwm_status enwm_hex_terms(const enwm_hex *hex, const double *u_p, double *M, double *V, double *C,
                           double *D);

/* ψ at the nodes, and its slope dψ/dd along the n̂ of each node's wall node. Both are [n][n][n][3],
 * and one that is NULL is skipped. */
enwm_status enwm_hex_psi(const enwm_hex *hex, double *psi, double *slope);

/* Algorithm 1's fit to the whole velocity u[n][n][n][3], relative to the wall. For each wall node
 * it takes u at node (P, k, i), removes the part along n̂, and solves (51) at the height d_ki(1). It
 * ignores hex->friction, and writes friction[n][n][3], which may be that same array. */
enwm_status enwm_hex_fit(const enwm_hex *hex, const double *u, double *friction);

/* The terms of the bubble b = ψ − Iψ, for a solver that stores u = u_p + ψ at its nodes. Iψ is the
 * polynomial through ψ at the nodes, whose terms such a solver forms itself, by the GLL rule:
 *
 *     M_b = M_ψ less the GLL mass times ψ        V_b = V_ψ less the same integral of Iψ
 *     C_b = ∫ φ (u·∇b + b·∇u + b·∇b)
 *
 * Shapes and NULLs are as in enwm_hex_terms(). Only C reads u. */
enwm_status enwm_hex_bubble(const enwm_hex *hex, const double *u, double *M, double *V, double *C);

/* At each wall node, n̂ as normal[n][n][3], and its share dA of the wall's area by the GLL rule, as
 * area[n][n]. One that is NULL is skipped. */
enwm_status enwm_hex_wall(const enwm_hex *hex, double *normal, double *area);

/* The balance's mean along the wall, in two halves. A vertex of the wall has a hat: the bilinear
 * function that is 1 there and 0 at the other vertices. At each height j,
 *
 *     ⟨u⟩ = Σ over the vertices of  hat × (∫ hat u dA / ∫ hat dA),     without its part along n̂.
 *
 * The first half gives this element's shares of those two integrals, as integral[n][n][n][3] and
 * weight[n][n][n]. They stand at the nodes above each vertex, and the other nodes get zero. Sum
 * both over the elements that share a node, as you assemble any right side. The second half takes
 * the sums, whose weight must be positive above each vertex, and writes mean[n][n][n][3].
 * Every array is required, and no output may overlap an input. */
enwm_status enwm_hex_to_vertices(const enwm_hex *hex, const double *u, double *integral,
                                 double *weight);
enwm_status enwm_hex_from_vertices(const enwm_hex *hex, const double *integral,
                                   const double *weight, double *mean);

#ifdef __cplusplus
}
#endif
#endif
