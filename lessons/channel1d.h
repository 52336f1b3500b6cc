/* Lesson: the turbulent channel of step1d.h, from a parabola through the switch-on and the refits
 * of ψ, in both forms side by side. Its steady state is known: it is the flow of cess.h.
 * The units are the bulk velocity and the half-height. */
#pragma once

#include "lessons/step1d.h"

#include <stdbool.h>

/* A run is some stretches of time: one with plain elements, then one after each fit. */
enum { CHANNEL_FITS = 4, CHANNEL_MOST_ELEMENTS = 16, CHANNEL_MOST_STEPS = 200000 };
enum { CHANNEL_SAMPLES = 400 }; /* room for the history */

typedef struct {
    double end;                     /* its last time */
    double u_tau_fit;               /* of ψ */
    double u_tau_wall, u_tau_force; /* at its end */
    double momentum_gain;           /* in the fit that began it */
    double force_jump;              /* the largest change of f in a step, over the true steady f */
    double form_gap;                /* the largest difference of the two forms, at any node */
} Stretch1D;

typedef enum { CHANNEL_RAN, CHANNEL_TOO_FINE, CHANNEL_NO_MEMORY } ChannelOutcome;

typedef struct {
    ChannelOutcome outcome; /* too fine: the explicit ν_t needs more than CHANNEL_MOST_STEPS */
    Case1D set;
    double u_tau, dt; /* the true steady friction velocity, and the step */
    Stretch1D stretch[1 + CHANNEL_FITS];
    double force_jump, form_gap;     /* the largest after any fit, and at any time */
    double time_order[ENWM_MAX_BDF]; /* measured with ψ on and fixed; BDF1 first */

    /* In units of the true u_τ: the profile just before the switch-on and at the end; and both
     * friction velocities in the course of time. */
    double y_plus[ROWS_1D], exact[ROWS_1D], before[ROWS_1D], after[ROWS_1D];
    int samples;
    double time[CHANNEL_SAMPLES], wall[CHANNEL_SAMPLES], force[CHANNEL_SAMPLES];

    bool passed; /* the forms agree, BDFk has order k, and ψ mends the friction */
} ChannelLesson;

/* The lesson's case, in the bubble form, with the graded rule and the momentum kept. */
Case1D channel_lesson_case(const enwm_law *law, double re_tau, int elements, int order);

ChannelLesson channel_lesson(const Case1D *set);
