/* The direct solves, by their residuals. */
#include "tests/support/nodes.h"

/* Every order, and counts of elements that are 1, even, odd and prime. */
static void on_many_meshes(void (*check)(Solver *s)) {
    static const struct {
        int NX, NY, NZ, order;
        double stretch;
    } MESHES[] = {{1, 1, 1, 2, 0},    {2, 3, 1, 2, 0.7}, {7, 2, 4, 3, 1.4},  {4, 5, 13, 4, 0},
                  {10, 3, 3, 5, 0.7}, {3, 1, 2, 6, 1.4}, {2, 4, 5, 7, 0},    {1, 2, 3, 8, 0.7},
                  {3, 2, 2, 9, 1.4},  {2, 2, 1, 10, 0},  {1, 3, 2, 11, 0.7}, {3, 2, 2, 12, 1.4}};
    for (size_t k = 0; k < sizeof MESHES / sizeof *MESHES; k++) {
        Case setup = plain_case(MESHES[k].NX, MESHES[k].NY, MESHES[k].NZ, MESHES[k].order);
        setup.mesh.stretch = MESHES[k].stretch;
        Solver *s = create(setup);
        check(s);
        solver_free(s);
    }
}

/* It has no mean, so that the problem is solvable at σ = 0. */
static const Field *random_right_side(Solver *s) {
    const Grid *g = &s->grid;
    Field *f = new_field(s);
    randomise(g, f);
    double mean = 0;
    for (Node node = first_node(g); node.exists; next_node(&node))
        mean += node.volume * f[node.at];
    for (int j = 0; j < g->ny; j++)
        plane_shift(g, plane_of(g, f, j), -mean);
    return f;
}

static Field *modes_of(Solver *s, const Field *f) {
    Field *modes = copy_of(s, f);
    for (int j = 0; j < s->grid.ny; j++)
        field_to_modes(&s->direct, modes, j);
    return modes;
}

static void check_mean_mode(Solver *s) {
    const Grid *g = &s->grid;
    const Field *f = random_right_side(s);
    const Field *modes = modes_of(s, f);
    for (int j = 0; j < g->ny; j++)
        NEAR(plane_of(g, modes, j)[MEAN_MODE], plane_mean(g, plane_of(g, f, j)), 1e-13);
}

TEST(first_mode_is_the_plane_mean) {
    on_many_meshes(check_mean_mode);
}

static void check_residual(Solver *s, Problem problem) {
    const Grid *g = &s->grid;
    const Field *f = random_right_side(s);
    Field *u = modes_of(s, f);
    direct_solve(&s->direct, problem, u, 1);
    direct_to_nodes(&s->direct, u, 1);
    for (Node node = first_node(g); node.exists; next_node(&node)) {
        double left_side = problem.sigma * u[node.at];
        for (int d = X; d <= Z; d++)
            left_side += naive_apply(&g->axis[d].stiffness, d, u, node);
        if (problem.walls == DIRICHLET && node.row == 0)
            CHECK(u[node.at] == 0);
        else
            NEAR(left_side, problem.scale * f[node.at], 1e-9);
    }
}

static void check_residuals(Solver *s) {
    check_residual(s, (Problem){.sigma = 0, .scale = -1, .walls = NEUMANN});
    check_residual(s, (Problem){.sigma = 3e5, .scale = 2, .walls = DIRICHLET});
    check_residual(s, (Problem){.sigma = 0.5, .scale = 2, .walls = DIRICHLET});
    check_residual(s, (Problem){.sigma = 40, .scale = 2, .walls = NEUMANN});
}

TEST(direct_solves_leave_no_residual) {
    on_many_meshes(check_residuals);
}
