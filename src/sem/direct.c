/* For a mode with the eigenvalue λ, the problem in y is (K + (σ + λ) M) u = scale · M f. Its matrix
 * is a chain of element matrices that overlap in one corner, here for P = 3:
 *
 *     b x x x            Gaussian elimination runs up the chain. In each element it removes
 *     x i x x            the inner nodes (i) first, whose rows do not involve the element
 *     x x i x            below, and then the bottom node (b). That leaves one equation for
 *     x x x b x x x      the top node, which is the next element's bottom node. A sweep
 *           x i x x      back down then finds the unknowns in the reverse order.
 *           x x i x
 *           x x x b      Each lane of a vector solves for another mode.
 */
#include "sem/direct.h"

/* A column: the amplitudes of LANES modes in every plane, for one field or for three. */
typedef struct {
    vec *first;
    ptrdiff_t stride, field_stride;
    int ahead; /* the column to prefetch lies this many vectors further on */
} Column;

KERNEL vec *entry(Column column, ptrdiff_t c, ptrdiff_t j) {
    return column.first + c * column.field_stride + j * column.stride;
}

/* The same column, counted from plane j. */
KERNEL Column from_plane(Column column, int j) {
    column.first = entry(column, 0, j);
    return column;
}

/* A = K + shift · M on an element of height 2 · half. A is symmetric, so only A[a][b] with a ≤ b is
 * kept. */
KERNEL void form_matrix(const int P, const Grid *g, double half, vec shift, vec A[MAX_N][MAX_N]) {
    const vec per_half = vec_of(1 / half);
    UNROLL
    for (int a = 0; a <= P; a++) {
        UNROLL
        for (int b = a; b <= P; b++)
            A[a][b] = g->K[a][b] * per_half;
        A[a][a] += half * g->w[a] * shift;
    }
}

/* Removes inner node a from the rows of node 0 and of the nodes above a. Its own row becomes
 *     u_a = factor[a] f_a − factor[0] u_0 − Σ_{b > a} factor[b] u_b. */
KERNEL void eliminate_inner(const int P, const int a, vec A[MAX_N][MAX_N], vec *restrict factor) {
    factor[a] = 1 / A[a][a];
    factor[0] = A[0][a] * factor[a];
    A[0][0] -= factor[0] * A[0][a];
    UNROLL
    for (int b = a + 1; b <= P; b++) {
        factor[b] = A[a][b] * factor[a];
        A[0][b] -= factor[b] * A[0][a];
        UNROLL
        for (int other = b; other <= P; other++)
            A[b][other] -= factor[b] * A[a][other];
    }
}

/* Applies an element's row operations to f_a = scale · w_a u_a of field c, and stores factor[a][a]
 * f_a in u_a. The elements below add `from_below` to f_0. Returns the reduced f_P. */
KERNEL vec reduce_right_side(const int P, const Grid *g, double scale, vec factor[restrict][P + 1],
                             Column u, int c, vec from_below) {
    vec f[MAX_N];
    UNROLL
    for (int a = 0; a <= P; a++) {
        f[a] = scale * g->w[a] * *entry(u, c, a);
        __builtin_prefetch(entry(u, c, a) + u.ahead);
    }
    UNROLL
    for (int a = 1; a < P; a++) {
        f[0] -= factor[a][0] * f[a];
        UNROLL
        for (int b = a + 1; b <= P; b++)
            f[b] -= factor[a][b] * f[a];
        *entry(u, c, a) = factor[a][a] * f[a];
    }
    f[0] += from_below;
    *entry(u, c, 0) = factor[0][0] * f[0];
    return f[P] - factor[0][P] * f[0];
}

/* On entry u holds the problem's f. `factor` is [ny][P + 1]. */
KERNEL void sweep_up(const int P, const Grid *g, Problem problem, vec lambda, Column u, int fields,
                     vec factor[restrict][P + 1]) {
    const bool fixed = problem.walls == DIRICHLET;
    const vec shift = lambda + problem.sigma;
    vec diagonal = {0}; /* the elements below leave their top node with diagonal · u = rhs */
    vec rhs[3] = {{0}};
    if (shift[MEAN_MODE] == 0)
        diagonal[MEAN_MODE] = 1; /* pins the free constant of the pressure */
    for (int layer = 0; layer < g->axis[Y].elements; layer++) {
        const int bottom = layer * P;
        const double half = g->axis[Y].size[layer] / 2;
        vec A[MAX_N][MAX_N];
        form_matrix(P, g, half, shift, A);
        UNROLL
        for (int a = 1; a < P; a++)
            eliminate_inner(P, a, A, factor[bottom + a]);

        /* The bottom node's row becomes u_0 = factor[0] f_0 − factor[P] u_P. */
        factor[bottom][0] = layer == 0 && fixed ? vec_of(0) : 1 / (A[0][0] + diagonal);
        factor[bottom][P] = A[0][P] * factor[bottom][0];
        diagonal = A[P][P] - factor[bottom][P] * A[0][P];
        for (int c = 0; c < fields; c++)
            rhs[c] = reduce_right_side(P, g, problem.scale * half, factor + bottom,
                                       from_plane(u, bottom), c, rhs[c]);
    }
    for (int c = 0; c < fields; c++)
        *entry(u, c, g->ny - 1) = fixed ? vec_of(0) : rhs[c] / diagonal;
}

/* Back substitution for field c, from the upper wall down. */
KERNEL void sweep_down(const int P, const Grid *g, Column u, int c, vec factor[restrict][P + 1]) {
    vec known[MAX_N]; /* the nodes of the present element */
    known[0] = *entry(u, c, g->ny - 1);
    for (int layer = g->axis[Y].elements - 1; layer >= 0; layer--) {
        const int bottom = layer * P;
        const Column element = from_plane(u, bottom);
        known[P] = known[0];
        known[0] = *entry(element, c, 0) - factor[bottom][P] * known[P];
        *entry(element, c, 0) = known[0];
        UNROLL
        for (int a = P - 1; a >= 1; a--) {
            known[a] = *entry(element, c, a) - factor[bottom + a][0] * known[0];
            UNROLL
            for (int b = P; b > a; b--)
                known[a] -= factor[bottom + a][b] * known[b];
            *entry(element, c, a) = known[a];
        }
    }
}

KERNEL void solve_at_order(const int P, Direct *direct, Problem problem, vec lambda, Column u,
                           int fields) {
    vec(*factor)[P + 1] = workspace_mine(&direct->factors);
    sweep_up(P, direct->grid, problem, lambda, u, fields, factor);
    for (int c = 0; c < fields; c++)
        sweep_down(P, direct->grid, u, c, factor);
}

static void solve_column(Direct *direct, Problem problem, vec lambda, Column u, int fields) {
    WITH_CONSTANT(direct->grid->P, solve_at_order, direct, problem, lambda, u, fields)
}

void direct_solve(Direct *direct, Problem problem, double *modes, int fields) {
    const Grid *g = direct->grid;
    const ptrdiff_t stride = g->stride / LANES;
    PARALLEL
    for (int mode = 0; mode < direct->count; mode += LANES) {
        const vec lambda = *(const vec *)(direct->lambda + mode);
        const int ahead = mode + 2 * LANES < direct->count ? 2 : 0;
        const Column column = {(vec *)(modes + mode), stride, g->ny * stride, ahead};
        solve_column(direct, problem, lambda, column, fields);
    }
}

void direct_solve_profile(Direct *direct, Problem problem, double *profile) {
    const Grid *g = direct->grid;
    vec column[MAX_NODES];
    for (int j = 0; j < g->ny; j++)
        column[j] = vec_of(profile[j]);
    solve_column(direct, problem, vec_of(0), (Column){.first = column, .stride = 1}, 1);
    for (int j = 0; j < g->ny; j++)
        profile[j] = column[j][MEAN_MODE];
}
