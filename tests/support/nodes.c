#include "tests/support/nodes.h"

Node node_at(const Grid *g, int i, int j, int k) {
    Node node = {.grid = g, .exists = true, .index = {i, j, k}, .volume = 1};
    node.in_plane = plane_index(g, i, k);
    node.at = j * g->stride + node.in_plane;
    node.side = 2 * j > g->ny - 1 ? UPPER : LOWER;
    node.row = from_wall(g, node.side, j);
    for (int d = X; d <= Z; d++) {
        node.x[d] = g->axis[d].at[node.index[d]];
        node.volume *= g->axis[d].mass[node.index[d]] / g->axis[d].length;
    }
    return node;
}

Node first_node(const Grid *g) {
    return node_at(g, 0, 0, 0);
}

void next_node(Node *node) {
    const Grid *g = node->grid;
    const int i = node->index[X];
    const int j = node->index[Y];
    const int k = node->index[Z];
    if (i + 1 < g->nx)
        *node = node_at(g, i + 1, j, k);
    else if (k + 1 < g->nz)
        *node = node_at(g, 0, j, k + 1);
    else if (j + 1 < g->ny)
        *node = node_at(g, 0, j + 1, 0);
    else
        node->exists = false;
}

Field *velocity(const Solver *s, int c) {
    return field_of(&s->grid, s->velocity[0], c);
}

Field *new_field(Solver *s) {
    return field_take(&s->grid, &s->pool);
}

Vector *new_vector(Solver *s) {
    return vector_take(&s->grid, &s->pool);
}

Field *copy_of(Solver *s, const Field *field) {
    return memcpy(new_field(s), field, (size_t)(s->grid.ny * s->grid.stride) * sizeof *field);
}

void randomise(const Grid *g, Field *field) {
    for (Node node = first_node(g); node.exists; next_node(&node))
        field[node.at] = random_between(-1, 1);
}

double naive_apply(const Operator *A, int d, const Field *u, Node node) {
    const ptrdiff_t gap[3] = {[X] = 1, [Y] = node.grid->stride, [Z] = node.grid->pitch};
    const int row = node.index[d];
    const int *column = A->column + row * A->width;
    const double *value = A->value + row * A->width;
    double sum = 0;
    for (int entry = 0; entry < A->count[row]; entry++)
        sum += value[entry] * u[node.at + (column[entry] - row) * gap[d]];
    return sum;
}

static const Operator *first_derivative(Solver *s, int d, bool weak) {
    const Grid *g = &s->grid;
    const Axis *axis = &g->axis[d];
    Operator *A = pool_take(&s->pool, 1, sizeof *A);
    *A = operator_take(&s->pool, axis->nodes, 2 * g->P + 1);
    for (int e = 0; e < axis->elements; e++)
        for (int a = 0; a <= g->P; a++)
            for (int b = 0; b <= g->P; b++) {
                const int row = (e * g->P + a) % axis->nodes;
                const double integral = weak ? -g->w[b] * g->D[b][a] : g->w[a] * g->D[a][b];
                operator_add(A, row, (e * g->P + b) % axis->nodes, integral / axis->mass[row]);
            }
    return A;
}

const Operator *gradient_along(Solver *s, int d) {
    return first_derivative(s, d, false);
}

const Operator *divergence_along(Solver *s, int d) {
    return first_derivative(s, d, true);
}

void add_derivative(const Grid *g, const Operator *A, int d, double scale, const Field *u,
                    Field *sum) {
    for (Node node = first_node(g); node.exists; next_node(&node))
        sum[node.at] += scale * naive_apply(A, d, u, node);
}

Vector *element_terms(Solver *s) {
    const Grid *g = &s->grid;
    Vector *C = new_vector(s);
    integrate_elements(s);
    for (int c = X; c <= Z; c++)
        for (int j = 0; j < g->ny; j++)
            elements_assemble(&s->elements, c, j, vector_plane(g, C, c, j));
    return C;
}
