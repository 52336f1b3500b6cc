#include "les/statistics.h"

enum { SAMPLE_EVERY = 10 }; /* steps: far shorter than the time over which a plane mean changes */

void statistics_init(Statistics *statistics, Pool *pool, const Wall wall[SIDES], double start) {
    statistics->start = start;
    profile_init(&statistics->profile, pool, wall);
    spectra_init(&statistics->spectra, pool, wall);
}

static Record record_of(const Clock *clock, const Wall wall[SIDES], const MeanFlow *mean,
                        double rate) {
    const double lower = wall_stress(&wall[LOWER], mean->U);
    const double upper = wall_stress(&wall[UPPER], mean->U);
    const double lower_gradient = wall_viscous_stress(&wall[LOWER], mean->U);
    const double upper_gradient = wall_viscous_stress(&wall[UPPER], mean->U);
    const double felt = mean_flow_stress(mean, clock); /* by each wall, on average */
    const bool alike = wall[UPPER].speed == 0;
    return (Record){{
        [TIME] = clock->time,
        [DT] = clock->dt[0],
        [TAU_WALL] = alike ? (lower + upper) / 2 : lower,
        [TAU_FORCE] = alike ? felt : 2 * felt - upper,
        [BULK] = mean->bulk,
        [TAU_GRADIENT] = alike ? (lower_gradient + upper_gradient) / 2 : lower_gradient,
        [CFL] = rate * clock->dt[0],
        [CROSS_FLOW] = profile_mean(mean->grid, mean->cross_flow),
        [TAU_LOWER] = away_from(LOWER) * lower,
        [TAU_UPPER] = away_from(UPPER) * upper,
        [ENRICHED_LOWER] = wall[LOWER].enrichment.coverage,
        [ENRICHED_UPPER] = wall[UPPER].enrichment.coverage,
    }};
}

void statistics_record(Statistics *statistics, const Clock *clock, const Wall wall[SIDES],
                       const MeanFlow *mean, const Elements *elements, const Vector *u) {
    History *history = &statistics->history;
    history->record[history->steps++] = record_of(clock, wall, mean, elements->rate);
    if (!ends_after(clock->time, clock->dt[0], statistics->start))
        return;

    statistics->pending_time += clock->dt[0];
    const bool first_sample = statistics->profile.time[MEAN_U] == 0;
    if (!first_sample && clock->step % SAMPLE_EVERY != 0)
        return;
    profile_sample(&statistics->profile, u, mean->U, &elements->mean, statistics->pending_time);
    spectra_sample(&statistics->spectra, u, statistics->pending_time);
    statistics->pending_time = 0;
}
