/* The tuned convection against its naive twin, in what sem3d does not have: stretched meshes, all
 * orders, the skew form and the frame. tests/library/box.c has C_ψ at all orders. The twin is slow,
 * so high orders get few elements. */
#include "tests/support/twin.h"

static void check_stretched(Case setup) {
    setup.mesh.stretch = 0.9;
    check_against_twin(setup);
}

TEST(convection_matches_its_twin) {
    check_stretched(model_case("enwm", 3, 3, 7, 2)); /* several batches, the last one not full */
    for (int P = 3; P <= ENWM_MAX_ORDER; P++)
        check_stretched(P <= 5 ? plain_case(3, 3, 3, P) : plain_case(1, 1, 1, P));
}

TEST(skew_form_and_frame_match_the_twin) {
    for (int P = 2; P <= 5; P++) {
        const Case skew = with_flag(model_case("enwm", 2, 3, 1, P), "--convection=skew");
        check_stretched(skew);
        check_stretched(with_flag(skew, "--frame=0.9"));
        check_stretched(with_flag(model_case("enwm", 2, 3, 1, P), "--frame=-0.4"));
    }
}

/* (u, C) for random fluctuations that do not cross the walls. */
static double energy_made(Case setup) {
    setup.mesh.stretch = 0.9;
    Solver *s = create(setup);
    const Grid *g = &s->grid;
    for (int c = X; c <= Z; c++)
        randomise(g, velocity(s, c));
    for (int j = 0; j < g->ny; j++)
        for (int c = X; c <= Z; c++)
            plane_shift(g, plane_of(g, velocity(s, c), j),
                        -plane_mean(g, plane_of(g, velocity(s, c), j)));
    for (Side side = LOWER; side < SIDES; side++)
        plane_fill(g, plane_of(g, velocity(s, Y), from_wall(g, side, 0)), 0);
    solver_refresh(s);
    const Vector *C = element_terms(s);
    double energy = 0;
    for (Node node = first_node(g); node.exists; next_node(&node))
        for (int c = X; c <= Z; c++)
            energy += node.volume * velocity(s, c)[node.at] * field_of(g, C, c)[node.at];
    solver_free(s);
    return energy;
}

TEST(only_the_skew_form_makes_no_energy) {
    for (int P = 2; P <= 7; P++) {
        const Case advective = plain_case(2, 2, 1, P);
        const Case skew = with_flag(advective, "--convection=skew");
        NEAR(energy_made(skew), 0, 1e-14);
        NEAR(energy_made(with_flag(skew, "--frame=0.9")), 0, 1e-14);
        CHECK(fabs(energy_made(advective)) > 1e-5);
    }
}
