/* How far a run can be trusted, in words, and what would mend it. */
#include "io/run.h"

/* ---- Advice ---- */

/* Time that a restarted flow is given to settle, and that it is then averaged over. */
enum { SETTLING = 20, AVERAGING = 150 };

Text resume_command(const Settings *settings, const char *flags) {
    return format("%s --resume %s%s%s", shell_word(settings->program).text,
                  shell_word(settings->out).text, *flags ? " " : "", flags);
}

/* out-2, or out-3 if that exists, and so on. */
static Text fresh_folder(const char *out) {
    int length = (int)strlen(out);
    while (length > 1 && out[length - 1] == '/')
        length--;
    for (int number = 2;; number++) {
        const Text folder = format("%.*s-%d", length, out, number);
        if (access(folder.text, F_OK) != 0)
            return folder;
    }
}

static void append_flag(Text *command, const Option *option, const Text *value) {
    if (option->kind == FLAG)
        *command = format("%s --%s", command->text, option->name);
    else
        *command = format("%s --%s %s", command->text, option->name, shell_word(value->text).text);
}

static Text new_run_command(const Settings *settings, const char *changes) {
    const Settings defaults = settings_defaults(settings);
    Text command = shell_word(settings->program);
    for (const Option *option = OPTIONS; option->name; option++) {
        const bool is_changed = strstr(changes, format("--%s ", option->name).text);
        if (!option_is_stored(option) || is_changed)
            continue;
        if (strcmp(option->name, "steps") == 0 || strcmp(option->name, "start-from") == 0)
            continue;
        for (int k = 0; k < MAX_TEXTS; k++) {
            const Text value = option_format(option, settings, k);
            if (*value.text && strcmp(value.text, option_format(option, &defaults, k).text) != 0)
                append_flag(&command, option, &value);
        }
    }
    return format("%s %s --out %s", command.text, changes,
                  shell_word(fresh_folder(settings->out).text).text);
}

static Text restart_command(const Settings *settings, const char *changes) {
    const Text all =
        format("%s%s--start-from %s --wall-start 0 --stats-start %d --end-time %d", changes,
               *changes ? " " : "", shell_word(settings->out).text, SETTLING, SETTLING + AVERAGING);
    return new_run_command(settings, all.text);
}

/* ---- Warnings about the results ---- */

/* The large eddies live for about 10 time units, and each of 8 batches must outlast them. */
static const double TIME_NEEDED = 100;
static const double LARGEST_GAP = 0.02;   /* between the two friction velocities */
static const double LOG_LAYER_START = 30; /* y⁺ */
static const double LOG_LAYER_END = 0.3;  /* y */
static const double LEAST_TURBULENT_RE_TAU = 65;

/* Of u across half the box, with either sign. Moser, Kim and Mansour's DNS has 0.147 along x in the
 * default box. Over a shorter time than the second constant, a single eddy can exceed the first. */
static const double LARGEST_CORRELATION = 0.3;
static const double TIME_TO_JUDGE_BOX = 40;

static const Text NO_COMMAND = {""};

static void warn(Warnings *warnings, Text message, Text command) {
    Warning *longer = realloc(warnings->warning, (size_t)(warnings->count + 1) * sizeof(Warning));
    if (!longer)
        fail("out of memory. Free some, and --resume");
    warnings->warning = longer;
    warnings->warning[warnings->count++] = (Warning){message, command};
}

void warnings_free(Warnings *warnings) {
    free(warnings->warning);
    *warnings = (Warnings){NULL, 0};
}

/* Resumes the run until its statistics are long enough. */
static Text lengthen(const Settings *settings) {
    const double end = fmax(settings->setup.stats_start + TIME_NEEDED, settings->end_time);
    return resume_command(settings, format("--end-time %.12g", end).text);
}

static void judge_turbulence(Warnings *warnings, const Settings *settings, const Results *results) {
    const Case *setup = &settings->setup;
    if (results->turbulent || setup->init == LAMINAR)
        return;
    if (setup->re_tau < LEAST_TURBULENT_RE_TAU) {
        warn(warnings, format("The flow is laminar, as it must be at this Reynolds number."),
             NO_COMMAND);
        return;
    }
    const int order = (int)fmin(setup->mesh.order + 2, ENWM_MAX_ORDER);
    warn(warnings, format("The flow is laminar. Try a finer mesh and other disturbances."),
         new_run_command(settings, format("--order %d --seed %d", order, setup->seed ^ 2).text));
}

static void judge_average(Warnings *warnings, const Settings *settings, const Results *results) {
    const Average wall = results->u_tau[U_TAU_WALL];
    const Average force = results->u_tau[U_TAU_FORCE];
    if (results->turbulent && round(wall.time) < TIME_NEEDED)
        warn(warnings,
             format("The statistics are too short for their error bars: %.3g time units, where %g "
                    "are needed. Resume the run.",
                    wall.time, TIME_NEEDED),
             lengthen(settings));
    if (wall.drifting || force.drifting)
        warn(warnings,
             format("The friction is still drifting: the two halves of the average differ by more "
                    "than their noise. Start a new average from the last field."),
             restart_command(settings, ""));
}

static void judge_friction(Warnings *warnings, const Settings *settings, const Solver *s,
                           const Results *results) {
    const double gap = fabs(results->u_tau[U_TAU_FORCE].mean / results->u_tau[U_TAU_WALL].mean - 1);
    if (!(gap > LARGEST_GAP))
        return;
    const int *N = s->setup.mesh.elements;
    const bool is_balanced = s->wall[LOWER].model->balance;
    const int layers = (int)fmin(fmax(is_balanced ? 2 * N[Y] : N[Y], 3), MAX_ELEMENTS);
    const Text changes =
        format("%s--elements %d,%d,%d", is_balanced ? "" : "--model balanced ", N[X], layers, N[Z]);
    warn(
        warnings,
        format("The two friction velocities disagree by %.1f%%: the flow feels u_tau_force. Refine "
               "the mesh%s.",
               100 * gap, is_balanced ? "" : ", or use --model balanced"),
        restart_command(settings, changes.text));
}

static void judge_wall_model(Warnings *warnings, const Settings *settings, const Solver *s,
                             const Results *results) {
    const WallModel *model = s->wall[LOWER].model;
    const int *N = s->setup.mesh.elements;
    const double h = s->grid.axis[Y].size[0];
    const bool sensed_off = s->setup.wall.sensor > 0 && s->wall[LOWER].started &&
                            results->enriched[LOWER] == 0 && model->psi;
    if (!(model->psi || model->stress) || sensed_off)
        return;
    if (s->setup.stats_start < s->setup.wall.start)
        warn(warnings,
             format("The statistics include time without the wall model. Start a new average from "
                    "the last field."),
             restart_command(settings, ""));
    const Text outside = format("The matching point, at y+ = %.4g and y = %.2g, is outside the log "
                                "layer (y+ > %g, y < %g).",
                                results->y1_plus, h, LOG_LAYER_START, LOG_LAYER_END);
    if (fabs(results->y1_plus) < LOG_LAYER_START)
        warn(warnings, format("%s The wall needs no model.", outside.text),
             restart_command(settings, "--model poly"));
    else if (h > LOG_LAYER_END)
        warn(warnings, format("%s Use more elements in y.", outside.text),
             restart_command(settings, format("--elements %d,8,%d", N[X], N[Z]).text));
}

/* Doubles each period that is too short, and its elements with it as far as they may grow. */
static Text enlarge(const Settings *settings, const bool too_short[TANGENTS]) {
    const Mesh *mesh = &settings->setup.mesh;
    const double period[TANGENTS] = {mesh->lx, mesh->lz};
    int N[3] = {mesh->elements[X], mesh->elements[Y], mesh->elements[Z]};
    Text flags = {""};
    for (Tangent t = 0; t < TANGENTS; t++) {
        if (!too_short[t])
            continue;
        const int d = axis_of(t);
        N[d] = (int)fmin(2 * N[d], MAX_ELEMENTS);
        flags = format("%s%s %.16g ", flags.text, d == X ? "--lx" : "--lz", 2 * period[t]);
    }
    flags = format("%s--elements %d,%d,%d", flags.text, N[X], N[Y], N[Z]);
    return restart_command(settings, flags.text);
}

static void judge_box(Warnings *warnings, const Settings *settings, const Results *results) {
    if (!results->turbulent || round(results->spectra_time) < TIME_TO_JUDGE_BOX)
        return;
    bool too_short[TANGENTS];
    for (Tangent t = 0; t < TANGENTS; t++)
        too_short[t] = fabs(results->correlation[t]) > LARGEST_CORRELATION;
    if (!too_short[STREAMWISE] && !too_short[SPANWISE])
        return;
    const char *fault = too_short[STREAMWISE] ? "short" : "narrow";
    if (too_short[STREAMWISE] && too_short[SPANWISE])
        fault = "short and too narrow";
    warn(warnings,
         format("The box is too %s: across half of it u has a correlation of %.2f along x and %.2f "
                "along z, where at most %g in size is safe. Double it.",
                fault, results->correlation[STREAMWISE], results->correlation[SPANWISE],
                LARGEST_CORRELATION),
         enlarge(settings, too_short));
}

void warnings_find(Warnings *warnings, const Settings *settings, const Solver *s,
                   const Results *results) {
    warnings_free(warnings);
    if (results->diverged) {
        warn(warnings, format("The run diverged, and has no statistics."), NO_COMMAND);
        return;
    }
    judge_turbulence(warnings, settings, results);
    if (results->rows == 0) {
        warn(warnings,
             format("There are no statistics: they start at time %g (--stats-start), and the run "
                    "is at %.4g. Resume it.",
                    settings->setup.stats_start, s->clock.time),
             lengthen(settings));
        return;
    }
    judge_average(warnings, settings, results);
    judge_friction(warnings, settings, s, results);
    judge_wall_model(warnings, settings, s, results);
    judge_box(warnings, settings, results);
}

/* ---- Foreseeing a failure ---- */

/* Plain elements without a subgrid model diverge after 30 to 90 time units, if the nodes' mean
 * spacing exceeds this many times ν. A wall model that starts early prevents it. */
static const double COARSEST_PLAIN_MESH = 4900;
static const double EARLIEST_DIVERGENCE = 25;
#define EARLY_START "--wall-start 10"

static bool has_subgrid_model(const Case *setup) {
    return setup->subgrid.model > 0 && setup->subgrid.constant > 0;
}

static bool has_wall_model(const Case *setup) {
    const WallModel *model = wall_model(setup->wall.model);
    return model->psi || model->stress;
}

static bool starts_late(const Case *setup) {
    return has_wall_model(setup) && setup->wall.start > EARLIEST_DIVERGENCE;
}

/* The flags that a case without a subgrid model lacks. */
static const char *subgrid_flags(const Case *setup) {
    if (setup->subgrid.constant > 0)
        return "--sgs vreman";
    return setup->subgrid.model > 0 ? "--sgs-constant 0.08" : "--sgs vreman --sgs-constant 0.08";
}

void warn_of_likely_divergence(const Settings *settings) {
    const Case *setup = &settings->setup;
    const Mesh *mesh = &setup->mesh;
    const double elements = (double)mesh->elements[X] * mesh->elements[Y] * mesh->elements[Z];
    const double spacing = cbrt(2 * mesh->lx * mesh->lz / elements) / mesh->order;
    const bool stays_plain = !has_wall_model(setup) && setup->filter == 0;
    if (has_subgrid_model(setup) || spacing / setup->nu < COARSEST_PLAIN_MESH ||
        settings->end_time < EARLIEST_DIVERGENCE || !(stays_plain || starts_late(setup)))
        return;
    fprintf(stderr,
            "warning: this run is likely to diverge: its mesh is too coarse for plain elements at "
            "this Reynolds number. Add %s%s.\n",
            stays_plain ? "" : EARLY_START ", or ", subgrid_flags(setup));
}

/* ---- Noticing it ---- */

static const double SPAN = 20;               /* of time, over which the flow is judged */
static const double LEAST_TIME = 10;         /* before it, the start may still show */
static const double ABSURD_STRESS = 6;       /* times the estimate */
static const double ABSURD_THRUST = 0.1;     /* a negative stress, as a share of the estimate */
static const double ABSURD_CROSS_FLOW = 0.3; /* its rms, as a share of the flow's speed */

/* The bulk velocity of a channel is met about a third of the way to the centre, be it laminar or
 * turbulent. The law of the wall then gives the friction within some per cent. */
static double estimated_stress(const enwm_element *element, double speed) {
    enwm_fit fit = {.u_tau = NAN};
    enwm_fit_u_tau(&element->law, speed, 1.0 / 3, element->nu, &fit);
    return fit.u_tau * fit.u_tau;
}

static const char *find_nonsense_since(const Solver *s, double start) {
    const History *history = &s->statistics.history;
    const Average stress = history_average(history->record, history->steps, TAU_FORCE, start);
    const Average bulk = history_average(history->record, history->steps, BULK, start);
    const Average cross_flow = history_average(history->record, history->steps, CROSS_FLOW, start);
    const double speed = fabs(bulk.mean) + fabs(s->wall[UPPER].speed);
    const double estimate = estimated_stress(&s->wall[LOWER].element, speed);
    if (fabs(stress.mean) > ABSURD_STRESS * estimate)
        return "its friction is several times that of any smooth wall";
    if (sqrt(cross_flow.mean) > ABSURD_CROSS_FLOW * speed)
        return "its fluctuations are several times those of turbulence";
    if (s->wall[UPPER].speed == 0 && stress.time >= SPAN && stress.mean < -ABSURD_THRUST * estimate)
        return "its walls push the flow forwards";
    return NULL;
}

const char *find_nonsense(const Solver *s) {
    const double now = s->clock.time;
    if (now < LEAST_TIME)
        return NULL;
    const char *lately = find_nonsense_since(s, fmax(now - SPAN, now / 2));
    if (lately || s->statistics.start > now - SPAN)
        return lately;
    return find_nonsense_since(s, s->statistics.start);
}

/* ---- Mending it ---- */

static Text start_again(const Settings *settings, const char *remedy, const char *changes) {
    return format("Start again with %s:\n    %s", remedy, new_run_command(settings, changes).text);
}

/* The CFL number that the step adapts to, or the mean of a fixed step's. */
static double cfl_of(const Solver *s) {
    const History *history = &s->statistics.history;
    if (s->setup.dt == 0)
        return s->setup.cfl;
    return history_average(history->record, history->steps, CFL, 0).mean;
}

/* The most likely cause comes first. */
Text divergence_remedy(const Settings *settings, const Solver *s) {
    const Case *setup = &s->setup;
    const bool is_fixed = setup->dt > 0;
    const double safe_cfl = default_cfl(setup->bdf);
    if (!(cfl_of(s) < 1.01 * safe_cfl)) {
        Settings adaptive = *settings;
        adaptive.setup.dt = 0;
        return start_again(&adaptive,
                           is_fixed ? "a smaller --dt, or a step that adapts" : "a smaller --cfl",
                           format("--cfl %g", safe_cfl).text);
    }
    if (!has_subgrid_model(setup) && starts_late(setup) && !s->wall[LOWER].started)
        return start_again(settings,
                           format("an earlier wall model, or with %s", subgrid_flags(setup)).text,
                           EARLY_START);
    if (!has_subgrid_model(setup))
        return start_again(settings, "a subgrid model", subgrid_flags(setup));
    if (is_fixed)
        return start_again(settings, "a smaller --dt", format("--dt %.3g", setup->dt / 2).text);
    if (setup->step_rule == RMS_RULE)
        return start_again(settings, "a stricter rule for the step", "--step-rule peak");
    return start_again(settings, "a smaller --cfl", format("--cfl %.3g", setup->cfl / 2).text);
}
