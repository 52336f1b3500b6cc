/* Undoing the frame. With --frame C the grid has moved by C t along x. The field files and the
 * report show the flow as the lower wall sees it, on a mesh that stays in place. */
#include "io/fields.h"

double grid_travel(const Solver *s) {
    const double distance = s->setup.frame * s->clock.time;
    return distance - s->setup.mesh.lx * floor(distance / s->setup.mesh.lx);
}

Shift shift_create(const Grid *g, double travel) {
    Shift shift = {.grid = g};
    if (setjmp(shift.pool.out_of_memory))
        fail("out of memory for a field file. Free some, and --resume");
    shift.along_x = interpolation(&shift.pool, g, g, X, travel);
    return shift;
}

void shift_free(Shift *shift) {
    pool_free(&shift->pool);
}

double shifted_value(const Shift *shift, const Plane *plane, int i, int k) {
    const Grid *g = shift->grid;
    return operator_dot(&shift->along_x, i % g->nx, plane + plane_index(g, 0, k), 1);
}
