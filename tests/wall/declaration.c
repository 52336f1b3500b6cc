/* A model that is declared wrongly is refused, with the mistake. */
#include "tests/support/cases.h"

typedef struct {
    double number;
    double numbers[3];
    Planes planes;
    double *pointer;
    int count;
} State;

static bool refused(WallModel model, const char *words) {
    const char *fault = wall_model_fault(&model);
    return fault && strstr(fault, words);
}

static WallModel with_members(size_t size, Member first, Member second) {
    WallModel model = PAPER_MODEL;
    memset(&model.state, 0, sizeof model.state);
    model.state.size = size;
    model.state.member[0] = first;
    model.state.member[1] = second;
    return model;
}

TEST(wrong_states_are_named) {
    const Member none = {0}, number = KEEP(number), numbers = KEEP(numbers);
    const Member planes = KEEP(planes), pointer = KEEP(pointer), count = KEEP(count);
    const WallModel sound = with_members(4 * sizeof(double), number, numbers);
    CHECK(!wall_model_fault(&sound));
    CHECK(number.kind == NUMBERS && numbers.kind == NUMBERS && planes.kind == PLANES);
    CHECK(refused(with_members(0, none, none), "every member"));
    CHECK(refused(with_members(sizeof(State), number, planes), "every member"));
    CHECK(refused(with_members(2 * sizeof(double), number, number), "twice"));
    CHECK(refused(with_members(2 * sizeof(double), number, pointer), "only doubles"));
    CHECK(refused(with_members(2 * sizeof(double), number, count), "only doubles"));
}

TEST(missing_functions_are_named) {
    for (int index = 0; wall_model(index); index++)
        CHECK(!wall_model_fault(wall_model(index)));
    WallModel model = SSWM_MODEL;
    model.stress = NULL;
    CHECK(refused(model, ".psi or .stress"));
    model = PAPER_MODEL;
    model.prepare = NULL;
    CHECK(refused(model, ".prepare"));
    model.balance = BALANCED_MODEL.balance;
    CHECK(refused(model, "all Planes"));
    model = BALANCED_MODEL;
    model.least_layers = 2;
    CHECK(refused(model, ".least_layers"));
}
