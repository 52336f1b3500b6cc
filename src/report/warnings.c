/* How far a run's results can be trusted, in words, and what would mend them. */
#include "io/results.h"

Text resume_command(const Settings *settings, const char *flags) {
    return format("%s --resume %s%s%s", shell_word(settings->program).text,
                  shell_word(settings->out).text, *flags ? " " : "", flags);
}

/* The large eddies live for about 10 time units, and each of 8 batches must outlast them. */
static const double TIME_NEEDED = 100;
static const double LARGEST_GAP = 0.02;   /* between the two friction velocities */
static const double LOG_LAYER_START = 30; /* y⁺ */
static const double LOG_LAYER_END = 0.3;  /* y */
static const double LEAST_TURBULENT_RE_TAU = 65;

/* The largest safe correlation of u across half the box, with either sign. Moser, Kim and Mansour's
 * DNS has 0.147 along x in the default box. In a short average a single eddy can exceed it. */
static const double LARGEST_CORRELATION = 0.3;
static const double TIME_TO_JUDGE_BOX = 40;

/* The bias that an unfinished period may leave in the bulk velocity, as a share of its peak. */
static const double LARGEST_PULSE_BIAS = 0.01;

/* Stokes' length √(2ν/ω) in wall units, below which the stress no longer follows a law of the wall.
 * At 22, `balanced` makes the stress pulsate by a quarter more than a resolved wall does. */
static const double LEAST_STOKES_LENGTH = 30;

static Warning *add_warning(Run *run, const char *code, Text message) {
    run->warning = resized(run->warning, (size_t)run->warnings + 1, sizeof(Warning));
    run->warning[run->warnings] = (Warning){code, .message = message};
    return &run->warning[run->warnings++];
}

#define warn(run, code, ...) add_warning(run, code, format(__VA_ARGS__))

/* Adds a warning with a --resume command. Its --end-time makes the statistics cover at least
 * `time`, rounded up to whole periods of any pulsation. */
static void ask_to_resume(Run *run, const char *code, double time, Text message) {
    const Case *setup = &run->settings.setup;
    time = fmax(time, run->settings.end_time - setup->stats_start);
    if (setup->pulse != 0)
        time = setup->pulse_period * ceil(time / setup->pulse_period - 1e-9);
    add_warning(run, code, message)->command =
        resume_command(&run->settings, format("--end-time %.12g", setup->stats_start + time).text);
}

static void ask_for_new_average(Run *run, const char *code, const char *cause) {
    warn(run, code,
         "%s Start a new run from this one, with --start-from, --wall-start 0, "
         "--stats-start 20 and another --out.",
         cause);
}

static double result(const Run *run, const char *key) {
    return summary_number(&run->record, key);
}

static bool is_turbulent(const Run *run) {
    return summary_is(&run->record, "turbulent", "true");
}

/* Without a mean stress along x there are no wall units, and the friction is not judged. */
static bool has_friction(const Run *run) {
    return pow(fmax(fabs(result(run, "u_tau_wall")), fabs(result(run, "u_tau_force"))), 2) >
           AT_REST;
}

static void judge_reference(Run *run) {
    const ChannelFlow flow = flow_of_case(&run->settings.setup);
    const Text difference = reference_difference(&run->reference, &flow);
    if (*difference.text)
        warn(run, "other-flow",
             "The reference and this run are different flows: %s. The errors include that "
             "difference.",
             difference.text);
}

static void judge_turbulence(Run *run) {
    const Case *setup = &run->settings.setup;
    if (is_turbulent(run) || setup->init == LAMINAR)
        return;
    if (setup->re_tau < LEAST_TURBULENT_RE_TAU)
        warn(run, "laminar", "The flow is laminar, as it must be at this Reynolds number.");
    else
        warn(run, "laminar", "The flow is laminar. Try a higher --order or another --seed.");
}

static void judge_average(Run *run) {
    const Case *setup = &run->settings.setup;
    const double time = result(run, "stats_time");
    if (is_turbulent(run) && round(time) < TIME_NEEDED)
        ask_to_resume(
            run, "short-average", TIME_NEEDED,
            format("The statistics are too short for their error bars: %.3g time units, where %g "
                   "are needed. Resume the run.",
                   time, TIME_NEEDED));
    const bool lacks_a_period = setup->pulse != 0 && isnan(result(run, "pulse_tau_amplitude"));
    if (lacks_a_period && 3 * setup->dt > setup->pulse_period)
        warn(run, "long-step",
             "The steps are too long to show the pulsation. Start again without --dt.");
    else if (lacks_a_period)
        ask_to_resume(run, "no-period", TIME_NEEDED,
                      format("The statistics do not cover one --pulse-period. Resume the run."));
    if (lacks_a_period || setup->span_force != 0 || !has_friction(run))
        return; /* the friction is meant to change, or there is none */
    if (mean_stress(run, TAU_WALL).drifting || mean_stress(run, TAU_FORCE).drifting)
        ask_for_new_average(run, "drifting",
                            "The friction is still drifting: the two halves of the "
                            "average differ by more than their noise.");
}

static double bulk_of_profile(const Columns *profile) {
    const double *y = column_named(profile, "y");
    const double top = y[profile->rows - 1];
    return integrate_linearly(profile->rows, y, column_named(profile, "U"), top) / top;
}

/* Over n periods, the mean of A sin ωt is up to A |sin πn|/(πn). The friction velocities are
 * corrected for this bias, but the profile is not. Even after whole periods the profile lacks the
 * steps since its last sample. Then the warning comes only if the profile's bulk velocity is off,
 * and it asks for enough periods to make that bias small. */
static void judge_last_period(Run *run) {
    const Harmonic bulk = pulsation_of(run, BULK);
    const double mean = mean_stress(run, BULK).mean;
    const double time = result(run, "stats_time");
    const double periods = result(run, "profile_time") / bulk.period;
    const double bias = bulk.amplitude * fabs(sin(M_PI * periods)) / (M_PI * periods);
    const double allowed = fmax(LARGEST_PULSE_BIAS * (fabs(mean) + bulk.amplitude), AT_REST);
    const bool is_whole = fabs(remainder(time / bulk.period, 1)) < 0.05;
    if (!(bias > allowed) ||
        (is_whole && fabs(bulk_of_profile(&run->record.profile) - mean) < allowed))
        return;
    const double between_samples = 10 * run->solver->clock.time / run->solver->clock.step;
    ask_to_resume(
        run, "part-period", fmax(time, between_samples * bulk.amplitude / allowed),
        format("The profile is a mean over %.3g periods of the pulsation, which may "
               "shift its bulk velocity by %.2g. Resume the run to the end of a later period.",
               periods, bias));
}

static void judge_pulse_period(Run *run) {
    const Case *setup = &run->settings.setup;
    const double omega = 2 * M_PI / setup->pulse_period;
    const double length = sqrt(2 / (setup->nu * omega)) * fabs(result(run, "u_tau_force"));
    const WallModel *model = wall_model(setup->wall.model);
    if (setup->pulse != 0 && length < LEAST_STOKES_LENGTH && !model->resolves_stokes_layer)
        warn(run, "fast-pulse",
             "--model %s cannot follow so fast a pulsation: Stokes' layer is %.2g wall units "
             "thick, where %g are needed. The stress's amplitude and lead are wrong. %s.",
             model->name, length, LEAST_STOKES_LENGTH,
             setup->wall.roughness > 0 ? "Over a rough wall no model can: raise --pulse-period"
                                       : "Use --model unsteady");
}

static void judge_friction(Run *run) {
    const bool balanced = run->solver->wall[LOWER].model->kind == BALANCED_PSI;
    const double gap = fabs(result(run, "u_tau_force") / result(run, "u_tau_wall") - 1);
    if (gap > LARGEST_GAP)
        warn(run, "friction-gap",
             "The two friction velocities disagree by %.1f%%: the flow feels u_tau_force. "
             "Raise --elements%s.",
             100 * gap, balanced ? "" : ", or use --model balanced");
}

/* A sliding wall or a backward force may drive the flow at the lower wall backwards. */
static void judge_direction(Run *run) {
    const Solver *s = run->solver;
    if (!(result(run, "u_tau_wall") < 0))
        return;
    const char *reversed = "The flow at the wall is reversed, so u_tau_wall and y1+ are negative.";
    if (s->wall[UPPER].speed != 0 || s->mean.bulk < 0 || is_driven_unsteadily(&s->setup))
        warn(run, "reversed", "%s", reversed);
    else
        warn(run, "reversed", "%s That is an error of the method: %s.", reversed,
             is_turbulent(run) ? "raise --elements, or use --model balanced"
                               : "a laminar flow needs --model poly");
}

static void judge_wall_model(Run *run) {
    const Case *setup = &run->settings.setup;
    const Wall *wall = &run->solver->wall[LOWER];
    const double h = wall->element.h;
    const double y1_plus = result(run, "y1_plus");
    const double off = share_sensed_off(run, setup->stats_start);
    if (setup->wall.roughness > 0 && off > 0.05)
        warn(run, "idle-roughness",
             "The sensor had psi off for %.0f%% of the time, and a wall is then smooth: "
             "--roughness acts only through psi. Give --elements fewer in y, or --sensor 0.",
             100 * off);
    if (wall->model->kind == PLAIN_WALL || (off > 0 && result(run, "enriched_lower") == 0))
        return;
    if (wall->started)
        judge_pulse_period(run);
    if (setup->stats_start < setup->wall.start)
        ask_for_new_average(run, "early-average",
                            "The statistics include time without the wall model.");
    const Text outside = format("The matching point, at y+ = %.4g and y = %.2g, is outside the log "
                                "layer (y+ > %g, y < %g).",
                                y1_plus, h, LOG_LAYER_START, LOG_LAYER_END);
    if (fabs(y1_plus) < LOG_LAYER_START)
        warn(run, "low-matching-point", "%s %s.", outside.text,
             setup->wall.roughness > 0 ? "Give --elements fewer in y"
                                       : "The wall needs no model: use --model poly");
    else if (h > LOG_LAYER_END)
        warn(run, "high-matching-point", "%s Give --elements at least 7 in y.", outside.text);
}

/* The law holds only from some roughness heights above the wall. */
static void judge_roughness(Run *run) {
    const Wall *wall = &run->solver->wall[LOWER];
    const double most = wall->element.h / 10;
    if (wall->law.roughness > most)
        warn(run, "large-roughness",
             "The roughness is not small against the wall element. Keep --roughness below "
             "%.3g, a tenth of its height, or give --elements fewer in y.",
             most);
}

static void judge_box(Run *run) {
    const double time = run->solver->statistics.spectra.along[STREAMWISE].time;
    const double along_x = result(run, "correlation_x");
    const double along_z = result(run, "correlation_z");
    const bool too_short = fabs(along_x) > LARGEST_CORRELATION;
    const bool too_narrow = fabs(along_z) > LARGEST_CORRELATION;
    if (!is_turbulent(run) || round(time) < TIME_TO_JUDGE_BOX || !(too_short || too_narrow))
        return;
    const char *fault = !too_narrow ? "short" : !too_short ? "narrow" : "short and too narrow";
    const char *flags = !too_narrow ? "--lx" : !too_short ? "--lz" : "--lx and --lz";
    warn(run, "small-box",
         "The box is too %s: across half of it u has a correlation of %.2f along x and "
         "%.2f along z, where at most %g in size is safe. Double %s, and --elements with it.",
         fault, along_x, along_z, LARGEST_CORRELATION, flags);
}

static void judge(Run *run) {
    if (run->status == DIVERGED) {
        warn(run, "diverged", "The run diverged, and has no statistics.");
        return;
    }
    judge_reference(run);
    judge_turbulence(run);
    judge_roughness(run);
    if (run->record.profile.rows == 0) {
        ask_to_resume(
            run, "no-statistics", TIME_NEEDED,
            format("There are no statistics: they start at time %g (--stats-start), and the run "
                   "is at %.4g. Resume it.",
                   run->settings.setup.stats_start, run->solver->clock.time));
        return;
    }
    judge_average(run);
    judge_last_period(run);
    if (has_friction(run)) {
        judge_direction(run);
        judge_friction(run);
        judge_wall_model(run);
    }
    judge_box(run);
}

void warnings_find(Run *run) {
    run->warnings = 0;
    judge(run);
    Text codes = {""};
    Text messages = {""};
    for (int k = 0; k < run->warnings; k++) {
        const char *space = k > 0 ? " " : "";
        codes = format("%s%s%s", codes.text, space, run->warning[k].code);
        messages = format("%s%s%s", messages.text, space, run->warning[k].message.text);
    }
    summary_set(&run->record, "warning_codes", codes.text, true);
    summary_set(&run->record, "warnings", messages.text, true);
}
