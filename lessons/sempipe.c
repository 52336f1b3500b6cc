/* A turbulent pipe by curved spectral elements, with the enrichment wall model of Brill, Pal,
 * Ameen, Xu and Ihme (2024) and a balance of momentum. Numbers such as (24) are their equations.
 *
 *     cc -O2 lessons/sempipe.c enwm.c -lm -o sempipe && ./sempipe 37700
 *
 * Read sem3d.c first. This file has its equations, its names and its sections, and adds what a
 * general solver needs:
 *
 *     section 2    each element has its own geometry, and Vreman's model damps the smallest eddies
 *     section 3    the mesh is only a list of elements, whose nodes are joined by their coordinates
 *     section 4    the equations are solved by conjugate gradients
 *     section 6    the pressure's equation holds on any mesh, and the grid moves with the flow
 *     section 7    the balance takes its means around each vertex of the wall
 *
 * A uniform force f along x holds the bulk velocity at 1. Apart from that, only sections 1 and 8
 * know that the flow is a pipe's. */
#include "../enwm.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- 1. The case. The units are the radius and the bulk velocity ---- */

#ifndef SEMPIPE_OWN_CASE /* a test brings its own */
enum { NX = 6 };         /* elements along the pipe */
enum { CORE = 3 };       /* across it: CORE² in the middle, and two rings around */
enum { P = 4 };          /* their order */
static const double LX = 6.283185307179586; /* 2π */
static const double WALL_HEIGHT = 0.25;     /* of the outer ring's elements, */
static const double UNEVEN = 0;             /* which varies by this fraction of itself; try 0.3 */
static const double DT = 0.08;              /* the time step; a finer mesh needs a shorter one */
static const double FRAME = 0.9;    /* the grid's speed along x, which allows that long step */
static const double VREMAN = 0.035; /* the constant of the subgrid model */
static const double PRESSURE_TOLERANCE = 1e-2; /* a solve's residual, over its right side */
static const double VELOCITY_TOLERANCE = 1e-4;
static const double STATS_START = 80, END_TIME = 280;
#endif

enum { RING = 4 * CORE, ELEMENTS = NX * (CORE * CORE + 2 * RING) };
static double nu; /* the viscosity, 2/RE */

static int steps_in(double time) {
    return (int)lround(time / DT);
}

static void fail(const char *message) {
    fprintf(stderr, "sempipe: %s\n", message);
    exit(1);
}

/* ---- 2. One element: the polynomial (8), its geometry, and its matrices (11), (12) ----
 *
 * An element is the image of [−1, 1]³ under the polynomial x(ξ, η, ζ) through its nodes. Below,
 * the index r counts ξ, η and ζ, and c and d count x, y and z. J is the Jacobian of that map. */

enum { X, Y, Z };
enum { XI, ETA, ZETA };
enum { N = P + 1, NODES = N * N * N };
enum { Q = (3 * N + 1) / 2, POINTS = Q * Q * Q }; /* enough Gauss points to integrate φ u·∇u */
enum { LEVELS = ENWM_MAX_BDF };                   /* the earlier times that a step uses */

/* Values at the nodes: by their place [j][k][i] along η, ζ and ξ, or as one list. */
typedef union {
    double at[N][N][N];
    double node[NODES];
} Scalar;

typedef struct {
    Scalar of[3];
} Vector;

typedef struct {
    /* These two are all that the mesh gives. */
    Vector x;     /* the nodes */
    bool on_wall; /* then its face j = 0 is the wall */

    int on_grid[NODES]; /* each node's number on the whole grid */
    Scalar jacobian;    /* |J| */
    Scalar mass;        /* M (11), which the GLL rule makes diagonal */
    Vector metric[3];   /* ∇ξ, ∇η and ∇ζ */
    Vector G[3];        /* G[r].of[s] is M times metric[r]·metric[s] */

    Vector u_p[LEVELS + 1]; /* level j is the time n − j, and level 0 is the newest */
    Vector C[LEVELS + 1];   /* M⁻¹ (C + C_ψ + the subgrid term) at those times; 0 is unused */
    Vector F;               /* all that the earlier times give to a step */
    Vector grad_p;

    /* These are zero away from the wall. The nodes above one wall node are its line. */
    Vector normal; /* n̂, into the flow. All nodes of a line hold their wall node's n̂, */
    Scalar area;   /* and the area dA that it stands for */
    bool has_psi;
    double friction[N * N * 3]; /* u_τ times the direction of ψ, at each wall node */
    Vector psi, psi_slope;      /* ψ at the nodes, and its slope along n̂ */
    Vector M_psi, V_psi;
    Vector reaction; /* the force S that each wall node took in the last step */
    Vector impulse;  /* Σ Δt (S − τ dA) since the last balance */
} Element;

static const Vector ZERO;
static double gll[N], gll_weight[N]; /* the nodes on [−1, 1] */
static double slope[N][N];           /* [a][b] is φ_b′ at node a */
static double to_points[Q * N];      /* [q][b] is φ_b at Gauss point q */
static double from_points[N * Q];    /* [b][q] is that times the point's weight */

static void set_up_basis(void) {
    double gauss[Q], gauss_weight[Q];
    enwm_gll(N, gll, gll_weight);
    enwm_gauss(Q, gauss, gauss_weight);
    enwm_derivative_matrix(N, gll, N, gll, (double *)slope);
    enwm_interpolation_matrix(N, gll, Q, gauss, to_points);
    for (int b = 0; b < N; b++)
        for (int q = 0; q < Q; q++)
            from_points[b * Q + q] = gauss_weight[q] * to_points[q * N + b];
}

/* sum += factor × u */
static void add(Scalar *sum, double factor, Scalar u) {
    for (int a = 0; a < NODES; a++)
        sum->node[a] += factor * u.node[a];
}

static void add_vector(Vector *sum, double factor, Vector u) {
    for (int c = X; c <= Z; c++)
        add(&sum->of[c], factor, u.of[c]);
}

/* u v, u/v and u·v, node by node. */
static Scalar times(Scalar u, Scalar v) {
    for (int a = 0; a < NODES; a++)
        u.node[a] *= v.node[a];
    return u;
}

static Scalar over(Scalar u, Scalar v) {
    for (int a = 0; a < NODES; a++)
        u.node[a] /= v.node[a];
    return u;
}

static Scalar dot(const Vector *u, const Vector *v) {
    Scalar product;
    for (int a = 0; a < NODES; a++)
        product.node[a] = u->of[X].node[a] * v->of[X].node[a] +
                          u->of[Y].node[a] * v->of[Y].node[a] + u->of[Z].node[a] * v->of[Z].node[a];
    return product;
}

/* ∂u/∂ξ, ∂u/∂η and ∂u/∂ζ at the nodes. Each needs only one line of nodes. */
static Vector reference_gradient(Scalar u) {
    Vector du;
    for (int j = 0; j < N; j++)
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++) {
                double d_xi = 0, d_eta = 0, d_zeta = 0;
#pragma GCC unroll 16 /* the run spends most of its time in this loop and the next */
                for (int a = 0; a < N; a++) {
                    d_xi += slope[i][a] * u.at[j][k][a];
                    d_eta += slope[j][a] * u.at[a][k][i];
                    d_zeta += slope[k][a] * u.at[j][a][i];
                }
                du.of[XI].at[j][k][i] = d_xi;
                du.of[ETA].at[j][k][i] = d_eta;
                du.of[ZETA].at[j][k][i] = d_zeta;
            }
    return du;
}

/* Its transpose: the sum over the nodes of ∂φ/∂ξ v_ξ + ∂φ/∂η v_η + ∂φ/∂ζ v_ζ, for every φ. */
static Scalar test_with_reference_gradient(const Vector *v) {
    Scalar result;
    for (int j = 0; j < N; j++)
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++) {
                double sum = 0;
#pragma GCC unroll 16
                for (int a = 0; a < N; a++)
                    sum += slope[a][i] * v->of[XI].at[j][k][a] +
                           slope[a][j] * v->of[ETA].at[a][k][i] +
                           slope[a][k] * v->of[ZETA].at[j][a][i];
                result.at[j][k][i] = sum;
            }
    return result;
}

/* The chain rule: ∇u = ∇ξ ∂u/∂ξ + ∇η ∂u/∂η + ∇ζ ∂u/∂ζ. */
static Vector gradient(const Element *e, Scalar u) {
    const Vector du = reference_gradient(u);
    Vector result;
    for (int d = X; d <= Z; d++)
        for (int a = 0; a < NODES; a++)
            result.of[d].node[a] = e->metric[XI].of[d].node[a] * du.of[XI].node[a] +
                                   e->metric[ETA].of[d].node[a] * du.of[ETA].node[a] +
                                   e->metric[ZETA].of[d].node[a] * du.of[ZETA].node[a];
    return result;
}

/* (11): (∇φ, v) for the φ of every node. By the chain rule, ∂φ/∂ξ has the factor M ∇ξ·v. */
static Scalar test_with_gradient(const Element *e, Vector v) {
    Vector factor;
    for (int r = XI; r <= ZETA; r++)
        factor.of[r] = times(e->mass, dot(&e->metric[r], &v));
    return test_with_reference_gradient(&factor);
}

/* (12): K u = (∇φ, ∇u). G holds both uses of the chain rule. */
static Scalar stiffness(const Element *e, Scalar u) {
    const Vector du = reference_gradient(u);
    const Vector factor = {{dot(&e->G[XI], &du), dot(&e->G[ETA], &du), dot(&e->G[ZETA], &du)}};
    return test_with_reference_gradient(&factor);
}

static Vector cross(Vector u, Vector v) {
    Vector product;
    for (int c = X; c <= Z; c++) {
        const int next = (c + 1) % 3, last = (c + 2) % 3;
        product.of[c] = times(u.of[next], v.of[last]);
        add(&product.of[c], -1, times(u.of[last], v.of[next]));
    }
    return product;
}

/* With the tangents x_ξ, x_η and x_ζ, J = x_ξ · (x_η × x_ζ) and ∇ξ = x_η × x_ζ / J. The other two
 * gradients follow in cyclic order. */
static void set_up_geometry(Element *e) {
    Vector tangent[3];
    for (int c = X; c <= Z; c++) {
        const Vector dx = reference_gradient(e->x.of[c]);
        for (int r = XI; r <= ZETA; r++)
            tangent[r].of[c] = dx.of[r];
    }
    for (int r = XI; r <= ZETA; r++)
        e->metric[r] = cross(tangent[(r + 1) % 3], tangent[(r + 2) % 3]);
    const Scalar J = dot(&tangent[XI], &e->metric[XI]);
    for (int r = XI; r <= ZETA; r++)
        for (int c = X; c <= Z; c++)
            e->metric[r].of[c] = over(e->metric[r].of[c], J);
    for (int j = 0; j < N; j++)
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++) {
                const double weight = gll_weight[j] * gll_weight[k] * gll_weight[i];
                e->jacobian.at[j][k][i] = fabs(J.at[j][k][i]);
                e->mass.at[j][k][i] = fabs(J.at[j][k][i]) * weight;
            }
    for (int r = XI; r <= ZETA; r++)
        for (int s = XI; s <= ZETA; s++)
            e->G[r].of[s] = times(e->mass, dot(&e->metric[r], &e->metric[s]));
}

/* The wall is η = −1. So n̂ is the direction of ∇η there, and dA = |J| |∇η| dξ dζ. */
static void set_up_wall(Element *e) {
    const Vector *grad_eta = &e->metric[ETA];
    const Scalar squared = dot(grad_eta, grad_eta);
    for (int k = 0; k < N; k++)
        for (int i = 0; i < N; i++) {
            const double length = sqrt(squared.at[0][k][i]);
            const double dA = e->jacobian.at[0][k][i] * length * gll_weight[k] * gll_weight[i];
            for (int j = 0; j < N; j++) {
                e->area.at[j][k][i] = dA;
                for (int c = X; c <= Z; c++)
                    e->normal.of[c].at[j][k][i] = grad_eta->of[c].at[0][k][i] / length;
            }
        }
}

/* v − (v·n̂) n̂: the part of v along the wall. */
static Vector tangential(const Element *e, Vector v) {
    const Scalar across = dot(&v, &e->normal);
    for (int c = X; c <= Z; c++)
        add(&v.of[c], -1, times(across, e->normal.of[c]));
    return v;
}

/* Applies the matrix A[m][n] to the middle index of in[outer][n][inner], and gives
 * out[outer][m][inner]. Three calls, for ξ, ζ and η, make an operator of the 3D basis. */
static inline void multiply(const double *A, int m, int n, int outer, int inner,
                            const double *restrict in, double *restrict out) {
    memset(out, 0, (size_t)(outer * m * inner) * sizeof *out);
    for (int o = 0; o < outer; o++)
        for (int a = 0; a < n; a++)
            for (int row = 0; row < m; row++)
                for (int i = 0; i < inner; i++)
                    out[(o * m + row) * inner + i] += A[row * n + a] * in[(o * n + a) * inner + i];
}

static void at_gauss_points(Scalar u, double values[POINTS]) {
    double after_xi[N * N * Q], after_zeta[N * Q * Q];
    multiply(to_points, Q, N, N * N, 1, u.node, after_xi);
    multiply(to_points, Q, N, N, Q, after_xi, after_zeta);
    multiply(to_points, Q, N, 1, Q * Q, after_zeta, values);
}

/* (φ, f) on [−1, 1]³ for the φ of every node, from f at the Gauss points. */
static Scalar test_at_gauss_points(const double f[POINTS]) {
    double after_eta[N * Q * Q], after_zeta[N * N * Q];
    Scalar result;
    multiply(from_points, N, Q, 1, Q * Q, f, after_eta);
    multiply(from_points, N, Q, N, Q, after_eta, after_zeta);
    multiply(from_points, N, Q, N * N, 1, after_zeta, result.node);
    return result;
}

/* (12): C(u) = (φ, u·∇u). On [−1, 1]³ the integrand is φ times (|J| ∇ξ·u) ∂u/∂ξ, and likewise for
 * η and ζ. Each bracket is taken as the polynomial through its values at the nodes. */
static Vector convection(const Element *e, Vector u) {
    double velocity[3][POINTS];
    for (int r = XI; r <= ZETA; r++)
        at_gauss_points(times(e->jacobian, dot(&e->metric[r], &u)), velocity[r]);
    Vector C;
    for (int c = X; c <= Z; c++) {
        const Vector du = reference_gradient(u.of[c]);
        double derivative[POINTS], product[POINTS] = {0};
        for (int r = XI; r <= ZETA; r++) {
            at_gauss_points(du.of[r], derivative);
            for (int q = 0; q < POINTS; q++)
                product[q] += velocity[r][q] * derivative[q];
        }
        C.of[c] = test_at_gauss_points(product);
    }
    return C;
}

/* Vreman's eddy viscosity (Phys. Fluids 16, 2004): ν_t = VREMAN √(B / |∇u|²).
 *
 * Let g_c be the change of component c over one spacing of the nodes in each direction, which is
 * 2/P times its reference gradient. B is the sum of |g_c × g_d|² over the three pairs of
 * components. It is zero in a plain shear flow, which the model therefore leaves alone. */
static Scalar eddy_viscosity(Vector u, const Vector grad_u[3]) {
    Vector g[3] = {ZERO, ZERO, ZERO};
    for (int c = X; c <= Z; c++)
        add_vector(&g[c], 2.0 / P, reference_gradient(u.of[c]));
    Scalar B = {0}, squared = {0}, nu_t;
    for (int c = X; c <= Z; c++) {
        const Vector pair = cross(g[c], g[(c + 1) % 3]);
        add(&B, 1, dot(&pair, &pair));
        add(&squared, 1, dot(&grad_u[c], &grad_u[c]));
    }
    for (int a = 0; a < NODES; a++)
        nu_t.node[a] = squared.node[a] > 0 ? VREMAN * sqrt(B.node[a] / squared.node[a]) : 0;
    return nu_t;
}

/* (∇φ, ν_t (∇u + ∇uᵀ)). It is given u_p alone, so it cannot wear ψ away. */
static Vector subgrid_term(const Element *e, Vector u) {
    const Vector grad_u[3] = {gradient(e, u.of[X]), gradient(e, u.of[Y]), gradient(e, u.of[Z])};
    const Scalar nu_t = eddy_viscosity(u, grad_u);
    Vector term;
    for (int c = X; c <= Z; c++) {
        Vector stress;
        for (int d = X; d <= Z; d++) {
            Scalar strain = grad_u[c].of[d];
            add(&strain, 1, grad_u[d].of[c]);
            stress.of[d] = times(nu_t, strain);
        }
        term.of[c] = test_with_gradient(e, stress);
    }
    return term;
}

/* ---- 3. The mesh: from the elements' equations to the global ones (13), (14) ---- */

/* Neighbours each keep their own copy of a node that they share. The grid has it once, and so uses
 * only the first `grid_nodes` entries of a Global. Every Global is static, to spare the stack. */
typedef struct {
    double node[ELEMENTS * NODES];
} Global;

static Element mesh[ELEMENTS];
static Element *wall[ELEMENTS]; /* the first `wall_elements` of these point to those at the wall */
static int wall_elements;
static double period[3]; /* the mesh wraps round after this length; 0 where it does not */
static int grid_nodes;
static Global assembled_mass;
static Global stiffness_diagonal;       /* of the assembled K */
static Global off_the_wall, everywhere; /* 1 at those nodes, and 0 at the others */

/* Adds an element's share of an integral to the grid. */
static void gather(const Element *e, Scalar share, Global *sum) {
    for (int a = 0; a < NODES; a++)
        sum->node[e->on_grid[a]] += share.node[a];
}

/* An element's copy of a continuous function. */
static Scalar scatter(const Element *e, const Global *u) {
    Scalar copy;
    for (int a = 0; a < NODES; a++)
        copy.node[a] = u->node[e->on_grid[a]];
    return copy;
}

/* M⁻¹: an element's copy of the continuous u that has the gathered integrals (φ, u). */
static Vector divide_by_mass(const Element *e, const Global moments[3]) {
    Vector u;
    for (int c = X; c <= Z; c++)
        u.of[c] = over(scatter(e, &moments[c]), scatter(e, &assembled_mass));
    return u;
}

static bool same_place(const double x[3], const double other[3]) {
    const double round_off = 1e-9;
    for (int c = X; c <= Z; c++) {
        const double distance = fabs(x[c] - other[c]);
        if (distance > round_off && fabs(distance - period[c]) > round_off)
            return false;
    }
    return true;
}

/* The number of the grid's node at x, which is added if it is new. For a large mesh, sort the nodes
 * in place of this search. */
static int node_at(const double x[3]) {
    static double place[ELEMENTS * NODES][3];
    for (int g = grid_nodes - 1; g >= 0; g--)
        if (same_place(x, place[g]))
            return g;
    memcpy(place[grid_nodes], x, sizeof place[0]);
    everywhere.node[grid_nodes] = off_the_wall.node[grid_nodes] = 1;
    return grid_nodes++;
}

/* All that follows from an element's `x` and `on_wall`. */
static void set_up_element(Element *e) {
    set_up_geometry(e);
    if (e->on_wall) {
        set_up_wall(e);
        wall[wall_elements++] = e;
    }
    Scalar diagonal;
    for (int a = 0; a < NODES; a++) {
        const double x[3] = {e->x.of[X].node[a], e->x.of[Y].node[a], e->x.of[Z].node[a]};
        e->on_grid[a] = node_at(x);
        if (e->on_wall && a < N * N) /* the first N² nodes have j = 0 */
            off_the_wall.node[e->on_grid[a]] = 0;
        Scalar phi = {0};
        phi.node[a] = 1;
        diagonal.node[a] = stiffness(e, phi).node[a];
    }
    gather(e, e->mass, &assembled_mass);
    gather(e, diagonal, &stiffness_diagonal);
}

/* ---- 4. Solving (γM + νK) u = r, the Helmholtz equation (19) ----
 *
 * The assembled matrix is never stored. Conjugate gradients need only its product with a field,
 * which is a scatter, each element's own product, and a gather. */

typedef struct {
    double gamma, nu;
    const Global *unknown; /* 1 where u is sought, and 0 where it is held at zero */
    double tolerance;
} Equation;

enum { MAX_ITERATIONS = 2000 };

static void apply(const Equation *A, const Global *u, Global *product) {
    memset(product, 0, sizeof *product);
    for (const Element *e = mesh; e < mesh + ELEMENTS; e++)
        gather(e, stiffness(e, scatter(e, u)), product);
    for (int g = 0; g < grid_nodes; g++)
        product->node[g] =
            A->nu * product->node[g] + A->gamma * assembled_mass.node[g] * u->node[g];
}

static double inner_product(const Global *u, const Global *v) {
    double sum = 0;
    for (int g = 0; g < grid_nodes; g++)
        sum += u->node[g] * v->node[g];
    return sum;
}

/* Sets z to r over the matrix's diagonal, and returns r·z, which is the squared size of r. The
 * equations of the nodes that are held at zero drop out here. */
static double precondition(const Equation *A, const Global *r, Global *z) {
    for (int g = 0; g < grid_nodes; g++) {
        const double diagonal =
            A->gamma * assembled_mass.node[g] + A->nu * stiffness_diagonal.node[g];
        z->node[g] = A->unknown->node[g] * r->node[g] / diagonal;
    }
    return inner_product(r, z);
}

/* Conjugate gradients. u comes in as the first guess, and r ends as the residual. */
static void solve(const Equation *A, Global *r, Global *u) {
    static Global z, direction, product;
    const double goal = A->tolerance * A->tolerance * precondition(A, r, &z);
    apply(A, u, &product);
    for (int g = 0; g < grid_nodes; g++)
        r->node[g] -= product.node[g];
    double size = precondition(A, r, &direction);
    for (int iteration = 0; !(size <= goal); iteration++) {
        if (iteration == MAX_ITERATIONS)
            fail("a solve has not converged. Loosen the tolerances, or raise MAX_ITERATIONS.");
        apply(A, &direction, &product);
        const double step = size / inner_product(&direction, &product);
        for (int g = 0; g < grid_nodes; g++) {
            u->node[g] += step * direction.node[g];
            r->node[g] -= step * product.node[g];
        }
        const double old_size = size;
        size = precondition(A, r, &z);
        for (int g = 0; g < grid_nodes; g++)
            direction.node[g] = z.node[g] + size / old_size * direction.node[g];
    }
}

/* ---- 5. The enrichment: ψ (49) to (52), and its terms (32) to (34) ---- */

/* The library does the work of one wall element. It keeps a node's three components together. */
typedef double Packed[NODES * 3];

static void pack(Vector v, Packed packed) {
    for (int a = 0; a < NODES; a++)
        for (int c = X; c <= Z; c++)
            packed[3 * a + c] = v.of[c].node[a];
}

static Vector unpack(const Packed packed) {
    Vector v;
    for (int a = 0; a < NODES; a++)
        for (int c = X; c <= Z; c++)
            v.of[c].node[a] = packed[3 * a + c];
    return v;
}

/* The description points to x, which is room for the nodes. `laplacian` makes V_ψ match our viscous
 * term ν∇²u. What is left out is the paper's choice: Reichardt's law (50), and its quadrature. */
static enwm_hex describe(const Element *e, Packed x) {
    pack(e->x, x);
    return (enwm_hex){.order = P, .nu = nu, .laplacian = 1, .x = x, .friction = e->friction};
}

static void require(enwm_status status) {
    if (status != ENWM_OK)
        fail("the library refuses a wall element. Check P, WALL_HEIGHT and UNEVEN.");
}

/* (24): the whole velocity at the nodes. */
static Vector whole_velocity(const Element *e) {
    Vector u = e->u_p[0];
    add_vector(&u, 1, e->psi);
    return u;
}

/* (φ, u) = M u_p + M_ψ. The φ add up to 1, so these add up to the element's momentum. */
static Vector moments_of(const Element *e) {
    Vector moments = e->M_psi;
    for (int c = X; c <= Z; c++)
        add(&moments.of[c], 1, times(e->mass, e->u_p[0].of[c]));
    return moments;
}

static double total(Scalar u) {
    double sum = 0;
    for (int a = 0; a < NODES; a++)
        sum += u.node[a];
    return sum;
}

/* A copy of v that is zero off the wall. */
static Vector at_the_wall(Vector v) {
    for (int c = X; c <= Z; c++)
        for (int a = N * N; a < NODES; a++)
            v.of[c].node[a] = 0;
    return v;
}

/* The stress ν ∂u/∂n along the wall at one time level, times each wall node's dA. */
static Vector viscous_force(const Element *e, int level) {
    Vector force = ZERO;
    for (int c = X; c <= Z; c++) {
        const Vector grad_u_p = gradient(e, e->u_p[level].of[c]);
        Scalar du_dn = dot(&e->normal, &grad_u_p);
        add(&du_dn, 1, e->psi_slope.of[c]);
        add(&force.of[c], nu, times(du_dn, e->area));
    }
    return at_the_wall(tangential(e, force));
}

/* (33): C_ψ depends on u_p, and so is new in every step. It takes the Gauss points of C. */
static Vector C_psi(const Element *e, Vector u_p) {
    Packed x, polynomial, C;
    enwm_hex hex = describe(e, x);
    hex.wall_points = Q;
    pack(u_p, polynomial);
    require(enwm_hex_terms(&hex, polynomial, NULL, NULL, C, NULL));
    return unpack(C);
}

/* (51), (52): above each wall node, the law that meets `matching` at the element's top. Then (32),
 * (34): the terms that depend on ψ alone. This file's pressure needs no D_ψ. */
static void fit_psi(Element *e, Vector matching) {
    Packed x, u, psi, psi_slope, M, V;
    const enwm_hex hex = describe(e, x);
    pack(matching, u);
    require(enwm_hex_fit(&hex, u, e->friction));
    require(enwm_hex_psi(&hex, psi, psi_slope));
    require(enwm_hex_terms(&hex, NULL, M, V, NULL, NULL)); /* no u_p, C_ψ or D_ψ */
    e->psi = unpack(psi);
    e->psi_slope = unpack(psi_slope);
    e->M_psi = unpack(M);
    e->V_psi = unpack(V);
    e->has_psi = true;
}

static void add_to_all_levels(Element *e, double factor, Vector change) {
    for (int level = 0; level <= LEVELS; level++)
        add_vector(&e->u_p[level], factor, change);
}

/* ---- 6. One step: BDF/EXT (35), solved for the increment (39) to (43) ----
 *
 * With γ = β₀/Δt, and with F for all that the earlier times give, the step at a point reads
 *
 *     γ u_pⁿ = F − ∇p + ν∇²uⁿ + f. */

typedef struct {
    double gamma, beta[LEVELS + 1], alpha[LEVELS + 1];
} Weights;

/* The first step has one earlier time and is BDF1, the second is BDF2, and the rest are BDF3. */
static Weights weights_of_step(int n) {
    const double dt[LEVELS] = {DT, DT, DT};
    Weights w = {0};
    enwm_bdf_ext(n < LEVELS ? n : LEVELS, dt, w.beta, w.alpha);
    w.gamma = w.beta[0] / DT;
    return w;
}

/* (12), (33): u·∇u and the subgrid term at the time n − 1, as a continuous polynomial.
 *
 * The grid slides along x, so the flow is carried over it by u − FRAME. That is slower than u, and
 * allows a longer step. It needs a wall whose shape is the same at every x; else set FRAME to 0. */
static void convect(void) {
    static Global sum[3];
    memset(sum, 0, sizeof sum);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++) {
        Vector relative = e->u_p[1];
        for (int a = 0; a < NODES; a++)
            relative.of[X].node[a] -= FRAME;
        Vector C = convection(e, relative);
        if (e->has_psi)
            add_vector(&C, 1, C_psi(e, relative));
        add_vector(&C, 1, subgrid_term(e, e->u_p[1]));
        for (int c = X; c <= Z; c++)
            gather(e, C.of[c], &sum[c]);
    }
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        e->C[1] = divide_by_mass(e, sum);
}

/* (37): F = −Σ_{j≥1} (β_j/Δt u_p^{n−j} + α_j C^{n−j}). */
static void sum_earlier_times(const Weights *w) {
    for (Element *e = mesh; e < mesh + ELEMENTS; e++) {
        e->F = ZERO;
        for (int j = 1; j <= LEVELS; j++) {
            add_vector(&e->F, -w->beta[j] / DT, e->u_p[j]);
            add_vector(&e->F, -w->alpha[j], e->C[j]);
        }
    }
}

/* For the pressure only: adds γ M_ψ, and takes away the wall's viscous force, extrapolated to the
 * time n. Both are integrals already, so they are divided by the mass that test_with_gradient()
 * puts back. */
static void add_wall_terms(const Element *e, const Weights *w, Vector *F) {
    Vector integrals = ZERO;
    add_vector(&integrals, w->gamma, e->M_psi);
    for (int j = 1; j <= LEVELS; j++)
        add_vector(&integrals, -w->alpha[j], viscous_force(e, j));
    for (int c = X; c <= Z; c++)
        add(&F->of[c], 1, over(integrals.of[c], e->mass));
}

/* (38): test the step with ∇φ, and ask that (∇φ, u_pⁿ + ψ) = 0. Then
 *
 *     K p = (∇φ, F) + γ (∇φ, ψ) − ∫ ∇φ · ν ∂u/∂n dA,     with (∇φ, ψ) ≈ Σ_a ∇φ(x_a) · M_ψ,a.
 *
 * sem3d.c has −D_ψ in place of (∇φ, ψ). By parts, the two differ by ∮ φ ψ·n dA over the element's
 * faces. That is not zero where the top of a wall element is tilted against the wall. */
static void solve_pressure(const Weights *w) {
    static Global source, p; /* p stays, as the first guess of the next step */
    memset(&source, 0, sizeof source);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++) {
        Vector force = e->F;
        if (e->on_wall)
            add_wall_terms(e, w, &force);
        gather(e, test_with_gradient(e, force), &source);
    }
    const Equation poisson = {
        .gamma = 0, .nu = 1, .unknown = &everywhere, .tolerance = PRESSURE_TOLERANCE};
    solve(&poisson, &source, &p);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        e->grad_p = gradient(e, scatter(e, &p));
}

static Equation velocity_equation(const Weights *w) {
    return (Equation){
        .gamma = w->gamma, .nu = nu, .unknown = &off_the_wall, .tolerance = VELOCITY_TOLERANCE};
}

/* M (F − ∇p − γ u_p) − νK u_p − V_ψ for the newest u_p: by how much it misses the equation of
 * each node, apart from f. */
static Scalar residual(const Element *e, const Weights *w, int c) {
    const Scalar u_p = e->u_p[0].of[c];
    Scalar force = e->F.of[c];
    add(&force, -1, e->grad_p.of[c]);
    add(&force, -w->gamma, u_p);
    Scalar result = times(e->mass, force);
    add(&result, -nu, stiffness(e, u_p));
    add(&result, -1, e->V_psi.of[c]);
    return result;
}

/* (41), (42): (γM + νK) Δu = residual. u_p jumps at the top of a wall element, but Δu does not. */
static void solve_velocity(const Weights *w, int c) {
    static Global source, change;
    memset(&source, 0, sizeof source);
    memset(&change, 0, sizeof change);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        gather(e, residual(e, w, c), &source);
    const Equation helmholtz = velocity_equation(w);
    solve(&helmholtz, &source, &change);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        add(&e->u_p[0].of[c], 1, scatter(e, &change));
}

/* uⁿ is linear in f, so one division finds the force that makes the bulk velocity 1. Returns f. */
static double hold_flow_rate(const Weights *w) {
    static Global source, response; /* (φ, 1), and the Δu that f = 1 makes */
    source = assembled_mass;
    const Equation helmholtz = velocity_equation(w);
    solve(&helmholtz, &source, &response);
    double missing = 0; /* ∫ (1 − u) dV */
    for (const Element *e = mesh; e < mesh + ELEMENTS; e++)
        missing += total(e->mass) - total(moments_of(e).of[X]);
    const double f = missing / inner_product(&assembled_mass, &response);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        add(&e->u_p[0].of[X], f, scatter(e, &response));
    return f;
}

/* The reaction S is what is left over in the equations of the wall's nodes. It is not gathered:
 * each element keeps its own share, as it does of dA. */
static void measure_reaction(Element *e, const Weights *w, double f) {
    Vector S;
    for (int c = X; c <= Z; c++)
        S.of[c] = residual(e, w, c);
    add(&S.of[X], f, e->mass);
    e->reaction = at_the_wall(S);
}

/* Step n = 1, 2, … goes from the time (n − 1) Δt to n Δt. Returns the force f. */
static double take_step(int n) {
    const Weights w = weights_of_step(n);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        for (int j = LEVELS; j > 0; j--) { /* the levels age; level 0 stays, as the start for uⁿ */
            e->u_p[j] = e->u_p[j - 1];
            e->C[j] = e->C[j - 1];
        }
    convect();
    sum_earlier_times(&w);
    solve_pressure(&w);
    for (int c = X; c <= Z; c++)
        solve_velocity(&w, c);
    const double f = hold_flow_rate(&w);
    for (int m = 0; m < wall_elements; m++)
        measure_reaction(wall[m], &w, f);
    return f;
}

/* ---- 7. The balance, around each vertex of the wall ----
 *
 * The no-slip wall takes the reaction S from the flow. The balance gives that back, and takes the
 * law's stress τ in its place. It has the three steps of sem3d.c: fit ψ, make the mean the law, and
 * keep the momentum. But a general wall has no planes, so the mean ⟨·⟩ is local. Each vertex of the
 * wall has a hat: the bilinear function that is 1 there and 0 at the other vertices. At each height
 * j, ⟨u⟩ is
 *
 *     Σ over the vertices of  hat × (∫ hat u dA / ∫ hat dA),     without its part along n̂.
 *
 * The hats add up to 1, so that sum has the same integral over the wall as u. */

enum { STEPS_PER_BALANCE = 10 };

/* Replaces u by ⟨u⟩. u[m] belongs to the element wall[m]. The library puts an element's shares of
 * the two integrals on each vertex's own line, so gather() sums them around the vertex. */
static void average_along_wall(Vector u[]) {
    static Global integral[3], weight; /* ∫ hat u dA and ∫ hat dA */
    memset(integral, 0, sizeof integral);
    memset(&weight, 0, sizeof weight);
    for (int m = 0; m < wall_elements; m++) {
        Packed x, field, share;
        Scalar own_weight;
        const enwm_hex hex = describe(wall[m], x);
        pack(u[m], field);
        require(enwm_hex_to_vertices(&hex, field, share, own_weight.node));
        gather(wall[m], own_weight, &weight);
        for (int c = X; c <= Z; c++)
            gather(wall[m], unpack(share).of[c], &integral[c]);
    }
    for (int m = 0; m < wall_elements; m++) {
        Packed x, sum, mean;
        const Element *e = wall[m];
        const enwm_hex hex = describe(e, x);
        const Scalar whole_weight = scatter(e, &weight);
        for (int c = X; c <= Z; c++)
            u[m].of[c] = scatter(e, &integral[c]);
        pack(u[m], sum);
        require(enwm_hex_from_vertices(&hex, sum, whole_weight.node, mean));
        u[m] = unpack(mean);
    }
}

/* Every node gets the sum of u over its line. */
static Scalar line_sum(Scalar u) {
    Scalar sum = {0};
    for (int j = 0; j < N; j++)
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++)
                for (int a = 0; a < N; a++)
                    sum.at[j][k][i] += u.at[a][k][i];
    return sum;
}

/* 1. Fit ψ to ⟨u⟩ at the top. u_p makes up for it, so u keeps its values at the nodes. Returns the
 * momentum that each node has gained. */
static Vector refit(Element *e, Vector mean) {
    const Vector before = moments_of(e);
    add_to_all_levels(e, 1, e->psi);
    fit_psi(e, mean);
    add_to_all_levels(e, -1, e->psi);
    Vector gained = moments_of(e);
    add_vector(&gained, -1, before);
    return gained;
}

/* 2. Make the mean the law: add ψ − ⟨u⟩, which is zero at the wall and at the top. Neighbours may
 * differ in ψ at a node that they share. So M (ψ − ⟨u⟩) is gathered into `change`, and u stays
 * continuous. Returns that gain of momentum. */
static Vector impose_law(const Element *e, Vector mean, Global change[3]) {
    Vector misfit = e->psi, gained;
    add_vector(&misfit, -1, mean);
    for (int c = X; c <= Z; c++) {
        gained.of[c] = times(e->mass, misfit.of[c]);
        gather(e, gained.of[c], &change[c]);
    }
    return gained;
}

/* 3. Keep the momentum: give each line what it is owed, as one change of velocity for its nodes off
 * the wall. So each takes a share in proportion to its assembled mass, which for the top node
 * reaches into the next element. */
static void give_momentum(const Element *e, Vector owed_per_area, Global change[3]) {
    const Scalar moved_mass = times(scatter(e, &off_the_wall), scatter(e, &assembled_mass));
    const Scalar share = over(moved_mass, line_sum(moved_mass));
    for (int c = X; c <= Z; c++)
        gather(e, times(share, times(owed_per_area.of[c], e->area)), &change[c]);
}

static void balance(void) {
    static Vector mean[ELEMENTS], owed_per_area[ELEMENTS];
    static Global change[3]; /* (φ, Δu) of steps 2 and 3 */
    memset(change, 0, sizeof change);
    for (int m = 0; m < wall_elements; m++)
        mean[m] = whole_velocity(wall[m]);
    average_along_wall(mean);

    for (int m = 0; m < wall_elements; m++) {
        Element *e = wall[m];
        Vector owed = e->impulse; /* less what steps 1 and 2 give */
        e->impulse = ZERO;
        add_vector(&owed, -1, refit(e, mean[m]));
        add_vector(&owed, -1, impose_law(e, mean[m], change));
        for (int c = X; c <= Z; c++)
            owed_per_area[m].of[c] = over(line_sum(owed.of[c]), e->area);
    }
    average_along_wall(owed_per_area);
    for (int m = 0; m < wall_elements; m++)
        give_momentum(wall[m], owed_per_area[m], change);

    for (Element *e = mesh; e < mesh + ELEMENTS; e++) /* the next layer shares the top nodes */
        add_to_all_levels(e, 1, divide_by_mass(e, change));
}

/* τ dA at each wall node. A law starts as u⁺ = y⁺, so its stress τ = u_τ² t̂ is ν ∂ψ/∂n. */
static Vector law_force(const Element *e) {
    Vector force = ZERO;
    for (int c = X; c <= Z; c++)
        add(&force.of[c], nu, times(e->psi_slope.of[c], e->area));
    return at_the_wall(force);
}

static void add_impulse(Element *e) {
    add_vector(&e->impulse, DT, e->reaction);
    add_vector(&e->impulse, -DT, law_force(e));
}

static double take_balanced_step(int n) {
    if ((n - 1) % STEPS_PER_BALANCE == 0)
        balance();
    const double f = take_step(n);
    for (int m = 0; m < wall_elements; m++)
        add_impulse(wall[m]);
    return f;
}

/* ---- 8. The pipe, and the run ---- */

static const double PI = 3.141592653589793;

typedef struct {
    double y, z;
} Point;

/* The core is the square −1 ≤ s, t ≤ 1, shrunk, and with its corners drawn in. */
static Point in_core(double s, double t) {
    const double half_width = 0.42, rounding = 0.15;
    return (Point){half_width * s * (1 - rounding * t * t),
                   half_width * t * (1 - rounding * s * s)};
}

/* The rings are four quarters around the core's four sides, along which t runs from −1 to 1.
 * `depth` is 0 at the wall, 1 between the rings, and 2 at the core. */
static Point in_rings(int quarter, double t, double depth, double x) {
    const double turn = quarter * PI / 2, angle = t * PI / 4;
    const double height =
        WALL_HEIGHT * (1 + UNEVEN * sin(2 * PI * x / LX) * cos(2 * (turn + angle)));
    const double radius = 1 - height * fmin(depth, 1);
    const double blend = fmax(depth - 1, 0);
    const Point core = in_core(1, t);
    const double y = (1 - blend) * radius * cos(angle) + blend * core.y;
    const double z = (1 - blend) * radius * sin(angle) + blend * core.z;
    return (Point){cos(turn) * y - sin(turn) * z, sin(turn) * y + cos(turn) * z};
}

/* A cross-section has RING elements at the wall, RING more inside those, and then the core. This
 * is the point of its element number `cell` that lies at the given fractions of η and ζ. */
static Point in_section(int cell, double eta, double zeta, double x) {
    const double t = 2 * (cell % CORE + zeta) / CORE - 1;
    if (cell < 2 * RING) {
        const int ring = cell / RING, quarter = cell % RING / CORE;
        return in_rings(quarter, t, ring + eta, x);
    }
    const int row = (cell - 2 * RING) / CORE;
    return in_core(2 * (row + eta) / CORE - 1, t);
}

static void make_pipe(void) {
    period[X] = LX;
    for (int number = 0; number < ELEMENTS; number++) {
        Element *e = &mesh[number];
        const int section = number / (ELEMENTS / NX), cell = number % (ELEMENTS / NX);
        e->on_wall = cell < RING;
        for (int j = 0; j < N; j++)
            for (int k = 0; k < N; k++)
                for (int i = 0; i < N; i++) {
                    const double x = (section + (1 + gll[i]) / 2) * LX / NX;
                    const Point point = in_section(cell, (1 + gll[j]) / 2, (1 + gll[k]) / 2, x);
                    e->x.of[X].at[j][k][i] = x;
                    e->x.of[Y].at[j][k][i] = point.y;
                    e->x.of[Z].at[j][k][i] = point.z;
                }
    }
}

static void set_up(void) {
    set_up_basis();
    make_pipe();
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        set_up_element(e);
}

/* 1 − r at node a. Round-off must not make it negative. */
static double wall_distance(const Element *e, int a) {
    return fmax(1 - hypot(e->x.of[Y].node[a], e->x.of[Z].node[a]), 0);
}

/* The law of the wall, and noise to trip it: sin(n²) is as good as random. A logarithmic profile
 * equals its mean over the pipe at the distance exp(−3/2) from the wall, which gives its u_τ. */
static void start_flow(void) {
    enwm_fit fit;
    require(enwm_fit_u_tau(enwm_law_at(0), 1, exp(-1.5), nu, &fit));
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        for (int a = 0; a < NODES; a++) {
            if (off_the_wall.node[e->on_grid[a]] == 0)
                continue;
            const double number = e->on_grid[a], y_plus = wall_distance(e, a) * fit.u_tau / nu;
            for (int c = X; c <= Z; c++)
                e->u_p[0].of[c].node[a] = 0.1 * sin(number * number * (c + 1));
            double unused;
            e->u_p[0].of[X].node[a] += fit.u_tau * enwm_reichardt(y_plus, &unused);
        }
}

static bool has_diverged(void) {
    for (const Element *e = mesh; e < mesh + ELEMENTS; e++)
        if (!(total(dot(&e->u_p[0], &e->u_p[0])) < 100 * NODES)) /* a NaN fails it too */
            return true;
    return false;
}

/* The mean of the law's stress τ along x, over the wall. */
static double mean_wall_stress(void) {
    double force = 0;
    for (int m = 0; m < wall_elements; m++)
        force += total(law_force(wall[m]).of[X]);
    return force / (2 * PI * LX);
}

/* The profile sorts the nodes by their distance y from the wall, and weighs them by their mass. */
enum { BINS = 16 };

typedef struct {
    double mass, y, U;
} Bin;

static void sample_profile(Bin profile[BINS + 1]) {
    for (const Element *e = mesh; e < mesh + ELEMENTS; e++) {
        const Scalar u = whole_velocity(e).of[X];
        for (int a = 0; a < NODES; a++) {
            const double y = wall_distance(e, a);
            Bin *bin = &profile[lround(y * BINS)];
            bin->mass += e->mass.node[a];
            bin->y += e->mass.node[a] * y;
            bin->U += e->mass.node[a] * u.node[a];
        }
    }
}

static void print_profile(const Bin profile[BINS + 1], double u_tau) {
    puts("# y y+ U U+");
    for (const Bin *bin = profile; bin <= profile + BINS; bin++)
        if (bin->mass > 0) {
            const double y = bin->y / bin->mass, U = bin->U / bin->mass;
            printf("%.6f %12.4f %9.6f %8.4f\n", y, y * u_tau / nu, U, U / u_tau);
        }
}

static const char USAGE[] =
    "usage: sempipe [RE]. RE is the bulk velocity times the diameter over the\n"
    "viscosity: a number from 1e4 to 1e7. The rest of the case is at the top of\n"
    "lessons/sempipe.c.\n";

/* Returns the program's exit status. */
static int end_output(void) {
    if (fflush(stdout) == 0 && !ferror(stdout))
        return 0;
    perror("sempipe: cannot write the output");
    return 1;
}

/* The wall's stress is measured twice: as the law's τ, and from the force, as f times the pipe's
 * volume over its area, which is f/2. If the two differ, momentum is being made or lost. */
int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "--help") == 0) {
        fputs(USAGE, stdout);
        return end_output();
    }
    char *end = NULL;
    const double RE = argc > 1 ? strtod(argv[1], &end) : 37700;
    if (argc > 2 || (end && *end) || !(RE >= 1e4 && RE <= 1e7)) {
        fputs(USAGE, stderr);
        return 2;
    }
    nu = 2 / RE;
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ); /* so that the progress shows in a pipe too */
    set_up();
    start_flow();

    const int steps = steps_in(END_TIME), samples = steps - steps_in(STATS_START);
    double mean_tau = 0, mean_f = 0;
    Bin profile[BINS + 1] = {{0}};
    for (int n = 1; n <= steps; n++) {
        const double f = take_balanced_step(n);
        if (has_diverged()) {
            fprintf(stderr, "sempipe: the run has diverged at time %g. Shorten DT.\n", n * DT);
            return 1;
        }
        const double tau = mean_wall_stress();
        if (n > steps - samples) {
            mean_tau += tau / samples;
            mean_f += f / samples;
            sample_profile(profile);
        }
        if (n % steps_in(10) == 0)
            printf("# time %5.1f: wall stress %.6f\n", n * DT, tau);
    }
    printf("# Means from time %g on, at RE %g.\n", STATS_START, RE);
    printf("u_tau_wall %.6f\nu_tau_force %.6f\n", sqrt(mean_tau), sqrt(mean_f / 2));
    print_profile(profile, sqrt(mean_tau));
    return end_output();
}
