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

/* AddressSanitizer would otherwise end the tests at an allocation that fails. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
const char *__asan_default_options(void);
const char *__asan_default_options(void) {
    return "allocator_may_return_null=1";
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static bool can_take(Pool *pool, ptrdiff_t bytes) {
    if (setjmp(pool->out_of_memory))
        return false;
    pool_take(pool, bytes, 1);
    return true;
}

TEST(piece_that_cannot_be_had_jumps_back) {
    Pool pool = {.newest = NULL};
    CHECK(can_take(&pool, 100));
    CHECK(!can_take(&pool, PTRDIFF_MAX));
    CHECK(pool.bytes == 100);
    pool_free(&pool);
}
