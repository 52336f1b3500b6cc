/* Arithmetic on the planes of a field. */
#include "sem/grid.h"

#include <string.h>

void plane_fill(const Grid *g, Plane *plane, double value) {
    const int vectors = g->area / LANES;
    vec *out = (vec *)plane;
    for (int v = 0; v < vectors; v++)
        out[v] = vec_of(value);
}

void plane_copy(const Grid *g, Plane *to, const Plane *from) {
    memcpy(to, from, (size_t)g->area * sizeof *to);
}

void plane_shift(const Grid *g, Plane *plane, double amount) {
    const int vectors = g->area / LANES;
    vec *out = (vec *)plane;
    if (amount == 0)
        return;
    for (int v = 0; v < vectors; v++)
        out[v] += amount;
}

void plane_add(const Grid *g, Plane *to, double scale, const Plane *from) {
    const int vectors = g->area / LANES;
    const vec *in = (const vec *)from;
    vec *out = (vec *)to;
    for (int v = 0; v < vectors; v++)
        out[v] += scale * in[v];
}

/* Σ weight · a · b, or without b Σ weight · a. Four sums run side by side, so that the additions do
 * not wait for each other. */
KERNEL double weighted_sum(const Grid *g, const vec *a, const vec *b, const bool has_b) {
    enum { SUMS = 4 };
    const int vectors = g->area / LANES;
    const vec *weight = (const vec *)g->weight;
    vec sum[SUMS] = {{0}};
    for (int first = 0; first < vectors; first += SUMS) {
        UNROLL
        for (int v = 0; v < SUMS; v++)
            if (first + v < vectors)
                sum[v] += weight[first + v] * (has_b ? a[first + v] * b[first + v] : a[first + v]);
    }
    return vec_sum(sum[0] + sum[1] + sum[2] + sum[3], LANES);
}

double plane_mean(const Grid *g, const Plane *a) {
    return weighted_sum(g, (const vec *)a, NULL, false);
}

double plane_mean_product(const Grid *g, const Plane *a, const Plane *b) {
    return weighted_sum(g, (const vec *)a, (const vec *)b, true);
}

/* An operator acts on the slow index, which is z. So for x the plane is transposed. */
void plane_apply(const Grid *g, int d, const Operator *A, const Plane *in, Plane *out,
                 Workspace *room) {
    if (d == Z) {
        operator_apply(A, in, out, g->pitch);
        return;
    }
    double *transposed_in = workspace_mine(room);
    double *transposed_out = plane_of(g, transposed_in, 1);
    transpose(g->nz, g->nx, in, transposed_in);
    operator_apply(A, transposed_in, transposed_out, padded(g->nz));
    transpose(g->nx, g->nz, transposed_out, out);
}

void field_apply(const Grid *g, int d, const Operator *A, const Field *in, int j, Plane *out,
                 Workspace *room) {
    if (d == Y)
        operator_row(A, j, in, g->stride, out, g->area);
    else
        plane_apply(g, d, A, plane_of(g, in, j), out, room);
}

/* An operator of one row. */
void field_combine(const Grid *g, const Field *field, int layer, const double *weight, Plane *out) {
    int n = g->P + 1;
    int column[MAX_N];
    double value[MAX_N];
    for (int a = 0; a < n; a++) {
        column[a] = layer * g->P + a;
        value[a] = weight[a];
    }
    const Operator A = {.rows = 1, .width = n, .count = &n, .column = column, .value = value};
    operator_row(&A, 0, field, g->stride, out, g->area);
}
