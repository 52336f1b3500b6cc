/* The memory of a solver. */
#include "tests/support/cases.h"

/* Each takes from 10 to 60 MB: cubes of low and high order, a flat box, a long one and a tall one.
 */
TEST(estimate_is_near_the_memory_taken) {
    static const struct {
        int NX, NY, NZ, order;
    } MESHES[] = {{20, 20, 20, 2}, {10, 10, 10, 5}, {4, 4, 4, 12},
                  {24, 3, 24, 3},  {128, 3, 1, 4},  {3, 200, 3, 5}};
    for (int model = 0; wall_model(model); model++)
        for (size_t k = 0; k < sizeof MESHES / sizeof *MESHES; k++) {
            Case setup = model_case(wall_model(model)->name, MESHES[k].NX, MESHES[k].NY,
                                    MESHES[k].NZ, MESHES[k].order);
            setup.filter = k % 2 ? 0.05 : 0;
            Solver *s = create(setup);
            NEAR(solver_bytes(&setup) / (double)s->pool.bytes, 1, 0.2);
            solver_free(s);
        }
}
