#include "les/elements.h"

void elements_init(Elements *elements, Pool *pool, const Grid *g, const Case *setup) {
    elements->frame = setup->frame;
    batches_init(&elements->batches, pool, g);
    matrices_init(&elements->matrices, g);
    convection_init(&elements->convection, pool, g, &elements->matrices, setup->form);
    subgrid_init(&elements->subgrid, pool, g, &elements->matrices, &setup->subgrid);
    step_size_init(&elements->step_size, g, setup->step_rule);
    elements->nodal = workspace_take(pool, batch_size(g));
    elements->report = pool_take(pool, elements->batches.count, sizeof(BatchReport));
}

/* The wall whose bubble lies in a layer, or NULL. */
static const Wall *enriched_wall(const Grid *g, const Wall wall[SIDES], int layer) {
    if (layer == 0 && wall_is_enriched(&wall[LOWER]))
        return &wall[LOWER];
    if (layer == g->axis[Y].elements - 1 && wall_is_enriched(&wall[UPPER]))
        return &wall[UPPER];
    return NULL;
}

static BatchReport integrate_batch(const Elements *elements, const Wall wall[SIDES],
                                   const Vector *u, const double *U, const Batch *batch) {
    static const double NO_MEAN[MAX_N];
    const Grid *g = elements->batches.grid;
    const double *unstrained = elements->mean.spared_subgrid ? U + batch->layer * g->P : NO_MEAN;
    vec *nodal = workspace_mine(&elements->nodal);
    BatchReport report = {.rate = 0};

    batch_gather(g, batch, u, elements->frame, nodal);
    const double convection = convection_rate(&elements->step_size, batch, nodal);
    convect_batch(&elements->convection, enriched_wall(g, wall, batch->layer), nodal, batch,
                  report.share.uv);
    const SubgridResult subgrid = subgrid_batch(&elements->subgrid, nodal, unstrained, batch);
    const double diffusion = diffusion_rate(&elements->step_size, batch, subgrid.largest_viscosity);

    for (int a = 0; a <= g->P; a++)
        report.share.subgrid[a] = subgrid.mean_shear[a];
    report.rate = fmax(convection, diffusion);
    return report;
}

static void sum_reports(Elements *elements) {
    const Grid *g = elements->batches.grid;
    const int m = enwm_dealiased_points(g->P);
    elements->rate = 0;
    for (int layer = 0; layer < g->axis[Y].elements; layer++)
        elements->mean.stress[layer] = (LayerStress){.uv = {0}};
    for (int b = 0; b < elements->batches.count; b++) {
        const BatchReport *report = &elements->report[b];
        LayerStress *stress = &elements->mean.stress[elements->batches.batch[b].layer];
        for (int q = 0; q < m; q++)
            stress->uv[q] += report->share.uv[q];
        for (int a = 0; a <= g->P; a++)
            stress->subgrid[a] += report->share.subgrid[a];
        elements->rate = fmax(elements->rate, report->rate);
    }
}

void elements_integrate(Elements *elements, const Wall wall[SIDES], const Vector *u,
                        const double *U) {
    elements->mean.conserved = wall[LOWER].model->conserves_momentum;
    elements->mean.spared_subgrid = wall_is_enriched(&wall[LOWER]);
    PARALLEL
    for (int b = 0; b < elements->batches.count; b++)
        elements->report[b] = integrate_batch(elements, wall, u, U, &elements->batches.batch[b]);
    sum_reports(elements);
    elements->rate = fmax(elements->rate, wall_rate(&wall[LOWER]));
    mean_momentum_integrate(&elements->mean, elements->batches.grid, &elements->matrices);
}

void elements_assemble(const Elements *elements, int c, int j, Plane *C) {
    batches_assemble(&elements->batches, c, j, C);
    if (c == X)
        mean_momentum_correct(&elements->mean, elements->batches.grid, j, C);
}
