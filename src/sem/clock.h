/* The time of a run, and the BDFk/EXTk weights of eq. (15) for its latest step. */
#pragma once

#include "enwm.h"

#include <stdbool.h>

/* A step looks back on this many time levels. In an array of levels, 0 is the newest. */
enum { LEVELS = ENWM_MAX_BDF, OLDEST = LEVELS - 1 };
enum { MAX_STEPS = 1000000000 };

typedef struct {
    int step;
    double time;
    double dt[LEVELS]; /* the latest steps, newest first */

    /* With u^level the values before the step:
     *     du/dt at `time` ≈ gamma u + Σ beta[level] u^level,
     *     u at `time`     ≈ Σ alpha[level] u^level.
     * In the paper's symbols, gamma = β₀/Δt, beta[level] = β_{level+1}/Δt and
     * alpha[level] = α_{level+1}. */
    int order;
    double gamma;
    double beta[LEVELS];
    double alpha[LEVELS];
} Clock;

/* Takes a step of that order, or of a lower one while there are too few levels. */
void clock_advance(Clock *clock, double dt, int order);

/* The same step with the weights of a lower order. */
Clock clock_at_order(const Clock *clock, int order);

/* These allow for the round-off in a sum of steps. */
bool clock_has_reached(const Clock *clock, double time);
bool ends_after(double end_of_step, double dt, double time);

/* Makes every level one older, and `newest` level 0. */
void levels_push(double level[LEVELS], double newest);
