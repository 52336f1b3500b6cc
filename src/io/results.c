/* The results of a run: made from its statistics, and written as tables, as JSON and in words. */
#include "io/run.h"

/* ---- Deriving them ---- */

/* Of √(v² + w²). In turbulence that is near 1.2 u_τ, and u_τ is never below 0.02. */
static const double LEAST_TURBULENCE = 0.01;

static const struct {
    const char *name;
    Recorded stress;
} FRICTION[FRICTIONS] = {
    [U_TAU_WALL] = {"u_tau_wall", TAU_WALL},
    [U_TAU_FORCE] = {"u_tau_force", TAU_FORCE},
    [U_TAU_GRADIENT] = {"u_tau_gradient", TAU_GRADIENT},
};

static const char *friction_name(Friction friction) {
    return FRICTION[friction].name;
}

static int quantity_of(int further_column) {
    return BASIC_QUANTITIES + further_column - BASIC_COLUMNS;
}

static int column_count(void) {
    return BASIC_COLUMNS + quantity_count() - BASIC_QUANTITIES;
}

static const char *column_name(int column) {
    static const char *const NAMES[BASIC_COLUMNS] = {
        "y",  "y+",          "U+",           "U",           "psi",       "up", "uu", "vv", "ww",
        "uv", "tau_viscous", "tau_resolved", "tau_subgrid", "tau_total", "W"};
    return column < BASIC_COLUMNS ? NAMES[column] : quantity_at(quantity_of(column))->name;
}

/* Appends a row at the height y, from the means of the sampled quantities there. */
static void add_row(Results *results, const Profile *profile, double y, const double *mean) {
    const double u_tau = results->u_tau[U_TAU_WALL].mean;
    const double raw = profile->central ? 0 : 1; /* the share of the means that the moments hold */
    const double uv = mean[UV] - raw * mean[MEAN_U] * mean[MEAN_V];
    double row[BASIC_COLUMNS] = {
        [COLUMN_Y] = y,
        [COLUMN_Y_PLUS] = y * u_tau / profile->nu,
        [COLUMN_U_PLUS] = mean[MEAN_U] / u_tau,
        [COLUMN_U] = mean[MEAN_U],
        [COLUMN_PSI] = mean[MEAN_PSI],
        [COLUMN_UP] = mean[MEAN_U] - mean[MEAN_PSI],
        [COLUMN_UV] = uv,
        [COLUMN_VISCOUS] = mean[VISCOUS],
        [COLUMN_RESOLVED] = -uv,
        [COLUMN_SUBGRID] = mean[SUBGRID],
        [COLUMN_TOTAL] = mean[VISCOUS] - uv + mean[SUBGRID],
        [COLUMN_W] = mean[MEAN_W],
    };
    for (int c = X; c <= Z; c++) /* round-off must not make a variance negative */
        row[COLUMN_UU + c] = fmax(mean[UU + c] - raw * mean[MEAN_U + c] * mean[MEAN_U + c], 0);

    for (int column = 0; column < column_count(); column++) {
        const double value = column < BASIC_COLUMNS ? row[column] : mean[quantity_of(column)];
        results->profile[column][results->rows] = value == 0 ? 0 : value; /* never −0 */
    }
    results->rows++;
}

static void add_folded_rows(Results *results, const Profile *profile) {
    double mean[MAX_QUANTITIES] = {0};
    for (int row = 0; row < profile->rows; row++) {
        for (int quantity = 0; quantity < quantity_count(); quantity++)
            mean[quantity] = profile_folded(profile, quantity, row);
        add_row(results, profile, profile->distance[row], mean);
    }
}

static void add_row_of_half(Results *results, const Profile *profile, Side side, int row) {
    double mean[MAX_QUANTITIES] = {0};
    for (int quantity = 0; quantity < quantity_count(); quantity++)
        mean[quantity] = profile_value(profile, quantity, side, row);
    add_row(results, profile, profile->station[side][row].y, mean);
}

/* Up from the lower wall to the centre, which both halves have, and on to the upper wall. */
static void add_unfolded_rows(Results *results, const Profile *profile) {
    const int centre = profile->rows - 1;
    for (int row = 0; row <= centre; row++)
        add_row_of_half(results, profile, LOWER, row);
    for (int row = centre - 1; row >= 0; row--)
        add_row_of_half(results, profile, UPPER, row);
}

/* The root of a mean stress, with its error to first order. */
static Average friction_average(Average stress) {
    Average u_tau = stress;
    u_tau.mean = friction_velocity(stress.mean);
    u_tau.error = stress.error / (2 * fabs(u_tau.mean));
    return u_tau;
}

static void derive_correlations(Results *results, const Spectra *spectra) {
    results->spectra_time = results->rows > 0 ? spectra->along[STREAMWISE].time : 0;
    for (Tangent t = 0; t < TANGENTS; t++)
        results->correlation[t] = results->spectra_time > 0
                                      ? spectrum_correlation(&spectra->along[t], results->folded)
                                      : (double)NAN;
}

static Harmonic pulsation_of(const Solver *s, int steps, Recorded column, double start) {
    const double period = s->setup.pulse != 0 ? s->setup.pulse_period : 0;
    return history_harmonic(s->statistics.history.record, steps, column, start, period);
}

/* The pulsation is taken out first. It is no noise, and a part of a period would bias the mean. */
static Average mean_stress(const Solver *s, int steps, Recorded column, double start) {
    const Harmonic wave = pulsation_of(s, steps, column, start);
    return history_average_about(s->statistics.history.record, steps, column, start, wave);
}

double stokes_amplitude(const Results *results, double nu) {
    return results->pulse_bulk.amplitude * sqrt(2 * M_PI / results->pulse_bulk.period * nu);
}

/* The degrees by which the stress leads the bulk velocity. */
static double pulse_lead(const Results *results) {
    return remainder(results->pulse_tau.phase - results->pulse_bulk.phase, 2 * M_PI) * 180 / M_PI;
}

void results_derive(Results *results, const Solver *s, const Reference *reference, bool diverged) {
    const Statistics *statistics = &s->statistics;
    const Record *records = statistics->history.record;
    const double start = diverged ? HUGE_VAL : statistics->start;
    const int steps = statistics->history.steps - (diverged ? 1 : 0);
    results->diverged = diverged;
    results->steps = steps;
    for (Friction k = 0; k < FRICTIONS; k++)
        results->u_tau[k] = friction_average(mean_stress(s, steps, FRICTION[k].stress, start));
    results->tau[LOWER] = mean_stress(s, steps, TAU_LOWER, start);
    results->tau[UPPER] = mean_stress(s, steps, TAU_UPPER, start);
    results->pulse_tau = pulsation_of(s, steps, TAU_WALL, start);
    results->pulse_bulk = pulsation_of(s, steps, BULK, start);
    results->enriched[LOWER] = history_average(records, steps, ENRICHED_LOWER, start).mean;
    results->enriched[UPPER] = history_average(records, steps, ENRICHED_UPPER, start).mean;
    results->y1_plus = s->grid.axis[Y].size[0] * results->u_tau[U_TAU_WALL].mean / s->setup.nu;
    results->re_tau = results->u_tau[U_TAU_FORCE].mean / s->setup.nu;
    results->divergence = diverged ? (double)NAN : solver_divergence(s);
    results->turbulent = sqrt(profile_mean(&s->grid, s->mean.cross_flow)) > LEAST_TURBULENCE;

    results->folded = s->wall[UPPER].speed == 0;
    results->rows = 0;
    if (results->u_tau[U_TAU_WALL].time > 0 && statistics->profile.time[MEAN_U] > 0)
        (results->folded ? add_folded_rows : add_unfolded_rows)(results, &statistics->profile);
    results->profile_time = results->rows > 0 ? statistics->profile.time[MEAN_U] : 0;
    derive_correlations(results, &statistics->spectra);
    const double *const variance[3] = {results->profile[COLUMN_UU], results->profile[COLUMN_VV],
                                       results->profile[COLUMN_WW]};
    results->errors = reference_errors(reference, results->rows, results->profile[COLUMN_Y],
                                       results->profile[COLUMN_U], variance);
}

/* ---- Tables ----
 *
 * Each has comments after "#", of which the last names the columns. */

void write_profile(FILE *file, const Run *run) {
    const Results *results = &run->results;
    if (results->rows == 0)
        fputs("# No statistics: the run has not passed --stats-start.\n", file);
    else
        fprintf(file, "# The samples cover %.6g time units.\n", results->profile_time);
    if (results->folded) {
        fputs("# Means over x, z, time and both halves. y+ and U+ use u_tau_wall; the rest are in "
              "outer\n# units. Compare tau_total with u_tau_force^2 (1 - y), the stress of a "
              "steady flow.\n",
              file);
    } else {
        fputs("# Means over x, z and time. y+ and U+ use the lower wall's u_tau_wall; the rest are "
              "in outer\n# units. psi is relative to the nearer wall.\n",
              file);
        fprintf(file, "# wall_speed = %.15g\n", run->solver->wall[UPPER].speed);
        if (run->solver->setup.wall.roughness > 0) /* tau_viscous is only a part of it */
            fprintf(file, "# tau_upper = %.15g\n", results->tau[UPPER].mean);
    }
    fputc('#', file);
    for (int column = 0; column < column_count(); column++)
        fprintf(file, " %s", column_name(column));
    for (int row = 0; row < results->rows; row++)
        for (int column = 0; column < column_count(); column++)
            fprintf(file, "%c% .14e", column == 0 ? '\n' : ' ', results->profile[column][row]);
    fputc('\n', file);
}

void write_history(FILE *file, const Run *run) {
    fputs("# One row a step. A friction velocity has the sign of its stress.\n"
          "# time step dt u_tau_wall u_tau_force bulk_velocity u_tau_gradient cfl cross_flow "
          "tau_lower tau_upper enriched_lower enriched_upper bulk_z tau_z\n",
          file);
    for (int k = 0; k < run->results.steps; k++) {
        const double *of = run->solver->statistics.history.record[k].of;
        fprintf(file, "%.14g %d %.14g", of[TIME], k + 1, of[DT]);
        fprintf(file, " %.14g", friction_velocity(of[TAU_WALL]));
        fprintf(file, " %.14g", friction_velocity(of[TAU_FORCE]));
        fprintf(file, " %.14g", of[BULK]);
        fprintf(file, " %.14g", friction_velocity(of[TAU_GRADIENT]));
        fprintf(file, " %.6g %.6g", of[CFL], sqrt(of[CROSS_FLOW]));
        fprintf(file, " %.14g %.14g", of[TAU_LOWER], of[TAU_UPPER]);
        fprintf(file, " %.6g %.6g", of[ENRICHED_LOWER], of[ENRICHED_UPPER]);
        fprintf(file, " %.14g %.14g\n", of[BULK_Z], of[TAU_Z]);
    }
}

static void write_spectrum(FILE *file, const Run *run, Tangent t) {
    const Results *results = &run->results;
    const Spectrum *spectrum = &run->solver->statistics.spectra.along[t];
    const bool sampled = results->spectra_time > 0;
    if (!sampled)
        fputs("# No spectra: the run has taken no sample of them.\n", file);
    fprintf(file,
            "# Spectra along %c, in outer units: means over %.6g time units%s.\n"
            "# At each height the plain sum over k is the variance.\n"
            "# y k uu vv ww\n",
            t == STREAMWISE ? 'x' : 'z', results->spectra_time,
            results->folded ? " and both halves" : "");
    if (!sampled)
        return;
    const int heights = results->folded ? CENTRE + 1 : SPECTRUM_HEIGHTS;
    for (int height = 0; height < heights; height++)
        for (int k = 0; k < spectrum->lines; k++) {
            fprintf(file, "%g %.14g", spectrum_height(height), k * spectrum->spacing);
            for (int c = X; c <= Z; c++)
                fprintf(file, " %.14e", spectrum_energy(spectrum, results->folded, height, c, k));
            fputc('\n', file);
        }
}

void write_spectrum_x(FILE *file, const Run *run) {
    write_spectrum(file, run, STREAMWISE);
}

void write_spectrum_z(FILE *file, const Run *run) {
    write_spectrum(file, run, SPANWISE);
}

/* ---- The summary ----
 *
 * summary.json is one flat object, with null for what is not known. */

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
    const Text key = option_key(option);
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
    json_number(file, "profile_time", results->profile_time);
    json_number(file, "re_tau_achieved", results->re_tau);
    json_number(file, "divergence", results->divergence);
    json_number(file, "pulse_tau_amplitude", results->pulse_tau.amplitude);
    json_number(file, "pulse_tau_lead", pulse_lead(results));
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
    if (results->profile_time < 0.95 * results->u_tau[U_TAU_WALL].time)
        fprintf(file, "  the profile is sampled every ten steps, and covers only %.4g time units\n",
                results->profile_time);
    fprintf(file, "  Re_tau reached: %.0f", results->re_tau);
    if (results->turbulent && isfinite(results->divergence))
        fprintf(file, "; divergence: %.2f of du/dx", results->divergence);
    fputc('\n', file);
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
    if (isfinite(results->pulse_tau.amplitude))
        fprintf(
            file,
            "  the stress pulsates by %.4g, or %.2f of Stokes' amplitude, and leads by %.0f degrees\n",
            results->pulse_tau.amplitude,
            results->pulse_tau.amplitude / stokes_amplitude(results, run->solver->setup.nu),
            pulse_lead(results));
    if (run->solver->wall[LOWER].model->psi && isfinite(results->enriched[LOWER]))
        fprintf(file,
                "  psi was on for %.0f%% of the lower wall and time, and %.0f%% of the upper\n",
                100 * results->enriched[LOWER], 100 * results->enriched[UPPER]);
}

static void tell_errors(FILE *file, const Run *run) {
    const ProfileErrors *errors = &run->results.errors;
    if (isfinite(errors->mean) && wall_slips(&run->solver->wall[LOWER]))
        fprintf(
            file,
            "  largest error in U: %.1f%% for y >= 0.2; nearer the wall this model slips, and U is not comparable\n",
            100 * errors->outer);
    else if (isfinite(errors->mean))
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
    tell_errors(file, run);
    for (int k = 0; k < run->warnings.count; k++) {
        const Warning *warning = &run->warnings.warning[k];
        fprintf(file, "warning: %s\n", warning->message.text);
        if (*warning->command.text)
            fprintf(file, "    %s\n", warning->command.text);
    }
    if (run->status == STOPPED)
        fprintf(file, "continue with: %s\n", resume_command(&run->settings, "").text);
}
