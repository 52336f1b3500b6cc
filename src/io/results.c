#include "io/results.h"

/* A flow counts as turbulent if the rms of v′ and w′ exceeds this. In turbulence that rms is
 * near 1.2 u_τ, and u_τ > 0.02. */
static const double LEAST_TURBULENCE = 0.01;

/* ---- Means over time ---- */

/* All steps but one that diverged. */
static int sound_steps(const Run *run) {
    return run->solver->statistics.history.steps - (run->status == DIVERGED ? 1 : 0);
}

static double start_of_means(const Run *run) {
    return run->status == DIVERGED ? HUGE_VAL : run->solver->statistics.start;
}

Harmonic pulsation_of(const Run *run, Recorded column) {
    const Solver *s = run->solver;
    const double period = s->setup.pulse != 0 ? s->setup.pulse_period : 0;
    return history_harmonic(s->statistics.history.record, sound_steps(run), column,
                            start_of_means(run), period);
}

static Average mean_about(const Run *run, Recorded column, Harmonic wave) {
    return history_average_about(run->solver->statistics.history.record, sound_steps(run), column,
                                 start_of_means(run), wave);
}

/* The mean of τ − A sin(ωt + φ). Left in, the pulsation would widen the error bar, and an
 * unfinished period would bias the mean. */
Average mean_stress(const Run *run, Recorded column) {
    Average stress = mean_about(run, column, pulsation_of(run, column));
    if (fabs(stress.mean) < AT_REST * AT_REST)
        stress.mean = 0;
    return stress;
}

double stokes_amplitude(const Run *run) {
    const Harmonic bulk = pulsation_of(run, BULK);
    return bulk.amplitude * sqrt(2 * M_PI / bulk.period * run->solver->setup.nu);
}

double share_sensed_off(const Run *run, double start) {
    const Solver *s = run->solver;
    const Record *record = s->statistics.history.record;
    if (s->setup.wall.sensor == 0 || !wall_is_enriched(&s->wall[LOWER]))
        return 0;
    int first = 0; /* the first step that began with the model */
    while (first < sound_steps(run) &&
           record[first].of[TIME] - record[first].of[DT] < s->setup.wall.start)
        first++;
    const int steps = sound_steps(run) - first;
    return 1 - fmin(history_average(record + first, steps, ENRICHED_LOWER, start).mean,
                    history_average(record + first, steps, ENRICHED_UPPER, start).mean);
}

static bool has_samples(const Run *run) {
    return mean_stress(run, TAU_WALL).time > 0 && run->solver->statistics.profile.time[MEAN_U] > 0;
}

/* ---- The profile ---- */

static void put(Columns *table, int row, const char *name, double value) {
    column_to_fill(table, name, "% .14e")[row] = value == 0 ? 0 : value; /* never −0 */
}

/* The columns of profile.dat in their order, from the means of the sampled quantities at the height
 * y. The moments are central. */
static void put_row(Columns *table, int row, const Profile *profile, double u_tau, double y,
                    const double *mean) {
    const double raw = profile->central ? 0 : 1; /* 1 if the moments still hold the means */
    const double uv = mean[UV] - raw * mean[MEAN_U] * mean[MEAN_V];
    put(table, row, "y", y);
    put(table, row, "y+", y * u_tau / profile->nu);
    put(table, row, "U+", u_tau == 0 || fabs(mean[MEAN_U]) < AT_REST ? 0 : mean[MEAN_U] / u_tau);
    put(table, row, "U", mean[MEAN_U]);
    put(table, row, "psi", mean[MEAN_PSI]);
    put(table, row, "up", mean[MEAN_U] - mean[MEAN_PSI]);
    for (int c = X; c <= Z; c++) /* round-off must not make a variance negative */
        put(table, row, quantity_at(UU + c)->name,
            fmax(mean[UU + c] - raw * mean[MEAN_U + c] * mean[MEAN_U + c], 0));
    put(table, row, "uv", uv);
    put(table, row, "tau_viscous", mean[VISCOUS]);
    put(table, row, "tau_resolved", -uv);
    put(table, row, "tau_subgrid", mean[SUBGRID]);
    put(table, row, "tau_total", mean[VISCOUS] - uv + mean[SUBGRID]);
    put(table, row, "W", mean[MEAN_W]);
    for (int quantity = BASIC_QUANTITIES; quantity < quantity_count(); quantity++)
        put(table, row, quantity_at(quantity)->name, mean[quantity]);
}

static Text profile_comment(const Run *run, bool folded) {
    const Solver *s = run->solver;
    const Text samples =
        has_samples(run)
            ? format("# The samples cover %.6g time units.\n", s->statistics.profile.time[MEAN_U])
            : format("# No statistics: the run has not passed --stats-start.\n");
    const char *units =
        folded
            ? "# Means over x, z, time and both halves. y+ and U+ use u_tau_wall; the rest are in outer\n"
              "# units. Compare tau_total with u_tau_force^2 (1 - y), the stress of a steady flow.\n"
            : "# Means over x, z and time. y+ and U+ use the lower wall's u_tau_wall; the rest are in outer\n"
              "# units. psi is relative to the nearer wall.\n";
    const ChannelFlow flow = flow_of_case(&s->setup);
    const Text comment = format("%s%s%s", samples.text, units, flow_comment(&flow).text);
    const double tau_upper = mean_stress(run, TAU_UPPER).mean; /* tau_viscous, and the form drag */
    if (!folded && flow.roughness > 0 && isfinite(tau_upper))
        return format("%s# tau_upper = %.15g\n", comment.text, tau_upper);
    return comment;
}

/* A folded profile is the mean of both halves, on 0 ≤ y ≤ 1. Otherwise y runs from 0 to 2, and the
 * two halves share the row at the centre. */
static Columns profile_table(const Run *run, bool folded) {
    const Profile *profile = &run->solver->statistics.profile;
    const double u_tau = signed_root(mean_stress(run, TAU_WALL).mean);
    Columns table = {.rows = folded ? profile->rows : 2 * profile->rows - 1,
                     .comment = profile_comment(run, folded)};
    for (int row = 0; row < table.rows; row++) {
        const Side side = row < profile->rows ? LOWER : UPPER;
        const int in_half = side == LOWER ? row : table.rows - 1 - row;
        double mean[MAX_QUANTITIES] = {0};
        for (int quantity = 0; quantity < quantity_count(); quantity++)
            mean[quantity] = folded ? profile_folded(profile, quantity, row)
                                    : profile_value(profile, quantity, side, in_half);
        put_row(&table, row, profile, u_tau, profile->station[side][in_half].y, mean);
    }
    if (!has_samples(run))
        table.rows = 0;
    return table;
}

/* ---- The history and the spectra ---- */

static Columns history_table(const Run *run) {
    const Record *record = run->solver->statistics.history.record;
    Columns table = {
        .rows = sound_steps(run),
        .comment = {"# One row a step. A friction velocity has the sign of its stress.\n"}};
    column_to_fill(&table, history_column(TIME)->name, "%.14g");
    double *step = column_to_fill(&table, "step", "%.0f");
    for (int row = 0; row < table.rows; row++)
        step[row] = row + 1;
    for (Recorded c = 0; c < RECORDED; c++) {
        const HistoryColumn *column = history_column(c);
        double *value = column_to_fill(&table, column->name, format("%%.%dg", column->digits).text);
        for (int row = 0; row < table.rows; row++)
            value[row] = column->as_root ? signed_root(record[row].of[c]) : record[row].of[c];
    }
    return table;
}

static Columns spectrum_table(const Run *run, Tangent t, bool folded) {
    const Spectrum *spectrum = &run->solver->statistics.spectra.along[t];
    const double time = has_samples(run) ? spectrum->time : 0;
    const int heights = folded ? CENTRE + 1 : SPECTRUM_HEIGHTS;
    Columns table = {.rows = heights * spectrum->lines};
    table.comment = format("%s# Spectra along %c, in outer units: means over %.6g time units%s.\n"
                           "# At each height the plain sum over k is the variance.\n",
                           time > 0 ? "" : "# No spectra: the run has taken no sample of them.\n",
                           t == STREAMWISE ? 'x' : 'z', time, folded ? " and both halves" : "");
    for (int row = 0; row < table.rows; row++) {
        const int height = row / spectrum->lines;
        const int k = row % spectrum->lines;
        column_to_fill(&table, "y", "%g")[row] = spectrum_height(height);
        column_to_fill(&table, "k", "%.14g")[row] = k * spectrum->spacing;
        for (int c = X; c <= Z; c++)
            column_to_fill(&table, quantity_at(UU + c)->name, "%.14e")[row] =
                spectrum_energy(spectrum, folded, height, c, k);
    }
    if (time == 0)
        table.rows = 0;
    return table;
}

/* ---- The summary ---- */

/* An option with several values becomes one string, with commas between them. */
static void add_setting(RunRecord *record, const Option *option, const Settings *settings) {
    const Text key = option_key(option);
    char values[MAX_TEXTS * (sizeof(Text) + 2)] = "";
    int length = 0;
    for (int k = 0; k < MAX_TEXTS; k++) {
        const Text value = option_format(option, settings, k);
        if (*value.text)
            length += sprintf(values + length, "%s%s", length > 0 ? ", " : "", value.text);
    }
    const bool is_number =
        option->kind == INTEGER || option->kind == REAL || option->kind == LENGTH;
    if (option->kind == FLAG)
        summary_set(record, key.text, length > 0 ? "true" : "false", false);
    else
        summary_set(record, key.text, values, length > 0 && !is_number);
}

/* Sets the keys NAME and NAME_err to τ ± δτ, or for a friction velocity to √τ ± δτ/(2√τ). */
static void add_stress(RunRecord *record, const Run *run, Recorded stress) {
    const HistoryColumn *column = history_column(stress);
    const Average tau = mean_stress(run, stress);
    const double root = signed_root(tau.mean);
    summary_set_number(record, column->name, column->as_root ? root : tau.mean);
    summary_set_number(record, format("%s_err", column->name).text,
                       column->as_root ? tau.error / (2 * fabs(root)) : tau.error);
}

static void add_results(RunRecord *record, const Run *run) {
    const Solver *s = run->solver;
    const Statistics *statistics = &s->statistics;
    summary_set_number(record, "points", (double)s->grid.nx * s->grid.ny * s->grid.nz);
    summary_set_number(record, "time", s->clock.time);
    summary_set_number(record, "steps_done", s->clock.step);
    summary_set_number(record, "stats_time", mean_stress(run, TAU_WALL).time);
    summary_set_number(record, "bulk_velocity", s->mean.bulk);
    add_stress(record, run, TAU_WALL);
    add_stress(record, run, TAU_FORCE);
    add_stress(record, run, TAU_GRADIENT);
    summary_set_number(record, "y1_plus",
                       s->grid.axis[Y].size[0] * summary_number(record, "u_tau_wall") /
                           s->setup.nu);
    for (Tangent t = 0; t < TANGENTS; t++)
        summary_set_number(
            record, t == STREAMWISE ? "correlation_x" : "correlation_z",
            record->spectrum[t].rows > 0
                ? spectrum_correlation(&statistics->spectra.along[t], is_folded(record))
                : (double)NAN);
    for (Side side = LOWER; side < SIDES; side++) {
        const Recorded enriched = side == LOWER ? ENRICHED_LOWER : ENRICHED_UPPER;
        add_stress(record, run, side == LOWER ? TAU_LOWER : TAU_UPPER);
        summary_set_number(record, history_column(enriched)->name,
                           mean_about(run, enriched, (Harmonic){.amplitude = 0}).mean);
    }
    summary_set_number(record, "profile_time",
                       has_samples(run) ? statistics->profile.time[MEAN_U] : 0);
    summary_set_number(record, "re_tau_achieved",
                       summary_number(record, "u_tau_force") / s->setup.nu);
    const double bulk = mean_stress(run, BULK).mean;
    const Average felt = mean_stress(run, TAU_FORCE);
    summary_set_number(record, "cf", 2 * fabs(felt.mean) / (bulk * bulk));
    summary_set_number(record, "cf_err", 2 * felt.error / (bulk * bulk));
    summary_set_number(record, "re_bulk", 2 * bulk / s->setup.nu);
    summary_set_number(record, "divergence",
                       run->status == DIVERGED ? (double)NAN : solver_divergence(s));
    const Harmonic tau = pulsation_of(run, TAU_WALL);
    const double lead = remainder(tau.phase - pulsation_of(run, BULK).phase, 2 * M_PI);
    summary_set_number(record, "pulse_tau_amplitude", tau.amplitude);
    summary_set_number(record, "pulse_tau_lead", lead * 180 / M_PI);
}

void score_record(RunRecord *record, const Reference *reference) {
    const Columns *profile = &record->profile;
    const double *const variance[3] = {column_named(profile, "uu"), column_named(profile, "vv"),
                                       column_named(profile, "ww")};
    const ProfileErrors errors = reference_errors(
        reference, profile->rows, column_named(profile, "y"), column_named(profile, "U"), variance);
    const double u_tau = reference->flow.u_tau;
    summary_set_number(record, "reference_re_tau", reference->flow.re_tau);
    summary_set_number(record, "reference_u_tau", u_tau);
    summary_set_number(record, "error_u_tau_wall",
                       summary_number(record, "u_tau_wall") / u_tau - 1);
    summary_set_number(record, "error_u_tau_force",
                       summary_number(record, "u_tau_force") / u_tau - 1);
    const bool slips = summary_is(record, "model", SSWM_MODEL.name);
    summary_set_number(record, "error_mean", slips ? (double)NAN : errors.mean);
    summary_set_number(record, "error_outer", errors.outer);
    summary_set_number(record, "error_urms", errors.rms[X]);
    summary_set_number(record, "error_vrms", errors.rms[Y]);
    summary_set_number(record, "error_wrms", errors.rms[Z]);
    summary_set_number(record, "error_absolute", errors.absolute);
    /* As a share of the lower wall's stress, since the upper one's may be zero. */
    const double upper = summary_number(record, "tau_upper") - reference->flow.tau_upper;
    summary_set_number(record, "error_tau_upper", upper / (u_tau * u_tau));
}

void results_derive(Run *run) {
    const Solver *s = run->solver;
    const bool folded = s->wall[UPPER].speed == 0;
    RunRecord *record = &run->record;
    record_free(record);
    record->profile = profile_table(run, folded);
    record->history = history_table(run);
    for (Tangent t = 0; t < TANGENTS; t++)
        record->spectrum[t] = spectrum_table(run, t, folded);

    summary_set(record, "status", status_name(run->status), true);
    summary_set(record, "version", ENWM_VERSION, true);
    for (const Option *option = OPTIONS; option->name; option++)
        if (option->lifetime != NO_RUN)
            add_setting(record, option, &run->settings);
    add_results(record, run);
    if (run->reference.known)
        score_record(record, &run->reference);
    summary_set_number(record, "threads", thread_count());
    summary_set_number(record, "seconds_per_step", run->seconds_per_step);
    const bool turbulent = mean_flow_fluctuation(&s->mean) > LEAST_TURBULENCE;
    summary_set(record, "turbulent", turbulent ? "true" : "false", false);
}
