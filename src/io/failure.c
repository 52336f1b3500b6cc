#include "io/failure.h"

#include "io/advice.h"
#include "wall/models.h"

/* ---- Foreseeing ---- */

/* Plain elements without a subgrid model diverge after 30 to 90 time units, if the nodes' mean
 * spacing exceeds this many times ν. A wall model that starts early prevents it. */
static const double COARSEST_PLAIN_MESH = 4900;
static const double EARLIEST_DIVERGENCE = 25;
#define EARLY_START "--wall-start 10"

static bool has_subgrid_model(const Case *setup) {
    return subgrid_model(setup->subgrid.model)->viscosity && setup->subgrid.constant > 0;
}

static bool has_wall_model(const Case *setup) {
    const WallModel *model = wall_model(setup->wall.model);
    return model->enriched || model->slips;
}

static bool starts_late(const Case *setup) {
    return has_wall_model(setup) && setup->wall.start > EARLIEST_DIVERGENCE;
}

/* The flags that a case without a subgrid model lacks. */
static const char *subgrid_flags(const Case *setup) {
    if (setup->subgrid.constant > 0)
        return "--sgs vreman";
    return subgrid_model(setup->subgrid.model)->viscosity ? "--sgs-constant 0.08"
                                                          : "--sgs vreman --sgs-constant 0.08";
}

void warn_of_likely_divergence(const Settings *settings) {
    const Case *setup = &settings->setup;
    const Mesh *mesh = &setup->mesh;
    const double elements = (double)mesh->elements[X] * mesh->elements[Y] * mesh->elements[Z];
    const double spacing = cbrt(2 * mesh->lx * mesh->lz / elements) / mesh->order;
    const bool stays_plain = !has_wall_model(setup) && setup->filter == 0;
    if (has_subgrid_model(setup) || spacing / setup->nu < COARSEST_PLAIN_MESH ||
        settings->end_time < EARLIEST_DIVERGENCE || !(stays_plain || starts_late(setup)))
        return;
    fprintf(stderr,
            "warning: this run is likely to diverge: its mesh is too coarse for plain elements at "
            "this Reynolds number. Add %s%s.\n",
            stays_plain ? "" : EARLY_START ", or ", subgrid_flags(setup));
}

/* ---- Noticing ---- */

static const double SPAN = 20;               /* of time, over which the flow is judged */
static const double LEAST_TIME = 10;         /* before it, the start may still show */
static const double ABSURD_STRESS = 6;       /* times the estimate */
static const double ABSURD_THRUST = 0.1;     /* a negative stress, as a share of the estimate */
static const double ABSURD_CROSS_FLOW = 0.3; /* its rms, as a share of the flow's speed */

/* The bulk velocity of a channel is met about a third of the way to the centre, be it laminar or
 * turbulent. The law of the wall then gives the friction within some per cent. */
static double estimated_stress(const enwm_element *element, double speed) {
    enwm_fit fit = {.u_tau = NAN};
    enwm_fit_u_tau(&element->law, speed, 1.0 / 3, element->nu, &fit);
    return fit.u_tau * fit.u_tau;
}

static const char *find_nonsense_since(const Solver *s, double start) {
    const History *history = &s->statistics.history;
    const Average stress = history_average(history->record, history->steps, TAU_FORCE, start);
    const Average bulk = history_average(history->record, history->steps, BULK, start);
    const Average cross_flow = history_average(history->record, history->steps, CROSS_FLOW, start);
    const double speed = fabs(bulk.mean) + fabs(s->wall[UPPER].speed);
    const double estimate = estimated_stress(&s->wall[LOWER].enrichment.element, speed);
    if (fabs(stress.mean) > ABSURD_STRESS * estimate)
        return "its friction is several times that of any smooth wall";
    if (sqrt(cross_flow.mean) > ABSURD_CROSS_FLOW * speed)
        return "its fluctuations are several times those of turbulence";
    if (s->wall[UPPER].speed == 0 && stress.time >= SPAN && stress.mean < -ABSURD_THRUST * estimate)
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

/* ---- Mending ---- */

static Text start_again(const Settings *settings, const char *remedy, const char *changes) {
    return format("Start again with %s:\n    %s", remedy, new_run_command(settings, changes).text);
}

/* The CFL number that the step adapts to, or the mean of a fixed step's. */
static double cfl_of(const Solver *s) {
    const History *history = &s->statistics.history;
    if (s->setup.dt == 0)
        return s->setup.cfl;
    return history_average(history->record, history->steps, CFL, 0).mean;
}

/* The most likely cause comes first. */
Text divergence_remedy(const Settings *settings, const Solver *s) {
    const Case *setup = &s->setup;
    const bool is_fixed = setup->dt > 0;
    const double safe_cfl = default_cfl(setup->bdf);
    if (!(cfl_of(s) < 1.01 * safe_cfl)) {
        Settings adaptive = *settings;
        adaptive.setup.dt = 0;
        return start_again(&adaptive,
                           is_fixed ? "a smaller --dt, or a step that adapts" : "a smaller --cfl",
                           format("--cfl %g", safe_cfl).text);
    }
    if (!has_subgrid_model(setup) && starts_late(setup) && !s->wall[LOWER].started)
        return start_again(settings,
                           format("an earlier wall model, or with %s", subgrid_flags(setup)).text,
                           EARLY_START);
    if (!has_subgrid_model(setup))
        return start_again(settings, "a subgrid model", subgrid_flags(setup));
    if (is_fixed)
        return start_again(settings, "a smaller --dt", format("--dt %.3g", setup->dt / 2).text);
    if (setup->step_rule == RMS_RULE)
        return start_again(settings, "a stricter rule for the step", "--step-rule peak");
    return start_again(settings, "a smaller --cfl", format("--cfl %.3g", setup->cfl / 2).text);
}
