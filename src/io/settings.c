#include "io/settings.h"

#include "les/solver.h"

_Static_assert(sizeof(Forcing) == sizeof(int), "a CHOICE is stored as an int");

/* ---- The table ---- */

static const char *model_name(int index) {
    return wall_model(index) ? wall_model(index)->name : NULL;
}

/* A row begins: name, placeholder, kind, member, default, least, most. Its lifetime is WHOLE_RUN,
 * unless it says otherwise. A wall model may have defaults of its own, which replace these: the
 * default model has ten, in BALANCED_DEFAULTS. */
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
    {"out", "DIR", TEXT, AT(out), "out", .lifetime = ONE_CALL,
     .help = "folder for the results"},
    {"overwrite", "", FLAG, AT(overwrite), .lifetime = ONE_CALL,
     .help = "replace a run in that folder"},
    {"resume", "DIR", TEXT, AT(resume), .lifetime = ONE_CALL,
     .help = "continue the run in this folder"},
    {"reference", "FILE", TEXTS, AT(reference), .lifetime = UNTIL_CHANGED,
     .help = "a DNS table to compare with; give it once for each file"},
    {"vtk", "", FLAG, AT(vtk), .lifetime = UNTIL_CHANGED,
     .help = "write the final field for ParaView"},

    {"nu", "NU", REAL, AT(setup.nu), NULL, 1e-10, 1e7,
     .heading = "The flow and the box",
     .help = "the viscosity, in place of --re-tau"},
    {"lx", "L", REAL, AT(setup.mesh.lx), "2pi", 1e-3, 1e4,
     .help = "streamwise period"},
    {"lz", "L", REAL, AT(setup.mesh.lz), "pi", 1e-3, 1e4,
     .help = "spanwise period"},
    {"stretch", "S", REAL, AT(setup.mesh.stretch), "0", 0, 5,
     .help = "tanh clustering of the elements towards the walls"},
    {"roughness", "K", REAL, AT(setup.wall.roughness), "0", 0, 1,
     .help = "sand-grain height of both walls, in half-heights"},
    {"wall-speed", "W", REAL, AT(setup.wall.upper_speed), "0", -10, 10,
     .help = "speed of the upper wall along x; 2 gives Couette flow"},

    {"forcing", "F", CHOICE, AT(setup.forcing), "flow-rate", .either = {"flow-rate", "gradient"},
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
     .help = "psi is off where the wall element's height and node spacing are under this many wall units"},
    {"wall-start", "T", REAL, AT(setup.wall.start), "50", 0, LATEST,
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
    {"convection", "F", CHOICE, AT(setup.form), "advective", .either = {"advective", "skew"},
     .help = "form of the convective term: "},

    {"cfl", "C", REAL, AT(setup.cfl), NULL, 1e-4, 100,
     .heading = "The time step",
     .help = "CFL number that the step adapts to; by default 0.05, 0.25, 0.55 for --bdf 1, 2, 3"},
    {"dt", "DT", REAL, AT(setup.dt), NULL, SHORTEST_STEP, 1e6,
     .help = "a fixed step, in place of --cfl"},
    {"bdf", "K", INTEGER, AT(setup.bdf), "3", 1, ENWM_MAX_BDF,
     .help = "order in time, 1 to 3"},
    {"step-rule", "R", CHOICE, AT(setup.step_rule), "rms", .either = {"rms", "peak"},
     .help = "the velocity that the CFL number is made from: "},
    {"frame", "C", REAL, AT(setup.frame), "0", -1e16, 1e16,
     .help = "speed at which the grid moves along x"},

    {"init", "I", CHOICE, AT(setup.init), "turbulent", .either = {"turbulent", "laminar"},
     .heading = "The start and the end",
     .help = "initial field: "},
    {"seed", "K", INTEGER, AT(setup.seed), "1", 0, 2147483647,
     .help = "seed of the initial noise"},
    {"start-from", "DIR", TEXT, AT(start_from),
     .help = "start from the last field of the run in this folder"},
    {"stats-start", "T", REAL, AT(setup.stats_start), "100", 0, LATEST,
     .help = "time at which the statistics start"},
    {"steps", "K", INTEGER, AT(steps), NULL, 0, MAX_STEPS, .lifetime = UNTIL_CHANGED,
     .help = "stop at this step, if it comes before --end-time"},
    {"max-minutes", "M", REAL, AT(max_minutes), NULL, 0, 1e9, .lifetime = ONE_CALL,
     .help = "write a checkpoint and stop after this much wall time"},

    {"columns", "LIST", TEXTS, AT(columns), .qualifies = AT(reference), .lifetime = UNTIL_CHANGED,
     .heading = "Further input and output",
     .help = "names the columns of the --reference before it, such as y+,U+,-,urms+"},
    {"nek", "", FLAG, AT(nek), .lifetime = UNTIL_CHANGED,
     .help = "write the final field for Nek5000"},
    {"compare", "DIR", TEXTS, AT(compare), .lifetime = NO_RUN,
     .help = "run nothing, and draw these runs together; give it once for each"},
    {"snapshot-every", "T", REAL, AT(snapshot_every), "0", 0, LATEST, .lifetime = UNTIL_CHANGED,
     .help = "write the field every T time units, in those formats or else for ParaView; 0: never"},
    {"quiet", "", FLAG, AT(quiet), .lifetime = ONE_CALL,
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
    Settings settings = {.setup.force = NAN, .steps = -1, .max_minutes = HUGE_VAL};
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

void settings_check_comparison(const Settings *settings) {
    for (const Option *option = OPTIONS; option->name; option++)
        if (is_given(settings, option->name) &&
            !strstr(" compare reference columns out overwrite quiet ",
                    format(" %s ", option->name).text))
            misuse("--compare runs nothing, so --%s has no effect: drop one of them", option->name);
}

/* ---- Any run ---- */

/* In bytes, or infinite where it is not known: POSIX lacks the name. */
static double physical_memory(void) {
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        return (double)pages * (double)sysconf(_SC_PAGESIZE);
#endif
    return HUGE_VAL;
}

ChannelFlow flow_of_case(const Case *setup) {
    const bool holds_force = setup->forcing == GRADIENT;
    ChannelFlow flow = flow_unknown();
    flow.nu = setup->nu;
    flow.re_tau = setup->re_tau;
    flow.wall_speed = setup->wall.upper_speed;
    flow.roughness = setup->wall.roughness;
    flow.force = holds_force ? constant_force(setup) : (double)NAN;
    flow.bulk = holds_force ? (double)NAN : 1;
    flow.pulse = setup->pulse;
    flow.pulse_period = setup->pulse_period;
    flow.span_force = setup->span_force;
    return flow;
}

void check_model_and_mesh(const Case *setup) {
    const WallModel *model = wall_model(setup->wall.model);
    if (wall_model_fault(model))
        fail("the source of --model %s has a mistake: %s", model->name, wall_model_fault(model));
    const enwm_law *law = enwm_law_at(setup->wall.law);
    if (enwm_law_fault(law))
        fail("--law %s %s. Mend it in enwm.c, or choose another", law->name, enwm_law_fault(law));
    if (setup->wall.roughness > 0 && !model->takes_roughness)
        misuse("--model %s cannot take --roughness: its wall takes only the viscous stress, and a "
               "rough wall adds form drag. Use --model %s",
               model->name, setup->span_force != 0 ? "sswm" : "balanced or sswm");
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

/* ---- A resumed run ---- */

void settings_inherit(Settings *settings, const Settings *stored, const char *const *argv) {
    if (is_given(settings, "start-from"))
        misuse("--resume continues a run, and --start-from begins a new one: give one of them");
    Settings resumed = *stored;
    resumed.out = settings->resume;
    if (is_given(settings, "end-time"))
        resumed.steps = -1; /* or the old limit would stop the run at once */
    for (int k = 0; k < MAX_TEXTS && is_given(settings, "reference"); k++)
        resumed.reference[k] = resumed.columns[k] = NULL;
    resumed.given = options_apply(OPTIONS, &resumed, argv, 0);
    for (const Option *option = OPTIONS; option->name; option++) {
        const Text then = option_format(option, stored, 0);
        if (option->lifetime == WHOLE_RUN &&
            strcmp(option_format(option, &resumed, 0).text, then.text) != 0)
            misuse("--%s contradicts the checkpoint's %s: drop the flag, or start a new run",
                   option->name, *then.text ? then.text : "none");
    }
    check_model_and_mesh(&resumed.setup);
    *settings = resumed;
}
