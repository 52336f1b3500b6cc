#include "les/statistics.h"

bool history_reserve(Statistics *stats, int rows) {
    if (rows <= stats->capacity) return true;
    const int capacity = rows + rows / 2 + 64;
    Record *history = realloc(stats->history, (size_t)capacity * sizeof(Record));
    if (!history) return false;
    stats->history = history;
    stats->capacity = capacity;
    return true;
}

enum { BATCHES = 8, HALF = BATCHES / 2 };

/* The squared standard error of the mean of `count` independent values. */
static double squared_error(const double *value, int count, double *mean) {
    double squares = *mean = 0;
    for (int b = 0; b < count; b++) *mean += value[b] / count;
    for (int b = 0; b < count; b++) squares += (value[b] - *mean) * (value[b] - *mean);
    return squares / (count * (count - 1));
}

Average history_average(Record *history, int steps, Recorded column, double start) {
    int first = 0;
    while (first < steps && !counts_after(history[first], start)) first++;
    double total = 0, time = 0, elapsed = 0, batch[BATCHES] = {0}, span[BATCHES] = {0};
    for (int k = first; k < steps; k++) time += history[k][DT];
    for (int k = first; k < steps; k++) {
        const double dt = history[k][DT];
        const int b = (int)fmin(BATCHES * (elapsed + dt / 2) / time, BATCHES - 1);
        batch[b] += dt * history[k][column];
        total += dt * history[k][column];
        span[b] += dt;
        elapsed += dt;
    }
    for (int b = 0; b < BATCHES; b++) batch[b] = span[b] > 0 ? batch[b] / span[b] : (double)NAN;
    double mean, early, late;
    const double error = sqrt(squared_error(batch, BATCHES, &mean));
    const double noise =
        squared_error(batch, HALF, &early) + squared_error(batch + HALF, HALF, &late);
    const bool drifting = fabs(late - early) > fmax(3 * sqrt(noise), 0.02 * fabs(mean));
    return (Average){time > 0 ? total / time : (double)NAN, error, time, drifting};
}

void profile_row(const Statistics *stats, int row, Moments mean) {
    for (int k = 0; k < MOMENTS; k++) mean[k] = stats->sum[row][k] / stats->time;
    for (int c = 0; c < 3; c++) /* round-off must not make a variance negative */
        mean[UU + c] = fmax(mean[UU + c] - mean[MEAN_U + c] * mean[MEAN_U + c], 0);
    mean[UV] -= mean[MEAN_U] * mean[MEAN_V];
}
