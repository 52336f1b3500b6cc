/* `sswm`: the shear-stress wall model that the paper compares with. The wall slips, and takes the
 * stress that the law of the wall gives for the present velocity at each matching point. */
#include "wall/wall.h"

/* Its one Planes: u_τ times the direction of the velocity at the matching point. */
enum { FRICTION, PLANES };

static bool fit(Wall *wall, const Clock *clock, const Vector *u) {
    (void)clock;
    if (!wall->started)
        return false;
    PARALLEL
    for (int node = 0; node < wall->grid->area; node++)
        planes_set(wall->planes[FRICTION], node,
                   fit_friction(wall, matching_velocity(wall, u, node)));
    return false; /* there is no ψ to change */
}

/* u_τ² along the velocity. */
static Tangential stress(const Wall *wall, int node) {
    const Tangential friction = planes_at(wall->planes[FRICTION], node);
    return scaled(length_of(friction), friction);
}

const WallModel SSWM_MODEL = {
    .name = "sswm",
    .kind = SLIPPING_WALL,
    .takes_roughness = true,
    .defaults = (const char *const[]){"--filter=0.05", NULL},
    .planes = PLANES,
    .prepare = fit,
    .stress = stress,
};
