/* A run that diverges or turns to nonsense: noticing that, and the remedy. */
#include "io/results.h"

static bool has_subgrid_model(const Case *setup) {
    return setup->subgrid.model > 0 && setup->subgrid.constant > 0;
}

/* The flags that a case without a subgrid model lacks. */
static const char *subgrid_flags(const Case *setup) {
    if (setup->subgrid.constant > 0)
        return "--sgs vreman";
    return setup->subgrid.model > 0 ? "--sgs-constant 0.08" : "--sgs vreman --sgs-constant 0.08";
}

/* ---- Noticing nonsense ---- */

static const double SPAN = 20;               /* the time over which the flow is judged */
static const double LEAST_TIME = 10;         /* before this time the initial field may still show */
static const double ABSURD_STRESS = 6;       /* times estimated_stress() */
static const double ABSURD_THRUST = 0.1;     /* a negative stress, as a share of the estimate */
static const double ABSURD_SHARE = 0.25;     /* the share of the time with such a stress */
static const double ABSURD_CROSS_FLOW = 0.3; /* rms of v and w over the speed, on a smooth wall */

/* A moving grid amplifies round-off. A speed below this share of the grid's counts as rest. */
static const double FRAME_NOISE = 0.01;

/* In a channel, laminar or turbulent, U equals the bulk velocity at about y = 1/3. The law of the
 * wall through that point gives the stress within some per cent. */
static double estimated_stress(const enwm_general_law *law, double nu, double speed) {
    enwm_fit fit = {.u_tau = NAN};
    enwm_general_fit(law, speed, 1.0 / 3, nu, &fit);
    return fit.u_tau * fit.u_tau;
}

/* max |W_bulk| since `start`, which --start-from may have left over. It is 0 under --span-force. */
static double leftover_spanwise_flow(const Solver *s, double start) {
    const History *history = &s->statistics.history;
    double most = 0;
    for (int k = history->steps - 1; k >= 0 && history->record[k].of[TIME] > start; k--)
        most = fmax(most, fabs(history->record[k].of[BULK_Z]));
    return s->setup.span_force == 0 ? most : 0;
}

/* The CFL number that the step adapts to, or the mean of a fixed step's. */
static double cfl_of(const Solver *s) {
    const History *history = &s->statistics.history;
    if (s->setup.dt == 0)
        return s->setup.cfl;
    return history_average(history->record, history->steps, CFL, 0).mean;
}

static bool step_is_unsafe(const Solver *s) {
    return !(cfl_of(s) < 1.01 * default_cfl(s->setup.bdf));
}

/* The share of the time since `start` in which the stress from the force was below `least`. */
static double share_below(const History *history, double start, double least) {
    double below = 0;
    double time = 0;
    for (int k = history->steps - 1; k >= 0 && history->record[k].of[TIME] > start; k--) {
        const double *of = history->record[k].of;
        below += of[TAU_FORCE] < least ? of[DT] : 0;
        time += of[DT];
    }
    return below / time;
}

static const char *find_nonsense_since(const Solver *s, double start) {
    const Case *setup = &s->setup;
    const History *history = &s->statistics.history;
    const Average stress = history_average(history->record, history->steps, TAU_FORCE, start);
    const Average bulk = history_average(history->record, history->steps, BULK, start);
    const Average cross_flow = history_average(history->record, history->steps, CROSS_FLOW, start);
    const bool is_steady = !is_driven_unsteadily(setup) && isnan(setup->force);
    const double leftover = leftover_spanwise_flow(s, start);
    /* Turbulence outlives the flow that made it, so in a changing flow the peak speed counts. */
    const double speed = (is_steady ? hypot(bulk.mean, leftover) : history_peak_speed(history)) +
                         fabs(s->wall[UPPER].speed);
    if (speed + sqrt(cross_flow.mean) < AT_REST + FRAME_NOISE * fabs(setup->frame))
        return NULL;
    const double stokes =
        setup->pulse == 0 ? 0 : speed * sqrt(2 * M_PI / setup->pulse_period * setup->nu);
    const enwm_general_law *law = &s->wall[LOWER].law;
    const double smooth =
        estimated_stress(&(enwm_general_law){.plain = law->plain}, setup->nu, speed);
    const double steady = estimated_stress(law, setup->nu, speed);
    const double estimate = steady + stokes;
    if (fabs(stress.mean) > ABSURD_STRESS * estimate)
        return "its friction is several times that of the law of the wall";
    /* CROSS_FLOW includes the leftover <W²>, which is at most 1.2 W_bulk², as in a parabola. */
    const double fluctuation = sqrt(fmax(cross_flow.mean - 1.2 * leftover * leftover, 0));
    if (fluctuation > ABSURD_CROSS_FLOW * speed * sqrt(steady / smooth))
        return "its fluctuations are several times those of turbulence";
    const bool must_brake = is_steady && s->wall[UPPER].speed == 0;
    const double thrust = -ABSURD_THRUST * estimate;
    const bool on_average = stress.time >= SPAN && stress.mean < thrust;
    const bool often = step_is_unsafe(s) && stress.time >= SPAN / 2 &&
                       share_below(history, start, thrust) > ABSURD_SHARE;
    if (must_brake && (on_average || often))
        return "its walls push the flow forwards";
    return NULL;
}

const char *find_nonsense(const Solver *s) {
    const double now = s->clock.time;
    if (now < LEAST_TIME)
        return NULL;
    const char *lately = find_nonsense_since(s, fmax(now - SPAN, now / 2));
    if (lately || s->statistics.start > now - SPAN)
        return lately;
    return find_nonsense_since(s, s->statistics.start);
}

/* A single disturbance, such as a wall model's start, stays in the means for one SPAN. So a run
 * ends only after 2 SPAN of nonsense, or at once if its CFL number is unsafe. */
bool stays_nonsense(Watch *watch, const Solver *s) {
    const double now = s->clock.time;
    const double interval = fmax(SPAN / 2, now / 50); /* a check reads the whole history */
    if (now < watch->checked_at + interval)
        return false;
    watch->checked_at = now;
    if (!find_nonsense(s)) {
        watch->sound_at = now;
        return false;
    }
    return step_is_unsafe(s) || now > watch->sound_at + fmax(2 * SPAN, 2 * interval);
}

/* ---- The remedy ---- */

/* The most likely cause comes first. */
Text divergence_remedy(const Solver *s) {
    const Case *setup = &s->setup;
    const bool is_fixed = setup->dt > 0;
    const double safe_cfl = default_cfl(setup->bdf);
    if (step_is_unsafe(s))
        return is_fixed ? format("a smaller --dt, or with none")
                        : format("a smaller --cfl, such as %g", safe_cfl);
    if (!has_subgrid_model(setup))
        return format("a subgrid model (%s)", subgrid_flags(setup));
    if (is_fixed)
        return format("a smaller --dt, such as %.3g", setup->dt / 2);
    if (setup->step_rule == RMS_RULE)
        return format("a stricter rule for the step (--step-rule peak)");
    return format("a smaller --cfl, such as %.3g", setup->cfl / 2);
}
