/* The modal filter of Fischer and Mullen (2001), which the paper gives to its shear-stress model.
 *
 * With the Legendre polynomials L_k, its modes are L₀, L₁ and L_k − L_{k−2}. All but the first two
 * vanish at the ends of an element. So damping the highest modes keeps the velocity continuous,
 * and does not change it on the wall. */
#include "les/solver.h"

static const double DAMPED_SHARE = 0.35; /* of the modes: the paper's cutoff ratio is 0.65 */

/* The coefficient (φ_b, L_l) / (L_l, L_l) of L_l in the basis function φ_b, by the GLL rule. That
 * rule gives (L_P, L_P) = 2/P, and the exact 2/(2l + 1) for the lower degrees. */
static double legendre_coefficient(const Grid *g, int b, int l) {
    const double norm = l < g->P ? 2.0 / (2 * l + 1) : 2.0 / g->P;
    return g->w[b] * enwm_legendre(l, g->xi[b]) / norm;
}

/* The part of φ_b that belongs to the mode L_k − L_{k−2}, at node a. */
static double part_in_mode(const Grid *g, int k, int a, int b) {
    double coefficient = 0;
    for (int l = k; l <= g->P; l += 2)
        coefficient += legendre_coefficient(g, b, l);
    return coefficient * (enwm_legendre(k, g->xi[a]) - enwm_legendre(k - 2, g->xi[a]));
}

/* What a filter of weight 1 removes from φ_b, at node a. The share removed from a mode grows as the
 * square of its distance from the last mode kept, and is 1 for the highest. */
static double damped_part(const Grid *g, int a, int b) {
    const int damped_modes = (int)lround(DAMPED_SHARE * (g->P + 1));
    const int last_kept = g->P - damped_modes;
    double part = 0;
    for (int k = last_kept + 1; k <= g->P; k++) {
        const double ramp = (double)(k - last_kept) / damped_modes;
        part += ramp * ramp * part_in_mode(g, k, a, b);
    }
    return part;
}

static void fill_operator(const Grid *g, const Axis *axis, double weight, Operator *A) {
    for (int node = 0; node < axis->nodes; node++)
        operator_add(A, node, node, 1);
    for (int e = 0; e < axis->elements; e++)
        for (int a = 1; a < g->P; a++)
            for (int b = 0; b <= g->P; b++) {
                const int column = (e * g->P + b) % axis->nodes;
                operator_add(A, e * g->P + a, column, -weight * damped_part(g, a, b));
            }
}

void filter_init(Filter *filter, Pool *pool, const Grid *g, double weight) {
    filter->grid = g;
    filter->partial = workspace_take(pool, g->stride);
    filter->room = workspace_take(pool, 2 * g->stride);
    for (int d = X; d <= Z; d++) {
        filter->along[d] = operator_take(pool, g->axis[d].nodes, g->P + 1);
        fill_operator(g, &g->axis[d], weight, &filter->along[d]);
    }
}

void filter_apply(Filter *filter, bool keep_means, const Vector *raw, Vector *filtered) {
    const Grid *g = filter->grid;
    PARALLEL_2
    for (int j = 0; j < g->ny; j++)
        for (int c = X; c <= Z; c++) {
            Plane *partial = workspace_mine(&filter->partial);
            Plane *out = vector_plane(g, filtered, c, j);
            field_apply(g, Y, &filter->along[Y], field_of(g, raw, c), j, partial, &filter->room);
            plane_apply(g, X, &filter->along[X], partial, partial, &filter->room);
            plane_apply(g, Z, &filter->along[Z], partial, out, &filter->room);
            if (keep_means) {
                const double raw_mean = plane_mean(g, vector_plane(g, raw, c, j));
                plane_shift(g, out, raw_mean - plane_mean(g, out));
            }
        }
}
