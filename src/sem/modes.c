/* An axis has N equal elements, each of which owns P nodes. Shifting by one element leaves K
 * unchanged, so a Fourier transform over the elements nearly diagonalises it:
 *
 *     [element][node] --hartley--> [wave][node] --to_modes--> [wave][mode]
 *
 * After the first arrow K couples only the waves k and N − k. The second arrow holds the
 * eigenvectors of those blocks of size 2P. The two cost N + 2P multiplications a node, where a
 * dense transform costs NP. */
#include "sem/direct.h"

/* ---- The eigenvectors of a small symmetric matrix ----
 *
 * Jacobi's method: plane rotations take M^-½ K M^-½ to a diagonal, one entry at a time. */

enum { MAX_BLOCK = 2 * ENWM_MAX_ORDER };

typedef struct {
    double value[MAX_BLOCK];             /* λ; the first is the lowest */
    double vector[MAX_BLOCK][MAX_BLOCK]; /* vector[r] belongs to value[r], and has sᵀMs = 1 */
} Eigenpairs;

enum { SWEEPS = 30 }; /* they converge quadratically, so the later ones find nothing to do */
static const double NEGLIGIBLE = 1e-18; /* against the diagonal */

static void rotate(double *first, double *second, double angle) {
    const double old_first = *first;
    *first = cos(angle) * old_first - sin(angle) * *second;
    *second = sin(angle) * old_first + cos(angle) * *second;
}

/* Makes K[p][q] zero, and turns the vectors p and q along. */
static void annihilate(int size, double K[MAX_BLOCK][MAX_BLOCK], Eigenpairs *pairs, int p, int q) {
    const double angle = atan(2 * K[p][q] / (K[q][q] - K[p][p])) / 2;
    for (int r = 0; r < size; r++)
        rotate(&K[r][p], &K[r][q], angle);
    for (int r = 0; r < size; r++) {
        rotate(&K[p][r], &K[q][r], angle);
        rotate(&pairs->vector[p][r], &pairs->vector[q][r], angle);
    }
    K[p][q] = 0;
    K[q][p] = 0;
}

static void swap(double *a, double *b) {
    const double old_a = *a;
    *a = *b;
    *b = old_a;
}

/* Solves K s = λ M s to round-off, for symmetric K[size][size] and diagonal M. It destroys K. */
static Eigenpairs eigenpairs(int size, double K[MAX_BLOCK][MAX_BLOCK], const double *M) {
    Eigenpairs pairs = {.value = {0}};
    for (int a = 0; a < size; a++) {
        pairs.vector[a][a] = 1 / sqrt(M[a]);
        for (int b = 0; b < size; b++)
            K[a][b] /= sqrt(M[a] * M[b]);
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int p = 0; p < size; p++)
            for (int q = p + 1; q < size; q++)
                if (fabs(K[p][q]) > NEGLIGIBLE * (fabs(K[p][p]) + fabs(K[q][q])))
                    annihilate(size, K, &pairs, p, q);

    int lowest = 0;
    for (int r = 0; r < size; r++) {
        pairs.value[r] = K[r][r];
        if (pairs.value[r] < pairs.value[lowest])
            lowest = r;
    }
    swap(&pairs.value[0], &pairs.value[lowest]);
    for (int a = 0; a < size; a++)
        swap(&pairs.vector[0][a], &pairs.vector[lowest][a]);
    return pairs;
}

/* ---- The modes of one axis ---- */

static double hartley(int N, int wave, int element) {
    const double angle = 2 * M_PI * (wave * element % N) / N;
    return (cos(angle) + sin(angle)) / sqrt(N);
}

/* The waves k and N − k, which are one wave at k = 0 and at k = N/2. The block's unknowns are
 * numbered [waves][P]. */
typedef struct {
    int waves;
    int wave[2];
} Pair;

static Pair pair_of(int N, int k) {
    const int partner = k == 0 ? 0 : N - k;
    return (Pair){.waves = partner == k ? 1 : 2, .wave = {k, partner}};
}

/* Adds the stiffness between two waves of a pair to their block. */
static void couple(const Grid *g, const Axis *axis, Pair pair, int row_wave, int column_wave,
                   double K[MAX_BLOCK][MAX_BLOCK]) {
    const int P = g->P;
    const int N = axis->elements;
    for (int e = 0; e < N; e++)
        for (int a = 0; a <= P; a++)
            for (int b = 0; b <= P; b++) {
                /* Node P of an element is node 0 of the next. */
                const double row_phase = hartley(N, pair.wave[row_wave], a < P ? e : e + 1);
                const double column_phase = hartley(N, pair.wave[column_wave], b < P ? e : e + 1);
                const int row = row_wave * P + (a < P ? a : 0);
                const int column = column_wave * P + (b < P ? b : 0);
                K[row][column] += row_phase * column_phase * g->K[a][b] * 2 / axis->size[0];
            }
}

static void diagonalise_pair(const Grid *g, const Axis *axis, Pair pair, Transform *transform) {
    const int size = pair.waves * g->P;
    double K[MAX_BLOCK][MAX_BLOCK] = {{0}};
    double M[MAX_BLOCK] = {0};
    int place[MAX_BLOCK] = {0}; /* of each unknown of the block, on the whole axis */
    for (int wave = 0; wave < pair.waves; wave++) {
        for (int other = 0; other < pair.waves; other++)
            couple(g, axis, pair, wave, other, K);
        for (int a = 0; a < g->P; a++) {
            M[wave * g->P + a] = axis->mass[a];
            place[wave * g->P + a] = pair.wave[wave] * g->P + a;
        }
    }
    const Eigenpairs pairs = eigenpairs(size, K, M);
    for (int r = 0; r < size; r++) {
        const double *vector = pairs.vector[r];
        const int mode = place[r];
        const double scale = copysign(sqrt(axis->length), vector[0]); /* mode 0 becomes 1 */
        transform->lambda[mode] = mode == MEAN_MODE ? 0 : pairs.value[r];
        for (int a = 0; a < size; a++) {
            operator_add(&transform->to_modes, mode, place[a], vector[a] * M[a] / scale);
            operator_add(&transform->to_waves, place[a], mode, vector[a] * scale);
        }
    }
}

static void transform_init(Transform *transform, Pool *pool, const Grid *g, const Axis *axis) {
    const int N = axis->elements;
    transform->hartley = operator_take(pool, N, N, N);
    transform->to_modes = operator_take(pool, axis->nodes, 2 * g->P, g->P);
    transform->to_waves = operator_take(pool, axis->nodes, 2 * g->P, g->P);
    if (pool->dry)
        return;
    for (int wave = 0; wave < N; wave++)
        for (int e = 0; e < N; e++)
            operator_add(&transform->hartley, wave, e, hartley(N, wave, e));
    for (int k = 0; 2 * k <= N; k++)
        diagonalise_pair(g, axis, pair_of(N, k), transform);
}

/* ---- The modes of a plane ---- */

void modes_init(Modes *modes, Pool *pool, const Grid *g) {
    const int pitch = padded(g->nz);
    modes->grid = g;
    modes->count = g->nx * pitch;
    transform_init(&modes->along_x, pool, g, &g->axis[X]);
    transform_init(&modes->along_z, pool, g, &g->axis[Z]);
    modes->first_pass = workspace_take(pool, g->stride);
    modes->second_pass = workspace_take(pool, g->stride);
    modes->lambda = plane_take(g, pool);
    if (pool->dry)
        return;
    for (int i = 0; i < g->nx; i++)
        for (int k = 0; k < pitch; k++) {
            const double lambda_z =
                k < g->nz ? modes->along_z.lambda[k] : 1; /* padding: any λ > 0 */
            modes->lambda[i * pitch + k] = modes->along_x.lambda[i] + lambda_z;
        }
}

/* To the Hartley transform, the P lines of an element are one long line. */
void plane_to_modes(const Modes *modes, Plane *plane) {
    const Grid *g = modes->grid;
    double *first = workspace_mine(&modes->first_pass);
    double *second = workspace_mine(&modes->second_pass);
    operator_apply(&modes->along_z.hartley, plane, first, g->P * g->pitch);
    operator_apply(&modes->along_z.to_modes, first, second, g->pitch);
    transpose(g->nz, g->nx, second, first);
    operator_apply(&modes->along_x.hartley, first, second, g->P * padded(g->nz));
    operator_apply(&modes->along_x.to_modes, second, plane, padded(g->nz));
}

void plane_to_nodes(const Modes *modes, Plane *plane) {
    const Grid *g = modes->grid;
    double *first = workspace_mine(&modes->first_pass);
    double *second = workspace_mine(&modes->second_pass);
    operator_apply(&modes->along_x.to_waves, plane, first, padded(g->nz));
    operator_apply(&modes->along_x.hartley, first, second, g->P * padded(g->nz));
    transpose(g->nx, g->nz, second, first);
    operator_apply(&modes->along_z.to_waves, first, second, g->pitch);
    operator_apply(&modes->along_z.hartley, second, plane, g->P * g->pitch);
}
