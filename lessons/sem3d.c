/* A turbulent channel by spectral elements with the enrichment wall model: the whole method of
 * Brill, Pal, Ameen, Xu and Ihme (2024) in one file. Numbers such as (24) are their equations.
 *
 *     cc -O2 lessons/sem3d.c enwm.c -lm -o sem3d && ./sem3d
 *
 * The flow runs along x between walls at y = 0 and y = 2, and is periodic in x and z:
 *
 *     ∂u/∂t + u·∇u = −∇p + ν∇²u + f,     ∇·u = 0,     u = 0 on the walls.            (1), (2)
 *
 * A uniform force f along x holds the bulk velocity at 1. The elements are far too large for the
 * steep profile at a wall. So in those that touch one, the velocity is a polynomial plus a law of
 * the wall, u = u_p + ψ (24). ψ is known, and adds four terms to the equations for u_p:
 *
 *     M du_p/dt + dM_ψ/dt = Dᵀp − νK u_p − V_ψ − C(u_p) − C_ψ(u_p) + M f               (30)
 *     D u_p + D_ψ = 0                                                                 (31)
 *
 * With φ for the basis function of a node, M u = ∫ φ u, K u = ∫ ∇φ·∇u, D u = ∫ φ ∇·u, and
 * C(u) = ∫ φ u·∇u. The new terms are these:
 *
 *     term                                    enters in
 *     C_ψ = ∫ φ (u_p·∇ψ + ψ·∇u_p + ψ·∇ψ)      convect(), beside the polynomial's own C
 *     D_ψ = ∫ φ ∇·ψ                           solve_pressure(), as a source
 *     V_ψ = ν ∫ ∇φ·∇ψ                         solve_velocity(), as a known force
 *     M_ψ = ∫ φ ψ                             refit(), where ψ changes, and hold_flow_rate()
 *
 * Sections 1 to 4 are plain spectral elements, and `./sem3d poly` runs without ψ. Section 5 makes
 * ψ, and section 6 is the step. That is the paper's method, whose friction is too low on a coarse
 * mesh. Section 7 mends it, and runs with `./sem3d balanced`. The four numbered programs beside
 * this file do the same in one dimension, with the same names: read them first. */
#include "../enwm.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- 1. The case. The units are the half-height and the bulk velocity ---- */

#ifndef SEM3D_OWN_CASE                       /* a test brings its own */
enum { NX = 6, NY = 8, NZ = 6 };             /* elements in each direction */
enum { P = 4 };                              /* their order */
static const double LX = 6.283185307179586;  /* 2π */
static const double LZ = 3.141592653589793;  /* π */
static const double RE_TAU = 543, NU = 1e-4; /* the true flow has u_τ = Re_τ ν */
static const double DT = 1.0 / 22;           /* the time step; a finer mesh needs a shorter one */
static const double WALL_START = 50;         /* ψ is first fitted at this time, */
static const double WALL_WINDOW = 50;        /* and again after each such window; 0 is one step */
static const double STATS_START = 100, END_TIME = 250;
#endif

static const double LY = 2;
_Static_assert(NY >= 2, "each wall needs its own elements");

static int steps_in(double time) {
    return (int)lround(time / DT);
}

/* ---- 2. One element: the polynomial (8) and its matrices (11), (12) ----
 *
 * An element holds a polynomial by its values at N³ Gauss–Lobatto–Legendre (GLL) nodes. φ is the
 * polynomial that is 1 at one node and 0 at the others, and (a, b) is the integral of a·b. */

enum { X, Y, Z };
enum { N = P + 1, NODES = N * N * N };
enum { Q = (3 * N + 1) / 2, POINTS = Q * Q * Q }; /* enough Gauss points to integrate φ u·∇u */
enum { LEVELS = ENWM_MAX_BDF };                   /* the earlier times that a step uses */

/* Values at the nodes: by their place [j][k][i] along y, z and x, or as one list. */
typedef union {
    double at[N][N][N];
    double node[NODES];
} Scalar;

typedef struct {
    Scalar of[3];
} Vector;

typedef struct {
    int on_grid[NODES];  /* each node's number on the whole grid */
    double x[NODES * 3]; /* the nodes, measured from the element's centre */
    double scale[3];     /* dξ/dx, dη/dy and dζ/dz, where the reference element is [−1, 1]³ */
    bool on_wall;        /* then its face j = 0 is the wall */

    Vector u_p[LEVELS + 1]; /* level j is the time n − j, and level 0 is the newest */
    Vector C[LEVELS + 1];   /* M⁻¹ (C + C_ψ) at those times; level 0 is unused */
    Vector F;               /* all that the earlier times give to a step */
    Vector grad_p;
    double reaction[3]; /* the force S that the element's wall nodes took in the last step */

    /* These are zero away from the walls, and until ψ is switched on. */
    bool has_psi;
    Vector matching;            /* the sum of u over the steps of the present window */
    double friction[N * N * 3]; /* u_τ times the direction of ψ, at each wall node */
    Vector psi, psi_slope;      /* ψ at the nodes, and its slope away from the wall */
    Vector M_psi, V_psi;
    Scalar D_psi;
    double impulse[3]; /* section 7 only: Σ Δt (S − τ A) since the last balance */
} Element;

static const Vector ZERO;
static double gll[N], gll_weight[N]; /* the nodes on [−1, 1] */
static double slope[N][N];           /* [a][b] is φ_b′ at node a */
static double to_points[Q * N];      /* [q][b] is φ_b at Gauss point q */
static double from_points[N * Q];    /* [b][q] is that times the point's weight */
static double jacobian;              /* an element's volume over that of [−1, 1]³ */
static Scalar mass;                  /* M (11), which the GLL rule makes diagonal */

static void set_up_basis(void) {
    double gauss[Q], gauss_weight[Q];
    enwm_gll(N, gll, gll_weight);
    enwm_gauss(Q, gauss, gauss_weight);
    enwm_derivative_matrix(N, gll, N, gll, (double *)slope);
    enwm_interpolation_matrix(N, gll, Q, gauss, to_points);
    for (int b = 0; b < N; b++)
        for (int q = 0; q < Q; q++)
            from_points[b * Q + q] = gauss_weight[q] * to_points[q * N + b];
    jacobian = (LX / NX) * (LY / NY) * (LZ / NZ) / 8;
    for (int j = 0; j < N; j++)
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++)
                mass.at[j][k][i] = jacobian * gll_weight[j] * gll_weight[k] * gll_weight[i];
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

/* (11): M u = (φ, u) for the φ of every node. */
static Scalar times_mass(Scalar u) {
    for (int a = 0; a < NODES; a++)
        u.node[a] *= mass.node[a];
    return u;
}

/* ∇u at the nodes. Each derivative needs only one line of nodes. */
static Vector gradient(const Element *e, Scalar u) {
    Vector du = ZERO;
    for (int j = 0; j < N; j++)
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++)
                for (int a = 0; a < N; a++) {
                    du.of[X].at[j][k][i] += e->scale[X] * slope[i][a] * u.at[j][k][a];
                    du.of[Y].at[j][k][i] += e->scale[Y] * slope[j][a] * u.at[a][k][i];
                    du.of[Z].at[j][k][i] += e->scale[Z] * slope[k][a] * u.at[j][a][i];
                }
    return du;
}

/* (11): (∇φ, v) for the φ of every node. With v = ∇u it is the K u of (12). */
static Scalar test_with_gradient(const Element *e, Vector v) {
    for (int c = X; c <= Z; c++)
        v.of[c] = times_mass(v.of[c]);
    Scalar result = {0};
    for (int j = 0; j < N; j++)
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++)
                for (int a = 0; a < N; a++)
                    result.at[j][k][i] += e->scale[X] * slope[a][i] * v.of[X].at[j][k][a] +
                                          e->scale[Y] * slope[a][j] * v.of[Y].at[a][k][i] +
                                          e->scale[Z] * slope[a][k] * v.of[Z].at[j][a][i];
    return result;
}

/* Applies the matrix A[m][n] to the middle index of in[outer][n][inner], and gives
 * out[outer][m][inner]. Three calls, for x, z and y, make an operator of the 3D basis. */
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
    double after_x[N * N * Q], after_z[N * Q * Q];
    multiply(to_points, Q, N, N * N, 1, u.node, after_x);
    multiply(to_points, Q, N, N, Q, after_x, after_z);
    multiply(to_points, Q, N, 1, Q * Q, after_z, values);
}

/* (φ, f) on [−1, 1]³ for the φ of every node, from f at the Gauss points. */
static Scalar test_at_gauss_points(const double f[POINTS]) {
    double after_y[N * Q * Q], after_z[N * N * Q];
    Scalar result;
    multiply(from_points, N, Q, 1, Q * Q, f, after_y);
    multiply(from_points, N, Q, N, Q, after_y, after_z);
    multiply(from_points, N, Q, N * N, 1, after_z, result.node);
    return result;
}

/* (12): C(u) = (φ, u·∇u). The integrand has degree 3P. The nodes are too few for that, and would
 * mistake short waves for long ones, which is called aliasing. The Q Gauss points are exact. */
static Vector convection(const Element *e, Vector u) {
    double velocity[3][POINTS];
    for (int d = X; d <= Z; d++)
        at_gauss_points(u.of[d], velocity[d]);
    Vector C;
    for (int c = X; c <= Z; c++) {
        const Vector du = gradient(e, u.of[c]);
        double derivative[POINTS], product[POINTS] = {0};
        for (int d = X; d <= Z; d++) {
            at_gauss_points(du.of[d], derivative);
            for (int q = 0; q < POINTS; q++)
                product[q] += jacobian * velocity[d][q] * derivative[q];
        }
        C.of[c] = test_at_gauss_points(product);
    }
    return C;
}

/* ---- 3. The mesh: from the elements' equations to the global ones (13), (14) ---- */

/* Neighbours each keep their own copy of a node that they share. The grid has it once. */
enum { ELEMENTS = NX * NY * NZ };
enum { GX = NX * P, GY = NY * P + 1, GZ = NZ * P }; /* the grid's nodes; x and z wrap round */

/* A field on the whole grid. It can be too large for the stack, so every one of them is static. */
typedef union {
    double at[GY][GZ][GX];
    double node[GY * GZ * GX];
} Global;

static Element mesh[ELEMENTS];
static Global assembled_mass;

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
static Scalar divide_by_mass(const Element *e, const Global *moments) {
    Scalar u;
    for (int a = 0; a < NODES; a++)
        u.node[a] = moments->node[e->on_grid[a]] / assembled_mass.node[e->on_grid[a]];
    return u;
}

/* The elements at the upper wall hang upside down, so that j = 0 is the wall there too. */
static void set_up_element(Element *e, int ex, int ey, int ez) {
    const bool upside_down = ey == NY - 1;
    e->on_wall = ey == 0 || ey == NY - 1;
    e->scale[X] = 2 * NX / LX;
    e->scale[Y] = 2 * NY / LY * (upside_down ? -1 : 1);
    e->scale[Z] = 2 * NZ / LZ;
    for (int j = 0; j < N; j++)
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++) {
                const int a = (j * N + k) * N + i;
                const int gx = (ex * P + i) % GX, gz = (ez * P + k) % GZ;
                const int gy = ey * P + (upside_down ? P - j : j);
                e->on_grid[a] = (gy * GZ + gz) * GX + gx;
                e->x[3 * a + X] = gll[i] / e->scale[X];
                e->x[3 * a + Y] = gll[j] / e->scale[Y];
                e->x[3 * a + Z] = gll[k] / e->scale[Z];
            }
    gather(e, mass, &assembled_mass);
}

/* ---- 4. Solving (γM + νK) u = r, the Helmholtz equation (19) ----
 *
 * On a box, M and K are products of 1D matrices. Along each axis, take the modes s with
 * K s = λ M s and sᵀ M s = 1. In those modes the equation is one division by
 * γ + ν (λ_x + λ_y + λ_z). A general mesh would need conjugate gradients here. */

enum { ROOM = GX + GY + GZ }; /* enough for the nodes of any one axis */

typedef struct {
    double lambda[ROOM];
    double to_nodes[ROOM * ROOM], to_modes[ROOM * ROOM]; /* the modes as columns, and as rows */
} Axis;

static Axis along_x, along_z, across_with_no_slip, across_free;

static void rotate(double *a, double *b, double angle) {
    const double old_a = *a;
    *a = cos(angle) * old_a - sin(angle) * *b;
    *b = sin(angle) * old_a + cos(angle) * *b;
}

/* Jacobi's method. Each rotation clears one entry of the symmetric A, and turns the columns of S
 * with it. About ten sweeps leave only the eigenvalues, on its diagonal. */
static void diagonalise(int n, double A[ROOM][ROOM], double S[ROOM][ROOM]) {
    for (int sweep = 0; sweep < 20; sweep++)
        for (int p = 0; p < n; p++)
            for (int q = p + 1; q < n; q++) {
                const double angle = A[p][q] == 0 ? 0 : atan(2 * A[p][q] / (A[q][q] - A[p][p])) / 2;
                for (int a = 0; a < n; a++) {
                    rotate(&A[a][p], &A[a][q], angle);
                    rotate(&S[a][p], &S[a][q], angle);
                }
                for (int a = 0; a < n; a++)
                    rotate(&A[p][a], &A[q][a], angle);
            }
}

/* S starts as M^(−1/2), and is turned until Sᵀ K S is diagonal. Its columns are then the modes. */
static void set_up_axis(Axis *axis, int elements, int n, double length, bool zero_at_ends) {
    const double half = length / elements / 2;
    double M[ROOM] = {0};
    static double K[ROOM][ROOM], S[ROOM][ROOM];
    memset(K, 0, sizeof K);
    memset(S, 0, sizeof S);
    for (int e = 0; e < elements; e++)
        for (int a = 0; a < N; a++) {
            const int row = (e * P + a) % n;
            M[row] += half * gll_weight[a];
            for (int b = 0; b < N; b++)
                for (int q = 0; q < N; q++)
                    K[row][(e * P + b) % n] += gll_weight[q] * slope[q][a] * slope[q][b] / half;
        }
    for (int a = 0; a < n; a++)
        S[a][a] = zero_at_ends && (a == 0 || a == n - 1) ? 0 : 1 / sqrt(M[a]);
    for (int a = 0; a < n; a++)
        for (int b = 0; b < n; b++)
            K[a][b] *= S[a][a] * S[b][b];
    diagonalise(n, K, S);
    for (int mode = 0; mode < n; mode++) {
        axis->lambda[mode] = K[mode][mode];
        for (int a = 0; a < n; a++)
            axis->to_nodes[a * n + mode] = axis->to_modes[mode * n + a] = S[a][mode];
    }
}

static void transform(Global *u, const double *Ax, const double *Ay, const double *Az) {
    static Global after_x, after_z;
    multiply(Ax, GX, GX, GY * GZ, 1, u->node, after_x.node);
    multiply(Az, GZ, GZ, GY, GX, after_x.node, after_z.node);
    multiply(Ay, GY, GY, 1, GZ * GX, after_z.node, u->node);
}

/* Replaces r by u. With γ = 0 the equation leaves a constant free, which is set to zero. */
static void solve(const Axis *across, double gamma, double nu, Global *r) {
    const double round_off = 1e-8;
    transform(r, along_x.to_modes, across->to_modes, along_z.to_modes);
    for (int j = 0; j < GY; j++)
        for (int k = 0; k < GZ; k++)
            for (int i = 0; i < GX; i++) {
                const double lambda = along_x.lambda[i] + across->lambda[j] + along_z.lambda[k];
                const double diagonal = gamma + nu * lambda;
                r->at[j][k][i] = diagonal > round_off ? r->at[j][k][i] / diagonal : 0;
            }
    transform(r, along_x.to_nodes, across->to_nodes, along_z.to_nodes);
}

/* ---- 5. The enrichment: ψ (49) to (52), its terms (32) to (34), and Algorithm 1 ---- */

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

/* What is left out here is the paper's choice: Reichardt's law (50), and its quadrature. */
static enwm_hex describe(const Element *e) {
    return (enwm_hex){.order = P, .nu = NU, .laplacian = 1, .x = e->x, .friction = e->friction};
}

static void require(enwm_status status) {
    if (status != ENWM_OK) {
        fputs("sem3d: the library refuses a wall element. Check P, NU, LX and LZ.\n", stderr);
        exit(1);
    }
}

/* (24): the whole velocity at the nodes. */
static Vector whole_velocity(const Element *e) {
    Vector u = e->u_p[0];
    add_vector(&u, 1, e->psi);
    return u;
}

/* ∫ u dV for component c. The φ add up to 1, so that is the sum of (φ, u) = M u_p + M_ψ. */
static double momentum(int c) {
    double sum = 0;
    for (const Element *e = mesh; e < mesh + ELEMENTS; e++)
        for (int a = 0; a < NODES; a++)
            sum += mass.node[a] * e->u_p[0].of[c].node[a] + e->M_psi.of[c].node[a];
    return sum;
}

/* The stress ν ∂u/∂y of component c at wall node (k, i), with y pointing away from the wall. */
static double wall_stress(const Element *e, int level, int c, int k, int i) {
    double du = e->psi_slope.of[c].at[0][k][i];
    for (int j = 0; j < N; j++)
        du += fabs(e->scale[Y]) * slope[0][j] * e->u_p[level].of[c].at[j][k][i];
    return NU * du;
}

/* (33): C_ψ depends on u_p, and so is new in every step. It takes the Gauss points of C. */
static Vector C_psi(const Element *e, Vector u_p) {
    Packed polynomial, C;
    enwm_hex hex = describe(e);
    hex.wall_points = Q;
    pack(u_p, polynomial);
    require(enwm_hex_terms(&hex, polynomial, NULL, NULL, C, NULL));
    return unpack(C);
}

/* (51), (52): above each wall node, the law that meets the mean velocity at the element's top.
 * Then (32), (34): the three terms that depend on ψ alone. */
static void fit_psi(Element *e, int samples) {
    Packed mean, psi, psi_slope, M, V;
    const enwm_hex hex = describe(e);
    pack(e->matching, mean);
    for (int a = 0; a < NODES * 3; a++)
        mean[a] /= samples;
    require(enwm_hex_fit(&hex, mean, e->friction));
    require(enwm_hex_psi(&hex, psi, psi_slope));
    require(enwm_hex_terms(&hex, NULL, M, V, NULL, e->D_psi.node));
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

/* Algorithm 1: a new ψ from the mean of `samples` velocities, and the L2 projection onto it.
 *
 * u_p first gives up what ψ has gained at the nodes, so that u stays continuous. But u has
 * changed between the nodes, and with it (φ, u) = M u_p + M_ψ. A continuous polynomial then makes
 * good what was lost. All time levels are treated so. They then share one M_ψ, and its time
 * derivative in (35) is zero.
 *
 *     lost = M (ψ_new − ψ_old) + M_ψ,old − M_ψ,new. */
static void refit(int samples) {
    static Global lost[3];
    memset(lost, 0, sizeof lost);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++) {
        if (!e->on_wall)
            continue;
        const Vector old_psi = e->psi, old_M_psi = e->M_psi;
        fit_psi(e, samples);
        e->matching = ZERO;

        Vector gain = e->psi;
        add_vector(&gain, -1, old_psi);
        add_to_all_levels(e, -1, gain);
        for (int c = X; c <= Z; c++) {
            Scalar loss = times_mass(gain.of[c]);
            add(&loss, 1, old_M_psi.of[c]);
            add(&loss, -1, e->M_psi.of[c]);
            memset(loss.at[0], 0, sizeof loss.at[0]); /* the wall's nodes must stay at rest */
            gather(e, loss, &lost[c]);
        }
    }
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        for (int level = 0; level <= LEVELS; level++)
            for (int c = X; c <= Z; c++)
                add(&e->u_p[level].of[c], 1, divide_by_mass(e, &lost[c]));
}

/* Averages u over each window, and refits ψ at its end. */
static void update_psi(int steps_done) {
    const int window = WALL_WINDOW > DT ? steps_in(WALL_WINDOW) : 1;
    const int since_start = steps_done - steps_in(WALL_START);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        if (e->on_wall && since_start > -window)
            add_vector(&e->matching, 1, whole_velocity(e));
    if (since_start >= 0 && since_start % window == 0)
        refit(steps_done < window ? steps_done + 1 : window); /* no window reaches before time 0 */
}

/* ---- 6. One step: BDF/EXT (35), solved for the increment (39) to (43) ----
 *
 * A backward difference (BDF) gives du/dt, and convection is extrapolated (EXT) from earlier times.
 * With γ = β₀/Δt, and with F for all that those times give, the step at a point reads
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

/* (12), (33): u·∇u at the time n − 1, as a continuous polynomial. */
static void convect(void) {
    static Global sum[3];
    memset(sum, 0, sizeof sum);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++) {
        Vector C = convection(e, e->u_p[1]);
        if (e->has_psi)
            add_vector(&C, 1, C_psi(e, e->u_p[1]));
        for (int c = X; c <= Z; c++)
            gather(e, C.of[c], &sum[c]);
    }
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        for (int c = X; c <= Z; c++)
            e->C[1].of[c] = divide_by_mass(e, &sum[c]);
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

/* Makes the wall integral of the pressure's equation below, by adding to a copy of F. A wall node's
 * mass is its area dA times `thickness`. So if F gains −τ/thickness there, test_with_gradient()
 * gives −∫ ∇φ·τ dA. The stress τ = ν ∂u/∂y is extrapolated to the time n. */
static void add_wall_force(const Element *e, const Weights *w, Vector *F) {
    const double thickness = gll_weight[0] / fabs(e->scale[Y]);
    for (int j = 1; j <= LEVELS; j++)
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++) {
                F->of[X].at[0][k][i] -= w->alpha[j] * wall_stress(e, j, X, k, i) / thickness;
                F->of[Z].at[0][k][i] -= w->alpha[j] * wall_stress(e, j, Z, k, i) / thickness;
            }
}

/* (38): p is whatever keeps ∇·u = 0, so take the divergence of the step. In weak form, that is to
 * test it with ∇φ. By parts, (∇φ, u_pⁿ) is −D u_pⁿ, which must equal D_ψ. Without
 * divergence ∇²u = −∇×∇×u. A gradient has no curl, so by parts that term leaves only an integral of
 * the stress τ over the walls. So
 *
 *     K p = (∇φ, F) − ∫ ∇φ·τ dA − γ D_ψ.
 *
 * This form needs a box, where ψ carries nothing through the top of a wall element. sempipe.c has
 * the form for any mesh. */
static void solve_pressure(const Weights *w) {
    static Global p;
    memset(&p, 0, sizeof p);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++) {
        Vector force = e->F;
        if (e->on_wall)
            add_wall_force(e, w, &force);
        Scalar source = test_with_gradient(e, force);
        add(&source, -w->gamma, e->D_psi);
        gather(e, source, &p);
    }
    solve(&across_free, 0, 1, &p); /* (0 M + 1 K) p, with no value given on the walls */
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        e->grad_p = gradient(e, scatter(e, &p));
}

/* M (F − ∇p − γ u_p) − νK u_p − V_ψ for the newest u_p: by how much it misses the equation of
 * each node, apart from f. By parts, the Dᵀp of (30) is −M∇p. */
static Scalar residual(const Element *e, const Weights *w, int c) {
    const Scalar u_p = e->u_p[0].of[c];
    Scalar force = e->F.of[c];
    add(&force, -1, e->grad_p.of[c]);
    add(&force, -w->gamma, u_p);
    Scalar result = times_mass(force);
    add(&result, -NU, test_with_gradient(e, gradient(e, u_p)));
    add(&result, -1, e->V_psi.of[c]);
    return result;
}

/* (41), (42): (γM + νK) Δu = residual.
 *
 * ψ ends at the top of the wall element, so u_p jumps there. But ψ is fixed within a step, so Δu
 * is continuous (44) to (48), and the matrix on the left is that of plain elements. */
static void solve_velocity(const Weights *w, int c) {
    static Global change;
    memset(&change, 0, sizeof change);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        gather(e, residual(e, w, c), &change);
    solve(&across_with_no_slip, w->gamma, NU, &change);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        add(&e->u_p[0].of[c], 1, scatter(e, &change));
}

/* uⁿ is linear in f, so one division finds the force that makes the bulk velocity 1. Returns f. */
static double hold_flow_rate(const Weights *w) {
    static Global response; /* (φ, 1), and then the Δu that f = 1 makes */
    response = assembled_mass;
    solve(&across_with_no_slip, w->gamma, NU, &response);
    double momentum_per_force = 0;
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        for (int a = 0; a < NODES; a++)
            momentum_per_force += mass.node[a] * response.node[e->on_grid[a]];
    const double f = (LX * LY * LZ - momentum(X)) / momentum_per_force;
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        add(&e->u_p[0].of[X], f, scatter(e, &response));
    return f;
}

/* The solve holds the wall's nodes at rest, and ignores their equations. What is left over in
 * those is the reaction S: the force that the wall takes from the flow. */
static void measure_reaction(Element *e, const Weights *w, double f) {
    for (int c = X; c <= Z; c++) {
        Scalar S = residual(e, w, c);
        if (c == X)
            add(&S, f, mass);
        e->reaction[c] = 0;
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++)
                e->reaction[c] += S.at[0][k][i];
    }
}

/* Step n = 1, 2, … goes from the time (n − 1) Δt to n Δt. Returns the force f. */
static double take_step(int n, bool with_algorithm_1) {
    const Weights w = weights_of_step(n);
    if (with_algorithm_1)
        update_psi(n - 1);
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
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        if (e->on_wall)
            measure_reaction(e, &w, f);
    return f;
}

/* ---- 7. The balance, in place of Algorithm 1. It is not in the paper ----
 *
 * The flow is braked by the reaction S, whatever the law says. So every few steps the balance gives
 * S back to the flow, and takes the law's stress τ = u_τ² in its place. Below, `wall` is the first
 * of the LAYER elements at one wall, and ⟨u⟩ is the mean of u over a plane of their nodes. */

enum { LAYER = NX * NZ, STEPS_PER_BALANCE = 10 };

/* ⟨u⟩ at each node of a wall element, without its part along y. */
static Vector plane_means(const Element *wall) {
    Vector mean = ZERO;
    for (int j = 0; j < N; j++) {
        double U = 0, W = 0;
        for (const Element *e = wall; e < wall + LAYER; e++) {
            const Vector u = whole_velocity(e);
            for (int k = 0; k < N; k++)
                for (int i = 0; i < N; i++) {
                    const double share = gll_weight[k] / 2 * gll_weight[i] / 2 / LAYER;
                    U += share * u.of[X].at[j][k][i];
                    W += share * u.of[Z].at[j][k][i];
                }
        }
        for (int k = 0; k < N; k++)
            for (int i = 0; i < N; i++) {
                mean.of[X].at[j][k][i] = U;
                mean.of[Z].at[j][k][i] = W;
            }
    }
    return mean;
}

/* Adds momentum as one change of velocity for all the nodes of the wall's elements but those on
 * the wall. The top nodes also belong to the next elements, whose mass counts too. */
static void give_momentum(const Element *wall, int c, double amount) {
    static Global moved; /* 1 at those nodes */
    memset(&moved, 0, sizeof moved);
    for (const Element *e = wall; e < wall + LAYER; e++)
        for (int a = N * N; a < NODES; a++) /* the first N² are on the wall */
            moved.node[e->on_grid[a]] = 1;
    double moved_mass = 0;
    for (int g = 0; g < GY * GZ * GX; g++)
        moved_mass += moved.node[g] * assembled_mass.node[g];
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        for (int level = 0; level <= LEVELS; level++)
            add(&e->u_p[level].of[c], amount / moved_mass, scatter(e, &moved));
}

static void balance(Element *wall) {
    const Vector mean = plane_means(wall);
    double target[3] = {momentum(X), momentum(Y), momentum(Z)};
    for (Element *e = wall; e < wall + LAYER; e++) {
        /* 1. Fit ψ to ⟨u⟩ at the top. u_p makes up for it, so u keeps its values at the nodes. */
        add_to_all_levels(e, 1, e->psi);
        e->matching = mean;
        fit_psi(e, 1);
        add_to_all_levels(e, -1, e->psi);

        /* 2. Make the mean the law: add ψ − ⟨u⟩. That is zero at the wall and at the top. */
        Vector misfit = e->psi;
        add_vector(&misfit, -1, mean);
        add_to_all_levels(e, 1, misfit);

        for (int c = X; c <= Z; c++) {
            target[c] += e->impulse[c];
            e->impulse[c] = 0;
        }
    }
    /* 3. Keep the momentum: it must end as it was before 1 and 2, plus the impulse. */
    give_momentum(wall, X, target[X] - momentum(X));
    give_momentum(wall, Z, target[Z] - momentum(Z));
}

/* Δt (S − τ A) on the element's wall, of area A. All its nodes have the same friction. */
static void add_impulse(Element *e) {
    const double area = LX * LZ / LAYER;
    const double u_tau = hypot(e->friction[X], e->friction[Z]);
    for (int c = X; c <= Z; c++)
        e->impulse[c] += DT * (e->reaction[c] - u_tau * e->friction[c] * area);
}

static double take_balanced_step(int n) {
    const int since_start = n - 1 - steps_in(WALL_START);
    if (since_start >= 0 && since_start % STEPS_PER_BALANCE == 0) {
        balance(mesh);
        balance(mesh + ELEMENTS - LAYER);
    }
    const double f = take_step(n, false);
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        if (e->has_psi)
            add_impulse(e);
    return f;
}

/* ---- 8. The run ---- */

static void set_up(void) {
    set_up_basis();
    for (int ey = 0; ey < NY; ey++)
        for (int ez = 0; ez < NZ; ez++)
            for (int ex = 0; ex < NX; ex++)
                set_up_element(&mesh[(ey * NZ + ez) * NX + ex], ex, ey, ez);
    set_up_axis(&along_x, NX, GX, LX, false);
    set_up_axis(&along_z, NZ, GZ, LZ, false);
    set_up_axis(&across_with_no_slip, NY, GY, LY, true); /* for the velocity */
    set_up_axis(&across_free, NY, GY, LY, false);        /* for the pressure */
}

/* The y of plane j of the grid. */
static double height(int j) {
    const int layer = j / P;
    return (layer + (1 + gll[j % P]) / 2) * LY / NY;
}

/* The law of the wall as in (53), and noise to trip it: sin(n²) is as good as random. The first
 * step mends the divergence and the flow rate. */
static void start_flow(void) {
    for (Element *e = mesh; e < mesh + ELEMENTS; e++)
        for (int a = 0; a < NODES; a++) {
            const double number = e->on_grid[a];
            const double y = height(e->on_grid[a] / (GX * GZ)), distance = fmin(y, LY - y);
            for (int c = X; c <= Z; c++)
                e->u_p[0].of[c].node[a] = distance > 0 ? 0.1 * sin(number * number * (c + 1)) : 0;
            double unused;
            e->u_p[0].of[X].node[a] += RE_TAU * NU * enwm_reichardt(RE_TAU * distance, &unused);
        }
}

/* The mean of ν ∂u/∂y along x, over both walls. */
static double mean_wall_stress(void) {
    double sum = 0;
    for (const Element *e = mesh; e < mesh + ELEMENTS; e++)
        if (e->on_wall)
            for (int k = 0; k < N; k++)
                for (int i = 0; i < N; i++)
                    sum += gll_weight[k] / 2 * gll_weight[i] / 2 * wall_stress(e, 0, X, k, i);
    return sum / (2 * NX * NZ);
}

/* S along x, for a unit of the walls' area. */
static double mean_reaction(void) {
    double sum = 0;
    for (const Element *e = mesh; e < mesh + ELEMENTS; e++)
        sum += e->reaction[X];
    return sum / (2 * LX * LZ);
}

/* The mean of u in each plane of the lower half and its mirror image, from a sum of (φ, u). */
static void print_profile(const Global *moments, int samples, double u_tau) {
    puts("# y y+ U U+");
    for (int j = 0; j <= GY / 2; j++) {
        double sum = 0, volume = 0;
        for (int k = 0; k < GZ; k++)
            for (int i = 0; i < GX; i++) {
                sum += moments->at[j][k][i] + moments->at[GY - 1 - j][k][i];
                volume += 2 * samples * assembled_mass.at[j][k][i];
            }
        const double y = height(j), U = sum / volume;
        printf("%.6f %10.4f %9.6f %8.4f\n", y, y * u_tau / NU, U, U / u_tau);
    }
}

/* The exit status: 1 if any output was lost. */
static int finish_output(void) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("sem3d: cannot write the results");
        return 1;
    }
    return 0;
}

static const char USAGE[] = "usage: sem3d [enwm|poly|balanced]\n"
                            "The default is enwm, the paper's model. "
                            "The case is at the top of lessons/sem3d.c.\n";

/* The friction velocity u_τ is the root of the wall's stress. That stress is measured as ν ∂u/∂y,
 * as the driving force f, and as the reaction S. An exact method would give one value. */
int main(int argc, char **argv) {
    const char *model = argc > 1 ? argv[1] : "enwm";
    const bool enwm = strcmp(model, "enwm") == 0, balanced = strcmp(model, "balanced") == 0;
    if (argc == 2 && strcmp(model, "--help") == 0) {
        fputs(USAGE, stdout);
        return finish_output();
    }
    if (argc > 2 || !(enwm || balanced || strcmp(model, "poly") == 0)) {
        fputs(USAGE, stderr);
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ); /* so that the progress shows in a pipe too */
    set_up();
    start_flow();

    const int steps = steps_in(END_TIME), samples = steps - steps_in(STATS_START);
    double mean_tau = 0, mean_f = 0, mean_S = 0;
    static Global moments;
    for (int n = 1; n <= steps; n++) {
        const double f = balanced ? take_balanced_step(n) : take_step(n, enwm);
        const double tau = mean_wall_stress();
        if (!(fabs(tau) < 1)) { /* it is about 0.003, and a NaN fails the comparison too */
            fprintf(stderr, "sem3d: the run has diverged at time %g. Shorten DT.\n", n * DT);
            return 1;
        }
        if (n > steps - samples) {
            mean_tau += tau / samples;
            mean_f += f / samples;
            mean_S += mean_reaction() / samples;
            for (const Element *e = mesh; e < mesh + ELEMENTS; e++)
                gather(e, times_mass(whole_velocity(e).of[X]), &moments);
        }
        if (n % steps_in(10) == 0)
            printf("# time %5.1f: wall stress %.6f, force %.6f\n", n * DT, tau, f);
    }
    printf("# Means from time %g on. The true u_tau is %g.\n", STATS_START, RE_TAU * NU);
    printf("u_tau_wall %.6f\nu_tau_force %.6f\n", sqrt(mean_tau), sqrt(mean_f));
    printf("u_tau_reaction %.6f\n", sqrt(mean_S));
    print_profile(&moments, samples, sqrt(mean_tau));
    return finish_output();
}
