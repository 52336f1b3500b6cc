#include "io/settings.h"

#include "les/solver.h"

_Static_assert(sizeof(Forcing) == sizeof(int), "a CHOICE is stored as an int");

/* ---- The table ---- */

static const char *model_name(int index) {
    return wall_model(index) ? wall_model(index)->name : NULL;
}

static const char *form_name(int index) {
    return either(index, "advective", "skew");
}

static const char *step_rule_name(int index) {
    return either(index, "rms", "peak");
}

static const char *forcing_name(int index) {
    return either(index, "flow-rate", "gradient");
}

static const char *init_name(int index) {
    return either(index, "turbulent", "laminar");
}

#define LATEST 1e12 /* time */
#define SHORTEST_STEP 1e-12

/* A row begins: name, placeholder, kind, member, default, least, most. Its lifetime is WHOLE_RUN
 * and its topic RUN_TOPIC, unless it says otherwise. A wall model may have defaults of its own. */
#define AT(member) offsetof(Settings, member)
/* clang-format off */
const Option OPTIONS[] = {
    {"model", "M", CHOICE, AT(setup.wall.model), "balanced", .choice = model_name,
     .heading = "Everyday flags",
     .help = "wall model: "},
    {"re-tau", "R", REAL, AT(setup.re_tau), "543", LEAST_RE_TAU, MOST_RE_TAU,
     .help = "target friction Reynolds number, which sets the viscosity"},
    {"elements", "N", TRIPLE, AT(setup.mesh.elements), "10", 1, MAX_ELEMENTS,
     .help = "elements in each direction, or NX,NY,NZ"},
    {"order", "P", INTEGER, AT(setup.mesh.order), "5", 2, ENWM_MAX_ORDER,
     .help = "polynomial order, 2 to 12"},
    {"end-time", "T", REAL, AT(end_time), "250", 0, LATEST, .lifetime = UNTIL_CHANGED,
     .help = "stop at this time"},
    {"out", "DIR", TEXT, AT(out), "out", .lifetime = ONE_CALL, .topic = OUTPUT_TOPIC,
     .help = "folder for the results"},
    {"overwrite", "", FLAG, AT(overwrite), .lifetime = ONE_CALL, .topic = OUTPUT_TOPIC,
     .help = "replace a run in that folder"},
    {"resume", "DIR", TEXT, AT(resume), .lifetime = ONE_CALL,
     .help = "continue the run in this folder"},
    {"reference", "FILE", TEXTS, AT(reference), .lifetime = UNTIL_CHANGED, .topic = OUTPUT_TOPIC,
     .help = "a DNS table to compare with; give it once for each file"},
    {"vtk", "", FLAG, AT(vtk), .lifetime = UNTIL_CHANGED,
     .help = "write the final field for ParaView"},

    {"nu", "NU", REAL, AT(setup.nu), NULL, 1e-10, 1e7,
     .heading = "The flow and the box",
     .help = "the viscosity, in place of --re-tau"},
    {"lx", "L", LENGTH, AT(setup.mesh.lx), "2pi", 1e-3, 1e4,
     .help = "streamwise period"},
    {"lz", "L", LENGTH, AT(setup.mesh.lz), "pi", 1e-3, 1e4,
     .help = "spanwise period"},
    {"stretch", "S", REAL, AT(setup.mesh.stretch), "0", 0, 5,
     .help = "tanh clustering of the elements towards the walls"},
    {"roughness", "K", REAL, AT(setup.wall.roughness), "0", 0, 1,
     .help = "sand-grain height of both walls, in half-heights"},
    {"wall-speed", "W", REAL, AT(setup.wall.upper_speed), "0", -10, 10,
     .help = "speed of the upper wall along x; 2 gives Couette flow"},

    {"forcing", "F", CHOICE, AT(setup.forcing), "flow-rate", .choice = forcing_name,
     .heading = "The forcing",
     .help = "what is held constant: "},
    {"force", "F", REAL, AT(setup.force), NULL, -1e6, 1e6,
     .help = "a constant force along x, in place of --forcing"},
    {"pulse", "A", REAL, AT(setup.pulse), "0", 0, 1e4,
     .help = "the flow rate or the force is multiplied by 1 + A sin(2 pi t / T)"},
    {"pulse-period", "T", REAL, AT(setup.pulse_period), "0", 0, LATEST,
     .help = "the period of that pulsation"},
    {"span-force", "G", REAL, AT(setup.span_force), "0", -1e6, 1e6,
     .help = "a uniform force along z"},
    {"span-start", "T", REAL, AT(setup.span_start), "0", 0, LATEST,
     .help = "time at which that force starts"},

    {"law", "L", CHOICE, AT(setup.wall.law), "reichardt", .choice = law_name,
     .heading = "The wall model",
     .help = "law of the wall: "},
    {"quadrature", "Q", CHOICE, AT(setup.wall.quadrature), "paper", .choice = rule_name,
     .help = "rule of the enrichment integrals: "},
    {"projection", "P", CHOICE, AT(setup.wall.projection), "momentum", .choice = projection_name,
     .help = "what a refit of enwm keeps: ", .older = "l2"},
    {"sensor", "H", REAL, AT(setup.wall.sensor), "0", 0, 1e12,
     .help = "psi is off where the wall element is less than this many wall units high"},
    {"wall-start", "T", REAL, AT(setup.wall.start), "50", 0, LATEST, .topic = START_TOPIC,
     .help = "time at which the wall model and the filter start"},
    {"wall-window", "T", REAL, AT(setup.wall.window), "50", 0, LATEST,
     .help = "time over which enwm averages the velocity for each refit"},

    {"sgs", "S", CHOICE, AT(setup.subgrid.model), "none", .choice = subgrid_name,
     .heading = "Dissipation",
     .help = "subgrid model: "},
    {"sgs-constant", "C", REAL, AT(setup.subgrid.constant), "0.08", 0, 10,
     .help = "its constant outside the wall elements"},
    {"sgs-wall-share", "S", REAL, AT(setup.subgrid.wall_share), "0.1", 0, 10,
     .help = "the share of that constant in the wall elements"},
    {"filter", "W", REAL, AT(setup.filter), "0", 0, 1,
     .help = "weight of the modal filter"},
    {"convection", "F", CHOICE, AT(setup.form), "advective", .choice = form_name,
     .help = "form of the convective term: "},

    {"cfl", "C", REAL, AT(setup.cfl), NULL, 1e-4, 100,
     .heading = "The time step",
     .help = "CFL number that the step adapts to; by default 0.05, 0.25, 0.55 for --bdf 1, 2, 3"},
    {"dt", "DT", REAL, AT(setup.dt), NULL, SHORTEST_STEP, 1e6,
     .help = "a fixed step, in place of --cfl"},
    {"bdf", "K", INTEGER, AT(setup.bdf), "3", 1, ENWM_MAX_BDF,
     .help = "order in time, 1 to 3"},
    {"step-rule", "R", CHOICE, AT(setup.step_rule), "rms", .choice = step_rule_name,
     .help = "the velocity that the CFL number is made from: "},
    {"frame", "C", REAL, AT(setup.frame), "0", -1e16, 1e16,
     .help = "speed at which the grid moves along x"},

    {"init", "I", CHOICE, AT(setup.init), "turbulent", .choice = init_name,
     .heading = "The start and the end",
     .help = "initial field: "},
    {"seed", "K", INTEGER, AT(setup.seed), "1", 0, 2147483647,
     .help = "seed of the initial noise"},
    {"start-from", "DIR", TEXT, AT(start_from), .topic = START_TOPIC,
     .help = "start from the last field of the run in this folder"},
    {"stats-start", "T", REAL, AT(setup.stats_start), "100", 0, LATEST, .topic = START_TOPIC,
     .help = "time at which the statistics start"},
    {"steps", "K", INTEGER, AT(steps), NULL, 0, MAX_STEPS, .lifetime = UNTIL_CHANGED,
     .lapses_with = "end-time", /* or the old limit would stop the run at once */
     .help = "stop at this step, if it comes before --end-time"},
    {"max-minutes", "M", REAL, AT(max_minutes), NULL, 0, 1e9, .lifetime = ONE_CALL,
     .help = "write a checkpoint and stop after this much wall time"},

    {"columns", "LIST", TEXTS, AT(columns), .qualifies = AT(reference), .lifetime = UNTIL_CHANGED,
     .lapses_with = "reference", .topic = OUTPUT_TOPIC,
     .heading = "Further input and output",
     .help = "names the columns of the --reference before it, such as y+,U+,-,urms+"},
    {"nek", "", FLAG, AT(nek), .lifetime = UNTIL_CHANGED,
     .help = "write the final field for Nek5000"},
    {"compare", "DIR", TEXTS, AT(compare), .lifetime = NO_RUN, .topic = OUTPUT_TOPIC,
     .help = "run nothing, and draw these runs together; give it once for each"},
    {"snapshot-every", "T", REAL, AT(snapshot_every), "0", 0, LATEST, .lifetime = UNTIL_CHANGED,
     .help = "write the field every T time units, in those formats or else for ParaView; 0: never"},
    {"quiet", "", FLAG, AT(quiet), .lifetime = ONE_CALL, .topic = OUTPUT_TOPIC,
     .help = "print no progress"},
    {"help", "", FLAG, AT(help), .lifetime = NO_RUN,
     .help = "print this list"},
    {"version", "", FLAG, AT(version), .lifetime = NO_RUN,
     .help = "print the version"},
    {0},
};
/* clang-format on */
_Static_assert(sizeof OPTIONS / sizeof OPTIONS[0] <= MAX_OPTIONS, "an OptionSet is too small");

bool is_given(const Settings *settings, const char *name) {
    return settings->given & option_bit(OPTIONS, option_named(OPTIONS, name));
}

Settings settings_parse(const char *const *argv) {
    Settings settings = {
        .setup.force = NAN, .steps = -1, .max_minutes = HUGE_VAL, .program = "channel"};
    settings.given = options_parse(OPTIONS, &settings, argv);
    return settings;
}

Settings settings_parse_stored(const char *const *argv) {
    Settings settings = settings_parse(argv);
    for (const Option *option = OPTIONS; option->name; option++)
        if (option->older && !is_given(&settings, option->name))
            option_parse(option, &settings, option->older);
    return settings;
}

ChannelFlow flow_of_case(const Case *setup) {
    ChannelFlow flow = flow_unknown();
    flow.nu = setup->nu;
    flow.re_tau = setup->re_tau;
    flow.wall_speed = setup->wall.upper_speed;
    flow.roughness = setup->wall.roughness;
    flow.bulk = 1;
    flow.pulse = setup->pulse;
    flow.pulse_period = setup->pulse_period;
    flow.span_force = setup->span_force;
    if (setup->forcing == GRADIENT)
        flow_hold_force(&flow, setup->force);
    return flow;
}

/* ---- A new run ---- */

/* The remedy for --roughness with a model that has none: the models that also suit the forcing. */
static const char *advice_on_roughness(const Case *setup) {
    if (setup->pulse != 0 && setup->span_force != 0)
        return "Drop --roughness, or use --model sswm, which cannot follow a fast --pulse";
    if (setup->pulse != 0)
        return "Drop --roughness, or use --model balanced or sswm, which cannot follow a fast --pulse";
    return setup->span_force != 0 ? "Use --model sswm" : "Use --model balanced or sswm";
}

/* In bytes, or infinite where it is not known: POSIX lacks the name. */
static double physical_memory(void) {
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        return (double)pages * (double)sysconf(_SC_PAGESIZE);
#endif
    return HUGE_VAL;
}

static void check_model_and_mesh(const Case *setup) {
    const WallModel *model = wall_model(setup->wall.model);
    if (wall_model_fault(model))
        fail("the source of --model %s has a mistake: %s", model->name, wall_model_fault(model));
    const enwm_law *law = enwm_law_at(setup->wall.law);
    if (enwm_law_fault(law))
        fail("--law %s %s. Mend it in enwm.c, or choose another", law->name, enwm_law_fault(law));
    if (setup->wall.roughness > 0 && !model->takes_roughness)
        misuse("--model %s cannot take --roughness: its wall takes only the viscous stress, and a "
               "rough wall adds form drag. %s",
               model->name, advice_on_roughness(setup));
    if (setup->mesh.elements[Y] < model_least_layers(model))
        misuse("--model %s needs at least %d elements in y: raise --elements", model->name,
               model_least_layers(model));
    const double need = solver_bytes(setup);
    const double have = physical_memory();
    if (need > have)
        misuse("this mesh needs %.3g GB of memory, and there are %.3g GB: lower --elements or "
               "--order",
               need / 1e9, have / 1e9);
}

/* Order 3 in time is stable up to a CFL number of 0.63. Orders 1 and 2 amplify every convected
 * wave, and rely on the viscosity and the filter to damp it. */
double default_cfl(int bdf) {
    static const double BY_ORDER[ENWM_MAX_BDF] = {0.05, 0.25, 0.55};
    return BY_ORDER[bdf - 1];
}

static void apply_model_defaults(Settings *settings) {
    const WallSettings *wall = &settings->setup.wall;
    const WallModel *model = wall_model(wall->model);
    if (model->defaults)
        options_apply(OPTIONS, settings, model->defaults, settings->given);
    if (model->sliding_defaults && wall->upper_speed != 0)
        options_apply(OPTIONS, settings, model->sliding_defaults, settings->given);
}

Settings settings_of_model(const char *model, double wall_speed) {
    Settings settings = settings_parse((const char *const[]){NULL});
    for (int k = 0; wall_model(k); k++)
        if (strcmp(wall_model(k)->name, model) == 0)
            settings.setup.wall.model = k;
    settings.setup.wall.upper_speed = isnan(wall_speed) ? 0 : wall_speed;
    apply_model_defaults(&settings);
    settings.setup.wall.upper_speed = 0;
    return settings;
}

void settings_check_comparison(const Settings *settings) {
    for (const Option *option = OPTIONS; option->name; option++)
        if (is_given(settings, option->name) && option->topic != OUTPUT_TOPIC)
            misuse("--compare runs nothing, so --%s has no effect: drop one of them", option->name);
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
        setup->cfl = default_cfl(setup->bdf);
    if (!is_given(settings, "frame") && setup->frame != 0)
        setup->frame *= expected_bulk(setup);
    if (!is_given(settings, "step-rule") && setup->frame != 0)
        setup->step_rule = PEAK_RULE;
    if (!is_given(settings, "sensor") && setup->wall.roughness > 0)
        setup->wall.sensor = 0; /* the roughness acts only through ψ */
    choose_times(settings);
    check_model_and_mesh(setup);
    check_roughness(setup);
}

/* ---- A resumed run ---- */

static void refuse_contradiction(const Option *option, const Settings *settings,
                                 const Settings *stored) {
    const Text then = option_format(option, stored, 0);
    if (strcmp(option_format(option, settings, 0).text, then.text) != 0)
        misuse("--%s contradicts the checkpoint's %s: drop the flag, or start a new run",
               option->name, *then.text ? then.text : "none");
}

static void drop_lost_references(Settings *settings) {
    for (int k = 0; k < MAX_TEXTS && settings->reference[k]; k++)
        if (access(settings->reference[k], R_OK) != 0) {
            caution("cannot read %s now: give --reference again", settings->reference[k]);
            settings->reference[k] = settings->columns[k] = NULL;
        }
}

void settings_inherit(Settings *settings, const Settings *stored) {
    if (is_given(settings, "start-from"))
        misuse("--resume continues a run, and --start-from begins a new one: give one of them");
    for (const Option *option = OPTIONS; option->name; option++) {
        const bool given = is_given(settings, option->name);
        const bool lapsed = option->lapses_with && is_given(settings, option->lapses_with);
        if (given && option->lifetime == WHOLE_RUN)
            refuse_contradiction(option, settings, stored);
        if (!given && !lapsed && option_is_stored(option))
            option_copy(option, settings, stored);
    }
    if (!is_given(settings, "out"))
        settings->out = settings->resume;
    if (!is_given(settings, "reference"))
        drop_lost_references(settings);
    check_model_and_mesh(&settings->setup);
}
