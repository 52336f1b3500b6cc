/* Sets up the element kernels: their matrices, and the batches of elements that they work on. */
#include "les/solver.h"

ptrdiff_t elements_scratch(int P) {
    const ptrdiff_t n = P + 1, m = enwm_dealiased_points(P);
    return (3 * n * n * n + 6 * m * n * n + 9 * m * n) * LANES;
}

/* Folds the matrix [m][n] whose entry (q, i) is A[q·down + i·across]. */
static void fold(Folded *folded, int m, int n, const double *A, int down, int across) {
    for (int q = 0; q < (m + 1) / 2; q++)
        for (int i = 0; i < (n + 1) / 2; i++) {
            const double a = A[q * down + i * across],
                         mirrored = A[q * down + (n - 1 - i) * across];
            folded->even[q][i] = 2 * i + 1 == n ? a : (a + mirrored) / 2;
            folded->odd[q][i] = (a - mirrored) / 2;
        }
}

/* The largest eigenvalue of d/dξ on a row of reference elements, by power iteration. Assembly
 * cancels the diagonal of D, and the rest is skew in the mass norm. */
static double highest_frequency(const Grid *g) {
    const int n = g->P + 1;
    double mode[2][MAX_N] = {{1}}, norm = 1;
    for (int step = 0; step < 100; step++) {
        double *next = mode[1 - step % 2], squares = 0;
        for (int a = 0; a < n; a++) {
            next[a] = 0;
            for (int b = 0; b < n; b++)
                next[a] += a == b ? 0 : g->D[a * n + b] * mode[step % 2][b] / norm;
            squares += g->w[a] * next[a] * next[a];
        }
        norm = sqrt(squares);
    }
    return norm;
}

static void build_matrices(Elements *el, const Grid *g) {
    const int n = g->P + 1, m = enwm_dealiased_points(g->P);
    double points[MAX_M], J[MAX_M * MAX_N];
    enwm_gauss(m, points, el->gauss_w);
    enwm_interpolation_matrix(n, g->xi, m, points, J);
    enwm_derivative_matrix(n, g->xi, m, points, el->gauss_D);
    fold(&el->to_gauss, m, n, J, n, 1);
    fold(&el->slope_at_gauss, m, n, el->gauss_D, n, 1);
    for (int k = 0; k < m * n; k++) J[k] *= el->gauss_w[k / n];
    fold(&el->from_gauss, n, m, J, 1, n);
    fold(&el->slope, n, n, g->D, n, 1);
    fold(&el->slope_transposed, n, n, g->D, 1, n);
}

void elements_init(Elements *el, Pool *pool, const Grid *g) {
    const int P = g->P, n = P + 1, NX = g->axis[X].elements, NY = g->axis[Y].elements;
    const int count = NX * g->axis[Z].elements;
    const ptrdiff_t size = 3 * n * n * n;
    el->per_layer = padded(count) / LANES;
    el->batch = pool_take(pool, NY * el->per_layer, sizeof(Batch));
    el->per_weight = pool_doubles(pool, g->stride);
    el->stress = pool_doubles(pool, NY * n);
    el->mean = pool_doubles(pool, g->ny);
    int *nodes = pool_take(pool, padded(count) * n * n, sizeof(int));
    vec *results = pool_take(pool, NY * el->per_layer * size, sizeof(vec));
    if (pool->dry) return;

    build_matrices(el, g);
    el->frequency = highest_frequency(g);
    for (int slot = 0; slot < padded(count); slot++)
        for (int a = 0; a < n * n; a++) {
            const int e = slot < count ? slot : count - 1;
            const int i = (e % NX * P + a % n) % g->nx, k = (e / NX * P + a / n) % g->nz;
            const int node = k * g->pitch + i;
            nodes[(slot / LANES * n * n + a) * LANES + slot % LANES] = node;
            el->per_weight[node] = 1 / (4 * count * g->weight[node]);
        }
    for (int b = 0; b < NY * el->per_layer; b++) {
        const int layer = b / el->per_layer, first = b % el->per_layer * LANES;
        el->batch[b] =
            (Batch){.layer = layer,
                    .lanes = count - first < LANES ? count - first : LANES,
                    .wall = layer == 0 || layer == NY - 1 ? layer > 0 : -1,
                    .size = {g->axis[X].size[0], g->axis[Y].size[layer], g->axis[Z].size[0]},
                    .node = nodes + first * n * n,
                    .result = results + b * size};
    }
}
