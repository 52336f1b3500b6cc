/* The records of the history, and the time means and error bars made from them. */
#include "les/statistics.h"

#include <stdlib.h>

enum { BATCHES = 8, HALF = BATCHES / 2 };

/* Two halves drift if they differ by this many standard errors, and by this share of their mean. */
static const double DRIFT_ERRORS = 3;
static const double DRIFT_SHARE = 0.02;

static const HistoryColumn COLUMNS[RECORDED] = {
    [TIME] = {"time", "time", .digits = 14},
    [DT] = {"dt", "dt", .digits = 14},
    [TAU_WALL] = {"tau_wall", "u_tau_wall", .as_root = true, .digits = 14},
    [TAU_FORCE] = {"tau_force", "u_tau_force", .as_root = true, .digits = 14},
    [BULK] = {"bulk", "bulk_velocity", .digits = 14},
    [TAU_GRADIENT] = {"tau_gradient", "u_tau_gradient", .as_root = true, .digits = 14},
    [CFL] = {"cfl", "cfl", .digits = 6},
    [CROSS_FLOW] = {"cross_flow", "cross_flow", .as_root = true, .digits = 6},
    [TAU_LOWER] = {"tau_lower", "tau_lower", .digits = 14},
    [TAU_UPPER] = {"tau_upper", "tau_upper", .digits = 14},
    [ENRICHED_LOWER] = {"enriched_lower", "enriched_lower", .digits = 6},
    [ENRICHED_UPPER] = {"enriched_upper", "enriched_upper", .digits = 6},
    [BULK_Z] = {"bulk_z", "bulk_z", .digits = 14},
    [TAU_Z] = {"tau_z", "tau_z", .digits = 14},
};

const HistoryColumn *history_column(Recorded column) {
    return &COLUMNS[column];
}

bool history_reserve(History *history, int steps) {
    enum { SPARE = 1024 };
    if (history->record && steps <= history->capacity)
        return true;
    Record *larger = realloc(history->record, (size_t)(steps + SPARE) * sizeof(Record));
    if (!larger)
        return false;
    history->record = larger;
    history->capacity = steps + SPARE;
    return true;
}

double history_peak(const History *history, Recorded column, double start) {
    double most = 0;
    for (int k = history->steps - 1; k >= 0 && history->record[k].of[TIME] > start; k--)
        most = fmax(most, fabs(history->record[k].of[column]));
    return most;
}

double history_peak_speed(const History *history) {
    return hypot(history_peak(history, BULK, 0), history_peak(history, BULK_Z, 0));
}

typedef struct {
    double mean;
    double variance; /* of that mean */
} Estimate;

/* From `count` independent values. */
static Estimate estimate(const double *value, int count) {
    Estimate result = {0, 0};
    for (int b = 0; b < count; b++)
        result.mean += value[b] / count;
    for (int b = 0; b < count; b++)
        result.variance += pow(value[b] - result.mean, 2) / (count * (count - 1));
    return result;
}

static bool is_drifting(const double batch[BATCHES]) {
    const Estimate early = estimate(batch, HALF);
    const Estimate late = estimate(batch + HALF, HALF);
    const double noise = sqrt(early.variance + late.variance);
    const double mean = (early.mean + late.mean) / 2;
    return fabs(late.mean - early.mean) > fmax(DRIFT_ERRORS * noise, DRIFT_SHARE * fabs(mean));
}

static bool counts(const Record *record, Recorded column, double start) {
    return ends_after(record->of[TIME], record->of[DT], start) && !isnan(record->of[column]);
}

static double wave_at(Harmonic wave, double time) {
    return wave.amplitude > 0 ? wave.amplitude * sin(2 * M_PI * time / wave.period + wave.phase)
                              : 0;
}

Average history_average_about(const Record *record, int count, Recorded column, double start,
                              Harmonic wave) {
    int first = 0;
    while (first < count && !counts(&record[first], column, start))
        first++;
    double time = 0;
    for (int k = first; k < count; k++)
        time += record[k].of[DT];

    double total = 0;
    double elapsed = 0;
    double integral[BATCHES] = {0};
    double span[BATCHES] = {0};
    for (int k = first; k < count; k++) {
        const double dt = record[k].of[DT];
        const int b = (int)fmin(BATCHES * (elapsed + dt / 2) / time, BATCHES - 1);
        const double value = record[k].of[column] - wave_at(wave, record[k].of[TIME]);
        integral[b] += dt * value;
        span[b] += dt;
        total += dt * value;
        elapsed += dt;
    }
    double batch[BATCHES];
    for (int b = 0; b < BATCHES; b++)
        batch[b] = span[b] > 0 ? integral[b] / span[b] : (double)NAN;
    return (Average){
        .mean = time > 0 ? total / time : (double)NAN,
        .error = sqrt(estimate(batch, BATCHES).variance),
        .time = time,
        .drifting = is_drifting(batch),
    };
}

Average history_average(const Record *record, int count, Recorded column, double start) {
    return history_average_about(record, count, column, start, (Harmonic){.amplitude = 0});
}

/* The least-squares fit of a + b sin ωt + c cos ωt, which is exact for such a wave on any steps. */
Harmonic history_harmonic(const Record *record, int count, Recorded column, double start,
                          double period) {
    enum { ONE, SINE, COSINE, VALUE, TERMS };
    const double last = count > 0 ? record[count - 1].of[TIME] : 0;
    const double periods = period > 0 ? floor((last - start) / period + 1e-9) : 0;
    if (!(periods >= 1))
        return (Harmonic){period, NAN, NAN};

    double sum[TERMS][TERMS] = {{0}}; /* ∫ dt of their products */
    for (int k = 0; k < count; k++) {
        const double *of = record[k].of;
        const double angle = 2 * M_PI * of[TIME] / period;
        const double term[TERMS] = {1, sin(angle), cos(angle), of[column]};
        if (!counts(&record[k], column, start) ||
            ends_after(of[TIME], of[DT], start + periods * period))
            continue;
        for (int a = ONE; a < TERMS; a++)
            for (int b = ONE; b < TERMS; b++)
                sum[a][b] += of[DT] * term[a] * term[b];
    }
    for (int pivot = ONE; pivot < COSINE; pivot++) /* Gaussian elimination */
        for (int a = pivot + 1; a <= COSINE; a++)
            for (int b = pivot + 1; b < TERMS; b++)
                sum[a][b] -= sum[a][pivot] * sum[pivot][b] / sum[pivot][pivot];
    const double least_pivot = 1e-6 * sum[ONE][ONE]; /* a well sampled wave has sum[ONE][ONE]/2 */
    if (!(sum[SINE][SINE] > least_pivot && sum[COSINE][COSINE] > least_pivot))
        return (Harmonic){period, NAN, NAN};
    const double c = sum[COSINE][VALUE] / sum[COSINE][COSINE];
    const double b = (sum[SINE][VALUE] - sum[SINE][COSINE] * c) / sum[SINE][SINE];
    return (Harmonic){period, hypot(b, c), atan2(c, b)};
}
