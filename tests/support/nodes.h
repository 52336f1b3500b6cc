/* A solver's fields, one node at a time:
 *
 *     for (Node node = first_node(g); node.exists; next_node(&node))
 *         velocity(s, X)[node.at] = sin(node.x[Z]);
 */
#pragma once

#include "tests/support/cases.h"

typedef struct {
    const Grid *grid;
    bool exists; /* false after the last one */
    int index[3];
    ptrdiff_t at; /* in a field */
    int in_plane;
    double x[3];
    double volume; /* its share of the channel's */
    Side side;     /* the nearer wall */
    int row;       /* its plane, counted from that wall */
} Node;

Node node_at(const Grid *g, int i, int j, int k);
Node first_node(const Grid *g);
void next_node(Node *node);

/* One component of the newest nodal velocity. */
Field *velocity(const Solver *s, int c);

/* These live as long as the solver. New ones are zero. */
Field *new_field(Solver *s);
Vector *new_vector(Solver *s);
Field *copy_of(Solver *s, const Field *field);

void randomise(const Grid *g, Field *field);

/* The naive twin of the sparse kernels: A u at one node, along direction d. */
double naive_apply(const Operator *A, int d, const Field *u, Node node);

/* The assembled first derivatives along d, which the solver never forms: M⁻¹ (φ, u′), and the weak
 * −M⁻¹ (φ′, u). */
const Operator *gradient_along(Solver *s, int d);
const Operator *divergence_along(Solver *s, int d);

/* sum += scale · A u, by that twin. */
void add_derivative(const Grid *g, const Operator *A, int d, double scale, const Field *u,
                    Field *sum);

/* The explicit term C of the present velocity, by the solver's own kernels. */
Vector *element_terms(Solver *s);
