/* The summary on the terminal. */
#include "report/report.h"

/* Each line has up to three parts, and leaves out those that are unknown. */
static const char *const LINES[][3] = {
    {"  u_tau_wall      {u_tau_wall:.6f}", " +- {u_tau_wall_err:.6f}",
     "  ({error_u_tau_wall:+.1f%} against the reference)"},
    {"  u_tau_force     {u_tau_force:.6f}", " +- {u_tau_force_err:.6f}",
     "  ({error_u_tau_force:+.1f%} against the reference)"},
    {"  u_tau_gradient  {u_tau_gradient:.6f}", " +- {u_tau_gradient_err:.6f}"},
    {"  C_f             {cf:.6f}", " +- {cf_err:.6f}"},
    {"  Re_bulk {re_bulk:.0f}; Re_tau reached: {re_tau_achieved:.0f}; y1+ {y1_plus:.1f}"},
    {"  averaged over {stats_time:.4g} time units; bulk velocity {bulk_velocity:.6f}"},
    {"  largest error in U: {error_outer:.1f%} for y >= 0.2", ", and {error_mean:.1f%} anywhere"},
    {"  errors in the rms of u, v, w for y >= 0.2: {error_urms:.1f%}, {error_vrms:.1f%}, {error_wrms:.1f%}"},
};

static void print_line(const RunRecord *run, const char *const part[3]) {
    Text line = {""};
    for (int k = 0; k < 3 && part[k]; k++)
        line = joined(line, "", fill_in(run, part[k]).text);
    if (*line.text)
        puts(line.text);
}

/* Stokes' laminar layer under a bulk velocity of amplitude A has a stress of amplitude A √(ων). */
static void print_pulsation(const RunRecord *run) {
    const double omega = 2 * M_PI / summary_number(run, "pulse_period");
    const double stokes =
        summary_number(run, "pulse_bulk_amplitude") * sqrt(omega * summary_number(run, "nu"));
    const double amplitude = summary_number(run, "pulse_tau_amplitude");
    if (amplitude > AT_REST)
        printf(
            "  the stress pulsates by %.4g, or %.2f of Stokes' amplitude, and leads by %.0f degrees\n",
            amplitude, amplitude / stokes, summary_number(run, "pulse_tau_lead"));
}

static void print_results(const RunRecord *run) {
    for (size_t k = 0; k < sizeof LINES / sizeof *LINES; k++)
        print_line(run, LINES[k]);
    if (!is_folded(run))
        puts(
            fill_in(
                run,
                "  the friction above is the lower wall's; the stress is {tau_lower:.4g} there, and {tau_upper:.4g} at the upper")
                .text);
    if (sensor_has_acted(run))
        puts(
            fill_in(
                run,
                "  psi was on for {enriched_lower:.0f%} of the lower wall and time, and {enriched_upper:.0f%} of the upper")
                .text);
    print_pulsation(run);
}

void print_summary(const RunRecord *run, const Reference *reference) {
    puts(fill_in(run, "{status} at time {time:.6g} after {steps_done:.0f} steps; results in {out}")
             .text);
    if (run->profile.rows > 0)
        print_results(run);
    const Warnings warnings = warnings_of(run, reference);
    for (int k = 0; k < warnings.count; k++)
        printf("warning: %s\n", warnings.message[k].text);
}
