/* profile.dat, history.dat, summary.json and the closing words. */
#include "io/results.h"

void write_profile(FILE *file, const void *data) {
    const Results *results = data;
    if (results->rows == 0) fputs("# No statistics: the run has not passed --stats-start.\n", file);
    fputs(
        "# Means over x, z, time and both halves. y+ and U+ use u_tau_wall; the rest are in outer\n"
        "# units. In a steady flow tau_total = u_tau_force^2 (1 - y).\n"
        "# y y+ U+ U psi up uu vv ww uv tau_viscous tau_resolved tau_subgrid tau_total\n",
        file);
    for (int r = 0; r < results->rows; r++)
        for (int c = 0; c < COLUMNS; c++)
            fprintf(file, "% .14e%c", results->profile[c][r], c + 1 < COLUMNS ? ' ' : '\n');
}

void write_history(FILE *file, const void *data) {
    const Results *results = data;
    fputs("# One row a step. A friction velocity has the sign of its stress.\n"
          "# time step dt u_tau_wall u_tau_force bulk_velocity u_tau_gradient cfl cross_flow\n",
          file);
    for (int k = 0; k < results->steps; k++) {
        const double *row = results->solver->now.statistics.history[k];
        fprintf(file, "%.14g %d %.14g %.14g %.14g %.14g %.14g %.6g %.6g\n", row[TIME], k + 1,
                row[DT], friction_velocity(row[TAU_WALL]), friction_velocity(row[TAU_FORCE]),
                row[BULK], friction_velocity(row[TAU_GRADIENT]), row[CFL], sqrt(row[CROSS_FLOW]));
    }
}

static void json_number(FILE *file, const char *key, double value) {
    if (isfinite(value)) fprintf(file, "  \"%s\": %.15g,\n", key, value);
    else fprintf(file, "  \"%s\": null,\n", key);
}

static void json_setting(FILE *file, const Option *option, const Settings *settings) {
    const bool quoted = option->kind == TRIPLE || option->kind >= CHOICE;
    fputs("  \"", file);
    for (const char *c = option->name; *c; c++) fputc(*c == '-' ? '_' : *c, file);
    fputs("\": ", file);
    int count = 0;
    for (int k = 0; k < MAX_TEXTS; k++) {
        OptionText buffer;
        const char *text = option_format(option, settings, k, buffer);
        if (!text) continue;
        fputs(count++ ? ", " : quoted ? "\"" : "", file);
        write_escaped(file, JSON, text);
    }
    if (count == 0) fputs(option->kind == FLAG ? "false" : "null", file);
    fputs(count && quoted ? "\",\n" : ",\n", file);
}

static void json_errors(FILE *file, const Results *results) {
    const double u_tau = results->reference.u_tau;
    json_number(file, "reference_re_tau", results->reference.re_tau);
    json_number(file, "reference_u_tau", u_tau);
    json_number(file, "error_u_tau_wall", results->wall.mean / u_tau - 1);
    json_number(file, "error_u_tau_force", results->force.mean / u_tau - 1);
    json_number(file, "error_mean", results->errors.mean);
    json_number(file, "error_outer", results->errors.outer);
    json_number(file, "error_urms", results->errors.rms[X]);
    json_number(file, "error_vrms", results->errors.rms[Y]);
    json_number(file, "error_wrms", results->errors.rms[Z]);
}

void write_summary(FILE *file, const void *data) {
    const Results *results = data;
    const Solver *s = results->solver;
    fprintf(file, "{\n  \"status\": \"%s\",\n  \"version\": \"" ENWM_VERSION "\",\n",
            results->status);
    for (const Option *option = OPTIONS; option->name; option++)
        if (option->offset < offsetof(Settings, help))
            json_setting(file, option, results->settings);
    json_number(file, "points", (double)s->grid.nx * s->grid.ny * s->grid.nz);
    json_number(file, "time", s->now.time);
    json_number(file, "steps_done", s->now.step);
    json_number(file, "stats_time", results->stats_time);
    json_number(file, "bulk_velocity", s->now.bulk[0]);
    json_number(file, "u_tau_wall", results->wall.mean);
    json_number(file, "u_tau_wall_err", results->wall.error);
    json_number(file, "u_tau_force", results->force.mean);
    json_number(file, "u_tau_force_err", results->force.error);
    json_number(file, "u_tau_gradient", results->gradient.mean);
    json_number(file, "u_tau_gradient_err", results->gradient.error);
    json_number(file, "y1_plus", results->y1_plus);
    if (results->reference.u_tau > 0) json_errors(file, results);
    json_number(file, "threads", thread_count());
    json_number(file, "seconds_per_step", results->seconds_per_step);
    fprintf(file, "  \"turbulent\": %s,\n  \"warnings\": \"",
            results->turbulent ? "true" : "false");
    for (int k = 0; k < results->warnings; k++)
        fprintf(file, "%s%s", k ? " " : "", results->warning[k]);
    fputs("\"\n}\n", file);
}

static void say_friction(FILE *file, const char *name, Average u_tau, double reference) {
    fprintf(file, "  %-15s %.6f", name, u_tau.mean);
    if (isfinite(u_tau.error)) fprintf(file, " +- %.6f", u_tau.error);
    if (reference > 0)
        fprintf(file, "  (%+.1f%% against the reference)", 100 * (u_tau.mean / reference - 1));
    fputc('\n', file);
}

void write_closing_words(FILE *file, const void *data) {
    const Results *results = data;
    const State *now = &results->solver->now;
    const ProfileErrors *errors = &results->errors;
    fprintf(file, "%s at time %.6g after %d steps; results in %s\n", results->status, now->time,
            now->step, results->settings->out);
    if (results->rows) {
        say_friction(file, "u_tau_wall", results->wall, results->reference.u_tau);
        say_friction(file, "u_tau_force", results->force, results->reference.u_tau);
        say_friction(file, "u_tau_gradient", results->gradient, 0);
        fprintf(file, "  averaged over %.4g time units; y1+ %.1f; bulk velocity %.6f\n",
                results->stats_time, results->y1_plus, now->bulk[0]);
    }
    if (isfinite(errors->mean))
        fprintf(file, "  largest error in U: %.1f%%, and %.1f%% for y >= 0.2\n", 100 * errors->mean,
                100 * errors->outer);
    if (isfinite(errors->rms[X]))
        fprintf(file, "  errors in the rms of u, v, w for y >= 0.2: %.1f%%, %.1f%%, %.1f%%\n",
                100 * errors->rms[X], 100 * errors->rms[Y], 100 * errors->rms[Z]);
    for (int k = 0; k < results->warnings; k++) fprintf(file, "warning: %s\n", results->warning[k]);
}
