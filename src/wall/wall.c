#include "wall/wall.h"

/* The time over which the running means forget: about one pass through the default box. */
static const double MEMORY = 5;

void wall_init(Wall *wall, Pool *pool, const Grid *g, Side side, const WallModel *model,
               const WallSettings *settings, double nu) {
    wall->grid = g;
    wall->side = side;
    wall->speed = side == UPPER ? settings->upper_speed : 0;
    wall->settings = *settings;
    wall->model = model;

    enwm_element element;
    const double h = g->axis[Y].size[0];
    const int the_rules_own_points = 0;
    enwm_element_init(&element, enwm_law_at(settings->law), g->P, h, nu, settings->quadrature,
                      the_rules_own_points);
    enrichment_init(&wall->enrichment, pool, g, &element, !model->psi_varies);
    matching_init(&wall->matching, pool, g, side, wall->speed);
    for (Tangent t = 0; t < TANGENTS; t++) {
        wall->fitted[t] = sheet_take(g, pool, false);
        wall->stress[t] = sheet_take(g, pool, !model->slips);
    }
}

bool walls_prepare(Wall wall[SIDES], const Clock *clock, Vector *const velocity[LEVELS]) {
    const WallModel *model = wall[LOWER].model;
    for (Side side = LOWER; side < SIDES; side++) {
        if (clock_has_reached(clock, wall[side].settings.start))
            wall[side].started = true;
        if (model->prepare)
            model->prepare(&wall[side], clock, velocity[0]);
    }
    bool changed = false;
    for (Side side = LOWER; side < SIDES; side++)
        if (model->refit && model->refit(&wall[side], clock, velocity))
            changed = true;
    return changed;
}

void wall_remember(Wall *wall, const Clock *clock, double stress, double force) {
    const double weight = fmin(clock->dt[0] / fmin(clock->time, MEMORY), 1);
    wall->mean_stress += weight * (stress - wall->mean_stress);
    wall->mean_force += weight * (force - wall->mean_force);
}

/* plane += scale · M⁻¹M_b */
void wall_add_mass_term(const Wall *wall, Tangent t, int j, double scale, Plane *plane) {
    const Grid *g = wall->grid;
    const int row = from_wall(g, wall->side, j);
    if (row <= g->P)
        sheet_add(g, plane, scale, wall->enrichment.mass_term[row][t]);
}

/* plane −= M⁻¹V_b, and the boundary integral of a slipping wall's stress. */
void wall_subtract_viscous_term(const Wall *wall, Tangent t, int j, Plane *plane) {
    const Grid *g = wall->grid;
    const int row = from_wall(g, wall->side, j);
    if (row <= g->P)
        sheet_add(g, plane, -1, wall->enrichment.viscous_term[row][t]);
    if (row == 0)
        sheet_add(g, plane, -1 / g->axis[Y].mass[0], wall->stress[t]);
}

/* That of diffusion across the element. */
double wall_rate(const Wall *wall) {
    const enwm_element *e = &wall->enrichment.element;
    return wall_slips(wall) ? e->nu / (e->h * e->h) : 0;
}

double wall_viscous_stress(const Wall *wall, const double *U) {
    const Grid *g = wall->grid;
    const Point on_wall = point_on_wall(g, wall->side);
    const double nodal = away_from(wall->side) * profile_slope(g, U, &on_wall);
    const double bubble = sheet_mean(g, wall->enrichment.at_wall.slope[STREAMWISE]);
    return wall->enrichment.element.nu * (nodal + bubble);
}

double wall_stress(const Wall *wall, const double *U) {
    if (wall_slips(wall))
        return sheet_mean(wall->grid, wall->stress[STREAMWISE]);
    return wall_viscous_stress(wall, U);
}
