/* The records of the history, and the time means and error bars made from them. */
#include "les/statistics.h"

#include <stdlib.h>

enum { BATCHES = 8, HALF = BATCHES / 2 };

/* Two halves drift if they differ by this many standard errors, and by this share of their mean. */
static const double DRIFT_ERRORS = 3;
static const double DRIFT_SHARE = 0.02;

const char *recorded_name(Recorded column) {
    static const char *const NAMES[RECORDED] = {
        [TIME] = "time",
        [DT] = "dt",
        [TAU_WALL] = "tau_wall",
        [TAU_FORCE] = "tau_force",
        [BULK] = "bulk",
        [TAU_GRADIENT] = "tau_gradient",
        [CFL] = "cfl",
        [CROSS_FLOW] = "cross_flow",
        [TAU_LOWER] = "tau_lower",
        [TAU_UPPER] = "tau_upper",
        [ENRICHED_LOWER] = "enriched_lower",
        [ENRICHED_UPPER] = "enriched_upper",
    };
    return NAMES[column];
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

void history_free(History *history) {
    free(history->record);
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

Average history_average(const Record *record, int count, Recorded column, double start) {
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
        integral[b] += dt * record[k].of[column];
        span[b] += dt;
        total += dt * record[k].of[column];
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
