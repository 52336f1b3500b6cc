/* The loop over the elements. It convects each batch, and assembles the integrals into C. */
#include "les/elements.h"

/* ---- Convection of one batch ----
 *
 * The velocity goes to the Gauss points one direction at a time: first in y, where b joins it, then
 * in z for one height, then in x for one line. The product comes back the same way. Working on one
 * height and one line at a time keeps the data in the first-level cache.
 *
 * There are m Gauss points in y, and r = exact_points(P) in x and in z. They integrate C exactly,
 * so there is no aliasing. */

/* Adds b to u and ∂b/∂y to u_y at the Gauss heights, so that the product u·∇u includes C_ψ. The
 * enrichment numbers its heights from its own wall. */
static void add_bubble(const Wall *wall, const Batch *batch, int n, int m, vec u[m][3][n * n],
                       vec u_y[m][3][n * n]) {
    for (int q = 0; q < m; q++) {
        const Bubble *b = &wall->enrichment.at_gauss[wall->side == LOWER ? q : m - 1 - q];
        for (Tangent t = 0; t < TANGENTS; t++) {
            const int c = axis_of(t);
            const Sheet value = b->value[t];
            const Sheet slope = b->slope[t];
            for (int a = 0; a < n * n; a++) {
                u[q][c][a] += sheet_gather(value, batch->node[a]);
                u_y[q][c][a] += away_from(wall->side) * sheet_gather(slope, batch->node[a]);
            }
        }
    }
}

/* What is the same at every point of a batch's height. */
typedef struct {
    const GaussRule *gauss; /* along x and z */
    Folded slope[3]; /* nodal values to ∂/∂x, ∂/∂y and ∂/∂z at the Gauss points */
    bool skew;
    bool wants_flux;
    double mean[3]; /* ⟨u⟩ in the grid's frame, at the height that is being convected */
} Convection;

/* The flow at the Gauss points of one line along x. */
typedef struct {
    vec u[3][MAX_M];
    vec slope[3][3][MAX_M]; /* [d][c]: ∂u_c/∂x_d */
} GaussLine;

/* u·∇u at point q. The skew form adds ½ (∇·u) (u − ⟨u⟩). */
KERNEL void convect_point(const GaussLine *line, int q, bool skew, const double mean[3],
                          vec product[3][MAX_M]) {
    vec sum[3];
    UNROLL
    for (int c = X; c <= Z; c++)
        sum[c] = line->u[X][q] * line->slope[X][c][q] + line->u[Y][q] * line->slope[Y][c][q] +
                 line->u[Z][q] * line->slope[Z][c][q];
    const vec divergence = line->slope[X][X][q] + line->slope[Y][Y][q] + line->slope[Z][Z][q];
    UNROLL
    for (int c = X; c <= Z; c++)
        product[c][q] = skew ? sum[c] + divergence / 2 * (line->u[c][q] - mean[c]) : sum[c];
}

/* Adds the k-th line's part of ∫∫ uv dξ dζ and of ∫∫ wv dξ dζ. */
KERNEL void add_flux(const int r, const GaussRule *gauss, const GaussLine *line, int k,
                     vec flux[TANGENTS]) {
    vec uv = {0}, wv = {0};
    for (int q = 0; q < r; q++) {
        const vec weighted_v = gauss->w[q] * line->u[Y][q];
        uv += line->u[X][q] * weighted_v;
        wv += line->u[Z][q] * weighted_v;
    }
    flux[STREAMWISE] += gauss->w[k] * uv;
    flux[SPANWISE] += gauss->w[k] * wv;
}

/* One line along x, the k-th of a height. It replaces that line of u by ∫ φ u·∇u dξ. */
KERNEL void convect_line(const int n, const int r, const Convection *convection, int k,
                         vec u[3][r][n], vec u_y[3][r][n], vec u_z[3][r][n], vec flux[TANGENTS]) {
    const GaussRule *gauss = convection->gauss;
    GaussLine line;
    for (int c = X; c <= Z; c++) {
        contract_line(r, n, &gauss->value, VALUES, u[c][k], 1, line.u[c], 1);
        contract_line(r, n, &gauss->value, VALUES, u_y[c][k], 1, line.slope[Y][c], 1);
        contract_line(r, n, &gauss->value, VALUES, u_z[c][k], 1, line.slope[Z][c], 1);
    }
    for (int c = X; c <= Z; c++)
        contract_line(r, n, &convection->slope[X], SLOPES, u[c][k], 1, line.slope[X][c], 1);

    vec product[3][MAX_M];
    for (int q = 0; q < r; q++)
        convect_point(&line, q, convection->skew, convection->mean, product);
    if (convection->wants_flux)
        add_flux(r, gauss, &line, k, flux);
    for (int c = X; c <= Z; c++)
        contract_line(n, r, &gauss->test, VALUES, product[c], 1, u[c][k], 1);
}

/* One Gauss height. It replaces nodal_u by ∫∫ φ u·∇u dξ dζ, and meanwhile prefetches `coming`. */
KERNEL void convect_height(const int n, const int r, const Convection *convection, vec *room,
                           vec nodal_u[3][n * n], vec nodal_u_y[3][n * n], vec flux[TANGENTS],
                           const vec *coming) {
    const GaussRule *gauss = convection->gauss;
    vec(*u)[r][n] = (void *)room; /* each is [3][r][n] */
    vec(*u_y)[r][n] = u + 3;
    vec(*u_z)[r][n] = u_y + 3;
    contract(r, n, &gauss->value, VALUES, 3, n, nodal_u, u);
    contract(r, n, &convection->slope[Z], SLOPES, 3, n, nodal_u, u_z);
    contract(r, n, &gauss->value, VALUES, 3, n, nodal_u_y, u_y);
    for (int k = 0; k < r; k++) {
        if (k < n)
            prefetch(coming + k * 3 * n, 3 * n);
        convect_line(n, r, convection, k, u, u_y, u_z, flux);
    }
    contract(n, r, &gauss->test, VALUES, 3, n, u, nodal_u);
}

/* The Gauss rule in y. Only a layer with ψ needs the paper's m points: elsewhere r are exact. */
static const GaussRule *rule_in_y(const Elements *elements, int layer) {
    const Wall *wall = wall_of_layer(elements->wall, layer);
    return wall && wall_is_enriched(wall) ? &elements->matrices.in_y : &elements->matrices.in_plane;
}

/* ⟨Iu + b⟩ along t at Gauss height q of a layer, from the plane means at the layer's nodes. */
static double mean_at_height(const Elements *elements, int layer, const Tangential *mean, int q,
                             Tangent t) {
    const GaussRule *rule = rule_in_y(elements, layer);
    const Wall *wall = wall_of_layer(elements->wall, layer);
    double sum = 0;
    for (int a = 0; a <= elements->grid->P; a++)
        sum += rule->J[q][a] * mean[a].along[t];
    if (wall && wall_is_enriched(wall))
        sum +=
            wall->enrichment.mean_at_gauss[wall->side == LOWER ? q : rule->points - 1 - q].along[t];
    return sum;
}

/* Sets the batch's integrals, and its share of the plane means of uv and wv at each
 * Gauss height. */
KERNEL void convect(const int P, Elements *elements, const vec *nodal, const Tangential *mean,
                    Batch *batch, LayerStress *share) {
    const int n = P + 1;
    const int r = exact_points(P);
    const int m = (3 * n + 1) / 2;
    const int slab = 3 * n * n; /* the values of one height */
    const GaussRule *across = rule_in_y(elements, batch->layer);
    const bool has_bubble = across->points == m;
    Convection convection;
    convection.gauss = &elements->matrices.in_plane;
    convection.skew = elements->setup->form == SKEW_SYMMETRIC;
    convection.wants_flux = elements->wall[LOWER].model->kind == BALANCED_PSI;
    scale_matrix(r, n, batch->scale[X], &convection.gauss->slope, &convection.slope[X]);
    scale_matrix(m, n, batch->scale[Y], &across->slope, &convection.slope[Y]);
    scale_matrix(r, n, batch->scale[Z], &convection.gauss->slope, &convection.slope[Z]);

    vec(*u)[3][n * n] = workspace_mine(&elements->in_y); /* each is [m][3][n·n] */
    vec(*u_y)[3][n * n] = u + m;
    if (has_bubble) {
        contract(m, n, &across->value, VALUES, 1, slab, nodal, u);
        contract(m, n, &convection.slope[Y], SLOPES, 1, slab, nodal, u_y);
        add_bubble(wall_of_layer(elements->wall, batch->layer), batch, n, m, u, u_y);
    } else {
        contract(r, n, &across->value, VALUES, 1, slab, nodal, u);
        contract(r, n, &convection.slope[Y], SLOPES, 1, slab, nodal, u_y);
    }
    for (int q = 0; q < across->points; q++) {
        vec flux[TANGENTS] = {{0}};
        convection.mean[X] =
            mean_at_height(elements, batch->layer, mean, q, STREAMWISE) - elements->setup->frame;
        convection.mean[Y] = 0;
        convection.mean[Z] = mean_at_height(elements, batch->layer, mean, q, SPANWISE);
        /* batch->integrals, last used a step ago, is fetched now for the final contraction. */
        const vec *coming = batch->integrals + (q < n ? q : 0) * slab;
        convect_height(n, r, &convection, workspace_mine(&elements->at_height), u[q], u_y[q], flux,
                       coming);
        for (Tangent t = 0; t < TANGENTS; t++)
            share->resolved[q][t] = share_of_mean(elements->grid, batch, flux[t]);
    }
    if (has_bubble)
        contract(n, m, &across->test, VALUES, 1, slab, u, batch->integrals);
    else
        contract(n, r, &across->test, VALUES, 1, slab, u, batch->integrals);
}

/* ---- All batches ---- */

void elements_init(Elements *elements, Pool *pool, const Case *setup, const Wall wall[SIDES]) {
    const Grid *g = wall[LOWER].grid;
    const int n = g->P + 1;
    const int m = enwm_dealiased_points(g->P);
    elements->grid = g;
    elements->setup = setup;
    elements->wall = wall;
    batches_init(&elements->batches, pool, g);
    matrices_init(&elements->matrices, g);
    elements->resolution = resolution_of(g);
    elements->nodal = workspace_take(pool, batch_size(g));
    elements->in_y = workspace_take(pool, 2 * (m * 3 * n * n) * LANES);
    elements->at_height = workspace_take(pool, 3 * (3 * exact_points(g->P) * n) * LANES);
    elements->report = pool_take(pool, elements->batches.count, sizeof(BatchReport));
}

/* Whether the subgrid term must not act on the plane mean along t. With ψ, an eddy viscosity would
 * pull that mean off the law of the wall. So in all layers S is then the strain of u − ⟨u⟩, and the
 * plane mean of the subgrid term is removed. */
static bool spares_the_mean(const Elements *elements, Tangent t) {
    const Wall *wall = &elements->wall[LOWER];
    return wall_is_enriched(wall) && (t == STREAMWISE || wall->model->spanwise);
}

static BatchReport integrate_batch(Elements *elements, const Vector *u, const double *U,
                                   const double *W, Batch *batch) {
    const Grid *g = elements->grid;
    Tangential mean[MAX_N] = {{{0}}}, spared[MAX_N];
    for (int a = 0; a <= g->P; a++) {
        const int j = batch->layer * g->P + a;
        mean[a] = (Tangential){{U[j], W[j]}};
        spared[a].along[STREAMWISE] = spares_the_mean(elements, STREAMWISE) ? U[j] : 0;
        spared[a].along[SPANWISE] = spares_the_mean(elements, SPANWISE) ? W[j] : 0;
    }
    vec *nodal = workspace_mine(&elements->nodal);
    BatchReport report = {.rate = 0};

    batch_gather(g, batch, u, elements->setup->frame, nodal);
    WITH_CONSTANT(g->P, convect, elements, nodal, mean, batch, &report.share)
    const double viscosity = subgrid_batch(elements, nodal, spared, batch, &report.share);
    report.rate = batch_rate(elements, batch, nodal, viscosity);
    return report;
}

static void sum_reports(Elements *elements) {
    const Grid *g = elements->grid;
    elements->rate = wall_rate(&elements->wall[LOWER]);
    for (int layer = 0; layer < g->axis[Y].elements; layer++)
        elements->stress[layer] = (LayerStress){.resolved = {{0}}};
    for (int b = 0; b < elements->batches.count; b++) {
        const BatchReport *report = &elements->report[b];
        LayerStress *stress = &elements->stress[elements->batches.batch[b].layer];
        for (Tangent t = 0; t < TANGENTS; t++) {
            for (int q = 0; q < elements->matrices.in_y.points; q++)
                stress->resolved[q][t] += report->share.resolved[q][t];
            for (int a = 0; a <= g->P; a++)
                stress->subgrid[a][t] += report->share.subgrid[a][t];
        }
        elements->rate = fmax(elements->rate, report->rate);
    }
}

void elements_integrate(Elements *elements, const Vector *u, const double *U, const double *W) {
    PARALLEL_UNEVEN
    for (int b = 0; b < elements->batches.count; b++)
        elements->report[b] = integrate_batch(elements, u, U, W, &elements->batches.batch[b]);
    sum_reports(elements);
}

/* ---- The plane mean of C ----
 *
 * In the exact equations the two terms act on the mean flow only through shear stresses:
 *
 *     (φ, ⟨u·∇u − ∇·2ν_t S⟩) = −(φ′, ⟨uv⟩) + (φ′, ⟨2ν_t S_xy⟩).
 *                               resolved       subgrid
 *
 * The kernels compute the left side. The right side is a difference of fluxes, so it conserves
 * momentum exactly. The two differ a little, since ∇·u is small but not zero. For a model with a
 * balance of momentum, the plane mean of C is replaced by the right side. */

typedef struct {
    double resolved, subgrid;
} MeanTerms;

/* The two terms of that right side for the φ of plane j, divided by the plane's mass. */
static MeanTerms mean_terms(const Elements *elements, Tangent t, int j) {
    const Grid *g = elements->grid;
    MeanTerms sum = {0, 0};
    for (int layer = 0; layer < g->axis[Y].elements; layer++) {
        const LayerStress *stress = &elements->stress[layer];
        const int a = j - layer * g->P;
        if (a < 0 || a > g->P)
            continue;
        const GaussRule *gauss = rule_in_y(elements, layer);
        for (int q = 0; q < gauss->points; q++)
            sum.resolved -= gauss->w[q] * gauss->D[q][a] * stress->resolved[q][t];
        for (int q = 0; q <= g->P; q++)
            sum.subgrid += g->w[q] * g->D[q][a] * stress->subgrid[q][t];
    }
    return (MeanTerms){sum.resolved / g->axis[Y].mass[j], sum.subgrid / g->axis[Y].mass[j]};
}

void elements_assemble(const Elements *elements, int c, int j, Plane *C) {
    const Grid *g = elements->grid;
    batches_assemble(&elements->batches, c, j, C);
    if (c == Y)
        return;
    const Tangent t = c == X ? STREAMWISE : SPANWISE;
    const MeanTerms mean = mean_terms(elements, t, j);
    double change = 0;
    if (model_balances(elements->wall[LOWER].model, t))
        change += mean.resolved + mean.subgrid - plane_mean(g, C);
    if (spares_the_mean(elements, t))
        change -= mean.subgrid;
    plane_shift(g, C, change);
}

double mean_subgrid_stress(const Elements *elements, const Point *height) {
    if (spares_the_mean(elements, STREAMWISE))
        return 0;
    double stress = 0;
    for (int a = 0; a <= elements->grid->P; a++)
        stress += height->value[a] * elements->stress[height->element].subgrid[a][STREAMWISE];
    return stress;
}
