/* What a run has found, and how far that can be trusted. NaN stands for "not known". */
#pragma once

#include "io/run.h"

static const double AT_REST = 1e-12; /* a smaller velocity or stress is round-off */

/* ---- From the solver's statistics to the run's record: results.c ---- */

/* Replaces the run's record. A run that has diverged has a history, and no statistics. */
void results_derive(Run *run);

/* The time mean of a stress since --stats-start, and the part of a column that pulsates. */
Average mean_stress(const Run *run, Recorded column);
Harmonic pulsation_of(const Run *run, Recorded column);

/* The share of the time in which the sensor had ψ off, counted from the later of `start` and
 * --wall-start. Of the two walls' shares it is the larger. */
double share_sensed_off(const Run *run, double start);

/* A √(ων): the stress amplitude of Stokes' laminar layer, for a bulk velocity of amplitude A. */
double stokes_amplitude(const Run *run);

/* Sets the summary's keys error_… and reference_…, for any record. */
void score_record(RunRecord *record, const Reference *reference);

/* The square root with the sign kept, such as a friction velocity from its stress. */
static inline double signed_root(double square) {
    return copysign(sqrt(fabs(square)), square);
}

/* ---- Doubts about the results, and their remedies: warnings.c ---- */

/* Finds the run's warnings anew from its record, and adds them to the summary. */
void warnings_find(Run *run);

/* Continues the run in its folder, with those further flags. It can be pasted into a shell. */
Text resume_command(const Settings *settings, const char *flags);

/* ---- A run that diverges or turns to nonsense: failure.c ---- */

/* "Nonsense" is a flow that stays finite, but whose friction or fluctuations no channel has.
 * Returns the symptom in words, or NULL. */
const char *find_nonsense(const Solver *s);

typedef struct {
    double checked_at, sound_at; /* the times of the last check, and of the last that passed */
} Watch;

/* Called before every step, this says when a run should end as nonsense. */
bool stays_nonsense(Watch *watch, const Solver *s);

/* The flags to change before a run that has diverged is started again. */
Text divergence_remedy(const Solver *s);
