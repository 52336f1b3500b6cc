#include "io/output.h"
#include "io/results.h"

/* ---- Progress ---- */

static const double TERMINAL_SECONDS = 0.25;
static const double LOG_SECONDS = 10;

Progress progress_begin(void) {
    return (Progress){.terminal = isatty(STDERR_FILENO), .shown_at = -HUGE_VAL};
}

void progress_show(Progress *progress, const History *history, double seconds_left) {
    const double now = wall_clock();
    if (now < progress->shown_at + (progress->terminal ? TERMINAL_SECONDS : LOG_SECONDS))
        return;
    progress->shown_at = now;
    const double *of = history->record[history->steps - 1].of;
    fprintf(stderr, "time %8.2f  step %6d  dt %.5f  CFL %.2f  ", of[TIME], history->steps, of[DT],
            of[CFL]);
    fprintf(stderr, "u_tau wall %.5f force %.5f  ", signed_root(of[TAU_WALL]),
            signed_root(of[TAU_FORCE]));
    const double seconds = ceil(seconds_left);
    fprintf(stderr, "%.0f:%02.0f left %c", floor(seconds / 60), fmod(seconds, 60),
            progress->terminal ? '\r' : '\n');
}

void progress_end(const Progress *progress) {
    if (progress->terminal && isfinite(progress->shown_at))
        fputc('\n', stderr);
}

/* ---- The closing words ---- */

static void tell_friction_velocity(const RunRecord *record, const char *key) {
    const double error_bar = summary_number(record, format("%s_err", key).text);
    const double error = summary_number(record, format("error_%s", key).text);
    printf("  %-15s %.6f", key, summary_number(record, key));
    if (isfinite(error_bar))
        printf(" +- %.6f", error_bar);
    if (isfinite(error))
        printf("  (%+.1f%% against the reference)", 100 * error);
    putchar('\n');
}

static void tell_friction(const RunRecord *record) {
    const double time = summary_number(record, "stats_time");
    const double profile_time = summary_number(record, "profile_time");
    const double divergence = summary_number(record, "divergence");
    tell_friction_velocity(record, "u_tau_wall");
    tell_friction_velocity(record, "u_tau_force");
    tell_friction_velocity(record, "u_tau_gradient");
    printf("  averaged over %.4g time units; y1+ %.1f; bulk velocity %.6f\n", time,
           summary_number(record, "y1_plus"), summary_number(record, "bulk_velocity"));
    if (profile_time < 0.95 * time)
        printf("  the profile is sampled every ten steps, and covers only %.4g time units\n",
               profile_time);
    printf("  Re_tau reached: %.0f", summary_number(record, "re_tau_achieved"));
    if (summary_is(record, "turbulent", "true") && isfinite(divergence))
        printf("; divergence: %.2f of du/dx", divergence);
    putchar('\n');
}

static void tell_walls(const Run *run) {
    const RunRecord *record = &run->record;
    const double amplitude = summary_number(record, "pulse_tau_amplitude");
    const double enriched = summary_number(record, "enriched_lower");
    if (!is_folded(record)) {
        printf("  those are the lower wall's; upper stress / lower stress %.4f",
               stress_ratio(record));
        if (isfinite(summary_number(record, "error_tau_upper")))
            printf("  (reference %.4f)",
                   run->reference.flow.tau_upper / pow(run->reference.flow.u_tau, 2));
        putchar('\n');
    }
    if (amplitude > AT_REST)
        printf(
            "  the stress pulsates by %.4g, or %.2f of Stokes' amplitude, and leads by %.0f degrees\n",
            amplitude, amplitude / stokes_amplitude(run), summary_number(record, "pulse_tau_lead"));
    if (model_has_psi(run->solver->wall[LOWER].model) && isfinite(enriched))
        printf("  psi was on for %.0f%% of the lower wall and time, and %.0f%% of the upper\n",
               100 * enriched, 100 * summary_number(record, "enriched_upper"));
}

static void tell_errors(const RunRecord *record, bool slips) {
    const double mean = 100 * summary_number(record, "error_mean");
    const double outer = 100 * summary_number(record, "error_outer");
    const double u_rms = 100 * summary_number(record, "error_urms");
    if (isfinite(outer) && slips)
        printf("  largest error in U: %.1f%% for y >= 0.2; nearer the wall this model slips, and U "
               "is not comparable\n",
               outer);
    else if (isfinite(mean))
        printf("  largest error in U: %.1f%%, and %.1f%% for y >= 0.2\n", mean, outer);
    if (isfinite(u_rms))
        printf("  errors in the rms of u, v, w for y >= 0.2: %.1f%%, %.1f%%, %.1f%%\n", u_rms,
               100 * summary_number(record, "error_vrms"),
               100 * summary_number(record, "error_wrms"));
}

void print_closing_words(const Run *run) {
    const Clock *clock = &run->solver->clock;
    printf("%s at time %.6g after %d steps; results in %s\n", status_name(run->status), clock->time,
           clock->step, run->settings.out);
    if (run->record.profile.rows > 0) {
        tell_friction(&run->record);
        tell_walls(run);
    }
    tell_errors(&run->record, wall_slips(&run->solver->wall[LOWER]));
    for (int k = 0; k < run->warnings; k++) {
        printf("warning: %s\n", run->warning[k].message.text);
        if (*run->warning[k].command.text)
            printf("    %s\n", run->warning[k].command.text);
    }
    if (run->status == STOPPED)
        printf("continue with: %s\n", resume_command(&run->settings, "").text);
}
