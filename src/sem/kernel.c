#include "sem/kernel.h"

/* ---- Batches ----
 *
 * Every batch keeps its own integrals, and every plane later sums those that touch it. So no two
 * threads write to one place, and the order of each sum is fixed. */

int batch_size(const Grid *g) {
    const int n = g->P + 1;
    return n * 3 * n * n * LANES;
}

/* A layer's elements are numbered [z][x], and a batch takes `lanes` of them from `first` on. */
static void locate_nodes(const Grid *g, int first, int lanes, LaneNodes *node) {
    const int n = g->P + 1;
    for (int l = 0; l < LANES; l++) {
        const int element = first + (l < lanes ? l : lanes - 1);
        const int corner_i = element % g->axis[X].elements * g->P;
        const int corner_k = element / g->axis[X].elements * g->P;
        for (int k = 0; k < n; k++)
            for (int i = 0; i < n; i++)
                node[k * n + i][l] = plane_index(g, corner_i + i, corner_k + k);
    }
}

/* The assembled mass along x or z: a node at either end belongs to two equal elements. */
static double periodic_mass(const Grid *g, int a) {
    return a == 0 || a == g->P ? 2 * g->w[a] : g->w[a];
}

void batches_init(Batches *batches, Pool *pool, const Grid *g) {
    const int n = g->P + 1;
    const int elements = g->axis[X].elements * g->axis[Z].elements; /* in a layer */
    const ptrdiff_t vectors = batch_size(g) / LANES;
    batches->grid = g;
    batches->per_layer = padded(elements) / LANES;
    batches->count = g->axis[Y].elements * batches->per_layer;
    batches->batch = pool_take(pool, batches->count, sizeof(Batch));
    LaneNodes *nodes = pool_take(pool, batches->per_layer * n * n, sizeof(LaneNodes));
    vec *integrals = pool_take(pool, batches->count * vectors, sizeof(vec));

    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++)
            batches->per_mass[k * n + i] = 1 / (periodic_mass(g, i) * periodic_mass(g, k));
    for (int place = 0; place < batches->per_layer; place++) {
        const int first = place * LANES;
        const int lanes = elements - first < LANES ? elements - first : LANES;
        LaneNodes *node = nodes + place * n * n; /* the same in every layer */
        locate_nodes(g, first, lanes, node);
        for (int layer = 0; layer < g->axis[Y].elements; layer++) {
            const int number = layer * batches->per_layer + place;
            batches->batch[number] = (Batch){
                .layer = layer,
                .lanes = lanes,
                .node = node,
                .scale = {2 / g->axis[X].size[0], 2 / g->axis[Y].size[layer],
                          2 / g->axis[Z].size[0]},
                .integrals = integrals + number * vectors,
            };
        }
    }
}

void batch_gather(const Grid *g, const Batch *batch, const Vector *u, double frame, vec *nodal) {
    const double frame_velocity[3] = {frame, 0, 0};
    const int n = g->P + 1;
    LaneNodes *node = batch->node;
    vec(*slab)[3][n * n] = (void *)nodal;
    for (int j = 0; j < n; j++) {
        const Plane *plane[3];
        for (int c = X; c <= Z; c++)
            plane[c] = vector_plane(g, u, c, batch->layer * g->P + j);
        const ptrdiff_t to_next_plane = j < g->P ? g->stride : 0;
        for (int a = 0; a < n * n; a++) {
            vec value[3]; /* loaded together, so that node[a] is read only once */
            UNROLL
            for (int c = X; c <= Z; c++) {
                value[c] = vec_gather(plane[c], node[a]) - frame_velocity[c];
                __builtin_prefetch(plane[c] + to_next_plane + node[a][a % LANES]);
            }
            UNROLL
            for (int c = X; c <= Z; c++)
                slab[j][c][a] = value[c];
        }
    }
}

/* Adds M⁻¹ times the integrals of one layer's batches to plane j of component c. */
static void add_layer(const Batches *batches, int layer, int c, int j, Plane *restrict out) {
    const Grid *g = batches->grid;
    const int nodes = (g->P + 1) * (g->P + 1);
    const int slab = ((j - layer * g->P) * 3 + c) * nodes; /* where [j][c] starts in a batch */
    const Batch *row = batches->batch + layer * batches->per_layer;
    const double per_mass_in_y = 1 / (row->scale[Y] * g->axis[Y].mass[j]);
    for (int place = 0; place < batches->per_layer; place++) {
        const Batch *batch = &row[place];
        const Batch *next = place + 1 < batches->per_layer ? batch + 1 : batch;
        const vec *integrals = batch->integrals + slab;
        const vec *coming = next->integrals + slab;
        LaneNodes *node = batch->node;
        vec weight = {0}; /* 1/M in y, and 0 in the lanes that repeat an element */
        for (int l = 0; l < batch->lanes; l++)
            weight[l] = per_mass_in_y;
        for (int a = 0; a < nodes; a++) {
            const vec value = weight * batches->per_mass[a] * integrals[a];
            __builtin_prefetch(coming + a);
            UNROLL
            for (int l = 0; l < LANES; l++)
                out[node[a][l]] += value[l];
        }
    }
}

void batches_assemble(const Batches *batches, int c, int j, Plane *out) {
    const Grid *g = batches->grid;
    const bool top_of_a_layer = j > 0 && j % g->P == 0;
    plane_fill(g, out, 0);
    if (top_of_a_layer)
        add_layer(batches, j / g->P - 1, c, j, out);
    if (j < g->ny - 1)
        add_layer(batches, j / g->P, c, j, out);
}

/* ---- The 1D matrices ---- */

static Folded fold(int rows, int columns, double A[MAX_M][MAX_M]) {
    Folded folded = {.even = {{0}}};
    for (int q = 0; q < (rows + 1) / 2; q++)
        for (int a = 0; a < (columns + 1) / 2; a++) {
            const int mirror = columns - 1 - a;
            folded.even[q][a] = a == mirror ? A[q][a] : (A[q][a] + A[q][mirror]) / 2;
            folded.odd[q][a] = (A[q][a] - A[q][mirror]) / 2;
        }
    return folded;
}

static void gauss_rule_init(GaussRule *rule, const Grid *g, int points) {
    const int n = g->P + 1;
    double test[MAX_M][MAX_M] = {{0}};
    rule->points = points;
    enwm_gauss(points, rule->xi, rule->w);
    for (int q = 0; q < points; q++) {
        enwm_interpolation_matrix(n, g->xi, 1, &rule->xi[q], rule->J[q]);
        enwm_derivative_matrix(n, g->xi, 1, &rule->xi[q], rule->D[q]);
        for (int a = 0; a < n; a++)
            test[a][q] = rule->w[q] * rule->J[q][a];
    }
    rule->value = fold(points, n, rule->J);
    rule->slope = fold(points, n, rule->D);
    rule->test = fold(n, points, test);
}

void matrices_init(Matrices *matrices, const Grid *g) {
    const int n = g->P + 1;
    double slope[MAX_M][MAX_M] = {{0}};
    double transposed[MAX_M][MAX_M] = {{0}};
    for (int a = 0; a < n; a++)
        for (int b = 0; b < n; b++) {
            slope[a][b] = g->D[a][b];
            transposed[b][a] = g->D[a][b];
        }
    matrices->slope = fold(n, n, slope);
    matrices->slope_transposed = fold(n, n, transposed);
    gauss_rule_init(&matrices->in_y, g, enwm_dealiased_points(g->P));
    gauss_rule_init(&matrices->in_plane, g, exact_points(g->P));
}
