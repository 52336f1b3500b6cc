#include "tests/support/cases.h"

#include "io/settings.h"

Case model_case(const char *model, int NX, int NY, int NZ, int order) {
    const Text elements = format("--elements=%d,%d,%d", NX, NY, NZ);
    const Text polynomials = format("--order=%d", order);
    const char *const flags[] = {
        "--model",
        model,
        elements.text,
        polynomials.text,
        "--nu=1e-3",
        "--forcing=gradient",
        "--cfl=0.5",
        "--wall-start=0",
        "--wall-window=1e9",
        "--stats-start=1e9",
        /* The choices that the tests rely on, whatever a model prefers: */
        "--law=reichardt",
        "--quadrature=paper",
        "--sgs=none",
        "--filter=0",
        "--frame=0",
        "--convection=advective",
        "--step-rule=rms",
        "--sensor=0",
        NULL,
    };
    Settings settings = settings_parse(flags);
    settings_complete(&settings);
    settings.setup.re_tau = 0; /* no driving force, which no flag can ask for */
    return settings.setup;
}

Case plain_case(int NX, int NY, int NZ, int order) {
    return model_case("poly", NX, NY, NZ, order);
}

Case turbulent_case(const char *model) {
    Case setup = model_case(model, 3, 5, 2, 4);
    setup.nu = 1e-4;
    setup.re_tau = 543;
    setup.forcing = FLOW_RATE;
    setup.wall.quadrature = ENWM_RULE_GRADED;
    setup.mesh.stretch = 0.8;
    return setup;
}

Case with_flag(Case setup, const char *flag) {
    const char *const flags[] = {flag, NULL};
    const OptionSet no_exceptions = 0;
    Settings settings = {.setup = setup};
    options_apply(OPTIONS, &settings, flags, no_exceptions);
    return settings.setup;
}

void *needed(void *memory) {
    if (memory)
        return memory;
    puts("out of memory");
    exit(1);
}

Solver *create(Case setup) {
    return needed(solver_create(&setup));
}

Solver *started(Case setup, int steps) {
    Solver *s = create(setup);
    solver_start(s);
    for (int step = 0; step < steps; step++)
        CHECK(solver_step(s) == STEP_OK);
    return s;
}

void step_until(Solver *s, double time) {
    StepStatus status = STEP_OK;
    while (status == STEP_OK && !clock_has_reached(&s->clock, time))
        status = solver_step(s);
    CHECK(status == STEP_OK);
}

void prepare_walls(Solver *s) {
    walls_prepare(s->wall, &s->clock, s->velocity);
    mean_flow_measure(&s->mean, s->wall, s->velocity[0]);
}

void integrate_elements(Solver *s) {
    elements_integrate(&s->elements, s->velocity[0], s->mean.U, s->mean.W);
}

void start_walls_by_hand(Solver *s) {
    for (Side side = LOWER; side < SIDES; side++) {
        s->wall[side].started = true;
        if (s->wall[side].model == &PAPER_MODEL)
            *fits_of(&s->wall[side]) = 1;
    }
}

Planes friction_of(const Wall *wall) {
    return wall->planes[0];
}

double *fits_of(const Wall *wall) {
    CHECK(wall->model == &PAPER_MODEL);
    return wall->state;
}

double *u_tau_in(const Wall *wall) {
    CHECK(wall->model == &BALANCED_MODEL);
    return wall->state;
}

double latest(const Solver *s, Recorded column) {
    const History *history = &s->statistics.history;
    return history->record[history->steps - 1].of[column];
}

const Columns *written_profile(Solver *s) {
    static Run run;
    run.settings = settings_parse((const char *const[]){NULL});
    run.settings.setup = s->setup;
    run.solver = s;
    record_free(&run.record);
    run.record = record_of_run(&run);
    return &run.record.profile;
}
