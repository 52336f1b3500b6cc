/* The summary on the terminal. */
#include "report/report.h"

/* A piece whose values are unknown is left out. */
static const char *const RESULTS[] = {
    "\n  u_tau_wall      {u_tau_wall:.6f}",
    " +- {u_tau_wall_err:.6f}",
    "  ({error_u_tau_wall:+.1f%} against the reference)",
    "\n  u_tau_force     {u_tau_force:.6f}",
    " +- {u_tau_force_err:.6f}",
    "  ({error_u_tau_force:+.1f%} against the reference)",
    "\n  u_tau_gradient  {u_tau_gradient:.6f}",
    " +- {u_tau_gradient_err:.6f}",
    "\n  C_f             {cf:.6f}",
    " +- {cf_err:.6f}",
    "\n  Re_bulk {re_bulk:.0f}; Re_tau reached: {re_tau_achieved:.0f}; y1+ {y1_plus:.1f}",
    "\n  averaged over {stats_time:.4g} time units; bulk velocity {bulk_velocity:.6f}",
    "\n  largest error in U: {error_outer:.1f%} for y >= 0.2",
    ", and {error_mean:.1f%} anywhere",
    "\n  errors in the rms of u, v, w for y >= 0.2: {error_urms:.1f%}, {error_vrms:.1f%}, {error_wrms:.1f%}",
    "\n  the stress pulsates by {pulse_tau_amplitude:.4g}, and leads by {pulse_tau_lead:.0f} degrees",
};
static const char BOTH_WALLS[] =
    "\n  the friction above is the lower wall's; the stress is {tau_lower:.4g} there, and {tau_upper:.4g} at the upper";
static const char SENSOR[] =
    "\n  psi was on for {enriched_lower:.0f%} of the lower wall and time, and {enriched_upper:.0f%} of the upper";

static void say(const RunRecord *run, const char *piece) {
    fputs(fill_in(run, piece).text, stdout);
}

void print_summary(const RunRecord *run) {
    const bool has_means = run->profile.rows > 0;
    say(run, "{status} at time {time:.6g} after {steps_done:.0f} steps; results in {out}");
    for (size_t k = 0; has_means && k < sizeof RESULTS / sizeof *RESULTS; k++)
        say(run, RESULTS[k]);
    if (has_means && !is_folded(run))
        say(run, BOTH_WALLS);
    if (has_means && sensor_has_acted(run))
        say(run, SENSOR);
    printf("\n%s", run->warnings.text);
}
