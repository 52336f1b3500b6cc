#include "wall/matching.h"

void matching_init(Matching *matching, Pool *pool, const Grid *g, Side side, double wall_speed) {
    matching->grid = g;
    matching->side = side;
    matching->wall_speed = wall_speed;
    for (Tangent t = 0; t < TANGENTS; t++)
        matching->integral[t] = plane_take(g, pool);
}

void matching_add(Matching *matching, const Vector *u, double dt) {
    const Grid *g = matching->grid;
    const int top = from_wall(g, matching->side, g->P);
    for (Tangent t = 0; t < TANGENTS; t++)
        plane_add(g, matching->integral[t], dt, vector_plane(g, u, axis_of(t), top));
    matching->time += dt;
}

void matching_add_plane_mean(Matching *matching, const Vector *u, double dt) {
    const Grid *g = matching->grid;
    const int top = from_wall(g, matching->side, g->P);
    for (Tangent t = 0; t < TANGENTS; t++) {
        const double mean = plane_mean(g, vector_plane(g, u, axis_of(t), top));
        plane_shift(g, matching->integral[t], dt * mean);
    }
    matching->time += dt;
}

static void fit_node(const Matching *matching, const enwm_element *element, int node,
                     Sheet friction[TANGENTS]) {
    const double u = matching->integral[STREAMWISE][node] / matching->time - matching->wall_speed;
    const double w = matching->integral[SPANWISE][node] / matching->time;
    const double speed = sqrt(u * u + w * w);
    enwm_fit fit = {.u_tau = NAN};
    enwm_fit_u_tau(&element->law, speed, element->h, element->nu, &fit);
    const double u_tau_per_speed = speed == 0 ? 0 : fit.u_tau / speed;
    friction[STREAMWISE].value[node] = u_tau_per_speed * u;
    friction[SPANWISE].value[node] = u_tau_per_speed * w;
}

void matching_fit(Matching *matching, const enwm_element *element, Sheet friction[TANGENTS]) {
    const Grid *g = matching->grid;
    PARALLEL
    for (int k = 0; k < g->nz; k++)
        for (int i = 0; i < g->nx; i++)
            fit_node(matching, element, plane_index(g, i, k), friction);

    for (Tangent t = 0; t < TANGENTS; t++)
        plane_fill(g, matching->integral[t], 0);
    matching->time = 0;
}
