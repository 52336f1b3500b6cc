/* Fills a run's record from its settings and its solver. NaN stands for "not known". */
#include "io/fields.h"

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

static Harmonic pulsation_of(const Run *run, Recorded column) {
    const Solver *s = run->solver;
    const double period = s->setup.pulse != 0 ? s->setup.pulse_period : 0;
    return history_harmonic(s->statistics.history.record, sound_steps(run), column,
                            start_of_means(run), period);
}

/* The mean of a column since --stats-start, less A sin(ωt + φ). Left in, the pulsation would widen
 * the error bar, and an unfinished period would bias the mean. */
static Average time_mean(const Run *run, Recorded column) {
    Average average =
        history_average_about(run->solver->statistics.history.record, sound_steps(run), column,
                              start_of_means(run), pulsation_of(run, column));
    if (fabs(average.mean) < AT_REST * AT_REST)
        average.mean = 0;
    return average;
}

static bool has_samples(const Run *run) {
    return run->status != DIVERGED && run->solver->statistics.profile.time[MEAN_U] > 0;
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

static Text profile_comment(const Run *run, const RunRecord *record) {
    const bool folded = is_folded(record);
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
    const ChannelFlow flow = flow_of_record(record);
    const Text comment = format("%s%s%s", samples.text, units, flow_comment(&flow).text);
    if (!folded && flow.roughness > 0) /* the stress is then more than tau_viscous */
        return joined(comment, "", fill_in(record, "# tau_upper = {tau_upper:.17g}\n").text);
    return comment;
}

/* A folded profile is the mean of both halves, on 0 ≤ y ≤ 1. Otherwise y runs from 0 to 2, and the
 * two halves share the row at the centre. */
static Columns profile_table(const Run *run, const RunRecord *record) {
    const bool folded = is_folded(record);
    const Profile *profile = &run->solver->statistics.profile;
    const double u_tau = summary_number(record, "u_tau_wall");
    Columns table = {.rows = folded ? profile->rows : 2 * profile->rows - 1,
                     .comment = profile_comment(run, record)};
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

static RunRecord record_of_settings(const Settings *settings) {
    RunRecord record = {0};
    for (const Option *option = OPTIONS; option->name; option++) {
        if (option->lifetime == NO_RUN)
            continue;
        Text key = format("%s", option->name);
        for (char *dash; (dash = strchr(key.text, '-'));)
            *dash = '_';
        Text words = option_format(option, settings, 0);
        for (int k = 1; k < MAX_TEXTS; k++)
            if (*option_format(option, settings, k).text)
                words = joined(words, ", ", option_format(option, settings, k).text);
        if (option->kind == FLAG)
            summary_set_truth(&record, key.text, *words.text != '\0');
        else if (option->kind == INTEGER || option->kind == REAL)
            summary_set_number(&record, key.text, option_number(option, settings));
        else
            summary_set_text(&record, key.text, *words.text ? words.text : NULL);
    }
    return record;
}

/* Sets the keys NAME and NAME_err to τ ± δτ, or for a friction velocity to √τ ± δτ/(2√τ). */
static void add_stress(RunRecord *record, const Run *run, Recorded stress) {
    const HistoryColumn *column = history_column(stress);
    const Average tau = time_mean(run, stress);
    const double root = signed_root(tau.mean);
    summary_set_number(record, column->name, column->as_root ? root : tau.mean);
    summary_set_number(record, format("%s_err", column->name).text,
                       column->as_root ? tau.error / (2 * fabs(root)) : tau.error);
}

static void add_state(RunRecord *record, const Run *run) {
    static const char *const STATUS[] = {[RUNNING] = "running",
                                         [FINISHED] = "finished",
                                         [STOPPED] = "stopped",
                                         [DIVERGED] = "diverged"};
    static const char *const KIND[] = {[PLAIN_WALL] = "plain",
                                       [SLIPPING_WALL] = "slipping",
                                       [FITTED_PSI] = "fitted",
                                       [BALANCED_PSI] = "balanced"};
    const Solver *s = run->solver;
    summary_set_text(record, "status", STATUS[run->status]);
    summary_set_text(record, "version", ENWM_VERSION);
    summary_set_text(record, "wall_kind", KIND[s->wall[LOWER].model->kind]);
    summary_set_number(record, "wall_element", s->grid.axis[Y].size[0]);
    summary_set_text(record, "mesh_fault", mesh_fault(&s->setup));
    summary_set_number(record, "points", (double)s->grid.nx * s->grid.ny * s->grid.nz);
    summary_set_number(record, "time", s->clock.time);
    summary_set_number(record, "steps_done", s->clock.step);
    summary_set_number(record, "bulk_velocity", s->mean.bulk);
    summary_set_truth(record, "turbulent", mean_flow_fluctuation(&s->mean) > LEAST_TURBULENCE);
    summary_set_number(record, "divergence",
                       run->status == DIVERGED ? (double)NAN : solver_divergence(s));
    summary_set_number(record, "threads", run->threads);
    summary_set_number(record, "seconds_per_step", run->seconds_per_step);
}

static void add_friction(RunRecord *record, const Run *run) {
    static const Recorded STRESSES[] = {TAU_WALL, TAU_FORCE, TAU_GRADIENT, TAU_LOWER, TAU_UPPER};
    const double nu = run->solver->setup.nu;
    const double h = run->solver->grid.axis[Y].size[0];
    const Average at_wall = time_mean(run, TAU_WALL);
    const Average felt = time_mean(run, TAU_FORCE);
    const double bulk = time_mean(run, BULK).mean;
    summary_set_number(record, "stats_time", at_wall.time);
    for (size_t k = 0; k < sizeof STRESSES / sizeof *STRESSES; k++)
        add_stress(record, run, STRESSES[k]);
    summary_set_truth(record, "drifting", at_wall.drifting || felt.drifting);
    summary_set_number(record, "y1_plus", h * signed_root(at_wall.mean) / nu);
    summary_set_number(record, "re_tau_achieved", signed_root(felt.mean) / nu);
    summary_set_number(record, "cf", 2 * fabs(felt.mean) / (bulk * bulk));
    summary_set_number(record, "cf_err", 2 * felt.error / (bulk * bulk));
    summary_set_number(record, "re_bulk", 2 * bulk / nu);
    summary_set_number(record, "enriched_lower", time_mean(run, ENRICHED_LOWER).mean);
    summary_set_number(record, "enriched_upper", time_mean(run, ENRICHED_UPPER).mean);
}

static void add_pulsation(RunRecord *record, const Run *run) {
    const Harmonic tau = pulsation_of(run, TAU_WALL);
    const Harmonic bulk = pulsation_of(run, BULK);
    summary_set_number(record, "pulse_bulk_amplitude", bulk.amplitude);
    summary_set_number(record, "pulse_tau_amplitude", tau.amplitude);
    summary_set_number(record, "pulse_tau_lead",
                       remainder(tau.phase - bulk.phase, 2 * M_PI) * 180 / M_PI);
}

RunRecord record_of_run(const Run *run) {
    const Solver *s = run->solver;
    RunRecord record = record_of_settings(&run->settings);
    const bool folded = is_folded(&record);
    add_state(&record, run);
    add_friction(&record, run);
    add_pulsation(&record, run);
    record.history = history_table(run);
    record.profile = profile_table(run, &record);
    summary_set_number(&record, "profile_time",
                       has_samples(run) ? s->statistics.profile.time[MEAN_U] : 0);
    for (Tangent t = 0; t < TANGENTS; t++) {
        record.spectrum[t] = spectrum_table(run, t, folded);
        const double correlation = spectrum_correlation(&s->statistics.spectra.along[t], folded);
        summary_set_number(&record, t == STREAMWISE ? "correlation_x" : "correlation_z",
                           has_samples(run) ? correlation : (double)NAN);
    }
    record.section = map_of_plane(s, Y, 0, 160, 51);
    record.wall_plane = map_of_plane(s, Z, s->grid.axis[Y].size[0] / 2, 107, 53);
    return record;
}
