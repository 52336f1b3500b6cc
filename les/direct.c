#include "les/direct.h"

void direct_to_modes(const Direct *d, const Grid *g, double *plane) {
    double *a = grid_scratch(g, 0), *b = grid_scratch(g, 1);
    operator_apply(&d->z.hartley, plane, a, g->pitch);
    operator_apply(&d->z.to_modes, a, b, g->pitch);
    transpose(g->nz, g->nx, b, a);
    operator_apply(&d->x.hartley, a, b, padded(g->nz));
    operator_apply(&d->x.to_modes, b, plane, padded(g->nz));
}

void direct_to_nodes(const Direct *d, const Grid *g, double *plane) {
    double *a = grid_scratch(g, 0), *b = grid_scratch(g, 1);
    operator_apply(&d->x.to_nodes, plane, a, padded(g->nz));
    operator_apply(&d->x.hartley, a, b, padded(g->nz));
    transpose(g->nx, g->nz, b, a);
    operator_apply(&d->z.to_nodes, a, b, g->pitch);
    operator_apply(&d->z.hartley, b, plane, g->pitch);
}

/* One wall-normal problem (K + (σ + λ) M) u = scale · M f in each lane, in place. */
typedef struct {
    Problem problem;
    vec lambda;
    vec *u; /* [ny], `stride` vectors apart */
    ptrdiff_t stride;
} Column;

/* Static condensation. In the basis S the inside of an element is diagonal, so it is eliminated
 * node by node. The element ends then form a tridiagonal system, which the same sweep reduces.
 * Each unknown is left as  value − factor · (its neighbours),  for the sweep back. */
KERNEL void solve_column(const int P, const Direct *d, const Grid *g, const Column *column) {
    const int NY = g->axis[Y].elements;
    const ptrdiff_t stride = column->stride;
    const bool fixed = column->problem.walls == DIRICHLET;
    const vec shift = column->lambda + column->problem.sigma, zero = {0};
    vec *restrict value = (vec *)grid_scratch(g, 0), *restrict factor = value + g->ny;
    vec *restrict u = column->u;

    vec diagonal = zero, rhs = zero;    /* of the end node in hand, from the element below it */
    if (shift[0] == 0) diagonal[0] = 1; /* pins the free constant of the pressure */
    for (int e = 0; e < NY; e++) {
        const double half = g->axis[Y].size[e] / 2, per_half = 1 / half;
        vec f[MAX_N];
        UNROLL for (int a = 0; a <= P; a++) {
            f[a] = column->problem.scale * half * g->w[a] * u[(e * P + a) * stride];
            __builtin_prefetch(&u[(e * P + a) * stride + 2]);
        }
        vec end = g->K[0] * per_half + g->w[0] * half * shift, across = zero + g->K[P] * per_half;
        UNROLL for (int b = 1; b < P; b++) {
            const double low = d->coupling[0][b] * per_half, high = d->coupling[1][b] * per_half;
            const vec inverse = 1 / (d->Lambda[b] * per_half + half * shift);
            vec sum = zero;
            UNROLL for (int a = 1; a < P; a++) sum += d->S[a][b] * f[a];
            value[e * P + b] = sum * inverse;
            factor[e * P + b] = per_half * inverse;
            end -= low * low * inverse; /* the same at both ends, by symmetry */
            across -= low * high * inverse;
            f[0] -= low * value[e * P + b];
            f[P] -= high * value[e * P + b];
        }
        const vec inverse = e == 0 && fixed ? zero : 1 / (diagonal + end);
        value[e * P] = (rhs + f[0]) * inverse;
        factor[e * P] = across * inverse;
        diagonal = end - across * factor[e * P];
        rhs = f[P] - across * value[e * P];
    }

    vec high = u[NY * P * stride] = fixed ? zero : rhs / diagonal;
    for (int e = NY - 1; e >= 0; e--) {
        const vec low = u[e * P * stride] = value[e * P] - factor[e * P] * high;
        vec inside[MAX_N];
        UNROLL for (int b = 1; b < P; b++) {
            const vec ends = d->coupling[0][b] * low + d->coupling[1][b] * high;
            inside[b] = value[e * P + b] - factor[e * P + b] * ends;
        }
        UNROLL for (int a = 1; a < P; a++) {
            vec sum = zero;
            UNROLL for (int b = 1; b < P; b++) sum += d->S[a][b] * inside[b];
            u[(e * P + a) * stride] = sum;
        }
        high = low;
    }
}

static void solve(const Direct *d, const Grid *g, const Column *column) {
    WITH_CONSTANT(g->P, solve_column, d, g, column)
}

void direct_solve(const Direct *d, const Grid *g, Problem problem, double *field) {
    const int vectors = g->nx * padded(g->nz) / LANES;
    PARALLEL for (int v = 0; v < vectors; v++) {
        const vec lambda = ((const vec *)d->lambda)[v];
        solve(d, g, &(Column){problem, lambda, (vec *)field + v, g->stride / LANES});
    }
}

void direct_solve_profile(const Direct *d, const Grid *g, Problem problem, double *profile) {
    vec *u = (vec *)grid_scratch(g, 0) + 2 * g->ny;
    for (int j = 0; j < g->ny; j++) u[j] = (vec){0} + profile[j];
    solve(d, g, &(Column){problem, {0}, u, 1});
    for (int j = 0; j < g->ny; j++) profile[j] = u[j][0];
}
