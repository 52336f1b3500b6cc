/* Turns the statistics into results, and judges how far they can be trusted. */
#include "io/results.h"

#include <stdarg.h>

__attribute__((format(printf, 2, 3))) static void warn(Results *results, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(results->warning[results->warnings++], sizeof *results->warning, format, arguments);
    va_end(arguments);
}

static Average average_friction(Results *results, Recorded stress, double start) {
    Average average = history_average(&results->solver->now.statistics, results->steps, stress,
                                      start, &results->stats_time);
    average.mean = friction_velocity(average.mean);
    average.error /= 2 * fabs(average.mean);
    return average;
}

static void fill_profile(Results *results) {
    const Solver *s = results->solver;
    const double u_tau = results->wall.mean;
    for (int r = 0; r < results->rows; r++) {
        Moments mean;
        profile_row(&s->now.statistics, r, mean);
        const double y = s->sampler.y[r], U = mean[MEAN_U], psi = mean[MEAN_PSI];
        const double viscous = mean[VISCOUS], subgrid = mean[SUBGRID];
        const double row[COLUMNS] = {y,         y * u_tau / s->set.nu,
                                     U / u_tau, U,
                                     psi,       U - psi,
                                     mean[UU],  mean[VV],
                                     mean[WW],  mean[UV],
                                     viscous,   -mean[UV],
                                     subgrid,   viscous - mean[UV] + subgrid};
        for (int c = 0; c < COLUMNS; c++) results->profile[c][r] = row[c] + 0.0; /* no −0 */
    }
    const double *variance[3] = {results->profile[COLUMN_UU], results->profile[COLUMN_VV],
                                 results->profile[COLUMN_WW]};
    results->errors =
        reference_errors(&results->reference, results->rows, results->profile[COLUMN_Y],
                         results->profile[COLUMN_U], variance);
}

static void judge(Results *results) {
    const Solver *s = results->solver;
    const double gap = results->force.mean / results->wall.mean - 1, h = s->grid.axis[Y].size[0];
    if (!results->turbulent)
        warn(results, "The flow is laminar. For turbulence use --init turbulent, a higher Reynolds "
                      "number, a finer mesh or another --seed.");
    if (results->rows == 0) {
        warn(results,
             "There are no statistics: they start at time %g (--stats-start), and the run "
             "is at %.4g. Resume it with a later --end-time.",
             s->set.stats_start, s->now.time);
        return;
    }
    /* The large eddies live for about 10 time units, and each of the 8 batches must outlast them.
     */
    if (results->turbulent && results->stats_time < 99)
        warn(results,
             "The statistics are too short for their error bars: %.3g time units, where "
             "100 are needed. Resume with a later --end-time.",
             results->stats_time);
    if (results->wall.drifting || results->force.drifting)
        warn(results,
             "The friction is still drifting: the two halves of the average differ by more "
             "than their noise. Use a later --stats-start.");
    if (fabs(gap) > 0.02)
        warn(results,
             "The two friction velocities disagree by %.1f%%: the flow feels u_tau_force. "
             "Refine the mesh%s.",
             100 * fabs(gap), s->model->correct ? "" : ", or use --model balanced");
    if (s->set.model != POLY && s->set.stats_start < s->set.wall_start)
        warn(
            results,
            "The statistics include time without the wall model. Set --stats-start after --wall-start.");
    if (s->set.model != POLY && (results->y1_plus < 30 || h > 0.3))
        warn(results,
             "The matching point, at y+ = %.3g and y = %.2g, is outside the log layer (y+ > 30, "
             "y < 0.3). Change --elements or --stretch.",
             results->y1_plus, h);
}

void results_update(Results *results, bool diverged) {
    const Solver *s = results->solver;
    const Statistics *stats = &s->now.statistics;
    const double start = diverged ? HUGE_VAL : s->set.stats_start;
    results->steps = s->now.step - diverged;
    results->wall = average_friction(results, TAU_WALL, start);
    results->force = average_friction(results, TAU_FORCE, start);
    results->gradient = average_friction(results, TAU_GRADIENT, start);
    results->y1_plus = s->grid.axis[Y].size[0] * results->wall.mean / s->set.nu;
    results->rows = results->stats_time > 0 && stats->time > 0 ? s->sampler.rows : 0;
    fill_profile(results);

    /* In turbulence v² + w² is near 1.5 u_τ², and u_τ is never below 0.02. */
    results->turbulent = profile_mean(&s->grid, s->cross_flow) > 1e-4;
    results->warnings = 0;
    if (diverged) warn(results, "The run diverged, and has no statistics.");
    else judge(results);
}
