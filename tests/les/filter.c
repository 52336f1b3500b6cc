/* The modal filter. */
#include "tests/support/nodes.h"

/* Takes the same step with the filter and without, for every wall model and several orders. */
static void after_filtering(void (*check)(const Solver *s, const MeanFlow *before)) {
    for (int P = 2; P <= 6; P += 2)
        for (int model = 0; wall_model(model); model++) {
            Case setup = turbulent_case(wall_model(model)->name);
            setup.mesh.order = P;
            setup.filter = 0.3;
            Solver *s = started(setup, 2);
            Solver *unfiltered = started(setup, 2);
            unfiltered->setup.filter = 0;
            CHECK(solver_step(s) == STEP_OK && solver_step(unfiltered) == STEP_OK);
            check(s, &unfiltered->mean);
            solver_free(unfiltered);
            solver_free(s);
        }
}

static void bulk_is_kept(const Solver *s, const MeanFlow *before) {
    NEAR(s->mean.bulk, before->bulk, 1e-14);
}

TEST(filter_keeps_the_bulk) {
    after_filtering(bulk_is_kept);
}

static void cross_flow_is_damped(const Solver *s, const MeanFlow *before) {
    CHECK(profile_mean(&s->grid, s->mean.cross_flow) < profile_mean(&s->grid, before->cross_flow));
}

TEST(filter_damps_the_cross_flow) {
    after_filtering(cross_flow_is_damped);
}

static void law_is_kept(const Solver *s, const MeanFlow *before) {
    if (model_has_psi(s->wall[LOWER].model))
        for (int j = 0; j < s->grid.ny; j++)
            NEAR(s->mean.U[j], before->U[j], 1e-14);
}

TEST(filter_keeps_the_law) {
    after_filtering(law_is_kept);
}

static void walls_are_kept(const Solver *s, const MeanFlow *before) {
    (void)before;
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        for (int c = X; c <= Z; c++)
            if (node.row == 0 && (c == Y || !wall_slips(&s->wall[node.side])))
                CHECK(velocity(s, c)[node.at] == 0);
}

TEST(filter_keeps_the_walls) {
    after_filtering(walls_are_kept);
}

/* L₀, L₁, and then L_k − L_{k−2}. */
static double mode_at(int k, double xi) {
    return enwm_legendre(k, xi) - (k > 1 ? enwm_legendre(k - 2, xi) : 0);
}

/* At P = 7 the cutoff leaves three damped modes, with the weights W/9, 4W/9 and W. */
TEST(filter_damps_each_mode_by_its_weight) {
    enum { P = 7 };
    const double kept[P + 1] = {1, 1, 1, 1, 1, 0.99, 0.96, 0.91};
    Case setup = plain_case(1, 1, 1, P);
    setup.filter = 0.09;
    Solver *s = create(setup);
    for (int k = 0; k <= P; k++) {
        double mode[P + 1];
        for (int a = 0; a <= P; a++)
            mode[a] = mode_at(k, s->grid.xi[a]);
        for (int a = 0; a <= P; a++)
            NEAR(operator_dot(&s->filter.along[Y], a, mode, 1), kept[k] * mode[a], 1e-14);
    }
    solver_free(s);
}
