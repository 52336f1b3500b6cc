#include "les/initial.h"

#include "les/waves.h"

/* The mean of eq. (53), with u_τ = Re_τ ν in place of its printed factor Re_τ. */
static double turbulent_mean(const Case *setup, double y) {
    const double kappa = 0.41;
    const double C = 5.17;
    const double y_plus = (1 - fabs(y - 1)) * setup->re_tau;
    const double damping = 1 - exp(-y_plus / 11) - y_plus / 11 * exp(-y_plus / 3);
    const double u_plus = log1p(kappa * y_plus) / kappa + (C - log(kappa) / kappa) * damping;
    return setup->re_tau * setup->nu * u_plus;
}

/* The perturbation of eqs. (53) to (55), with α and β as numbers of waves in the box. */
static void add_ripple(const Grid *g, Vector *u) {
    const double epsilon = 0.01;
    const double alpha = 23;
    const double beta = 13;
    for (int j = 1; j < g->ny - 1; j++)
        for (int k = 0; k < g->nz; k++)
            for (int i = 0; i < g->nx; i++) {
                const double alpha_x = 2 * M_PI * alpha * g->axis[X].at[i] / g->axis[X].length;
                const double beta_z = 2 * M_PI * beta * g->axis[Z].at[k] / g->axis[Z].length;
                const int node = plane_index(g, i, k);
                vector_plane(g, u, X, j)[node] += epsilon * beta * sin(alpha_x) * cos(beta_z);
                vector_plane(g, u, Y, j)[node] += epsilon * sin(alpha_x) * cos(beta_z);
                vector_plane(g, u, Z, j)[node] -= epsilon * alpha * cos(alpha_x) * sin(beta_z);
            }
}

/* Scales the plane means to a bulk velocity of 1. */
static void set_flow_rate(const Grid *g, Field *u) {
    double U[MAX_NODES];
    for (int j = 0; j < g->ny; j++)
        U[j] = plane_mean(g, plane_of(g, u, j));
    const double bulk = profile_mean(g, U);
    for (int j = 0; j < g->ny; j++)
        plane_shift(g, plane_of(g, u, j), U[j] / bulk - U[j]);
}

/* Blends the mean U of a channel with a Couette flow from 0 to W, so that the bulk velocity
 * stays 1. Laminar Couette flow is straight. The turbulent one has the channel's shape in each
 * half. */
static void set_wall_speed(const Grid *g, double W, Initial init, Field *u) {
    double U[MAX_NODES]; /* of both halves, which the noise makes differ */
    for (int j = 0; j < g->ny; j++) {
        const int mirror = g->ny - 1 - j;
        U[j] = (plane_mean(g, plane_of(g, u, j)) + plane_mean(g, plane_of(g, u, mirror))) / 2;
    }
    const double centre = U[g->ny / 2];
    for (int j = 0; j < g->ny; j++) {
        const double y = g->axis[Y].at[j];
        const double turbulent = y < 1 ? U[j] / (2 * centre) : 1 - U[j] / (2 * centre);
        const double couette = init == LAMINAR ? y / 2 : turbulent;
        plane_shift(g, plane_of(g, u, j), W * (couette - U[j] / 2));
    }
}

void initial_velocity(const Grid *g, const Case *setup, Vector *u) {
    for (int j = 1; j < g->ny - 1; j++) {
        const double y = g->axis[Y].at[j];
        const double mean = setup->init == LAMINAR ? 1.5 * y * (2 - y) : turbulent_mean(setup, y);
        plane_fill(g, vector_plane(g, u, X, j), mean);
    }
    if (setup->init == TURBULENT) {
        add_ripple(g, u);
        add_random_waves(g, setup->seed, 1, u); /* the ripple alone aliases away on some meshes */
    }
    set_flow_rate(g, field_of(g, u, X));
    set_wall_speed(g, setup->wall.upper_speed, setup->init, field_of(g, u, X));
}
