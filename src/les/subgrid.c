/* The subgrid term (∇φ, 2ν_t S), by the GLL rule. */
#include "les/elements.h"

/* ---- The models. Each is an eddy viscosity at a point ---- */

typedef struct {
    vec of[3][3]; /* of[c][d] = ∂u_c/∂x_d */
} Gradient;

/* ν_t over the model's constant, given the mesh's width in each direction. */
typedef vec Viscosity(const Gradient *gradient, const double width[3]);

/* Vreman (2004): √(B / |∇u|²), where B is the second invariant of β_ab = Σ_d Δ_d² ∂_d u_a ∂_d u_b.
 * In a plain shear β has rank one, and B vanishes. */
static vec vreman(const Gradient *gradient, const double width[3]) {
    const double tiny = 1e-100; /* so that a fluid at rest gives 0 and not 0/0 */
    vec norm = vec_of(tiny);
    vec beta[3][3] = {{{0}}};
    UNROLL
    for (int a = X; a <= Z; a++) {
        UNROLL
        for (int d = X; d <= Z; d++) {
            const vec scaled = width[d] * width[d] * gradient->of[a][d];
            norm += gradient->of[a][d] * gradient->of[a][d];
            UNROLL
            for (int b = X; b <= Z; b++)
                beta[a][b] += scaled * gradient->of[b][d];
        }
    }
    vec B = beta[X][X] * beta[Y][Y] - beta[Y][X] * beta[Y][X];
    B += beta[X][X] * beta[Z][Z] - beta[Z][X] * beta[Z][X];
    B += beta[Y][Y] * beta[Z][Z] - beta[Z][Y] * beta[Z][Y];
    return vec_sqrt(vec_max(B / norm, vec_of(0)));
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

/* What is the same at every node of a batch. */
typedef struct {
    Viscosity *viscosity;
    double constant;
    double width[3]; /* the mean spacing of the nodes */
    const double *scale;
} Closure;

static Closure closure_of(const Elements *elements, const Batch *batch) {
    const Grid *g = elements->grid;
    const SubgridSettings *settings = &elements->setup->subgrid;
    const bool at_wall = wall_of_layer(elements->wall, batch->layer) != NULL;
    Closure closure = {
        .viscosity = MODELS[settings->model].viscosity,
        .constant = settings->constant * (at_wall ? settings->wall_share : 1),
        .scale = batch->scale,
    };
    for (int d = X; d <= Z; d++)
        closure.width[d] = 2 / (batch->scale[d] * g->P);
    return closure;
}

/* The nodes of height j. along[d][c·n² + node] comes as ∂u_c/∂ξ_d, and leaves as the stress
 * 2ν_t S_cd times dξ_d/dx_d and the node's weight. It adds ∫∫ 2ν_t S dξ dζ to the two shear
 * stresses, and returns the largest ν_t. */
KERNEL vec gradient_to_stress(const int n, const Grid *g, const Closure *closure, int j,
                              Tangential mean_slope, vec *const along[3], vec shear[TANGENTS]) {
    vec largest = {0};
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++) {
            const int node = k * n + i;
            Gradient G;
            UNROLL
            for (int c = X; c <= Z; c++) {
                UNROLL
                for (int d = X; d <= Z; d++)
                    G.of[c][d] = closure->scale[d] * along[d][c * n * n + node];
            }
            G.of[X][Y] -= mean_slope.along[STREAMWISE];
            G.of[Z][Y] -= mean_slope.along[SPANWISE];

            const vec nu_t = closure->constant * closure->viscosity(&G, closure->width);
            const vec weighted = g->w[k] * g->w[i] * nu_t;
            largest = vec_max(largest, nu_t);
            shear[STREAMWISE] += weighted * (G.of[X][Y] + G.of[Y][X]);
            shear[SPANWISE] += weighted * (G.of[Z][Y] + G.of[Y][Z]);
            UNROLL
            for (int d = X; d <= Z; d++) {
                const vec factor = g->w[j] * closure->scale[d] * weighted;
                UNROLL
                for (int c = X; c <= Z; c++)
                    along[d][c * n * n + node] = factor * (G.of[c][d] + G.of[d][c]);
            }
        }
    return largest;
}

/* The derivatives in x and z are taken one height at a time, which keeps them in the cache. */
KERNEL void add_term(const int P, const Elements *elements, const vec *u, const Tangential *mean,
                     const Batch *batch, LayerStress *share, vec *largest) {
    const int n = P + 1;
    const int slab = 3 * n * n; /* the values of one height */
    const Grid *g = elements->grid;
    const Folded *D = &elements->matrices.slope;
    const Folded *D_transposed = &elements->matrices.slope_transposed;
    const Closure closure = closure_of(elements, batch);
    vec(*integrals)[slab] = (void *)batch->integrals;
    vec(*along_y)[slab] = workspace_mine(&elements->in_y);
    vec *along_x = workspace_mine(&elements->at_height);
    vec *along_z = along_x + slab;

    contract(n, n, D, SLOPES, 1, slab, u, along_y);
    for (int j = 0; j < n; j++) {
        Tangential mean_slope = {{0, 0}};
        for (int b = 0; b < n; b++)
            for (Tangent t = 0; t < TANGENTS; t++)
                mean_slope.along[t] += batch->scale[Y] * g->D[j][b] * mean[b].along[t];
        contract(n, n, D, SLOPES, 3 * n, 1, u + j * slab, along_x);
        contract(n, n, D, SLOPES, 3, n, u + j * slab, along_z);
        vec *const along[3] = {along_x, along_y[j], along_z};
        vec shear[TANGENTS] = {{0}};
        *largest =
            vec_max(*largest, gradient_to_stress(n, g, &closure, j, mean_slope, along, shear));
        for (Tangent t = 0; t < TANGENTS; t++)
            share->subgrid[j][t] = share_of_mean(g, batch, shear[t]);
        contract(n, n, D_transposed, SLOPES, 3 * n, 1, along_x, along_x);
        contract(n, n, D_transposed, SLOPES, 3, n, along_z, along_z);
        for (int a = 0; a < slab; a++)
            integrals[j][a] += along_x[a] + along_z[a];
    }
    for (int a = 0; a < slab; a++) {
        vec line[MAX_N];
        UNROLL
        for (int j = 0; j < n; j++)
            line[j] = along_y[j][a];
        contract_line(n, n, D_transposed, SLOPES, 1, line, line);
        UNROLL
        for (int j = 0; j < n; j++)
            integrals[j][a] += line[j];
    }
}

double subgrid_batch(const Elements *elements, const vec *u, const Tangential mean[MAX_N],
                     const Batch *batch, LayerStress *share) {
    vec largest = {0};
    if (MODELS[elements->setup->subgrid.model].viscosity) {
        WITH_CONSTANT(elements->grid->P, add_term, elements, u, mean, batch, share, &largest)
    }
    return vec_largest(largest);
}
