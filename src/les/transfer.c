/* A velocity field, interpolated from one mesh to another. */
#include "les/solver.h"

int repeats_of(double old_period, double period) {
    const double tolerance = 1e-6; /* so that 6.283185 will do for 2π */
    const double ratio = period / old_period;
    return fabs(ratio - round(ratio)) < tolerance * ratio ? (int)round(ratio) : 0;
}

static void interpolate_plane(const Grid *old, const Plane *in, const Operator *along_x,
                              const Operator *along_z, const Grid *g, Plane *out) {
    for (int i = 0; i < g->nx; i++) {
        double line[MAX_NODES]; /* at the new x and the old z */
        for (int k = 0; k < old->nz; k++)
            line[k] = operator_dot(along_x, i, in + plane_index(old, 0, k), 1);
        for (int k = 0; k < g->nz; k++)
            out[plane_index(g, i, k)] = operator_dot(along_z, k, line, 1);
    }
}

bool transfer_velocity(Pool *pool, const Wall old_wall[SIDES], const Vector *old_u, const Grid *g,
                       Vector *u) {
    const Grid *old = old_wall[LOWER].grid;
    if (setjmp(pool->out_of_memory))
        return false;
    const Operator along_x = interpolation(pool, old, g, X);
    const Operator along_z = interpolation(pool, old, g, Z);
    Field *slice = pool_take(pool, 3 * old->stride, sizeof(double));
    for (int j = 1; j < g->ny - 1; j++) {
        const double y = g->axis[Y].at[j];
        Station station;
        station_init(&station, pool, old_wall, y, point_at(old, Y, y));
        station_refresh(&station);
        station_velocity(&station, old, old_u, slice);
        for (int c = X; c <= Z; c++)
            interpolate_plane(old, plane_of(old, slice, c), &along_x, &along_z, g,
                              vector_plane(g, u, c, j));
    }
    return true;
}
