#include "les/explicit.h"

static void sum_levels(const Grid *g, const Clock *clock, Vector *const velocity[LEVELS],
                       Vector *const C[LEVELS], int c, int j, Plane *F) {
    const Clock weights = *clock; /* a copy, which stays in registers */
    const int vectors = g->area / LANES;
    const vec *old_u[LEVELS];
    const vec *old_C[LEVELS];
    for (int level = 0; level < LEVELS; level++) {
        old_u[level] = (const vec *)vector_plane(g, velocity[level], c, j);
        old_C[level] = (const vec *)vector_plane(g, C[level], c, j);
    }
    for (int v = 0; v < vectors; v++) {
        vec sum = {0};
        UNROLL
        for (int level = 0; level < LEVELS; level++)
            sum -= weights.beta[level] * old_u[level][v] + weights.alpha[level] * old_C[level][v];
        ((vec *)F)[v] = sum;
    }
}

/* One plane at a time, so that the new C is summed while it is still in the cache. */
void explicit_terms(const Elements *elements, const Clock *clock, Vector *const velocity[LEVELS],
                    Vector *const C[LEVELS], const Vector *source, Vector *F) {
    const Grid *g = elements->batches.grid;
    PARALLEL_2
    for (int j = 0; j < g->ny; j++)
        for (int c = X; c <= Z; c++) {
            Plane *sum = vector_plane(g, F, c, j);
            elements_assemble(elements, c, j, vector_plane(g, C[0], c, j));
            sum_levels(g, clock, velocity, C, c, j, sum);
            if (source)
                plane_add(g, sum, 1, vector_plane(g, source, c, j));
        }
}
