#include "les/solver.h"

#include "les/initial.h"
#include "les/transfer.h"
#include "les/waves.h"
#include "wall/models.h"

#include <stdlib.h>

static void solver_init(Solver *s, const Case *setup) {
    const Grid *g = &s->grid;
    const WallModel *model = wall_model(setup->wall.model);
    Pool *pool = &s->pool;
    s->setup = *setup;
    grid_init(&s->grid, pool, &setup->mesh);
    for (int level = 0; level < LEVELS; level++) {
        s->velocity[level] = vector_take(g, pool);
        s->convection[level] = vector_take(g, pool);
    }
    for (Side side = LOWER; side < SIDES; side++)
        wall_init(&s->wall[side], pool, g, side, model, &setup->wall, setup->nu);
    mean_flow_init(&s->mean, g, setup);
    statistics_init(&s->statistics, pool, s->wall, setup->stats_start);
    elements_init(&s->elements, pool, g, setup);
    direct_init(&s->direct, pool, g);
    pressure_init(&s->pressure, pool, g);
    helmholtz_init(&s->helmholtz, pool, &s->direct, setup->nu, setup->free_slip);
    filter_init(&s->filter, pool, g, setup->filter);
}

double solver_bytes(const Case *setup) {
    Solver s = {.pool.dry = true};
    solver_init(&s, setup);
    return s.pool.bytes;
}

Solver *solver_create(const Case *setup) {
    Solver *s = calloc(1, sizeof *s);
    if (!s)
        return NULL;
    solver_init(s, setup);
    if (s->pool.dry) {
        solver_free(s);
        return NULL;
    }
    return s;
}

void solver_free(Solver *s) {
    if (!s)
        return;
    pool_free(&s->pool);
    history_free(&s->statistics.history);
    free(s);
}

void solver_start(Solver *s) {
    initial_velocity(&s->grid, &s->setup, s->velocity[0]);
    solver_refresh(s);
}

bool solver_start_from(Solver *s, const Solver *old) {
    const double noise = 0.2; /* of the initial waves: well below the turbulence */
    const Grid *g = &s->grid;
    Vector *u = s->velocity[0];
    if (!transfer_velocity(old->wall, old->velocity[0], g, u))
        return false;
    if (repeats_of(old->setup.mesh.lx, s->setup.mesh.lx) > 1 ||
        repeats_of(old->setup.mesh.lz, s->setup.mesh.lz) > 1)
        add_random_waves(g, s->setup.seed, noise, u); /* or the copies would stay alike */
    const double bulk = s->setup.forcing == FLOW_RATE ? 1 : old->mean.bulk;
    adjust_mean(g, old->wall[UPPER].speed, s->wall[UPPER].speed, bulk, field_of(g, u, X));

    /* A fit at time 0 has no past to average over. The plane mean is the best guess at that. */
    for (Side side = LOWER; side < SIDES; side++)
        if (s->setup.wall.start == 0 && s->wall[side].model->psi_varies)
            matching_add_plane_mean(&s->wall[side].matching, u, 1);
    solver_refresh(s);
    return true;
}

void solver_refresh(Solver *s) {
    for (Side side = LOWER; side < SIDES; side++)
        if (wall_is_enriched(&s->wall[side]))
            enrichment_update(&s->wall[side].enrichment);
    mean_flow_measure(&s->mean, s->wall, s->velocity[0]);
}
