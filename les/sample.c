/* Samples the flow: a row of history at every step, and the profile at every tenth. */
#include "les/solver.h"

enum { SAMPLE_EVERY = 10 }; /* far shorter than the time over which a plane mean changes */

static int layer_of(int P, int row) {
    return row < WALL_ROWS ? 0 : 1 + (row - WALL_ROWS) / (2 * P);
}

/* The rows crowd towards the wall. Outside its element there are 2P equal intervals in each. */
void sampler_init(Solver *s) {
    const Grid *g = &s->grid;
    const int P = g->P, NY = g->axis[Y].elements;
    Sampler *sampler = &s->sampler;
    sampler->rows = WALL_ROWS + (NY > 2 ? (NY - 2) * P : 0);
    sampler->y = pool_doubles(&s->pool, sampler->rows);
    sampler->value = operator_take(&s->pool, 2 * sampler->rows, P + 1);
    sampler->slope = operator_take(&s->pool, 2 * sampler->rows, P + 1);
    s->now.statistics.sum = pool_take(&s->pool, sampler->rows, sizeof(Moments));
    if (s->pool.dry) return;
    for (int row = 0; row < sampler->rows; row++) {
        const int layer = layer_of(P, row);
        const double h = g->axis[Y].size[layer];
        const double part = layer ? ((row - WALL_ROWS) % (2 * P) + 1.0) / (2 * P)
                                  : pow(row / (WALL_ROWS - 1.0), 3) * fmin(1, 1 / h);
        const double xi = 2 * part - 1;
        double value[MAX_N], slope[MAX_N];
        sampler->y[row] = g->axis[Y].at[layer * P] + part * h;
        enwm_interpolation_matrix(P + 1, g->xi, 1, &xi, value);
        enwm_derivative_matrix(P + 1, g->xi, 1, &xi, slope);
        for (int wall = 0; wall < 2; wall++)
            for (int a = 0; a <= P; a++) {
                const int j = from_wall(g, wall, layer * P + a);
                operator_add(&sampler->value, 2 * row + wall, j, value[a]);
                operator_add(&sampler->slope, 2 * row + wall, j, slope[a] * 2 / h);
            }
    }
}

/* The plane means of one row at one wall, with y and v pointing away from that wall. */
static void sample_row(const Solver *s, int row, int wall, Moments mean) {
    const Grid *g = &s->grid;
    const Enrichment *en = &s->enrichment;
    const int n = g->P + 1, r = 2 * row + wall, height = enwm_dealiased_points(g->P) + row;
    const double sign = wall ? -1 : 1;
    double *u[3], slope = operator_dot(&s->sampler.slope, r, s->U);
    for (int c = X; c <= Z; c++) {
        u[c] = grid_scratch(g, 2 + c);
        operator_row(&s->sampler.value, r, s->now.u[0][c], g->stride, u[c], g->area);
    }
    if (row < WALL_ROWS && is_enriched(s)) {
        for (int t = 0; t < 2; t++)
            plane_add(g, u[tangent(t)], 1, enrichment_plane(s, wall, t, en->value + height));
        slope += plane_mean(g, enrichment_plane(s, wall, WALL_X, en->slope + height));
        mean[MEAN_PSI] = plane_mean(g, enrichment_plane(s, wall, WALL_X, en->value + height));
        for (int a = 0; a < n; a++)
            mean[MEAN_PSI] += en->J[height * n + a] *
                              plane_mean(g, enrichment_plane(s, wall, WALL_X, en->psi + a));
    }
    for (int c = X; c <= Z; c++) {
        mean[MEAN_U + c] = (c == Y ? sign : 1) * plane_mean(g, u[c]);
        mean[UU + c] = plane_mean_product(g, u[c], u[c]);
    }
    mean[UV] = sign * plane_mean_product(g, u[X], u[Y]);
    mean[VISCOUS_STRESS] = s->set.nu * slope;
    for (int a = 0; a < n; a++) {
        const int node = layer_of(g->P, row) * n + a, last = g->axis[Y].elements * n - 1;
        mean[SUBGRID_STRESS] += sign * s->sampler.value.value[r * n + a] *
                                s->elements.stress[wall ? last - node : node];
    }
}

static void sample_profile(Solver *s) {
    Statistics *stats = &s->now.statistics;
    PARALLEL for (int row = 0; row < s->sampler.rows; row++) {
        for (int wall = 0; wall < 2; wall++) {
            Moments mean = {0};
            sample_row(s, row, wall, mean);
            for (int k = 0; k < MOMENTS; k++)
                stats->sum[row][k] += stats->pending_time / 2 * mean[k];
        }
    }
    stats->time += stats->pending_time;
    stats->pending_time = 0;
}

void record_statistics(Solver *s) {
    State *now = &s->now;
    double *record = now->statistics.history[now->step - 1];
    record[TIME] = now->time;
    record[DT] = now->dt[0];
    record[BULK] = now->bulk[0] = measure_planes(s);
    record[TAU_WALL] = (wall_stress(s, 0) + wall_stress(s, 1)) / 2;
    record[TAU_GRADIENT] = s->set.nu * (wall_slope(s, 0) + wall_slope(s, 1)) / 2;
    record[TAU_FORCE] = s->force;
    if (s->set.forcing == GRADIENT)
        for (int k = 0; k <= LEVELS; k++) record[TAU_FORCE] -= s->beta[k] * now->bulk[k];
    record[CFL] = s->rate * now->dt[0];
    record[CROSS_FLOW] = profile_mean(&s->grid, s->cross_flow);

    if (!counts_after(record, s->set.stats_start)) return;
    now->statistics.pending_time += now->dt[0];
    if (now->step % SAMPLE_EVERY == 0 || now->statistics.time == 0) sample_profile(s);
}
