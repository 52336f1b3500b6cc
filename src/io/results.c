#include "io/results.h"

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

const char *friction_name(Friction friction) {
    return FRICTION[friction].name;
}

static int quantity_of(int further_column) {
    return BASIC_QUANTITIES + further_column - BASIC_COLUMNS;
}

int column_count(void) {
    return BASIC_COLUMNS + quantity_count() - BASIC_QUANTITIES;
}

const char *column_name(int column) {
    static const char *const NAMES[BASIC_COLUMNS] = {
        "y",  "y+", "U+", "U",           "psi",          "up",          "uu",
        "vv", "ww", "uv", "tau_viscous", "tau_resolved", "tau_subgrid", "tau_total"};
    return column < BASIC_COLUMNS ? NAMES[column] : quantity_at(quantity_of(column))->name;
}

/* Appends a row at the height y, from the means of the sampled quantities there. */
static void add_row(Results *results, double nu, double y, const double *mean) {
    const double u_tau = results->u_tau[U_TAU_WALL].mean;
    const double uv = mean[UV] - mean[MEAN_U] * mean[MEAN_V];
    double row[BASIC_COLUMNS] = {
        [COLUMN_Y] = y,
        [COLUMN_Y_PLUS] = y * u_tau / nu,
        [COLUMN_U_PLUS] = mean[MEAN_U] / u_tau,
        [COLUMN_U] = mean[MEAN_U],
        [COLUMN_PSI] = mean[MEAN_PSI],
        [COLUMN_UP] = mean[MEAN_U] - mean[MEAN_PSI],
        [COLUMN_UV] = uv,
        [COLUMN_VISCOUS] = mean[VISCOUS],
        [COLUMN_RESOLVED] = -uv,
        [COLUMN_SUBGRID] = mean[SUBGRID],
        [COLUMN_TOTAL] = mean[VISCOUS] - uv + mean[SUBGRID],
    };
    for (int c = X; c <= Z; c++) /* round-off must not make a variance negative */
        row[COLUMN_UU + c] = fmax(mean[UU + c] - mean[MEAN_U + c] * mean[MEAN_U + c], 0);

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
        add_row(results, profile->nu, profile->distance[row], mean);
    }
}

static void add_row_of_half(Results *results, const Profile *profile, Side side, int row) {
    double mean[MAX_QUANTITIES] = {0};
    for (int quantity = 0; quantity < quantity_count(); quantity++)
        mean[quantity] = profile_value(profile, quantity, side, row);
    add_row(results, profile->nu, profile->station[side][row].y, mean);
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

void results_derive(Results *results, const Solver *s, const Reference *reference, bool diverged) {
    const Statistics *statistics = &s->statistics;
    const Record *records = statistics->history.record;
    const double start = diverged ? HUGE_VAL : statistics->start;
    results->diverged = diverged;
    results->steps = statistics->history.steps - (diverged ? 1 : 0);
    for (Friction k = 0; k < FRICTIONS; k++)
        results->u_tau[k] =
            friction_average(history_average(records, results->steps, FRICTION[k].stress, start));
    results->tau[LOWER] = history_average(records, results->steps, TAU_LOWER, start);
    results->tau[UPPER] = history_average(records, results->steps, TAU_UPPER, start);
    results->enriched[LOWER] = history_average(records, results->steps, ENRICHED_LOWER, start).mean;
    results->enriched[UPPER] = history_average(records, results->steps, ENRICHED_UPPER, start).mean;
    results->y1_plus = s->grid.axis[Y].size[0] * results->u_tau[U_TAU_WALL].mean / s->setup.nu;
    results->turbulent = sqrt(profile_mean(&s->grid, s->mean.cross_flow)) > LEAST_TURBULENCE;

    results->folded = s->wall[UPPER].speed == 0;
    results->rows = 0;
    if (results->u_tau[U_TAU_WALL].time > 0 && statistics->profile.time[MEAN_U] > 0)
        (results->folded ? add_folded_rows : add_unfolded_rows)(results, &statistics->profile);
    derive_correlations(results, &statistics->spectra);
    const double *const variance[3] = {results->profile[COLUMN_UU], results->profile[COLUMN_VV],
                                       results->profile[COLUMN_WW]};
    results->errors = reference_errors(reference, results->rows, results->profile[COLUMN_Y],
                                       results->profile[COLUMN_U], variance);
}
