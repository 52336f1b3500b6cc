/* The grid and its 1D operators. */
#include "tests/support/nodes.h"

TEST(operators_are_exact_on_polynomials) {
    for (int P = 2; P <= ENWM_MAX_ORDER; P++) {
        Case setup = plain_case(1, 5, 1, P);
        setup.mesh.stretch = 1.2;
        Solver *s = create(setup);
        const Axis *y = &s->grid.axis[Y];
        double u[MAX_NODES];
        for (int j = 0; j < y->nodes; j++)
            u[j] = pow(y->at[j] / 2, P);
        NEAR(profile_mean(&s->grid, u), 1.0 / (P + 1), 1e-14);
        for (int j = 1; j < y->nodes - 1; j++) {
            NEAR(operator_dot(gradient_along(s, Y), j, u, 1), P / 2.0 * pow(y->at[j] / 2, P - 1),
                 1e-11);
            NEAR(operator_dot(divergence_along(s, Y), j, u, 1), P / 2.0 * pow(y->at[j] / 2, P - 1),
                 1e-11);
            NEAR(operator_dot(&y->stiffness, j, u, 1),
                 -P * (P - 1) / 4.0 * pow(y->at[j] / 2, P - 2), 1e-8);
        }
        solver_free(s);
    }
}

/* The meshes have every width of strip, and every remainder in a transpose. */
TEST(plane_operators_match_their_twin) {
    for (int N = 1; N <= 29; N += 2) {
        Solver *s = create(plain_case(N, 1, 30 - N, 3));
        const Grid *g = &s->grid;
        Field *u = new_field(s);
        Field *out = new_field(s);
        randomise(g, u);
        for (int d = X; d <= Z; d++) {
            const Operator *A = gradient_along(s, d);
            for (int j = 0; j < g->ny; j++)
                field_apply(g, d, A, u, j, plane_of(g, out, j), &s->equations.room);
            for (Node node = first_node(g); node.exists; next_node(&node))
                NEAR(out[node.at], naive_apply(A, d, u, node), 1e-12);

            for (int j = 0; j < g->ny; j++)
                field_apply(g, d, &g->axis[d].slope, u, j, plane_of(g, out, j), &s->equations.room);
            for (Node node = first_node(g); node.exists; next_node(&node))
                NEAR(out[node.at], naive_apply(A, d, u, node), 1e-11);

            for (int j = 0; j < g->ny; j++) {
                Plane *slope = workspace_mine(&s->equations.derivative);
                field_apply(g, d, &g->axis[d].slope, u, j, slope, &s->equations.room);
                plane_add(g, plane_of(g, out, j), 2, slope);
            }
            for (Node node = first_node(g); node.exists; next_node(&node))
                NEAR(out[node.at], 3 * naive_apply(A, d, u, node), 1e-11);
        }
        solver_free(s);
    }
}
