#include "les/subgrid.h"

/* What is the same at every node of a batch. */
typedef struct {
    const SubgridModel *model;
    double constant;
    double width[3]; /* the mean spacing of the nodes */
    const double *scale;
} Closure;

static Closure closure_of(const Subgrid *subgrid, const Batch *batch) {
    const Grid *g = subgrid->grid;
    const bool at_wall = batch->layer == 0 || batch->layer == g->axis[Y].elements - 1;
    Closure closure = {
        .model = subgrid_model(subgrid->settings.model),
        .constant = subgrid->settings.constant * (at_wall ? subgrid->settings.wall_share : 1),
        .scale = batch->scale,
    };
    for (int d = X; d <= Z; d++)
        closure.width[d] = 2 / (batch->scale[d] * g->P);
    return closure;
}

/* The nodes of height j. along[d][c·n² + node] comes as ∂u_c/∂ξ_d, and leaves as the stress 2ν_t
 * S_cd times dξ_d/dx_d and the node's weight. Returns ∫∫ 2ν_t S_xy dξ dζ, and raises *largest to
 * ν_t. */
KERNEL vec gradient_to_stress(const int n, const Grid *g, const Closure *closure, int j,
                              double mean_slope, vec *const along[3], vec *largest) {
    vec shear = {0};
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
            G.of[X][Y] -= mean_slope;

            const vec nu_t = closure->constant * closure->model->viscosity(&G, closure->width);
            const vec weighted = g->w[k] * g->w[i] * nu_t;
            *largest = vec_max(*largest, nu_t);
            shear += weighted * (G.of[X][Y] + G.of[Y][X]);
            UNROLL
            for (int d = X; d <= Z; d++) {
                const vec factor = g->w[j] * closure->scale[d] * weighted;
                UNROLL
                for (int c = X; c <= Z; c++)
                    along[d][c * n * n + node] = factor * (G.of[c][d] + G.of[d][c]);
            }
        }
    return shear;
}

/* The derivatives in x and z are taken one height at a time, which keeps them in the cache. */
KERNEL void add_term(const int P, const Subgrid *subgrid, const vec *u, const double *U,
                     const Batch *batch, SubgridResult *result) {
    const int n = P + 1;
    const int slab = 3 * n * n; /* the values of one height */
    const Grid *g = subgrid->grid;
    const Folded *D = &subgrid->matrices->slope;
    const Folded *D_transposed = &subgrid->matrices->slope_transposed;
    const Closure closure = closure_of(subgrid, batch);
    vec(*integrals)[slab] = (void *)batch->integrals;
    vec(*along_y)[slab] = workspace_mine(&subgrid->along_y);
    vec *along_x = workspace_mine(&subgrid->along_x);
    vec *along_z = workspace_mine(&subgrid->along_z);
    vec largest = {0};

    contract(n, n, D, SLOPES, 1, slab, u, along_y);
    for (int j = 0; j < n; j++) {
        double mean_slope = 0;
        for (int b = 0; b < n; b++)
            mean_slope += batch->scale[Y] * g->D[j][b] * U[b];
        contract(n, n, D, SLOPES, 3 * n, 1, u + j * slab, along_x);
        contract(n, n, D, SLOPES, 3, n, u + j * slab, along_z);
        vec *const along[3] = {along_x, along_y[j], along_z};
        const vec shear = gradient_to_stress(n, g, &closure, j, mean_slope, along, &largest);
        result->mean_shear[j] = share_of_mean(g, batch, shear);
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
    result->largest_viscosity = vec_largest(largest);
}

SubgridResult subgrid_batch(const Subgrid *subgrid, const vec *u, const double *U,
                            const Batch *batch) {
    SubgridResult result = {.largest_viscosity = 0};
    if (subgrid_model(subgrid->settings.model)->viscosity) {
        WITH_CONSTANT(subgrid->grid->P, add_term, subgrid, u, U, batch, &result)
    }
    return result;
}

void subgrid_init(Subgrid *subgrid, Pool *pool, const Grid *g, const Matrices *matrices,
                  const SubgridSettings *settings) {
    subgrid->grid = g;
    subgrid->matrices = matrices;
    subgrid->settings = *settings;
    subgrid->along_y = workspace_take(pool, batch_size(g));
    subgrid->along_x = workspace_take(pool, batch_size(g) / (g->P + 1));
    subgrid->along_z = workspace_take(pool, batch_size(g) / (g->P + 1));
}
