/* The field that a run starts from: a new one, or another run's adapted to this case. */
#include "les/solver.h"

#include <stdint.h>

/* ---- Random large waves, to disturb a flow ----
 *
 * They have no divergence, vanish on the walls, and have no plane mean. */

enum { WAVES = 24 };
static const double SPEED = 0.08;      /* of one wave, at most */
static const double WAVES_PER_X = 0.6; /* the most periods in a unit of length */
static const double WAVES_PER_Z = 1.2;
static const double LARGEST_KY = 6;

/* The curl of the vector potential A (1 − η²)² sin(k·x + phase), with η = y − 1. */
typedef struct {
    double A[3];
    double k[3];
    double phase;
} RandomWave;

/* In [0, 1), from Knuth's linear congruential generator. */
static double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-53;
}

static RandomWave random_wave(double lx, double lz, double strength, uint64_t *state) {
    RandomWave wave;
    wave.k[X] = 2 * M_PI / lx * floor(uniform(state) * (1 + ceil(WAVES_PER_X * lx)));
    wave.k[Y] = LARGEST_KY * (2 * uniform(state) - 1);
    wave.k[Z] = 2 * M_PI / lz * floor(1 + uniform(state) * ceil(WAVES_PER_Z * lz));
    wave.phase = 2 * M_PI * uniform(state);
    const double amplitude = strength * SPEED / hypot(hypot(wave.k[X], wave.k[Y]), wave.k[Z]);
    for (int c = X; c <= Z; c++)
        wave.A[c] = amplitude * (2 * uniform(state) - 1);
    return wave;
}

static void add_wave(const RandomWave *wave, const double x[3], double u[3]) {
    const double eta = x[Y] - 1;
    const double bump = 1 - eta * eta;
    const double angle = wave->k[X] * x[X] + wave->k[Y] * x[Y] + wave->k[Z] * x[Z] + wave->phase;
    double gradient[3]; /* of the potential's scalar factor */
    for (int d = X; d <= Z; d++)
        gradient[d] = bump * bump * wave->k[d] * cos(angle);
    gradient[Y] -= 4 * eta * bump * sin(angle);
    u[X] += gradient[Y] * wave->A[Z] - gradient[Z] * wave->A[Y];
    u[Y] += gradient[Z] * wave->A[X] - gradient[X] * wave->A[Z];
    u[Z] += gradient[X] * wave->A[Y] - gradient[Y] * wave->A[X];
}

/* With a strength of 1 the waves reach about a tenth of the bulk velocity. A seed gives the same
 * waves on every machine and mesh. */
static void add_random_waves(const Grid *g, int seed, double strength, Vector *u) {
    uint64_t state = (uint64_t)seed * 0x9E3779B97F4A7C15U; /* spreads small seeds over all bits */
    RandomWave waves[WAVES];
    for (int w = 0; w < WAVES; w++)
        waves[w] = random_wave(g->axis[X].length, g->axis[Z].length, strength, &state);

    PARALLEL_2
    for (int j = 1; j < g->ny - 1; j++)
        for (int k = 0; k < g->nz; k++)
            for (int i = 0; i < g->nx; i++) {
                const double x[3] = {g->axis[X].at[i], g->axis[Y].at[j], g->axis[Z].at[k]};
                double sum[3] = {0};
                for (int w = 0; w < WAVES; w++)
                    add_wave(&waves[w], x, sum);
                for (int c = X; c <= Z; c++)
                    vector_plane(g, u, c, j)[plane_index(g, i, k)] += sum[c];
            }
}

/* ---- A new field ---- */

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
static void add_ripple(const Grid *g, double strength, Vector *u) {
    const double epsilon = 0.01 * strength;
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

/* Scales the plane means to S, of bulk velocity 1. They then become bulk · S + W (couette − S/2),
 * for an upper wall of speed W. `couette` rises from 0 to 1 with the shape of S in each half, and
 * has the mean ½. */
static void set_means(const Grid *g, double bulk, double W, Field *u) {
    double U[MAX_NODES];
    for (int j = 0; j < g->ny; j++)
        U[j] = plane_mean(g, plane_of(g, u, j));
    const double old_bulk = profile_mean(g, U);
    const double centre = (U[g->ny / 2] + U[(g->ny - 1) / 2]) / (2 * old_bulk);
    for (int j = 0; j < g->ny; j++) {
        const double S = (U[j] + U[from_wall(g, UPPER, j)]) / (2 * old_bulk); /* without noise */
        const double couette = g->axis[Y].at[j] < 1 ? S / (2 * centre) : 1 - S / (2 * centre);
        plane_shift(g, plane_of(g, u, j), bulk * U[j] / old_bulk - U[j] + W * (couette - S / 2));
    }
}

/* The paper's field, times the bulk velocity. The disturbances follow the faster of the flow and
 * the upper wall's half speed, since either can keep the turbulence going. */
static void start_turbulent(const Grid *g, const Case *setup, double bulk, Vector *u) {
    const double W = setup->wall.upper_speed;
    const double strength = setup->forcing == FLOW_RATE ? 1 : fmax(fabs(bulk), fabs(W) / 2);
    for (int j = 1; j < g->ny - 1; j++)
        plane_fill(g, vector_plane(g, u, X, j), turbulent_mean(setup, g->axis[Y].at[j]));
    add_ripple(g, strength, u);
    add_random_waves(g, setup->seed, strength, u); /* a coarse mesh may not resolve the ripple */
    set_means(g, bulk, W, field_of(g, u, X));
}

/* Adds two terms to the streamwise velocity: a straight line that takes the upper wall from its old
 * speed to the new one, and a parabola that gives the bulk velocity `bulk`. */
static void adjust_mean(const Grid *g, double old_speed, double speed, double bulk, Field *u) {
    const double *y = g->axis[Y].at;
    double U[MAX_NODES];
    plane_fill(g, plane_of(g, u, g->ny - 1), old_speed);
    for (int j = 0; j < g->ny; j++) {
        plane_shift(g, plane_of(g, u, j), (speed - old_speed) * y[j] / 2);
        U[j] = plane_mean(g, plane_of(g, u, j));
    }
    const double deficit = bulk - profile_mean(g, U);
    for (int j = 0; j < g->ny; j++)
        plane_shift(g, plane_of(g, u, j), deficit * 1.5 * y[j] * (2 - y[j]));
}

void solver_start(Solver *s) {
    const Case *setup = &s->setup;
    const double W = setup->wall.upper_speed;
    const double bulk = expected_bulk(setup);
    if (setup->init == LAMINAR)
        adjust_mean(&s->grid, 0, W, bulk, field_of(&s->grid, s->velocity[0], X));
    else
        start_turbulent(&s->grid, setup, bulk, s->velocity[0]);
    solver_refresh(s);
}

/* ---- Another run's field ---- */

bool solver_start_from(Solver *s, const Solver *old) {
    const double noise = 0.2; /* of the initial waves: well below the turbulence */
    const Grid *g = &s->grid;
    Vector *u = s->velocity[0];
    Pool scratch = {.newest = NULL};
    const bool transferred = transfer_velocity(&scratch, old->wall, old->velocity[0], g, u);
    pool_free(&scratch);
    if (!transferred)
        return false;
    if (repeats_of(old->setup.mesh.lx, s->setup.mesh.lx) > 1 ||
        repeats_of(old->setup.mesh.lz, s->setup.mesh.lz) > 1)
        add_random_waves(g, s->setup.seed, noise, u); /* makes the copies of the box differ */
    const double bulk = s->setup.forcing == FLOW_RATE ? 1 : old->mean.bulk;
    adjust_mean(g, old->wall[UPPER].speed, s->wall[UPPER].speed, bulk, field_of(g, u, X));

    for (Side side = LOWER; side < SIDES; side++)
        wall_start_from(&s->wall[side], u);
    solver_refresh(s);
    return true;
}
