#include "wall/projection.h"

static void pass_bubble(const Wall *wall, double sign, Vector *u) {
    const Grid *g = wall->grid;
    const double *mass = g->axis[Y].mass;
    for (Tangent t = 0; t < TANGENTS; t++)
        for (int row = 1; row <= g->P; row++) {
            Plane *plane = vector_plane(g, u, axis_of(t), from_wall(g, wall->side, row));
            sheet_add(g, plane, sign, wall->enrichment.mass_term[row][t]);
            if (row == 1 && wall->settings.projection == ENWM_PROJECTION_MOMENTUM)
                sheet_add(g, plane, sign * mass[0] / mass[1], wall->enrichment.mass_term[0][t]);
        }
}

void absorb_bubble(const Wall *wall, Vector *const velocity[LEVELS]) {
    for (int level = 0; level < LEVELS; level++)
        pass_bubble(wall, 1, velocity[level]);
}

void release_bubble(const Wall *wall, Vector *const velocity[LEVELS]) {
    for (int level = 0; level < LEVELS; level++)
        pass_bubble(wall, -1, velocity[level]);
}
