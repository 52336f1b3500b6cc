#include "wall/sswm.h"

/* The stress is u_τ² along the velocity: the fitted friction times its own length. */
static void find_stress(Wall *wall, const Clock *clock, const Vector *u) {
    (void)clock;
    if (!wall->started)
        return;
    matching_add(&wall->matching, u, 1); /* a mean of this moment alone */
    matching_fit(&wall->matching, &wall->enrichment.element, wall->fitted);
    for (int node = 0; node < wall->grid->area; node++) {
        const double streamwise = wall->fitted[STREAMWISE].value[node];
        const double spanwise = wall->fitted[SPANWISE].value[node];
        const double u_tau = sqrt(streamwise * streamwise + spanwise * spanwise);
        wall->stress[STREAMWISE].value[node] = u_tau * streamwise;
        wall->stress[SPANWISE].value[node] = u_tau * spanwise;
    }
}

const WallModel SSWM_MODEL = {
    .name = "sswm",
    .least_layers = 2,
    .defaults = (const char *const[]){"--filter=0.05", NULL},
    .slips = true,
    .prepare = find_stress,
};
