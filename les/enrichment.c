/* The terms of the bubble b = ψ − Iψ, tabulated whenever ψ changes. */
#include "les/solver.h"

void enrichment_init(Solver *s) {
    Enrichment *en = &s->enrichment;
    const int P = s->grid.P, n = P + 1, m = enwm_dealiased_points(P), heights = WALL_ROWS + m;
    const double h = s->grid.axis[Y].size[0], *gauss = s->elements.gauss;
    const int rows = 3 * n + 2 * heights;
    *en = (Enrichment){.psi = 0, .mass = n, .viscous = 2 * n, .value = 3 * n, .rows = rows};
    en->slope = en->value + heights;
    en->heights = heights;
    en->table = pool_take(&s->pool, 4 * rows * s->grid.stride, sizeof(double));
    enwm_element_init(&en->element, enwm_law_at(s->set.law), P, h, s->set.nu, s->set.quadrature, 0);
    for (int q = 0; q < WALL_ROWS; q++) en->height[q] = s->sampler.y[q];
    for (int q = 0; q < m; q++) en->height[WALL_ROWS + q] = h * (1 + gauss[q]) / 2;
    enwm_interpolation_matrix(n, en->element.node, heights, en->height, en->J);
    enwm_derivative_matrix(n, en->element.node, heights, en->height, en->D);
}

double *enrichment_plane(const Solver *s, int wall, int t, int row) {
    return s->enrichment.table + ((2 * wall + t) * s->enrichment.rows + row) * s->grid.stride;
}

double enrichment_mean(const Solver *s, int wall, int row) {
    return plane_mean(&s->grid, enrichment_plane(s, wall, WALL_X, row));
}

/* Every row at one wall node, with M_b = M_ψ − M Iψ and V_b = V_ψ − νK Iψ. */
static void tabulate_line(const Solver *s, int wall, int node) {
    const Enrichment *en = &s->enrichment;
    const enwm_element *e = &en->element;
    const int n = s->grid.P + 1;
    const double friction[2] = {s->now.friction[wall][0][node], s->now.friction[wall][1][node]};
    const double u_tau = hypot(friction[0], friction[1]);
    double line[3 * MAX_N + 2 * HEIGHTS], slope;
    double *psi = line + en->psi, *mass = line + en->mass, *viscous = line + en->viscous;
    for (int j = 0; j < n; j++) psi[j] = enwm_psi(e, u_tau, e->node[j], &slope);
    enwm_integrals(e, u_tau, mass, viscous);
    for (int j = 0; j < n; j++) {
        for (int k = 0; k < n; k++) viscous[j] -= e->nu * 2 / e->h * s->grid.K[j * n + k] * psi[k];
        viscous[j] /= s->grid.axis[Y].mass[j];
        mass[j] = (mass[j] - e->mass[j] * psi[j]) / s->grid.axis[Y].mass[j];
    }
    for (int q = 0; q < en->heights; q++) {
        line[en->value + q] = enwm_psi(e, u_tau, en->height[q], &line[en->slope + q]);
        for (int j = 0; j < n; j++) {
            line[en->value + q] -= en->J[q * n + j] * psi[j];
            line[en->slope + q] -= en->D[q * n + j] * psi[j];
        }
    }
    for (int t = 0; t < 2; t++)
        for (int row = 0; row < en->rows; row++)
            enrichment_plane(s, wall, t, row)[node] =
                u_tau > 0 ? friction[t] / u_tau * line[row] : 0;
}

double enrichment_bubble(const Solver *s, double u_tau) {
    const enwm_element *e = &s->enrichment.element;
    double sum = 0, slope;
    for (int q = 0; q < e->points; q++) sum += e->weight[q] * enwm_psi(e, u_tau, e->y[q], &slope);
    for (int j = 0; j <= e->order; j++) sum -= e->mass[j] * enwm_psi(e, u_tau, e->node[j], &slope);
    return sum;
}

double enrichment_bubble_at(const Solver *s, int wall, int node, double y) {
    const enwm_element *e = &s->enrichment.element;
    const double along = s->now.friction[wall][WALL_X][node];
    const double u_tau = hypot(along, s->now.friction[wall][WALL_Z][node]);
    if (!is_enriched(s) || y >= e->h || !(u_tau > 0)) return 0;
    double basis[MAX_N], slope, b = along / u_tau * enwm_psi(e, u_tau, y, &slope);
    enwm_interpolation_matrix(e->order + 1, e->node, 1, &y, basis);
    for (int j = 0; j <= e->order; j++)
        b -= basis[j] * enrichment_plane(s, wall, WALL_X, s->enrichment.psi + j)[node];
    return b;
}

/* A model that corrects the mean flow has one streamwise ψ for a whole wall. */
static void tabulate_uniform(Solver *s) {
    for (int wall = 0; wall < 2; wall++) tabulate_line(s, wall, 0);
    PARALLEL for (int task = 0; task < 2 * s->enrichment.rows; task++) {
        double *plane = enrichment_plane(s, task % 2, WALL_X, task / 2);
        plane_fill(&s->grid, plane, plane[0]);
    }
}

static void tabulate_nodes(Solver *s) {
    const Grid *g = &s->grid;
    PARALLEL for (int task = 0; task < 2 * g->nz; task++) {
        for (int i = 0; i < g->nx; i++) tabulate_line(s, task / g->nz, task % g->nz * g->pitch + i);
    }
    /* ψ is a polynomial along the wall, so that part of V_b is νK times M_b. */
    PARALLEL for (int task = 0; task < 4 * (g->P + 1); task++) {
        double *rows = enrichment_plane(s, task % 2, task / 2 % 2, task / 4),
               *term = grid_scratch(g, 2);
        for (int d = X; d <= Z; d += Z - X) {
            plane_apply(g, d, &g->axis[d].stiffness, rows + s->enrichment.mass * g->stride, term);
            plane_add(g, rows + s->enrichment.viscous * g->stride, s->set.nu, term);
        }
    }
}

void enrichment_tabulate(Solver *s) { (s->model->correct ? tabulate_uniform : tabulate_nodes)(s); }

void enrichment_add(const Solver *s, int first, double scale, int t, int j, double *plane) {
    for (int wall = 0; wall < 2; wall++) {
        const int row = from_wall(&s->grid, wall, j);
        if (row <= s->grid.P)
            plane_add(&s->grid, plane, scale, enrichment_plane(s, wall, t, first + row));
    }
}
