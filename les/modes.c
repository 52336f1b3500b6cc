/* Sets up the direct solver: the eigenproblems of the periodic axes and of an element's inside. */
#include "les/direct.h"

enum { MAX_BLOCK = 2 * ENWM_MAX_ORDER };
typedef double Block[MAX_BLOCK][MAX_BLOCK];

static void rotate(double *a, double *b, double c, double s) {
    const double first = *a;
    *a = c * first - s * *b;
    *b = s * first + c * *b;
}

/* Solves K S = M S Λ with SᵀMS = I, for symmetric K and diagonal M, by Jacobi's rotations of
 * M^-½ K M^-½. They converge quadratically. Λ is left on the diagonal of K. */
static void eigenvectors(int size, Block K, const double *M, Block S) {
    for (int a = 0; a < size; a++)
        for (int b = 0; b < size; b++) {
            K[a][b] /= sqrt(M[a] * M[b]);
            S[a][b] = a == b ? 1 / sqrt(M[a]) : 0;
        }
    for (int sweep = 0; sweep < 30; sweep++)
        for (int p = 0; p < size; p++)
            for (int q = p + 1; q < size; q++) {
                if (fabs(K[p][q]) <= 1e-18 * (fabs(K[p][p]) + fabs(K[q][q]))) continue;
                const double angle = atan(2 * K[p][q] / (K[q][q] - K[p][p])) / 2;
                const double c = cos(angle), s = sin(angle);
                for (int r = 0; r < size; r++) rotate(&K[r][p], &K[r][q], c, s);
                for (int r = 0; r < size; r++) rotate(&K[p][r], &K[q][r], c, s);
                for (int r = 0; r < size; r++) rotate(&S[r][p], &S[r][q], c, s);
                K[p][q] = K[q][p] = 0;
            }
}

static double hartley(int N, int wave, int e) {
    const double angle = 2 * PI * (wave * e % N) / N;
    return (cos(angle) + sin(angle)) / sqrt(N);
}

/* Equal elements make K block-circulant, so after the Hartley transform it couples only the
 * wavenumbers k and N − k. This diagonalises that block, of 2P unknowns or of P. */
static void build_wave(Modes *modes, const Grid *g, const Axis *axis, int k) {
    const int P = g->P, N = axis->elements, wave[2] = {k, k ? N - k : 0};
    const int waves = wave[0] == wave[1] ? 1 : 2, size = waves * P, n = P + 1;
    Block K = {{0}}, S;
    double M[MAX_BLOCK] = {0};
    for (int e = 0; e < N; e++)
        for (int a = 0; a < waves * n; a++)
            for (int b = 0; b < waves * n; b++) {
                const int i = a % n, j = b % n; /* node P is node 0 of the next element */
                K[a / n * P + i % P][b / n * P + j % P] += hartley(N, wave[a / n], e + i / P) *
                                                           hartley(N, wave[b / n], e + j / P) *
                                                           g->K[i * n + j] * 2 / axis->size[0];
            }
    for (int a = 0; a < size; a++) M[a] = axis->mass[a % P];
    eigenvectors(size, K, M, S);

    int lowest = 0; /* goes first */
    for (int b = 0; b < size; b++)
        if (K[b][b] < K[lowest][lowest]) lowest = b;
    for (int b = 0; b < size; b++) {
        const int mode = wave[b / P] * P + b % P, column = (b + lowest) % size;
        const double scale = copysign(sqrt(axis->length), S[0][column]); /* makes mode 0 the mean */
        modes->lambda[mode] = mode ? K[column][column] : 0;
        for (int a = 0; a < size; a++) {
            const int node = wave[a / P] * P + a % P;
            operator_add(&modes->to_modes, mode, node, S[a][column] * M[a] / scale);
            operator_add(&modes->to_nodes, node, mode, S[a][column] * scale);
        }
    }
}

static void modes_init(Modes *modes, Pool *pool, const Grid *g, const Axis *axis) {
    const int P = g->P, N = axis->elements;
    modes->hartley = operator_take(pool, axis->nodes, N);
    modes->to_modes = operator_take(pool, axis->nodes, 2 * P);
    modes->to_nodes = operator_take(pool, axis->nodes, 2 * P);
    modes->hartley.group = N;
    modes->hartley.period = modes->to_modes.group = modes->to_nodes.group = P;
    modes->lambda = pool_doubles(pool, axis->nodes);
    if (pool->dry) return;
    for (int row = 0; row < axis->nodes; row++)
        for (int e = 0; e < N; e++)
            operator_add(&modes->hartley, row, e * P + row % P, hartley(N, row / P, e));
    for (int k = 0; 2 * k <= N; k++) build_wave(modes, g, axis, k);
}

void direct_init(Direct *d, Pool *pool, const Grid *g) {
    const int P = g->P, n = P + 1, pitch = padded(g->nz);
    modes_init(&d->x, pool, g, &g->axis[X]);
    modes_init(&d->z, pool, g, &g->axis[Z]);
    d->lambda = pool_doubles(pool, g->stride);
    if (pool->dry) return;
    for (int i = 0; i < g->nx; i++)
        for (int k = 0; k < pitch; k++) /* the padding gets any regular problem */
            d->lambda[i * pitch + k] = k < g->nz ? d->x.lambda[i] + d->z.lambda[k] : 1;

    Block K = {{0}}, S = {{0}};
    for (int a = 1; a < P; a++)
        for (int b = 1; b < P; b++) K[a - 1][b - 1] = g->K[a * n + b];
    eigenvectors(P - 1, K, g->w + 1, S);
    for (int b = 1; b < P; b++) {
        d->Lambda[b] = K[b - 1][b - 1];
        for (int a = 1; a < P; a++) {
            d->S[a][b] = S[a - 1][b - 1];
            d->coupling[0][b] += d->S[a][b] * g->K[a * n];
            d->coupling[1][b] += d->S[a][b] * g->K[a * n + P];
        }
    }
}
