/* Making a solver: its memory, and what follows from its state. */
#include "les/solver.h"

#include <stdlib.h>

/* Returns false if memory runs out. */
static bool solver_init(Solver *s, const Case *setup) {
    const Grid *g = &s->grid;
    Pool *pool = &s->pool;
    if (setjmp(pool->out_of_memory))
        return false;
    s->setup = *setup;
    grid_init(&s->grid, pool, &setup->mesh);
    for (int level = 0; level < LEVELS; level++)
        s->velocity[level] = vector_take(g, pool);
    for (int level = 0; level < LEVELS - 1; level++)
        s->convection[level] = vector_take(g, pool);
    s->pressure = field_take(g, pool);
    for (Side side = LOWER; side < SIDES; side++)
        wall_init(&s->wall[side], pool, g, side, wall_model(setup->wall.model), &setup->wall,
                  setup->nu);
    mean_flow_init(&s->mean, g, &s->setup);
    statistics_init(&s->statistics, pool, s->wall, setup);
    elements_init(&s->elements, pool, &s->setup, s->wall);
    equations_init(&s->equations, pool, &s->setup, &s->clock, s->wall);
    direct_init(&s->direct, pool, g);
    filter_init(&s->filter, pool, g, setup->filter);
    s->spare = setup->filter > 0 ? vector_take(g, pool) : NULL;
    return true;
}

double solver_bytes(const Case *setup) {
    const Mesh *mesh = &setup->mesh;
    const int n = mesh->order + 1;
    const double nx = padded(mesh->elements[X] * mesh->order);
    const double ny = mesh->elements[Y] * mesh->order + 1;
    const double nz = padded(mesh->elements[Z] * mesh->order);
    const double elements = padded(mesh->elements[X] * mesh->elements[Z]) * mesh->elements[Y];
    const int fields = setup->filter > 0 ? 19 : 16;
    const int of_walls = psi_varies(wall_model(setup->wall.model)) ? 300 + 24 * n : 10; /* planes */
    const double planes = fields * ny + of_walls + 20 * thread_count();
    const double integrals = 3 * n * n * n * elements;
    const double transforms = 3 * (nx * nx + nz * nz); /* of the spectra */
    return sizeof(double) * (planes * nx * nz + integrals + transforms);
}

Solver *solver_create(const Case *setup) {
    Solver *s = calloc(1, sizeof *s);
    if (s && solver_init(s, setup))
        return s;
    solver_free(s);
    return NULL;
}

void solver_free(Solver *s) {
    if (!s)
        return;
    pool_free(&s->pool);
    free(s->statistics.history.record);
    free(s);
}

void solver_refresh(Solver *s) {
    for (Side side = LOWER; side < SIDES; side++)
        wall_refresh(&s->wall[side]);
    mean_flow_measure(&s->mean, s->wall, s->velocity[0]);
}

double solver_divergence(const Solver *s) {
    const double round_off = 1e-20; /* in a mean square */
    const Grid *g = &s->grid;
    const Field *u = field_of(g, s->velocity[0], X);
    const Field *v = field_of(g, s->velocity[0], Y);
    const Field *w = field_of(g, s->velocity[0], Z);
    double of_divergence = 0, of_slope = 0; /* the mean squares */
    for (int j = 0; j < g->ny; j++)
        for (int k = 0; k < g->nz; k++)
            for (int i = 0; i < g->nx; i++) {
                const int node = plane_index(g, i, k);
                const double share = g->weight[node] * g->axis[Y].mass[j] / g->axis[Y].length;
                const double u_x =
                    operator_dot(&g->axis[X].slope, i, plane_of(g, u, j) + k * g->pitch, 1);
                const double v_y = operator_dot(&g->axis[Y].slope, j, v + node, g->stride);
                const double w_z =
                    operator_dot(&g->axis[Z].slope, k, plane_of(g, w, j) + i, g->pitch);
                of_divergence += share * pow(u_x + v_y + w_z, 2);
                of_slope += share * u_x * u_x;
            }
    return of_slope > round_off ? sqrt(of_divergence / of_slope) : (double)NAN;
}
