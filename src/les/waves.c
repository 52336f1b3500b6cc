#include "les/waves.h"

#include <stdint.h>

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
} Wave;

/* In [0, 1), from Knuth's linear congruential generator. */
static double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-53;
}

static Wave random_wave(double lx, double lz, double strength, uint64_t *state) {
    Wave wave;
    wave.k[X] = 2 * M_PI / lx * floor(uniform(state) * (1 + ceil(WAVES_PER_X * lx)));
    wave.k[Y] = LARGEST_KY * (2 * uniform(state) - 1);
    wave.k[Z] = 2 * M_PI / lz * floor(1 + uniform(state) * ceil(WAVES_PER_Z * lz));
    wave.phase = 2 * M_PI * uniform(state);
    const double amplitude = strength * SPEED / hypot(hypot(wave.k[X], wave.k[Y]), wave.k[Z]);
    for (int c = X; c <= Z; c++)
        wave.A[c] = amplitude * (2 * uniform(state) - 1);
    return wave;
}

static void add_wave(const Wave *wave, const double x[3], double u[3]) {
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

void add_random_waves(const Grid *g, int seed, double strength, Vector *u) {
    uint64_t state = (uint64_t)seed * 0x9E3779B97F4A7C15U; /* spreads small seeds over all bits */
    Wave waves[WAVES];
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
