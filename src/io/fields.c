/* Undoing the frame. With --frame C the grid has moved by C t along x. The field files and the
 * report show the flow as the lower wall sees it, on a mesh that stays in place. */
#include "io/fields.h"

double grid_travel(const Solver *s) {
    const double distance = s->setup.frame * s->clock.time;
    return distance - s->setup.mesh.lx * floor(distance / s->setup.mesh.lx);
}

/* ---- At the nodes ---- */

/* A plane's value on its line k: at the point x, or at node i if x is NULL. */
static double value_at(const Grid *g, const Plane *plane, const Point *x, int i, int k) {
    double value = 0;
    for (int a = 0; x && a <= g->P; a++)
        value += x->value[a] * plane[plane_index(g, x->element * g->P + a, k)];
    return x ? value : plane[plane_index(g, i, k)];
}

static Node node_at(const Solver *s, const Point *x, int i, int j, int k) {
    const Grid *g = &s->grid;
    Node node = {{[POSITION] = g->axis[X].at[i], g->axis[Y].at[j], g->axis[Z].at[k]}};
    node.of[PRESSURE] = value_at(g, plane_of(g, s->pressure, j), x, i, k);
    for (int c = X; c <= Z; c++)
        node.of[VELOCITY + c] = value_at(g, vector_plane(g, s->velocity[0], c, j), x, i, k);
    const Side side = 2 * j < g->ny ? LOWER : UPPER;
    const int row = from_wall(g, side, j);
    for (Tangent t = 0; t < TANGENTS && row <= g->P; t++) {
        const Sheet psi = s->wall[side].enrichment.psi[row][t];
        node.of[PSI + axis_of(t)] =
            psi.uniform ? sheet_at(psi, 0) : value_at(g, psi.value, x, i, k);
    }
    return node;
}

Node *nodes_at_rest(const Solver *s, double travel) {
    const Grid *g = &s->grid;
    Node *node = resized(NULL, (size_t)node_index(g, 0, 0, g->nz + 1), sizeof(Node));
    for (int i = 0; i <= g->nx; i++) {
        const Point x = point_at(g, X, g->axis[X].at[i % g->nx] - travel);
        for (int k = 0; k <= g->nz; k++)
            for (int j = 0; j < g->ny; j++)
                node[node_index(g, i, j, k)] = node_at(s, travel != 0 ? &x : NULL, i, j, k);
    }
    return node;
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
        u[k] = value_at(g, at_node, &along, 0, 0);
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
