/* How far a run can be trusted, in words, and what would mend it. */
#include "io/run.h"

static bool has_wall_model(const Case *setup) {
    const WallModel *model = wall_model(setup->wall.model);
    return model->psi || model->stress;
}

Text resume_command(const Settings *settings, const char *flags) {
    return format("%s --resume %s%s%s", shell_word(settings->program).text,
                  shell_word(settings->out).text, *flags ? " " : "", flags);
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

static Warning *warn(Warnings *warnings, Text message) {
    Warning *longer = realloc(warnings->warning, (size_t)(warnings->count + 1) * sizeof(Warning));
    if (!longer)
        fail("out of memory. Free some, and --resume");
    warnings->warning = longer;
    longer[warnings->count] = (Warning){.message = message};
    return &longer[warnings->count++];
}

void warnings_free(Warnings *warnings) {
    free(warnings->warning);
    *warnings = (Warnings){NULL, 0};
}

/* With the command that resumes the run until its statistics are long enough. */
static void ask_to_resume(Warnings *warnings, const Settings *settings, Text message) {
    const Case *setup = &settings->setup;
    const double needed = fmax(TIME_NEEDED, setup->pulse != 0 ? setup->pulse_period : 0);
    const double end = fmax(setup->stats_start + needed, settings->end_time);
    warn(warnings, message)->command =
        resume_command(settings, format("--end-time %.12g", end).text);
}

static void ask_for_new_average(Warnings *warnings, const char *cause) {
    warn(warnings, format("%s Start a new run from this one, with --start-from, --wall-start 0, "
                          "--stats-start 20 and another --out.",
                          cause));
}

static void judge_turbulence(Warnings *warnings, const Case *setup, const Results *results) {
    if (results->turbulent || setup->init == LAMINAR)
        return;
    if (setup->re_tau < LEAST_TURBULENT_RE_TAU)
        warn(warnings, format("The flow is laminar, as it must be at this Reynolds number."));
    else
        warn(warnings, format("The flow is laminar. Try a higher --order or another --seed."));
}

static void judge_average(Warnings *warnings, const Settings *settings, const Results *results) {
    const Case *setup = &settings->setup;
    const Average wall = results->u_tau[U_TAU_WALL];
    const Average force = results->u_tau[U_TAU_FORCE];
    if (results->turbulent && round(wall.time) < TIME_NEEDED)
        ask_to_resume(
            warnings, settings,
            format("The statistics are too short for their error bars: %.3g time units, where %g "
                   "are needed. Resume the run.",
                   wall.time, TIME_NEEDED));
    const bool lacks_a_period = setup->pulse != 0 && isnan(results->pulse_tau.amplitude);
    if (lacks_a_period)
        ask_to_resume(warnings, settings,
                      format("The statistics do not cover one --pulse-period. Resume the run."));
    if (lacks_a_period || setup->span_force != 0)
        return; /* the friction is meant to change */
    if (wall.drifting || force.drifting)
        ask_for_new_average(warnings, "The friction is still drifting: the two halves of the "
                                      "average differ by more than their noise.");
}

static void judge_friction(Warnings *warnings, const WallModel *model, const Results *results) {
    const double gap = fabs(results->u_tau[U_TAU_FORCE].mean / results->u_tau[U_TAU_WALL].mean - 1);
    if (gap > LARGEST_GAP)
        warn(warnings,
             format("The two friction velocities disagree by %.1f%%: the flow feels u_tau_force. "
                    "Raise --elements%s.",
                    100 * gap, model->balance ? "" : ", or use --model balanced"));
}

/* A sliding wall or a backward force may drive the flow at the lower wall backwards. */
static void judge_direction(Warnings *warnings, const Solver *s, const Results *results) {
    if (!(results->u_tau[U_TAU_WALL].mean < 0))
        return;
    const char *reversed = "The flow at the wall is reversed, so u_tau_wall and y1+ are negative.";
    if (s->wall[UPPER].speed != 0 || s->mean.bulk < 0 || is_driven_unsteadily(&s->setup))
        warn(warnings, format("%s", reversed));
    else
        warn(warnings, format("%s That is an error of the method: %s.", reversed,
                              results->turbulent ? "raise --elements, or use --model balanced"
                                                 : "a laminar flow needs --model poly"));
}

static void judge_wall_model(Warnings *warnings, const Solver *s, const Results *results) {
    const Wall *wall = &s->wall[LOWER];
    const double h = wall->element.h;
    const bool sensed_off =
        s->setup.wall.sensor > 0 && wall_is_enriched(wall) && results->enriched[LOWER] == 0;
    if (!has_wall_model(&s->setup) || sensed_off)
        return;
    if (s->setup.stats_start < s->setup.wall.start)
        ask_for_new_average(warnings, "The statistics include time without the wall model.");
    const Text outside = format("The matching point, at y+ = %.4g and y = %.2g, is outside the log "
                                "layer (y+ > %g, y < %g).",
                                results->y1_plus, h, LOG_LAYER_START, LOG_LAYER_END);
    if (fabs(results->y1_plus) < LOG_LAYER_START)
        warn(warnings, format("%s The wall needs no model: use --model poly.", outside.text));
    else if (h > LOG_LAYER_END)
        warn(warnings, format("%s Give --elements at least 7 in y.", outside.text));
}

/* The law holds only from some roughness heights above the wall. */
static void judge_roughness(Warnings *warnings, const Wall *wall) {
    const double most = wall->element.h / 5;
    if (wall->law.roughness > most)
        warn(warnings,
             format("The roughness is not small against the wall element. Keep --roughness below "
                    "%.3g, a fifth of its height, or give --elements fewer in y.",
                    most));
}

static void judge_box(Warnings *warnings, const Results *results) {
    const double *correlation = results->correlation;
    const bool too_short = fabs(correlation[STREAMWISE]) > LARGEST_CORRELATION;
    const bool too_narrow = fabs(correlation[SPANWISE]) > LARGEST_CORRELATION;
    const bool both = too_short && too_narrow;
    if (!results->turbulent || round(results->spectra_time) < TIME_TO_JUDGE_BOX)
        return;
    if (too_short || too_narrow)
        warn(
            warnings,
            format(
                "The box is too %s: across half of it u has a correlation of %.2f along x and "
                "%.2f along z, where at most %g in size is safe. Double %s, and --elements with it.",
                both        ? "short and too narrow"
                : too_short ? "short"
                            : "narrow",
                correlation[STREAMWISE], correlation[SPANWISE], LARGEST_CORRELATION,
                both        ? "--lx and --lz"
                : too_short ? "--lx"
                            : "--lz"));
}

void warnings_find(Warnings *warnings, const Settings *settings, const Solver *s,
                   const Results *results) {
    warnings_free(warnings);
    if (results->diverged) {
        warn(warnings, format("The run diverged, and has no statistics."));
        return;
    }
    judge_turbulence(warnings, &s->setup, results);
    judge_roughness(warnings, &s->wall[LOWER]);
    if (results->rows == 0) {
        ask_to_resume(
            warnings, settings,
            format("There are no statistics: they start at time %g (--stats-start), and the run "
                   "is at %.4g. Resume it.",
                   settings->setup.stats_start, s->clock.time));
        return;
    }
    judge_average(warnings, settings, results);
    judge_direction(warnings, s, results);
    judge_friction(warnings, s->wall[LOWER].model, results);
    judge_wall_model(warnings, s, results);
    judge_box(warnings, results);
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
static const double ABSURD_SHARE = 0.25;     /* of the time, with such a stress */
static const double ABSURD_CROSS_FLOW = 0.3; /* its rms, over the flow's speed, on a smooth wall */

/* The bulk velocity of a channel is met about a third of the way to the centre, be it laminar or
 * turbulent. The law of the wall then gives the friction within some per cent. */
static double estimated_stress(const enwm_general_law *law, double nu, double speed) {
    enwm_fit fit = {.u_tau = NAN};
    enwm_general_fit(law, speed, 1.0 / 3, nu, &fit);
    return fit.u_tau * fit.u_tau;
}

/* Turbulence outlives the flow that made it, so the greatest speed so far counts. */
static double peak_bulk_velocity(const History *history) {
    double peak = 0;
    for (int k = 0; k < history->steps; k++)
        peak = fmax(peak, hypot(history->record[k].of[BULK], history->record[k].of[BULK_Z]));
    return peak;
}

/* The CFL number that the step adapts to, or the mean of a fixed step's. */
static double cfl_of(const Solver *s) {
    const History *history = &s->statistics.history;
    if (s->setup.dt == 0)
        return s->setup.cfl;
    return history_average(history->record, history->steps, CFL, 0).mean;
}

static bool step_is_unsafe(const Solver *s) {
    return !(cfl_of(s) < 1.01 * default_cfl(s->setup.bdf));
}

/* The share of the time since `start` in which the stress from the force was below `least`. */
static double share_below(const History *history, double start, double least) {
    double below = 0;
    double time = 0;
    for (int k = history->steps - 1; k >= 0 && history->record[k].of[TIME] > start; k--) {
        const double *of = history->record[k].of;
        below += of[TAU_FORCE] < least ? of[DT] : 0;
        time += of[DT];
    }
    return below / time;
}

static const char *find_nonsense_since(const Solver *s, double start) {
    const Case *setup = &s->setup;
    const History *history = &s->statistics.history;
    const Average stress = history_average(history->record, history->steps, TAU_FORCE, start);
    const Average bulk = history_average(history->record, history->steps, BULK, start);
    const Average cross_flow = history_average(history->record, history->steps, CROSS_FLOW, start);
    const bool is_steady = !is_driven_unsteadily(setup) && isnan(setup->force);
    const double speed =
        (is_steady ? fabs(bulk.mean) : peak_bulk_velocity(history)) + fabs(s->wall[UPPER].speed);
    const double stokes =
        setup->pulse == 0 ? 0 : speed * sqrt(2 * M_PI / setup->pulse_period * setup->nu);
    const enwm_general_law *law = &s->wall[LOWER].law;
    const double smooth =
        estimated_stress(&(enwm_general_law){.plain = law->plain}, setup->nu, speed);
    const double steady = estimated_stress(law, setup->nu, speed);
    const double estimate = steady + stokes;
    if (fabs(stress.mean) > ABSURD_STRESS * estimate)
        return "its friction is several times that of the law of the wall";
    if (sqrt(cross_flow.mean) > ABSURD_CROSS_FLOW * speed * sqrt(steady / smooth))
        return "its fluctuations are several times those of turbulence";
    const bool must_brake = is_steady && s->wall[UPPER].speed == 0;
    const double thrust = -ABSURD_THRUST * estimate;
    const bool on_average = stress.time >= SPAN && stress.mean < thrust;
    const bool often = step_is_unsafe(s) && stress.time >= SPAN / 2 &&
                       share_below(history, start, thrust) > ABSURD_SHARE;
    if (must_brake && (on_average || often))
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

/* One jolt, such as a wall model's start, spoils the checks for a SPAN. So a run gets longer than
 * that to recover, unless its step is known to be too long. */
bool stays_nonsense(Watch *watch, const Solver *s) {
    const double now = s->clock.time;
    const double interval = fmax(SPAN / 2, now / 50); /* a check reads the whole history */
    if (now < watch->checked_at + interval)
        return false;
    watch->checked_at = now;
    if (!find_nonsense(s)) {
        watch->sound_at = now;
        return false;
    }
    return step_is_unsafe(s) || now > watch->sound_at + fmax(2 * SPAN, 2 * interval);
}

/* ---- Mending it ---- */

/* The most likely cause comes first. */
Text divergence_remedy(const Solver *s) {
    const Case *setup = &s->setup;
    const bool is_fixed = setup->dt > 0;
    const double safe_cfl = default_cfl(setup->bdf);
    if (step_is_unsafe(s))
        return is_fixed ? format("a smaller --dt, or with none")
                        : format("a smaller --cfl, such as %g", safe_cfl);
    if (!has_subgrid_model(setup) && starts_late(setup) && !s->wall[LOWER].started)
        return format("an earlier wall model (" EARLY_START "), or with %s", subgrid_flags(setup));
    if (!has_subgrid_model(setup))
        return format("a subgrid model (%s)", subgrid_flags(setup));
    if (is_fixed)
        return format("a smaller --dt, such as %.3g", setup->dt / 2);
    if (setup->step_rule == RMS_RULE)
        return format("a stricter rule for the step (--step-rule peak)");
    return format("a smaller --cfl, such as %.3g", setup->cfl / 2);
}
