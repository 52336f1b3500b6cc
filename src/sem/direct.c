/* For a mode with the eigenvalue λ, the problem in y is (K + (σ + λ) M) u = scale · M f. Its matrix
 * is a chain of element matrices that overlap in one corner, here for P = 3:
 *
 *     b x x x            Gaussian elimination runs up the chain. In each element it removes
 *     x i x x            the inner nodes (i) first, since they need not wait for the element
 *     x x i x            below, and then the bottom node (b). That leaves one equation for
 *     x x x b x x x      the top node, which is the next element's bottom node. A sweep
 *           x i x x      back down then finds the unknowns in the reverse order.
 *           x x i x
 *           x x x b      Each lane of a vector solves for another mode.
 */
#include "sem/direct.h"

/* The equations of one element, for up to three right sides. A is symmetric: only A[a][b] with
 * a ≤ b is kept. */
typedef struct {
    vec A[MAX_N][MAX_N];
    vec f[3][MAX_N];
} Equations;

/* One mode's values, from plane to plane and from field to field. */
typedef struct {
    vec *first;
    ptrdiff_t stride, field_stride;
} Column;

KERNEL vec *entry(Column column, ptrdiff_t c, ptrdiff_t j) {
    return column.first + c * column.field_stride + j * column.stride;
}

/* The same column, counted from plane j. */
KERNEL Column from_plane(Column column, int j) {
    column.first = entry(column, 0, j);
    return column;
}

KERNEL void form_equations(const int P, const int fields, const Grid *g, int layer, vec shift,
                           double scale, Column f, Equations *e) {
    const double half = g->axis[Y].size[layer] / 2;
    const vec per_half = vec_of(1 / half);
    UNROLL
    for (int a = 0; a <= P; a++) {
        const double mass = half * g->w[a];
        UNROLL
        for (int b = a; b <= P; b++)
            e->A[a][b] = g->K[a][b] * per_half;
        e->A[a][a] += mass * shift;
        UNROLL
        for (int c = 0; c < fields; c++) {
            const vec *source = entry(f, c, a);
            e->f[c][a] = scale * mass * *source;
            __builtin_prefetch(source + 2); /* for a later column */
        }
    }
}

/* Removes inner node a from the equations of node 0 and of the nodes above a. Afterwards
 *     u_a = f[c][a] − factor[0] u_0 − Σ_{b > a} factor[b] u_b. */
KERNEL void eliminate_inner(const int P, const int fields, const int a, Equations *e, vec *factor) {
    const vec inverse = 1 / e->A[a][a];
    factor[0] = e->A[0][a] * inverse;
    e->A[0][0] -= factor[0] * e->A[0][a];
    UNROLL
    for (int b = a + 1; b <= P; b++) {
        factor[b] = e->A[a][b] * inverse;
        e->A[0][b] -= factor[b] * e->A[0][a];
        UNROLL
        for (int other = b; other <= P; other++)
            e->A[b][other] -= factor[b] * e->A[a][other];
    }
    UNROLL
    for (int c = 0; c < fields; c++) {
        e->f[c][0] -= factor[0] * e->f[c][a];
        UNROLL
        for (int b = a + 1; b <= P; b++)
            e->f[c][b] -= factor[b] * e->f[c][a];
        e->f[c][a] *= inverse;
    }
}

/* On entry u holds f. `factor` is [ny][P + 1]. */
KERNEL void sweep_up(const int P, const int fields, const Grid *g, Problem problem, vec lambda,
                     Column u, vec factor[restrict][P + 1]) {
    const bool fixed = problem.walls == DIRICHLET;
    const vec shift = lambda + problem.sigma;
    vec diagonal = {0}; /* the equation that the elements below leave to their top node */
    vec rhs[3] = {{0}};
    if (shift[MEAN_MODE] == 0)
        diagonal[MEAN_MODE] = 1; /* pins the free constant of the pressure */
    for (int layer = 0; layer < g->axis[Y].elements; layer++) {
        const int bottom = layer * P;
        const Column element = from_plane(u, bottom);
        Equations e;
        form_equations(P, fields, g, layer, shift, problem.scale, element, &e);
        UNROLL
        for (int a = 1; a < P; a++)
            eliminate_inner(P, fields, a, &e, factor[bottom + a]);

        const vec inverse = layer == 0 && fixed ? vec_of(0) : 1 / (e.A[0][0] + diagonal);
        const vec ratio = e.A[0][P] * inverse;
        factor[bottom][P] = ratio;
        diagonal = e.A[P][P] - ratio * e.A[0][P];
        UNROLL
        for (int c = 0; c < fields; c++) {
            rhs[c] += e.f[c][0];
            e.f[c][0] = rhs[c] * inverse;
            rhs[c] = e.f[c][P] - ratio * rhs[c];
            UNROLL
            for (int a = 0; a < P; a++)
                *entry(element, c, a) = e.f[c][a];
        }
    }
    for (int c = 0; c < fields; c++)
        *entry(u, c, g->ny - 1) = fixed ? vec_of(0) : rhs[c] / diagonal;
}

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

KERNEL void solve_at_order(const int P, const Direct *direct, Problem problem, vec lambda, Column u,
                           int fields) {
    vec(*factor)[P + 1] = workspace_mine(&direct->factors);
    if (fields == 3)
        sweep_up(P, 3, direct->grid, problem, lambda, u, factor);
    else
        sweep_up(P, 1, direct->grid, problem, lambda, u, factor);
    for (int c = 0; c < fields; c++)
        sweep_down(P, direct->grid, u, c, factor);
}

static void solve_column(const Direct *direct, Problem problem, vec lambda, Column u, int fields) {
    WITH_CONSTANT(direct->grid->P, solve_at_order, direct, problem, lambda, u, fields)
}

void direct_init(Direct *direct, Pool *pool, const Grid *g) {
    direct->grid = g;
    modes_init(&direct->basis, pool, g);
    direct->factors = workspace_take(pool, g->ny * (g->P + 1) * LANES);
    direct->column = workspace_take(pool, g->ny * LANES);
}

static void solve_fields(const Direct *direct, Problem problem, double *modes, int fields) {
    const Grid *g = direct->grid;
    const ptrdiff_t stride = g->stride / LANES;
    PARALLEL
    for (int mode = 0; mode < direct->basis.count; mode += LANES) {
        const vec lambda = *(const vec *)(direct->basis.lambda + mode);
        const Column column = {(vec *)(modes + mode), stride, g->ny * stride};
        solve_column(direct, problem, lambda, column, fields);
    }
}

void direct_solve(const Direct *direct, Problem problem, Field *modes) {
    solve_fields(direct, problem, modes, 1);
}

void direct_solve_vector(const Direct *direct, Problem problem, Vector *modes) {
    solve_fields(direct, problem, modes, 3);
}

void direct_to_nodes(const Direct *direct, Field *modes) {
    const Grid *g = direct->grid;
    PARALLEL
    for (int j = 0; j < g->ny; j++)
        plane_to_nodes(&direct->basis, plane_of(g, modes, j));
}

void direct_solve_profile(const Direct *direct, Problem problem, double *profile) {
    const Grid *g = direct->grid;
    vec *column = workspace_mine(&direct->column);
    for (int j = 0; j < g->ny; j++)
        column[j] = vec_of(profile[j]);
    solve_column(direct, problem, vec_of(0), (Column){column, 1, 0}, 1);
    for (int j = 0; j < g->ny; j++)
        profile[j] = column[j][MEAN_MODE];
}
