#include "io/warnings.h"

#include "io/advice.h"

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
    const bool is_balanced = s->wall[LOWER].model->conserves_momentum;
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
                            results->enriched[LOWER] == 0 && model->enriched;
    if (!(model->enriched || model->slips) || sensed_off)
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
