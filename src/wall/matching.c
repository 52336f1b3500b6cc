/* The law of the wall: where it meets the flow, its fit, its profile, and where it is needed. */
#include "wall/wall.h"

const Plane *matching_plane(const Wall *wall, const Vector *u, int c) {
    const Grid *g = wall->grid;
    return vector_plane(g, u, c, from_wall(g, wall->side, g->P));
}

Tangential matching_velocity(const Wall *wall, const Vector *u, int node) {
    const double streamwise = matching_plane(wall, u, X)[node] - wall->speed;
    return (Tangential){{streamwise, matching_plane(wall, u, Z)[node]}};
}

Tangential matching_plane_mean(const Wall *wall, const Vector *u) {
    const double streamwise = plane_mean(wall->grid, matching_plane(wall, u, X)) - wall->speed;
    return (Tangential){{streamwise, plane_mean(wall->grid, matching_plane(wall, u, Z))}};
}

Tangential fit_friction(const Wall *wall, Tangential velocity) {
    const enwm_element *element = &wall->element;
    const double speed = length_of(velocity);
    enwm_fit fit = {.u_tau = NAN};
    enwm_general_fit(&wall->law, speed, element->h, element->nu, &fit);
    return scaled(speed == 0 ? 0 : fit.u_tau / speed, velocity);
}

Psi law_of_the_wall(const Wall *wall, Tangential friction, double r, double y) {
    const double u_tau = length_of(friction);
    Psi psi = {.value = {0}};
    if (u_tau == 0)
        return psi;
    double slope;
    const double value = enwm_general_psi(&wall->law, u_tau, y, wall->element.nu, &slope);
    for (Tangent t = 0; t < TANGENTS; t++) {
        psi.value[t] = friction.along[t] * (value / u_tau + r * y);
        psi.slope[t] = friction.along[t] * (slope / u_tau + r);
    }
    return psi;
}

/* Plain elements resolve a wall only if they resolve its streaks too. So the sensor measures the
 * element's height and the nodes' spacing along the wall, and takes the largest, in wall units.
 * ψ goes off when that is below `sensor`, and on again only well above it, so that ψ does not
 * switch at every step. A threshold of 0 keeps it on. */
bool sensor_wants_psi(const Wall *wall, double u_tau, bool is_on) {
    const Grid *g = wall->grid;
    const double hysteresis = 1.25;
    const double threshold = (is_on ? 1 : hysteresis) * wall->settings.sensor;
    const double spacing = fmax(g->axis[X].size[0], g->axis[Z].size[0]) / g->P;
    const double size_plus = fmax(wall->element.h, spacing) * u_tau / wall->element.nu;
    return !(size_plus < threshold); /* a NaN keeps ψ on, and so stops the run */
}
