/* The velocity goes to the Gauss points one direction at a time: first in y, where b joins it, then
 * in z for one height, then in x for one line. The product comes back the same way. Working on one
 * height and one line at a time keeps the data in the first-level cache.
 *
 * There are m Gauss points in y, and r = exact_points(P) in x and in z. */
#include "les/convection.h"

/* Adds b and its slope on the reference element. The heights of a Bubble count from its wall. */
static void add_bubble(const Wall *wall, const Batch *batch, int n, int m, vec u[m][3][n * n],
                       vec u_y[m][3][n * n]) {
    const double distance_per_eta = away_from(wall->side) / batch->scale[Y];
    for (int q = 0; q < m; q++) {
        const Bubble *b = &wall->enrichment.at_gauss[wall->side == LOWER ? q : m - 1 - q];
        for (Tangent t = 0; t < TANGENTS; t++) {
            const int c = axis_of(t);
            const Sheet value = b->value[t];
            const Sheet slope = b->slope[t];
            for (int a = 0; a < n * n; a++) {
                u[q][c][a] += sheet_gather(value, batch->node[a]);
                u_y[q][c][a] += distance_per_eta * sheet_gather(slope, batch->node[a]);
            }
        }
    }
}

/* The flow at the Gauss points of one line along x. */
typedef struct {
    vec u[3][MAX_M];
    vec slope[3][3][MAX_M]; /* [d][c]: ∂u_c/∂ξ_d, on the reference element */
} GaussLine;

/* The physics: u·∇u at point q, plus `skewness` times (∇·u) u. */
KERNEL void convect_point(const GaussLine *line, int q, const double scale[3], double skewness,
                          vec product[3][MAX_M]) {
    vec carrier[3]; /* the velocity in reference lengths per time */
    vec dilatation = {0};
    UNROLL
    for (int d = X; d <= Z; d++) {
        carrier[d] = scale[d] * line->u[d][q];
        dilatation += skewness * scale[d] * line->slope[d][d][q];
    }
    UNROLL
    for (int c = X; c <= Z; c++) {
        vec sum = dilatation * line->u[c][q];
        UNROLL
        for (int d = X; d <= Z; d++)
            sum += carrier[d] * line->slope[d][c][q];
        product[c][q] = sum;
    }
}

/* One line along x, the k-th of a height. u_y and u_z are slopes on the reference element.
 * It replaces that line of u by ∫ φ u·∇u dξ, and returns ∫ uv dξ. */
KERNEL vec convect_line(const int n, const int r, const Convection *convection,
                        const double scale[3], int k, vec u[3][r][n], vec u_y[3][r][n],
                        vec u_z[3][r][n]) {
    const GaussRule *gauss = &convection->matrices->in_plane;
    const double skewness = convection->form == SKEW_SYMMETRIC ? 0.5 : 0;
    GaussLine line;
    for (int c = X; c <= Z; c++) {
        contract_line(r, n, &gauss->value, VALUES, 1, u[c][k], line.u[c]);
        contract_line(r, n, &gauss->value, VALUES, 1, u_y[c][k], line.slope[Y][c]);
        contract_line(r, n, &gauss->value, VALUES, 1, u_z[c][k], line.slope[Z][c]);
    }
    for (int c = X; c <= Z; c++)
        contract_line(r, n, &gauss->slope, SLOPES, 1, u[c][k], line.slope[X][c]);

    vec product[3][MAX_M];
    vec uv = {0};
    for (int q = 0; q < r; q++) {
        convect_point(&line, q, scale, skewness, product);
        uv += gauss->w[q] * line.u[X][q] * line.u[Y][q];
    }
    for (int c = X; c <= Z; c++)
        contract_line(n, r, &gauss->test, VALUES, 1, product[c], u[c][k]);
    return uv;
}

/* One Gauss height. It replaces nodal_u by ∫∫ φ u·∇u dξ dζ, and returns ∫∫ uv dξ dζ. */
KERNEL vec convect_height(const int n, const int r, const Convection *convection,
                          const double scale[3], vec nodal_u[3][n * n], vec nodal_u_y[3][n * n]) {
    const GaussRule *gauss = &convection->matrices->in_plane;
    vec(*u)[r][n] = workspace_mine(&convection->at_height); /* each is [3][r][n] */
    vec(*u_y)[r][n] = u + 3;
    vec(*u_z)[r][n] = u_y + 3;
    contract(r, n, &gauss->value, VALUES, 3, n, nodal_u, u);
    contract(r, n, &gauss->slope, SLOPES, 3, n, nodal_u, u_z);
    contract(r, n, &gauss->value, VALUES, 3, n, nodal_u_y, u_y);
    vec uv = {0};
    for (int k = 0; k < r; k++)
        uv += gauss->w[k] * convect_line(n, r, convection, scale, k, u, u_y, u_z);
    contract(n, r, &gauss->test, VALUES, 3, n, u, nodal_u);
    return uv;
}

KERNEL void convect(const int P, const Convection *convection, const Wall *wall, const vec *nodal,
                    const Batch *batch, double *mean_uv) {
    const int n = P + 1;
    const int m = (3 * n + 1) / 2;
    const int slab = 3 * n * n; /* the values of one height */
    const GaussRule *gauss = &convection->matrices->in_y;
    vec(*u)[3][n * n] = workspace_mine(&convection->in_y); /* each is [m][3][n·n] */
    vec(*u_y)[3][n * n] = u + m;
    contract(m, n, &gauss->value, VALUES, 1, slab, nodal, u);
    contract(m, n, &gauss->slope, SLOPES, 1, slab, nodal, u_y);
    if (wall)
        add_bubble(wall, batch, n, m, u, u_y);
    for (int q = 0; q < m; q++) {
        const vec uv = convect_height(n, exact_points(P), convection, batch->scale, u[q], u_y[q]);
        mean_uv[q] = share_of_mean(convection->grid, batch, uv);
    }
    contract(n, m, &gauss->test, VALUES, 1, slab, u, batch->integrals);
}

void convect_batch(const Convection *convection, const Wall *wall, const vec *u, const Batch *batch,
                   double mean_uv[MAX_M]) {
    WITH_CONSTANT(convection->grid->P, convect, convection, wall, u, batch, mean_uv)
}

void convection_init(Convection *convection, Pool *pool, const Grid *g, const Matrices *matrices,
                     ConvectionForm form) {
    const int n = g->P + 1;
    const int m = enwm_dealiased_points(g->P);
    convection->form = form;
    convection->grid = g;
    convection->matrices = matrices;
    convection->in_y = workspace_take(pool, 2 * (m * 3 * n * n) * LANES);
    convection->at_height = workspace_take(pool, 3 * (3 * exact_points(g->P) * n) * LANES);
}
