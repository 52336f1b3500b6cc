/* The settings of a new run: the defaults that follow from its other flags, and their checks. */
#include "io/settings.h"

/* The largest safe CFL number for each order in time. Order 3 is stable up to 0.63. Orders 1 and 2
 * amplify every convected wave, and rely on the viscosity and the filter to damp it. */
static const double SAFE_CFL[ENWM_MAX_BDF + 1] = {[1] = 0.05, [2] = 0.25, [3] = 0.55};

static void apply_model_defaults(Settings *settings) {
    const WallSettings *wall = &settings->setup.wall;
    const WallModel *model = wall_model(wall->model);
    if (model->defaults)
        options_apply(OPTIONS, settings, model->defaults, settings->given);
    if (model->sliding_defaults && wall->upper_speed != 0)
        options_apply(OPTIONS, settings, model->sliding_defaults, settings->given);
}

static void complete_forcing(Settings *settings) {
    Case *setup = &settings->setup;
    const WallModel *model = wall_model(setup->wall.model);
    if (is_given(settings, "force") && is_given(settings, "forcing") && setup->forcing == FLOW_RATE)
        misuse("--force holds the force, and --forcing flow-rate the flow rate: give one of them");
    if (is_given(settings, "force"))
        setup->forcing = GRADIENT;
    if (setup->pulse != 0 && setup->pulse_period == 0)
        misuse("--pulse needs a period: give --pulse-period");
    if (setup->pulse != 0 && setup->pulse_period < STEPS_PER_PERIOD * SHORTEST_STEP)
        misuse(
            "--pulse-period is too short: a period takes %d steps, of %g or more. Give at least %g",
            STEPS_PER_PERIOD, SHORTEST_STEP, STEPS_PER_PERIOD * SHORTEST_STEP);
    if (setup->pulse != 0 && setup->dt > setup->pulse_period / STEPS_PER_PERIOD * 1.01)
        caution("--dt is too long for --pulse-period: lower it to %g",
                setup->pulse_period / STEPS_PER_PERIOD);
    if (setup->span_force != 0 && model->kind == BALANCED_PSI && !model->spanwise)
        misuse("--model %s has no spanwise stress, so it cannot take --span-force: use --model %s",
               model->name,
               setup->wall.roughness > 0 ? "sswm, which takes --roughness too" : "unsteady");
}

void warn_of_idle_flags(const Settings *settings) {
    const Case *setup = &settings->setup;
    const WallModel *model = wall_model(setup->wall.model);
    const bool models_the_wall = model->kind != PLAIN_WALL;
    const bool refits = model->kind == FITTED_PSI;
    const Text with_model = format("with --model %s", model->name);
    const struct {
        const char *flag;
        bool is_idle;
        const char *when;
    } FLAGS[] = {
        {"law", !models_the_wall, with_model.text},
        {"quadrature", !model_has_psi(model), with_model.text},
        {"projection", !refits, with_model.text},
        {"sensor", !model_has_psi(model), with_model.text},
        {"wall-window", !refits, with_model.text},
        {"wall-start", !models_the_wall && setup->filter == 0, "without a wall model or a filter"},
        {"sgs", setup->subgrid.model > 0 && setup->subgrid.constant == 0, "with --sgs-constant 0"},
        {"sgs-constant", setup->subgrid.model == 0, "with --sgs none"},
        {"sgs-wall-share", setup->subgrid.model == 0, "with --sgs none"},
        {"cfl", setup->dt > 0, "when --dt fixes the step"},
        {"step-rule", setup->dt > 0, "on the step when --dt fixes it"},
        {"stretch", setup->mesh.elements[Y] <= 2, "with fewer than three elements in y"},
        {"pulse-period", setup->pulse == 0, "without --pulse"},
        {"span-start", setup->span_force == 0, "without --span-force"},
        {"init", settings->start_from != NULL, "with --start-from"},
        {"seed", setup->init == LAMINAR && !settings->start_from, "with --init laminar"},
    };
    for (size_t k = 0; k < sizeof FLAGS / sizeof FLAGS[0]; k++)
        if (FLAGS[k].is_idle && is_given(settings, FLAGS[k].flag))
            caution("--%s has no effect %s: drop it", FLAGS[k].flag, FLAGS[k].when);
}

/* A wall model that knows only the law of the wall cannot follow an unsteady forcing. */
static void choose_model(Settings *settings) {
    Case *setup = &settings->setup;
    if (is_given(settings, "model"))
        return;
    if (is_given(settings, "projection") || is_given(settings, "wall-window"))
        misuse("--projection and --wall-window belong to the paper's model: add --model enwm");
    if (is_driven_unsteadily(setup) && setup->wall.roughness == 0)
        option_parse(option_named(OPTIONS, "model"), settings, UNSTEADY_MODEL.name);
}

/* The paper runs plain elements up to time 50. They last that long on its meshes, whose nodes lie
 * at most 3000 ν apart in the geometric mean. On coarser ones they may diverge from time 25 on. */
static bool outlasts_plain_start(const Case *setup) {
    const Mesh *mesh = &setup->mesh;
    const double elements = (double)mesh->elements[X] * mesh->elements[Y] * mesh->elements[Z];
    const double spacing = cbrt(2 * mesh->lx * mesh->lz / elements) / mesh->order;
    return spacing * fabs(expected_bulk(setup)) < 3000 * setup->nu;
}

/* The eddies of a flow that a weak force drives are slow, and need this multiple of the time. */
static double slowness(const Case *setup) {
    const double speed = fmax(fabs(expected_bulk(setup)), fabs(setup->wall.upper_speed) / 2);
    return setup->init == LAMINAR ? 1 : fmax(1, fmin(round(1 / speed), 10));
}

/* The default average begins once the last change has settled, and covers whole periods. */
static void choose_times(Settings *settings) {
    Case *setup = &settings->setup;
    const double early_start = 10;
    const double settling = 50 * slowness(setup);
    const double averaging = 150 * slowness(setup);
    if (!is_given(settings, "wall-start") && settings->start_from)
        setup->wall.start = 0; /* the turbulence is there already */
    if (!is_given(settings, "wall-start") && !outlasts_plain_start(setup))
        setup->wall.start = fmin(setup->wall.start, early_start);

    const double last_change =
        fmax(setup->wall.start, setup->span_force != 0 ? setup->span_start : 0);
    if (!is_given(settings, "stats-start"))
        setup->stats_start = fmin(fmax(2 * settling, last_change + settling), LATEST);
    if (!is_given(settings, "end-time"))
        settings->end_time = fmin(fmax(settings->end_time, setup->stats_start + averaging), LATEST);
    if (setup->pulse == 0)
        return;
    const double periods = (settings->end_time - setup->stats_start) / setup->pulse_period;
    const double round_off = 1e-9;
    if (!is_given(settings, "end-time"))
        settings->end_time =
            fmin(setup->stats_start + ceil(periods - round_off) * setup->pulse_period, LATEST);
    else if (!is_given(settings, "stats-start") && periods >= 1)
        setup->stats_start = settings->end_time - floor(periods + round_off) * setup->pulse_period;
}

/* The law of a rough wall holds only from ten roughness heights up. */
static bool takes_roughness(const Mesh *mesh, double roughness) {
    return 10 * roughness < wall_element_height(mesh) * (1 + 1e-9);
}

static void check_roughness(const Case *setup) {
    const int least = model_least_layers(wall_model(setup->wall.model));
    const double h = wall_element_height(&setup->mesh);
    Mesh coarser = setup->mesh;
    while (coarser.elements[Y] >= least && !takes_roughness(&coarser, setup->wall.roughness))
        coarser.elements[Y]--;
    if (coarser.elements[Y] == setup->mesh.elements[Y])
        return;
    const Text fewer = format("Give --elements %d,%d,%d, or lower", coarser.elements[X],
                              coarser.elements[Y], coarser.elements[Z]);
    misuse("the law of a rough wall holds only from ten times --roughness up, and the wall element "
           "ends at %.3g. %s --roughness to %.3g",
           h, coarser.elements[Y] >= least ? fewer.text : "Lower", 0.0995 * h);
}

void settings_complete(Settings *settings) {
    Case *setup = &settings->setup;
    choose_model(settings);
    apply_model_defaults(settings);
    if (is_given(settings, "nu") && is_given(settings, "re-tau"))
        misuse("--nu and --re-tau both set the viscosity: give one of them");
    if (is_given(settings, "nu"))
        setup->re_tau = re_tau_of(setup->nu);
    else
        setup->nu = viscosity_of(setup->re_tau);
    complete_forcing(settings);
    if (!is_given(settings, "cfl"))
        setup->cfl = SAFE_CFL[setup->bdf];
    if (!is_given(settings, "frame") && setup->frame != 0)
        setup->frame *=
            expected_bulk(setup); /* a model's default is a share of the bulk velocity */
    if (!is_given(settings, "step-rule") && setup->frame != 0)
        setup->step_rule = PEAK_RULE;
    if (!is_given(settings, "sensor") && setup->wall.roughness > 0)
        setup->wall.sensor = 0; /* the roughness acts only through ψ */
    choose_times(settings);
    check_model_and_mesh(setup);
    check_roughness(setup);
}
