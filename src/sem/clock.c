#include "sem/clock.h"

static const double ROUND_OFF = 1e-6; /* as a share of a step */

Clock clock_at_order(const Clock *clock, int order) {
    double beta[LEVELS + 1] = {0}; /* the paper's β_j and α_j, where j = 0 is the new time */
    double alpha[LEVELS + 1] = {0};
    enwm_bdf_ext(order, clock->dt, beta, alpha);

    Clock result = *clock;
    result.order = order;
    result.gamma = beta[0] / clock->dt[0];
    for (int level = 0; level < LEVELS; level++) {
        result.beta[level] = beta[level + 1] / clock->dt[0];
        result.alpha[level] = alpha[level + 1];
    }
    return result;
}

void clock_advance(Clock *clock, double dt, int order) {
    levels_push(clock->dt, dt);
    clock->time += dt;
    clock->step++;
    *clock = clock_at_order(clock, clock->step < order ? clock->step : order);
}

bool clock_has_reached(const Clock *clock, double time) {
    return clock->time >= time - ROUND_OFF * clock->dt[0];
}

bool ends_after(double end_of_step, double dt, double time) {
    return end_of_step > time + ROUND_OFF * dt;
}

void levels_push(double level[LEVELS], double newest) {
    for (int older = OLDEST; older > 0; older--)
        level[older] = level[older - 1];
    level[0] = newest;
}
