/* Undoing the frame. With --frame C the grid has moved by C t along x. The field files and the
 * report show the flow as the lower wall sees it, on a mesh that stays in place. */
#include "io/fields.h"

double grid_travel(const Solver *s) {
    const double distance = s->setup.frame * s->clock.time;
    return distance - s->setup.mesh.lx * floor(distance / s->setup.mesh.lx);
}

/* ---- At the nodes ---- */

/* A plane's value at the point x of its line k. */
static double value_at(const Grid *g, const Plane *plane, const Point *x, int k) {
    double value = 0;
    for (int a = 0; a <= g->P; a++)
        value += x->value[a] * plane[plane_index(g, x->element * g->P + a, k)];
    return value;
}

double value_at_rest(const Solver *s, double travel, Output output, int c, const int node[3]) {
    const Grid *g = &s->grid;
    const Plane *plane = output == PRESSURE ? plane_of(g, s->pressure, node[Y])
                                            : vector_plane(g, s->velocity[0], c, node[Y]);
    if (output == POSITION)
        return g->axis[c].at[node[c]];
    if (output == PSI) {
        const Side side = 2 * node[Y] < g->ny ? LOWER : UPPER;
        const int row = from_wall(g, side, node[Y]);
        if (c == Y || row > g->P)
            return 0;
        const Sheet psi = s->wall[side].enrichment.psi[row][c == X ? STREAMWISE : SPANWISE];
        if (psi.uniform)
            return sheet_at(psi, 0);
        plane = psi.value;
    }
    if (travel == 0)
        return plane[plane_index(g, node[X], node[Z])];
    const Point x = point_at(g, X, g->axis[X].at[node[X] % g->nx] - travel);
    return value_at(g, plane, &x, node[Z]);
}

/* ---- On a plane of evenly spaced points ---- */

/* Iu + b at the height y, on the wall-normal line of a node. */
static double velocity_on_line(const Solver *s, int node, double y, const Point *height) {
    const Grid *g = &s->grid;
    const int first_plane = height->element * g->P;
    double u = 0;
    for (int a = 0; a <= g->P; a++)
        u += height->value[a] * vector_plane(g, s->velocity[0], X, first_plane + a)[node];
    const Wall *wall = &s->wall[y < 1 ? LOWER : UPPER];
    const double distance = fmin(y, 2 - y);
    if (wall_is_enriched(wall) && distance < wall->element.h)
        u += enrichment_bubble_on_line(&wall->enrichment, node, distance).value[STREAMWISE];
    return u;
}

/* Sets u at `count` evenly spaced points along x, at that y and z. */
static void sample_row(const Solver *s, double y, double z, int count, double *u) {
    const Grid *g = &s->grid;
    const Point height = point_at(g, Y, y);
    const Point span = point_at(g, Z, z);
    double at_node[MAX_NODES] = {0}; /* a plane of one line */
    for (int i = 0; i < g->nx; i++)
        for (int a = 0; a <= g->P; a++)
            at_node[i] +=
                span.value[a] *
                velocity_on_line(s, plane_index(g, i, span.element * g->P + a), y, &height);
    for (int k = 0; k < count; k++) {
        const Point along = point_at(g, X, g->axis[X].length * k / (count - 1) - grid_travel(s));
        u[k] = value_at(g, at_node, &along, 0);
    }
}

Map map_of_plane(const Solver *s, int up, double at, int columns, int rows) {
    Map map = {.at = at, .points = {columns, rows}};
    for (int d = 0; d < 2; d++) {
        const Axis *axis = &s->grid.axis[d == 0 ? X : up];
        const double travel = d == 0 ? grid_travel(s) : 0;
        map.length[d] = axis->length;
        map.elements[d] = axis->elements;
        map.edge[d] = resized(NULL, (size_t)axis->elements, sizeof(double));
        for (int e = 0; e < axis->elements; e++)
            map.edge[d][e] = fmod(axis->at[e * s->grid.P] + travel, axis->length);
    }
    map.value = resized(NULL, (size_t)columns * (size_t)rows, sizeof(double));
    for (int row = 0; row < rows; row++) {
        const double place = map.length[1] * row / (rows - 1);
        sample_row(s, up == Y ? place : at, up == Y ? at : place, columns,
                   map.value + row * columns);
    }
    return map;
}
