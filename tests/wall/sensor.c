/* The sensor at 30 wall units: ψ goes off below 30, and on again above 37.5. */
#include "tests/support/nodes.h"

enum { MOMENTS = 8 };
static const struct {
    double h_plus;
    bool is_on;
} STORY[MOMENTS] = {{100, true},   {30.1, true}, {29.9, false}, {30.1, false},
                    {37.4, false}, {37.6, true}, {31, true},    {5, false}};

static double u_tau_of(const Solver *s, double h_plus) {
    return h_plus * s->setup.nu / s->grid.axis[Y].size[0];
}

/* In so small a box, the nodes along the wall are closer than the wall element is high. */
static Case sensed_case(const char *model) {
    Case setup = with_flag(turbulent_case(model), "--sensor=30");
    setup.mesh.lx = setup.mesh.lz = 1;
    return setup;
}

/* In such short steps the forces move the bulk velocity by far less than a bubble holds. */
static void check_whole_wall(const char *model) {
    Case setup = sensed_case(model);
    setup.wall.upper_speed = 0.1; /* each wall is then judged by itself */
    setup.forcing = GRADIENT;
    setup.dt = 1e-7;
    Solver *s = started(setup, 0);
    const double bulk = s->mean.bulk;
    for (int moment = 0; moment < MOMENTS; moment++)
        for (int step = 0; step <= LEVELS; step++) {
            s->wall[LOWER].balance.mean_friction = pow(u_tau_of(s, 100), 2);
            s->wall[UPPER].balance.mean_friction = pow(u_tau_of(s, STORY[moment].h_plus), 2);
            CHECK(solver_step(s) == STEP_OK);
            CHECK(latest(s, ENRICHED_LOWER) == 1);
            CHECK(latest(s, ENRICHED_UPPER) == (STORY[moment].is_on ? 1 : 0));
            CHECK((fabs(s->wall[UPPER].enrichment.momentum.along[STREAMWISE]) > 1e-4) ==
                  STORY[moment].is_on);
            NEAR(latest(s, BULK), bulk, 1e-7);
        }
    solver_free(s);
}

TEST(sensor_switches_a_whole_balanced_wall) {
    check_whole_wall("balanced");
    check_whole_wall("unsteady");
}

/* Each wall node is at a moment of its own, and starts at the first. */
static int moment_at(Node node, int fit) {
    const int pace = 1 + (node.index[X] + node.index[Z] + (int)node.side) % 3;
    return fit / pace;
}

TEST(sensor_switches_enwm_node_by_node) {
    Case setup = sensed_case("enwm");
    setup.wall.window = 0;
    Solver *s = started(setup, 0);
    const Grid *g = &s->grid;
    for (int fit = 0; fit < MOMENTS; fit++) {
        for (Node node = first_node(g); node.exists; next_node(&node))
            if (node.row == g->P) {
                const double h_plus = STORY[moment_at(node, fit)].h_plus;
                double slope;
                velocity(s, X)[node.at] = u_tau_of(s, h_plus) * enwm_reichardt(h_plus, &slope);
                velocity(s, Z)[node.at] = 0;
            }
        solver_refresh(s);
        const double bulk = s->mean.bulk;
        prepare_walls(s);
        NEAR(s->mean.bulk, bulk, 1e-14);

        double covered[SIDES] = {0};
        for (Node node = first_node(g); node.exists; next_node(&node))
            if (node.row == 0) {
                const int moment = moment_at(node, fit);
                const double u_tau = STORY[moment].is_on ? u_tau_of(s, STORY[moment].h_plus) : 0;
                NEAR(friction_of(&s->wall[node.side]).along[STREAMWISE][node.in_plane], u_tau,
                     1e-14);
                covered[node.side] += STORY[moment].is_on ? g->weight[node.in_plane] : 0;
            }
        for (Side side = LOWER; side < SIDES; side++)
            NEAR(s->wall[side].enrichment.coverage, covered[side], 1e-14);
    }
    solver_free(s);
}
