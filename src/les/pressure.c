#include "les/pressure.h"

/* Where one step diffuses across much of the channel, an error in the shear comes back almost whole
 * through the pressure. Extrapolation of order 3 amplifies it then, and order 2 does not. This is
 * the ν Δt from which order 2 is used. */
static const double CREEPING = 0.02;

void pressure_init(Pressure *pressure, Pool *pool, const Grid *g) {
    pressure->grid = g;
    pressure->p = field_take(g, pool);
    pressure->flux = workspace_take(pool, g->stride);
    pressure->derivative = workspace_take(pool, g->stride);
    for (Side side = LOWER; side < SIDES; side++)
        for (Tangent t = 0; t < TANGENTS; t++)
            pressure->shear[side][t] = plane_take(g, pool);
}

static void extrapolate(Pressure *pressure, const Wall *wall, Tangent t, const double alpha[LEVELS],
                        Vector *const velocity[LEVELS]) {
    const Grid *g = pressure->grid;
    const double nu = wall->enrichment.element.nu;
    const Point on_wall = point_on_wall(g, wall->side);
    Plane *shear = pressure->shear[wall->side][t];
    Plane *slope = workspace_mine(&pressure->derivative);
    plane_fill(g, shear, 0);
    for (int level = 0; level < LEVELS; level++) {
        field_slope_at(g, field_of(g, velocity[level], axis_of(t)), &on_wall, slope);
        plane_add(g, shear, nu * alpha[level] * away_from(wall->side), slope);
    }
    sheet_add(g, shear, nu, wall->enrichment.at_wall.slope[t]);
}

void pressure_extrapolate_shear(Pressure *pressure, const Wall wall[SIDES], const Clock *clock,
                                Vector *const velocity[LEVELS]) {
    const double nu = wall[LOWER].enrichment.element.nu;
    const bool creeping = nu * clock->dt[0] > CREEPING && clock->order > 2;
    const Clock weights = creeping ? clock_at_order(clock, 2) : *clock;
    PARALLEL_2
    for (int side = LOWER; side < SIDES; side++)
        for (int t = 0; t < TANGENTS; t++)
            extrapolate(pressure, &wall[side], (Tangent)t, weights.alpha, velocity);
}

/* Plane j of M⁻¹ (φ, F + γb − ν ∇×∇×u) along a tangent. Only the wall elements add to F. */
static const Plane *tangential_flux(const Pressure *pressure, const Wall wall[SIDES], double gamma,
                                    const Vector *F, Tangent t, int j) {
    const Grid *g = pressure->grid;
    const Plane *plain = vector_plane(g, F, axis_of(t), j);
    if (from_wall(g, LOWER, j) > g->P && from_wall(g, UPPER, j) > g->P)
        return plain;
    Plane *flux = workspace_mine(&pressure->flux);
    plane_copy(g, flux, plain);
    for (Side side = LOWER; side < SIDES; side++) {
        wall_add_mass_term(&wall[side], t, j, gamma, flux);
        if (from_wall(g, side, j) == 0)
            plane_add(g, flux, -1 / g->axis[Y].mass[j], pressure->shear[side][t]);
    }
    return flux;
}

void pressure_solve(Pressure *pressure, const Direct *direct, const Wall wall[SIDES], double gamma,
                    const Vector *F) {
    const Grid *g = pressure->grid;
    Field *divergence = pressure->p; /* it is solved for in place */
    PARALLEL
    for (int j = 0; j < g->ny; j++) {
        Plane *sum = plane_of(g, divergence, j);
        Plane *term = workspace_mine(&pressure->derivative);
        field_apply(g, Y, &g->axis[Y].divergence, field_of(g, F, Y), j, sum);
        for (Tangent t = 0; t < TANGENTS; t++) {
            const int d = axis_of(t);
            const Plane *flux = tangential_flux(pressure, wall, gamma, F, t, j);
            plane_apply(g, d, &g->axis[d].divergence, flux, term);
            plane_add(g, sum, 1, term);
        }
        plane_to_modes(&direct->basis, sum);
    }
    const Problem poisson = {.sigma = 0, .scale = -1, .walls = NEUMANN}; /* −∇²p = −divergence */
    direct_solve(direct, poisson, divergence);
    direct_to_nodes(direct, pressure->p);
}
