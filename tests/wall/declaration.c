/* A model that is declared wrongly is refused, with the mistake. */
#include "tests/support/cases.h"

static bool refused(WallModel model, const char *words) {
    const char *fault = wall_model_fault(&model);
    return fault && strstr(fault, words);
}

TEST(missing_functions_are_named) {
    for (int index = 0; wall_model(index); index++)
        CHECK(!wall_model_fault(wall_model(index)));
    WallModel model = SSWM_MODEL;
    model.stress = NULL;
    CHECK(refused(model, ".stress for SLIPPING_WALL"));
    model = BALANCED_MODEL;
    model.commit = NULL;
    CHECK(refused(model, ".commit"));
    model = PAPER_MODEL;
    model.kind = PLAIN_WALL;
    CHECK(refused(model, "its .kind"));
    model.psi = NULL;
    CHECK(refused(model, "does nothing"));
    model = PAPER_MODEL;
    model.prepare = NULL;
    CHECK(refused(model, ".prepare"));
    model = BALANCED_MODEL;
    model.planes = 1;
    CHECK(refused(model, "drop .planes"));
    model = BALANCED_MODEL;
    model.state_size = 0;
    CHECK(refused(model, ".state_size"));
}
