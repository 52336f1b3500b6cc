/* The terms of the bubble b = ψ − Iψ, tabulated whenever ψ changes. */
#include "les/solver.h"

enum { MAX_ROWS = 3 * MAX_N + 2 * (MAX_M + WALL_ROWS) };

void enrichment_init(Solver *s) {
    Enrichment *en = &s->enrichment;
    const int P = s->grid.P, n = P + 1, m = enwm_dealiased_points(P);
    en->heights = m + WALL_ROWS;
    en->psi = 0;
    en->mass = en->psi + n;
    en->viscous = en->mass + n;
    en->value = en->viscous + n;
    en->slope = en->value + en->heights;
    en->wall_slope = en->slope + m;
    en->rows = en->slope + en->heights;
    en->table = pool_doubles(&s->pool, 4 * en->rows * s->grid.stride);
    if (s->pool.dry) return;
    const double h = s->grid.axis[Y].size[0];
    double weights[MAX_M];
    enwm_element_init(&en->element, enwm_law_at(s->set.law), P, h, s->set.nu, s->set.quadrature, 0);
    enwm_gauss(m, en->height, weights);
    for (int q = 0; q < en->heights; q++)
        en->height[q] = q < m ? h * (1 + en->height[q]) / 2 : s->sampler.y[q - m];
    enwm_interpolation_matrix(P + 1, en->element.node, en->heights, en->height, en->J);
    enwm_derivative_matrix(P + 1, en->element.node, en->heights, en->height, en->D);
}

double *enrichment_plane(const Solver *s, int wall, int t, int row) {
    return s->enrichment.table + ((2 * wall + t) * s->enrichment.rows + row) * s->grid.stride;
}

/* Every row for one u_τ, with M_b = M_ψ − M Iψ and V_b = V_ψ − νK Iψ. */
static void tabulate_line(const Solver *s, double u_tau, double *line) {
    const Enrichment *en = &s->enrichment;
    const enwm_element *e = &en->element;
    const int n = s->grid.P + 1;
    double *psi = line + en->psi, *mass = line + en->mass, *viscous = line + en->viscous, slope;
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
    const int rows = s->enrichment.rows;
    double line[2][MAX_ROWS];
    for (int wall = 0; wall < 2; wall++)
        tabulate_line(s, s->now.friction[wall][WALL_X][0], line[wall]);
    PARALLEL for (int task = 0; task < 2 * rows; task++) {
        const int wall = task / rows, row = task % rows;
        plane_fill(&s->grid, enrichment_plane(s, wall, WALL_X, row), line[wall][row]);
    }
}

static void tabulate_node(const Solver *s, int wall, int node) {
    const double friction[2] = {s->now.friction[wall][0][node], s->now.friction[wall][1][node]};
    const double u_tau = hypot(friction[0], friction[1]);
    double line[MAX_ROWS];
    tabulate_line(s, u_tau, line);
    for (int t = 0; t < 2; t++)
        for (int row = 0; row < s->enrichment.rows; row++)
            enrichment_plane(s, wall, t, row)[node] =
                u_tau > 0 ? friction[t] / u_tau * line[row] : 0;
}

void enrichment_tabulate(Solver *s) {
    if (s->model->correct) {
        tabulate_uniform(s);
        return;
    }
    const Grid *g = &s->grid;
    const Enrichment *en = &s->enrichment;
    PARALLEL for (int task = 0; task < 2 * g->nz; task++) {
        for (int i = 0; i < g->nx; i++) tabulate_node(s, task / g->nz, task % g->nz * g->pitch + i);
    }
    /* ψ is a polynomial along the wall, so that part of V_b is νK times M_b. */
    PARALLEL for (int task = 0; task < 4 * (g->P + 1); task++) {
        const int wall = task % 2, t = task / 2 % 2, j = task / 4;
        for (int d = X; d <= Z; d += Z - X) {
            double *term = grid_scratch(g, 2);
            plane_apply(g, d, &g->axis[d].stiffness, enrichment_plane(s, wall, t, en->mass + j),
                        term);
            plane_add(g, enrichment_plane(s, wall, t, en->viscous + j), s->set.nu, term);
        }
    }
}

double enrichment_mean_bubble(const Solver *s, int wall) {
    double sum = 0;
    for (int j = 0; j <= s->grid.P; j++) {
        const double *mass = enrichment_plane(s, wall, WALL_X, s->enrichment.mass + j);
        sum += s->grid.axis[Y].mass[j] * plane_mean(&s->grid, mass);
    }
    return sum;
}

void enrichment_add(const Solver *s, int first, double scale, int t, int j, double *plane) {
    if (!is_enriched(s)) return;
    for (int wall = 0; wall < 2; wall++) {
        const int row = from_wall(&s->grid, wall, j);
        if (row <= s->grid.P)
            plane_add(&s->grid, plane, scale, enrichment_plane(s, wall, t, first + row));
    }
}

/* The L2 projection onto a new ψ keeps M Iu + M_b at every node off the wall: call this with +1
 * before ψ changes and with −1 after. All time levels move, so BDF sees no jump in ψ. */
void enrichment_project(Solver *s, double sign) {
    const Grid *g = &s->grid;
    PARALLEL for (int j = 1; j < g->ny - 1; j++) {
        for (int level = 0; level < LEVELS; level++)
            for (int t = 0; t < 2; t++)
                enrichment_add(s, s->enrichment.mass, sign, t, j,
                               s->now.u[level][tangent(t)] + j * g->stride);
    }
}
