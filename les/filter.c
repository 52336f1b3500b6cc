/* The modal filter of Fischer and Mullen (2001), once a step in each direction.
 *
 * In the basis L₀, L₁, L_k − L_{k−2} only the first two modes reach the ends of an element, so
 * damping the highest ones keeps the velocity continuous and leaves the wall alone. */
#include "les/solver.h"

static const double CUTOFF = 0.65;

/* What the filter takes from each nodal basis function: damped[n][n], by columns. */
static void damped_part(const Grid *g, double weight, double *damped) {
    const int P = g->P, n = P + 1, modes = (int)lround(n * (1 - CUTOFF));
    for (int k = n - modes; k <= P; k++) {
        const double damping = weight * pow((k - P + modes) / (double)modes, 2);
        for (int b = 0; b < n; b++) {
            /* Mode k has the sum of the Legendre coefficients k, k + 2, … as its own. */
            double coefficient = 0;
            for (int l = k; l <= P; l += 2)
                coefficient += g->w[b] * enwm_legendre(l, g->xi[b]) * (l < P ? l + 0.5 : P / 2.0);
            for (int a = 1; a < P; a++)
                damped[a * n + b] += damping * coefficient *
                                     (enwm_legendre(k, g->xi[a]) - enwm_legendre(k - 2, g->xi[a]));
        }
    }
}

void filter_init(Solver *s) {
    const Grid *g = &s->grid;
    const int P = g->P, n = P + 1;
    double damped[MAX_N * MAX_N] = {0};
    damped_part(g, s->set.filter, damped);
    for (int d = X; d <= Z; d++) {
        Operator *F = &s->filter[d];
        *F = operator_take(&s->pool, g->axis[d].nodes, n, 1);
        for (int row = 0; row < F->rows && !s->pool.dry; row++) {
            const int a = row % P;
            operator_add(F, row, row, 1);
            for (int b = 0; a > 0 && b < n; b++)
                operator_add(F, row, (row - a + b) % F->rows, -damped[a * n + b]);
        }
    }
}

/* It starts with the wall model: from t = 0 it would erase the initial perturbation. */
void filter_velocity(Solver *s) {
    if (s->set.filter == 0 || s->now.fits == 0) return;
    const Grid *g = &s->grid;
    double **u = s->now.u[0], **spare = s->now.convection[LEVELS - 1]; /* no longer needed */
    /* The plane means hold the law of the wall. At P = 2 the damped mode holds flow rate too. */
    const bool keeps_mean = s->model->enriched || g->P == 2;
    PARALLEL for (int task = 0; task < 3 * g->ny; task++) {
        const int j = task / 3, c = task % 3;
        double *work = grid_scratch(g, 2), *out = spare[c] + j * g->stride;
        operator_row(&s->filter[Y], j, u[c], g->stride, work, g->area);
        plane_apply(g, X, &s->filter[X], work, work);
        plane_apply(g, Z, &s->filter[Z], work, out);
        if (keeps_mean)
            plane_add(g, out, plane_mean(g, u[c] + j * g->stride) - plane_mean(g, out), g->ones);
    }
    for (int c = X; c <= Z; c++) {
        double *filtered = spare[c];
        spare[c] = u[c];
        u[c] = filtered;
    }
}
