/* The lesson on the 1D channel: both forms side by side, through the switch-on and the refits. */
#include "sem1d/lessons.h"

#include <math.h>
#include <stdlib.h>

/* A window is the time between two fits of ψ. The flow first settles for two windows without ψ. */
enum { WINDOW = 25, PLAIN_WINDOWS = 2, WINDOWS = PLAIN_WINDOWS + CHANNEL_FITS };
enum { SAMPLES_PER_WINDOW = 50 };
_Static_assert(CHANNEL_SAMPLES >= (WINDOWS) * (SAMPLES_PER_WINDOW), "the history must fit");

/* BDF3/EXT3 is stable on u′ = −λu up to λ Δt = 20/21. */
static const double STABLE_STEP = 0.9;

static double parabola(double y) {
    return 1.5 * y * (2 - y);
}

Case1D channel_lesson_case(const enwm_law *law, double re_tau, int elements, int order) {
    const double u_tau = 1 / cess_bulk_plus(re_tau);
    return (Case1D){
        .form = &BUBBLE_FORM,
        .projection = ENWM_PROJECTION_MOMENTUM,
        .law = law,
        .quadrature = ENWM_RULE_GRADED,
        .elements = elements,
        .order = order,
        .bdf = ENWM_MAX_BDF,
        .nu = u_tau / re_tau,
        .eddy_re_tau = re_tau,
        .wall_start = PLAIN_WINDOWS * WINDOW,
        .wall_window = WINDOW,
        .initial = parabola,
    };
}

/* The largest difference in u at a node. */
static double gap_between(const Channel1D *a, const Channel1D *b) {
    return largest_difference(a->mesh.nodes, a->Iu, b->Iu);
}

/* ---- The order in time ---- */

/* The first step is BDF1, whose error of order Δt² would hide the third order of BDF3. With the
 * times t_n = end (n/steps)², that step is so short that its error is of order 1/steps⁴. */
static Channel1D *run_until(const Case1D *set, double end, int steps) {
    Channel1D *c = channel1d_create(set);
    for (int n = 1; c && n <= steps; n++) {
        const double part = (double)n / steps;
        channel1d_step(c, end * part * part - c->time);
    }
    return c;
}

/* If the error is C Δtᵖ, runs with the steps Δt, Δt/2 and Δt/4 differ in the ratio 2ᵖ.
 * ψ is fitted once, at time 0: a later fit would put a kink into u(t), and so lower the order.
 * Returns false if memory runs out. */
static bool measure_order(Case1D set, int bdf, double stable_dt, double *order) {
    const int steps = 40;
    const double end = 5 * stable_dt;
    set.bdf = bdf;
    set.projection = ENWM_PROJECTION_MOMENTUM;
    set.wall_start = 0;
    set.wall_window = 2 * end;
    Channel1D *coarse = run_until(&set, end, steps);
    Channel1D *medium = run_until(&set, end, 2 * steps);
    Channel1D *fine = run_until(&set, end, 4 * steps);
    const bool ran = coarse && medium && fine;
    if (ran)
        *order = log2(gap_between(coarse, medium) / gap_between(medium, fine));
    free(coarse);
    free(medium);
    free(fine);
    return ran;
}

/* ---- The two forms side by side ---- */

static void sample_friction(ChannelLesson *lesson, const Channel1D *c) {
    lesson->time[lesson->samples] = c->time;
    lesson->wall[lesson->samples] = c->u_tau_wall / lesson->u_tau;
    lesson->force[lesson->samples] = c->u_tau_force / lesson->u_tau;
    lesson->samples++;
}

static void sample_profile(const ChannelLesson *lesson, const Channel1D *c, double *u_plus) {
    for (int row = 0; row < ROWS_1D; row++) {
        const double y = row_height(row, c->set.eddy_re_tau);
        u_plus[row] = mesh1d_at(&c->mesh, c->Iu, y).u / lesson->u_tau;
    }
}

static Stretch1D run_stretch(ChannelLesson *lesson, Channel1D *paper, Channel1D *bubble, int steps,
                             int steps_per_sample) {
    const double steady_force = lesson->u_tau * lesson->u_tau;
    Stretch1D stretch = {0};
    for (int n = 1; n <= steps; n++) {
        const double old_force = bubble->force;
        channel1d_step(paper, lesson->dt);
        channel1d_step(bubble, lesson->dt);
        stretch.form_gap = worse_error(stretch.form_gap, gap_between(paper, bubble));
        if (bubble->fits > 0) {
            const double jump = fabs(bubble->force - old_force) / steady_force;
            stretch.force_jump = worse_error(stretch.force_jump, jump);
        }
        if (n % steps_per_sample == 0)
            sample_friction(lesson, bubble);
    }
    stretch.end = bubble->time;
    stretch.u_tau_fit = bubble->mesh.u_tau;
    stretch.u_tau_wall = bubble->u_tau_wall;
    stretch.u_tau_force = bubble->u_tau_force;
    stretch.momentum_gain = bubble->momentum_gain;
    return stretch;
}

static ChannelOutcome run_lesson(ChannelLesson *lesson, Channel1D *paper, Channel1D *bubble) {
    const double stable_dt = STABLE_STEP / mesh1d_fastest_rate(&bubble->mesh);
    const int per_sample = (int)ceil(WINDOW / stable_dt / SAMPLES_PER_WINDOW);
    const int per_window = per_sample * SAMPLES_PER_WINDOW;
    if (per_window > CHANNEL_MOST_STEPS / WINDOWS)
        return CHANNEL_TOO_FINE;
    lesson->dt = (double)WINDOW / per_window;

    lesson->stretch[0] = run_stretch(lesson, paper, bubble, PLAIN_WINDOWS * per_window, per_sample);
    sample_profile(lesson, bubble, lesson->before);
    for (int fit = 1; fit <= CHANNEL_FITS; fit++)
        lesson->stretch[fit] = run_stretch(lesson, paper, bubble, per_window, per_sample);
    sample_profile(lesson, bubble, lesson->after);

    for (int k = 1; k <= ENWM_MAX_BDF; k++)
        if (!measure_order(lesson->set, k, stable_dt, &lesson->time_order[k - 1]))
            return CHANNEL_NO_MEMORY;
    return CHANNEL_RAN;
}

/* u_τ from the force must be within 2% of the exact one. u_τ from the slope at the wall is allowed
 * 5%, because that slope comes mostly from ψ, whose law differs from Cess's profile. */
static bool verdict(const ChannelLesson *lesson) {
    const Stretch1D *last = &lesson->stretch[CHANNEL_FITS];
    bool passed = lesson->form_gap < 1e-12;
    passed &= fabs(last->u_tau_force / lesson->u_tau - 1) < 0.02;
    passed &= fabs(last->u_tau_wall / lesson->u_tau - 1) < 0.05;
    for (int k = 1; k <= ENWM_MAX_BDF; k++)
        passed &= fabs(lesson->time_order[k - 1] - k) < 0.2;
    return passed;
}

ChannelLesson channel_lesson(const Case1D *set) {
    const double re_tau = set->eddy_re_tau;
    ChannelLesson lesson = {.set = *set, .u_tau = re_tau * set->nu};
    for (int row = 0; row < ROWS_1D; row++) {
        const double y = row_height(row, re_tau);
        lesson.y_plus[row] = y * re_tau;
        lesson.exact[row] = cess_u_plus(y, re_tau);
    }

    lesson.set.form = &PAPER_FORM;
    Channel1D *paper = channel1d_create(&lesson.set);
    lesson.set.form = &BUBBLE_FORM;
    Channel1D *bubble = channel1d_create(&lesson.set);
    lesson.outcome = paper && bubble ? run_lesson(&lesson, paper, bubble) : CHANNEL_NO_MEMORY;
    free(paper);
    free(bubble);

    for (int fit = 0; fit <= CHANNEL_FITS; fit++) {
        lesson.force_jump = worse_error(lesson.force_jump, lesson.stretch[fit].force_jump);
        lesson.form_gap = worse_error(lesson.form_gap, lesson.stretch[fit].form_gap);
    }
    lesson.passed = verdict(&lesson);
    return lesson;
}
