/* The subgrid term (∇φ, 2ν_t S), by the GLL rule. */
#include "les/elements.h"

/* ---- The models. Each is an eddy viscosity at a point ---- */

typedef struct {
    vec of[3][3]; /* of[c][d] = ∂u_c/∂x_d */
} Gradient;

/* ν_t over the model's constant, given the mesh's width in each direction. */
typedef vec Viscosity(const Gradient *gradient, const double width[3]);

/* Vreman (2004): √(B / |∇u|²), where B is the second invariant of Δ_a Δ_b (∂_a u · ∂_b u). In a
 * plain shear that matrix has rank one, and B vanishes. */
KERNEL vec vreman(const Gradient *gradient, const double width[3]) {
    const double tiny = 1e-100; /* so that a fluid at rest gives 0 and not 0/0 */
    const vec(*G)[3] = gradient->of;
    vec dot[3][3]; /* ∂_a u · ∂_b u, for a ≤ b */
    UNROLL
    for (int a = X; a <= Z; a++) {
        UNROLL
        for (int b = a; b <= Z; b++)
            dot[a][b] = G[X][a] * G[X][b] + G[Y][a] * G[Y][b] + G[Z][a] * G[Z][b];
    }
    vec B = {0};
    UNROLL
    for (int a = X; a < Z; a++) {
        UNROLL
        for (int b = a + 1; b <= Z; b++) {
            const double area = width[a] * width[b];
            B += area * area * (dot[a][a] * dot[b][b] - dot[a][b] * dot[a][b]);
        }
    }
    const vec norm = dot[X][X] + dot[Y][Y] + dot[Z][Z] + tiny;
    return vec_sqrt(vec_max(B, vec_of(0)) / norm);
}

static const struct {
    const char *name;
    Viscosity *viscosity;
} MODELS[] = {
    {"none", NULL},
    {"vreman", vreman},
};

const char *subgrid_name(int model) {
    const int count = sizeof MODELS / sizeof MODELS[0];
    return model < count ? MODELS[model].name : NULL;
}

/* ---- The term ---- */

/* The widths of a flat element are limited to this many times its least. With its full length and
 * breadth, ν_t would damp the small eddies that its height can carry, and the friction would fall.
 */
static const double FLATTEST = 2.5;

/* What is the same at every node of a batch. */
typedef struct {
    Viscosity *viscosity;
    double constant;
    double width[3]; /* the mean spacing of the nodes, within that limit */
    Folded slope[3]; /* nodal values to ∂/∂x, ∂/∂y and ∂/∂z */
    Folded test[3];  /* the transposes: weighted stresses to (∇φ, stress) */
} Closure;

static void closure_init(int n, Closure *closure, const Elements *elements, const Batch *batch) {
    const SubgridSettings *settings = &elements->setup->subgrid;
    const bool at_wall = wall_of_layer(elements->wall, batch->layer) != NULL;
    closure->viscosity = MODELS[settings->model].viscosity;
    closure->constant = settings->constant * (at_wall ? settings->wall_share : 1);
    const double least_size = 2 / fmax(fmax(batch->scale[X], batch->scale[Y]), batch->scale[Z]);
    for (int d = X; d <= Z; d++) {
        closure->width[d] = fmin(2 / batch->scale[d], FLATTEST * least_size) / (n - 1);
        scale_matrix(n, n, batch->scale[d], &elements->matrices.slope, &closure->slope[d]);
        scale_matrix(n, n, batch->scale[d], &elements->matrices.slope_transposed,
                     &closure->test[d]);
    }
}

/* out += A in, along the middle index of arrays [outer][n][inner]. */
KERNEL void add_contracted(const int n, const Folded *restrict A, const int outer, const int inner,
                           const vec *in, vec *out) {
    for (int block = 0; block < outer * n * inner; block += n * inner)
        for (int first = block; first < block + inner; first++) {
            vec line[MAX_N];
            contract_line(n, n, A, SLOPES, in + first, inner, line, 1);
            UNROLL
            for (int a = 0; a < n; a++)
                out[first + a * inner] += line[a];
        }
}

/* At the nodes of one height, along[d][c·n² + node] is ∂u_c/∂x_d. */
KERNEL Gradient gradient_at(const int n, vec *const along[3], int node) {
    Gradient G;
    UNROLL
    for (int c = X; c <= Z; c++) {
        UNROLL
        for (int d = X; d <= Z; d++)
            G.of[c][d] = along[d][c * n * n + node];
    }
    return G;
}

/* ν_t at the nodes of one height, over the model's constant. */
KERNEL void apply_model(const int n, Viscosity *viscosity, const double width[3],
                        vec *const along[3], vec *restrict nu_t) {
    for (int node = 0; node < n * n; node++) {
        const Gradient G = gradient_at(n, along, node);
        nu_t[node] = viscosity(&G, width);
    }
}

/* At height j, replaces each ∂u_c/∂x_d in `along` by 2ν_t S_cd times the node's GLL weight. Adds
 * the xy and zy components to `shear`, and returns the largest ν_t. */
static vec gradient_to_stress(int n, const Grid *g, const Closure *closure, int j,
                              vec *const along[3], vec shear[TANGENTS]) {
    vec nu_t[MAX_N * MAX_N];          /* in a loop of its own, the square roots run in parallel */
    if (closure->viscosity == vreman) /* called by its name, the usual model is inlined */
        apply_model(n, vreman, closure->width, along, nu_t);
    else
        apply_model(n, closure->viscosity, closure->width, along, nu_t);
    vec largest = {0};
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++) {
            const int node = k * n + i;
            const Gradient G = gradient_at(n, along, node);
            const vec weighted = closure->constant * g->w[j] * g->w[k] * g->w[i] * nu_t[node];
            largest = vec_max(largest, nu_t[node]);
            shear[STREAMWISE] += weighted * (G.of[X][Y] + G.of[Y][X]);
            shear[SPANWISE] += weighted * (G.of[Z][Y] + G.of[Y][Z]);
            UNROLL
            for (int d = X; d <= Z; d++) {
                UNROLL
                for (int c = X; c <= Z; c++)
                    along[d][c * n * n + node] = weighted * (G.of[c][d] + G.of[d][c]);
            }
        }
    return closure->constant * largest;
}

/* Takes d(mean)/dy at height j out of ∂u/∂y and ∂w/∂y. */
static void subtract_mean_slope(int n, const Grid *g, const Batch *batch, int j,
                                const Tangential *mean, vec *along_y) {
    for (Tangent t = 0; t < TANGENTS; t++) {
        double slope = 0;
        for (int b = 0; b < n; b++)
            slope += batch->scale[Y] * g->D[j][b] * mean[b].along[t];
        for (int node = 0; node < n * n && slope != 0; node++)
            along_y[axis_of(t) * n * n + node] -= slope;
    }
}

/* The derivatives in x and z are taken one height at a time, which keeps them in the cache. */
KERNEL void add_term(const int P, Elements *elements, const vec *u, const Tangential *mean,
                     Batch *batch, LayerStress *share, vec *largest) {
    const int n = P + 1;
    const int slab = 3 * n * n; /* the values of one height */
    const Grid *g = elements->grid;
    vec *along_y = workspace_mine(&elements->in_y);
    vec *along_x = workspace_mine(&elements->at_height);
    vec *along_z = along_x + slab;
    Closure closure;
    closure_init(n, &closure, elements, batch);

    contract(n, n, &closure.slope[Y], SLOPES, 1, slab, u, along_y);
    for (int j = 0; j < n; j++) {
        vec *const along[3] = {along_x, along_y + j * slab, along_z};
        vec *integrals = batch->integrals + j * slab;
        vec shear[TANGENTS] = {{0}};
        contract(n, n, &closure.slope[X], SLOPES, 3 * n, 1, u + j * slab, along_x);
        contract(n, n, &closure.slope[Z], SLOPES, 3, n, u + j * slab, along_z);
        subtract_mean_slope(n, g, batch, j, mean, along[Y]);
        *largest = vec_max(*largest, gradient_to_stress(n, g, &closure, j, along, shear));
        for (Tangent t = 0; t < TANGENTS; t++)
            share->subgrid[j][t] = share_of_mean(g, batch, shear[t]) / g->w[j];
        add_contracted(n, &closure.test[X], 3 * n, 1, along_x, integrals);
        add_contracted(n, &closure.test[Z], 3, n, along_z, integrals);
    }
    add_contracted(n, &closure.test[Y], 1, slab, along_y, batch->integrals);
}

double subgrid_batch(Elements *elements, const vec *u, const Tangential mean[MAX_N], Batch *batch,
                     LayerStress *share) {
    vec largest = {0};
    if (MODELS[elements->setup->subgrid.model].viscosity) {
        WITH_CONSTANT(elements->grid->P, add_term, elements, u, mean, batch, share, &largest)
    }
    return vec_largest(largest);
}
