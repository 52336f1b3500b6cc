/* A field on another mesh, and in a larger box. */
#include "les/solver.h"
#include "tests/support/flows.h"

static const double U_TAU[SIDES] = {0.05, -0.03};

/* Each wall's law in its element, of height ½, and a straight line between the two. */
static double law_flow(int c, const double x[4]) {
    double at_wall[SIDES];
    const double distance = fmin(1 - fabs(x[Y] - 1), 0.5);
    for (Side side = LOWER; side < SIDES; side++) {
        double slope;
        at_wall[side] = U_TAU[side] * enwm_reichardt(distance * fabs(U_TAU[side]) / 1e-3, &slope);
    }
    const double share = fmax(0, fmin(x[Y] - 0.5, 1));
    return c == X ? (1 - share) * at_wall[LOWER] + share * at_wall[UPPER] : 0;
}

/* The largest error off the walls, after a transfer to that case. */
static double transfer_error(const Solver *old, Case setup, Exact *exact) {
    Solver *s = create(setup);
    CHECK(transfer_velocity(&s->pool, old->wall, old->velocity[0], &s->grid, s->velocity[0]));
    double error = 0;
    for (Node node = first_node(&s->grid); node.exists; next_node(&node)) {
        const double x[4] = {node.x[X], node.x[Y], node.x[Z], 0};
        for (int c = X; c <= Z && node.row > 0; c++)
            error = worst(error, velocity(s, c)[node.at] - exact(c, x));
    }
    solver_free(s);
    return error;
}

static void check_law_between_nodes(const char *model) {
    Solver *old = create(model_case(model, 2, 4, 1, 3));
    start_walls_by_hand(old);
    for (Side side = LOWER; side < SIDES; side++) {
        Wall *wall = &old->wall[side];
        if (wall_is_balanced(wall))
            *u_tau_in(wall) = U_TAU[side];
        else
            plane_fill(&old->grid, friction_of(wall).along[STREAMWISE], U_TAU[side]);
    }
    set_exact(old, law_flow);
    NEAR(transfer_error(old, with_flag(plain_case(1, 7, 2, 5), "--stretch=2"), law_flow), 0, 1e-13);
    solver_free(old);
}

TEST(transfer_includes_psi) {
    check_law_between_nodes("enwm");
    check_law_between_nodes("balanced");
}

TEST(transfer_interpolates_and_repeats_a_smooth_flow) {
    Solver *old = create(with_flag(plain_case(3, 3, 3, 10), "--stretch=0.5"));
    set_exact(old, smooth_flow);
    const Case other = with_flag(plain_case(5, 4, 2, 3), "--stretch=1.5");
    NEAR(transfer_error(old, other, smooth_flow), 0, 1e-8);
    NEAR(transfer_error(old, with_flag(with_flag(other, "--lx=6pi"), "--lz=2pi"), smooth_flow), 0,
         1e-8);
    solver_free(old);
}

/* The largest change to the old field, on a mesh of that many copies of the old one. */
static double change_in_copies(const Solver *old, int along_x, int along_z, double *unlikeness) {
    Case setup = old->setup;
    setup.mesh.elements[X] *= along_x;
    setup.mesh.lx *= along_x;
    setup.mesh.elements[Z] *= along_z;
    setup.mesh.lz *= along_z;
    Solver *s = create(setup);
    CHECK(solver_start_from(s, old));
    NEAR(s->mean.bulk, 1, 1e-13);
    double change = 0;
    *unlikeness = 0;
    for (Node node = first_node(&s->grid); node.exists; next_node(&node)) {
        const int i = node.index[X] % old->grid.nx;
        const int k = node.index[Z] % old->grid.nz;
        const Node source = node_at(&old->grid, i, node.index[Y], k);
        const Node first_copy = node_at(&s->grid, i, node.index[Y], k);
        for (int c = X; c <= Z; c++) {
            const double u = velocity(s, c)[node.at];
            change = worst(change, u - velocity(old, c)[source.at]);
            *unlikeness = worst(*unlikeness, u - velocity(s, c)[first_copy.at]);
        }
    }
    solver_free(s);
    return change;
}

TEST(noise_tells_the_copies_apart) {
    Solver *old = started(turbulent_case("poly"), 2);
    double unlikeness;
    NEAR(change_in_copies(old, 1, 1, &unlikeness), 0, 1e-13);
    CHECK(change_in_copies(old, 2, 1, &unlikeness) < 0.2);
    CHECK(unlikeness > 1e-3);
    CHECK(change_in_copies(old, 1, 3, &unlikeness) < 0.2);
    CHECK(unlikeness > 1e-3);
    solver_free(old);
}
