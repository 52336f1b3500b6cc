#include "io/summary.h"

#include "io/advice.h"

static double friction_error(const Run *run, Friction friction) {
    if (!run->reference.known)
        return NAN;
    return run->results.u_tau[friction].mean / run->reference.flow.u_tau - 1;
}

/* As a share of the lower wall's stress, since the upper one's may be zero. */
static double upper_stress_error(const Run *run) {
    if (!run->reference.known)
        return NAN;
    const ReferenceFlow *flow = &run->reference.flow;
    return (run->results.tau[UPPER].mean - flow->tau_upper) / (flow->u_tau * flow->u_tau);
}

/* ---- JSON ---- */

static void json_word(FILE *file, const char *key, const char *word) {
    fprintf(file, "  \"%s\": %s,\n", key, word);
}

static void json_number(FILE *file, const char *key, double value) {
    json_word(file, key, isfinite(value) ? format("%.15g", value).text : "null");
}

/* A string, with commas between the values of an option that has several. */
static void json_texts(FILE *file, const char *key, const Option *option,
                       const Settings *settings) {
    const char *separator = "";
    fprintf(file, "  \"%s\": \"", key);
    for (int k = 0; k < MAX_TEXTS; k++) {
        const Text value = option_format(option, settings, k);
        if (!*value.text)
            continue;
        fputs(separator, file);
        write_escaped(file, JSON, value.text);
        separator = ", ";
    }
    fputs("\",\n", file);
}

static void json_setting(FILE *file, const Option *option, const Settings *settings) {
    Text key = format("%s", option->name);
    for (char *letter = key.text; *letter; letter++)
        if (*letter == '-')
            *letter = '_';
    bool has_value = false;
    for (int k = 0; k < MAX_TEXTS; k++)
        has_value |= *option_format(option, settings, k).text != '\0';

    if (option->kind == FLAG)
        json_word(file, key.text, has_value ? "true" : "false");
    else if (!has_value)
        json_word(file, key.text, "null");
    else if (option->kind == INTEGER || option->kind == REAL || option->kind == LENGTH)
        json_word(file, key.text, option_format(option, settings, 0).text);
    else
        json_texts(file, key.text, option, settings);
}

static void json_results(FILE *file, const Solver *s, const Results *results) {
    json_number(file, "points", (double)s->grid.nx * s->grid.ny * s->grid.nz);
    json_number(file, "time", s->clock.time);
    json_number(file, "steps_done", s->clock.step);
    json_number(file, "stats_time", results->u_tau[U_TAU_WALL].time);
    json_number(file, "bulk_velocity", s->mean.bulk);
    for (Friction k = 0; k < FRICTIONS; k++) {
        json_number(file, friction_name(k), results->u_tau[k].mean);
        json_number(file, format("%s_err", friction_name(k)).text, results->u_tau[k].error);
    }
    json_number(file, "y1_plus", results->y1_plus);
    json_number(file, "correlation_x", results->correlation[STREAMWISE]);
    json_number(file, "correlation_z", results->correlation[SPANWISE]);
    for (Side side = LOWER; side < SIDES; side++) {
        const char *wall = side == LOWER ? "lower" : "upper";
        json_number(file, format("tau_%s", wall).text, results->tau[side].mean);
        json_number(file, format("tau_%s_err", wall).text, results->tau[side].error);
        json_number(file, format("enriched_%s", wall).text, results->enriched[side]);
    }
}

static void json_errors(FILE *file, const Run *run) {
    const ProfileErrors *errors = &run->results.errors;
    json_number(file, "reference_re_tau", run->reference.flow.re_tau);
    json_number(file, "reference_u_tau", run->reference.flow.u_tau);
    json_number(file, "error_u_tau_wall", friction_error(run, U_TAU_WALL));
    json_number(file, "error_u_tau_force", friction_error(run, U_TAU_FORCE));
    json_number(file, "error_mean", errors->mean);
    json_number(file, "error_outer", errors->outer);
    json_number(file, "error_urms", errors->rms[X]);
    json_number(file, "error_vrms", errors->rms[Y]);
    json_number(file, "error_wrms", errors->rms[Z]);
    json_number(file, "error_absolute", errors->absolute);
    json_number(file, "error_tau_upper", upper_stress_error(run));
}

void write_summary(FILE *file, const Run *run) {
    fputs("{\n", file);
    json_word(file, "status", format("\"%s\"", status_name(run->status)).text);
    json_word(file, "version", "\"" ENWM_VERSION "\"");
    for (const Option *option = OPTIONS; option->name; option++)
        if (option->lifetime != NO_RUN)
            json_setting(file, option, &run->settings);
    json_results(file, run->solver, &run->results);
    if (run->reference.known)
        json_errors(file, run);
    json_number(file, "threads", thread_count());
    json_number(file, "seconds_per_step", run->seconds_per_step);
    json_word(file, "turbulent", run->results.turbulent ? "true" : "false");
    fputs("  \"warnings\": \"", file);
    for (int k = 0; k < run->warnings.count; k++) {
        fputs(k > 0 ? " " : "", file);
        write_escaped(file, JSON, run->warnings.warning[k].message.text);
    }
    fputs("\"\n}\n", file);
}

/* ---- The closing words ---- */

static void tell_friction(FILE *file, const Run *run) {
    const Results *results = &run->results;
    for (Friction k = 0; k < FRICTIONS; k++) {
        fprintf(file, "  %-15s %.6f", friction_name(k), results->u_tau[k].mean);
        if (isfinite(results->u_tau[k].error))
            fprintf(file, " +- %.6f", results->u_tau[k].error);
        if (isfinite(friction_error(run, k)) && k != U_TAU_GRADIENT)
            fprintf(file, "  (%+.1f%% against the reference)", 100 * friction_error(run, k));
        fputc('\n', file);
    }
    fprintf(file, "  averaged over %.4g time units; y1+ %.1f; bulk velocity %.6f\n",
            results->u_tau[U_TAU_WALL].time, results->y1_plus, run->solver->mean.bulk);
}

static void tell_walls(FILE *file, const Run *run) {
    const Results *results = &run->results;
    if (!results->folded) {
        fprintf(file, "  those are the lower wall's; upper stress / lower stress %.4f",
                results->tau[UPPER].mean / results->tau[LOWER].mean);
        if (isfinite(upper_stress_error(run)))
            fprintf(file, "  (reference %.4f)",
                    run->reference.flow.tau_upper / pow(run->reference.flow.u_tau, 2));
        fputc('\n', file);
    }
    if (run->solver->wall[LOWER].model->enriched && isfinite(results->enriched[LOWER]))
        fprintf(file,
                "  psi was on for %.0f%% of the lower wall and time, and %.0f%% of the upper\n",
                100 * results->enriched[LOWER], 100 * results->enriched[UPPER]);
}

static void tell_errors(FILE *file, const ProfileErrors *errors) {
    if (isfinite(errors->mean))
        fprintf(file, "  largest error in U: %.1f%%, and %.1f%% for y >= 0.2\n", 100 * errors->mean,
                100 * errors->outer);
    if (isfinite(errors->rms[X]))
        fprintf(file, "  errors in the rms of u, v, w for y >= 0.2: %.1f%%, %.1f%%, %.1f%%\n",
                100 * errors->rms[X], 100 * errors->rms[Y], 100 * errors->rms[Z]);
}

void write_closing_words(FILE *file, const Run *run) {
    const Clock *clock = &run->solver->clock;
    fprintf(file, "%s at time %.6g after %d steps; results in %s\n", status_name(run->status),
            clock->time, clock->step, run->settings.out);
    if (run->results.rows > 0) {
        tell_friction(file, run);
        tell_walls(file, run);
    }
    tell_errors(file, &run->results.errors);
    for (int k = 0; k < run->warnings.count; k++) {
        const Warning *warning = &run->warnings.warning[k];
        fprintf(file, "warning: %s\n", warning->message.text);
        if (*warning->command.text)
            fprintf(file, "    %s\n", warning->command.text);
    }
    if (run->status == STOPPED)
        fprintf(file, "continue with: %s\n", resume_command(&run->settings, "").text);
}
