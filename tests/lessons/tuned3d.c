#include "tests/lessons/tuned3d.h"
#include "tests/support/nodes.h"

static Solver *solver;

void tuned_start(const TunedCase *set, const double *u) {
    Case setup =
        model_case("enwm", set->elements[X], set->elements[Y], set->elements[Z], set->order);
    setup.mesh.lx = set->lx;
    setup.mesh.lz = set->lz;
    setup.nu = set->nu;
    setup.dt = set->dt;
    setup.forcing = FLOW_RATE;
    setup.wall.start = set->wall_start;
    setup.wall.window = set->wall_window;
    setup.wall.projection = ENWM_PROJECTION_L2;
    solver = create(setup);
    for (int c = X; c <= Z; c++)
        for (Node node = first_node(&solver->grid); node.exists; next_node(&node))
            velocity(solver, c)[node.at] = *u++;
    solver_refresh(solver);
}

TunedStep tuned_step(double *u) {
    CHECK(solver_step(solver) == STEP_OK);
    for (int c = X; c <= Z; c++)
        for (Node node = first_node(&solver->grid); node.exists; next_node(&node))
            *u++ = velocity(solver, c)[node.at];
    return (TunedStep){.force = solver->mean.force,
                       .wall_stress = latest(solver, TAU_WALL),
                       .fits = *fits_of(&solver->wall[LOWER])};
}

void tuned_end(void) {
    solver_free(solver);
}
