/* An axis has N equal elements, each of which owns P nodes. Shifting by one element leaves K
 * unchanged, so a Fourier transform over the elements nearly diagonalises it:
 *
 *     [element][node] --cosines and sines--> [wave][node] --to_modes--> [wave][mode]
 *
 * A wave is a cosine or a sine over the elements. Between waves, K couples only the cosine and the
 * sine of one wavenumber k: a block of 2P unknowns. A reflection leaves K unchanged too, so a block
 * splits into P even and P odd unknowns, both with the same P × P matrix. to_modes holds the
 * eigenvectors of that matrix. Elements e and N − e have the same cosine and opposite sines, which
 * halves the work of the Fourier transform. So the whole costs about N/2 + P multiplications a
 * node, where a dense transform costs NP. */
#include "sem/direct.h"

/* ---- The eigenvectors of a small symmetric matrix ----
 *
 * Jacobi's method: plane rotations take M^-½ K M^-½ to a diagonal, one entry at a time. */

enum { MAX_BLOCK = ENWM_MAX_ORDER };

typedef struct {
    double value[MAX_BLOCK];             /* λ, in rising order */
    double vector[MAX_BLOCK][MAX_BLOCK]; /* vector[r] belongs to value[r], and has sᵀMs = 1 */
} Eigenpairs;

enum { SWEEPS = 30 }; /* convergence is quadratic, so the later sweeps rotate nothing */
static const double NEGLIGIBLE = 1e-18; /* |K[p][q]| over |K[p][p]| + |K[q][q]| */

static void rotate(double *first, double *second, double angle) {
    const double old_first = *first;
    *first = cos(angle) * old_first - sin(angle) * *second;
    *second = sin(angle) * old_first + cos(angle) * *second;
}

/* Rotates K and the eigenvectors p and q, so that K[p][q] = 0 and K[p][p] ≤ K[q][q]. */
static void annihilate(int size, double K[MAX_BLOCK][MAX_BLOCK], Eigenpairs *pairs, int p, int q) {
    const double angle = atan2(2 * K[p][q], K[q][q] - K[p][p]) / 2;
    for (int r = 0; r < size; r++)
        rotate(&K[r][p], &K[r][q], angle);
    for (int r = 0; r < size; r++) {
        rotate(&K[p][r], &K[q][r], angle);
        rotate(&pairs->vector[p][r], &pairs->vector[q][r], angle);
    }
    K[p][q] = 0;
    K[q][p] = 0;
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
            for (int q = p + 1; q < size; q++) {
                const bool coupled = fabs(K[p][q]) > NEGLIGIBLE * (fabs(K[p][p]) + fabs(K[q][q]));
                if (coupled || K[p][p] > K[q][q])
                    annihilate(size, K, &pairs, p, q);
            }
    for (int r = 0; r < size; r++)
        pairs.value[r] = K[r][r];
    return pairs;
}

/* ---- The modes of one axis ---- */

typedef enum { COSINE, SINE } Phase;

/* Whether k and N − k are the same, modulo N, for a wavenumber or an element k. */
static bool is_own_mirror(int N, int k) {
    return k == 0 || 2 * k == N;
}

/* The waves are orthonormal over the N elements. */
static double wave_at(int N, int k, Phase phase, int element) {
    const double angle = 2 * M_PI * (k * element % N) / N;
    const double norm = sqrt((is_own_mirror(N, k) ? 1.0 : 2.0) / N);
    return norm * (phase == COSINE ? cos(angle) : sin(angle));
}

/* Takes a block's unknowns from [cosine, sine][P] to [even, odd][P], in place. The reflection is
 * about the centre of element 0, so it swaps the inner nodes a and P − a. Node 0 lies half an
 * element from that centre, so its cosine and sine are rotated by the angle πk/N. In each half of
 * the result, the sums of mirrored nodes come first and their differences last. */
KERNEL void split_by_mirror(const int P, const Block *block, vec *wave) {
    vec *cosine = wave, *sine = wave + P;
    const vec first = cosine[0];
    cosine[0] = block->turn[COSINE] * first + block->turn[SINE] * sine[0];
    sine[0] = block->turn[COSINE] * sine[0] - block->turn[SINE] * first;
    UNROLL
    for (int a = 1; a < P - a; a++) {
        const vec even = sine[a] - sine[P - a];
        const vec odd = cosine[P - a] - cosine[a];
        cosine[a] += cosine[P - a];
        sine[a] += sine[P - a];
        cosine[P - a] = even;
        sine[P - a] = odd;
    }
}

/* The transpose of split_by_mirror(): from [even, odd][P] to [cosine, sine][P]. */
KERNEL void join_by_mirror(const int P, const Block *block, vec *wave) {
    vec *even = wave, *odd = wave + P;
    const vec first = even[0];
    even[0] = block->turn[COSINE] * first - block->turn[SINE] * odd[0];
    odd[0] = block->turn[COSINE] * odd[0] + block->turn[SINE] * first;
    UNROLL
    for (int a = 1; a < P - a; a++) {
        const vec cosine = even[a] + odd[P - a];
        const vec sine = odd[a] - even[P - a];
        even[a] -= odd[P - a];
        odd[a] += even[P - a];
        even[P - a] = cosine;
        odd[P - a] = sine;
    }
}

/* The basis function of unknown r of block k, at the nodes of one element. */
static void unknown_in_element(int P, int N, int k, const Block *block, int r, int element,
                               double value[MAX_N]) {
    vec wave[2 * MAX_BLOCK] = {{0}};
    wave[r] = vec_of(1);
    if (!is_own_mirror(N, k))
        join_by_mirror(P, block, wave);
    for (int a = 0; a <= P; a++) {
        const int owner = a < P ? element : element + 1; /* node P is node 0 of the next */
        value[a] = wave[a % P][0] * wave_at(N, k, COSINE, owner) +
                   wave[P + a % P][0] * wave_at(N, k, SINE, owner);
    }
}

/* Finds the modes of block k and their λ. It forms K and M between the even basis functions only,
 * since the odd ones give the same two matrices. */
static void diagonalise(const Grid *g, const Axis *axis, int k, Block *block, double *lambda) {
    const int P = g->P;
    const int N = axis->elements;
    const double half = axis->size[0] / 2;
    double K[MAX_BLOCK][MAX_BLOCK] = {{0}};
    double M[MAX_BLOCK] = {0};
    for (int e = 0; e < N; e++) {
        double value[MAX_BLOCK][MAX_N];
        for (int r = 0; r < P; r++)
            unknown_in_element(P, N, k, block, r, e, value[r]);
        for (int r = 0; r < P; r++)
            for (int a = 0; a <= P; a++) {
                M[r] += value[r][a] * half * g->w[a] * value[r][a];
                for (int s = 0; s < P; s++)
                    for (int b = 0; b <= P; b++)
                        K[r][s] += value[r][a] * g->K[a][b] / half * value[s][b];
            }
    }
    const Eigenpairs pairs = eigenpairs(P, K, M);
    for (int r = 0; r < P; r++) {
        const double *vector = pairs.vector[r];
        const int mode = block->first_mode + r;
        const double scale = copysign(sqrt(axis->length), vector[0]); /* the mean mode is 1 */
        lambda[mode] = mode == MEAN_MODE ? 0 : pairs.value[r];
        if (!is_own_mirror(N, k))
            lambda[mode + P] = pairs.value[r];
        for (int a = 0; a < P; a++) {
            block->to_modes[a * P + r] = vector[a] * axis->mass[a] / scale;
            block->to_waves[r * P + a] = vector[a] * scale;
        }
    }
}

static void transform_init(Transform *transform, Pool *pool, const Grid *g, const Axis *axis) {
    const int N = axis->elements;
    const int half = N / 2 + 1;
    int modes = 0;
    transform->elements = N;
    transform->wave = pool_take(pool, half * half, sizeof *transform->wave);
    for (int k = 0; k < half; k++) {
        Block *block = &transform->block[k];
        block->first_mode = modes;
        modes += is_own_mirror(N, k) ? g->P : 2 * g->P;
        block->turn[COSINE] = cos(M_PI * k / N);
        block->turn[SINE] = sin(M_PI * k / N);
        block->to_modes = pool_take(pool, g->P * g->P, sizeof(double));
        block->to_waves = pool_take(pool, g->P * g->P, sizeof(double));
        for (int e = 0; e < half; e++)
            for (Phase phase = COSINE; phase <= SINE; phase++)
                transform->wave[k * half + e][phase] = wave_at(N, k, phase, e);
        diagonalise(g, axis, k, block, transform->lambda);
    }
}

/* ---- The transform of one line ----
 *
 * The vectors of a line lie `gap` apart. Halfway through a transform the line is in `folded`, as
 * [N/2 + 1][phase][P]. On the way to the modes these are the sum and difference of the elements e
 * and N − e. On the way to the nodes they are the amplitudes of the cosine and sine of k. */

/* out[r] += A[a][r] in[a] for r < P. If size is 2P, also out[P + r] += A[a][r] in[P + a]. */
KERNEL void add_row(const int P, const int size, const double *A, int a, const vec *in,
                    ptrdiff_t gap, vec *out) {
    UNROLL
    for (int first = 0; first < size; first += P) {
        UNROLL
        for (int r = 0; r < P; r++)
            out[first + r] += A[a * P + r] * in[(first + a) * gap];
    }
}

/* out = Aᵀ in, for A[P][P]; twice if there are 2P values. Going by rows of A advances all the sums
 * together, so that no addition waits for the one before. */
KERNEL void multiply(const int P, const int size, const double *A, const vec *in, ptrdiff_t gap,
                     vec *out) {
    UNROLL
    for (int r = 0; r < size; r++)
        out[r] = vec_of(-0.0); /* −0 + x is x for every x, so the first addition costs nothing */
    if (P <= MAX_UNROLLED_ORDER) {
        UNROLL
        for (int a = 0; a < P; a++)
            add_row(P, size, A, a, in, gap, out);
    } else {
        for (int a = 0; a < P; a++)
            add_row(P, size, A, a, in, gap, out);
    }
}

/* sum = Σ_r wave[r · step] folded[r], for each phase and node. Only the cosines if size is P. */
KERNEL void sum_waves(const int P, const int size, const Wave *wave, ptrdiff_t step, int half,
                      const vec *folded, vec *sum) {
    UNROLL
    for (int a = 0; a < size; a++)
        sum[a] = wave[0][a / P] * folded[a];
    for (ptrdiff_t r = 1; r < half; r++) {
        UNROLL
        for (int a = 0; a < size; a++)
            sum[a] += wave[r * step][a / P] * folded[r * 2 * P + a];
    }
}

KERNEL void block_to_modes(const int P, const int size, const Transform *transform, int k,
                           const vec *folded, vec *line, ptrdiff_t gap) {
    const int half = transform->elements / 2 + 1;
    const Block *block = &transform->block[k];
    vec waves[2 * MAX_BLOCK], modes[2 * MAX_BLOCK];
    sum_waves(P, size, (const Wave *)transform->wave + k * half, 1, half, folded, waves);
    if (size > P)
        split_by_mirror(P, block, waves);
    multiply(P, size, block->to_modes, waves, 1, modes);
    vec *out = line + block->first_mode * gap;
    UNROLL
    for (int r = 0; r < size; r++)
        out[r * gap] = modes[r];
}

KERNEL void line_to_modes(const int P, const Transform *transform, vec *restrict folded,
                          const vec *in, vec *out, ptrdiff_t gap) {
    const int N = transform->elements;
    for (int e = 0; e <= N / 2; e++) {
        const bool alone = is_own_mirror(N, e);
        const vec *element = in + e * P * gap;
        const vec *mirror = alone ? element : in + (N - e) * P * gap;
        UNROLL
        for (int a = 0; a < P; a++) {
            const vec own = element[a * gap];
            const vec mirrored = alone ? (vec){0} : mirror[a * gap];
            folded[(2 * e + COSINE) * P + a] = own + mirrored;
            folded[(2 * e + SINE) * P + a] = alone ? (vec){0} : own - mirrored;
        }
    }
    for (int k = 0; k <= N / 2; k++)
        if (is_own_mirror(N, k))
            block_to_modes(P, P, transform, k, folded, out, gap);
        else
            block_to_modes(P, 2 * P, transform, k, folded, out, gap);
}

KERNEL void block_to_waves(const int P, const int size, const Block *block, const vec *line,
                           ptrdiff_t gap, vec *folded) {
    vec waves[2 * MAX_BLOCK];
    multiply(P, size, block->to_waves, line + block->first_mode * gap, gap, waves);
    if (size > P)
        join_by_mirror(P, block, waves);
    UNROLL
    for (int a = 0; a < 2 * P; a++)
        folded[a] = a < size ? waves[a] : (vec){0};
}

KERNEL void line_to_nodes(const int P, const Transform *transform, vec *restrict folded,
                          const vec *in, vec *out, ptrdiff_t gap) {
    const int N = transform->elements;
    const int half = N / 2 + 1;
    for (int k = 0; k < half; k++)
        if (is_own_mirror(N, k))
            block_to_waves(P, P, &transform->block[k], in, gap, folded + k * 2 * P);
        else
            block_to_waves(P, 2 * P, &transform->block[k], in, gap, folded + k * 2 * P);
    for (int e = 0; e < half; e++) {
        const Wave *wave = (const Wave *)transform->wave + e;
        vec *element = out + e * P * gap;
        vec sum[2 * MAX_BLOCK];
        if (is_own_mirror(N, e)) {
            sum_waves(P, P, wave, half, half, folded, sum);
            UNROLL
            for (int a = 0; a < P; a++)
                element[a * gap] = sum[a];
            continue;
        }
        vec *mirror = out + (N - e) * P * gap;
        sum_waves(P, 2 * P, wave, half, half, folded, sum);
        UNROLL
        for (int a = 0; a < P; a++) {
            element[a * gap] = sum[a] + sum[P + a];
            mirror[a * gap] = sum[a] - sum[P + a];
        }
    }
}

/* ---- The modes of a plane ---- */

typedef enum { TO_MODES, TO_NODES } Way;

/* Transforms each of the `gap` lines, and meanwhile prefetches `count` vectors from `coming` on. */
KERNEL void transform_at_order(const int P, const Transform *transform, Way way, vec *folded,
                               const vec *in, vec *out, ptrdiff_t gap, const vec *coming,
                               int count) {
    const int per_line = count / (int)gap;
    for (int line = 0; line < gap; line++) {
        prefetch(coming + line * per_line, per_line);
        if (way == TO_MODES)
            line_to_modes(P, transform, folded, in + line, out + line, gap);
        else
            line_to_nodes(P, transform, folded, in + line, out + line, gap);
    }
}

/* Transforms a plane along d = X or Z, which must be the slow index of `in`. `out` may be `in`.
 * Callers go from plane to plane, so each direction prefetches half of the `next` plane. */
static void transform_lines(Direct *direct, int d, Way way, const double *in, double *out,
                            const Plane *next) {
    const Grid *g = direct->grid;
    const Transform *transform = d == X ? &direct->along_x : &direct->along_z;
    const int lines = (d == X ? padded(g->nz) : g->pitch) / LANES;
    const int half = g->area / LANES / 2;
    const vec *coming = (const vec *)next + (d == X ? half : 0);
    vec *folded = workspace_mine(&direct->folded);
    WITH_CONSTANT(g->P, transform_at_order, transform, way, folded, (const vec *)in, (vec *)out,
                  lines, coming, half)
}

static const Plane *next_plane(const Grid *g, const Field *field, int j) {
    return plane_of(g, field, j + 1 < g->ny ? j + 1 : j);
}

void field_to_modes(Direct *direct, Field *field, int j) {
    const Grid *g = direct->grid;
    Plane *plane = plane_of(g, field, j);
    Plane *copy = workspace_mine(&direct->copy);
    transform_lines(direct, Z, TO_MODES, plane, copy, next_plane(g, field, j));
    transpose(g->nz, g->nx, copy, plane);
    transform_lines(direct, X, TO_MODES, plane, plane, next_plane(g, field, j));
}

static void field_to_nodes(Direct *direct, Field *field, int j) {
    const Grid *g = direct->grid;
    Plane *plane = plane_of(g, field, j);
    double *copy = workspace_mine(&direct->copy);
    transform_lines(direct, X, TO_NODES, plane, copy, next_plane(g, field, j));
    transpose(g->nx, g->nz, copy, plane);
    transform_lines(direct, Z, TO_NODES, plane, plane, next_plane(g, field, j));
}

void direct_to_nodes(Direct *direct, double *modes, int fields) {
    const Grid *g = direct->grid;
    for (int c = 0; c < fields; c++) {
        PARALLEL
        for (int j = 0; j < g->ny; j++)
            field_to_nodes(direct, field_of(g, modes, c), j);
    }
}

void direct_init(Direct *direct, Pool *pool, const Grid *g) {
    const int pitch = padded(g->nz);
    const int longest = g->nx > g->nz ? g->nx : g->nz;
    direct->grid = g;
    direct->count = g->nx * pitch;
    transform_init(&direct->along_x, pool, g, &g->axis[X]);
    transform_init(&direct->along_z, pool, g, &g->axis[Z]);
    direct->copy = workspace_take(pool, g->stride);
    direct->folded = workspace_take(pool, (longest + 2 * g->P) * LANES);
    direct->factors = workspace_take(pool, g->ny * (g->P + 1) * LANES);
    direct->lambda = plane_take(g, pool);
    for (int i = 0; i < g->nx; i++)
        for (int k = 0; k < pitch; k++) {
            /* The padding may have any λ > 0. */
            const double lambda_z = k < g->nz ? direct->along_z.lambda[k] : 1;
            direct->lambda[i * pitch + k] = direct->along_x.lambda[i] + lambda_z;
        }
}
