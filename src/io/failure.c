/* Noticing that a run has turned to nonsense. */
#include "io/run.h"

static const double SPAN = 20; /* the time over which the flow is judged */

/* In the first half SPAN the initial field may still show. Turbulence outlives the flow that made
 * it, so the scale is the peak speed so far. A moving grid amplifies round-off, so a speed below a
 * hundredth of the grid's counts as rest. */
const char *find_nonsense(const Solver *s) {
    const Case *setup = &s->setup;
    const History *history = &s->statistics.history;
    const double start = fmax(s->clock.time - SPAN, s->clock.time / 2);
    const Average stress = history_average(history->record, history->steps, TAU_FORCE, start);
    const Average cross_flow = history_average(history->record, history->steps, CROSS_FLOW, start);
    const double speed = history_peak_speed(history) + fabs(setup->wall.upper_speed);
    if (s->clock.time < SPAN / 2 ||
        speed + sqrt(cross_flow.mean) < AT_REST + 0.01 * fabs(setup->frame))
        return NULL;

    const double steady = expected_stress(setup, speed);
    const double stokes =
        setup->pulse == 0 ? 0 : speed * sqrt(2 * M_PI / setup->pulse_period * setup->nu);
    if (fabs(stress.mean) > 6 * (steady + stokes))
        return "its friction is several times that of the law of the wall";

    /* CROSS_FLOW may include <W²>, which is at most 1.2 W_bulk², as in a parabola. In turbulence
     * the rest is about 1.5 u_τ². */
    const double fluctuation = cross_flow.mean - 1.2 * pow(history_peak(history, BULK_Z, start), 2);
    if (fluctuation > fmax(pow(0.3 * speed, 2), 25 * steady))
        return "its fluctuations are several times those of turbulence";

    const bool must_brake =
        !is_driven_unsteadily(setup) && isnan(setup->force) && setup->wall.upper_speed == 0;
    if (must_brake && stress.time >= SPAN && stress.mean < -0.1 * steady)
        return "its walls push the flow forwards";
    return NULL;
}

/* A single disturbance, such as a wall model's start, stays in the means for one SPAN. So a run
 * ends only after 2 SPAN of nonsense. */
bool stays_nonsense(Watch *watch, const Solver *s) {
    const double now = s->clock.time;
    const double interval = fmax(SPAN / 2, now / 50); /* a check reads the whole history */
    if (now < watch->checked_at + interval)
        return false;
    watch->checked_at = now;
    if (!find_nonsense(s))
        watch->sound_at = now;
    return now > watch->sound_at + fmax(2 * SPAN, 2 * interval);
}
