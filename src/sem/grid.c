/* The mesh in space and in time: nodes, 1D operators, points between the nodes, and the clock. */
#include "sem/grid.h"

#include <string.h>

/* ---- The grid ---- */

static void reference_element_init(Grid *g) {
    const int n = g->P + 1;
    enwm_gll(n, g->xi, g->w);
    for (int a = 0; a < n; a++)
        enwm_derivative_matrix(n, g->xi, 1, &g->xi[a], g->D[a]);
    for (int a = 0; a < n; a++)
        for (int b = 0; b < n; b++)
            for (int q = 0; q < n; q++)
                g->K[a][b] += g->w[q] * g->D[q][a] * g->D[q][b];
}

/* The share of an axis that lies before one of its elements. */
static double share_before(int element, int elements, double stretch) {
    const double least_stretch = 1e-8; /* for less, tanh is a straight line to round-off */
    const double even = 2.0 * element / elements - 1;
    const double stretched = stretch > least_stretch ? tanh(stretch * even) / tanh(stretch) : even;
    return (1 + stretched) / 2;
}

double wall_element_height(const Mesh *mesh) {
    return 2 * share_before(1, mesh->elements[Y], mesh->stretch);
}

/* The last node of a periodic axis is its first. */
static int wrapped(const Axis *axis, int node) {
    return node < axis->nodes ? node : 0;
}

static void place_nodes(const Grid *g, Axis *axis, double stretch) {
    for (int e = 0; e < axis->elements; e++) {
        const double start = axis->length * share_before(e, axis->elements, stretch);
        axis->size[e] = axis->length * share_before(e + 1, axis->elements, stretch) - start;
        for (int a = 0; a <= g->P; a++) {
            const int node = e * g->P + a;
            axis->at[node] = start + axis->size[e] * (1 + g->xi[a]) / 2;
            axis->mass[wrapped(axis, node)] += axis->size[e] / 2 * g->w[a];
        }
    }
}

/* The direct stiffness sum of the element matrices of eq. (12). */
static void assemble_operators(const Grid *g, Axis *axis) {
    for (int e = 0; e < axis->elements; e++)
        for (int a = 0; a <= g->P; a++)
            for (int b = 0; b <= g->P; b++) {
                const int row = wrapped(axis, e * g->P + a);
                const int column = wrapped(axis, e * g->P + b);
                const double slope_by_slope = 2 / axis->size[e] * g->K[a][b]; /* (φ_a′, φ_b′) */
                operator_add(&axis->slope, row, column, g->w[a] * g->D[a][b] / axis->mass[row]);
                operator_add(&axis->stiffness, row, column, slope_by_slope / axis->mass[row]);
            }
}

static void axis_init(Grid *g, Pool *pool, const Mesh *mesh, int d) {
    const double length[3] = {mesh->lx, 2, mesh->lz};
    const bool periodic = d != Y;
    const int widest_row = 2 * g->P + 1; /* the row of a node that two elements share */
    Axis *axis = &g->axis[d];
    axis->elements = mesh->elements[d];
    axis->nodes = axis->elements * g->P + (periodic ? 0 : 1);
    axis->length = length[d];
    axis->slope = operator_take(pool, axis->nodes, widest_row);
    axis->stiffness = operator_take(pool, axis->nodes, widest_row);
    place_nodes(g, axis, periodic ? 0 : mesh->stretch);
    assemble_operators(g, axis);
}

/* The doubles from one plane to the next: enough for a plane or its transpose, in an odd number of
 * cache lines. With an even number, the nodes of a wall-normal line would share few cache sets. */
static ptrdiff_t plane_stride(const Grid *g) {
    const int per_line = 8;
    const int transposed = g->nx * padded(g->nz);
    const int needed = g->area > transposed ? g->area : transposed;
    const int lines = (needed + per_line - 1) / per_line;
    return (lines % 2 ? lines : lines + 1) * per_line;
}

void grid_init(Grid *g, Pool *pool, const Mesh *mesh) {
    g->P = mesh->order;
    reference_element_init(g);
    for (int d = X; d <= Z; d++)
        axis_init(g, pool, mesh, d);
    g->nx = g->axis[X].nodes;
    g->ny = g->axis[Y].nodes;
    g->nz = g->axis[Z].nodes;
    g->pitch = padded(g->nx);
    g->area = g->nz * g->pitch;
    g->stride = plane_stride(g);
    g->weight = plane_take(g, pool);
    for (int k = 0; k < g->nz; k++)
        for (int i = 0; i < g->nx; i++)
            g->weight[plane_index(g, i, k)] =
                g->axis[X].mass[i] * g->axis[Z].mass[k] / (mesh->lx * mesh->lz);
}

Plane *plane_take(const Grid *g, Pool *pool) {
    return pool_take(pool, g->stride, sizeof(double));
}

/* The system puts a page of memory near the core that first writes to it. So each thread zeroes the
 * planes that it will work on. */
static double *fields_take(const Grid *g, Pool *pool, int count) {
    double *fields = pool_take(pool, count * g->ny * g->stride, sizeof(double));
    PARALLEL
    for (int j = 0; j < g->ny; j++)
        for (int c = 0; c < count; c++)
            memset(vector_plane(g, fields, c, j), 0, (size_t)g->stride * sizeof(double));
    return fields;
}

Field *field_take(const Grid *g, Pool *pool) {
    return fields_take(g, pool, 1);
}

Vector *vector_take(const Grid *g, Pool *pool) {
    return fields_take(g, pool, 3);
}

/* ---- Between the nodes ---- */

Point point_in_element(const Grid *g, int d, int element, double xi) {
    Point point = {.element = element};
    enwm_interpolation_matrix(g->P + 1, g->xi, 1, &xi, point.value);
    enwm_derivative_matrix(g->P + 1, g->xi, 1, &xi, point.slope);
    for (int a = 0; a <= g->P; a++)
        point.slope[a] *= 2 / g->axis[d].size[element];
    return point;
}

Point point_at(const Grid *g, int d, double coordinate) {
    const Axis *axis = &g->axis[d];
    if (d != Y)
        coordinate -= axis->length * floor(coordinate / axis->length);
    int element = axis->elements - 1;
    while (element > 0 && axis->at[element * g->P] > coordinate)
        element--;
    const double start = axis->at[element * g->P];
    return point_in_element(g, d, element, 2 * (coordinate - start) / axis->size[element] - 1);
}

Point point_on_wall(const Grid *g, Side side) {
    return point_at(g, Y, side == LOWER ? 0 : g->axis[Y].length);
}

Operator interpolation(Pool *pool, const Grid *from, const Grid *to, int d) {
    Operator J = operator_take(pool, to->axis[d].nodes, from->P + 1);
    for (int row = 0; row < J.rows; row++) {
        const Point point = point_at(from, d, to->axis[d].at[row]);
        const int first = point.element * from->P;
        for (int a = 0; a <= from->P; a++)
            operator_add(&J, row, wrapped(&from->axis[d], first + a), point.value[a]);
    }
    return J;
}

double profile_mean(const Grid *g, const double *U) {
    double integral = 0;
    for (int j = 0; j < g->ny; j++)
        integral += g->axis[Y].mass[j] * U[j];
    return integral / g->axis[Y].length;
}

double profile_slope(const Grid *g, const double *U, const Point *height) {
    double slope = 0;
    for (int a = 0; a <= g->P; a++)
        slope += height->slope[a] * U[height->element * g->P + a];
    return slope;
}

/* ---- The clock ---- */

static const double ROUND_OFF = 1e-6; /* as a share of a step */

Clock clock_at_order(const Clock *clock, int order) {
    double beta[LEVELS + 1] = {0}; /* the paper's β_j and α_j, where j = 0 is the new time */
    double alpha[LEVELS + 1] = {0};
    enwm_bdf_ext(order, clock->dt, beta, alpha);

    Clock result = *clock;
    result.order = order;
    result.gamma = beta[0] / clock->dt[0];
    for (int level = 0; level < LEVELS; level++) {
        result.beta[level] = beta[level + 1] / clock->dt[0];
        result.alpha[level] = alpha[level + 1];
    }
    return result;
}

void clock_advance(Clock *clock, double dt, int order) {
    levels_push(clock->dt, dt);
    clock->time += dt;
    clock->step++;
    *clock = clock_at_order(clock, clock->step < order ? clock->step : order);
}

bool clock_has_reached(const Clock *clock, double time) {
    return clock->time >= time - ROUND_OFF * clock->dt[0];
}

bool ends_after(double end_of_step, double dt, double time) {
    return end_of_step > time + ROUND_OFF * dt;
}

void levels_push(double level[LEVELS], double newest) {
    for (int older = OLDEST; older > 0; older--)
        level[older] = level[older - 1];
    level[0] = newest;
}
