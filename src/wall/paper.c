#include "wall/paper.h"

#include "wall/projection.h"
#include "wall/sensor.h"

/* The first fit is at the model's start, and one more follows each window. */
static double next_fit(const Wall *wall) {
    return wall->settings.start + wall->fits * wall->settings.window;
}

/* A fit takes the mean of the window before it. At time 0 there is only the present velocity. */
static void average_velocity(Wall *wall, const Clock *clock, const Vector *u) {
    if (clock->time > next_fit(wall) - wall->settings.window)
        matching_add(&wall->matching, u, clock->dt[0]);
    if (wall->matching.time == 0 && clock_has_reached(clock, next_fit(wall)))
        matching_add(&wall->matching, u, 1);
}

static double length_at(const Sheet vector[TANGENTS], int node) {
    return hypot(vector[STREAMWISE].value[node], vector[SPANWISE].value[node]);
}

/* Each node takes its fitted friction, or none if the sensor finds that it needs no ψ. */
static void adopt_fit(Wall *wall) {
    Enrichment *enrichment = &wall->enrichment;
    for (int node = 0; node < wall->grid->area; node++) {
        const bool is_on = wall->fits == 0 || length_at(enrichment->friction, node) != 0;
        const double u_tau = length_at(wall->fitted, node);
        const bool wanted =
            sensor_wants_psi(wall->settings.sensor, &enrichment->element, u_tau, is_on);
        for (Tangent t = 0; t < TANGENTS; t++)
            enrichment->friction[t].value[node] = wanted ? wall->fitted[t].value[node] : 0;
    }
}

/* The paper's Algorithm 1. */
static bool refit_when_due(Wall *wall, const Clock *clock, Vector *const velocity[LEVELS]) {
    Enrichment *enrichment = &wall->enrichment;
    if (!clock_has_reached(clock, next_fit(wall)))
        return false;
    absorb_bubble(wall, velocity);
    matching_fit(&wall->matching, &enrichment->element, wall->fitted);
    adopt_fit(wall);
    enrichment_update(enrichment);
    release_bubble(wall, velocity);
    wall->fits++;
    return true;
}

const WallModel PAPER_MODEL = {
    .name = "enwm",
    .least_layers = 2,
    .enriched = true,
    .psi_varies = true,
    .prepare = average_velocity,
    .refit = refit_when_due,
};
